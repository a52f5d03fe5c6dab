import assert from "node:assert/strict";
import { DARK_THEME, LIGHT_THEME } from "../../src/app/theme.ts";
import { Window } from "../../src/app/window.ts";
import { TestApp } from "../../src/testing/test_app.ts";
import { runOn } from "../support/programs.js";
import { scratch } from "../support/scratch.js";
import { Child, messagePeer, record } from "./support.js";

const GESTURES = ["pointerdown", "pointerup", "dragstart", "dragmove", "drop", "dragcancel"];

for (const windowManager of [false, true]) {
  Deno.test(`the pointer ${windowManager ? "with" : "without"} openbox`, async (t) => {
    await using ui = await TestApp.start({ windowManager });
    const { app, robot, display } = ui;
    const window = new Window(app, { x: 100, y: 100, width: 400, height: 300 });
    const log = record(window, GESTURES, ({ type, button, x, y }) => `${type} ${button} ${x},${y}`);
    const clicks = record(window, ["pointerdown"], ({ clickCount }) => clickCount);
    const move = (x, y) => (robot.move(100 + x, 100 + y), ui.idle());
    const down = (button) => (robot.buttonDown(button), ui.idle());
    const up = (button) => (robot.buttonUp(button), ui.idle());
    const click = (button) => down(button).then(() => up(button));
    const step = (name, body) => t.step(name, () => (log.length = clicks.length = 0, body()));
    await ui.idle();

    await step("enters and leaves once, whatever is clicked between", async () => {
      const crossings = record(window, ["pointerenter", "pointerleave"]);
      await move(10, 10);
      await click();
      await down();
      await move(600, 10);
      await up();
      assert.deepEqual(crossings, ["pointerenter", "pointerleave"]);
    });

    await step("names each button, with the modifiers", async () => {
      await move(20, 30);
      const buttons = ["left", "middle", "right", "back", "forward"];
      for (const button of buttons) await click(button);
      assert.deepEqual(log, buttons.flatMap((name) => [`pointerdown ${name} 20,30`, `pointerup ${name} 20,30`]));
      const held = record(window, ["pointerdown"], ({ ctrl, alt, shift }) => [ctrl, alt, shift]);
      await ui.click(window, { modifiers: ["Ctrl", "Shift"] });
      assert.deepEqual(held, [[true, false, true]]);
    });

    await step("drags past the threshold, and drops outside the window", async () => {
      await move(50, 50);
      await down();
      await move(54, 50);
      await move(55, 50);
      await move(-20, 60);
      await up();
      const moves = ["dragmove left 55,50", "dragmove left -20,60", "drop left -20,60", "pointerup left -20,60"];
      assert.deepEqual(log, ["pointerdown left 50,50", "dragstart left 50,50", ...moves]);
    });

    for (const [name, cancel] of [["Escape", () => ui.press("Escape")], ["another button", () => click("right")]]) {
      await step(`cancels a drag on ${name}`, async () => {
        const keys = record(window, ["char"]);
        await move(50, 50);
        await down();
        await move(90, 50);
        await cancel();
        await move(120, 50);
        await up();
        const rest = log.filter((line) => !line.startsWith("pointerup")).slice(2);
        assert.deepEqual([rest, keys], [["dragmove left 90,50", "dragcancel left 90,50"], []]);
      });
    }

    await step("turns the wheel on both axes", async () => {
      const turns = record(window, ["wheel"], ({ deltaX, deltaY }) => [deltaX, deltaY]);
      await ui.wheel(window, 1, 1);
      await ui.wheel(window, -1, -1);
      assert.deepEqual([turns, log], [[[0, 1], [1, 0], [0, -1], [-1, 0]], []]);
    });

    await step("merges motion that piles up", async () => {
      const moves = record(window, ["pointermove"], ({ x }) => x);
      for (let x = 1; x <= 300; x++) robot.move(100 + x, 150);
      await ui.idle();
      assert.ok(moves.length < 30 && moves.at(-1) === 300, `${moves}`);
    });

    await step("takes its thresholds and theme from XSETTINGS, as the daemon comes, changes and goes", async () => {
      const file = `${scratch()}/xsettingsd.conf`;
      const settings = 'A/Colour (1, 2, 3)\nGtk/FontName "Noto Sans Bold 12"\nNet/DndDragThreshold 40\n' +
        'Net/DoubleClickDistance 20\nNet/DoubleClickTime 600000\nNet/ThemeName "Adwaita-dark"\n';
      Deno.writeTextFileSync(file, settings);
      {
        await using daemon = new Child("xsettingsd", ["-c", file], { DISPLAY: display.name });
        await ui.waitFor(() => app.theme.background === DARK_THEME.background);
        assert.equal(app.theme.font, "Noto Sans-12");
        for (const x of [200, 215, 230, 245, 300]) await move(x, 20).then(click);
        assert.deepEqual(clicks.splice(0), [1, 2, 3, 1, 1]);
        await down();
        await move(340, 20);
        assert.ok(!log.join().includes("drag"));
        await move(341, 20);
        await up();
        assert.match(log.join(), /dragstart/);

        Deno.writeTextFileSync(file, 'Net/DoubleClickTime 1\nGtk/FontName "Noto Sans 9"\n');
        daemon.signal("SIGHUP");
        await ui.waitFor(() => app.theme.font === "Noto Sans-9");
        await runOn(display, "xdotool", "click", "--repeat", 2, "--delay", 30, 1);
        await ui.idle();
        assert.deepEqual(clicks.slice(-2), [1, 1]);
      }
      await ui.waitFor(() => app.theme.font === LIGHT_THEME.font);
    });
  });
}

Deno.test("each cursor has a shape of its own in the server", async () => {
  await using ui = await TestApp.start();
  const window = new Window(ui.app);
  await ui.hover(window);
  const cursors = "text default pointer crosshair move copy wait not-allowed col-resize row-resize none".split(" ");
  const shapes = new Set();
  for (const cursor of cursors) {
    window.cursor = cursor;
    // An animated cursor is blank, which hashes to 0, until the server's timer next runs.
    const isNew = async () => {
      const hash = await runOn(ui.display, messagePeer(), "cursor");
      return (Number(hash) === 0) === (cursor === "none") && !shapes.has(hash) && shapes.add(hash);
    };
    await ui.waitFor(isNew, { what: `a new shape for ${cursor}` });
  }
  assert.equal(shapes.size, cursors.length);
});
