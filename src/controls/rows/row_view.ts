import type { KeyEvent, PointerEvent } from "../../app/events.ts";
import type { CommandId, ToolkitMessage } from "../../app/messages.ts";
import type { SizeHint } from "../../app/window_geometry.ts";
import { mixColors } from "../../base/color.ts";
import type { Image } from "../../raster/image.ts";
import { contains, type Point, type Rect, type Size } from "../../base/rect.ts";
import type { Command } from "../../ui/commands.ts";
import type { Painter, PaintTextOptions } from "../../ui/painter.ts";
import { checkString, type WidgetOptions } from "../../ui/widget.ts";
import { NODE } from "../../ui/widget_node.ts";
import {
  Branch,
  checkCallbacks,
  follow,
  type Items,
  NO_ITEMS,
  RowSet,
  SEARCH_LIMIT,
  type Snapshot,
  snapshot,
  TypeAhead,
} from "./row_model.ts";
import { Scrollable } from "../scrolling/scrollable.ts";

/** What a list, table or tree can be given. */
export interface RowViewOptions<Item> extends WidgetOptions {
  /** What it shows. None by default. */
  items?: Items<Item>;
  /** Whether several rows can be selected. */
  multiple?: boolean;
  /** A picture before an item's text, drawn pixel for pixel in a square of 16 logical pixels. */
  icon?: (item: Item) => Image | undefined;
  /** What tells an array's items apart when `refresh` looks for where they went. By default the item itself. */
  key?: (item: Item) => unknown;
  /** Shown while there are no rows. */
  emptyText?: string;
  /** False for one that fills a pane to its edges. True by default. */
  border?: boolean;
}

/** The events of a list, table or tree. */
export interface RowViewEvents<Item> {
  /** The user changed the selection. This is the new `selectedItem`. */
  change: Item | undefined;
  /** The user double-clicked this item, or pressed Enter on it. */
  activate: Item;
}

/** In logical pixels: round the rows, at each end of a row's text, and the side of an icon. */
export const [MARGIN, PADDING, ICON] = [4, 8, 16];
/** A selection up to this size is followed through a change without following every other row too. */
const FEW_ROWS = 1000;

/** What lists, tables and trees share: rows of one height, of which only those in view are asked for. */
export abstract class RowView<Item, Events = unknown> extends Scrollable<RowViewEvents<Item> & Events> {
  readonly #options: RowViewOptions<Item>;
  readonly #typeAhead = new TypeAhead();
  #root = new Branch<Item>();
  #items: Items<Item> = [];
  #emptyText: string;
  #selection = new RowSet();
  /** The row that the keys act on, and the one that Shift extends from. */
  #cursor = -1;
  #anchor = -1;
  #pointer: Point | undefined;
  /** A row to scroll to once there is a viewport. */
  #wanted = -1;

  /** @internal */
  constructor(options: RowViewOptions<Item>) {
    super(options);
    checkCallbacks(options, "icon", "key");
    this.#options = { ...options };
    this.#emptyText = checkString(options.emptyText ?? "", "the empty text");
    this.focusable = true;
  }

  /** What it shows. Setting it clears the selection and scrolls to the top; `refresh` does neither. */
  get items(): Items<Item> {
    return this.#items;
  }
  set items(items: Items<Item>) {
    this[NODE].open("set the items of");
    const rows = this.read(items);
    this.#items = items;
    this.replaceRows(this.#root, NO_ITEMS);
    this.#cursor = this.#anchor = -1;
    this.replaceRows(this.#root, rows);
  }

  /** Shown while there are no rows. */
  get emptyText(): string {
    return this.#emptyText;
  }
  set emptyText(text: string) {
    this.#emptyText = checkString(text, "the empty text");
    this.invalidate();
  }

  /** The number of rows. Indices count rows as they are shown: sorted in a table, and expanded in a tree. */
  get count(): number {
    return this.#root.size;
  }

  /** The selected row, or -1. Of several, the one picked last. Setting it selects that alone, and scrolls to it. */
  get selectedIndex(): number {
    return this.#selection.has(this.#cursor) ? this.#cursor : this.#selection.first;
  }
  set selectedIndex(index: number) {
    this.selectedIndices = index === -1 ? [] : [index];
  }

  /** The item at `selectedIndex`. Setting it searches the rows, and selects nothing if none has that item. */
  get selectedItem(): Item | undefined {
    return this.selectedIndex < 0 ? undefined : this.itemAt(this.selectedIndex);
  }
  set selectedItem(item: Item | undefined) {
    this.selectedIndex = item === undefined ? -1 : this.indexOf(item);
  }

  /** All the selected rows, in order. Setting it scrolls to the first that is given. */
  get selectedIndices(): number[] {
    return this.#selection.toArray();
  }
  set selectedIndices(indices: readonly number[]) {
    const selection = new RowSet(indices.map((index) => [this.checkRow(index, "select"), index + 1]));
    if (selection.size > 1) this.#checkMultiple(selection.size);
    this.invalidate();
    this.#selection = selection;
    this.#cursor = this.#anchor = indices[0] ?? -1;
    if (indices.length > 0) this.scrollToRow(indices[0]);
  }

  /** The items of all the selected rows, in order. */
  get selectedItems(): Item[] {
    return this.selectedIndices.map((index) => this.itemAt(index));
  }

  /** How many rows are selected. Unlike listing them, it costs nothing. */
  get selectedCount(): number {
    return this.#selection.size;
  }

  /** Whether a row is selected. */
  isSelected(index: number): boolean {
    return this.#selection.has(index);
  }

  /** Selects every row. It needs the `multiple` option. */
  selectAll(): void {
    this.#checkMultiple("all");
    this.invalidate();
    this.#selection = new RowSet([[0, this.count]]);
  }

  /** The item in a row. */
  itemAt(index: number): Item {
    const place = this.#root.locate(this.checkRow(index, "get"));
    return place.branch.items.get(place.index);
  }

  /** The first row that has an item, or one with its `key`; or -1. It asks for every row up to that one. */
  indexOf(item: Item): number {
    const key = this.#key, wanted = key(item);
    for (let index = 0; index < this.count; index++) if (key(this.itemAt(index)) === wanted) return index;
    return -1;
  }

  /**
   * Shows changed data, by default from the same `items`, keeping the scroll position. The selection follows an array's
   * items, or else keeps its rows.
   */
  refresh(items: Items<Item> = this.#items): void {
    this[NODE].open("refresh");
    const rows = this.read(items);
    this.#items = items;
    this.replaceRows(this.#root, rows);
  }

  /** Scrolls no further than it must to show a row. */
  scrollToRow(index: number): void {
    const height = this.style.rowHeight;
    this.checkRow(index, "scroll to");
    this.#wanted = this.viewport.height > 0 ? -1 : index;
    if (this.#wanted < 0) this.reveal({ x: this.scrollX, y: index * height, width: 0, height });
  }

  /** Where a row is, or would be, across the viewport: in device pixels from the widget's corner. */
  rowBounds(index: number): Rect {
    const { viewport: { x, y, width }, style: { rowHeight } } = this;
    return { x, y: y + this.checkRow(index, "find") * rowHeight - this.scrollY, width, height: rowHeight };
  }

  /** The row at a point in the widget, such as that of a pointer event, or -1. */
  rowAt({ x, y }: Point): number {
    const index = contains(this.viewport, x, y) ? this.#rowAtHeight(y) : -1;
    return index < this.count ? index : -1;
  }

  /** @internal */
  protected get root(): Branch<Item> {
    return this.#root;
  }

  /** @internal The row that the keys act on, or -1. */
  protected get cursorRow(): number {
    return this.#cursor;
  }

  /** @internal */
  protected get bordered(): boolean {
    return this.#options.border ?? true;
  }

  /** @internal The room that icons take before the text. */
  protected get iconWidth(): number {
    return this.#options.icon ? this.style.px(ICON + PADDING) : 0;
  }

  /** @internal What typing finds an item by. */
  protected abstract textOf(item: Item): string;

  /** @internal Draws what is in a row. `rect` is as wide as the content. */
  protected abstract paintRow(painter: Painter, index: number, rect: Rect, color: number): void;

  /** @internal */
  protected read(items: Items<Item>): Snapshot<Item> {
    return snapshot(items);
  }

  /** @internal */
  protected checkRow(index: number, action: string): number {
    if (Number.isInteger(index) && index >= 0 && index < this.count) return index;
    const rule = this.count > 0 ? `it must be a whole number from 0 to ${this.count - 1}` : "there are no rows";
    throw new RangeError(`Cannot ${action} row ${index}: ${rule}`);
  }

  /**
   * Swaps a branch's items, and has the selection follow.
   * @internal
   */
  protected replaceRows(branch: Branch<Item>, items: Snapshot<Item>): void {
    const few = !branch.parent && branch.open.length === 0 && this.#selection.size <= FEW_ROWS;
    const marked = few ? [...this.selectedIndices, this.#cursor, this.#anchor, this.#wanted] : undefined;
    const runs = branch.replace(items, this.#key, marked?.filter((row) => row >= 0));
    const moved = (row: number): number => {
      const next = follow(runs, row);
      return next >= 0 ? next : Math.min(row, branch.start + branch.size - 1);
    };
    this.#selection = this.#selection.moved(runs);
    this.#cursor = moved(this.#cursor);
    this.#anchor = moved(this.#anchor);
    this.#wanted = follow(runs, this.#wanted);
    this.invalidate();
    this.updateViewport();
  }

  /** @internal Shows the same top-level items in another order. `places` has the new row of each. */
  protected reorderRows(items: Snapshot<Item>, places: Uint32Array): void {
    this.#root.items = items;
    this.#selection = this.#selection.shuffled(places);
    this.#cursor = places[this.#cursor] ?? -1;
    this.#anchor = places[this.#anchor] ?? -1;
    this.#wanted = places[this.#wanted] ?? -1;
    this.invalidate();
  }

  /** @internal Goes to a row as the user does: alone, or with Shift as a range, or with Ctrl leaving the selection be. */
  protected goTo(index: number, keys: { shift?: boolean; ctrl?: boolean } = {}, toggles = false): void {
    const { shift = false, ctrl = false } = this.#options.multiple ? keys : {};
    if (!shift || this.#anchor < 0) this.#anchor = index;
    const range = RowSet.between(this.#anchor, index), old = this.#selection;
    this.#cursor = index;
    this.#select(!ctrl ? range : shift ? old.union(range) : toggles ? old.toggled(index) : old, index);
  }

  /** @internal */
  protected resetTypeAhead(): void {
    this.#typeAhead.reset();
  }

  /** @internal Acts on a double click or Enter, and returns whether anything cares. */
  protected activateRow(index: number): boolean {
    const heard = this.hasListeners("activate");
    (this as RowView<Item>).notify("activate", this.itemAt(index));
    return heard;
  }

  /** @internal Draws an item's icon, if there are icons, and a text. */
  protected paintLabel(painter: Painter, item: Item, text: string, rect: Rect, options: PaintTextOptions): void {
    const image = this.#options.icon?.(item), side = this.style.px(ICON), { iconWidth } = this;
    if (image) {
      const [x, y] = [rect.x + ((side - image.width) >> 1), rect.y + ((rect.height - image.height) >> 1)];
      const square = { x: rect.x, y: rect.y + ((rect.height - side) >> 1), width: side, height: side };
      painter.clipped(square, () => painter.canvas.drawImage(image, x, y, { opacity: this.enabled ? 1 : 0.45 }));
    }
    painter.text(text, { ...rect, x: rect.x + iconWidth, width: rect.width - iconWidth }, options);
  }

  /** @internal */
  protected override measure(): SizeHint {
    const { style } = this, margins = 2 * style.px(MARGIN);
    const [height, minHeight] = [8 * style.rowHeight + margins, 2 * style.rowHeight + margins];
    return { width: style.px(220), height, minWidth: style.px(80), minHeight };
  }

  /** @internal */
  protected override scrollArea(): Rect {
    const margin = this.style.px(MARGIN), { width, height } = this.bounds;
    return { x: margin, y: margin, width: width - 2 * margin, height: height - 2 * margin };
  }

  /** @internal */
  protected override measureContent({ width }: Size): Size {
    return { width, height: this.count * this.style.rowHeight };
  }

  /** @internal */
  protected override arrange(): void {
    super.arrange();
    if (this.#wanted >= 0) this.scrollToRow(this.#wanted);
  }

  /** @internal */
  protected override paint(painter: Painter): void {
    const { style, style: { colors, rowHeight }, viewport, enabled } = this;
    const radius = this.bordered ? style.radius : 0;
    painter.box({ ...this.bounds, x: 0, y: 0 }, { fill: enabled ? colors.surface : colors.background, radius });
    if (this.count === 0) return painter.text(this.#emptyText, viewport, { color: colors.mutedText, align: "center" });
    painter.clipped(viewport, () => {
      const { y, height } = painter.damage, hovered = this.#hoveredRow, last = this.#rowAtHeight(y + height - 1);
      const [x, width] = [viewport.x - this.scrollX, this.contentSize.width];
      for (let index = this.#rowAtHeight(y); index <= last && index < this.count; index++) {
        const rect = this.rowBounds(index);
        this.#paintHighlight(painter, index, rect, index === hovered);
        const content = { x, y: rect.y, width, height: rowHeight };
        this.paintRow(painter, index, content, enabled ? colors.text : colors.disabledText);
      }
    });
  }

  /** @internal */
  protected override paintOver(painter: Painter): void {
    const whole = { ...this.bounds, x: 0, y: 0 };
    if (this.focused && (this.bordered || this.count === 0)) painter.focusRing(whole, this.bordered ? undefined : 0);
    else if (this.bordered) painter.box(whole, { border: this.style.colors.border });
  }

  /** @internal */
  protected override caretBounds(): Rect | undefined {
    if (this.#cursor < 0) return undefined;
    const { x, y, height } = this.rowBounds(this.#cursor), { viewport } = this;
    const top = Math.max(viewport.y, Math.min(y, viewport.y + viewport.height - height));
    return { x: x + this.style.px(PADDING), y: top, width: 0, height };
  }

  /** @internal */
  protected override findCommand(id: CommandId): Command | undefined {
    if (id !== "selectAll" || !this.#options.multiple) return undefined;
    return { run: () => this.#select(new RowSet([[0, this.count]])), enabled: this.count > 0 };
  }

  /** @internal */
  protected override onScroll(message: ToolkitMessage<"SCROLL_NOTIFY">): boolean {
    if (message.action !== "doubleClick") return super.onScroll(message);
    if (this.selectedIndex >= 0) this.activateRow(this.selectedIndex);
    return true;
  }

  /** @internal */
  protected override onKey(event: KeyEvent): boolean {
    const { key, hotkey, text } = event, { multiple } = this.#options, current = Math.max(0, this.#cursor);
    if (this.count === 0 || event.alt || event.super) return false;
    if (text !== "" && (key !== "Space" || this.#typeAhead.active)) {
      const limit = Array.isArray(this.#items) && this.#root.open.length === 0 ? Infinity : SEARCH_LIMIT;
      const found = this.#typeAhead.find(text, this.#cursor, this.count, limit, (row) => this.textOf(this.itemAt(row)));
      if (found >= 0) this.goTo(found);
      return true;
    }
    if (key !== "Shift") this.#typeAhead.reset();
    const target = this.#targetOf(event);
    if (target !== undefined) this.goTo(Math.max(0, Math.min(target, this.count - 1)), event);
    else if (key === "Space") this.goTo(current, event, true);
    else if (hotkey === "Ctrl+A" && multiple) this.#select(new RowSet([[0, this.count]]));
    else if (hotkey === "Enter") return this.selectedIndex >= 0 && this.activateRow(this.selectedIndex);
    else return super.onKey(event);
    return true;
  }

  /** @internal */
  protected override onPointer(event: PointerEvent): boolean {
    const { type, button } = event;
    if (type === "pointermove" || type === "pointerleave") this.#hover(type === "pointermove" ? event : undefined);
    if (type !== "pointerdown" || (button !== "left" && button !== "right")) return super.onPointer(event);
    const index = this.rowAt(event);
    this.#typeAhead.reset();
    if (index < 0) {
      const clears = this.#options.multiple ? !event.ctrl && !event.shift : button === "right";
      if (clears && contains(this.viewport, event.x, event.y)) this.#select(new RowSet());
    } else if (button === "right") {
      // A menu opened on a selected row is for the whole selection.
      this.goTo(index, { ctrl: this.isSelected(index) });
    } else if (event.clickCount === 2 && !event.ctrl && !event.shift && index === this.selectedIndex) {
      this.activateRow(index);
    } else {
      this.goTo(index, event, true);
    }
    return true;
  }

  /** @internal */
  protected override onStateChange(): void {
    if (!this.hovered) this.#pointer = undefined;
    this.invalidate();
  }

  get #key(): (item: Item) => unknown {
    return this.#options.key ?? ((item) => item);
  }

  get #hoveredRow(): number {
    return this.#pointer && this.enabled ? this.rowAt(this.#pointer) : -1;
  }

  #rowAtHeight(y: number): number {
    return Math.floor((y - this.viewport.y + this.scrollY) / this.style.rowHeight);
  }

  #checkMultiple(rows: number | "all"): void {
    if (!this.#options.multiple) throw new RangeError(`Cannot select ${rows} rows: that needs the option "multiple"`);
  }

  #hover(pointer: Point | undefined): void {
    const before = this.#hoveredRow;
    this.#pointer = pointer;
    if (before === this.#hoveredRow) return;
    for (const row of [before, this.#hoveredRow]) if (row >= 0) this.invalidate(this.rowBounds(row));
  }

  #select(selection: RowSet, reveal?: number): void {
    const changed = !selection.equals(this.#selection);
    this.#selection = selection;
    this.invalidate();
    if (reveal !== undefined) this.scrollToRow(reveal);
    if (changed) (this as RowView<Item>).notify("change", this.selectedItem);
  }

  #targetOf({ key, ctrl }: KeyEvent): number | undefined {
    const page = Math.max(1, Math.floor(this.viewport.height / this.style.rowHeight) - 1);
    if (key === "Home" || key === "End") return key === "Home" ? 0 : Infinity;
    if (key === "Up" || key === "Down") return this.#cursor + (key === "Up" ? -1 : 1);
    // With Ctrl, these turn a frame's tabs.
    if (!ctrl && (key === "PageUp" || key === "PageDown")) return this.#cursor + (key === "PageUp" ? -page : page);
  }

  #paintHighlight(painter: Painter, index: number, rect: Rect, hovered: boolean): void {
    const { style, style: { colors } } = this, radius = Math.min(style.radius, style.px(4));
    // A list in a popup never has the focus, but is what the keys work.
    const active = this.focused || !this.focusable;
    if (this.isSelected(index)) {
      const fill = active ? colors.selection : colors.inactiveSelection;
      painter.box(rect, { fill, radius });
      // Neighbours join into one block.
      const joint = { ...rect, height: radius };
      if (this.isSelected(index - 1)) painter.fill(joint, fill);
      if (this.isSelected(index + 1)) painter.fill({ ...joint, y: rect.y + rect.height - radius }, fill);
    } else if (hovered) {
      painter.box(rect, { fill: mixColors(colors.surface, colors.text, 0.05), radius });
    }
    if (!this.focused || index !== Math.max(0, this.#cursor)) return;
    const obvious = this.bordered && (this.#cursor < 0 || (this.isSelected(index) && this.#selection.size === 1));
    if (!obvious) painter.box(rect, { border: colors.accent, radius });
  }
}
