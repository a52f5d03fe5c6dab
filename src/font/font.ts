import type { Rect } from "../base/rect.ts";
import { checkChoice, checkFinite, checkNumber, checkOptions, checkString, show } from "../base/checks.ts";
import type { GlyphImage } from "./face.ts";
import { type GlyphRun, type Graphemes, isPlain, placePlain, shape, type ShapedText } from "./shaping.ts";
import { GraphemeLayout, lastAtMost, type TextLayout } from "./text_layout.ts";
import { escapeName, FIRST_COMBINING, installedFamilies, Typeface } from "./typeface.ts";

export type { TextLayout, TextSpan } from "./text_layout.ts";

/** Options for making a {@linkcode Font}. */
export interface FontOptions {
  /** Device pixels to a logical pixel. At the default, 1, a point is 1/72 inch at 96 dots to the inch. */
  scale?: number;
}

/** What {@linkcode Font.with} can change. */
export interface FontChanges extends FontOptions {
  /** The family, or several in order of preference with commas between them. */
  family?: string;
  /** The size in points. */
  size?: number;
  /** Whether the weight is bold. */
  bold?: boolean;
  /** Whether the letters lean. */
  italic?: boolean;
}

/** @internal The key of the method that gives a canvas the glyphs to draw. */
export const PLACE_GLYPHS: unique symbol = Symbol("placeGlyphs");

const DEFAULT_FAMILY = "sans-serif";
const DEFAULT_SIZE = 10;
const PIXELS_PER_POINT = 96 / 72;
const MAX_PIXELS = 1024;
const MAX_NAME_LENGTH = 1024;
const MAX_TYPEFACES = 64;
const MAX_SHORT_LINES = 256;
const MAX_LONG_LINES = 8;
const LONG_LINE = 1024;
// Only these reach fontconfig: the rest either change the size behind our back or mean nothing in a request.
const PROPERTY =
  /^(\w+$|(weight|slant|width|style|spacing|foundry|lang|antialias|hinting|hintstyle|autohint|embolden|rgba|lcdfilter)=[^\\]*$)/;
const WEIGHT = /^(weight=.*|thin|(extra|ultra|semi|demi)?(light|bold|black)|book|regular|normal|medium|heavy)$/i;
const SLANT = /^(slant=.*|roman|italic|oblique)$/i;
const BOLD = /^((weight=)?(\w*(bold|black)|heavy)|weight=(1[89]\d|2\d\d)|style=.*(bold|black|heavy).*)$/i;
const ITALIC = /^((slant=)?(italic|oblique)|slant=1\d\d|style=.*(italic|oblique).*)$/i;

/** What has been loaded and shaped for one name at one size. Equal fonts share it. */
interface Loaded {
  readonly typeface: Typeface;
  readonly shortLines: Map<string, ShapedText>;
  /** Kept apart, so that a screenful of short lines does not push out one that took long to shape. */
  readonly longLines: Map<string, ShapedText>;
}

const loadedFonts = new Map<string, Loaded>();
const placed: GlyphRun = { count: 0, glyphs: [], xs: [], ys: [] };
let defaultFont: Font | undefined;

/**
 * A typeface at one size. It is immutable, needs no display and has nothing to free. Characters that it lacks come from
 * other installed fonts. All its measures are whole device pixels.
 */
export class Font {
  readonly #family: string;
  readonly #size: number;
  readonly #scale: number;
  readonly #properties: readonly string[];
  #loaded: Loaded | undefined;
  #averageWidth = 0;

  /**
   * Takes a fontconfig name: a family, a size in points (10 if left out) and properties, as in `"DejaVu Sans-12:bold"`.
   * An unknown family gets the nearest installed one. Nothing is loaded until the font is measured or drawn.
   */
  constructor(name: string, options: FontOptions = {}) {
    const action = `make the font ${show(name)}`;
    if (typeof name !== "string" || name.includes("\0") || name.length > MAX_NAME_LENGTH) {
      throw new TypeError(`Cannot ${action}: its name must be a string such as "DejaVu Sans-12:bold"`);
    }
    checkOptions(options, action);
    const head = /^(\\.?|[^\\:])*/s.exec(name)![0], rest = name.slice(head.length).split(":");
    const sized = /^((?:\\.|[^\\])*?)-(-?[\d.]+(?:e[-+]?\d+)?)\s*$/s.exec(head);
    let family = sized?.[1] ?? head, size = sized ? Number(sized[2]) : DEFAULT_SIZE;
    this.#properties = rest.map((property) => property.trim()).filter((property) => {
      const [key, value] = property.split("=");
      if (key === "family") family = value ?? "";
      else if (key === "size") size = Number(value);
      else if (key === "pixelsize") size = Number(value) / PIXELS_PER_POINT;
      else return PROPERTY.test(property);
    });
    const { scale = 1 } = options;
    this.#family = family.replace(/\\(.)/gs, "$1").trim() || DEFAULT_FAMILY;
    this.#scale = checkNumber(scale, `${action} with the scale`, 1 / 16, 16);
    this.#size = checkNumber(size, `${action} with the size`, 0.1, MAX_PIXELS / PIXELS_PER_POINT / scale);
  }

  /** The font of a GC that names none: the system's sans-serif at 10 points. */
  static get default(): Font {
    return defaultFont ??= new Font(DEFAULT_FAMILY);
  }

  /** The names of the installed families, in alphabetical order. */
  static families(): string[] {
    return [...installedFamilies()].sort((a, b) => a.toLowerCase() < b.toLowerCase() ? -1 : 1);
  }

  /** The family, size and properties, in the form that the constructor takes. */
  get name(): string {
    return nameOf(this.#family, this.#size, this.#properties);
  }

  /** The family that was asked for. */
  get family(): string {
    return this.#family;
  }

  /** The size in points. */
  get size(): number {
    return this.#size;
  }

  /** Device pixels to a logical pixel. */
  get scale(): number {
    return this.#scale;
  }

  /** Whether the name asks for a bold weight. */
  get bold(): boolean {
    return this.#properties.some((property) => BOLD.test(property));
  }

  /** Whether the name asks for italic or oblique letters. */
  get italic(): boolean {
    return this.#properties.some((property) => ITALIC.test(property));
  }

  /** How far a line reaches above its baseline. */
  get ascent(): number {
    return this.#load().typeface.ascent;
  }

  /** How far a line reaches below its baseline. */
  get descent(): number {
    return this.#load().typeface.descent;
  }

  /** The distance from one baseline to the next: `ascent + descent`. */
  get height(): number {
    return this.ascent + this.descent;
  }

  /** The width of a typical character, and in a monospaced font that of every character. */
  get averageWidth(): number {
    const sample = "Abcdefghijklmnopqrstuvwxyz0123";
    return this.#averageWidth ||= Math.max(1, Math.round(this.measure(sample) / sample.length));
  }

  /** A font like this one, but for the given changes. */
  with(changes: FontChanges): Font {
    const action = "change a font";
    checkOptions(changes, action);
    const { family = this.#family, size = this.#size, scale = this.#scale, bold, italic } = changes;
    checkString(family, "change a font's family to");
    checkFinite(size, "change a font's size to");
    let properties = this.#properties;
    const restyle = (word: string, wanted: boolean | undefined, current: boolean, kind: RegExp): void => {
      if (wanted !== undefined) checkChoice(wanted, `change a font's ${word} to`, [true, false]);
      // A style names both the weight and the slant, so changing either replaces it.
      const styled = (bold ?? italic) !== undefined && this.#properties.some(isStyle);
      if (wanted === undefined && !styled) return;
      properties = properties.filter((property) => !kind.test(property) && !isStyle(property));
      if (wanted ?? current) properties = [...properties, word];
    };
    restyle("bold", bold, this.bold, WEIGHT);
    restyle("italic", italic, this.italic, SLANT);
    const name = nameOf(family, size, properties);
    return name === this.name && scale === this.#scale ? this : new Font(name, { scale });
  }

  /** The width of one line of text. A tab counts as a space, and other control characters as nothing. */
  measure(text: string): number {
    const width = this.#plainWidth(checkString(text, "measure the text"));
    return width >= 0 ? width : this.#shape(text).width;
  }

  /** Lays out one line of text, for placing a caret and a selection in it. */
  layout(text: string): TextLayout {
    return new GraphemeLayout(text, this.#graphemes(checkString(text, "lay out the text")));
  }

  /** The text if it fits in `width`, else as many of its graphemes as fit before an ellipsis, else `""`. */
  truncate(text: string, width: number): string {
    checkNumber(width, "truncate text to a width of");
    if (this.measure(checkString(text, "truncate the text")) <= width) return text;
    const { starts, lefts, rights } = this.#graphemes(text);
    let count = 0;
    for (let room = width - this.measure("…"); count < lefts.length; count++) {
      if ((room -= rights[count] - lefts[count]) < 0) break;
    }
    // The last letter kept may take another shape, and so another width, once it is last.
    for (; count >= 0; count--) {
      const shortened = text.slice(0, starts[count]).trimEnd() + "…";
      if (this.measure(shortened) <= width) return shortened;
    }
    return "";
  }

  /**
   * @internal
   * The pixels of one line of text whose baseline starts at (0, 0), glyph by glyph. Glyphs outside `visible` are left
   * out. The pixel arrays are shared, and must not be changed.
   */
  rasterize(text: string, visible?: Rect): GlyphImage[] {
    const action = "rasterize text";
    checkString(text, action);
    if (visible !== undefined) {
      checkOptions(visible, action);
      for (const value of [visible.x, visible.y, visible.width, visible.height]) checkNumber(value, `${action} within`);
    }
    const left = visible?.x ?? -Infinity, right = visible ? left + visible.width : Infinity;
    const top = visible?.y ?? -Infinity, bottom = visible ? top + visible.height : Infinity;
    const { count, glyphs, xs, ys } = this[PLACE_GLYPHS](text, left, right);
    const images: GlyphImage[] = [];
    for (let i = 0; i < count; i++) {
      const image = glyphs[i].face.image(glyphs[i].index);
      if (!image) continue;
      const x = xs[i] + image.x, y = ys[i] + image.y, { width, height, coverage, colors } = image;
      if (x >= right || y >= bottom || x + width <= left || y + height <= top) continue;
      images.push({ x, y, width, height, coverage, colors });
    }
    return images;
  }

  /** The font's {@linkcode Font.name}. */
  toString(): string {
    return this.name;
  }

  /**
   * The glyphs whose ink may lie between `left` and `right`. The result is reused by the next call.
   *
   * @internal
   */
  [PLACE_GLYPHS](text: string, left: number, right: number): GlyphRun {
    const { typeface } = this.#load(), { basic } = typeface, { glyphs, xs, ys } = placed;
    // Ink overhangs its origin: a little to the left, and some ligatures run for several ems.
    const em = (typeface.primary.size >> 6) + 1;
    left -= 12 * em;
    right += 2 * em;
    let count = 0, plain = true;
    for (let at = 0, x = 0; at < text.length; at++) {
      let code = text.charCodeAt(at);
      if (code >= FIRST_COMBINING) {
        code = text.codePointAt(at)!;
        if (code > 0xffff) at++;
        if (!(plain = isPlain(code))) break;
      }
      // What lies beyond the right edge matters only if it turns the whole line around.
      if (x > right) continue;
      const glyph = (code < FIRST_COMBINING && basic[code]) || typeface.glyph(code);
      if (x >= left && glyph.index >= 0) {
        glyphs[count] = glyph;
        xs[count] = x;
        ys[count++] = 0;
      }
      x += glyph.advance;
    }
    if (!plain) {
      const line = this.#shape(text);
      count = 0;
      for (let i = lastAtMost(line.xs, left - 4 * em); i < line.count && line.xs[i] <= right + 4 * em; i++) {
        if (line.xs[i] < left || line.xs[i] > right) continue;
        glyphs[count] = line.glyphs[i];
        xs[count] = line.xs[i];
        ys[count++] = line.ys[i];
      }
    }
    placed.count = count;
    return placed;
  }

  #load(): Loaded {
    if (this.#loaded) return this.#loaded;
    const families = this.#family.split(",").map((family) => escapeName(family.trim()));
    const style = [families.join(), ...this.#properties].join(":");
    const size = Math.max(64, Math.round(this.#size * PIXELS_PER_POINT * this.#scale * 64));
    const key = `${size} ${style}`;
    let loaded = loadedFonts.get(key);
    if (!loaded) {
      loaded = { typeface: new Typeface(style, size), shortLines: new Map(), longLines: new Map() };
      if (loadedFonts.size >= MAX_TYPEFACES) loadedFonts.delete(loadedFonts.keys().next().value!);
      loadedFonts.set(key, loaded);
    }
    return this.#loaded = loaded;
  }

  /** The width of plain text, or -1 if the text needs shaping. */
  #plainWidth(text: string): number {
    const { typeface } = this.#load(), { basic } = typeface;
    let width = 0;
    for (let at = 0; at < text.length; at++) {
      let code = text.charCodeAt(at);
      if (code < FIRST_COMBINING) width += (basic[code] ?? typeface.glyph(code)).advance;
      else {
        code = text.codePointAt(at)!;
        if (code > 0xffff) at++;
        if (!isPlain(code)) return -1;
        width += typeface.glyph(code).advance;
      }
    }
    return width;
  }

  #graphemes(text: string): Graphemes {
    return this.#plainWidth(text) >= 0 ? placePlain(this.#load().typeface, text) : this.#shape(text);
  }

  #shape(text: string): ShapedText {
    const { typeface, shortLines, longLines } = this.#load(), long = text.length > LONG_LINE;
    const lines = long ? longLines : shortLines;
    let line = lines.get(text);
    if (line) return line;
    if (lines.size >= (long ? MAX_LONG_LINES : MAX_SHORT_LINES)) lines.delete(lines.keys().next().value!);
    lines.set(text, line = shape(typeface, text));
    return line;
  }
}

function nameOf(family: string, size: number, properties: readonly string[]): string {
  return [`${family.replace(/[\\:]|-$/g, "\\$&")}-${size}`, ...properties].join(":");
}

function isStyle(property: string): boolean {
  return property.startsWith("style=");
}
