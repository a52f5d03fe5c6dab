import type { GCState } from "../gc_state.ts";
import { GAP_INK, MAIN_INK } from "../span_writer.ts";

/** A place in a GC's dash pattern. */
export class Dashes {
  /** How much of the current dash is left. */
  remaining: number;
  readonly #lengths: readonly number[];
  /** The length after which the pattern repeats. */
  readonly #period: number;
  #index = 0;

  constructor({ dashes, dashOffset }: GCState) {
    this.#lengths = dashes;
    let sum = 0;
    for (let i = 0; i < dashes.length; i++) sum += dashes[i];
    // An odd list runs twice, with dashes and gaps swapped the second time.
    this.#period = dashes.length % 2 === 1 ? 2 * sum : sum;
    this.remaining = dashes[0];
    this.skip(dashOffset);
  }

  /** `MAIN_INK` in a dash, `GAP_INK` in a gap. */
  get ink(): number {
    return this.#index % 2 === 0 ? MAIN_INK : GAP_INK;
  }

  /** Moves to the start of the next dash or gap. */
  next(): void {
    const lengths = this.#lengths;
    this.#index++;
    if (this.#index === 2 * lengths.length) this.#index = 0;
    this.remaining = lengths[this.#index % lengths.length];
  }

  /** Moves on by one pixel, which is quicker than `skip`. */
  step(): void {
    this.remaining--;
    if (this.remaining === 0) this.next();
  }

  /** Moves on by a distance, in a time that does not depend on it. */
  skip(distance: number): void {
    if (distance >= this.#period) distance %= this.#period;
    while (distance >= this.remaining) {
      distance -= this.remaining;
      this.next();
    }
    this.remaining -= distance;
  }
}
