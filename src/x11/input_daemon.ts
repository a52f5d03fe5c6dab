import { Alarm } from "../../ffi/libc.ts";
import { CallbackFlag, cString, type Pointer, pointerTo, readCString, Struct } from "../../ffi/memory.ts";
import { exclusively } from "../../ffi/process_lock.ts";
import { X, XIMCallback, XPropertyEvent } from "../../ffi/xlib_types.ts";
import type { Point } from "../base/rect.ts";
import { createContext, lookUpText, openMethod } from "./compose.ts";
import { Connection } from "./connection.ts";
import { sendClientMessage } from "./properties.ts";

/** Any font will do: input methods draw with their own, but Xlib insists on being given a set. */
const PREEDIT_FONTS = "-misc-fixed-medium-r-normal--14-*,fixed";

/** How long a daemon may take over one answer. */
const PATIENCE_SECONDS = 2;

/**
 * Xlib waits for a daemon's answer for ever, even if the key in question has crashed it. Only a message of the input
 * method protocol ends that wait. So an unreadable one is kept unsent on a second connection, for an alarm to flush.
 */
class Watchdog {
  readonly #sender: Connection;
  readonly #window: number;
  readonly #alarm: Alarm | undefined;
  #loaded = false;

  constructor(connection: Connection) {
    this.#sender = new Connection(connection.name);
    this.#window = connection.createHiddenWindow();
    this.#alarm = Alarm.create(PATIENCE_SECONDS, connection.x.addressOfXFlush, this.#sender.display);
  }

  /** Makes a call to Xlib that may wait for the daemon, and has it fail if that takes too long. */
  limit<T>(call: () => T): T {
    if (!this.#alarm) return call();
    if (!this.#loaded) {
      // It says that its contents are in a property, which does not exist.
      const words = Uint32Array.of(0, this.#sender.atoms.id("_XIM_PROTOCOL"));
      sendClientMessage(this.#sender, this.#window, "_XIM_PROTOCOL", words);
    }
    this.#alarm.start();
    try {
      return call();
    } finally {
      this.#loaded = !this.#alarm.stop();
    }
  }

  /** Whether the latest call was cut short. */
  get fired(): boolean {
    return this.#alarm !== undefined && !this.#loaded;
  }

  close(): void {
    this.#alarm?.close();
    this.#sender.close();
  }
}

/** The XIM daemon that XMODIFIERS names, such as IBus, whenever it runs. It has one input context for each window. */
export class InputDaemon {
  readonly #connection: Connection;
  readonly #name: string;
  readonly #carets: ReadonlyMap<number, Point>;
  readonly #contexts = new Map<number, Pointer>();
  readonly #spot = new Int16Array(2);
  // Xlib's nested lists keep pointers to these names.
  readonly #spotName = cString("spotLocation");
  readonly #fontName = cString("fontSet");
  #method: Pointer = null;
  #fonts: Pointer = null;
  /** Xlib raises it when the daemon goes, after freeing the method and its contexts. */
  #ended: CallbackFlag | undefined;
  /** Those of daemons that were found dead before Xlib knew, and which it has yet to raise. */
  readonly #abandoned: CallbackFlag[] = [];
  /** The window through which the daemon in use owns its name. */
  #owner = 0n;
  #watchdog: Watchdog | undefined;
  #focused = 0;

  /** `carets` says where in each window the candidate window goes. */
  constructor(connection: Connection, name: string, carets: ReadonlyMap<number, Point>) {
    const { atoms, screen } = connection;
    this.#connection = connection;
    this.#name = name;
    this.#carets = carets;
    // A daemon that starts announces itself in a property of the root window.
    connection.listen(screen.root, (type, event) => {
      if (type === X.PropertyNotify && event.uint(XPropertyEvent.atom) === atoms.id("XIM_SERVERS")) this.connect();
    }, X.PropertyChangeMask);
    this.connect();
    connection.beforeClose(() => this.#close());
  }

  /** Whether the daemon is in use. */
  get connected(): boolean {
    return this.#method !== null;
  }

  /** The window whose context has the focus; 0 for none. */
  get focused(): number {
    return this.#focused;
  }

  /** Begins to use the daemon, if it has started. */
  connect(): void {
    if (this.#method) return;
    this.#owner = this.#findOwner();
    this.#method = this.#owner === 0n ? null : openMethod(this.#connection, this.#name);
    if (!this.#method) return;
    this.#ended = new CallbackFlag();
    const callback = new Struct(XIMCallback.sizeof).setPointer(XIMCallback.callback, this.#ended.pointer);
    this.#connection.x.XSetIMValues(this.#method, cString("destroyCallback"), callback.bytes, null);
  }

  /** Asks the server whether the daemon still runs: a key that was typed before it died is ahead of the news in the queue. */
  checkAlive(): void {
    if (!this.#method || this.#answers()) return;
    this.#abandoned.push(this.#ended!);
    this.#ended = undefined;
    this.#forget();
    this.connect();
  }

  /** Offers an event to Xlib's side of the daemon, and returns true if it was consumed. */
  filter(event: Struct): boolean {
    const consumed = this.#limit(() => this.#connection.x.XFilterEvent(event.bytes, 0n)) !== 0;
    if (this.#ended?.take()) {
      this.#forget();
      this.connect();
    } else if (this.#watchdog?.fired) {
      this.checkAlive();
    }
    return consumed;
  }

  /** Says which window composes; 0 for none. */
  focus(window: number): void {
    if (window === this.#focused || !this.#method || !this.#answers()) return;
    const { x } = this.#connection;
    const previous = this.#contexts.get(this.#focused);
    if (previous) x.XUnsetICFocus(previous);
    this.#focused = window;
    if (window === 0) return;
    if (!this.#contexts.get(window)) this.#contexts.set(window, this.#createContext(window));
    const context = this.#contexts.get(window);
    if (context) x.XSetICFocus(context);
    this.moveSpot();
  }

  /** Puts the candidate window at the caret of the focused window. */
  moveSpot(): void {
    const context = this.#contexts.get(this.#focused);
    if (!context || !this.#answers()) return;
    const { x } = this.#connection;
    this.#withPreeditAttributes(null, (list) => x.XSetICValues(context, cString("preeditAttributes"), list, null));
  }

  /** Waits until the daemon has dealt with all that it was sent, and returns false if that takes too long. */
  catchUp(): boolean {
    this.moveSpot();
    return !this.#watchdog?.fired;
  }

  /** The text of a key press that came from the daemon, or `undefined` if its window has no context. */
  lookUp(window: number, event: Struct): string | undefined {
    const context = this.#contexts.get(window);
    return context ? lookUpText(this.#connection, context, event) : undefined;
  }

  /** Ends the composition in the focused window. Returns the unfinished text, if the daemon hands it over that way. */
  reset(): string {
    const context = this.#contexts.get(this.#focused);
    if (!context || !this.#answers()) return "";
    const { x } = this.#connection;
    const unfinished = this.#limit(() => x.Xutf8ResetIC(context));
    if (!unfinished) return "";
    const text = readCString(unfinished);
    x.XFree(unfinished);
    return text;
  }

  /** Frees the context of a window that is about to go. */
  release(window: number): void {
    const context = this.#contexts.get(window);
    if (context && this.#answers()) this.#limit(() => this.#connection.x.XDestroyIC(context));
    this.#contexts.delete(window);
    if (this.#focused === window) this.#focused = 0;
  }

  /** 0 unless the daemon is running. */
  #findOwner(): bigint {
    const selection = BigInt(this.#connection.atoms.id(`@server=${this.#name}`));
    return this.#connection.x.XGetSelectionOwner(this.#connection.display, selection);
  }

  /** Xlib waits for ever on a daemon that has died, until it has been shown the event that says so. */
  #answers(): boolean {
    return this.#findOwner() === this.#owner;
  }

  #limit<T>(call: () => T): T {
    if (!this.#method) return call();
    this.#watchdog ??= new Watchdog(this.#connection);
    return this.#watchdog.limit(call);
  }

  #close(): void {
    const { x } = this.#connection;
    if (this.#method && this.#answers()) {
      for (const window of [...this.#contexts.keys()]) this.release(window);
      exclusively(() => this.#limit(() => x.XCloseIM(this.#method)));
    }
    this.#forget();
    this.#watchdog?.close();
    for (const flag of this.#abandoned) flag.close();
    if (this.#fonts) x.XFreeFontSet(this.#connection.display, this.#fonts);
  }

  #forget(): void {
    this.#ended?.close();
    this.#ended = undefined;
    this.#method = null;
    this.#focused = 0;
    this.#contexts.clear();
  }

  #createContext(window: number): Pointer {
    const create = (preedit: Pointer): Pointer => createContext(this.#connection, this.#method, window, preedit);
    const fonts = this.#fontSet();
    const atCaret = fonts && this.#withPreeditAttributes(fonts, create);
    return atCaret || this.#limit(() => create(null));
  }

  #fontSet(): Pointer {
    if (this.#fonts) return this.#fonts;
    const { x, display } = this.#connection;
    const missing = new Struct(8);
    this.#fonts = x.XCreateFontSet(
      display,
      cString(PREEDIT_FONTS),
      missing.bytes,
      new Int32Array(1),
      new Uint8Array(8),
    );
    if (missing.pointer(0)) x.XFreeStringList(missing.pointer(0));
    return this.#fonts;
  }

  #withPreeditAttributes<T>(fonts: Pointer, use: (list: Pointer) => T): T {
    const { x } = this.#connection;
    const caret = this.#carets.get(this.#focused);
    this.#spot.set([caret?.x ?? 0, caret?.y ?? 0].map((value) => Math.max(0, Math.min(value, 0x7fff))));
    const fontName = fonts && pointerTo(this.#fontName);
    const list = x.XVaCreateNestedList(0, pointerTo(this.#spotName), pointerTo(this.#spot), fontName, fonts, null);
    const result = this.#limit(() => use(list));
    x.XFree(list);
    return result;
  }
}
