// Offsets in code points, which screen readers count in. Each node of a rope is counted once, when it is first asked.
import { chunkText, type Rope } from "./rope.ts";

const PAIR = /[\ud800-\udbff][\udc00-\udfff]/g;

function pairsOf(rope: Rope): number {
  if (rope.pairs >= 0) return rope.pairs;
  // Chunks of a file's bytes were counted as they loaded.
  if (rope.left === null) rope.pairs = chunkText(rope).match(PAIR)?.length ?? 0;
  else rope.pairs = pairsOf(rope.left) + pairsOf(rope.right!);
  return rope.pairs;
}

/** How many whole code points come before an offset in UTF-16 units. A lone surrogate counts as one. */
export function toCodePoints(rope: Rope, offset: number): number {
  let count = 0;
  while (rope.left !== null && offset < rope.length) {
    if (offset <= rope.left.length) rope = rope.left;
    else {
      count += rope.left.length - pairsOf(rope.left);
      offset -= rope.left.length;
      rope = rope.right!;
    }
  }
  if (offset === rope.length || pairsOf(rope) === 0) return count + offset - pairsOf(rope);
  return count + offset - (chunkText(rope).slice(0, offset + 1).match(PAIR)?.length ?? 0);
}

/** The offset in UTF-16 units that comes after a number of code points, or the end of the text if it has fewer. */
export function fromCodePoints(rope: Rope, count: number): number {
  let offset = 0;
  while (rope.left !== null) {
    // With no more code points wanted than half its units, the left part need not be counted.
    const inLeft = count <= rope.left.length / 2 ? Infinity : rope.left.length - pairsOf(rope.left);
    if (count <= inLeft) rope = rope.left;
    else {
      count -= inLeft;
      offset += rope.left.length;
      rope = rope.right!;
    }
  }
  if (pairsOf(rope) === 0) return offset + Math.min(count, rope.length);
  const text = chunkText(rope);
  let at = 0;
  for (; count > 0 && at < text.length; count--) at += text.codePointAt(at)! > 0xffff ? 2 : 1;
  return offset + at;
}
