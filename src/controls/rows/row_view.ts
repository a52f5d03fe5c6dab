import type { KeyEvent, PointerEvent } from "../../app/events.ts";
import type { CommandId, ToolkitMessage } from "../../app/messages.ts";
import type { SizeHint } from "../../app/window_geometry.ts";
import { checkArray, checkNumber, checkString } from "../../base/checks.ts";
import type { Point, Rect, Size } from "../../base/rect.ts";
import type { AccessibleInfo } from "../../ui/accessible.ts";
import type { Command } from "../../ui/commands.ts";
import type { Painter } from "../../ui/painter.ts";
import { showsFocus } from "../../ui/widget_access.ts";
import { BAR_THICKNESS } from "../scrolling/scroll_bar.ts";
import { Scrollable } from "../scrolling/scrollable.ts";
import { checkEditable } from "./columns.ts";
import { checkCallbacks, checkIndex, type Items, type Snapshot, snapshot } from "./items.ts";
import { RowCore } from "./row_core.ts";
import { describeRows, type RowDetails } from "./row_description.ts";
import { MARGIN, PADDING } from "./row_geometry.ts";
import { RowInput } from "./row_input.ts";
import type { RowModel } from "./row_model.ts";
import type { RowViewEvents, RowViewOptions, TableSort } from "./row_options.ts";
import { RowSet } from "./row_set.ts";

/** What lists, tables and trees share: rows of one height, of which only those in view are asked for. */
export abstract class RowView<Item, Events = unknown> extends Scrollable<RowViewEvents<Item> & Events> {
  readonly #core: RowCore<Item>;
  readonly #input: RowInput<Item>;
  #items: Items<Item> = [];
  #emptyText = "";

  /** @internal */
  constructor(options: RowViewOptions<Item>) {
    super(options);
    checkCallbacks(options, "icon", "key", "cellStyle", "paintCell");
    checkEditable(options);
    this.#core = new RowCore(this as Scrollable, {
      adopt: (child) => this.adopt(child),
      updateViewport: () => this.updateViewport(),
      notify: (type, event) => (this as RowView<Item>).notify(type, event as never),
      activateRow: (row) => this.activateRow(row),
      sortByUser: (sort) => this.sortByUser(sort),
      indentOf: (row) => this.indentOf(row),
      every: (milliseconds, handler) => this.every(milliseconds, handler),
      hasLevels: () => this.hasLevels(),
      canHoldRows: (row) => this.canHoldRows(row),
      showChildren: (row) => this.showChildren(row),
    }, options);
    this.#input = new RowInput(this.#core);
    this.emptyText = options.emptyText ?? "";
    this.focusable = options.focusable ?? true;
    if (options.rowHeight === undefined) return;
    this.#core.geometry.rowHeight = checkNumber(options.rowHeight, "set the row height to", 1, 1000);
  }

  /** What it shows. Setting it clears the selection and scrolls to the top; `refresh` does neither. */
  get items(): Items<Item> {
    return this.#items;
  }
  set items(items: Items<Item>) {
    this.checkNotDisposed("set the items of");
    const rows = this.putInOrder(snapshot(items), true)!;
    this.#items = items;
    this.#core.startAfresh(rows);
    // What stays expanded round an edit must show the new items' children.
    if (this.#core.model.root.open.length > 0 && !this.disposed) this.refresh();
  }

  /** Shown while there are no rows. */
  get emptyText(): string {
    return this.#emptyText;
  }
  set emptyText(text: string) {
    this.#emptyText = checkString(text, "set the empty text to");
    this.invalidate();
  }

  /** The number of rows. Indices count rows as they are shown: sorted in a table, and expanded in a tree. */
  get count(): number {
    return this.#core.model.count;
  }

  /** The selected row, or -1. Of several, the one picked last. Setting it selects that alone, and scrolls to it. */
  get selectedIndex(): number {
    return this.#selected.selectedIndex;
  }
  set selectedIndex(index: number) {
    this.selectedIndices = index === -1 ? [] : [index];
  }

  /** The item at `selectedIndex`. Setting it searches the rows, and selects nothing if none has that item. */
  get selectedItem(): Item | undefined {
    return this.#selected.selectedItem;
  }
  set selectedItem(item: Item | undefined) {
    this.selectedIndex = item === undefined ? -1 : this.indexOf(item);
  }

  /** All the selected rows, in order. Setting it scrolls to the first that is given. */
  get selectedIndices(): number[] {
    return this.#selected.selection.toArray();
  }
  set selectedIndices(indices: readonly number[]) {
    const model = checkArray(indices, "select the rows").length > 0 ? this.#rows : this.#core.model;
    const selection = new RowSet(indices.map((index) => [model.checkRow(index, "select"), index + 1]));
    if (selection.size > 1) this.#checkMultiple(selection.size);
    this.invalidate();
    // A program that only hands back what the user selected must not move the end that Shift is extending.
    if (selection.size > 1 && selection.equals(model.selection)) return;
    model.select(selection, indices[0] ?? -1);
    if (indices.length > 0) this.scrollToRow(indices[0]);
  }

  /** The items of all the selected rows, in order. */
  get selectedItems(): Item[] {
    return this.selectedIndices.map((index) => this.itemAt(index));
  }

  /** How many rows are selected. Unlike listing them, it costs nothing. */
  get selectedCount(): number {
    return this.#selected.selection.size;
  }

  /** Whether a row is selected. */
  isSelected(index: number): boolean {
    return this.#selected.selection.has(index);
  }

  /** Selects every row. It needs the `multiple` option. */
  selectAll(): void {
    this.#checkMultiple("all");
    this.invalidate();
    this.#rows.select(new RowSet([[0, this.count]]));
  }

  /** The item in a row. */
  itemAt(index: number): Item {
    return this.#rows.itemAt(this.#rows.checkRow(index, "get"));
  }

  /** The first row that has an item, or one with its `key`; or -1. It asks for every row up to that one. */
  indexOf(item: Item): number {
    return this.#rows.indexOf(item);
  }

  /** Shows changed data, by default from the same `items`. The scroll position, the selection and an edit stay. */
  refresh(items: Items<Item> = this.#items): void {
    this.checkNotDisposed("refresh");
    const rows = this.putInOrder(snapshot(items), false);
    this.#items = items;
    if (rows) this.#core.replaceRows(this.#core.model.root, rows);
  }

  /** Selects a row and lets the user edit one of its cells, as F2 does. It does nothing if that is not `editable`. */
  editCell(index: number, column = 0): void {
    this.checkNotDisposed("edit a cell of");
    this.#core.edit(
      this.#rows.checkRow(index, "edit"),
      checkIndex(column, "edit column", this.#core.cells.columnCount),
    );
  }

  /** Scrolls no further than it must to show a row. */
  scrollToRow(index: number): void {
    this.checkNotDisposed("scroll");
    this.#core.scrollToRow(this.#rows.checkRow(index, "scroll to"));
  }

  /** Where a row is, or would be, across the viewport: in device pixels from the widget's corner. */
  rowBounds(index: number): Rect {
    return this.#core.geometry.bounds(this.#rows.checkRow(index, "find"));
  }

  /** The row at a point in the widget, such as that of a pointer event, or -1. */
  rowAt(point: Point): number {
    return this.#core.geometry.rowAt(point);
  }

  /** @internal The gap between rows that is nearest to a point, as the index of the row after it: 0 to `count`. */
  gapAt(point: Point): number {
    return this.#core.geometry.gapAt(point);
  }

  /** @internal */
  protected get rowCore(): RowCore<Item> {
    return this.#core;
  }

  /** @internal */
  protected get rowInput(): RowInput<Item> {
    return this.#input;
  }

  /** @internal What a row is to a screen reader, besides its cells. */
  protected abstract describeRow(row: number): RowDetails;

  /** @internal Top-level rows in the order to show. Unless `afresh`, it may give none, and show them later itself. */
  protected putInOrder(rows: Snapshot<Item>, _afresh: boolean): Snapshot<Item> | undefined {
    return rows;
  }

  /** @internal Runs before the program reads rows by index. */
  protected settleOrder(): void {}

  /** @internal Acts on a click on a column's title. */
  protected sortByUser(_sort: Required<TableSort>): void {}

  /** @internal How far into its first cell a row starts. */
  protected indentOf(_row: number): number {
    return this.style.px(PADDING);
  }

  /** @internal */
  protected hasLevels(): boolean {
    return false;
  }

  /** @internal */
  protected canHoldRows(_row: number): boolean {
    return false;
  }

  /** @internal */
  protected showChildren(_row: number): void {}

  /** @internal */
  protected paintRow(painter: Painter, row: number, hovered: boolean): void {
    this.#core.cells.paintRow(painter, row, hovered);
  }

  /** @internal Acts on a double click or Enter, and returns whether anything cares. */
  protected activateRow(row: number): boolean {
    const heard = this.hasListeners("activate");
    (this as RowView<Item>).notify("activate", this.#core.model.itemAt(row));
    return heard;
  }

  /** @internal */
  protected override accessibleInfo(): AccessibleInfo {
    const parts = describeRows(this.#core, (row) => this.describeRow(row));
    return { parts, description: parts.count === 0 && this.#emptyText !== "" ? this.#emptyText : undefined };
  }

  /** @internal */
  protected override tooltipAt(point: Point): string | undefined {
    const cell = this.#core.cells.at(point);
    return (cell && this.#core.cells.tooltipOf(cell)) ?? this.tooltip;
  }

  /** @internal */
  protected override measure(): SizeHint {
    const { style } = this;
    const { columns, geometry } = this.#core;
    const frame = 2 * style.px(MARGIN) + columns.headerHeight;
    const beside = style.px(2 * MARGIN + BAR_THICKNESS);
    if (geometry.tiled) {
      const { tileWidth, lineHeight } = geometry;
      const least = { minWidth: tileWidth + beside, minHeight: lineHeight + frame };
      return { width: 4 * tileWidth + beside, height: 2 * lineHeight + frame, ...least };
    }
    const width = columns.list.length > 0 ? columns.naturalWidth + beside : style.px(220);
    const minHeight = 2 * geometry.lineHeight + frame;
    return { width, height: 8 * geometry.lineHeight + frame, minWidth: style.px(80), minHeight };
  }

  /** @internal */
  protected override scrollArea(): Rect {
    const margin = this.style.px(MARGIN);
    const top = margin + this.#core.columns.headerHeight;
    return { x: margin, y: top, width: this.bounds.width - 2 * margin, height: this.bounds.height - top - margin };
  }

  /** @internal */
  protected override measureContent(viewport: Size): Size {
    return this.#core.contentSize(viewport);
  }

  /** @internal */
  protected override updateViewport(): void {
    this.#core.keepingTopRow(() => super.updateViewport());
    this.#core.arrangeParts();
  }

  /** @internal */
  protected override arrange(): void {
    super.arrange();
    this.#core.scrollToWanted();
    this.#core.measureShownRows();
  }

  /** @internal */
  protected override onScrollChange(): void {
    super.onScrollChange();
    this.#core.arrangeParts();
  }

  /** @internal */
  protected override onTurn(): void {
    this.#core.measureShownRows();
  }

  /** @internal */
  protected override onStyleChange(): void {
    this.#core.forgetWidths();
  }

  /** @internal */
  protected override paint(painter: Painter): void {
    const { colors, radius } = this.style;
    const fill = this.enabled ? colors.surface : colors.background;
    painter.box({ ...this.bounds, x: 0, y: 0 }, { fill, radius: this.#bordered ? radius : 0 });
    if (this.#core.model.count === 0) {
      return painter.text(this.#emptyText, this.viewport, { color: colors.mutedText, align: "center" });
    }
    painter.clipped(this.viewport, () => {
      const { start, end } = this.#core.geometry.rowsIn(painter.damage);
      const { hoveredRow } = this.#input;
      for (let row = start; row < end; row++) this.paintRow(painter, row, row === hoveredRow);
      this.#input.reordering.paint(painter);
    });
  }

  /** @internal */
  protected override paintOver(painter: Painter): void {
    const whole = { ...this.bounds, x: 0, y: 0 };
    const hasRing = showsFocus(this) && (this.#bordered || this.#core.model.count === 0);
    if (hasRing) painter.focusRing(whole, this.#bordered ? undefined : 0);
    else if (this.#bordered) painter.box(whole, { border: this.style.colors.border });
  }

  /** @internal */
  protected override caretBounds(): Rect | undefined {
    const { model, geometry } = this.#core;
    if (model.cursor < 0) return undefined;
    const { x, y, height } = geometry.bounds(model.cursor);
    const top = Math.max(this.viewport.y, Math.min(y, this.viewport.y + this.viewport.height - height));
    return { x: x + this.style.px(PADDING), y: top, width: 0, height };
  }

  /** @internal */
  protected override findCommand(id: CommandId): Command | undefined {
    const { multiple, count } = this.#core.model;
    return id === "selectAll" && multiple ? { run: () => this.#input.selectAll(), enabled: count > 0 } : undefined;
  }

  /** @internal */
  protected override onScroll(message: ToolkitMessage<"SCROLL_NOTIFY">): boolean {
    if (message.action !== "doubleClick") return super.onScroll(message);
    const { selectedIndex } = this.#core.model;
    if (selectedIndex >= 0) this.activateRow(selectedIndex);
    return true;
  }

  /** @internal */
  protected override onKey(event: KeyEvent): boolean {
    // What the field of an edit has no use for must not move the selection from under it.
    return this.#core.model.edited < 0 && (this.#input.key(event) || super.onKey(event));
  }

  /** @internal */
  protected override onPointer(event: PointerEvent): boolean {
    return this.#input.pointer(event) || super.onPointer(event);
  }

  /** @internal */
  protected override onStateChange(): void {
    if (!this.holdsPointer) this.#input.reordering.stop();
    this.invalidate();
  }

  get #bordered(): boolean {
    return this.#core.options.border ?? true;
  }

  /** The model, for the program to read by index. */
  get #rows(): RowModel<Item> {
    this.settleOrder();
    return this.#core.model;
  }

  /** The same to read the selection, which needs no order if it is empty. */
  get #selected(): RowModel<Item> {
    return this.#core.model.selection.first < 0 ? this.#core.model : this.#rows;
  }

  #checkMultiple(rows: number | "all"): void {
    if (!this.#core.model.multiple) {
      throw new RangeError(`Cannot select ${rows} rows: that needs the option "multiple"`);
    }
  }
}
