import type { Size } from "../../base/rect.ts";
import type { Image } from "../../raster/image.ts";
import type { Header } from "./headers.ts";
import { broken, type FileBytes, type Format } from "./limits.ts";
import { type RawPixels, toImage, turned } from "./raw_pixels.ts";

/**
 * Deno's decoder blocks its thread, so it gets a worker. The program is text, so that it needs no permission and
 * survives bundling. A BMP file is the one form in which Deno's public API gives the pixels.
 */
const PROGRAM = `
async function decode({ file, width, height }) {
  let bitmap = await createImageBitmap(new Blob([file]), { colorSpaceConversion: "none" });
  if (bitmap.width !== width || bitmap.height !== height) {
    bitmap = await createImageBitmap(bitmap, { resizeWidth: width, resizeHeight: height, resizeQuality: "medium" });
  }
  const canvas = new OffscreenCanvas(bitmap.width, bitmap.height);
  canvas.getContext("bitmaprenderer").transferFromImageBitmap(bitmap);
  return await (await canvas.convertToBlob({ type: "image/bmp" })).arrayBuffer();
}
onmessage = ({ data }) => decode(data).then((bmp) => postMessage(bmp, [bmp]), () => postMessage(null));`;

function pixelsOfBmp(bmp: ArrayBuffer): RawPixels {
  const view = new DataView(bmp);
  const width = view.getInt32(18, true);
  const bits = view.getUint16(28, true);
  return {
    width,
    height: view.getInt32(22, true),
    bytes: new Uint8Array(bmp, view.getUint32(10, true)),
    order: bits === 32 ? "bgra" : bits === 24 ? "bgr" : "grey",
    stride: 4 * Math.ceil(width * bits / 32),
    isBottomUp: true,
  };
}

/** Decodes a file at a size, with no native library. */
export async function decodeWithDeno(format: Format, file: FileBytes, header: Header, size: Size): Promise<Image> {
  const worker = new Worker(`data:text/javascript,${encodeURIComponent(PROGRAM)}`, { type: "module" });
  const bmp = await new Promise<ArrayBuffer | null>((resolve) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = (event) => {
      event.preventDefault();
      resolve(null);
    };
    worker.postMessage({ file, ...turned(size, header.orientation) });
  }).finally(() => worker.terminate());
  if (!bmp) throw broken(format, file, "it is damaged, or of a kind that Deno's own decoder cannot read");
  // Deno has turned it already.
  return toImage(pixelsOfBmp(bmp), { isOpaque: header.isOpaque });
}
