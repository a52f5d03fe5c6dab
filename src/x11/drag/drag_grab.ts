import { Struct } from "../../../ffi/memory.ts";
import { X, XAnyEvent, XButtonEvent, XEvent, XKeyEvent, XSetWindowAttributes } from "../../../ffi/xlib_types.ts";
import type { Point } from "../../base/rect.ts";
import type { Connection } from "../connection.ts";
import type { Keyboard } from "../keyboard.ts";
import { type Cursor, cursorId } from "../screen.ts";

/** The pointer's place on the screen, and X's mask of the modifiers and buttons that are down. */
export interface PointerState {
  readonly point: Point;
  readonly mask: number;
  readonly time: number;
}

/** What the user does during a drag. */
export interface GrabListener {
  move(state: PointerState): void;
  release(state: PointerState): void;
  cancel(): void;
}

const EVENTS = X.ButtonPressMask | X.ButtonReleaseMask | X.PointerMotionMask;
/** The left, middle and right buttons. Higher ones are the wheel. */
const LAST_BUTTON = 3;
const BUTTONS_MASK = X.Button1Mask | X.Button2Mask | X.Button3Mask;

/**
 * Holds the pointer and the keyboard during a drag, through a window off the screen. The program's own windows see none
 * of that input, and may be hidden meanwhile.
 */
export class DragGrab {
  readonly window: number;
  readonly #connection: Connection;
  readonly #keyboard: Keyboard;
  readonly #next = new Struct(XEvent.sizeof);
  #stopListening: (() => void) | undefined;
  #cursor: Cursor = "not-allowed";

  constructor(connection: Connection, keyboard: Keyboard) {
    this.#connection = connection;
    this.#keyboard = keyboard;
    const { x, display, screen } = connection;
    const { bytes } = new Struct(XSetWindowAttributes.sizeof).setInt(XSetWindowAttributes.override_redirect, 1);
    const mask = BigInt(X.CWOverrideRedirect);
    const window = x.XCreateWindow(display, BigInt(screen.root), -9, -9, 1, 1, 0, 0, X.InputOnly, null, mask, bytes);
    x.XMapRaised(connection.display, window);
    this.window = Number(window);
  }

  /** Takes the input, and tells `listener` where the pointer is. With no button down, it cancels at once. */
  start(listener: GrabListener): void {
    const connection = this.#connection;
    const { x, time } = connection;
    if ((this.#query(time).mask & BUTTONS_MASK) === 0) return listener.cancel();
    this.#stopListening = connection.listen(this.window, (type, event) => this.#handle(type, event, listener));
    // The grab that came with the press cannot be replaced if it is XInput's.
    x.XUngrabPointer(connection.display, 0n);
    const hasPointer = this.#grabPointer();
    const state = this.#query(time);
    if (!hasPointer || (state.mask & BUTTONS_MASK) === 0) return listener.cancel();
    x.XGrabKeyboard(connection.display, BigInt(this.window), 0, X.GrabModeAsync, X.GrabModeAsync, 0n);
    listener.move(state);
  }

  setCursor(cursor: Cursor): void {
    if (cursor === this.#cursor || !this.#stopListening || this.#connection.closed) return;
    this.#cursor = cursor;
    this.#grabPointer();
  }

  /** Gives the input back. Unmapping the window ends its grabs, and cannot end one that a menu has taken since. */
  stop(): void {
    const connection = this.#connection;
    if (!this.#stopListening) return;
    this.#stopListening();
    this.#stopListening = undefined;
    if (connection.closed) return;
    connection.x.XWithdrawWindow(connection.display, BigInt(this.window), connection.screen.number);
    // At once, since the handler that runs next may take long.
    connection.x.XFlush(connection.display);
  }

  /** Destroys the window. */
  dispose(): void {
    const connection = this.#connection;
    this.stop();
    if (connection.closed) return;
    connection.ignoringErrors((display) => connection.x.XDestroyWindow(display, BigInt(this.window)));
  }

  #grabPointer(): boolean {
    const connection = this.#connection;
    const cursor = cursorId(connection, this.#cursor);
    const mode = X.GrabModeAsync;
    const status = connection.x.XGrabPointer(
      connection.display,
      BigInt(this.window),
      0,
      EVENTS,
      mode,
      mode,
      0n,
      cursor,
      0n,
    );
    return status === X.GrabSuccess;
  }

  #query(time: number): PointerState {
    const { x, display, screen } = this.#connection;
    const unused = new Int32Array(2);
    const left = new Int32Array(1);
    const top = new Int32Array(1);
    const mask = new Uint32Array(1);
    x.XQueryPointer(display, BigInt(screen.root), unused, unused, left, top, unused, unused, mask);
    return { point: { x: left[0], y: top[0] }, mask: mask[0], time };
  }

  #handle(type: number, event: Struct, listener: GrabListener): void {
    if (type === X.KeyPress || type === X.KeyRelease) return this.#key(type === X.KeyPress, event, listener);
    if (type !== X.MotionNotify && type !== X.ButtonPress && type !== X.ButtonRelease) return;
    const state = stateOf(event);
    if (type === X.MotionNotify) return this.#anotherMoveFollows() ? undefined : listener.move(state);
    if (event.uint(XButtonEvent.button) > LAST_BUTTON) return;
    if (type === X.ButtonPress) listener.cancel();
    else listener.release(state);
  }

  /** A key's event has the modifiers from before it. */
  #key(pressed: boolean, event: Struct, listener: GrabListener): void {
    const { key } = this.#keyboard.translate(event, pressed);
    if (pressed && key === "Escape") listener.cancel();
    else listener.move(this.#query(event.uint(XKeyEvent.time)));
  }

  #anotherMoveFollows(): boolean {
    const next = this.#next;
    return this.#connection.peek(next) && next.int(XEvent.type) === X.MotionNotify &&
      next.uint(XAnyEvent.window) === this.window;
  }
}

function stateOf(event: Struct): PointerState {
  const point = { x: event.int(XButtonEvent.x_root), y: event.int(XButtonEvent.y_root) };
  return { point, mask: event.uint(XButtonEvent.state), time: event.uint(XButtonEvent.time) };
}
