// librsvg is never told where a file came from. It then refuses every reference but a data: URL.
import { CAIRO, cairo } from "../../../ffi/cairo.ts";
import { type Pointer, Struct } from "../../../ffi/memory.ts";
import { takeError } from "../../../ffi/pixbuf.ts";
import { preload } from "../../../ffi/preload.ts";
import { rsvg, RsvgDimensionData } from "../../../ffi/rsvg.ts";
import type { Size } from "../../base/rect.ts";
import { Image } from "../../raster/image.ts";
import { MOST_REDRAWN_SIDE, scalable } from "../scalable_image.ts";
import { broken, checkLimit, type FileBytes, fitted } from "./limits.ts";
import { rawPixelsOf } from "./raw_pixels.ts";
import { inSlices } from "./slices.ts";
import { MAX_SVG_DEPTH, nestsTooDeeply } from "./svg_depth.ts";

const CSS_DPI = 96;
const MOST_QUICK_LENGTH = 64 * 1024;
const MOST_QUICK_REFERENCES = 12;
/** A drawing that may be slow is kept at this size, and its icons are scaled down from that. */
const MASTER = { width: 256, height: 256 };

/** An image that cairo draws a document of some natural size on. */
class Sheet implements Disposable {
  readonly image: Image;
  readonly context: Pointer;
  readonly viewport: Float64Array<ArrayBuffer>;

  constructor(natural: Size, { width, height }: Size) {
    const library = cairo();
    this.image = new Image(width, height, { format: "rgba" });
    const { bytes, stride } = rawPixelsOf(this.image);
    const surface = library.cairo_image_surface_create_for_data(
      bytes,
      CAIRO.CAIRO_FORMAT_ARGB32,
      width,
      height,
      stride,
    );
    this.context = library.cairo_create(surface);
    library.cairo_surface_destroy(surface);
    library.cairo_set_matrix(this.context, Float64Array.of(width / natural.width, 0, 0, height / natural.height, 0, 0));
    this.viewport = Float64Array.of(0, 0, natural.width, natural.height);
  }

  /** Cairo's colours are multiplied by their alpha, and an image's are not. */
  divideRow(y: number): void {
    const { data, width } = this.image;
    for (let at = y * width; at < (y + 1) * width; at++) {
      const pixel = data[at];
      const alpha = pixel >>> 24;
      if (alpha === 0 || alpha === 255) continue;
      const red = Math.min(255, (pixel >> 16 & 255) * 255 / alpha + 0.5);
      const green = Math.min(255, (pixel >> 8 & 255) * 255 / alpha + 0.5);
      const blue = Math.min(255, (pixel & 255) * 255 / alpha + 0.5);
      data[at] = alpha << 24 | red << 16 | green << 8 | blue;
    }
  }

  [Symbol.dispose](): void {
    cairo().cairo_destroy(this.context);
  }
}

async function draw(file: FileBytes, handle: Pointer, natural: Size, size: Size): Promise<Image> {
  const library = rsvg();
  const error = new Struct(8);
  using sheet = new Sheet(natural, size);
  const { bytes } = rawPixelsOf(sheet.image);
  if (!await library.rsvg_handle_render_document(handle, sheet.context, sheet.viewport, error.bytes, bytes)) {
    throw broken("SVG", file, takeError(library, error));
  }
  await inSlices(size.height, (y) => sheet.divideRow(y));
  return sheet.image;
}

function drawNow(file: FileBytes, natural: Size, size: Size): Image | undefined {
  const library = rsvg();
  const handle = library.parseNow(file, BigInt(file.length), null);
  if (!handle) return undefined;
  try {
    library.rsvg_handle_set_dpi(handle, CSS_DPI);
    using sheet = new Sheet(natural, size);
    if (!library.renderNow(handle, sheet.context, sheet.viewport, null)) return undefined;
    for (let y = 0; y < size.height; y++) sheet.divideRow(y);
    return sheet.image;
  } finally {
    library.g_object_unref(handle);
  }
}

/** Whether a file is plain enough to be drawn in the middle of a paint, in a millisecond or two. */
function isQuick(text: string): boolean {
  if (text.length > MOST_QUICK_LENGTH) return false;
  if (/[<:](filter|text|image|pattern|marker|include)\b|<!ENTITY|filter\s*[:=]/.test(text)) return false;
  return (text.match(/[<:](use|mask)\b/g)?.length ?? 0) <= MOST_QUICK_REFERENCES;
}

/** Draws an SVG file as large as fits in `room`. Scaling the result draws it again, so that it stays crisp as an icon. */
export async function decodeSvg(file: FileBytes, room: Size): Promise<Image> {
  await preload("rsvg");
  const library = rsvg();
  const error = new Struct(8);
  const handle = await library.rsvg_handle_new_from_data(file, BigInt(file.length), error.bytes);
  if (!handle) throw broken("SVG", file, takeError(library, error));
  try {
    const text = new TextDecoder().decode(file);
    if (await nestsTooDeeply(text)) throw broken("SVG", file, `it nests more than ${MAX_SVG_DEPTH} levels deep`);
    const dimensions = new Struct(RsvgDimensionData.sizeof);
    library.rsvg_handle_set_dpi(handle, CSS_DPI);
    await library.rsvg_handle_get_dimensions(handle, dimensions.bytes);
    const natural = {
      width: dimensions.int(RsvgDimensionData.width),
      height: dimensions.int(RsvgDimensionData.height),
    };
    if (natural.width <= 0 || natural.height <= 0) throw broken("SVG", file, "it has no size");
    const size = fitted(natural, room, Infinity);
    checkLimit("SVG", size);
    const image = await draw(file, handle, natural, size);
    const side = Math.max(size.width, size.height);
    if (side > MOST_REDRAWN_SIDE) return image;
    if (isQuick(text)) return scalable(image, (wanted) => drawNow(file, natural, wanted));
    if (side >= MASTER.width) return image;
    const master = await draw(file, handle, natural, fitted(natural, MASTER, Infinity));
    return scalable(image, ({ width, height }) => master.scaled(width, height));
  } finally {
    await library.unrefLater(handle);
  }
}
