// Breaks a label's spans into rows, and sets each row in runs of one font and one direction.
import type { Font, TextLayout, TextSpan } from "../../font/font.ts";
import { graphemeStart, nextGrapheme, type TextRange } from "../../text/boundaries.ts";
import { fromText, type Rope } from "../../text/rope.ts";
import { orderOnScreen, type RowShape } from "./caret_moves.ts";
import type { LabelSpan } from "./spans.ts";
import { directionMark, hasRightToLeft, isIdeograph, paragraphDirection } from "./text_row.ts";

/** A span, or its part in one paragraph, with its place in the label's text. */
export interface PlacedSpan extends TextRange {
  readonly span: LabelSpan;
  readonly font: Font;
}

interface Paragraph extends TextRange {
  readonly rightToLeft: boolean;
  readonly spans: readonly PlacedSpan[];
}

/** A stretch of a row that is drawn in one go. An ellipsis is a run of no length. */
export interface Run extends TextRange {
  readonly font: Font;
  /** What gives it its direction, if that needs saying. */
  readonly mark: string;
  /** What is drawn after the mark. */
  readonly text: string;
  readonly width: number;
  /** From the row's left end. */
  x: number;
  layout?: TextLayout;
}

const ELLIPSIS = "…";

/** The parts of spans that lie in a range. */
function spansIn(spans: readonly PlacedSpan[], start: number, end: number): PlacedSpan[] {
  const touched = spans.filter((span) => span.end > start && span.start < end);
  return touched.map((span) => ({ ...span, start: Math.max(start, span.start), end: Math.min(end, span.end) }));
}

/** Joins neighbours of one font, whose letters may join too. */
function joinByFont(spans: readonly PlacedSpan[]): PlacedSpan[] {
  const joined: PlacedSpan[] = [];
  for (const span of spans) {
    const last = joined.at(-1);
    if (last?.font === span.font) joined[joined.length - 1] = { ...last, end: span.end };
    else joined.push(span);
  }
  return joined;
}

/** Cuts a text where its direction changes, which shows where one character is not beside the next. */
function directionalRanges(layout: TextLayout, rightToLeft: boolean): (TextRange & { rightToLeft: boolean })[] {
  const ranges: { start: number; end: number; rightToLeft: boolean }[] = [];
  let previous: TextSpan | undefined;
  let knowsDirection = false;
  let start = 1;
  for (let at = 1; at < layout.text.length; at++) {
    const [span] = layout.ranges(start, at + 1);
    if (!span) continue;
    const last = ranges.at(-1)!;
    const goesLeft = span.x + span.width === previous?.x;
    const goesRight = previous !== undefined && span.x === previous.x + previous.width;
    if ((goesLeft || goesRight) && (!knowsDirection || goesLeft === last.rightToLeft)) {
      last.end = at + 1;
      last.rightToLeft = goesLeft;
      knowsDirection = true;
    } else {
      ranges.push({ start, end: at + 1, rightToLeft });
      knowsDirection = false;
    }
    previous = span;
    start = at + 1;
  }
  return ranges;
}

function makeRun(text: string, { start, end, font }: PlacedSpan, mark: string): Run {
  const shown = text.slice(start, end);
  return { start, end, font, mark, text: shown, width: font.measure(mark + shown), x: 0 };
}

function layoutOf(run: Run): TextLayout {
  run.layout ??= run.font.layout(run.mark + run.text);
  return run.layout;
}

/** One row of a label. Offsets count from the start of the label's text, and `x` from the row's left end. */
export class LabelRow implements RowShape {
  readonly start: number;
  /** All its text, with the blanks at which it was broken and what an ellipsis hides. */
  readonly text: string;
  /** Where what is drawn of that ends. */
  readonly shownEnd: number;
  /** Whether it ends in an ellipsis. */
  readonly isCut: boolean;
  readonly rightToLeft: boolean;
  readonly reordered: boolean;
  readonly spans: readonly PlacedSpan[];
  /** From left to right. */
  readonly runs: readonly Run[];
  readonly width: number;

  constructor(text: string, paragraph: Paragraph, { start, end }: TextRange, shownEnd: number, ellipsis?: Font) {
    this.start = start;
    this.text = text.slice(start, end);
    this.shownEnd = shownEnd;
    this.isCut = ellipsis !== undefined;
    this.rightToLeft = paragraph.rightToLeft;
    this.reordered = this.rightToLeft || hasRightToLeft(this.text);
    this.spans = spansIn(paragraph.spans, start, shownEnd);
    const runs = this.#makeRuns(text);
    if (ellipsis) {
      const width = ellipsis.measure(ELLIPSIS);
      const run = { start: shownEnd, end: shownEnd, font: ellipsis, mark: "", text: ELLIPSIS, width, x: 0 };
      runs.splice(this.rightToLeft ? 0 : runs.length, 0, run);
    }
    let x = 0;
    for (const run of runs) {
      run.x = x;
      x += run.width;
    }
    this.runs = runs;
    this.width = x;
  }

  order(): readonly number[] | undefined {
    return this.reordered ? orderOnScreen(this, (offset) => this.caretX(this.start + offset)) : undefined;
  }

  /** Where the caret stands at an offset. */
  caretX(offset: number): number {
    const run = this.runs.find(({ start, end }) => offset >= start && offset < end);
    if (!run) return this.rightToLeft ? 0 : this.width;
    return run.x + layoutOf(run).caretX(offset - run.start + run.mark.length);
  }

  /** The grapheme boundary nearest to `x`; or with `under`, an offset in the grapheme that `x` is on. */
  offsetAt(x: number, under: boolean): number {
    const run = this.runs.find((run) => x < run.x + run.width) ?? this.runs.at(-1);
    if (!run || run.start === run.end) return this.shownEnd;
    const offset = run.start + Math.max(0, layoutOf(run).offsetAt(x - run.x) - run.mark.length);
    const isOnPrevious = under &&
      this.covered(offset - 1, offset).some((span) => x >= span.x && x < span.x + span.width);
    return isOnPrevious ? offset - 1 : offset;
  }

  /** What the text between two offsets covers, from left to right. */
  covered(start: number, end: number): TextSpan[] {
    const covered: TextSpan[] = [];
    for (const run of this.runs) {
      if (run.end <= start || run.start >= end) continue;
      const shift = run.mark.length - run.start;
      const isWhole = start <= run.start && end >= run.end;
      for (const span of isWhole ? [{ x: 0, width: run.width }] : layoutOf(run).ranges(start + shift, end + shift)) {
        const last = covered.at(-1);
        if (last && last.x + last.width === run.x + span.x) last.width += span.width;
        else covered.push({ x: run.x + span.x, width: span.width });
      }
    }
    return covered;
  }

  #makeRuns(text: string): Run[] {
    const spans = joinByFont(this.spans);
    const mark = this.reordered ? directionMark(this.rightToLeft) : "";
    if (!this.reordered || spans.length < 2) return spans.map((span) => makeRun(text, span, mark));
    // The row in one font tells the order, which the runs then take in their own fonts.
    const layout = spans[0].font.layout(mark + text.slice(this.start, this.shownEnd));
    const shift = this.start - mark.length;
    const placed = directionalRanges(layout, this.rightToLeft).flatMap(({ start, end, rightToLeft }) =>
      spansIn(spans, start + shift, end + shift).map((span) => ({
        run: makeRun(text, span, directionMark(rightToLeft)),
        x: layout.ranges(span.start - shift, span.end - shift)[0]?.x ?? 0,
      }))
    );
    return placed.sort((a, b) => a.x - b.x).map(({ run }) => run);
  }
}

/** A label's text in its fonts. */
export class LabelLayout {
  readonly text: string;
  readonly spans: readonly PlacedSpan[];
  readonly #paragraphs: Paragraph[] = [];
  readonly #wrap: boolean;
  #rope: Rope | undefined;
  /** The rows at the last two widths: a container measures at one and then places at another. */
  #known: { width: number; rows: LabelRow[] }[] = [];

  constructor(spans: readonly LabelSpan[], fontOf: (span: LabelSpan) => Font, wrap: boolean) {
    const placed: PlacedSpan[] = [];
    let text = "";
    for (const span of spans) {
      placed.push({ start: text.length, end: text.length + span.text.length, span, font: fontOf(span) });
      text += span.text;
    }
    this.text = text;
    this.spans = placed;
    this.#wrap = wrap;
    let first = 0;
    let start = 0;
    for (const line of text.split("\n")) {
      const end = start + line.length - (line.endsWith("\r") ? 1 : 0);
      while (placed[first]?.end <= start) first++;
      let beyond = first;
      while (placed[beyond]?.start < end) beyond++;
      const direction = paragraphDirection(line);
      const rightToLeft = direction ? direction === "rtl" : this.#paragraphs.at(-1)?.rightToLeft ?? false;
      this.#paragraphs.push({ start, end, rightToLeft, spans: spansIn(placed.slice(first, beyond), start, end) });
      start += line.length + 1;
    }
  }

  /** Its rows at a width, which without wrapping are cut to it. */
  rows(width: number): LabelRow[] {
    const known = this.#known.find((known) => known.width === width);
    if (known) return known.rows;
    const rows = this.#paragraphs.flatMap((each) => this.#wrap ? this.#wrapped(each, width) : [this.#cut(each, width)]);
    this.#known = [{ width, rows }, ...this.#known.slice(0, 1)];
    return rows;
  }

  /** The width of the widest row, and how many there are, when those that wrap do so at `wrapWidth`. */
  extent(wrapWidth: number): { width: number; count: number } {
    const widths = this.#wrap
      ? this.rows(wrapWidth).map((row) => Math.max(row.width, this.#measure(row.spans, row.start, row.shownEnd)))
      : this.#paragraphs.map(({ spans, start, end }) => this.#measure(spans, start, end));
    return { width: widths.reduce((most, width) => Math.max(most, width)), count: widths.length };
  }

  #measure(spans: readonly PlacedSpan[], start: number, end: number): number {
    let width = 0;
    for (const span of spans.length === 1 ? spans : joinByFont(spansIn(spans, start, end))) {
      width += span.font.measure(this.text.slice(Math.max(start, span.start), Math.min(end, span.end)));
    }
    return width;
  }

  /** How far a paragraph's text fits in a width from `start` on, in whole graphemes. */
  #fit({ spans, end }: Paragraph, start: number, width: number): number {
    let fitting = start;
    // Measuring the whole rest for each row would take quadratic time.
    let beyond = Math.min(end, start + Math.max(1, Math.ceil(width / 4)));
    while (this.#measure(spans, start, beyond) <= width) {
      if (beyond === end) return end;
      fitting = beyond;
      beyond = Math.min(end, start + 2 * (beyond - start));
    }
    while (beyond - fitting > 1) {
      const middle = Math.floor((fitting + beyond) / 2);
      if (this.#measure(spans, start, middle) <= width) fitting = middle;
      else beyond = middle;
    }
    this.#rope ??= fromText(this.text);
    return Math.max(start, graphemeStart(this.#rope, fitting));
  }

  #withoutBlanks(start: number, end: number): number {
    return start + this.text.slice(start, end).trimEnd().length;
  }

  #cut(paragraph: Paragraph, width: number): LabelRow {
    const { spans, start, end } = paragraph;
    if (this.#measure(spans, start, end) <= width) return new LabelRow(this.text, paragraph, paragraph, end);
    const { font } = spans[0];
    const room = width - font.measure(ELLIPSIS);
    const shownEnd = this.#withoutBlanks(start, this.#fit(paragraph, start, Math.max(0, room)));
    return new LabelRow(this.text, paragraph, paragraph, shownEnd, room >= 0 ? font : undefined);
  }

  /** Breaks at spaces and between ideographs, and inside a word only where it must. */
  #wrapped(paragraph: Paragraph, width: number): LabelRow[] {
    const { text } = this;
    const rows: LabelRow[] = [];
    let { start } = paragraph;
    do {
      let end = this.#fit(paragraph, start, width);
      if (end < paragraph.end && !isIdeograph(text.charCodeAt(end))) {
        const space = text.slice(start, end + 1).lastIndexOf(" ");
        if (space > 0) end = start + space;
      }
      if (end === start && end < paragraph.end) end = nextGrapheme(this.#rope!, start);
      const shownEnd = end < paragraph.end ? this.#withoutBlanks(start, end) : end;
      while (end < paragraph.end && text[end] === " ") end++;
      rows.push(new LabelRow(text, paragraph, { start, end }, shownEnd));
      start = end;
    } while (start < paragraph.end);
    return rows;
  }
}
