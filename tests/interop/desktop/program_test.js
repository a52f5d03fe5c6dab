// Whole programs, with --allow-ffi alone.
import assert from "node:assert/strict";
import { DARK_THEME, LIGHT_THEME } from "../../../mod.ts";
import { waitFor } from "../../../src/testing/wait_for.ts";
import { PrivateBus } from "../../dbus/support.js";
import { mustRun } from "../../support/programs.js";
import { ROOT } from "../../support/project.js";
import { Desktop } from "../support/desktop.js";
import {
  chooseRecorder,
  clickAt,
  findWindows,
  openTrayMenu,
  startDunst,
  startPanel,
  startPortal,
  trayIcon,
  writeFile,
} from "./support.js";

const EVERYTHING = `
  import { App, saveFileDialog } from "${ROOT}mod.ts";
  import { notify, openFile, openLink, TrayIcon } from "${ROOT}src/desktop/mod.ts";
  await using app = await App.open();
  async function work() {
    console.log((await notify(app, { title: "Hello", icon: "info" })).closed);
    console.log(await openLink(app, "https://example.org/"), await openFile(app, Deno.args[0]));
    console.log(await saveFileDialog(app, { native: true }));
    tray.dispose();
  }
  const tray = new TrayIcon(app, { icon: "star", menu: [{ label: "_Work", icon: "play", command: work }] });
  await app.run();`;

const ALL_AT_ONCE = `
  import { App, saveFileDialog } from "${ROOT}mod.ts";
  import { notify, openLink, TrayIcon } from "${ROOT}src/desktop/mod.ts";
  await using app = await App.open();
  const say = ({ message }) => console.log(message);
  await Promise.all([
    notify(app, { title: "Hello" }).catch(say),
    openLink(app, "a:b").catch(say),
    new Promise((resolve) => new TrayIcon(app, { icon: "star" }).on("unavailable", resolve)).then(say),
    saveFileDialog(app, { native: true }).then(console.log),
  ]);`;

/** How often the main thread of a process has gone to sleep. */
function sleepsOf({ pid }) {
  return Number(/^voluntary_ctxt_switches:\s*(\d+)/m.exec(Deno.readTextFileSync(`/proc/${pid}/status`))[1]);
}

/** Resolves once a program has slept for a whole second. Nothing shows that but time that passes. */
function fallsAsleep(program) {
  return waitFor(async () => {
    const before = sleepsOf(program);
    await new Promise((resolve) => setTimeout(resolve, 1000));
    return sleepsOf(program) === before;
  });
}

Deno.test("the timer example lives in the tray, sleeps, notifies and quits", async () => {
  await using desktop = await Desktop.start();
  const { robot } = desktop.display;
  await Promise.all([startPanel(desktop), startDunst(desktop), startPortal(desktop)]);
  const timer = desktop.spawnDeno(`${ROOT}examples/tray.ts`, { args: [0.005, 60] });
  const displayed = (count) =>
    waitFor(async () => await desktop.run("dunstctl", "count", "displayed") === `${count}\n`);
  const icon = await trayIcon(desktop, LIGHT_THEME.accent);
  await fallsAsleep(timer);
  clickAt(desktop, icon);
  await displayed(1);

  await openTrayMenu(desktop, icon);
  robot.press("L");
  await waitFor(() => robot.screenshot({ x: 180, y: 130, width: 1, height: 1 }).getPixel(0, 0) !== 0);
  robot.press("End", "Enter");
  await openTrayMenu(desktop, icon);
  robot.press("S");
  await displayed(0);
  await fallsAsleep(timer);
  await displayed(0);

  await openTrayMenu(desktop, icon);
  robot.press("Q");
  await timer.finish();
});

Deno.test("the timer example says so when there is no tray", async () => {
  await using desktop = await Desktop.start();
  const timer = desktop.spawnDeno(`${ROOT}examples/tray.ts`);
  const box = await waitFor(async () => (await findWindows(desktop, "--name", "^Timer$"))[0]);
  await desktop.run("xdotool", "windowactivate", "--sync", box, "key", "alt+q");
  await timer.finish();
});

Deno.test("all of it works from a split, minified bundle", async () => {
  await using desktop = await Desktop.start();
  const { home, display: { robot } } = desktop;
  const opened = await chooseRecorder(desktop, "x-scheme-handler/https", "inode/directory");
  await desktop.run("gsettings", "set", "org.gnome.desktop.interface", "color-scheme", "prefer-dark");
  await Promise.all([startPanel(desktop), startDunst(desktop), startPortal(desktop)]);
  writeFile(`${home}/main.js`, EVERYTHING);
  await mustRun(Deno.execPath(), [
    "bundle",
    "--minify",
    "--code-splitting",
    "--outdir",
    `${home}/out`,
    `${home}/main.js`,
  ]);
  const program = desktop.spawnDeno(`${home}/out/main.js`, { args: [home] });
  await openTrayMenu(desktop, await trayIcon(desktop, DARK_THEME.accent));
  robot.press("W");
  assert.deepEqual([await opened(), await opened()].sort(), [home, "https://example.org/"].sort());
  const dialog = await waitFor(async () => (await findWindows(desktop, "--class", "portal-gtk"))[0]);
  await desktop.run("wmctrl", "-i", "-c", dialog);
  assert.deepEqual(await program.finish(), ["false", "true true", "undefined"]);
});

Deno.test("with a frozen bus, each part says so or falls back, and the program ends", async () => {
  await using desktop = await Desktop.start({ windowManager: false });
  await using session = await PrivateBus.start();
  session.daemon.signal("SIGSTOP");
  writeFile(`${desktop.home}/main.js`, ALL_AT_ONCE);
  const program = desktop.spawnDeno(`${desktop.home}/main.js`, { env: session.env });
  await waitFor(async () => (await findWindows(desktop, "--name", "^Save As$")).length > 0);
  await waitFor(() => {
    desktop.display.robot.press("Escape");
    return program.lines.includes("undefined");
  });
  assert.deepEqual((await program.finish()).sort(), [
    `Cannot open "a:b": the desktop's portal does not answer`,
    "Cannot show a notification: the desktop's notification service does not answer",
    "Cannot show a tray icon: the desktop's tray does not answer",
    "undefined",
  ]);
});
