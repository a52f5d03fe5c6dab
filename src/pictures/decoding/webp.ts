import { pointerTo, Struct } from "../../../ffi/memory.ts";
import { libwebp, WEBP, WebPDecoderConfig as Config } from "../../../ffi/webp.ts";
import type { Size } from "../../base/rect.ts";
import { Image } from "../../raster/image.ts";
import type { Header } from "./headers.ts";
import { broken, type FileBytes } from "./limits.ts";
import { rawPixelsOf, toImage } from "./raw_pixels.ts";

/** Decodes a WebP file at a size. Gives `undefined` if libwebp is missing, and for an animation, which it cannot read. */
export async function decodeWebp(file: FileBytes, header: Header, { width, height }: Size): Promise<Image | undefined> {
  const library = libwebp();
  const config = new Struct(Config.sizeof);
  if (!library?.WebPInitDecoderConfigInternal(config.bytes, WEBP.WEBP_DECODER_ABI_VERSION)) return undefined;
  const image = new Image(width, height, { format: "rgba" });
  const raw = rawPixelsOf(image);
  config
    .setInt(Config["output.colorspace"], WEBP.MODE_BGRA)
    .setInt(Config["output.is_external_memory"], 1)
    .setPointer(Config["output.u.RGBA.rgba"], pointerTo(raw.bytes))
    .setInt(Config["output.u.RGBA.stride"], raw.stride)
    .setLong(Config["output.u.RGBA.size"], raw.bytes.length)
    .setInt(Config["options.use_scaling"], Number(width !== header.width || height !== header.height))
    .setInt(Config["options.scaled_width"], width)
    .setInt(Config["options.scaled_height"], height);
  const status = await library.WebPDecode(file, BigInt(file.length), config.bytes, raw.bytes);
  if (status === WEBP.VP8_STATUS_UNSUPPORTED_FEATURE) return undefined;
  if (status !== WEBP.VP8_STATUS_OK) throw broken("WebP", file);
  return header.isOpaque ? toImage(raw, header) : image;
}
