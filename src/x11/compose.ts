import { C, getEnvironment, libc } from "../../ffi/libc.ts";
import { cString, type Pointer, readCString, type Struct } from "../../ffi/memory.ts";
import { exclusively } from "../../ffi/process_lock.ts";
import { X } from "../../ffi/xlib_types.ts";
import type { Connection } from "./connection.ts";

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

/** Opens the input method of a daemon, or for the name "none", Xlib's own. */
export function openMethod(connection: Connection, name: string): Pointer {
  const { x, display } = connection;
  return exclusively(() => {
    const current = x.XSetLocaleModifiers(null);
    // Setting them frees the old ones, which an app on another thread may be reading.
    const isSet = current && `${readCString(current)}@`.startsWith(`@im=${name}@`);
    // This fails if XMODIFIERS is malformed, and with no modifiers Xlib opens its own method.
    if (!isSet) x.XSetLocaleModifiers(cString(`@im=${name}`));
    return x.XOpenIM(display, null, null, null);
  });
}

/** Makes an input context for a window. With `preedit` attributes, unfinished text shows at the caret. */
export function createContext(connection: Connection, method: Pointer, window: number, preedit: Pointer): Pointer {
  return connection.x.XCreateIC(
    method,
    cString("inputStyle"),
    BigInt((preedit ? X.XIMPreeditPosition : X.XIMPreeditNothing) | X.XIMStatusNothing),
    cString("clientWindow"),
    BigInt(window),
    cString("focusWindow"),
    BigInt(window),
    preedit && cString("preeditAttributes"),
    preedit,
    null,
  );
}

const status = new Int32Array(1);
const keysym = new Uint32Array(2);
let bytes = new Uint8Array(64);

/** The text that a key press types in an input context. */
export function lookUpText(connection: Connection, context: Pointer, event: Struct): string {
  const length = connection.x.Xutf8LookupString(context, event.bytes, bytes, bytes.length, keysym, status);
  if (status[0] === X.XBufferOverflow) {
    bytes = new Uint8Array(length + 1);
    return lookUpText(connection, context, event);
  }
  if (status[0] !== X.XLookupChars && status[0] !== X.XLookupBoth) return "";
  return length === 1 ? String.fromCharCode(bytes[0]) : new TextDecoder().decode(bytes.subarray(0, length));
}

/** Xlib's own input method, which does dead keys and Compose in this process and shows nothing. */
export class Composer {
  readonly #connection: Connection;
  readonly #context: Pointer;
  /** Xlib finds a context by its window. This one has the root, so that it never meets a daemon's. */
  readonly #window: bigint;
  #inSequence = false;

  constructor(connection: Connection) {
    const { x, screen } = connection;
    this.#connection = connection;
    this.#window = BigInt(screen.root);
    const method = openMethod(connection, "none");
    const context = method && createContext(connection, method, screen.root, null);
    this.#context = context;
    if (context) x.XSetICFocus(context);
    connection.beforeClose(() => {
      if (context) x.XDestroyIC(context);
      if (method) x.XCloseIM(method);
    });
  }

  /** Offers a key event, and returns true if it is part of a sequence. The sequence's text comes as the next event. */
  filter(event: Struct): boolean {
    const consumed = this.#connection.x.XFilterEvent(event.bytes, this.#window) !== 0;
    this.#inSequence ||= consumed;
    return consumed;
  }

  /** The text of a key press, or `undefined` if Xlib has no input method for the locale. */
  lookUp(event: Struct): string | undefined {
    return this.#context ? lookUpText(this.#connection, this.#context, event) : undefined;
  }

  /** Forgets a sequence that has been begun. */
  reset(): void {
    if (!this.#inSequence) return;
    this.#inSequence = false;
    this.#connection.x.Xutf8ResetIC(this.#context);
  }
}
