import assert from "node:assert/strict";
import { Window } from "../../src/app/window.ts";
import { waitFor } from "../../src/testing/wait_for.ts";
import { runOn } from "../support/programs.js";
import { record } from "./support.js";

/** Runs the steps that hold under every window manager. One that `tiles` chooses sizes, and has only full screen. */
export async function windowManagerSteps(t, app, display, { tiles = false } = {}) {
  const xprop = (win, name) => runOn(display, "xprop", "-id", win.id, name);
  const hasState = async (win, atom) => (await xprop(win, "_NET_WM_STATE")).includes(atom);
  const sizeOf = (win) => `${win.width}x${win.height}`;
  const untilSize = (win, size) =>
    waitFor(() => sizeOf(win) === size, { timeout: 8000 }).catch(() => assert.equal(sizeOf(win), size));
  const untilRestored = (win, size) => tiles ? waitFor(() => win.height < 800) : untilSize(win, size);
  const open = async (options) => {
    const win = new Window(app, { width: 300, height: 200, ...options });
    await waitFor(() => win.focused);
    return win;
  };

  await t.step("fullscreen follows the window manager, with an event", async () => {
    using win = await open();
    const log = record(win, ["statechange"], () => win.fullscreen);
    for (const [verb, count] of [["add", 1], ["remove", 2]]) {
      await runOn(display, "wmctrl", "-ir", win.id, "-b", `${verb},fullscreen`);
      await waitFor(() => log.length === count);
    }
    win.fullscreen = true;
    assert.equal(win.fullscreen, true);
    await waitFor(() => log.length === 3);
    assert.deepEqual(log, [true, false, true]);
  });

  for (const resizable of [true, false]) {
    await t.step(`fullscreen survives hiding, and ends at the old size, with resizable ${resizable}`, async () => {
      using win = await open({ resizable });
      const before = sizeOf(win);
      win.fullscreen = true;
      await untilSize(win, "1280x800");
      const changes = record(win, ["focus"]);
      win.visible = false;
      win.visible = true;
      await waitFor(async () => changes.length > 0 && await hasState(win, "FULLSCREEN"));
      await untilSize(win, "1280x800");
      assert.equal(win.fullscreen, true);
      win.fullscreen = false;
      await untilRestored(win, before);
      if (!resizable) assert.match(await xprop(win, "WM_NORMAL_HINTS"), /maximum size: 300 by 200/);
    });
  }

  await t.step("a window can begin in full screen", async () => {
    using win = await open({ fullscreen: true, resizable: false });
    await untilSize(win, "1280x800");
    win.fullscreen = false;
    await untilRestored(win, "300x200");
  });

  await t.step("demandsAttention ends when the window gets the keyboard", async () => {
    using win = await open();
    using _other = await open();
    win.demandsAttention = true;
    if (!tiles) await waitFor(() => hasState(win, "DEMANDS_ATTENTION"));
    await app.sync();
    assert.equal(win.demandsAttention, true);
    await runOn(display, "wmctrl", "-ia", win.id);
    await waitFor(() => !win.demandsAttention);
  });

  if (tiles) {
    await t.step("a state that is refused is given up, with an event", async () => {
      using win = await open({ alwaysOnTop: true });
      const log = record(win, ["statechange"]);
      win.maximized = true;
      await waitFor(() => !win.maximized && !win.alwaysOnTop && log.length > 0);
    });
    return;
  }

  await t.step("a window is maximised and restored by either side", async () => {
    using win = await open({ maximized: true });
    await waitFor(() => win.width > 1200);
    await runOn(display, "wmctrl", "-ir", win.id, "-b", "remove,maximized_vert,maximized_horz");
    await waitFor(() => !win.maximized);
    await untilSize(win, "300x200");
    win.maximized = true;
    await waitFor(() => win.width > 1200);
    win.maximized = false;
    await untilSize(win, "300x200");
  });

  await t.step("a window is minimised and restored by either side", async () => {
    using win = new Window(app, { minimized: true });
    const isIconic = async () => /Iconic/.test(await xprop(win, "WM_STATE"));
    await app.sync();
    await waitFor(isIconic);
    assert.equal(win.minimized, true);
    win.minimized = false;
    await waitFor(async () => !await isIconic());
    await runOn(display, "xdotool", "windowminimize", win.id);
    await waitFor(() => win.minimized);
    await runOn(display, "wmctrl", "-ia", win.id);
    await waitFor(() => !win.minimized);
    win.minimized = true;
    await waitFor(isIconic);
    assert.equal(win.visible, true);
  });

  await t.step("a window stays on top, and loses and regains its frame", async () => {
    using win = await open({ alwaysOnTop: true, decorated: false });
    using _other = await open();
    const root = app.properties(app.rootId);
    await waitFor(() => root.getNumbers("_NET_CLIENT_LIST_STACKING").at(-1) === win.id);
    const titleBar = () => win.properties.getNumbers("_NET_FRAME_EXTENTS")[2];
    assert.equal(titleBar(), 0);
    win.decorated = true;
    win.alwaysOnTop = false;
    await waitFor(async () => titleBar() > 0 && !await hasState(win, "ABOVE"));
  });
}
