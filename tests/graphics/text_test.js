import assert from "node:assert/strict";
import { createCanvas } from "../../src/graphics/canvas.ts";
import { Font } from "../../src/font/font.ts";
import { GC } from "../../src/raster/gc.ts";
import { Image } from "../../src/raster/image.ts";
import { assertSamePixels, openServer } from "./support.js";

function drawOnBoth(connection, font, x, text) {
  using canvas = createCanvas(connection, 500, 70);
  const image = new Image(500, 70);
  const paper = new GC({ foreground: 0xffffff });
  const gc = new GC({ foreground: 0x102030, font });
  for (const surface of [canvas, image]) {
    surface.fillRectangle(paper, 0, 0, 500, 70);
    surface.drawString(gc, x, 45, text);
  }
  return [canvas.readImage(), image];
}

Deno.test("Xft draws the glyphs that were measured, where they were measured", async () => {
  await using server = await openServer();
  const fonts = [
    "sans-serif-10",
    "DejaVu Sans-17:bold",
    "monospace-11:italic",
    "serif-13:hintstyle=hintfull",
    "DejaVu Sans-10:antialias=false",
    "DejaVu Math TeX Gyre-14:bold:italic",
  ];
  const texts = [
    "Hamburgefonstiv 0123",
    "日本語 한국어 😀 👨‍👩‍👧",
    "مرحبا (1) שָׁלוֹם",
    "हिन्दी e\u0301",
    "a\0\ud800 \u{10ffff}b",
  ];
  for (const font of fonts) {
    for (const text of texts) {
      const [drawn, expected] = drawOnBoth(server.connection, font, 5, text);
      assert.ok(drawn.data.some((pixel) => pixel !== 0xffffff));
      // Where glyphs overlap, the server adds their coverage and an image blends it.
      assertSamePixels(drawn, expected, `${font}: ${text}`, 64);
      const off = drawn.data.filter((pixel, i) => Math.abs((pixel & 255) - (expected.data[i] & 255)) > 2).length;
      assert.ok(off < 60, `${font}: ${text}: ${off} pixels differ`);
    }
  }
});

Deno.test("text obeys the clip and ignores the function and fill style; only an image applies the plane mask", async () => {
  await using server = await openServer();
  const clip = { x: 0, y: 0, width: 20, height: 20 };
  const draw = (values) => {
    const gc = new GC({ foreground: 0xffffff, font: "DejaVu Sans-12:antialias=false", clip, clipX: 4, ...values });
    const canvas = createCanvas(server.connection, 60, 20);
    const image = new Image(60, 20);
    for (const surface of [canvas, image]) surface.drawString(gc, 0, 15, "Word");
    return [canvas.readImage(), image];
  };
  const [plain] = draw({});
  const stipple = new Image(2, 2, { format: "bitmap" });
  assert.ok(plain.data.includes(0xffffff));
  assert.ok(plain.data.every((pixel, i) => pixel === 0 || (i % 60 >= 4 && i % 60 < 24)));
  for (const drawn of draw({ function: "clear", fillStyle: "stippled", stipple })) assertSamePixels(drawn, plain);
  const [canvas, image] = draw({ planeMask: 0xff });
  assertSamePixels(canvas, plain);
  assert.deepEqual(image.data, plain.data.map((pixel) => pixel & 0xff));
});

Deno.test("the far end of a very long line is drawn in its place", async () => {
  await using server = await openServer();
  for (const filler of ["word ", "e\u0301 "]) {
    const start = filler.repeat(50_000) + " ".repeat(9);
    const font = Font.default;
    const [far] = drawOnBoth(server.connection, font, 5 - font.measure(start), start + "the end");
    assertSamePixels(far, drawOnBoth(server.connection, font, 5, "the end")[0]);
  }
});

Deno.test("a name may ask for subpixel text", async () => {
  await using server = await openServer();
  const canvas = createCanvas(server.connection, 60, 20);
  const isGrey = (pixel) => pixel === (pixel & 255) * 0x10101;
  canvas.drawString(new GC({ foreground: 0xffffff, font: "sans-10:rgba=none" }), 0, 15, "Word");
  assert.ok(canvas.readImage().data.every(isGrey));
  canvas.drawString(new GC({ foreground: 0xffffff, font: "sans-10:rgba=rgb" }), 0, 15, "Word");
  assert.ok(!canvas.readImage().data.every(isGrey));
});

Deno.test("a server without RENDER still draws shapes, and says why it cannot draw text", async () => {
  await using server = await openServer({ serverArguments: ["-extension", "RENDER"] });
  const canvas = createCanvas(server.connection, 9, 9);
  const gc = new GC({ foreground: 5 });
  assert.throws(() => canvas.drawString(gc, 0, 5, "a"), /lacks the RENDER extension/);
  canvas.drawPoint(gc, 1, 1);
  assert.equal(canvas.readImage().getPixel(1, 1), 5);
});

Deno.test("threads with connections of their own do not disturb each other's text", async () => {
  await using server = await openServer();
  const results = [9, 13, 17].map(async (size) => {
    const worker = new Worker(import.meta.resolve("./fixtures/text_worker.js"), { type: "module" });
    worker.postMessage({ displayName: server.display.name, size });
    const { data } = await new Promise((resolve, reject) => {
      worker.onmessage = resolve;
      // Left unhandled, a worker's error would end the whole file without naming this test.
      worker.onerror = (event) => (event.preventDefault(), reject(new Error(event.message)));
    });
    worker.terminate();
    return data;
  });
  assert.deepEqual(await Promise.all(results), [0, 0, 0]);
});
