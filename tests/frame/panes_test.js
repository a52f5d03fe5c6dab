import assert from "node:assert/strict";
import { ChildFrame, FrameWindow, Toolbar } from "../../mod.ts";
import { areaOf, plainImage } from "../controls/support.js";
import { Field, testSteps } from "../menu/support.js";
import { open, order } from "./support.js";

async function openWithPanes(ui, titles = "AB") {
  const parts = {
    toolbar: new Toolbar([{ label: "Save", icon: "save", command: () => {} }]),
    leftPane: new Field({ width: 120, minWidth: 40 }),
    rightPane: new Field({ width: 100, minWidth: 40 }),
    bottomPane: new Field({ height: 60, minHeight: 20 }),
  };
  return { frame: await open(ui, titles, { ...parts, width: 700 }), ...parts };
}

testSteps("a frame's toolbar and panes", {
  async "stay beside its tabs, and leave a change of size to the children"(ui) {
    const { frame, toolbar, leftPane, rightPane, bottomPane } = await openWithPanes(ui);
    const top = toolbar.bounds.height;
    for (const [width, height] of [[700, 300], [800, 400]]) {
      frame.resize(width, height);
      await ui.waitFor(() => toolbar.bounds.width === width);
      await ui.press("Ctrl+Tab");
      assert.deepEqual(leftPane.windowBounds, { x: 0, y: top, width: 120, height: height - top });
      assert.deepEqual(rightPane.windowBounds, { x: width - 100, y: top, width: 100, height: height - top });
      assert.deepEqual(bottomPane.windowBounds, { x: 121, y: height - 60, width: width - 222, height: 60 });
      const strip = ui.find("tablist").windowBounds;
      assert.deepEqual([strip.x, strip.y, strip.width], [121, top, width - 222]);
    }
  },

  async "are resized by pointer and key, hidden, and replaced"(ui) {
    const { frame, leftPane, rightPane, toolbar } = await openWithPanes(ui);
    await ui.drag(ui.find("separator", "Left pane"), frame, { to: { x: 200, y: 100 } });
    assert.equal(leftPane.bounds.width, 200);
    await ui.press("Left");
    leftPane.visible = false;
    await ui.idle();
    assert.deepEqual([frame.focusedChild.windowBounds.x, ui.findAll("separator", "Left pane")], [0, []]);
    leftPane.visible = true;
    leftPane.focus();
    await ui.press("x");
    assert.deepEqual([leftPane.bounds.width, leftPane.typed], [184, "x"]);
    const other = new Field();
    Object.assign(frame, { leftPane: other, toolbar: undefined });
    rightPane.dispose();
    await ui.idle();
    assert.deepEqual([other.windowBounds.y, other.bounds.width, frame.focusedChild.bounds.width], [0, 184, 515]);
    assert.deepEqual([leftPane.parent, toolbar.disposed, frame.rightPane, frame.toolbar], [
      undefined,
      false,
      undefined,
      undefined,
    ]);
  },

  async "are reached by F6"(ui) {
    const { frame, toolbar, leftPane, rightPane, bottomPane } = await openWithPanes(ui);
    for (const part of [bottomPane, rightPane, toolbar, leftPane, frame.focusedChild.content]) {
      await ui.press("F6");
      assert.ok(part.focused);
    }
    await ui.press("Shift+F6");
    assert.ok(leftPane.focused);
  },

  async "keep the focus when the program closes a child or adds one behind"(ui) {
    const { frame, leftPane } = await openWithPanes(ui);
    await ui.click(leftPane);
    await frame.focusedChild.close();
    await frame.focusedChild.close();
    frame.addChild(new ChildFrame({ title: "C", content: new Field() }), { focus: false });
    await ui.press("1");
    await ui.click(ui.find("tab", "C"));
    await ui.press("2");
    assert.deepEqual([order(frame), leftPane.typed, frame.focusedChild.content.typed], ["[C]", "1", "2"]);
  },

  async "are refused unless they are widgets"(ui) {
    assert.throws(() => new FrameWindow(ui.app, { toolbar: [] }), /set toolbar to \[\]: it must be a Widget/);
    assert.deepEqual(ui.app.windows, []);
    const { frame, leftPane } = await openWithPanes(ui);
    assert.throws(() => frame.leftPane = "tree", TypeError);
    assert.ok(frame.leftPane === leftPane);
  },
}, { managers: [false] });

testSteps("a child frame", {
  async "has an icon on its tab, and describes the tab"(ui) {
    const frame = await open(ui, "AB", { status: "Ready\tUTF-8" });
    const tab = ui.find("tab", "A");
    Object.assign(frame.children[0], { icon: plainImage(0xff0000), modified: true, tabTooltip: "/tmp/A" });
    assert.equal(await areaOf(ui, tab, 0xff0000), 256);
    const { selected, description, actions } = ui.accessibleInfo(tab);
    assert.deepEqual([selected, description], [false, "Modified, /tmp/A"]);
    actions.close();
    assert.deepEqual([order(frame), ui.accessibleInfo(ui.find("status")).text], ["[B]", "Ready  UTF-8"]);
  },

  async "brings its commands' hotkeys to the front with it"(ui) {
    const ran = [];
    const commands = (owner) => ({ save: { run: () => ran.push(owner), hotkey: "Ctrl+S" } });
    const frame = await open(ui, "AB", { commands: commands("frame") });
    frame.children[0].commands = commands("A");
    await ui.press("Ctrl+S", "Ctrl+Tab", "Ctrl+S");
    assert.deepEqual(ran, ["frame", "A"]);
  },

  async "that the program adds or moves leaves a dragged tab and the scrolled strip alone"(ui) {
    const frame = await open(ui, "ABC");
    await ui.hover(ui.find("tab", "C"));
    ui.robot.buttonDown();
    await ui.hover(ui.find("tablist"), { at: { x: 10, y: 10 } });
    frame.addChild(new ChildFrame({ title: "D" }), { index: 1, focus: false });
    await ui.idle();
    assert.equal(order(frame), "[C]DAB");
    await ui.press("Escape");
    ui.robot.buttonUp();
    assert.equal(order(frame), "DAB[C]");

    const crowded = await open(ui, "ABCDEFGHIJKL");
    await ui.wheel(ui.find("tablist"), -10);
    crowded.moveChild(5, 6);
    crowded.children[7].title = "Another title";
    await ui.idle();
    assert.equal(ui.find("tab", "A").bounds.x, 0);
  },
}, { managers: [false] });
