import { fribidi, harfbuzz, hb_glyph_info_t, hb_glyph_position_t, SHAPING } from "../../ffi/font.ts";
import { aliasMemory, cString, type Pointer } from "../../ffi/memory.ts";
import type { Face, Glyph } from "./face.ts";
import { FIRST_COMBINING, type Typeface } from "./typeface.ts";

/** Glyphs from left to right, each with its origin. Only the first `count` entries of the lists are meant. */
export interface GlyphRun {
  count: number;
  readonly glyphs: Glyph[];
  readonly xs: number[];
  readonly ys: number[];
}

/** Where the graphemes of a line lie, in the order of the text. */
export interface Graphemes {
  readonly width: number;
  /** The offset of each, and then the length of the text. */
  readonly starts: ArrayLike<number>;
  readonly lefts: ArrayLike<number>;
  readonly rights: ArrayLike<number>;
  /** The embedding level of each: odd runs right to left. Absent if all run left to right. */
  readonly levels: Int8Array | undefined;
  /** The level of the line as a whole. */
  readonly baseLevel: number;
}

/** A line that has been through the shaper. */
export interface ShapedText extends Graphemes, GlyphRun {}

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
// The segmenter and FriBidi slow down faster than their input grows, so long text reaches them in pieces.
const SEGMENTER_PIECE = 256;
const BIDI_PIECE = 4096;

let segmenter: Intl.Segmenter | undefined;
let shapingBuffer: Pointer = null;
/** HarfBuzz's view of each font file, shared by all sizes. */
const shapingFonts = new Map<string, Pointer>();

/** Whether a character needs neither shaping nor reordering. */
export function isPlain(code: number): boolean {
  if (code < FIRST_COMBINING) return true;
  let low = 0;
  for (let high = PLAIN_EDGES.length; low < high;) {
    const middle = low + high >> 1;
    if (PLAIN_EDGES[middle] <= code) low = middle + 1;
    else high = middle;
  }
  return (low & 1) === 1;
}

/** Lays out text that is all plain characters. */
export function placePlain(typeface: Typeface, text: string): Graphemes {
  const starts = new Int32Array(text.length + 1), edges = new Float64Array(text.length + 1);
  let count = 0, width = 0;
  for (let at = 0; at < text.length;) {
    const code = text.codePointAt(at)!;
    at += code > 0xffff || (code === 13 && text.charCodeAt(at + 1) === 10) ? 2 : 1;
    starts[++count] = at;
    edges[count] = width += typeface.glyph(code).advance;
  }
  const lefts = edges.subarray(0, count), rights = edges.subarray(1, count + 1);
  return { width, starts: starts.subarray(0, count + 1), lefts, rights, levels: undefined, baseLevel: 0 };
}

/** Orders and shapes any text. Its plain characters are spaced exactly as they would be on their own. */
export function shape(typeface: Typeface, text: string): ShapedText {
  text = text.toWellFormed();
  const starts = findGraphemes(text), count = starts.length - 1;
  const codes = new Uint32Array(count);
  for (let i = 0; i < count; i++) codes[i] = text.codePointAt(starts[i])!;
  const { levels, baseLevel } = findLevels(codes);
  const lefts = new Float64Array(count), rights = new Float64Array(count);
  const line: Line = { width: 0, starts, lefts, rights, levels, baseLevel, count: 0, glyphs: [], xs: [], ys: [] };
  for (const run of reorder(findRuns(typeface, text, starts, levels))) {
    if (run.face) addShaped(line, text, run, run.face);
    else addUnshaped(line, text, run, typeface);
  }
  return line;
}

interface Line extends ShapedText {
  width: number;
  readonly lefts: Float64Array;
  readonly rights: Float64Array;
}

function findGraphemes(text: string): number[] {
  const starts: number[] = [];
  for (let at = 0; at < text.length;) {
    const code = text.codePointAt(at)!, next = at + (code > 0xffff ? 2 : 1);
    if (code !== 13 && isPlain(code) && isPlain(text.codePointAt(next) ?? 0)) {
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

/** Whether a character runs right to left, or makes others do so. */
export function isRightToLeft(code: number): boolean {
  return (code >= 0x590 && code < 0x900) || code === 0x200f || code === 0x202b || code === 0x202e || code === 0x2067 ||
    (code >= 0xfb1d && code < 0xfe00) || (code >= 0xfe70 && code < 0xfeff) || (code >= 0x10800 && code < 0x11000) ||
    (code >= 0x1e800 && code < 0x1f000);
}

/** A grapheme takes the direction of its first character, and the line that of its first letter. */
function findLevels(codes: Uint32Array): Pick<Graphemes, "levels" | "baseLevel"> {
  if (!codes.some(isRightToLeft)) return { levels: undefined, baseLevel: 0 };
  const levels = new Int8Array(codes.length), bidi = fribidi();
  if (!bidi) {
    // The next best thing: right-to-left words, and the spaces between them, are reversed where they stand.
    codes.forEach((code, i) => {
      levels[i] = +(isRightToLeft(code) || (code === 0x20 && levels[i - 1] === 1 && isRightToLeft(codes[i + 1])));
    });
    return { levels, baseLevel: 0 };
  }
  const direction = Uint32Array.of(SHAPING.FRIBIDI_PAR_ON);
  for (let at = 0; at < codes.length; at += BIDI_PIECE) {
    // FriBidi stops at a paragraph separator, but this is one line.
    const piece = codes.slice(at, at + BIDI_PIECE)
      .map((code) => code < 0x20 || code === 0x85 || code === 0x2029 ? 0x20 : code);
    const types = new Uint32Array(piece.length), brackets = new Uint32Array(piece.length);
    bidi.fribidi_get_bidi_types(piece, piece.length, types);
    bidi.fribidi_get_bracket_types(piece, piece.length, types, brackets);
    bidi.fribidi_get_par_embedding_levels_ex(types, brackets, piece.length, direction, levels.subarray(at));
  }
  return { levels, baseLevel: +(direction[0] === SHAPING.FRIBIDI_PAR_RTL) };
}

function findRuns(typeface: Typeface, text: string, starts: number[], levels: Int8Array | undefined): Run[] {
  const hb = harfbuzz(), unicode = hb?.hb_unicode_funcs_get_default() ?? null;
  const faces = new Map<string, Face>(), runs: Run[] = [];
  let run: Run | undefined, runScript = 0;
  for (let i = 0; i < starts.length - 1; i++) {
    const code = text.codePointAt(starts[i])!, level = levels?.[i] ?? 0;
    const single = starts[i + 1] - starts[i] === (code > 0xffff ? 2 : 1);
    let face: Face | undefined, script = 0;
    if (hb && !(single && isPlain(code)) && typeface.glyph(code).index >= 0) {
      const grapheme = text.slice(starts[i], starts[i + 1]);
      face = faces.get(grapheme);
      if (!face) faces.set(grapheme, face = typeface.faceFor(grapheme));
      script = hb.hb_unicode_script(unicode, code);
      if (script === SHAPING.HB_SCRIPT_COMMON || script === SHAPING.HB_SCRIPT_INHERITED) script = 0;
    }
    if (run && run.level === level && run.face === face && (!script || !runScript || script === runScript)) run.end++;
    else {
      runs.push(run = { first: i, end: i + 1, level, face });
      runScript = 0;
    }
    runScript ||= script;
  }
  return runs;
}

/** Puts runs in order from left to right: from the deepest level up, reverses each stretch at least that deep. */
function reorder(runs: Run[]): Run[] {
  for (let level = runs.reduce((deepest, run) => Math.max(deepest, run.level), 0); level > 0; level--) {
    for (let first = 0, end = 0; first < runs.length; first = ++end) {
      while (end < runs.length && runs[end].level >= level) end++;
      for (let i = first, j = end - 1; i < j; i++, j--) [runs[i], runs[j]] = [runs[j], runs[i]];
    }
  }
  return runs;
}

function addGlyph(line: Line, glyph: Glyph, x: number, y: number): void {
  line.glyphs.push(glyph);
  line.xs.push(x);
  line.count = line.ys.push(y);
}

function addUnshaped(line: Line, text: string, { first, end, level }: Run, typeface: Typeface): void {
  const mirror = level & 1 ? fribidi()?.fribidi_get_mirror_char : undefined, mirrored = mirror && new Uint32Array(1);
  for (let step = first; step < end; step++) {
    const i = level & 1 ? first + end - 1 - step : step;
    line.lefts[i] = line.width;
    for (let at = line.starts[i]; at < line.starts[i + 1];) {
      const code = text.codePointAt(at)!;
      at += code > 0xffff ? 2 : 1;
      const glyph = typeface.glyph(mirror?.(code, mirrored!) ? mirrored![0] : code);
      if (glyph.index >= 0) addGlyph(line, glyph, line.width, 0);
      line.width += glyph.advance;
    }
    line.rights[i] = line.width;
  }
}

function shapingFont({ settings: { path, index }, size }: Face): Pointer {
  const hb = harfbuzz()!, key = `${index} ${path}`;
  let font = shapingFonts.get(key);
  if (!font) {
    font = hb.hb_font_create(hb.hb_face_create(hb.hb_blob_create_from_file(cString(path)), index & 0xffff));
    if (index >> 16) hb.hb_font_set_var_named_instance?.(font, (index >> 16) - 1);
    shapingFonts.set(key, font);
  }
  hb.hb_font_set_scale(font, size, size);
  return font;
}

function addShaped(line: Line, text: string, { first, end, level }: Run, face: Face): void {
  const hb = harfbuzz()!, buffer = shapingBuffer ??= hb.hb_buffer_create();
  const { starts, lefts, rights } = line, backwards = (level & 1) === 1;
  // The characters on either side decide how the first and last letters join.
  const from = Math.max(0, starts[first] - 4), units = new Uint16Array(Math.min(text.length, starts[end] + 4) - from);
  for (let i = 0; i < units.length; i++) units[i] = text.charCodeAt(from + i);
  hb.hb_buffer_clear_contents(buffer);
  hb.hb_buffer_add_utf16(buffer, units, units.length, starts[first] - from, starts[end] - starts[first]);
  hb.hb_buffer_set_direction(buffer, backwards ? SHAPING.HB_DIRECTION_RTL : SHAPING.HB_DIRECTION_LTR);
  hb.hb_buffer_guess_segment_properties(buffer);
  hb.hb_shape(shapingFont(face), buffer, null, 0);
  const length = new Uint32Array(1);
  const infoList = hb.hb_buffer_get_glyph_infos(buffer, length), count = length[0];
  const positionList = hb.hb_buffer_get_glyph_positions(buffer, length);
  lefts.fill(line.width, first, end);
  rights.fill(line.width, first, end);
  if (count === 0 || !infoList || !positionList) return;
  const infos = new Int32Array(aliasMemory(infoList, count * hb_glyph_info_t.sizeof));
  const positions = new Int32Array(aliasMemory(positionList, count * hb_glyph_position_t.sizeof));
  const info = (i: number, field: number) => infos[i * hb_glyph_info_t.sizeof + field >> 2];
  const position = (i: number, field: number) => positions[i * hb_glyph_position_t.sizeof + field >> 2] / 64;

  // The grapheme that each glyph's cluster starts in.
  const owners = new Int32Array(count);
  for (let step = 0, owner = first; step < count; step++) {
    const i = backwards ? count - 1 - step : step;
    while (owner + 1 < end && starts[owner + 1] <= from + info(i, hb_glyph_info_t.cluster)) owner++;
    owners[i] = owner;
  }
  for (let i = 0; i < count;) {
    const owner = owners[i], before = i - 1, left = line.width;
    // Fractions are kept within a cluster, so that marks stay on their base.
    let pen = 0;
    for (; i < count && owners[i] === owner; i++) {
      const x = left + Math.round(pen + position(i, hb_glyph_position_t.x_offset));
      const y = Math.round(-position(i, hb_glyph_position_t.y_offset)) | 0;
      addGlyph(line, face.glyph(info(i, hb_glyph_info_t.codepoint)), x, y);
      pen += position(i, hb_glyph_position_t.x_advance);
    }
    const width = Math.max(0, Math.round(pen));
    // The graphemes of a ligature share its width.
    const shared = (owners[backwards ? before : i] ?? end) - owner;
    for (let part = 0; part < shared; part++) {
      const grapheme = backwards ? owner + shared - 1 - part : owner + part;
      lefts[grapheme] = left + Math.round(width * part / shared);
      rights[grapheme] = left + Math.round(width * (part + 1) / shared);
    }
    line.width += width;
  }
}
