import { GC_FUNCTIONS } from "./gc.ts";
import type { GCState } from "./gc_values.ts";
import type { Image, ImageFormat } from "./image.ts";
import { blend, fromArgb, toArgb } from "./pixels.ts";
import { type Band, BANDS, countEdges, findBand, type Region } from "./region.ts";

/** The ink of fills, solid lines and even dashes. */
export const EVEN = 0;
/** The ink of the gaps in double dashes. */
export const ODD = 1;
/** The foreground, whatever the fill style. */
export const SOLID = 2;

const NOOP = 0b0101;

/** Runs shorter than this are quicker to write in a loop than through a call. */
const LONG_RUN = 64;
/** And below this, checking for a pair of pixels costs more than it saves. */
const SHORT_RUN = 12;
const SWATCH_LENGTH = 1024;

// Copying a run from a row that already has the colour takes about two thirds of the time of `fill`.
let swatch: Int32Array | undefined;
let swatchViews: (Int32Array | undefined)[];
let swatchPixel = 0;
let swatchFilled = 0;

/** A run of one pixel value, good until the next call. */
function swatchOf(pixel: number, length: number): Int32Array {
  if (pixel !== swatchPixel || length > swatchFilled) {
    if (!swatch) swatch = new Int32Array(SWATCH_LENGTH), swatchViews = new Array(SWATCH_LENGTH + 1);
    swatchFilled = Math.min(2 * length, SWATCH_LENGTH);
    swatch.fill(swatchPixel = pixel, 0, swatchFilled);
  }
  return swatchViews[length] ??= swatch!.subarray(0, length);
}

let pairBits: DataView | undefined;

/** The number whose 64 bits are two of a pixel. It is NaN, and no use, for some opaque `"rgba"` pixels. */
function pairOf(pixel: number): number {
  pairBits ??= new DataView(new ArrayBuffer(8));
  pairBits.setInt32(0, pixel, true);
  pairBits.setInt32(4, pixel, true);
  return pairBits.getFloat64(0, true);
}

/** Fills at least two pixels, two at a time, between byte offsets. The last stores overlap instead of branching. */
function fillPairs(bytes: DataView, from: number, to: number, pair: number): void {
  if ((to - from | 0) > 16) {
    for (const last = to - 32 | 0; from < last; from = from + 32 | 0) {
      bytes.setFloat64(from, pair, true);
      bytes.setFloat64(from + 8 | 0, pair, true);
      bytes.setFloat64(from + 16 | 0, pair, true);
      bytes.setFloat64(from + 24 | 0, pair, true);
    }
    if ((to - from | 0) > 16) {
      bytes.setFloat64(from + 8 | 0, pair, true);
      bytes.setFloat64(from, pair, true);
    }
    from = to - 16 | 0;
  }
  bytes.setFloat64(from, pair, true);
  bytes.setFloat64(to - 8 | 0, pair, true);
}

/**
 * Writes runs of pixels into an image by a GC's clip, fill style, function and plane mask. Shapes only decide which
 * pixels they cover.
 */
export class Painter {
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
  readonly #longestCopy: number = 0;
  readonly #format: ImageFormat;
  readonly #bytes: DataView;
  /** The pixel last filled with, and its {@linkcode pairOf}. */
  #pairPixel = 0;
  #pair = NaN;
  #version = 0;
  #styleVersion = 0;
  #clipRegion: Region | undefined;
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
  #inks: Uint8Array | undefined;

  constructor({ data, width, height, format }: Image) {
    // Signed pixels stay small integers, which the engine need not box.
    this.data = data instanceof Uint8Array ? data : new Int32Array(data.buffer, data.byteOffset, data.length);
    this.stride = this.right = width;
    this.#height = this.bottom = height;
    this.#format = format;
    this.#bytes = new DataView(data.buffer, data.byteOffset, data.byteLength);
    if (format !== "bitmap") this.#longestCopy = SWATCH_LENGTH, this.#pair = 0;
  }

  /** Takes on a GC's values. */
  use(state: GCState): this {
    if (state === this.state && state.version === this.#version) return this;
    if (state !== this.state || state.styleVersion !== this.#styleVersion) this.#restyle(state);
    this.#version = state.version;
    this.pixel = fromArgb(state.foreground | 0xff000000, this.#format);
    return this;
  }

  #restyle(state: GCState): void {
    this.state = state;
    this.#styleVersion = state.styleVersion;
    const { clipRegion, clipX, clipY } = state;
    if (clipRegion !== this.#clipRegion || clipX !== this.#clipX || clipY !== this.#clipY) {
      this.#clipRegion = clipRegion, this.#clipX = clipX, this.#clipY = clipY;
      const whole = { x: 0, y: 0, width: this.stride, height: this.#height };
      const visible = clipRegion?.intersect({ ...whole, x: -clipX, y: -clipY }).offset(clipX, clipY);
      const { x, y, width, height } = visible?.bounds ?? whole;
      this.left = x | 0, this.top = y | 0, this.right = x + width | 0, this.bottom = y + height | 0;
      const bands = visible?.[BANDS] ?? [];
      this.#bands = bands.length > 1 || bands[0]?.edges.length > 2 ? bands : undefined;
    }
    const style = state.fillStyle;
    this.#pattern = style === "solid" ? undefined : style === "tiled" ? state.tilePixels : state.stipplePixels;
    this.#function = GC_FUNCTIONS.indexOf(state.function);
    this.#planes = fromArgb(state.planeMask, this.#format);
    // Only a function that inverts the pixel, for either value of the colour's bit, undoes itself.
    this.repeatable = (this.#function & 0b0011) !== 0b0010 && (this.#function & 0b1100) !== 0b1000;
    this.direct = state.function === "copy" && state.planeMask === 0xffffff && !this.#bands && !this.#pattern;
  }

  /** Whether the image has colour and its clip is no more than the box. */
  get isColorBox(): boolean {
    return this.#format !== "bitmap" && !this.#bands;
  }

  /** Whether a pixel lies in the box. */
  sees(x: number, y: number): boolean {
    return x >= this.left && x < this.right && y >= this.top && y < this.bottom;
  }

  /**
   * Starts a shape made of pieces that may overlap. Until `end`, each pixel ends up drawn once, in the last ink given
   * it. Under a very wide dashed line the caps overlap so much that gathering also beats drawing them all.
   */
  begin(overlapsMatter = true): void {
    this.#gathering = (overlapsMatter && !this.repeatable) ||
      (this.state.lineWidth > 100 && this.state.lineStyle === "onOffDash");
    if (this.#gathering) this.direct = false;
  }

  /** Draws what was gathered since `begin`. */
  end(): void {
    if (!this.#gathering) return;
    this.#gathering = false;
    this.#restyle(this.state);
    const inks = this.#inks ??= new Uint8Array(this.stride);
    for (const [y, runs] of this.#gathered) {
      for (let i = 0; i < runs.length; i += 3) inks.fill(runs[i + 2] + 1, runs[i], runs[i + 1]);
      for (let i = 0; i < runs.length; i += 3) {
        for (let x = runs[i]; x < runs[i + 1];) {
          const from = x, ink = inks[x];
          while (x < runs[i + 1] && inks[x] === ink) inks[x++] = 0;
          if (ink) this.span(y, from, x, ink - 1);
        }
      }
    }
    this.#gathered.clear();
  }

  /** Draws one pixel. */
  point(x: number, y: number, ink: number): void {
    if (!this.sees(x, y)) return;
    if (this.direct && ink !== ODD) this.data[y * this.stride + x] = this.pixel;
    else this.#indirect(y | 0, x | 0, x + 1 | 0, ink);
  }

  /** Draws from `from` up to `to` in row `y`, which must lie in the box. */
  span(y: number, from: number, to: number, ink: number): void {
    if (from < this.left) from = this.left;
    if (to > this.right) to = this.right;
    if (!(from < to)) return;
    if (!this.direct || ink === ODD) return this.#indirect(y | 0, from | 0, to | 0, ink);
    const row = Math.imul(y, this.stride);
    this.#fill(row + from | 0, row + to | 0, this.pixel);
  }

  /** Fills a box whose right and bottom edges lie outside it. */
  box(left: number, top: number, right: number, bottom: number, ink: number): void {
    left = clamp(left, this.left, this.right) | 0;
    right = clamp(right, this.left, this.right) | 0;
    top = clamp(top, this.top, this.bottom) | 0;
    bottom = clamp(bottom, this.top, this.bottom) | 0;
    if (left >= right || top >= bottom) return;
    if (!this.direct || ink === ODD) {
      for (let y = top; y < bottom; y++) this.#indirect(y, left, right, ink);
      return;
    }
    const { data, stride, pixel } = this;
    const width = right - left | 0, start = top * stride + left | 0, end = bottom * stride | 0;
    if (width === 1) { for (let at = start; at < end; at += stride) data[at] = pixel; }
    else if (width === stride) data.fill(pixel, start, end);
    else if (width >= LONG_RUN && width <= this.#longestCopy) {
      const run = swatchOf(pixel, width);
      for (let at = start; at < end; at += stride) data.set(run, at);
    } else if (width < LONG_RUN && this.#hasPair(pixel)) {
      const bytes = this.#bytes, pair = this.#pair;
      for (let at = start; at < end; at = at + stride | 0) fillPairs(bytes, at << 2, at + width << 2, pair);
    } else for (let at = start; at < end; at += stride) this.#fill(at, at + width | 0, pixel);
  }

  /** Lays a colour over one pixel in the box, by an alpha from 0 to 255. Only the clip and plane mask apply. */
  blend(x: number, y: number, color: number, alpha: number): void {
    const { data, state } = this, format = this.#format;
    if (this.#bands && (countEdges(this.#clipEdges(y), x) & 1) === 0) return;
    if (format === "bitmap" && alpha < 128) return;
    const at = y * this.stride + x;
    const under = toArgb(data[at], format);
    const over = format === "bitmap" ? color : blend(color, alpha, under);
    data[at] = fromArgb(under ^ (under ^ over) & (state.planeMask | 0xff000000), format);
  }

  #fill(from: number, to: number, pixel: number): void {
    const data = this.data;
    const length = to - from | 0;
    if (length < SHORT_RUN) {
      // Two pixels a turn, with any odd one written beforehand.
      data[from] = pixel;
      for (let at = from + (length & 1) | 0; at < to; at = at + 2 | 0) data[at] = data[at + 1 | 0] = pixel;
    } else if (length < LONG_RUN && this.#hasPair(pixel)) fillPairs(this.#bytes, from << 2, to << 2, this.#pair);
    else if (length <= this.#longestCopy) data.set(swatchOf(pixel, length), from);
    else data.fill(pixel, from, to);
  }

  /** Makes `#pair` two of a pixel, if that can be done. */
  #hasPair(pixel: number): boolean {
    if (pixel !== this.#pairPixel && this.#longestCopy > 0) this.#pair = pairOf(this.#pairPixel = pixel);
    return !Number.isNaN(this.#pair);
  }

  #clipEdges(y: number): readonly number[] {
    const band = this.#bands![findBand(this.#bands!, y)];
    return band.top <= y ? band.edges : [];
  }

  #indirect(y: number, from: number, to: number, ink: number): void {
    if (this.#gathering) {
      const runs = this.#gathered.get(y);
      if (!runs) return void this.#gathered.set(y, [from, to, ink]);
      const last = runs.length - 3;
      if (runs[last + 2] !== ink || from > runs[last + 1] || to < runs[last]) runs.push(from, to, ink);
      else runs[last] = Math.min(from, runs[last]), runs[last + 1] = Math.max(to, runs[last + 1]);
    } else if (this.#bands) {
      const edges = this.#clipEdges(y);
      for (let i = countEdges(edges, from) & ~1; i < edges.length && edges[i] < to; i += 2) {
        this.#paint(y, Math.max(from, edges[i]) | 0, Math.min(to, edges[i + 1]) | 0, ink);
      }
    } else this.#paint(y, from, to, ink);
  }

  #paint(y: number, from: number, to: number, ink: number): void {
    const state = this.state, pattern = this.#pattern, row = y * this.stride;
    const color = ink === ODD ? state.background : state.foreground;
    if (!pattern || ink === SOLID) return this.#combine(row + from, row + to, color);
    const { data, width, height } = pattern;
    const patternRow = modulo(y - state.patternY, height) * width;
    const tiled = state.fillStyle === "tiled", opaque = state.fillStyle === "opaqueStippled";
    for (let at = row + from, column = modulo(from - state.patternX, width); at < row + to; at++) {
      const value = data[patternRow + column];
      if (++column === width) column = 0;
      if (tiled) this.#combine(at, at + 1, value & 0xffffff);
      else if (opaque) this.#combine(at, at + 1, value ? state.foreground : state.background);
      else if (value) this.#combine(at, at + 1, color);
    }
  }

  /** A function's code is its truth table, so for one colour it comes down to bits to keep and bits to flip. */
  #combine(from: number, to: number, color: number): void {
    const data = this.data, code = this.#function, planes = this.#planes, format = this.#format;
    if (code === NOOP) return;
    const source = fromArgb(color, format);
    const overOnes = source & -(code & 1) | ~source & -(code >> 2 & 1);
    const overZeros = source & -(code >> 1 & 1) | ~source & -(code >> 3 & 1);
    const keep = (overOnes ^ overZeros | ~planes) & (format === "bitmap" ? 1 : 0xffffff);
    const flip = overZeros & planes | (format === "rgba" ? 0xff000000 : 0);
    if (keep === 0) this.#fill(from, to, flip);
    else if (format === "bitmap") { for (; from < to; from++) data[from] = (data[from] ? 1 : 0) ^ flip; }
    else for (; from < to; from++) data[from] = data[from] & keep ^ flip;
  }
}

/** The nearest value from `min` to `max`. */
export function clamp(value: number, min: number, max: number): number {
  return value < min ? min : value > max ? max : value;
}

/** The remainder that is never negative. */
export function modulo(value: number, divisor: number): number {
  const rest = value % divisor;
  return rest < 0 ? rest + divisor : rest;
}

/** `floor((a * b + c) / divisor)` for integers and a positive divisor, exact even when the product passes 2^53. */
export function mulDiv(a: number, b: number, c: number, divisor: number): number {
  if (Math.abs(a * b) < 2 ** 51) return Math.floor((a * b + c) / divisor);
  const sum = BigInt(a) * BigInt(b) + BigInt(c), big = BigInt(divisor);
  return Number(sum / big) - (sum % big < 0n ? 1 : 0);
}

/** The remainder that goes with {@linkcode mulDiv}. */
export function mulMod(a: number, b: number, c: number, divisor: number): number {
  if (Math.abs(a * b) < 2 ** 51) return a * b + c - Math.floor((a * b + c) / divisor) * divisor;
  return modulo(Number((BigInt(a) * BigInt(b) + BigInt(c)) % BigInt(divisor)), divisor);
}

/** A place in a GC's dash pattern. */
export class Dashes {
  /** The length after which the pattern repeats. */
  readonly period: number;
  /** How much of the current dash is left. */
  remaining: number;
  readonly #lengths: readonly number[];
  #index = 0;

  constructor({ dashes, dashOffset }: GCState) {
    this.#lengths = dashes;
    let sum = 0;
    for (let i = 0; i < dashes.length; i++) sum += dashes[i];
    // An odd list runs twice, with dashes and gaps swapped the second time.
    this.period = dashes.length % 2 ? 2 * sum : sum;
    this.remaining = dashes[0];
    this.skip(dashOffset);
  }

  /** `EVEN` in a dash, `ODD` in a gap. */
  get ink(): number {
    return this.#index & 1;
  }

  /** The whole length of the current dash. */
  get length(): number {
    return this.#lengths[this.#index % this.#lengths.length];
  }

  /** Moves to the start of the next dash or gap. */
  next(): void {
    if (++this.#index === 2 * this.#lengths.length) this.#index = 0;
    this.remaining = this.length;
  }

  /** Moves on by a distance, in a time that does not depend on it. */
  skip(distance: number): void {
    if (distance >= this.period) distance %= this.period;
    while (distance >= this.remaining) {
      distance -= this.remaining;
      this.next();
    }
    this.remaining -= distance;
  }
}
