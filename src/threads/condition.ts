import { Mutex } from "./mutex.ts";
import { refusal } from "./refusals.ts";
import { register, share } from "./shared.ts";
import {
  type AbortOptions,
  adoptRecords,
  checkSignal,
  checkTimeout,
  current,
  exitIfTerminated,
  hasEnded,
  reserve,
  shareRecords,
  sleepAsync,
} from "./waiting.ts";

/** Options of {@linkcode Condition.wait}. */
export interface ConditionWaitOptions {
  /** A mutex that the caller holds. It is released for the wait and held again afterwards, after a time-out too. */
  mutex?: Mutex;
  /** Milliseconds after which the wait returns false. There is no limit by default. */
  timeout?: number;
}

/** Options of {@linkcode Condition.waitAsync}. */
export interface ConditionWaitAsyncOptions extends ConditionWaitOptions, AbortOptions {}

// Each waiter sleeps on a seat of its own, so a signal goes to one of them and no latecomer can take it instead.
// A seat is two cells: FREE, SIGNALLED or the waiter's ticket, and then its thread's ID.
const LATCH = 0;
const NEXT_TICKET = 1;
const SEATS_END = 2;
const FIRST_SEAT = 3;
const SEAT_CELLS = 2;
const MAX_WAITERS = 65536;
const FREE = 0;
const SIGNALLED = -1;
const TICKET_MASK = 0x3fffffff;

/** Looks at its seat this often before sleeping: a prompt answer then costs no trip through the kernel. */
const SPINS = 400;
/** The most waits to sit out after spinning in vain, as it is when the signaller has no core to run on. */
const MAX_SPIN_BACKOFF = 256;
/** Milliseconds between checks of what wakes nobody: the waiter's termination, and the abandoning of its mutex. */
const CHECK_INTERVAL = 500;

const ACTION = "wait for a condition";

/** Whether ticket `a` was issued before `b`. Tickets wrap around. */
function isOlder(a: number, b: number): boolean {
  // The shift makes the top bit of a 30-bit difference its sign.
  return ((a - b) << 2) < 0;
}

function checkWaitOptions(options: ConditionWaitOptions): void {
  if (typeof options !== "object" || options === null || options instanceof Mutex) {
    throw refusal(options, `${ACTION} with the options`, "an object of named values, as in { mutex, timeout }");
  }
  const { mutex, timeout } = options;
  if (timeout !== undefined) checkTimeout(timeout, ACTION);
  if (mutex === undefined) return;
  if (!(mutex instanceof Mutex)) throw refusal(mutex, `${ACTION} with`, "a Mutex");
  if (!mutex.held) throw new Error(`Cannot ${ACTION} with a mutex that this thread does not hold`);
}

/**
 * Lets threads sleep until another signals. It is latched: a signal that finds nobody waiting is kept for the next
 * wait, and kept signals merge into one.
 */
export class Condition {
  static {
    register("Condition", () => new Condition());
  }

  readonly #buffer: SharedArrayBuffer;
  #cells: Int32Array;
  #spinBackoff = 0;
  #waitsBeforeSpin = 0;

  /** Makes a condition with no signal kept. */
  constructor() {
    const { buffer, records } = share(this, "Condition", () => {
      const buffer = new SharedArrayBuffer(64, { maxByteLength: (FIRST_SEAT + MAX_WAITERS * SEAT_CELLS) * 4 });
      new Int32Array(buffer)[SEATS_END] = FIRST_SEAT;
      return { buffer, records: shareRecords() };
    });
    this.#buffer = buffer;
    this.#cells = new Int32Array(buffer, 0, FIRST_SEAT);
    adoptRecords(records);
  }

  /** Wakes the waiter that has waited longest, or keeps the signal if there is none. */
  signal(): void {
    exitIfTerminated();
    for (;;) {
      const seat = this.#oldestSeat();
      if (seat !== 0) {
        if (this.#wake(seat)) return;
        continue;
      }
      Atomics.store(this.#cells, LATCH, 1);
      // A waiter may have sat down, and found the latch clear, since the search.
      if (this.#oldestSeat() === 0 || Atomics.exchange(this.#cells, LATCH, 0) === 0) return;
    }
  }

  /** Wakes every waiter, or keeps one signal if there is none. */
  broadcast(): void {
    exitIfTerminated();
    const nextTicket = (Atomics.load(this.#cells, NEXT_TICKET) & TICKET_MASK) + 1;
    let woken = false;
    const end = this.#seatsEnd();
    for (let seat = FIRST_SEAT; seat < end; seat += SEAT_CELLS) {
      const ticket = Atomics.load(this.#cells, seat);
      // A newer ticket may belong to a waiter that this very call has woken once.
      if (ticket > 0 && isOlder(ticket, nextTicket) && this.#wake(seat, ticket)) woken = true;
    }
    if (!woken) this.signal();
  }

  /** Blocks until signalled and returns true, or returns false when the time runs out. */
  wait(options: ConditionWaitOptions = {}): boolean {
    checkWaitOptions(options);
    const { mutex, timeout = Infinity } = options;
    const deadline = timeout === Infinity ? Infinity : performance.now() + timeout;
    const seat = this.#sitDown();
    if (seat === 0) return true;
    mutex?.unlock();
    if (timeout > 0) this.#spin(seat);
    const nap = mutex || current.exit ? CHECK_INTERVAL : Infinity;
    for (;;) {
      const ticket = Atomics.load(this.#cells, seat);
      if (ticket === SIGNALLED) break;
      const left = deadline === Infinity ? Infinity : deadline - performance.now();
      if (left <= 0) break;
      const outcome = Atomics.wait(this.#cells, seat, ticket, Math.min(left, nap));
      exitIfTerminated();
      if (outcome === "timed-out" && mutex?.abandoned) this.#failOn(mutex, seat);
    }
    const signalled = this.#standUp(seat);
    mutex?.lock();
    return signalled;
  }

  /** `wait` without blocking the event loop. The mutex is held again before an abort rejects, too. */
  async waitAsync(options: ConditionWaitAsyncOptions = {}): Promise<boolean> {
    checkWaitOptions(options);
    const signal = checkSignal(options, ACTION);
    const { mutex, timeout = Infinity } = options;
    const deadline = performance.now() + timeout;
    const seat = this.#sitDown();
    if (seat === 0) return true;
    mutex?.unlock();
    for (;;) {
      const ticket = Atomics.load(this.#cells, seat);
      if (ticket === SIGNALLED) break;
      const left = deadline - performance.now();
      if (left <= 0 || signal?.aborted) break;
      if (mutex?.abandoned) this.#failOn(mutex, seat);
      await sleepAsync(this.#cells, seat, ticket, mutex ? Math.min(left, CHECK_INTERVAL) : left, signal);
    }
    const signalled = this.#standUp(seat);
    await mutex?.lockAsync();
    // A signal that beat the abort is reported, or it would be lost.
    if (!signalled) signal?.throwIfAborted();
    return signalled;
  }

  /** Leaves the seat and throws the mutex's error, unless someone has just recovered it. */
  #failOn(mutex: Mutex, seat: number): void {
    try {
      if (mutex.tryLock()) mutex.unlock();
    } catch (error) {
      if (this.#standUp(seat)) this.signal();
      throw error;
    }
  }

  /** Where the seats end. Widens this thread's view, which has a fixed length because that is faster. */
  #seatsEnd(): number {
    const end = Atomics.load(this.#cells, SEATS_END);
    if (end > this.#cells.length) this.#cells = new Int32Array(this.#buffer, 0, end);
    return end;
  }

  /** The seat of the longest waiter, or 0. */
  #oldestSeat(): number {
    let oldestSeat = 0;
    let oldestTicket = 0;
    const end = this.#seatsEnd();
    for (let seat = FIRST_SEAT; seat < end; seat += SEAT_CELLS) {
      const ticket = Atomics.load(this.#cells, seat);
      if (ticket > 0 && (oldestSeat === 0 || isOlder(ticket, oldestTicket))) {
        oldestSeat = seat;
        oldestTicket = ticket;
      }
    }
    return oldestSeat;
  }

  /** Signals a seat. Returns false if its waiter has left, or belongs to a thread that has ended. */
  #wake(seat: number, ticket: number = Atomics.load(this.#cells, seat)): boolean {
    const cells = this.#cells;
    const ended = hasEnded(Atomics.load(cells, seat + 1));
    if (ticket <= 0 || Atomics.compareExchange(cells, seat, ticket, SIGNALLED) !== ticket) return false;
    Atomics.notify(cells, seat);
    return !ended;
  }

  /** Joins the waiters and returns the seat, or takes a kept signal and returns 0. */
  #sitDown(): number {
    exitIfTerminated();
    const ticket = (Atomics.add(this.#cells, NEXT_TICKET, 1) & TICKET_MASK) + 1;
    let seat = FIRST_SEAT;
    for (;; seat += SEAT_CELLS) {
      if (seat >= this.#cells.length) this.#addSeat(seat);
      if (Atomics.compareExchange(this.#cells, seat, FREE, ticket) === FREE) break;
    }
    Atomics.store(this.#cells, seat + 1, current.id);
    if (Atomics.exchange(this.#cells, LATCH, 0) === 0) return seat;
    // With both a kept signal and a fresh one, pass one on.
    if (this.#standUp(seat)) this.signal();
    return 0;
  }

  #addSeat(seat: number): void {
    if (!reserve(this.#buffer, (seat + SEAT_CELLS) * 4)) {
      throw new RangeError(`Cannot ${ACTION} that has ${MAX_WAITERS} waiters already`);
    }
    Atomics.compareExchange(this.#cells, SEATS_END, seat, seat + SEAT_CELLS);
    this.#seatsEnd();
  }

  /** Frees the seat and returns whether it was signalled, in one step so that a time-out cannot lose a signal. */
  #standUp(seat: number): boolean {
    Atomics.store(this.#cells, seat + 1, 0);
    return Atomics.exchange(this.#cells, seat, FREE) === SIGNALLED;
  }

  #spin(seat: number): void {
    if (this.#waitsBeforeSpin > 0) {
      this.#waitsBeforeSpin--;
      return;
    }
    for (let spins = 0; spins < SPINS; spins++) {
      if (Atomics.load(this.#cells, seat) === SIGNALLED) {
        this.#spinBackoff = 0;
        return;
      }
    }
    this.#spinBackoff = Math.min(this.#spinBackoff * 2 + 1, MAX_SPIN_BACKOFF);
    this.#waitsBeforeSpin = this.#spinBackoff;
  }
}
