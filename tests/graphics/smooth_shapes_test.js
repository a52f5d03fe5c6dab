import assert from "node:assert/strict";
import { drawing } from "../../ffi/drawing.ts";
import { createCanvas, setViewport } from "../../src/graphics/canvas.ts";
import { GC } from "../../src/raster/gc.ts";
import { Image } from "../../src/raster/image.ts";
import { Region } from "../../src/raster/region.ts";
import { Dice } from "../support/dice.js";
import { assertSamePixels, openServer } from "./support.js";

const SIZE = 200;

/** Coverage in blue, by testing 64 points of each pixel. */
function sampled(inside) {
  const image = new Image(SIZE, SIZE);
  const { data } = image;
  for (let at = 0; at < data.length; at++) {
    const x = at % SIZE;
    const y = Math.floor(at / SIZE);
    let hits = 0;
    for (let i = 0; i < 64; i++) hits += inside(x + (i % 8 + 0.5) / 8, y + ((i >> 3) + 0.5) / 8);
    data[at] = Math.round(hits * 255 / 64);
  }
  return image;
}

const inRounded = (left, top, width, height, radius) => (x, y) => {
  if (x < left || y < top || x > left + width || y > top + height) return false;
  const r = Math.max(0, Math.min(radius, width / 2, height / 2));
  const dx = Math.max(left + r - x, x - left - width + r, 0);
  const dy = Math.max(top + r - y, y - top - height + r, 0);
  return dx * dx + dy * dy <= r * r;
};
const inEllipse = (left, top, width, height) => (x, y) =>
  ((x - left) / width - 0.5) ** 2 + ((y - top) / height - 0.5) ** 2 <= 0.25;
const border = (shape, t, x0, y0, width, height, radius) => {
  const outer = shape(x0, y0, width, height, radius);
  const inner = shape(x0 + t, y0 + t, width - 2 * t, height - 2 * t, radius - t);
  return (x, y) => outer(x, y) && !inner(x, y);
};
// Round-capped lines from (x0, y0) to the right and then down.
const inElbow = (x0, y0, length, width) => {
  const across = inRounded(x0 - width / 2, y0 - width / 2, length + width, width, width);
  const down = inRounded(x0 + length - width / 2, y0 - width / 2, width, length + width, width);
  return (x, y) => across(x, y) || down(x, y);
};

Deno.test("anti-aliased shapes cover what their geometry says", async () => {
  await using server = await openServer();
  const cases = [
    [0, "fillRoundedRectangle", [5, 6, 100, 30, 6], inRounded],
    [0, "fillRoundedRectangle", [5, 6, 100, 21, 99], inRounded],
    [0, "fillRoundedRectangle", [5, 6, 10, 10, 0], inRounded],
    [0, "fillRoundedRectangle", [5.5, 6.25, 50, 20, 4.5], inRounded],
    [0, "fillRoundedRectangle", [5.5, -40, 250, 230.5, 70], inRounded],
    [0, "fillRoundedRectangle", [-1e6, -70000, 1e6 + 50, 70050, 9], inRounded],
    [1, "drawRoundedRectangle", [5, 6, 100, 30, 6], inRounded],
    [5, "drawRoundedRectangle", [5, 6, 100, 31, 2], inRounded],
    [3, "drawRoundedRectangle", [2, 2, 190, 190, 80], inRounded],
    [0, "fillEllipse", [3.5, 4.25, 15, 15], inEllipse],
    [0, "fillEllipse", [-30, 10, 260, 170], inEllipse],
    [1, "drawEllipse", [3, 4, 16, 16], inEllipse],
    [6, "drawEllipse", [3, 4, 190, 120], inEllipse],
    [2, "drawSmoothLines", [[5.5, 5, 15.5, 5, 15.5, 15]], () => inElbow(5.5, 5, 10, 2)],
    [9, "drawSmoothLines", [[10, 10, 180, 10, 180, 180]], () => inElbow(10, 10, 170, 9)],
    [8, "drawSmoothLines", [[10, 10]], () => inEllipse(6, 6, 8, 8)],
  ];
  for (const [lineWidth, method, rest, shape] of cases) {
    using canvas = createCanvas(server.connection, SIZE, SIZE);
    canvas[method](new GC({ foreground: 0xff, lineWidth }), ...rest);
    const inside = /^draw(Ro|El)/.test(method) ? border(shape, lineWidth, ...rest) : shape(...rest);
    // The inner corner of a join is the one place where a pixel holds two edges.
    assertSamePixels(canvas.readImage(), sampled(inside), `${method} ${rest}`, method === "drawSmoothLines" ? 66 : 28);
  }
});

Deno.test("a border's straight sides are crisp, even between pixels", async () => {
  await using server = await openServer();
  const canvas = createCanvas(server.connection, 30, 30);
  canvas.drawRoundedRectangle(new GC({ foreground: 0xff, lineWidth: 2 }), 1.4, 1.6, 25, 25, 5);
  assert.deepEqual([...canvas.readImage({ x: 0, y: 15, width: 4, height: 1 }).data], [0, 255, 255, 0]);
  assert.deepEqual([...canvas.readImage({ x: 15, y: 1, width: 1, height: 4 }).data], [0, 255, 255, 0]);
});

Deno.test("shapes and text keep to the viewport and the GC's clip, and survive the cache turning over", async () => {
  await using server = await openServer();
  const dice = new Dice(8);
  const gc = new GC({ foreground: 0xffffff, font: "sans-20" });
  const clipping = gc.clone();
  const clipped = createCanvas(server.connection, 60, 60);
  const black = new Image(60, 60);
  const white = new GC({ foreground: 1 });
  const rect = () => ({ x: dice.int(-5, 20), y: dice.int(-5, 20), width: dice.int(0, 60), height: dice.int(0, 60) });
  for (let round = 0; round < 700; round++) {
    const size = [dice.int(1, 160) / 4, dice.int(1, 40)];
    const dx = dice.int(0, 20);
    const dy = dice.int(0, 20);
    const view = rect();
    const draw = dice.pick([
      (canvas, gc, x, y) => canvas.fillEllipse(gc, x, y, ...size),
      (canvas, gc, x, y) => canvas.drawRoundedRectangle(gc, x, y, ...size, 5),
      (canvas, gc, x, y) => canvas.drawSmoothLines(gc, [x, y, x + size[0], y + size[1]]),
      (canvas, gc, x, y) => canvas.drawString(gc, x, y + 20, "W😀g"),
    ]);
    using whole = createCanvas(server.connection, 60, 60);
    draw(whole, gc, dx, dy);
    clipping.clip = dice.int(0, 1) ? new Region([rect(), rect()]) : undefined;
    setViewport(clipped, 0, 0, undefined);
    clipped.drawImage(black, 0, 0);
    setViewport(clipped, dx, dy, view);
    draw(clipped, clipping, 0, 0);
    const expected = whole.readImage();
    const shown = new Image(60, 60);
    white.clip = clipping.clip?.offset(dx, dy).intersect(view) ?? view;
    shown.fillRectangle(white, 0, 0, 60, 60);
    shown.data.forEach((on, i) => expected.data[i] *= on);
    assertSamePixels(clipped.readImage(), expected, `round ${round}`);
  }
});

Deno.test("a rounded rectangle of any size costs two requests once its corners are known", async () => {
  await using server = await openServer();
  const { connection } = server;
  const canvas = createCanvas(connection, 300, 300);
  const gc = new GC();
  canvas.fillRoundedRectangle(gc, 0, 0, 20, 20, 4);
  const before = drawing().XNextRequest(connection.display);
  for (let i = 0; i < 100; i++) {
    setViewport(canvas, i, i, { x: i, y: i, width: 200, height: 200 });
    canvas.fillRoundedRectangle(gc, 0, 0, 20 + i, 30, 4);
  }
  assert.equal(drawing().XNextRequest(connection.display) - before, 200n);
});
