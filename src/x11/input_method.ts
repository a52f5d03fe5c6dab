import { getEnvironment } from "../../ffi/libc.ts";
import type { Struct } from "../../ffi/memory.ts";
import { X, XAnyEvent, XButtonEvent, XEvent, XKeyEvent } from "../../ffi/xlib_types.ts";
import type { Point } from "../base/rect.ts";
import { Composer } from "./compose.ts";
import type { Connection } from "./connection.ts";
import { InputDaemon } from "./input_daemon.ts";

/** Where a key that the server sent to a window goes in the end. */
export interface KeyTarget {
  readonly window: number;
  /** Whether text is being typed there that a daemon may see and change. */
  readonly composes: boolean;
  /** Whether keys are being held back, so that the target may yet change. */
  readonly busy: boolean;
}

/** What the input method needs from the app. */
export interface KeyTargets {
  targetOf(window: number): KeyTarget | undefined;
  /** Types text into a window now. */
  type(window: number, text: string): void;
}

/** A daemon does not say that it has kept a key for itself, so a key is awaited until it has been silent this long. */
const RETURN_MS = 300;
/** After this long with no key going either way, none is likely to be on its way back. */
const QUIET_MS = 40;
/** How long a daemon gets to send unfinished text after a reset. */
const SETTLE_MS = 60;
/** A key that a daemon hands back is never this much older than the latest that it was sent. */
const MAX_AGE_MS = 60_000;
/** The buttons after this one are the wheel's. */
const LAST_CLICK_BUTTON = 3;

/**
 * Decides who turns each key into text: the daemon, while it runs and the key's target composes, and otherwise Xlib.
 *
 * A daemon hands back the keys that it does not want some time later. Where the keys after a Tab go is not known until
 * that Tab is back and has been handled, so input waits here meanwhile, and is then put back into Xlib's queue.
 */
export class InputMethod {
  readonly #connection: Connection;
  readonly #targets: KeyTargets;
  readonly #composer: Composer;
  readonly #daemon: InputDaemon | undefined;
  readonly #waiting: Uint8Array<ArrayBuffer>[] = [];
  #pause: { timeout: ReturnType<typeof setTimeout>; keycode?: number } | undefined;
  #spotTimeout: ReturnType<typeof setTimeout> | undefined;
  /** When a key last went to the daemon or came from it, by our own clock. */
  #lastTraffic = -Infinity;
  /** The time of the latest key that was sent to the daemon. */
  #lastSent: number | undefined;
  /** The keycode of the latest press that was sent to the daemon, until it comes back. */
  #kept: number | undefined;
  /** Whether the latest key went to the daemon or came from it. */
  #viaDaemon = false;
  /** Whether the composer took the latest key, so that composed text which follows is the composer's. */
  #composing = false;

  /** `carets` says where in each window the daemon's candidate window goes. */
  constructor(connection: Connection, targets: KeyTargets, carets: ReadonlyMap<number, Point>) {
    this.#connection = connection;
    this.#targets = targets;
    this.#composer = new Composer(connection);
    const name = /@im=(?!none(?:@|$))([^@]+)/.exec(getEnvironment("XMODIFIERS") ?? "")?.[1];
    this.#daemon = name ? new InputDaemon(connection, name, carets) : undefined;
    connection.beforeClose(() => {
      this.#endPause();
      if (this.#spotTimeout !== undefined) clearTimeout(this.#spotTimeout);
    });
  }

  /** Whether a daemon is in use. */
  get hasDaemon(): boolean {
    return this.#daemon?.connected ?? false;
  }

  /** Whether a key event comes from the server, and not from an input method. */
  isFresh(event: Struct): boolean {
    return !this.#isComposed(event) && !this.#isReturned(event);
  }

  /** Keeps a key or pointer event for later if it has to wait, and returns whether it does. */
  holdsBack(type: number, event: Struct): boolean {
    const isKey = type <= X.KeyRelease;
    if (type === X.ButtonPress && event.uint(XButtonEvent.button) <= LAST_CLICK_BUTTON) this.#settle();
    if (isKey && !this.isFresh(event)) return false;
    const blocked = (): boolean => this.#pause !== undefined || this.#waiting.length > 0;
    if (isKey && !blocked() && this.hasDaemon) {
      const target = this.#targets.targetOf(event.uint(XAnyEvent.window));
      if (target?.busy) {
        this.#waiting.push(event.bytes.slice());
        return true;
      }
      if (target) {
        event.setLong(XAnyEvent.window, target.window);
        this.#daemon!.checkAlive();
        this.#focusDaemon(target);
      }
    }
    if (!blocked()) return false;
    this.#waiting.push(event.bytes.slice());
    return true;
  }

  /** Offers an event that is no key, and returns true if it was the daemon's. */
  filterOther(event: Struct): boolean {
    return this.#daemon?.filter(event) ?? false;
  }

  /** Offers a key event, and returns true if it was consumed. `mayMoveFocus` says that later keys depend on this one. */
  filterKey(event: Struct, mayMoveFocus: () => boolean): boolean {
    const daemon = this.#daemon;
    const endsSequence = this.#composing && this.#isComposed(event);
    this.#composing = false;
    if (endsSequence) return false;
    if (daemon?.connected && !this.isFresh(event)) return this.#takeBack(daemon, event);
    if (daemon?.connected && daemon.focused !== 0) {
      const consumed = this.#send(daemon, event, mayMoveFocus);
      // If the daemon died over this key, Xlib's own method gets it.
      if (daemon.focused !== 0) return consumed;
    }
    this.#viaDaemon = false;
    this.#composing = this.#composer.filter(event);
    return this.#composing;
  }

  /** The text of the key press that was just filtered, or `undefined` when there is no input method to ask. */
  lookUp(event: Struct): string | undefined {
    const text = this.#viaDaemon ? this.#daemon?.lookUp(event.uint(XAnyEvent.window), event) : undefined;
    return text ?? (this.#viaDaemon && this.#isComposed(event) ? "" : this.#composer.lookUp(event));
  }

  /** Has the daemon compose for a window that has the keyboard, if that window wants it; 0 for no window. */
  follow(window: number): void {
    if (!this.hasDaemon || this.#pause || this.#waiting.length > 0) return;
    this.#focusDaemon(window === 0 ? undefined : this.#targets.targetOf(window));
  }

  /** Notes that another window has the keyboard. A daemon that has just started may not have announced itself. */
  focusChanged(): void {
    this.#composer.reset();
    this.#daemon?.connect();
  }

  /** Puts the daemon's candidate window at the caret, if it composes for this window. */
  moveSpot(window: number): void {
    if (window === this.#daemon?.focused && this.#spotTimeout === undefined) this.#moveSpotWhenQuiet();
  }

  /** Forgets a window that is about to go. */
  release(window: number): void {
    this.#daemon?.release(window);
  }

  /** Lets input that is waiting go on, unless it waits for the daemon. */
  resume(): void {
    if (this.#pause || this.#waiting.length === 0) return;
    const { x, display } = this.#connection;
    for (const bytes of this.#waiting.splice(0).reverse()) x.XPutBackEvent(display, bytes);
  }

  /** Xlib waits for the daemon's answer to this, and reverses the order of the keys that come back meanwhile. */
  #moveSpotWhenQuiet(): void {
    const delay = this.#lastTraffic + QUIET_MS - performance.now();
    this.#spotTimeout = delay > 0 ? setTimeout(() => this.#moveSpotWhenQuiet(), delay) : undefined;
    if (delay > 0) return;
    // A program that was stalled has not seen the keys that have come back since.
    if (!this.#hasEvents()) this.#daemon!.moveSpot();
    else this.#spotTimeout = setTimeout(() => this.#moveSpotWhenQuiet(), QUIET_MS);
  }

  #hasEvents(): boolean {
    // Looking reads them from the socket, where the loop would have seen them. Using the display wakes it.
    void this.#connection.display;
    return this.#connection.pending() > 0;
  }

  #isComposed(event: Struct): boolean {
    return event.uint(XKeyEvent.keycode) === 0;
  }

  /** Xlib does not mark what comes from the daemon. So keys go there a millisecond early, which no later key can be. */
  #isReturned(event: Struct): boolean {
    if (this.#lastSent === undefined || event.int(XAnyEvent.send_event) !== 0) return false;
    const time = event.uint(XKeyEvent.time);
    const age = this.#lastSent - time >>> 0;
    return time === 0 || (age > 0 && age < MAX_AGE_MS);
  }

  #send(daemon: InputDaemon, event: Struct, mayMoveFocus: () => boolean): boolean {
    const time = event.uint(XKeyEvent.time);
    const keycode = event.uint(XKeyEvent.keycode);
    const pressed = event.int(XEvent.type) === X.KeyPress;
    this.#viaDaemon = true;
    this.#lastTraffic = performance.now();
    // A key that another client made up may have no time, and then comes back with none.
    if (time !== 0) event.setLong(XKeyEvent.time, time - 1);
    // If a key came back for a window that had gone, Xlib takes the next one for it, and lets that through unseen.
    const consumed = daemon.filter(event) || (daemon.focused !== 0 && daemon.filter(event));
    event.setLong(XKeyEvent.time, time);
    if (!consumed || !daemon.connected) return false;
    if (time !== 0) this.#lastSent = time;
    this.#lastSent ??= 0;
    if (!pressed) return true;
    this.#kept = keycode;
    if (mayMoveFocus()) this.#waitFor(RETURN_MS, keycode);
    return true;
  }

  #takeBack(daemon: InputDaemon, event: Struct): boolean {
    const time = event.uint(XKeyEvent.time);
    const keycode = event.uint(XKeyEvent.keycode);
    // Xlib answers the daemon only through a context that has the focus, and would take the next key for this one.
    daemon.focus(event.uint(XAnyEvent.window));
    this.#viaDaemon = true;
    this.#lastTraffic = performance.now();
    if (this.#pause?.keycode !== undefined) this.#waitFor(RETURN_MS, this.#pause.keycode);
    const consumed = daemon.filter(event);
    if (keycode !== 0 && time !== 0) event.setLong(XKeyEvent.time, time + 1);
    if (event.int(XEvent.type) !== X.KeyPress) return consumed;
    if (keycode === this.#kept) this.#kept = undefined;
    if (keycode === this.#pause?.keycode) {
      this.#endPause();
      this.resume();
    }
    return consumed;
  }

  #focusDaemon(target: KeyTarget | undefined): void {
    this.#daemon!.focus(target?.composes ? target.window : 0);
  }

  /** Has unfinished text typed now, before a click moves the caret. Some daemons send it a moment later. */
  #settle(): void {
    this.#composer.reset();
    const window = this.#daemon?.focused;
    if (!window || this.#kept === undefined || this.#pause || this.#waiting.length > 0) return;
    this.#kept = undefined;
    const text = this.#daemon!.reset();
    if (text !== "") this.#targets.type(window, text);
    this.#waitFor(SETTLE_MS);
  }

  /** Holds input back for a time, or until the daemon hands back a key. */
  #waitFor(milliseconds: number, keycode?: number, isOverdue = false): void {
    this.#endPause();
    const timeout = setTimeout(() => {
      // It may be this program that was slow, and the key among the events that it has yet to read.
      if (!isOverdue && this.#hasEvents()) return this.#waitFor(QUIET_MS, keycode, true);
      this.#pause = undefined;
      this.resume();
    }, milliseconds);
    this.#pause = { timeout, keycode };
  }

  #endPause(): void {
    if (this.#pause) clearTimeout(this.#pause.timeout);
    this.#pause = undefined;
  }
}
