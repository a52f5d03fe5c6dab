import { libpng } from "../../../ffi/png.ts";
import type { Size } from "../../base/rect.ts";
import type { Image } from "../../raster/image.ts";
import { PngReader } from "../png.ts";
import type { FileBytes } from "./limits.ts";
import { shrink } from "./pixbuf.ts";
import { rawPixelsOf, toImage } from "./raw_pixels.ts";
import { inSlices } from "./slices.ts";

/** Decodes a PNG file at a size, to the same pixels as `decodePng`. */
export async function decodePngOnThread(file: FileBytes, size: Size): Promise<Image> {
  using reader = new PngReader(file);
  const { image, control, samples, finishRow } = reader;
  reader.check(await libpng().finishReadOnThread(control, null, samples, 0, null, file));
  if (finishRow) await inSlices(image.height, finishRow);
  const result = size.width === image.width && size.height === image.height ? image : await shrink(image, size);
  return reader.isOpaque ? await toImage(rawPixelsOf(result), { isOpaque: true }) : result;
}
