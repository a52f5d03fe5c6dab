import type { Editing, Selected } from "./editing.ts";

/** What moving the caret needs to know of a row's text. Offsets count from its start. */
export interface RowShape {
  readonly text: string;
  /** Whether its paragraph runs right to left. */
  readonly rightToLeft: boolean;
  /** Whether any of it may run right to left. */
  readonly reordered: boolean;
  /** Every offset, from left to right by where its caret stands; undefined if the text is not reordered. */
  order(): readonly number[] | undefined;
}

/** A row, and where it starts in the buffer. */
export interface PlacedRow {
  readonly start: number;
  readonly shape: RowShape;
}

/** How a widget cuts its text into rows. */
export interface TextRows {
  /** Whether a line may take several rows on the screen. */
  readonly wrap: boolean;
  /** The row that holds an offset; where two meet, the later. It must not depend on the scroll position. */
  rowAt(offset: number): PlacedRow;
}

function endOf(row: PlacedRow): number {
  return row.start + row.shape.text.length;
}

/** Sorts the offsets of a row by where their carets stand. */
export function orderOnScreen({ text, rightToLeft }: RowShape, caretX: (offset: number) => number): number[] {
  const xs = Array.from({ length: text.length + 1 }, (_, offset) => caretX(offset));
  const sign = rightToLeft ? -1 : 1;
  return [...xs.keys()].sort((a, b) => xs[a] - xs[b] || sign * (a - b));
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
    const editing = this.#editing;
    const row = this.#rows.wrap ? this.#rows.rowAt(editing.caretRowOffset) : undefined;
    if (row && (!forward || this.#goesOn(row))) {
      const end = endOf(row);
      // Before the blank that a row ends in, what is typed joins this row's last word and not the next row's first.
      const lastPlace = /[^ \t][ \t]$/.test(row.shape.text) ? end - 1 : end;
      const edge = forward ? lastPlace : row.start;
      const { anchor, caret } = editing.selection;
      const moves = edge !== caret || (!extend && anchor !== caret);
      if (moves) return editing.moveTo(edge, extend, forward && edge === end);
    }
    editing.move("line", forward, extend);
  }

  /** Goes one step the way that an arrow points. */
  sideways(unit: "grapheme" | "word", right: boolean, extend: boolean): void {
    const editing = this.#editing;
    const { start, end } = editing.selection;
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
    const row = this.#rows.rowAt(start);
    const order = row.shape.order();
    if (!order || end > endOf(row)) return this.#leadsOn(true);
    return order.indexOf(start - row.start) < order.indexOf(end - row.start);
  }

  /** Whether an arrow leads to later rows. */
  #leadsOn(right: boolean): boolean {
    this.#leftLeadsOn ??= this.#rows.rowAt(this.#editing.selection.caret).shape.rightToLeft;
    return right !== this.#leftLeadsOn;
  }

  /** Whether a row's line goes on in another row, to which the offset at its end then belongs. */
  #goesOn(row: PlacedRow): boolean {
    const { buffer } = this.#editing;
    const end = endOf(row);
    return end < buffer.lineEnd(buffer.lineAt(end));
  }

  /** Passes the boundaries in the order in which they show, as far as the next at which a step ends. */
  #stepOnScreen(unit: "grapheme" | "word", right: boolean): number {
    const { buffer, selection: { caret } } = this.#editing;
    const direction = right ? 1 : -1;
    let row = this.#rows.rowAt(caret);
    let index = (row.shape.order()?.indexOf(caret - row.start) ?? caret - row.start) + direction;
    let reached = caret;
    let word = { start: 0, end: 0 };
    let onNewLine = false;
    while (true) {
      const order = row.shape.order();
      const end = endOf(row);
      const goesOn = this.#goesOn(row);
      for (; index >= 0 && index <= end - row.start; index += direction) {
        const offset = row.start + (order?.[index] ?? index);
        const isStop = offset === end ? !goesOn : offset === 0 || buffer.nextGrapheme(offset - 1) === offset;
        if (!isStop) continue;
        const passed = offset > reached ? offset - 1 : offset;
        reached = offset;
        if (unit === "grapheme" || onNewLine) return reached;
        if (reached <= word.start || reached >= word.end) word = buffer.wordAt(reached);
        const inWord = reached > word.start && reached < word.end;
        if (!inWord && /\S/.test(buffer.slice(passed, passed + 1))) return reached;
      }
      const onward = this.#leadsOn(right);
      if (onward ? end === buffer.length : row.start === 0) return reached;
      const nextRowStart = goesOn ? end : buffer.nextGrapheme(end);
      const next = this.#rows.rowAt(onward ? nextRowStart : buffer.previousGrapheme(row.start));
      onNewLine = !this.#goesOn(onward ? row : next);
      if (onNewLine && reached !== caret) return reached;
      row = next;
      index = right ? 0 : row.shape.text.length;
    }
  }
}
