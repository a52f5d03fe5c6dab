import assert from "node:assert/strict";
import { Button, Column, ComboBox, Dialog, Label, List, WidgetWindow, Window } from "../../mod.ts";
import { TestApp } from "../../src/testing/test_app.ts";
import { runOn } from "../support/programs.js";

const TEXT = "Some words that have to be wrapped over several lines before they fit in this small box. ".repeat(3);

for (const windowManager of [false, true]) {
  Deno.test(`sizes ${windowManager ? "with" : "without"} openbox`, async (t) => {
    await using ui = await TestApp.start({ windowManager });
    const { app, display } = ui;
    const assertAllShows = async (win, label) => {
      await ui.idle();
      const { y, height } = ui.find("button", "OK").windowBounds;
      const room = Number(/Height: (\d+)/.exec(await runOn(display, "xwininfo", "-id", win.id))[1]);
      assert.ok(y + height <= room, `OK ends at ${y + height} in a window ${room} high`);
      assert.ok(label.bounds.height >= label.heightForWidth(label.bounds.width), "the text is cut");
    };

    await t.step("wrapped text fits at the width that the program or the user chooses", async () => {
      for (const width of [260, undefined]) {
        const label = new Label(TEXT, { wrap: true });
        using dialog = new Dialog(app, { width, content: label, buttons: [{ label: "OK" }] });
        await assertAllShows(dialog, label);
        await runOn(display, "xdotool", "windowsize", dialog.id, 200, dialog.height);
        await ui.waitFor(() => dialog.width === 200);
        await assertAllShows(dialog, label);
      }
    });

    await t.step("content that is shown later gets its room, and the window stays on the screen", async () => {
      for (const resizable of [true, false]) {
        const label = new Label(TEXT, { wrap: true, visible: false });
        const list = new List({ items: ["a", "b", "c"], visible: false });
        const content = new Column([label, list, new Button("OK")]);
        using win = new WidgetWindow(app, { content, x: 100, y: 700, width: 260, resizable });
        await ui.idle();
        label.visible = true;
        await assertAllShows(win, label);
        list.visible = true;
        await assertAllShows(win, label);
        assert.ok(list.bounds.height >= list.sizeHint.height, `the list is squeezed to ${list.bounds.height}`);
        assert.ok(win.position.y + win.height <= 800, `the window ends at ${win.position.y + win.height}`);
      }
    });

    await t.step("popups close when their window moves, but not when it is only raised", async () => {
      const combo = new ComboBox({ items: ["a", "b"] });
      using win = new WidgetWindow(app, { content: combo, x: 100, y: 100 });
      using _other = new Window(app, { x: 600, y: 100, width: 50, height: 50 });
      await ui.click(combo);
      await runOn(display, "xdotool", "windowraise", win.id);
      await ui.idle();
      assert.equal(ui.findAll("listbox").length, 1);
      await runOn(display, "xdotool", "windowmove", win.id, 300, 300);
      await ui.waitFor(() => ui.findAll("listbox").length === 0);
    });
  });
}

Deno.test("a dialog fits the work area of its owner's monitor, title bar included", async () => {
  await using ui = await TestApp.start({ windowManager: true });
  const { app, display } = ui;
  await runOn(display, "xrandr", "--setmonitor", "*left", "780/200x800/200+0+0", "screen");
  await runOn(display, "xrandr", "--setmonitor", "right", "500/100x400/80+780+0", "none");
  const panel = new Window(app, { x: 0, y: 0, width: 1280, height: 50, visible: false });
  panel.properties.setAtoms("_NET_WM_WINDOW_TYPE", ["_NET_WM_WINDOW_TYPE_DOCK"]);
  panel.properties.setNumbers("_NET_WM_STRUT", [0, 0, 50, 0]);
  panel.visible = true;
  const owner = new Window(app, { x: 800, y: 100, width: 300, height: 200 });
  await ui.idle();
  const large = { content: new List({ items: ["a"] }), width: 900, height: 700 };
  for (const options of [large, { content: new Label(TEXT.repeat(12), { wrap: true }) }]) {
    using dialog = new Dialog(owner, { ...options, buttons: [{ label: "OK" }] });
    await ui.idle();
    const [left, right, top, bottom] = dialog.properties.getNumbers("_NET_FRAME_EXTENTS");
    const { x, y, width, height } = ui.screenBounds(dialog);
    const edges = [x - left, y - top, x + width + right, y + height + bottom];
    assert.ok(edges[0] >= 780 && edges[1] >= 50 && edges[2] <= 1280 && edges[3] <= 400, `its edges are ${edges}`);
    assert.ok(height > 300, `it is only ${height} high`);
  }
});
