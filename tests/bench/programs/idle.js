// How often programs wake when nothing happens. They wait side by side, each on a display of its own.
import { VirtualDisplay } from "../../../src/testing/mod.ts";
import { startPanel } from "../../interop/desktop/support.js";
import { Desktop } from "../../interop/support/desktop.js";
import { pause, wakeUps } from "./probe.js";
import { EDITORS, MEASURED, row, setting } from "./setting.js";

/** The caret blinks for ten seconds, and V8 tidies its heap a few times in the half minute after. */
const SETTLE_MS = 45_000;

async function idleEditor(name) {
  await using display = await VirtualDisplay.start();
  using home = setting(display.name);
  await using editor = await home.open(EDITORS[name]);
  await pause(SETTLE_MS);
  return await wakeUps(editor.pid);
}

async function idleInTray() {
  await using desktop = await Desktop.start();
  await startPanel(desktop);
  const program = desktop.spawnDeno(`${MEASURED}/tray.js`);
  await program.line(/^available/);
  await pause(SETTLE_MS);
  return await wakeUps(program.pid);
}

export default async function () {
  const [ours, Tk, tray] = await Promise.all([idleEditor("ours"), idleEditor("Tk"), idleInTray()]);
  const result = (name) => ({ ours, Tk, tray })[name];
  return [
    row("Wake-ups when idle", "/s", result, ["Tk"], 0),
    row("Wake-ups when idle, with a tray icon", "/s", result, ["Tk"], 0, "tray"),
  ];
}
