// AT-SPI's Text and EditableText.

import { enclose, type Rect } from "../base/rect.ts";
import { type Interface, method, property } from "../dbus/objects.ts";
import type { TextRange } from "../text/boundaries.ts";
import type { AccessibleText } from "../ui/accessible.ts";
import { asUser, extents, found, outOfRange, shiftTo, type Subject } from "./request.ts";
import { rangeAt, selectionOf, type Unit } from "./text.ts";

/** Readers ask for all of a text without a thought, so an answer ends after this many characters. */
const LONGEST_ANSWER = 1 << 20;

/** How many characters of a range are looked at for its place. */
const MOST_MEASURED = 1000;

/** By AT-SPI's numbers. */
const GRANULARITIES: Unit[] = ["character", "word", "sentence", "line", "paragraph"];
const BOUNDARIES: [Unit, keyof TextRange][] = [
  ["character", "start"],
  ["word", "start"],
  ["word", "end"],
  ["sentence", "start"],
  ["sentence", "end"],
  ["line", "start"],
  ["line", "end"],
];

function checkOffset(text: AccessibleText, offset: number): number {
  if (offset < 0 || offset > text.length) throw outOfRange("offset", offset);
  return offset;
}

/** An end of -1 is the end of the text, and so is one beyond it. */
function checkRange(text: AccessibleText, start: number, end: number): TextRange {
  checkOffset(text, start);
  if (end === -1) return { start, end: text.length };
  if (end < start) throw outOfRange("range that ends at", end);
  return { start, end: Math.min(end, text.length) };
}

function read(text: AccessibleText, { start, end }: TextRange): [string, number, number] {
  const last = Math.min(end, start + LONGEST_ANSWER);
  return [text.read(start, last), start, last];
}

/** The unit at an offset, or with a `step` of -1 or 1 the one before or after it. */
function unitNear(text: AccessibleText, offset: number, boundary: number, step: number): [string, number, number] {
  const [unit, edge] = found(BOUNDARIES[boundary], "boundary type", boundary);
  const range = rangeAt(text, checkOffset(text, offset), unit, edge);
  if (step === 0) return read(text, range);
  if (step < 0 && range.start === 0) return ["", 0, 0];
  if (step > 0 && range.end === text.length) return ["", range.end, range.end];
  // A line end belongs to the line before it, whichever way the lines are cut.
  const { start, end } = unit === "line" ? rangeAt(text, offset, unit) : range;
  return read(text, rangeAt(text, step < 0 ? start - 1 : end, unit, edge));
}

function extentsOf(
  { node }: Subject,
  text: AccessibleText,
  range: TextRange,
  kind: number,
): ReturnType<typeof extents> {
  if (!text.boundsAt) return extents(node, node.bounds, kind);
  let all: Rect | undefined;
  const end = Math.min(Math.max(range.end, range.start + 1), range.start + MOST_MEASURED);
  for (let offset = range.start; offset < end; offset++) {
    const rect = text.boundsAt(offset);
    if (rect) all = all ? enclose(all, rect) : rect;
  }
  if (!all) return [0, 0, 0, 0];
  const { x, y } = node.origin;
  return extents(node, { ...all, x: x + all.x, y: y + all.y }, kind);
}

/** A text to read, with its caret and selection. */
export function textInterface(subject: Subject, text: AccessibleText): Interface {
  const { node } = subject;
  const selectionCount = () => selectionOf(text).start < selectionOf(text).end ? 1 : 0;
  function select(anchor: number, caret: number): [boolean] {
    checkOffset(text, anchor);
    const end = caret === -1 ? text.length : checkOffset(text, caret);
    return asUser(subject, text.select && (() => text.select!(anchor, end)));
  }
  function plainRun(offset: number): [Record<string, string>, number, number] {
    checkOffset(text, offset);
    return [{}, 0, text.length];
  }
  return {
    properties: {
      CharacterCount: property("i", () => text.length),
      CaretOffset: property("i", () => text.caret ?? 0),
    },
    methods: {
      GetText: method("ii", "s", (start, end) => [read(text, checkRange(text, start, end))[0]]),
      GetStringAtOffset: method("iu", "sii", (offset, granularity) => {
        const unit = found(GRANULARITIES[granularity], "granularity", granularity);
        return read(text, rangeAt(text, checkOffset(text, offset), unit));
      }),
      GetTextBeforeOffset: method("iu", "sii", (offset, boundary) => unitNear(text, offset, boundary, -1)),
      GetTextAtOffset: method("iu", "sii", (offset, boundary) => unitNear(text, offset, boundary, 0)),
      GetTextAfterOffset: method("iu", "sii", (offset, boundary) => unitNear(text, offset, boundary, 1)),
      GetCharacterAtOffset: method("i", "i", (offset) => {
        return [read(text, checkRange(text, offset, offset + 1))[0].codePointAt(0) ?? 0];
      }),
      SetCaretOffset: method("i", "b", (offset) => select(offset, offset)),
      GetNSelections: method("", "i", () => [selectionCount()]),
      GetSelection: method("i", "ii", (index) => {
        if (index !== 0) throw outOfRange("selection", index);
        const { start, end } = selectionOf(text);
        return [start, end];
      }),
      AddSelection: method("ii", "b", (start, end) => selectionCount() === 0 ? select(start, end) : [false]),
      SetSelection: method("iii", "b", (index, start, end) => index === 0 ? select(start, end) : [false]),
      RemoveSelection: method("i", "b", (index) => index === 0 ? select(text.caret ?? 0, text.caret ?? 0) : [false]),
      GetAttributes: method("i", "a{ss}ii", plainRun),
      GetAttributeRun: method("ib", "a{ss}ii", plainRun),
      GetAttributeValue: method("is", "s", () => [""]),
      GetDefaultAttributes: method("", "a{ss}", () => [{}]),
      GetDefaultAttributeSet: method("", "a{ss}", () => [{}]),
      GetCharacterExtents: method("iu", "iiii", (offset, kind) => {
        return extentsOf(subject, text, checkRange(text, offset, offset + 1), kind);
      }),
      GetRangeExtents: method("iiu", "iiii", (start, end, kind) => {
        return extentsOf(subject, text, checkRange(text, start, end), kind);
      }),
      GetOffsetAtPoint: method("iiu", "i", (x, y, kind) => {
        const shift = shiftTo(node, kind);
        const { origin } = node;
        return [text.offsetAt?.({ x: x - shift.x - origin.x, y: y - shift.y - origin.y }) ?? -1];
      }),
    },
  };
}

/** A text to change, as a braille keyboard or dictation does. */
export function editableTextInterface(subject: Subject, text: AccessibleText): Interface {
  function replace(start: number, end: number, inserted: string): [boolean] {
    const range = checkRange(text, start, end);
    const isEditable = text.replace && !subject.description.info.readOnly;
    return asUser(subject, isEditable ? () => text.replace!(range.start, range.end, inserted) : undefined);
  }
  return {
    methods: {
      SetTextContents: method("s", "b", (content) => replace(0, -1, content)),
      DeleteText: method("ii", "b", (start, end) => replace(start, end, "")),
      InsertText: method("isi", "b", (offset, content, length) => {
        // Clients disagree on whether the length counts bytes or characters. As characters, it cuts neither short.
        return replace(offset, offset, length < 0 ? content : Array.from(content).slice(0, length).join(""));
      }),
    },
  };
}
