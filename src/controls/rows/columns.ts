import { checkOptions, checkString, refusal, show } from "../../base/checks.ts";
import { ICON_SIZE } from "../../ui/icons/icons.ts";
import { checkAmount, checkPlacement } from "../../ui/widget_options.ts";
import { checkCallbacks, checkIndex } from "./items.ts";
import type { RowCore } from "./row_core.ts";
import { PADDING } from "./row_geometry.ts";
import type { TableColumn, TableSort } from "./row_options.ts";
import { TableHeader } from "./table_header.ts";

// In logical pixels.
const DEFAULT_WIDTH = 72;
const LEAST_WIDTH = 32;
/** What a view asks for beyond the least, for each column that has no width. */
const ROOM_TO_GROW = 64;
const SORT_ARROW = 20;
const HEADER_EXTRA = 6;

/** Where a column is in the content, in device pixels. */
export interface Span {
  readonly x: number;
  readonly width: number;
}

/** Throws unless a caller's `editable` is one. */
export function checkEditable({ editable }: { editable?: unknown }): void {
  if (editable === undefined || typeof editable === "boolean" || typeof editable === "function") return;
  throw refusal(editable, 'set the option "editable" to', "true, false or a function");
}

function checkColumn<Item>(column: TableColumn<Item>): TableColumn<Item> {
  const { title, field, text, cellStyle, paintCell, align = "start", width } = checkOptions(column, "make a column");
  checkString(title, "set a column's title to");
  checkCallbacks(column, "text", "compare", "cellStyle", "paintCell");
  checkEditable(column);
  if (field === undefined && !text && !cellStyle && !paintCell) {
    throw new TypeError(`Cannot show the column ${show(title)}: it needs a field or a text`);
  }
  checkPlacement(align, "a column's align");
  if (width !== undefined) checkAmount(width, "a column's width");
  return { ...column, grow: checkAmount(column.grow ?? (width === undefined ? 1 : 0), "a column's grow") };
}

/** The columns of a table or tree, with their widths, order of sorting and header. A list has none. */
export class Columns<Item> {
  /** As the program gave them. */
  given: readonly TableColumn<Item>[] = [];
  /** Checked copies. */
  list: readonly TableColumn<Item>[] = [];
  /** The order that the program has set, or that the user's click has brought about. */
  sort: Required<TableSort> | undefined;
  /** The order that the user has asked for, while it is being worked out. */
  chosenSort: Required<TableSort> | undefined;
  readonly #core: RowCore<Item>;
  /** What the user has made of each column's width, in logical pixels. */
  #draggedWidths: (number | undefined)[] = [];
  #header: TableHeader | undefined;
  #spans: readonly Span[] = [];

  constructor(core: RowCore<Item>) {
    this.#core = core;
  }

  get spans(): readonly Span[] {
    return this.#spans;
  }

  get headerHeight(): number {
    const { style } = this.#core.view;
    return this.#header ? style.rowHeight + style.px(HEADER_EXTRA) : 0;
  }

  /** The width that the view asks for, in device pixels. */
  get naturalWidth(): number {
    const growing = this.list.filter(({ width }, i) => (this.#draggedWidths[i] ?? width) === undefined);
    return this.widthIn(0) + growing.length * this.#core.view.style.px(ROOM_TO_GROW);
  }

  /** Takes other columns. Those that stay keep what the user did to them. Returns where each old one went, or -1. */
  replace(given: readonly TableColumn<Item>[]): number[] {
    const list = given.map(checkColumn);
    const places = this.given.map((old) => given.indexOf(old));
    const pairOff = (isSame: (old: TableColumn<Item>, column: TableColumn<Item>) => boolean): void => {
      this.list.forEach((old, i) => {
        if (places[i] < 0) places[i] = list.findIndex((column, j) => !places.includes(j) && isSame(old, column));
      });
    };
    pairOff((old, column) => old.title === column.title && old.field === column.field);
    pairOff((old, column) => old.field !== undefined && old.field === column.field);
    this.#draggedWidths = list.map((column, index) => {
      const from = places.indexOf(index);
      return this.list[from]?.width === column.width ? this.#draggedWidths[from] : undefined;
    });
    const followed = (sort: Required<TableSort> | undefined): Required<TableSort> | undefined =>
      sort && places[sort.column] >= 0 ? { ...sort, column: places[sort.column] } : undefined;
    this.sort = followed(this.sort);
    this.chosenSort = followed(this.chosenSort);
    this.given = Object.freeze([...given]);
    this.list = list;
    this.#header?.followColumns(places);
    if (list.length > 0) this.#header ??= this.#makeHeader();
    else this.#dropHeader();
    return places;
  }

  checkSort(sort: TableSort | undefined): Required<TableSort> | undefined {
    if (sort === undefined) return undefined;
    const column = checkIndex(sort?.column, "sort by column", this.list.length);
    return { column, descending: Boolean(sort.descending) };
  }

  /** The width of all the columns, with so much room to grow into. */
  widthIn(available: number): number {
    return this.#spansIn(available).reduce((sum, { width }) => sum + width, 0);
  }

  /** Fits the columns and the header to the viewport. */
  arrange(): void {
    const { view, model } = this.#core;
    this.#spans = this.#spansIn(view.viewport.width);
    if (!this.#header || view.bounds.width === 0 || view.disposed) return;
    const { line } = view.style;
    const sort = this.chosenSort ?? this.sort;
    const arrow = sort?.descending ? "down" as const : "up" as const;
    this.#header.place({ x: line, y: line, width: view.bounds.width - 2 * line, height: this.headerHeight });
    const columns = this.list.map((
      { title, align = "start", sortable, resizable = true, field, text, compare },
      i,
    ) => ({
      ...this.#spans[i],
      title,
      align,
      resizable,
      sortable: sortable ?? (model.root.items.array !== undefined && (field ?? text ?? compare) !== undefined),
      sorted: sort?.column === i ? arrow : undefined,
    }));
    this.#header.show(columns, view.viewport.x - line - view.scrollX);
  }

  /** Scrolls sideways to a column. */
  reveal(column: number): void {
    const { view } = this.#core;
    if (column in this.#spans) view.reveal({ ...this.#spans[column], y: view.scrollY, height: 0 });
  }

  #makeHeader(): TableHeader {
    const header = new TableHeader({
      sort: (column) => {
        const last = this.chosenSort ?? this.sort;
        this.#core.host.sortByUser({ column, descending: last?.column === column && !last.descending });
      },
      resize: (column, width) => this.#resize(column, width ?? this.#fittingWidth(column)),
      reveal: (column) => this.reveal(column),
    });
    this.#core.host.adopt(header);
    return header;
  }

  #dropHeader(): void {
    this.#header?.dispose();
    this.#header = undefined;
  }

  #titleWidth(column: number): number {
    const { style } = this.#core.view;
    return style.boldFont.measure(this.list[column].title) + style.px(2 * PADDING + SORT_ARROW);
  }

  #leastWidth(column: number): number {
    const { view, options } = this.#core;
    const width = this.#draggedWidths[column] ?? this.list[column].width;
    if (width !== undefined) return view.style.px(Math.max(width, LEAST_WIDTH));
    const iconRoom = column === 0 && options.icon ? ICON_SIZE + PADDING : 0;
    return Math.max(this.#titleWidth(column), view.style.px(DEFAULT_WIDTH + iconRoom));
  }

  #spansIn(available: number): Span[] {
    const widths = this.list.map((_, column) => this.#leastWidth(column));
    const grows = this.list.map(({ grow }, column) => this.#draggedWidths[column] === undefined ? grow! : 0);
    let spare = Math.max(0, widths.reduce((rest, width) => rest - width, available));
    let shares = grows.reduce((sum, grow) => sum + grow, 0);
    let x = 0;
    return grows.map((grow, column) => {
      const extra = grow > 0 ? Math.min(spare, Math.round(spare * grow / shares)) : 0;
      const span = { x, width: widths[column] + extra };
      spare -= extra;
      shares -= grow;
      x += span.width;
      return span;
    });
  }

  #resize(column: number, width: number): void {
    const { scale } = this.#core.view.style;
    // The columns before it stop growing too, or its edge would not follow the pointer.
    for (let i = 0; i < column; i++) this.#draggedWidths[i] = this.#spans[i].width / scale;
    this.#draggedWidths[column] = width / scale;
    this.#core.rowsChanged();
  }

  #fittingWidth(column: number): number {
    const { cells, geometry } = this.#core;
    const { start, end } = geometry.shown;
    let width = this.#titleWidth(column);
    for (let row = start; row < end; row++) width = Math.max(width, cells.neededWidth(cells.of(row)[column]));
    return width;
  }
}
