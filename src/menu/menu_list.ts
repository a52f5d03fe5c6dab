import type { PointerEvent } from "../app/events.ts";
import type { Timer } from "../app/timers.ts";
import type { SizeHint } from "../app/window_geometry.ts";
import { mixColors } from "../base/color.ts";
import type { Rect } from "../base/rect.ts";
import type { AccessibleInfo } from "../ui/accessible.ts";
import type { Painter } from "../ui/painter.ts";
import { letFingersPan } from "../ui/pointer_dispatch.ts";
import { Widget } from "../ui/widget.ts";
import { type Entry, findSuccessor } from "./menu_entries.ts";
import { MenuRow } from "./menu_row.ts";

// In logical pixels.
const PADDING = 5;
const ARROW_HEIGHT = 20;
const LEAST_WIDTH = 150;

const SCROLL_MS = 40;
const ROWS_PER_NOTCH = 3;

/** Clips the rows to the part of the list between its scroll arrows. */
class RowArea extends Widget {
  override role = "none";
  rows: MenuRow[] = [];
  offset = 0;

  setRows(rows: MenuRow[]): void {
    for (const row of this.rows.toReversed()) row.dispose();
    this.rows = rows;
    for (const row of rows) this.adopt(row);
  }

  protected override measure(): SizeHint {
    const hints = this.rows.map((row) => row.sizeHint);
    return {
      width: hints.reduce((most, { width }) => Math.max(most, width), this.style.px(LEAST_WIDTH)),
      height: hints.reduce((sum, { height }) => sum + height, 0),
    };
  }

  protected override arrange(): void {
    this.offset = Math.max(0, Math.min(this.offset, this.sizeHint.height - this.bounds.height));
    let y = -this.offset;
    for (const row of this.rows) {
      row.place({ x: 0, y, width: this.bounds.width, height: row.sizeHint.height });
      y += row.sizeHint.height;
    }
  }

  protected override onReveal({ y, height }: Rect): void {
    const distance = y < 0 ? y : Math.max(0, y + height - this.bounds.height);
    if (distance !== 0) this.scrollBy(distance);
  }

  /** Returns whether anything moved. */
  scrollBy(distance: number): boolean {
    const before = this.offset;
    this.offset += distance;
    this.arrange();
    if (this.offset !== before) this.parent?.invalidate();
    return this.offset !== before;
  }
}

/** What a list tells its controller. */
export interface MenuListener {
  /** The pointer moved, went down or went up over a row, or over no row. */
  pointer(list: MenuList, row: MenuRow | undefined, event: PointerEvent): void;
  /** The rows have moved, so a submenu no longer lines up with its item. */
  scrolled(list: MenuList): void;
  /** A screen reader or a test clicked a row. */
  activated(list: MenuList, row: MenuRow): void;
  /** The time has come to show what has changed in the list's menu. */
  catchUp(list: MenuList): void;
}

/** The contents of one popup menu. When it is too tall for its monitor, it scrolls. */
export class MenuList extends Widget {
  readonly #area = new RowArea();
  readonly #listener: MenuListener;
  #selected: MenuRow | undefined;
  #scrolling: { direction: number; timer: Timer | undefined } | undefined;
  /** What the wheel has turned that made no whole pixel yet. */
  #remainder = 0;

  constructor(name: string, entries: Entry[], listener: MenuListener) {
    super({ name });
    this.role = "menu";
    this.#listener = listener;
    this.adopt(this.#area);
    this.setEntries(entries);
    letFingersPan(this, {
      hidden: (axis) => {
        const { offset, sizeHint, bounds } = this.#area;
        if (axis === "x") return { before: 0, after: 0 };
        return { before: offset, after: sizeHint.height - bounds.height - offset };
      },
      scrollBy: (_axis, distance) => this.#scrollBy(distance),
    });
  }

  get rows(): readonly MenuRow[] {
    return this.#area.rows;
  }

  get selected(): MenuRow | undefined {
    return this.#selected;
  }
  set selected(row: MenuRow | undefined) {
    if (row === this.#selected) return;
    for (const changed of [this.#selected, row]) {
      if (!changed) continue;
      changed.selected = changed === row;
      changed.invalidate();
    }
    this.#selected = row;
  }

  /** Whether it scrolls. */
  get overflows(): boolean {
    return this.sizeHint.height > this.bounds.height;
  }

  setEntries(entries: Entry[]): void {
    const item = this.#selected?.entry.item;
    this.#selected = undefined;
    const host = {
      hasIconColumn: entries.some(({ icon, checked }) => icon && checked !== undefined),
      activate: (row: MenuRow) => this.#listener.activated(this, row),
    };
    this.#area.setRows(entries.map((entry) => new MenuRow(entry, host)));
    this.selected = this.rowOf(item);
  }

  /** An item's row, if that can be selected. */
  rowOf(item: Entry["item"] | undefined): MenuRow | undefined {
    const row = item && findSuccessor(this.rows, item, (row) => row.entry.item);
    return row?.enabled ? row : undefined;
  }

  /** Notes whether the selected row's submenu is open. */
  markExpanded(expanded: boolean): void {
    const row = this.#selected;
    if (!row || row.disposed || row.expanded === expanded) return;
    row.expanded = expanded;
    row.invalidate();
  }

  /** Has `catchUp` called soon. */
  askToCatchUp(): void {
    this.requestTurn();
  }

  /** What a row's submenu opens beside, so that its first row lines up. */
  anchorOf(row: MenuRow): Rect {
    const padding = this.style.px(PADDING);
    const { y, height } = row.windowBounds;
    return {
      x: padding - this.style.line,
      y: y - padding,
      width: this.bounds.width - 2 * (padding - this.style.line),
      height,
    };
  }

  protected override accessibleInfo(): AccessibleInfo {
    return { orientation: "vertical" };
  }

  protected override onTurn(): void {
    this.#listener.catchUp(this);
  }

  protected override measure(): SizeHint {
    const { width, height } = this.#area.sizeHint;
    return { width: width + 2 * this.style.px(PADDING), height: height + 2 * this.style.px(PADDING) };
  }

  protected override arrange(): void {
    const { width, height } = this.bounds;
    const x = this.style.px(PADDING);
    const y = this.overflows ? this.style.px(ARROW_HEIGHT) : x;
    this.#area.place({ x, y, width: width - 2 * x, height: height - 2 * y });
  }

  protected override paint(painter: Painter): void {
    const { colors } = this.style;
    painter.fill(this.bounds, colors.control);
    // Stronger than other borders, as there is no shadow to lift it off the window.
    painter.box(this.bounds, { border: mixColors(colors.border, colors.strongBorder, 0.3), radius: 0 });
    if (!this.overflows) return;
    const { offset, bounds, sizeHint } = this.#area;
    const arrow = { ...bounds, y: 0, height: bounds.y };
    painter.icon("up", arrow, offset > 0 ? colors.text : colors.disabledText);
    const more = offset + bounds.height < sizeHint.height;
    painter.icon("down", { ...arrow, y: bounds.y + bounds.height }, more ? colors.text : colors.disabledText);
  }

  protected override onPointer(event: PointerEvent): boolean {
    const area = this.#area.bounds;
    if (event.type === "wheel") {
      this.#scrollRows(ROWS_PER_NOTCH * event.deltaY);
      return true;
    }
    const y = event.y - area.y;
    const side = event.type === "pointerleave" ? undefined : y < 0 ? -1 : y >= area.height ? 1 : 0;
    const lifts = event.touch && event.type === "pointerup";
    this.#keepScrolling(this.overflows && !lifts ? side ?? 0 : 0);
    const row = side === 0 ? this.rows.find(({ bounds }) => y < bounds.y + bounds.height) : undefined;
    this.#listener.pointer(this, row?.enabled ? row : undefined, event);
    return true;
  }

  #scrollRows(count: number): void {
    const exact = this.#remainder + count * (this.style.rowHeight + this.style.px(2));
    const distance = Math.round(exact);
    this.#remainder = exact - distance;
    this.#scrollBy(distance);
  }

  #scrollBy(distance: number): void {
    if (this.#area.scrollBy(distance)) this.#listener.scrolled(this);
  }

  #keepScrolling(direction: number): void {
    if (direction === (this.#scrolling?.direction ?? 0)) return;
    this.#scrolling?.timer?.dispose();
    this.#scrolling = {
      direction,
      timer: direction === 0 ? undefined : this.every(SCROLL_MS, () => this.#scrollRows(direction)),
    };
  }
}
