import { Struct } from "../../ffi/memory.ts";
import { X, XAnyEvent, XButtonEvent, XCrossingEvent, XEvent, XKeyEvent } from "../../ffi/xlib_types.ts";
import type { KeyTarget } from "../x11/input_method.ts";
import { composedStroke, type KeyStroke, type RawKey } from "../x11/keyboard.ts";
import { formatHotkey, isModifierKey } from "../x11/keys.ts";
import { guarded } from "./emitter.ts";
import { KeyEvent, type PointerEvent, type PointerEvents } from "./events.ts";
import { KeyQueue } from "./key_queue.ts";
import type { ToolkitMessage } from "./messages.ts";
import { isWheel, PointerGestures, type RawPointer } from "./pointer_gestures.ts";
import type { WindowCore } from "./window_core.ts";

/** What a WB_CHAR from the keyboard carries beyond its wire form. */
type CharMessage = ToolkitMessage<"WB_CHAR"> & Partial<Pick<KeyStroke, "repeat" | "hotkeys">>;

/** A key on its way to a window. */
interface Key {
  readonly stroke: KeyStroke;
  readonly pressed: boolean;
  /** The server's time; 0 if an input method gave none. */
  readonly time: number;
  /** Set if a filter is to see the key. */
  readonly raw: RawKey | undefined;
}

const POINTER_KINDS: Record<number, RawPointer["kind"]> = {
  [X.ButtonPress]: "press",
  [X.ButtonRelease]: "release",
  [X.MotionNotify]: "move",
  [X.EnterNotify]: "enter",
  [X.LeaveNotify]: "leave",
};

/** Carries one window's key and pointer events to its handlers and widgets, or to the modal dialog that blocks it. */
export class WindowInput {
  readonly gestures: PointerGestures;
  readonly keys: KeyQueue;
  readonly #core: WindowCore;
  readonly #next = new Struct(XEvent.sizeof);
  #inside = false;

  constructor(core: WindowCore) {
    this.#core = core;
    this.keys = core.owner?.input.keys ?? new KeyQueue(core.runtime);
    this.gestures = new PointerGestures(core.router, (event) => this.#emitPointer(event));
    core.router.define("WB_CHAR", { act: (message) => this.#type(message), knows: () => true });
  }

  /** Takes a KeyPress or KeyRelease. */
  key(event: Struct, pressed: boolean): void {
    const { devices, keyboard, keyFilter } = this.#core.runtime;
    if (pressed) devices?.stopMomentum();
    const time = event.uint(XKeyEvent.time);
    this.#noteTime(time, pressed);
    const stroke = keyboard.translate(event, pressed);
    const release = pressed && keyboard.isAlreadyReleased(event) && keyboard.translate(event, false);
    const raw = keyFilter && keyboard.describe(event, pressed);
    this.#enqueue({ stroke, pressed, time, raw });
    if (release) this.#enqueue({ stroke: release, pressed: false, time, raw: raw && { ...raw, pressed: false } });
  }

  /** Takes text that an input method has handed over with no key. */
  typeComposed(text: string): void {
    this.#enqueue({ stroke: composedStroke(text), pressed: true, time: 0, raw: undefined });
  }

  /** Where a key for this window would go now. */
  keyTarget(): KeyTarget {
    const core = this.#receiver;
    const composes = !core.router.closed && (core.delegate?.wantsComposition?.() ?? true);
    return { window: core.id, composes, busy: this.keys.held };
  }

  /** Takes a button, motion or crossing event. */
  pointer(type: number, event: Struct): void {
    const core = this.#core;
    const { devices, keyboard } = core.runtime;
    const kind = POINTER_KINDS[type];
    if (kind === "move" && this.#anotherMoveFollows()) return;
    const crossing = kind === "enter" || kind === "leave";
    // The server tells of a crossing in both protocols.
    if (crossing && devices?.inUse) return;
    // A window manager's click-to-focus grab makes the pointer seem to leave at every press.
    if (kind === "leave" && event.int(XCrossingEvent.mode) === X.NotifyGrab) return;
    this.takePointer({
      kind,
      x: event.int(XButtonEvent.x),
      y: event.int(XButtonEvent.y),
      rootX: event.int(XButtonEvent.x_root),
      rootY: event.int(XButtonEvent.y_root),
      button: crossing || kind === "move" ? 0 : event.uint(XButtonEvent.button),
      time: event.uint(XButtonEvent.time),
      modifiers: keyboard.modifiers(event.uint(crossing ? XCrossingEvent.state : XButtonEvent.state)),
    });
  }

  /** Takes what a mouse, a touchpad or a finger did. */
  takePointer(raw: RawPointer): void {
    const core = this.#core;
    const { kind } = raw;
    this.#noteTime(raw.time, kind === "press" && !isWheel(raw));
    core.runtime.connection.inputTime = raw.time || undefined;
    // The second half of a double click can be on its way to a window that the first has hidden.
    if (!core.visible && kind !== "leave") return;
    const blocked = core.front !== core;
    const clicked = kind === "press" && !isWheel(raw) && !core.isPopup;
    if (clicked && (blocked || (!core.focused && !core.native.reparented))) core.front.takeFocus();
    if (blocked && kind !== "leave") return;
    if (!core.delegate?.interceptPointer(raw)) this.gestures.handle(raw);
  }

  #noteTime(time: number, isAction: boolean): void {
    if (time === 0) return;
    this.#core.runtime.connection.time = time;
    if (isAction) this.#core.native.noteUserAction(time);
  }

  #anotherMoveFollows(): boolean {
    const next = this.#next;
    return this.#core.runtime.connection.peek(next) && next.int(XEvent.type) === X.MotionNotify &&
      next.uint(XAnyEvent.window) === this.#core.id;
  }

  #enqueue(key: Key): void {
    if (this.keys.held) this.keys.add(() => this.#filter(key));
    else this.#filter(key);
  }

  /** A filter that fails, or does not answer in time, lets the key through. */
  #filter(key: Key): void {
    const { runtime } = this.#core;
    let verdict = key.raw && runtime.keyFilter && guarded(runtime, runtime.keyFilter, key.raw);
    const forwardUnlessDropped = (): void => {
      if (verdict !== true) this.#forward(key);
    };
    if (!(verdict instanceof Promise)) return forwardUnlessDropped();
    this.keys.hold(verdict.then((dropped) => {
      verdict = dropped;
    }));
    this.keys.addFirst(forwardUnlessDropped);
  }

  /** Keys typed ahead reach the owner before the window manager moves the focus to its dialog, and the other way round. */
  get #receiver(): WindowCore {
    let core = this.#core;
    while (!core.visible && core.owner) core = core.owner;
    return core.router.closed ? core : core.front;
  }

  #forward({ stroke, pressed, time }: Key): void {
    const core = this.#receiver;
    if (core.router.closed) return;
    core.runtime.connection.inputTime = time || undefined;
    // A key that was held back comes between turns, and it takes one to end its time.
    core.runtime.loop.request();
    core.input.#deliver(stroke, pressed);
  }

  #deliver(stroke: KeyStroke, pressed: boolean): void {
    if (pressed && stroke.key === "Escape" && this.gestures.cancel()) return;
    const isComposed = stroke.hotkeys.length === 0;
    if (!isComposed && this.#emitKey(pressed ? "keydown" : "keyup", new KeyEvent(stroke, stroke.hotkeys))) return;
    if (!pressed || (isComposed ? stroke.text === "" : isModifierKey(stroke.key))) return;
    this.#core.router.deliver({ type: "WB_CHAR", ...stroke });
  }

  #type(message: CharMessage): void {
    const { key, text, ctrl = false, alt = false, shift = false, hotkeys } = message;
    if (typeof key !== "string" || typeof text !== "string") {
      throw new TypeError("Cannot type a WB_CHAR without a key and a text");
    }
    const stroke = (ctrl || alt || message.super) && text !== "" ? { ...message, text: "" } : message;
    this.#emitKey("char", new KeyEvent(stroke, hotkeys ?? [formatHotkey(key, ctrl, alt, shift, !!message.super)]));
  }

  /** Returns whether the event was dealt with. */
  #emitKey(type: "keydown" | "keyup" | "char", event: KeyEvent): boolean {
    const core = this.#core;
    core.layOutIfAsked();
    core.emit(type, event);
    if (!event.defaultPrevented && !core.router.closed) core.delegate?.key(type, event);
    return event.defaultPrevented;
  }

  #emitPointer(event: PointerEvent): void {
    const core = this.#core;
    core.layOutIfAsked();
    // The end of a grab, such as a window manager's at each click, tells again of a crossing that is known already.
    const inside = event.type === "pointerenter";
    const crossing = inside || event.type === "pointerleave";
    if (!crossing || inside !== this.#inside) core.emit(event.type as keyof PointerEvents, event);
    if (crossing) this.#inside = inside;
    if (!event.defaultPrevented && !core.router.closed) core.delegate?.pointerEvent(event);
  }
}
