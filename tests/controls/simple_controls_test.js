import assert from "node:assert/strict";
import {
  Button,
  CheckBox,
  Column,
  GroupBox,
  Image,
  ImageView,
  Label,
  LIGHT_THEME,
  ProgressBar,
  RadioGroup,
  Row,
  Separator,
  Slider,
  WidgetWindow,
} from "../../mod.ts";
import { TestApp } from "../../src/testing/mod.ts";
import { record } from "./rows/rows_support.js";

function count(image, color) {
  return image.data.filter((pixel) => (pixel & 0xffffff) === color).length;
}

for (const windowManager of [false, true]) {
  Deno.test(`simple controls, ${windowManager ? "under openbox" : "with no window manager"}`, async (t) => {
    await using ui = await TestApp.start({ windowManager, theme: "light" });
    const show = async (children, options) => {
      const window = new WidgetWindow(ui.app, { content: new Column(children, { padding: 12 }), ...options });
      await ui.waitFor(() => window.focused);
      return window;
    };

    await t.step("a button takes a click, Space, Enter and its mnemonic", async () => {
      const button = new Button("_Go");
      const clicks = record(button, "click");
      using _ = await show([button]);
      await ui.click(ui.find("button", "Go"));
      await ui.press("Space", "Enter", "Alt+G");
      assert.equal(clicks.length, 4);
      await ui.click(button, { count: 2 });
      assert.equal(clicks.length, 6);
      await ui.press("g", "Ctrl+Space", "Escape");
      await ui.click(button, { button: "right" });
      await ui.drag(button, button, { to: { x: -8, y: -8 } });
      button.enabled = false;
      await ui.click(button);
      await ui.press("Alt+G");
      assert.equal(clicks.length, 6);
    });

    await t.step("each state of a button looks different", async () => {
      const button = new Button("Go");
      using _ = await show([new Button("Other"), button]);
      const looks = new Set();
      const look = async () => looks.add((await ui.screenshot(button)).data.join());
      ui.robot.move(0x7fff, 0x7fff);
      await look();
      await ui.hover(button);
      await look();
      ui.robot.buttonDown();
      await look();
      ui.robot.buttonUp();
      await ui.idle();
      ui.robot.move(0x7fff, 0x7fff);
      await look();
      button.enabled = false;
      await look();
      assert.equal(looks.size, 5);
    });

    await t.step("a button follows its command, and may dispose itself", async () => {
      let [enabled, bold] = [false, false];
      const button = new Button("Bold", { command: "bold" });
      const doomed = new Button("Remove", { command: () => doomed.dispose() });
      using owner = await show([button, doomed], {
        commands: { bold: { run: () => bold = !bold, enabled: () => enabled, checked: () => bold } },
      });
      await ui.click(button);
      assert.deepEqual([button.enabled, bold], [false, false]);
      enabled = true;
      owner.refreshCommands();
      await ui.click(button);
      assert.deepEqual([button.enabled, button.checked, bold], [true, true, true]);
      button.enabled = false;
      await ui.click(button);
      assert.deepEqual([button.enabled, bold], [false, true]);
      await ui.click(doomed);
      assert.ok(doomed.disposed);
    });

    await t.step("Enter and Escape reach the default and cancel buttons, unless the focus uses them", async () => {
      const log = [];
      const agree = new CheckBox("Agree");
      using _ = await show([
        agree,
        new Button("Other", { command: () => log.push("other") }),
        new Button("OK", { default: true, command: { run: () => log.push("ok"), enabled: () => agree.checked } }),
        new Button("Cancel", { cancel: true, command: () => log.push("cancel") }),
      ]);
      await ui.press("Enter");
      // In one burst: Enter must see the button that Space has just enabled.
      ui.robot.press("Space", "Enter");
      await ui.press("Escape", "Tab", "Enter");
      assert.deepEqual(log, ["ok", "cancel", "other"]);
    });

    await t.step("check boxes of two and three states", async () => {
      const [two, three] = [new CheckBox("_Two", { checked: "mixed" }), new CheckBox("T_hree", { threeState: true })];
      const [twos, threes] = [record(two, "change"), record(three, "change")];
      using _ = await show([two, three]);
      await ui.click(two);
      await ui.press("Space", "Alt+H", "Space", "Space");
      two.checked = true;
      assert.deepEqual([twos, threes], [[true, false], [true, "mixed", false]]);
    });

    await t.step("a radio group is one Tab stop, and its arrows skip a disabled option", async () => {
      const group = new RadioGroup(["_Small", { label: "Medium", value: 2, enabled: false }, {
        label: "Large",
        value: 3,
      }]);
      const changes = record(group, "change");
      const after = new Button("After");
      using _ = await show([group, after]);
      assert.equal(group.value, undefined);
      await ui.press("Space", "Down", "Down", "Up", "Tab");
      assert.ok(after.focused);
      await ui.click(ui.find("radio", "Medium"));
      await ui.click(ui.find("radio", "Large"));
      await ui.press("Alt+S");
      assert.deepEqual(changes, ["Small", 3, "Small", 3, "Small"]);
      assert.deepEqual(ui.findAll("radio").map(({ checked }) => checked), [true, false, false]);
    });

    await t.step("a slider steps exactly, drags, and goes back on Escape", async () => {
      const slider = new Slider({ max: 1, step: 0.1, pageStep: 0.5, width: 224 });
      const changes = record(slider, "change");
      using _ = await show([slider]);
      await ui.press("Left", "Right", "Right", "Up", "PageUp", "End", "Down", "Home");
      assert.deepEqual(changes, [0.1, 0.2, 0.3, 0.8, 1, 0.9, 0]);
      await ui.drag(slider, slider, { from: { x: 12, y: 12 }, to: { x: 152, y: 60 } });
      assert.equal(slider.value, 0.7);
      await ui.hover(slider, { at: { x: 152, y: 12 } });
      ui.robot.buttonDown();
      await ui.hover(slider, { at: { x: 52, y: 12 } });
      assert.equal(slider.value, 0.2);
      await ui.press("Escape");
      ui.robot.buttonUp();
      await ui.hover(slider);
      assert.equal(slider.value, 0.7);
    });

    await t.step("a vertical slider has its greatest value on top, even between steps", async () => {
      const slider = new Slider({ orientation: "vertical", max: 10, step: 3 });
      using _ = await show([slider]);
      await ui.click(slider, { at: { x: 12, y: 2 } });
      assert.equal(slider.value, 10);
      await ui.wheel(slider, 1);
      assert.equal(slider.value, 9);
    });

    await t.step("a progress bar fills its share, and animates only while shown", async () => {
      let frames = 0;
      const bar = new (class extends ProgressBar {
        paint(painter) {
          frames++;
          super.paint(painter);
        }
      })({ value: 50, max: 200, width: 400 });
      using owner = await show([bar]);
      const filled = count(await ui.screenshot(bar), LIGHT_THEME.accent) / 6;
      assert.ok(filled > 94 && filled <= 100, `${filled} of 400 pixels`);
      bar.indeterminate = true;
      const start = frames;
      await ui.waitFor(() => frames > start + 3);
      bar.visible = false;
      let ticks = 0;
      owner.handle("WB_TIMER", () => void ticks++);
      const other = new ProgressBar({ indeterminate: true });
      const hidden = frames;
      owner.content.add(other);
      await ui.waitFor(() => ticks > 3);
      assert.equal(frames, hidden);
      bar.visible = true;
      await ui.waitFor(() => frames > hidden + 2);
    });

    await t.step("an image view fits its picture", async () => {
      const image = new Image(40, 20);
      image.data.fill(0xff0000);
      const view = new ImageView(image, { width: 100, height: 100, align: "start" });
      using _ = await show([view]);
      for (const [fit, area] of Object.entries({ scaleDown: 800, none: 800, contain: 5000, cover: 1e4, fill: 1e4 })) {
        view.fit = fit;
        assert.equal(count(await ui.screenshot(view), 0xff0000), area, fit);
      }
      let scalings = 0;
      image.scaled = (...rest) => (scalings++, Image.prototype.scaled.apply(image, rest));
      view.image = image;
      await ui.idle();
      view.invalidate();
      await ui.idle();
      assert.equal(scalings, 1);
    });

    await t.step("labels and group boxes pass their mnemonics on; separators turn with their container", async () => {
      const [slider, box, upright, level] = [new Slider(), new CheckBox("In"), new Separator(), new Separator()];
      using _ = await show([
        new Button("First"),
        level,
        new Row([new Label("_Volume", { for: slider }), upright, slider]),
        new GroupBox("_Group", box),
      ]);
      await ui.press("Alt+V");
      assert.ok(ui.find("slider", "Volume").focused);
      await ui.press("Alt+G");
      assert.deepEqual([box.focused, box.checked], [true, false]);
      assert.equal(count(await ui.screenshot(upright), LIGHT_THEME.border), slider.bounds.height);
      assert.equal(count(await ui.screenshot(level), LIGHT_THEME.border), level.parent.bounds.width - 24);
    });
  });
}

Deno.test("simple controls refuse bad values", () => {
  assert.throws(() => new Button(5), /Cannot set the label to 5/);
  assert.throws(() => new Button("A", { icon: "nope" }), /icon to "nope"/);
  assert.throws(() => new Button("A", { command: {} }), TypeError);
  assert.throws(() => new CheckBox("A", { checked: 1 }), /false, true or "mixed"/);
  assert.throws(() => new RadioGroup(["A", "_A"]), /value of its own/);
  assert.throws(() => new RadioGroup(["A"], { value: "B" }), RangeError);
  assert.throws(() => new Slider({ min: 5, max: 5 }), RangeError);
  assert.throws(() => new Slider({ step: 0 }), RangeError);
  assert.throws(() => new Slider().value = NaN, RangeError);
  assert.throws(() => new ProgressBar({ max: -1 }), RangeError);
  assert.throws(() => new ImageView("a.png"), TypeError);
  assert.throws(() => new GroupBox("A"), /must be a Widget/);
});
