import { exclusively } from "../../ffi/process_lock.ts";
import { xsync } from "../../ffi/xlib.ts";
import type { Connection } from "./connection.ts";

/** How long an announced resize may take to come. xfwm4 announces some that change nothing, and waits for an answer. */
const ANNOUNCEMENT_MS = 100;

const supported = new WeakMap<Connection, boolean>();

function isSupported(connection: Connection): boolean {
  if (!supported.has(connection)) {
    const version = new Int32Array(1);
    const initialize = (): boolean => Boolean(xsync()?.XSyncInitialize(connection.display, version, version));
    supported.set(connection, connection.findExtension("SYNC") !== undefined && exclusively(initialize));
  }
  return supported.get(connection)!;
}

/** The counter of `_NET_WM_SYNC_REQUEST`, by which a window tells the window manager that it has painted its new size. */
export class ResizeSync {
  readonly counter: bigint;
  readonly #connection: Connection;
  /** What the counter is to become, once the resize that was announced has come and been painted. */
  #announced: bigint | undefined;
  #due: bigint | undefined;
  #patience: ReturnType<typeof setTimeout> | undefined;

  private constructor(connection: Connection) {
    this.#connection = connection;
    this.counter = exclusively(() => xsync()!.XSyncCreateCounter(connection.display, 0n));
  }

  /** Makes a counter, if the server and libXext can. */
  static create(connection: Connection): ResizeSync | undefined {
    return isSupported(connection) ? new ResizeSync(connection) : undefined;
  }

  /** Takes the words of a `_NET_WM_SYNC_REQUEST`. */
  announce([, , low, high]: Uint32Array): void {
    // An XSyncValue is passed in one register, with its high word first in memory.
    this.#announced = BigInt(low) << 32n | BigInt(high);
    clearTimeout(this.#patience);
    this.#patience = setTimeout(() => {
      this.configured();
      this.painted();
    }, ANNOUNCEMENT_MS);
  }

  configured(): void {
    if (this.#announced !== undefined) clearTimeout(this.#patience);
    this.#due = this.#announced ?? this.#due;
    this.#announced = undefined;
  }

  painted(): void {
    const value = this.#due;
    if (value === undefined) return;
    this.#due = undefined;
    exclusively(() => xsync()!.XSyncSetCounter(this.#connection.display, this.counter, value));
  }

  destroy(): void {
    if (this.#announced !== undefined) clearTimeout(this.#patience);
    exclusively(() => xsync()!.XSyncDestroyCounter(this.#connection.display, this.counter));
  }
}
