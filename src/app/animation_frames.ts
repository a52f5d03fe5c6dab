import { guarded } from "./emitter.ts";
import type { Runtime } from "./runtime.ts";

/** Draws one frame of an animation. `time` is on the clock of `performance.now()`. */
export type FrameCallback = (time: number) => unknown;

const FRAME_MS = 1000 / 60;

/** The animation frames of one window. */
export class AnimationFrames {
  readonly #runtime: Runtime;
  readonly #callbacks = new Map<number, FrameCallback>();
  #lastId = 0;
  /** When the next frame may begin. */
  #due = 0;
  #timeout: ReturnType<typeof setTimeout> | undefined;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  /** Whether any callback waits for a frame. */
  get waiting(): boolean {
    return this.#callbacks.size > 0;
  }

  request(callback: FrameCallback): number {
    this.#lastId++;
    this.#callbacks.set(this.#lastId, callback);
    if (this.#callbacks.size === 1) this.#wakeWhenDue();
    return this.#lastId;
  }

  cancel(id: number): void {
    this.#callbacks.delete(id);
  }

  /** Runs the callbacks if a frame is due. Call it in each turn in which the window can be seen. */
  runIfDue(): void {
    const now = performance.now();
    if (now < this.#due) return this.#wakeWhenDue();
    // All windows keep to one beat, so that their frames share a turn.
    this.#due = (Math.floor(now / FRAME_MS) + 1) * FRAME_MS;
    const lastId = this.#lastId;
    for (const [id, callback] of this.#callbacks) {
      if (id > lastId) break;
      this.#callbacks.delete(id);
      guarded(this.#runtime, callback, now);
    }
    if (this.#callbacks.size > 0) this.#wakeWhenDue();
  }

  dispose(): void {
    this.#callbacks.clear();
    if (this.#timeout !== undefined) clearTimeout(this.#timeout);
  }

  #wakeWhenDue(): void {
    if (this.#timeout !== undefined) return;
    const delay = Math.ceil(this.#due - performance.now());
    if (delay <= 0) return this.#runtime.loop.request();
    this.#timeout = setTimeout(() => {
      this.#timeout = undefined;
      this.#runtime.loop.request();
    }, delay);
    // It is the window that keeps the process alive, and only until the app quits.
    Deno.unrefTimer(this.#timeout);
  }
}
