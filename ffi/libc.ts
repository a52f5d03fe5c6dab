import { lazyLibrary, type Symbols } from "./library.ts";
import { cString, readCString } from "./memory.ts";

/** The C library's part in the event loop and the locale. */
export const LIBC_SYMBOLS = {
  // int poll(struct pollfd[], nfds_t, int)
  poll: { nonblocking: true, parameters: ["buffer", "u64", "i32"], result: "i32" },
  // int pipe(int[])
  pipe: { parameters: ["buffer"], result: "i32" },
  // int pipe2(int[], int)
  pipe2: { optional: true, parameters: ["buffer", "i32"], result: "i32" },
  // ssize_t read(int, void[], size_t)
  read: { parameters: ["i32", "buffer", "usize"], result: "void" },
  // ssize_t write(int, void[], size_t)
  write: { parameters: ["i32", "buffer", "usize"], result: "void" },
  // int close(int)
  close: { parameters: ["i32"], result: "void" },
  // char* setlocale(int, char[])
  setlocale: { parameters: ["i32", "buffer"], result: "pointer" },
  // char* getenv(char[])
  getenv: { parameters: ["buffer"], result: "pointer" },
  // int setenv(char[], char[], int)
  setenv: { parameters: ["buffer", "buffer", "i32"], result: "void" },
  // int gethostname(char[], size_t)
  gethostname: { parameters: ["buffer", "usize"], result: "void" },
} as const;

/** Loads {@linkcode LIBC_SYMBOLS}. */
export const libc: () => Symbols<typeof LIBC_SYMBOLS> = lazyLibrary("c", LIBC_SYMBOLS);

/** Layout of `struct pollfd`. */
export const pollfd = { sizeof: 8, fd: 0, events: 4, revents: 6 } as const;

/** Constants of the C library. */
export const C: { readonly POLLIN: number; readonly LC_CTYPE: number } = {
  POLLIN: 1,
  LC_CTYPE: Deno.build.os === "linux" ? 0 : 2,
};

/** Linux's O_CLOEXEC. */
const CLOSE_ON_EXEC = 0x80000;

/** Makes a pipe, and returns whether it could. On Linux, child processes do not inherit it. */
export function makePipe(ends: Int32Array<ArrayBuffer>): boolean {
  return ((Deno.build.os === "linux" ? libc().pipe2?.(ends, CLOSE_ON_EXEC) : undefined) ?? libc().pipe(ends)) === 0;
}

/** Reads an environment variable as the native libraries see it, which needs no `--allow-env`. */
export function getEnvironment(name: string): string | undefined {
  const value = libc().getenv(cString(name));
  return value ? readCString(value) : undefined;
}
