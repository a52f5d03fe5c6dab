import { register, share } from "./shared.ts";
import {
  type AbortOptions,
  adoptRecords,
  checkSignal,
  checkTimeout,
  current,
  exitIfTerminated,
  hasEnded,
  ID_MASK,
  shareRecords,
  sleepAsync,
  until,
} from "./waiting.ts";

/** The cell with the holder's thread ID, or 0, and the CONTENDED flag. Blocking lockers sleep on it. */
const STATE = 0;
/** The cell that async lockers sleep on, 1 while any does. On STATE, a busy one would swallow another's wake-up. */
const ASYNC_SLEEPERS = 1;
const CONTENDED = ID_MASK + 1;

/** Pauses before the first and the last retry that precede sleep; each retry waits twice as long as the one before. */
const FIRST_BACKOFF = 64;
const LAST_BACKOFF = 256;
/** Milliseconds between a sleeper's checks that the holder lives. Polling spares `lock` any bookkeeping. */
const HOLDER_CHECK_INTERVAL = 50;
/** Milliseconds for a terminated thread to finish with a mutex that it holds only briefly. */
const TERMINATION_GRACE = 5;

/** Thrown by an attempt to lock a mutex whose holder has ended. See {@linkcode Mutex.recover}. */
export class AbandonedMutexError extends Error {
  /** The ID of the thread that ended while holding the mutex. */
  readonly threadId: number;

  /** Makes the error for the thread with this ID. */
  constructor(threadId: number) {
    super(`Cannot lock the mutex: thread ${threadId} ended while holding it; call recover() to take it over`);
    this.name = "AbandonedMutexError";
    this.threadId = threadId;
  }
}

/** A lock that one thread holds at a time. It is not recursive. */
export class Mutex {
  static {
    register("Mutex", () => new Mutex());
  }

  readonly #cells: Int32Array;
  /** This thread's async lockers, oldest first. Calling one tells it that it has reached the front. */
  #queue: Set<() => void> | undefined;

  /** Makes an unlocked mutex. */
  constructor() {
    const { cells, records } = share(this, "Mutex", () => ({
      cells: new Int32Array(new SharedArrayBuffer(8)),
      records: shareRecords(),
    }));
    this.#cells = cells;
    adoptRecords(records);
  }

  /** Whether the calling thread holds the mutex. */
  get held(): boolean {
    return this.#holder() === current.id;
  }

  /** Whether a spawned thread ended while holding the mutex, and nobody has called `recover` since. */
  get abandoned(): boolean {
    const holder = this.#holder();
    // Read again, because the holder may have unlocked just before it ended.
    return holder !== 0 && hasEnded(holder) && this.#holder() === holder;
  }

  /**
   * Blocks until it has the mutex and returns true, or returns false after `timeout` milliseconds.
   * Throws if the calling thread holds it already, and {@linkcode AbandonedMutexError} if its holder has ended.
   */
  lock(timeout?: number): boolean {
    if (timeout !== undefined) checkTimeout(timeout, "lock a mutex");
    exitIfTerminated();
    return Atomics.compareExchange(this.#cells, STATE, 0, current.id) === 0 || this.#lockContended(timeout ?? Infinity);
  }

  /** Takes the mutex if it is free, and returns whether it did. Throws if it is abandoned. */
  tryLock(): boolean {
    exitIfTerminated();
    if (Atomics.compareExchange(this.#cells, STATE, 0, current.id) === 0) return true;
    this.#checkHolder();
    return false;
  }

  /** `lock` without blocking the event loop. Callers on one thread take turns, in the order of their calls. */
  async lockAsync(timeout: number = Infinity, options: AbortOptions = {}): Promise<boolean> {
    checkTimeout(timeout, "lock a mutex");
    const signal = checkSignal(options, "lock a mutex");
    this.#queue ??= new Set();
    const queue = this.#queue;
    if (queue.size === 0 && this.tryLock()) return true;

    const cells = this.#cells;
    const deadline = performance.now() + timeout;
    const turn = Promise.withResolvers<void>();
    const front = () => queue.values().next().value;
    queue.add(turn.resolve);
    try {
      for (;;) {
        signal?.throwIfAborted();
        const first = front() === turn.resolve;
        if (first) {
          Atomics.store(cells, ASYNC_SLEEPERS, 1);
          if (this.#lockOrFlag() === 0) return true;
          this.#checkHolder();
        }
        const left = deadline - performance.now();
        if (left <= 0) return false;
        if (first) await sleepAsync(cells, ASYNC_SLEEPERS, 1, Math.min(left, HOLDER_CHECK_INTERVAL), signal);
        else await until(turn.promise, left, signal);
      }
    } finally {
      queue.delete(turn.resolve);
      front()?.();
    }
  }

  /** Releases the mutex. Throws unless the calling thread holds it. */
  unlock(): void {
    if (Atomics.compareExchange(this.#cells, STATE, current.id, 0) !== current.id) this.#unlockContended();
  }

  /** Locks the mutex until the result is disposed: `using _ = mutex.guard()`. */
  guard(): Disposable {
    this.lock();
    return this.#unlocker();
  }

  /** `guard` without blocking the event loop: `using _ = await mutex.guardAsync()`. */
  async guardAsync(options: AbortOptions = {}): Promise<Disposable> {
    await this.lockAsync(Infinity, options);
    return this.#unlocker();
  }

  /**
   * Takes over an abandoned mutex, so that the caller can repair what it guards and then unlock it.
   * Returns false, and locks nothing, if it is not abandoned or another thread took it over first.
   */
  recover(): boolean {
    exitIfTerminated();
    const holder = this.#holder();
    if (holder === 0 || !hasEnded(holder)) return false;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, TERMINATION_GRACE);
    const takeFrom = (state: number) =>
      Atomics.compareExchange(this.#cells, STATE, state, current.id | CONTENDED) === state;
    return takeFrom(holder) || takeFrom(holder | CONTENDED);
  }

  #holder(): number {
    return Atomics.load(this.#cells, STATE) & ID_MASK;
  }

  #checkHolder(): void {
    const holder = this.#holder();
    if (this.abandoned) throw new AbandonedMutexError(holder);
  }

  /** Takes the mutex and returns 0, or makes sure that its holder will wake a sleeper and returns the state. */
  #lockOrFlag(): number {
    exitIfTerminated();
    for (;;) {
      // Taken as contended, because others may still be asleep.
      const state = Atomics.compareExchange(this.#cells, STATE, 0, current.id | CONTENDED);
      if (state === 0 || state & CONTENDED) return state;
      if (Atomics.compareExchange(this.#cells, STATE, state, state | CONTENDED) === state) return state | CONTENDED;
    }
  }

  /** Retries for a few microseconds, and seldom, since each look takes the cache line away from the holder. */
  #spin(): boolean {
    for (let pauses = FIRST_BACKOFF; pauses <= LAST_BACKOFF; pauses *= 2) {
      for (let i = 0; i < pauses; i++) Atomics.pause();
      if (Atomics.compareExchange(this.#cells, STATE, 0, current.id) === 0) return true;
    }
    return false;
  }

  #lockContended(timeout: number): boolean {
    if (this.held) throw new Error("Cannot lock the mutex: this thread holds it already, and it is not recursive");
    if (timeout > 0 && this.#spin()) return true;
    const deadline = timeout === Infinity ? Infinity : performance.now() + timeout;
    for (;;) {
      const state = this.#lockOrFlag();
      if (state === 0) return true;
      if (hasEnded(state & ID_MASK)) this.#checkHolder();
      const left = deadline === Infinity ? Infinity : deadline - performance.now();
      if (left <= 0) return false;
      Atomics.wait(this.#cells, STATE, state, Math.min(left, HOLDER_CHECK_INTERVAL));
    }
  }

  #unlockContended(): void {
    const cells = this.#cells;
    const holder = this.#holder();
    if (holder !== current.id) {
      throw new Error(`Cannot unlock the mutex: ${holder ? `thread ${holder} holds it` : "it is not locked"}`);
    }
    Atomics.store(cells, STATE, 0);
    Atomics.notify(cells, STATE, 1);
    if (Atomics.exchange(cells, ASYNC_SLEEPERS, 0) !== 0) Atomics.notify(cells, ASYNC_SLEEPERS);
  }

  #unlocker(): Disposable {
    let disposed = false;
    return {
      [Symbol.dispose]: () => {
        if (disposed) return;
        disposed = true;
        // A condition's wait that threw AbandonedMutexError has left it unheld; do not hide that error behind another.
        if (this.held) this.unlock();
      },
    };
  }
}
