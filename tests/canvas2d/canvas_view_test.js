import assert from "node:assert/strict";
import { Column, Image, WidgetWindow } from "../../mod.ts";
import { Canvas2D, CanvasView } from "../../src/canvas2d/mod.ts";
import { TestApp } from "../../src/testing/mod.ts";
import { assertSamePixels, noise } from "../graphics/support.js";
import { runOn } from "../support/programs.js";
import { pixel } from "./support.js";

const RED = 0xff0000;

function fillRed(view, ...rect) {
  const context = view.getContext("2d");
  context.fillStyle = "red";
  context.fillRect(...rect);
}

async function colorsAt(ui, view, ...points) {
  const shot = await ui.screenshot(view);
  return points.map(([x, y]) => shot.getPixel(x, y));
}

for (const scale of [1, 1.5, 2]) {
  Deno.test(`at scale ${scale} a view draws, points and reads in logical pixels`, async () => {
    await using ui = await TestApp.start({ dpi: 96 * scale });
    const view = new CanvasView({ name: "Plot" });
    // Before it has a window, and beyond the size that it has until then.
    fillRed(view, 320, 10, 20, 20);
    const sizes = [];
    view.on("resize", (size) => sizes.push(size));
    new WidgetWindow(ui.app, { content: view, width: 400, height: 200 });
    await ui.idle();
    assert.equal(ui.find("img", "Plot"), view);
    assert.deepEqual(sizes, [{ width: 400, height: 200 }]);
    assert.deepEqual([view.width, view.toImage().width], [400, 400 * scale]);
    const { background } = view.style.colors;
    const edge = 320 * scale;
    assert.deepEqual(await colorsAt(ui, view, [edge - 1, 25], [edge, 25]), [background, RED]);

    view.on("pointerdown", ({ x, y }) => fillRed(view, x, y, 10, 10));
    await ui.click(view, { at: { x: 60, y: 90 } });
    assert.deepEqual(await colorsAt(ui, view, [59, 90], [60, 90], [59 + 10 * scale, 90]), [background, RED, RED]);

    const context = view.getContext("2d");
    const data = new ImageData(Uint8ClampedArray.from({ length: 36 }, (_, i) => i % 4 === 3 ? 255 : 7 * i), 3);
    context.putImageData(data, 101, 101);
    assert.deepEqual(context.getImageData(101, 101, 3, 3).data, data.data);
    const copy = new Canvas2D(400, 200).getContext("2d");
    copy.drawImage(view, 0, 0);
    assert.deepEqual(pixel(copy, 330, 20), [255, 0, 0, 255]);
  });
}

Deno.test("translucent drawing blends with a part's own theme, and erasing shows it again", async () => {
  await using ui = await TestApp.start();
  const view = new CanvasView({ grow: 1 });
  new WidgetWindow(ui.app, { content: new Column([view], { theme: { background: 0x0000ff } }) });
  await ui.idle();
  const context = view.getContext("2d");
  context.globalAlpha = 0.6;
  fillRed(view, 0, 0, 50, 50);
  assert.deepEqual(await colorsAt(ui, view, [10, 10], [60, 10]), [0x990066, 0x0000ff]);
  context.clearRect(0, 0, 20, 20);
  assert.deepEqual(await colorsAt(ui, view, [10, 10], [30, 10]), [0x0000ff, 0x990066]);
});

Deno.test("a large view reaches the screen pixel for pixel, with and without alpha", async () => {
  await using ui = await TestApp.start();
  for (const alpha of [true, false]) {
    const view = new CanvasView();
    using _window = new WidgetWindow(ui.app, { content: view, width: 701, height: 333 });
    const context = view.getContext("2d", { alpha });
    await ui.idle();
    context.drawImage(noise(701, 333, "rgba"), 0, 0);
    await ui.idle();
    context.drawImage(noise(600, 200, "rgba", 2), 33, 71);
    const expected = new Image(701, 333);
    expected.data.fill(view.style.colors.background);
    expected.drawImage(view.toImage(), 0, 0);
    assertSamePixels(await ui.screenshot(view), expected, `alpha: ${alpha}`, 2);
  }
});

Deno.test("a new size or scale keeps the drawing and the context's settings", async () => {
  await using ui = await TestApp.start();
  const view = new CanvasView();
  const window = new WidgetWindow(ui.app, { content: view, width: 200, height: 100 });
  await ui.idle();
  const sizes = [];
  view.on("resize", ({ width }) => sizes.push([width, view.style.scale]));
  view.getContext("2d").translate(10, 10);
  fillRed(view, 0, 0, 10, 10);
  window.resize(300, 120);
  await ui.waitFor(() => view.width === 300);
  view.getContext("2d").fillRect(250, 0, 10, 10);
  assert.deepEqual(await colorsAt(ui, view, [15, 15], [265, 15]), [RED, RED]);

  await runOn(ui.display, "xprop", "-root", "-f", "RESOURCE_MANAGER", "8s", "-set", "RESOURCE_MANAGER", "Xft.dpi: 192");
  await ui.waitFor(() => view.toImage().width === 600);
  assert.deepEqual([sizes[0], sizes.at(-1)], [[300, 1], [300, 2]]);
  assert.deepEqual(await colorsAt(ui, view, [15, 15], [30, 30]), [view.style.colors.background, RED]);
});

Deno.test("a size that the program sets is scaled to fit, and the pointer follows it", async () => {
  await using ui = await TestApp.start();
  const view = new CanvasView();
  const window = new WidgetWindow(ui.app, { content: new Column([view], { padding: 0 }), width: 300, height: 150 });
  await ui.idle();
  view.width = 30;
  view.height = 10;
  fillRed(view, 0, 0, 30, 10);
  assert.deepEqual(await colorsAt(ui, view, [299, 99], [299, 100]), [RED, view.style.colors.background]);
  const seen = [];
  view.on("pointerdown", (event) => {
    seen.push([event.x, event.y]);
    event.preventDefault();
  });
  window.content.on("pointerdown", () => seen.push("parent"));
  await ui.click(view, { at: { x: 50, y: 20 } });
  assert.deepEqual(seen, [[5, 2]]);
});

Deno.test("drawing in an animation frame shows, and drawing after disposal is harmless", async () => {
  await using ui = await TestApp.start();
  const view = new CanvasView();
  const context = view.getContext("2d");
  const window = new WidgetWindow(ui.app, { content: view });
  await ui.idle();
  window.requestAnimationFrame(() => fillRed(view, 0, 0, 9, 9));
  await ui.waitFor(async () => (await colorsAt(ui, view, [4, 4]))[0] === RED);
  view.dispose();
  context.fillRect(0, 0, 9, 9);
  assert.throws(() => view.getContext("2d"), /disposed/);
});
