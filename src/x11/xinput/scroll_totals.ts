import type { ScrollAxis } from "./extension.ts";

/** A turn of the wheel, in notches to the right and down. */
export interface Notches {
  deltaX: number;
  deltaY: number;
}

/**
 * Makes steps of the running totals that scroll axes report. The first step after the totals were forgotten cannot be
 * known; but the server also makes a click of each whole notch, which then stands in for it.
 */
export class ScrollTotals {
  readonly #totals = new Map<ScrollAxis, number>();
  /** The axes whose latest step was a fraction. A click would make too much of their first. */
  readonly #fine = new WeakSet<ScrollAxis>();
  #missedStep = false;

  /** Whether the clicks that the server makes of the latest motion must be counted. */
  get needsClicks(): boolean {
    return this.#missedStep;
  }

  /** Call it when the axes may have moved unseen. */
  forget(): void {
    this.#totals.clear();
    this.#missedStep = false;
  }

  /** Takes the values of a motion, and returns how far it scrolled. */
  step(axes: readonly ScrollAxis[], values: ReadonlyMap<number, number>): Notches {
    const notches = { deltaX: 0, deltaY: 0 };
    this.#missedStep = false;
    for (const axis of axes) {
      const total = values.get(axis.number);
      if (total === undefined) continue;
      const before = this.#totals.get(axis);
      this.#totals.set(axis, total);
      if (before === undefined) {
        this.#missedStep ||= !this.#fine.has(axis);
        continue;
      }
      const step = (total - before) / axis.increment;
      if (!Number.isInteger(step)) this.#fine.add(axis);
      else if (step !== 0) this.#fine.delete(axis);
      notches[axis.vertical ? "deltaY" : "deltaX"] += step;
    }
    return notches;
  }
}
