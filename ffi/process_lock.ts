import { startupLibrary } from "./library.ts";
import { type Pointer, Struct } from "./memory.ts";

/** The C library's lock on a stream, and the variable that holds standard output under each of its names. */
export const STREAM_LOCK_SYMBOLS = {
  // void flockfile(FILE*)
  flockfile: { parameters: ["pointer"], result: "void" },
  // void funlockfile(FILE*)
  funlockfile: { parameters: ["pointer"], result: "void" },
  stdout: { optional: true, type: "pointer" },
  __stdoutp: { optional: true, type: "pointer" },
} as const;

const streamLock = startupLibrary("c", STREAM_LOCK_SYMBOLS);
let stream: Pointer | undefined;

/**
 * Makes calls that change what the X libraries keep for the whole process with no lock of their own: Xft's fonts, the
 * list of input methods, and libXext's records, which the first use of an extension adds to and closing a display frees.
 * Threads that each have a display, as parallel tests do, must take turns at those. The lock of C's standard output is
 * one that they can all find, that a thread can take twice, and that Deno never uses.
 */
export function exclusively<T>(calls: () => T): T {
  const c = streamLock();
  if (stream === undefined) {
    const variable = c.stdout ?? c.__stdoutp;
    stream = variable ? Struct.at(variable, 8).pointer(0) : null;
  }
  if (stream === null) return calls();
  c.flockfile(stream);
  try {
    return calls();
  } finally {
    c.funlockfile(stream);
  }
}
