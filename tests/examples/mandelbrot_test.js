import assert from "node:assert/strict";
import { openMandelbrot } from "../../examples/mandelbrot.ts";
import { TestApp } from "../../src/testing/mod.ts";
import { assertSamePixels } from "../graphics/support.js";

const INSIDE = 0x05060f;

Deno.test("the Mandelbrot example", async (t) => {
  await using ui = await TestApp.start();
  const frame = openMandelbrot(ui.app);
  await ui.idle();
  const fractal = ui.find("img"), bar = ui.find("progressbar"), cancel = ui.find("button", "Cancel");
  const finished = () => ui.waitFor(() => bar.value === 1, { timeout: 60_000 }).then(() => ui.screenshot(fractal));
  const whole = await finished(), { width, height } = whole;

  await t.step("the threads draw every strip of the set", () => {
    const at = (x, y) => whole.getPixel(width / 2 + (x + 0.65) * height / 2.6, height / 2 + y * height / 2.6);
    for (const [x, y] of [[0, 0], [-1, 0], [-0.12, 0.75], [-0.12, -0.75]]) assert.equal(at(x, y), INSIDE);
    for (const [x, y] of [[0.5, 0], [-1, 0.5], [-0.75, -0.2]]) assert.notEqual(at(x, y), INSIDE);
    assert.ok(!whole.data.includes(0));
    assert.equal(cancel.enabled, false);
  });

  await t.step("dragging moves the picture with the pointer", async () => {
    await ui.drag(fractal, fractal, { from: { x: 100, y: 100 }, to: { x: 180, y: 140 } });
    const moved = await finished();
    let same = 0;
    for (let x = 0; x < 700; x++) same += whole.getPixel(x, 200) === moved.getPixel(x + 80, 240);
    assert.ok(same > 680, `${same}`);
  });

  await t.step("a long drawing can be cancelled, and menus work meanwhile", async () => {
    // All inside the set, where every pixel takes the most iterations.
    await ui.click(fractal, { at: { x: 600, y: 320 }, count: 2 });
    await ui.wheel(fractal, -80);
    await ui.pickMenu("View", "Zoom In");
    await ui.click(cancel);
    assert.ok(bar.value < 1);
    assert.equal(cancel.enabled, false);
  });

  await t.step("no strip of an abandoned view gets into the next", async () => {
    await ui.pickMenu("Go", "Seahorse Valley");
    await ui.press("Ctrl+0");
    assertSamePixels(await finished(), whole);
  });

  await ui.press("Ctrl+Q");
  assert.ok(frame.disposed);
});
