import type { TextBuffer, TextChange } from "../../../text/text_buffer.ts";
import { type RowLayout, type ScreenRow, startOf } from "./row_layout.ts";

/**
 * How far down its text an editor is. The place is kept as the offset of the top row, not as a distance, so that nothing
 * above it need ever be laid out. With wrapping, the scroll bar's numbers are estimates made from that offset.
 */
export class ViewTop {
  offset = 0;
  /** The line that holds the offset. */
  line = 0;
  /** How much of the top row is out of view. */
  hidden = 0;
  rowHeight = 1;

  setRowHeight(rowHeight: number): void {
    this.rowHeight = rowHeight;
    this.hidden = Math.min(this.hidden, rowHeight - 1);
  }

  moveTo(buffer: TextBuffer, offset: number): void {
    this.offset = offset;
    this.line = buffer.lineAt(offset);
  }

  /** Stays on the same text after a change. */
  follow(buffer: TextBuffer, { offset, removedLength, insertedLength, line, insertedLines, cause }: TextChange): void {
    if (cause === "load" || this.offset <= offset) return;
    if (this.offset >= offset + removedLength) this.moveTo(buffer, this.offset + insertedLength - removedLength);
    else if (this.line > line) this.moveTo(buffer, buffer.lineStart(Math.min(this.line, line + insertedLines)));
    else this.moveTo(buffer, Math.min(this.offset, offset + insertedLength));
  }

  /** The top row. */
  row(layout: RowLayout): ScreenRow {
    return layout.rowAt(this.offset, this.line);
  }

  /** Goes to a distance down a text whose lines are one row each. */
  jumpToLine({ buffer }: RowLayout, y: number): void {
    this.moveTo(buffer, buffer.lineStart(Math.min(buffer.lineCount - 1, Math.floor(y / this.rowHeight))));
    this.hidden = y % this.rowHeight;
  }

  /** Goes to about a distance down a wrapped text. */
  jumpToEstimate(layout: RowLayout, y: number): void {
    const { buffer } = layout;
    let low = 0;
    for (let high = buffer.length; low < high;) {
      const middle = Math.floor((low + high) / 2);
      if (this.#estimate(layout, buffer.lineAt(middle), middle) < y) low = middle + 1;
      else high = middle;
    }
    this.moveTo(buffer, low);
    this.hidden = 0;
  }

  scrollBy(layout: RowLayout, distance: number): void {
    this.putRowAt(layout, this.row(layout), -this.hidden - distance);
  }

  /** Scrolls so that a row is `y` below the top of the view, or as near to that as the text allows. */
  putRowAt(layout: RowLayout, row: ScreenRow, y: number): void {
    const count = Math.floor(-y / this.rowHeight);
    const reached = layout.walk(row, count);
    this.#moveToRow(layout, reached.row);
    this.hidden = reached.moved === count ? -y - count * this.rowHeight : 0;
  }

  /** The rows that reach down `height`, having scrolled back if they would not fill `viewHeight`. */
  rowsInView(layout: RowLayout, height: number, viewHeight: number): ScreenRow[] {
    const rows = this.#rowsDownTo(layout, height);
    if (rows.length * this.rowHeight - this.hidden >= viewHeight || this.offset + this.hidden === 0) return rows;
    this.putRowAt(layout, rows[rows.length - 1], viewHeight - this.rowHeight);
    return this.#rowsDownTo(layout, height);
  }

  /** For the scroll bar: how far down the view is, and how high the whole text. */
  extent(layout: RowLayout, rows: ScreenRow[]): { y: number; height: number } {
    const { buffer } = layout;
    const { rowHeight, hidden } = this;
    if (!layout.settings.wrap) return { y: this.line * rowHeight + hidden, height: buffer.lineCount * rowHeight };
    const { to, block: { line } } = rows[rows.length - 1];
    const above = this.#estimate(layout, this.line, startOf(rows[0]));
    const below = this.#estimate(layout, buffer.lineCount - 1 - line.index, buffer.length - line.start - to);
    return { y: above + hidden, height: above + rows.length * rowHeight + below };
  }

  #rowsDownTo(layout: RowLayout, height: number): ScreenRow[] {
    const count = Math.ceil((height + this.hidden) / this.rowHeight);
    const rows = [this.row(layout)];
    this.#moveToRow(layout, rows[0]);
    while (rows.length < count) {
      const row = layout.next(rows[rows.length - 1]);
      if (!row) break;
      rows.push(row);
    }
    return rows;
  }

  #moveToRow(layout: RowLayout, row: ScreenRow): void {
    this.offset = layout.settings.wrap ? startOf(row) : row.block.line.start;
    this.line = row.block.line.index;
  }

  /** About how high some lines and units are when wrapped: on average a line leaves half a row empty. */
  #estimate({ settings, cell }: RowLayout, lines: number, units: number): number {
    return Math.ceil(Math.max(lines, lines / 2 + units * cell / Math.max(cell, settings.width))) * this.rowHeight;
  }
}
