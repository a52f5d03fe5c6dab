import assert from "node:assert/strict";
import { Button, ChildFrame, Column, FrameWindow, NumberInput, Table, Toolbar, WidgetWindow } from "../../mod.ts";
import { TestApp } from "../../src/testing/mod.ts";
import { shown } from "../menu/support.js";

const FIELDS = {
  "a number": () => {
    const widget = new NumberInput({ name: "Count", value: 1 });
    return { widget, begin: () => widget.focus(), value: () => String(widget.value) };
  },
  "a cell": () => {
    const item = { count: "1" };
    const widget = new Table({ items: [item], columns: [{ title: "Count", field: "count", editable: true }] });
    widget.on("edit", ({ text }) => item.count = text);
    return { widget, begin: () => widget.editCell(0, 0), value: () => item.count };
  },
};

async function openForm(ui, field) {
  const seen = [];
  const run = () => void seen.push(field.value());
  const apply = new Button("_Apply");
  apply.on("click", run);
  const changed = () => field.value() !== seen.at(-1);
  const refuse = () => {
    run();
    return false;
  };
  const frame = new FrameWindow(ui.app, {
    width: 400,
    height: 400,
    commands: { save: run, send: { run, enabled: changed, hotkey: "F5" }, print: { run, enabled: changed } },
    menu: [{
      label: "_Edit",
      items: [
        { label: "Save", command: "save" },
        { label: "Print", command: "print", hotkey: "F7" },
        { label: "Select All", command: "selectAll" },
      ],
    }],
    toolbar: new Toolbar([
      { label: "Save", command: "save" },
      { label: "All", command: "selectAll" },
      { label: "Wide ".repeat(20), command: "save" },
      { label: "Hidden all", command: "selectAll" },
    ]),
  });
  const child = new ChildFrame({ title: "Form", content: new Column([field.widget, apply]), canClose: refuse });
  frame.addChild(child);
  await shown(ui, frame);
  return { frame, child, seen };
}

for (const [name, makeField] of Object.entries(FIELDS)) {
  Deno.test(`${name} that is being typed is committed before any command, and before closing`, async () => {
    await using ui = await TestApp.start();
    const field = makeField();
    const { frame, child, seen } = await openForm(ui, field);
    const ways = [
      () => ui.click(ui.find("button", "Save")),
      () => ui.pickMenu("Edit", "Save"),
      () => ui.press("Alt+A"),
      () => ui.press("F5"),
      () => ui.press("F7"),
      () => child.close(),
      () => frame.close(),
    ];
    for (const [index, way] of ways.entries()) {
      field.begin();
      await ui.press("Ctrl+A");
      await ui.type(`4${index}`);
      await way();
      assert.deepEqual(seen.slice(index), [`4${index}`], String(way));
    }
  });

  Deno.test(`${name} that is being typed stays open for the field's own commands`, async () => {
    await using ui = await TestApp.start();
    const field = makeField();
    await openForm(ui, field);
    const ways = [
      () => ui.click(ui.find("button", "All")),
      () => ui.pickMenu("Edit", "Select All"),
      () => ui.press("Alt+E", "Up", "Enter"),
      () => ui.press("Ctrl+Shift+Home"),
      () => ui.press("Menu").then(() => ui.pickMenu("Select All")),
      () => ui.click(ui.find("button", /More/)).then(() => ui.pickMenu("Hidden all")),
    ];
    field.begin();
    await ui.press("Ctrl+A");
    for (const way of ways) {
      await ui.type("77");
      await way();
      assert.equal(field.value(), "1", String(way));
    }
    await ui.press("5", "Enter");
    assert.equal(field.value(), "5");
  });

  Deno.test(`no command runs in a window that closed as ${name} was committed`, async () => {
    await using ui = await TestApp.start();
    for (const hotkey of ["Alt+S", "F5"]) {
      const { widget, begin } = makeField();
      const commands = { save: { run: () => assert.fail("it ran"), hotkey: "F5" } };
      const content = new Column([widget, new Button("_Save", { command: "save" })]);
      const window = await shown(ui, new WidgetWindow(ui.app, { content, commands }));
      widget.on(widget instanceof Table ? "edit" : "change", () => window.dispose());
      begin();
      await ui.press("2", hotkey);
      assert.ok(window.disposed);
    }
  });
}
