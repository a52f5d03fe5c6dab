import { optionalLibrary, type Symbols } from "./library.ts";
import { holding } from "./memory.ts";

/** pixman, which reorders and turns pixels on another thread. */
export const PIXMAN_SYMBOLS = {
  // pixman_image_t* pixman_image_create_bits(pixman_format_code_t, int, int, uint32_t[], int)
  pixman_image_create_bits: { parameters: ["u32", "i32", "i32", "buffer", "i32"], result: "pointer" },
  // pixman_image_t* pixman_image_create_solid_fill(pixman_color_t[])
  pixman_image_create_solid_fill: { parameters: ["buffer"], result: "pointer" },
  // void pixman_image_set_component_alpha(pixman_image_t*, pixman_bool_t)
  pixman_image_set_component_alpha: { parameters: ["pointer", "i32"], result: "void" },
  // pixman_bool_t pixman_image_set_transform(pixman_image_t*, pixman_transform_t[])
  pixman_image_set_transform: { parameters: ["pointer", "buffer"], result: "void" },
  // void pixman_image_composite32(pixman_op_t, pixman_image_t*, pixman_image_t*, pixman_image_t*, and eight int32_t)
  pixman_image_composite32: {
    ...holding(
      ["i32", "pointer", "pointer", "pointer", "i32", "i32", "i32", "i32", "i32", "i32", "i32", "i32"],
      "buffer",
      "buffer",
    ),
    result: "void",
  },
  // pixman_bool_t pixman_image_unref(pixman_image_t*)
  pixman_image_unref: { parameters: ["pointer"], result: "void" },
} as const;

/** Loads {@linkcode PIXMAN_SYMBOLS}, if the library is there. */
export const pixman: () => Symbols<typeof PIXMAN_SYMBOLS> | undefined = optionalLibrary("pixman", PIXMAN_SYMBOLS);

/** Constants of pixman. A format names its channels from the highest bits down, which is the last byte first. */
export const PIXMAN = {
  PIXMAN_OP_SRC: 1,
  PIXMAN_a8r8g8b8: 0x20028888,
  PIXMAN_a8b8g8r8: 0x20038888,
  PIXMAN_r8g8b8: 0x18020888,
  PIXMAN_b8g8r8: 0x18030888,
  pixman_fixed_1: 0x10000,
} as const;
