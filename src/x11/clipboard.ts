import { checkNumber, checkOptions, refusal, show } from "../base/checks.ts";
import { decodeImage, IMAGE_TYPES } from "../pictures/decode_image.ts";
import { encodePngOnThread } from "../pictures/png.ts";
import { checkImage, type Image } from "../raster/image.ts";
import type { Connection } from "./connection.ts";
import type { EventLoop } from "./event_loop.ts";
import type { Selection } from "./selection/selection.ts";

/** Limits on reading a {@linkcode Clipboard}. */
export interface ClipboardReadOptions {
  /** How many milliseconds the owner may stay silent, before its answer or in the middle of it. Default 5000. */
  timeout?: number;
  /** Ends the read, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** The most bytes to accept. Default 256 MiB. */
  maxBytes?: number;
}

/** A {@linkcode Clipboard} could not be read or written. */
export class ClipboardError extends Error {
  /** Always `"ClipboardError"`. */
  override name = "ClipboardError";
  /**
   * Why: the owner stalled, the data passed `maxBytes`, another program took the clipboard ahead of a write, or the
   * display is closed or lost.
   */
  readonly code: "timeout" | "tooLarge" | "taken" | "disconnected";

  /** Describes a failed call. */
  constructor(code: ClipboardError["code"], message: string) {
    super(message);
    this.code = code;
  }
}

/** What a program wrote to a selection. */
export interface Contents {
  /** Plain text; bytes are UTF-8. */
  readonly text?: string | Uint8Array | (() => string);
  /** Data by target name. */
  readonly items?: ReadonlyMap<string, string | Uint8Array>;
}

/** {@linkcode ClipboardReadOptions}, checked and with the defaults filled in. */
export interface ReadLimits {
  /** Milliseconds of silence. */
  readonly timeout: number;
  /** Bytes of data. */
  readonly maxBytes: number;
  /** Ends the read. */
  readonly signal: AbortSignal | undefined;
}

/** Names that the selection protocol gives a meaning to, so that they cannot name data. */
export const PROTOCOL_TARGETS: readonly string[] = [
  "DELETE",
  "INCR",
  "INSERT_PROPERTY",
  "INSERT_SELECTION",
  "MULTIPLE",
  "SAVE_TARGETS",
  "TARGETS",
  "TIMESTAMP",
];

/** The names of UTF-8 text, the most explicit first. */
export const UTF8_TARGETS: readonly string[] = ["UTF8_STRING", "text/plain;charset=utf-8", "text/plain"];

const DEFAULT_TIMEOUT_MS = 5000;
const DEFAULT_MAX_BYTES = 256 * 1024 * 1024;

/** Throws unless `type` can name data. */
export function checkType(action: string, type: string): void {
  if (typeof type !== "string" || !/^[ -~]{1,255}$/.test(type) || PROTOCOL_TARGETS.includes(type)) {
    throw refusal(type, `${action} the type`, 'a MIME type such as "image/png"');
  }
}

/** Checks and copies a caller's data by MIME type. */
export function copyItems(
  action: string,
  items: Readonly<Record<string, string | Uint8Array>>,
): Map<string, string | Uint8Array> {
  const entries = typeof items === "object" && items !== null && !(Symbol.iterator in items) && Object.entries(items);
  if (!entries || entries.length === 0) throw refusal(items, action, "an object with data for at least one MIME type");
  const copies = new Map<string, string | Uint8Array>();
  for (const [type, data] of entries) {
    checkType(action, type);
    if (typeof data !== "string" && !(data instanceof Uint8Array)) {
      throw new TypeError(`Cannot ${action} ${show(data)} as "${type}": it must be a string or a Uint8Array`);
    }
    copies.set(type, typeof data === "string" ? data : new Uint8Array(data));
  }
  return copies;
}

function limitsOf(options: ClipboardReadOptions): ReadLimits {
  const { timeout = DEFAULT_TIMEOUT_MS, maxBytes = DEFAULT_MAX_BYTES, signal } = checkOptions(options, "read");
  checkNumber(timeout, "read with timeout set to", 0);
  checkNumber(maxBytes, "read with maxBytes set to", 0);
  if (signal !== undefined && !(signal instanceof AbortSignal)) {
    throw refusal(signal, "read with the signal", "an AbortSignal");
  }
  signal?.throwIfAborted();
  return { timeout, maxBytes, signal };
}

/** The text of some contents; a function's is asked for now. */
export function textOf(contents: Contents): string | undefined {
  const { text } = contents;
  if (text instanceof Uint8Array) return new TextDecoder("utf-8", { ignoreBOM: true }).decode(text);
  if (typeof text !== "function") return text;
  const result = text();
  if (typeof result === "string") return result;
  throw new TypeError(`Cannot paste ${show(result)}: the function given to writeText must return a string`);
}

let loadingOf: (clipboard: Clipboard) => Promise<Selection> | undefined;
let contentsOf: (clipboard: Clipboard) => Contents | undefined;

/**
 * The clipboard, or the primary selection that the middle button pastes. Calls take effect in the order made.
 *
 * Under X11 what is written stays in this process, which serves it to others while the app is running. It outlives
 * the process only if the desktop has a clipboard manager.
 */
export class Clipboard {
  readonly #connection: Connection;
  readonly #loop: EventLoop;
  readonly #name: "CLIPBOARD" | "PRIMARY";
  #loading: Promise<Selection> | undefined;
  #selection: Selection | undefined;
  /** The latest write, until it settles. */
  #writing: Contents | undefined;

  static {
    loadingOf = (clipboard) => clipboard.#loading;
    contentsOf = (clipboard) => {
      if (clipboard.#connection.closed || clipboard.#connection.lost) return undefined;
      return clipboard.#writing ?? clipboard.#selection?.contents;
    };
  }

  /** @internal */
  constructor(connection: Connection, loop: EventLoop, name: "CLIPBOARD" | "PRIMARY") {
    this.#connection = connection;
    this.#loop = loop;
    this.#name = name;
  }

  /** Reads text: `""` if there is none. Rejects with {@linkcode ClipboardError}. */
  async readText(options: ClipboardReadOptions = {}): Promise<string> {
    return textOf({ text: await this.read("text/plain", options) }) ?? "";
  }

  /**
   * Reads data of one type: `undefined` if there is none. `"text/plain"` gives UTF-8, whatever the owner calls its
   * text. Rejects with {@linkcode ClipboardError}.
   */
  async read(mimeType: string, options: ClipboardReadOptions = {}): Promise<Uint8Array | undefined> {
    checkType("read", mimeType);
    const limits = limitsOf(options);
    return (await this.#load()).read(mimeType, limits);
  }

  /**
   * Reads a picture in any format that {@linkcode decodeImage} knows: `undefined` if there is none. Rejects with
   * {@linkcode ClipboardError}, or as `decodeImage` does.
   */
  async readImage(options: ClipboardReadOptions = {}): Promise<Image | undefined> {
    const offered = await this.types(options);
    const type = IMAGE_TYPES.find((type) => offered.includes(type));
    const bytes = type && await this.read(type, options);
    return bytes ? decodeImage(bytes, { signal: options.signal }) : undefined;
  }

  /**
   * Lists the types that can be read, X11's own names such as `"UTF8_STRING"` among them. `"text/plain"` is listed
   * whenever there is text. Rejects with {@linkcode ClipboardError}.
   */
  async types(options: ClipboardReadOptions = {}): Promise<string[]> {
    const limits = limitsOf(options);
    return (await this.#load()).types(limits);
  }

  /** Replaces the contents with text. A function is asked for the text at each paste, and not before. */
  async writeText(text: string | (() => string)): Promise<void> {
    if (typeof text !== "string" && typeof text !== "function") {
      throw new TypeError(`Cannot write ${show(text)} as text: it must be a string, or a function that returns one`);
    }
    await this.#write({ text });
  }

  /**
   * Replaces the contents with one thing in several forms, by MIME type: `{ "text/html": html, "text/plain": text }`.
   * Strings are sent as UTF-8, and bytes are copied at the call.
   */
  async write(items: Record<string, string | Uint8Array>): Promise<void> {
    const copies = copyItems("write", items);
    const textType = UTF8_TARGETS.find((type) => copies.has(type));
    await this.#write({ items: copies, text: textType && copies.get(textType) });
  }

  /** Replaces the contents with a picture, as a PNG file. The pixels are copied at the call. */
  async writeImage(image: Image): Promise<void> {
    const items = new Map<string, Uint8Array>();
    const encoding = encodePngOnThread(checkImage(image, "write a picture")).then((png) => items.set("image/png", png));
    // Later calls wait behind the encoding too, so that they stay in order.
    const loading = this.#load();
    this.#loading = Promise.allSettled([encoding]).then(() => loading);
    await Promise.all([encoding, this.#write({ items })]);
  }

  async #write(contents: Contents): Promise<void> {
    const { inputTime } = this.#connection;
    this.#writing = contents;
    try {
      await (await this.#load()).write(contents, inputTime);
    } finally {
      if (this.#writing === contents) this.#writing = undefined;
    }
  }

  /** Every call awaits this one promise, exactly once, which is what keeps them in order. */
  #load(): Promise<Selection> {
    this.#loading ??= import("./selection/selection.ts").then(({ Selection }) => {
      this.#selection = new Selection(this.#connection, this.#loop, this.#name);
      return this.#selection;
    });
    return this.#loading;
  }
}

/**
 * Finishes the writes under way, then has the desktop's clipboard manager copy what this process owns. It gives up on
 * a manager that is slow, and never rejects.
 */
export async function handOver(clipboard: Clipboard): Promise<void> {
  try {
    await (await loadingOf(clipboard))?.handOver();
  } catch {
    // The display or the selection code is out of reach, which the write has reported. The exit must go on.
  }
}

/** The text that this process has written, for as long as no other program has replaced it. */
export function ownText(clipboard: Clipboard): string | undefined {
  const contents = contentsOf(clipboard);
  return contents && textOf(contents);
}
