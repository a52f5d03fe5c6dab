/**
 * ISO-2022-JP, in which escape sequences switch between character sets.
 *
 * A character's spelling includes the escapes before it, and for the file's last character those after it. It is
 * reported with the escape of the set that was in force put first, since an edit before it can change that.
 * @module
 */
import { placeholder, placeholderByte } from "./encoding.ts";
import { type MultiByteCodec, tableOf, type TextSink } from "./multi_byte.ts";

const ESCAPE = 0x1b;
const ESCAPE_LENGTH = 3;
/** More in a row than this are read as invalid bytes, which limits how far a character reaches. */
const MOST_ESCAPES = 3;

// Each set is named by the two bytes that follow the escape.
const ASCII = 0x2842;
const ROMAN = 0x284a;
const KATAKANA = 0x2849;
const KANJI = 0x2442;
const OLD_KANJI = 0x2440;
const SETS = [ASCII, ROMAN, KATAKANA, KANJI, OLD_KANJI];

/** Where the Roman set differs from ASCII. */
const ROMAN_CHARACTERS: Record<number, string | undefined> = { 0x5c: "¥", 0x7e: "‾" };
const KATAKANA_OFFSET = 0xff61 - 0x21;
/** The kanji set is EUC-JP's without these bits. */
const EUC_BITS = 0x8080;

function escapeTo(set: number): number[] {
  return [ESCAPE, set >> 8, set & 0xff];
}

function setAt(bytes: Uint8Array, index: number): number | undefined {
  if (bytes[index] !== ESCAPE) return undefined;
  const set = bytes[index + 1] << 8 | bytes[index + 2];
  return SETS.includes(set) ? set : undefined;
}

function afterEscapes(bytes: Uint8Array, index: number): number {
  for (let count = 0; count < MOST_ESCAPES && setAt(bytes, index); count++) index += ESCAPE_LENGTH;
  return index;
}

/** The set in force after some bytes. */
function setAfter(bytes: Uint8Array, before: number): number {
  return bytes.reduce((set, _, index) => setAt(bytes, index) ?? set, before);
}

function isPlain(code: number): boolean {
  return code < 0x80 && code !== ESCAPE && code !== 0x0e && code !== 0x0f;
}

/** The character at `index`, and how many bytes it has. */
function characterAt(bytes: Uint8Array, index: number, set: number): [text: string, length: number] {
  const byte = bytes[index];
  if (!isPlain(byte)) return [placeholder(byte), 1];
  if (set === ASCII || byte <= 0x20) return [String.fromCharCode(byte), 1];
  if (set === ROMAN) return [ROMAN_CHARACTERS[byte] ?? String.fromCharCode(byte), 1];
  if (set === KATAKANA) return [byte <= 0x5f ? String.fromCharCode(KATAKANA_OFFSET + byte) : placeholder(byte), 1];
  const trail = bytes[index + 1];
  const kanji = trail < 0x80 ? tableOf("euc-jp").characters.get(byte << 8 | trail | EUC_BITS) : undefined;
  if (kanji !== undefined) return [kanji, 2];
  // Both bytes of a pair go together, or all that follows would be read one byte off.
  return trail > 0x20 && trail < 0x7f ? [placeholder(byte) + placeholder(trail), 2] : [placeholder(byte), 1];
}

/** Reads or writes ISO-2022-JP. */
export class Iso2022JpCodec implements MultiByteCodec {
  #set = ASCII;
  /** Whether the last thing written was a spelling, which brings its own ending. */
  #ended = false;

  decode(bytes: Uint8Array, limit: number, sink: TextSink): number {
    let index = 0;
    while (index < limit) {
      const before = this.#set;
      const [text, end] = this.#read(bytes, index);
      const spelling = bytes.subarray(index, end);
      const usual: number[] = [];
      for (const character of text) this.#write(character, usual);
      if (end === bytes.length) this.#switchTo(ASCII, usual);
      const isUsual = usual.length === spelling.length && usual.every((byte, at) => byte === spelling[at]);
      sink(text, isUsual ? undefined : Uint8Array.of(...escapeTo(before), ...spelling));
      this.#set = setAfter(spelling, before);
      index = end;
    }
    return index;
  }

  encode(text: string): Uint8Array | number {
    const bytes: number[] = [];
    let index = 0;
    for (const character of text) {
      if (!this.#write(character, bytes)) return index;
      index += character.length;
    }
    this.#ended = false;
    return Uint8Array.from(bytes);
  }

  encodeSpelling(spelling: Uint8Array): Uint8Array {
    const needsItsSet = setAt(spelling, 0) !== this.#set && !setAt(spelling, ESCAPE_LENGTH);
    this.#set = setAfter(spelling, this.#set);
    this.#ended = true;
    return needsItsSet ? spelling : spelling.subarray(ESCAPE_LENGTH);
  }

  finish(): Uint8Array {
    const bytes: number[] = [];
    if (!this.#ended) this.#switchTo(ASCII, bytes);
    return Uint8Array.from(bytes);
  }

  /** The next character or CRLF, and where its spelling ends. */
  #read(bytes: Uint8Array, start: number): [text: string, end: number] {
    const index = afterEscapes(bytes, start);
    if (index === bytes.length) return [placeholder(ESCAPE), start + 1];
    const [character, length] = characterAt(bytes, index, setAfter(bytes.subarray(start, index), this.#set));
    const next = afterEscapes(bytes, index + length);
    const isCrlf = character === "\r" && bytes[next] === 10;
    const end = isCrlf ? next + 1 : index + length;
    return [isCrlf ? "\r\n" : character, afterEscapes(bytes, end) === bytes.length ? bytes.length : end];
  }

  /** Appends a character's usual spelling, and returns whether it has one. */
  #write(character: string, bytes: number[]): boolean {
    const code = character.codePointAt(0)!;
    const invalidByte = placeholderByte(code);
    if (invalidByte !== undefined) {
      bytes.push(invalidByte);
    } else if (isPlain(code)) {
      if (this.#set !== ROMAN || ROMAN_CHARACTERS[code]) this.#switchTo(ASCII, bytes);
      bytes.push(code);
    } else if (character === "¥" || character === "‾") {
      this.#switchTo(ROMAN, bytes);
      bytes.push(character === "¥" ? 0x5c : 0x7e);
    } else if (code >= 0xff61 && code <= 0xff9f) {
      this.#switchTo(KATAKANA, bytes);
      bytes.push(code - KATAKANA_OFFSET);
    } else {
      const sequence = tableOf("euc-jp").usualSequences.get(character);
      if (sequence === undefined || sequence > 0xffff) return false;
      if (this.#set !== OLD_KANJI) this.#switchTo(KANJI, bytes);
      bytes.push(sequence >> 8 & 0x7f, sequence & 0x7f);
    }
    return true;
  }

  #switchTo(set: number, bytes: number[]): void {
    if (set !== this.#set) bytes.push(...escapeTo(set));
    this.#set = set;
  }
}
