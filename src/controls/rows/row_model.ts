import { checkHandler } from "../../app/emitter.ts";

/** Items that are made or looked up only when they are needed. */
export interface ItemSource<Item> {
  /** How many there are. It is read again by `refresh`. */
  readonly count: number;
  /** The item at an index from 0. */
  get(index: number): Item;
}

/** What a list, table, tree or combo box shows: an array, which is never changed, or a count and a callback. */
export type Items<Item> = readonly Item[] | ItemSource<Item>;

/** @internal Items as they were when read: changes to the caller's array or count do not show through. */
export interface Snapshot<Item> extends ItemSource<Item> {
  readonly array?: readonly Item[];
  /** Of a sorted array: the items in their own order, and the index there of each row. */
  readonly sorted?: { readonly source: readonly Item[]; readonly order: ArrayLike<number> };
}

/** Neighbouring rows that were at `from` before a change and are at `to` after it. */
export interface Run {
  readonly from: number;
  readonly to: number;
  length: number;
}

export const NO_ITEMS: Snapshot<never> = { count: 0, get: () => undefined as never, array: [] };

/** Beyond this, a position in pixels would not be exact. */
const MAX_COUNT = 1e12;

/** Reads a caller's items. */
export function snapshot<Item>(items: Items<Item>): Snapshot<Item> {
  if (Array.isArray(items)) {
    const array = items.slice();
    return { count: array.length, get: (index) => array[index], array };
  }
  const source = items as ItemSource<Item>;
  if (typeof source?.get !== "function") {
    throw new TypeError(`Cannot show ${items} as items: it must be an array, or an object with a count and a get`);
  }
  const { count } = source;
  if (Number.isInteger(count) && count >= 0 && count <= MAX_COUNT) return { count, get: (index) => source.get(index) };
  throw new RangeError(`Cannot show ${count} items: the count must be a whole number from 0 to ${MAX_COUNT}`);
}

/** An array in another order, which has the index of each row. */
export function inOrder<Item>(source: readonly Item[], order: ArrayLike<number>): Snapshot<Item> {
  let array: Item[] | undefined;
  return {
    count: order.length,
    get: (row) => source[order[row]],
    sorted: { source, order },
    // Made late, as showing the rows needs none.
    get array(): Item[] {
      return array ??= Array.from(order, (index) => source[index]);
    },
  };
}

/** Throws unless each of a caller's optional callbacks is a function. */
export function checkCallbacks<Options>(options: Options, ...names: (keyof Options & string)[]): void {
  for (const name of names) if (options[name] !== undefined) checkHandler(options[name], `use the option "${name}"`);
}

/**
 * Where items went: by key between two arrays, and otherwise nowhere, as finding out would mean asking for them all.
 * With `only`, other indices may be left out, which spares a table of every key.
 */
function match<Item>(
  before: Snapshot<Item>,
  after: Snapshot<Item>,
  key: (item: Item) => unknown,
  only?: number[],
): Run[] {
  const most = Math.min(before.count, after.count);
  if (only?.length === 0 || !before.array || !after.array || most === 0) {
    return most > 0 ? [{ from: 0, to: 0, length: most }] : [];
  }
  const [old, now] = [before.array, after.array];
  let same = 0;
  while (same < most && key(old[same]) === key(now[same])) same++;
  const wanted = only && new Set(only.flatMap((i) => i < now.length ? [key(old[i]), key(now[i])] : [key(old[i])]));
  // Equal keys pair off in order: `first` has the first free place of each, and `next` chains the others.
  const first = new Map<unknown, number>();
  const next = new Int32Array(now.length);
  for (let i = now.length - 1; i >= same; i--) {
    const id = key(now[i]);
    if (wanted?.has(id) === false) continue;
    next[i] = first.get(id) ?? -1;
    first.set(id, i);
  }
  const places = new Int32Array(old.length);
  const taken = new Uint8Array(now.length);
  for (let i = same; i < old.length; i++) {
    const id = key(old[i]);
    const place = places[i] = first.get(id) ?? -1;
    if (place < 0) continue;
    first.set(id, next[place]);
    taken[place] = 1;
  }
  const runs: Run[] = same > 0 ? [{ from: 0, to: 0, length: same }] : [];
  for (let from = same; from < old.length; from++) {
    if (wanted?.has(key(old[from])) === false) continue;
    // An item that was swapped for a new one keeps its row.
    const to = places[from] < 0 && old.length === now.length && !taken[from] ? from : places[from];
    const last = runs.at(-1);
    if (last && last.from + last.length === from && last.to + last.length === to) last.length++;
    else if (to >= 0) runs.push({ from, to, length: 1 });
  }
  return runs;
}

/** Where a row is after a change, or -1 if it has gone. */
export function follow(runs: readonly Run[], row: number): number {
  const run = runs.find(({ from, length }) => row >= from && row < from + length);
  return run ? run.to + row - run.from : -1;
}

/** @internal The top level of rows, or the children of an expanded row. Only what is expanded is stored. */
export class Branch<Item> {
  readonly parent: Branch<Item> | undefined;
  readonly depth: number;
  /** Which of its parent's items it hangs from. */
  index: number;
  items: Snapshot<Item> = NO_ITEMS;
  /** Its expanded items' branches, in order. */
  open: Branch<Item>[] = [];
  /** Its rows, with those of the branches in it. */
  size = 0;
  /** The children that it is waiting for. */
  pending: Promise<void> | undefined;

  constructor(parent?: Branch<Item>, index = 0) {
    this.parent = parent;
    this.index = index;
    this.depth = parent ? parent.depth + 1 : 0;
    const after = parent?.open.findIndex((other) => other.index > index) ?? -1;
    parent?.open.splice(after < 0 ? Infinity : after, 0, this);
  }

  /** Whether it is still part of its tree. */
  get attached(): boolean {
    return !this.parent || (this.parent.open.includes(this) && this.parent.attached);
  }

  /** The row of its first item. */
  get start(): number {
    return this.parent ? this.parent.rowOf(this.index) + 1 : 0;
  }

  /** The depth of the deepest branch in it. */
  get deepest(): number {
    return this.open.reduce((most, branch) => Math.max(most, branch.deepest), this.depth);
  }

  rowOf(index: number): number {
    return this.start + this.#offset(index);
  }

  /** The branch and index of a row, counted from this one's start, and the row's own branch if it is expanded. */
  locate(row: number): { branch: Branch<Item>; index: number; own?: Branch<Item> } {
    for (const own of this.open) {
      if (row < own.index) break;
      if (row === own.index) return { branch: this, index: row, own };
      if (row <= own.index + own.size) return own.locate(row - own.index - 1);
      row -= own.size;
    }
    return { branch: this, index: row };
  }

  /** Swaps its items, keeping expanded those that stay. Returns where the tree's rows went. */
  replace(items: Snapshot<Item>, key: (item: Item) => unknown, only?: number[]): Run[] {
    const { start, size } = this;
    const matched = match(this.items, items, key, only);
    const starts = matched.map(({ from }) => this.#offset(from));
    const ends = matched.map(({ from, length }) => this.#offset(from + length));
    for (const branch of this.open) branch.index = follow(matched, branch.index);
    this.open = this.open.filter(({ index }) => index >= 0).sort((a, b) => a.index - b.index);
    this.items = items;
    this.#grow(this.#offset(items.count) - size);
    const runs = matched.map(({ to }, i) => ({
      from: start + starts[i],
      to: start + this.#offset(to),
      length: ends[i] - starts[i],
    }));
    return [{ from: 0, to: 0, length: start }, ...runs, {
      from: start + size,
      to: start + this.size,
      length: Infinity,
    }];
  }

  #offset(index: number): number {
    let offset = index;
    for (let i = 0; i < this.open.length && this.open[i].index < index; i++) offset += this.open[i].size;
    return offset;
  }

  #grow(rows: number): void {
    this.size += rows;
    if (this.parent) this.parent.#grow(rows);
  }
}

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
    const edges = this.#edges, marks = new Uint8Array(places.length + 1), result = new RowSet();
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
    const edges = this.#edges, ranges: [number, number][] = [];
    for (let i = this.#edgesUpTo(start) & ~1; edges[i] < end; i += 2) {
      ranges.push([Math.max(start, edges[i]), Math.min(end, edges[i + 1])]);
    }
    return ranges;
  }

  #edgesUpTo(row: number): number {
    let low = 0, high = this.#edges.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#edges[middle] <= row) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

const TYPE_AHEAD_MS = 1000;
/** How far typing looks where each row costs a call to the program. */
export const SEARCH_LIMIT = 100_000;

/** Finds a row by the first letters of its text. */
export class TypeAhead {
  #typed = "";
  #time = -Infinity;

  /** Whether a space now would be part of a name. */
  get active(): boolean {
    return performance.now() - this.#time < TYPE_AHEAD_MS;
  }

  reset(): void {
    this.#time = -Infinity;
  }

  /** Adds typed text, and returns the next row that matches, or -1. Repeating a letter steps through its rows. */
  find(text: string, current: number, count: number, limit: number, textAt: (row: number) => string): number {
    const letter = text.toLowerCase();
    const typed = this.#typed = (this.active ? this.#typed : "") + letter;
    const search = (prefix: string, from: number): number => {
      for (let i = 0; i < Math.min(count, limit); i++) {
        const row = (from + i) % count;
        if (textAt(row).toLowerCase().startsWith(prefix)) return row;
      }
      return -1;
    };
    let found = typed === letter ? -1 : search(typed, Math.max(0, current));
    if (found < 0 && typed.replaceAll(letter, "") === "") found = search(letter, current + 1);
    this.#time = performance.now();
    return found;
  }
}

/** Longer than any row is wide; measuring the rest would be wasted. */
const MAX_TEXT = 1000;

/** A value as one line of text. */
export function lineOf(value: unknown): string {
  return String(value ?? "").slice(0, MAX_TEXT).replace(/\p{Cc}/gu, " ");
}

/** The text of an item that the program gave no `text` for. */
export function defaultText(item: unknown): string {
  const { label, name } = Object(item);
  return lineOf(typeof item === "object" ? label ?? name ?? item : item);
}
