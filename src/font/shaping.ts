import { findLevels, type Levels, mirrored, reorder } from "./direction.ts";
import type { Face, Glyph } from "./face.ts";
import { canShape, scriptOf, shapeRun } from "./shaper.ts";
import { FIRST_COMBINING, type Typeface } from "./typeface.ts";

/** Glyphs from left to right, each with its origin. Only the first `count` entries of the lists are meant. */
export interface GlyphRun {
  count: number;
  readonly glyphs: Glyph[];
  readonly xs: number[];
  readonly ys: number[];
}

/** Where the graphemes of a line lie, in the order of the text. */
export interface Graphemes extends Levels {
  readonly width: number;
  /** The offset of each, and then the length of the text. */
  readonly starts: ArrayLike<number>;
  readonly lefts: ArrayLike<number>;
  readonly rights: ArrayLike<number>;
}

/** A line that has been through the shaper. */
export interface ShapedText extends Graphemes, GlyphRun {}

/** A line while it is being put together. */
interface Line extends ShapedText {
  width: number;
  readonly lefts: Float64Array;
  readonly rights: Float64Array;
}

/** Graphemes of one direction that are either all plain or, with a `face`, shaped together. */
interface Run {
  readonly first: number;
  end: number;
  readonly level: number;
  readonly face: Face | undefined;
}

// Where ranges of characters that are a grapheme each, run left to right and keep their shape begin and end.
// deno-fmt-ignore
const PLAIN_EDGES = [
  0, 0x300, 0x370, 0x483, 0x48a, 0x590, 0x10a0, 0x1100, 0x13a0, 0x1700, 0x1d00, 0x1dc0, 0x1e00, 0x200c, 0x2010, 0x202a,
  0x202f, 0x2066, 0x2070, 0x20d0, 0x2100, 0x2cef, 0x2e00, 0x302a, 0x3030, 0x3099, 0x309b, 0xa66f, 0xac00, 0xd7b0, 0xd800,
  0xfb1d, 0xfe30, 0xfe70, 0xfeff, 0xff9e, 0xffa0, 0x10000, 0x1d400, 0x1d800, 0x1f000, 0x1f1e6, 0x1f200, 0x1f3fb, 0x1f400,
  0xe0000, 0xf0000,
];
/** The segmenter slows down faster than its input grows, so long text reaches it in pieces. */
const SEGMENTER_PIECE = 256;
const CARRIAGE_RETURN = 13;
const LINE_FEED = 10;

let segmenter: Intl.Segmenter | undefined;

/** Whether a character needs neither shaping nor reordering. */
export function isPlain(code: number): boolean {
  if (code < FIRST_COMBINING) return true;
  let low = 0;
  let high = PLAIN_EDGES.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (PLAIN_EDGES[middle] <= code) low = middle + 1;
    else high = middle;
  }
  return low % 2 === 1;
}

function unitsOf(code: number): number {
  return code > 0xffff ? 2 : 1;
}

/** Lays out text that is all plain characters. */
export function placePlain(typeface: Typeface, text: string): Graphemes {
  const starts = new Int32Array(text.length + 1);
  const edges = new Float64Array(text.length + 1);
  let count = 0;
  let width = 0;
  for (let at = 0; at < text.length;) {
    const code = text.codePointAt(at)!;
    at += code === CARRIAGE_RETURN && text.charCodeAt(at + 1) === LINE_FEED ? 2 : unitsOf(code);
    width += typeface.glyph(code).advance;
    count++;
    starts[count] = at;
    edges[count] = width;
  }
  const lefts = edges.subarray(0, count);
  const rights = edges.subarray(1, count + 1);
  return { width, starts: starts.subarray(0, count + 1), lefts, rights, levels: undefined, baseLevel: 0 };
}

/**
 * Orders and shapes any text. Its plain characters are spaced exactly as they would be on their own, unless it is
 * `kerned`: then they get the font's kerning and ligatures too.
 */
export function shape(typeface: Typeface, text: string, kerned = false): ShapedText {
  text = text.toWellFormed();
  const starts = findGraphemes(text);
  const count = starts.length - 1;
  const codes = new Uint32Array(count);
  for (let i = 0; i < count; i++) codes[i] = text.codePointAt(starts[i])!;
  const { levels, baseLevel } = findLevels(codes);
  const lefts = new Float64Array(count);
  const rights = new Float64Array(count);
  const line: Line = { width: 0, starts, lefts, rights, levels, baseLevel, count: 0, glyphs: [], xs: [], ys: [] };
  const runs = findRuns(typeface, text, starts, levels, kerned);
  reorder(runs);
  for (const run of runs) {
    if (run.face) addShaped(line, text, run, run.face);
    else addUnshaped(line, text, run, typeface);
  }
  return line;
}

function findGraphemes(text: string): number[] {
  const starts: number[] = [];
  for (let at = 0; at < text.length;) {
    const code = text.codePointAt(at)!;
    const next = at + unitsOf(code);
    if (code !== CARRIAGE_RETURN && isPlain(code) && isPlain(text.codePointAt(next) ?? 0)) {
      starts.push(at);
      at = next;
      continue;
    }
    let end = Math.min(text.length, at + SEGMENTER_PIECE);
    if (text.codePointAt(end - 1)! > 0xffff) end++;
    segmenter ??= new Intl.Segmenter("und");
    for (const { index } of segmenter.segment(text.slice(at, end))) starts.push(at + index);
    // The last grapheme may go on beyond the piece, so the next piece starts with it.
    at = end < text.length && starts.at(-1)! > at ? starts.pop()! : end;
  }
  starts.push(text.length);
  return starts;
}

function findRuns(
  typeface: Typeface,
  text: string,
  starts: number[],
  levels: Int8Array | undefined,
  kerned: boolean,
): Run[] {
  const faces = new Map<string, Face | undefined>();
  const shapingFaceOf = (grapheme: string): Face | undefined => {
    if (!faces.has(grapheme)) {
      const face = typeface.faceFor(grapheme);
      faces.set(grapheme, canShape(face) ? face : undefined);
    }
    return faces.get(grapheme);
  };
  const runs: Run[] = [];
  let runScript = 0;
  for (let i = 0; i < starts.length - 1; i++) {
    const code = text.codePointAt(starts[i])!;
    const level = levels?.[i] ?? 0;
    const plain = starts[i + 1] - starts[i] === unitsOf(code) && isPlain(code);
    const needsShaping = (kerned || !plain) && typeface.glyph(code).index >= 0;
    const face = needsShaping ? shapingFaceOf(text.slice(starts[i], starts[i + 1])) : undefined;
    const script = face ? scriptOf(code) : 0;
    const keepsScript = script === 0 || runScript === 0 || script === runScript;
    const run = runs.at(-1);
    if (run && run.level === level && run.face === face && keepsScript) {
      run.end++;
      runScript ||= script;
    } else {
      runs.push({ first: i, end: i + 1, level, face });
      runScript = script;
    }
  }
  return runs;
}

function addGlyph(line: Line, glyph: Glyph, x: number, y: number): void {
  line.glyphs.push(glyph);
  line.xs.push(x);
  line.ys.push(y);
  line.count++;
}

function addUnshaped(line: Line, text: string, { first, end, level }: Run, typeface: Typeface): void {
  const backwards = level % 2 === 1;
  for (let step = 0; step < end - first; step++) {
    const i = backwards ? end - 1 - step : first + step;
    line.lefts[i] = line.width;
    for (let at = line.starts[i]; at < line.starts[i + 1];) {
      const code = text.codePointAt(at)!;
      at += unitsOf(code);
      const glyph = typeface.glyph(backwards ? mirrored(code) : code);
      if (glyph.index >= 0) addGlyph(line, glyph, line.width, 0);
      line.width += glyph.advance;
    }
    line.rights[i] = line.width;
  }
}

function addShaped(line: Line, text: string, { first, end, level }: Run, face: Face): void {
  const { starts, lefts, rights } = line;
  const backwards = level % 2 === 1;
  const glyphs = shapeRun(face, text, starts[first], starts[end], backwards);
  lefts.fill(line.width, first, end);
  rights.fill(line.width, first, end);

  // The grapheme that each glyph's cluster starts in.
  const owners = new Int32Array(glyphs.length);
  let grapheme = first;
  for (let step = 0; step < glyphs.length; step++) {
    const i = backwards ? glyphs.length - 1 - step : step;
    while (grapheme + 1 < end && starts[grapheme + 1] <= glyphs[i].cluster) grapheme++;
    owners[i] = grapheme;
  }

  for (let i = 0; i < glyphs.length;) {
    const owner = owners[i];
    const ownerOnLeft: number | undefined = owners[i - 1];
    const left = line.width;
    // Fractions are kept within a cluster, so that marks stay on their base.
    let pen = 0;
    for (; i < glyphs.length && owners[i] === owner; i++) {
      const { index, x, y, advance } = glyphs[i];
      addGlyph(line, face.glyph(index), left + Math.round(pen + x), Math.round(y) | 0);
      pen += advance;
    }
    const width = Math.max(0, Math.round(pen));
    // The graphemes of a ligature share its width.
    const nextOwner = (backwards ? ownerOnLeft : owners[i]) ?? end;
    const parts = nextOwner - owner;
    for (let part = 0; part < parts; part++) {
      const sharer = backwards ? nextOwner - 1 - part : owner + part;
      lefts[sharer] = left + Math.round(width * part / parts);
      rights[sharer] = left + Math.round(width * (part + 1) / parts);
    }
    line.width += width;
  }
}
