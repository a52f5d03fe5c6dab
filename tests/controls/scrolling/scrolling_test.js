import assert from "node:assert/strict";
import { Button, Column, Label, List, Scrollable, ScrollBar, ScrollView, Splitter, Widget } from "../../../mod.ts";
import { TestApp } from "../../../src/testing/mod.ts";
import { counted, record, show } from "../rows/rows_support.js";

class Sheet extends Scrollable {
  resize(width, height) {
    this.contentSize = { width, height };
  }
}

Deno.test("ScrollBar", async (t) => {
  await using ui = await TestApp.start();
  const bar = new ScrollBar({ total: 1e9, page: 1e8, step: 10, align: "start", grow: 1 });
  const win = await show(ui, new Column([bar]));
  const messages = record(win, "message");
  const changes = record(bar, "change");
  const actions = () => messages.splice(0).filter(({ type }) => type === "SCROLL_NOTIFY").map(({ action }) => action);

  await t.step("keys go by way of SCROLL_NOTIFY", async () => {
    await ui.press("Down", "PageDown", "Up", "PageUp", "End", "Home", "Left");
    assert.deepEqual(actions(), ["forward", "pageForward", "backward", "pageBackward", "last", "first"]);
    assert.deepEqual(changes.splice(0), [10, 1e8 + 10, 1e8, 0, 9e8, 0]);
  });

  await t.step("messages move it, unless a handler answers first", () => {
    const send = (action, position) => {
      win.send({ type: "SCROLL_NOTIFY", bar: "default", action, position, controlId: bar.id });
      return bar.value;
    };
    const activations = record(bar, "activate");
    assert.deepEqual([send("absolute", 50), send("relative", -20), send("knob", 2e9), send("none")], [
      50,
      30,
      9e8,
      9e8,
    ]);
    send("doubleClick");
    assert.deepEqual(activations, [9e8]);
    using _veto = win.handle("SCROLL_NOTIFY", () => true);
    assert.equal(send("first"), 9e8);
  });

  await t.step("the knob drags to the end, and Escape puts it back", async () => {
    bar.value = 0;
    await ui.drag(bar, bar, { from: { x: 6, y: 10 }, to: { x: 6, y: 400 } });
    assert.equal(bar.value, bar.max);
    bar.value = 7;
    await ui.hover(bar, { at: { x: 6, y: 10 } });
    ui.robot.buttonDown();
    await ui.hover(bar, { at: { x: 6, y: 100 } });
    assert.ok(bar.value > 3e8 && bar.value < 5e8);
    await ui.press("Escape");
    ui.robot.buttonUp();
    await ui.idle();
    assert.equal(bar.value, 7);
  });

  await t.step("holding the track pages until the knob reaches the pointer", async () => {
    bar.value = 0;
    await ui.hover(bar, { at: { x: 6, y: 132 } });
    actions();
    ui.robot.buttonDown();
    await ui.waitFor(() => bar.value === 5e8);
    ui.robot.buttonUp();
    await ui.wheel(bar, -1);
    assert.deepEqual(actions(), [...Array(5).fill("pageForward"), "relative"]);
    assert.equal(bar.value, 5e8 - 30);
  });

  await t.step("the knob stays under the pointer while the content grows", async () => {
    bar.value = 0;
    await ui.hover(bar, { at: { x: 6, y: 10 } });
    ui.robot.buttonDown();
    await ui.hover(bar, { at: { x: 6, y: 110 } });
    ui.robot.buttonUp();
    await ui.idle();
    const share = bar.value / bar.max;
    ui.robot.buttonDown();
    await ui.idle();
    bar.total = 4e9;
    await ui.hover(bar, { at: { x: 6, y: 111 } });
    ui.robot.buttonUp();
    await ui.idle();
    assert.ok(Math.abs(bar.value / bar.max - share) < 0.02, `${share}, then ${bar.value / bar.max}`);
  });

  await t.step("a screen reader reads and sets its value", () => {
    ui.accessibleInfo(bar).value.set(12);
    const { value, orientation } = ui.accessibleInfo(bar);
    assert.deepEqual([value.current, value.max, orientation, changes.at(-1)], [12, bar.max, "vertical", 12]);
  });

  await t.step("bad values are refused", () => {
    assert.throws(() => bar.value = NaN, TypeError);
    assert.throws(() => bar.total = -1, RangeError);
    assert.throws(() => new ScrollBar({ orientation: "up" }), TypeError);
  });
});

Deno.test("Scrollable, ScrollView and Splitter", async (t) => {
  await using ui = await TestApp.start();
  const bars = () => ui.findAll("scrollbar").map(({ name }) => name);

  await t.step("bars come and go without a layout of the window", async () => {
    const sheet = new Sheet();
    using win = await show(ui, sheet);
    const messages = record(win, "message");
    for (
      const [width, height, wanted] of [[300, 240, []], [100, 1e9, ["vertical"]], [295, 241, [
        "horizontal",
        "vertical",
      ]]]
    ) {
      sheet.resize(width, height);
      await ui.idle();
      assert.deepEqual(bars(), wanted);
    }
    sheet.scrollY = 1e9;
    assert.equal(sheet.scrollY, 241 - sheet.viewport.height);
    sheet.resize(10, 10);
    await ui.idle();
    assert.deepEqual([sheet.scrollY, bars()], [0, []]);
    assert.ok(!messages.some(({ type }) => type === "RECALC_LAYOUT"));
  });

  await t.step("the wheel scrolls, sideways with Shift, or goes on to the parent", async () => {
    const sheet = new Sheet({ height: 200 });
    const view = new ScrollView(new Column([sheet, new Widget({ height: 500 })]));
    using win = await show(ui, view);
    const scrolls = record(sheet, "scroll");
    const notch = 3 * sheet.style.rowHeight;
    sheet.resize(1000, 1000);
    await ui.wheel(sheet, 1);
    ui.robot.keyDown("Shift");
    await ui.wheel(sheet, 1);
    ui.robot.keyUp("Shift");
    win.send({ type: "SCROLL_NOTIFY", bar: "horizontal", action: "first", controlId: sheet.id });
    assert.deepEqual(scrolls, [{ x: 0, y: notch }, { x: notch, y: notch }, { x: 0, y: notch }]);
    assert.equal(view.scrollY, 0);
    sheet.resize(10, 10);
    await ui.wheel(sheet, 1);
    assert.equal(view.scrollY, notch);
  });

  await t.step("fractions of a notch add up to whole ones, both ways at once", async () => {
    const sheet = new Sheet();
    using _window = await show(ui, sheet);
    sheet.resize(1000, 1000);
    const scrolls = record(sheet, "scroll");
    for (let i = 0; i < 1000; i++) sheet.onPointer({ type: "wheel", deltaX: 0.001, deltaY: 0.003 });
    const notch = 3 * sheet.style.rowHeight;
    assert.deepEqual([sheet.scrollX, sheet.scrollY, scrolls.length], [notch, 3 * notch, 4 * notch]);
  });

  await t.step("scrolling sees the changes of this turn", async () => {
    const chat = new Column([]);
    const view = new ScrollView(chat, { grow: 1 });
    const list = new List({ items: counted(100), grow: 1 });
    const panel = new Widget({ height: 40, visible: false });
    using _window = await show(ui, new Column([view, list, panel]), { width: 300, height: 500 });
    const hidden = ({ contentSize, viewport, scrollY }) => contentSize.height - viewport.height - scrollY;
    const say = () => chat.add(...Array.from({ length: 50 }, (_, i) => new Label(`Message ${i}`)));
    say();
    view.scrollTo({ y: Infinity });
    assert.ok(view.scrollY > 500 && hidden(view) === 0);
    panel.visible = true;
    list.scrollToRow(99);
    await ui.idle();
    assert.equal(hidden(list), 0);
    view.visible = false;
    await ui.idle();
    say();
    view.scrollY = 1500;
    view.visible = true;
    await ui.idle();
    assert.equal(view.scrollY, 1500);
  });

  await t.step("a position that is set before it is shown holds, wherever the first control is", async () => {
    const view = new ScrollView(new Column([new Button("First"), new Widget({ height: 900 })]));
    view.scrollY = 400;
    using _window = await show(ui, view);
    assert.equal(view.scrollY, 400);
  });

  await t.step("content that is shown later gets its full size", async () => {
    const later = new Column(Array.from({ length: 20 }, (_, i) => new Button(`Button ${i}`)), { visible: false });
    const wide = new Widget({ minWidth: 500, height: 10, visible: false });
    const view = new ScrollView(new Column([new Label("Top"), later, wide]));
    using _window = await show(ui, view);
    later.visible = true;
    wide.visible = true;
    await ui.idle();
    assert.deepEqual([later.bounds.height, wide.bounds.width, bars().length], [later.sizeHint.height, 500, 2]);
  });

  await t.step("a focus that is only inherited scrolls nothing", async () => {
    const apply = new Button("Apply", { command: () => apply.enabled = false });
    const last = new Button("Last");
    const view = new ScrollView(new Column([apply, new Widget({ height: 900 }), last]));
    using _window = await show(ui, view);
    await ui.press("Space");
    assert.deepEqual([last.focused, view.scrollY], [true, 0]);
  });

  await t.step("a scroll view follows the focus, however it moves", async () => {
    const buttons = Array.from({ length: 30 }, (_, i) => new Button(`Button ${i}`));
    using _window = await show(ui, new ScrollView(new Column(buttons)));
    const inView = ({ windowBounds: { y, height } }) => y >= 0 && y + height <= 240;
    await ui.press("Shift+Tab");
    assert.ok(buttons[29].focused && inView(buttons[29]) && !inView(buttons[10]));
    buttons[10].focus();
    await ui.idle();
    assert.ok(inView(buttons[10]));
  });

  await t.step("wrapped text is as high as it needs, and scrolls by keyboard", async () => {
    const label = new Label("Some words to wrap. ".repeat(60), { wrap: true });
    const view = new ScrollView(label);
    using _window = await show(ui, view);
    assert.deepEqual(bars(), ["vertical"]);
    assert.equal(label.bounds.height, label.heightForWidth(view.viewport.width));
    await ui.press("PageDown");
    assert.equal(view.scrollY, 240 - view.style.rowHeight, "one line of the page before stays in view");
    await ui.press("End");
    assert.equal(label.windowBounds.y + label.bounds.height, 240);
  });

  for (
    const [orientation, axis, side, forward] of [["horizontal", "x", "width", "Right"], [
      "vertical",
      "y",
      "height",
      "Down",
    ]]
  ) {
    await t.step(`a ${orientation} splitter moves within its panes' least sizes`, async () => {
      const [first, second] = [40, 60].map((least) => new Widget({ minWidth: least, minHeight: least }));
      const splitter = new Splitter(first, second, { orientation, position: 100 });
      using win = await show(ui, splitter, { width: 301, height: 301 });
      const changes = record(splitter, "change");
      assert.equal(first.bounds[side], 100);
      await ui.drag(ui.find("separator"), win, { to: { x: 150, y: 150, [axis]: 180 } });
      assert.deepEqual([first.bounds[side], second.bounds[side], changes.at(-1)], [180, 120, 180]);
      await ui.press("End", forward, "Home", forward);
      assert.deepEqual(changes.slice(-3), [240, 40, 56]);
      first.visible = false;
      await ui.idle();
      assert.deepEqual([second.bounds[side], ui.findAll("separator")], [301, []]);
      first.visible = true;
      await ui.idle();
      assert.equal(first.bounds[side], 56);
    });
  }
});
