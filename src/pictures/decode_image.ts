import { checkNumber, checkOptions, refusal } from "../base/checks.ts";
import type { Image } from "../raster/image.ts";

/** The MIME types that can be decoded, in the order in which to ask another program for them. */
export const IMAGE_TYPES: readonly string[] = [
  "image/png",
  "image/webp",
  "image/jpeg",
  "image/bmp",
  "image/gif",
  "image/svg+xml",
  "image/x-icon",
];

/** Options of {@linkcode decodeImage}. */
export interface DecodeImageOptions {
  /** The greatest width of the result, in pixels. */
  width?: number;
  /** The greatest height of the result, in pixels. */
  height?: number;
  /** Gives up a picture that is no longer wanted. The call then rejects with the signal's reason. */
  signal?: AbortSignal;
}

/**
 * Decodes a PNG, JPEG, WebP, GIF, BMP, ICO or SVG file on another thread. It needs no display.
 *
 * With `width` or `height` the picture keeps its proportions and shrinks to fit; an SVG also grows to fit. It rejects
 * with a `SyntaxError` for a file that is broken, cut short or of another format, and with a `RangeError` for a picture
 * of more than 2^27 pixels, or 32767 to a side.
 */
export async function decodeImage(bytes: Uint8Array, options: DecodeImageOptions = {}): Promise<Image> {
  if (!(bytes instanceof Uint8Array)) throw refusal(bytes, "decode a picture from", "a Uint8Array");
  const { width = Infinity, height = Infinity, signal } = checkOptions(options, "decode a picture");
  const room = {
    width: Math.floor(checkNumber(width, "fit a picture to the width", 1)),
    height: Math.floor(checkNumber(height, "fit a picture to the height", 1)),
  };
  if (signal !== undefined && !(signal instanceof AbortSignal)) {
    throw refusal(signal, "decode a picture with the signal", "an AbortSignal");
  }
  // Other threads read the file after it has been checked, so they get a copy that nothing can change or free.
  const file = new Uint8Array(new ArrayBuffer(bytes.length));
  file.set(bytes);
  const { decode } = await import("./decoding/decode.ts");
  return decode(file, room, signal);
}
