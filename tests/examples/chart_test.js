import assert from "node:assert/strict";
import { VirtualDisplay } from "../../src/testing/mod.ts";
import { waitFor } from "../../src/testing/wait_for.ts";
import { Child } from "../app/support.js";
import { runOn } from "../support/programs.js";

const LINE = 0x0090ff;

/** The columns of a screenshot in which at least `least` pixels pass a test. */
function columnsWith(shot, least, passes) {
  const counts = new Array(shot.width).fill(0);
  shot.data.forEach((color, i) => counts[i % shot.width] += Number(passes(color & 0xffffff)));
  return counts.flatMap((count, x) => count >= least ? [x] : []);
}

Deno.test("the chart example is live, follows its window, and shows a tooltip under the pointer at scale 2", async () => {
  await using display = await VirtualDisplay.start({ width: 1900, height: 1000, dpi: 192 });
  const path = new URL("../../examples/chart.ts", import.meta.url).pathname;
  await using child = new Child(Deno.execPath(), ["run", "--no-prompt", "--allow-ffi", path], {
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
