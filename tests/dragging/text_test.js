import assert from "node:assert/strict";
import { Column, Label, NumberInput, TextEditor, TextInput, WidgetWindow } from "../../mod.ts";
import { TestApp } from "../../src/testing/mod.ts";
import { record } from "../app/support.js";
import { collectDrops, letGo, moveTo, offerDrags, pickUp } from "./support.js";

Deno.test("dragging text", async (t) => {
  await using ui = await TestApp.start();
  const show = async (...widgets) => {
    const window = new WidgetWindow(ui.app, { content: new Column(widgets), width: 400 });
    await ui.waitFor(() => window.focused);
    return window;
  };
  /** A point just inside the character at an offset. */
  const at = (widget, offset) => {
    const { x, y, height } = ui.accessibleInfo(widget).text.boundsAt(offset);
    return { x: x + 1, y: y + (height >> 1) };
  };
  const dragText = async (from, to, { offset = 1, toOffset = 0, key } = {}) => {
    await pickUp(ui, from, at(from, offset));
    await moveTo(ui, to, at(to, toOffset));
    if (key) ui.robot.keyDown(key);
    await letGo(ui);
    if (key) ui.robot.keyUp(key);
    await ui.idle();
  };
  const selectIn = async (widget, start, end) => {
    widget.focus();
    widget.select(start, end);
    await ui.idle();
  };

  for (const make of [(text, more) => new TextInput(text, more), (text, more) => new TextEditor({ text, ...more })]) {
    const kind = make("").constructor.name;

    await t.step(`a ${kind} takes text at a drop caret, as one change and one step to undo`, async () => {
      const source = new Label("Drag this label");
      const widget = make("one two");
      using _window = await show(new TextInput(), source, widget);
      const changes = record(widget, ["change"]);
      const outcomes = offerDrags(source, { text: "and " });
      const point = at(widget, 4);
      const isMarked = async () =>
        (await ui.screenshot(widget)).getPixel(point.x, point.y) === widget.style.colors.accent;
      await pickUp(ui, source);
      await moveTo(ui, widget, point);
      assert.ok(await isMarked());
      await letGo(ui);
      assert.deepEqual([widget.text, changes.length, await isMarked()], ["one and two", 1, false]);
      await ui.type("!");
      assert.equal(widget.text, "one and !two");
      await ui.press("Ctrl+Z", "Ctrl+Z");
      assert.equal(widget.text, "one two");
      widget.readOnly = true;
      await ui.drag(source, widget);
      assert.deepEqual([widget.text, outcomes], ["one two", ["copy", undefined]]);
    });

    await t.step(`a selection moves within a ${kind}, and with Ctrl is copied`, async () => {
      const widget = make("one two three four");
      using _window = await show(widget);
      for (
        const [start, end, toOffset, key, expected] of [
          [0, 4, 14, undefined, "two three one four"],
          [8, 14, 0, undefined, "three one two four"],
          [0, 4, 14, "Control", "one two three one four"],
          [0, 8, 5, undefined, "one two three four"],
        ]
      ) {
        await selectIn(widget, start, end);
        await dragText(widget, widget, { offset: start + 1, toOffset, key });
        assert.equal(widget.text, expected);
        await ui.press("Ctrl+Z");
        assert.equal(widget.text, "one two three four");
      }
    });

    await t.step(`text from a ${kind} is copied elsewhere, or with Shift moved if all of it fits`, async () => {
      const widget = make("one two");
      const other = new TextInput(".", { maxLength: 10 });
      using _window = await show(widget, other);
      for (
        const [end, key, left, got] of [
          [4, undefined, "one two", "one ."],
          [4, "Shift", "two", "one one ."],
          [3, "Shift", "two", "tone one ."],
        ]
      ) {
        await selectIn(widget, 0, end);
        await dragText(widget, other, { key });
        assert.deepEqual([widget.text, other.text], [left, got]);
      }
    });

    await t.step(`a click in the selection of a ${kind} puts the caret there`, async () => {
      const widget = make("one two");
      using _window = await show(widget);
      await selectIn(widget, 0, 7);
      await ui.click(widget, { at: at(widget, 4) });
      await ui.type("!");
      assert.equal(widget.text, "one !two");
    });
  }

  await t.step("a password is never dragged, and a field that gets the focus by the press selects", async () => {
    for (const password of [true, false]) {
      const field = new TextInput("open sesame", { password });
      const other = new TextInput(".");
      using _window = await show(other, field);
      if (password) await selectIn(field, 0, 11);
      await dragText(field, other);
      assert.deepEqual([field.text, other.text], ["open sesame", "."]);
    }
  });

  await t.step("read-only text and a label's are copied, even with Shift", async () => {
    for (const widget of [new TextInput("one two", { readOnly: true }), new Label("one two", { selectable: true })]) {
      const other = new TextInput(".");
      using _window = await show(widget, other);
      widget.focus();
      await ui.press("Ctrl+A");
      await dragText(widget, other, { key: "Shift" });
      assert.deepEqual([widget.text, other.text], ["one two", "one two."]);
    }
  });

  await t.step("a number field takes a dropped number as its value", async () => {
    const source = new Label("Drag this label");
    const number = new NumberInput({ value: 2 });
    using _window = await show(new TextInput(), source, number);
    offerDrags(source, { text: "4" });
    await ui.drag(source, number, { to: at(number, 0) });
    assert.equal(number.value, 42);
  });

  await t.step("files go past the text to a window that wants them, and links do not", async () => {
    const file = new Label("Drag this file");
    const link = new Label("Drag this link");
    const editor = new TextEditor();
    using holder = await show(file, link, editor);
    const drops = collectDrops(holder, { types: ["files"] });
    offerDrags(file, { files: ["/tmp/a"], text: "file:///tmp/a" });
    offerDrags(link, { bytes: { "text/uri-list": "https://example.org/\r\n" }, text: "https://example.org/" });
    await ui.drag(file, editor);
    await ui.drag(link, editor);
    assert.deepEqual([drops.map(({ files }) => files), editor.text], [[["/tmp/a"]], "https://example.org/"]);
  });

  await t.step("an editor scrolls while a drag rests at its edge", async () => {
    const source = new Label("Drag this label");
    const editor = new TextEditor({ text: "line\n".repeat(200), height: 150 });
    using _window = await show(source, editor);
    offerDrags(source, { text: "!" });
    await pickUp(ui, source);
    await moveTo(ui, editor, { x: 200, y: editor.viewport.y + editor.viewport.height - 4 });
    await ui.waitFor(() => editor.scrollY > 60);
    await letGo(ui);
    assert.ok(editor.text.indexOf("!") > 10 * "line\n".length);
  });
});
