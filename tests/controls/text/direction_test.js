import assert from "node:assert/strict";
import { Button, Label, TextEditor, TextInput } from "../../../mod.ts";
import { TestApp } from "../../../src/testing/mod.ts";
import { inkOf, middleOf, show } from "./text_support.js";

const WIDTH = 400;

Deno.test("right-to-left paragraphs", async (t) => {
  await using ui = await TestApp.start();
  const boundsAt = (widget, index) => ui.accessibleInfo(widget).text.boundsAt(index);
  const kinds = {
    "an input": (text) => new TextInput(text),
    "an editor": (text) => new TextEditor({ text }),
    "a wrapping editor": (text) => new TextEditor({ text, wrap: true }),
    "a label": (text) => new Label(text),
    "a wrapping label": (text) => new Label([text.slice(0, 2), { text: text.slice(2), bold: true }], { wrap: true }),
  };

  for (const [name, make] of Object.entries(kinds)) {
    await t.step(`are drawn from the right edge of ${name}`, async () => {
      const hebrew = make("שלום abc!");
      const english = make("abc שלום!");
      using _window = await show(ui, [new Button("First"), hebrew, english], { width: WIDTH });
      const ink = inkOf(await ui.screenshot(hebrew));
      assert.ok(ink.left > WIDTH / 2 && ink.right > WIDTH - 50, JSON.stringify(ink));
      assert.ok(inkOf(await ui.screenshot(english)).right < WIDTH / 2);
      const fromLeft = [...Array(9).keys()].sort((a, b) => boundsAt(hebrew, a).x - boundsAt(hebrew, b).x);
      assert.deepEqual(fromLeft, [8, 5, 6, 7, 4, 3, 2, 1, 0]);
      assert.equal(ui.accessibleInfo(hebrew).text.offsetAt(middleOf(ui, hebrew, 2)), 2);
    });
  }

  for (const name of ["a wrapping editor", "a wrapping label"]) {
    await t.step(`give their direction to every row of ${name}`, async () => {
      const hebrew = kinds[name](`שלום ${"word ".repeat(20)}end!`);
      const english = kinds[name](`word ${"שלום ".repeat(20)}סוף!`);
      using _window = await show(ui, [hebrew, english], { width: WIDTH, height: 500 });
      const last = hebrew.text.length - 1;
      assert.ok(boundsAt(hebrew, last).y > boundsAt(hebrew, 0).y);
      assert.ok(boundsAt(hebrew, last - 1).x > WIDTH - 60, "the last row is at the right");
      assert.ok(boundsAt(hebrew, last).x < boundsAt(hebrew, last - 3).x, "its exclamation mark is at the left");
      assert.ok(boundsAt(english, last - 1).x < 30, "the last row is at the left");
      assert.ok(boundsAt(english, last).x > boundsAt(english, last - 3).x, "its exclamation mark is at the right");
    });
  }

  await t.step("lend it to the empty line after them, for as long as they have it", async () => {
    const editor = new TextEditor({ text: "שלום" });
    using _window = await show(ui, editor, { width: WIDTH });
    await ui.press("End", "Enter");
    assert.ok(editor.caretBounds().x > WIDTH - 50);
    editor.buffer.replace(0, 0, "a");
    assert.ok(editor.caretBounds().x < 50);
  });

  await t.step("too long for the view show their start, and scroll to the caret", async () => {
    for (const widget of [new TextInput("שלום עולם ".repeat(30)), new TextEditor({ text: "שלום\tעולם ".repeat(30) })]) {
      using _window = await show(ui, widget, { width: WIDTH });
      await ui.press("Home");
      assert.ok(widget.caretBounds().x > WIDTH - 50);
      assert.equal(boundsAt(widget, 295), undefined);
      await ui.press("End");
      assert.ok(widget.caretBounds().x < WIDTH / 2);
      await ui.click(widget, { at: middleOf(ui, widget, 296), count: 2 });
      assert.deepEqual([widget.selection.start, widget.selection.end], [295, 299]);
    }
  });
});
