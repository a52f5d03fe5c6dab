import assert from "node:assert/strict";
import { Button, Column, TextInput, Toolbar } from "../../mod.ts";
import { Field, testSteps } from "../menu/support.js";
import { show } from "./support.js";

/** A toolbar over a field, with commands that note in `ran` that they ran. */
async function open(ui, more = [], windowOptions = {}) {
  const ran = [];
  const field = new Field({ height: 80 });
  let bold = false;
  field.findCommand = (id) => id === "copy" ? { run: () => ran.push("copy") } : undefined;
  const toolbar = new Toolbar([
    { label: "_Save", icon: "save", command: "save" },
    { label: "Print", icon: "print", command: { run() {}, enabled: false } },
    false,
    "separator",
    { label: "Copy", icon: "copy", command: "copy" },
    { label: "Bold", command: { run: () => bold = !bold, checked: () => bold } },
    { label: "View", icon: "menu", items: [{ label: "_Zoom", command: () => ran.push("zoom") }] },
    ...more,
  ]);
  const commands = { save: { run: () => ran.push("save"), hotkey: "Ctrl+S" } };
  const window = await show(ui, new Column([toolbar, field]), { commands, ...windowOptions });
  return { toolbar, field, ran, window };
}

const names = (ui) => ui.findAll("button").map(({ name }) => name);
const current = (ui) => ui.findAll("button").filter((each) => ui.accessibleInfo(each).selected).map(({ name }) => name);

testSteps("a toolbar", {
  async "runs commands by pointer, and never takes the focus for that"(ui) {
    const { toolbar, field, ran } = await open(ui, [], { width: 400 });
    let blurs = 0;
    field.on("blur", () => blurs++);
    for (const name of ["Save", "Print", "Copy", "Bold", "View"]) await ui.click(ui.find("button", name));
    assert.equal(ui.accessibleInfo(ui.find("button", "View")).expanded, true);
    await ui.pickMenu("Zoom");
    await ui.click(toolbar, { at: { x: 390, y: 10 } });
    await ui.press("Alt+S");
    assert.deepEqual([ran, field.focused, blurs, current(ui)], [["save", "copy", "zoom"], true, 0, []]);
    assert.equal(ui.accessibleInfo(ui.find("button", "Bold")).pressed, true);
    assert.equal(ui.accessibleInfo(ui.find("button", "View")).expanded, false);
  },

  async "is one stop for Tab, from where it acts on the control that had the focus"(ui) {
    const { field, ran } = await open(ui);
    // deno-fmt-ignore
    const walk = [
      ["Shift+Tab", "Save"], ["Right", "Copy"], ["Space", "Copy"], ["End", "View"], ["Right", "Save"],
      ["Enter", "Save"], ["Left", "View"], ["Down", "View"], ["Enter", "View"], ["Tab"], ["Tab", "View"], ["Escape"],
    ];
    for (const [key, ...expected] of walk) {
      await ui.press(key);
      assert.deepEqual([key, ...current(ui)], [key, ...expected]);
    }
    assert.deepEqual([ran, field.focused], [["copy", "save", "zoom"], true]);
  },

  async "draws a button flat, and with a ring while the keyboard is on it"(ui) {
    await open(ui);
    const edge = async () => (await ui.screenshot(ui.find("button", "Save"))).getPixel(12, 0);
    assert.equal(await edge(), ui.app.theme.background);
    await ui.press("Tab");
    assert.equal(await edge(), ui.app.theme.accent);
    await ui.press("Right");
    assert.equal(await edge(), ui.app.theme.background);
  },

  async "names a button and its hotkey in a tooltip"(ui) {
    await open(ui, [{ label: "Find", icon: "search", command: { run() {}, hotkey: "F3" }, tooltip: "Find again" }]);
    for (const [name, text] of [["Save", "Save (Ctrl+S)"], ["Find", "Find again (F3)"], ["Print", "Print"]]) {
      await ui.hover(ui.find("button", name));
      await ui.waitFor(() => ui.findAll("tooltip", text).length === 1);
    }
  },

  async "puts the buttons that do not fit in a menu, and keeps other controls in view"(ui) {
    let finds = 0;
    const input = new TextInput("", { name: "Search", width: 100, minWidth: 100 });
    const find = { label: "Find", icon: "search", command: { run: () => finds++, hotkey: "F3" } };
    const { ran, window } = await open(ui, [input, "separator", find], { width: 230 });
    assert.deepEqual([names(ui), ui.findAll("separator").length], [["Save", "Print", "More"], 1]);
    assert.ok(input.windowBounds.x + 100 <= ui.find("button", "More").windowBounds.x);
    await ui.click(ui.find("button", "More"));
    assert.deepEqual(ui.find("menu").rows.map(({ name }) => name), ["Copy", "Bold", "View", "", "Find"]);
    await ui.pickMenu("View", "Zoom");
    await ui.press("F3", "Left", "Shift+Tab", "End", "Enter", "End", "Enter");
    assert.deepEqual([ran, finds], [["zoom"], 2]);
    window.resize(600, window.height);
    await ui.waitFor(() => names(ui).join() === "Save,Print,Copy,Bold,View,Find");
    await ui.press("F3");
    assert.equal(finds, 3);
  },

  async "takes a Button, which can be changed, hidden or moved out"(ui) {
    const play = new Button("Play", { icon: "play" });
    const { window } = await open(ui, [play], { width: 500 });
    assert.deepEqual([play.focusable, play.bounds.width], [false, play.bounds.height]);
    await ui.press("Tab", "End");
    assert.deepEqual(current(ui), ["Play"]);
    play.visible = false;
    await ui.idle();
    assert.deepEqual(current(ui), ["View"]);
    play.visible = true;
    window.content.add(play);
    await ui.idle();
    assert.ok(play.focusable && play.sizeHint.width >= 80);
  },
});

Deno.test("a toolbar refuses bad items", () => {
  assert.throws(() => new Toolbar("open"), /must be an array/);
  assert.throws(() => new Toolbar(["line"]), /toolbar item of "line"/);
  assert.throws(() => new Toolbar([{ label: "Open" }]), /either command or items/);
  assert.throws(() => new Toolbar([{ icon: "open", command: "open" }]), /label undefined/);
  assert.throws(() => new Toolbar([{ label: "Open", icon: "opne", command: "open" }]), /icon to "opne"/);
  assert.throws(() => new Toolbar([], { iconSize: 0 }), RangeError);
});
