import { getEnvironment } from "../../ffi/libc.ts";
import { Struct } from "../../ffi/memory.ts";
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

/** A daemon does not say that it has kept a key for itself, so a key is awaited this long, and then it is asked. */
const RETURN_MS = 300;
/** How long a daemon gets to send unfinished text after a reset. */
const SETTLE_MS = 60;
/** Keys that are sent this soon after another were typed ahead. */
const BURST_MS = 20;
/** The keycode of composed text. */
const COMPOSED = 0;
/** A key that a daemon hands back is never this much older than the latest that it was sent. */
const MAX_AGE_MS = 60_000;
/** The buttons after this one are the wheel's. */
const LAST_CLICK_BUTTON = 3;

/** A time for which input is held back. */
interface Pause {
  /** The key whose return ends it. */
  readonly keycode?: number;
  /** The press of that key, to be handled here if the daemon dies over it. */
  readonly press?: Struct;
  /** Not set while the daemon is frozen, as then only a sign of life, its death or a click ends the pause. */
  timeout?: ReturnType<typeof setTimeout>;
}

function isKey(type: number): boolean {
  return type === X.KeyPress || type === X.KeyRelease;
}

function copyOf(event: Struct): Struct {
  const copy = new Struct(XEvent.sizeof);
  copy.bytes.set(event.bytes);
  return copy;
}

function isClick(event: Struct): boolean {
  return event.int(XEvent.type) === X.ButtonPress && event.uint(XButtonEvent.button) <= LAST_CLICK_BUTTON;
}

/**
 * Decides who turns each key into text: the daemon, while it runs and the key's target composes, and otherwise Xlib.
 *
 * A daemon hands back the keys that it does not want some time later. Where the keys after a Tab go is not known until
 * that Tab is back and has been handled, so input waits here meanwhile, and is then put back into Xlib's queue.
 */
export class InputMethod {
  readonly #connection: Connection;
  readonly #targets: KeyTargets;
  readonly #mayMoveFocus: (event: Struct) => boolean;
  readonly #composer: Composer;
  readonly #daemon: InputDaemon | undefined;
  #waiting: Struct[] = [];
  #pause: Pause | undefined;
  /** An entry for each key at the head of the queue that has been filtered already: for composed text, that text. */
  readonly #sorted: (string | undefined)[] = [];
  /** The text of the latest key, if it was looked up ahead. */
  #text: string | undefined;
  #spotIsStale = false;
  /** The time of the latest key that was sent to the daemon. */
  #lastSent: number | undefined;
  /** The keycode of the latest press that was sent to the daemon, until it comes back. */
  #kept: number | undefined;
  /** The keycode of a press that a click has overtaken. Should it come back, it must not move the focus again. */
  #overtaken: number | undefined;
  /** When the latest press was sent, by our own clock, until it or some text comes back. */
  #unansweredSince = -Infinity;
  /** Whether the latest key went to the daemon or came from it. */
  #viaDaemon = false;
  /** Whether the composer took the latest key, so that composed text which follows is the composer's. */
  #composing = false;

  /**
   * `carets` says where in each window the daemon's candidate window goes, and `mayMoveFocus` whether the target of later
   * keys depends on a key press.
   */
  constructor(
    connection: Connection,
    targets: KeyTargets,
    carets: ReadonlyMap<number, Point>,
    mayMoveFocus: (event: Struct) => boolean,
  ) {
    this.#mayMoveFocus = mayMoveFocus;
    this.#connection = connection;
    this.#targets = targets;
    this.#composer = new Composer(connection);
    const name = /@im=(?!none(?:@|$))([^@]+)/.exec(getEnvironment("XMODIFIERS") ?? "")?.[1];
    this.#daemon = name ? new InputDaemon(connection, name, carets) : undefined;
    connection.beforeClose(() => this.#endPause());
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
    if (isKey(type) && !this.isFresh(event)) return false;
    // Sorted keys come first, so any that are left have gone with their window.
    this.#sorted.length = 0;
    if (isClick(event)) this.#settle();
    const blocked = (): boolean => this.#pause !== undefined || this.#waiting.length > 0;
    if (isKey(type) && !blocked() && this.hasDaemon) {
      const target = this.#targets.targetOf(event.uint(XAnyEvent.window));
      if (target?.busy) {
        this.#waiting.push(copyOf(event));
        return true;
      }
      if (target) {
        event.setLong(XAnyEvent.window, target.window);
        this.#daemon!.checkAlive();
        this.#focusDaemon(target);
        if (type === X.KeyPress) this.#letTextGoFirst(event);
      }
    }
    if (!blocked()) return false;
    this.#waiting.push(copyOf(event));
    this.#letClickPass();
    return true;
  }

  /** Offers an event that is no key, and returns true if it was the daemon's. */
  filterOther(event: Struct): boolean {
    const consumed = this.#daemon?.filter(event) ?? false;
    if (this.#isFrozen && (consumed || !this.hasDaemon)) this.#waitFor(RETURN_MS, this.#pause);
    return consumed;
  }

  /** Offers a key event, and returns true if it was consumed. */
  filterKey(event: Struct): boolean {
    const daemon = this.#daemon;
    const endsSequence = this.#composing && this.#isComposed(event);
    this.#composing = false;
    this.#text = undefined;
    if (endsSequence) return false;
    if (daemon?.connected && !this.isFresh(event)) return this.#takeBack(daemon, event);
    if (daemon?.connected && daemon.focused !== 0) {
      const consumed = this.#send(daemon, event);
      // If the daemon died over this key, Xlib's own method gets it.
      if (daemon.focused !== 0) return consumed;
    }
    this.#viaDaemon = false;
    this.#composing = this.#composer.filter(event);
    return this.#composing;
  }

  /** The text of the key press that was just filtered, or `undefined` when there is no input method to ask. */
  lookUp(event: Struct): string | undefined {
    if (this.#text !== undefined) return this.#text;
    const text = this.#viaDaemon ? this.#daemon?.lookUp(event.uint(XAnyEvent.window), event) : undefined;
    return text ?? (this.#viaDaemon && this.#isComposed(event) ? "" : this.#composer.lookUp(event));
  }

  /** Has the daemon compose for a window that has the keyboard, if that window wants it; 0 for no window. */
  follow(window: number): void {
    if (!this.hasDaemon || this.#pause || this.#waiting.length > 0 || this.#sorted.length > 0) return;
    this.#focusDaemon(window === 0 ? undefined : this.#targets.targetOf(window));
    if (this.#spotIsStale) this.moveSpot(this.#daemon!.focused);
  }

  /** Notes that another window has the keyboard. A daemon that has just started may not have announced itself. */
  focusChanged(): void {
    this.#composer.reset();
    this.#daemon?.connect();
  }

  /** Puts the daemon's candidate window at the caret, if it composes for this window. */
  moveSpot(window: number): void {
    if (window !== this.#daemon?.focused) return;
    this.#spotIsStale = this.#sorted.length > 0;
    if (!this.#spotIsStale) this.#askDaemon((daemon) => daemon.moveSpot());
  }

  /** Forgets a window that is about to go. */
  release(window: number): void {
    this.#daemon?.release(window);
  }

  /** Lets input that is waiting go on, unless it waits for the daemon. */
  resume(): void {
    if (this.#pause || this.#waiting.length === 0) return;
    const { x, display } = this.#connection;
    for (const { bytes } of this.#waiting.splice(0).reverse()) x.XPutBackEvent(display, bytes);
  }

  /**
   * Makes a call that waits for the daemon. Xlib puts each key that comes back meanwhile at the head of its queue, which
   * reverses them, and it would send all but one to the daemon again. So they are filtered here, and put right.
   */
  #askDaemon<T>(ask: (daemon: InputDaemon) => T): T {
    const connection = this.#connection;
    const daemon = this.#daemon!;
    const answer = ask(daemon);
    if (this.#sorted.length > 0) return answer;
    const latestFirst: Struct[] = [];
    for (;;) {
      const event = new Struct(XEvent.sizeof);
      if (!connection.peek(event) || !isKey(event.int(XEvent.type)) || this.isFresh(event)) break;
      connection.x.XNextEvent(connection.display, event.bytes);
      latestFirst.push(event);
    }
    if (latestFirst.length > 1) {
      daemon.filter(latestFirst[0]);
      const textOf = (event: Struct): string | undefined =>
        this.#isComposed(event) ? daemon.lookUp(event.uint(XAnyEvent.window), event) : undefined;
      this.#sorted.push(...latestFirst.map(textOf).reverse());
    }
    for (const { bytes } of latestFirst) connection.x.XPutBackEvent(connection.display, bytes);
    return answer;
  }

  #hasEvents(): boolean {
    // Looking reads them from the socket, where the loop would have seen them. Using the display wakes it.
    void this.#connection.display;
    return this.#connection.pending() > 0;
  }

  #isComposed(event: Struct): boolean {
    return event.uint(XKeyEvent.keycode) === COMPOSED;
  }

  /** Xlib does not mark what comes from the daemon. So keys go there a millisecond early, which no later key can be. */
  #isReturned(event: Struct): boolean {
    if (this.#lastSent === undefined || event.int(XAnyEvent.send_event) !== 0) return false;
    const time = event.uint(XKeyEvent.time);
    const age = this.#lastSent - time >>> 0;
    return time === 0 || (age > 0 && age < MAX_AGE_MS);
  }

  #send(daemon: InputDaemon, event: Struct): boolean {
    const time = event.uint(XKeyEvent.time);
    const keycode = event.uint(XKeyEvent.keycode);
    const pressed = event.int(XEvent.type) === X.KeyPress;
    this.#viaDaemon = true;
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
    this.#unansweredSince = performance.now();
    if (this.#mayMoveFocus(event)) this.#waitFor(RETURN_MS, { keycode, press: copyOf(event) });
    return true;
  }

  #takeBack(daemon: InputDaemon, event: Struct): boolean {
    const time = event.uint(XKeyEvent.time);
    const keycode = event.uint(XKeyEvent.keycode);
    const isSorted = this.#sorted.length > 0;
    this.#text = this.#sorted.shift();
    // Xlib answers the daemon only through a context that has the focus.
    if (!isSorted) daemon.focus(event.uint(XAnyEvent.window));
    this.#viaDaemon = true;
    if (this.#pause?.keycode !== undefined) this.#waitFor(RETURN_MS, this.#pause);
    const consumed = !isSorted && daemon.filter(event);
    if (keycode !== COMPOSED && time !== 0) event.setLong(XKeyEvent.time, time + 1);
    if (event.int(XEvent.type) !== X.KeyPress) return consumed;
    const isOvertaken = keycode === this.#overtaken;
    this.#overtaken = undefined;
    if (isOvertaken) return true;
    const isAnswer = keycode === this.#kept || keycode === COMPOSED;
    if (isAnswer) this.#unansweredSince = -Infinity;
    if (keycode === this.#kept) this.#kept = undefined;
    if (keycode === this.#pause?.keycode || (isAnswer && this.#pause?.keycode === COMPOSED)) {
      this.#endPause();
      this.resume();
    }
    return consumed;
  }

  #focusDaemon(target: KeyTarget | undefined): void {
    const window = target?.composes ? target.window : 0;
    if (window !== this.#daemon!.focused) this.#askDaemon((daemon) => daemon.focus(window));
  }

  /** Given keys in a burst, IBus hands back a Tab ahead of the text that the keys before it have finished. */
  #letTextGoFirst(event: Struct): void {
    if (performance.now() - this.#unansweredSince > BURST_MS || !this.#mayMoveFocus(event)) return;
    this.#waitFor(RETURN_MS, { keycode: COMPOSED });
  }

  /** Has unfinished text typed now, before a click moves the caret. Some daemons send it a moment later. */
  #settle(): void {
    this.#composer.reset();
    const window = this.#daemon?.focused;
    if (!window || this.#kept === undefined || this.#pause || this.#waiting.length > 0) return;
    this.#kept = undefined;
    const text = this.#askDaemon((daemon) => daemon.reset());
    if (text !== "") this.#targets.type(window, text);
    this.#waitFor(SETTLE_MS);
  }

  /** Holds input back for a time, or until the daemon hands back a key. */
  #waitFor(milliseconds: number, pause: Pause = {}, isOverdue = false): void {
    this.#endPause();
    this.#pause = pause;
    pause.timeout = setTimeout(() => this.#timeIsUp(pause, isOverdue), milliseconds);
  }

  /** Silence alone must not let keys through: after a Tab that is merely late, they may be a password's. */
  #timeIsUp(pause: Pause, isOverdue: boolean): void {
    pause.timeout = undefined;
    if (pause.press && !isOverdue) {
      const hasAnswered = this.#askDaemon((daemon) => daemon.catchUp());
      this.#daemon!.checkAlive();
      if (!hasAnswered && this.hasDaemon) return this.#letClickPass();
    }
    // It may be this program that was slow, and the key among the events that it has yet to read.
    if (!isOverdue && this.#hasEvents()) return this.#waitFor(SETTLE_MS, pause, true);
    if (pause.press && !this.hasDaemon) this.#waiting.unshift(pause.press);
    this.#pause = undefined;
    this.resume();
  }

  get #isFrozen(): boolean {
    return this.#pause !== undefined && this.#pause.timeout === undefined;
  }

  /** Lets a click past a frozen daemon. Nobody knows which field the keys that wait were for, so none gets them. */
  #letClickPass(): void {
    if (!this.#isFrozen || !this.#waiting.some(isClick)) return;
    this.#waiting = this.#waiting.filter((event) => !isKey(event.int(XEvent.type)));
    this.#overtaken = this.#kept;
    this.#kept = undefined;
    this.#endPause();
    this.resume();
  }

  #endPause(): void {
    if (this.#pause) clearTimeout(this.#pause.timeout);
    this.#pause = undefined;
  }
}
