// When a program sets all of a text, this finds what really changed, and where each place in the old text went.
import { inseparable, type Rope, slice, unitAt } from "../../text/rope.ts";

const BLOCK = 1 << 14;
/** How much of two texts is read to tell whether they are about the same. */
const SAMPLE = 4096;
/** How much text on each side of a place is looked for in the new text. */
const CONTEXT = 24;
/** In a longer change, a place only keeps its offset. */
const LONGEST_ALIGNED = 1 << 20;

/** How many units two texts have in common at their starts, or at their ends, up to `most`. */
function commonLength(rope: Rope, text: string, most: number, fromEnd: boolean): number {
  for (let done = 0; done < most; done += BLOCK) {
    const size = Math.min(BLOCK, most - done);
    const oldStart = fromEnd ? rope.length - done - size : done;
    const newStart = fromEnd ? text.length - done - size : done;
    const before = slice(rope, oldStart, oldStart + size);
    const after = text.slice(newStart, newStart + size);
    if (before === after) continue;
    let same = 0;
    while (fromEnd ? before[size - 1 - same] === after[size - 1 - same] : before[same] === after[same]) same++;
    return done + same;
  }
  return most;
}

function wordsOf(text: string): Set<string> {
  return new Set(text.toLowerCase().match(/[\p{L}\p{N}]+/gu));
}

/** Finds the place after as many letters and digits, as those are what outlasts a change of case or of punctuation. */
function alignByLetters(before: string, after: string, offset: number): number {
  const letter = /[\p{L}\p{N}]\p{M}*/gu;
  const letters = after.matchAll(letter);
  let oldEnd = 0;
  let newEnd = 0;
  for (const { index, 0: found } of before.slice(0, offset).matchAll(letter)) {
    const match = letters.next().value;
    if (!match) return before.length === after.length ? offset : after.length;
    oldEnd = index + found.length;
    newEnd = match.index + match[0].length;
  }
  return Math.min(newEnd + offset - oldEnd, letters.next().value?.index ?? after.length);
}

/** The place in `after` that stands for an offset in `before`. */
function align(before: string, after: string, offset: number): number {
  const lead = Math.min(offset, CONTEXT);
  const context = before.slice(offset - lead, offset + CONTEXT);
  const found = after.indexOf(context);
  const isUnique = found >= 0 && found === after.lastIndexOf(context);
  if (isUnique) return found + lead;
  const oldLines = before.split("\n");
  const newLines = after.split("\n");
  if (oldLines.length !== newLines.length) return alignByLetters(before, after, offset);
  let line = 0;
  let lineStart = 0;
  for (; offset > oldLines[line].length; line++) {
    offset -= oldLines[line].length + 1;
    lineStart += newLines[line].length + 1;
  }
  return lineStart + alignByLetters(oldLines[line], newLines[line], offset);
}

/** The one replacement that turns a text into another. */
export class Rewriting {
  /** The range of the old text that goes. */
  readonly start: number;
  readonly end: number;
  /** What comes in its place. */
  readonly inserted: string;
  readonly #rope: Rope;
  readonly #text: string;

  constructor(rope: Rope, text: string) {
    const shorter = Math.min(rope.length, text.length);
    const splits = (oldOffset: number, newOffset: number): boolean =>
      inseparable(unitAt(rope, oldOffset - 1), unitAt(rope, oldOffset)) ||
      inseparable(text.charCodeAt(newOffset - 1), text.charCodeAt(newOffset));
    let head = commonLength(rope, text, shorter, false);
    if (splits(head, head)) head--;
    let tail = commonLength(rope, text, shorter - head, true);
    if (tail > 0 && splits(rope.length - tail, text.length - tail)) tail--;
    this.start = head;
    this.end = rope.length - tail;
    this.inserted = text.slice(head, text.length - tail);
    this.#rope = rope;
    this.#text = text;
  }

  /** Whether the new text is a version of the old, and not another: they share half their length or half their words. */
  get isRevision(): boolean {
    const { length } = this.#rope;
    const shorter = Math.min(length, this.#text.length);
    if (shorter === 0) return false;
    if (this.start + length - this.end >= shorter / 2) return true;
    const oldWords = wordsOf(slice(this.#rope, 0, Math.min(length, SAMPLE)));
    const newWords = wordsOf(this.#text.slice(0, SAMPLE));
    const shared = oldWords.intersection(newWords).size;
    return shared > 0 && shared >= Math.max(oldWords.size, newWords.size) / 2;
  }

  /** Where an offset in the old text is in the new. */
  follow(offset: number): number {
    const { start, end, inserted } = this;
    if (offset <= start) return offset;
    if (offset >= end) return offset - end + start + inserted.length;
    if (Math.max(end - start, inserted.length) > LONGEST_ALIGNED) return Math.min(offset, start + inserted.length);
    return start + align(slice(this.#rope, start, end), inserted, offset - start);
  }
}
