import { aliasMemory, cString, type Pointer, Struct } from "../../../ffi/memory.ts";
import { gdkPixbuf, PIXBUF, takeError } from "../../../ffi/pixbuf.ts";
import { preload } from "../../../ffi/preload.ts";
import type { Size } from "../../base/rect.ts";
import { Image } from "../../raster/image.ts";
import { smoothRows } from "../../raster/scaling.ts";
import type { Header } from "./headers.ts";
import { broken, type FileBytes, type Format } from "./limits.ts";
import { type RawPixels, rawPixelsOf, toImage } from "./raw_pixels.ts";
import { inSlices } from "./slices.ts";

/** A pixbuf's own memory, which goes when the pixbuf does. */
function pixelsOf(pixbuf: Pointer): RawPixels {
  const library = gdkPixbuf()!;
  const length = Number(library.gdk_pixbuf_get_byte_length(pixbuf));
  return {
    width: library.gdk_pixbuf_get_width(pixbuf),
    height: library.gdk_pixbuf_get_height(pixbuf),
    bytes: new Uint8Array(aliasMemory(library.gdk_pixbuf_get_pixels(pixbuf)!, length)),
    order: library.gdk_pixbuf_get_has_alpha(pixbuf) ? "rgba" : "rgb",
    stride: library.gdk_pixbuf_get_rowstride(pixbuf),
  };
}

/** Memory for a picture. Touching it for the first time is slow, so one thread does that while another decodes. */
function readyMemory({ width, height }: Size): Promise<Uint32Array> {
  const memory = new Uint32Array(width * height);
  return gdkPixbuf()!.memset(memory, 0, BigInt(memory.byteLength)).then(() => memory);
}

/**
 * A loader draws the whole picture again for each pass of a progressive JPEG. Reading a file draws it once, in less than
 * half the time, so the bytes are made a file in memory. Gives `undefined` if anything fails.
 */
async function decodeAsFile(file: FileBytes, header: Header): Promise<Image | undefined> {
  const library = gdkPixbuf();
  const descriptor = library?.memfd_create?.(cString("picture"), PIXBUF.MFD_CLOEXEC) ?? -1;
  if (!library || descriptor < 0) return undefined;
  let pixbuf: Pointer = null;
  try {
    if (Number(await library.write(descriptor, file, BigInt(file.length))) !== file.length) return undefined;
    const memory = readyMemory(header);
    pixbuf = await library.gdk_pixbuf_new_from_file(cString(`/proc/self/fd/${descriptor}`), null);
    return pixbuf ? await toImage(pixelsOf(pixbuf), header, await memory) : undefined;
  } finally {
    library.close(descriptor);
    if (pixbuf) await library.unrefLater(pixbuf);
  }
}

/** Decodes a file at a size. Gives `undefined` if gdk-pixbuf is missing, or has no loader for the format. */
export async function decodeWithPixbuf(
  format: Format,
  file: FileBytes,
  header: Header,
  { width, height }: Size,
): Promise<Image | undefined> {
  await preload("gdk_pixbuf");
  const isShrunk = width !== header.width || height !== header.height;
  const image = header.isProgressive && !isShrunk ? await decodeAsFile(file, header) : undefined;
  if (image) return image;
  const library = gdkPixbuf();
  const loader = await library?.gdk_pixbuf_loader_new_with_type(cString(format.toLowerCase()), null);
  if (!library || !loader) return undefined;
  try {
    const error = new Struct(8);
    const memory = format === "JPEG" ? readyMemory({ width, height }) : undefined;
    if (isShrunk) library.gdk_pixbuf_loader_set_size(loader, width, height);
    // A write that fails closes the loader.
    const isWhole = await library.gdk_pixbuf_loader_write(loader, file, BigInt(file.length), error.bytes) &&
      await library.gdk_pixbuf_loader_close(loader, error.bytes);
    const reason = takeError(library, error);
    const pixbuf = isWhole ? await library.gdk_pixbuf_loader_get_pixbuf(loader) : null;
    if (!pixbuf) throw broken(format, file, reason);
    return await toImage(pixelsOf(pixbuf), header, await memory);
  } finally {
    await library.unrefLater(loader);
  }
}

/** A smaller copy of pixels that have an alpha byte, even where they are opaque. */
export async function shrink(source: Image, { width, height }: Size): Promise<Image> {
  const target = new Image(width, height, { format: "rgba" });
  await preload("gdk_pixbuf");
  const library = gdkPixbuf();
  if (!library) {
    await inSlices(height, smoothRows(source, target));
    return target;
  }
  // Scaling treats the three colours alike, so their order does not matter.
  const raws = [source, target].map(rawPixelsOf);
  const [from, to] = raws.map(({ bytes, width, height, stride }) =>
    library.gdk_pixbuf_new_from_data(bytes, PIXBUF.GDK_COLORSPACE_RGB, 1, 8, width, height, stride, null, null)
  );
  const across = width / source.width;
  const down = height / source.height;
  const area = [0, 0, width, height, 0, 0, across, down] as const;
  await library.gdk_pixbuf_scale(from, to, ...area, PIXBUF.GDK_INTERP_TILES, raws[0].bytes, raws[1].bytes);
  library.g_object_unref(from);
  library.g_object_unref(to);
  return target;
}
