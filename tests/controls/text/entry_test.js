import assert from "node:assert/strict";
import { Button, TextEditor, TextInput } from "../../../mod.ts";
import { TestApp } from "../../../src/testing/mod.ts";
import { show } from "./text_support.js";

Deno.test("entering text", async (t) => {
  await using ui = await TestApp.start();

  await t.step("a final line end adds nothing to a one-line field, but stays in an editor", async () => {
    const input = new TextInput("", { password: true });
    const editor = new TextEditor();
    using _window = await show(ui, [input, editor]);
    for (const [pasted, text] of [["s3cret\n", "s3cret"], ["a\r\nb \r\n\r\n", "a b "], ["\n", "a b "]]) {
      await ui.app.clipboard.writeText(pasted);
      await ui.press("Ctrl+A", "Ctrl+V");
      assert.equal(input.text, text);
    }
    await ui.press("Tab", "Ctrl+V");
    assert.equal(editor.text, "\n");
  });

  await t.step("undo does not bring back a password, even one typed in the clear", async () => {
    const input = new TextInput("", { password: true });
    using _window = await show(ui, [input, new Button("Log in")]);
    await ui.type("open sesame");
    await ui.press("Ctrl+A", "Backspace", "Tab", "Tab", "Ctrl+Z");
    assert.equal(input.text, "");
    input.password = false;
    await ui.press("Ctrl+Z", "a", "Backspace");
    input.password = true;
    await ui.press("Ctrl+Z");
    assert.equal(input.text, "");
  });

  await t.step("Backspace takes back one mark where marks are typed, and else a whole grapheme", async () => {
    const cases = [
      ["ที่", "ที"],
      ["กำ", "ก"],
      ["कि", "क"],
      ["क्षि", "क्ष"],
      ["கொ", "க"],
      ["بَ", "ب"],
      ["שָׁ", "שָ"],
      ["ae\u0301", "a"],
      ["a\u1112\u1161\u11ab", "a"],
      ["aか\u3099", "a"],
      ["a👨‍👩‍👧", "a"],
      ["a👍🏽", "a"],
      ["a🇩🇪", "a"],
      ["a1\ufe0f\u20e3", "a"],
      ["aℹ\ufe0f", "a"],
    ];
    for (const widget of [new TextInput(), new TextEditor()]) {
      using _window = await show(ui, widget);
      for (const [before, after] of cases) {
        widget.text = before;
        await ui.press("Ctrl+End", "Backspace");
        assert.equal(widget.text, after);
      }
      widget.text = "ที่a";
      await ui.press("Ctrl+Home", "Delete");
      assert.equal(widget.text, "a");
    }
  });
});
