/**
 * Conversions between bytes and text that can be reversed for any bytes at all.
 *
 * Whatever is not valid becomes one lone surrogate, which valid text never contains: an invalid byte is
 * U+DC00 plus the byte, and the odd last byte of UTF-16 is U+DB00 plus the byte.
 * @module
 */

import { refusal } from "../base/checks.ts";

/** An encoding in which text is read and saved, by its name in the WHATWG Encoding Standard. */
export type TextEncoding =
  | "utf-8"
  | "utf-16le"
  | "utf-16be"
  | "ibm866"
  | "iso-8859-2"
  | "iso-8859-3"
  | "iso-8859-4"
  | "iso-8859-5"
  | "iso-8859-6"
  | "iso-8859-7"
  | "iso-8859-8"
  | "iso-8859-8-i"
  | "iso-8859-10"
  | "iso-8859-13"
  | "iso-8859-14"
  | "iso-8859-15"
  | "iso-8859-16"
  | "koi8-r"
  | "koi8-u"
  | "macintosh"
  | "windows-874"
  | "windows-1250"
  | "windows-1251"
  | "windows-1252"
  | "windows-1253"
  | "windows-1254"
  | "windows-1255"
  | "windows-1256"
  | "windows-1257"
  | "windows-1258"
  | "x-mac-cyrillic"
  | "gbk"
  | "gb18030"
  | "big5"
  | "euc-jp"
  | "iso-2022-jp"
  | "shift_jis"
  | "euc-kr"
  | "x-user-defined";

/** The text holds a character that the encoding for saving cannot represent. */
export class UnencodableError extends RangeError {
  /** The name of the class. */
  override readonly name: string = "UnencodableError";
  /** The first such character. */
  readonly character: string;
  /** The encoding that cannot hold it. */
  readonly encoding: TextEncoding;
  /** Its offset in the text. */
  readonly offset: number;
  /** Its line, from 0. The message counts from 1. */
  readonly line: number;
  /** Its offset in that line, from 0. */
  readonly column: number;

  /** Describes `character` at the given place. */
  constructor(character: string, encoding: TextEncoding, place: { offset: number; line: number; column: number }) {
    const code = `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}`;
    const what = character.isWellFormed() ? `"${character}" (${code})` : `the unpaired surrogate ${code}`;
    super(
      `Cannot encode ${what} at line ${place.line + 1}, column ${place.column + 1} in ${encoding}: ` +
        "remove it or choose another encoding",
    );
    this.character = character;
    this.encoding = encoding;
    this.offset = place.offset;
    this.line = place.line;
    this.column = place.column;
  }
}

const INVALID_BYTE_BASE = 0xdc00;
/** Added to the odd last byte of UTF-16. It gives a high surrogate, which cannot pair with the unit before it. */
export const ODD_BYTE_BASE = 0xdb00;

const MULTI_BYTE_ENCODINGS = ["gbk", "gb18030", "big5", "euc-jp", "iso-2022-jp", "shift_jis", "euc-kr"];

const decoders: Partial<Record<TextEncoding, TextDecoder>> = {};
/** For each single-byte encoding in use, the bytes of its characters outside ASCII. */
const singleBytes: Partial<Record<TextEncoding, Map<number, number>>> = {};

/** The standard name of the encoding that a label such as "latin2" stands for. */
export function encodingOfLabel(label: string): TextEncoding | undefined {
  try {
    return new TextDecoder(label).encoding as TextEncoding;
  } catch {
    return undefined;
  }
}

/** Returns the name of an encoding in lower case. Other labels are refused, as "latin1" and "ascii" mislead. */
export function checkEncoding(encoding: TextEncoding): TextEncoding {
  if (encoding === "utf-8") return encoding;
  const name = typeof encoding === "string" ? encodingOfLabel(encoding) : undefined;
  if (name !== undefined && name === encoding.toLowerCase()) return name;
  throw refusal(encoding, "use the encoding", `a name from the Encoding Standard, such as "${name ?? "utf-8"}"`);
}

/** What stands in the text for an invalid byte. */
export function placeholder(byte: number): string {
  return String.fromCharCode(INVALID_BYTE_BASE + byte);
}

/** The invalid byte that a code point stands for, if it does. */
export function placeholderByte(code: number): number | undefined {
  return code >> 8 === INVALID_BYTE_BASE >> 8 ? code & 0xff : undefined;
}

/** Whether a code point stands for an invalid byte outside ASCII. */
export function standsForByte(code: number): boolean {
  return code >= INVALID_BYTE_BASE + 0x80 && code <= INVALID_BYTE_BASE + 0xff;
}

/** Whether it is UTF-8 or UTF-16. */
export function isUnicode(encoding: TextEncoding): boolean {
  return encoding === "utf-8" || isUtf16(encoding);
}

/** Whether it is an East Asian encoding. This module reads and writes all the others. */
export function isMultiByte(encoding: TextEncoding): boolean {
  return MULTI_BYTE_ENCODINGS.includes(encoding);
}

/** Whether the encoding has two-byte units. */
export function isUtf16(encoding: TextEncoding): boolean {
  return encoding === "utf-16le" || encoding === "utf-16be";
}

/** The encoding's byte-order mark; empty if it has none. */
export function byteOrderMark(encoding: TextEncoding): number[] {
  if (encoding === "utf-8") return [0xef, 0xbb, 0xbf];
  if (encoding === "utf-16le") return [0xff, 0xfe];
  return encoding === "utf-16be" ? [0xfe, 0xff] : [];
}

/** Whether `bytes` start with the encoding's byte-order mark. */
export function hasByteOrderMark(bytes: Uint8Array, encoding: TextEncoding): boolean {
  return isUnicode(encoding) && byteOrderMark(encoding).every((byte, index) => bytes[index] === byte);
}

/** The encoding that the start of a file makes evident, by a byte-order mark or by the zero bytes of UTF-16. */
export function evidentEncoding(head: Uint8Array): TextEncoding | undefined {
  for (const encoding of ["utf-8", "utf-16le", "utf-16be"] as const) {
    if (hasByteOrderMark(head, encoding)) return encoding;
  }
  const sample = head.subarray(0, 4096);
  if (!sample.includes(0)) return undefined;
  if (looksLikeUtf16(sample, 0)) return "utf-16le";
  return looksLikeUtf16(sample, 1) ? "utf-16be" : undefined;
}

/** Text in any script has some ASCII, if only spaces and line ends, and next to no control characters. */
function looksLikeUtf16(sample: Uint8Array, lowByte: 0 | 1): boolean {
  const units = sample.length >> 1;
  let ascii = 0;
  let blanks = 0;
  let swapped = 0;
  let controls = 0;
  for (let index = 0; index < units * 2; index += 2) {
    const low = sample[index + lowByte];
    const high = sample[index + 1 - lowByte];
    if (high !== 0) {
      if (low === 0) swapped++;
    } else if (low === 9 || low === 10 || low === 13 || low === 32) blanks++;
    else if (low < 32) controls++;
    else ascii++;
  }
  ascii += blanks;
  if (ascii < 2 || swapped * 2 > ascii || controls * 20 > ascii) return false;
  return ascii > units * 0.6 || blanks * 100 >= units;
}

/** The length of the valid multi-byte UTF-8 sequence at `index`, or 0. */
function sequenceLength(bytes: Uint8Array, index: number): number {
  const lead = bytes[index];
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (index + length > bytes.length) return 0;
  // The second byte's range rules out overlong forms, surrogates and values past U+10FFFF.
  const second = bytes[index + 1];
  if (second < (lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80)) return 0;
  if (second > (lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf)) return 0;
  for (let next = 2; next < length; next++) if ((bytes[index + next] & 0xc0) !== 0x80) return 0;
  return length;
}

/** What a chunk of bytes holds. */
export interface Census {
  /** UTF-16 units, once decoded. */
  length: number;
  /** Surrogate pairs, once decoded. */
  pairs: number;
  /** LFs, with or without a CR before them. */
  feeds: number;
  /** CRs, with or without an LF after them. */
  returns: number;
  /** CRs followed by an LF. */
  crlfs: number;
  /** Valid multi-byte sequences of UTF-8. */
  valid: number;
  /** Bytes that are invalid in UTF-8. */
  invalid: number;
}

/** Counts without decoding: the garbage of decoding a whole file would grow the heap by tens of megabytes. */
export function takeCensus(bytes: Uint8Array, encoding: TextEncoding): Census {
  if (isUtf16(encoding)) return utf16Census(bytes, encoding === "utf-16le");
  const size = bytes.length;
  const view = new DataView(bytes.buffer, bytes.byteOffset, size);
  let length = size;
  let pairs = 0;
  let feeds = 0;
  let returns = 0;
  let crlfs = 0;
  let valid = 0;
  let invalid = 0;
  for (let index = 0; index < size;) {
    // Four bytes at a time while all are from 14 to 127: any other has its top bit set, or gets it by borrowing.
    for (; index + 4 < size; index += 4) {
      const four = view.getInt32(index, true);
      const special = (four - 0x0e0e0e0e | four) & 0x80808080;
      if (special === 0) continue;
      index += 31 - Math.clz32(special & -special) >> 3;
      break;
    }
    const byte = bytes[index++];
    if (byte === 10) feeds++;
    else if (byte === 13) {
      returns++;
      if (index < size && bytes[index] === 10) crlfs++;
    } else if (byte >= 0x80) {
      const sequence = sequenceLength(bytes, index - 1);
      if (sequence === 0) invalid++;
      else {
        valid++;
        if (sequence === 4) pairs++;
        index += sequence - 1;
        length -= sequence === 2 ? 1 : 2;
      }
    }
  }
  return { length, pairs, feeds, returns, crlfs, valid, invalid };
}

function utf16Census(bytes: Uint8Array, littleEndian: boolean): Census {
  const size = bytes.length;
  const view = new DataView(bytes.buffer, bytes.byteOffset, size);
  let pairs = 0;
  let feeds = 0;
  let returns = 0;
  let crlfs = 0;
  let previous = 0;
  for (let index = 0; index + 1 < size; index += 2) {
    const unit = view.getUint16(index, littleEndian);
    if (unit === 13) returns++;
    else if (unit === 10) {
      feeds++;
      if (previous === 13) crlfs++;
    } else if ((unit & 0xfc00) === 0xdc00 && (previous & 0xfc00) === 0xd800) pairs++;
    previous = unit;
  }
  return { length: size + 1 >> 1, pairs, feeds, returns, crlfs, valid: 0, invalid: 0 };
}

/** Decodes one chunk, of some kilobytes at most, keeping what is invalid as lone surrogates. */
export function decode(bytes: Uint8Array, encoding: TextEncoding): string {
  decoders[encoding] ??= new TextDecoder(encoding, { ignoreBOM: true });
  const text = decoders[encoding].decode(bytes);
  if (!text.includes("\ufffd")) return text;
  if (!isUnicode(encoding)) return text.replaceAll("\ufffd", (_, index) => placeholder(bytes[index]));
  const units = encoding === "utf-8" ? utf8Units(bytes) : utf16Units(bytes, encoding === "utf-16le" ? 0 : 1);
  return String.fromCharCode.apply(null, units);
}

function utf8Units(bytes: Uint8Array): number[] {
  const units: number[] = [];
  for (let index = 0; index < bytes.length;) {
    const lead = bytes[index];
    const length = sequenceLength(bytes, index++);
    if (length === 0) {
      units.push(lead < 0x80 ? lead : INVALID_BYTE_BASE + lead);
      continue;
    }
    let code = lead & (0x7f >> length);
    for (let left = length - 1; left > 0; left--) code = code << 6 | bytes[index++] & 0x3f;
    if (code < 0x10000) units.push(code);
    else units.push(0xd800 + (code - 0x10000 >> 10), 0xdc00 + (code & 0x3ff));
  }
  return units;
}

function utf16Units(bytes: Uint8Array, lowByte: 0 | 1): number[] {
  const units: number[] = [];
  for (let index = 0; index + 1 < bytes.length; index += 2) {
    units.push(bytes[index + lowByte] | bytes[index + 1 - lowByte] << 8);
  }
  if (bytes.length % 2 === 1) units.push(ODD_BYTE_BASE + bytes[bytes.length - 1]);
  return units;
}

/** Encodes one chunk, or gives the index of the first character that the encoding cannot hold. */
export function encode(text: string, encoding: TextEncoding): Uint8Array | number {
  if (encoding === "utf-8") return encodeUtf8(text);
  if (!isUtf16(encoding)) return encodeSingleBytes(text, encoding);
  const view = new DataView(new ArrayBuffer(text.length * 2));
  const littleEndian = encoding === "utf-16le";
  for (let index = 0; index < text.length; index++) view.setUint16(index * 2, text.charCodeAt(index), littleEndian);
  return new Uint8Array(view.buffer);
}

function encodeUtf8(text: string): Uint8Array | number {
  const encoder = new TextEncoder();
  if (text.isWellFormed()) return encoder.encode(text);
  const bytes = new Uint8Array(text.length * 3);
  let read = 0;
  let written = 0;
  for (const { index } of text.matchAll(/\p{Surrogate}/gu)) {
    const unit = text.charCodeAt(index);
    if (!standsForByte(unit)) return index;
    written += encoder.encodeInto(text.slice(read, index), bytes.subarray(written)).written;
    bytes[written++] = unit - INVALID_BYTE_BASE;
    read = index + 1;
  }
  written += encoder.encodeInto(text.slice(read), bytes.subarray(written)).written;
  return bytes.subarray(0, written);
}

function encodeSingleBytes(text: string, encoding: TextEncoding): Uint8Array | number {
  if (!singleBytes[encoding]) {
    const upperHalf = decode(Uint8Array.from({ length: 0x80 }, (_, index) => 0x80 + index), encoding);
    singleBytes[encoding] = new Map(upperHalf.split("").map((unit, index) => [unit.charCodeAt(0), 0x80 + index]));
  }
  const known = singleBytes[encoding];
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    const byte = unit < 0x80 || standsForByte(unit) ? unit & 0xff : known.get(unit);
    if (byte === undefined) return index;
    bytes[index] = byte;
  }
  return bytes;
}
