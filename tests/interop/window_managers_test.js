import assert from "node:assert/strict";
import { App, Window } from "../../mod.ts";
import { RUNTIME } from "../../src/app/runtime.ts";
import { CORE } from "../../src/app/window_core.ts";
import { waitFor } from "../../src/testing/wait_for.ts";
import { ResizeSync } from "../../src/x11/resize_sync.ts";
import { pixelAt, record } from "../app/support.js";
import { windowManagerSteps } from "../app/window_manager_steps.js";
import { Desktop } from "./support/desktop.js";

for (const windowManager of ["xfwm4", "i3"]) {
  Deno.test(`under ${windowManager}`, async (t) => {
    await using desktop = await Desktop.start({ windowManager });
    await using app = await App.open({ display: desktop.display.name });
    const errors = record(app, ["error"], (error) => error);
    await windowManagerSteps(t, app, desktop.display, { tiles: windowManager === "i3" });
    assert.deepEqual(errors, []);
  });
}

Deno.test("under xfwm4, a background app's new window leaves the keyboard where the user types", async () => {
  await using desktop = await Desktop.start({ windowManager: "xfwm4" });
  await desktop.run("xfconf-query", "-c", "xfwm4", "-p", "/general/prevent_focus_stealing", "-s", "true");
  const { name, robot } = desktop.display;
  await using background = await App.open({ display: name });
  await using foreground = await App.open({ display: name });
  const first = new Window(background);
  await waitFor(() => first.focused);
  const editor = new Window(foreground);
  await waitFor(() => editor.focused);
  const typed = record(editor, ["char"], ({ text }) => text);
  robot.type("a");
  await waitFor(() => typed.length === 1);
  await foreground.sync();

  const news = new Window(background);
  await waitFor(() => news.demandsAttention || news.focused);
  robot.type("b");
  await waitFor(() => typed.length === 2 || news.focused);
  assert.deepEqual(typed, ["a", "b"]);
  const dialog = new Window(foreground, { owner: editor });
  await waitFor(() => dialog.focused);
});

// A launcher of GTK's, which announces the launch as a panel or a file manager does, and prints the ID.
const LAUNCHER = `
import gi
gi.require_version("Gdk", "3.0")
from gi.repository import Gdk, Gio
display = Gdk.Display.get_default()
context = display.get_app_launch_context()
context.set_desktop(2)
print(context.get_startup_notify_id(Gio.AppInfo.create_from_commandline("true", "Test", 0), []))
display.sync()`;

const PROGRAM = `
import { App, Window } from "${import.meta.resolve("../../mod.ts")}";
await using app = await App.open();
console.log("inherited", Deno.env.get("DESKTOP_STARTUP_ID"));
const { id } = new Window(app);
await app.sync();
console.log(id);
await app.run();`;

for (const windowManager of ["openbox", "xfwm4"]) {
  Deno.test(`under ${windowManager}, a window opens on the workspace of its launch, and ends the launch`, async () => {
    await using desktop = await Desktop.start({ windowManager });
    await desktop.run("wmctrl", "-n", 4);
    const watcher = desktop.spawn("stdbuf", ["-oL", "xev", "-root", "-event", "property"]);
    await waitFor(async () => {
      await desktop.run("xprop", "-root", "-f", "PING", "8s", "-set", "PING", "1");
      return /PING/.test(watcher.output);
    });
    const id = (await desktop.run("/usr/bin/python3", "-c", LAUNCHER)).trim();
    const messages = () => watcher.output.split("_NET_STARTUP_INFO_BEGIN").length - 1;
    await waitFor(() => messages() === 1);

    Deno.writeTextFileSync(`${desktop.home}/program.js`, PROGRAM);
    const options = { flags: ["--allow-ffi", "--allow-env"], env: { DESKTOP_STARTUP_ID: id } };
    const program = desktop.spawnDeno(`${desktop.home}/program.js`, options);
    const window = await program.line(/^\d+$/);
    const workspaceOf = async (id) => /= (\d+)/.exec(await desktop.run("xprop", "-id", id, "_NET_WM_DESKTOP"))?.[1];
    assert.equal(await waitFor(() => workspaceOf(window)), "2");
    assert.equal(program.lines[0], "inherited undefined");
    await waitFor(() => messages() >= 2);

    // The window manager has understood that the launch is over if a second use of the ID has no effect.
    const again = await desktop.spawnDeno(`${desktop.home}/program.js`, options).line(/^\d+$/);
    const [, current] = /= (\d+)/.exec(await desktop.run("xprop", "-root", "_NET_CURRENT_DESKTOP"));
    assert.equal(await waitFor(() => workspaceOf(again)), current);
  });
}

Deno.test("on Xfce, the scale follows the window scaling and the DPI that xfsettingsd publishes", async () => {
  await using desktop = await Desktop.start({ windowManager: "xfwm4" });
  const set = (name, value) =>
    desktop.run("xfconf-query", "-c", "xsettings", "-p", name, "-n", "-t", "int", "-s", value);
  await set("/Gdk/WindowScalingFactor", 2);
  await using app = await App.open({ display: desktop.display.name });
  const win = new Window(app, { width: 300, height: 200 });
  await app.sync();
  const hasWidth = async (width) => (await desktop.run("xwininfo", "-id", win.id)).includes(`Width: ${width}\n`);
  desktop.spawn("xfsettingsd", ["--sm-client-disable", "--disable-wm-check"]);
  await waitFor(() => hasWidth(600));
  await set("/Xft/DPI", 120);
  await waitFor(() => hasWidth(750));
  await set("/Gdk/WindowScalingFactor", 1);
  await waitFor(() => hasWidth(375));
  assert.deepEqual([app.scale, win.width], [1.25, 300]);
  win.maximized = true;
  await waitFor(() => win.width > 600);
  await set("/Xft/DPI", 192);
  await waitFor(() => app.scale === 2);
  win.maximized = false;
  await waitFor(() => hasWidth(600));
});

Deno.test("xfwm4's compositor waits for each size to be painted while the user resizes", async () => {
  await using desktop = await Desktop.start({ windowManager: "xfwm4" });
  const { name, robot } = desktop.display;
  await using app = await App.open({ display: name });
  const { connection } = app[RUNTIME];
  await waitFor(() =>
    connection.x.XGetSelectionOwner(connection.display, BigInt(connection.atoms.id("_NET_WM_CM_S0")))
  );
  const win = new Window(app, { x: 100, y: 100, width: 300, height: 200, background: 0x123456 });
  await waitFor(() => win.focused);
  let requests = 0;
  const { resizeSync } = win[CORE].native;
  resizeSync.announce = (words) => {
    requests++;
    ResizeSync.prototype.announce.call(resizeSync, words);
  };
  // It gives up on a window that fails to answer, so a request for each step shows that the one before was answered.
  const STEPS = 8;
  robot.move(390, 290);
  await desktop.run("xdotool", "keydown", "alt", "mousedown", "3", "keyup", "alt");
  let moves = 0;
  for (let step = 1; step <= STEPS; step++) {
    const before = win.width;
    // The moves that it sees first only begin the resizing, so the pointer keeps stirring.
    await waitFor(() => {
      moves++;
      robot.move(390 + 20 * step + moves % 2, 290);
      return win.width !== before;
    });
    await waitFor(() => pixelAt(desktop.display, win.position.x + win.width - 2, 200) === 0x123456);
  }
  await desktop.run("xdotool", "mouseup", "3");
  assert.ok(requests >= STEPS, `${requests}`);
});
