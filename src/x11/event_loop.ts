import { C, libc, makePipe, pollfd } from "../../ffi/libc.ts";
import { Struct } from "../../ffi/memory.ts";
import type { Connection } from "./connection.ts";

/** What the loop does between reading events and sleeping. */
export interface LoopHooks {
  /** Runs after each event, and once at the start of a turn. Returns true if it left work for the next turn. */
  deliver(): boolean;
  /** Runs once a turn, after the events. */
  paint(): void;
  /** Takes what an event's listener threw. */
  error(error: unknown): void;
  /** The server has gone. The loop has stopped. */
  disconnect(): void;
}

/** A socket other than the display's that the loop serves. It does not hold the loop. */
export interface Source {
  readonly fd: number;
  /** Whether it has output that waits for room in the socket. */
  readonly wantsToWrite: boolean;
  /** Runs at the start of each turn, and must not block. Returns true if it left work for the next turn. */
  serve(): boolean;
  /** The loop has stopped. */
  close(): void;
}

/** How long one turn dispatches events before it lets timers and I/O run. */
const TURN_MS = 8;

/** A shorter sleep may have been none at all, in which Deno ran nothing else. */
const REAL_SLEEP_MS = 1;

/** An app that animates always leaves work behind, so waiting for it to settle ends after this many turns. */
const MAX_SETTLING_TURNS = 16;

/** How often a loop that nothing holds looks for events, such as a request for the clipboard that it owns. */
const UNHELD_MS = 50;

/**
 * Dispatches events, paints, flushes, then sleeps in a `poll` on another thread. A pending `poll` keeps the process
 * alive, so the loop sleeps there only while something holds it; otherwise a timer that does not keep it alive stands in.
 */
export class EventLoop {
  readonly #connection: Connection;
  readonly #hooks: LoopHooks;
  readonly #libc = libc();
  readonly #pipe = new Int32Array(2);
  readonly #byte = new Uint8Array(1);
  readonly #sources = new Set<Source>();
  /** What `poll` watches: the pipe, the display, then the sources. */
  #watched = new Struct(pollfd.sizeof * 2);
  #state: "idle" | "turning" | "polling" | "woken" = "idle";
  #needsAnotherTurn = false;
  #dispatching = false;
  #yielding = false;
  /** Whether posted messages ended the last turn before it came to the events, which then go first. */
  #eventsWaited = false;
  #holds = 0;
  #unheldTimer: ReturnType<typeof setTimeout> | undefined;
  #stopped: PromiseWithResolvers<void> | undefined;
  #settled: { resolve: () => void; byTurn: number }[] = [];
  /** How many turns have emptied the event queue. */
  #turns = 0;

  constructor(connection: Connection, hooks: LoopHooks) {
    this.#connection = connection;
    this.#hooks = hooks;
    if (!makePipe(this.#pipe)) throw new Error("Cannot start the event loop: too many open files");
    this.#listWatched();
    // A turn ends with a flush, so requests made inside one need no further turn.
    connection.onActivity = () => this.wakeIfAsleep();
    this.wake();
  }

  /** Whether it has been told to stop. */
  get stopped(): boolean {
    return this.#stopped !== undefined;
  }

  /** Serves another socket, until the returned function is called. */
  addSource(source: Source): () => void {
    this.#sources.add(source);
    this.wake();
    return () => {
      this.#sources.delete(source);
      this.wakeIfAsleep();
    };
  }

  /** Reports an error as that of an event's listener is reported. */
  report(error: unknown): void {
    this.#hooks.error(error);
  }

  /** Keeps the loop listening, and the process alive, until the returned function is called. */
  hold(): () => void {
    let held = true;
    this.#holds++;
    this.wake();
    return () => {
      if (!held) return;
      held = false;
      this.#holds--;
      if (this.#holds === 0) this.wake();
    };
  }

  /** Has another turn run soon. */
  wake(): void {
    if (this.#state === "polling") {
      this.#state = "woken";
      this.#libc.write(this.#pipe[1], this.#byte, 1n);
    } else if (this.#state === "turning") {
      this.#needsAnotherTurn = true;
    } else if (this.#state === "idle" && !this.#stopped) {
      this.#schedule();
    }
  }

  /** Has the loop flush, and look again at what to wait for, as it does anyway at the end of a turn. */
  wakeIfAsleep(): void {
    if (this.#state !== "turning") this.wake();
  }

  /** Has a turn deliver and paint soon: the one that is running, if it has not painted yet. */
  request(): void {
    if (!this.#dispatching) this.wake();
  }

  /** Has all pending promises run before the next event is dispatched, in this turn or the next. */
  yieldToPromises(): void {
    this.#yielding = true;
  }

  /** Handles an event that was held back, between turns. Returns whether promises should run before the next. */
  replay(handle: () => void): boolean {
    this.#yielding = false;
    handle();
    this.#hooks.deliver();
    return this.#yielding;
  }

  /** Resolves after a turn that left no work behind, or several that left no event, or when the loop stops. */
  settled(): Promise<void> {
    if (this.#stopped) return Promise.resolve();
    this.wake();
    return new Promise((resolve) => this.#settled.push({ resolve, byTurn: this.#turns + MAX_SETTLING_TURNS }));
  }

  /** Stops for good. Resolves once no other thread is watching the connection's socket. */
  stop(): Promise<void> {
    if (!this.#stopped) {
      this.wake();
      this.#stopped = Promise.withResolvers();
    }
    return this.#stopped.promise;
  }

  /** The end of a sleep can come in the midst of a chain of promises, which may have asked to run first. */
  readonly #awake = (): void => {
    if (!this.#yielding) return this.#resume();
    this.#emptyPipe();
    this.#schedule(this.#resume);
  };

  readonly #resume = (): void => {
    this.#emptyPipe();
    this.#state = "turning";
    this.#needsAnotherTurn = false;
    if (!this.#stopped) this.#turn();
    if (this.#stopped) return this.#finish(this.#stopped);
    this.#state = "idle";
    if (this.#settled.length > 0) this.#settle(this.#needsAnotherTurn ? this.#turns : Infinity);
    if (this.#needsAnotherTurn) return this.wake();
    if (this.#holds === 0) return this.#lookAgainLater();
    this.#sleep();
  };

  /**
   * Resumes after Deno has had a turn of its own. Not a timer: Deno loads its timers at their first use, which takes as
   * long as opening the display. A call that finishes at once may resolve as a mere microtask, ahead of all timers and
   * I/O, so this one cannot finish until after it has returned.
   */
  #schedule(then: () => void = this.#awake): void {
    this.#state = "woken";
    this.#libc.poll(this.#watched.bytes, 1n, -1).then(then);
    this.#libc.write(this.#pipe[1], this.#byte, 1n);
  }

  #sleep(): void {
    this.#state = "polling";
    const count = this.#listWatched();
    const woken = this.#libc.poll(this.#watched.bytes, BigInt(count), -1);
    const start = performance.now();
    woken.then(() => {
      if (performance.now() - start > REAL_SLEEP_MS) return this.#awake();
      this.#emptyPipe();
      this.#schedule();
    });
  }

  /** Fills in what `poll` watches, and returns how many that is. No `poll` may be pending. */
  #listWatched(): number {
    const size = (this.#sources.size + 2) * pollfd.sizeof;
    if (this.#watched.bytes.length < size) this.#watched = new Struct(size);
    let count = 0;
    const watch = (fd: number, events: number) => {
      const offset = count * pollfd.sizeof;
      this.#watched.setInt(offset + pollfd.fd, fd).setShort(offset + pollfd.events, events);
      count++;
    };
    watch(this.#pipe[0], C.POLLIN);
    watch(this.#connection.fd, C.POLLIN);
    for (const source of this.#sources) watch(source.fd, source.wantsToWrite ? C.POLLIN | C.POLLOUT : C.POLLIN);
    return count;
  }

  #emptyPipe(): void {
    if (this.#state === "woken") this.#libc.read(this.#pipe[0], this.#byte, 1n);
  }

  #lookAgainLater(): void {
    clearTimeout(this.#unheldTimer);
    this.#unheldTimer = setTimeout(() => this.wake(), UNHELD_MS);
    Deno.unrefTimer(this.#unheldTimer);
  }

  #turn(): void {
    const connection = this.#connection;
    try {
      this.#dispatchEvents();
      if (!this.#stopped && !connection.lost) this.#hooks.paint();
    } catch (error) {
      this.#needsAnotherTurn = true;
      this.#hooks.error(error);
    }
    if (this.#stopped) return;
    if (connection.flush()) this.#needsAnotherTurn = true;
    if (connection.lost) {
      this.stop();
      this.#hooks.disconnect();
    }
  }

  #dispatchEvents(): void {
    const deadline = performance.now() + TURN_MS;
    this.#dispatching = true;
    this.#yielding = false;
    try {
      for (const source of this.#sources) {
        if (source.serve()) this.#needsAnotherTurn = true;
      }
      let busy = this.#eventsWaited || this.#hooks.deliver();
      this.#eventsWaited = busy && this.#yielding;
      // The socket is read once: the flush at the end of the turn finds what has come since.
      for (let read = true; !this.#stopped && !this.#yielding && this.#connection.pending(read) > 0; read = false) {
        this.#connection.dispatch();
        busy = this.#hooks.deliver();
        if (performance.now() > deadline) this.#yielding = true;
      }
      if (!this.#yielding) this.#turns++;
      if (busy || this.#yielding) this.#needsAnotherTurn = true;
    } finally {
      this.#dispatching = false;
      this.#yielding = false;
    }
  }

  #settle(turn: number): void {
    while (this.#settled.length > 0 && this.#settled[0].byTurn <= turn) this.#settled.shift()!.resolve();
  }

  #finish(stopped: PromiseWithResolvers<void>): void {
    this.#state = "idle";
    if (this.#unheldTimer) clearTimeout(this.#unheldTimer);
    for (const source of this.#sources) source.close();
    for (const fd of this.#pipe) this.#libc.close(fd);
    this.#settle(Infinity);
    stopped.resolve();
  }
}
