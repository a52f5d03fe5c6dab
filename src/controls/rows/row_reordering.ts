import type { KeyEvent, PointerEvent } from "../../app/events.ts";
import type { Timer } from "../../app/timers.ts";
import type { Point, Rect } from "../../base/rect.ts";
import { word } from "../../base/words.ts";
import { announce } from "../../ui/observer.ts";
import type { Painter } from "../../ui/painter.ts";
import type { Cursor } from "../../x11/screen.ts";
import type { Branch } from "./branch.ts";
import type { RowCore } from "./row_core.ts";
import { RowSet } from "./row_set.ts";

const SCROLL_MS = 30;
// In logical pixels: how near an end the pointer makes the rows scroll, and the most that they do in one step.
const SCROLL_EDGE = 20;
const FASTEST_SCROLL = 60;
const MARK_THICKNESS = 2;

/** Where rows go: before the item at `index` among the children of the row `parent`, which is -1 for the top level. */
interface Place {
  readonly parent: number;
  readonly index: number;
}

/** A place, and the line or outline that shows it. */
interface MarkedPlace extends Place {
  readonly mark: Rect;
}

/** Lets the user move the selected rows, by dragging and by Alt with an arrow key. */
export class RowReordering<Item> {
  readonly #core: RowCore<Item>;
  #drag: { at: Point; cursorBefore: Cursor | undefined; scroller?: Timer } | undefined;

  constructor(core: RowCore<Item>) {
    this.#core = core;
  }

  /** Sorted rows have no order of their own to change. */
  get enabled(): boolean {
    const { options, columns, model } = this.#core;
    return Boolean(options.reorderable) && !columns.sort && model.edited < 0;
  }

  get dragging(): boolean {
    return this.#drag !== undefined;
  }

  /** Returns whether the event was part of a drag of rows. */
  pointer(event: PointerEvent): boolean {
    const { type } = event;
    if (type === "dragstart") return this.#start(event);
    if (!this.#drag || (type !== "dragmove" && type !== "drop" && type !== "dragcancel")) return false;
    this.#drag.at = event;
    this.#core.view.invalidate();
    if (type === "dragmove") {
      this.#scrollWhileAtEdge();
      return true;
    }
    const place = type === "drop" ? this.#placeAt(event) : undefined;
    this.stop();
    if (place) this.#moveTo(place);
    return true;
  }

  /** Ends a drag with no move. */
  stop(): void {
    if (!this.#drag) return;
    this.#drag.scroller?.dispose();
    this.#core.view.cursor = this.#drag.cursorBefore;
    this.#drag = undefined;
  }

  /** Returns whether the key was one that moves rows. */
  key({ hotkey, key }: KeyEvent): boolean {
    const { geometry, host, model, view } = this.#core;
    const isSideways = hotkey === "Alt+Left" || hotkey === "Alt+Right";
    const moves = isSideways ? geometry.tiled || host.hasLevels() : hotkey === "Alt+Up" || hotkey === "Alt+Down";
    if (!moves || !this.enabled || this.#drag) return false;
    const place = this.#placeBeside(key);
    if (!place || !this.#moveTo(place) || view.disposed || model.selectedIndex < 0) return true;
    this.#core.scrollToRow(model.selectedIndex);
    const { branch, index } = model.root.locate(model.selectedIndex);
    announce(view, word("Position {position} of {count}", { position: index + 1, count: branch.items.count }));
    return true;
  }

  /** Shows where the rows would land. */
  paint(painter: Painter): void {
    const mark = this.#drag && this.#placeAt(this.#drag.at)?.mark;
    if (!mark) return;
    const { style } = painter;
    if (Math.min(mark.width, mark.height) > style.px(MARK_THICKNESS)) painter.focusRing(mark);
    else painter.fill(mark, style.colors.accent);
  }

  #start(press: PointerEvent): boolean {
    const { view, model, geometry } = this.#core;
    if (!this.enabled || press.button !== "left" || !model.selection.has(geometry.rowAt(press))) return false;
    this.stop();
    this.#drag = { at: press, cursorBefore: view.cursor };
    view.cursor = "move";
    return true;
  }

  /** Pixels to scroll in one step: the further out the pointer is, the more. */
  get #scrollStep(): number {
    const { style, viewport } = this.#core.view;
    const { y } = this.#drag!.at;
    const edge = Math.min(style.px(SCROLL_EDGE), viewport.height >> 2);
    const depth = Math.min(0, y - viewport.y - edge) + Math.max(0, y - (viewport.y + viewport.height - edge));
    return Math.sign(depth) * Math.min(Math.ceil(Math.abs(depth) / 2), style.px(FASTEST_SCROLL));
  }

  #scrollWhileAtEdge(): void {
    const { view, host } = this.#core;
    const drag = this.#drag!;
    if (this.#scrollStep !== 0) {
      drag.scroller ??= host.every(SCROLL_MS, () => view.scrollY += this.#scrollStep);
      return;
    }
    drag.scroller?.dispose();
    drag.scroller = undefined;
  }

  /** The place that a point of the view stands for. There is none beside the view, so a drop there does nothing. */
  #placeAt({ x, y }: Point): MarkedPlace | undefined {
    const { view, geometry, model, host } = this.#core;
    const { viewport } = view;
    if (!this.enabled || model.count === 0 || x < 0 || x >= view.bounds.width) return undefined;
    const point = { x, y: Math.max(viewport.y, Math.min(y, viewport.y + viewport.height - 1)) };
    const row = geometry.rowAt(point);
    const bounds = geometry.bounds(row);
    const isMiddle = row >= 0 && Math.abs(point.y - bounds.y - bounds.height / 2) < bounds.height / 4;
    const place = isMiddle && host.canHoldRows(row) ? { parent: row, index: 0, mark: bounds } : this.#gapAt(point);
    return this.#isMoving(place.parent) ? undefined : place;
  }

  #gapAt(point: Point): MarkedPlace {
    const { view, geometry, model, host } = this.#core;
    const { viewport } = view;
    const gap = geometry.gapAt(point);
    const thickness = view.style.px(MARK_THICKNESS);
    if (geometry.tiled) {
      // The gap at the end of a line is also that at the start of the next.
      const isAfter = gap > 0 && (gap === model.count || geometry.bounds(gap).y > point.y);
      const tile = geometry.bounds(isAfter ? gap - 1 : gap);
      const x = Math.max(viewport.x, tile.x + (isAfter ? tile.width : 0) - thickness);
      return { parent: -1, index: gap, mark: { ...tile, x, width: thickness } };
    }
    const startOf = (row: number): number => viewport.x - view.scrollX + host.indentOf(row);
    const choices = this.#levelsAt(gap);
    const { parent, index, neighbour } = choices.find((level) => point.x >= startOf(level.neighbour)) ??
      choices.at(-1)!;
    const x = host.hasLevels() ? startOf(neighbour) : viewport.x;
    const top = geometry.bounds(gap).y - (thickness >> 1);
    const y = Math.max(viewport.y, Math.min(top, viewport.y + viewport.height - thickness));
    return { parent, index, mark: { x, y, width: viewport.x + viewport.width - x, height: thickness } };
  }

  /** Where branches end, one gap is a place in each of them. They come deepest first, each with a row of its level. */
  #levelsAt(gap: number): (Place & { neighbour: number })[] {
    const { root, count } = this.#core.model;
    const next = gap < count ? root.locate(gap) : undefined;
    const levels = [];
    for (let row = gap - 1; row >= 0;) {
      const { branch, index } = root.locate(row);
      if (next && branch.depth <= next.branch.depth) break;
      levels.push({ parent: branch.start - 1, index: index + 1, neighbour: row });
      row = branch.start - 1;
    }
    if (next) levels.push({ parent: next.branch.start - 1, index: next.index, neighbour: gap });
    return levels;
  }

  /** The place that an arrow key leads to, if the selected rows have one parent. In a tree, Left is out and Right is in. */
  #placeBeside(key: string): Place | undefined {
    const { model, geometry, host } = this.#core;
    const moving = this.#movingRows().map((row) => model.root.locate(row));
    if (moving.length === 0 || moving.some(({ branch }) => branch !== moving[0].branch)) return undefined;
    const { branch, index: first } = moving[0];
    const parent = branch.start - 1;
    if (geometry.tiled || key === "Up" || key === "Down") {
      const step = key === "Up" || key === "Down" ? geometry.perLine() : 1;
      const index = key === "Up" || key === "Left" ? first - step : moving.at(-1)!.index + 1 + step;
      return { parent, index: Math.max(0, Math.min(index, branch.items.count)) };
    }
    if (key === "Left") return branch.parent && { parent: branch.parent.start - 1, index: branch.index + 1 };
    if (first === 0) return undefined;
    const above = branch.rowOf(first - 1);
    return host.canHoldRows(above) ? { parent: above, index: this.#childrenOf(above)?.items.count ?? 0 } : undefined;
  }

  #parentOf(row: number): number {
    return this.#core.model.root.locate(row).branch.start - 1;
  }

  #childrenOf(row: number): Branch<Item> | undefined {
    const { root } = this.#core.model;
    return row < 0 ? root : root.locate(row).own;
  }

  /** Whether a row is selected, or lies inside one that is. */
  #isMoving(row: number): boolean {
    return row >= 0 && (this.#core.model.selection.has(row) || this.#isMoving(this.#parentOf(row)));
  }

  /** The selected rows, but for those that go along inside another. */
  #movingRows(): number[] {
    return this.#core.model.selection.toArray().filter((row) => !this.#isMoving(this.#parentOf(row)));
  }

  /** Asks the program to move the selected rows, unless they are there already. Returns whether it asked. */
  #moveTo(place: Place): boolean {
    const { model, host, view } = this.#core;
    const rows = this.#movingRows();
    const staying = rows.filter((row) => this.#parentOf(row) === place.parent).map((row) =>
      model.root.locate(row).index
    );
    const index = place.index - staying.filter((old) => old < place.index).length;
    const changesParent = staying.length < rows.length;
    if (!changesParent && staying.every((old, nth) => old === index + nth)) return false;
    const items = rows.map((row) => model.itemAt(row));
    const parent = place.parent < 0 ? undefined : model.itemAt(place.parent);
    host.notify("reorder", { items, rows, parent, index });
    if (!view.disposed) this.#selectAgain(items, parent, index);
    return true;
  }

  /** A refresh does not follow items to another parent. If they have arrived, they are shown and selected there. */
  #selectAgain(items: readonly Item[], parent: Item | undefined, index: number): void {
    const { model, host, view } = this.#core;
    if (model.selection.size > 0 && !host.hasLevels()) return;
    const parentRow = parent === undefined ? -1 : model.indexOf(parent);
    if (parentRow >= 0) host.showChildren(parentRow);
    const branch = view.disposed ? undefined : this.#childrenOf(parentRow);
    if (!branch || index + items.length > branch.items.count) return;
    if (items.some((item, nth) => model.keyOf(item) !== model.keyOf(branch.items.get(index + nth)))) return;
    const rows = items.map((_, nth) => branch.rowOf(index + nth));
    model.select(new RowSet(rows.map((row) => [row, row + 1])), rows[0]);
    view.invalidate();
  }
}
