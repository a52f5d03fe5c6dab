import assert from "node:assert/strict";
import fc from "fast-check";
import { TextBuffer } from "../../src/text/text_buffer.ts";

const seed = 8;
const piece = fc.constantFrom("a", "word ", "\n", "\r", "\r\n", "é", "😀", "\ud83d", "\ude00", "");
const short = fc.array(piece, { maxLength: 5 }).map((pieces) => pieces.join(""));
const anyText = fc.oneof(short, fc.tuple(short, fc.nat(1500)).map(([text, times]) => text.repeat(times)));
const linesOf = (text) => text.split(/(?<=\n|\r(?!\n))/).concat(/[\r\n]$/.test(text) ? [""] : []);

function assertHolds(buffer, text) {
  assert.equal(buffer.slice(), text);
  const lines = linesOf(text);
  assert.equal(buffer.lineCount, lines.length);
  let start = 0;
  lines.forEach((line, index) => {
    if (index % Math.ceil(lines.length / 60) === 0) {
      assert.equal(buffer.lineStart(index), start);
      assert.equal(buffer.lineEnd(index), start + line.replace(/[\r\n]+$/, "").length);
      assert.equal(buffer.lineAt(start), index);
      assert.equal(buffer.lineAt(start + Math.max(0, line.length - 1)), index);
    }
    start += line.length;
  });
  assert.equal(buffer.mixedLineEndings, new Set(text.match(/\r\n?|\n/g)).size > 1);
}

Deno.test("edits, their notifications, undo and redo agree with a plain string", () => {
  const edit = fc.tuple(fc.nat(), fc.oneof(fc.nat(3), fc.nat(5000)), anyText, fc.boolean());
  const property = fc.property(anyText, fc.array(edit, { maxLength: 10 }), (first, edits) => {
    const buffer = new TextBuffer(first);
    let mirror = first;
    let text = first;
    buffer.on("change", ({ offset, removedLength, insertedLength, line, removedLines, insertedLines }) => {
      const lines = linesOf(mirror);
      mirror = mirror.slice(0, offset) + buffer.slice(offset, offset + insertedLength) +
        mirror.slice(offset + removedLength);
      const now = linesOf(mirror);
      assert.ok(removedLines >= 0 && insertedLines >= 0);
      assert.equal(now.slice(0, line).join("|"), lines.slice(0, line).join("|"));
      assert.equal(now.slice(line + insertedLines + 1).join("|"), lines.slice(line + removedLines + 1).join("|"));
    });
    for (const [at, length, inserted, typing] of edits) {
      const start = at % (text.length + 1);
      const end = Math.min(text.length, start + length);
      buffer.replace(start, end, inserted, { typing });
      text = text.slice(0, start) + inserted + text.slice(end);
      assertHolds(buffer, text);
    }
    while (buffer.canUndo) buffer.undo();
    assertHolds(buffer, first);
    assert.equal(buffer.modified, false);
    while (buffer.canRedo) buffer.redo();
    assertHolds(buffer, text);
    assert.equal(mirror, text);
  });
  fc.assert(property, { seed, numRuns: 80 });
});

Deno.test("a CRLF formed at any offset, chunk borders among them, is one break", () => {
  const buffer = new TextBuffer("x".repeat(4200));
  for (let offset = 0; offset <= 4200; offset++) {
    buffer.replace(offset, offset, "\r");
    buffer.replace(offset + 1, offset + 1, "-\n");
    assert.equal(buffer.lineCount, 3);
    buffer.replace(offset + 1, offset + 2, "");
    assert.deepEqual([buffer.lineCount, buffer.lineEnd(0), buffer.lineEnding], [2, offset, "\r\n"]);
    buffer.replace(offset, offset + 2, "");
  }
  assert.equal(buffer.lineEnding, "\r\n");
});

function type(buffer, text) {
  for (const key of text) buffer.replace(buffer.length, buffer.length, key, { typing: true });
}

Deno.test("typing is undone word by word, and deleting run by run", () => {
  const buffer = new TextBuffer();
  type(buffer, "one two\nthree");
  for (let count = 0; count < 3; count++) buffer.replace(buffer.length - 1, buffer.length, "", { typing: true });
  for (let count = 0; count < 2; count++) buffer.replace(0, 1, "", { typing: true });
  const states = [];
  while (buffer.undo()) states.push(buffer.slice());
  assert.deepEqual(states, ["one two\nth", "one two\nthree", "one two\n", "one two", "one ", ""]);
});

Deno.test("a group is one step, with its selections", () => {
  const buffer = new TextBuffer("a\nb");
  const selectionBefore = { anchor: 3, caret: 0 };
  const selectionAfter = { anchor: 5, caret: 0 };
  buffer.group(() => {
    buffer.replace(0, 0, "\t");
    buffer.group(() => buffer.replace(3, 3, "\t"));
    assert.throws(() => buffer.undo(), /within a group/);
  }, { selectionBefore, selectionAfter });
  assert.deepEqual(buffer.undo(), selectionBefore);
  assert.deepEqual([buffer.slice(), buffer.canUndo], ["a\nb", false]);
  assert.deepEqual(buffer.redo(), selectionAfter);
  assert.equal(buffer.slice(), "\ta\n\tb");
});

Deno.test("the saved state is the snapshot's, though typing went on", () => {
  const buffer = new TextBuffer();
  type(buffer, "ab");
  const snapshot = buffer.snapshot();
  type(buffer, "cd");
  snapshot.markSaved();
  assert.equal(buffer.modified, true);
  buffer.undo();
  assert.deepEqual([buffer.slice(), buffer.modified], ["ab", false]);
  buffer.format = { encoding: "utf-16le", bom: true };
  assert.equal(buffer.modified, true);
  buffer.format = snapshot.format;
  assert.equal(buffer.modified, false);
  buffer.undo();
  type(buffer, "xy");
  assert.deepEqual([buffer.modified, buffer.canRedo], [true, false]);
});

Deno.test("a handler that throws, or edits, leaves an undo whole", () => {
  const buffer = new TextBuffer("x");
  buffer.group(() => type(buffer, "abc"));
  const subscription = buffer.on("change", () => buffer.replace(0, 0, "!"));
  assert.throws(() => buffer.undo(), /within a change handler/);
  assert.equal(buffer.slice(), "x");
  subscription[Symbol.dispose]();
  buffer.redo();
  assert.equal(buffer.slice(), "xabc");
});

Deno.test("graphemes agree with Intl.Segmenter on the whole text", () => {
  const part = fc.constantFrom(..."aé я語か \n\r\u0301\u3099\u200d😀👩🏽🇩🇪\u1100\u1161क्ष©\u0600", "🇫🇷".repeat(90));
  const property = fc.property(fc.array(part, { maxLength: 25 }), (parts) => {
    // An odd run of flags that is longer than the window cannot be paired from inside it.
    const text = parts.map((part) => part.length > 9 ? ` ${part} ` : part).join("");
    const buffer = new TextBuffer(text);
    for (const { index, segment } of new Intl.Segmenter().segment(text)) {
      assert.equal(buffer.nextGrapheme(index), index + segment.length);
      assert.equal(buffer.previousGrapheme(index + segment.length), index);
    }
  });
  fc.assert(property, { seed, numRuns: 60 });
});

Deno.test("word moves stop at words, symbols and line ends", () => {
  const buffer = new TextBuffer("foo_1.bär  +=\r\n  e\u0301t");
  const forward = [];
  const backward = [];
  for (let at = 0; at < buffer.length;) forward.push(at = buffer.nextWord(at));
  for (let at = buffer.length; at > 0;) backward.push(at = buffer.previousWord(at));
  assert.deepEqual(forward, [5, 6, 9, 13, 15, 20]);
  assert.deepEqual(backward, [17, 15, 13, 11, 6, 5, 0]);
  assert.deepEqual(buffer.wordAt(7), { start: 6, end: 9 });
  assert.deepEqual(buffer.wordAt(13), { start: 11, end: 13 });
  assert.deepEqual(new TextBuffer("今日は天気").wordAt(3), { start: 3, end: 5 });
  assert.deepEqual(new TextBuffer("\n\n").wordAt(1), { start: 1, end: 1 });
});

Deno.test("bad arguments are refused and change nothing", () => {
  const buffer = new TextBuffer("abc");
  assert.throws(() => buffer.replace(2, 1, ""), RangeError);
  assert.throws(() => buffer.replace(0, 4, ""), /Cannot end a range at 4: it must be an integer from 0 to 3/);
  assert.throws(() => buffer.replace(0, 1, null), TypeError);
  assert.throws(() => buffer.lineStart(1), RangeError);
  assert.throws(() => buffer.lineAt(NaN), RangeError);
  assert.throws(() => buffer.format = { encoding: "latin9" }, /latin9/);
  assert.throws(() => TextBuffer.fromBytes("abc"), TypeError);
  assert.deepEqual([buffer.slice(), buffer.modified], ["abc", false]);
});

Deno.test("a subscription ends with dispose, as any other does", () => {
  const buffer = new TextBuffer();
  const offsets = [];
  const subscription = buffer.on("change", ({ offset }) => offsets.push(offset));
  buffer.replace(0, 0, "a");
  subscription.dispose();
  buffer.replace(1, 1, "b");
  assert.deepEqual(offsets, [0]);
});
