import assert from "node:assert/strict";
import fc from "fast-check";
import { Button, Column, Dialog, FrameWindow, Label, TextInput } from "../../../mod.ts";
import { TestApp } from "../../../src/testing/mod.ts";
import { collect, inkOf, middleOf, show } from "./text_support.js";

const PROSE = "Some words that have to be wrapped over several lines before they fit in this small box. ".repeat(3);
const LINKED = ["See ", { text: "the terms", link: "terms" }, " and ", { text: "help", link: "help" }, "."];

Deno.test("Label", async (t) => {
  await using ui = await TestApp.start({ windowManager: true });
  const pixels = async (label) => (await ui.screenshot(label)).data;

  await t.step("draws spans in their own fonts and colours, and reads no markup in them", async () => {
    const input = new TextInput();
    const labels = [
      new Label("Word"),
      new Label(["Wo", { text: "rd" }]),
      new Label([{ text: "Word", bold: true }]),
      new Label("Word", { bold: true }),
      new Label([{ text: "Word", italic: true }]),
      new Label([{ text: "H", color: "success" }, "H", { text: "H", color: 0x123456 }], {
        fontScale: 4,
        color: "warning",
      }),
      new Label(["<b>a_b</b>\n", "c"], { for: input }),
    ];
    using _window = await show(ui, [...labels, input]);
    const [plain, pieces, boldSpan, bold, italic, colored] = await Array.fromAsync(labels, pixels);
    assert.deepEqual(pieces, plain);
    assert.deepEqual(boldSpan, bold);
    assert.notDeepEqual(bold, plain);
    assert.notDeepEqual(italic, plain);
    const { success, warning } = input.style.colors;
    assert.ok([success, warning, 0x123456].every((color) => colored.includes(color)));
    assert.deepEqual([input.name, labels[6].bounds.height], ["<b>a_b</b>\nc", 2 * labels[0].bounds.height]);
  });

  await t.step("ends a line that is too long with an ellipsis", async () => {
    const expected = new Label("mmmm…", { align: "start" });
    const cut = new Label("m".repeat(40), { align: "start", width: expected.sizeHint.width });
    using _window = await show(ui, [cut, expected]);
    assert.deepEqual(await pixels(cut), await pixels(expected));
  });

  await t.step("underlines its mnemonic while Alt is down", async () => {
    const input = new TextInput();
    const label = new Label("a__b _cd", { for: input });
    using _window = await show(ui, [label, input]);
    const before = await ui.screenshot(label);
    ui.robot.keyDown("Alt");
    const after = await ui.screenshot(label);
    ui.robot.keyUp("Alt");
    const changed = [...after.data.keys()].filter((i) => after.data[i] !== before.data[i]).map((i) => i % after.width);
    const { x, width } = ui.accessibleInfo(label).text.boundsAt(4);
    assert.deepEqual([Math.min(...changed), Math.max(...changed)], [x, x + width - 1]);
  });

  await t.step("is as high as its rows at its real width, which hold all its text", async () => {
    const words = fc.constantFrom("a ", "word ", "  ", "Wwwwwwwwwwwwwwwwwwww", "日本語", "👨‍👩‍👧", "שלום ", "\n");
    const spans = fc.array(fc.record({ text: words, bold: fc.boolean() }), {
      minLength: 1,
      maxLength: 25,
      size: "max",
    });
    const label = new Label("", { wrap: true });
    using _window = await show(ui, [label], { width: 150, height: 700 });
    for (const sample of fc.sample(spans, { seed: 16, numRuns: 40 })) {
      label.spans = [...sample, "."];
      await ui.idle();
      const { length, boundsAt } = ui.accessibleInfo(label).text;
      const rects = Array.from({ length }, (_, index) => boundsAt(index));
      assert.ok(rects.every(({ x, width }) => x >= 0 && x + width <= label.bounds.width), label.text);
      assert.equal(rects.at(-1).y + rects.at(-1).height, label.bounds.height, label.text);
    }
  });

  await t.step("leaves a narrow dialog's buttons in sight", async () => {
    const label = new Label(PROSE, { wrap: true });
    using dialog = new Dialog(ui.app, { width: 260, content: label, buttons: [{ label: "OK" }] });
    await ui.idle();
    const { y, height } = ui.find("button", "OK").windowBounds;
    assert.ok(y + height <= ui.screenBounds(dialog).height);
    assert.ok(label.bounds.height >= label.heightForWidth(label.bounds.width));
    assert.ok(inkOf(await ui.screenshot(label)).right > 150);
  });

  await t.step("follows links by the pointer", async () => {
    const label = new Label(LINKED);
    const input = new TextInput();
    using _window = await show(ui, [label, input]);
    const followed = collect(label, "link");
    await ui.click(label, { at: middleOf(ui, label, 1) });
    assert.equal(label.cursor, undefined);
    await ui.click(ui.find("link", "help"));
    assert.equal(label.cursor, "pointer");
    await ui.drag(label, label, { from: middleOf(ui, label, 5), to: middleOf(ui, label, 1) });
    await ui.click(label, { at: middleOf(ui, label, 5), button: "middle" });
    ui.accessibleInfo(label).parts.get(0).actions.click();
    assert.deepEqual([followed, input.focused], [["help", "terms"], true]);
  });

  await t.step("has a stop of Tab at each link, which shows", async () => {
    const label = new Label(LINKED);
    const buttons = [new Button("Before"), new Button("After", { default: true })];
    using _window = await show(ui, [buttons[0], label, buttons[1]]);
    const followed = collect(label, "link");
    const clicks = collect(buttons[1], "click");
    const resting = await pixels(label);
    await ui.press("Tab", "Enter");
    assert.notDeepEqual(await pixels(label), resting);
    await ui.press("Tab", "Space", "Tab");
    assert.ok(buttons[1].focused);
    await ui.press("Shift+Tab");
    label.spans = [{ text: "New: ", link: "news" }, ...LINKED];
    await ui.press("Enter", "Shift+Tab", "Enter", "Shift+Tab", "Shift+Tab");
    assert.deepEqual([followed, clicks, buttons[0].focused], [["terms", "help", "help", "terms"], [], true]);
    label.text = "No links";
    await ui.press("Tab");
    assert.ok(buttons[1].focused);
  });

  await t.step("can be selected and copied, and keeps the selection through an update", async () => {
    const label = new Label("one two\nthree", { selectable: true });
    const input = new TextInput();
    const menu = [{ label: "Edit", items: [{ label: "Copy", command: "copy" }] }];
    using _frame = new FrameWindow(ui.app, { content: new Column([label, input]), menu });
    await ui.waitFor(() => input.focused);
    const resting = await pixels(label);
    await ui.click(label, { at: middleOf(ui, label, 5), count: 2 });
    assert.ok(
      (await pixels(label)).includes(label.style.colors.selection) && !resting.includes(label.style.colors.selection),
    );
    label.text = "zero one two\nthree";
    await ui.press("x", "Backspace", "Ctrl+X", "Ctrl+C");
    assert.equal(await ui.app.clipboard.readText(), "two");
    await ui.press("Ctrl+Home", "Shift+Down", "Shift+Right");
    await ui.pickMenu("Edit", "Copy");
    assert.equal(await ui.app.clipboard.readText(), "zero one two\nt");
    await ui.press("Ctrl+A", "Menu");
    assert.equal(ui.findAll("menuitem", /Paste|Cut/).length, 0);
    await ui.pickMenu("Copy");
    assert.equal(await ui.app.clipboard.readText(), label.text);
  });

  await t.step("refuses bad values", () => {
    const label = new Label("kept");
    assert.throws(() => label.spans = ["a", 5], /Cannot show the span 5: it must be a string or an object/);
    assert.throws(() => label.spans = [{ text: "a", color: "red" }], /"red": it must be "text", /);
    assert.throws(() => label.spans = "text", TypeError);
    assert.throws(() => label.text = ["a"], TypeError);
    assert.throws(() => new Label("a", { fontScale: 0 }), RangeError);
    assert.deepEqual([label.text, label.spans], ["kept", [{ text: "kept" }]]);
  });
});
