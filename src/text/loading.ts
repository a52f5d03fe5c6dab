/**
 * A whole file's bytes to a rope, block by block.
 * @module
 */
import { checkOptionalFunction, checkOptions, refusal } from "../base/checks.ts";
import {
  byteOrderMark,
  type Census,
  checkEncoding,
  evidentEncoding,
  hasByteOrderMark,
  isUtf16,
  ODD_BYTE_BASE,
  takeCensus,
  type TextEncoding,
} from "./encoding.ts";
import type { MultiByteCodec } from "./multi_byte.ts";
import * as ropes from "./rope.ts";
import type { ByteSource, Rope } from "./rope.ts";
import { multiByteCodec, type TextFormat, TimeSlicer } from "./transcoding.ts";

/** Options of {@linkcode TextBuffer.fromBytes}. */
export interface TextLoadOptions {
  /** The encoding, in place of detecting it. */
  encoding?: TextEncoding;
  /** With `encoding`, false reads a leading byte-order mark as part of the text. */
  bom?: boolean;
  /** How many bytes the blocks hold in all, for `loadProgress`. */
  size?: number;
  /**
   * Awaited before each step of the load in the background, so that a slow source can have its next block ready
   * without blocking. The first 128 KB, and the rest that `snapshot()` needs, are asked for without it.
   */
  readAhead?: () => Promise<unknown>;
}

const RAW_CHUNK = 16 * 1024;
/** Bytes indexed at a time: more than a screenful, and a fraction of a time slice. */
const STEP = 64 * 1024;
/** Fewer bytes than this are gathered before they are looked at, so that there is enough to tell the encoding by. */
const LEAST_STEP = 4096;
/** This many invalid bytes with no valid sequence among them are no strays in UTF-8. */
const CONVINCING_INVALID_BYTES = 256;
/** No character of a multi-byte encoding has more bytes than this, with its escape sequences. */
const LONGEST_SPELLING = 48;

/**
 * Cuts blocks of bytes into raw chunks and works out their encoding.
 *
 * Until the first valid multi-byte sequence, UTF-8 and Windows-1252 both give one unit a byte, so the choice between
 * them stays open until then without any offset depending on it.
 */
class RopeReader {
  /** The format as known so far. */
  format: TextFormat = { encoding: "utf-8", bom: false };
  /** The placeholder for the odd last byte of UTF-16, if there is one. */
  oddUnit: number | undefined;
  /** How many bytes have been taken. */
  bytesRead = 0;
  /** Whether all have been. */
  done = false;
  readonly #source: ByteSource = { encoding: "utf-8" };
  readonly #blocks: Iterator<Uint8Array>;
  readonly #wanted: { encoding?: TextEncoding; bom?: boolean };
  #block: Uint8Array = new Uint8Array(0);
  #codec: MultiByteCodec | undefined;
  /** The last bytes that the codec was given, which may start a character that goes on. */
  #undecoded: Uint8Array = new Uint8Array(0);
  #started = false;
  #decided = false;
  #invalidBytes = 0;

  /** Reads `blocks`, in the encoding given or else the one detected. */
  constructor(blocks: Iterable<Uint8Array>, wanted: { encoding?: TextEncoding; bom?: boolean }) {
    this.#blocks = blocks[Symbol.iterator]();
    this.#wanted = wanted;
  }

  keepGuess(): void {
    if (this.#invalidBytes > 0) this.#decided = true;
  }

  /** Releases the supplier of the blocks. */
  close(): void {
    this.#blocks.return?.();
    this.#block = new Uint8Array(0);
  }

  /** The next part of the text. */
  read(): Rope {
    const parts = this.#cut();
    return this.#codec ? this.#decode(parts, this.#codec) : this.#index(parts);
  }

  /** Multi-byte text cannot be counted without decoding it, so it is kept decoded. */
  #decode(parts: Uint8Array[], codec: MultiByteCodec): Rope {
    const bytes = parts.reduce(joinBytes, this.#undecoded);
    let rope = ropes.fromText("");
    let pending: string[] = [];
    const flush = (): void => {
      rope = ropes.join(rope, ropes.fromText(pending.join(""), RAW_CHUNK / 4));
      pending = [];
    };
    const limit = this.done ? bytes.length : this.#border(bytes, Math.max(0, bytes.length - LONGEST_SPELLING));
    const end = codec.decode(bytes, limit, (text, spelling) => {
      if (!spelling) {
        pending.push(text);
        return;
      }
      flush();
      rope = ropes.join(rope, ropes.fromSpelling(text, spelling, this.#source));
    });
    flush();
    this.#undecoded = bytes.slice(end);
    return rope;
  }

  #index(parts: Uint8Array[]): Rope {
    const censuses = parts.map((bytes) => takeCensus(bytes, this.#source.encoding));
    if (!this.#decided) this.#weigh(censuses);
    let rope = ropes.fromText("");
    for (const [index, bytes] of parts.entries()) {
      rope = ropes.join(rope, ropes.fromBytes(bytes, this.#source, censuses[index]));
      if (isUtf16(this.#source.encoding) && bytes.length % 2 === 1) this.oddUnit = ODD_BYTE_BASE + bytes.at(-1)!;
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
        throw refusal(value, "read text from the block", "a Uint8Array");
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
    this.#source.encoding = encoding;
    this.#decided = true;
    this.#codec = multiByteCodec(encoding);
    this.format = { encoding, bom: this.#wanted.bom !== false && hasByteOrderMark(head, encoding) };
    this.bytesRead = this.format.bom ? byteOrderMark(encoding).length : 0;
    return this.bytesRead;
  }

  /** The nearest place at or before `index` that is inside neither a character nor a CRLF. */
  #border(bytes: Uint8Array, index: number): number {
    if (isUtf16(this.#source.encoding)) {
      index &= ~1;
      const low = this.#source.encoding === "utf-16le" ? 0 : 1;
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
    if (encoding === this.#source.encoding) return;
    this.#source.encoding = encoding;
    this.format = { encoding, bom: false };
    ropes.forgetDecodedText();
  }
}

function joinBytes(first: Uint8Array, second: Uint8Array): Uint8Array {
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

/** Where a load puts its text. */
export interface LoadTarget {
  /** Takes the next part. With `decodedAnew`, the bytes before it now read differently, at the same length. */
  append(part: Rope, decodedAnew: boolean): void;
  /** Hears that a time slice is over. */
  progressed(): void;
}

/** One run of a {@linkcode RopeReader}, in time slices. */
export class Load {
  /** Whether there is more to read. */
  running = true;
  /** Whether it failed or was cancelled. */
  failed = false;
  readonly #reader: RopeReader;
  readonly #size: number;
  readonly #readAhead: TextLoadOptions["readAhead"];
  readonly #target: LoadTarget;
  readonly #outcome = Promise.withResolvers<void>();

  /** Checks the arguments of {@linkcode TextBuffer.fromBytes}, and reads nothing yet. */
  constructor(bytes: Uint8Array | Iterable<Uint8Array>, options: TextLoadOptions, target: LoadTarget) {
    if (typeof bytes?.[Symbol.iterator] !== "function") {
      throw refusal(bytes, "read text from", "a Uint8Array or an iterable of them");
    }
    const { encoding, bom, size = Infinity, readAhead } = checkOptions(options, "read text");
    const whole = bytes instanceof Uint8Array;
    this.#readAhead = checkOptionalFunction(readAhead, "read ahead with");
    const wanted = { encoding: encoding === undefined ? undefined : checkEncoding(encoding), bom };
    this.#reader = new RopeReader(whole ? [bytes] : bytes, wanted);
    this.#size = whole ? bytes.length : size;
    this.#target = target;
    // A failed load that nobody awaits must not end the process.
    this.#outcome.promise.catch(() => {});
  }

  /** Settles when it is over. */
  get done(): Promise<void> {
    return this.#outcome.promise;
  }

  /** How far it is, from 0 to 1. */
  get progress(): number {
    return this.running ? Math.min(1, this.#reader.bytesRead / this.#size) : 1;
  }

  /** The format as known so far. */
  get format(): TextFormat {
    return this.#reader.format;
  }

  /** The placeholder for the odd last byte of UTF-16, if there is one. */
  get oddUnit(): number | undefined {
    return this.#reader.oddUnit;
  }

  /** Reads the start at once, throwing if that fails, and the rest in the background. */
  start(): void {
    this.#step({ throwing: true });
    // The second step lets a small file find its end.
    this.#step({ throwing: true });
    if (this.running) this.#runInSlices();
  }

  /** Reads all that is left, without a pause. */
  finish(): void {
    while (this.running) this.#step();
  }

  /** Makes a guess of Windows-1252 final: an edit turns chunks into text, which cannot be decoded anew. */
  keepGuess(): void {
    this.#reader.keepGuess();
  }

  /** Stops it, if it is running. */
  fail(reason: unknown): void {
    if (!this.running) return;
    this.running = false;
    this.failed = true;
    this.#outcome.reject(reason);
    this.#reader.close();
  }

  async #runInSlices(): Promise<void> {
    const slicer = new TimeSlicer();
    while (this.running) {
      await slicer.pause();
      while (this.running && !slicer.due) {
        try {
          if (this.#readAhead) await this.#readAhead();
        } catch (error) {
          this.fail(error);
        }
        this.#step();
      }
      this.#target.progressed();
    }
  }

  #step({ throwing = false } = {}): void {
    if (!this.running) return;
    const before = this.format.encoding;
    let part: Rope;
    try {
      part = this.#reader.read();
    } catch (error) {
      this.fail(error);
      if (throwing) throw error;
      return;
    }
    if (this.#reader.done) {
      this.running = false;
      this.#outcome.resolve();
    }
    this.#target.append(part, before === "windows-1252" && this.format.encoding === "utf-8");
  }
}
