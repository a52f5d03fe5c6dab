import { optionalLibrary, type Symbols } from "./library.ts";

/** libuchardet, which guesses the encoding of text. */
export const UCHARDET_SYMBOLS = {
  // uchardet_t uchardet_new(void)
  uchardet_new: { parameters: [], result: "pointer" },
  // int uchardet_handle_data(uchardet_t, char[], size_t)
  uchardet_handle_data: { nonblocking: true, parameters: ["pointer", "buffer", "usize"], result: "i32" },
  // void uchardet_data_end(uchardet_t)
  uchardet_data_end: { parameters: ["pointer"], result: "void" },
  // char* uchardet_get_charset(uchardet_t)
  uchardet_get_charset: { parameters: ["pointer"], result: "pointer" },
  // void uchardet_delete(uchardet_t)
  uchardet_delete: { parameters: ["pointer"], result: "void" },
} as const;

/** Loads {@linkcode UCHARDET_SYMBOLS}, if the library is there. */
export const uchardet: () => Symbols<typeof UCHARDET_SYMBOLS> | undefined = optionalLibrary(
  "uchardet",
  UCHARDET_SYMBOLS,
);
