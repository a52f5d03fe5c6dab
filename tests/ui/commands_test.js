import assert from "node:assert/strict";
import { Button, Column, FrameWindow, Label, TextInput, WidgetWindow } from "../../mod.ts";
import { TestApp } from "../../src/testing/mod.ts";

function catchWarnings() {
  const { warn } = console;
  const lines = [];
  console.warn = (line) => lines.push(line);
  return { lines, [Symbol.dispose]: () => console.warn = warn };
}

Deno.test("a command's hotkey runs it once, in a window with no menu bar and in one with", async () => {
  await using ui = await TestApp.start();
  const ran = [];
  let canUndo = false;
  const commands = {
    undo: { run: () => ran.push("undo"), hotkey: "ctrl+z", enabled: () => canUndo },
    reload: { run: () => ran.push("reload"), hotkey: ["F5", "Ctrl+R"] },
    7: { run: () => ran.push(7), hotkey: "n" },
  };
  const window = new WidgetWindow(ui.app, { commands, content: new Label("Nothing to focus") });
  await ui.press("Ctrl+Z", "F5", "Ctrl+R", "n");
  canUndo = true;
  await ui.press("Ctrl+Z");
  assert.deepEqual(ran.splice(0), ["reload", "reload", 7, "undo"]);

  const input = new TextInput();
  window.content = input;
  await ui.press("n", "F5");
  assert.deepEqual([input.text, ran.splice(0)], ["n", ["reload"]]);
  window.dispose();

  new FrameWindow(ui.app, {
    commands,
    menu: [{ label: "View", items: [{ label: "Reload", command: "reload", hotkey: "F5" }] }],
  });
  await ui.press("F5", "Ctrl+R");
  assert.deepEqual(ran, ["reload", "reload"]);
  assert.throws(
    () => new WidgetWindow(ui.app, { commands: { a: { run() {}, hotkey: "Crtl+A" } } }),
    /"Crtl" is not Ctrl/,
  );
});

Deno.test("a command name that nothing defines is warned of once, with the likely meaning", async () => {
  await using ui = await TestApp.start();
  using warnings = catchWarnings();
  const buttons = ["svae", "export", "copy", "late"].map((command) => new Button(command, { command }));
  const window = new WidgetWindow(ui.app, { content: new Column(buttons), commands: { save() {} } });
  window.commands.late = () => {};
  await ui.press("Tab", "Tab");
  assert.equal(warnings.lines.length, 2);
  assert.match(warnings.lines[0], /Nothing defines the command "svae".*Did you mean "save"\?/);
  assert.match(warnings.lines[1], /Nothing defines the command "export"/);
  window.dispose();

  // A tab that is still to open may bring it.
  new FrameWindow(ui.app, { menu: [{ label: "File", items: [{ label: "Print", command: "print" }] }] });
  await assert.rejects(ui.pickMenu("File", "Print"), /greyed\. Nothing defines the command "print"/);
  assert.equal(warnings.lines.length, 2);
});
