import { Alarm, C, getEnvironment, libc } from "../../ffi/libc.ts";
import { CallbackFlag, cString, type Pointer, pointerTo, readCString, Struct } from "../../ffi/memory.ts";
import { exclusively } from "../../ffi/process_lock.ts";
import { X, XEvent, XIMCallback, XPropertyEvent } from "../../ffi/xlib_types.ts";
import type { Point } from "../base/rect.ts";
import { Connection } from "./connection.ts";
import { sendClientMessage } from "./properties.ts";

/** Any font will do: input methods draw with their own, but Xlib insists on being given a set. */
const PREEDIT_FONTS = "-misc-fixed-medium-r-normal--14-*,fixed";

/** How long a daemon may take over one answer. */
const PATIENCE_SECONDS = 2;

/** Deno starts in the C locale, where Xlib composes nothing beyond Latin-1. */
export function chooseLocale(connection: Connection): void {
  const isUtf8 = (name: string): boolean => /utf-?8/i.test(name);
  const users = getEnvironment("LC_ALL") || getEnvironment("LC_CTYPE") || getEnvironment("LANG") || "";
  // The locale belongs to the whole process, where other threads may be using it: null keeps one that will do.
  for (const wanted of [null, ...[users, "C.UTF-8", "en_US.UTF-8"].filter(isUtf8)]) {
    const name = libc().setlocale(C.LC_CTYPE, wanted === null ? null : cString(wanted));
    if (name && isUtf8(readCString(name)) && connection.x.XSupportsLocale()) return;
  }
  libc().setlocale(C.LC_CTYPE, cString("C"));
}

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
    const { x, screen } = connection;
    this.#sender = new Connection(connection.name);
    this.#window = Number(
      x.XCreateWindow(connection.display, BigInt(screen.root), 0, 0, 1, 1, 0, 0, X.InputOnly, null, 0n, null),
    );
    this.#alarm = Alarm.create(PATIENCE_SECONDS, x.addressOfXFlush, this.#sender.display);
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

/**
 * The input method: the daemon that XMODIFIERS names while it runs, and otherwise Xlib's own, which does dead keys
 * and Compose. It keeps one input context for each top-level window.
 */
export class InputMethod {
  readonly #connection: Connection;
  readonly #daemon = /@im=(?!none(?:@|$))([^@]+)/.exec(getEnvironment("XMODIFIERS") ?? "")?.[1];
  readonly #contexts = new Map<number, Pointer>();
  readonly #spot = new Int16Array(2);
  // Xlib's nested lists keep pointers to these names.
  readonly #spotName = cString("spotLocation");
  readonly #fontName = cString("fontSet");
  readonly #status = new Int32Array(1);
  readonly #keysym = new Uint32Array(2);
  readonly #decoder = new TextDecoder();
  #text = new Uint8Array(64);
  #method: Pointer = null;
  #fonts: Pointer = null;
  /** Set while a daemon is in use. Xlib raises it when the daemon goes, after freeing the method and its contexts. */
  #ended: CallbackFlag | undefined;
  /** Those of daemons that were found dead before Xlib knew, and which it has yet to raise. */
  readonly #abandoned: CallbackFlag[] = [];
  /** The window through which the daemon in use owns its name. */
  #owner = 0n;
  #watchdog: Watchdog | undefined;
  #stopWaiting: (() => void) | undefined;
  #focused = 0;
  readonly #carets: ReadonlyMap<number, Point>;

  /** `carets` says where in each window the daemon's candidate window goes. */
  constructor(connection: Connection, carets: ReadonlyMap<number, Point>) {
    this.#connection = connection;
    this.#carets = carets;
    this.#open();
    connection.beforeClose(() => {
      this.#close();
      this.#watchdog?.close();
      for (const flag of this.#abandoned) flag.close();
      if (this.#fonts) connection.x.XFreeFontSet(connection.display, this.#fonts);
    });
  }

  /** Whether a daemon is in use. */
  get hasDaemon(): boolean {
    return this.#ended !== undefined;
  }

  /** Offers an event to the input method, and returns true if it was consumed. */
  filter(event: Struct): boolean {
    const isKey = event.int(XEvent.type) <= X.KeyRelease;
    if (this.#ended && isKey && !this.#answers()) {
      // This key was typed before the daemon died, so it is ahead of the news in the queue.
      this.#abandoned.push(this.#ended);
      this.#ended = undefined;
      this.#forget();
      this.#open();
    }
    const consumed = this.#limit(() => this.#connection.x.XFilterEvent(event.bytes, 0n)) !== 0;
    // The daemon died over this key, which Xlib's own method now gets.
    if (this.#ended && isKey && this.#watchdog?.fired && !this.#answers()) return this.filter(event);
    if (this.#ended?.take()) {
      this.#forget();
      this.#open();
    }
    return consumed;
  }

  /** Says which window has the keyboard; 0 for none. */
  focus(window: number): void {
    if (window === this.#focused) return;
    const { x } = this.#connection;
    const previous = this.#contexts.get(this.#focused);
    if (previous && this.#answers()) x.XUnsetICFocus(previous);
    this.#focused = window;
    if (window !== 0 && !this.#adoptDaemon()) this.#focusContext();
  }

  /** Puts the daemon's candidate window at the caret of the focused window. */
  moveSpot(): void {
    const context = this.#contexts.get(this.#focused);
    if (!this.#ended || !context || !this.#answers()) return;
    this.#withPreeditAttributes(
      null,
      (list) => this.#connection.x.XSetICValues(context, cString("preeditAttributes"), list, null),
    );
  }

  /** The text of a key press, or `undefined` when there is no input method to ask. */
  lookUp(window: number, event: Struct): string | undefined {
    const context = this.#contexts.get(window);
    if (!context) return undefined;
    const { x } = this.#connection;
    const length = x.Xutf8LookupString(context, event.bytes, this.#text, this.#text.length, this.#keysym, this.#status);
    const status = this.#status[0];
    if (status === X.XBufferOverflow) {
      this.#text = new Uint8Array(length + 1);
      return this.lookUp(window, event);
    }
    if (status !== X.XLookupChars && status !== X.XLookupBoth) return "";
    return length === 1 ? String.fromCharCode(this.#text[0]) : this.#decoder.decode(this.#text.subarray(0, length));
  }

  /** Frees the context of a window that is about to go. */
  release(window: number): void {
    const context = this.#contexts.get(window);
    if (context && this.#answers()) this.#limit(() => this.#connection.x.XDestroyIC(context));
    this.#contexts.delete(window);
    if (this.#focused === window) this.#focused = 0;
  }

  /** 0 unless XMODIFIERS names a daemon that is running. */
  #findOwner(): bigint {
    if (!this.#daemon) return 0n;
    const selection = BigInt(this.#connection.atoms.id(`@server=${this.#daemon}`));
    return this.#connection.x.XGetSelectionOwner(this.#connection.display, selection);
  }

  /** Xlib waits for ever on a daemon that has died, until it has been shown the event that says so. */
  #answers(): boolean {
    return !this.#ended || this.#findOwner() === this.#owner;
  }

  #limit<T>(call: () => T): T {
    return this.#ended ? (this.#watchdog ??= new Watchdog(this.#connection)).limit(call) : call();
  }

  /** Changes over to the daemon if it has started, and returns whether the method was opened anew. */
  #adoptDaemon(): boolean {
    if (this.#ended || this.#findOwner() === 0n) return false;
    this.#close();
    this.#open();
    return true;
  }

  #openMethod(name: string): Pointer {
    const { x, display } = this.#connection;
    const current = x.XSetLocaleModifiers(null);
    // Setting them frees the old ones, which an app on another thread may be reading.
    const isSet = current && `${readCString(current)}@`.startsWith(`@im=${name}@`);
    // This fails if XMODIFIERS is malformed, and with no modifiers Xlib opens its own method.
    if (!isSet) x.XSetLocaleModifiers(cString(`@im=${name}`));
    return x.XOpenIM(display, null, null, null);
  }

  /** A daemon that starts announces itself in a property of the root window. */
  #waitForDaemon(): () => void {
    const { atoms, screen } = this.#connection;
    return this.#connection.listen(screen.root, (type, event) => {
      if (type === X.PropertyNotify && event.uint(XPropertyEvent.atom) === atoms.id("XIM_SERVERS")) this.#adoptDaemon();
    }, X.PropertyChangeMask);
  }

  #open(): void {
    const { x } = this.#connection;
    // First, or a daemon that starts just now would be missed.
    if (this.#daemon) this.#stopWaiting ??= this.#waitForDaemon();
    this.#owner = this.#findOwner();
    this.#method = this.#daemon && this.#owner !== 0n ? exclusively(() => this.#openMethod(this.#daemon!)) : null;
    if (this.#method) {
      this.#stopWaiting = void this.#stopWaiting?.();
      this.#ended = new CallbackFlag();
      const callback = new Struct(XIMCallback.sizeof).setPointer(XIMCallback.callback, this.#ended.pointer);
      x.XSetIMValues(this.#method, cString("destroyCallback"), callback.bytes, null);
    } else {
      this.#method = exclusively(() => this.#openMethod("none"));
    }
    this.#focusContext();
  }

  #close(): void {
    const { x } = this.#connection;
    if (this.#method && this.#answers()) {
      for (const context of this.#contexts.values()) if (context) this.#limit(() => x.XDestroyIC(context));
      exclusively(() => this.#limit(() => x.XCloseIM(this.#method)));
    }
    this.#forget();
  }

  #forget(): void {
    this.#ended?.close();
    this.#ended = undefined;
    this.#method = null;
    this.#contexts.clear();
  }

  #focusContext(): void {
    const window = this.#focused;
    if (!this.#method || window === 0 || !this.#answers()) return;
    if (!this.#contexts.get(window)) this.#contexts.set(window, this.#createContext(BigInt(window)));
    const context = this.#contexts.get(window);
    if (context) this.#connection.x.XSetICFocus(context);
    this.moveSpot();
  }

  #createContext(window: bigint): Pointer {
    const create = (style: number, attributes: Pointer): Pointer =>
      this.#connection.x.XCreateIC(
        this.#method,
        cString("inputStyle"),
        BigInt(style | X.XIMStatusNothing),
        cString("clientWindow"),
        window,
        cString("focusWindow"),
        window,
        attributes && cString("preeditAttributes"),
        attributes,
        null,
      );
    const fonts = this.#ended && this.#fontSet();
    const atCaret = fonts && this.#withPreeditAttributes(fonts, (list) => create(X.XIMPreeditPosition, list));
    return atCaret || this.#limit(() => create(X.XIMPreeditNothing, null));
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
