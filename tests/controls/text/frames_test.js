import assert from "node:assert/strict";
import { TextEditor, WidgetWindow } from "../../../mod.ts";
import { TestApp } from "../../../src/testing/mod.ts";
import { Dice } from "../../support/dice.js";

function countDifferences(one, other) {
  return one.data.filter((pixel, index) => pixel !== other.data[index]).length;
}

/** Draws a stripe across the first row. */
class StripedEditor extends TextEditor {
  paintOver(painter) {
    for (let x = 0; x < this.bounds.width; x += 12) painter.fill({ x, y: 8, width: 6, height: 4 }, 0xff0000);
  }
}

Deno.test("a key takes the screen from one right frame to the next", async (t) => {
  await using ui = await TestApp.start();

  /** Types at an offset, and checks that the server's pixels stay as they were until the program has had its say. */
  async function typeAt(editor, offset, text) {
    using host = new WidgetWindow(ui.app, { content: editor, width: 400, height: 120 });
    await ui.waitFor(() => host.focused);
    editor.select(offset);
    await ui.idle();
    const area = ui.screenBounds(editor);
    let before;
    let during;
    // Both are taken in the key's own turn, so the caret cannot blink between them.
    editor.on("keydown", () => before = ui.robot.screenshot(area));
    editor.buffer.on("change", () => during ??= ui.robot.screenshot(ui.screenBounds(editor)));
    await ui.type(text);
    assert.equal(countDifferences(before, during), 0);
    assert.notEqual(countDifferences(before, ui.robot.screenshot(area)), 0);
  }

  await t.step("a letter that a handler masks never shows", async () => {
    const editor = new TextEditor({ text: "***" });
    editor.on("change", () => editor.text = "*".repeat(editor.text.length));
    await typeAt(editor, 3, "W");
  });

  await t.step("a space that rewraps a word is not shown in the old place", async () => {
    await typeAt(new TextEditor({ text: `${"x".repeat(30)} ${"y".repeat(30)}`, wrap: true }), 35, " ");
  });

  await t.step("what a subclass paints over the text is not torn", async () => {
    await typeAt(new StripedEditor({ text: "one two three" }), 2, "n");
  });

  await t.step("the screen is as the back buffer has it, whatever is typed and wherever", async () => {
    const dice = new Dice(96);
    const editor = new TextEditor({ text: "one two\n".repeat(20), lineNumbers: true });
    using host = new WidgetWindow(ui.app, { content: editor, width: 240, height: 100 });
    await ui.waitFor(() => host.focused);
    const keys = ["W", "I", "Space", "J", "M", "Backspace", "Backspace", "Left", "Down", "End", "Enter", "Ctrl+Z"];
    const changes = [
      () => editor.wrap = !editor.wrap,
      () => editor.fontSize = dice.int(6, 40),
      () => editor.scrollY = dice.int(0, 200),
    ];
    for (let step = 0; step < 60; step++) {
      if (dice.oneIn(10)) dice.pick(changes)();
      await ui.press(dice.pick(keys));
      const kept = host.canvas.readImage();
      assert.equal(countDifferences(kept, ui.robot.screenshot(ui.screenBounds(host))), 0, `step ${step}`);
    }
  });
});
