// What can go wrong only where one control meets another.
import assert from "node:assert/strict";
import {
  Button,
  CheckBox,
  ChildFrame,
  Column,
  ComboBox,
  contrastRatio,
  Dialog,
  FrameWindow,
  Label,
  List,
  Table,
  TextEditor,
  TextInput,
  Toolbar,
} from "../../mod.ts";
import { TestApp } from "../../src/testing/mod.ts";
import { shown } from "../menu/support.js";
import { PARAGRAPH, show } from "./support.js";

Deno.test("the focus comes back to a table that was disabled during an edit", async () => {
  await using ui = await TestApp.start();
  const table = new Table({ items: [{ name: "Ada" }], columns: [{ title: "Name", field: "name", editable: true }] });
  const window = await show(ui, table);
  table.editCell(0, 0);
  table.enabled = false;
  await ui.idle();
  table.enabled = true;
  assert.equal(window.focusedWidget?.role, "grid");
});

Deno.test("the focus of a pane that is hidden goes to a control, never to a divider or a table's titles", async () => {
  await using ui = await TestApp.start();
  const pane = (name) => new TextInput("", { name });
  const panes = { leftPane: pane("Left"), rightPane: pane("Right"), bottomPane: pane("Bottom") };
  const frame = new FrameWindow(ui.app, panes);
  frame.addChild(new ChildFrame({ content: new Table({ items: [], columns: [{ title: "Name", field: "name" }] }) }));
  await shown(ui, frame);
  for (const widget of Object.values(panes)) {
    widget.focus();
    widget.visible = false;
    assert.match(frame.focusedWidget.role, /^(textbox|grid)$/);
    widget.visible = true;
  }
});

Deno.test("the hotkeys that a button's menu shows work, even from a toolbar's overflow", async () => {
  await using ui = await TestApp.start();
  const ran = [];
  const run = (name) => () => ran.push(name);
  const toolbar = new Toolbar([
    { label: "Wide ".repeat(30), items: [{ label: "Zoom", command: { run: run("zoom"), hotkey: "F3" } }] },
  ]);
  const button = new Button("Export", { menu: [{ label: "PDF", command: run("pdf"), hotkey: "F4" }] });
  await show(ui, new Column([toolbar, button]), { width: 200 });
  await ui.press("F3", "F4");
  button.enabled = false;
  await ui.press("F4");
  assert.deepEqual(ran, ["zoom", "pdf"]);
});

Deno.test("menus and arrows follow the theme of their part of the window", async () => {
  await using ui = await TestApp.start();
  const items = [{ label: "More", items: [{ label: "Zoom", command() {} }] }];
  const toolbar = new Toolbar([{ label: "View", items }], { theme: { fontScale: 2 } });
  const combos = [1, 3].map((fontScale) => new ComboBox({ items: [], focusable: false, theme: { fontScale } }));
  await show(ui, new Column([toolbar, ...combos]));
  const [small, large] = await Promise.all(combos.map(async (combo) => {
    const { data } = await ui.screenshot(combo);
    return data.filter((pixel) => contrastRatio(pixel & 0xffffff, 0xffffff) > 3).length;
  }));
  assert.ok(large > 4 * small, `the arrows have ${small} and ${large} pixels`);
  await ui.click(ui.find("button", "View"));
  await ui.pickMenu("More");
  assert.equal(ui.find("menuitem", "Zoom").style.font.size, toolbar.style.font.size);
});

Deno.test("a label that is cut shows whole as a tooltip, and one that fits leaves its parent's", async () => {
  await using ui = await TestApp.start();
  const fits = new Label("Fits");
  const narrow = new Label("Too long for the room that it has", { width: 60 });
  const low = new Label(PARAGRAPH, { wrap: true, width: 200, height: 40 });
  await show(ui, new Column([fits, narrow, low], { alignItems: "start", tooltip: "The form" }));
  for (const [label, text] of [[low, PARAGRAPH], [narrow, narrow.text], [fits, "The form"]]) {
    await ui.hover(label);
    await ui.waitFor(() => ui.findAll("tooltip", text).length === 1);
  }
});

Deno.test("a dialog that is taller than the screen scrolls its content and keeps its buttons in sight", async () => {
  await using ui = await TestApp.start({ width: 800, height: 600, windowManager: true });
  const fields = Array.from({ length: 40 }, (_, i) => new TextInput("", { name: `Field ${i}` }));
  const buttons = [{ label: "OK", result: "ok" }];
  const dialog = await shown(ui, new Dialog(ui.app, { title: "Form", content: new Column(fields), buttons }));
  const ok = ui.find("button", "OK");
  const bottomOf = ({ windowBounds }) => windowBounds.y + windowBounds.height;
  assert.ok(dialog.height < 600 && bottomOf(ok) < dialog.height);
  await ui.press("Shift+Tab", "Shift+Tab");
  assert.ok(fields[39].focused && bottomOf(fields[39]) < ok.windowBounds.y);
  assert.deepEqual(ui.accessibilityProblems(), []);

  dialog.content = new List({ items: ["Short"], height: 900, minHeight: 50 });
  await ui.idle();
  assert.deepEqual(ui.findAll("scrollbar"), [], "content that can shrink does not scroll");
  await ui.click(ok);
  assert.equal(await dialog.result, "ok");
});

Deno.test("the tick of a disabled check box can be seen in every theme", async () => {
  await using ui = await TestApp.start();
  const box = new CheckBox("", { checked: "mixed", enabled: false });
  await show(ui, new Column([box], { alignItems: "start" }));
  for (const theme of ["light", "dark", "highContrast"]) {
    ui.app.theme = theme;
    const image = await ui.screenshot(box);
    const colorAt = (y) => image.getPixel(image.width >> 1, (image.height >> 1) + y) & 0xffffff;
    assert.ok(contrastRatio(colorAt(0), colorAt(5)) >= 3, theme);
  }
});

Deno.test("an editor that was scrolled before it had a window opens there, unless the caret moved later", async () => {
  await using ui = await TestApp.start();
  const editors = [1, 2].map(() => new TextEditor({ text: "line\n".repeat(100) }));
  for (const editor of editors) editor.scrollTo({ y: 500 });
  editors[1].select(3, 3);
  await show(ui, new Column(editors));
  assert.deepEqual(editors.map(({ scrollY }) => scrollY), [500, 0]);
});

Deno.test("a name or tooltip that is no text is refused at once", () => {
  assert.throws(() => new Button("A", { name: 5 }), /TypeError: Cannot set the name to 5: it must be a string/);
  assert.throws(() => new Button("A", { tooltip: {} }), /TypeError: Cannot set the tooltip to {}: it must be a string/);
});
