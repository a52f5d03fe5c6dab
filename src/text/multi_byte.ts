/**
 * The East Asian encodings in which a character's bytes do not depend on what came before. Their tables are worked out
 * from `TextDecoder` at first use.
 *
 * Some characters can be spelled in more than one way. The writer knows the usual spelling, and the reader reports any
 * other with its bytes, so that they can be saved as they were.
 * @module
 */
import { placeholder, standsForByte, type TextEncoding } from "./encoding.ts";

/** Receives decoded text. With `spelling`, it is one character whose bytes the writer would not choose. */
export type TextSink = (text: string, spelling?: Uint8Array) => void;

/** Reads or writes one file, from its start. */
export interface MultiByteCodec {
  /** Decodes the characters that start before `limit`, and gives the index after the last. */
  decode(bytes: Uint8Array, limit: number, sink: TextSink): number;
  /** The next bytes, or the index of the first character that the encoding cannot hold. */
  encode(text: string): Uint8Array | number;
  /** The next bytes, for a spelling that `decode` reported. */
  encodeSpelling(spelling: Uint8Array): Uint8Array;
  /** The bytes that end the file. */
  finish(): Uint8Array;
}

/** A sequence is a character's bytes as one number, with the first byte highest. */
interface Table {
  readonly characters: Map<number, string>;
  readonly usualSequences: Map<string, number>;
  /** 1 for each sequence of one or two bytes that is valid and usual. */
  readonly isUsual: Uint8Array;
}

type Span = readonly [first: number, last: number];

/** For these, the Encoding Standard writes the last of Big5's spellings. */
const BIG5_LAST_SPELLINGS = "\u2550\u255e\u2561\u256a\u5341\u5345";
/** The four-byte sequences of GB18030 are numbered. So many are for the first plane, and the others start here. */
const FIRST_PLANE_POINTERS = 39420;
const SECOND_PLANE_POINTER = 189000;

const tables = new Map<TextEncoding, Table>();
let firstPlaneSequences: Map<string, number> | undefined;

function* pairs([firstLead, lastLead]: Span, [firstTrail, lastTrail]: Span, prefix = 0): Generator<number> {
  for (let lead = firstLead; lead <= lastLead; lead++) {
    for (let trail = firstTrail; trail <= lastTrail; trail++) yield prefix << 16 | lead << 8 | trail;
  }
}

/** All sequences that may be valid, with the usual spellings before the others. */
function candidates(encoding: TextEncoding): number[] {
  const trails: Span = [0x40, 0xfe];
  const high: Span = [0xa1, 0xfe];
  switch (encoding) {
    case "shift_jis":
      return [
        ...pairs([0, 0], [0x80, 0xdf]),
        ...pairs([0x81, 0x9f], trails),
        ...pairs([0xe0, 0xec], trails),
        ...pairs([0xf0, 0xfc], trails),
        ...pairs([0xed, 0xef], trails),
      ];
    case "euc-jp":
      return [...pairs(high, high), ...pairs([0x8e, 0x8e], high), ...pairs(high, high, 0x8f)];
    case "big5":
      return [...pairs(high, trails), ...pairs([0x81, 0xa0], trails)];
    case "gbk":
      return [0x80, ...pairs([0x81, 0xfe], trails)];
    default:
      return [...pairs([0x81, 0xfe], trails), 0x80];
  }
}

function appendSequence(bytes: number[], sequence: number): void {
  for (let shift = 24; shift > 0; shift -= 8) if (sequence >>> shift !== 0) bytes.push(sequence >>> shift & 0xff);
  bytes.push(sequence & 0xff);
}

/** What each sequence decodes to, in one call. */
function decodeEach(sequences: readonly number[], encoding: TextEncoding): string[] {
  const bytes: number[] = [];
  for (const sequence of sequences) {
    appendSequence(bytes, sequence);
    bytes.push(10);
  }
  return new TextDecoder(encoding).decode(Uint8Array.from(bytes)).split("\n");
}

/** The characters of an encoding. */
export function tableOf(encoding: TextEncoding): Table {
  const known = tables.get(encoding);
  if (known) return known;
  const table: Table = { characters: new Map(), usualSequences: new Map(), isUsual: new Uint8Array(0x10000) };
  const sequences = candidates(encoding);
  decodeEach(sequences, encoding).forEach((character, index) => {
    if (character === "" || character.includes("\ufffd")) return;
    table.characters.set(sequences[index], character);
    const takesLast = encoding === "big5" && sequences[index] >= 0xa100 && BIG5_LAST_SPELLINGS.includes(character);
    if (takesLast || !table.usualSequences.has(character)) table.usualSequences.set(character, sequences[index]);
  });
  for (const [character, sequence] of table.usualSequences) {
    // A letter with its accent counts as unusual, which keeps the two in one chunk.
    if (sequence <= 0xffff && [...character].length === 1) table.isUsual[sequence] = 1;
  }
  tables.set(encoding, table);
  return table;
}

function fourByteSequence(pointer: number): number {
  const first = 0x81 + Math.floor(pointer / 12600);
  const second = 0x30 + Math.floor(pointer / 1260) % 10;
  const third = 0x81 + Math.floor(pointer / 10) % 126;
  return (first << 24 | second << 16 | third << 8 | 0x30 + pointer % 10) >>> 0;
}

function fourByteSpelling(character: string): number | undefined {
  if (character.length === 2) return fourByteSequence(SECOND_PLANE_POINTER + character.codePointAt(0)! - 0x10000);
  if (!firstPlaneSequences) {
    const sequences = Array.from({ length: FIRST_PLANE_POINTERS }, (_, pointer) => fourByteSequence(pointer));
    const characters = decodeEach(sequences, "gb18030");
    firstPlaneSequences = new Map(sequences.map((sequence, index) => [characters[index], sequence]));
  }
  return firstPlaneSequences.get(character);
}

/** Shift_JIS, EUC-JP, EUC-KR, GBK, GB18030 or Big5. */
export class TableCodec implements MultiByteCodec {
  readonly #encoding: TextEncoding;
  readonly #table: Table;
  readonly #decoder: TextDecoder;

  constructor(encoding: TextEncoding) {
    this.#encoding = encoding;
    this.#table = tableOf(encoding);
    this.#decoder = new TextDecoder(encoding);
  }

  decode(bytes: Uint8Array, limit: number, sink: TextSink): number {
    let index = 0;
    while (index < limit) {
      const end = this.#endOfUsual(bytes, index, limit);
      if (end > index) sink(this.#decoder.decode(bytes.subarray(index, end)));
      index = end < limit ? end + this.#decodeRare(bytes, end, sink) : end;
    }
    return index;
  }

  encode(text: string): Uint8Array | number {
    const bytes: number[] = [];
    for (let index = 0; index < text.length;) {
      const code = text.codePointAt(index)!;
      if (code < 0x80 || standsForByte(code)) {
        bytes.push(code & 0xff);
        index++;
        continue;
      }
      // Big5 has a few letters together with an accent that it lacks alone.
      const two = text.slice(index, index + 2);
      const joined = this.#encoding === "big5" && this.#table.usualSequences.has(two);
      const character = joined ? two : String.fromCodePoint(code);
      const sequence = this.#usualSequence(character);
      if (sequence === undefined) return index;
      appendSequence(bytes, sequence);
      index += character.length;
    }
    return Uint8Array.from(bytes);
  }

  encodeSpelling(spelling: Uint8Array): Uint8Array {
    return spelling;
  }

  finish(): Uint8Array {
    return new Uint8Array(0);
  }

  #endOfUsual(bytes: Uint8Array, index: number, limit: number): number {
    const { isUsual } = this.#table;
    while (index < limit) {
      const lead = bytes[index];
      if (lead < 0x80 || isUsual[lead] === 1) index++;
      else if (index + 1 < bytes.length && isUsual[lead << 8 | bytes[index + 1]] === 1) index += 2;
      else break;
    }
    return index;
  }

  /** Decodes an invalid byte, an unusual spelling or a long sequence, and gives its length. */
  #decodeRare(bytes: Uint8Array, index: number, sink: TextSink): number {
    let sequence = 0;
    for (let length = 1; length <= 4 && index + length <= bytes.length; length++) {
      sequence = (sequence << 8 | bytes[index + length - 1]) >>> 0;
      const character = length < 4 ? this.#table.characters.get(sequence) : this.#decodeFour(bytes, index);
      if (character === undefined) continue;
      const usual = length > 2 && this.#usualSequence(character) === sequence;
      sink(character, usual ? undefined : bytes.slice(index, index + length));
      return length;
    }
    sink(placeholder(bytes[index]));
    return 1;
  }

  #decodeFour(bytes: Uint8Array, index: number): string | undefined {
    const secondIsDigit = bytes[index + 1] >= 0x30 && bytes[index + 1] <= 0x39;
    if (!this.#encoding.startsWith("gb") || !secondIsDigit) return undefined;
    const four = bytes.subarray(index, index + 4);
    const character = this.#decoder.decode(four);
    if (!character.includes("\ufffd")) return character;
    // GB18030 also has the replacement character itself.
    const sequence = new DataView(four.buffer, four.byteOffset).getUint32(0);
    return sequence === fourByteSpelling("\ufffd") ? character : undefined;
  }

  #usualSequence(character: string): number | undefined {
    const sequence = this.#table.usualSequences.get(character);
    return sequence ?? (this.#encoding === "gb18030" ? fourByteSpelling(character) : undefined);
  }
}
