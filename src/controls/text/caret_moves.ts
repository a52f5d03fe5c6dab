import type { Editing, Selected } from "./editing.ts";
import type { TextRow } from "./text_row.ts";

/** A row, and where it starts in the buffer. */
export interface PlacedRow {
  readonly start: number;
  readonly shape: TextRow;
}

/** How a widget cuts its text into rows. */
export interface TextRows {
  /** Whether a line may take several rows on the screen. */
  readonly wrap: boolean;
  /** The row that holds an offset; where two meet, the later. It must not depend on the scroll position. */
  rowAt(offset: number): PlacedRow;
}

/** How many lines up an empty line looks for a direction. */
const MOST_EMPTY_LINES = 8;

function endOf(row: PlacedRow): number {
  return row.start + row.shape.text.length;
}

/** The moves of the caret that depend on how the text is shown: Left, Right, Home and End. */
export class CaretMoves {
  readonly #editing: Editing;
  readonly #rows: TextRows;
  /**
   * Whether it is Left that leads on to later rows. A run of presses keeps the answer of its first line, or two lines
   * of opposite directions would hand the caret back and forth.
   */
  #leftLeadsOn: boolean | undefined;
  /** The selection that the last press left. Any other ends the run. */
  #run: Selected | undefined;

  constructor(editing: Editing, rows: TextRows) {
    this.#editing = editing;
    this.#rows = rows;
  }

  /** Goes to the start or end of the caret's row, and from there to that of its line. */
  toEdge(forward: boolean, extend: boolean): void {
    const editing = this.#editing, row = this.#rows.wrap ? this.#rows.rowAt(editing.caretRowOffset) : undefined;
    if (row && (!forward || this.#goesOn(row))) {
      // Before the blank that a row ends in, what is typed joins this row's last word and not the next row's first.
      const end = endOf(row), edge = !forward ? row.start : /[^ \t][ \t]$/.test(row.shape.text) ? end - 1 : end;
      const { anchor, caret } = editing.selection, moves = edge !== caret || (!extend && anchor !== caret);
      if (moves) return editing.moveTo(edge, extend, forward && edge === end);
    }
    editing.move("line", forward, extend);
  }

  /** Goes one step the way that an arrow points. */
  sideways(unit: "grapheme" | "word", right: boolean, extend: boolean): void {
    const editing = this.#editing, { start, end } = editing.selection;
    if (this.#run !== editing.selection) this.#leftLeadsOn = undefined;
    if (unit === "grapheme" && !extend && start < end) {
      editing.moveTo(right === this.#endIsRight() ? end : start, false);
    } else if (this.#followsText(editing.step(unit, right))) editing.move(unit, right, extend);
    else editing.moveTo(this.#stepOnScreen(unit, right), extend);
    this.#run = editing.selection;
  }

  /** Whether a step to `target`, in the order of the text, is also a step on the screen. */
  #followsText(target: number): boolean {
    const { secret, selection: { caret } } = this.#editing;
    if (secret) return true;
    const row = this.#rows.rowAt(caret);
    if (row.shape.reordered) return false;
    if (target !== caret && target >= row.start && target < endOf(row)) return true;
    return this.#leadsOn(true) && !this.#rows.rowAt(target).shape.reordered;
  }

  #endIsRight(): boolean {
    const { secret, selection: { start, end } } = this.#editing;
    if (secret) return true;
    const row = this.#rows.rowAt(start), order = row.shape.order();
    if (!order || end > endOf(row)) return this.#leadsOn(true);
    return order.indexOf(start - row.start) < order.indexOf(end - row.start);
  }

  /** Whether an arrow leads to later rows. */
  #leadsOn(right: boolean): boolean {
    if (this.#leftLeadsOn === undefined) {
      const { buffer, selection: { caret } } = this.#editing;
      let line = buffer.lineAt(caret);
      const least = Math.max(0, line - MOST_EMPTY_LINES);
      while (line > least && buffer.lineStart(line) === buffer.lineEnd(line)) line--;
      this.#leftLeadsOn = this.#rows.rowAt(buffer.lineStart(line)).shape.rightToLeft;
    }
    return right !== this.#leftLeadsOn;
  }

  /** Whether a row's line goes on in another row, to which the offset at its end then belongs. */
  #goesOn(row: PlacedRow): boolean {
    const { buffer } = this.#editing, end = endOf(row);
    return end < buffer.lineEnd(buffer.lineAt(end));
  }

  /** Passes the boundaries in the order in which they show, as far as the next at which a step ends. */
  #stepOnScreen(unit: "grapheme" | "word", right: boolean): number {
    const { buffer, selection: { caret } } = this.#editing, by = right ? 1 : -1;
    let row = this.#rows.rowAt(caret), at = caret, word = { start: 0, end: 0 };
    let index = (row.shape.order()?.indexOf(caret - row.start) ?? caret - row.start) + by;
    for (let newLine = false;;) {
      const order = row.shape.order(), end = endOf(row), goesOn = this.#goesOn(row);
      for (; index >= 0 && index <= end - row.start; index += by) {
        const from = at, offset = row.start + (order?.[index] ?? index);
        if (offset === end ? goesOn : offset > 0 && buffer.nextGrapheme(offset - 1) !== offset) continue;
        at = offset;
        if (unit === "grapheme" || newLine) return at;
        if (at <= word.start || at >= word.end) word = buffer.wordAt(at);
        const inWord = at > word.start && at < word.end, passed = at > from ? at - 1 : at;
        if (!inWord && /\S/.test(buffer.slice(passed, passed + 1))) return at;
      }
      const on = this.#leadsOn(right);
      if (on ? end === buffer.length : row.start === 0) return at;
      const next = this.#rows.rowAt(
        on ? (goesOn ? end : buffer.nextGrapheme(end)) : buffer.previousGrapheme(row.start),
      );
      newLine = !this.#goesOn(on ? row : next);
      if (newLine && at !== caret) return at;
      row = next;
      index = right ? 0 : row.shape.text.length;
    }
  }
}
