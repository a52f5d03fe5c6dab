// What the program changes never undoes, hides or cuts off what the user is working with.
import assert from "node:assert/strict";
import {
  Button,
  CheckBox,
  ChildFrame,
  Column,
  FrameWindow,
  GroupBox,
  Label,
  RadioGroup,
  Slider,
  Splitter,
  Widget,
  WidgetWindow,
} from "../../mod.ts";
import { shown, testSteps } from "../menu/support.js";
import { eventsOf, PARAGRAPH, show } from "./support.js";

async function release(ui) {
  ui.robot.buttonUp();
  await ui.idle();
}

testSteps("an update from the program", {
  async "reaches a button from the start, and after a window's timer"(ui) {
    let connected = false;
    const send = new Button("Send", { command: { run() {}, enabled: () => connected && !window.disposed } });
    const mute = new Button("Mute", { command: { run() {}, checked: () => window.visible } });
    const window = new WidgetWindow(ui.app, { content: new Column([send, mute]) });
    assert.deepEqual([send.enabled, mute.checked], [false, true]);
    await ui.idle();
    // The paint is awaited, and not `idle`, whose turn would hide a fault.
    const painted = Promise.withResolvers();
    window.after(1, () => connected = true);
    send.on("paint", () => send.enabled && painted.resolve());
    await painted.promise;
    assert.equal(send.enabled, true);
  },

  async "leaves a slider's thumb under the pointer"(ui) {
    const slider = new Slider({ width: 224 });
    const changes = eventsOf(slider, "change");
    await show(ui, slider);
    await ui.hover(slider, { at: { x: 112, y: 12 } });
    ui.robot.buttonDown();
    const held = await ui.screenshot(slider);
    slider.value = 10;
    assert.deepEqual((await ui.screenshot(slider)).data, held.data);
    await release(ui);
    assert.deepEqual([slider.value, changes.at(-1)], [50, 50]);

    ui.robot.buttonDown();
    await ui.hover(slider, { at: { x: 172, y: 12 } });
    slider.value = 20;
    await ui.press("Escape");
    await release(ui);
    assert.equal(slider.value, 20);

    slider.on("change", (value) => slider.value = Math.min(value, 60));
    await ui.drag(slider, slider, { from: { x: 52, y: 12 }, to: { x: 200, y: 12 } });
    assert.equal(slider.value, 60);
  },

  async "leaves a splitter's divider under the pointer"(ui) {
    const splitter = new Splitter(new Widget(), new Widget(), { position: 100 });
    await show(ui, splitter, { width: 400, height: 100 });
    await ui.hover(splitter, { at: { x: 100, y: 50 } });
    ui.robot.buttonDown();
    await ui.hover(splitter, { at: { x: 200, y: 50 } });
    splitter.position = 30;
    await ui.idle();
    assert.equal(splitter.position, 200);
    await ui.press("Escape");
    await release(ui);
    assert.equal(splitter.position, 30);

    splitter.on("change", (position) => splitter.position = Math.min(position, 150));
    await ui.drag(splitter, splitter, { from: { x: 30, y: 50 }, to: { x: 300, y: 50 } });
    assert.equal(splitter.position, 150);
  },

  async "sizes a splitter by its position, as a drag of the divider does not"(ui) {
    const splitter = new Splitter(new Widget(), new Widget({ height: 100, minHeight: 0 }), {
      orientation: "vertical",
      position: 40,
    });
    await show(ui, new Column([splitter]), { width: 200, height: 300 });
    await ui.drag(splitter, splitter, { from: { x: 50, y: 40 }, to: { x: 50, y: 90 } });
    assert.deepEqual([splitter.position, splitter.bounds.height], [90, 141]);
  },

  async "keeps a radio group's choice, focus and press"(ui) {
    const group = new RadioGroup(["One", "Two", "Three"], { value: "Two" });
    const changes = eventsOf(group, "change");
    await show(ui, group, { width: 200, height: 200 });
    await ui.hover(ui.find("radio", "One"));
    ui.robot.buttonDown();
    await ui.idle();
    group.items = ["One", "Four", { label: "Second", value: "Two" }];
    await ui.idle();
    assert.deepEqual([group.value, ui.findAll("radio").map(({ name }) => name)], ["Two", ["One", "Four", "Second"]]);
    await release(ui);
    await ui.press("Down");
    group.items = ["One"];
    assert.deepEqual([changes, group.value, group.focused], [["One", "Four"], undefined, true]);
  },
}, { managers: [false] });

testSteps("text", {
  async "that wraps has its height in a group box, a splitter and a frame"(ui) {
    const around = (content) => ({ content, width: 240 });
    const windows = {
      group: (body) => new WidgetWindow(ui.app, around(new GroupBox("Group", body))),
      beside: (body) => new WidgetWindow(ui.app, around(new Splitter(new Label("Side"), body))),
      above: (body) =>
        new WidgetWindow(ui.app, around(new Splitter(body, new Label("Below"), { orientation: "vertical" }))),
      frame: (body) => new FrameWindow(ui.app, { ...around(body), status: "Ready", padding: 8 }),
      child(body) {
        const frame = new FrameWindow(ui.app, { width: 240, height: 50 });
        frame.addChild(new ChildFrame({ content: body, padding: 8 }));
        return frame;
      },
    };
    for (const [kind, open] of Object.entries(windows)) {
      const text = new Label(PARAGRAPH, { wrap: true });
      const ok = new Button("OK");
      const body = new Column([text, ok]);
      using opened = await shown(ui, open(body));
      const needed = text.heightForWidth(text.bounds.width);
      assert.ok(needed > text.sizeHint.height && text.bounds.height >= needed, kind);
      assert.ok(ok.bounds.y + ok.bounds.height <= body.bounds.height, `${kind}: the button is cut off`);
      assert.ok(body.windowBounds.y + body.bounds.height <= opened.height, `${kind}: the window is too short`);
    }
  },

  async "that is cut shows as a tooltip, unless the program gave one"(ui) {
    const long = "A label that is much too long";
    const narrow = { width: 90, align: "start" };
    const cut = [new Button(long, narrow), new CheckBox(long, narrow), new GroupBox(long, new Label(), narrow)];
    const whole = new Button("Fits");
    const own = new Button(long, { ...narrow, tooltip: "Mine" });
    await show(ui, new Column([...cut, whole, own]));
    for (const widget of cut) {
      await ui.hover(widget, { at: { x: 10, y: 8 } });
      await ui.waitFor(() => ui.findAll("tooltip", long).length === 1);
      await ui.hover(whole);
      assert.deepEqual([whole.tooltip, ui.findAll("tooltip")], [undefined, []]);
    }
    await ui.hover(own);
    assert.equal(own.tooltip, "Mine");
  },
}, { managers: [false] });

Deno.test("a slider whose range is a fraction needs no step", () => {
  assert.equal(new Slider({ max: 1, value: 0.4 }).value, 0.4);
  assert.equal(new Slider({ min: 0.125, max: 2.5, value: 0.4 }).value, 0.4);
  assert.deepEqual([1, 0.001, 5, 2.5].map((max) => new Slider({ max }).step), [0.01, 0.00001, 1, 0.01]);
  assert.equal(new Slider({ max: 1, step: 1, value: 0.4 }).value, 0);
  const slider = new Slider();
  slider.max = 1;
  slider.value = 0.4;
  assert.equal(slider.value, 0.4);
});
