import { Struct } from "../../../ffi/memory.ts";
import { XI } from "../../../ffi/xinput.ts";
import { X, XAnyEvent, XButtonEvent, XEvent } from "../../../ffi/xlib_types.ts";
import { type Device, type DeviceEvent, XInput } from "../../x11/xinput/extension.ts";
import { ScrollTotals } from "../../x11/xinput/scroll_totals.ts";
import { isWheel, type RawPointer } from "../pointer_gestures.ts";
import type { Runtime } from "../runtime.ts";
import type { WindowCore } from "../window_core.ts";
import type { TouchScreen } from "./touch_screen.ts";

const POINTER_EVENTS = [XI.XI_ButtonPress, XI.XI_ButtonRelease, XI.XI_Motion, XI.XI_Enter, XI.XI_Leave];
const TOUCH_EVENTS: number[] = [XI.XI_TouchBegin, XI.XI_TouchUpdate, XI.XI_TouchEnd];

/** A window manager's grab at a click is shorter than this. During a longer one, its owner may have been scrolled. */
const BRIEF_GRAB_MS = 250;

/** Has an app use touchpads and touch screens as such, from when there is one. Without XInput 2.2 it does nothing. */
export async function followDevices(runtime: Runtime): Promise<void> {
  const extension = runtime.disposed ? undefined : XInput.open(runtime.connection);
  if (!extension) return;
  runtime.devices = new PointerDevices(runtime, extension);
  await runtime.devices.survey();
}

/** Takes the events of XInput 2 to an app's windows. Until a device needs them, the windows keep to the core events. */
export class PointerDevices {
  readonly #runtime: Runtime;
  readonly #extension: XInput;
  readonly #totals = new ScrollTotals();
  readonly #standIn = new Struct(XEvent.sizeof);
  readonly #heldBack: DeviceEvent[] = [];
  #devices = new Map<number, Device>();
  /** The types of event that windows ask for. */
  #types: readonly number[] = [];
  #touchScreen: TouchScreen | undefined;
  /** The device that was used last. */
  #source: number | undefined;
  /** Whether the pointer is only where a finger left it, so that it should hover over nothing. */
  #leftByFinger = false;
  #lastMove: DeviceEvent | undefined;
  #leftAt = 0;

  constructor(runtime: Runtime, extension: XInput) {
    this.#runtime = runtime;
    this.#extension = extension;
    const { connection } = runtime;
    connection.onGenericEvent = (event) => this.#handle(event);
    extension.select(connection.screen.root, XI.XIAllDevices, [XI.XI_HierarchyChanged]);
  }

  /** Whether the windows get the events of XInput 2. */
  get inUse(): boolean {
    return this.#types.length > 0;
  }

  /** Whether they get touches. */
  get takesTouches(): boolean {
    return this.#touchScreen !== undefined;
  }

  /** Looks at what is plugged in. */
  async survey(): Promise<void> {
    const { connection } = this.#runtime;
    this.#devices = this.#extension.listDevices();
    this.#totals.forget();
    for (const [id, { axes }] of this.#devices) {
      if (axes.length === 0) continue;
      this.#extension.select(connection.screen.root, id, [XI.XI_DeviceChanged]);
      if (!this.inUse) this.#use(POINTER_EVENTS);
    }
    if (this.#touchScreen || !this.#devices.values().some(({ isTouchScreen }) => isTouchScreen)) return;
    const { TouchScreen } = await import("./touch_screen.ts");
    if (this.#touchScreen || this.#runtime.disposed) return;
    this.#touchScreen = new TouchScreen((core, raw) => this.#deliver(core, raw));
    this.#use([...POINTER_EVENTS, ...TOUCH_EVENTS]);
  }

  /** Asks for a window's events. */
  watch(window: number): void {
    if (this.inUse) this.#extension.select(window, XI.XIAllMasterDevices, this.#types);
  }

  /** Stops content that a finger has flung. */
  stopMomentum(): void {
    this.#touchScreen?.stopMomentum();
  }

  #use(types: readonly number[]): void {
    const { connection } = this.#runtime;
    if (!this.inUse) {
      const window = connection.createHiddenWindow();
      this.#standIn.setLong(XAnyEvent.window, window);
      connection.listenToOwn(window, (type) => {
        const event = type <= X.MotionNotify && this.#heldBack.shift();
        if (event) this.#take(event);
      });
    }
    this.#types = types;
    // Under a core grab, a menu would get whole notches and could not tell a finger.
    connection.grabPointer = (window) => this.#extension.grab(window, types);
    for (const id of this.#runtime.windows.keys()) this.watch(id);
  }

  #handle(cookie: Struct): void {
    const type = this.#extension.typeOf(cookie);
    if (type === undefined) return;
    if (type === XI.XI_HierarchyChanged || type === XI.XI_DeviceChanged) {
      this.survey().catch((error) => this.#runtime.loop.report(error));
      return;
    }
    const event = this.#extension.read(cookie);
    if (event && !this.#holdsBack(event)) this.#take(event);
  }

  /**
   * The pointer must not overtake keys that an input method is still working on. That holds back core events and
   * replays them later, so it is shown one in this event's stead.
   */
  #holdsBack(event: DeviceEvent): boolean {
    const { connection } = this.#runtime;
    const presses = event.type === XI.XI_ButtonPress || event.type === XI.XI_TouchBegin;
    const type = presses ? X.ButtonPress : X.MotionNotify;
    this.#standIn.setInt(XEvent.type, type);
    this.#standIn.setInt(XButtonEvent.button, event.type === XI.XI_ButtonPress ? event.detail : 1);
    if (!connection.filter(type, this.#standIn)) return false;
    this.#heldBack.push(event);
    return true;
  }

  #take(event: DeviceEvent): void {
    const { type } = event;
    const core = this.#runtime.windows.get(event.window);
    if (!core) return;
    const device = this.#devices.get(event.source);
    if (type === XI.XI_Enter || type === XI.XI_Leave) return this.#cross(core, event);
    if (event.source !== this.#source) this.#totals.forget();
    this.#source = event.source;
    if (TOUCH_EVENTS.includes(type)) return device?.isTouchScreen ? this.#touch(core, event) : undefined;
    const isEmulated = (event.flags & XI.XIPointerEmulated) !== 0;
    if (isEmulated && device?.isTouchScreen && this.#touchScreen) return;
    if (this.#leftByFinger) this.#deliver(core, this.#raw("enter", event));
    this.#leftByFinger = false;
    if (type === XI.XI_Motion) return this.#move(core, event, device);
    const raw = { ...this.#raw(type === XI.XI_ButtonPress ? "press" : "release", event), button: event.detail };
    // The server makes clicks of a smooth scroll, and a smooth scroll of clicks. Only the original counts.
    if (isEmulated && isWheel(raw) && !this.#totals.needsClicks) return;
    this.stopMomentum();
    this.#deliver(core, raw);
  }

  #touch(core: WindowCore, event: DeviceEvent): void {
    const raw = { ...this.#raw("move", event), touch: true };
    const isAlone = (event.flags & XI.XITouchEmulatingPointer) !== 0;
    this.#leftByFinger = true;
    this.#lastMove = undefined;
    if (event.type === XI.XI_TouchBegin) this.#touchScreen?.begin(event.detail, core, raw, isAlone);
    else if (event.type === XI.XI_TouchEnd) this.#touchScreen?.end(event.detail, core, raw);
    else this.#touchScreen?.move(event.detail, core, raw);
  }

  #cross(core: WindowCore, event: DeviceEvent): void {
    const enters = event.type === XI.XI_Enter;
    const byGrab = event.flags !== XI.XINotifyNormal;
    if (!byGrab || (enters && event.time - this.#leftAt >>> 0 > BRIEF_GRAB_MS)) this.#totals.forget();
    if (!enters) this.#leftAt = event.time;
    this.#lastMove = undefined;
    // A window manager's click-to-focus grab makes the pointer seem to leave at every press.
    if (!enters && event.flags === X.NotifyGrab) return;
    if (enters && this.#touchScreen && this.#devices.get(event.source)?.isTouchScreen) this.#leftByFinger = true;
    if (this.#leftByFinger) return;
    this.#deliver(core, this.#raw(enters ? "enter" : "leave", event));
  }

  #move(core: WindowCore, event: DeviceEvent, device: Device | undefined): void {
    const notches = this.#totals.step(device?.axes ?? [], event.values!);
    const scrolls = notches.deltaX !== 0 || notches.deltaY !== 0;
    const last = this.#lastMove;
    const onlyScrolls = device?.axes.some(({ number }) => event.values!.has(number)) &&
      event.rootX === last?.rootX && event.rootY === last.rootY;
    if (!onlyScrolls && (scrolls || !this.#extension.isNext(XI.XI_Motion))) {
      this.#lastMove = event;
      this.#deliver(core, this.#raw("move", event));
    }
    if (!scrolls || event.flags & XI.XIPointerEmulated) return;
    this.stopMomentum();
    this.#deliver(core, { ...this.#raw("press", event), notches });
  }

  #raw(kind: RawPointer["kind"], { x, y, rootX, rootY, time, state }: DeviceEvent): RawPointer {
    return { kind, x, y, rootX, rootY, time, button: 0, modifiers: this.#runtime.keyboard.modifiers(state) };
  }

  #deliver(core: WindowCore, raw: RawPointer): void {
    if (!core.router.closed) core.input.takePointer(raw);
  }
}
