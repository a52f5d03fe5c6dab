import { lazyLibrary, type Symbols } from "./library.ts";

/** Linux's calls for extended attributes. Each runs on another thread, as a disk can be slow. */
export const XATTR_SYMBOLS = {
  // int access(char[], int)
  access: { nonblocking: true, parameters: ["buffer", "i32"], result: "i32" },
  // ssize_t listxattr(char[], char[], size_t)
  listxattr: { nonblocking: true, parameters: ["buffer", "buffer", "usize"], result: "isize" },
  // ssize_t getxattr(char[], char[], void[], size_t)
  getxattr: { nonblocking: true, parameters: ["buffer", "buffer", "buffer", "usize"], result: "isize" },
  // int setxattr(char[], char[], void[], size_t, int)
  setxattr: { nonblocking: true, parameters: ["buffer", "buffer", "buffer", "usize", "i32"], result: "i32" },
  // int removexattr(char[], char[])
  removexattr: { nonblocking: true, parameters: ["buffer", "buffer"], result: "i32" },
} as const;

/** Loads {@linkcode XATTR_SYMBOLS}. */
export const xattr: () => Symbols<typeof XATTR_SYMBOLS> = lazyLibrary("c", XATTR_SYMBOLS);
