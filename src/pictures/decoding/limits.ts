import type { Size } from "../../base/rect.ts";

/** A file's bytes, in memory that no caller can reach. */
export type FileBytes = Uint8Array<ArrayBuffer>;

/** The formats that can be decoded. */
export type Format = "PNG" | "JPEG" | "WebP" | "GIF" | "BMP" | "ICO" | "SVG";

const MAX_SIDE = 32767;
const MAX_PIXELS = 2 ** 27;

/** The error for a file that cannot be decoded. */
export function broken(format: Format, file: FileBytes, reason = "its data is damaged"): SyntaxError {
  return new SyntaxError(`Cannot decode the ${format} file of ${file.length} bytes: ${reason}`);
}

/** Throws if a picture is larger than the limit. */
export function checkLimit(format: Format, { width, height }: Size): void {
  if (width <= MAX_SIDE && height <= MAX_SIDE && width * height <= MAX_PIXELS) return;
  throw new RangeError(
    `Cannot decode the ${format} picture of ${width} by ${height}: ` +
      `it may have at most ${MAX_PIXELS} pixels, and ${MAX_SIDE} to a side`,
  );
}

/** A size in its own proportions, as large as fits in `room`, but at most `most` times as large as it was. */
export function fitted({ width, height }: Size, room: Size, most = 1): Size {
  const factor = Math.min(room.width / width, room.height / height, most);
  if (factor === Infinity) return { width, height };
  return { width: Math.max(1, Math.round(width * factor)), height: Math.max(1, Math.round(height * factor)) };
}
