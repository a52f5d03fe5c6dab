/**
 * Immutable text as a height-balanced tree of chunks. Versions share what they have in common, which makes
 * snapshots and huge deletions cheap.
 *
 * No chunk border falls inside a CRLF or a surrogate pair, so each chunk is counted and encoded on its own.
 * @module
 */
import { type Census, decode, isUnicode, isUtf16, type TextEncoding } from "./encoding.ts";

/** Shared by the raw chunks of one file, so that a late discovery of its encoding applies to them all. */
export interface ByteSource {
  /** How the chunks are decoded. */
  encoding: TextEncoding;
}

/** An edit copies and recounts its chunk, so chunks of text are small. */
const TEXT_CHUNK = 1024;
const CACHED_CHUNKS = 32;

/** A branch, a chunk of text, or a chunk of raw bytes. One class for all keeps property access monomorphic. */
export class Rope {
  /** UTF-16 units. */
  length = 0;
  /** Line breaks of any kind. */
  breaks = 0;
  /** Breaks that are CRLF. */
  crlfs = 0;
  /** Breaks that are a lone CR. */
  crs = 0;
  /** Surrogate pairs, or -1 until somebody asks: see code_points.ts. */
  pairs = -1;
  /** Chunks of one character that keep their bytes through edits: see {@linkcode fromSpelling}. */
  spellings = 0;
  /** 0 for a chunk. */
  height = 0;
  /** A branch's first part. */
  left: Rope | null = null;
  /** A branch's second part. */
  right: Rope | null = null;
  /** A chunk's text; for a raw chunk, only while it is cached. */
  text: string | null = null;
  /** The offsets just after a chunk's breaks, while it is cached. */
  lineStarts: number[] | null = null;
  /** A raw chunk's bytes. */
  bytes: Uint8Array | null = null;
  /** Where a raw chunk came from. */
  source: ByteSource | null = null;
}

// Weak, so that the cache does not keep the blocks of a closed file alive.
const cached: WeakRef<Rope>[] = [];
let nextCacheSlot = 0;

function forget(chunk: Rope | undefined): void {
  if (chunk === undefined) return;
  chunk.lineStarts = null;
  if (chunk.bytes !== null && chunk.spellings === 0) chunk.text = null;
}

function remember(chunk: Rope): void {
  forget(cached[nextCacheSlot]?.deref());
  cached[nextCacheSlot] = new WeakRef(chunk);
  nextCacheSlot = (nextCacheSlot + 1) % CACHED_CHUNKS;
}

/** Drops all decoded text, after a {@linkcode ByteSource} changed its encoding. */
export function forgetDecodedText(): void {
  for (const chunk of cached) forget(chunk.deref());
}

/** A chunk's text, decoded if need be. */
export function chunkText(chunk: Rope): string {
  if (chunk.text !== null) return chunk.text;
  remember(chunk);
  chunk.text = decode(chunk.bytes!, chunk.source!.encoding);
  return chunk.text;
}

function chunkLineStarts(chunk: Rope): number[] {
  if (chunk.lineStarts !== null) return chunk.lineStarts;
  const starts: number[] = [];
  if (chunk.breaks === 0) return starts;
  const text = chunkText(chunk);
  if (chunk.crs === 0) {
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
  } else {
    for (const match of text.matchAll(/\r\n?|\n/g)) starts.push(match.index + match[0].length);
  }
  remember(chunk);
  chunk.lineStarts = starts;
  return starts;
}

function textChunk(text: string): Rope {
  let feeds = 0;
  let crlfs = 0;
  let crs = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) feeds++;
  for (let at = text.indexOf("\r"); at >= 0; at = text.indexOf("\r", at + 1)) {
    if (text.charCodeAt(at + 1) === 10) crlfs++;
    else crs++;
  }
  const chunk = new Rope();
  chunk.length = text.length;
  chunk.breaks = feeds + crs;
  chunk.crlfs = crlfs;
  chunk.crs = crs;
  chunk.text = text;
  return chunk;
}

/** A chunk that keeps only its bytes and counts. */
export function fromBytes(bytes: Uint8Array, source: ByteSource, census: Census): Rope {
  const chunk = new Rope();
  const singleBytes = !isUnicode(source.encoding);
  chunk.length = singleBytes ? bytes.length : census.length;
  chunk.pairs = singleBytes ? 0 : census.pairs;
  chunk.crlfs = census.crlfs;
  chunk.crs = census.returns - census.crlfs;
  chunk.breaks = census.feeds + chunk.crs;
  chunk.bytes = bytes;
  chunk.source = source;
  return chunk;
}

/** A chunk for a character whose bytes encoding would not give back. Edits beside it leave it whole. */
export function fromSpelling(character: string, bytes: Uint8Array, source: ByteSource): Rope {
  const chunk = textChunk(character);
  chunk.spellings = 1;
  chunk.bytes = bytes;
  chunk.source = source;
  return chunk;
}

/** Whether two adjacent units are a CRLF or a surrogate pair. */
export function inseparable(before: number, after: number): boolean {
  return before === 13 ? after === 10 : (before & 0xfc00) === 0xd800 && (after & 0xfc00) === 0xdc00;
}

/** The rope of a string, in chunks of at most twice `chunkLength`. */
export function fromText(text: string, chunkLength: number = TEXT_CHUNK): Rope {
  if (text.length <= 2 * chunkLength) return textChunk(text);
  let middle = text.length >> 1;
  if (inseparable(text.charCodeAt(middle - 1), text.charCodeAt(middle))) middle++;
  return join(fromText(text.slice(0, middle), chunkLength), fromText(text.slice(middle), chunkLength));
}

function branch(left: Rope, right: Rope): Rope {
  const node = new Rope();
  node.length = left.length + right.length;
  node.breaks = left.breaks + right.breaks;
  node.crlfs = left.crlfs + right.crlfs;
  node.crs = left.crs + right.crs;
  node.spellings = left.spellings + right.spellings;
  node.height = (left.height > right.height ? left.height : right.height) + 1;
  node.left = left;
  node.right = right;
  return node;
}

/** A branch of two ropes whose heights differ by two at most, rotated into balance. */
function balance(left: Rope, right: Rope): Rope {
  if (left.height > right.height + 1) {
    const outer = left.left!;
    const inner = left.right!;
    if (outer.height >= inner.height) return branch(outer, branch(inner, right));
    return branch(branch(outer, inner.left!), branch(inner.right!, right));
  }
  if (right.height > left.height + 1) {
    const inner = right.left!;
    const outer = right.right!;
    if (outer.height >= inner.height) return branch(branch(left, inner), outer);
    return branch(branch(left, inner.left!), branch(inner.right!, outer));
  }
  return branch(left, right);
}

/** Joins two ropes that are known not to meet inside a CRLF or a surrogate pair. */
export function join(left: Rope, right: Rope): Rope {
  if (left.length === 0) return right;
  if (right.length === 0) return left;
  if (left.height > right.height + 1) return balance(left.left!, join(left.right!, right));
  if (right.height > left.height + 1) return balance(join(left, right.left!), right.right!);
  return branch(left, right);
}

/** Whether a raw chunk surely ends in neither a CR nor a high surrogate. This spares a load from decoding. */
function endsCleanly({ bytes, source, spellings }: Rope): boolean {
  if (bytes === null || spellings > 0) return false;
  if (!isUtf16(source!.encoding)) return bytes[bytes.length - 1] !== 13;
  return bytes.length % 2 === 0 && bytes.subarray(-2).every((byte) => byte !== 13 && (byte & 0xfc) !== 0xd8);
}

/** Joins any two ropes, merging the chunks where they meet if these are small or must not be apart. */
export function concat(left: Rope, right: Rope): Rope {
  if (left.length === 0) return right;
  if (right.length === 0) return left;
  let last = left;
  let first = right;
  while (last.right !== null) last = last.right;
  while (first.left !== null) first = first.left;
  const small = last.bytes === null && first.bytes === null && last.length + first.length <= TEXT_CHUNK;
  if (!small && (endsCleanly(last) || !inseparable(unitAt(last, last.length - 1), unitAt(first, 0)))) {
    return join(left, right);
  }
  const seam = fromText(chunkText(last) + chunkText(first));
  return join(join(subrope(left, 0, left.length - last.length), seam), subrope(right, first.length, right.length));
}

/** A range as a rope that shares all chunks but those at its ends. */
export function subrope(rope: Rope, start: number, end: number): Rope {
  if (start === end) return fromText("");
  if (start === 0 && end === rope.length) return rope;
  if (rope.left === null) return fromText(chunkText(rope).slice(start, end));
  const middle = rope.left.length;
  if (end <= middle) return subrope(rope.left, start, end);
  if (start >= middle) return subrope(rope.right!, start - middle, end - middle);
  return join(subrope(rope.left, start, middle), subrope(rope.right!, 0, end - middle));
}

/** A range as a string. */
export function slice(rope: Rope, start: number, end: number): string {
  if (start === end) return "";
  while (rope.left !== null) {
    const middle = rope.left.length;
    if (end <= middle) rope = rope.left;
    else if (start < middle) return slice(rope.left, start, middle) + slice(rope.right!, 0, end - middle);
    else {
      rope = rope.right!;
      start -= middle;
      end -= middle;
    }
  }
  return chunkText(rope).slice(start, end);
}

/** The UTF-16 unit at `offset`, or NaN outside the text. */
export function unitAt(rope: Rope, offset: number): number {
  while (rope.left !== null) {
    if (offset < rope.left.length) rope = rope.left;
    else {
      offset -= rope.left.length;
      rope = rope.right!;
    }
  }
  return chunkText(rope).charCodeAt(offset);
}

/** The rope with a range replaced. */
export function splice(rope: Rope, start: number, end: number, content: string | Rope): Rope {
  if (typeof content === "string") {
    const edited = spliceInChunk(rope, start, end, content);
    if (edited !== null) return edited;
    content = fromText(content);
  }
  return concat(concat(subrope(rope, 0, start), content), subrope(rope, end, rope.length));
}

/** The path of a keystroke. Gives null unless the edit stays in one chunk and cannot affect its neighbours. */
function spliceInChunk(rope: Rope, start: number, end: number, content: string): Rope | null {
  const left = rope.left;
  if (left === null) {
    if (rope.spellings > 0) return null;
    const old = chunkText(rope);
    const text = old.slice(0, start) + content + old.slice(end);
    if (text === "") return null;
    if (start === 0 && (text.charCodeAt(0) === 10 || (text.charCodeAt(0) & 0xfc00) === 0xdc00)) return null;
    const last = text.charCodeAt(text.length - 1);
    if (end === old.length && (last === 13 || (last & 0xfc00) === 0xd800)) return null;
    return fromText(text);
  }
  if (end <= left.length) {
    const edited = spliceInChunk(left, start, end, content);
    return edited && join(edited, rope.right!);
  }
  if (start < left.length) return null;
  const edited = spliceInChunk(rope.right!, start - left.length, end - left.length, content);
  return edited && join(left, edited);
}

/** The offset at which a line starts. */
export function lineStart(rope: Rope, line: number): number {
  if (line === 0) return 0;
  let offset = 0;
  while (rope.left !== null) {
    if (line <= rope.left.breaks) rope = rope.left;
    else {
      line -= rope.left.breaks;
      offset += rope.left.length;
      rope = rope.right!;
    }
  }
  return offset + chunkLineStarts(rope)[line - 1];
}

/** The number of breaks that end at or before `offset`. */
export function lineAt(rope: Rope, offset: number): number {
  if (offset === rope.length) return rope.breaks;
  let line = 0;
  while (rope.left !== null) {
    if (offset < rope.left.length) rope = rope.left;
    else {
      line += rope.left.breaks;
      offset -= rope.left.length;
      rope = rope.right!;
    }
  }
  const starts = chunkLineStarts(rope);
  let low = 0;
  let high = starts.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (starts[middle] <= offset) low = middle + 1;
    else high = middle;
  }
  return line + low;
}

/** The chunks in order. */
export function* chunks(rope: Rope): Generator<Rope> {
  for (const pending = [rope]; pending.length > 0;) {
    const node = pending.pop()!;
    if (node.left === null) yield node;
    else pending.push(node.right!, node.left);
  }
}
