import { REPORT } from "../../app/emitter.ts";
import { refusal } from "../../base/checks.ts";
import { checkIndex, inOrder, type Snapshot } from "./items.ts";
import type { RowDetails } from "./row_description.ts";
import type { RowViewOptions, TableColumn, TableSort } from "./row_options.ts";
import { RowView } from "./row_view.ts";
import { ordering, sortedBy } from "./sorting.ts";

/** How to make a {@linkcode Table}. */
export interface TableOptions<Item> extends RowViewOptions<Item> {
  /** Its columns. The first has the icons, and is what typing searches. */
  columns: readonly TableColumn<Item>[];
  /** By default the items' own order. */
  sort?: TableSort;
}

/** The events that a {@linkcode Table} adds. */
export interface TableEvents {
  /** The user chose this order. An array is already shown in it. */
  sort: Required<TableSort>;
}

/** Up to this many rows, sorting is too quick to be felt. */
const ROWS_SORTED_AT_ONCE = 10_000;

function checkColumns<Item>(columns: readonly TableColumn<Item>[]): readonly TableColumn<Item>[] {
  if (Array.isArray(columns) && columns.length > 0) return columns;
  throw refusal(columns, "give a table the columns", "an array of at least one column");
}

function isLarge<Item>(array: readonly Item[] | undefined): array is readonly Item[] {
  return array !== undefined && array.length > ROWS_SORTED_AT_ONCE;
}

/** Items in columns that the user can sort and resize. */
export class Table<Item = Record<string, unknown>> extends RowView<Item, TableEvents> {
  /** The program's latest items, while they are not yet shown in order. */
  #waiting: readonly Item[] | undefined;
  /** Whether the code that gave those items is still running, and so may expect them to be in order. */
  #justGiven = false;
  /** Goes up whenever the sort that is under way has become useless. */
  #attempt = 0;
  #sorting: Promise<void> | undefined;

  /** Makes a table. */
  constructor(options: TableOptions<Item>) {
    super(options ?? {});
    const { columns } = this.rowCore;
    this.role = "grid";
    this.rowCore.setColumns(checkColumns(options?.columns));
    columns.sort = columns.checkSort(options.sort);
    this.items = options.items ?? [];
  }

  /** Its columns. Of new ones, those with the title or field of an old one keep its sort and the width the user gave it. */
  get columns(): readonly TableColumn<Item>[] {
    return this.rowCore.columns.given;
  }
  set columns(columns: readonly TableColumn<Item>[]) {
    this.checkNotDisposed("set the columns of");
    const wasSorted = this.sort !== undefined;
    this.rowCore.setColumns(checkColumns(columns));
    this.#attempt++;
    if (wasSorted && !this.disposed) this.refresh();
  }

  /** The column that it is sorted by, if any. The selection stays with its items. See also `whenSorted`. */
  get sort(): TableSort | undefined {
    return this.rowCore.columns.sort;
  }
  set sort(sort: TableSort | undefined) {
    const { columns } = this.rowCore;
    const before = columns.sort;
    columns.sort = columns.checkSort(sort);
    columns.chosenSort = undefined;
    this.#attempt++;
    try {
      this.refresh();
    } catch (error) {
      columns.sort = before;
      throw error;
    }
    columns.arrange();
  }

  /** @internal */
  override get count(): number {
    return this.#justGiven && this.#waiting ? this.#waiting.length : super.count;
  }

  /**
   * Resolves once the rows are shown in order. More than 10,000 are sorted in the background, unless the code that set
   * `sort` or the items goes straight on to read rows or the selection.
   */
  whenSorted(): Promise<void> {
    return this.#sorting ?? Promise.resolve();
  }

  /** The text of a cell. */
  cellText(row: number, column: number): string {
    const { cells } = this.rowCore;
    return cells.text(this.itemAt(row), checkIndex(column, "read column", cells.columnCount));
  }

  /** @internal */
  protected override describeRow(): RowDetails {
    return { role: "row" };
  }

  /** @internal */
  protected override putInOrder(rows: Snapshot<Item>, afresh: boolean): Snapshot<Item> | undefined {
    const { columns, model } = this.rowCore;
    if (!isLarge(rows.array) || !(columns.sort ?? columns.chosenSort)) {
      const sorted = this.#sortedAtOnce(rows);
      this.#waiting = undefined;
      this.#attempt++;
      return sorted;
    }
    this.#waiting = rows.array;
    this.#justGiven = true;
    queueMicrotask(() => this.#justGiven = false);
    // A refresh lets the sort of the items before it finish, or a table that is refreshed often would never change.
    if (afresh) this.#attempt++;
    this.#sortInBackground();
    return afresh || model.count === 0 ? rows : undefined;
  }

  /** @internal */
  protected override settleOrder(): void {
    if (!this.#justGiven || !this.#waiting || this.disposed) return;
    const rows = this.#sortedAtOnce(inOrder(this.#waiting));
    this.#waiting = undefined;
    this.#attempt++;
    this.rowCore.replaceRows(this.rowCore.model.root, rows);
  }

  /** @internal */
  protected override sortByUser(sort: Required<TableSort>): void {
    const { columns, model } = this.rowCore;
    if (!isLarge(this.#waiting ?? model.root.items.array)) return this.#sortAtOnceForUser(sort);
    columns.chosenSort = sort;
    columns.arrange();
    this.#attempt++;
    this.#sortInBackground();
  }

  #sortedAtOnce(rows: Snapshot<Item>): Snapshot<Item> {
    const { list, sort } = this.rowCore.columns;
    return sortedBy(rows, sort && list[sort.column], sort?.descending);
  }

  #sortAtOnceForUser(sort: Required<TableSort>): void {
    this.sort = sort;
    this.#tellOfSort(sort);
  }

  #tellOfSort(sort: Required<TableSort>): void {
    const { selectedIndex } = this.rowCore.model;
    if (selectedIndex >= 0) this.rowCore.scrollToRow(selectedIndex);
    this.notify("sort", sort);
  }

  #sortInBackground(): void {
    this.#sorting ??= this.#sortWhileNeeded();
  }

  async #sortWhileNeeded(): Promise<void> {
    try {
      const slices = await import("./sliced_sort.ts");
      while ((this.#waiting || this.rowCore.columns.chosenSort) && !this.disposed) await this.#sortOnce(slices);
    } catch (error) {
      this.#giveUp();
      this[REPORT](error);
    } finally {
      this.#sorting = undefined;
    }
  }

  async #sortOnce({ sortInSlices, placesOf }: typeof import("./sliced_sort.ts")): Promise<void> {
    const { columns, model } = this.rowCore;
    const { chosenSort } = columns;
    const sort = chosenSort ?? columns.sort;
    const array = this.#waiting ?? model.root.items.array;
    if (!sort) return this.#giveUp();
    if (!isLarge(array)) return this.#sortAtOnceForUser(sort);
    const attempt = this.#attempt;
    const wanted = (): boolean => attempt === this.#attempt && !this.disposed;
    const order = await sortInSlices(array.length, ordering(array, columns.list[sort.column], sort.descending), wanted);
    if (!order || !wanted()) return;
    if (this.#waiting === array) this.#waiting = undefined;
    columns.sort = sort;
    columns.chosenSort = undefined;
    const shown = model.root.items;
    // The same items need no search for where each went.
    const isSame = shown.count === array.length && shown.array?.every((item, index) => item === array[index]);
    if (isSame) model.reorder(inOrder(array, order), placesOf(shown.order, order));
    else model.replace(model.root, inOrder(array, order));
    this.rowCore.rowsChanged();
    if (chosenSort && !this.disposed) this.#tellOfSort(sort);
  }

  /** After a failure, items that were waiting are better shown unsorted than not at all. */
  #giveUp(): void {
    const { columns, model } = this.rowCore;
    const waiting = this.#waiting;
    this.#waiting = undefined;
    columns.chosenSort = undefined;
    if (waiting) columns.sort = undefined;
    if (waiting && !this.disposed) this.rowCore.replaceRows(model.root, inOrder(waiting));
    columns.arrange();
  }
}
