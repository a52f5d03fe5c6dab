import { checkNumber } from "../base/checks.ts";
import type { Graphemes } from "./shaping.ts";

/** A stretch of a line of text, in pixels from its left end. */
export interface TextSpan {
  /** The left edge. */
  x: number;
  /** The distance to the right edge. */
  width: number;
}

/** Where the characters of one line lie. Offsets count UTF-16 units; distances are pixels from the line's left end. */
export interface TextLayout {
  /** The text that was laid out. */
  readonly text: string;
  /** The width of the whole line. */
  readonly width: number;
  /** Where the caret stands at an offset. One inside a grapheme counts as its start, one beyond the text as its end. */
  caretX(offset: number): number;
  /** The grapheme boundary whose caret is nearest to `x`. */
  offsetAt(x: number): number;
  /** What a selection between two offsets covers, from left to right: several spans where directions mix. */
  ranges(start: number, end: number): TextSpan[];
}

/** @internal Answers a {@linkcode TextLayout}'s questions from the places of its graphemes. */
export class GraphemeLayout implements TextLayout {
  readonly text: string;
  readonly width: number;
  readonly #line: Graphemes;

  constructor(text: string, line: Graphemes) {
    this.text = text;
    this.width = line.width;
    this.#line = line;
  }

  caretX(offset: number): number {
    return this.#caret(this.#boundary(checkNumber(offset, "place the caret at")));
  }

  offsetAt(x: number): number {
    const { starts, lefts, levels } = this.#line;
    x = Math.max(-1, Math.min(this.width + 1, checkNumber(x, "find the offset at")));
    // Carets stand in order unless directions mix, and then each must be tried.
    const first = levels ? 0 : lastAtMost(lefts, x);
    const last = levels ? lefts.length : Math.min(lefts.length, first + 1);
    let best = first;
    let least = Math.abs(this.#caret(first) - x);
    for (let i = first + 1; i <= last; i++) {
      const distance = Math.abs(this.#caret(i) - x);
      if (distance > least || (distance === least && this.#caret(i) > x)) continue;
      best = i;
      least = distance;
    }
    return starts[best];
  }

  ranges(start: number, end: number): TextSpan[] {
    const { lefts, rights, levels } = this.#line;
    const anchor = this.#boundary(checkNumber(start, "select from"));
    const focus = this.#boundary(checkNumber(end, "select to"));
    const stop = Math.max(anchor, focus);
    const spans: TextSpan[] = [];
    for (let first = Math.min(anchor, focus); first < stop;) {
      let next = levels ? first + 1 : stop;
      while (next < stop && levels![next] === levels![first]) next++;
      const x = Math.min(lefts[first], lefts[next - 1]);
      const width = Math.max(rights[first], rights[next - 1]) - x;
      if (width > 0) spans.push({ x, width });
      first = next;
    }
    const merged: TextSpan[] = [];
    for (const span of spans.sort((one, other) => one.x - other.x)) {
      const last = merged.at(-1);
      if (last && last.x + last.width === span.x) last.width += span.width;
      else merged.push(span);
    }
    return merged;
  }

  #boundary(offset: number): number {
    return lastAtMost(this.#line.starts, offset);
  }

  /** Between directions the caret stays with the outer one, which gives every boundary a place of its own. */
  #caret(boundary: number): number {
    const { lefts, rights, levels, baseLevel } = this.#line;
    if (boundary === lefts.length) return baseLevel ? 0 : this.width;
    if (!levels) return lefts[boundary];
    if (boundary === 0) return baseLevel ? this.width : 0;
    const before = levels[boundary - 1];
    const after = levels[boundary];
    if (before < after) return before & 1 ? lefts[boundary - 1] : rights[boundary - 1];
    return after & 1 ? rights[boundary] : lefts[boundary];
  }
}

/** @internal The index of the last entry of a rising list that is at most `value`, or 0. */
export function lastAtMost(list: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = list.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (list[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}
