import type { KeyEvent, PointerEvent } from "../../app/events.ts";
import { contains, type Point, type Rect } from "../../base/rect.ts";
import type { Cell } from "./cells.ts";
import { SEARCH_LIMIT, TypeAhead } from "./items.ts";
import type { RowCore } from "./row_core.ts";
import { RowReordering } from "./row_reordering.ts";
import { RowSet } from "./row_set.ts";

/** In logical pixels: how far beside a check box a click still hits it. */
const CHECK_SLACK = 4;

/** What the keys and the pointer do in a list, table or tree. */
export class RowInput<Item> {
  readonly typeAhead: TypeAhead = new TypeAhead();
  readonly reordering: RowReordering<Item>;
  readonly #core: RowCore<Item>;
  #pointer: Point | undefined;
  /** Whether a press on one of several selected rows has left them so, in case it becomes a drag of them all. */
  #mayNarrow = false;

  constructor(core: RowCore<Item>) {
    this.#core = core;
    this.reordering = new RowReordering(core);
  }

  /** The row under the pointer, or -1. */
  get hoveredRow(): number {
    const { view, geometry } = this.#core;
    return this.#pointer && view.enabled && view.hovered && !this.reordering.dragging
      ? geometry.rowAt(this.#pointer)
      : -1;
  }

  selectAll(): void {
    this.#core.select(new RowSet([[0, this.#core.model.count]]));
  }

  /** Returns whether the key was for the rows. */
  key(event: KeyEvent): boolean {
    const { key, hotkey, text } = event;
    const { model, host } = this.#core;
    if (this.reordering.key(event)) return true;
    if (model.count === 0 || event.alt || event.super) return false;
    if (text !== "" && (key !== "Space" || this.typeAhead.active)) {
      this.#seek(text);
      return true;
    }
    if (key !== "Shift") this.typeAhead.reset();
    const target = this.#targetOf(event);
    if (target !== undefined) this.#core.goTo(Math.max(0, Math.min(target, model.count - 1)), event);
    else if (key === "Left" || key === "Right") return this.#moveSideways(event);
    else if (key === "Space") this.#space(event);
    else if (hotkey === "Ctrl+A" && model.multiple) this.selectAll();
    else if (hotkey === "F2") return this.#editAtCursor();
    else return hotkey === "Enter" && model.selectedIndex >= 0 && host.activateRow(model.selectedIndex);
    return true;
  }

  /** Returns whether the event was for the rows. */
  pointer(event: PointerEvent): boolean {
    const { type, button } = event;
    if (type === "dragstart" || type === "pointerdown") this.#mayNarrow = false;
    if (this.reordering.pointer(event)) return true;
    if (type === "pointerup") this.#narrow(event);
    else if (type === "pointermove") this.#hover(event);
    else if (type === "pointerleave") this.#hover(undefined);
    if (type !== "pointerdown" || (button !== "left" && button !== "right")) return false;
    const { model, geometry, view } = this.#core;
    const row = geometry.rowAt(event);
    this.typeAhead.reset();
    if (row < 0) {
      const clears = model.multiple ? !event.ctrl && !event.shift : button === "right";
      if (clears && contains(view.viewport, event.x, event.y)) this.#core.select(new RowSet());
    } else if (button === "right") {
      // A menu opened on a selected row is for the whole selection.
      this.#core.goTo(row, { ctrl: model.selection.has(row) });
    } else {
      this.#click(row, event);
    }
    return true;
  }

  #click(row: number, event: PointerEvent): void {
    const core = this.#core;
    const cell = core.cells.at(event);
    const isPlain = !event.ctrl && !event.shift;
    if (cell) core.currentColumn = cell.column;
    if (cell?.checkBox && this.#isNear(cell.checkBox, event)) {
      core.goTo(row, { ctrl: core.model.selection.has(row) });
      if (!core.view.disposed) core.toggleCheck(cell);
    } else if (event.clickCount === 2 && isPlain && row === core.model.selectedIndex) {
      // A tile's picture opens it, and its caption renames it.
      const isOnText = cell && (!core.geometry.tiled || event.y >= cell.label.y);
      if (!isOnText || !core.edit(row, cell.column)) core.host.activateRow(row);
    } else if (isPlain && this.reordering.enabled && core.model.selection.has(row) && core.model.selection.size > 1) {
      this.#mayNarrow = true;
      core.goTo(row, { ctrl: true });
    } else {
      core.goTo(row, event, true);
    }
  }

  #narrow({ button }: PointerEvent): void {
    const { model } = this.#core;
    if (!this.#mayNarrow || button !== "left") return;
    this.#mayNarrow = false;
    if (model.cursor >= 0) this.#core.goTo(model.cursor);
  }

  #isNear({ x, y, width, height }: Rect, point: Point): boolean {
    const slack = this.#core.view.style.px(CHECK_SLACK);
    return contains(
      { x: x - slack, y: y - slack, width: width + 2 * slack, height: height + 2 * slack },
      point.x,
      point.y,
    );
  }

  #hover(pointer: Point | undefined): void {
    const { view, geometry } = this.#core;
    const before = this.hoveredRow;
    this.#pointer = pointer;
    if (before === this.hoveredRow) return;
    for (const row of [before, this.hoveredRow]) if (row >= 0) view.invalidate(geometry.bounds(row));
  }

  #seek(text: string): void {
    const { model, cells } = this.#core;
    const limit = model.root.items.array && model.root.open.length === 0 ? Infinity : SEARCH_LIMIT;
    const column = cells.firstTextColumn;
    const textAt = (row: number): string => cells.text(model.itemAt(row), column);
    const found = this.typeAhead.find(text, model.cursor, model.count, limit, textAt);
    if (found >= 0) this.#core.goTo(found);
  }

  #targetOf({ key, ctrl }: KeyEvent): number | undefined {
    const { model, geometry, view } = this.#core;
    const page = Math.max(1, Math.floor(view.viewport.height / geometry.lineHeight) - 1);
    if (key === "Home") return 0;
    if (key === "End") return Infinity;
    if (key === "Up" || key === "Down") return this.#linesOn(key === "Up" ? -1 : 1);
    if (geometry.tiled && (key === "Left" || key === "Right")) return model.rowAfter(key === "Left" ? -1 : 1);
    // With Ctrl, these turn a frame's tabs.
    if (!ctrl && (key === "PageUp" || key === "PageDown")) return this.#linesOn(key === "PageUp" ? -page : page);
  }

  /** The row so many lines below the cursor, in the same place across as far as the first and last line allow. */
  #linesOn(lines: number): number {
    const { model, geometry } = this.#core;
    const perLine = geometry.perLine();
    if (perLine === 1) return model.rowAfter(lines);
    if (model.cursor < 0) return 0;
    const lastLine = Math.floor((model.count - 1) / perLine);
    const line = Math.max(0, Math.min(Math.floor(model.cursor / perLine) + lines, lastLine));
    return line * perLine + model.cursor % perLine;
  }

  get #cellsAtCursor(): Cell<Item>[] {
    const { model, cells } = this.#core;
    return model.cursor < 0 ? [] : cells.of(model.cursor);
  }

  /** Goes to the next cell that can be edited or checked, or else scrolls. Ctrl is for trees, whose arrows are taken. */
  #moveSideways({ key, shift, ctrl }: KeyEvent): boolean {
    const { cells, view } = this.#core;
    const row = this.#cellsAtCursor;
    const current = cells.current(row);
    const workable = cells.workable(row);
    const direction = key === "Left" ? -1 : 1;
    const next = current && workable[workable.indexOf(current) + direction];
    if (shift) return false;
    if (!next) {
      // Without Ctrl the view's own scrolling takes the key.
      const scrolls = ctrl && view.contentSize.width > view.viewport.width;
      if (scrolls) view.scrollX += direction * view.style.rowHeight;
      return scrolls;
    }
    this.#core.currentColumn = next.column;
    view.invalidate();
    this.#core.revealCell(next.row, next.column);
    return true;
  }

  /** The current cell if it passes a test, or else the first in the cursor's row that does. */
  #cellFor(test: (cell: Cell<Item>) => boolean): Cell<Item> | undefined {
    const row = this.#cellsAtCursor;
    const current = this.#core.cells.current(row);
    return current && test(current) ? current : row.find(test);
  }

  #space(event: KeyEvent): void {
    const { model } = this.#core;
    const checks = event.hotkey === "Space" && model.selection.has(model.cursor);
    const cell = checks ? this.#cellFor(({ checkBox }) => checkBox !== undefined) : undefined;
    if (!cell) this.#core.goTo(Math.max(0, model.cursor), event, true);
    else if (!event.repeat) this.#core.toggleCheck(cell);
  }

  #editAtCursor(): boolean {
    const { model, cells } = this.#core;
    const cell = model.isInGap ? undefined : this.#cellFor((cell) => cells.isEditable(cell));
    return cell !== undefined && this.#core.edit(cell.row, cell.column);
  }
}
