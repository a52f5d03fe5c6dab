import type { Font } from "../../font/font.ts";
import type { TextBuffer, TextChange } from "../../text/text_buffer.ts";
import { TextRow } from "./text_row.ts";

/** A line of the buffer that has been looked at. */
export interface Line {
  index: number;
  start: number;
  readonly length: number;
  readonly blocks: Map<number, Block>;
}

/** As much of a line as is laid out and coloured in one go: all of it, unless it is very long. */
export interface Block {
  readonly line: Line;
  readonly index: number;
  /** Where it starts in its line. */
  readonly from: number;
  readonly text: string;
  readonly rows: Row[];
}

/** One row on the screen. */
export interface Row {
  readonly block: Block;
  readonly index: number;
  /** Where it starts and ends in its line. */
  readonly from: number;
  readonly to: number;
  /** Where it is drawn, from the left of the content. */
  readonly x: number;
  readonly shape: TextRow;
  /** Its colours and marks, once they have been asked for, as runs of start, end and colour. */
  colors: readonly number[] | undefined;
  marks: readonly number[] | undefined;
}

/** All that the layout depends on, other than the text and the scroll position. */
export interface LayoutSettings {
  readonly font: Font;
  readonly tabWidth: number;
  readonly wrap: boolean;
  /** The room for text. */
  readonly width: number;
}

/** Unwrapped, a longer line is laid out only where it is in view. */
const LONG_LINE = 2048;
/** A line of twice this length is wrapped in blocks, each of which starts a row, so that none depends on another. */
const WRAP_BLOCK = 4096;
/** How far a block's end moves to come after a space. */
const BLOCK_SLACK = 64;
const MAX_BLOCKS = 32;
/** Emoji sequences and stacked marks take many units for little width. */
const MOST_UNITS_A_COLUMN = 12;

/** Where a row starts in the buffer. */
export function startOf(row: Row): number {
  return row.block.line.start + row.from;
}

function isIdeograph(unit: number): boolean {
  return unit >= 0x3040 && unit <= 0x9fff;
}

/** Cuts a buffer's lines into rows, only where asked, and keeps the answers until the text changes. */
export class RowLayout {
  readonly buffer: TextBuffer;
  readonly settings: LayoutSettings;
  /** The width of a column. */
  readonly cell: number;
  #lines = new Map<number, Line>();
  #scrollX = 0;
  /** The same text in rows as long as blocks, made when a windowed line needs them. */
  #blockRows: RowLayout | undefined;

  constructor(buffer: TextBuffer, settings: LayoutSettings) {
    this.buffer = buffer;
    this.settings = settings;
    this.cell = settings.font.averageWidth;
  }

  /** The view's left edge. The units before it, in a long line, are taken to be a column each. */
  get scrollX(): number {
    return this.#scrollX;
  }
  set scrollX(x: number) {
    if (x === this.#scrollX) return;
    this.#scrollX = x;
    for (const line of this.#lines.values()) if (this.isWindowed(line)) line.blocks.clear();
  }

  /** Whether only the part of a line that is in view has a row. */
  isWindowed(line: Line): boolean {
    return line.length > LONG_LINE && !this.settings.wrap;
  }

  /** Forgets the lines that a change touched, and moves those after them. */
  follow({ line: first, removedLines, insertedLines, removedLength, insertedLength }: TextChange): void {
    this.#blockRows = undefined;
    const old = this.#lines, lines = this.#lines = removedLines === insertedLines ? old : new Map();
    old.forEach((line) => {
      if (line.index > first + removedLines) {
        line.index += insertedLines - removedLines;
        line.start += insertedLength - removedLength;
      } else if (line.index >= first) return old.delete(line.index);
      if (lines !== old) lines.set(line.index, line);
    });
  }

  /** Forgets the lines outside a range. */
  keep(first: number, last: number): void {
    this.#blockRows?.keep(first, last);
    if (this.#lines.size <= last - first + 1) return;
    for (const index of this.#lines.keys()) if (index < first || index > last) this.#lines.delete(index);
  }

  /** Forgets the colours and marks from a line on. */
  uncolor(first: number): void {
    for (const { index, blocks } of this.#lines.values()) {
      if (index < first) continue;
      for (const { rows } of blocks.values()) for (const row of rows) row.colors = row.marks = undefined;
    }
  }

  /** The row that shows the caret at an offset. Where two rows meet, that is the later. `near` guesses its line. */
  rowAt(offset: number, near = -1): Row {
    let line = this.#lines.get(near);
    if (!line || offset < line.start || offset > line.start + line.length) {
      line = this.#line(this.buffer.lineAt(offset));
    }
    const column = offset - line.start;
    let index = Math.min(this.#blockCount(line) - 1, Math.floor(column / WRAP_BLOCK));
    if (index > 0 && column < (line.blocks.get(index)?.from ?? this.#blockStart(line, index))) index--;
    const { rows } = this.#block(line, index);
    let at = rows.length - 1;
    while (at > 0 && rows[at].from > column) at--;
    return rows[at];
  }

  /** As `rowAt`, but of a windowed line it gives a part that is the same whatever is in view. */
  steadyRowAt(offset: number): Row {
    const line = this.#line(this.buffer.lineAt(offset));
    if (!this.isWindowed(line)) return this.rowAt(offset, line.index);
    this.#blockRows ??= new RowLayout(this.buffer, { ...this.settings, wrap: true, width: Number.MAX_SAFE_INTEGER });
    return this.#blockRows.rowAt(offset, line.index);
  }

  /** The row below, if there is one. */
  next({ block, index }: Row): Row | undefined {
    const { line, rows } = block;
    if (index + 1 < rows.length) return rows[index + 1];
    if (this.settings.wrap && rows[index].to < line.length) return this.#block(line, block.index + 1).rows[0];
    const below = this.#lines.get(line.index + 1) ??
      (line.index + 1 < this.buffer.lineCount ? this.#line(line.index + 1) : undefined);
    return below && this.#block(below, 0).rows[0];
  }

  /** The row above, if there is one. */
  previous({ block, index }: Row): Row | undefined {
    if (index > 0) return block.rows[index - 1];
    if (block.index > 0) return this.#block(block.line, block.index - 1).rows.at(-1);
    if (block.line.index === 0) return undefined;
    const above = this.#line(block.line.index - 1);
    return this.#block(above, this.#blockCount(above) - 1).rows.at(-1);
  }

  /** The row some way down, or up if `count` is negative, as far as there are any; and how far that is. */
  walk(row: Row, count: number): { row: Row; moved: number } {
    if (!this.settings.wrap) {
      const from = row.block.line.index, to = Math.max(0, Math.min(this.buffer.lineCount - 1, from + count));
      return { row: this.#block(this.#line(to), 0).rows[0], moved: to - from };
    }
    let moved = 0;
    for (; moved !== count; moved += Math.sign(count)) {
      const other = count > 0 ? this.next(row) : this.previous(row);
      if (!other) break;
      row = other;
    }
    return { row, moved };
  }

  /** Where the caret stands at an offset in a row's line, from the left of the content. */
  caretX(row: Row, offset: number): number {
    const column = offset - row.block.line.start;
    if (column < row.from) return column * this.cell;
    if (column > row.to) return row.x + row.shape.width + (column - row.to) * this.cell;
    return row.x + row.shape.caretX(column - row.from);
  }

  /** The offset in a row that is nearest to `x`, or with `under`, that `x` is on. */
  offsetAt(row: Row, x: number, under = false): number {
    const { line } = row.block, right = row.x + row.shape.width;
    if (this.isWindowed(line) && (x < row.x || x > right)) {
      const column = Math.round(x < row.x ? x / this.cell : row.to + (x - right) / this.cell);
      return this.boundary(line.start + Math.max(0, Math.min(line.length, column)));
    }
    const column = row.from + row.shape.offsetAt(x - row.x, under);
    // The end of a wrapped row is the start of the next.
    const spills = this.settings.wrap && column === row.to && column < line.length;
    return spills ? this.buffer.previousGrapheme(line.start + column) : line.start + column;
  }

  /** The start of the grapheme that holds an offset. */
  boundary(offset: number): number {
    const { buffer } = this;
    return offset < buffer.length ? buffer.previousGrapheme(buffer.nextGrapheme(offset)) : offset;
  }

  #line(index: number): Line {
    let line = this.#lines.get(index);
    if (line) return line;
    const start = this.buffer.lineStart(index);
    this.#lines.set(index, line = { index, start, length: this.buffer.lineEnd(index) - start, blocks: new Map() });
    return line;
  }

  #blockCount(line: Line): number {
    return this.settings.wrap ? Math.max(1, Math.floor(line.length / WRAP_BLOCK)) : 1;
  }

  #blockStart(line: Line, index: number): number {
    if (index === 0) return 0;
    if (index === this.#blockCount(line)) return line.length;
    const { buffer } = this, at = line.start + index * WRAP_BLOCK;
    const space = buffer.slice(at, at + BLOCK_SLACK).indexOf(" ");
    return buffer.nextGrapheme(space < 0 ? buffer.previousGrapheme(at) : at + space) - line.start;
  }

  #block(line: Line, index: number): Block {
    let block = line.blocks.get(index);
    if (block) return block;
    if (line.blocks.size >= MAX_BLOCKS) line.blocks.delete(line.blocks.keys().next().value!);
    if (this.isWindowed(line)) block = this.#window(line);
    else {
      const from = this.#blockStart(line, index);
      const text = this.buffer.slice(line.start + from, line.start + this.#blockStart(line, index + 1));
      block = { line, index, from, text, rows: [] };
      if (this.settings.wrap) this.#wrap(block);
      else this.#addRow(block, 0, 0, this.#shape(text));
    }
    line.blocks.set(index, block);
    return block;
  }

  #window(line: Line): Block {
    const { buffer, cell } = this, lineEnd = line.start + line.length;
    const column = Math.min(line.length, Math.max(0, Math.floor(this.#scrollX / cell) - 1));
    const start = this.boundary(line.start + column), { width } = this.settings;
    const reach = buffer.slice(start, Math.min(lineEnd, start + MOST_UNITS_A_COLUMN * Math.ceil(width / cell + 4)));
    const ample = this.#overflowing(reach, 0, width + 4 * cell);
    // Text that runs from the right would lose its two ends, and the caret with them, if it ran past the edges.
    const reversed = ample.caretX(0) > 0;
    const count = ample.fit(reversed ? Math.max(0, width - cell) : width + 4 * cell);
    const shape = this.#shape(buffer.slice(start, Math.max(start, this.boundary(start + count))));
    const block = { line, index: 0, from: start - line.start, text: shape.text, rows: [] };
    this.#addRow(block, 0, reversed ? this.#scrollX : column * cell, shape);
    return block;
  }

  #wrap(block: Block): void {
    const { text } = block, origin = block.line.start + block.from;
    // One column is kept for the space that a row ends in.
    const width = Math.max(this.cell, this.settings.width - this.cell);
    for (let at = 0;;) {
      const rest = this.#overflowing(text, at, width);
      if (rest.width <= width) return this.#addRow(block, at, 0, rest);
      let count = rest.fit(width);
      if (!isIdeograph(rest.text.charCodeAt(count))) {
        count = Math.max(rest.text.lastIndexOf(" ", count), rest.text.lastIndexOf("\t", count - 1)) + 1 || count;
      }
      if (!rest.simple || count === rest.text.length) count = this.boundary(origin + at + count) - origin - at;
      if (count <= 0) count = this.buffer.nextGrapheme(origin + at) - origin - at;
      this.#addRow(block, at, 0, this.#shape(text.slice(at, at + count)));
      if ((at += count) >= text.length) return;
    }
  }

  /** Lays out the text from `at` on: a little more of it than fits in `width`, if there is that much. */
  #overflowing(text: string, at: number, width: number): TextRow {
    for (let count = Math.ceil(width / this.cell) + 2;; count *= 2) {
      const end = at + count + (text.codePointAt(at + count - 1)! > 0xffff ? 1 : 0);
      const shape = this.#shape(text.slice(at, end));
      if (shape.width > width || end >= text.length) return shape;
    }
  }

  #shape(text: string): TextRow {
    return new TextRow(text, this.settings.font, this.settings.tabWidth * this.cell);
  }

  #addRow(block: Block, at: number, x: number, shape: TextRow): void {
    const from = block.from + at, to = from + shape.text.length;
    block.rows.push({ block, index: block.rows.length, from, to, x, shape, colors: undefined, marks: undefined });
  }
}
