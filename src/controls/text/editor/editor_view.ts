import { enclose, intersect, type Point, type Rect, type Size } from "../../../base/rect.ts";
import type { Font } from "../../../font/font.ts";
import type { TextChange } from "../../../text/text_buffer.ts";
import { BAR_THICKNESS } from "../../scrolling/scroll_bar.ts";
import type { Scrollable } from "../../scrolling/scrollable.ts";
import type { PlacedRow } from "../caret_moves.ts";
import { Coloring } from "./coloring.ts";
import type { Editing } from "../editing.ts";
import type { TextGeometry } from "../interaction.ts";
import { RowLayout, type ScreenRow, startOf } from "./row_layout.ts";
import { RowScreen } from "./row_screen.ts";
import { ViewTop } from "./view_top.ts";

/** What is brought into view: the caret, by the least move or to the middle if it is out of view; or the last row. */
export type Reveal = "nearest" | "center" | "end";

/** An editor, with those of its protected members that its view needs. */
export interface ViewHost {
  readonly widget: Scrollable;
  font(): Font;
  scrollArea(): Rect;
  requestTurn(): void;
  /** Moves the bars, and does no more. */
  scrollTo(position: Partial<Point>): void;
  setContentSize(size: Size): void;
  setLineStep(step: Point): void;
}

const LEAST_DIGITS = 3;
const MAX_REVEAL_TRIES = 6;
/** A bar that comes or goes changes the viewport, which makes the view stale again. */
const MAX_PASSES = 3;
/** The content's width grows by this many columns, so that typing at the end of the widest line seldom moves the bar. */
const WIDTH_STEP = 16;
const NO_CARET: Rect = { x: 0, y: 0, width: 0, height: 0 };

/** A row may have been laid out twice, so it is known by its place in the text. */
function indexIn(rows: ScreenRow[], row: ScreenRow): number {
  const index = rows.indexOf(row);
  return index >= 0 ? index : rows.findIndex((other) => other.block.line === row.block.line && other.from === row.from);
}

/** Keeps what an editor shows in step with its text, its caret and its scroll bars. */
export class EditorView implements TextGeometry {
  readonly coloring: Coloring;
  readonly screen: RowScreen;
  wrap = false;
  lineNumbers = false;
  tabWidth = 4;
  /** Where the caret is in the widget, as of the last update. */
  caret: Rect = NO_CARET;
  readonly #host: ViewHost;
  readonly #widget: Scrollable;
  readonly #editing: Editing;
  readonly #top = new ViewTop();
  #layout: RowLayout | undefined;
  #gutter = 0;
  #padding = 0;
  /** Of the rows seen, so that the bar does not come and go while scrolling. */
  #widest = 0;
  #scrollY = 0;
  #stale = true;
  #updating = false;
  #reveal: Reveal | undefined;
  /** Where the program scrolled to while there was no size to lay the text out in. */
  #earlyScroll: Partial<Point> | undefined;
  /** Whether it has been asked to follow the end of its text, and so should do that when it is resized too. */
  #isLog = false;
  /** Where a run of moves up and down keeps the caret, for as long as the selection is the one that they left. */
  #goal: { advance: number; rightToLeft: boolean; selection: unknown } | undefined;

  constructor(editing: Editing, host: ViewHost) {
    this.#host = host;
    this.#widget = host.widget;
    this.#editing = editing;
    this.coloring = new Coloring(host.widget);
    this.screen = new RowScreen(host.widget, this.coloring);
  }

  /** The offset at which the view starts. */
  get top(): number {
    return this.#top.offset;
  }

  /** Has the view start at an offset, which is where its top row has moved to. */
  keepTop(offset: number): void {
    const { buffer } = this.#editing;
    this.#top.moveTo(buffer, Math.min(offset, buffer.length));
    this.markStale();
  }

  /** Has the view brought up to date at the end of this turn, however many changes come before then. */
  markStale(reveal?: Reveal): void {
    this.#stale = true;
    this.#reveal = reveal ?? this.#reveal;
    if (reveal) this.#earlyScroll = undefined;
    this.#host.requestTurn();
  }

  /** Forgets the layout, after a change of font or settings. */
  reset(): void {
    this.#layout = undefined;
    this.#widget.invalidate();
    this.markStale();
  }

  /** Shows another text from its start. */
  restart(): void {
    this.#top.moveTo(this.#editing.buffer, 0);
    this.#top.hidden = 0;
    this.#reveal = "nearest";
    this.#earlyScroll = undefined;
    this.coloring.clear();
    this.reset();
  }

  /** Keeps the end of the text in view through the changes of this turn, if it is in view now. */
  followEnd(): void {
    const { scrollY, viewport, contentSize } = this.#widget;
    this.#isLog = true;
    if (viewport.height === 0 || scrollY + viewport.height >= contentSize.height) this.markStale("end");
  }

  /** Forgets the colours from a line on. */
  uncolor(line: number): void {
    this.#layout?.uncolor(line);
    this.markStale();
  }

  /** Keeps the same text in view after a change. */
  follow(change: TextChange): void {
    this.#layout?.follow(change);
    this.coloring.follow(change);
    this.#top.follow(this.#editing.buffer, change);
    this.#stale = true;
    if (change.removedLength > 0) this.#widest = 0;
  }

  /** Follows the scroll bars, when something else has moved them. */
  scrolled(): void {
    if (this.#updating) return;
    const { scrollY, viewport, contentSize } = this.#widget;
    const distance = scrollY - this.#scrollY;
    const layout = this.#currentLayout();
    if (distance !== 0) {
      if (!this.wrap || scrollY === 0) this.#top.jumpToLine(layout, scrollY);
      else if (scrollY >= contentSize.height - viewport.height) this.#top.moveTo(layout.buffer, layout.buffer.length);
      else if (Math.abs(distance) <= viewport.height) this.#top.scrollBy(layout, distance);
      else this.#top.jumpToEstimate(layout, scrollY);
    }
    this.#scrollY = scrollY;
    this.#reveal = undefined;
    this.markStale();
  }

  /** Lays out what is in view, sets the scroll bars, and invalidates what has changed. */
  update(): void {
    const widget = this.#widget;
    if (!this.#stale || this.#updating || !widget.window || widget.bounds.height === 0) return;
    const reveal = this.#reveal;
    this.#updating = true;
    try {
      for (let pass = 0; this.#stale && pass < MAX_PASSES; pass++) {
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
    if (this.#isLog && !this.#reveal) this.followEnd();
    const wasUpdating = this.#updating;
    this.#updating = true;
    try {
      fitBars();
    } finally {
      this.#updating = wasUpdating;
    }
    this.#stale = true;
    this.update();
    const position = this.#earlyScroll;
    if (!position || this.#widget.bounds.height === 0) return;
    this.#earlyScroll = undefined;
    this.#host.scrollTo(position);
    this.update();
  }

  /** Keeps a scroll position for the first layout. */
  scrollOnceArranged(position: Partial<Point>): void {
    this.#earlyScroll = { ...this.#earlyScroll, ...position };
  }

  /** Moves the caret by rows or by pages, which scroll the text along. */
  moveVertically(count: number, unit: "row" | "page", extend: boolean): void {
    if (unit === "page") this.update();
    const editing = this.#editing;
    const layout = this.#currentLayout();
    const { rowHeight } = this.#top;
    const from = layout.rowAt(editing.caretRowOffset);
    const { advance, rightToLeft } = this.#goal?.selection === editing.selection
      ? this.#goal
      : { advance: layout.caretAdvance(from, editing.selection.caret), rightToLeft: from.shape.rightToLeft };
    if (unit === "page") count *= Math.max(1, Math.floor(this.#widget.viewport.height / rowHeight) - 1);
    const { row, moved } = layout.walk(from, count);
    if (unit === "page") this.#top.scrollBy(layout, moved * rowHeight);
    const target = layout.offsetAt(row, row.shape.rightToLeft === rightToLeft ? advance : layout.mirror(advance));
    const edge = count < 0 ? 0 : layout.buffer.length;
    editing.moveTo(moved !== 0 ? target : edge, extend);
    this.#goal = { advance, rightToLeft, selection: editing.selection };
  }

  /** Scrolls by rows, and leaves the caret where it is. */
  scrollRows(count: number): void {
    this.update();
    this.#top.scrollBy(this.#currentLayout(), count * this.#top.rowHeight);
    this.markStale();
  }

  /** The column that an offset is drawn at. */
  columnAt(offset: number): number {
    const layout = this.#currentLayout();
    return Math.round(layout.caretAdvance(layout.rowAt(offset), offset) / layout.cell);
  }

  rowAt(offset: number): PlacedRow {
    const row = this.#currentLayout().steadyRowAt(offset);
    return { start: startOf(row), shape: row.shape };
  }

  offsetAt(x: number, y: number, under: boolean): number {
    this.update();
    const layout = this.#currentLayout();
    const area = this.textArea();
    const count = Math.floor((y - area.y + this.#top.hidden) / this.#top.rowHeight);
    const { row, moved } = layout.walk(this.#top.row(layout), count);
    if (moved !== count) return count < 0 ? 0 : layout.buffer.length;
    const inContent = x - area.x - this.#padding + layout.scrollX;
    return layout.offsetAt(row, row.shape.rightToLeft ? layout.mirror(inContent) : inContent, under);
  }

  boundsOf(start: number, end: number): Rect | undefined {
    this.update();
    const place = this.screen.placeOf(start);
    if (!place) return undefined;
    const origin = startOf(place.row);
    const span = place.row.shape.spanOf(start - origin, end - origin);
    const bounds = { x: place.x + span.x, y: place.y, width: span.width, height: this.#top.rowHeight };
    return intersect({ ...bounds, width: bounds.width + 1 }, this.textArea()) ? bounds : undefined;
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
    const { style, bounds } = this.#widget;
    const { buffer } = this.#editing;
    const font = this.#layout?.settings.font ?? this.#host.font();
    const digits = Math.max(LEAST_DIGITS, String(buffer.lineCount).length);
    const gutter = this.lineNumbers ? (digits + 2) * font.averageWidth : 0;
    const padding = style.px(8);
    const room = bounds.width > 0 ? this.#host.scrollArea().width : this.#widget.sizeHint.width;
    const width = Math.max(1, room - style.px(BAR_THICKNESS) - gutter - padding);
    if (this.#layout?.settings.width === width && gutter === this.#gutter) return this.#layout;
    this.#gutter = gutter;
    this.#padding = padding;
    this.#widest = 0;
    this.#top.setRowHeight(font.height + style.px(1));
    this.#layout = new RowLayout(buffer, { font, tabWidth: this.tabWidth, wrap: this.wrap, width });
    this.#layout.scrollX = this.#widget.scrollX;
    this.#host.setLineStep({ x: 2 * font.averageWidth, y: this.#top.rowHeight });
    return this.#layout;
  }

  #showRows(reveal: Reveal | undefined): void {
    const widget = this.#widget;
    const layout = this.#currentLayout();
    const top = this.#top;
    const { selection, overwrite } = this.#editing;
    const showsCaret = reveal !== undefined && reveal !== "end";
    layout.scrollX = this.wrap ? 0 : widget.scrollX;
    if (reveal === "end") top.moveTo(layout.buffer, layout.buffer.length);
    const caret = this.#findCaret(layout, showsCaret && !this.wrap);
    let rows = top.rowsInView(layout, widget.bounds.height, widget.viewport.height);
    if (showsCaret && this.#scrollToCaret(layout, caret.row, indexIn(rows, caret.row), reveal)) {
      rows = top.rowsInView(layout, widget.bounds.height, widget.viewport.height);
    }
    this.#setBars(layout, rows);
    if (widget.disposed) return;

    const { rowHeight } = top;
    const area = this.textArea();
    const x = area.x + this.#padding - layout.scrollX;
    const y = area.y - top.hidden;
    this.screen.show(
      layout,
      rows,
      { x, y, rowHeight, area, gutter: this.#gutter },
      selection,
      caret.row.block.line.index,
    );
    const index = indexIn(rows, caret.row);
    const width = overwrite ? layout.cell : Math.max(widget.style.line, widget.style.px(1.4));
    const caretX = caret.row.shape.rightToLeft ? layout.mirror(caret.advance) - (overwrite ? width : 0) : caret.advance;
    this.#moveCaret(index < 0 ? NO_CARET : { x: x + caretX, y: y + index * rowHeight, width, height: rowHeight });
    layout.keep(top.line - 1, rows[rows.length - 1].block.line.index + 1);
  }

  #moveCaret(caret: Rect): void {
    const old = this.caret;
    const isNear = old.y === caret.y && Math.abs(old.x - caret.x) < caret.height;
    this.caret = caret;
    if (!isNear) this.#widget.invalidate(old);
    this.#widget.invalidate(isNear ? enclose(old, caret) : caret);
  }

  /** Scrolls if the caret's row, which is the nth on the screen or none, is not all in view. Returns whether it did. */
  #scrollToCaret(layout: RowLayout, row: ScreenRow, index: number, reveal: Reveal): boolean {
    const { rowHeight, hidden, offset } = this.#top;
    const { height } = this.#widget.viewport;
    const y = index * rowHeight - hidden;
    if (index >= 0 && y >= 0 && y + rowHeight <= height) return false;
    const isAbove = index < 0 ? this.#editing.selection.caret <= offset : y < 0;
    const lowest = Math.max(0, height - rowHeight);
    const nearest = isAbove ? 0 : lowest;
    this.#top.putRowAt(layout, row, reveal === "center" ? Math.floor(lowest / 2 / rowHeight) * rowHeight : nearest);
    return true;
  }

  /** Has the scroll bars tell where the view is. A handler of their events may dispose the editor. */
  #setBars(layout: RowLayout, rows: ScreenRow[]): void {
    const widget = this.#widget;
    const { viewport, contentSize } = widget;
    const { cell, scrollX: x } = layout;
    for (let i = 0; i < rows.length && !this.wrap; i++) {
      const row = rows[i];
      const width = row.advance + row.shape.width + (row.block.line.length - row.to) * cell;
      if (width > this.#widest) this.#widest = width;
    }
    const { y, height } = this.#top.extent(layout, rows);
    const needed = this.#gutter + this.#padding + this.#widest + cell;
    const step = WIDTH_STEP * cell;
    const fits = this.wrap || (needed <= viewport.width && x === 0);
    const width = fits ? 0 : Math.max(Math.ceil(needed / step) * step, x + viewport.width);
    if (width !== contentSize.width || height !== contentSize.height) this.#host.setContentSize({ width, height });
    if (!widget.disposed && (x !== widget.scrollX || y !== widget.scrollY)) this.#host.scrollTo({ x, y });
    this.#scrollY = widget.scrollY;
  }

  /** The caret's row and advance. To reveal it, scrolls a good way past it, so that the next keys need not. */
  #findCaret(layout: RowLayout, reveal: boolean): { row: ScreenRow; advance: number } {
    const { caret } = this.#editing.selection;
    const room = Math.max(0, layout.settings.width - layout.cell);
    for (let tries = 0;; tries++) {
      const row = layout.rowAt(this.#editing.caretRowOffset);
      const { line } = row.block;
      const advance = layout.caretAdvance(row, caret);
      const column = caret - line.start;
      const inView = advance >= layout.scrollX && advance <= layout.scrollX + room;
      const shows = inView && column >= row.from && column <= row.to;
      if (shows || !reveal || tries === MAX_REVEAL_TRIES) return { row, advance };
      // A long line's columns are only estimated until they are in view, so wide characters take a few tries.
      const lead = room * (tries === 0 && advance < layout.scrollX ? 0.25 : 0.75 / 2 ** tries);
      const place = layout.isWindowed(line) ? column * layout.cell : advance;
      layout.scrollX = place <= room && tries === 0 ? 0 : Math.max(0, Math.round(place - lead));
    }
  }
}
