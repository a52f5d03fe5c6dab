import assert from "node:assert/strict";
import fc from "fast-check";
import { Label, TextBuffer, TextEditor, TextInput } from "../../../mod.ts";
import { TestApp } from "../../../src/testing/mod.ts";
import { chunks } from "../../../src/text/rope.ts";
import { ropeOf } from "../../../src/text/text_buffer.ts";
import { collect, middleOf, show } from "./text_support.js";

Deno.test("text for a screen reader", async (t) => {
  await using ui = await TestApp.start();
  const textOf = (widget) => ui.accessibleInfo(widget).text;

  /** What a reader would believe the text to be, going by the changes alone. */
  function mirror(widget) {
    const believed = [...textOf(widget).read(0, textOf(widget).length)];
    const told = [];
    textOf(widget).watch(({ start, removed, removedText, inserted }) => {
      const insertedText = textOf(widget).read(start, start + inserted);
      told.push({ removedText, insertedText, gone: believed.splice(start, removed, ...insertedText).join("") });
    });
    return { believed, told };
  }

  for (const widget of [new TextInput("a😀b😀c"), new TextEditor({ text: "a😀b😀c" })]) {
    await t.step(`${widget.constructor.name} counts code points`, async () => {
      using _window = await show(ui, widget);
      const changes = collect(widget, "change");
      widget.select(3, 6);
      const text = textOf(widget);
      assert.deepEqual([text.length, text.anchor, text.caret, text.read(1, 4)], [5, 2, 4, "😀b😀"]);
      assert.equal(text.offsetAt(middleOf(ui, widget, 4)), 4);
      text.select(4, 1);
      assert.deepEqual([widget.selection.anchor, widget.selection.caret], [6, 1]);
      text.replace(1, 3, "X");
      assert.deepEqual([widget.text, changes.length, text.read(2, 99)], ["aX😀c", 1, "😀c"]);
      assert.throws(() => text.read(-1, 2), RangeError);
      widget.readOnly = true;
      assert.deepEqual([ui.accessibleInfo(widget).readOnly, textOf(widget).replace], [true, undefined]);
    });
  }

  await t.step("lines are the rows on the screen, with their ends", async () => {
    const text = `😀 one\r\n\n${"word ".repeat(40)}end`;
    for (const widget of [new TextEditor({ text, wrap: true }), new Label(text, { wrap: true })]) {
      using _window = await show(ui, widget, { width: 300, height: 300 });
      const { length, lineAt, read, boundsAt } = textOf(widget);
      const lines = [];
      for (let at = 0; at < length; at = lineAt(at).end) lines.push({ ...lineAt(at), y: boundsAt(at).y });
      const texts = lines.map(({ start, end }) => read(start, end));
      assert.deepEqual([texts[0], texts[1], texts.join("")], ["😀 one\r\n", "\n", text]);
      assert.ok(lines.length > 4 && lines.every(({ y }, i) => i === 0 || y > lines[i - 1].y));
    }
  });

  await t.step("changes tell all that happens, whoever edits and in whichever buffer", () => {
    using editor = new TextEditor({ text: "a😀\n".repeat(900) });
    const { believed, told } = mirror(editor);
    const edits = fc.tuple(fc.nat(), fc.nat(30), fc.constantFrom("", "x", "😀", "é\n𝒳".repeat(300)));
    for (const [place, count, inserted] of fc.sample(edits, { seed: 19, numRuns: 60 })) {
      const start = place % (believed.length + 1);
      textOf(editor).replace(start, start + count, inserted);
      if (count % 5 === 0) editor.buffer.undo();
      assert.equal(believed.join(""), editor.text);
      assert.equal(textOf(editor).length, believed.length);
    }
    editor.buffer = new TextBuffer("other 😀");
    assert.equal(believed.join(""), "other 😀");
    assert.ok(told.every(({ gone, removedText }) => gone.startsWith(removedText) && !gone === !removedText));
  });

  await t.step("a password gives only bullets", async () => {
    const input = new TextInput("shown");
    using _window = await show(ui, input);
    const { believed, told } = mirror(input);
    input.password = true;
    await ui.press("End", "x", "Backspace", "Backspace");
    input.text = "se😀e\u0301";
    input.text = "se😀e\u0301\u0302";
    const { secret, text } = ui.accessibleInfo(input);
    assert.deepEqual([secret, text.length, text.caret, text.read(0, 9), believed.join("")], [
      true,
      4,
      4,
      "••••",
      "••••",
    ]);
    assert.match(told.map(({ removedText, insertedText }) => removedText + insertedText).join(""), /^•+$/);
  });

  await t.step("a large file is neither counted unasked nor decoded whole", async () => {
    const buffer = TextBuffer.fromBytes(new TextEncoder().encode("日本語 😀 text\n".repeat(200_000)));
    await buffer.loaded;
    const editor = new TextEditor({ buffer });
    using _window = await show(ui, editor);
    await ui.type("x");
    const text = textOf(editor);
    assert.equal(buffer[ropeOf].pairs, -1);
    let decoded = 0;
    for (const chunk of chunks(buffer[ropeOf])) {
      const { source } = chunk;
      Object.defineProperty(chunk, "source", { get: () => (decoded++, source) });
    }
    assert.equal(text.length, 1 + 11 * 200_000);
    const { start, end } = text.lineAt(1_100_005);
    assert.deepEqual([start, text.read(start, end), text.boundsAt(start)], [1_100_001, "日本語 😀 text\n", undefined]);
    assert.ok(decoded < 10, `${decoded} chunks were decoded`);
  });
});
