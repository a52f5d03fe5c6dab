import { Branch, follow, type KeyOf, type Run } from "./branch.ts";
import { checkIndex, type Snapshot } from "./items.ts";
import { RowSet } from "./row_set.ts";

/** A selection up to this size is followed through a change without following every other row too. */
const FEW_ROWS = 1000;
/** How many rows on each side of the cursor are asked where it should go when its own row has gone. */
const NEIGHBOURS = 16;

/** The modifiers that go with a move to a row. */
export interface MoveKeys {
  readonly shift?: boolean;
  readonly ctrl?: boolean;
}

/** The rows of a list, table or tree, with all that must follow them when they change. A row of -1 is none. */
export class RowModel<Item> {
  readonly root: Branch<Item> = new Branch();
  readonly key: KeyOf<Item>;
  readonly multiple: boolean;
  /** A row to scroll to once there is a viewport. */
  wanted = -1;
  #selection = new RowSet();
  #cursor = -1;
  /** The row that Shift extends from. */
  #anchor = -1;
  #edited = -1;
  /** Set while the cursor's own row has gone: the side of its present row on which the gap is. */
  #gap: "before" | "after" | undefined;

  constructor(key: KeyOf<Item>, multiple: boolean) {
    this.key = key;
    this.multiple = multiple;
  }

  get count(): number {
    return this.root.size;
  }

  get selection(): RowSet {
    return this.#selection;
  }

  /** The row that the keys act on. */
  get cursor(): number {
    return this.#cursor;
  }

  /** Whether the cursor's own row has gone, so that it is on one that the user did not choose. */
  get isInGap(): boolean {
    return this.#gap !== undefined;
  }

  /** The row that is being edited. */
  get edited(): number {
    return this.#edited;
  }
  set edited(row: number) {
    this.#edited = row;
    this.rememberKeys();
  }

  get selectedIndex(): number {
    return this.#selection.has(this.#cursor) ? this.#cursor : this.#selection.first;
  }

  get selectedItem(): Item | undefined {
    return this.selectedIndex < 0 ? undefined : this.itemAt(this.selectedIndex);
  }

  checkRow(row: number, action: string): number {
    return checkIndex(row, `${action} row`, this.count);
  }

  itemAt(row: number): Item {
    const { branch, index } = this.root.locate(row);
    return branch.items.get(index);
  }

  keyOf(item: Item): unknown {
    return this.key ? this.key(item) : item;
  }

  indexOf(item: Item): number {
    const wanted = this.keyOf(item);
    for (let row = 0; row < this.count; row++) if (this.keyOf(this.itemAt(row)) === wanted) return row;
    return -1;
  }

  /** What stays the same for a row's item while the rows move. An unkeyed callback may give a new object each time. */
  identityOf(row: number, item: Item): unknown {
    return this.key || this.root.locate(row).branch.items.array ? this.keyOf(item) : row;
  }

  /** The row so many on from the cursor. From a gap, the first step only reaches the row beside it. */
  rowAfter(steps: number): number {
    if (this.#gap === "before" && steps === 1) return this.#cursor;
    if (this.#gap === "after" && steps === -1) return this.#cursor;
    return this.#cursor + steps;
  }

  /** Sets the selection, and if a row is given, puts the cursor there. */
  select(selection: RowSet, row?: number): void {
    this.#selection = selection;
    if (row !== undefined) {
      this.#cursor = row;
      this.#anchor = row;
      this.#gap = undefined;
    }
    this.rememberKeys();
  }

  /** Drops the selection and the cursor. */
  clearMarks(): void {
    this.wanted = -1;
    this.select(new RowSet(), -1);
  }

  /** Goes to a row: alone, or with Shift as a range, or with Ctrl leaving the selection be unless it `toggles`. */
  moveTo(row: number, keys: MoveKeys, toggles: boolean): void {
    const { shift = false, ctrl = false } = this.multiple ? keys : {};
    if (!shift || this.#anchor < 0) this.#anchor = row;
    this.#cursor = row;
    this.#gap = undefined;
    const range = RowSet.between(this.#anchor, row);
    if (!ctrl) this.select(range);
    else if (shift) this.select(this.#selection.union(range));
    else this.select(toggles ? this.#selection.toggled(row) : this.#selection);
  }

  /** Swaps a branch's items, and has the selection and the marked rows follow. */
  replace(branch: Branch<Item>, items: Snapshot<Item>): void {
    const isFlat = !branch.parent && branch.open.length === 0;
    const neighbours = this.#neighbours(branch);
    const marked = isFlat ? this.#markedRows()?.concat(neighbours) : undefined;
    const runs = branch.replace(items, this.key, marked);
    const cursor = follow(runs, this.#cursor);
    if (cursor >= 0 || this.#cursor < 0) this.#cursor = cursor;
    else this.#leaveGoneRow(branch, runs, neighbours);
    const anchor = follow(runs, this.#anchor);
    this.#anchor = anchor < 0 ? this.#cursor : anchor;
    this.#selection = this.#selection.moved(runs);
    this.#edited = follow(runs, this.#edited);
    this.wanted = follow(runs, this.wanted);
    this.rememberKeys();
  }

  /** Shows the same top-level items in another order. `places` has the new row of each. */
  reorder(items: Snapshot<Item>, places: Uint32Array): void {
    this.root.items = items;
    this.root.known = undefined;
    this.#selection = this.#selection.shuffled(places);
    this.#cursor = places[this.#cursor] ?? -1;
    this.#anchor = places[this.#anchor] ?? -1;
    this.#edited = places[this.#edited] ?? -1;
    this.wanted = places[this.wanted] ?? -1;
    this.rememberKeys();
  }

  /** Notes the keys of the marked and expanded rows now, as a callback's items may have changed by the next refresh. */
  rememberKeys(): void {
    const { key } = this;
    if (!key) return;
    const branches = this.root.all;
    const before = new Map(branches.map((branch) => [branch, branch.known]));
    const marked = this.#markedRows();
    for (const branch of branches) branch.known = marked && new Map();
    const remember = (branch: Branch<Item>, index: number): void => {
      branch.known?.set(index, before.get(branch)?.get(index) ?? key(branch.items.get(index)));
    };
    for (const { parent, index } of branches) if (parent) remember(parent, index);
    for (const row of marked ?? []) {
      const { branch, index } = this.root.locate(row);
      remember(branch, index);
    }
  }

  /** The rows that matter through a change, if they are few. */
  #markedRows(): number[] | undefined {
    if (this.#selection.size > FEW_ROWS) return undefined;
    const rows = [...this.#selection.toArray(), this.#cursor, this.#anchor, this.#edited, this.wanted];
    return rows.filter((row) => row >= 0);
  }

  #neighbours({ start, size }: Branch<Item>): number[] {
    if (this.#cursor < 0) return [];
    const rows = Array.from({ length: 2 * NEIGHBOURS + 1 }, (_, i) => this.#cursor - NEIGHBOURS + i);
    return rows.filter((row) => row >= start && row < start + size);
  }

  /** Puts the cursor where its row would be: by its old neighbours if they are still in order, or else by its index. */
  #leaveGoneRow({ start, size }: Branch<Item>, runs: readonly Run[], neighbours: number[]): void {
    const survivors = (rows: number[]): number[] => rows.map((row) => follow(runs, row)).filter((row) => row >= 0);
    const previous = survivors(neighbours.filter((row) => row < this.#cursor)).at(-1);
    const next = survivors(neighbours.filter((row) => row > this.#cursor)).at(0);
    let row = this.#cursor;
    if (next !== undefined && (previous === undefined || previous < next)) row = next;
    else if (next === undefined && previous !== undefined) row = previous + 1;
    // With no rows left in the branch, that is the row that it hangs from.
    this.#cursor = Math.min(row, start + size - 1);
    if (size === 0) this.#gap = undefined;
    else this.#gap = this.#cursor === row ? "before" : "after";
  }
}
