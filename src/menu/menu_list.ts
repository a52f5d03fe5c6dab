import type { PointerEvent } from "../app/events.ts";
import type { Timer } from "../app/timers.ts";
import type { SizeHint } from "../app/window_geometry.ts";
import { mixColors } from "../base/color.ts";
import type { Rect } from "../base/rect.ts";
import { parseLabel } from "../ui/mnemonic.ts";
import type { Painter } from "../ui/painter.ts";
import { Widget } from "../ui/widget.ts";
import { type Entry, runs } from "./menu_entries.ts";

/** Logical pixels. */
const [PADDING, MARK_WIDTH, END_WIDTH, HOTKEY_GAP, MAX_LABEL, ARROW_HEIGHT] = [5, 28, 12, 28, 560, 20];
const SCROLL_MS = 40;

/** One line of a popup menu. */
export class MenuRow extends Widget {
  readonly entry: Entry;
  selected = false;

  constructor(entry: Entry) {
    super({ name: parseLabel(entry.label).text, enabled: entry.enabled });
    this.entry = entry;
    const checkable = runs(entry) && entry.item.radio ? "menuitemradio" : "menuitemcheckbox";
    this.role = entry.item.kind === "separator" ? "separator" : entry.checked === undefined ? "menuitem" : checkable;
  }

  get checked(): boolean | undefined {
    return this.entry.checked;
  }

  /** What is at its right end: a hotkey, or room for a submenu's arrow. */
  get endWidth(): number {
    const { entry, style } = this;
    if (entry.submenu) return style.px(HOTKEY_GAP);
    return runs(entry) && entry.item.hotkey ? style.px(HOTKEY_GAP) + style.font.measure(entry.item.hotkey) : 0;
  }

  protected override measure(): SizeHint {
    const { style } = this;
    if (this.role === "separator") return { width: 0, height: 2 * style.px(4) + style.line };
    const label = Math.min(style.px(MAX_LABEL), style.font.measure(this.name));
    return {
      width: style.px(MARK_WIDTH) + label + this.endWidth + style.px(END_WIDTH),
      height: style.rowHeight + style.px(2),
    };
  }

  protected override paint(painter: Painter): void {
    const { entry, style, bounds: { width, height } } = this;
    const { colors } = style;
    if (this.role === "separator") {
      return painter.fill(
        { x: style.px(4), y: style.px(4), width: width - 2 * style.px(4), height: style.line },
        colors.border,
      );
    }
    const color = !entry.enabled ? colors.disabledText : this.selected ? colors.accentText : colors.text;
    if (this.selected) {
      painter.box({ x: 0, y: 0, width, height }, { fill: colors.accent, radius: Math.min(style.radius, style.px(5)) });
    }
    const mark = { x: 0, y: 0, width: style.px(MARK_WIDTH), height };
    if (entry.checked && this.role === "menuitemradio") {
      const size = style.px(7);
      painter.box({ x: (mark.width - size + 1) >> 1, y: (height - size + 1) >> 1, width: size, height: size }, {
        fill: color,
        radius: size,
      });
    } else if (entry.checked) {
      painter.icon("check", mark, color);
    }
    const text = { x: mark.width, y: 0, width: width - mark.width - style.px(END_WIDTH), height };
    painter.text(entry.label, { ...text, width: text.width - this.endWidth }, { color, mnemonic: true });
    if (entry.submenu) painter.icon("right", { ...mark, x: width - mark.width }, color);
    if (!runs(entry) || !entry.item.hotkey) return;
    painter.text(entry.item.hotkey, text, { color: color === colors.text ? colors.mutedText : color, align: "end" });
  }
}

/** Clips the rows to the part of the list between its scroll arrows. */
class RowArea extends Widget {
  rows: MenuRow[] = [];
  offset = 0;

  setRows(rows: MenuRow[]): void {
    for (const row of this.rows.toReversed()) row.dispose();
    for (const row of this.rows = rows) this.adopt(row);
  }

  protected override measure(): SizeHint {
    const hints = this.rows.map((row) => row.sizeHint);
    return {
      width: hints.reduce((most, { width }) => Math.max(most, width), this.style.px(150)),
      height: hints.reduce((sum, { height }) => sum + height, 0),
    };
  }

  protected override arrange(): void {
    let y = -(this.offset = Math.max(0, Math.min(this.offset, this.sizeHint.height - this.bounds.height)));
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
}

/** The contents of one popup menu. When it is too tall for its monitor, it scrolls. */
export class MenuList extends Widget {
  readonly #area = new RowArea();
  readonly #listener: MenuListener;
  #selected: MenuRow | undefined;
  #scrolling: { direction: number; timer: Timer | undefined } | undefined;

  constructor(entries: Entry[], listener: MenuListener) {
    super();
    this.role = "menu";
    this.#listener = listener;
    this.adopt(this.#area);
    this.setEntries(entries);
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
    this.#area.setRows(entries.map((entry) => new MenuRow(entry)));
    this.selected = this.rowOf(item);
  }

  /** An item's row, if that can be selected. */
  rowOf(item: Entry["item"] | undefined): MenuRow | undefined {
    return this.rows.find((row) => row.entry.item === item && row.enabled);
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
      this.#scrollRows(3 * event.deltaY);
      return true;
    }
    const y = event.y - area.y;
    const side = event.type === "pointerleave" ? undefined : y < 0 ? -1 : y >= area.height ? 1 : 0;
    this.#keepScrolling(this.overflows ? side ?? 0 : 0);
    const row = side === 0 ? this.rows.find(({ bounds }) => y < bounds.y + bounds.height) : undefined;
    this.#listener.pointer(this, row?.enabled ? row : undefined, event);
    return true;
  }

  #scrollRows(count: number): void {
    if (this.#area.scrollBy(count * (this.style.rowHeight + this.style.px(2)))) this.#listener.scrolled(this);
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
