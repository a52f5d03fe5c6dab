import { checkNumber, checkOptionalFunction } from "../base/checks.ts";
import { guarded } from "./emitter.ts";
import type { Router } from "./message_target.ts";

/** A timer that belongs to a window, and ends with it. Each time that it is due, the window gets a WB_TIMER message. */
export interface Timer extends Disposable {
  /** The `timerId` in its messages. */
  readonly id: number;
  /** Stops the timer. Disposing twice is harmless. */
  dispose(): void;
}

interface Entry {
  readonly handler: (() => unknown) | undefined;
  timeout?: ReturnType<typeof setTimeout>;
}

const MAX_DELAY = 0x7fffffff;
let lastId = 0;

/** The timers of one window. */
export class Timers {
  readonly #router: Router;
  readonly #entries = new Map<number, Entry>();

  constructor(router: Router) {
    this.#router = router;
    router.define("WB_TIMER", {
      act: ({ timerId }) => {
        const handler = this.#entries.get(timerId)?.handler;
        if (handler) guarded(router.runtime, handler, undefined);
      },
      knows: ({ timerId }) => this.#entries.has(timerId),
    });
  }

  start(delay: number, periodic: boolean, handler: (() => unknown) | undefined): Timer {
    checkNumber(delay, "start a timer with the delay", periodic ? 1 : 0, MAX_DELAY);
    checkOptionalFunction(handler, "start a timer for");
    lastId++;
    const id = lastId;
    const entry: Entry = { handler };
    const dispose = (): void => {
      clearTimeout(entry.timeout);
      this.#entries.delete(id);
    };
    let due = performance.now() + delay;
    const arm = (): void => {
      entry.timeout = setTimeout(tick, Math.max(0, Math.ceil(due - performance.now())));
      // It is the window that keeps the process alive, and only until the app quits.
      Deno.unrefTimer(entry.timeout);
    };
    const tick = (): void => {
      if (performance.now() < due) return arm();
      this.#router.deliver({ type: "WB_TIMER", timerId: id });
      // The handler may have changed what a command's buttons show.
      this.#router.runtime.loop.request();
      if (!periodic || !this.#entries.has(id)) return dispose();
      // The next tick in phase that is still to come.
      due += delay * (Math.floor((performance.now() - due) / delay) + 1);
      arm();
    };
    this.#entries.set(id, entry);
    arm();
    return { id, dispose, [Symbol.dispose]: dispose };
  }

  stopAll(): void {
    for (const { timeout } of this.#entries.values()) clearTimeout(timeout);
    this.#entries.clear();
  }
}
