import assert from "node:assert/strict";
import {
  Button,
  CheckBox,
  Column,
  Label,
  ProgressBar,
  RadioGroup,
  Row,
  Slider,
  Splitter,
  Tabs,
  Toolbar,
  Widget,
} from "../../mod.ts";
import { testSteps } from "../menu/support.js";
import { areaOf, eventsOf, plainImage, show } from "./support.js";

testSteps("a button", {
  async "shows an icon of any size, which can change"(ui) {
    const button = new Button("Go", { icon: plainImage(0xff0000, 300) });
    const large = new Button("Go", { icon: plainImage(0xff0000, 8), iconSize: 48 });
    await show(ui, new Row([button, large]), { width: 400 });
    assert.deepEqual([await areaOf(ui, button, 0xff0000), await areaOf(ui, large, 0xff0000)], [16 * 16, 48 * 48]);
    button.icon = plainImage(0x00ff00, 400, 100);
    assert.equal(await areaOf(ui, button, 0x00ff00), 64 * 16);
    button.icon = undefined;
    assert.equal(await areaOf(ui, button, 0x00ff00), 0);
    assert.throws(() => button.icon = "nope", TypeError);
  },

  async "grows with a font of its own, and is filled with an accent of its own"(ui) {
    const icon = plainImage(0x00ff00);
    const usual = new Button("Start", { icon });
    const kiosk = new Button("Start", { icon, theme: { fontScale: 3 } });
    const red = new Button("Delete", { primary: true, theme: { accent: 0xc22730 } });
    await show(ui, new Row([usual, kiosk, red]));
    for (const side of ["width", "height"]) assert.ok(kiosk.bounds[side] > 2.7 * usual.bounds[side], side);
    assert.ok(await areaOf(ui, kiosk, 0x00ff00) > 44 * 44);
    assert.ok(await areaOf(ui, red, 0xc22730) > red.bounds.width * red.bounds.height / 2);
  },

  async "is clicked once by a key that is held"(ui) {
    const button = new Button("Go");
    const clicks = eventsOf(button, "click");
    const repeats = eventsOf(await show(ui, button), "char");
    for (const key of ["Enter", "Space"]) {
      repeats.length = 0;
      ui.robot.keyDown(key);
      await ui.waitFor(() => repeats.length > 2).finally(() => ui.robot.keyUp(key));
      await ui.idle();
    }
    assert.equal(clicks.length, 2);
  },

  async "opens its menu by key, and runs its own command's hotkey once"(ui) {
    const ran = [];
    const command = { run: () => ran.push("key"), hotkey: "F2" };
    const menu = new Button("Export", { menu: [{ label: "PNG", command: () => ran.push("png") }] });
    const buttons = [menu, new Button("A", { command }), new Button("B", { command })];
    await show(ui, new Row(buttons), { commands: { command } });
    await ui.press("Down", "Enter", "Space", "Escape", "F2");
    assert.deepEqual(ran, ["png", "key"]);
  },
}, { managers: [false] });

testSteps("a screen reader", {
  async "is told the state of buttons and choices, and can work them"(ui) {
    let bold = false;
    const toggle = new Button("_Bold", { command: { run: () => bold = !bold, checked: () => bold } });
    const ok = new Button("OK", { default: true });
    const box = new CheckBox("Loud", { checked: "mixed" });
    const group = new RadioGroup(["One", "Two"], { name: "Count" });
    const changes = [eventsOf(box, "change"), eventsOf(group, "change")];
    await show(ui, new Column([toggle, ok, box, group]));
    const info = (widget) => ui.accessibleInfo(widget);
    const radios = () => ui.findAll("radio").map((radio) => [info(radio).checked, info(radio).selected]);
    assert.deepEqual([info(toggle).pressed, info(toggle).hotkey, info(toggle).default], [false, "Alt+B", false]);
    assert.deepEqual([info(ok).pressed, info(ok).default, info(box).checked], [undefined, true, "mixed"]);
    assert.deepEqual(radios(), [[false, true], [false, undefined]]);
    for (const widget of [toggle, box, ui.find("radio", "Two")]) info(widget).actions.click();
    await ui.idle();
    assert.deepEqual([info(toggle).pressed, info(box).checked, changes], [true, true, [[true], ["Two"]]]);
    assert.deepEqual(radios(), [[false, undefined], [true, true]]);
    assert.deepEqual(ui.accessibilityProblems(), []);
  },

  async "is told the values of ranges, and can set them"(ui) {
    const slider = new Slider({ max: 1, value: 0.4 });
    const bar = new ProgressBar({ name: "Done", value: 3, max: 4 });
    const splitter = new Splitter(new Widget({ minWidth: 20 }), new Widget(), { position: 50, height: 40 });
    const changes = [eventsOf(slider, "change"), eventsOf(splitter, "change")];
    await show(ui, new Column([new Label("Level", { for: slider }), slider, bar, splitter]), { width: 201 });
    const value = (role, name) => ui.accessibleInfo(ui.find(role, name)).value;
    const range = (role, name) => ["min", "current", "max"].map((key) => value(role, name)[key]);
    assert.deepEqual(range("slider", "Level"), [0, 0.4, 1]);
    assert.deepEqual(range("progressbar"), [0, 3, 4]);
    assert.deepEqual(range("separator", "Divider"), [20, 50, 200]);
    await ui.press("Right");
    value("slider").set(7);
    value("separator").set(5);
    assert.deepEqual(changes, [[0.41, 1], [20]]);
    bar.indeterminate = true;
    assert.equal(value("progressbar"), undefined);
    bar.dispose();
    assert.deepEqual(ui.accessibilityProblems(), []);
  },
}, { managers: [false] });

testSteps("a handler", {
  async "may dispose the control that called it"(ui) {
    const pages = ["A", "B"].map((title) => ({ title, content: new Label(title) }));
    const toolbar = new Toolbar([{ label: "Close", command: () => toolbar.dispose() }]);
    const controls = [
      new Tabs(pages),
      new Slider(),
      new RadioGroup(["A", "B"]),
      new Splitter(new Label(), new Label(), { height: 20 }),
    ];
    for (const control of controls) control.on("change", () => control.dispose());
    await show(ui, new Column([toolbar, ...controls]), { width: 300 });
    await ui.press("Right", "Right", "Right", "Tab", "Space", "Tab", "Right");
    assert.deepEqual([toolbar, ...controls].map(({ disposed }) => disposed), [true, true, true, true, true]);
  },
}, { managers: [false] });

Deno.test("controls keep the focusable that they are given", () => {
  const options = { focusable: false };
  const controls = [
    new Button("A", options),
    new CheckBox("A", options),
    new RadioGroup(["A"], options),
    new Slider(options),
  ];
  assert.deepEqual(controls.map(({ focusable }) => focusable), [false, false, false, false]);
});
