import { checkChoice, checkInteger, checkNumber, checkOptions, checkString, refusal } from "../base/checks.ts";
import { checkColor, type Color } from "../base/color.ts";
import { intersect, type Rect } from "../base/rect.ts";
import { Font, typesetterOf } from "../font/font.ts";
import type { GC } from "./gc.ts";
import { gcState } from "./gc_state.ts";
import { blendRow, fromArgb, readRgbaBytes, signedPixels, toArgb, writeRgbaBytes } from "./pixels.ts";
import { scaleNearest, scaleSmooth } from "./scaling.ts";
import { checkArc, fillArc } from "./shapes/arc.ts";
import { fillPolygon } from "./shapes/polygon.ts";
import { drawThinArc } from "./shapes/thin_arc.ts";
import { drawThinLine, drawThinLines } from "./shapes/thin_line.ts";
import { drawWideArc } from "./shapes/wide_arc.ts";
import { drawFrame, drawWideLines } from "./shapes/wide_line.ts";
import { FOREGROUND_INK, MAIN_INK, SpanWriter } from "./span_writer.ts";
import {
  checkCoordinate,
  checkPoints,
  checkRect,
  checkSize,
  type CoordinateMode,
  type PointList,
  type Surface,
} from "./surface.ts";

/**
 * How an image stores a pixel.
 *
 * - `"bitmap"`: a byte, 0 for black and 1 for white. Every colour but black is stored as 1.
 * - `"rgb"`: `0x00RRGGBB`. The top byte is ignored when read.
 * - `"rgba"`: `0xAARRGGBB`, not premultiplied. Shapes are drawn opaque.
 */
export type ImageFormat = "bitmap" | "rgb" | "rgba";

/** Options for making an {@linkcode Image}. */
export interface ImageOptions {
  /** How pixels are stored. `"rgb"` by default. */
  format?: ImageFormat;
  /**
   * Pixels to use in place, exactly `width * height` of them: a `Uint8Array` for a bitmap, else a `Uint32Array`. Over a
   * `SharedArrayBuffer`, several threads can draw into one picture.
   */
  data?: Uint32Array | Uint8Array;
}

/** Options for `drawImage`. */
export interface DrawImageOptions {
  /** The part of the image to draw. All of it by default. */
  source?: Rect;
  /** From 0, invisible, to 1, the default. It multiplies the image's own alpha. */
  opacity?: number;
}

const MAX_SIDE = 32767;
const MAX_PIXELS = 0x10000000;
const FORMATS: readonly ImageFormat[] = ["bitmap", "rgb", "rgba"];
/** The X.Org server draws a larger thin ellipse, unless it is a circle, with a width of 1. */
const LARGEST_THIN_ELLIPSE = 800;

/** A picture in memory. It needs no display, and nothing to be freed. */
export class Image implements Surface {
  readonly #width: number;
  readonly #height: number;
  readonly #length: number = 0;
  readonly #format: ImageFormat;
  readonly #data: Uint32Array | Uint8Array;
  #writer: SpanWriter | undefined;

  /**
   * Makes an image that is black or, in `"rgba"`, transparent. Each side may be from 0 to 32767 pixels, and the whole
   * at most 2^28 pixels.
   */
  constructor(width: number, height: number, options: ImageOptions = {}) {
    const { format = "rgb", data } = checkOptions(options, "make an image");
    width = Math.round(checkNumber(width, "make an image with the width", 0, MAX_SIDE)) | 0;
    height = Math.round(checkNumber(height, "make an image with the height", 0, MAX_SIDE)) | 0;
    if (width * height > MAX_PIXELS) {
      throw new RangeError(`Cannot make an image of ${width} by ${height}: it may have at most ${MAX_PIXELS} pixels`);
    }
    checkChoice(format, "make an image with the format", FORMATS);
    const Pixels = format === "bitmap" ? Uint8Array : Uint32Array;
    if (data !== undefined && !(data instanceof Pixels)) {
      throw refusal(data, `make an image of the format "${format}" from`, `a ${Pixels.name}`);
    }
    if (data !== undefined && data.length !== width * height) {
      throw new RangeError(`Cannot make an image of ${width} by ${height} from ${data.length} pixels`);
    }
    this.#width = width;
    this.#height = height;
    this.#length = width * height;
    this.#format = format;
    this.#data = data ?? new Pixels(width * height);
  }

  /** Copies the web's `ImageData`, or anything else with a size and four bytes to a pixel, into an `"rgba"` image. */
  static fromImageData(imageData: Pick<ImageData, "width" | "height" | "data">): Image {
    const bytes = imageData?.data;
    if (!(bytes instanceof Uint8ClampedArray || bytes instanceof Uint8Array)) {
      throw refusal(imageData, "make an image from", "ImageData with four bytes to a pixel");
    }
    const { width, height } = imageData;
    checkInteger(width, "make an image from ImageData with the width", 0, MAX_SIDE);
    checkInteger(height, "make an image from ImageData with the height", 0, MAX_SIDE);
    if (bytes.length !== 4 * width * height) {
      throw new RangeError(`Cannot make an image of ${width} by ${height} from ${bytes.length} bytes`);
    }
    const image = new Image(width, height, { format: "rgba" });
    readRgbaBytes(bytes, image);
    return image;
  }

  /** Width in pixels. */
  get width(): number {
    return this.#width;
  }

  /** Height in pixels. */
  get height(): number {
    return this.#height;
  }

  /** How pixels are stored. */
  get format(): ImageFormat {
    return this.#format;
  }

  /** The pixels, to read or write: (x, y) is at `y * width + x`. Throws if their buffer was transferred or resized. */
  get data(): Uint32Array | Uint8Array {
    if (this.#data.length === this.#length) return this.#data;
    throw new TypeError("Cannot use the image: the buffer of its pixels has been transferred or resized");
  }

  /** The colour of a pixel, as `0xRRGGBB`. Throws a `RangeError` outside the image. */
  getPixel(x: number, y: number): number {
    return toArgb(this.data[this.#index(x, y, "read a pixel")], this.#format) & 0xffffff;
  }

  /** The opacity of a pixel, from 0 to 255. Only `"rgba"` has any but 255. Throws a `RangeError` outside the image. */
  getAlpha(x: number, y: number): number {
    return toArgb(this.data[this.#index(x, y, "read a pixel")], this.#format) >>> 24;
  }

  /** Replaces a pixel. Only `"rgba"` keeps `alpha`, from 0 to 255. Throws a `RangeError` outside the image. */
  setPixel(x: number, y: number, color: Color, alpha = 255): void {
    const rgb = checkColor(color, "set a pixel to");
    checkNumber(alpha, "set a pixel's alpha to", 0, 255);
    this.data[this.#index(x, y, "set a pixel")] = fromArgb(Math.round(alpha) << 24 | rgb, this.#format);
  }

  /** Copies the image, into another format if one is named. A format without alpha keeps the colours and drops it. */
  clone(options: { format?: ImageFormat } = {}): Image {
    const { format = this.#format } = checkOptions(options, "clone an image");
    const copy = new Image(this.#width, this.#height, { format });
    const from = this.data;
    const to = copy.#data;
    if (format === this.#format) {
      to.set(from);
    } else {
      for (let i = 0; i < to.length; i++) to[i] = fromArgb(toArgb(from[i], this.#format), format);
    }
    return copy;
  }

  /** Copies the image into the web's `ImageData`. */
  toImageData(): ImageData {
    if (this.data.length === 0) {
      throw new RangeError(`Cannot make ImageData of ${this.#width} by ${this.#height}: it must have a pixel`);
    }
    const imageData = new ImageData(this.#width, this.#height);
    writeRgbaBytes(this, imageData.data as Uint8ClampedArray);
    return imageData;
  }

  /** Makes a copy of another size. The filter is `"smooth"` by default; `"nearest"` keeps hard pixels. */
  scaled(width: number, height: number, options: { filter?: "smooth" | "nearest" } = {}): Image {
    const { filter = "smooth" } = checkOptions(options, "scale an image");
    checkChoice(filter, "scale an image with the filter", ["smooth", "nearest"]);
    const copy = new Image(width, height, { format: this.#format });
    const scale = filter === "smooth" ? scaleSmooth : scaleNearest;
    if (this.data.length > 0) scale(this, copy);
    return copy;
  }

  /** Lays an image, which may be this one, over this one by its alpha, with the corner of the part drawn at (x, y). */
  drawImage(image: Image, x: number, y: number, options: DrawImageOptions = {}): void {
    const action = "draw an image";
    checkImage(image, action);
    checkOptions(options, action);
    const whole = { x: 0, y: 0, width: image.#width, height: image.#height };
    const source = options.source === undefined ? whole : checkRect(options.source, action);
    const opacity = checkOpacity(options);
    const dx = checkCoordinate(x, action, "x") - source.x;
    const dy = checkCoordinate(y, action, "y") - source.y;
    const present = intersect(source, whole);
    const part = present && intersect(present, { x: -dx, y: -dy, width: this.#width, height: this.#height });
    if (!part) return;
    const to = signedPixels(this.data);
    let from = signedPixels(image.#data.subarray(part.y * image.#width, (part.y + part.height) * image.#width));
    // Pixels must not be overwritten before they are read. Two shared buffers may be the same memory.
    if (from.buffer === to.buffer || (isShared(from) && isShared(to))) {
      from = from instanceof Uint8Array ? new Uint8Array(from) : new Int32Array(from);
    }
    const isCopy = opacity === 1 && image.#format === this.#format && this.#format !== "rgba";
    for (let row = 0; row < part.height; row++) {
      const start = row * image.#width + part.x;
      const pixels = from.subarray(start, start + part.width);
      const target = (part.y + row + dy) * this.#width + part.x + dx;
      if (isCopy) to.set(pixels, target);
      else blendRow(pixels, image.#format, to.subarray(target, target + part.width), this.#format, opacity);
    }
  }

  /** Draws one pixel in the foreground colour, whatever the fill style. */
  drawPoint(gc: GC, x: number, y: number): void {
    const action = "draw a point";
    this.#writerFor(gc, action).point(checkCoordinate(x, action, "x"), checkCoordinate(y, action, "y"), FOREGROUND_INK);
  }

  /** Draws one pixel at each point. */
  drawPoints(gc: GC, points: PointList, mode?: CoordinateMode): void {
    const list = checkPoints(points, mode, "draw points");
    const writer = this.#writerFor(gc, "draw points");
    for (let i = 0; i < list.length; i += 2) writer.point(list[i], list[i + 1], FOREGROUND_INK);
  }

  /** Draws a line. A thin one includes both ends, unless the cap style is `"notLast"`. */
  drawLine(gc: GC, x1: number, y1: number, x2: number, y2: number): void {
    const action = "draw a line";
    const writer = this.#writerFor(gc, action);
    x1 = checkCoordinate(x1, action, "x1");
    y1 = checkCoordinate(y1, action, "y1");
    x2 = checkCoordinate(x2, action, "x2");
    y2 = checkCoordinate(y2, action, "y2");
    if (writer.state.lineWidth === 0) drawThinLine(writer, x1, y1, x2, y2);
    else drawWideLines(writer, [x1, y1, x2, y2]);
  }

  /** Draws joined lines through the points. The path is closed if it ends where it began. */
  drawLines(gc: GC, points: PointList, mode?: CoordinateMode): void {
    const list = checkPoints(points, mode, "draw lines");
    const writer = this.#writerFor(gc, "draw lines");
    if (list.length >= 4) drawPath(writer, list);
  }

  /** Outlines a rectangle. A thin outline spans `width + 1` by `height + 1` pixels. */
  drawRectangle(gc: GC, x: number, y: number, width: number, height: number): void {
    const action = "draw a rectangle";
    const writer = this.#writerFor(gc, action);
    x = checkCoordinate(x, action, "x");
    y = checkCoordinate(y, action, "y");
    const right = x + checkSize(width, action, "the width");
    const bottom = y + checkSize(height, action, "the height");
    const { lineWidth, lineStyle, joinStyle } = writer.state;
    if (lineWidth > 0 && lineStyle === "solid" && joinStyle === "miter") return drawFrame(writer, x, y, right, bottom);
    drawPath(writer, [x, y, right, y, right, bottom, x, bottom, x, y]);
  }

  /** Fills `width` by `height` pixels. */
  fillRectangle(gc: GC, x: number, y: number, width: number, height: number): void {
    const action = "fill a rectangle";
    const writer = this.#writerFor(gc, action);
    x = checkCoordinate(x, action, "x");
    y = checkCoordinate(y, action, "y");
    writer.box(x, y, x + checkSize(width, action, "the width"), y + checkSize(height, action, "the height"), MAIN_INK);
  }

  /** Outlines `sweep` degrees, from `start`, of the ellipse that fits a rectangle. A negative sweep runs clockwise. */
  drawArc(gc: GC, x: number, y: number, width: number, height: number, start: number, sweep: number): void {
    const arc = checkArc(x, y, width, height, start, sweep, "draw an arc");
    const writer = this.#writerFor(gc, "draw an arc");
    const canBeThin = arc.width === arc.height || Math.max(arc.width, arc.height) <= LARGEST_THIN_ELLIPSE;
    if (writer.state.lineWidth === 0 && canBeThin) drawThinArc(writer, arc);
    else drawWideArc(writer, arc);
  }

  /** Fills part of the ellipse that fits a rectangle: a pie slice or a chord, by the GC's arc mode. */
  fillArc(gc: GC, x: number, y: number, width: number, height: number, start: number, sweep: number): void {
    fillArc(this.#writerFor(gc, "fill an arc"), checkArc(x, y, width, height, start, sweep, "fill an arc"));
  }

  /** Fills a polygon by the GC's fill rule, closing it if need be. */
  fillPolygon(gc: GC, points: PointList, mode?: CoordinateMode): void {
    const list = checkPoints(points, mode, "fill a polygon");
    fillPolygon(this.#writerFor(gc, "fill a polygon"), list);
  }

  /**
   * Draws one line of text in the GC's font and foreground colour, with its baseline at `y`. The clip and plane mask
   * apply; the function and fill style do not.
   */
  drawString(gc: GC, x: number, y: number, text: string): void {
    const action = "draw text";
    const writer = this.#writerFor(gc, action);
    x = checkCoordinate(x, action, "x");
    y = checkCoordinate(y, action, "y");
    checkString(text, "draw the text");
    const { left, top, right, bottom, state } = writer;
    const visible = { x: left - x, y: top - y, width: right - left, height: bottom - top };
    for (const glyph of typesetterOf(state.font ?? Font.default).rasterize(text, visible)) {
      const part = intersect(glyph, visible);
      if (!part) continue;
      const { coverage, colors } = glyph;
      for (let row = part.y; row < part.y + part.height; row++) {
        for (let column = part.x; column < part.x + part.width; column++) {
          const at = (row - glyph.y) * glyph.width + column - glyph.x;
          const alpha = colors ? colors[at] >>> 24 : coverage![at];
          if (alpha > 0) writer.blend(x + column, y + row, colors ? colors[at] & 0xffffff : state.foreground, alpha);
        }
      }
    }
  }

  #writerFor(gc: GC, action: string): SpanWriter {
    const state = gcState(gc, action);
    if (this.#data.length !== this.#length) checkImage(this, action);
    this.#writer ??= new SpanWriter(this);
    return this.#writer.use(state);
  }

  #index(x: number, y: number, action: string): number {
    x = checkCoordinate(x, action, "x");
    y = checkCoordinate(y, action, "y");
    if (x >= 0 && y >= 0 && x < this.#width && y < this.#height) return y * this.#width + x;
    throw new RangeError(`Cannot ${action} at (${x}, ${y}): the image is ${this.#width} by ${this.#height}`);
  }
}

/** @internal Returns a caller's image, with all its pixels in place, or throws. `action` is as in "set the icon". */
export function checkImage(image: Image, action: string): Image {
  if (image instanceof Image && image.data) return image;
  throw refusal(image, `${action} with`, "an Image");
}

/** @internal The opacity that a caller's options ask for. */
export function checkOpacity({ opacity = 1 }: DrawImageOptions): number {
  return checkNumber(opacity, "draw an image with the opacity", 0, 1);
}

function drawPath(writer: SpanWriter, points: readonly number[]): void {
  if (writer.state.lineWidth === 0) drawThinLines(writer, points);
  else drawWideLines(writer, points);
}

function isShared({ buffer }: ArrayBufferView): boolean {
  return buffer instanceof SharedArrayBuffer;
}
