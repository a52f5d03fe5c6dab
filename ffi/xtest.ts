import { lazyLibrary, type Symbols } from "./library.ts";

/** Synthetic input through libXtst. */
export const XTEST_SYMBOLS = {
  // int XTestFakeKeyEvent(Display*, unsigned, Bool, unsigned long)
  XTestFakeKeyEvent: { parameters: ["pointer", "u32", "i32", "u64"], result: "void" },
  // int XTestFakeButtonEvent(Display*, unsigned, Bool, unsigned long)
  XTestFakeButtonEvent: { parameters: ["pointer", "u32", "i32", "u64"], result: "void" },
  // int XTestFakeMotionEvent(Display*, int, int, int, unsigned long)
  XTestFakeMotionEvent: { parameters: ["pointer", "i32", "i32", "i32", "u64"], result: "void" },
} as const;

/** The libX11 functions that read and change the server's keymap. */
export const KEYMAP_SYMBOLS = {
  // KeySym* XGetKeyboardMapping(Display*, KeyCode, int, int[])
  XGetKeyboardMapping: { parameters: ["pointer", "u8", "i32", "buffer"], result: "pointer" },
  // int XChangeKeyboardMapping(Display*, int, int, KeySym[], int)
  XChangeKeyboardMapping: { parameters: ["pointer", "i32", "i32", "buffer", "i32"], result: "void" },
} as const;

/** Loads {@linkcode XTEST_SYMBOLS}. */
export const xtest: () => Symbols<typeof XTEST_SYMBOLS> = lazyLibrary("Xtst", XTEST_SYMBOLS);

/** Loads {@linkcode KEYMAP_SYMBOLS}. */
export const keymap: () => Symbols<typeof KEYMAP_SYMBOLS> = lazyLibrary("X11", KEYMAP_SYMBOLS);
