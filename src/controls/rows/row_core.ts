import type { Timer } from "../../app/timers.ts";
import type { Size } from "../../base/rect.ts";
import type { Widget } from "../../ui/widget.ts";
import { layOutNow } from "../../ui/widget_access.ts";
import type { Scrollable } from "../scrolling/scrollable.ts";
import type { Branch } from "./branch.ts";
import { CellEditor } from "./cell_editor.ts";
import { type Cell, Cells } from "./cells.ts";
import { Columns } from "./columns.ts";
import { defaultText, NO_ITEMS, type Snapshot } from "./items.ts";
import { RowGeometry } from "./row_geometry.ts";
import { type MoveKeys, RowModel } from "./row_model.ts";
import type { RowViewEvents, RowViewOptions, TableColumn, TableSort } from "./row_options.ts";
import type { RowSet } from "./row_set.ts";

/** What the workings ask of their widget. */
export interface RowHost<Item> {
  adopt(child: Widget): void;
  updateViewport(): void;
  notify<Type extends keyof RowViewEvents<Item>>(type: Type, event: RowViewEvents<Item>[Type]): void;
  /** Acts on a double click or Enter, and returns whether anything cares. */
  activateRow(row: number): boolean;
  sortByUser(sort: Required<TableSort>): void;
  /** How far into its cell a row's first mark or text starts, in device pixels. */
  indentOf(row: number): number;
  every(milliseconds: number, handler: () => unknown): Timer | undefined;
  /** Whether rows lie inside others, as in a tree. */
  hasLevels(): boolean;
  /** Whether other rows can be moved into a row. */
  canHoldRows(row: number): boolean;
  showChildren(row: number): void;
}

/** The workings of a list, table or tree: it joins their parts, and does what the user asks by any means. */
export class RowCore<Item> {
  readonly view: Scrollable;
  readonly host: RowHost<Item>;
  readonly options: RowViewOptions<Item>;
  readonly model: RowModel<Item>;
  readonly geometry: RowGeometry;
  readonly cells: Cells<Item>;
  readonly columns: Columns<Item> = new Columns(this);
  readonly editor: CellEditor<Item>;
  /** The column that the keys act on. */
  currentColumn = 0;
  /** Without columns, the width of the widest row that has been in view. Measuring all would mean asking for all. */
  #widest = 0;
  #measured = { start: 0, end: 0 };
  /** How the rows lay at the last update of the viewport. */
  #flow: { perLine: number; lineHeight: number } | undefined;

  constructor(view: Scrollable, host: RowHost<Item>, options: RowViewOptions<Item> & { text?(item: Item): string }) {
    this.view = view;
    this.host = host;
    this.options = { ...options };
    this.model = new RowModel(options.key, Boolean(options.multiple));
    this.geometry = new RowGeometry(view, this.model);
    this.cells = new Cells(this, options.text ?? defaultText);
    this.editor = new CellEditor(this);
  }

  get widestRow(): number {
    return this.#widest;
  }

  contentSize({ width }: Size): Size {
    const height = this.geometry.contentHeight(width);
    if (this.columns.list.length > 0) return { width: this.columns.widthIn(width), height };
    return { width: this.geometry.tiled ? width : Math.max(width, this.#widest), height };
  }

  /** Fits the content's width to the rows that have come into view, so that they can be scrolled to their ends. */
  measureShownRows(): void {
    const { geometry, cells, view } = this;
    if (this.columns.list.length > 0 || geometry.tiled) return;
    const measured = this.#measured;
    const { start, end } = geometry.shown;
    if (view.disposed || (start === end && this.model.count > 0)) return;
    // Changed rows may be narrower, but must not take away what the user has scrolled to.
    const startsOver = measured.start === measured.end && view.scrollX === 0;
    let widest = startsOver ? 0 : this.#widest;
    this.#measured = { start, end };
    for (let row = start; row < end; row++) {
      if (row < measured.start || row >= measured.end) widest = Math.max(widest, cells.neededWidth(cells.of(row)[0]));
    }
    this.#widest = widest;
    if (Math.max(widest, view.viewport.width) === view.contentSize.width) return;
    view.invalidate();
    const wasAtEnd = view.scrollY > 0 && view.scrollY + view.viewport.height >= view.contentSize.height;
    const showedCursor = this.#isWhollyShown(this.model.cursor);
    this.host.updateViewport();
    // A bar that has just come must not cover the row that was scrolled to.
    if (view.disposed) return;
    if (wasAtEnd) view.scrollY = view.contentSize.height - view.viewport.height;
    else if (showedCursor) this.scrollToRow(this.model.cursor);
  }

  /** Has the rows in view measured afresh. */
  forgetWidths(): void {
    this.#measured = { start: 0, end: 0 };
  }

  /** Brings the screen in line with a change to the rows, and keeps a cell that is being edited in view. */
  rowsChanged(): void {
    const showedEditor = this.editor.isInView;
    this.forgetWidths();
    this.view.invalidate();
    this.host.updateViewport();
    if (showedEditor && this.model.edited >= 0 && !this.view.disposed) this.scrollToRow(this.model.edited);
  }

  /** Swaps a branch's items, and has the selection follow. */
  replaceRows(branch: Branch<Item>, rows: Snapshot<Item>): void {
    this.model.replace(branch, rows);
    this.rowsChanged();
  }

  /** Shows other rows from the top, with nothing selected. Only an edit stays, if its item does: it holds typed text. */
  startAfresh(rows: Snapshot<Item>): void {
    const { model, view } = this;
    model.clearMarks();
    if (model.edited < 0) model.replace(model.root, NO_ITEMS);
    model.replace(model.root, rows);
    this.editor.cancelIfItemChanged();
    if (model.edited < 0 && model.root.open.length > 0) return this.startAfresh(rows);
    if (!view.disposed) this.rowsChanged();
    if (!view.disposed && model.edited < 0) view.scrollTo({ x: 0, y: 0 });
  }

  setColumns(columns: readonly TableColumn<Item>[]): void {
    const places = this.columns.replace(columns);
    this.currentColumn = Math.max(0, places[this.currentColumn] ?? 0);
    this.editor.followColumns(places);
    this.view.requestLayout();
    this.rowsChanged();
  }

  /** Runs an update of the viewport. If that flows the rows into other lines, the top one stays at the top. */
  keepingTopRow(update: () => void): void {
    const { view, geometry } = this;
    const before = this.#flow;
    const line = before ? view.scrollY / before.lineHeight : 0;
    update();
    if (view.disposed || view.viewport.height === 0) return;
    const perLine = geometry.perLine();
    const { lineHeight } = geometry;
    this.#flow = { perLine, lineHeight };
    if (!before || line === 0 || (perLine === before.perLine && lineHeight === before.lineHeight)) return;
    view.scrollY = Math.floor(Math.floor(line) * before.perLine / perLine) * lineHeight;
  }

  /** Puts the header and the field of an edit where the rows now are. */
  arrangeParts(): void {
    this.columns.arrange();
    this.editor.arrange();
  }

  /** Scrolls no further than it must to show a row: now, or once there is a viewport. */
  scrollToRow(row: number): void {
    this.model.wanted = row;
    if (this.view.viewport.height > 0) layOutNow(this.view);
    this.scrollToWanted();
  }

  scrollToWanted(): void {
    const { view, model, geometry } = this;
    if (view.disposed || model.wanted < 0 || view.viewport.height === 0) return;
    const { y, height } = geometry.bounds(model.wanted);
    model.wanted = -1;
    view.reveal({ x: view.scrollX, y: y - view.viewport.y + view.scrollY, width: 0, height });
  }

  revealCell(row: number, column: number): void {
    this.scrollToRow(row);
    if (!this.view.disposed) this.columns.reveal(column);
  }

  /** Goes to a row as the user does: alone, or with Shift as a range, or with Ctrl leaving the selection be. */
  goTo(row: number, keys: MoveKeys = {}, toggles = false): void {
    const before = this.model.selection;
    this.model.moveTo(row, keys, toggles);
    this.view.invalidate();
    this.scrollToRow(row);
    this.#tellOfSelection(before);
  }

  /** Changes the selection as the user does. */
  select(selection: RowSet): void {
    const before = this.model.selection;
    this.model.select(selection);
    this.view.invalidate();
    this.#tellOfSelection(before);
  }

  /** Selects a cell's row and edits the cell, if it can be edited. Returns whether it can. */
  edit(row: number, column: number): boolean {
    const { model, cells, view, editor } = this;
    if (!view.enabled || !cells.isEditable(cells.of(row)[column])) return false;
    // Handlers run twice here, and the cursor keeps track of the row through whatever they do.
    this.goTo(row, { ctrl: model.selection.has(row) });
    if (!view.disposed) editor.commit();
    const cell = !view.disposed && model.selection.has(model.cursor) ? cells.of(model.cursor)[column] : undefined;
    if (cell) editor.start(cell);
    return true;
  }

  toggleCheck({ item, column, style }: Cell<Item>): void {
    this.ask("check", { item, column, checked: style.checked !== true });
  }

  /** Asks the program to change its data, and shows what it has made of it. */
  ask<Type extends "edit" | "check">(type: Type, event: RowViewEvents<Item>[Type]): void {
    this.host.notify(type, event);
    if (this.view.disposed) return;
    this.forgetWidths();
    this.view.invalidate();
  }

  #isWhollyShown(row: number): boolean {
    const { viewport } = this.view;
    const { y, height } = this.geometry.bounds(row);
    return row >= 0 && y >= viewport.y && y + height <= viewport.y + viewport.height;
  }

  #tellOfSelection(before: RowSet): void {
    if (!this.model.selection.equals(before)) this.host.notify("change", this.model.selectedItem);
  }
}
