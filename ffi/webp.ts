import { optionalLibrary, type Symbols } from "./library.ts";
import { holding } from "./memory.ts";

/** libwebp's decoder. */
export const WEBP_SYMBOLS = {
  // int WebPInitDecoderConfigInternal(WebPDecoderConfig[], int)
  WebPInitDecoderConfigInternal: { parameters: ["buffer", "i32"], result: "i32" },
  // VP8StatusCode WebPDecode(uint8_t[], size_t, WebPDecoderConfig[])
  WebPDecode: { ...holding(["buffer", "usize", "buffer"], "buffer"), result: "i32" },
} as const;

/** Loads {@linkcode WEBP_SYMBOLS}, if the library is there. */
export const libwebp: () => Symbols<typeof WEBP_SYMBOLS> | undefined = optionalLibrary("webp", WEBP_SYMBOLS);

/** Layout of `WebPDecoderConfig`. */
export const WebPDecoderConfig = {
  sizeof: 240,
  "output.colorspace": 40,
  "output.is_external_memory": 52,
  "output.u.RGBA.rgba": 56,
  "output.u.RGBA.stride": 64,
  "output.u.RGBA.size": 72,
  "options.use_scaling": 188,
  "options.scaled_width": 192,
  "options.scaled_height": 196,
} as const;

/** Constants of libwebp. */
export const WEBP = {
  WEBP_DECODER_ABI_VERSION: 0x0209,
  MODE_BGRA: 3,
  VP8_STATUS_OK: 0,
  VP8_STATUS_UNSUPPORTED_FEATURE: 4,
} as const;
