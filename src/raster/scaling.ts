import type { Rect } from "../base/rect.ts";
import type { Image } from "./image.ts";
import { signedPixels } from "./pixels.ts";

/** The source pixels that one target pixel takes from, along one axis. */
interface Taps {
  readonly first: number;
  /** The share of each pixel from `first` on. They add up to 1. */
  readonly weights: Float64Array;
}

/** The sum of a channel over this many rows fits in 15 bits, so red and blue can be added in one word. */
const MAX_SUMMED_ROWS = 128;

/** Fills `target` with `source` stretched to its size, taking the pixel under each centre. */
export function scaleNearest(source: Image, target: Image): void {
  const { width, height, data } = target;
  const columns = Int32Array.from({ length: width }, (_, x) => (x + 0.5) * source.width / width);
  const pixels = source.data;
  for (let y = 0; y < height; y++) {
    const row = Math.floor((y + 0.5) * source.height / height) * source.width;
    for (let x = 0; x < width; x++) data[y * width + x] = pixels[row + columns[x]];
  }
}

/** Fills `target` with `source` stretched to its size: interpolated when growing, averaged by area when shrinking. */
export function scaleSmooth(source: Image, target: Image): void {
  const fillRow = smoothRows(source, target);
  for (let y = 0; y < target.height; y++) fillRow(y);
}

/** {@linkcode scaleSmooth} in steps: the result fills one row of `target`. */
export function smoothRows(source: Image, target: Image): (y: number) => void {
  const pixels = signedPixels(source.data);
  const hasAlpha = source.format === "rgba";
  const columns = findTaps(source.width, target.width);
  // For each source column: alpha, then red, green and blue weighted by it, so that transparent pixels give no colour.
  const line = new Float64Array(source.width * 4);
  const rowTaps = findTaps(source.height, target.height);
  return (y) => {
    const rows = rowTaps[y];
    const stored = pixels.subarray(rows.first * source.width, (rows.first + rows.weights.length) * source.width);
    const band = stored instanceof Uint8Array ? blackAndWhite(stored) : stored;
    const isMixed = rows.weights.length <= MAX_SUMMED_ROWS && mixOpaqueRows(band, rows.weights, hasAlpha, line);
    if (!isMixed) mixRows(band, rows.weights, hasAlpha, line);
    mixColumns(line, columns, target, y);
  };
}

function findTaps(from: number, to: number): Taps[] {
  const reach = Math.max(1, from / to) / 2;
  return Array.from({ length: to }, (_, i) => {
    const centre = (i + 0.5) * from / to;
    const low = Math.max(0, centre - reach);
    const high = Math.min(from, centre + reach);
    const first = Math.floor(low);
    const weights = new Float64Array(Math.ceil(high) - first);
    for (let at = first; at < high; at++) {
      weights[at - first] = (Math.min(high, at + 1) - Math.max(low, at)) / (high - low);
    }
    return { first, weights };
  });
}

function blackAndWhite(bitmap: Uint8Array): Int32Array {
  const pixels = new Int32Array(bitmap.length);
  for (let i = 0; i < pixels.length; i++) pixels[i] = Math.min(1, bitmap[i]) * 0xffffff;
  return pixels;
}

/**
 * A quicker {@linkcode mixRows}: all rows but the first and last weigh the same, so they are simply added. Gives up,
 * returning false, at a translucent pixel.
 */
function mixOpaqueRows(band: Int32Array, weights: Float64Array, hasAlpha: boolean, line: Float64Array): boolean {
  const width = line.length >> 2;
  const lastRow = band.length - width;
  const firstWeight = 255 * weights[0];
  const innerWeight = weights.length > 2 ? 255 * weights[1] : 0;
  const lastWeight = weights.length > 1 ? 255 * weights[weights.length - 1] : 0;
  const mix = (first: number, inner: number, last: number) =>
    first * firstWeight + inner * innerWeight + last * lastWeight;
  for (let x = 0; x < width; x++) {
    const end = (lastRow + x) | 0;
    const first = band[x];
    const last = band[end];
    let commonBits = first & last;
    let redAndBlue = 0;
    let green = 0;
    for (let at = (x + width) | 0; at < end; at = (at + width) | 0) {
      const pixel = band[at];
      commonBits &= pixel;
      redAndBlue = (redAndBlue + (pixel & 0xff00ff)) | 0;
      green = (green + (pixel & 0xff00)) | 0;
    }
    if (hasAlpha && commonBits >>> 24 !== 255) return false;
    const to = x << 2;
    line[to] = 255;
    line[to + 1] = mix((first >> 16) & 255, redAndBlue >> 16, (last >> 16) & 255);
    line[to + 2] = mix((first >> 8) & 255, green >> 8, (last >> 8) & 255);
    line[to + 3] = mix(first & 255, redAndBlue & 0xffff, last & 255);
  }
  return true;
}

/** Mixes a band of rows into one line. */
function mixRows(band: Int32Array, weights: Float64Array, hasAlpha: boolean, line: Float64Array): void {
  const width = line.length >> 2;
  for (let x = 0; x < width; x++) {
    let alpha = 0;
    let red = 0;
    let green = 0;
    let blue = 0;
    for (let row = 0; row < weights.length; row++) {
      const pixel = band[row * width + x];
      const share = (hasAlpha ? pixel >>> 24 : 255) * weights[row];
      alpha += share;
      red += ((pixel >> 16) & 255) * share;
      green += ((pixel >> 8) & 255) * share;
      blue += (pixel & 255) * share;
    }
    const to = x << 2;
    line[to] = alpha;
    line[to + 1] = red;
    line[to + 2] = green;
    line[to + 3] = blue;
  }
}

function mixColumns(line: Float64Array, columns: readonly Taps[], { data, format, width }: Image, y: number): void {
  for (let x = 0; x < width; x++) {
    const { first, weights } = columns[x];
    let alpha = 0;
    let red = 0;
    let green = 0;
    let blue = 0;
    for (let tap = 0; tap < weights.length; tap++) {
      const at = (first + tap) << 2;
      const weight = weights[tap];
      alpha += line[at] * weight;
      red += line[at + 1] * weight;
      green += line[at + 2] * weight;
      blue += line[at + 3] * weight;
    }
    // Adding a half rounds, as shifting drops the fraction.
    const rgb = alpha === 0 ? 0 : (red / alpha + 0.5) << 16 | (green / alpha + 0.5) << 8 | (blue / alpha + 0.5);
    if (format === "bitmap") data[y * width + x] = (rgb & 255) >= 128 ? 1 : 0;
    else data[y * width + x] = format === "rgb" ? rgb : (alpha + 0.5) << 24 | rgb;
  }
}

/** Mixes the colours of two pixels, with `share` 256ths of the second. */
function mixColorsOf(first: number, second: number, share: number): number {
  // Borrows between red and blue cancel out when the difference is added back.
  const outer = first & 0xff00ff;
  const middle = first & 0xff00;
  const redAndBlue = (outer << 8) + Math.imul((second & 0xff00ff) - outer, share) + 0x800080;
  const green = (middle << 8) + Math.imul((second & 0xff00) - middle, share) + 0x8000;
  return (redAndBlue >> 8 & 0xff00ff) | (green >> 8 & 0xff00);
}

/** Mixes two pixels that differ in alpha, so that a transparent one gives no colour. */
function mixTranslucent(first: number, second: number, share: number): number {
  const fromSecond = (second >>> 24) * share;
  const total = (first >>> 24) * (256 - share) + fromSecond;
  return total === 0 ? 0 : (total + 128) >> 8 << 24 | mixColorsOf(first, second, (fromSecond << 8) / total | 0);
}

function mixTwo(first: number, second: number, share: number): number {
  if ((first ^ second) >> 24 !== 0) return mixTranslucent(first, second, share);
  return first >> 24 << 24 | mixColorsOf(first, second, share);
}

/** Fills `target` with `source`, halved and rounded up along each side on which they differ. Neither is a bitmap. */
export function halve(source: Image, target: Image): void {
  const from = signedPixels(source.data) as Int32Array;
  const to = signedPixels(target.data) as Int32Array;
  const { width, height } = target;
  const across = source.width > width ? 1 : 0;
  const down = source.height > height ? 1 : 0;
  for (let y = 0; y < height; y++) {
    const upper = (y << down) * source.width;
    const lower = Math.min((y << down) + down, source.height - 1) * source.width;
    const row = to.subarray(y * width, (y + 1) * width);
    halveRow(from.subarray(upper, upper + source.width), from.subarray(lower, lower + source.width), across, row);
  }
}

function halveRow(upper: Int32Array, lower: Int32Array, across: number, row: Int32Array): void {
  const last = upper.length - 1;
  for (let x = 0; x < row.length; x++) {
    const left = x << across;
    const right = left < last ? left + across : left;
    const a = upper[left];
    const b = upper[right];
    const c = lower[left];
    const d = lower[right];
    if (((a ^ b) | (a ^ c) | (a ^ d)) >>> 24 !== 0) {
      row[x] = mixTwo(mixTwo(a, b, 128), mixTwo(c, d, 128), 128);
      continue;
    }
    const redAndBlue = (a & 0xff00ff) + (b & 0xff00ff) + (c & 0xff00ff) + (d & 0xff00ff) + 0x20002;
    const green = (a & 0xff00) + (b & 0xff00) + (c & 0xff00) + (d & 0xff00) + 0x200;
    row[x] = (a & 0xff000000) | (redAndBlue >> 2 & 0xff00ff) | (green >> 2 & 0xff00);
  }
}

/** For each of `count` pixels, where its centre lies among those of the source, in 256ths of a pixel. */
function positionsOf(count: number, start: number, length: number, limit: number, isSmooth: boolean): Int32Array {
  const positions = new Int32Array(count);
  for (let i = 0; i < count; i++) {
    const centre = (i + 0.5 - start) * limit / length;
    const position = isSmooth ? centre - 0.5 : Math.floor(centre);
    positions[i] = Math.round(256 * Math.max(0, Math.min(limit - 1, position)));
  }
  return positions;
}

function stretchRow(from: Int32Array, columns: Int32Array, into: Int32Array): void {
  for (let x = 0; x < into.length; x++) {
    const column = columns[x] >> 8;
    const share = columns[x] & 255;
    into[x] = share === 0 ? from[column] : mixTwo(from[column], from[column + 1], share);
  }
}

function mixTwoRows(upper: Int32Array, lower: Int32Array, share: number, into: Int32Array): void {
  for (let x = 0; x < into.length; x++) into[x] = mixTwo(upper[x], lower[x], share);
}

/**
 * Fills `target` with what shows of `source` when that is stretched over `place`, which may be far larger. Smoothing
 * looks at four pixels for each, so the source should be less than twice the size of its place. Neither is a bitmap.
 */
export function scalePart(source: Image, place: Rect, target: Image, isSmooth: boolean): void {
  const from = signedPixels(source.data) as Int32Array;
  const to = signedPixels(target.data) as Int32Array;
  const { width, height } = target;
  const columns = positionsOf(width, place.x, place.width, source.width, isSmooth);
  const rows = positionsOf(height, place.y, place.height, source.height, isSmooth);
  // The latest even and odd rows of the source, stretched.
  const lines = [new Int32Array(width), new Int32Array(width)];
  const held = [-1, -1];
  const lineOf = (row: number): Int32Array => {
    const slot = row & 1;
    if (held[slot] !== row) stretchRow(from.subarray(row * source.width), columns, lines[slot]);
    held[slot] = row;
    return lines[slot];
  };
  for (let y = 0; y < height; y++) {
    const row = rows[y] >> 8;
    const share = rows[y] & 255;
    if (share === 0) to.set(lineOf(row), y * width);
    else mixTwoRows(lineOf(row), lineOf(row + 1), share, to.subarray(y * width, (y + 1) * width));
  }
}
