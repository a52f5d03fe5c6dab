import { Struct } from "../../ffi/memory.ts";
import { libpng, PNG, png_image } from "../../ffi/png.ts";
import { refusal } from "../base/checks.ts";
import { checkImage, Image } from "../raster/image.ts";

/** Deflate cannot shrink data more than about a thousandfold, and a pixel takes at least a bit. */
const MAX_PIXELS_PER_BYTE = 8 * 1032;
/** Where the header has the bits of a sample, and the method of interlacing. */
const DEPTH_AT = 24;
const INTERLACE_AT = 28;
const FIRST_CHUNK_AT = 8;
const SCREEN_GAMMA = 2.2;
/** A file's gamma is stored in these parts. */
const GAMMA_UNIT = 100_000;
/** libpng leaves alone a gamma that is this near to the screen's. */
const GAMMA_TOLERANCE = 0.05;
const LOWER_CASE_BIT = 0x20;

function newControl(): Struct {
  return new Struct(png_image.sizeof).setInt(png_image.version, PNG.PNG_IMAGE_VERSION);
}

function messageOf(png: Struct): string {
  const message = png.bytes.subarray(png_image.message);
  return String.fromCharCode(...message.subarray(0, message.indexOf(0)));
}

/** A copy of an image's pixels in a layout that libpng can write. */
function samplesOf({ format, data }: Image): { samples: Uint8Array<ArrayBuffer>; layout: number } {
  if (format === "rgba") return { samples: new Uint8Array(new Uint32Array(data).buffer), layout: PNG.PNG_FORMAT_BGRA };
  if (format === "bitmap") {
    return { samples: new Uint8Array(data).map((bit) => bit ? 255 : 0), layout: PNG.PNG_FORMAT_GRAY };
  }
  const samples = new Uint8Array(data.length * 3);
  for (let i = 0; i < data.length; i++) {
    samples[3 * i] = data[i] >> 16;
    samples[3 * i + 1] = data[i] >> 8;
    samples[3 * i + 2] = data[i];
  }
  return { samples, layout: PNG.PNG_FORMAT_RGB };
}

/** The arguments of libpng's call that writes an image, and what makes a file of its result. */
function prepareWriting(image: Image) {
  const { width, height, data } = checkImage(image, "encode a PNG");
  if (data.length === 0) throw new RangeError(`Cannot encode a PNG of ${width} by ${height}: it must have a pixel`);
  const { samples, layout } = samplesOf(image);
  const png = newControl()
    .setInt(png_image.width, width)
    .setInt(png_image.height, height)
    .setInt(png_image.format, layout);
  // Room for pixels that do not compress at all, so that they are encoded only once.
  const file = new Uint8Array(Math.ceil((samples.length + height) * 1.15) + 1024);
  const size = new Struct(8).setLong(0, file.length);
  return {
    call: [png.bytes, file, size.bytes, 0, samples, 0, null] as const,
    finish(succeeded: number): Uint8Array<ArrayBuffer> {
      if (!succeeded) throw new Error(`Cannot encode a PNG: ${messageOf(png)}`);
      return file.slice(0, size.long(0));
    },
  };
}

/** Encodes an image as a PNG file, with alpha if the image has it. It needs no display. */
export function encodePng(image: Image): Uint8Array<ArrayBuffer> {
  const { call, finish } = prepareWriting(image);
  return finish(libpng().png_image_write_to_memory(...call));
}

/** Like {@linkcode encodePng}, on another thread. The pixels are checked and copied at the call. */
export function encodePngOnThread(image: Image): Promise<Uint8Array<ArrayBuffer>> {
  const { call, finish } = prepareWriting(image);
  return libpng().writeOnThread(...call).then(finish);
}

/** Hides from libpng the chunks that state a gamma, and returns the power that takes the samples to the screen's. */
function takeGamma(file: Uint8Array): number {
  const view = new DataView(file.buffer);
  let power = 1;
  let isSrgb = false;
  for (let at = FIRST_CHUNK_AT; at + 12 <= file.length; at += 12 + view.getUint32(at)) {
    const name = String.fromCharCode(...file.subarray(at + 4, at + 8));
    if (name === "IDAT") break;
    if (name === "gAMA") power = GAMMA_UNIT / (view.getUint32(at + 8) * SCREEN_GAMMA);
    isSrgb ||= name === "sRGB";
    // With its second letter in lower case it is a private chunk, which is passed over.
    if (["gAMA", "sRGB", "iCCP"].includes(name)) file[at + 5] |= LOWER_CASE_BIT;
  }
  return isSrgb || power === Infinity || Math.abs(power - 1) < GAMMA_TOLERANCE ? 1 : power;
}

/** Makes a row of an image from 16-bit samples that are multiplied by their alpha. */
function narrowRow(samples: Uint16Array, power: number, { data, width }: Image, y: number): void {
  for (let i = y * width; i < (y + 1) * width; i++) {
    const alpha = samples[4 * i + 3];
    let pixel = Math.round(alpha / 257);
    for (let channel = 0; channel < 3; channel++) {
      const share = alpha === 0 ? 0 : samples[4 * i + channel] / alpha;
      pixel = pixel << 8 | Math.round(255 * (power === 1 ? share : share ** power));
    }
    data[i] = pixel;
  }
}

/** A file whose header libpng has read. Its user calls `png_image_finish_read`, on the thread that it likes. */
export class PngReader implements Disposable {
  /** Where the pixels end up, with alpha even if the file has none. */
  readonly image: Image;
  readonly isOpaque: boolean;
  /** Where libpng is to write. */
  readonly samples: Uint32Array<ArrayBuffer> | Uint16Array<ArrayBuffer>;
  /** If there is one, it must then be called for each row. */
  readonly finishRow: ((y: number) => void) | undefined;
  readonly #png = newControl();
  readonly #file: Uint8Array<ArrayBuffer>;

  /** libpng keeps the address of `file` between its calls, so it must be a copy that nothing else uses. */
  constructor(file: Uint8Array<ArrayBuffer>) {
    const png = this.#png;
    this.#file = file;
    // Some releases of libpng mix up the rows of an interlaced file when they narrow its samples, so we narrow them.
    const power = file[DEPTH_AT] === 16 && file[INTERLACE_AT] === 1 ? takeGamma(file) : undefined;
    try {
      this.check(libpng().png_image_begin_read_from_memory(png.bytes, file, BigInt(file.length)));
      this.image = this.#makeImage(png.uint(png_image.width), png.uint(png_image.height));
    } catch (error) {
      this[Symbol.dispose]();
      throw error;
    }
    this.isOpaque = (png.int(png_image.format) & PNG.PNG_FORMAT_FLAG_ALPHA) === 0;
    if (power === undefined) {
      this.samples = this.image.data as Uint32Array<ArrayBuffer>;
      png.setInt(png_image.format, PNG.PNG_FORMAT_BGRA);
      // Without the flag, 16-bit files that name no gamma are taken as linear, and come out too bright.
      png.setInt(png_image.flags, png.int(png_image.flags) | PNG.PNG_IMAGE_FLAG_16BIT_sRGB);
    } else {
      const samples = new Uint16Array(4 * this.image.data.length);
      this.samples = samples;
      this.finishRow = (y) => narrowRow(samples, power, this.image, y);
      png.setInt(png_image.format, PNG.PNG_FORMAT_LINEAR_RGB_ALPHA);
    }
  }

  /** The `png_image` to pass. */
  get control(): Uint8Array<ArrayBuffer> {
    return this.#png.bytes;
  }

  /** Throws if a call to libpng failed. */
  check(succeeded: number): void {
    if (!succeeded) throw this.#broken(messageOf(this.#png));
  }

  [Symbol.dispose](): void {
    libpng().png_image_free(this.#png.bytes);
  }

  #broken(reason: string): SyntaxError {
    return new SyntaxError(`Cannot decode a PNG of ${this.#file.length} bytes: ${reason}`);
  }

  #makeImage(width: number, height: number): Image {
    let image: Image;
    try {
      image = new Image(width, height, { format: "rgba" });
    } catch (cause) {
      throw new RangeError(`Cannot decode a PNG of ${width} by ${height}: it is too large for an image`, { cause });
    }
    if (width * height <= this.#file.length * MAX_PIXELS_PER_BYTE) return image;
    throw this.#broken(`it is too short for ${width} by ${height} pixels`);
  }
}

/**
 * Decodes a PNG file into an `"rgba"` image if it has transparency, else an `"rgb"` one, with the file's gamma applied.
 * It needs no display. Throws a `SyntaxError` for a broken file, and a `RangeError` for one larger than an image can be.
 */
export function decodePng(bytes: Uint8Array): Image {
  if (!(bytes instanceof Uint8Array)) throw refusal(bytes, "decode a PNG from", "a Uint8Array");
  if (bytes.length === 0) throw new SyntaxError("Cannot decode a PNG: the file is empty");
  const file = new Uint8Array(new ArrayBuffer(bytes.length));
  file.set(bytes);
  using reader = new PngReader(file);
  const { image, control, samples, finishRow } = reader;
  const { width, height, data } = image;
  reader.check(libpng().png_image_finish_read(control, null, samples, 0, null));
  for (let y = 0; finishRow && y < height; y++) finishRow(y);
  if (!reader.isOpaque) return image;
  for (let i = 0; i < data.length; i++) data[i] &= 0xffffff;
  return new Image(width, height, { data });
}
