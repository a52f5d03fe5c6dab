import { checkInteger, checkString } from "../../base/checks.ts";
import { nextGrapheme, type TextRange } from "../../text/boundaries.ts";
import { fromCodePoints, toCodePoints } from "../../text/code_points.ts";
import { slice } from "../../text/rope.ts";
import type { AccessibleText, AccessibleTextChange } from "../../ui/accessible.ts";
import type { Editing, TextVersion } from "./editing.ts";
import type { TextGeometry } from "./interaction.ts";

/** What a password shows for each grapheme. */
export const BULLET = "•";
/** The most code points of removed text that a change tells. */
const LONGEST_TOLD = 4096;

/** How many characters a reader is told of before an offset in UTF-16 units: code points, or a password's bullets. */
function countBefore({ rope, secret }: TextVersion, offset: number): number {
  if (!secret) return toCodePoints(rope, offset);
  let count = 0;
  for (let at = 0; at < offset; count++) at = nextGrapheme(rope, at);
  return count;
}

/** The offset in UTF-16 units after a number of such characters, or the end of the text if it has fewer. */
function offsetAfter({ rope, secret }: TextVersion, count: number): number {
  checkInteger(count, "use the text offset", 0);
  if (!secret) return fromCodePoints(rope, count);
  let offset = 0;
  for (; count > 0 && offset < rope.length; count--) offset = nextGrapheme(rope, offset);
  return offset;
}

function read(version: TextVersion, start: number, end: number): string {
  const from = offsetAfter(version, start);
  const to = Math.max(from, offsetAfter(version, end));
  if (version.secret) return BULLET.repeat(countBefore(version, to) - countBefore(version, from));
  return slice(version.rope, from, to).toWellFormed();
}

function describeChange(before: TextVersion, after: TextVersion, replaced: TextRange): AccessibleTextChange {
  const newEnd = replaced.end + after.rope.length - before.rope.length;
  const oldLength = countBefore(before, before.rope.length);
  const newLength = countBefore(after, after.rope.length);
  // A mark that joins a letter adds no bullet, so what is unchanged is counted on both sides.
  const start = Math.min(countBefore(before, replaced.start), countBefore(after, replaced.start));
  const tail = Math.min(oldLength - countBefore(before, replaced.end), newLength - countBefore(after, newEnd));
  const removed = oldLength - tail - start;
  const told = Math.min(removed, LONGEST_TOLD);
  const removedText = after.secret ? BULLET.repeat(told) : read(before, start, start + told);
  return { start, removed, removedText, inserted: newLength - tail - start };
}

/** The row that holds an offset, with its line end. */
function rowRange(editing: Editing, geometry: TextGeometry, offset: number): TextRange {
  const { buffer } = editing;
  const { start, shape } = geometry.rowAt(offset);
  const end = start + shape.text.length;
  return { start, end: end === buffer.lineEnd(buffer.lineAt(end)) ? buffer.nextGrapheme(end) : end };
}

/**
 * Describes a widget's text. Its length, caret and anchor are those of this moment, but are counted only if they are
 * read. Its functions act on the text as it is when they are called.
 */
export function describeText(editing: Editing, geometry: TextGeometry, hasCaret = true): AccessibleText {
  const { version, selection } = editing;
  const toUnits = (count: number): number => offsetAfter(editing.version, count);
  const toCount = (offset: number): number => countBefore(editing.version, offset);
  const text: AccessibleText = {
    get length() {
      return countBefore(version, version.rope.length);
    },
    get caret() {
      return hasCaret ? countBefore(version, selection.caret) : undefined;
    },
    get anchor() {
      return hasCaret ? countBefore(version, selection.anchor) : undefined;
    },
    read: (start, end) => read(editing.version, start, end),
    boundsAt(count) {
      const offset = toUnits(count);
      return geometry.boundsOf(offset, editing.buffer.nextGrapheme(offset));
    },
    offsetAt: ({ x, y }) => toCount(geometry.offsetAt(x, y, true)),
    watch: (handler) =>
      editing.watch((before, after, replaced) => {
        const change = describeChange(before, after, replaced);
        if (change.removed > 0 || change.inserted > 0) handler(change);
      }),
  };
  if (editing.multiline) {
    text.lineAt = (count) => {
      const { start, end } = rowRange(editing, geometry, toUnits(count));
      return { start: toCount(start), end: toCount(end) };
    };
  }
  if (hasCaret) text.select = (anchor, caret) => editing.pick(toUnits(anchor), toUnits(caret));
  if (editing.readOnly) return text;
  text.replace = (start, end, inserted) => {
    const from = toUnits(start);
    editing.enter(from, Math.max(from, toUnits(end)), editing.adapt(checkString(inserted, "insert")), false);
  };
  return text;
}
