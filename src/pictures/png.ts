import { Struct } from "../../ffi/memory.ts";
import { libpng, PNG, png_image } from "../../ffi/png.ts";
import { refusal } from "../base/checks.ts";
import { checkImage, Image } from "../raster/image.ts";

/** Deflate cannot shrink data more than about a thousandfold, and a pixel takes at least a bit. */
const MAX_PIXELS_PER_BYTE = 8 * 1032;

/** Encodes an image as a PNG file, with alpha if the image has it. It needs no display. */
export function encodePng(image: Image): Uint8Array<ArrayBuffer> {
  const { width, height, format, data } = checkImage(image, "encode a PNG");
  if (data.length === 0) throw new RangeError(`Cannot encode a PNG of ${width} by ${height}: it must have a pixel`);
  let pixels = data, layout: number = PNG.PNG_FORMAT_BGRA;
  if (format === "bitmap") {
    layout = PNG.PNG_FORMAT_GRAY;
    pixels = data.map((bit) => bit ? 255 : 0);
  } else if (format === "rgb") {
    layout = PNG.PNG_FORMAT_RGB;
    pixels = new Uint8Array(data.length * 3);
    for (let i = 0, to = 0; i < data.length; i++) {
      pixels[to++] = data[i] >> 16;
      pixels[to++] = data[i] >> 8;
      pixels[to++] = data[i];
    }
  }
  const png = newControl().setInt(png_image.width, width).setInt(png_image.height, height)
    .setInt(png_image.format, layout);
  // Room for pixels that do not compress at all, so that they are encoded only once.
  const file = new Uint8Array(Math.ceil((pixels.byteLength + height) * 1.15) + 1024);
  const size = new Struct(8).setLong(0, file.length);
  if (!libpng().png_image_write_to_memory(png.bytes, file, size.bytes, 0, pixels as Uint8Array<ArrayBuffer>, 0, null)) {
    throw new Error(`Cannot encode a PNG: ${messageOf(png)}`);
  }
  return file.slice(0, size.long(0));
}

/**
 * Decodes a PNG file into an `"rgba"` image if it has transparency, else an `"rgb"` one. It needs no display. Throws a
 * `SyntaxError` for a broken file, and a `RangeError` for one larger than an image can be.
 */
export function decodePng(bytes: Uint8Array): Image {
  if (!(bytes instanceof Uint8Array)) throw refusal(bytes, "decode a PNG from", "a Uint8Array");
  if (bytes.length === 0) throw new SyntaxError("Cannot decode a PNG: the file is empty");
  // libpng keeps the address of the file between its calls, so it gets a copy that nothing else can move or free.
  const file = new Uint8Array(new ArrayBuffer(bytes.length)), png = newControl(), library = libpng();
  file.set(bytes);
  const broken = (reason: string) => new SyntaxError(`Cannot decode a PNG of ${file.length} bytes: ${reason}`);
  try {
    if (!library.png_image_begin_read_from_memory(png.bytes, file, BigInt(file.length))) throw broken(messageOf(png));
    const width = png.uint(png_image.width), height = png.uint(png_image.height);
    const format = png.int(png_image.format) & PNG.PNG_FORMAT_FLAG_ALPHA ? "rgba" : "rgb";
    const image = makeImage(width, height, format), data = image.data as Uint32Array<ArrayBuffer>;
    if (data.length > file.length * MAX_PIXELS_PER_BYTE) {
      throw broken(`it is too short for ${width} by ${height} pixels`);
    }
    // Without the flag, 16-bit files that name no gamma are taken as linear, and come out too bright.
    png.setInt(png_image.format, PNG.PNG_FORMAT_BGRA)
      .setInt(png_image.flags, png.int(png_image.flags) | PNG.PNG_IMAGE_FLAG_16BIT_sRGB);
    if (!library.png_image_finish_read(png.bytes, null, data, 0, null)) throw broken(messageOf(png));
    if (format === "rgb") { for (let i = 0; i < data.length; i++) data[i] &= 0xffffff; }
    return image;
  } finally {
    library.png_image_free(png.bytes);
  }
}

function newControl(): Struct {
  return new Struct(png_image.sizeof).setInt(png_image.version, PNG.PNG_IMAGE_VERSION);
}

function makeImage(width: number, height: number, format: "rgb" | "rgba"): Image {
  try {
    return new Image(width, height, { format });
  } catch (cause) {
    throw new RangeError(`Cannot decode a PNG of ${width} by ${height}: it is too large for an image`, { cause });
  }
}

function messageOf(png: Struct): string {
  const message = png.bytes.subarray(png_image.message);
  return String.fromCharCode(...message.subarray(0, message.indexOf(0)));
}
