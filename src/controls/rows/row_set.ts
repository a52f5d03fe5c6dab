import type { Run } from "./branch.ts";

/** A set of rows, kept as ranges so that selecting a million costs no more than selecting one. It never changes. */
export class RowSet {
  /** The start and end of each range, in order. No two touch. */
  readonly #edges: number[] = [];

  /** Takes ranges, end excluded, in any order. */
  constructor(ranges: [start: number, end: number][] = []) {
    const edges = this.#edges;
    for (const [start, end] of ranges.sort((a, b) => a[0] - b[0])) {
      if (start >= end) continue;
      if (start <= edges[edges.length - 1]) edges[edges.length - 1] = Math.max(end, edges[edges.length - 1]);
      else edges.push(start, end);
    }
  }

  /** The rows from one to another, both included. */
  static between(a: number, b: number): RowSet {
    return new RowSet([[Math.min(a, b), Math.max(a, b) + 1]]);
  }

  get size(): number {
    return this.#edges.reduce((sum, edge, i) => i % 2 ? sum + edge : sum - edge, 0);
  }

  /** The first row, or -1. */
  get first(): number {
    return this.#edges[0] ?? -1;
  }

  /** The row that has `nth` others of the set before it, or -1. */
  at(nth: number): number {
    for (const [start, end] of this.#within(0, Infinity)) {
      if (nth < end - start) return start + nth;
      nth -= end - start;
    }
    return -1;
  }

  has(row: number): boolean {
    return this.#edgesUpTo(row) % 2 === 1;
  }

  equals(other: RowSet): boolean {
    return this.#edges.length === other.#edges.length && this.#edges.every((edge, i) => edge === other.#edges[i]);
  }

  union(other: RowSet): RowSet {
    return new RowSet([...this.#within(0, Infinity), ...other.#within(0, Infinity)]);
  }

  toggled(row: number): RowSet {
    if (!this.has(row)) return this.union(RowSet.between(row, row));
    return new RowSet([...this.#within(0, row), ...this.#within(row + 1, Infinity)]);
  }

  /** The same rows after a change. */
  moved(runs: readonly Run[]): RowSet {
    if (this.#edges.length === 0) return this;
    const ranges: [number, number][] = [];
    for (const { from, to, length } of runs) {
      for (const [start, end] of this.#within(from, from + length)) ranges.push([start + to - from, end + to - from]);
    }
    return new RowSet(ranges);
  }

  /** The same rows after each has gone to its entry in `places`. */
  shuffled(places: Uint32Array): RowSet {
    if (this.#edges.length === 0) return this;
    const edges = this.#edges;
    const marks = new Uint8Array(places.length + 1);
    const result = new RowSet();
    for (let i = 0; i < edges.length; i += 2) {
      for (let row = edges[i]; row < edges[i + 1]; row++) marks[places[row]] = 1;
    }
    for (let row = 0; row < marks.length; row++) if (marks[row] !== result.#edges.length % 2) result.#edges.push(row);
    return result;
  }

  toArray(): number[] {
    const rows = [];
    for (const [start, end] of this.#within(0, Infinity)) for (let row = start; row < end; row++) rows.push(row);
    return rows;
  }

  #within(start: number, end: number): [number, number][] {
    const edges = this.#edges;
    const ranges: [number, number][] = [];
    for (let i = this.#edgesUpTo(start) & ~1; edges[i] < end; i += 2) {
      ranges.push([Math.max(start, edges[i]), Math.min(end, edges[i + 1])]);
    }
    return ranges;
  }

  #edgesUpTo(row: number): number {
    let low = 0;
    let high = this.#edges.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#edges[middle] <= row) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
