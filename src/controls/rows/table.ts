import { REPORT } from "../../app/emitter.ts";
import type { SizeHint } from "../../app/window_geometry.ts";
import type { Rect, Size } from "../../base/rect.ts";
import type { Painter } from "../../ui/painter.ts";
import { checkAmount, checkPlacement, checkString } from "../../ui/widget.ts";
import { checkCallbacks, inOrder, type Items, lineOf, type Snapshot, snapshot } from "./row_model.ts";
import { MARGIN, PADDING, RowView, type RowViewOptions } from "./row_view.ts";
import { BAR_THICKNESS } from "../scrolling/scroll_bar.ts";
import { TableHeader } from "./table_header.ts";

/** One column of a {@linkcode Table}. It needs a `field`, a `text`, or both. Lengths are in logical pixels. */
export interface TableColumn<Item> {
  /** Its heading. */
  title: string;
  /** The property of each item that it shows and sorts by. */
  field?: keyof Item;
  /** A cell's text, in place of the field's. With no field, the column sorts by this. */
  text?: (item: Item) => string;
  /** Orders two items, ascending. By default numbers and dates go by value, and text as a person would sort it. */
  compare?: (a: Item, b: Item) => number;
  /** `"start"` by default. */
  align?: "start" | "center" | "end";
  /** Its width before it grows. */
  width?: number;
  /** Its share of the spare width. By default 1 if it has no `width`, else 0. */
  grow?: number;
  /** By default true for an array. With a callback for items, the program sorts, on the `sort` event. */
  sortable?: boolean;
  /** True by default. */
  resizable?: boolean;
}

/** How a {@linkcode Table} is sorted. */
export interface TableSort {
  /** The column's index. */
  readonly column: number;
  /** False by default. */
  readonly descending?: boolean;
}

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

/** In logical pixels. */
const [DEFAULT_WIDTH, LEAST_WIDTH, GROWN_WIDTH, SORT_ARROW] = [72, 32, 64, 20];

/** Up to this many rows, sorting is too quick to be felt. */
const ROWS_SORTED_AT_ONCE = 10_000;

let collator: Intl.Collator | undefined;

function isMissing(value: unknown): boolean {
  return value === undefined || value === null || Number.isNaN(value);
}

function compareValues(a: unknown, b: unknown): number {
  if (isMissing(a) || isMissing(b)) return Number(isMissing(b)) - Number(isMissing(a));
  if (typeof a !== "string" && typeof b !== "string") return a! < b! ? -1 : a! > b! ? 1 : 0;
  return (collator ??= new Intl.Collator(undefined, { numeric: true })).compare(String(a), String(b));
}

/** What a column sorts an array by: a value for each index, and how two of those compare. */
function ordering<Item>(
  array: readonly Item[],
  { compare, field, text }: TableColumn<Item>,
  descending: boolean,
): [valueAt: (index: number) => unknown, compare: (a: unknown, b: unknown) => number] {
  const ascending = compare as typeof compareValues | undefined ?? compareValues;
  return [
    (i) => compare ? array[i] : field === undefined ? text!(array[i]) : array[i]?.[field],
    descending ? (a, b) => -ascending(a, b) : ascending,
  ];
}

function checkColumn<Item>(column: TableColumn<Item>): TableColumn<Item> {
  const { title, field, text, align = "start", width, grow = width === undefined ? 1 : 0 } = column;
  checkString(title, "a column's title");
  checkCallbacks(column, "text", "compare");
  if (field === undefined && !text) {
    throw new TypeError(`Cannot show the column "${title}": it needs a field or a text`);
  }
  checkPlacement(align, "a column's align");
  if (width !== undefined) checkAmount(width, "a column's width");
  return { ...column, grow: checkAmount(grow, "a column's grow") };
}

function cellText<Item>({ text, field }: TableColumn<Item>, item: Item): string {
  const value = text ? text(item) : item?.[field!];
  return lineOf(value instanceof Date ? value.toLocaleString() : value);
}

/** Items in columns that the user can sort and resize. */
export class Table<Item = Record<string, unknown>> extends RowView<Item, TableEvents> {
  /** Copies, whose `width` and `grow` change as the user resizes. */
  readonly #columns: TableColumn<Item>[];
  readonly #header: TableHeader;
  #sort: Required<TableSort> | undefined;
  /** The order that the user has asked for, while it is being worked out. */
  #coming: Required<TableSort> | undefined;

  /** Makes a table. */
  constructor(options: TableOptions<Item>) {
    super(options ?? {});
    if (!Array.isArray(options?.columns) || options.columns.length === 0) {
      throw new TypeError("Cannot make a table: columns must be an array of at least one column");
    }
    this.role = "grid";
    this.#columns = options.columns.map(checkColumn<Item>);
    this.#header = new TableHeader(this.#columns.map(({ title }) => title), {
      sort: (column) => this.#sortByUser(column),
      resize: (column, width) => this.#resize(column, width ?? this.#fittingWidth(column)),
      reveal: (column) => this.reveal({ ...this.#spans()[column], y: this.scrollY, height: 0 }),
    });
    this.adopt(this.#header);
    this.#sort = this.#checkSort(options.sort);
    this.items = options.items ?? [];
  }

  /** The column that it is sorted by, if any. Setting it sorts at once, and the selection stays with its items. */
  get sort(): TableSort | undefined {
    return this.#sort;
  }
  set sort(sort: TableSort | undefined) {
    const before = this.#sort;
    this.#sort = this.#checkSort(sort);
    this.#coming = undefined;
    try {
      this.refresh();
    } catch (error) {
      this.#sort = before;
      throw error;
    }
  }

  /** The text of a cell. */
  cellText(row: number, column: number): string {
    return cellText(this.#columns[this.#checkColumn(column, "read")], this.itemAt(row));
  }

  /** @internal */
  protected override read(items: Items<Item>): Snapshot<Item> {
    const rows = snapshot(items), { array } = rows;
    if (!this.#sort || !array) return rows;
    const [valueAt, compare] = ordering(array, this.#columns[this.#sort.column], this.#sort.descending);
    const order = [...array.keys()], values = order.map(valueAt);
    return inOrder(array, order.sort((a, b) => compare(values[a], values[b])));
  }

  /** @internal */
  protected override textOf(item: Item): string {
    return cellText(this.#columns[0], item);
  }

  /** @internal */
  protected override paintRow(painter: Painter, index: number, rect: Rect, color: number): void {
    const item = this.itemAt(index), padding = this.style.px(PADDING), { damage } = painter;
    this.#header.columns.forEach(({ x, width, align }, i) => {
      const cell = { ...rect, x: rect.x + x + padding, width: width - 2 * padding };
      if (cell.x >= damage.x + damage.width || cell.x + width <= damage.x) return;
      const text = cellText(this.#columns[i], item);
      if (i === 0) this.paintLabel(painter, item, text, cell, { color, align });
      else painter.text(text, cell, { color, align });
    });
  }

  /** @internal */
  protected override measure(): SizeHint {
    const { height, minHeight = 0, minWidth } = super.measure(), { style } = this;
    const grown = this.#columns.filter(({ width }) => width === undefined).length * style.px(GROWN_WIDTH);
    const width = this.measureContent({ width: 0, height: 0 }).width + grown + style.px(2 * MARGIN + BAR_THICKNESS);
    return { width, minWidth, height: height + this.#headerHeight, minHeight: minHeight + this.#headerHeight };
  }

  /** @internal */
  protected override scrollArea(): Rect {
    const area = super.scrollArea();
    return { ...area, y: area.y + this.#headerHeight, height: area.height - this.#headerHeight };
  }

  /** @internal */
  protected override measureContent(viewport: Size): Size {
    const last = this.#spans(viewport.width).at(-1)!;
    return { ...super.measureContent(viewport), width: last.x + last.width };
  }

  /** @internal */
  protected override updateViewport(): void {
    super.updateViewport();
    this.#showHeader();
  }

  /** @internal */
  protected override onScrollChange(): void {
    super.onScrollChange();
    this.#showHeader();
  }

  get #headerHeight(): number {
    return this.style.rowHeight + this.style.px(6);
  }

  /** Where the columns are in the content. */
  #spans(available = this.viewport.width): { x: number; width: number }[] {
    const { style } = this;
    const widths = this.#columns.map(({ width, title }, i) => {
      if (width !== undefined) return Math.max(style.px(width), style.px(LEAST_WIDTH));
      const titled = style.boldFont.measure(title) + style.px(2 * PADDING + SORT_ARROW);
      return Math.max(titled, style.px(DEFAULT_WIDTH) + (i === 0 ? this.iconWidth : 0));
    });
    let spare = Math.max(0, widths.reduce((rest, width) => rest - width, available));
    let shares = this.#columns.reduce((sum, { grow }) => sum + grow!, 0);
    let x = 0;
    return this.#columns.map(({ grow }, i) => {
      const extra = grow! > 0 ? Math.min(spare, Math.round(spare * grow! / shares)) : 0;
      const span = { x, width: widths[i] + extra };
      spare -= extra;
      shares -= grow!;
      x += span.width;
      return span;
    });
  }

  #showHeader(): void {
    if (this.bounds.width === 0 || this.disposed) return;
    const { line } = this.style, sort = this.#coming ?? this.#sort, spans = this.#spans();
    this.#header.place({ x: line, y: line, width: this.bounds.width - 2 * line, height: this.#headerHeight });
    const columns = this.#columns.map(({ title, align = "start", sortable, resizable = true }, i) => ({
      ...spans[i],
      title,
      align,
      resizable,
      sortable: sortable ?? Array.isArray(this.items),
      sorted: sort?.column !== i ? undefined : sort.descending ? "down" as const : "up" as const,
    }));
    this.#header.show(columns, this.viewport.x - line - this.scrollX);
  }

  #checkColumn(column: number, action: string): number {
    if (Number.isInteger(column) && column in this.#columns) return column;
    throw new RangeError(`Cannot ${action} column ${column}: it must be from 0 to ${this.#columns.length - 1}`);
  }

  #checkSort(sort: TableSort | undefined): Required<TableSort> | undefined {
    if (sort === undefined) return undefined;
    return { column: this.#checkColumn(sort?.column, "sort by"), descending: Boolean(sort.descending) };
  }

  #sortByUser(column: number): void {
    const last = this.#coming ?? this.#sort;
    const sort = this.#coming = { column, descending: last?.column === column && !last.descending };
    this.#showHeader();
    this.#bringInOrder(sort).catch((error) => {
      if (this.#coming === sort) this.#coming = undefined;
      this.#showHeader();
      this[REPORT](error);
    });
  }

  /** Sorts at once, or a large array in slices, which start again if the items change meanwhile. */
  async #bringInOrder(sort: Required<TableSort>): Promise<void> {
    const wanted = (): boolean => this.#coming === sort && !this.disposed;
    while (this.#coming === sort) {
      const rows = this.root.items, source = rows.sorted?.source ?? rows.array;
      if (!source || source.length <= ROWS_SORTED_AT_ONCE) {
        this.sort = sort;
        break;
      }
      const { placesOf, sortInSlices } = await import("./sliced_sort.ts");
      const current = (): boolean => wanted() && this.root.items === rows;
      const by = ordering(source, this.#columns[sort.column], sort.descending);
      const order = await sortInSlices(source.length, ...by, current);
      if (!wanted()) return;
      if (!order || !current()) continue;
      [this.#sort, this.#coming] = [sort, undefined];
      this.reorderRows(inOrder(source, order), placesOf(rows.sorted?.order, order));
    }
    if (this.selectedIndex >= 0) this.scrollToRow(this.selectedIndex);
    this.notify("sort", sort);
  }

  #resize(column: number, width: number): void {
    // The columns before it stop growing too, or its edge would not follow the pointer.
    this.#spans().slice(0, column + 1).forEach((span, i) => {
      Object.assign(this.#columns[i], { width: (i === column ? width : span.width) / this.style.scale, grow: 0 });
    });
    this.invalidate();
    this.updateViewport();
  }

  #fittingWidth(column: number): number {
    const { style, style: { rowHeight }, scrollY } = this;
    let width = style.boldFont.measure(this.#columns[column].title) + style.px(SORT_ARROW);
    const end = Math.min(this.count, Math.ceil((scrollY + this.viewport.height) / rowHeight));
    for (let row = Math.floor(scrollY / rowHeight); row < end; row++) {
      width = Math.max(width, style.font.measure(this.cellText(row, column)) + (column === 0 ? this.iconWidth : 0));
    }
    return width + 2 * style.px(PADDING);
  }
}
