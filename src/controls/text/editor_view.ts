import type { Font } from "../../font/font.ts";
import type { Rect } from "../../base/rect.ts";
import type { TextChange } from "../../text/text_buffer.ts";
import { NODE } from "../../ui/widget_node.ts";
import { BAR_THICKNESS } from "../scrolling/scroll_bar.ts";
import type { Scrollable } from "../scrolling/scrollable.ts";
import type { PlacedRow } from "./caret_moves.ts";
import type { Editing } from "./editing.ts";
import type { TextGeometry } from "./interaction.ts";
import { type Row, RowLayout, startOf } from "./row_layout.ts";
import { RowScreen } from "./row_screen.ts";

/** How the caret is brought into view: by the least move, or to the middle if it is out of view. */
export type Reveal = "nearest" | "center";

const LEAST_DIGITS = 3;
const MAX_REVEAL_TRIES = 6;
const NO_CARET: Rect = { x: 0, y: 0, width: 0, height: 0 };

/**
 * Which part of the text an editor shows. The place is kept as the offset of the top row, not as a distance, so that
 * nothing above it need ever be laid out. With wrapping, the scroll bar's numbers are estimates made from that offset.
 */
export class EditorView implements TextGeometry {
  readonly screen: RowScreen;
  wrap = false;
  lineNumbers = false;
  /** Where the caret is in the widget, as of the last update. */
  caret: Rect = NO_CARET;
  readonly #widget: Scrollable;
  readonly #editing: Editing;
  readonly #font: () => Font;
  #layout: RowLayout | undefined;
  #top = 0;
  #topLine = 0;
  /** How much of the top row is out of view. */
  #hidden = 0;
  #rowHeight = 1;
  #gutter = 0;
  #padding = 0;
  /** Of the rows seen, so that the bar does not come and go while scrolling. */
  #widest = 0;
  #scrollY = 0;
  #stale = true;
  #updating = false;
  #reveal: Reveal | undefined;
  /** Where a run of moves up and down keeps the caret, for as long as the selection is the one that they left. */
  #goal: { x: number; selection: unknown } | undefined;

  constructor(widget: Scrollable, editing: Editing, font: () => Font) {
    this.#widget = widget;
    this.#editing = editing;
    this.#font = font;
    this.screen = new RowScreen(widget);
  }

  /** Has the view brought up to date at the end of this turn, however many changes come before then. */
  touch(reveal?: Reveal): void {
    this.#stale = true;
    this.#reveal = reveal ?? this.#reveal;
    this.#widget[NODE].tree?.core.runtime.loop.request();
  }

  /** Forgets the layout, after a change of font or settings; for another buffer, the place too. */
  reset(toStart = false): void {
    this.#layout = undefined;
    if (toStart) this.#top = this.#topLine = this.#hidden = 0;
    this.#widget.invalidate();
    this.touch();
  }

  /** Forgets the colours from a line on. */
  uncolor(line: number): void {
    this.#layout?.uncolor(line);
    this.touch();
  }

  /** Keeps the same text in view after a change. */
  follow(change: TextChange): void {
    const { offset, removedLength, insertedLength, line, insertedLines, cause } = change, { buffer } = this.#editing;
    this.#layout?.follow(change);
    this.#stale = true;
    if (removedLength > 0) this.#widest = 0;
    if (cause === "load" || this.#top <= offset) return;
    if (this.#top >= offset + removedLength) this.#top += insertedLength - removedLength;
    else if (this.#topLine > line) this.#top = buffer.lineStart(Math.min(this.#topLine, line + insertedLines));
    else this.#top = Math.min(this.#top, offset + insertedLength);
    this.#topLine = buffer.lineAt(this.#top);
  }

  /** Follows the scroll bars, when something else has moved them. */
  scrolled(): void {
    if (this.#updating) return;
    const { scrollY, viewport, contentSize } = this.#widget, delta = scrollY - this.#scrollY;
    const layout = this.#currentLayout(), { buffer } = layout, height = this.#rowHeight;
    if (delta !== 0) {
      if (!this.wrap || scrollY === 0) {
        this.#top = buffer.lineStart(Math.min(buffer.lineCount - 1, Math.floor(scrollY / height)));
        this.#hidden = scrollY % height;
      } else if (scrollY >= contentSize.height - viewport.height) this.#top = buffer.length;
      else if (Math.abs(delta) <= viewport.height) this.#scrollBy(delta);
      else {
        let low = 0;
        for (let high = buffer.length; low < high;) {
          const middle = Math.floor((low + high) / 2);
          if (this.#estimate(buffer.lineAt(middle), middle) < scrollY) low = middle + 1;
          else high = middle;
        }
        this.#top = low;
        this.#hidden = 0;
      }
      this.#topLine = buffer.lineAt(this.#top);
    }
    this.#scrollY = scrollY;
    this.#reveal = undefined;
    this.touch();
  }

  /** Lays out what is in view, sets the scroll bars, and invalidates what has changed. */
  update(): void {
    const widget = this.#widget;
    if (!this.#stale || this.#updating || !widget.window || widget.bounds.height === 0) return;
    this.#updating = true;
    try {
      // A bar that comes or goes changes the viewport, which makes the view stale again.
      for (let pass = 0, reveal = this.#reveal; this.#stale && pass < 3; pass++) {
        this.#stale = false;
        this.#reveal = undefined;
        this.#showRows(reveal);
      }
    } finally {
      this.#updating = false;
    }
  }

  /** Runs `fitBars` for a new size, without taking what that does to the bars for the user's scrolling. */
  arrange(fitBars: () => void): void {
    this.#updating = true;
    try {
      fitBars();
    } finally {
      this.#updating = false;
    }
    this.#stale = true;
    this.update();
  }

  /** Moves the caret by rows or by pages, which scroll the text along. */
  moveVertically(count: number, unit: "row" | "page", extend: boolean): void {
    if (unit === "page") this.update();
    const editing = this.#editing, layout = this.#currentLayout(), { caret } = editing.selection;
    const from = layout.rowAt(editing.caretRowOffset);
    const x = this.#goal?.selection === editing.selection ? this.#goal.x : layout.caretX(from, caret);
    if (unit === "page") count *= Math.max(1, Math.floor(this.#widget.viewport.height / this.#rowHeight) - 1);
    const { row, moved } = layout.walk(from, count);
    if (unit === "page") this.#scrollBy(moved * this.#rowHeight);
    editing.moveTo(moved !== 0 ? layout.offsetAt(row, x) : count < 0 ? 0 : layout.buffer.length, extend);
    this.#goal = { x, selection: editing.selection };
  }

  /** Scrolls by rows, and leaves the caret where it is. */
  scrollRows(count: number): void {
    this.update();
    this.#scrollBy(count * this.#rowHeight);
    this.touch();
  }

  /** The column that an offset is drawn at. */
  columnAt(offset: number): number {
    const layout = this.#currentLayout();
    return Math.round(layout.caretX(layout.rowAt(offset), offset) / layout.cell);
  }

  rowAt(offset: number): PlacedRow {
    const row = this.#currentLayout().steadyRowAt(offset);
    return { start: startOf(row), shape: row.shape };
  }

  offsetAt(x: number, y: number, under: boolean): number {
    this.update();
    const layout = this.#currentLayout(), area = this.textArea();
    const count = Math.floor((y - area.y + this.#hidden) / this.#rowHeight);
    const { row, moved } = layout.walk(layout.rowAt(this.#top, this.#topLine), count);
    if (moved !== count) return count < 0 ? 0 : layout.buffer.length;
    return layout.offsetAt(row, x - area.x - this.#padding + layout.scrollX, under);
  }

  textArea(): Rect {
    const { x, y, width, height } = this.#widget.viewport;
    return { x: x + this.#gutter, y, width: Math.max(0, width - this.#gutter), height };
  }

  invalidateCaret(): void {
    this.#widget.invalidate(this.caret);
  }

  /** The layout does not depend on which bars show, or they could call for each other for ever. */
  #currentLayout(): RowLayout {
    const widget = this.#widget, { style } = widget, { buffer, tabWidth } = this.#editing;
    const font = this.#layout?.settings.font ?? this.#font();
    const digits = this.lineNumbers ? Math.max(LEAST_DIGITS, String(buffer.lineCount).length) : 0;
    const gutter = digits && (digits + 2) * font.averageWidth, padding = style.px(8);
    const width = Math.max(1, widget["scrollArea"]().width - style.px(BAR_THICKNESS) - gutter - padding);
    if (this.#layout?.settings.width === width && gutter === this.#gutter) return this.#layout;
    this.#gutter = gutter;
    this.#padding = padding;
    this.#widest = 0;
    this.#rowHeight = font.height + style.px(1);
    this.#hidden = Math.min(this.#hidden, this.#rowHeight - 1);
    this.#layout = new RowLayout(buffer, { font, tabWidth, wrap: this.wrap, width });
    this.#layout.scrollX = widget.scrollX;
    widget["lineStep"] = { x: 2 * font.averageWidth, y: this.#rowHeight };
    return this.#layout;
  }

  #showRows(reveal: Reveal | undefined): void {
    const widget = this.#widget, layout = this.#currentLayout(), { buffer, cell } = layout, height = this.#rowHeight;
    const { selection, overwrite } = this.#editing, { viewport } = widget;
    layout.scrollX = this.wrap ? 0 : widget.scrollX;
    const { row: caretRow, x: caretX } = this.#findCaret(layout, reveal !== undefined && !this.wrap);
    let rows = this.#rows(layout), index = indexIn(rows, caretRow);
    const caretY = index * height - this.#hidden;
    if (reveal && (index < 0 || caretY < 0 || caretY + height > viewport.height)) {
      const above = index < 0 ? selection.caret <= this.#top : caretY < 0, room = Math.max(0, viewport.height - height);
      this.#putAt(caretRow, reveal === "center" ? Math.floor(room / 2 / height) * height : above ? 0 : room);
      index = indexIn(rows = this.#rows(layout), caretRow);
    }
    const first = rows[0], last = rows[rows.length - 1], lastLine = last.block.line;
    let widest = this.#widest;
    for (let i = 0; i < rows.length && !this.wrap; i++) {
      const row = rows[i], width = row.x + row.shape.width + (row.block.line.length - row.to) * cell;
      if (width > widest) widest = width;
    }
    this.#widest = widest;

    let contentHeight = buffer.lineCount * height, y = this.#topLine * height + this.#hidden;
    if (this.wrap) {
      y = this.#estimate(this.#topLine, startOf(first)) + this.#hidden;
      const below = this.#estimate(buffer.lineCount - 1 - lastLine.index, buffer.length - lastLine.start - last.to);
      contentHeight = y - this.#hidden + rows.length * height + below;
    }
    // In steps, so that typing at the end of the widest line seldom moves the bar.
    const needed = this.#gutter + this.#padding + widest + cell, step = 16 * cell, x = layout.scrollX;
    const fits = this.wrap || (needed <= viewport.width && x === 0);
    const width = fits ? 0 : Math.max(Math.ceil(needed / step) * step, x + viewport.width);
    const { contentSize } = widget;
    if (width !== contentSize.width || contentHeight !== contentSize.height) {
      widget["contentSize"] = { width, height: contentHeight };
    }
    if (widget.disposed) return;
    if (x !== widget.scrollX || y !== widget.scrollY) widget.scrollTo({ x, y });
    if (widget.disposed) return;
    this.#scrollY = widget.scrollY;

    const area = this.textArea(), left = area.x + this.#padding - x, top = area.y - this.#hidden;
    const placement = { x: left, y: top, rowHeight: height, area, gutter: this.#gutter };
    this.screen.show(layout, rows, placement, selection, caretRow.block.line.index);
    const caretWidth = overwrite ? cell : Math.max(widget.style.line, widget.style.px(1.4));
    this.invalidateCaret();
    this.caret = index < 0 ? NO_CARET : { x: left + caretX, y: top + index * height, width: caretWidth, height };
    this.invalidateCaret();
    layout.keep(this.#topLine - 1, lastLine.index + 1);
  }

  /** The rows in view, having scrolled back if they would leave room below the last. */
  #rows(layout: RowLayout, mayScroll = true): Row[] {
    const widget = this.#widget, height = this.#rowHeight;
    const count = Math.ceil((widget.bounds.height + this.#hidden) / height),
      rows = [layout.rowAt(this.#top, this.#topLine)];
    for (let row; rows.length < count && (row = layout.next(rows[rows.length - 1]));) rows.push(row);
    this.#setTop(rows[0]);
    const room = widget.viewport.height;
    if (!mayScroll || rows.length * height - this.#hidden >= room || this.#top + this.#hidden === 0) return rows;
    this.#putAt(rows[rows.length - 1], room - height);
    return this.#rows(layout, false);
  }

  #setTop(row: Row): void {
    this.#top = this.wrap ? startOf(row) : row.block.line.start;
    this.#topLine = row.block.line.index;
  }

  /** Scrolls so that a row is `y` below the top of the view, or as near to that as the text allows. */
  #putAt(row: Row, y: number): void {
    const count = Math.floor(-y / this.#rowHeight), reached = this.#currentLayout().walk(row, count);
    this.#setTop(reached.row);
    this.#hidden = reached.moved === count ? -y - count * this.#rowHeight : 0;
  }

  #scrollBy(distance: number): void {
    this.#putAt(this.#currentLayout().rowAt(this.#top, this.#topLine), -this.#hidden - distance);
  }

  /** The caret's row and place. To reveal it, scrolls a good way past it, so that the next keys need not. */
  #findCaret(layout: RowLayout, reveal: boolean): { row: Row; x: number } {
    const { caret } = this.#editing.selection, { cell } = layout, room = Math.max(0, layout.settings.width - cell);
    for (let tries = 0;; tries++) {
      const row = layout.rowAt(this.#editing.caretRowOffset), { line } = row.block;
      const x = layout.caretX(row, caret), column = caret - line.start;
      const shows = x >= layout.scrollX && x <= layout.scrollX + room && column >= row.from && column <= row.to;
      if (shows || !reveal || tries === MAX_REVEAL_TRIES) return { row, x };
      // A long line's columns are only estimated until they are in view, so wide characters take a few tries.
      const lead = room * (tries === 0 && x < layout.scrollX ? 0.25 : 0.75 / 2 ** tries);
      const place = layout.isWindowed(line) ? column * cell : x;
      layout.scrollX = place <= room && tries === 0 ? 0 : Math.max(0, Math.round(place - lead));
    }
  }

  /** About how high some lines and units are when wrapped: on average a line leaves half a row empty. */
  #estimate(lines: number, units: number): number {
    const { settings, cell } = this.#layout!;
    return Math.ceil(Math.max(lines, lines / 2 + units * cell / Math.max(cell, settings.width))) * this.#rowHeight;
  }
}

/** A row may have been laid out twice, so it is known by its place in the text. */
function indexIn(rows: Row[], row: Row): number {
  const index = rows.indexOf(row);
  return index >= 0 ? index : rows.findIndex((other) => other.block.line === row.block.line && other.from === row.from);
}
