import { NO_ITEMS, type Snapshot } from "./items.ts";

/** Neighbouring rows that were at `from` before a change and are at `to` after it. */
export interface Run {
  readonly from: number;
  readonly to: number;
  length: number;
}

/** What tells items apart, if the program has said. */
export type KeyOf<Item> = ((item: Item) => unknown) | undefined;

/** How far each way from its old place an item is looked for, where every look costs a call to the program. */
const REACH = 5000;

/** Where a row is after a change, or -1 if it has gone. */
export function follow(runs: readonly Run[], row: number): number {
  const run = runs.find(({ from, length }) => row >= from && row < from + length);
  return run ? run.to + row - run.from : -1;
}

/** Adds a move to runs that are in order of `from`. */
function addMove(runs: Run[], from: number, to: number): void {
  const last = runs.at(-1);
  if (last && last.from + last.length === from && last.to + last.length === to) last.length++;
  else if (to >= 0) runs.push({ from, to, length: 1 });
}

/** Where the items of one array are in another. With `only`, other rows may be left out, which spares a table of all. */
function matchArrays<Item>(before: Snapshot<Item>, after: Snapshot<Item>, key: KeyOf<Item>, only?: number[]): Run[] {
  const oldKey = (row: number): unknown => key ? key(before.get(row)) : before.get(row);
  const newKey = (row: number): unknown => key ? key(after.get(row)) : after.get(row);
  // With no key, nothing can tell a changed item from a new one, so one that was swapped for another keeps its row.
  const swaps = !key && before.count === after.count;
  const end = Math.min(before.count, after.count, only ? Math.max(...only) + 1 : Infinity);
  let same = 0;
  while (same < end && oldKey(same) === newKey(same)) same++;
  const runs: Run[] = same > 0 ? [{ from: 0, to: 0, length: same }] : [];
  if (only?.every((row) => row < same)) return runs;
  const wanted = only && new Set(only.flatMap((row) => swaps ? [oldKey(row), newKey(row)] : [oldKey(row)]));
  // Equal keys pair off in order: `first` has the first free place of each, and `next` chains the others.
  const first = new Map<unknown, number>();
  const next = new Int32Array(after.count);
  for (let row = after.count - 1; row >= same; row--) {
    const id = newKey(row);
    if (wanted?.has(id) === false) continue;
    next[row] = first.get(id) ?? -1;
    first.set(id, row);
  }
  const sought: number[] = [];
  const places = new Int32Array(before.count);
  const taken = new Uint8Array(after.count);
  for (let row = same; row < before.count; row++) {
    const id = oldKey(row);
    if (wanted?.has(id) === false) continue;
    const place = first.get(id) ?? -1;
    sought.push(row);
    places[row] = place;
    if (place < 0) continue;
    first.set(id, next[place]);
    taken[place] = 1;
  }
  for (const row of sought) addMove(runs, row, swaps && places[row] < 0 && !taken[row] ? row : places[row]);
  return runs;
}

/** Where some rows are now, found by the keys that they had: a callback can no longer say what it gave before. */
function matchKnown<Item>(
  known: ReadonlyMap<number, unknown>,
  after: Snapshot<Item>,
  key: (item: Item) => unknown,
  growth: number,
): Run[] {
  const missing = new Set(known.values());
  const found = new Map<unknown, number>();
  const look = (row: number): void => {
    if (row < 0 || row >= after.count || missing.size === 0) return;
    const id = key(after.get(row));
    if (missing.delete(id)) found.set(id, row);
  };
  const rows = [...known.keys()].sort((a, b) => a - b);
  for (const row of rows) look(row);
  for (const row of rows) look(row + growth);
  let searchedTo = -1;
  for (const row of rows) {
    for (let distance = 1; distance <= REACH && missing.has(known.get(row)); distance++) {
      if (row + distance > searchedTo) look(row + distance);
      if (row - distance > searchedTo) look(row - distance);
    }
    if (missing.has(known.get(row))) searchedTo = row + REACH;
  }
  const runs: Run[] = [];
  for (const row of rows) addMove(runs, row, found.get(known.get(row)) ?? -1);
  return runs;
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
  /** The keys of the items that must be found again after a change, by index. Unset if there is no key, or too many. */
  known: Map<number, unknown> | undefined;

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

  /** Itself and every branch in it, parents first. */
  get all(): Branch<Item>[] {
    return [this, ...this.open.flatMap((branch) => branch.all)];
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
  replace(items: Snapshot<Item>, key: KeyOf<Item>, only?: number[]): Run[] {
    const { start, size } = this;
    const matched = this.#match(items, key, only);
    const starts = matched.map(({ from }) => this.#offset(from));
    const ends = matched.map(({ from, length }) => this.#offset(from + length));
    for (const branch of this.open) branch.index = follow(matched, branch.index);
    this.open = this.open.filter(({ index }) => index >= 0).sort((a, b) => a.index - b.index);
    this.items = items;
    this.known = undefined;
    this.#grow(this.#offset(items.count) - size);
    const runs = matched.map(({ to }, i) => ({
      from: start + starts[i],
      to: start + this.#offset(to),
      length: ends[i] - starts[i],
    }));
    const above = { from: 0, to: 0, length: start };
    const below = { from: start + size, to: start + this.size, length: Infinity };
    return [above, ...runs, below];
  }

  #match(after: Snapshot<Item>, key: KeyOf<Item>, only?: number[]): Run[] {
    const before = this.items;
    const length = Math.min(before.count, after.count);
    if (length === 0 || only?.length === 0) return [];
    if (before.array && after.array) return matchArrays(before, after, key, only);
    if (key && this.known) return matchKnown(this.known, after, key, after.count - before.count);
    return [{ from: 0, to: 0, length }];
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
