import { DRAW, drawing, XImage } from "../../ffi/drawing.ts";
import { aliasMemory, type Pointer, pointerTo, Struct } from "../../ffi/memory.ts";
import type { Rect } from "../base/rect.ts";
import type { Image } from "../raster/image.ts";
import type { Connection, ScreenInfo } from "../x11/connection.ts";

/** The most that one Xlib call may send. Once the server is lost, a call that overfills Xlib's buffer crashes. */
export const MAX_REQUEST_BYTES = 0x3f000;

/** A number of bytes, rounded up to the multiple of 4 that the protocol wants in a row. */
export function padded(bytes: number): number {
  return (bytes + 3) & ~3;
}

/** Where one colour channel lies in a pixel. */
class Channel {
  readonly #shift: number;
  readonly #bits: number;

  constructor(mask: number) {
    const lowestBit = mask & -mask;
    this.#shift = 31 - Math.clz32(lowestBit);
    this.#bits = 32 - Math.clz32(mask) - this.#shift;
  }

  /** Keeps the top bits, as Xrender does, so that both ways of drawing give one colour. */
  pack(byte: number): number {
    const sixteenBits = byte * 0x101;
    return (sixteenBits >> (16 - this.#bits)) << this.#shift;
  }

  /** Repeats the bits to fill a byte, so that the brightest value becomes 255. */
  unpack(pixel: number): number {
    const bits = this.#bits;
    const value = (pixel >>> this.#shift) & ((1 << bits) - 1);
    const twice = (value << bits) | value;
    return (twice << 8) >>> (2 * bits);
  }
}

/** Converts between `0xRRGGBB` and the pixels of a screen. */
export class PixelFormat {
  readonly depth: number;
  readonly bytesPerPixel: 2 | 4;
  /** Whether pixels are `0xRRGGBB` already. */
  readonly native: boolean;
  readonly #red: Channel;
  readonly #green: Channel;
  readonly #blue: Channel;

  constructor({ depth, redMask, greenMask, blueMask }: ScreenInfo) {
    this.depth = depth;
    this.bytesPerPixel = depth <= 16 ? 2 : 4;
    this.native = redMask === 0xff0000 && greenMask === 0xff00 && blueMask === 0xff;
    this.#red = new Channel(redMask);
    this.#green = new Channel(greenMask);
    this.#blue = new Channel(blueMask);
  }

  pixel(color: number): number {
    if (this.native) return color;
    return this.#red.pack((color >> 16) & 255) | this.#green.pack((color >> 8) & 255) | this.#blue.pack(color & 255);
  }

  color(pixel: number): number {
    if (this.native) return pixel & 0xffffff;
    return this.#red.unpack(pixel) << 16 | this.#green.unpack(pixel) << 8 | this.#blue.unpack(pixel);
  }

  /** The bytes in a row of pixels, padded as the protocol wants. */
  stride(width: number): number {
    return padded(width * this.bytesPerPixel);
  }

  /** A view of some memory as screen pixels. */
  view(buffer: ArrayBuffer, offset: number, length: number): Uint16Array | Uint32Array {
    const Pixels = this.bytesPerPixel === 2 ? Uint16Array : Uint32Array;
    return new Pixels(buffer, offset, length);
  }

  /** Writes part of an image, without its alpha, as padded rows of screen pixels. */
  pack(image: Image, { x, y, width, height }: Rect, buffer: ArrayBuffer, offset: number): void {
    const from = image.data;
    const step = this.stride(width) / this.bytesPerPixel;
    const to = this.view(buffer, offset, step * height);
    const bitmap = image.format === "bitmap";
    const white = this.pixel(0xffffff);
    if (this.native && !bitmap && width === image.width) return to.set(from.subarray(y * width, (y + height) * width));
    for (let row = 0; row < height; row++) {
      const start = (y + row) * image.width + x;
      const at = row * step;
      if (bitmap) {
        for (let i = 0; i < width; i++) to[at + i] = from[start + i] ? white : 0;
      } else if (this.native) {
        to.set(from.subarray(start, start + width), at);
      } else {
        for (let i = 0; i < width; i++) to[at + i] = this.pixel(from[start + i]);
      }
    }
  }
}

/** Rows of pixels in memory, least significant byte and bit first. */
export interface PixelRows {
  readonly width: number;
  readonly height: number;
  readonly depth: number;
  /** Bytes from one row to the next: a multiple of 4. */
  readonly stride: number;
}

/** Describes rows of pixels to Xlib. The caller keeps them reachable while it uses the result. */
export function describeImage({ width, height, depth, stride }: PixelRows, pixels: Pointer): Struct {
  const bitsInColor = depth <= 16 ? 16 : 32;
  const image = new Struct(XImage.sizeof)
    .setInt(XImage.width, width)
    .setInt(XImage.height, height)
    .setInt(XImage.format, DRAW.ZPixmap)
    .setPointer(XImage.data, pixels)
    .setInt(XImage.bitmap_unit, 32)
    .setInt(XImage.bitmap_pad, 32)
    .setInt(XImage.depth, depth)
    .setInt(XImage.bytes_per_line, stride)
    .setInt(XImage.bits_per_pixel, depth === 1 ? 1 : bitsInColor);
  drawing().XInitImage(image.bytes);
  return image;
}

/** Holds the pixels that Xlib is reading, which the collector would otherwise see no use for. */
const pinned: (ArrayBufferView | undefined)[] = [undefined];

/** Sends rows of pixels through the socket, to `(x, y)` of a drawable. */
export function putPixels(
  connection: Connection,
  drawable: bigint,
  gc: Pointer,
  pixels: ArrayBufferView,
  rows: PixelRows,
  x: number,
  y: number,
): void {
  const { width, height, depth } = rows;
  pinned[0] = pixels;
  const image = describeImage(rows, pointerTo(pixels)).bytes;
  const band = Math.max(1, Math.floor(MAX_REQUEST_BYTES / (depth === 1 ? rows.stride : width * 4)));
  for (let row = 0; row < height; row += band) {
    const display = connection.display;
    if (connection.lost) break;
    drawing().XPutImage(display, drawable, gc, image, 0, row, x, y + row, width, Math.min(band, height - row));
  }
  pinned[0] = undefined;
}

/** Reads part of a drawable as `0xRRGGBB`. Returns false if the server gave no answer. Costs a round trip. */
export function getPixels(
  connection: Connection,
  format: PixelFormat,
  drawable: bigint,
  { x, y, width, height }: Rect,
  into: Uint32Array | Uint8Array,
): boolean {
  const display = connection.display;
  if (connection.lost) return false;
  const reply = drawing().XGetImage(display, drawable, x, y, width, height, 0xffffffffn, DRAW.ZPixmap);
  if (!reply) return false;
  const image = Struct.at(reply, XImage.sizeof);
  const stride = image.int(XImage.bytes_per_line);
  const size = image.int(XImage.bits_per_pixel) / 8;
  const memory = aliasMemory(image.pointer(XImage.data)!, stride * height);
  const bigEndian = image.int(XImage.byte_order) === DRAW.MSBFirst;
  if (size === 4 && !bigEndian) {
    const words = new Int32Array(memory);
    for (let i = 0; i < words.length; i++) into[i] = format.color(words[i]);
  } else {
    const bytes = new Uint8Array(memory);
    for (let row = 0; row < height; row++) {
      for (let column = 0; column < width; column++) {
        const at = row * stride + column * size;
        let pixel = 0;
        for (let i = 0; i < size; i++) pixel = pixel << 8 | bytes[at + (bigEndian ? i : size - 1 - i)];
        into[row * width + column] = format.color(pixel);
      }
    }
  }
  drawing().XDestroyImage(reply);
  return true;
}
