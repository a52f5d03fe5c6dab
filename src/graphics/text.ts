import { DRAW, xft, XftGlyphSpec } from "../../ffi/drawing.ts";
import { FC, fontconfig } from "../../ffi/font.ts";
import { cString, type Pointer } from "../../ffi/memory.ts";
import { exclusively } from "../../ffi/process_lock.ts";
import type { Face, Glyph } from "../font/face.ts";
import { Font, placeGlyphs } from "../font/font.ts";
import { escapeName } from "../font/typeface.ts";
import type { GCState } from "../raster/gc_state.ts";
import { Image } from "../raster/image.ts";
import type { Connection } from "../x11/connection.ts";
import type { Device, Target } from "./device.ts";
import { MAX_REQUEST_BYTES } from "./pixel_format.ts";
import { MAX_SHORT } from "./server_gc.ts";
import { blendImage } from "./upload.ts";

const MAX_OPEN_FONTS = 48;
const MAX_GLYPHS_AT_ONCE = 512;

/** The Xft fonts that are open on one display. */
class XftFonts {
  /** `XftGlyphSpec`s, as a word for the glyph and a word for its place. */
  readonly specs = new Int32Array(MAX_GLYPHS_AT_ONCE * XftGlyphSpec.sizeof / 4);
  readonly #connection: Connection;
  /** From the least recently used to the most. */
  readonly #fonts = new Map<string, Pointer>();
  #lastFace: Face | undefined;
  #lastFont: Pointer = null;

  constructor(connection: Connection) {
    this.#connection = connection;
    connection.beforeClose(() => {
      for (const key of this.#fonts.keys()) this.#close(key);
    });
  }

  /** Draws the first `count` of the specs in a face. */
  render(face: Face, count: number, source: bigint, picture: bigint): void {
    exclusively(() => {
      const font = this.#fontOf(face);
      const display = this.#connection.display;
      if (font) xft().XftGlyphSpecRender(display, DRAW.PictOpOver, source, font, picture, 0, 0, this.specs, count);
    });
  }

  /** The font that renders a face, valid until the next call, or `null` if Xft cannot open it. */
  #fontOf(face: Face): Pointer {
    if (face === this.#lastFace) return this.#lastFont;
    const font = this.#fonts.get(face.key) ?? this.#open(face);
    this.#fonts.delete(face.key);
    if (this.#fonts.size >= MAX_OPEN_FONTS) this.#close(this.#fonts.keys().next().value!);
    this.#fonts.set(face.key, font);
    this.#lastFace = face;
    this.#lastFont = font;
    return font;
  }

  #open({ settings, size }: Face): Pointer {
    const name = [
      `:file=${escapeName(settings.path)}:index=${settings.index}:pixelsize=${size / 64}`,
      `antialias=${settings.antialias}:autohint=${settings.autohint}:embolden=${settings.embolden}`,
      `hinting=${settings.hintStyle !== FC.FC_HINT_NONE}:hintstyle=${settings.hintStyle}`,
      `matrix=1 ${settings.slant} 0 1`,
      `rgba=${settings.rgba || FC.FC_RGBA_NONE}:lcdfilter=${settings.lcdFilter || FC.FC_LCD_DEFAULT}`,
      // Glyphs are drawn by index, and this spares Xft a scan of every character in the file.
      "charset=20",
    ].join(":");
    const pattern = fontconfig().FcNameParse(cString(name));
    const font = pattern && xft().XftFontOpenPattern(this.#connection.display, pattern);
    // An open font owns its pattern.
    if (pattern && !font) fontconfig().FcPatternDestroy(pattern);
    return font;
  }

  #close(key: string): void {
    const font = this.#fonts.get(key);
    if (font) xft().XftFontClose(this.#connection.display, font);
    this.#fonts.delete(key);
  }
}

const fontsByDevice = new WeakMap<Device, XftFonts>();

function fontsOf(device: Device): XftFonts {
  let fonts = fontsByDevice.get(device);
  if (!fonts) {
    fonts = new XftFonts(device.connection);
    fontsByDevice.set(device, fonts);
  }
  return fonts;
}

/** Draws a line of text whose baseline starts at a point of the pixmap. */
export function drawText(target: Target, state: GCState, x: number, y: number, text: string): void {
  const font = state.font ?? Font.default;
  const reach = 3 * font.height;
  if (!target.shows(-Infinity, y - reach, Infinity, y + reach)) return;
  const { count, glyphs, xs, ys } = placeGlyphs(font, text, target.left - x, target.right - x);
  const { device } = target;
  const fonts = fontsOf(device);
  const { specs } = fonts;
  for (let i = 0; i < count;) {
    const { face } = glyphs[i];
    // Colour glyphs never reach Xft, whose versions before 2.3.5 answer them with a request that the server refuses.
    if (face.colored) {
      drawColorGlyph(target, state, glyphs[i], x + xs[i], y + ys[i]);
      i++;
      continue;
    }
    // One call may have to upload every glyph in it.
    const most = Math.min(MAX_GLYPHS_AT_ONCE, Math.ceil(MAX_REQUEST_BYTES / (face.size / 64) ** 2));
    const end = Math.min(count, i + most);
    let length = 0;
    for (; i < end && glyphs[i].face === face; i++) {
      const left = x + xs[i];
      const baseline = y + ys[i];
      if (left > MAX_SHORT || baseline > MAX_SHORT || baseline < -MAX_SHORT) continue;
      specs[2 * length] = glyphs[i].index;
      specs[2 * length + 1] = (left & 0xffff) | (baseline << 16);
      length++;
    }
    const picture = target.picture(state, -MAX_SHORT, -MAX_SHORT, MAX_SHORT, MAX_SHORT);
    if (picture === undefined) return;
    fonts.render(face, length, device.solid(state.foreground), picture);
  }
}

function drawColorGlyph(target: Target, state: GCState, { face, index }: Glyph, x: number, y: number): void {
  const glyph = face.image(index);
  if (!glyph) return;
  const { width, height, colors, coverage } = glyph;
  const left = x + glyph.x;
  const top = y + glyph.y;
  const area = target.visible(left, top, left + width, top + height);
  if (!area) return;
  const data = colors ?? Uint32Array.from(coverage!, (alpha) => alpha << 24 | state.foreground);
  const part = { ...area, x: area.x - left, y: area.y - top };
  blendImage(target, state, new Image(width, height, { format: "rgba", data }), part, area.x, area.y, 1);
}
