import type { Image, ImageFormat } from "./image.ts";

/** A view of an image's data in which pixels are signed, and so small integers that the engine need not box. */
export function signedPixels(data: Uint32Array | Uint8Array): Int32Array | Uint8Array {
  return data instanceof Uint8Array ? data : new Int32Array(data.buffer, data.byteOffset, data.length);
}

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

/** Divides the sums of red and blue, which share a word, and of green by 255, and returns them as `0xRRGGBB`. */
export function divideBy255(redAndBlue: number, green: number): number {
  // Adding a half, and then the high byte before the shift, divides by 255 and rounds exactly.
  const outer = (redAndBlue + 0x800080) | 0;
  const middle = green + 0x80;
  return (((outer + ((outer >>> 8) & 0xff00ff)) >>> 8) & 0xff00ff) | ((middle + (middle >> 8)) & 0xff00);
}

/** Lays a colour with an alpha from 0 to 255 over a straight-alpha pixel. */
export function blend(color: number, alpha: number, under: number): number {
  if (alpha === 0) return under;
  if (alpha === 255) return color | 0xff000000;
  if (under >>> 24 === 255) {
    const redAndBlue = Math.imul(color & 0xff00ff, alpha) + Math.imul(under & 0xff00ff, 255 - alpha);
    const green = ((color >> 8) & 255) * alpha + ((under >> 8) & 255) * (255 - alpha);
    return 0xff000000 | divideBy255(redAndBlue, green);
  }
  const showing = (under >>> 24) * (255 - alpha) / 255;
  const total = alpha + showing;
  let result = Math.round(total) << 24;
  for (let shift = 0; shift < 24; shift += 8) {
    const sum = ((color >> shift) & 255) * alpha + ((under >> shift) & 255) * showing;
    result |= Math.round(sum / total) << shift;
  }
  return result;
}

/** Lays a row of pixels over another of the same length, by their alpha times `opacity`. */
export function blendRow(
  from: Int32Array | Uint8Array,
  fromFormat: ImageFormat,
  to: Int32Array | Uint8Array,
  toFormat: ImageFormat,
  opacity: number,
): void {
  // Most pixels of most pictures are opaque, and those only need copying.
  const copiesOpaque = opacity === 1 && fromFormat !== "bitmap" && toFormat !== "bitmap";
  const impliedAlpha = toArgb(0, fromFormat);
  const storedBits = fromArgb(~0, toFormat);
  for (let i = 0; i < from.length; i++) {
    const stored = from[i] | impliedAlpha;
    if (copiesOpaque && stored >>> 24 === 255) {
      to[i] = stored & storedBits;
      continue;
    }
    const pixel = toArgb(from[i], fromFormat);
    const alpha = ((pixel >>> 24) * opacity + 0.5) | 0;
    if (toFormat !== "bitmap") to[i] = fromArgb(blend(pixel, alpha, toArgb(to[i], toFormat)), toFormat);
    else if (alpha >= 128) to[i] = fromArgb(pixel, toFormat);
  }
}

/** A hash of every `step`th pixel, which tells that a program has drawn something else into a picture. */
export function hashOfPixels(data: Uint32Array | Uint8Array, step = 1): number {
  let hash = 0;
  for (let i = 0; i < data.length; i += step) hash = Math.imul(hash ^ data[i], 0x01000193) + (hash >>> 15) | 0;
  return hash;
}
