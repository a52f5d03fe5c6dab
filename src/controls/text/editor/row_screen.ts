import type { Rect } from "../../../base/rect.ts";
import { GC } from "../../../raster/gc.ts";
import { baselineIn, type Painter } from "../../../ui/painter.ts";
import type { Widget } from "../../../ui/widget.ts";
import type { Coloring, ColorRuns } from "./coloring.ts";
import type { Selected } from "../editing.ts";
import type { RowLayout, ScreenRow } from "./row_layout.ts";

/** Where the rows go, in the widget. */
export interface Placement {
  /** The corner of the first row's content, which may be out of view. */
  readonly x: number;
  readonly y: number;
  readonly rowHeight: number;
  /** Where text is drawn. */
  readonly area: Rect;
  /** The width of the line numbers, to the left of `area`; 0 for none. */
  readonly gutter: number;
}

/** All that decides the pixels of one row, so that two can be compared. */
interface Slot {
  readonly row: ScreenRow;
  readonly colors: ColorRuns;
  readonly marks: ColorRuns;
  /** What is selected of the row. One past its end stands for the line break. */
  readonly from: number;
  readonly to: number;
  /** The line number that it shows: 0 for none, and negative on the caret's line. */
  readonly number: number;
}

/** More changed rows than this are painted as one rectangle. */
const MOST_SEPARATE_ROWS = 3;

/** The first offset that two lists of runs may colour differently. */
function firstDifference(a: ColorRuns, b: ColorRuns): number {
  for (let i = 0; a !== b && (i < a.length || i < b.length); i += 3) {
    if (a[i] !== b[i] || a[i + 2] !== b[i + 2]) return Math.min(a[i] ?? Infinity, b[i] ?? Infinity);
    if (a[i + 1] !== b[i + 1]) return Math.min(a[i + 1], b[i + 1]);
  }
  return Infinity;
}

/** The part of a row in which two selections differ, given that they do. An empty one has no place of its own. */
function selectionDifference(a: Slot, b: Slot): { from: number; to: number } {
  if (a.to === 0) return b;
  if (b.to === 0) return a;
  return {
    from: a.from === b.from ? Math.min(a.to, b.to) : Math.min(a.from, b.from),
    to: a.to === b.to ? Math.max(a.from, b.from) : Math.max(a.to, b.to),
  };
}

/** The rows that an editor has on the screen. It paints them, and works out what a change leaves to paint again. */
export class RowScreen {
  readonly #widget: Widget;
  readonly #coloring: Coloring;
  readonly #gc = new GC();
  #slots: Slot[] = [];
  #layout: RowLayout | undefined;
  #placement: Placement | undefined;

  constructor(widget: Widget, coloring: Coloring) {
    this.#widget = widget;
    this.#coloring = coloring;
  }

  /** Takes the rows to show from now on, and invalidates where they differ from those before. */
  show(layout: RowLayout, rows: ScreenRow[], placement: Placement, selection: Selected, caretLine: number): void {
    const old = this.#slots;
    const inPlace = layout === this.#layout && this.#placement!.x === placement.x && this.#placement!.y === placement.y;
    const slots: Slot[] = [];
    const { start, end } = selection;
    let firstChanged = -1;
    let lastChanged = -1;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      const { line } = row.block;
      const colors = row.colors ?? this.#coloring.runsOf(row, "colors");
      const marks = row.marks ?? this.#coloring.runsOf(row, "marks");
      let from = 0;
      let to = 0;
      const reach = row.to === line.length ? row.to + 1 : row.to;
      if (start < end && start < line.start + reach && end > line.start + row.from) {
        from = Math.max(0, start - line.start - row.from);
        to = Math.min(end - line.start, reach) - row.from;
      }
      let number = 0;
      if (placement.gutter > 0 && row.index === 0 && row.block.index === 0) {
        number = line.index === caretLine ? -1 - line.index : line.index + 1;
      }
      const slot = old[i];
      const same = slot !== undefined && slot.row === row && slot.from === from && slot.to === to &&
        slot.number === number && slot.colors === colors && slot.marks === marks;
      slots.push(same ? slot : { row, colors, marks, from, to, number });
      if (same) continue;
      if (firstChanged < 0) firstChanged = i;
      lastChanged = i;
    }
    if (old.length > slots.length) {
      if (firstChanged < 0) firstChanged = slots.length;
      lastChanged = old.length - 1;
    }
    this.#layout = layout;
    this.#placement = placement;
    this.#slots = slots;
    if (!inPlace) this.#widget.invalidate();
    else if (firstChanged >= 0) this.#invalidateChanges(old, firstChanged, lastChanged);
  }

  /** The row on the screen that holds an offset, if there is one, and its top left corner. */
  placeOf(offset: number): { row: ScreenRow; x: number; y: number } | undefined {
    const index = this.#slots.findIndex(({ row: { from, to, block: { line } } }) => {
      const column = offset - line.start;
      return column >= from && (column < to || (column === to && to === line.length));
    });
    if (index < 0) return undefined;
    const { row } = this.#slots[index];
    const { x, y, rowHeight } = this.#placement!;
    return { row, x: x + this.#layout!.leftOf(row), y: y + index * rowHeight };
  }

  /** Draws the rows and their numbers. */
  paint(painter: Painter, selectionColor: number): void {
    if (!this.#placement) return;
    const { y, rowHeight, area, gutter } = this.#placement;
    const { damage, style: { colors } } = painter;
    const first = Math.max(0, Math.floor((damage.y - y) / rowHeight));
    const end = Math.min(this.#slots.length, Math.ceil((damage.y + damage.height - y) / rowHeight));
    const color = this.#widget.enabled ? colors.text : colors.disabledText;
    painter.clipped(area, () => {
      for (let i = first; i < end; i++) {
        const slot = this.#slots[i];
        const top = y + i * rowHeight;
        if (slot.row.shape.simple) this.#paintRow(painter, slot, top, color, selectionColor);
        else {
          // Other scripts can reach into the next row, which may be painted without this one.
          const rect = { x: area.x, y: top, width: area.width, height: rowHeight };
          painter.clipped(rect, () => this.#paintRow(painter, slot, top, color, selectionColor));
        }
      }
    });
    if (gutter > 0 && damage.x < area.x) this.#paintNumbers(painter, first, end, color);
  }

  #paintNumbers(painter: Painter, first: number, end: number, caretLineColor: number): void {
    const { y, rowHeight, area, gutter } = this.#placement!;
    const { cell, settings: { font } } = this.#layout!;
    const gc = this.#gc;
    const baseline = y + baselineIn(rowHeight, font);
    gc.font = font;
    painter.clipped({ ...area, x: area.x - gutter, width: gutter }, () => {
      for (let i = first; i < end; i++) {
        const { number } = this.#slots[i];
        if (number === 0) continue;
        const text = String(Math.abs(number));
        gc.foreground = number < 0 ? caretLineColor : painter.style.colors.mutedText;
        painter.canvas.drawString(gc, area.x - cell - font.measure(text), baseline + i * rowHeight, text);
      }
    });
  }

  #paintRow(painter: Painter, slot: Slot, y: number, color: number, selectionColor: number): void {
    const { row, colors, marks, from, to } = slot;
    const { shape } = row;
    const { length } = shape.text;
    const layout = this.#layout!;
    const x = this.#placement!.x + layout.leftOf(row);
    const height = this.#placement!.rowHeight;
    for (let i = 0; i < marks.length; i += 3) shape.fill(painter, x, y, height, marks[i + 2], marks[i], marks[i + 1]);
    if (from < to) shape.fill(painter, x, y, height, selectionColor, from, Math.min(to, length));
    if (to > length) {
      const lineBreakX = shape.rightToLeft ? x - layout.cell : x + shape.width;
      painter.fill({ x: lineBreakX, y, width: layout.cell, height }, selectionColor);
    }
    let drawn = 0;
    for (let i = 0; i < colors.length; i += 3) {
      if (drawn < colors[i]) shape.draw(painter, x, y, height, color, drawn, colors[i]);
      shape.draw(painter, x, y, height, colors[i + 2], colors[i], colors[i + 1]);
      drawn = colors[i + 1];
    }
    if (drawn < length) shape.draw(painter, x, y, height, color, drawn, length);
  }

  #invalidateChanges(old: Slot[], first: number, last: number): void {
    const slots = this.#slots;
    const { area, gutter } = this.#placement!;
    if (last - first >= MOST_SEPARATE_ROWS) {
      // Of a wrapped line's rows, all are new after an edit but few look it.
      const alike = (i: number): boolean => !this.#difference(old[i], slots[i]) && old[i].number === slots[i].number;
      while (first < last && alike(first)) first++;
      while (first < last && alike(last)) last--;
    }
    if (last - first >= MOST_SEPARATE_ROWS) {
      return this.#invalidateRows(area.x - gutter, area.x + area.width, first, last - first + 1);
    }
    for (let i = first; i <= last; i++) {
      const changed = this.#difference(old[i], slots[i]);
      if (changed) this.#invalidateRows(changed.left, changed.right, i, 1);
      if (gutter > 0 && old[i]?.number !== slots[i]?.number) this.#invalidateRows(area.x - gutter, area.x, i, 1);
    }
  }

  #invalidateRows(left: number, right: number, first: number, count: number): void {
    const { y, rowHeight } = this.#placement!;
    this.#widget.invalidate({ x: left, y: y + first * rowHeight, width: right - left, height: count * rowHeight });
  }

  /** The edges of what differs between two rows' text, if anything does. */
  #difference(a: Slot | undefined, b: Slot | undefined): { left: number; right: number } | undefined {
    const { x, area } = this.#placement!;
    const { cell } = this.#layout!;
    const whole = { left: area.x, right: area.x + area.width };
    if (!a || !b || a.row.advance !== b.row.advance) return whole;
    const before = a.row.shape;
    const after = b.row.shape;
    if (before.rightToLeft !== after.rightToLeft) return whole;
    let start = Math.min(firstDifference(a.colors, b.colors), firstDifference(a.marks, b.marks));
    if (before.text !== after.text) {
      let common = 0;
      while (before.text.charCodeAt(common) === after.text.charCodeAt(common)) common++;
      start = Math.min(start, common);
    }
    let end = start < Infinity ? Infinity : 0;
    if (a.from !== b.from || a.to !== b.to) {
      const { from, to } = selectionDifference(a, b);
      start = Math.min(start, from);
      end = Math.max(end, to);
    }
    if (start === Infinity) return undefined;
    if (!before.simple || !after.simple) return whole;
    const origin = x + b.row.advance;
    const right = end === Infinity ? Math.max(before.width, after.width) : after.caretX(end);
    // A column more each way takes in ink that overhangs, and a selected line break.
    return { left: origin + after.caretX(start) - cell, right: origin + right + cell };
  }
}
