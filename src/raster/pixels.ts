import type { Image, ImageFormat } from "./image.ts";

/** A stored pixel as straight-alpha `0xAARRGGBB`, in a signed integer. */
export function toArgb(pixel: number, format: ImageFormat): number {
  if (format === "bitmap") return pixel ? -1 : 0xff000000 | 0;
  return format === "rgb" ? pixel | 0xff000000 : pixel | 0;
}

/** `0xAARRGGBB` as a format stores it. */
export function fromArgb(argb: number, format: ImageFormat): number {
  if (format === "bitmap") return argb & 0xffffff ? 1 : 0;
  return format === "rgb" ? argb & 0xffffff : argb;
}

/** Fills an `"rgba"` image from bytes in the order red, green, blue, alpha. */
export function readRgbaBytes(bytes: Uint8Array | Uint8ClampedArray, { data }: Image): void {
  for (let i = 0; i < data.length; i++) {
    const at = 4 * i;
    data[i] = bytes[at + 3] << 24 | bytes[at] << 16 | bytes[at + 1] << 8 | bytes[at + 2];
  }
}

/** Writes an image as bytes in the order red, green, blue, alpha. */
export function writeRgbaBytes({ data, format }: Image, bytes: Uint8ClampedArray): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  for (let i = 0; i < data.length; i++) {
    const argb = toArgb(data[i], format);
    view.setInt32(4 * i, argb << 8 | argb >>> 24);
  }
}

/** Lays a colour with an alpha from 0 to 255 over a straight-alpha pixel. */
export function blend(color: number, alpha: number, under: number): number {
  if (alpha === 0) return under;
  if (alpha === 255) return color | 0xff000000;
  if (under >>> 24 === 255) {
    // Red and blue share one multiplication; adding the high byte before the shift divides by 255 exactly.
    const redBlue = Math.imul(color & 0xff00ff, alpha) + Math.imul(under & 0xff00ff, 255 - alpha) + 0x800080 | 0;
    const green = (color >> 8 & 255) * alpha + (under >> 8 & 255) * (255 - alpha) + 0x80;
    return 0xff000000 | (redBlue + (redBlue >>> 8 & 0xff00ff) >>> 8 & 0xff00ff) | (green + (green >> 8) & 0xff00);
  }
  const showing = (under >>> 24) * (255 - alpha) / 255;
  const total = alpha + showing;
  let result = Math.round(total) << 24;
  for (let shift = 0; shift < 24; shift += 8) {
    result |= Math.round(((color >> shift & 255) * alpha + (under >> shift & 255) * showing) / total) << shift;
  }
  return result;
}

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
  const { width, height, data, format } = target;
  const pixels = source.data;
  const columns = taps(source.width, width);
  // Channels are weighted by alpha, or the colour of transparent pixels would bleed into their neighbours.
  const line = new Float64Array(source.width * 4);
  taps(source.height, height).forEach((rows, y) => {
    line.fill(0);
    rows.weights.forEach((weight, row) => {
      for (let i = 0, at = (rows.first + row) * source.width; i < line.length; i += 4) {
        const pixel = toArgb(pixels[at++], format);
        const alpha = (pixel >>> 24) * weight;
        line[i] += alpha;
        line[i + 1] += (pixel >> 16 & 255) * alpha;
        line[i + 2] += (pixel >> 8 & 255) * alpha;
        line[i + 3] += (pixel & 255) * alpha;
      }
    });
    for (let x = 0; x < width; x++) {
      const { first, weights } = columns[x];
      let alpha = 0, red = 0, green = 0, blue = 0;
      for (let tap = 0, i = first * 4; tap < weights.length; tap++, i += 4) {
        alpha += line[i] * weights[tap];
        red += line[i + 1] * weights[tap];
        green += line[i + 2] * weights[tap];
        blue += line[i + 3] * weights[tap];
      }
      const argb = alpha &&
        (alpha + 0.5) << 24 | (red / alpha + 0.5) << 16 | (green / alpha + 0.5) << 8 | (blue / alpha + 0.5);
      data[y * width + x] = format === "bitmap" ? argb >> 7 & 1 : fromArgb(argb, format);
    }
  });
}

/** For each of `to` pixels, how much of it each of a run of the `from` pixels supplies. */
function taps(from: number, to: number): { first: number; weights: number[] }[] {
  const reach = Math.max(1, from / to) / 2;
  return Array.from({ length: to }, (_, i) => {
    const centre = (i + 0.5) * from / to;
    const low = Math.max(0, centre - reach);
    const high = Math.min(from, centre + reach);
    const weights = [];
    for (let at = Math.floor(low); at < high; at++) {
      weights.push((Math.min(high, at + 1) - Math.max(low, at)) / (high - low));
    }
    return { first: Math.floor(low), weights };
  });
}
