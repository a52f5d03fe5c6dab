import type { Point } from "../../base/rect.ts";
import type { Axis, Layer } from "./finger_targets.ts";

/** Where a finger was on the screen, and when by the server's clock. */
interface Sample extends Point {
  readonly time: number;
}

const AXES: readonly Axis[] = ["x", "y"];

/** The speed of a fling is that of the finger during this long before it lifted. */
const SPEED_WINDOW_MS = 100;

/** In this time, momentum loses all but 1/e of its speed. */
const DECAY_MS = 325;

// In logical pixels a millisecond.
const LEAST_FLING = 0.15;
const GREATEST_FLING = 8;
const STANDSTILL = 0.02;

/** Content that follows a finger, and glides on when that lifts. */
export class Pan {
  readonly #layer: Layer;
  #samples: Sample[];
  #frame: number | undefined;

  constructor(layer: Layer, start: Sample) {
    this.#layer = layer;
    this.#samples = [start];
  }

  /** Moves the content as far as the finger has moved. */
  follow(to: Sample): void {
    const from = this.#samples.at(-1)!;
    this.#samples = [...this.#samples.filter(({ time }) => to.time - time >>> 0 <= SPEED_WINDOW_MS), to];
    for (const axis of AXES) this.#scroll(axis, from[axis] - to[axis]);
  }

  /** Lets the content go at the finger's last speed. */
  fling(): void {
    const { window } = this.#layer;
    const first = this.#samples[0];
    const last = this.#samples.at(-1)!;
    const duration = last.time - first.time >>> 0;
    if (duration === 0 || !this.#layer.takesInput()) return;
    const { scale } = window.app;
    const speed = Math.hypot(first.x - last.x, first.y - last.y) / duration / scale;
    if (speed < LEAST_FLING) return;
    const reach = DECAY_MS * Math.min(1, GREATEST_FLING / speed) / duration;
    const whole = { x: (first.x - last.x) * reach, y: (first.y - last.y) * reach };
    const done = { x: 0, y: 0 };
    const start = performance.now();
    const glide = (now: number): void => {
      this.#frame = undefined;
      const share = Math.exp(Math.min(0, start - now) / DECAY_MS);
      let remaining = 0;
      for (const axis of AXES) {
        const target = Math.round(whole[axis] * (1 - share));
        this.#scroll(axis, target - done[axis]);
        done[axis] = target;
        if (this.#hasRoom(axis, whole[axis])) remaining += Math.abs(whole[axis] * share);
      }
      if (remaining / DECAY_MS > STANDSTILL * scale) this.#frame = window.requestAnimationFrame(glide);
    };
    this.#frame = window.requestAnimationFrame(glide);
  }

  /** Stops the content, and returns whether it was gliding. */
  stop(): boolean {
    const frame = this.#frame;
    this.#frame = undefined;
    if (frame === undefined || this.#layer.window.disposed) return false;
    this.#layer.window.cancelAnimationFrame(frame);
    return true;
  }

  #hasRoom(axis: Axis, direction: number): boolean {
    return this.#layer.takesInput() && this.#layer.content!.hidden(axis)[direction < 0 ? "before" : "after"] > 0;
  }

  #scroll(axis: Axis, distance: number): void {
    if (distance !== 0 && this.#hasRoom(axis, distance)) this.#layer.content!.scrollBy(axis, distance);
  }
}
