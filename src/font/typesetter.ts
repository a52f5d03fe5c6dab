import type { Rect } from "../base/rect.ts";
import type { Glyph, GlyphImage } from "./face.ts";
import { renderingProperties } from "./rendering.ts";
import { type GlyphRun, type Graphemes, isPlain, placePlain, shape, type ShapedText } from "./shaping.ts";
import { lastAtMost } from "./text_layout.ts";
import { FIRST_COMBINING, Typeface } from "./typeface.ts";

const MAX_TYPESETTERS = 64;
const MAX_SHORT_LINES = 256;
const MAX_LONG_LINES = 8;
const LONG_LINE = 1024;

const typesetters = new Map<string, Typesetter>();
const placed: GlyphRun = { count: 0, glyphs: [], xs: [], ys: [] };

function addPlaced(glyph: Glyph, x: number, y: number): void {
  const index = placed.count++;
  placed.glyphs[index] = glyph;
  placed.xs[index] = x;
  placed.ys[index] = y;
}

function makeRoom(cache: Map<string, unknown>, capacity: number): void {
  if (cache.size >= capacity) cache.delete(cache.keys().next().value!);
}

/** Measures and places lines in one typeface, and remembers those that needed shaping. Equal fonts share one. */
export class Typesetter {
  readonly typeface: Typeface;
  readonly #rendering: string;
  readonly #shortLines = new Map<string, ShapedText>();
  /** Kept apart, so that a screenful of short lines does not push out one that took long to shape. */
  readonly #longLines = new Map<string, ShapedText>();

  private constructor(style: string, size: number) {
    this.#rendering = renderingProperties();
    this.typeface = new Typeface(style, size, this.#rendering);
  }

  /** The typesetter for a fontconfig name that has no size, at a size in 64ths of a pixel. */
  static for(style: string, size: number): Typesetter {
    const key = `${size} ${style} ${renderingProperties()}`;
    let typesetter = typesetters.get(key);
    if (!typesetter) {
      typesetter = new Typesetter(style, size);
      makeRoom(typesetters, MAX_TYPESETTERS);
      typesetters.set(key, typesetter);
    }
    return typesetter;
  }

  /** Whether the desktop's settings are still those that it was made for. */
  get isCurrent(): boolean {
    return this.#rendering === renderingProperties();
  }

  measure(text: string): number {
    const width = this.#plainWidth(text);
    return width >= 0 ? width : this.#shape(text).width;
  }

  graphemes(text: string): Graphemes {
    return this.#plainWidth(text) >= 0 ? placePlain(this.typeface, text) : this.#shape(text);
  }

  /** The glyphs whose ink may lie between `left` and `right`. The result is reused by the next call. */
  place(text: string, left: number, right: number): GlyphRun {
    // Ink overhangs its origin: a little to the left, and some ligatures run for several ems.
    const em = (this.typeface.primary.size >> 6) + 1;
    const from = left - 12 * em;
    const to = right + 2 * em;
    if (this.#placePlain(text, from, to)) return placed;
    const { count, glyphs, xs, ys } = this.#shape(text);
    // Marks stand a little out of order, so the search starts early and ends late.
    const disorder = 4 * em;
    placed.count = 0;
    for (let i = lastAtMost(xs, from - disorder); i < count && xs[i] <= to + disorder; i++) {
      if (xs[i] >= from && xs[i] <= to) addPlaced(glyphs[i], xs[i], ys[i]);
    }
    return placed;
  }

  /**
   * The pixels of a line whose baseline starts at (0, 0), glyph by glyph. Glyphs outside `visible` are left out. The
   * pixel arrays are shared, and must not be changed.
   */
  rasterize(text: string, visible?: Rect): GlyphImage[] {
    const left = visible?.x ?? -Infinity;
    const top = visible?.y ?? -Infinity;
    const right = visible ? left + visible.width : Infinity;
    const bottom = visible ? top + visible.height : Infinity;
    const { count, glyphs, xs, ys } = this.place(text, left, right);
    const images: GlyphImage[] = [];
    for (let i = 0; i < count; i++) {
      const image = glyphs[i].face.image(glyphs[i].index);
      if (!image) continue;
      const { width, height, coverage, colors } = image;
      const x = xs[i] + image.x;
      const y = ys[i] + image.y;
      if (x >= right || y >= bottom || x + width <= left || y + height <= top) continue;
      images.push({ x, y, width, height, coverage, colors });
    }
    return images;
  }

  /** Places the glyphs whose origins lie between `left` and `right`, or returns false if the text needs shaping. */
  #placePlain(text: string, left: number, right: number): boolean {
    const { typeface } = this;
    let x = 0;
    placed.count = 0;
    for (let at = 0; at < text.length; at++) {
      let code = text.charCodeAt(at);
      if (code >= FIRST_COMBINING) {
        code = text.codePointAt(at)!;
        if (code > 0xffff) at++;
        if (!isPlain(code)) return false;
      }
      // What lies beyond the right edge matters only if it turns the whole line around.
      if (x > right) continue;
      const glyph = typeface.glyph(code);
      if (x >= left && glyph.index >= 0) addPlaced(glyph, x, 0);
      x += glyph.advance;
    }
    return true;
  }

  /** The width of plain text, or -1 if the text needs shaping. */
  #plainWidth(text: string): number {
    const { typeface } = this;
    const { basic } = typeface;
    let width = 0;
    for (let at = 0; at < text.length; at++) {
      const unit = text.charCodeAt(at);
      if (unit < FIRST_COMBINING) {
        width += (basic[unit] ?? typeface.glyph(unit)).advance;
        continue;
      }
      const code = text.codePointAt(at)!;
      if (code > 0xffff) at++;
      if (!isPlain(code)) return -1;
      width += typeface.glyph(code).advance;
    }
    return width;
  }

  #shape(text: string): ShapedText {
    const isLong = text.length > LONG_LINE;
    const lines = isLong ? this.#longLines : this.#shortLines;
    let line = lines.get(text);
    if (!line) {
      line = shape(this.typeface, text);
      makeRoom(lines, isLong ? MAX_LONG_LINES : MAX_SHORT_LINES);
      lines.set(text, line);
    }
    return line;
  }
}
