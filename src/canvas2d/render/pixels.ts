import type { Rect } from "../../base/rect.ts";
import { Image } from "../../raster/image.ts";
import { blankPicture, type Picture } from "./surface.ts";

const OPAQUE = 0xff000000;

/** Multiplies the three colours of a pixel by its alpha. */
export function premultiply(pixel: number): number {
  const alpha = pixel >>> 24;
  if (alpha === 255) return pixel;
  const redBlue = Math.imul(pixel & 0xff00ff, alpha) + 0x800080 | 0;
  const green = (pixel >> 8 & 255) * alpha + 0x80;
  return alpha << 24 | (redBlue + (redBlue >>> 8 & 0xff00ff) >>> 8 & 0xff00ff) | (green + (green >> 8) & 0xff00);
}

/** Divides the three colours of a pixel by its alpha. */
export function unpremultiply(pixel: number): number {
  const alpha = pixel >>> 24;
  if (alpha === 255) return pixel;
  if (alpha === 0) return 0;
  const factor = 255 / alpha;
  const red = Math.min(255, (pixel >> 16 & 255) * factor + 0.5);
  const green = Math.min(255, (pixel >> 8 & 255) * factor + 0.5);
  const blue = Math.min(255, (pixel & 255) * factor + 0.5);
  return alpha << 24 | red << 16 | green << 8 | blue;
}

/** Turns `0xAARRGGBB` into the bytes of `ImageData`, or back. */
export function swapRedAndBlue(pixel: number): number {
  return pixel & 0xff00ff00 | pixel >> 16 & 255 | (pixel & 255) << 16;
}

/** Copies a part that lies within rows of pixels. */
export function copyPart(pixels: Uint32Array | Uint8Array, rowLength: number, part: Rect): Picture {
  const copy = blankPicture(part.width, part.height);
  for (let row = 0; row < part.height; row++) {
    const start = (part.y + row) * rowLength + part.x;
    copy.pixels.set(pixels.subarray(start, start + part.width), row * part.width);
  }
  return copy;
}

/** Sets the alpha of every pixel to 255. */
export function makeOpaque({ pixels }: Picture): void {
  for (let i = 0; i < pixels.length; i++) pixels[i] |= OPAQUE;
}

/** Copies a part that lies within an image. */
export function pictureFromImage(image: Image, part: Rect): Picture {
  const picture = copyPart(image.data, image.width, part);
  const { pixels } = picture;
  if (image.format === "rgb") makeOpaque(picture);
  else if (image.format === "rgba") { for (let i = 0; i < pixels.length; i++) pixels[i] = premultiply(pixels[i]); }
  else for (let i = 0; i < pixels.length; i++) pixels[i] = pixels[i] ? 0xffffffff : OPAQUE;
  return picture;
}

/** Makes an `"rgba"` image of a picture's own memory, which uses the picture up. */
export function intoImage({ pixels, width, height }: Picture): Image {
  for (let i = 0; i < pixels.length; i++) pixels[i] = unpremultiply(pixels[i]);
  return new Image(width, height, { format: "rgba", data: pixels });
}
