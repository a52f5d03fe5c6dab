import assert from "node:assert/strict";
import { Column, Image, ImageView, Label, ScrollView } from "../../mod.ts";
import { ScaledParts } from "../../src/raster/scaled_parts.ts";
import { TestApp } from "../../src/testing/mod.ts";
import { assertLike, convert, judged } from "../pictures/support.js";
import { areaOf, plainImage, show } from "./support.js";

/** A picture of 1600 by 1200 whose red and green say where a pixel is, in eights. */
function map() {
  const image = new Image(1600, 1200);
  image.data.forEach((_, i, data) => data[i] = (i % 1600 >> 3) << 16 | (i / 1600 >> 3) << 8);
  return image;
}

for (const [scale, theme] of [[1, "light"], [1.5, "dark"], [2, "light"]]) {
  Deno.test(`a zoomable picture at a scale of ${scale}`, async (t) => {
    await using ui = await TestApp.start({ scale, theme });
    const told = [];
    const view = new ImageView(map(), { zoomable: true });
    view.on("zoom", (magnification) => told.push(magnification));
    const window = await show(ui, view, { width: 400, height: 300 });
    const point = (x, y) => ({ x: x * scale, y: y * scale });
    const assertShows = async (at, x, y) => {
      const pixel = (await ui.screenshot(view)).getPixel(at.x, at.y);
      const seen = [8 * (pixel >> 16), 8 * (pixel >> 8 & 255)];
      assert.ok(Math.abs(seen[0] - x) <= 8 && Math.abs(seen[1] - y) <= 8, `${seen} shows in place of ${x},${y}`);
    };

    await t.step("the wheel zooms about the pointer, and out as far as fits", async () => {
      await ui.hover(view, { at: point(100, 200) });
      ui.robot.wheel(-4, 0);
      await assertShows(point(100, 200), 400, 800);
      assert.ok(Math.abs(view.magnification - 0.25 * 1.25 ** 4) < 1e-9);
      await assertShows(point(200, 200), 400 + 100 / view.magnification, 800);
      await ui.wheel(view, 9);
      assert.deepEqual([view.magnification, told.at(-1), view.cursor], [0.25, 0.25, undefined]);
    });

    await t.step("a double click shows its own size, and a drag pans as far as the edge", async () => {
      await ui.click(view, { at: point(100, 100), count: 2 });
      assert.deepEqual([view.magnification, told.at(-1), view.cursor], [1, 1, "move"]);
      await ui.drag(view, view, { from: point(300, 200), to: point(100, 100) });
      await assertShows(point(100, 100), 600, 500);
      for (let i = 0; i < 3; i++) await ui.drag(view, view, { from: point(20, 20), to: point(380, 280) });
      await assertShows(point(40, 40), 40, 40);
    });

    await t.step("keys zoom and pan, and the focus shows", async () => {
      await ui.press("0", "1", "Right", "Right", "Up");
      await assertShows(point(200, 150), 800 + 96, 600 - 48);
      await ui.type("++-");
      assert.equal(view.magnification, 1.25);
      assert.ok(await areaOf(ui, view, view.style.colors.accent) > 1000);
      assert.equal(ui.accessibleInfo(ui.find("img", "Picture")).value.text, "125%");
      assert.deepEqual(ui.accessibilityProblems(), []);
    });

    await t.step("a resize or a new version of the picture keeps the zoom, and a fitted one follows", async () => {
      view.image = map();
      window.resize(200, 300);
      await ui.waitFor(() => view.bounds.width === 200 * scale);
      await assertShows(point(100, 150), 896, 552);
      view.resetZoom();
      assert.deepEqual([view.magnification, told.at(-1)], [0.125, 0.125]);
      view.zoomTo(1e9);
      assert.equal(view.magnification, 64);
      view.image = plainImage(0xff0000, 20);
      assert.equal(await areaOf(ui, view, 0xff0000), (20 * scale) ** 2);
      assert.throws(() => view.zoomTo(NaN), RangeError);
      assert.throws(() => view.zoomTo(1, {}), TypeError);
    });
  });
}

Deno.test("a picture that is not zoomable takes no focus, and leaves the wheel to its scroll view", async () => {
  await using ui = await TestApp.start();
  const view = new ImageView(map());
  const scroller = new ScrollView(new Column([view, new Label("Below", { height: 900 })]));
  await show(ui, scroller, { width: 400, height: 400 });
  const { magnification } = view;
  await ui.click(view);
  await ui.wheel(view, 1);
  assert.ok(scroller.scrollY > 0);
  assert.deepEqual([view.focused, view.magnification], [false, magnification]);
});

Deno.test("a part that is scaled from a reduced copy is like that part of the whole, scaled", async () => {
  const image = await judged(await convert("rose: -alpha set -channel A -fx i/w +channel -resize 1001x703! png:-"));
  for (const source of [image, image.clone({ format: "rgb" })]) {
    const parts = new ScaledParts(source, "smooth");
    for (const [width, height] of [[700, 492], [333, 234], [90, 63], [60, 900], [1500, 1054]]) {
      const wanted = { x: width >> 1, y: height >> 2, width: width >> 1, height: height >> 1 };
      const expected = new Image(wanted.width, wanted.height, { format: source.format });
      expected.drawImage(source.scaled(width, height), 0, 0, { source: wanted });
      const part = parts.get({ width, height }, wanted);
      assertLike(part.image, expected, 1.5, `${source.format} at ${width}`);
      assert.equal(parts.get({ width, height }, { ...wanted, width: 5 }).image, part.image);
    }
  }
});

Deno.test("fine stripes shrink to grey, and a transparent colour does not bleed", () => {
  const shrunk = (even, odd) => {
    const image = new Image(2000, 20, { format: "rgba" });
    image.data.forEach((_, i, data) => data[i] = i % 2 ? odd : even);
    const size = { width: 290, height: 3 };
    return new Set(new ScaledParts(image, "smooth").get(size, { x: 0, y: 0, ...size }).image.data);
  };
  assert.deepEqual(shrunk(0xff000000, 0xffffffff), new Set([0xff808080]));
  assert.deepEqual(shrunk(0x00ff0000, 0xff0000ff), new Set([0x800000ff]));
});
