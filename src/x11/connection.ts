import { getEnvironment, libc } from "../../ffi/libc.ts";
import { cString, type NonNullPointer, type Pointer, readCString, Struct } from "../../ffi/memory.ts";
import { exclusively } from "../../ffi/process_lock.ts";
import { xlib } from "../../ffi/xlib.ts";
import { Display, Screen, Visual, X, XAnyEvent, XErrorEvent, XEvent } from "../../ffi/xlib_types.ts";
import { refusal } from "../base/checks.ts";
import { Atoms } from "./atoms.ts";
import { describeError, DisplayError, type XError } from "./errors.ts";

/** Takes the raw events of one X window. The struct is reused, so copy what you keep. */
export type EventListener = (type: number, event: Struct) => void;

/** The default screen of a display. */
export interface ScreenInfo {
  readonly number: number;
  readonly root: number;
  /** The size when the connection opened. */
  readonly width: number;
  readonly height: number;
  readonly depth: number;
  readonly visual: Pointer;
  readonly colormap: number;
  readonly redMask: number;
  readonly greenMask: number;
  readonly blueMask: number;
  /** Whether a window manager ran when the connection opened. */
  readonly managed: boolean;
}

// Once the server is lost Xlib stops emptying its request buffer, and crashes on the first request that does not fit.
// So the buffer is made large, and is emptied here long before Xlib would.
const REQUEST_BUFFER_KB = "1024";
const FLUSH_AT_BYTES = 32 * 1024;
const ERROR_EVENT = 0;
const GENERIC_EVENT = 35;

function openDisplay(name: string | undefined): NonNullPointer {
  if (name !== undefined && typeof name !== "string") {
    throw refusal(name, "open the display", 'a string such as ":0"');
  }
  const x = xlib();
  name ||= getEnvironment("DISPLAY");
  if (!name) {
    throw new DisplayError(
      "Cannot open a display: DISPLAY is not set. Run inside an X11 or XWayland session, use xvfb-run, " +
        'or pass App.open({ display: ":0" })',
    );
  }
  libc().setenv(cString("XLIBBUFFERSIZE"), cString(REQUEST_BUFFER_KB), 1);
  // From 1.8 on, libX11 does this itself.
  exclusively(() => x.XInitThreads());
  const display = x.XOpenDisplay(cString(name));
  if (!display) {
    throw new DisplayError(
      `Cannot open the display "${name}": check that an X server is running there, that DISPLAY names it, ` +
        "and that XAUTHORITY lets you in",
    );
  }
  // Native functions as handlers: errors join the event queue, and a lost server no longer ends the process.
  x.XSetErrorHandler(x.addressOfXPutBackEvent);
  x.XSetIOErrorHandler(x.addressOfXConnectionNumber);
  x.XSetIOErrorExitHandler?.(display, x.addressOfXConnectionNumber, null);
  return display;
}

function readScreen(display: Struct): ScreenInfo {
  const number = display.int(Display.default_screen);
  const screens = Struct.at(display.pointer(Display.screens)!, Screen.sizeof * (number + 1));
  const at = Screen.sizeof * number;
  const visual = screens.pointer(at + Screen.root_visual);
  const masks = Struct.at(visual!, Visual.sizeof);
  return {
    number,
    root: screens.uint(at + Screen.root),
    width: screens.int(at + Screen.width),
    height: screens.int(at + Screen.height),
    depth: screens.int(at + Screen.root_depth),
    visual,
    colormap: screens.uint(at + Screen.cmap),
    redMask: masks.uint(Visual.red_mask),
    greenMask: masks.uint(Visual.green_mask),
    blueMask: masks.uint(Visual.blue_mask),
    managed: (screens.uint(at + Screen.root_input_mask) & X.SubstructureRedirectMask) !== 0,
  };
}

/** An open X display: its requests, its errors, and the routing of its events to windows. */
export class Connection {
  readonly x: ReturnType<typeof xlib> = xlib();
  readonly name: string;
  readonly fd: number;
  readonly screen: ScreenInfo;
  readonly atoms: Atoms;
  /** The root window's RESOURCE_MANAGER text when the connection opened. */
  readonly resources: string;
  /** The server time of the latest input or window manager request; 0 (CurrentTime) before the first. */
  time = 0;
  /** The server time of the key or pointer event that is being handled, until the end of its turn. */
  inputTime: number | undefined;
  /** How many events have been dispatched. */
  eventCount = 0;
  /** Called at the first request since the last {@linkcode flush}, so that the loop can wake and flush it. */
  onActivity: () => void = () => {};
  /** Takes the X errors that no request asked to handle. */
  onError: (error: XError) => void = () => {};
  /** Sees each event first, and returns true to consume it. */
  filter: EventFilter = () => false;
  /** Takes the events of extensions that are too long for an XEvent, and name no window in it. */
  onGenericEvent: (event: Struct) => void = () => {};
  /** Grabs the pointer in place of the core request, and returns whether it could. */
  grabPointer: ((window: bigint) => boolean) | undefined;
  /** Sends requests that a caller has been batching. It runs once, before the next request or flush. */
  #deferred: (() => void) | undefined;
  readonly #display: NonNullPointer;
  /** Xlib's own Display struct, as 32-bit words. */
  #state: Int32Array;
  #active = false;
  #closed = false;
  readonly #event = new Struct(XEvent.sizeof);
  readonly #listeners = new Map<number, readonly Watch[]>();
  #traps: { first: number; last: number; onError: (() => void) | undefined }[] = [];
  readonly #cleanups: (() => void)[] = [];

  /** Opens a display, by default the one that DISPLAY names. Throws {@linkcode DisplayError}. */
  constructor(name?: string) {
    this.#display = openDisplay(name);
    const display = Struct.at(this.#display, Display.xdefaults + 8);
    this.#state = new Int32Array(display.bytes.buffer);
    this.name = readCString(display.pointer(Display.display_name)!);
    this.fd = display.int(Display.fd);
    this.screen = readScreen(display);
    const resources = display.pointer(Display.xdefaults);
    this.resources = resources ? readCString(resources) : "";
    if (Struct.at(this.screen.visual!, Visual.sizeof).int(Visual.class) !== X.TrueColor) {
      this.close();
      throw new DisplayError(
        `Cannot use the display "${this.name}": its screen is not true colour. Use depth 16 or more`,
      );
    }
    this.atoms = new Atoms(this);
  }

  /** The pointer to pass to Xlib. Read it anew for each request or two: reading it is what gets them flushed. */
  get display(): NonNullPointer {
    if (!this.#active) this.#activate();
    if (this.#deferred !== undefined) this.#runDeferred();
    const state = this.#state;
    if ((state[Display.bufptr >> 2] - state[Display.buffer >> 2] | 0) > FLUSH_AT_BYTES) this.#send();
    return this.#display;
  }

  /** Whether {@linkcode close} was called. Server resources are gone by then, and need no freeing. */
  get closed(): boolean {
    return this.#closed;
  }

  /** Whether the server has gone. Requests are harmless from then on. */
  get lost(): boolean {
    return (this.#state[Display.flags >> 2] & X.XlibDisplayIOError) !== 0;
  }

  /** The low 32 bits of the latest request's number. An event carries that of the last one that the server had seen. */
  get serial(): number {
    return this.#state[Display.request >> 2];
  }

  /** Has `send` run once before the next request or flush, so that a caller can merge requests of its own until then. */
  defer(send: () => void): void {
    void this.display;
    this.#deferred = send;
  }

  /** Sends all buffered requests. Returns whether events are waiting in Xlib's queue, where `poll` cannot see them. */
  flush(): boolean {
    if (this.#deferred !== undefined) this.#runDeferred();
    this.#send();
    this.#active = false;
    if (this.x.XEventsQueued(this.#display, X.QueuedAlready) > 0) return true;
    this.#dropTrapsBefore(this.#state[Display.last_request_read >> 2]);
    return false;
  }

  /** Waits until the server has handled every request so far. */
  sync(): void {
    this.x.XSync(this.display, 0);
  }

  /**
   * An extension's major opcode, if the server has it. Ask before a library first uses one: on a connection that has just
   * been lost Xlib makes up the answer, and libXi and libXext then crash.
   */
  findExtension(name: string): number | undefined {
    const opcode = new Int32Array(1);
    const unused = new Int32Array(1);
    const isPresent = this.x.XQueryExtension(this.display, cString(name), opcode, unused, unused);
    return isPresent && !this.lost ? opcode[0] : undefined;
  }

  /** Makes a window that is never shown, and returns its ID. */
  createHiddenWindow(): number {
    const root = BigInt(this.screen.root);
    return Number(this.x.XCreateWindow(this.display, root, -1, -1, 1, 1, 0, 0, X.InputOnly, null, 0n, null));
  }

  /** Makes requests that may fail in a normal race. Their errors go to `onError`, later, instead of to the app. */
  ignoringErrors<T>(requests: (display: NonNullPointer) => T, onError?: () => void): T {
    const display = this.display;
    const first = this.serial + 1 | 0;
    try {
      return requests(display);
    } finally {
      this.#traps.push({ first, last: this.serial, onError });
    }
  }

  /** Makes requests and waits for the server's verdict: the first error, if any. Costs a round trip. */
  check(requests: (display: NonNullPointer) => void): XError | undefined {
    this.ignoringErrors(requests);
    const { first } = this.#traps.at(-1)!;
    this.sync();
    // Errors go to the front of the queue, so ours are the first there, latest first.
    const event = new Struct(XEvent.sizeof);
    let failure: Struct | undefined;
    while (!this.lost && this.x.XEventsQueued(this.#display, X.QueuedAlready) > 0) {
      this.x.XPeekEvent(this.#display, event.bytes);
      if (event.int(XEvent.type) !== ERROR_EVENT || (event.int(XErrorEvent.serial) - first | 0) < 0) break;
      failure ??= new Struct(XEvent.sizeof);
      this.x.XNextEvent(this.#display, failure.bytes);
    }
    return failure && describeError(this, failure);
  }

  /**
   * Passes a window's events to `listener` until the returned function is called. For a window of another client,
   * `mask` selects the events; the masks of several listeners are merged.
   */
  listen(window: number, listener: EventListener, mask = 0): () => void {
    return this.#watch(window, { listener, mask });
  }

  /** Like {@linkcode listen}, for a window of ours whose events were selected when it was made, and must stay so. */
  listenToOwn(window: number, listener: EventListener): () => void {
    return this.#watch(window, { listener, mask: 0, own: true });
  }

  #watch(window: number, watch: Watch): () => void {
    const update = (watches: readonly Watch[]): void => {
      if (watches.length > 0) this.#listeners.set(window, watches);
      else this.#listeners.delete(window);
      if (watch.mask === 0 || this.#closed || watches.some(({ own }) => own)) return;
      const merged = watches.reduce((all, { mask }) => all | mask, 0);
      this.ignoringErrors((display) => this.x.XSelectInput(display, BigInt(window), BigInt(merged)));
    };
    update([...this.#listeners.get(window) ?? [], watch]);
    return () => {
      watch.ended = true;
      update((this.#listeners.get(window) ?? []).filter((other) => other !== watch));
    };
  }

  /** How many events can be dispatched without blocking, by default after reading what the socket holds. */
  pending(read = true): number {
    const count = this.x.XEventsQueued(this.#display, read ? X.QueuedAfterReading : X.QueuedAlready);
    return this.lost ? 0 : count;
  }

  /** Copies the next event, if Xlib already holds one, and leaves it in the queue. */
  peek(into: Struct): boolean {
    if (this.lost || this.x.XEventsQueued(this.#display, X.QueuedAlready) === 0) return false;
    this.x.XPeekEvent(this.#display, into.bytes);
    return true;
  }

  /** Takes the next event and routes it. Call it only when {@linkcode pending} is above zero. */
  dispatch(): void {
    const event = this.#event;
    this.eventCount++;
    this.x.XNextEvent(this.#display, event.bytes);
    const type = event.int(XEvent.type);
    if (type === ERROR_EVENT) return this.#routeError(event);
    // Errors overtake events in the queue, so none can be left for a request older than this event.
    this.#dropTrapsBefore(event.int(XAnyEvent.serial));
    if (type === GENERIC_EVENT) return this.onGenericEvent(event);
    if (this.filter(type, event)) return;
    const watches = this.#listeners.get(event.uint(XAnyEvent.window));
    if (!watches) return;
    for (let i = 0; i < watches.length && !this.#closed; i++) {
      if (!watches[i].ended) watches[i].listener(type, event);
    }
  }

  /** Registers work to do just before the display closes, such as freeing client-side memory. Latest runs first. */
  beforeClose(cleanup: () => void): void {
    this.#cleanups.push(cleanup);
  }

  /** Closes the display. Closing twice is harmless. */
  close(): void {
    if (this.#closed) return;
    exclusively(() => {
      while (this.#cleanups.length > 0) this.#cleanups.pop()!();
      this.flush();
      this.#closed = true;
      this.#state = this.#state.slice();
      this.x.XCloseDisplay(this.#display);
    });
  }

  #activate(): void {
    if (this.#closed) throw new TypeError(`Cannot use the display "${this.name}": the app has been disposed`);
    this.#active = true;
    this.onActivity();
  }

  #runDeferred(): void {
    const send = this.#deferred!;
    this.#deferred = undefined;
    send();
  }

  #send(): void {
    this.x.XFlush(this.#display);
    if (this.lost) this.#state.copyWithin(Display.bufptr >> 2, Display.buffer >> 2, (Display.buffer >> 2) + 2);
  }

  #dropTrapsBefore(serial: number): void {
    if (this.#traps.length > 0) this.#traps = this.#traps.filter(({ last }) => (last - serial | 0) >= 0);
  }

  #routeError(event: Struct): void {
    const serial = event.int(XErrorEvent.serial);
    const trap = this.#traps.find(({ first, last }) => (serial - first | 0) >= 0 && (last - serial | 0) >= 0);
    if (trap) trap.onError?.();
    else this.onError(describeError(this, event));
  }
}

type EventFilter = (type: number, event: Struct) => boolean;

interface Watch {
  readonly listener: EventListener;
  readonly mask: number;
  readonly own?: boolean;
  ended?: boolean;
}
