import assert from "node:assert/strict";
import { ChildFrame } from "../../src/frame/child_frame.ts";
import { FrameWindow } from "../../src/frame/frame_window.ts";
import { Image } from "../../src/raster/image.ts";
import { Column } from "../../src/ui/layout/row_and_column.ts";
import { Field, testSteps } from "../menu/support.js";
import { runOn } from "../support/programs.js";
import { open, order } from "./support.js";

testSteps("a frame", {
  async "has its title, icon, geometry, flags, colours and fonts"(ui) {
    const frame = await open(ui, "A", { title: "Notes", icon: new Image(16, 16), tabs: false, statusBar: true });
    const properties = await runOn(ui.display, "xprop", "-id", frame.id, "_NET_WM_NAME", "_NET_WM_ICON");
    assert.match(properties, /"Notes"[^]*16 x 16/);
    assert.equal(ui.app.windowById(frame.id), frame);
    assert.deepEqual([frame.width, frame.height, ui.findAll("tab").length, ui.findAll("status").length], [
      600,
      300,
      0,
      1,
    ]);
    assert.equal((await ui.screenshot(frame)).getPixel(300, 150), frame.style.colors.background);
    assert.ok(frame.style.boldFont.measure("Notes") > frame.style.font.measure("Notes"));
    Object.assign(frame, { tabs: true, statusBar: false, status: "Hidden" });
    assert.deepEqual([ui.findAll("tab").length, ui.findAll("status").length], [1, 0]);
  },

  async "quits the app when it is the application's window"(ui) {
    const [other, main] = [await open(ui, ""), await open(ui, "", { application: true })];
    const running = ui.app.run();
    main.close();
    await running;
    assert.deepEqual([main.disposed, other.disposed], [true, false]);
  },

  async "refuses bad arguments and stays as it was"(ui) {
    for (
      const options of [{ menu: "x" }, { statusStops: [{}] }, { newTab: "" }, { status: 1 }, { commands: { a: 1 } }]
    ) {
      assert.throws(() => new FrameWindow(ui.app, options), /^(Type|Syntax)Error/);
    }
    assert.deepEqual(ui.app.windows, []);
    const frame = await open(ui, "AB");
    const stranger = new ChildFrame();
    for (const act of [() => frame.addChild({}), () => frame.addChild(frame.children[0])]) {
      assert.throws(act, TypeError);
    }
    assert.throws(() => frame.focusChild(stranger), TypeError);
    assert.throws(() => frame.replaceChild(0, frame.children[1]), TypeError);
    assert.throws(() => frame.addChild(stranger, { index: 3 }), RangeError);
    assert.throws(() => frame.removeChild(2), RangeError);
    for (const to of [-1, 0.5, "up"]) assert.throws(() => frame.moveChild(0, to), RangeError);
    assert.equal(order(frame), "A[B]");
  },

  async "adds, moves, replaces and removes children"(ui) {
    const content = new Field();
    const frame = await open(ui, "ABC", { content });
    const [a, b] = frame.children;
    const fronts = [];
    frame.on("childfocus", (child) => fronts.push(child?.title));
    const moves = [["right", "BA[C]"], ["last", "B[C]A"], ["right", "B[C]A"], ["left", "BA[C]"], [9, "B[C]A"], [
      "first",
      "AB[C]",
    ]];
    for (const [to, expected] of moves) {
      frame.moveChild(a, to);
      await ui.idle();
      assert.equal(order(frame), expected);
      const tabs = ui.findAll("tab").sort((left, right) => left.bounds.x - right.bounds.x);
      assert.deepEqual(tabs.map(({ name }) => name), frame.children.map(({ title }) => title));
    }
    assert.equal(frame.addChild(new ChildFrame({ title: "D" }), { index: 1, focus: false }), 1);
    frame.focusChild(2);
    assert.equal(frame.replaceChild(b, new ChildFrame({ title: "E" })), b);
    assert.deepEqual([order(frame), b.disposed, b.frame], ["AD[E]C", false, undefined]);
    while (frame.focusedChild) frame.removeChild(frame.focusedChild);
    assert.deepEqual(fronts, ["B", "E", "C", "D", "A", undefined]);
    await ui.type("x");
    assert.equal(content.typed, "x");
    frame.addChild(b);
    const other = await open(ui, "");
    other.addChild(b);
    await ui.type("y");
    assert.deepEqual([order(frame), order(other), b.content.typed], ["", "[B]", "y"]);
  },

  async "removes a child that disposes itself on losing the focus"(ui) {
    const frame = await open(ui, "ABC");
    const child = frame.focusedChild;
    child.content.on("blur", () => child.dispose());
    frame.removeChild(child);
    await ui.type("x");
    assert.deepEqual([order(frame), frame.focusedChild.content.typed], ["A[B]", "x"]);
  },

  async "resizes a child when it is added or focused, and when the frame changes"(ui) {
    const frame = await open(ui, "A");
    const [child, widths] = [new ChildFrame(), []];
    child.on("resize", ({ width }) => widths.push(width));
    frame.addChild(child, { focus: false });
    await ui.idle();
    frame.resize(500, 300);
    await ui.waitFor(() => frame.children[0].bounds.width === 500);
    assert.deepEqual(widths, [600]);
    frame.focusChild(child);
    await ui.idle();
    frame.resize(400, 300);
    await ui.waitFor(() => widths.length === 3);
    assert.deepEqual(widths, [600, 500, 400]);
    const { height } = child.bounds;
    frame.status = "Ready";
    frame.send({ type: "RECALC_LAYOUT" });
    assert.equal(child.bounds.height, height - ui.find("status").bounds.height);
  },

  async "gives the keys back to where they were in each child"(ui) {
    const frame = await open(ui, "A");
    const fields = [new Field(), new Field()];
    const child = new ChildFrame({ content: new Column(fields) });
    frame.addChild(child);
    await ui.idle();
    ui.robot.press("1", "Tab", "2", "Ctrl+Tab", "3", "Ctrl+Tab", "4", "Tab");
    await ui.idle();
    child.focus();
    await ui.type("5");
    assert.deepEqual([...fields, frame.children[0].content].map(({ typed }) => typed), ["15", "24", "3"]);
  },

  async "routes commands to the focused child, then the frame, then its listener"(ui) {
    const ran = [];
    const commands = (owner, ...names) => Object.fromEntries(names.map((name) => [name, () => ran.push(owner + name)]));
    const items = [..."1234"].map((key) => ({ label: key, command: Number(key), hotkey: `Ctrl+${key}` }));
    const frame = await open(ui, "AB", { menu: [{ label: "_Go", items }], commands: commands("frame", 1, 2) });
    const [a, b] = frame.children;
    a.commands = commands("a", 1, 2, 3, 4);
    b.commands = commands("b", 1);
    const enabled = async () => {
      await ui.press("Alt+G");
      const states = ui.find("menu").rows.map((row) => Number(row.enabled)).join("");
      await ui.press("Escape", ...items.map(({ hotkey }) => hotkey));
      return [states, ...ran.splice(0)];
    };
    assert.deepEqual(await enabled(), ["1100", "b1", "frame2"]);
    frame.handle("MENU_COMMAND", ({ command }) => ran.push("listener" + command));
    assert.deepEqual(await enabled(), ["1111", "b1", "frame2", "listener3", "listener4"]);
    frame.handle("MENU_UI_COMMAND", ({ command }) => command === 3 ? false : { checked: true });
    b.commands[1] = { run: () => ran.push("greyed"), enabled: false };
    assert.deepEqual(await enabled(), ["0101", "frame2", "listener4"]);
    frame.focusChild(a);
    assert.deepEqual(await enabled(), ["1111", "a1", "a2", "a3", "a4"]);
  },

  async "shows the focused child's menu, where the first enabled item wins a hotkey"(ui) {
    const ran = [];
    const commands = { off: { run: () => ran.push("off"), enabled: false }, on: () => ran.push("on") };
    const frame = await open(ui, "AB", { menu: "1\n_Frame\toff\t\tF5", commands });
    frame.children[0].menu = "1\nX\toff\t\tF5\nY\ton\t\tF5";
    await ui.press("F5", "Alt+F", "Ctrl+Tab", "F5");
    assert.deepEqual(ui.findAll("menuitem").map(({ name, enabled }) => [name, enabled]), [["X", false], ["Y", true]]);
    await frame.children[0].close();
    assert.deepEqual([ran, ui.findAll("menuitem").map(({ name }) => name)], [["on"], ["Frame"]]);
  },

  async "runs one async command from item, hotkey and button, and reports its failure"(ui) {
    let runs = 0;
    const command = {
      run: () => ++runs === 3 ? Promise.reject(new Error("late")) : undefined,
      enabled: () => runs < 3,
    };
    await open(ui, "", { menu: [{ label: "New", command, hotkey: "F2" }], newTab: command });
    await ui.pickMenu("New");
    await ui.click(ui.find("button", "New tab"));
    ui.robot.press("F2", "F2");
    assert.deepEqual((await ui.takeErrors()).map(({ message }) => message), ["late"]);
    assert.deepEqual([runs, ui.find("button", "New tab").enabled, ui.find("menuitem").enabled], [3, false, false]);
  },
});
