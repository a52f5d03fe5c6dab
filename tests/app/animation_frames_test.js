import assert from "node:assert/strict";
import { RUNTIME } from "../../src/app/runtime.ts";
import { TestApp } from "../../src/testing/test_app.ts";
import { waitFor } from "../../src/testing/wait_for.ts";
import { Button, WidgetWindow } from "../../mod.ts";
import { windowSteps } from "./support.js";

/** Resolves once a window has had some timer ticks, each longer than a frame. */
async function severalFrames(win) {
  for (let tick = 0; tick < 4; tick++) await new Promise((resolve) => win.after(20, resolve));
}

Deno.test("animation frames", async (t) => {
  await using ui = await TestApp.start({ windowManager: true });
  const step = windowSteps(t, ui);

  await step("come before their turn's paint, in order, and at most 60 a second", async (win) => {
    const log = [];
    const times = [];
    win.on("paint", () => log.push("paint"));
    await ui.idle();
    log.length = 0;
    const animate = (time) => {
      log.push("first");
      win.invalidate();
      if (times.push(time) < 13) win.requestAnimationFrame(animate);
    };
    win.requestAnimationFrame(animate);
    win.requestAnimationFrame(() => log.push("second"));
    await waitFor(() => times.length === 13);
    assert.deepEqual(log.slice(0, 5), ["first", "second", "paint", "first", "paint"]);
    assert.ok(times[12] - times[0] > 11 * 1000 / 60, `13 frames took ${times[12] - times[0]} ms`);
  });

  await step("can be cancelled, even from the same frame, and report their errors", async (win) => {
    const log = [];
    win.cancelAnimationFrame(win.requestAnimationFrame(() => log.push("cancelled")));
    win.requestAnimationFrame(() => win.cancelAnimationFrame(later));
    const later = win.requestAnimationFrame(() => log.push("cancelled late"));
    win.requestAnimationFrame(() => assert.fail("broken"));
    win.requestAnimationFrame(() => log.push("last"));
    await waitFor(() => log.length > 0);
    assert.deepEqual([log, (await ui.takeErrors()).map(({ message }) => message)], [["last"], ["broken"]]);
    assert.throws(() => win.requestAnimationFrame("draw"), /^TypeError: .* "draw": it must be a function/);
  });

  for (const [property, away] of [["visible", false], ["minimized", true]]) {
    await step(`wait while ${property} is ${away}`, async (win) => {
      let frames = 0;
      win[property] = away;
      await ui.idle();
      win.requestAnimationFrame(() => frames++);
      await severalFrames(win);
      assert.equal(frames, 0);
      win[property] = !away;
      await waitFor(() => frames === 1);
    });
  }

  await step("cause no turns once they have ended", async (win) => {
    await new Promise((resolve) => win.requestAnimationFrame(resolve));
    await ui.idle();
    let turns = 0;
    ui.app[RUNTIME].afterTurn = () => turns++;
    await new Promise((resolve) => setTimeout(resolve, 100));
    ui.app[RUNTIME].afterTurn = undefined;
    assert.ok(turns <= 1, `there were ${turns} turns`);
  });

  await t.step("a button follows its command after a window's timer, with no other event", async () => {
    let connected = false;
    const send = new Button("Send", { command: { run() {}, enabled: () => connected } });
    using win = new WidgetWindow(ui.app, { content: send });
    await ui.idle();
    const { x, y, width, height } = ui.screenBounds(send);
    const look = () => ui.robot.screenshot({ x, y, width, height }).data.join();
    const greyed = look();
    win.after(50, () => {
      connected = true;
    });
    await waitFor(() => look() !== greyed);
  });
});
