import assert from "node:assert/strict";
import { Column, Label, TextInput, WidgetWindow } from "../../../mod.ts";
import { TestApp } from "../../../src/testing/mod.ts";

Deno.test("TextInput", async (t) => {
  await using ui = await TestApp.start();
  const { clipboard, primarySelection } = ui.app;

  /** Runs a step with a focused input, followed by a second, and the keys that went unconsumed. */
  const step = (name, text, options, run) =>
    t.step(name, async () => {
      const input = new TextInput(text, options), next = new TextInput("second"), passed = [];
      const content = new Column([new Label("_Name", { for: input }), input, next]);
      content.on("char", (event) => passed.push(event.hotkey));
      using _window = new WidgetWindow(ui.app, { content });
      await ui.idle();
      await run(input, next, passed);
    });

  await step("types, moves, deletes and undoes, and reports only the user's changes", "", {}, async (input) => {
    const changes = [];
    input.on("change", (text) => changes.push(text));
    input.text = "one";
    await ui.type(" twö");
    await ui.press("Ctrl+Left", "Backspace", "Home", "Delete", "End", "Right", "Delete");
    assert.deepEqual(changes, ["one ", "one t", "one tw", "one twö", "onetwö", "netwö"]);
    await ui.press("Ctrl+Z", "Ctrl+Z");
    assert.equal(input.text, "one twö");
    await ui.press("Ctrl+Shift+Z");
    assert.equal(input.text, "onetwö");
    assert.equal(ui.find("textbox", "Name"), input);
  });

  await step("leaves the dialog's keys alone, and Tab selects all", "x", {}, async (input, next, passed) => {
    const entered = [];
    input.on("activate", (text) => entered.push(text));
    await ui.press("Left", "Up", "Down", "Escape", "Enter", "Tab");
    assert.deepEqual(passed, ["Up", "Down", "Escape", "Enter", "Tab"]);
    assert.deepEqual(entered, ["x"]);
    assert.deepEqual(next.selection, { anchor: 0, caret: 6, start: 0, end: 6 });
    input.select(1);
    input.focus();
    assert.equal(input.selection.start, 1);
  });

  await step(
    "pastes line ends as spaces, up to maxLength, in whole characters",
    "",
    { maxLength: 6 },
    async (input) => {
      await clipboard.writeText("a\r\nb\nc😀");
      await ui.press("Ctrl+V");
      assert.equal(input.text, "a b c");
      await ui.type("de");
      assert.equal(input.text, "a b cd");
    },
  );

  await step("a password is neither shown nor copied", "iii secret", { password: true }, async (input) => {
    await clipboard.writeText("before");
    await primarySelection.writeText("before");
    await ui.press("End", "Ctrl+Shift+Left", "Ctrl+C", "Ctrl+X", "Tab");
    assert.deepEqual([input.text, input.selection.start], ["iii secret", 0]);
    assert.deepEqual([await clipboard.readText(), await primarySelection.readText()], ["before", "before"]);
    const dots = await ui.screenshot(input);
    input.text = "WWWWWWWWW😀";
    assert.deepEqual((await ui.screenshot(input)).data, dots.data);
  });

  await step("a read-only input copies but does not change", "fixed", { readOnly: true }, async (input) => {
    await ui.press("Ctrl+A", "Ctrl+C", "x", "Backspace", "Ctrl+X", "End", "Ctrl+V");
    assert.deepEqual([input.text, await clipboard.readText()], ["fixed", "fixed"]);
  });

  await step(
    "scrolls to the caret, and selects by the pointer",
    "first " + "word ".repeat(60) + "last",
    {},
    async (input) => {
      const selected = () => input.text.slice(input.selection.start, input.selection.end);
      await ui.click(input, { at: { x: input.bounds.width - 14, y: 12 }, count: 2 });
      assert.equal(selected(), "last");
      await ui.press("Home");
      await ui.click(input, { at: { x: 14, y: 12 }, count: 2 });
      assert.equal(selected(), "first");
      await ui.click(input, { count: 3 });
      assert.equal(selected(), input.text);
    },
  );

  await step("is outlined while it is invalid", "", {}, async (input) => {
    const outline = async () => (await ui.screenshot(input)).getPixel(20, 0);
    assert.equal(await outline(), input.style.colors.accent);
    input.invalid = true;
    assert.deepEqual([await outline(), ui.accessibleInfo(input).invalid], [input.style.colors.danger, true]);
  });

  await step("has a context menu", "menu", {}, async (input) => {
    await ui.press("Ctrl+A");
    await ui.click(input, { button: "right", at: { x: 14, y: 12 } });
    assert.equal(ui.find("menuitem", "Undo").enabled, false);
    await ui.pickMenu("Cut");
    await ui.waitFor(() => input.text === "");
    assert.equal(await clipboard.readText(), "menu");
  });

  await step("refuses bad values", "abc", {}, (input) => {
    assert.throws(() => input.text = 5, TypeError);
    assert.throws(() => input.select(0, 4), RangeError);
    assert.throws(() => input.maxLength = -1, RangeError);
    assert.equal(input.text, "abc");
  });
});
