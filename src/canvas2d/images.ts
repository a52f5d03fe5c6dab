import { refusal } from "../base/checks.ts";
import { intersect, type Rect } from "../base/rect.ts";
import { Image } from "../raster/image.ts";
import { domRefusal } from "./arguments.ts";
import { boxAt, sharedPixels } from "./geometry/box.ts";
import { type Matrix, multiply, scaling } from "./geometry/matrix.ts";
import { Path } from "./geometry/path.ts";
import type { Bitmap } from "./render/bitmap.ts";
import { copyPart, pictureFromImage, premultiply, swapRedAndBlue, unpremultiply } from "./render/pixels.ts";
import type { Texture } from "./render/sources.ts";
import type { Picture } from "./render/surface.ts";

/** The most pixels along a side of a canvas. */
export const MAX_SIDE = 32767;

/** The most pixels in a canvas. */
export const MAX_PIXELS = 1 << 28;

/** The pixels of each canvas, by which one is drawn on another. */
export const bitmaps: WeakMap<object, Bitmap> = new WeakMap();

/** An image or a canvas, as something to draw. */
export interface Original {
  /** In pixels. */
  readonly width: number;
  readonly height: number;
  /** Pixels to one of its units. */
  readonly zoom: number;
  read(part: Rect): Picture;
}

/** Checks what a caller gave to draw. */
export function originalOf(image: unknown, action: string): Original {
  if (image instanceof Image) {
    return { width: image.width, height: image.height, zoom: 1, read: (part) => pictureFromImage(image, part) };
  }
  const bitmap = bitmaps.get(image as object);
  if (!bitmap) throw refusal(image, action, "an Image, a Canvas2D or a CanvasView");
  if (bitmap.width > 0 && bitmap.height > 0) return bitmap;
  throw domRefusal("InvalidStateError", image, action, "at least one pixel wide and high");
}

/** The same rectangle, with a size that is not negative. */
export function normalized(x: number, y: number, width: number, height: number): Rect {
  return { x: Math.min(x, x + width), y: Math.min(y, y + height), width: Math.abs(width), height: Math.abs(height) };
}

/** A shape and its paint that show the part `from` of an original in `to`, or `undefined` if that is nothing. */
export function placeImage(
  original: Original,
  from: Rect,
  to: Rect,
  transform: Matrix,
  filter: Texture["filter"],
): { path: Path; texture: Texture } | undefined {
  const { zoom } = original;
  const wanted = { x: from.x * zoom, y: from.y * zoom, width: from.width * zoom, height: from.height * zoom };
  const shown = intersect(wanted, { x: 0, y: 0, width: original.width, height: original.height });
  if (!shown || to.width === 0 || to.height === 0) return undefined;
  const box = sharedPixels(
    boxAt(shown.x, shown.y, shown.width, shown.height),
    boxAt(0, 0, original.width, original.height),
  );
  if (!box) return undefined;
  const picture = original.read({ x: box.left, y: box.top, width: box.right - box.left, height: box.bottom - box.top });
  const scaleX = to.width / wanted.width;
  const scaleY = to.height / wanted.height;
  const place = scaling(scaleX, scaleY, to.x + (box.left - wanted.x) * scaleX, to.y + (box.top - wanted.y) * scaleY);
  const placed = multiply(transform, place);
  return {
    path: new Path().rectangle(placed, shown.x - box.left, shown.y - box.top, shown.width, shown.height),
    texture: { kind: "texture", picture, repetition: "pad", filter, transform: placed },
  };
}

/** Throws unless `ImageData` of a size can be made. */
export function checkDataSize(width: number, height: number): void {
  if (width === 0 || height === 0) {
    throw domRefusal("IndexSizeError", 0, "make image data with a side of", "1 or more");
  }
  if (width * height <= MAX_PIXELS) return;
  throw new RangeError(`Cannot make image data of ${width} by ${height}: it may have at most ${MAX_PIXELS} pixels`);
}

/** Makes `ImageData` of a picture's own memory, which uses the picture up. */
export function intoImageData({ pixels, width, height }: Picture): ImageData {
  for (let i = 0; i < pixels.length; i++) pixels[i] = swapRedAndBlue(unpremultiply(pixels[i]));
  return new ImageData(new Uint8ClampedArray(pixels.buffer), width, height);
}

/** Copies a part that lies within `ImageData`. For an opaque canvas its alpha is ignored. */
export function pictureFromData({ data, width, height }: ImageData, part: Rect, opaque: boolean): Picture {
  if (data.length !== 4 * width * height) {
    throw new DOMException("Cannot put image data whose buffer has been transferred", "InvalidStateError");
  }
  let bytes = data instanceof Uint8ClampedArray ? data : Uint8ClampedArray.from(data, (level) => level * 255);
  if (bytes.byteOffset % 4 !== 0) bytes = bytes.slice();
  const picture = copyPart(new Uint32Array(bytes.buffer, bytes.byteOffset, width * height), width, part);
  const { pixels } = picture;
  const alpha = opaque ? 0xff000000 : 0;
  for (let i = 0; i < pixels.length; i++) pixels[i] = premultiply(swapRedAndBlue(pixels[i]) | alpha);
  return picture;
}
