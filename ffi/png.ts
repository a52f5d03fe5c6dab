import { lazyLibrary, type Symbols } from "./library.ts";
import { holding } from "./memory.ts";

/** The simplified API of libpng, which reports errors without `longjmp`. */
export const PNG_SYMBOLS = {
  // int png_image_begin_read_from_memory(png_image[], void[], size_t)
  png_image_begin_read_from_memory: { parameters: ["buffer", "buffer", "usize"], result: "i32" },
  // int png_image_finish_read(png_image[], png_color*, void[], png_int_32, void*)
  png_image_finish_read: { parameters: ["buffer", "pointer", "buffer", "i32", "pointer"], result: "i32" },
  // The same, on another thread.
  finishReadOnThread: {
    name: "png_image_finish_read",
    ...holding(["buffer", "pointer", "buffer", "i32", "pointer"], "buffer"),
    result: "i32",
  },
  // int png_image_write_to_memory(png_image[], void[], png_alloc_size_t[], int, void[], png_int_32, void*)
  png_image_write_to_memory: {
    parameters: ["buffer", "buffer", "buffer", "i32", "buffer", "i32", "pointer"],
    result: "i32",
  },
  // The same, on another thread.
  writeOnThread: {
    name: "png_image_write_to_memory",
    nonblocking: true,
    parameters: ["buffer", "buffer", "buffer", "i32", "buffer", "i32", "pointer"],
    result: "i32",
  },
  // void png_image_free(png_image[])
  png_image_free: { parameters: ["buffer"], result: "void" },
} as const;

/** Loads {@linkcode PNG_SYMBOLS}. */
export const libpng: () => Symbols<typeof PNG_SYMBOLS> = lazyLibrary("png", PNG_SYMBOLS);

/** Layout of `png_image`. */
export const png_image = {
  sizeof: 104,
  version: 8,
  width: 12,
  height: 16,
  format: 20,
  flags: 24,
  message: 36,
} as const;

/** Constants of libpng. */
export const PNG = {
  PNG_IMAGE_VERSION: 1,
  PNG_FORMAT_FLAG_ALPHA: 1,
  PNG_FORMAT_GRAY: 0,
  PNG_FORMAT_RGB: 2,
  PNG_FORMAT_LINEAR_RGB_ALPHA: 7,
  PNG_FORMAT_BGRA: 0x13,
  PNG_IMAGE_FLAG_16BIT_sRGB: 4,
} as const;
