import { guarded } from "./emitter.ts";
import type { Runtime } from "./runtime.ts";

/** Keys are held back at most this long, so that a promise that hangs cannot take the keyboard with it. */
const MAX_DEFER_MS = 1000;

/**
 * The keys that are held back from a window and all that it owns. They share one queue, as the server sends keys now to
 * a dialog and now to its owner, whichever they are for in the end.
 */
export class KeyQueue {
  readonly #runtime: Runtime;
  readonly #waiting: (() => void)[] = [];
  #holds = 0;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  /** Whether keys are being held back. */
  get held(): boolean {
    return this.#holds > 0;
  }

  /** Has a key delivered in its turn, once nothing holds the queue. */
  add(deliver: () => void): void {
    this.#waiting.push(deliver);
  }

  /** Puts a key back at the head of the queue. */
  addFirst(deliver: () => void): void {
    this.#waiting.unshift(deliver);
  }

  /** Holds keys back until `work` settles. */
  hold(work: Promise<unknown>): void {
    this.#holds++;
    const { promise, resolve } = Promise.withResolvers<unknown>();
    const timeout = setTimeout(resolve, MAX_DEFER_MS);
    work.then(resolve, resolve);
    promise.then(() => {
      clearTimeout(timeout);
      this.#releaseAfterPromises();
    });
  }

  /** The other reactions to the work are what the keys were waiting for. */
  #releaseAfterPromises(): void {
    const { loop } = this.#runtime;
    loop.yieldToPromises();
    loop.settled().then(() => this.#release());
  }

  /** Ends one hold. Like live keys, those held back let a command's promises run before the next key. */
  #release(): void {
    const runtime = this.#runtime;
    this.#holds--;
    while (this.#holds === 0 && this.#waiting.length > 0) {
      if (!runtime.loop.replay(() => guarded(runtime, this.#waiting.shift()!, undefined))) continue;
      this.#holds++;
      this.#releaseAfterPromises();
    }
    if (this.#holds === 0 && !runtime.disposed) runtime.keyboard.resume();
  }
}
