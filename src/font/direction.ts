import { fribidi, SHAPING } from "../../ffi/font.ts";

/** The embedding levels of a line: odd ones run right to left. */
export interface Levels {
  /** The level of each grapheme. Absent if all run left to right. */
  readonly levels: Int8Array | undefined;
  /** The level of the line as a whole. */
  readonly baseLevel: number;
}

const SPACE = 0x20;
const FIRST_ISOLATE = 0x2066;
const END_OF_ISOLATE = 0x2069;
/** FriBidi slows down faster than its input grows, so long text reaches it in pieces. */
const PIECE_LENGTH = 4096;

let strongOrIsolating: RegExp | undefined;

/** Whether a character runs right to left, or makes others do so. */
export function isRightToLeft(code: number): boolean {
  return (code >= 0x590 && code < 0x900) || code === 0x200f || code === 0x202b || code === 0x202e || code === 0x2067 ||
    (code >= 0xfb1d && code < 0xfe00) || (code >= 0xfe70 && code < 0xfeff) || (code >= 0x10800 && code < 0x11000) ||
    (code >= 0x1e800 && code < 0x1f000);
}

/**
 * The direction of a paragraph: that of its first letter or direction mark, if it has one. To give a line another
 * direction, such as its paragraph's, put U+200E (left to right) or U+200F before it. Neither has any width.
 */
export function directionOf(text: string): "ltr" | "rtl" | undefined {
  // Made at first use, because the class of all letters is slow to compile.
  strongOrIsolating ??= new RegExp("[\\p{L}\\u061c\\u200e\\u200f\\u2066-\\u2069]", "gu");
  let openIsolates = 0;
  for (const [character] of text.matchAll(strongOrIsolating)) {
    const code = character.codePointAt(0)!;
    if (code === END_OF_ISOLATE) openIsolates = Math.max(0, openIsolates - 1);
    else if (code >= FIRST_ISOLATE && code < END_OF_ISOLATE) openIsolates++;
    else if (openIsolates === 0) return isRightToLeft(code) ? "rtl" : "ltr";
  }
  return undefined;
}

/** The next best thing to FriBidi: right-to-left words, and the spaces between them, are reversed where they stand. */
function guessLevels(codes: Uint32Array): Levels {
  const levels = new Int8Array(codes.length);
  codes.forEach((code, i) => {
    const joinsWords = code === SPACE && levels[i - 1] === 1 && isRightToLeft(codes[i + 1]);
    if (isRightToLeft(code) || joinsWords) levels[i] = 1;
  });
  return { levels, baseLevel: 0 };
}

/** Finds the levels of graphemes from their first characters. The line takes the direction of its first letter. */
export function findLevels(codes: Uint32Array): Levels {
  if (!codes.some(isRightToLeft)) return { levels: undefined, baseLevel: 0 };
  const bidi = fribidi();
  if (!bidi) return guessLevels(codes);
  const levels = new Int8Array(codes.length);
  const direction = Uint32Array.of(SHAPING.FRIBIDI_PAR_ON);
  for (let at = 0; at < codes.length; at += PIECE_LENGTH) {
    // FriBidi stops at a paragraph separator, but this is one line.
    const piece = codes.slice(at, at + PIECE_LENGTH)
      .map((code) => code < SPACE || code === 0x85 || code === 0x2029 ? SPACE : code);
    const types = new Uint32Array(piece.length);
    const brackets = new Uint32Array(piece.length);
    bidi.fribidi_get_bidi_types(piece, piece.length, types);
    bidi.fribidi_get_bracket_types(piece, piece.length, types, brackets);
    bidi.fribidi_get_par_embedding_levels_ex(types, brackets, piece.length, direction, levels.subarray(at));
  }
  return { levels, baseLevel: direction[0] === SHAPING.FRIBIDI_PAR_RTL ? 1 : 0 };
}

/** Puts runs in order from left to right: from the deepest level up, reverses each stretch at least that deep. */
export function reorder(runs: { readonly level: number }[]): void {
  const deepest = runs.reduce((level, run) => Math.max(level, run.level), 0);
  for (let level = deepest; level > 0; level--) {
    let first = 0;
    while (first < runs.length) {
      let end = first;
      while (end < runs.length && runs[end].level >= level) end++;
      runs.slice(first, end).forEach((run, i) => {
        runs[end - 1 - i] = run;
      });
      first = end + 1;
    }
  }
}

/** The character that shows in right-to-left text in place of another, as ")" does for "(". */
export function mirrored(code: number): number {
  const result = new Uint32Array(1);
  return fribidi()?.fribidi_get_mirror_char(code, result) ? result[0] : code;
}
