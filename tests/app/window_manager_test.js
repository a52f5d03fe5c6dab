import assert from "node:assert/strict";
import { Window } from "../../src/app/window.ts";
import { TestApp } from "../../src/testing/test_app.ts";
import { compileC, runOn } from "../support/programs.js";
import { Child, record } from "./support.js";
import { windowManagerSteps } from "./window_manager_steps.js";

Deno.test("under openbox", async (t) => {
  await using ui = await TestApp.start({ windowManager: true });
  const { app, display } = ui;
  await windowManagerSteps(t, app, display);

  await t.step("windows share a group whose leader outlives them", async () => {
    const leaders = [];
    for (let i = 0; i < 2; i++) {
      using win = new Window(app);
      await ui.idle();
      const text = await runOn(display, "xprop", "-id", win.id, "WM_HINTS", "WM_CLIENT_LEADER");
      leaders.push(...text.match(/0x[0-9a-f]+/g));
    }
    assert.deepEqual(leaders, Array(4).fill(leaders[0]));
    assert.match(await runOn(display, "xprop", "-id", leaders[0], "WM_CLIENT_LEADER"), new RegExp(leaders[0]));
  });

  await t.step("a new window carries the time of the user's last action in the app", async () => {
    const timeOf = (win) => win.properties.getNumbers("_NET_WM_USER_TIME")[0];
    using first = new Window(app);
    await ui.idle();
    const opened = timeOf(first);
    await ui.type("a");
    assert.ok(timeOf(first) > opened);
    using second = new Window(app);
    await ui.idle();
    assert.equal(timeOf(second), timeOf(first));
  });

  await t.step("another client's grab of the keyboard is no loss of focus", async () => {
    using win = new Window(app);
    await ui.waitFor(() => win.focused);
    const log = record(win, ["focus", "blur"]);
    // openbox grabs this key, to go to the workspace on the left, and there is none.
    await ui.press("Ctrl+Alt+Up");
    assert.deepEqual(log, []);
  });
});

Deno.test("with no window manager, a maximised window fills the screen and none is minimised", async () => {
  await using ui = await TestApp.start();
  const win = new Window(ui.app, { x: 10, y: 20, width: 300, height: 200 });
  const log = record(win, ["statechange"], () => win.maximized);
  win.maximized = true;
  win.minimized = true;
  await ui.idle();
  assert.deepEqual([ui.screenBounds(win), win.minimized], [{ x: 0, y: 0, width: 1280, height: 800 }, false]);
  win.maximized = false;
  await ui.idle();
  assert.deepEqual([ui.screenBounds(win), log], [{ x: 10, y: 20, width: 300, height: 200 }, [true, false]]);
});

Deno.test("the sync counter is set only once the new size is painted", async () => {
  await using ui = await TestApp.start({ windowManager: true });
  const win = new Window(ui.app, { x: 50, y: 50, width: 100, height: 100, background: 0x123456 });
  win.on("paint", () => {
    // A slow paint, which starts by sending all that the app has asked for so far.
    void win.position;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
  });
  await ui.idle();
  assert.ok(win.properties.getAtoms("WM_PROTOCOLS").includes("_NET_WM_SYNC_REQUEST"));
  const program = compileC(`${import.meta.dirname}/sync_peer.c`, "-lXext", "-lX11");
  await using peer = new Child(program, [`${win.id}`, "400", "300"], { DISPLAY: ui.display.name });
  assert.deepEqual(await peer.finish(), ["7 3 123456"]);

  // A resize that is announced and never comes must be answered all the same.
  const same = new Window(ui.app, { width: 400, height: 300, background: 0x654321 });
  await ui.waitFor(() => same.focused);
  await using second = new Child(program, [`${same.id}`, "400", "300"], { DISPLAY: ui.display.name });
  assert.deepEqual(await second.finish(), ["7 3 654321"]);
});
