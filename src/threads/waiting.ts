/** What every wait needs: a time-out, a way to sleep, and to know which threads will never wake it. */

import { numberRefusal, refusal } from "./refusals.ts";

/** Options of a wait that leaves the event loop running. */
export interface AbortOptions {
  /** Gives up the wait, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** Thread IDs fit in 30 bits, which leaves room for a flag in a mutex's word. */
export const ID_MASK = 0x3fffffff;
const FIRST_RANDOM_ID = 0x20000000;
const MAX_TIMER_DELAY = 2 ** 31 - 1;

/**
 * The calling thread. The main thread is 1 and a spawned thread is told its ID. A plain Worker shares no counter with
 * anyone, so it draws one from a range that the others never reach.
 */
export const current: {
  id: number;
  /** For a spawned thread and each that it descends from, a cell that `terminate` sets. */
  terminations: Int32Array[];
  /** Ends a spawned thread with a result. */
  exit?: (value?: unknown) => never;
} = { id: "postMessage" in globalThis ? randomId() : 1, terminations: [] };

/** Deno cannot interrupt a worker, so a terminated thread stops itself, in whichever of our calls comes next. */
export function exitIfTerminated(): void {
  const { terminations } = current;
  for (let i = 0; i < terminations.length; i++) {
    if (terminations[i][0] !== 0) current.exit!();
  }
}

function randomId(): number {
  return FIRST_RANDOM_ID + Math.floor(Math.random() * FIRST_RANDOM_ID);
}

/** Throws unless `timeout` is a number of milliseconds. */
export function checkTimeout(timeout: number, action: string): void {
  if (typeof timeout === "number" && timeout >= 0) return;
  throw numberRefusal(timeout, `${action} with a time-out of`, "a number of 0 or more");
}

/** Returns the options' signal, or throws if it is no signal or has already been aborted. */
export function checkSignal(options: AbortOptions, action: string): AbortSignal | undefined {
  if (typeof options !== "object" || options === null || options instanceof AbortSignal) {
    throw refusal(options, `${action} with the options`, "an object of named values, as in { signal }");
  }
  const { signal } = options;
  if (signal !== undefined && !(signal instanceof AbortSignal)) {
    throw refusal(signal, `${action} with the signal`, "an AbortSignal");
  }
  signal?.throwIfAborted();
  return signal;
}

/** Resolves to true once `event` settles, or to false if the time runs out or `signal` aborts first. */
export function until(event: Promise<unknown>, timeout: number, signal?: AbortSignal): Promise<boolean> {
  return new Promise((resolve) => {
    if (signal?.aborted) return resolve(false);
    const finish = (happened: boolean) => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", giveUp);
      resolve(happened);
    };
    const giveUp = () => finish(false);
    // Set even for an endless wait, because Atomics.waitAsync alone does not keep Deno alive.
    const timer = setTimeout(giveUp, Math.min(Math.ceil(timeout), MAX_TIMER_DELAY));
    signal?.addEventListener("abort", giveUp);
    event.then(() => finish(true), () => finish(true));
  });
}

/** `Atomics.wait` for a thread with an event loop. It may return early, so callers test their condition in a loop. */
export async function sleepAsync(
  cells: Int32Array,
  index: number,
  expected: number,
  timeout: number,
  signal?: AbortSignal,
): Promise<void> {
  const wait = Atomics.waitAsync(cells, index, expected);
  // A notification is the only way to take a waiter off the cell's list.
  if (wait.async && !await until(wait.value, timeout, signal)) Atomics.notify(cells, index);
}

/** Makes `buffer` at least `size` bytes long, if its maximum allows, while other threads may be doing the same. */
export function reserve(buffer: SharedArrayBuffer, size: number): boolean {
  if (size <= buffer.byteLength) return true;
  try {
    buffer.grow(Math.min(Math.max(size, buffer.byteLength * 2), buffer.maxByteLength));
  } catch {
    // Either another thread grew it further, or memory ran out. The length tells which.
  }
  return size <= buffer.byteLength;
}

/** A set of thread IDs in shared memory, which any thread can add to without a lock. */
export class IdSet {
  /** Gives the same set to the constructor on another thread. */
  readonly buffer: SharedArrayBuffer;
  /** The same on every thread, whereas each clone of the buffer is a new object. */
  readonly key: number;
  readonly #cells: Int32Array;
  readonly #seen = new Set<number>();
  #next = 1;

  constructor(buffer: SharedArrayBuffer = new SharedArrayBuffer(64, { maxByteLength: 1 << 26 })) {
    this.buffer = buffer;
    this.#cells = new Int32Array(buffer);
    this.#cells[0] ||= randomId();
    this.key = this.#cells[0];
  }

  /** The IDs added so far, by any thread. */
  read(): ReadonlySet<number> {
    // The last cell stays zero, so this cannot run off the end.
    for (;; this.#next++) {
      const id = Atomics.load(this.#cells, this.#next);
      if (id === 0) return this.#seen;
      this.#seen.add(id);
    }
  }

  add(id: number): void {
    while (!this.read().has(id)) {
      if (!reserve(this.buffer, (this.#next + 2) * 4)) throw new RangeError("Cannot record any more threads");
      Atomics.compareExchange(this.#cells, this.#next, 0, id);
    }
  }
}

// Normally there is one record of ended threads. A plain Worker that makes a mutex starts another.
const records: IdSet[] = [];

/** The records of ended threads, to hand to `adoptRecords` on another thread. */
export function shareRecords(): SharedArrayBuffer[] {
  if (records.length === 0) records.push(new IdSet());
  return records.map((record) => record.buffer);
}

/** Starts reading and writing another thread's records of ended threads. */
export function adoptRecords(buffers: SharedArrayBuffer[]): void {
  for (const record of buffers.map((buffer) => new IdSet(buffer))) {
    if (!records.some(({ key }) => key === record.key)) records.push(record);
  }
}

/** Tells all waiters that a thread will never unlock a mutex or take a signal again. */
export function markEnded(id: number): void {
  for (const record of records) record.add(id);
}

/** Whether a spawned thread has ended. */
export function hasEnded(id: number): boolean {
  for (const record of records) {
    if (record.read().has(id)) return true;
  }
  return false;
}
