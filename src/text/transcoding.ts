/**
 * A whole file's bytes to a rope, block by block, and back.
 * @module
 */
import {
  byteOrderMark,
  type Census,
  encode,
  evidentEncoding,
  hasByteOrderMark,
  isUtf16,
  ODD_BYTE_BASE,
  takeCensus,
  type TextEncoding,
  UnencodableError,
} from "./encoding.ts";
import * as ropes from "./rope.ts";
import type { ByteSource, Rope } from "./rope.ts";

const RAW_CHUNK = 16 * 1024;
/** Bytes indexed at a time: more than a screenful, and a fraction of a time slice. */
const STEP = 64 * 1024;
/** Fewer bytes than this are gathered before they are looked at, so that there is enough to tell the encoding by. */
const LEAST_STEP = 4096;
/** This many invalid bytes with no valid sequence among them are no strays in UTF-8. */
const CONVINCING_INVALID_BYTES = 256;
const SLICE_MILLISECONDS = 5;

/** Divides long work into slices, between which input and painting go on. */
export class TimeSlicer {
  #deadline = performance.now() + SLICE_MILLISECONDS;

  /** Whether this slice is used up. */
  get due(): boolean {
    return performance.now() >= this.#deadline;
  }

  /** Lets the event loop turn, and starts the next slice. */
  async pause(): Promise<void> {
    await new Promise((resolve) => setTimeout(resolve, 0));
    this.#deadline = performance.now() + SLICE_MILLISECONDS;
  }
}

/**
 * Cuts blocks of bytes into raw chunks and works out their encoding.
 *
 * Until the first valid multi-byte sequence, UTF-8 and Windows-1252 both give one unit a byte, so the choice between
 * them stays open until then without any offset depending on it.
 */
export class RopeReader {
  /** The encoding as known so far. */
  readonly source: ByteSource = { encoding: "utf-8" };
  /** Whether the bytes began with a byte-order mark. */
  bom = false;
  /** The placeholder for the odd last byte of UTF-16, if there is one. */
  oddUnit: number | undefined;
  /** How many bytes have been taken. */
  bytesRead = 0;
  /** Whether all have been. */
  done = false;
  readonly #blocks: Iterator<Uint8Array>;
  readonly #wanted: { encoding?: TextEncoding; bom?: boolean };
  #block: Uint8Array = new Uint8Array(0);
  #started = false;
  #decided = false;
  #invalidBytes = 0;

  /** Reads `blocks`, in the encoding given or else the one detected. */
  constructor(blocks: Iterable<Uint8Array>, wanted: { encoding?: TextEncoding; bom?: boolean }) {
    this.#blocks = blocks[Symbol.iterator]();
    this.#wanted = wanted;
  }

  /** Makes a guess of Windows-1252 final: an edit turns chunks into text, which cannot be decoded anew. */
  keepGuess(): void {
    if (this.#invalidBytes > 0) this.#decided = true;
  }

  /** Releases the supplier of the blocks. */
  close(): void {
    this.#blocks.return?.();
  }

  /** The next part of the text. */
  read(): Rope {
    const parts = this.#cut();
    const censuses = parts.map((bytes) => takeCensus(bytes, this.source.encoding));
    if (!this.#decided) this.#weigh(censuses);
    let rope = ropes.fromText("");
    for (const [index, bytes] of parts.entries()) {
      rope = ropes.join(rope, ropes.fromBytes(bytes, this.source, censuses[index]));
      if (isUtf16(this.source.encoding) && bytes.length % 2 === 1) this.oddUnit = ODD_BYTE_BASE + bytes.at(-1)!;
    }
    return rope;
  }

  #cut(): Uint8Array[] {
    const parts: Uint8Array[] = [];
    let rest = this.#block;
    while (rest.length < LEAST_STEP && !this.done) {
      const { done, value } = this.#blocks.next();
      if (done) this.done = true;
      else if (!(value instanceof Uint8Array)) {
        throw new TypeError(`Cannot read text from ${String(value)}: each block must be a Uint8Array`);
      } else if (rest.length === 0) rest = value;
      else if (!this.#started || value.length < RAW_CHUNK) rest = joinBytes(rest, value);
      else {
        // A chunk of its own bridges two large blocks, so that neither is copied.
        const bridge = joinBytes(rest, value.subarray(0, 32));
        const end = this.#border(bridge, rest.length + 16);
        parts.push(bridge.subarray(0, end));
        this.bytesRead += end;
        rest = value.subarray(end - rest.length);
      }
    }
    if (!this.#started) rest = rest.subarray(this.#start(rest));
    // The last few bytes wait for the next block, which may continue a character or a CRLF.
    const limit = this.done ? rest.length : this.#border(rest, Math.min(rest.length - 4, STEP));
    for (let start = 0; start < limit;) {
      const end = start + RAW_CHUNK < limit ? this.#border(rest, start + RAW_CHUNK - 8) : limit;
      parts.push(rest.subarray(start, end));
      start = end;
    }
    this.bytesRead += limit;
    this.#block = rest.subarray(limit);
    return parts;
  }

  /** Looks at the first bytes, and gives the length of their byte-order mark. */
  #start(head: Uint8Array): number {
    this.#started = true;
    const encoding = this.#wanted.encoding ?? (this.#wanted.bom === false ? undefined : evidentEncoding(head));
    if (encoding === undefined) return 0;
    this.source.encoding = encoding;
    this.#decided = true;
    this.bom = this.#wanted.bom !== false && hasByteOrderMark(head, encoding);
    return this.bytesRead = this.bom ? byteOrderMark(encoding).length : 0;
  }

  /** The nearest place at or before `index` that is inside neither a character nor a CRLF. */
  #border(bytes: Uint8Array, index: number): number {
    if (isUtf16(this.source.encoding)) {
      index &= ~1;
      const low = this.source.encoding === "utf-16le" ? 0 : 1;
      const unit = (at: number) => bytes[at + low] | bytes[at + 1 - low] << 8;
      return ropes.inseparable(unit(index - 2), unit(index)) ? index - 2 : index;
    }
    if (bytes[index] === 10 && bytes[index - 1] === 13) return index - 1;
    if ((bytes[index] & 0xc0) !== 0x80) return index;
    for (let back = 1; back <= 3; back++) if (bytes[index - back] >= 0xc0) return index - back;
    return index;
  }

  #weigh(censuses: Census[]): void {
    let valid = 0;
    for (const census of censuses) {
      valid += census.valid;
      this.#invalidBytes += census.invalid;
    }
    this.#decided = valid > 0 || this.#invalidBytes >= CONVINCING_INVALID_BYTES;
    const encoding = valid >= this.#invalidBytes ? "utf-8" : "windows-1252";
    if (encoding === this.source.encoding) return;
    this.source.encoding = encoding;
    ropes.forgetDecodedText();
  }
}

function joinBytes(first: Uint8Array, second: Uint8Array): Uint8Array {
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

/** The encoding of a file, and whether it starts with a byte-order mark. */
export interface TextFormat {
  /** The encoding. */
  readonly encoding: TextEncoding;
  /** Whether a byte-order mark comes first. Windows-1252 has none. */
  readonly bom: boolean;
}

/** The text of a buffer at one moment, which later edits leave alone. It shares the buffer's memory. */
export interface TextSnapshot {
  /** The length in UTF-16 units. */
  readonly length: number;
  /** The buffer's format at that moment. */
  readonly format: TextFormat;
  /** False if the load failed or was cancelled, so that the end of the text is missing. */
  readonly complete: boolean;
  /** Rejects with an {@linkcode UnencodableError} if `encode()` would throw one. Works in time slices. */
  verify(): Promise<void>;
  /**
   * The bytes to save, in pieces of some kilobytes that must not be changed. Throws an {@linkcode UnencodableError}
   * on reaching a character that the encoding cannot hold, so call `verify()` before writing.
   */
  encode(format?: TextFormat): Generator<Uint8Array, void>;
  /** Tells the buffer that this text is what is now saved, whatever was edited since. */
  markSaved(): void;
}

/** The bytes of a rope. Raw chunks already in the encoding pass through untouched. */
export function* encodeRope(rope: Rope, format: TextFormat, oddUnit?: number): Generator<Uint8Array, void> {
  const { encoding } = format;
  if (format.bom) yield Uint8Array.from(byteOrderMark(encoding));
  // Anywhere but last, the odd byte is written as a whole unit: alone it would garble all that follows.
  const endsOdd = isUtf16(encoding) && ropes.unitAt(rope, rope.length - 1) === oddUnit;
  const body = endsOdd ? ropes.subrope(rope, 0, rope.length - 1) : rope;
  let start = 0;
  for (const chunk of ropes.chunks(body)) {
    const asRead = chunk.source?.encoding === encoding && !(isUtf16(encoding) && chunk.bytes!.length % 2 === 1);
    const bytes = asRead ? chunk.bytes! : encode(ropes.chunkText(chunk), encoding);
    if (typeof bytes === "number") {
      const character = String.fromCodePoint(ropes.chunkText(chunk).codePointAt(bytes)!);
      const offset = start + bytes, line = ropes.lineAt(rope, offset);
      throw new UnencodableError(character, encoding, { offset, line, column: offset - ropes.lineStart(rope, line) });
    }
    yield bytes;
    start += chunk.length;
  }
  if (endsOdd) yield Uint8Array.of(oddUnit - ODD_BYTE_BASE);
}

/** Encodes a rope in time slices, only to see whether that throws. */
export async function verifyRope(rope: Rope, format: TextFormat): Promise<void> {
  if (isUtf16(format.encoding)) return;
  const slicer = new TimeSlicer();
  for (const _ of encodeRope(rope, format)) if (slicer.due) await slicer.pause();
}
