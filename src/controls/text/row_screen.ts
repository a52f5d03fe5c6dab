import { REPORT } from "../../app/emitter.ts";
import { checkColor, type Color } from "../../base/color.ts";
import { GC } from "../../raster/gc.ts";
import type { Rect } from "../../base/rect.ts";
import type { TextRange } from "../../text/boundaries.ts";
import { baselineIn, type Painter } from "../../ui/painter.ts";
import type { Widget } from "../../ui/widget.ts";
import type { Selected } from "./editing.ts";
import type { Block, Row, RowLayout } from "./row_layout.ts";

/** What a {@linkcode Highlighter} is asked to colour: a line, or a part of a very long one. */
export interface HighlightLine {
  /** The text, without its line end. */
  readonly text: string;
  /** Which line it is, from 0. */
  readonly index: number;
  /** Where the text starts in the buffer. */
  readonly offset: number;
  /** Whether the text is only a part of the line. */
  readonly partial: boolean;
}

/** A range to colour, counted from the start of the text that was asked about. */
export interface HighlightRange extends TextRange {
  /** Its colour. */
  readonly color: Color;
}

/** Colours a line that is about to be shown. Where ranges overlap, the one that starts first wins. */
export type Highlighter = (line: HighlightLine) => Iterable<HighlightRange> | undefined;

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
  readonly row: Row;
  readonly colors: readonly number[];
  readonly marks: readonly number[];
  /** What is selected of the row. One past its end stands for the line break. */
  readonly from: number;
  readonly to: number;
  /** The line number that it shows: 0 for none, and negative on the caret's line. */
  readonly number: number;
}

const NO_RUNS: readonly number[] = [];

/** The first offset that two lists of runs may colour differently. */
function firstDifference(a: readonly number[], b: readonly number[]): number {
  for (let i = 0; a !== b && (i < a.length || i < b.length); i += 3) {
    if (a[i] !== b[i] || a[i + 2] !== b[i + 2]) return Math.min(a[i] ?? Infinity, b[i] ?? Infinity);
    if (a[i + 1] !== b[i + 1]) return Math.min(a[i + 1], b[i + 1]);
  }
  return Infinity;
}

/** The rows that an editor has on the screen. It paints them, and works out what a change leaves to paint again. */
export class RowScreen {
  readonly hooks: { colors?: Highlighter; marks?: Highlighter } = {};
  readonly #widget: Widget;
  readonly #failed = new WeakSet<Highlighter>();
  readonly #gc = new GC();
  #slots: Slot[] = [];
  #layout: RowLayout | undefined;
  #placement: Placement | undefined;

  constructor(widget: Widget) {
    this.#widget = widget;
  }

  /** Takes the rows to show from now on, and invalidates where they differ from those before. */
  show(layout: RowLayout, rows: Row[], placement: Placement, selection: Selected, caretLine: number): void {
    const old = this.#slots, was = this.#placement, slots: Slot[] = [], { start, end } = selection;
    const comparable = layout === this.#layout && was!.x === placement.x && was!.y === placement.y;
    this.#layout = layout;
    this.#placement = placement;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i], { block } = row, { line } = block, slot = old[i];
      const colors = row.colors ?? this.#color(row, "colors"), marks = row.marks ?? this.#color(row, "marks");
      let from = 0, to = 0;
      if (start < end) {
        from = Math.max(0, start - line.start - row.from);
        to = Math.min(end - line.start, row.to === line.length ? row.to + 1 : row.to) - row.from;
        if (from >= to) from = to = 0;
      }
      const numbered = placement.gutter > 0 && row.index === 0 && block.index === 0;
      const number = !numbered ? 0 : line.index === caretLine ? -1 - line.index : line.index + 1;
      const same = slot !== undefined && slot.row === row && slot.from === from && slot.to === to &&
        slot.number === number && slot.colors === colors && slot.marks === marks;
      slots.push(same ? slot : { row, colors, marks, from, to, number });
    }
    this.#slots = slots;
    if (!comparable) return this.#widget.invalidate();
    let first = -1, last = -1;
    for (let i = 0; i < slots.length || i < old.length; i++) {
      if (slots[i] === old[i]) continue;
      if (first < 0) first = i;
      last = i;
    }
    if (last - first > 2) {
      // Of a wrapped line's rows, all are new after an edit but few look it.
      const alike = (i: number): boolean => !this.#difference(old[i], slots[i]) && old[i].number === slots[i].number;
      while (first < last && alike(first)) first++;
      while (first < last && alike(last)) last--;
    }
    const { y, rowHeight, area, gutter } = placement;
    const strip = (x: number, width: number, index: number, count: number): void =>
      this.#widget.invalidate({ x, y: y + index * rowHeight, width, height: count * rowHeight });
    if (last - first > 2) return strip(area.x - gutter, area.width + gutter, first, last - first + 1);
    for (let i = first; i >= 0 && i <= last; i++) {
      const span = this.#difference(old[i], slots[i]);
      if (span) strip(span[0], span[1] - span[0], i, 1);
      if (gutter > 0 && old[i]?.number !== slots[i]?.number) strip(area.x - gutter, gutter, i, 1);
    }
  }

  /** Draws the rows and their numbers. */
  paint(painter: Painter, selectionColor: number): void {
    if (!this.#placement) return;
    const { x, y, rowHeight, area, gutter } = this.#placement, { damage } = painter, { colors } = painter.style;
    const first = Math.max(0, Math.floor((damage.y - y) / rowHeight));
    const end = Math.min(this.#slots.length, Math.ceil((damage.y + damage.height - y) / rowHeight));
    const color = this.#widget.enabled ? colors.text : colors.disabledText;
    painter.clipped(area, () => {
      for (let i = first; i < end; i++) {
        const slot = this.#slots[i], top = y + i * rowHeight, left = x + slot.row.x;
        if (slot.row.shape.simple) this.#paintRow(painter, slot, left, top, color, selectionColor);
        else {
          // Other scripts can reach into the next row, which may be painted without this one.
          const rect = { x: area.x, y: top, width: area.width, height: rowHeight };
          painter.clipped(rect, () => this.#paintRow(painter, slot, left, top, color, selectionColor));
        }
      }
    });
    if (gutter === 0 || damage.x >= area.x) return;
    const { cell, settings: { font } } = this.#layout!, gc = this.#gc;
    const baseline = y + baselineIn(rowHeight, font);
    gc.font = font;
    painter.clipped({ ...area, x: area.x - gutter, width: gutter }, () => {
      for (let i = first; i < end; i++) {
        const { number } = this.#slots[i], text = String(Math.abs(number));
        if (number === 0) continue;
        gc.foreground = number < 0 ? color : colors.mutedText;
        painter.canvas.drawString(gc, area.x - cell - font.measure(text), baseline + i * rowHeight, text);
      }
    });
  }

  #paintRow(painter: Painter, slot: Slot, x: number, y: number, color: number, selectionColor: number): void {
    const { row: { shape }, colors, marks, from, to } = slot, { length } = shape.text;
    const height = this.#placement!.rowHeight;
    for (let i = 0; i < marks.length; i += 3) shape.fill(painter, x, y, height, marks[i + 2], marks[i], marks[i + 1]);
    if (from < to) shape.fill(painter, x, y, height, selectionColor, from, Math.min(to, length));
    if (to > length) painter.fill({ x: x + shape.width, y, width: this.#layout!.cell, height }, selectionColor);
    let at = 0;
    for (let i = 0; i < colors.length; at = colors[i + 1], i += 3) {
      if (at < colors[i]) shape.draw(painter, x, y, height, color, at, colors[i]);
      shape.draw(painter, x, y, height, colors[i + 2], colors[i], colors[i + 1]);
    }
    if (at < length) shape.draw(painter, x, y, height, color, at, length);
  }

  /** The left and right edges of what differs between two rows' text, if anything does. */
  #difference(a: Slot | undefined, b: Slot | undefined): [number, number] | undefined {
    const { x, area } = this.#placement!, { cell } = this.#layout!;
    if (!a || !b || a.row.x !== b.row.x) return [area.x, area.x + area.width];
    const one = a.row.shape, other = b.row.shape;
    let start = Math.min(firstDifference(a.colors, b.colors), firstDifference(a.marks, b.marks));
    if (one.text !== other.text) {
      let common = 0;
      while (one.text.charCodeAt(common) === other.text.charCodeAt(common)) common++;
      start = Math.min(start, common);
    }
    let end = start < Infinity ? Infinity : 0;
    if (a.from !== b.from || a.to !== b.to) {
      // An empty selection has no place of its own.
      const [p, q] = a.to === 0 ? [b, b] : b.to === 0 ? [a, a] : [a, b], both = p !== q;
      start = Math.min(start, both && p.from === q.from ? Math.min(p.to, q.to) : Math.min(p.from, q.from));
      end = Math.max(end, both && p.to === q.to ? Math.max(p.from, q.from) : Math.max(p.to, q.to));
    }
    if (start === Infinity) return undefined;
    if (!one.simple || !other.simple) return [area.x, area.x + area.width];
    const right = end === Infinity ? Math.max(one.width, other.width) : other.caretX(end);
    // A column more each way takes in ink that overhangs, and a selected line break.
    return [x + b.row.x + other.caretX(start) - cell, x + b.row.x + right + cell];
  }

  /** Asks a hook about a row's block, and shares the answer out among the block's rows. */
  #color(row: Row, kind: "colors" | "marks"): readonly number[] {
    const hook = this.hooks[kind], { block } = row;
    if (!hook) return row[kind] = NO_RUNS;
    const ranges = this.#ask(hook, block);
    let next = 0;
    for (const each of block.rows) {
      const runs: number[] = [], from = each.from - block.from, to = each.to - block.from;
      for (let at = from; next < ranges.length && ranges[next].start < to; next++) {
        const { start, end, color } = ranges[next];
        if (end > at && at < to) runs.push(Math.max(start, at) - from, (at = Math.min(end, to)) - from, color);
        if (end > to) break;
      }
      each[kind] = runs;
    }
    return row[kind]!;
  }

  #ask(hook: Highlighter, { line, from, text }: Block): { start: number; end: number; color: number }[] {
    try {
      const asked = { text, index: line.index, offset: line.start + from, partial: text.length < line.length };
      const ranges = [];
      for (const { start, end, color } of hook(asked) ?? []) {
        if (!Number.isInteger(start) || !Number.isInteger(end)) {
          throw new TypeError(`Cannot colour the range from ${start} to ${end}: both must be integers`);
        }
        if (start < end) ranges.push({ start, end, color: checkColor(color, "colour text with") });
      }
      return ranges.sort((a, b) => a.start - b.start);
    } catch (error) {
      if (!this.#failed.has(hook)) queueMicrotask(() => this.#widget[REPORT](error));
      this.#failed.add(hook);
      return [];
    }
  }
}
