import { C, getEnvironment, libc } from "../../ffi/libc.ts";
import { CallbackFlag, cString, type Pointer, pointerTo, readCString, Struct } from "../../ffi/memory.ts";
import { X, XIMCallback } from "../../ffi/xlib_types.ts";
import type { Connection } from "./connection.ts";

/** Any font will do: input methods draw with their own, but Xlib insists on being given a set. */
const PREEDIT_FONTS = "-misc-fixed-medium-r-normal--14-*,fixed";

/** Deno starts in the C locale, where Xlib composes nothing beyond Latin-1. */
export function chooseLocale(connection: Connection): void {
  for (const wanted of ["", "C.UTF-8", "en_US.UTF-8"]) {
    const name = libc().setlocale(C.LC_CTYPE, cString(wanted));
    if (name && /utf-?8/i.test(readCString(name)) && connection.x.XSupportsLocale()) return;
  }
  libc().setlocale(C.LC_CTYPE, cString("C"));
}

/**
 * The input method: the daemon that XMODIFIERS names while it runs, and otherwise Xlib's own, which does dead keys
 * and Compose. It keeps one input context for each top-level window.
 */
export class InputMethod {
  readonly #connection: Connection;
  readonly #daemon = /@im=([^@]+)/.exec(getEnvironment("XMODIFIERS") ?? "")?.[1];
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
  #focused = 0;

  constructor(connection: Connection) {
    this.#connection = connection;
    this.#open(true);
    connection.beforeClose(() => {
      this.#close();
      if (this.#fonts) connection.x.XFreeFontSet(connection.display, this.#fonts);
    });
  }

  /** Whether a daemon is in use. */
  get hasDaemon(): boolean {
    return this.#ended !== undefined;
  }

  /** Offers an event to the input method, and returns true if it was consumed. */
  filter(event: Struct): boolean {
    const consumed = this.#connection.x.XFilterEvent(event.bytes, 0n) !== 0;
    if (this.#ended?.take()) {
      this.#forget();
      this.#open(false);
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
    if (window === 0) return;
    if (!this.#ended && this.#daemonRuns()) {
      this.#close();
      return this.#open(true);
    }
    this.#focusContext();
  }

  /** Puts the daemon's candidate window at a point in the focused window. */
  moveSpot(window: number, x: number, y: number): void {
    if (!this.#ended || window !== this.#focused) return;
    const [left, top] = [Math.max(0, Math.min(x, 0x7fff)), Math.max(0, Math.min(y, 0x7fff))];
    const context = this.#contexts.get(window);
    if (!context || (this.#spot[0] === left && this.#spot[1] === top) || !this.#answers()) return;
    this.#spot.set([left, top]);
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
    if (context && this.#answers()) this.#connection.x.XDestroyIC(context);
    this.#contexts.delete(window);
    if (this.#focused === window) this.#focused = 0;
  }

  #daemonRuns(): boolean {
    if (!this.#daemon || this.#daemon === "none") return false;
    const selection = BigInt(this.#connection.atoms.id(`@server=${this.#daemon}`));
    return this.#connection.x.XGetSelectionOwner(this.#connection.display, selection) !== 0n;
  }

  /** Xlib waits for ever on a daemon that has died, until it has been shown the event that says so. */
  #answers(): boolean {
    return !this.#ended || this.#daemonRuns();
  }

  #open(withDaemon: boolean): void {
    const { x } = this.#connection;
    const open = (modifiers: string): Pointer =>
      x.XSetLocaleModifiers(cString(modifiers)) && x.XOpenIM(this.#connection.display, null, null, null);
    this.#method = withDaemon && this.#daemonRuns() ? open("") : null;
    if (this.#method) {
      this.#ended = new CallbackFlag();
      const callback = new Struct(XIMCallback.sizeof).setPointer(XIMCallback.callback, this.#ended.pointer);
      x.XSetIMValues(this.#method, cString("destroyCallback"), callback.bytes, null);
    } else {
      this.#method = open("@im=none");
    }
    this.#focusContext();
  }

  #close(): void {
    if (this.#method && this.#answers()) {
      for (const context of this.#contexts.values()) if (context) this.#connection.x.XDestroyIC(context);
      this.#connection.x.XCloseIM(this.#method);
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
    if (!this.#contexts.has(window)) this.#contexts.set(window, this.#createContext(BigInt(window)));
    const context = this.#contexts.get(window);
    if (context) this.#connection.x.XSetICFocus(context);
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
    return atCaret || create(X.XIMPreeditNothing, null);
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
    const fontName = fonts && pointerTo(this.#fontName);
    const list = x.XVaCreateNestedList(0, pointerTo(this.#spotName), pointerTo(this.#spot), fontName, fonts, null);
    const result = use(list);
    x.XFree(list);
    return result;
  }
}
