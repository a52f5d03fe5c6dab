import { startupLibrary, type Symbols } from "./library.ts";
import { cString, type Pointer, readCString, Struct } from "./memory.ts";

/** The C library's part in the event loop and the locale. */
export const LIBC_SYMBOLS = {
  // int poll(struct pollfd[], nfds_t, int)
  poll: { nonblocking: true, parameters: ["buffer", "u64", "i32"], result: "i32" },
  // The same, on this thread: only for a time-out of 0.
  pollNow: { name: "poll", parameters: ["buffer", "u64", "i32"], result: "i32" },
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
  // int unsetenv(char[])
  unsetenv: { parameters: ["buffer"], result: "void" },
  // int gethostname(char[], size_t)
  gethostname: { parameters: ["buffer", "usize"], result: "void" },
  // int timer_create(clockid_t, struct sigevent[], timer_t[])
  timer_create: { optional: true, parameters: ["i32", "buffer", "buffer"], result: "i32" },
  // int timer_settime(timer_t, int, struct itimerspec[], struct itimerspec[])
  timer_settime: { optional: true, parameters: ["pointer", "i32", "buffer", "buffer"], result: "void" },
  // int timer_delete(timer_t)
  timer_delete: { optional: true, parameters: ["pointer"], result: "void" },
} as const;

/** Loads {@linkcode LIBC_SYMBOLS}. */
export const libc: () => Symbols<typeof LIBC_SYMBOLS> = startupLibrary("c", LIBC_SYMBOLS);

/** Layout of `struct pollfd`. */
export const pollfd = { sizeof: 8, fd: 0, events: 4, revents: 6 } as const;

/** Layout of Linux's `struct sigevent`. */
export const sigevent = { sizeof: 64, sigev_value: 0, sigev_notify: 12, sigev_notify_function: 16 } as const;

/** Layout of `struct itimerspec`. */
export const itimerspec = { sizeof: 32, it_value: 16 } as const;

/** Constants of Linux's C libraries. */
export const LINUX = { O_CLOEXEC: 0x80000, CLOCK_MONOTONIC: 1, SIGEV_THREAD: 2 } as const;

/** Constants of the C library. */
export const C: { readonly POLLIN: number; readonly POLLOUT: number; readonly LC_CTYPE: number } = {
  POLLIN: 1,
  POLLOUT: 4,
  LC_CTYPE: Deno.build.os === "linux" ? 0 : 2,
};

/** Makes a pipe, and returns whether it could. On Linux, child processes do not inherit it. */
export function makePipe(ends: Int32Array<ArrayBuffer>): boolean {
  return ((Deno.build.os === "linux" ? libc().pipe2?.(ends, LINUX.O_CLOEXEC) : undefined) ?? libc().pipe(ends)) === 0;
}

/** Reads an environment variable as the native libraries see it, which needs no `--allow-env`. */
export function getEnvironment(name: string): string | undefined {
  const value = libc().getenv(cString(name));
  return value ? readCString(value) : undefined;
}

/** Calls a C function on a thread of the C library's, if this thread stays too long in a call that blocks. */
export class Alarm {
  readonly #timer: Pointer;
  readonly #delay: Struct;
  readonly #never = new Struct(itimerspec.sizeof);
  readonly #left = new Struct(itimerspec.sizeof);

  private constructor(timer: Pointer, seconds: number) {
    this.#timer = timer;
    this.#delay = new Struct(itimerspec.sizeof).setLong(itimerspec.it_value, seconds);
  }

  /** An alarm that calls `action(argument)`, where the C library can: on Linux, with musl or glibc 2.34 or later. */
  static create(seconds: number, action: Pointer, argument: Pointer): Alarm | undefined {
    if (Deno.build.os !== "linux") return undefined;
    const event = new Struct(sigevent.sizeof)
      .setInt(sigevent.sigev_notify, LINUX.SIGEV_THREAD)
      .setPointer(sigevent.sigev_notify_function, action)
      .setPointer(sigevent.sigev_value, argument);
    const timer = new Struct(8);
    const status = libc().timer_create?.(LINUX.CLOCK_MONOTONIC, event.bytes, timer.bytes);
    return status === 0 ? new Alarm(timer.pointer(0), seconds) : undefined;
  }

  /** Starts the countdown. */
  start(): void {
    libc().timer_settime!(this.#timer, 0, this.#delay.bytes, null);
  }

  /** Stops the countdown, and returns whether it had run out. */
  stop(): boolean {
    libc().timer_settime!(this.#timer, 0, this.#never.bytes, this.#left.bytes);
    return this.#left.bytes.every((byte) => byte === 0);
  }

  /** Frees the timer. */
  close(): void {
    libc().timer_delete!(this.#timer);
  }
}
