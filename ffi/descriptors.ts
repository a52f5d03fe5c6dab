import { LINUX } from "./libc.ts";
import { startupLibrary, type Symbols } from "./library.ts";
import { cString } from "./memory.ts";

/** The C library's part in handing a file to another process. Both run on another thread, as a mount may be slow. */
export const DESCRIPTOR_SYMBOLS = {
  // int open(char[], int, ...)
  open: { nonblocking: true, parameters: ["buffer", "i32"], result: "i32" },
  // int close(int)
  close: { nonblocking: true, parameters: ["i32"], result: "i32" },
} as const;

/** Loads {@linkcode DESCRIPTOR_SYMBOLS}. */
export const descriptors: () => Symbols<typeof DESCRIPTOR_SYMBOLS> = startupLibrary("c", DESCRIPTOR_SYMBOLS);

/** Linux's flags of `open`. */
export const OPEN = { O_RDONLY: 0, O_NOCTTY: 0x100, O_NONBLOCK: 0x800 } as const;

/** Opens a file or folder for reading, without waiting for a pipe's writer. Resolves to its descriptor, or to -1. */
export function openDescriptor(path: string): Promise<number> {
  const more = Deno.build.os === "linux" ? OPEN.O_NOCTTY | OPEN.O_NONBLOCK | LINUX.O_CLOEXEC : 0;
  return descriptors().open(cString(path), OPEN.O_RDONLY | more);
}
