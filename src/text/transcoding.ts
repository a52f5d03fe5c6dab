/**
 * A rope to a whole file's bytes, piece by piece.
 * @module
 */
import {
  byteOrderMark,
  encode,
  isMultiByte,
  isUtf16,
  ODD_BYTE_BASE,
  type TextEncoding,
  UnencodableError,
} from "./encoding.ts";
import { Iso2022JpCodec } from "./iso_2022_jp.ts";
import { type MultiByteCodec, TableCodec } from "./multi_byte.ts";
import * as ropes from "./rope.ts";
import type { Rope } from "./rope.ts";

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

/** The encoding of a file, and whether it starts with a byte-order mark. */
export interface TextFormat {
  /** The encoding. */
  readonly encoding: TextEncoding;
  /** Whether a byte-order mark comes first. Only UTF-8 and UTF-16 have one. */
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

/** A codec for one file, if its encoding needs one. */
export function multiByteCodec(encoding: TextEncoding): MultiByteCodec | undefined {
  if (!isMultiByte(encoding)) return undefined;
  return encoding === "iso-2022-jp" ? new Iso2022JpCodec() : new TableCodec(encoding);
}

function encodeChunk(chunk: Rope, encoding: TextEncoding, codec: MultiByteCodec | undefined): Uint8Array | number {
  const asRead = chunk.source?.encoding === encoding ? chunk.bytes : null;
  if (codec) return asRead ? codec.encodeSpelling(asRead) : codec.encode(ropes.chunkText(chunk));
  if (asRead && !(isUtf16(encoding) && asRead.length % 2 === 1)) return asRead;
  return encode(ropes.chunkText(chunk), encoding);
}

/** The bytes of a rope. Raw chunks already in the encoding pass through untouched. */
export function* encodeRope(rope: Rope, format: TextFormat, oddUnit?: number): Generator<Uint8Array, void> {
  const { encoding } = format;
  if (format.bom) yield Uint8Array.from(byteOrderMark(encoding));
  // Anywhere but last, the odd byte is written as a whole unit: alone it would garble all that follows.
  const endsOdd = isUtf16(encoding) && ropes.unitAt(rope, rope.length - 1) === oddUnit;
  const body = endsOdd ? ropes.subrope(rope, 0, rope.length - 1) : rope;
  const codec = multiByteCodec(encoding);
  let start = 0;
  for (const chunk of ropes.chunks(body)) {
    const bytes = encodeChunk(chunk, encoding, codec);
    if (typeof bytes === "number") {
      const character = String.fromCodePoint(ropes.chunkText(chunk).codePointAt(bytes)!);
      const offset = start + bytes;
      const line = ropes.lineAt(rope, offset);
      throw new UnencodableError(character, encoding, { offset, line, column: offset - ropes.lineStart(rope, line) });
    }
    yield bytes;
    start += chunk.length;
  }
  if (codec) yield codec.finish();
  if (endsOdd) yield Uint8Array.of(oddUnit - ODD_BYTE_BASE);
}

/** Encodes a rope in time slices, only to see whether that throws. */
export async function verifyRope(rope: Rope, format: TextFormat): Promise<void> {
  if (isUtf16(format.encoding)) return;
  const slicer = new TimeSlicer();
  for (const _ of encodeRope(rope, format)) if (slicer.due) await slicer.pause();
}
