/**
 * Grapheme and word boundaries, found in a small window so that the length of a line does not matter.
 * @module
 */
import { type Rope, slice, unitAt } from "./rope.ts";

/** A range of text. */
export interface TextRange {
  /** The offset of its first unit. */
  readonly start: number;
  /** The offset after its last unit. */
  readonly end: number;
}

type CharacterKind = "blank" | "break" | "word" | "symbol";

/** A multiple of four, so that a window that starts within a run of flags starts at a whole flag. */
const WINDOW = 256;
/** A longer run counts as several words. */
const LONGEST_WORD = 1024;

// Made at first use: the first Intl.Segmenter takes milliseconds.
let graphemes: Intl.Segmenter | undefined;
let words: Intl.Segmenter | undefined;

/** Whether a unit joins no other such unit: Latin, Greek, Cyrillic, kana, ideographs, or NaN for the text's edge. */
function standsAlone(unit: number): boolean {
  return !(unit >= 0x300) || (unit >= 0x370 && unit <= 0x482) || (unit >= 0x3041 && unit <= 0x3096) ||
    (unit >= 0x309b && unit <= 0x30ff) || (unit >= 0x4e00 && unit <= 0x9fff);
}

function graphemeAround(rope: Rope, offset: number, windowStart: number): TextRange {
  graphemes ??= new Intl.Segmenter("und", { granularity: "grapheme" });
  const from = Math.max(0, windowStart);
  const text = slice(rope, from, Math.min(rope.length, offset + WINDOW));
  const { index, segment } = graphemes.segment(text).containing(offset - from)!;
  return { start: from + index, end: from + index + segment.length };
}

/** The first grapheme boundary after `offset`, or the end of the text. */
export function nextGrapheme(rope: Rope, offset: number): number {
  if (offset >= rope.length) return rope.length;
  const unit = unitAt(rope, offset);
  const next = unitAt(rope, offset + 1);
  if (unit === 13 && next === 10) return offset + 2;
  if (standsAlone(unit) && standsAlone(next)) return offset + 1;
  return graphemeAround(rope, offset, offset - WINDOW).end;
}

/** The last grapheme boundary before `offset`, or 0. */
export function previousGrapheme(rope: Rope, offset: number): number {
  if (offset <= 0) return 0;
  const unit = unitAt(rope, offset - 1);
  const previous = unitAt(rope, offset - 2);
  if (previous === 13 && unit === 10) return offset - 2;
  if (standsAlone(unit) && standsAlone(previous)) return offset - 1;
  return graphemeAround(rope, offset - 1, offset - WINDOW).start;
}

/** The start of the grapheme that holds `offset`. */
export function graphemeStart(rope: Rope, offset: number): number {
  return offset < rope.length ? previousGrapheme(rope, nextGrapheme(rope, offset)) : offset;
}

/**
 * Where what Backspace deletes at `offset` starts. Scripts such as Thai, Devanagari and Arabic are typed mark by mark,
 * and so are taken back that way. An accented Latin letter, a Korean syllable or an emoji goes whole.
 */
export function backspaceStart(rope: Rope, offset: number): number {
  const start = previousGrapheme(rope, offset);
  if (offset - start < 2) return start;
  const grapheme = slice(rope, start, offset);
  const typedByMark =
    /^(?![\p{sc=Latn}\p{sc=Grek}\p{sc=Cyrl}\p{sc=Hang}\p{sc=Hira}\p{sc=Kana}\p{sc=Han}\p{sc=Zyyy}])\p{L}/u;
  return typedByMark.test(grapheme) ? offset - [...grapheme].at(-1)!.length : start;
}

/** The kind of the grapheme that starts at `offset`. */
function kindAt(rope: Rope, offset: number): CharacterKind {
  const unit = unitAt(rope, offset);
  if (unit === 10 || unit === 13) return "break";
  if (unit === 32 || unit === 9) return "blank";
  if (unit < 0x80) return /\w/.test(String.fromCharCode(unit)) ? "word" : "symbol";
  const character = slice(rope, offset, Math.min(rope.length, offset + 2));
  return /^[\p{L}\p{N}\p{M}\p{Pc}]/u.test(character) ? "word" : /^\s/.test(character) ? "blank" : "symbol";
}

/** The run of one kind around the grapheme at `offset`. A line break is a run of its own. */
function runAt(rope: Rope, offset: number): TextRange {
  let end = nextGrapheme(rope, offset);
  let start = previousGrapheme(rope, end);
  const kind = kindAt(rope, start);
  if (kind === "break") return { start, end };
  while (end < rope.length && end - offset < LONGEST_WORD && kindAt(rope, end) === kind) end = nextGrapheme(rope, end);
  while (start > 0 && offset - start < LONGEST_WORD) {
    const previous = previousGrapheme(rope, start);
    if (kindAt(rope, previous) !== kind) break;
    start = previous;
  }
  const text = slice(rope, start, end);
  // Thai, Lao, Burmese, Khmer, Japanese and Chinese put no spaces between words, so these take a dictionary.
  if (kind !== "word" || !/[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3040-\u9fff]/.test(text)) return { start, end };
  words ??= new Intl.Segmenter("und", { granularity: "word" });
  const { index, segment } = words.segment(text).containing(offset - start)!;
  return { start: start + index, end: start + index + segment.length };
}

/** The word, or the run of blanks or of symbols, at `offset`; at the end of a line, the one before it. */
export function wordAt(rope: Rope, offset: number): TextRange {
  if (offset < rope.length && kindAt(rope, offset) !== "break") return runAt(rope, offset);
  if (offset > 0 && kindAt(rope, offset - 1) !== "break") return runAt(rope, offset - 1);
  return { start: offset, end: offset };
}

/** The end of the word at or after `offset`, stopping at the end of a line and at the start of the next. */
export function nextWord(rope: Rope, offset: number): number {
  if (offset >= rope.length) return rope.length;
  const { end } = runAt(rope, offset);
  const goesOn = kindAt(rope, offset) === "blank" && end < rope.length && kindAt(rope, end) !== "break";
  return goesOn ? runAt(rope, end).end : end;
}

/** The start of the word before `offset`, stopping at the start of a line and at the end of the one before. */
export function previousWord(rope: Rope, offset: number): number {
  if (offset <= 0) return 0;
  const { start } = runAt(rope, offset - 1);
  const goesOn = kindAt(rope, start) === "blank" && start > 0 && kindAt(rope, start - 1) !== "break";
  return goesOn ? runAt(rope, start - 1).start : start;
}
