import type { Size } from "../../base/rect.ts";
import type { Image } from "../../raster/image.ts";
import { formatOf, pickIcon, readHeader } from "./headers.ts";
import { type FileBytes, fitted, type Format } from "./limits.ts";
import { decodeWithPixbuf } from "./pixbuf.ts";
import { turned } from "./raw_pixels.ts";

/** The event loop's `poll` needs a thread from the same small pool as the decoders, so most must stay free. */
const MOST_AT_ONCE = 4;

const waiting: (() => void)[] = [];
let running = 0;

async function inTurn(work: () => Promise<Image>): Promise<Image> {
  if (running < Math.min(MOST_AT_ONCE, Math.max(2, navigator.hardwareConcurrency))) running++;
  else await new Promise<void>((resolve) => waiting.push(resolve));
  try {
    return await work();
  } finally {
    const next = waiting.shift();
    if (next) next();
    else running--;
  }
}

async function decodeRaster(format: Exclude<Format, "SVG">, file: FileBytes, room: Size): Promise<Image> {
  const header = readHeader(format, file);
  const size = fitted(header, turned(room, header.orientation));
  if (format === "PNG") return (await import("./png.ts")).decodePngOnThread(file, size);
  const image = format === "WebP"
    ? await (await import("./webp.ts")).decodeWebp(file, header, size)
    : await decodeWithPixbuf(format, file, header, size);
  return image ?? (await import("./deno_decoder.ts")).decodeWithDeno(format, file, header, size);
}

async function decodeAs(format: Format, file: FileBytes, room: Size): Promise<Image> {
  if (format === "SVG") return (await import("./svg.ts")).decodeSvg(file, room);
  if (format !== "ICO") return decodeRaster(format, file, room);
  const icon = pickIcon(file, room);
  return decodeRaster(formatOf(icon) === "PNG" ? "PNG" : "ICO", icon, room);
}

/** Decodes a file of any format to fit in `room`, whose sides may be infinite. */
export async function decode(file: FileBytes, room: Size, signal?: AbortSignal): Promise<Image> {
  const format = formatOf(file);
  if (!format) {
    const reason = file.length === 0 ? "the file is empty" : "it is not PNG, JPEG, WebP, GIF, BMP, ICO or SVG";
    throw new SyntaxError(`Cannot decode a picture of ${file.length} bytes: ${reason}`);
  }
  const image = await inTurn(() => {
    signal?.throwIfAborted();
    return decodeAs(format, file, room);
  });
  signal?.throwIfAborted();
  return image;
}
