import assert from "node:assert/strict";
import { Image, Label, Menu, WidgetWindow } from "../../../mod.ts";
import { TrayIcon } from "../../../src/desktop/mod.ts";
import { waitFor } from "../../../src/testing/wait_for.ts";
import { pixelAt, record } from "../../app/support.js";
import { Desktop } from "../support/desktop.js";
import { clickAt, findColor, openApp, openTrayMenu, startPanel, TRAY, trayIcon } from "./support.js";

const ORANGE = 0xff8010;
const GREEN = 0x10a040;

function square(color) {
  return new Image(40, 40, { data: new Uint32Array(1600).fill(color) });
}

Deno.test("a tray icon in xfce4-panel", async (t) => {
  await using desktop = await Desktop.start();
  const { robot } = desktop.display;
  let panel = await startPanel(desktop);
  await using app = await openApp(desktop);
  const errors = record(app, ["error"], (error) => error);
  const log = [];
  const state = { muted: false, busy: false, recent: ["a.txt"] };
  const menu = new Menu([
    { label: "_Work", icon: "play", command: "work" },
    { label: "_Mute", command: "mute" },
    { label: "_Save my_file <b>&", command: () => log.push("save") },
    "separator",
    { label: "_Recent", dynamic: () => state.recent.map((name) => ({ label: name, command: () => log.push(name) })) },
  ]);
  const commands = {
    work: { run: () => log.push("work"), enabled: () => !state.busy },
    mute: { run: () => state.muted = !state.muted, checked: () => state.muted },
  };
  using tray = new TrayIcon(app, { icon: square(ORANGE), menu, commands });
  const events = record(tray, ["available", "unavailable"]);

  /** Whether there is dark text, or a tick, in a part of the screen. Disabled text is grey. */
  const hasInk = (area) => robot.screenshot(area).data.some((pixel) => (pixel >> 8 & 255) < 0x60);
  const showsWorkEnabled = () => hasInk({ x: 50, y: 42, width: 40, height: 16 });
  const showsMuteTicked = () => hasInk({ x: 11, y: 73, width: 8, height: 8 });
  const showsFourthItem = () => hasInk({ x: 30, y: 125, width: 50, height: 16 });
  const ran = () => waitFor(() => log.shift());

  await t.step("shows its picture in the right colours, and with no handler a click opens the menu", async () => {
    await openTrayMenu(desktop, await trayIcon(desktop, ORANGE), "left");
    await waitFor(() => showsWorkEnabled() && !showsMuteTicked());
    robot.press("W");
    assert.deepEqual([await ran(), events], ["work", ["available"]]);
  });

  await t.step("has the states and the dynamic items of the moment each time that the menu opens", async () => {
    Object.assign(state, { muted: true, busy: true, recent: ["b.txt", "c.txt"] });
    const showsSecondRecent = () => pixelAt(desktop.display, 200, 160) !== 0;
    // A submenu that is opened while the panel is still fetching its new items stays empty, so it is opened again.
    await waitFor(async () => {
      await openTrayMenu(desktop, await trayIcon(desktop, ORANGE));
      await waitFor(() => !showsWorkEnabled() && showsMuteTicked());
      robot.press("R");
      if (await waitFor(showsSecondRecent, { timeout: 2000 }).catch(() => false)) return true;
      robot.press("Escape", "Escape");
    });
    robot.press("End", "Enter");
    assert.equal(await ran(), "c.txt");
  });

  await t.step("shows changes to an open menu", async () => {
    await openTrayMenu(desktop, await trayIcon(desktop, ORANGE));
    await waitFor(showsFourthItem);
    menu.update(0, { label: "_Toil" });
    menu.remove(2);
    state.busy = false;
    await waitFor(() => !showsFourthItem() && showsWorkEnabled());
    robot.press("T");
    assert.equal(await ran(), "work");
  });

  await t.step("changes its icon, and a click opens a window that takes the keyboard", async () => {
    let window;
    tray.on("activate", () => {
      window = new WidgetWindow(app, { content: new Label("Hello"), x: 300, y: 300 });
    });
    tray.icon = "star";
    clickAt(desktop, await trayIcon(desktop, app.theme.accent));
    await waitFor(() => window?.focused);
    window.dispose();
  });

  await t.step("has a second beside it, which leaves alone", async () => {
    const second = new TrayIcon(app, { icon: square(GREEN) });
    await trayIcon(desktop, GREEN);
    second.dispose();
    await waitFor(() => !findColor(desktop, GREEN, TRAY));
    await trayIcon(desktop, app.theme.accent);
  });

  await t.step("comes back after the panel restarts", async () => {
    await panel[Symbol.asyncDispose]();
    await waitFor(() => !tray.available && !findColor(desktop, app.theme.accent, TRAY));
    panel = await startPanel(desktop);
    await openTrayMenu(desktop, await trayIcon(desktop, app.theme.accent));
    await waitFor(showsMuteTicked);
    robot.press("M");
    await waitFor(() => !state.muted);
    assert.deepEqual(events, ["available", "unavailable", "available"]);
  });

  await t.step("tells of a frozen panel, and shows when that thaws", async () => {
    panel.signal("SIGSTOP");
    using late = new TrayIcon(app, { icon: square(GREEN) });
    const told = record(late, ["available", "unavailable"], (error, type) => error?.message ?? type);
    await waitFor(() => told.length === 1);
    panel.signal("SIGCONT");
    await trayIcon(desktop, GREEN);
    await waitFor(() => late.available);
    assert.deepEqual(told, ["Cannot show a tray icon: the desktop's tray does not answer", "available"]);
  });

  assert.deepEqual(errors, []);
});
