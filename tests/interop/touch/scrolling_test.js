import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import {
  Column,
  ComboBox,
  Image,
  ImageView,
  Label,
  List,
  NumberInput,
  ScrollView,
  showContextMenu,
  Slider,
  Tabs,
  TextEditor,
  Widget,
  Window,
} from "../../../mod.ts";
import { EditorWindow } from "../../../examples/editor/editor_window.ts";
import { Settings } from "../../../examples/editor/files/settings.ts";
import { TextFile } from "../../../examples/editor/files/text_file.ts";
import { RUNTIME } from "../../../src/app/runtime.ts";
import { waitFor } from "../../../src/testing/wait_for.ts";
import { record, runProgram } from "../../app/support.js";
import { roundTrips, traced } from "../../support/xtrace.js";
import { TouchDesk } from "./touch_desk.js";

const items = Array.from({ length: 200 }, (_, i) => `Item ${i}`);

function deltas(target) {
  return record(target, ["wheel"], ({ deltaX, deltaY }) => [deltaX, deltaY].map((delta) => +delta.toFixed(2) + 0));
}

for (const windowManager of [false, true]) {
  Deno.test(`smooth scrolling, ${windowManager ? "under openbox" : "with no window manager"}`, async (t) => {
    await using desk = await TouchDesk.start({ windowManager });
    if (!desk) return;
    const step = desk.steps(t);

    await step("the wheel event has fractions, and a whole notch counts once", new Widget(), async (widget) => {
      await desk.point(desk.at(widget));
      const log = deltas(widget);
      for (const notches of [0.5, 0.75, -0.1, 1]) await desk.scroll(notches);
      await desk.scroll(0.25, { axis: "x" });
      desk.robot.wheel(-1);
      await desk.idle();
      assert.deepEqual(log, [[0, 0.5], [0, 0.75], [0, -0.1], [0, 1], [0.25, 0], [0, -1]]);
    });

    await step("a wheel's first notch counts, and those turned elsewhere do not", new Widget(), async (widget) => {
      await desk.point(desk.at(widget));
      await desk.scroll(1);
      const log = deltas(widget);
      await desk.touch("begin", desk.at(widget));
      await desk.touch("end", desk.at(widget));
      await desk.scroll(1, { times: 2 });
      using other = new Window(desk.app, { width: 100, height: 100, x: 800, y: 600 });
      await desk.waitFor(() => other.focused);
      const here = desk.at(widget);
      const there = desk.at(other);
      // Its events go unheard, like those of another program.
      const { windows } = desk.app[RUNTIME];
      const core = windows.get(other.id);
      windows.delete(other.id);
      await desk.nudge(there.x - here.x, there.y - here.y);
      await desk.scroll(1, { times: 7 });
      await desk.nudge(here.x - there.x, here.y - there.y);
      windows.set(other.id, core);
      await desk.scroll(1, { times: 2 });
      assert.deepEqual(log, [[0, 1], [0, 1], [0, 1], [0, 1]]);
    });

    await step("the crossings of a brief grab lose no step", new Widget(), async (widget) => {
      await desk.point(desk.at(widget));
      const log = deltas(widget);
      await desk.grabBriefly();
      await desk.scroll(0.5);
      assert.deepEqual(log, [[0, 0.5]]);
    });

    await step("a mouse clicks, drags and hovers as ever", new Widget(), async (widget, window) => {
      const types = ["pointerenter", "pointerdown", "dragstart", "drop", "pointerup", "pointerleave"];
      const log = record(window, types, ({ type, x, touch }) => `${type} ${touch ? "by finger" : x}`);
      const { x, y } = desk.at(widget, 10, 10);
      desk.robot.move(x, y);
      desk.robot.buttonDown();
      await desk.waitFor(() => log.length === 2);
      desk.robot.move(x + 30, y);
      desk.robot.buttonUp();
      desk.robot.move(x + 500, y);
      await desk.idle();
      assert.deepEqual(log.slice(0, 5), [
        "pointerenter 10",
        "pointerdown 10",
        "dragstart 10",
        "drop 40",
        "pointerup 40",
      ]);
      assert.match(log.slice(5).join(), /^pointerleave \d+$/);
    });

    const views = [
      new List({ items }),
      new TextEditor({ text: items.join("\n") }),
      new ScrollView(new Column(items.map((item) => new Label(item)))),
    ];
    for (const view of views) {
      await step(`a ${view.constructor.name} scrolls by pixels, which add up to a notch`, view, async () => {
        await desk.point(desk.at(view));
        await desk.scroll(1);
        const notch = view.scrollY;
        await desk.scroll(0.05);
        assert.ok(view.scrollY > notch && view.scrollY <= notch + 6, `${view.scrollY} after ${notch}`);
        await desk.scroll(0.005, { times: 190 });
        assert.ok(Math.abs(view.scrollY - 2 * notch) <= 1, `${view.scrollY} after ${notch}`);
      });
    }

    for (const control of [new Slider({ value: 50, max: 100, step: 1 }), new NumberInput({ value: 50 })]) {
      await step(`a ${control.constructor.name} takes a step for each whole notch`, new Column([control]), async () => {
        control.focus();
        await desk.point(desk.at(control));
        await desk.scroll(-0.25, { times: 3 });
        assert.equal(control.value, 50);
        await desk.scroll(-0.25, { times: 6 });
        assert.equal(control.value, 52);
      });
    }

    const picture = new ImageView(new Image(100, 100), { zoomable: true });
    await step("a picture zooms as far by ten tenths as by a notch", picture, async () => {
      await desk.point(desk.at(picture));
      const before = picture.magnification;
      await desk.scroll(-0.1, { times: 10 });
      assert.ok(picture.magnification > before * 1.1);
      await desk.scroll(1);
      assert.ok(Math.abs(picture.magnification - before) < 0.01);
    });

    const tabs = new Tabs(items.slice(0, 20).map((title) => ({ title, content: new Widget() })));
    await step("tabs slide by tiny steps, and stay chosen", tabs, async () => {
      const tab = desk.find("tab", "Item 1");
      await desk.point(desk.at(tab));
      const before = tab.windowBounds.x;
      await desk.scroll(0.002, { times: 100 });
      assert.ok(tab.windowBounds.x < before - 5);
      assert.equal(tabs.selectedIndex, 0);
    });

    await step("a menu scrolls by tiny steps under its grab", new Widget(), async (widget) => {
      const chosen = showContextMenu(widget, items.map((label) => ({ label, command() {} })), { x: 5, y: 5 });
      const row = await desk.waitFor(() => desk.find("menuitem", "Item 5"));
      await desk.point(desk.at(row));
      const before = row.windowBounds.y;
      await desk.scroll(0.002, { times: 100 });
      const moved = before - row.windowBounds.y;
      assert.ok(moved > 10 && moved < 25, `${moved}`);
      desk.robot.press("Escape");
      await chosen;
    });

    const combo = new ComboBox({ items });
    combo.selectedIndex = 0;
    await step("a drop-down scrolls by pixels, and its box keeps its choice", new Column([combo]), async () => {
      await desk.point(desk.at(combo));
      await desk.scroll(0.4, { times: 5 });
      await desk.tap(desk.at(combo));
      const list = await desk.waitFor(() => desk.find("listbox"));
      await desk.point(desk.at(list));
      await desk.scroll(0.1);
      assert.ok(list.scrollY > 0 && list.scrollY < 12, `${list.scrollY}`);
      assert.equal(combo.selectedIndex, 0);
    });
  });
}

Deno.test("devices are taken up when they are plugged in", async () => {
  await using desk = await TouchDesk.start({ openApp: false });
  if (!desk) return;
  await desk.plug("Touch", false);
  await desk.plug("Pointer", false);
  await desk.openApp();
  using win = new Window(desk.app, { width: 400, height: 300 });
  const devices = await desk.waitFor(() => desk.app[RUNTIME].devices);
  assert.equal(devices.inUse, false);
  await desk.plug("Pointer", true);
  await desk.waitFor(() => devices.inUse);
  await desk.point(desk.at(win));
  const log = deltas(win);
  await desk.scroll(0.5);
  assert.deepEqual(log, [[0, 0.5]]);
  assert.equal(devices.takesTouches, false);
  await desk.plug("Touch", true);
  await desk.waitFor(() => devices.takesTouches);
  const presses = record(win, ["pointerdown"], ({ touch }) => touch);
  await desk.tap(desk.at(win));
  assert.deepEqual(presses, [true]);
});

const REPORTER = `
  const app = await App.open();
  const window = new Window(app, { width: 400, height: 300 });
  window.on("wheel", ({ deltaY }) => console.log("wheel", +deltaY.toFixed(2)));
  window.on("pointerdown", ({ touch }) => console.log("down", touch));
  window.on("keydown", () => console.log("key"));
  window.on("focus", () => console.log("ready"));
  await app.run();`;

Deno.test("without libXi the wheel counts whole notches, and a finger is a mouse", async () => {
  await using desk = await TouchDesk.start({ openApp: false });
  if (!desk) return;
  // The loader stops at the first file of the name, though that is no library.
  for (const name of ["libXi.so.6", "libXi.so"]) Deno.writeTextFileSync(`${desk.folder}/${name}`, "");
  await using program = runProgram(desk, REPORTER, { env: { LD_LIBRARY_PATH: desk.folder } });
  await program.line("ready");
  desk.robot.move(50, 50);
  desk.robot.press("a");
  await program.line("key");
  await desk.scroll(0.25, { times: 9 });
  await desk.touch("begin", { x: 60, y: 60 });
  await program.line(/^down/);
  assert.deepEqual(program.lines, ["ready", "key", "wheel 1", "wheel 1", "down false"]);
  assert.equal(program.errors, "");
});

Deno.test("scrolling, touching and typing wait for no answer from the server", async () => {
  await using desk = await TouchDesk.start({ openApp: false });
  if (!desk) return;
  await using trace = await traced(desk.name, desk.folder);
  await using program = runProgram({ name: trace.display }, REPORTER);
  await program.line("ready");
  const place = { x: 60, y: 60 };
  await waitFor(async () => {
    await desk.touch("begin", place);
    await desk.touch("end", place);
    return program.lines.includes("down true");
  });
  desk.robot.press("a");
  await program.line("key");
  const before = trace.read().length;
  await desk.scroll(0.25, { times: 20 });
  await desk.touch("begin", place);
  await desk.touch("end", place);
  desk.robot.press("a");
  await waitFor(() => program.lines.filter((line) => line === "key").length === 2);
  assert.ok(program.lines.includes("wheel 0.25"));
  assert.equal(roundTrips(trace.read().slice(before)), 0);
});

Deno.test("the editor's text grows by one size for each whole notch with Ctrl", async () => {
  await using desk = await TouchDesk.start();
  if (!desk) return;
  const settings = new Settings(desk.folder);
  using win = new EditorWindow(desk.app, new Image(16, 16), settings);
  win.add(new TextFile());
  win.visible = true;
  await desk.waitFor(() => win.current && desk.app[RUNTIME].devices?.inUse);
  const { editor } = win.current;
  const usual = editor.fontSize;
  await desk.point(desk.at(editor));
  desk.robot.keyDown("Ctrl");
  await desk.idle();
  await desk.scroll(-0.25, { times: 3 });
  assert.equal(editor.fontSize, usual);
  await desk.scroll(-0.25, { times: 2 });
  const larger = editor.fontSize;
  assert.ok(larger > usual && larger <= usual + 2, `${larger} after ${usual}`);
  await desk.waitFor(() => existsSync(`${desk.folder}/settings.json`));
});
