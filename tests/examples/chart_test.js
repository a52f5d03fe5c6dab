import assert from "node:assert/strict";
import { DARK_THEME } from "../../mod.ts";
import { Variant } from "../../src/dbus/values.ts";
import { VirtualDisplay } from "../../src/testing/mod.ts";
import { waitFor } from "../../src/testing/wait_for.ts";
import { Child } from "../app/support.js";
import { servePortal, startOnBus } from "../desktop/support.js";
import { runOn } from "../support/programs.js";

const PATH = new URL("../../examples/chart.ts", import.meta.url).pathname;
const LINE = 0x0090ff;

/** The columns of a screenshot in which at least `least` pixels pass a test. */
function columnsWith(shot, least, passes) {
  const counts = new Array(shot.width).fill(0);
  shot.data.forEach((color, i) => counts[i % shot.width] += Number(passes(color & 0xffffff)));
  return counts.flatMap((count, x) => count >= least ? [x] : []);
}

Deno.test("the chart example is live, follows its window, and shows a tooltip under the pointer at scale 2", async () => {
  await using display = await VirtualDisplay.start({ width: 1900, height: 1000, dpi: 192 });
  await using child = new Child(Deno.execPath(), ["run", "--no-prompt", "--allow-ffi", PATH], {
    DISPLAY: display.name,
  });
  const until = (condition) => waitFor(condition, { timeout: 60_000 });
  const xdotool = (...args) => runOn(display, "xdotool", "search", "--onlyvisible", "--name", "^Chart$", ...args);
  await until(() => xdotool("windowmove", 0, 0, "windowsize", 1800, 700).then(() => true, () => false));
  display.robot.move(1890, 990);
  const shot = () => display.robot.screenshot({ x: 0, y: 0, width: 1800, height: 700 });
  const line = () => columnsWith(shot(), 1, (color) => color === LINE);
  await until(() => line().at(-1) > 1700 && line()[0] < 150);

  const before = shot().data;
  await until(() => shot().data.some((color, i) => color !== before[i]));

  const tooltip = () => columnsWith(shot(), 40, (color) => (color & 0xc0c0c0) === 0);
  assert.deepEqual(tooltip(), []);
  display.robot.move(1200, 400);
  const columns = await until(() => tooltip().length > 200 && tooltip());
  assert.ok(Math.min(...columns.map((x) => Math.abs(x - 1200))) < 60);
  display.robot.move(1890, 990);
  await until(() => tooltip().length === 0);
  assert.equal(child.errors, "");
});

Deno.test("the chart example's labels can be read once the desktop has turned out to be dark", async () => {
  await using desktop = await startOnBus();
  const settings = { "org.freedesktop.appearance": { "color-scheme": new Variant("u", 1) } };
  using _portal = await servePortal(desktop, { settings });
  const { display } = desktop.ui;
  const env = { DISPLAY: display.name, ...desktop.session.env };
  await using _child = new Child(Deno.execPath(), ["run", "--no-prompt", "--allow-ffi", PATH], env);
  const showsLabels = (area) => {
    const shot = display.robot.screenshot(area);
    return shot.getPixel(2, 2) === DARK_THEME.background &&
      columnsWith(shot, 1, (color) => color >> 16 > 0xa0).length > 8;
  };
  const legend = { x: 0, y: 0, width: 600, height: 36 };
  const axis = { x: 0, y: 60, width: 34, height: 280 };
  await waitFor(() => showsLabels(legend) && showsLabels(axis), { timeout: 60_000 });
});
