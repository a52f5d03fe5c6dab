import type { Font } from "../../../font/font.ts";
import { graphemeStart } from "../../../text/boundaries.ts";
import { ropeOf, type TextBuffer, type TextChange } from "../../../text/text_buffer.ts";
import { isIdeograph, paragraphDirection, TextRow } from "../text_row.ts";

/** A line of the buffer that has been looked at. */
export interface Line {
  index: number;
  start: number;
  readonly length: number;
  readonly rightToLeft: boolean;
  /** Whether it has no letter, and so runs the way that the lines above it do. */
  readonly neutral: boolean;
  readonly blocks: Map<number, Block>;
}

/** As much of a line as is laid out and coloured in one go: all of it, unless it is very long. */
export interface Block {
  readonly line: Line;
  readonly index: number;
  /** Where it starts in its line. */
  readonly from: number;
  readonly text: string;
  readonly rows: ScreenRow[];
}

/** One row on the screen. */
export interface ScreenRow {
  readonly block: Block;
  readonly index: number;
  /** Where it starts and ends in its line. */
  readonly from: number;
  readonly to: number;
  /** How far it is drawn from the edge at which its line starts. Only a part of a long line is not at 0. */
  readonly advance: number;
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
const MAX_LINES = 2048;
/** How far along a line, and how many lines up, a letter is looked for that gives the line its direction. */
const DIRECTION_UNITS = 256;
const DIRECTION_LINES = 8;
/** Emoji sequences and stacked marks take many units for little width. */
const MOST_UNITS_A_COLUMN = 12;

/** Where a row starts in the buffer. */
export function startOf(row: ScreenRow): number {
  return row.block.line.start + row.from;
}

/**
 * Cuts a buffer's lines into rows, only where asked, and keeps the answers until the text changes. An "advance" is a
 * distance from the edge at which a line starts, which is the right for a line that runs right to left. Scrolling
 * sideways moves every line towards its end, so a view that is not scrolled shows the start of each.
 */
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

  /** The advance at which the view starts. The units before it, in a long line, are taken to be a column each. */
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
    const old = this.#lines;
    const keepsNumbers = removedLines === insertedLines;
    if (!keepsNumbers) this.#lines = new Map();
    old.forEach((line) => {
      if (line.index > first + removedLines) {
        line.index += insertedLines - removedLines;
        line.start += insertedLength - removedLength;
      } else if (line.index >= first) return old.delete(line.index);
      if (!keepsNumbers) this.#lines.set(line.index, line);
    });
    for (let distance = 1; distance <= DIRECTION_LINES; distance++) {
      const line = this.#lines.get(first + insertedLines + distance);
      if (line && !line.neutral) break;
      if (line && line.rightToLeft !== this.#followsRightToLeft(line.index)) this.#lines.delete(line.index);
    }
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
      for (const row of [...blocks.values()].flatMap((block) => block.rows)) {
        row.colors = undefined;
        row.marks = undefined;
      }
    }
  }

  /** The row that shows the caret at an offset. Where two rows meet, that is the later. `near` guesses its line. */
  rowAt(offset: number, near = -1): ScreenRow {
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
  steadyRowAt(offset: number): ScreenRow {
    // A screen reader may go through a whole text with no paint between to forget what is out of view.
    if (this.#lines.size > MAX_LINES) this.keep(0, -1);
    const line = this.#line(this.buffer.lineAt(offset));
    if (!this.isWindowed(line)) return this.rowAt(offset, line.index);
    this.#blockRows ??= new RowLayout(this.buffer, { ...this.settings, wrap: true, width: Number.MAX_SAFE_INTEGER });
    return this.#blockRows.rowAt(offset, line.index);
  }

  /** The row below, if there is one. */
  next({ block, index }: ScreenRow): ScreenRow | undefined {
    const { line, rows } = block;
    if (index + 1 < rows.length) return rows[index + 1];
    if (this.settings.wrap && rows[index].to < line.length) return this.#block(line, block.index + 1).rows[0];
    const below = this.#lines.get(line.index + 1) ??
      (line.index + 1 < this.buffer.lineCount ? this.#line(line.index + 1) : undefined);
    return below && this.#block(below, 0).rows[0];
  }

  /** The row above, if there is one. */
  previous({ block, index }: ScreenRow): ScreenRow | undefined {
    if (index > 0) return block.rows[index - 1];
    if (block.index > 0) return this.#block(block.line, block.index - 1).rows.at(-1);
    if (block.line.index === 0) return undefined;
    const above = this.#line(block.line.index - 1);
    return this.#block(above, this.#blockCount(above) - 1).rows.at(-1);
  }

  /** The row some way down, or up if `count` is negative, as far as there are any; and how far that is. */
  walk(row: ScreenRow, count: number): { row: ScreenRow; moved: number } {
    if (!this.settings.wrap) {
      const from = row.block.line.index;
      const to = Math.max(0, Math.min(this.buffer.lineCount - 1, from + count));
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

  /** Turns a distance from the left of the content into an advance from the right, or the other way about. */
  mirror(distance: number): number {
    return 2 * this.#scrollX + this.settings.width - this.cell - distance;
  }

  /** Where a row's left end is, from the left of the content. */
  leftOf(row: ScreenRow): number {
    return row.shape.rightToLeft ? this.mirror(row.advance + row.shape.width) : row.advance;
  }

  /** The advance of the caret at an offset in a row's line. */
  caretAdvance(row: ScreenRow, offset: number): number {
    const { shape } = row;
    const column = offset - row.block.line.start;
    if (column < row.from) return column * this.cell;
    if (column > row.to) return row.advance + shape.width + (column - row.to) * this.cell;
    const x = shape.caretX(column - row.from);
    return row.advance + (shape.rightToLeft ? shape.width - x : x);
  }

  /** The offset in a row that is nearest to an advance, or with `under`, that the advance is on. */
  offsetAt(row: ScreenRow, advance: number, under = false): number {
    const { shape, block: { line } } = row;
    const end = row.advance + shape.width;
    if (this.isWindowed(line) && (advance < row.advance || advance > end)) {
      const column = Math.round(advance < row.advance ? advance / this.cell : row.to + (advance - end) / this.cell);
      return this.#graphemeStart(line.start + Math.max(0, Math.min(line.length, column)));
    }
    const column = row.from + shape.offsetAt(shape.rightToLeft ? end - advance : advance - row.advance, under);
    // The end of a wrapped row is the start of the next.
    const spills = this.settings.wrap && column === row.to && column < line.length;
    return spills ? this.buffer.previousGrapheme(line.start + column) : line.start + column;
  }

  #graphemeStart(offset: number): number {
    return graphemeStart(this.buffer[ropeOf], offset);
  }

  #line(index: number): Line {
    const known = this.#lines.get(index);
    if (known) return known;
    const start = this.buffer.lineStart(index);
    const end = this.buffer.lineEnd(index);
    const direction = this.#directionOf(start, end);
    const rightToLeft = direction ? direction === "rtl" : this.#followsRightToLeft(index);
    const line = { index, start, length: end - start, rightToLeft, neutral: !direction, blocks: new Map() };
    this.#lines.set(index, line);
    return line;
  }

  #directionOf(start: number, end: number): "ltr" | "rtl" | undefined {
    return paragraphDirection(this.buffer.slice(start, Math.min(end, start + DIRECTION_UNITS)));
  }

  /** Whether the nearest line above that has a letter runs right to left. */
  #followsRightToLeft(index: number): boolean {
    for (let above = index - 1; above >= Math.max(0, index - DIRECTION_LINES); above--) {
      const direction = this.#directionOf(this.buffer.lineStart(above), this.buffer.lineEnd(above));
      if (direction) return direction === "rtl";
    }
    return false;
  }

  #blockCount(line: Line): number {
    return this.settings.wrap ? Math.max(1, Math.floor(line.length / WRAP_BLOCK)) : 1;
  }

  #blockStart(line: Line, index: number): number {
    if (index === 0) return 0;
    if (index === this.#blockCount(line)) return line.length;
    const { buffer } = this;
    const at = line.start + index * WRAP_BLOCK;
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
      else this.#addRow(block, 0, 0, this.#shape(line, text));
    }
    line.blocks.set(index, block);
    return block;
  }

  #window(line: Line): Block {
    const { buffer, cell, settings: { width } } = this;
    const column = Math.min(line.length, Math.max(0, Math.floor(this.#scrollX / cell) - 1));
    const start = this.#graphemeStart(line.start + column);
    const reach = Math.min(line.start + line.length, start + MOST_UNITS_A_COLUMN * Math.ceil(width / cell + 4));
    const ample = this.#overflowing(line, buffer.slice(start, reach), 0, width + 4 * cell);
    // Reordered text would lose its two ends, and the caret with them, if it ran past the edges.
    const count = ample.fit(ample.reordered ? Math.max(0, width - cell) : width + 4 * cell);
    const shape = this.#shape(line, buffer.slice(start, Math.max(start, this.#graphemeStart(start + count))));
    const block = { line, index: 0, from: start - line.start, text: shape.text, rows: [] };
    this.#addRow(block, 0, ample.reordered ? this.#scrollX : column * cell, shape);
    return block;
  }

  #wrap(block: Block): void {
    const { text, line } = block;
    const origin = line.start + block.from;
    // One column is kept for the space that a row ends in, and on the right, another for the caret.
    const width = Math.max(this.cell, this.settings.width - (line.rightToLeft ? 2 : 1) * this.cell);
    let at = 0;
    do {
      const rest = this.#overflowing(line, text, at, width);
      if (rest.width <= width) return this.#addRow(block, at, 0, rest);
      let count = rest.fit(width);
      if (!isIdeograph(rest.text.charCodeAt(count))) {
        count = Math.max(rest.text.lastIndexOf(" ", count), rest.text.lastIndexOf("\t", count - 1)) + 1 || count;
      }
      if (!rest.simple || count === rest.text.length) count = this.#graphemeStart(origin + at + count) - origin - at;
      if (count <= 0) count = this.buffer.nextGrapheme(origin + at) - origin - at;
      this.#addRow(block, at, 0, this.#shape(line, text.slice(at, at + count)));
      at += count;
    } while (at < text.length);
  }

  /** Lays out the text from `at` on: a little more of it than fits in `width`, if there is that much. */
  #overflowing(line: Line, text: string, at: number, width: number): TextRow {
    for (let count = Math.ceil(width / this.cell) + 2;; count *= 2) {
      const end = at + count + (text.codePointAt(at + count - 1)! > 0xffff ? 1 : 0);
      const shape = this.#shape(line, text.slice(at, end));
      if (shape.width > width || end >= text.length) return shape;
    }
  }

  #shape(line: Line, text: string): TextRow {
    return new TextRow(text, this.settings.font, this.settings.tabWidth * this.cell, line.rightToLeft);
  }

  #addRow(block: Block, at: number, advance: number, shape: TextRow): void {
    const from = block.from + at;
    const to = from + shape.text.length;
    block.rows.push({ block, index: block.rows.length, from, to, advance, shape, colors: undefined, marks: undefined });
  }
}
