import { FC, freetype, FT, FT_Bitmap_Size, FT_FaceRec, FT_GlyphSlotRec, FT_SizeRec } from "../../ffi/font.ts";
import { cString, type NonNullPointer, type Pointer, readBytes, Struct } from "../../ffi/memory.ts";
import type { Rect } from "../base/rect.ts";

/** A font file, and how fontconfig says to render it. */
export interface FaceSettings {
  readonly path: string;
  readonly index: number;
  readonly antialias: boolean;
  readonly hintStyle: number;
  readonly autohint: boolean;
  readonly embolden: boolean;
  /** How far upright outlines lean to stand in for italics, per unit of height. */
  readonly slant: number;
  /** The subpixel order and LCD filter as fontconfig numbers them, or empty where it has no opinion. */
  readonly rgba: string;
  readonly lcdFilter: string;
}

/** One shape of one face. */
export interface Glyph {
  readonly face: Face;
  /** Its number in the font file, or -1 for a character that shows nothing. */
  readonly index: number;
  /** Whole pixels to the next glyph. */
  readonly advance: number;
}

/** The pixels of one glyph. Exactly one of `coverage` and `colors` is set; both run row by row, without padding. */
export interface GlyphImage {
  /** From the origin of the text, on its baseline, to the left edge. */
  readonly x: number;
  /** From the baseline to the top edge, so usually negative. */
  readonly y: number;
  /** Pixels in a row. */
  readonly width: number;
  /** Number of rows. */
  readonly height: number;
  /** How much of each pixel the text's colour covers, from 0 to 255. */
  readonly coverage: Uint8Array | undefined;
  /** The glyph's own colours, as `0xAARRGGBB`, not premultiplied. */
  readonly colors: Uint32Array | undefined;
}

/** An open font file. All sizes share it, so native memory is bounded by the fonts installed. */
interface FontFile {
  readonly handle: NonNullPointer;
  readonly record: Struct;
  readonly slotHandle: Pointer;
  readonly slot: Struct;
  /** The size that FreeType is set to, in 64ths of a pixel. */
  size: number;
  /** What brings the chosen bitmap strike to that size. */
  zoom: number;
}

const MAX_CACHED_PIXELS = 1 << 20;
const files = new Map<string, FontFile | undefined>();
let library: Pointer = null;

function openFile(path: string, index: number): FontFile | undefined {
  const key = `${index} ${path}`;
  if (files.has(key)) return files.get(key);
  const result = new Struct(8);
  if (!library && freetype().FT_Init_FreeType(result.bytes) === 0) library = result.pointer(0);
  let file: FontFile | undefined;
  if (library && freetype().FT_New_Face(library, cString(path), BigInt(index), result.bytes) === 0) {
    const handle = result.pointer(0)!;
    const record = Struct.at(handle, FT_FaceRec.sizeof);
    const slotHandle = record.pointer(FT_FaceRec.glyph)!;
    file = { handle, record, slotHandle, slot: Struct.at(slotHandle, FT_GlyphSlotRec.sizeof), size: 0, zoom: 1 };
  }
  files.set(key, file);
  return file;
}

/** One font file at one size. It owns no native memory. */
export class Face {
  readonly settings: FaceSettings;
  /** In 64ths of a pixel. */
  readonly size: number;
  /** Equal for faces that render alike. */
  readonly key: string;
  /** Whether glyphs may bring their own colours. */
  readonly colored: boolean;
  /** Whether the file has the tables of TrueType and OpenType. */
  readonly isOpenType: boolean;
  readonly #file: FontFile;
  readonly #scalable: boolean;
  readonly #loadFlags: number;
  readonly #glyphs = new Map<number, Glyph>();
  readonly #images = new Map<number, GlyphImage | undefined>();
  #cachedPixels = 0;

  private constructor(file: FontFile, settings: FaceSettings, size: number) {
    this.settings = settings;
    this.size = size;
    this.key = `${size} ${Object.values(settings)}`;
    this.#file = file;
    const kind = file.record.int(FT_FaceRec.face_flags);
    this.colored = (kind & FT.FT_FACE_FLAG_COLOR) !== 0;
    this.isOpenType = (kind & FT.FT_FACE_FLAG_SFNT) !== 0;
    this.#scalable = (kind & FT.FT_FACE_FLAG_SCALABLE) !== 0;
    // These follow Xft's choices, so that an image and a canvas get the same glyphs.
    let flags: number = settings.antialias ? 0 : FT.FT_LOAD_TARGET_MONO;
    if (settings.hintStyle === FC.FC_HINT_NONE) flags |= FT.FT_LOAD_NO_HINTING;
    else if (settings.hintStyle === FC.FC_HINT_SLIGHT && settings.antialias) flags |= FT.FT_LOAD_TARGET_LIGHT;
    if (settings.autohint) flags |= FT.FT_LOAD_FORCE_AUTOHINT;
    if (this.colored) flags |= FT.FT_LOAD_COLOR;
    if (this.#scalable && (settings.antialias || settings.slant !== 0)) flags |= FT.FT_LOAD_NO_BITMAP;
    this.#loadFlags = flags;
  }

  /** Opens a face, unless FreeType cannot read its file. */
  static open(settings: FaceSettings, size: number): Face | undefined {
    const file = openFile(settings.path, settings.index);
    return file && new Face(file, settings, size);
  }

  /** Whole pixels above and below the baseline. */
  extents(): { ascent: number; descent: number } {
    const { record, zoom } = this.#sizedFile();
    const size = Struct.at(record.pointer(FT_FaceRec.size)!, FT_SizeRec.sizeof);
    return {
      ascent: Math.max(1, Math.ceil(size.int(FT_SizeRec["metrics.ascender"]) * zoom / 64)),
      descent: Math.max(0, Math.ceil(-size.int(FT_SizeRec["metrics.descender"]) * zoom / 64)),
    };
  }

  /** The index of a character's glyph, or 0 if the face lacks it. */
  indexOf(code: number): number {
    return freetype().FT_Get_Char_Index(this.#file.handle, BigInt(code));
  }

  /** Whether the face has all the characters of a grapheme, and FreeType can draw the first. */
  canDraw(codes: readonly number[]): boolean {
    if (codes.some((code) => this.indexOf(code) === 0)) return false;
    if (!this.colored || codes.length === 0 || String.fromCodePoint(codes[0]).trim() === "") return true;
    // Of a glyph in COLRv1 or SVG, FreeType gives an empty picture or none.
    const image = this.image(this.indexOf(codes[0]));
    const pixels = image?.coverage ?? image?.colors;
    return pixels !== undefined && pixels.some((pixel) => pixel !== 0);
  }

  /** FreeType's face, which all sizes share, set to this size until another size is used. */
  select(): NonNullPointer {
    return this.#sizedFile().handle;
  }

  /** Loads a glyph with FreeType's `flags`, for reading its outline. The slot holds it until the file's next load. */
  loadSlot(index: number, flags: number): Struct | undefined {
    const { slot } = this.#sizedFile();
    return this.#load(index, flags) ? slot : undefined;
  }

  /** The glyph with an index. */
  glyph(index: number): Glyph {
    let glyph = this.#glyphs.get(index);
    if (glyph) return glyph;
    let flags = this.#loadFlags | FT.FT_LOAD_BITMAP_METRICS_ONLY;
    // Slight hinting leaves widths alone, and starting the hinter takes milliseconds.
    if (flags & FT.FT_LOAD_TARGET_LIGHT) flags |= FT.FT_LOAD_NO_HINTING;
    const { slot, zoom } = this.#sizedFile();
    const advance = this.#load(index, flags) ? slot.int(FT_GlyphSlotRec["advance.x"]) * zoom / 64 : 0;
    glyph = { face: this, index, advance: Math.max(0, Math.round(advance)) | 0 };
    this.#glyphs.set(index, glyph);
    return glyph;
  }

  /** A glyph's pixels, placed from its own origin, or `undefined` if it has none. */
  image(index: number): GlyphImage | undefined {
    let image = this.#images.get(index);
    if (image || this.#images.has(index)) return image;
    image = this.#render(index, this.#loadFlags);
    // A glyph in SVG may have a plain outline too.
    if (!image && this.colored && this.#scalable) image = this.#render(index, this.#loadFlags & ~FT.FT_LOAD_COLOR);
    const pixels = image ? image.width * image.height : 0;
    if (this.#cachedPixels + pixels > MAX_CACHED_PIXELS) {
      this.#images.clear();
      this.#cachedPixels = 0;
    }
    this.#cachedPixels += pixels;
    this.#images.set(index, image);
    return image;
  }

  #sizedFile(): FontFile {
    const file = this.#file;
    if (file.size === this.size) return file;
    file.size = this.size;
    const count = file.record.int(FT_FaceRec.num_fixed_sizes);
    if (this.#scalable || count === 0) {
      freetype().FT_Set_Char_Size(file.handle, BigInt(this.size), BigInt(this.size), 0, 0);
      return file;
    }
    const strikes = Struct.at(file.record.pointer(FT_FaceRec.available_sizes)!, count * FT_Bitmap_Size.sizeof);
    const sizeOf = (strike: number) => strikes.int(strike * FT_Bitmap_Size.sizeof + FT_Bitmap_Size.y_ppem);
    // Colour strikes are scaled, and shrink better than they grow.
    const misfit = (size: number) => Math.abs(size - this.size) + (this.colored && size < this.size ? 1e6 : 0);
    let best = 0;
    for (let i = 1; i < count; i++) {
      if (misfit(sizeOf(i)) < misfit(sizeOf(best))) best = i;
    }
    freetype().FT_Select_Size(file.handle, best);
    file.zoom = this.colored ? this.size / Math.max(64, sizeOf(best)) : 1;
    return file;
  }

  #load(index: number, flags: number): boolean {
    if (freetype().FT_Load_Glyph(this.#file.handle, index, flags) !== 0) return false;
    if (this.settings.embolden && !this.colored) freetype().FT_GlyphSlot_Embolden(this.#file.slotHandle);
    return true;
  }

  #render(index: number, flags: number): GlyphImage | undefined {
    const { handle, slot, slotHandle, zoom } = this.#sizedFile();
    const { slant, antialias } = this.settings;
    const leans = slant !== 0 && !this.colored;
    if (leans) setSlant(handle, slant);
    const loaded = this.#load(index, flags);
    if (leans) setSlant(handle, 0);
    const mode = antialias ? FT.FT_RENDER_MODE_NORMAL : FT.FT_RENDER_MODE_MONO;
    if (!loaded || freetype().FT_Render_Glyph(slotHandle, mode) !== 0) return undefined;
    return readImage(slot, zoom);
  }
}

function setSlant(handle: NonNullPointer, slant: number): void {
  const one = 0x10000;
  const matrix = new BigInt64Array([one, Math.trunc(slant * one), 0, one].map(BigInt));
  freetype().FT_Set_Transform(handle, matrix, null);
}

/** Copies the glyph that FreeType has just rendered. */
function readImage(slot: Struct, zoom: number): GlyphImage | undefined {
  const x = slot.int(FT_GlyphSlotRec.bitmap_left);
  const y = -slot.int(FT_GlyphSlotRec.bitmap_top) | 0;
  const width = slot.int(FT_GlyphSlotRec["bitmap.width"]);
  const height = slot.int(FT_GlyphSlotRec["bitmap.rows"]);
  const pitch = slot.int(FT_GlyphSlotRec["bitmap.pitch"]);
  const buffer = slot.pointer(FT_GlyphSlotRec["bitmap.buffer"]);
  if (!buffer || width <= 0 || height <= 0 || pitch <= 0) return undefined;
  const bytes = readBytes(buffer, pitch * height);
  const format = slot.bytes[FT_GlyphSlotRec["bitmap.pixel_mode"]];
  if (format === FT.FT_PIXEL_MODE_BGRA) return scaleColors(bytes, pitch, { x, y, width, height }, zoom);
  if (format !== FT.FT_PIXEL_MODE_GRAY && format !== FT.FT_PIXEL_MODE_MONO) return undefined;
  const coverage = new Uint8Array(width * height);
  for (let row = 0; row < height; row++) {
    const from = row * pitch;
    const to = row * width;
    for (let i = 0; i < width; i++) {
      if (format === FT.FT_PIXEL_MODE_GRAY) coverage[to + i] = bytes[from + i];
      else if (bytes[from + (i >> 3)] & (0x80 >> i % 8)) coverage[to + i] = 255;
    }
  }
  return { x, y, width, height, coverage, colors: undefined };
}

/** Resamples premultiplied BGRA: averaged by area when shrinking, interpolated when growing. */
function scaleColors(bytes: Uint8Array, pitch: number, from: Rect, zoom: number): GlyphImage {
  const width = Math.max(1, Math.round(from.width * zoom));
  const height = Math.max(1, Math.round(from.height * zoom));
  const stepX = from.width / width;
  const stepY = from.height / height;
  const spanX = Math.max(1, stepX);
  const spanY = Math.max(1, stepY);

  const averageAt = (left: number, top: number): number => {
    const right = Math.min(left + spanX, from.width);
    const bottom = Math.min(top + spanY, from.height);
    let blue = 0;
    let green = 0;
    let red = 0;
    let alpha = 0;
    for (let row = Math.max(0, Math.floor(top)); row < bottom; row++) {
      const tall = Math.min(bottom, row + 1) - Math.max(top, row);
      for (let column = Math.max(0, Math.floor(left)); column < right; column++) {
        const area = tall * (Math.min(right, column + 1) - Math.max(left, column));
        const at = row * pitch + column * 4;
        blue += bytes[at] * area;
        green += bytes[at + 1] * area;
        red += bytes[at + 2] * area;
        alpha += bytes[at + 3] * area;
      }
    }
    if (alpha === 0) return 0;
    const straight = (channel: number) => Math.min(255, Math.round(channel * 255 / alpha));
    return Math.round(alpha / (spanX * spanY)) << 24 | straight(red) << 16 | straight(green) << 8 | straight(blue);
  };

  const colors = new Uint32Array(width * height);
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      colors[row * width + column] = averageAt((column + 0.5) * stepX - spanX / 2, (row + 0.5) * stepY - spanY / 2);
    }
  }
  const x = Math.round(from.x * zoom) | 0;
  const y = Math.round(from.y * zoom) | 0;
  return { x, y, width, height, coverage: undefined, colors };
}
