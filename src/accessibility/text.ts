// Reads a widget's text by character, word, sentence and line. Offsets count code points.

import type { TextRange } from "../text/boundaries.ts";
import type { AccessibleText } from "../ui/accessible.ts";
import type { Description } from "./node.ts";

/** What a text is read by. */
export type Unit = "character" | "word" | "sentence" | "line" | "paragraph";

/** How far from an offset the ends of a word, and of a sentence or paragraph, are looked for. */
const REACH = { word: 256, sentence: 4096, paragraph: 16384 };

const segmenters: { word?: Intl.Segmenter; sentence?: Intl.Segmenter } = {};

/** What stands for each character of a password. */
export function bullets(count: number): string {
  return "•".repeat(count);
}

/** How many code points a string has. */
export function countCodePoints(text: string): number {
  return text.length - (text.match(/[\ud800-\udbff][\udc00-\udfff]/g)?.length ?? 0);
}

function wrapString(content: string): AccessibleText {
  const characters = Array.from(content);
  return {
    length: characters.length,
    read: (start, end) => characters.slice(start, end).join(""),
    lineAt(offset) {
      const start = offset === 0 ? 0 : characters.lastIndexOf("\n", offset - 1) + 1;
      return { start, end: characters.indexOf("\n", offset) + 1 || characters.length };
    },
  };
}

/** The text of a thing, if it has one. A password reads as bullets, whatever its widget gives. */
export function textOf({ role, name, info }: Description): AccessibleText | undefined {
  const given = info.text ?? (["label", "heading", "tooltip", "cell", "gridcell"].includes(role) ? name : undefined);
  const text = typeof given === "string" ? wrapString(given) : given;
  if (!text || !info.secret) return text;
  return {
    length: text.length,
    caret: text.caret,
    anchor: text.anchor,
    read: (start, end) => bullets(end - start),
    select: text.select?.bind(text),
    replace: text.replace?.bind(text),
    watch: text.watch?.bind(text),
  };
}

/** The selected range, which is empty if nothing is selected. */
export function selectionOf({ caret = 0, anchor = caret }: Pick<AccessibleText, "caret" | "anchor">): TextRange {
  return { start: Math.min(caret, anchor), end: Math.max(caret, anchor) };
}

/** The words, sentences or paragraphs of a string, without the space between them, in UTF-16 units. */
function* piecesOf(content: string, unit: keyof typeof REACH): Generator<TextRange> {
  if (unit === "paragraph") {
    for (const { index, 0: line } of content.matchAll(/(?<=^|\n)[^\r\n]*/g)) {
      yield { start: index, end: index + line.length };
    }
    return;
  }
  segmenters[unit] ??= new Intl.Segmenter(undefined, { granularity: unit });
  for (const { index, segment, isWordLike } of segmenters[unit].segment(content)) {
    const { length } = segment.trimEnd();
    if (length > 0 && isWordLike !== false) yield { start: index, end: index + length };
  }
}

function lineAt(text: AccessibleText, offset: number): TextRange {
  return text.lineAt?.(offset) ?? { start: 0, end: text.length };
}

/** A line with the line end before it, instead of its own. */
function lineBetweenEnds(text: AccessibleText, offset: number): TextRange {
  const beforeBreak = (at: number) => at - (/\r?\n$/.exec(text.read(Math.max(0, at - 2), at))?.[0].length ?? 0);
  const { start, end } = lineAt(text, offset);
  return { start: beforeBreak(start), end: Math.max(start, beforeBreak(end)) };
}

/** The unit at an offset: from its start to the start of the next, or with `edge` "end", from end to end. */
export function rangeAt(text: AccessibleText, offset: number, unit: Unit, edge: keyof TextRange = "start"): TextRange {
  const { length } = text;
  if (unit === "character") return { start: offset, end: Math.min(offset + 1, length) };
  if (unit === "line") return edge === "start" ? lineAt(text, offset) : lineBetweenEnds(text, offset);
  const from = Math.max(0, offset - REACH[unit]);
  const range = { start: from, end: Math.min(length, offset + REACH[unit]) };
  const content = text.read(from, range.end);
  let units = 0;
  let boundary = from;
  for (const piece of piecesOf(content, unit)) {
    boundary += countCodePoints(content.slice(units, piece[edge]));
    units = piece[edge];
    if (boundary > offset) return { start: range.start, end: boundary };
    range.start = boundary;
  }
  return range;
}
