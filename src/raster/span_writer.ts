// In this file and the shapes, `| 0` tells the engine that a value is a 32-bit integer, which spares it overflow checks.

import { clamp, modulo } from "./arithmetic.ts";
import {
  type Band,
  bandsContain,
  boundsOfBands,
  combineBands,
  countEdges,
  edgesAt,
  INTERSECTION,
  offsetBands,
  rectangleBands,
} from "./bands.ts";
import { GC_FUNCTIONS, type GCState, patternOf } from "./gc_state.ts";
import type { Image, ImageFormat } from "./image.ts";
import { blend, fromArgb, signedPixels, toArgb } from "./pixels.ts";

/** The ink of fills, solid lines and dashes. */
export const MAIN_INK = 0;
/** The ink of the gaps in double dashes. */
export const GAP_INK = 1;
/** The foreground, whatever the fill style. */
export const FOREGROUND_INK = 2;

// A function's code is its truth table. Each of these bits is the result for one bit of the colour over one of the pixel.
const ONE_OVER_ONE = 0b0001;
const ONE_OVER_ZERO = 0b0010;
const ZERO_OVER_ONE = 0b0100;
const ZERO_OVER_ZERO = 0b1000;
const NOOP = ONE_OVER_ONE | ZERO_OVER_ONE;

/** Runs shorter than this are quicker to write in a loop than through a call. */
const LONG_RUN = 64;
/** And below this, checking for a pair of pixels costs more than it saves. */
const SHORT_RUN = 12;
const SWATCH_LENGTH = 1024;
/** Under a wider dashed line the caps overlap so much that gathering them beats drawing them all. */
const WIDEST_UNGATHERED_DASH = 100;

// Copying a run from a row that already has the colour takes about two thirds of the time of `fill`.
let swatch: Int32Array | undefined;
let swatchViews: (Int32Array | undefined)[];
let swatchPixel = 0;
let swatchFilled = 0;
let pairBits: DataView | undefined;

/** A run of one pixel value, good until the next call. */
function swatchOf(pixel: number, length: number): Int32Array {
  if (pixel !== swatchPixel || length > swatchFilled) fillSwatch(pixel, length);
  return swatchViews[length] ?? addSwatchView(length);
}

// These two are apart from their caller, so that it stays small enough for the engine to inline.
function fillSwatch(pixel: number, length: number): void {
  swatch ??= new Int32Array(SWATCH_LENGTH);
  swatchViews ??= new Array(SWATCH_LENGTH + 1);
  swatchPixel = pixel;
  swatchFilled = Math.min(2 * length, SWATCH_LENGTH);
  swatch.fill(pixel, 0, swatchFilled);
}

function addSwatchView(length: number): Int32Array {
  const view = swatch!.subarray(0, length);
  swatchViews[length] = view;
  return view;
}

/** The number whose 64 bits are two of a pixel. It is NaN, and no use, for some opaque `"rgba"` pixels. */
function pairOf(pixel: number): number {
  pairBits ??= new DataView(new ArrayBuffer(8));
  pairBits.setInt32(0, pixel, true);
  pairBits.setInt32(4, pixel, true);
  return pairBits.getFloat64(0, true);
}

/** Fills at least two pixels, two at a time, between byte offsets. The last stores overlap instead of branching. */
function fillPairs(bytes: DataView, from: number, to: number, pair: number): void {
  if (((to - from) | 0) > 16) {
    const last = (to - 32) | 0;
    for (; from < last; from = (from + 32) | 0) {
      bytes.setFloat64(from, pair, true);
      bytes.setFloat64((from + 8) | 0, pair, true);
      bytes.setFloat64((from + 16) | 0, pair, true);
      bytes.setFloat64((from + 24) | 0, pair, true);
    }
    if (((to - from) | 0) > 16) {
      bytes.setFloat64((from + 8) | 0, pair, true);
      bytes.setFloat64(from, pair, true);
    }
    from = (to - 16) | 0;
  }
  bytes.setFloat64(from, pair, true);
  bytes.setFloat64((to - 8) | 0, pair, true);
}

/** Whether a function inverts the pixel under some colour, and so undoes itself. */
function inverts(code: number): boolean {
  return (code & (ONE_OVER_ONE | ONE_OVER_ZERO)) === ONE_OVER_ZERO ||
    (code & (ZERO_OVER_ONE | ZERO_OVER_ZERO)) === ZERO_OVER_ZERO;
}

/**
 * Writes spans of pixels into an image by a GC's clip, fill style, function and plane mask. Shapes only decide which
 * pixels they cover.
 */
export class SpanWriter {
  /** The box outside which nothing is drawn. Shapes skip what lies beyond it. */
  left = 0;
  top = 0;
  right = 0;
  bottom = 0;
  /** The pixels, and the distance between their rows. */
  readonly data: Int32Array | Uint8Array;
  readonly stride: number = 0;
  /** Whether every pixel in the box may simply be replaced with `pixel`. */
  direct = false;
  pixel = 0;
  /** Whether drawing a pixel twice is the same as drawing it once. */
  repeatable = false;
  /** The values to draw by. */
  state!: GCState;

  readonly #height: number;
  /** The longest run that can be copied from the swatch: none, in a bitmap. */
  readonly #longestCopy: number = 0;
  readonly #format: ImageFormat;
  readonly #bytes: DataView;
  /** The pixel last filled with, and its {@linkcode pairOf}. */
  #pairPixel = 0;
  #pair = NaN;
  #version = 0;
  #styleVersion = 0;
  #clip: readonly Band[] | undefined;
  #clipX = 0;
  #clipY = 0;
  /** The clip within the image, unless it is just the box. */
  #bands: readonly Band[] | undefined;
  #pattern: Image | undefined;
  #function = 0;
  #planes = 0;
  #gathering = false;
  /** While gathering, each row's runs as (start, end, ink). */
  readonly #gathered = new Map<number, number[]>();
  /** For one gathered row, each pixel's ink plus one, or 0. */
  #rowInks: Uint8Array | undefined;

  constructor({ data, width, height, format }: Image) {
    this.data = signedPixels(data);
    this.stride = width;
    this.right = width;
    this.#height = height;
    this.bottom = height;
    this.#format = format;
    this.#bytes = new DataView(data.buffer, data.byteOffset, data.byteLength);
    if (format !== "bitmap") {
      this.#longestCopy = SWATCH_LENGTH;
      this.#pair = 0;
    }
  }

  /** Takes on a GC's values. */
  use(state: GCState): this {
    if (state === this.state && state.version === this.#version) return this;
    if (state !== this.state || state.styleVersion !== this.#styleVersion) this.#restyle(state);
    this.#version = state.version;
    this.pixel = fromArgb(state.foreground | 0xff000000, this.#format);
    return this;
  }

  /** Whether the image has colour and its clip is no more than the box. */
  get isColorBox(): boolean {
    return this.#format !== "bitmap" && !this.#bands;
  }

  /** Whether a pixel lies in the box. */
  sees(x: number, y: number): boolean {
    return x >= this.left && x < this.right && y >= this.top && y < this.bottom;
  }

  /** Starts a shape of pieces that may overlap. Until `endShape`, each pixel is drawn once, in the last ink given it. */
  beginShape(overlapsMatter = true): void {
    const { lineWidth, lineStyle } = this.state;
    const hasHugeDashes = lineWidth > WIDEST_UNGATHERED_DASH && lineStyle === "onOffDash";
    this.#gathering = (overlapsMatter && !this.repeatable) || hasHugeDashes;
    if (this.#gathering) this.direct = false;
  }

  /** Draws what was gathered since `beginShape`. */
  endShape(): void {
    if (!this.#gathering) return;
    this.#gathering = false;
    this.#restyle(this.state);
    for (const [y, runs] of this.#gathered) this.#drawGathered(y, runs);
    this.#gathered.clear();
  }

  /** Draws one pixel. */
  point(x: number, y: number, ink: number): void {
    if (!this.sees(x, y)) return;
    if (this.direct && ink !== GAP_INK) this.data[y * this.stride + x] = this.pixel;
    else this.#styledSpan(y | 0, x | 0, (x + 1) | 0, ink);
  }

  /** Draws from `from` up to `to` in row `y`, which must lie in the box. */
  span(y: number, from: number, to: number, ink: number): void {
    if (from < this.left) from = this.left;
    if (to > this.right) to = this.right;
    // Written this way round so that NaN draws nothing.
    if (!(from < to)) return;
    if (!this.direct || ink === GAP_INK) return this.#styledSpan(y | 0, from | 0, to | 0, ink);
    const row = Math.imul(y, this.stride);
    this.#fill((row + from) | 0, (row + to) | 0, this.pixel);
  }

  /** Fills a box whose right and bottom edges lie outside it. */
  box(left: number, top: number, right: number, bottom: number, ink: number): void {
    left = clamp(left, this.left, this.right) | 0;
    right = clamp(right, this.left, this.right) | 0;
    top = clamp(top, this.top, this.bottom) | 0;
    bottom = clamp(bottom, this.top, this.bottom) | 0;
    if (left >= right || top >= bottom) return;
    if (!this.direct || ink === GAP_INK) {
      for (let y = top; y < bottom; y++) this.#styledSpan(y, left, right, ink);
      return;
    }
    const { data, stride, pixel } = this;
    const width = (right - left) | 0;
    const start = (top * stride + left) | 0;
    const end = (bottom * stride) | 0;
    if (width === 1) {
      for (let at = start; at < end; at += stride) data[at] = pixel;
    } else if (width === stride) {
      data.fill(pixel, start, end);
    } else if (width >= LONG_RUN && width <= this.#longestCopy) {
      const run = swatchOf(pixel, width);
      for (let at = start; at < end; at += stride) data.set(run, at);
    } else if (width < LONG_RUN && this.#preparePair(pixel)) {
      const bytes = this.#bytes;
      const pair = this.#pair;
      for (let at = start; at < end; at = (at + stride) | 0) fillPairs(bytes, at << 2, (at + width) << 2, pair);
    } else {
      for (let at = start; at < end; at += stride) this.#fill(at, (at + width) | 0, pixel);
    }
  }

  /** Lays a colour over one pixel in the box, by an alpha from 0 to 255. Only the clip and plane mask apply. */
  blend(x: number, y: number, color: number, alpha: number): void {
    const format = this.#format;
    if (this.#bands && !bandsContain(this.#bands, x, y)) return;
    if (format === "bitmap" && alpha < 128) return;
    const at = y * this.stride + x;
    const under = toArgb(this.data[at], format);
    const over = format === "bitmap" ? color : blend(color, alpha, under);
    const writable = this.state.planeMask | 0xff000000;
    this.data[at] = fromArgb((over & writable) | (under & ~writable), format);
  }

  #restyle(state: GCState): void {
    this.state = state;
    this.#styleVersion = state.styleVersion;
    const { clipBands, clipX, clipY } = state;
    if (clipBands !== this.#clip || clipX !== this.#clipX || clipY !== this.#clipY) this.#reclip(state);
    this.#pattern = patternOf(state);
    this.#function = GC_FUNCTIONS.indexOf(state.function);
    this.#planes = fromArgb(state.planeMask, this.#format);
    this.repeatable = !inverts(this.#function);
    this.direct = state.function === "copy" && state.planeMask === 0xffffff && !this.#bands && !this.#pattern;
  }

  #reclip({ clipBands, clipX, clipY }: GCState): void {
    this.#clip = clipBands;
    this.#clipX = clipX;
    this.#clipY = clipY;
    const whole = rectangleBands({ x: -clipX, y: -clipY, width: this.stride, height: this.#height });
    const bands = offsetBands(clipBands ? combineBands(clipBands, whole, INTERSECTION) : whole, clipX, clipY);
    const { x, y, width, height } = boundsOfBands(bands);
    this.left = x | 0;
    this.top = y | 0;
    this.right = (x + width) | 0;
    this.bottom = (y + height) | 0;
    const isBox = bands.length === 0 || (bands.length === 1 && bands[0].edges.length === 2);
    this.#bands = isBox ? undefined : bands;
  }

  #fill(from: number, to: number, pixel: number): void {
    const data = this.data;
    const length = (to - from) | 0;
    if (length < SHORT_RUN) {
      // Two pixels a turn, with any odd one written beforehand.
      data[from] = pixel;
      for (let at = (from + (length & 1)) | 0; at < to; at = (at + 2) | 0) {
        data[at] = pixel;
        data[(at + 1) | 0] = pixel;
      }
    } else if (length < LONG_RUN && this.#preparePair(pixel)) {
      fillPairs(this.#bytes, from << 2, to << 2, this.#pair);
    } else if (length <= this.#longestCopy) {
      data.set(swatchOf(pixel, length), from);
    } else {
      data.fill(pixel, from, to);
    }
  }

  /** Makes `#pair` two of a pixel, and returns whether that could be done. */
  #preparePair(pixel: number): boolean {
    if (pixel !== this.#pairPixel && this.#longestCopy > 0) {
      this.#pairPixel = pixel;
      this.#pair = pairOf(pixel);
    }
    return !Number.isNaN(this.#pair);
  }

  /** Draws a span that lies in the box, where pixels cannot simply be replaced. */
  #styledSpan(y: number, from: number, to: number, ink: number): void {
    if (this.#gathering) return this.#gather(y, from, to, ink);
    if (!this.#bands) return this.#clippedSpan(y, from, to, ink);
    const edges = edgesAt(this.#bands, y);
    const passed = countEdges(edges, from);
    for (let i = passed - passed % 2; i < edges.length && edges[i] < to; i += 2) {
      this.#clippedSpan(y, Math.max(from, edges[i]) | 0, Math.min(to, edges[i + 1]) | 0, ink);
    }
  }

  #gather(y: number, from: number, to: number, ink: number): void {
    const runs = this.#gathered.get(y);
    if (!runs) {
      this.#gathered.set(y, [from, to, ink]);
      return;
    }
    const last = runs.length - 3;
    const touchesLast = runs[last + 2] === ink && from <= runs[last + 1] && to >= runs[last];
    if (touchesLast) {
      runs[last] = Math.min(from, runs[last]);
      runs[last + 1] = Math.max(to, runs[last + 1]);
    } else {
      runs.push(from, to, ink);
    }
  }

  #drawGathered(y: number, runs: readonly number[]): void {
    this.#rowInks ??= new Uint8Array(this.stride);
    const inks = this.#rowInks;
    for (let i = 0; i < runs.length; i += 3) inks.fill(runs[i + 2] + 1, runs[i], runs[i + 1]);
    // Pixels are cleared as they are drawn, so a later run that overlaps finds nothing there.
    for (let i = 0; i < runs.length; i += 3) {
      const end = runs[i + 1];
      for (let x = runs[i]; x < end;) {
        const from = x;
        const mark = inks[x];
        for (; x < end && inks[x] === mark; x++) inks[x] = 0;
        if (mark !== 0) this.span(y, from, x, mark - 1);
      }
    }
  }

  /** Draws a span that lies wholly in the clip. */
  #clippedSpan(y: number, from: number, to: number, ink: number): void {
    const { foreground, background, fillStyle, patternX, patternY } = this.state;
    const pattern = this.#pattern;
    const row = y * this.stride;
    const color = ink === GAP_INK ? background : foreground;
    if (!pattern || ink === FOREGROUND_INK) return this.#combine(row + from, row + to, color);
    const { data, width, height } = pattern;
    const patternRow = modulo(y - patternY, height) * width;
    let column = modulo(from - patternX, width);
    for (let at = row + from; at < row + to; at++) {
      const value = data[patternRow + column];
      column = column + 1 === width ? 0 : column + 1;
      if (fillStyle === "tiled") this.#combine(at, at + 1, value & 0xffffff);
      else if (fillStyle === "opaqueStippled") this.#combine(at, at + 1, value ? foreground : background);
      else if (value) this.#combine(at, at + 1, color);
    }
  }

  /** Applies the function and the plane mask, which for one colour come down to bits to keep and bits to flip. */
  #combine(from: number, to: number, color: number): void {
    const code = this.#function;
    if (code === NOOP) return;
    const data = this.data;
    const planes = this.#planes;
    const format = this.#format;
    const source = fromArgb(color, format);
    const overOnes = (code & ONE_OVER_ONE ? source : 0) | (code & ZERO_OVER_ONE ? ~source : 0);
    const overZeros = (code & ONE_OVER_ZERO ? source : 0) | (code & ZERO_OVER_ZERO ? ~source : 0);
    const keep = ((overOnes ^ overZeros) | ~planes) & (format === "bitmap" ? 1 : 0xffffff);
    const flip = (overZeros & planes) | (format === "rgba" ? 0xff000000 : 0);
    if (keep === 0) {
      this.#fill(from, to, flip);
    } else if (format === "bitmap") {
      for (let at = from; at < to; at++) data[at] = (data[at] ? 1 : 0) ^ flip;
    } else {
      for (let at = from; at < to; at++) data[at] = (data[at] & keep) ^ flip;
    }
  }
}
