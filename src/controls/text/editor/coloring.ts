import { REPORT } from "../../../app/emitter.ts";
import { refusal } from "../../../base/checks.ts";
import { checkColor, type Color } from "../../../base/color.ts";
import type { TextRange } from "../../../text/boundaries.ts";
import type { TextChange } from "../../../text/text_buffer.ts";
import type { Widget } from "../../../ui/widget.ts";
import type { Block, ScreenRow } from "./row_layout.ts";
import { type LabelColor, resolveColor } from "../spans.ts";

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

/** A row's colours: the start, the end and the colour of each run, one after another. */
export type ColorRuns = readonly number[];

interface ColoredRange<Value = number> {
  start: number;
  end: number;
  readonly color: Value;
}

const NO_RUNS: ColorRuns = [];

function checkOffset(offset: number): void {
  if (!Number.isInteger(offset)) throw refusal(offset, "colour text at the offset", "an integer");
}

/** Works out the colours of an editor's rows, from the program's hooks and from the colours that it appended text in. */
export class Coloring {
  readonly hooks: { colors?: Highlighter; marks?: Highlighter } = {};
  readonly #widget: Widget;
  readonly #failed = new WeakSet<Highlighter>();
  /** In the order of the buffer. */
  #painted: ColoredRange<LabelColor>[] = [];

  constructor(widget: Widget) {
    this.#widget = widget;
  }

  /** Gives a colour to a range that comes after all the others that have one. */
  paintLast(start: number, end: number, color: LabelColor): void {
    const last = this.#painted.at(-1);
    if (last?.end === start && last.color === color) last.end = end;
    else this.#painted.push({ start, end, color });
  }

  /** Forgets the colours that were given to ranges. */
  clear(): void {
    this.#painted = [];
  }

  /** Keeps those colours on the same text after a change. */
  follow({ offset, removedLength, insertedLength, cause }: TextChange): void {
    if (cause === "load" || offset >= (this.#painted.at(-1)?.end ?? 0)) return;
    const shift = insertedLength - removedLength;
    const removedEnd = offset + removedLength;
    for (const range of this.#painted) {
      if (range.start >= offset) range.start = Math.max(range.start, removedEnd) + shift;
      if (range.end > offset) range.end = range.end > removedEnd ? range.end + shift : offset;
    }
    this.#painted = this.#painted.filter(({ start, end }) => start < end);
  }

  /** A row's text colours or marks. The answer for its block is shared out among all the block's rows. */
  runsOf(row: ScreenRow, kind: "colors" | "marks"): ColorRuns {
    const { block } = row;
    const hook = this.hooks[kind];
    const ranges = hook ? this.#ask(hook, block) : [];
    if (kind === "colors") this.#addPainted(ranges, block);
    ranges.sort((a, b) => a.start - b.start);
    let next = 0;
    for (const each of block.rows) {
      const runs: number[] = [];
      const from = each.from - block.from;
      const to = each.to - block.from;
      for (let at = from; next < ranges.length && ranges[next].start < to; next++) {
        const { start, end, color } = ranges[next];
        if (end > at && at < to) {
          runs.push(Math.max(start, at) - from, Math.min(end, to) - from, color);
          at = Math.min(end, to);
        }
        if (end > to) break;
      }
      each[kind] = runs.length > 0 ? runs : NO_RUNS;
    }
    return row[kind]!;
  }

  #addPainted(ranges: ColoredRange[], { line, from, text }: Block): void {
    const painted = this.#painted;
    const origin = line.start + from;
    let first = 0;
    for (let beyond = painted.length; first < beyond;) {
      const middle = Math.floor((first + beyond) / 2);
      if (painted[middle].end <= origin) first = middle + 1;
      else beyond = middle;
    }
    for (let i = first; i < painted.length && painted[i].start < origin + text.length; i++) {
      const { start, end, color } = painted[i];
      ranges.push({ start: start - origin, end: end - origin, color: resolveColor(color, this.#widget.style) });
    }
  }

  #ask(hook: Highlighter, { line, from, text }: Block): ColoredRange[] {
    try {
      const asked = { text, index: line.index, offset: line.start + from, partial: text.length < line.length };
      const ranges = [];
      for (const { start, end, color } of hook(asked) ?? []) {
        checkOffset(start);
        checkOffset(end);
        if (start < end) ranges.push({ start, end, color: checkColor(color, "colour text with") });
      }
      return ranges;
    } catch (error) {
      if (!this.#failed.has(hook)) queueMicrotask(() => this.#widget[REPORT](error));
      this.#failed.add(hook);
      return [];
    }
  }
}
