import assert from "node:assert/strict";
import {
  acceptDrops,
  Button,
  Column,
  ComboBox,
  FrameWindow,
  GC,
  Image,
  ImageView,
  Label,
  List,
  ScrollView,
  showContextMenu,
  Slider,
  Splitter,
  startDrag,
  Table,
  Tabs,
  TextEditor,
  TextInput,
  Tree,
  Widget,
  WidgetWindow,
  Window,
} from "../../../mod.ts";
import { X } from "../../../ffi/xlib_types.ts";
import { RUNTIME } from "../../../src/app/runtime.ts";
import { CORE } from "../../../src/app/window_core.ts";
import { waitFor } from "../../../src/testing/wait_for.ts";
import { record } from "../../app/support.js";
import { TouchDesk } from "./touch_desk.js";

const items = Array.from({ length: 200 }, (_, i) => `Item ${i}`);
const PRESSES = ["pointerdown", "dragstart", "drop", "pointerup"];

function describe({ type, x, y, button, touch }) {
  return `${type} ${x},${y} ${button} ${touch}`;
}

/** A scroll view with some widgets above many buttons, and the list of the buttons that were clicked. */
function form(...first) {
  const clicks = [];
  const buttons = items.map((label) => new Button(label, { tooltip: "A tip" }));
  for (const [i, button] of buttons.entries()) button.on("click", () => void clicks.push(i));
  return { view: new ScrollView(new Column([...first, ...buttons])), buttons, clicks };
}

async function basics(desk, t, step) {
  const { view, buttons, clicks } = form();
  await step("a tap clicks, a swipe only scrolls, and nothing stays hovered", view, async (_, window) => {
    await desk.tap(desk.at(buttons[1]));
    assert.deepEqual(clicks, [1]);
    assert.ok(!buttons.some(({ hovered }) => hovered));
    await desk.swipe(desk.at(buttons[5]), 0, -120);
    assert.equal(view.scrollY, 120);
    await desk.swipe(desk.at(buttons[5]), 60, 0);
    assert.deepEqual(clicks, [1]);
    assert.ok(buttons[1].focused);
    assert.ok(!buttons.some(({ hovered, pressed }) => hovered || pressed));
    assert.equal(window[CORE].frames.waiting, false);

    const place = desk.at(buttons[6]);
    await desk.touch("begin", place);
    await desk.touch("end", await desk.slide(place, 4, 5));
    await desk.hold(desk.at(buttons[7]), () => buttons[7].pressed);
    assert.deepEqual(clicks, [1, 6, 7], "a finger may slip a little, or be slow");
    assert.equal(window[CORE].owned.size, 0);

    desk.robot.move(place.x, place.y);
    await desk.waitFor(() => buttons[6].hovered);
  });

  await step("a fling glides and ends, and a touch stops it without clicking", form().view, async (view, window) => {
    const { frames } = window[CORE];
    const presses = record(window, ["pointerdown"]);
    await desk.swipe(desk.at(view, 100, 250), 0, -100, { fling: true });
    await desk.waitFor(() => view.scrollY > 150 && !frames.waiting);
    view.scrollY = 0;
    await desk.swipe(desk.at(view, 100, 250), 0, -200, { fling: true });
    assert.ok(frames.waiting);
    await desk.tap(desk.at(view));
    assert.equal(frames.waiting, false);
    assert.deepEqual(presses, []);
    await desk.swipe(desk.at(view, 100, 50), 0, 100, { fling: true });
    view.dispose();
    await desk.waitFor(() => !frames.waiting);
  });

  const two = form();
  await step("a second finger does nothing", two.view, async (view) => {
    const first = desk.at(view, 100, 200);
    await desk.touch("begin", first);
    await desk.touch("begin", desk.at(two.buttons[0]), 2);
    await desk.touch("update", desk.at(two.buttons[1]), 2);
    const last = await desk.slide(first, 0, -50);
    await desk.idle();
    assert.equal(view.scrollY, 50);
    await desk.touch("end", last);
    await desk.touch("end", desk.at(two.buttons[1]), 2);
    await desk.waitFor(() => !view.window[CORE].frames.waiting);
    assert.deepEqual(two.clicks, []);
    view.scrollY = 0;
    await desk.tap(desk.at(two.buttons[2]));
    assert.deepEqual(two.clicks, [2]);
  });

  await step("a finger waits its turn while an input method holds input back", new Widget(), async (widget) => {
    const { connection } = desk.app[RUNTIME];
    const { filter } = connection;
    const log = record(widget, ["pointerdown", "pointerup"]);
    const held = [];
    connection.filter = (type, event) =>
      type <= X.LeaveNotify ? held.push(event.bytes.slice()) > 0 : filter(type, event);
    await desk.tap(desk.at(widget));
    await desk.waitFor(() => held.some((bytes) => bytes[0] === X.ButtonPress));
    connection.filter = filter;
    assert.deepEqual(log, []);
    for (const bytes of held.reverse()) connection.x.XPutBackEvent(connection.display, bytes);
    await desk.waitFor(() => log.length === 2);
  });

  await step(
    "a tap focuses its window, and a finger from outside hovers over nothing",
    new Widget(),
    async (widget, window) => {
      using other = new Window(desk.app, { width: 100, height: 100, x: 800, y: 600 });
      await desk.waitFor(() => other.focused);
      const log = record(widget, ["pointerdown", "pointerup"]);
      await desk.tap(desk.at(widget));
      await desk.waitFor(() => window.focused && log.length === 2);
      desk.robot.move(900, 20);
      const { x, y } = desk.at(widget);
      await desk.swipe({ x: 900, y: 20 }, x - 900, y - 20);
      assert.equal(widget.hovered, false);
    },
  );

  await t.step("a plain window gets a drag as pointer events", async () => {
    using win = new Window(desk.app, { width: 400, height: 300 });
    await desk.waitFor(() => win.focused);
    const log = record(win, PRESSES, describe);
    await desk.swipe(desk.at(win, 20, 30), 100, 50);
    const places = ["20,30", "20,30", "120,80", "120,80"];
    assert.deepEqual(log, PRESSES.map((type, i) => `${type} ${places[i]} left true`));
  });
}

async function views(desk, step) {
  const rows = [
    new List({ items }),
    new Tree({ items: items.map((label) => ({ label })) }),
    new Table({ items, columns: [{ title: "Name", text: (item) => item }] }),
  ];
  for (const view of rows) {
    await step(
      `a ${view.constructor.name} scrolls without selecting, and takes a double tap`,
      view,
      async (_, window) => {
        const log = record(view, ["change", "select", "activate"]);
        await desk.swipe(desk.at(view, 60, 200), 0, -90);
        assert.equal(view.scrollY, 90);
        assert.deepEqual(log, []);
        window[CORE].input.gestures.patient = true;
        await desk.tap(desk.at(view, 60, 100), desk.at(view, 75, 100));
        assert.equal(log.filter((type) => type === "activate").length, 1);
      },
    );
  }

  await step(
    "an editor scrolls, and a long press keeps the selection",
    new TextEditor({ text: items.join("\n") }),
    async (editor, window) => {
      await desk.swipe(desk.at(editor, 60, 200), 0, -90);
      assert.equal(editor.scrollY, 90);
      assert.equal(editor.selectedText, "");
      window[CORE].input.gestures.patient = true;
      const word = desk.at(editor, 20, 100);
      await desk.tap(word, word);
      assert.equal(editor.selectedText, "Item");
      await desk.hold(word, () => desk.find("menu"));
      assert.equal(editor.selectedText, "Item");
      await desk.tap(desk.at(desk.find("menuitem", /Select All/i)));
      assert.equal(editor.selectedText, editor.text);
    },
  );

  const inner = new List({ items, height: 150 });
  await step("an inner list scrolls first, and at its end the page", form(inner).view, async (view) => {
    await desk.swipe(desk.at(inner), 0, -40);
    assert.deepEqual([inner.scrollY, view.scrollY], [40, 0]);
    inner.scrollY = Infinity;
    await desk.swipe(desk.at(inner), 0, -40);
    assert.equal(view.scrollY, 40);
  });

  const slider = new Slider({ value: 50, max: 100 });
  const drawing = new Widget({ height: 80 });
  const field = new TextInput("Some text");
  await step("sliders, drawings and bars keep their drags", form(slider, drawing, field).view, async (view) => {
    const log = record(drawing, PRESSES, describe);
    await desk.swipe(desk.at(drawing, 10, 70), 0, -60);
    assert.deepEqual([log[0], log[2]], ["pointerdown 10,70 left true", "drop 10,10 left true"]);
    await desk.swipe(desk.at(slider), 100, 0);
    const { value } = slider;
    assert.ok(value > 70);
    assert.equal(view.scrollY, 0);
    await desk.swipe(desk.at(field), 0, -12);
    assert.deepEqual([view.scrollY, field.focused], [12, false]);
    await desk.swipe(desk.at(slider, 20, slider.bounds.height - 2), 0, 40);
    assert.deepEqual([view.scrollY, slider.value], [0, value], "a swipe across a slider scrolls");
    await desk.swipe(desk.at(desk.find("scrollbar"), 6, 10), 0, 100);
    assert.ok(view.scrollY > 1000);
  });

  await step(
    "a splitter is dragged",
    new Splitter(new List({ items }), new Widget(), { position: 100 }),
    async (splitter) => {
      await desk.swipe(desk.at(desk.find("separator")), 80, 0);
      assert.equal(splitter.position, 180);
    },
  );

  const image = new Image(800, 800);
  image.fillRectangle(new GC({ foreground: 0xff0000 }), 0, 435, 800, 10);
  const zoomed = new ImageView(image, { zoomable: true, height: 120 });
  const still = new ImageView(new Image(100, 100));
  await step(
    "a zoomed picture is dragged, and another lets the page scroll",
    form(zoomed, still).view,
    async (view) => {
      zoomed.zoomTo(1);
      const middle = () => desk.robot.screenshot({ ...desk.at(zoomed), width: 1, height: 1 }).getPixel(0, 0);
      await desk.idle();
      assert.notEqual(middle(), 0xff0000);
      await desk.swipe(desk.at(zoomed), 0, -40);
      assert.deepEqual([middle(), view.scrollY], [0xff0000, 0]);
      await desk.swipe(desk.at(still), 0, -40);
      assert.equal(view.scrollY, 40);
    },
  );

  const tabs = new Tabs(items.slice(0, 20).map((title) => ({ title, content: new Widget() })));
  await step("tabs slide without being chosen", tabs, async () => {
    const tab = desk.find("tab", "Item 2");
    const before = tab.windowBounds.x;
    await desk.swipe(desk.at(tab), -60, 0);
    assert.deepEqual([before - tab.windowBounds.x, tabs.selectedIndex], [60, 0]);
    await desk.tap(desk.at(tab));
    assert.equal(tabs.selectedIndex, 2);
  });
}

async function dragging(desk, step) {
  const source = new Widget({ height: 100 });
  const target = new Widget({ height: 100 });
  await step("data is dragged by a mouse and by a finger", new Column([source, target]), async () => {
    const log = [];
    source.on("dragstart", async () => log.push(await startDrag(source, { text: "Text" })));
    acceptDrops(target, {
      types: ["text"],
      onHover: () => void (log[0] ??= "hover"),
      onDrop: ({ text }) => log.push(text),
    });
    const from = desk.at(source);
    const to = desk.at(target);
    desk.robot.move(from.x, from.y);
    desk.robot.buttonDown();
    await desk.waitFor(() => source.pressed);
    desk.robot.move(to.x, to.y);
    await desk.waitFor(() => log.length === 1);
    desk.robot.buttonUp();
    await desk.waitFor(() => log.length === 3);
    assert.deepEqual(log.splice(0), ["hover", "Text", "copy"]);

    await desk.touch("begin", from);
    const near = await desk.slide(from, 0, 20);
    await desk.idle();
    await desk.slide(near, 0, to.y - near.y);
    await desk.waitFor(() => log.length === 1);
    await desk.touch("end", to);
    await desk.idle();
    assert.equal(log[0], "hover");
    await desk.waitFor(() => log.length === 3);
    assert.deepEqual(log, ["hover", "Text", "copy"]);
    const presses = record(target, ["pointerdown"]);
    await desk.tap(to);
    assert.equal(presses.length, 1);
  });

  const list = new List({ items, reorderable: true });
  await step("a row is moved by holding it first", list, async () => {
    const moved = record(list, ["reorder"], (event) => event.items);
    const from = desk.at(list, 50, 15);
    await desk.touch("begin", from);
    await desk.waitFor(() => list.pressed);
    await desk.touch("end", await desk.slide(from, 0, 100));
    await desk.idle();
    assert.deepEqual(moved, [["Item 0"]]);
    assert.equal(list.scrollY, 0);
  });
}

async function popups(desk, t, step) {
  const button = new Button("Press");
  await step("a long press opens a long menu, which scrolls and is tapped", new Column([button]), async (_, window) => {
    const log = record(button, ["click"]);
    const menu = items.map((label) => ({ label, command: () => log.push(label) }));
    button.on("contextmenu", (event) => showContextMenu(button, menu, event));
    await desk.hold(desk.at(button), () => desk.find("menu"));
    const row = desk.find("menuitem", "Item 12");
    const before = row.windowBounds.y;
    await desk.swipe(desk.at(row), 0, -150);
    assert.equal(before - row.windowBounds.y, 150);
    assert.deepEqual(log, []);
    await desk.tap(desk.at(row));
    await desk.waitFor(() => log.length > 0);
    await desk.hold(desk.at(button), () => desk.find("menu"));
    await desk.tap(desk.at(button, 5, 5));
    assert.equal(window[CORE].owned.size, 0);
    assert.equal(button.hovered, false);
    await desk.tap(desk.at(button));
    assert.deepEqual(log, ["Item 12", "click"]);
  });

  const combo = new ComboBox({ items });
  combo.selectedIndex = 0;
  await step("a drop-down is flung and tapped", new Column([combo, new Label("Below")]), async (_, window) => {
    await desk.tap(desk.at(combo));
    const list = await desk.waitFor(() => desk.find("listbox"));
    await desk.swipe(desk.at(list), 0, -60, { fling: true });
    await desk.waitFor(() => list.scrollY > 80 && !list.window[CORE].frames.waiting);
    assert.equal(combo.selectedIndex, 0);
    const row = list.rowAt({ x: 30, y: 50 });
    await desk.tap(desk.at(list, 30, 50));
    assert.deepEqual([combo.selectedIndex, window[CORE].owned.size], [row, 0]);
  });

  await t.step("a menu bar and a submenu work by taps, and by one slide", async () => {
    const log = [];
    const item = (label) => ({ label, command: () => log.push(label) });
    const menu = [{ label: "File", items: [item("New"), { label: "More", items: [item("Deep")] }] }];
    using frame = new FrameWindow(desk.app, { menu, width: 400, height: 300 });
    await desk.waitFor(() => frame.focused);
    for (const name of ["File", "More", "Deep"]) {
      await desk.tap(desk.at(await desk.waitFor(() => desk.find("menuitem", name))));
    }
    await desk.waitFor(() => log.length === 1);
    const title = desk.at(desk.find("menuitem", "File"));
    await desk.touch("begin", title);
    const target = desk.at(await desk.waitFor(() => desk.find("menuitem", "New")));
    await desk.touch("end", await desk.slide(title, target.x - title.x, target.y - title.y));
    await desk.waitFor(() => log.length === 2);
    assert.deepEqual(log, ["Deep", "New"]);
    assert.equal(desk.app[RUNTIME].windows.size, 1);
  });
}

for (const windowManager of [false, true]) {
  Deno.test(`a finger, ${windowManager ? "under openbox" : "with no window manager"}`, async (t) => {
    await using desk = await TouchDesk.start({ windowManager });
    if (!desk) return;
    const step = desk.steps(t);
    await basics(desk, t, step);
    await views(desk, step);
    await dragging(desk, step);
    await popups(desk, t, step);
  });
}

Deno.test("an app sleeps once momentum has ended, and outlives the server under a finger", async () => {
  await using desk = await TouchDesk.start();
  if (!desk) return;
  const list = new List({ items: items.slice(0, 20) });
  using win = new WidgetWindow(desk.app, { content: list, width: 400, height: 300 });
  const runtime = desk.app[RUNTIME];
  await desk.waitFor(() => runtime.devices?.takesTouches);
  await desk.swipe(desk.at(list), 0, -80, { fling: true });
  await desk.waitFor(() => list.scrollY > 80 && !win[CORE].frames.waiting);
  let turns = 0;
  runtime.afterTurn = () => turns++;
  // Longer than a long press takes. The last frame's timer may still be due.
  await new Promise((resolve) => setTimeout(resolve, 700));
  assert.ok(turns <= 1, `${turns} turns`);
  const log = record(desk.app, ["disconnect"]);
  await desk.touch("begin", desk.at(list));
  desk.stopServer();
  await waitFor(() => log.length === 1);
});
