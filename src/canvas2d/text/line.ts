import { isRightToLeft } from "../../font/direction.ts";
import type { Glyph } from "../../font/face.ts";
import { renderingProperties } from "../../font/rendering.ts";
import { shape, type ShapedText } from "../../font/shaping.ts";
import { escapeName, Typeface } from "../../font/typeface.ts";
import { type CssFont, parseLength, STRETCHES } from "../css/font.ts";
import { type Box, boxAt, join, shift } from "../geometry/box.ts";
import { outlineOf, resized } from "./outlines.ts";

/** Which part of a text lies at the x that it is drawn at. */
export type TextAlign = "start" | "end" | "left" | "right" | "center";

/** Which part of a text lies at the y that it is drawn at. */
export type TextBaseline = "top" | "hanging" | "middle" | "alphabetic" | "ideographic" | "bottom";

/** The size of a line of text. Distances are from the point that it would be drawn at. */
export interface TextMetrics {
  /** How far the text advances. */
  readonly width: number;
  /** How far its ink reaches to the left. */
  readonly actualBoundingBoxLeft: number;
  /** How far its ink reaches to the right. */
  readonly actualBoundingBoxRight: number;
  /** How far its ink reaches up. */
  readonly actualBoundingBoxAscent: number;
  /** How far its ink reaches down. */
  readonly actualBoundingBoxDescent: number;
  /** How far a line in the font reaches up. */
  readonly fontBoundingBoxAscent: number;
  /** How far a line in the font reaches down. */
  readonly fontBoundingBoxDescent: number;
  /** How far up the top of the em square is. */
  readonly emHeightAscent: number;
  /** How far down the bottom of the em square is. */
  readonly emHeightDescent: number;
  /** How far up the hanging baseline is. */
  readonly hangingBaseline: number;
  /** How far up the alphabetic baseline is. */
  readonly alphabeticBaseline: number;
  /** How far up the ideographic baseline is. */
  readonly ideographicBaseline: number;
}

/** The settings that lay out text. */
export interface TextStyle {
  readonly font: CssFont;
  readonly fontKerning: "auto" | "normal" | "none";
  readonly textAlign: TextAlign;
  readonly textBaseline: TextBaseline;
  readonly direction: "ltr" | "rtl" | "inherit";
  readonly letterSpacing: string;
  readonly wordSpacing: string;
}

/** A glyph, and its origin from the point that its text is drawn at. */
export interface PlacedGlyph {
  readonly glyph: Glyph;
  readonly x: number;
  readonly y: number;
}

/** A line of text, laid out. */
export interface Line {
  readonly width: number;
  readonly glyphs: readonly PlacedGlyph[];
  /** How far each baseline lies above the alphabetic one. */
  readonly heights: Readonly<Record<TextBaseline | "ascent" | "descent", number>>;
}

interface Loaded {
  /** The desktop's settings when it was loaded. */
  readonly rendering: string;
  readonly typeface: Typeface;
  readonly lines: Map<string, ShapedText>;
}

/** The shaper counts whole pixels. At this size they are fine enough to scale to any other. */
const EM = 2048;
/** The size, in pixels, at which a glyph that is a picture is measured. */
const PICTURE_EM = 64;
const MAX_TYPEFACES = 32;
const MAX_LINES = 2048;
const LONGEST_KEPT = 256;
/** Fontconfig's weights for CSS's 100, 200 and so on. */
const WEIGHTS = [0, 40, 50, 80, 100, 180, 200, 205, 210, 215];
const GENERIC_FAMILIES = new Map([["ui-monospace", "monospace"], ["ui-serif", "serif"], [
  "ui-sans-serif",
  "sans-serif",
]]);

const loadedByName = new Map<string, Loaded>();
const loadedByFont = new WeakMap<CssFont, Loaded>();

function load(font: CssFont): Loaded {
  const rendering = renderingProperties();
  let loaded = loadedByFont.get(font);
  if (loaded?.rendering === rendering) return loaded;
  const families = font.families.map((family) => escapeName(GENERIC_FAMILIES.get(family) ?? family));
  const weight = WEIGHTS[Math.max(0, Math.round(font.weight / 100) - 1)];
  const slant = font.style === "normal" ? "roman" : font.style;
  const name = `${families.join()}:weight=${weight}:width=${STRETCHES[font.stretch]}:${slant}:scalable=true`;
  loaded = loadedByName.get(name + rendering) ?? { rendering, typeface: new Typeface(name, EM * 64), lines: new Map() };
  if (loadedByName.size >= MAX_TYPEFACES) loadedByName.clear();
  loadedByName.set(name + rendering, loaded);
  loadedByFont.set(font, loaded);
  return loaded;
}

function shaped({ typeface, lines }: Loaded, text: string, kerned: boolean): ShapedText {
  const key = (kerned ? "+" : "-") + text;
  let line = lines.get(key);
  if (line) return line;
  line = shape(typeface, text, kerned);
  if (lines.size >= MAX_LINES) lines.clear();
  if (text.length <= LONGEST_KEPT) lines.set(key, line);
  return line;
}

/** The text with plain spaces, behind a mark that sets its direction if that could matter. */
function prepared(text: string, backwards: boolean): { text: string; marks: number } {
  text = text.replace(/[\t\n\f\r]/g, " ");
  if (!backwards && !Array.from(text).some((each) => isRightToLeft(each.codePointAt(0)!))) return { text, marks: 0 };
  return { text: (backwards ? "\u200f" : "\u200e") + text, marks: 1 };
}

/** How far spacing moves each glyph, and then how much it adds to the whole line. */
function spacingShifts(line: ShapedText, text: string, marks: number, letter: number, word: number): number[] {
  const { starts, lefts } = line;
  const order = Array.from(lefts, (_, i) => i).slice(marks).sort((one, other) => lefts[one] - lefts[other]);
  let passed = 0;
  let total = 0;
  return [...line.xs, Infinity].map((x, glyph) => {
    // A mark has no advance, and stays with the letter before it.
    while (passed < order.length && line.glyphs[glyph]?.advance !== 0 && line.rights[order[passed]] <= x + EM / 16) {
      total += letter + (/[ \xa0]/.test(text[starts[order[passed]]]) ? word : 0);
      passed++;
    }
    return total;
  });
}

/** Lays out one line of text. */
export function layOutLine(given: string, style: TextStyle): Line {
  const { font, textAlign } = style;
  const loaded = load(font);
  const backwards = style.direction === "rtl";
  const { text, marks } = prepared(given, backwards);
  const letter = style.letterSpacing === "0px" ? 0 : parseLength(style.letterSpacing, font.size) ?? 0;
  const word = style.wordSpacing === "0px" ? 0 : parseLength(style.wordSpacing, font.size) ?? 0;
  // Letters that are spaced apart must not join in ligatures.
  const line = shaped(loaded, text, style.fontKerning !== "none" && letter === 0);
  const shifts = letter === 0 && word === 0 ? [] : spacingShifts(line, text, marks, letter, word);
  const unit = font.size / EM;
  const width = line.width * unit + (shifts.at(-1) ?? 0);
  const ascent = loaded.typeface.ascent * unit;
  const descent = loaded.typeface.descent * unit;
  const top = font.size * loaded.typeface.ascent / (loaded.typeface.ascent + loaded.typeface.descent);
  const heights = {
    ascent,
    top,
    hanging: 0.8 * ascent,
    middle: top - font.size / 2,
    alphabetic: 0,
    bottom: top - font.size,
    ideographic: -descent,
    descent: -descent,
  };
  const endsAtX = textAlign === "right" || textAlign === (backwards ? "start" : "end");
  const left = textAlign === "center" ? -width / 2 : -width * Number(endsAtX);
  const baseline = heights[style.textBaseline];
  const glyphs = line.glyphs.map((glyph, i) => ({
    glyph,
    x: left + line.xs[i] * unit + (shifts[i] ?? 0),
    y: baseline + line.ys[i] * unit,
  }));
  return { width, glyphs, heights };
}

/** The box of a glyph's ink at a size, if it has any. */
function inkOf({ face, index }: Glyph, size: number): Box | undefined {
  const outline = outlineOf(face, index);
  if (outline?.isEmpty) return undefined;
  const image = outline ? undefined : resized(face, PICTURE_EM * 64).image(index);
  const box = image ? boxAt(image.x, image.y, image.width, image.height) : outline;
  const scale = image ? size / PICTURE_EM : size;
  return box && { left: box.left * scale, top: box.top * scale, right: box.right * scale, bottom: box.bottom * scale };
}

/** Measures one line of text. */
export function measureLine(text: string, style: TextStyle): TextMetrics {
  const { width, glyphs, heights } = layOutLine(text, style);
  const baseline = heights[style.textBaseline];
  let ink: Box | undefined;
  for (const { glyph, x, y } of glyphs) {
    const box = inkOf(glyph, style.font.size);
    if (box) ink = ink ? join(ink, shift(box, x, y)) : shift(box, x, y);
  }
  ink ??= boxAt(0, baseline, 0, 0);
  return {
    width,
    actualBoundingBoxLeft: 0 - ink.left,
    actualBoundingBoxRight: ink.right,
    actualBoundingBoxAscent: 0 - ink.top,
    actualBoundingBoxDescent: ink.bottom,
    fontBoundingBoxAscent: heights.ascent - baseline,
    fontBoundingBoxDescent: baseline - heights.descent,
    emHeightAscent: heights.top - baseline,
    emHeightDescent: baseline - heights.bottom,
    hangingBaseline: heights.hanging - baseline,
    alphabeticBaseline: 0 - baseline,
    ideographicBaseline: heights.ideographic - baseline,
  };
}
