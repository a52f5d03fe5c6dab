import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { Font } from "../../src/font/font.ts";
import { GC } from "../../src/raster/gc.ts";
import { Image } from "../../src/raster/image.ts";
import { Region } from "../../src/raster/region.ts";
import { noise } from "../graphics/support.js";
import { KINDS, makeCases, SIDE } from "./cases.js";
import { CHOICES, drawOurs } from "./oracle.js";

const FAR = 2 ** 30;
const row = (format, ...pixels) => new Image(pixels.length, 1, { format, data: Uint32Array.from(pixels) });
const ink = (image) => image.data.filter(Boolean).length;

function draw(values, ...call) {
  return drawOurs({ image: new Image(SIDE, SIDE), values: { foreground: 1, background: 2, ...values }, calls: [call] });
}

Deno.test("each format starts black and keeps what it can of a pixel", () => {
  const kept = { bitmap: [0xffffff, 255, 1], rgb: [0x123456, 255, 0x123456], rgba: [0x123456, 128, 0x80123456] };
  for (const [format, expected] of Object.entries(kept)) {
    const image = new Image(3, 2, { format });
    image.setPixel(2, 1, "#123456", 128);
    assert.deepEqual([image.getPixel(2, 1), image.getAlpha(2, 1), image.data[5]], expected);
    assert.deepEqual([image.getPixel(0, 0), image.getAlpha(0, 0)], [0, format === "rgba" ? 0 : 255]);
    assert.throws(() => image.getPixel(3, 0), RangeError);
  }
  assert.deepEqual([...row("rgb", 0x7f010203).clone({ format: "rgba" }).data], [0xff010203]);
});

Deno.test("drawing stays inside a caller's part of a shared buffer, at any alignment", () => {
  for (const offset of [1, 2]) {
    for (const width of [1, 2, 9, 10, 99, 300]) {
      const all = new Uint32Array(new SharedArrayBuffer(4 * (3 * width + 4)));
      const image = new Image(width, 3, { format: "rgba", data: all.subarray(offset, offset + 3 * width) });
      image.fillRectangle(new GC({ foreground: 0xfffefd }), -5, -5, 999, 999);
      assert.deepEqual([...all], [...all].map((_, i) => i >= offset && i < offset + 3 * width ? 0xfffffefd : 0));
    }
  }
});

Deno.test("an image refuses bad sizes, formats and data", () => {
  for (const size of [[-1, 1], [NaN, 1], [1, 32768], [32767, 32767]]) {
    assert.throws(() => new Image(...size), RangeError);
  }
  assert.throws(() => new Image(1, 1, { format: "gray" }), TypeError);
  assert.throws(() => new Image(1, 1, { data: new Uint8Array(4) }), TypeError);
  assert.throws(() => new Image(2, 2, { data: new Uint32Array(3) }), RangeError);
  const image = new Image(2, 2);
  image.data.buffer.transfer();
  assert.throws(() => image.fillRectangle(new GC(), 0, 0, 2, 2), /transferred/);
});

Deno.test("shapes on rgba have the colours that they have on rgb, and are opaque", () => {
  for (const kind of Object.keys(KINDS)) {
    for (const each of makeCases(kind, 12, 5).filter(({ image }) => image.format === "rgb")) {
      const before = each.image.data;
      const rgb = drawOurs(each).data;
      const rgba = drawOurs({ ...each, image: new Image(SIDE, SIDE, { format: "rgba", data: before }) }).data;
      assert.ok(rgba.every((pixel, i) => pixel === 0xff000000 + rgb[i] || (pixel === before[i] && pixel === rgb[i])));
    }
  }
});

Deno.test("drawImage blends by alpha, to the nearest level", () => {
  const level = fc.nat(255);
  const property = fc.property(level, level, level, (over, under, alpha) => {
    const target = row("rgb", under * 0x010101);
    target.drawImage(row("rgba", alpha << 24 | over * 0x010101), 0, 0);
    assert.equal(target.data[0], Math.round((over * alpha + under * (255 - alpha)) / 255) * 0x010101);
  });
  fc.assert(property, { seed: 3, numRuns: 1000 });
  const target = row("rgba", 0, 0x800000ff);
  target.drawImage(row("rgb", 0xff0000, 0xff0000), 0, 0, { opacity: 0.5 });
  assert.deepEqual([...target.data], [0x80ff0000, 0xc0aa0055]);
});

Deno.test("drawImage takes part of a source, which may be the target", () => {
  const target = row("rgb", 9, 9, 9, 9);
  target.drawImage(row("rgb", 1, 2, 3), 1, 0, { source: { x: -1, y: 0, width: 3, height: 5 } });
  assert.deepEqual([...target.data], [9, 9, 1, 2]);
  for (const [y, expected] of [[1, [1, 1, 2]], [-1, [2, 3, 3]]]) {
    const column = new Image(1, 3, { data: Uint32Array.of(1, 2, 3) });
    column.drawImage(column, 0, y);
    assert.deepEqual([...column.data], expected);
  }
});

Deno.test("scaling averages, interpolates, and ignores the colour of transparent pixels", () => {
  assert.deepEqual([...row("rgb", 0, 30, 60, 100, 100, 100).scaled(2, 1).data], [30, 100]);
  assert.deepEqual([...row("rgb", 0, 100).scaled(4, 1).data], [0, 25, 75, 100]);
  assert.deepEqual([...row("rgb", 0, 100).scaled(4, 1, { filter: "nearest" }).data], [0, 0, 100, 100]);
  assert.deepEqual([...row("rgba", 0xffff0000, 0x0000ff00).scaled(1, 1).data], [0x80ff0000]);
  for (const height of [128, 129, 1000]) {
    const tall = new Image(1, height, { data: new Uint32Array(height).fill(0xff01ff) });
    assert.deepEqual([...tall.scaled(1, 1).data], [0xff01ff]);
  }
});

Deno.test("text stands on its baseline, in the foreground colour and inside the clip", () => {
  const font = new Font("DejaVu Sans-24");
  const values = { font, foreground: 0x00ff00 };
  const image = draw(values, "drawString", 5, 40, "HI");
  const { x, y, width, height } = Region.fromImage(image).bounds;
  assert.equal(y + height, 40);
  assert.ok(x >= 5 && x + width <= 5 + font.measure("HI") && height > 20);
  assert.ok(image.data.includes(0x00ff00) && image.data.every((pixel) => (pixel & 0xff00ff) === 0));
  const clip = new Region([{ x: 0, y: 0, width: 12, height: 30 }, { x: 20, y: 25, width: 40, height: 9 }]);
  const expected = image.data.map((pixel, i) => clip.contains(i % SIDE, i / SIDE) ? pixel : 0);
  assert.deepEqual(draw({ ...values, clip }, "drawString", 5, 40, "HI").data, expected);
  assert.ok(ink(draw({}, "drawString", 0, 20, "default")) > 0);
});

Deno.test("a line from a billion pixels away looks like a short one with the same slope and dash phase", () => {
  for (const lineWidth of [0, 1, 7]) {
    for (const lineStyle of CHOICES.lineStyle) {
      const values = { lineWidth, lineStyle, dashes: [7, 3] };
      const line = (n) => draw(values, "drawLine", 30 - 4 * n, 30 - 3 * n, 30 + 4 * n, 30 + 3 * n);
      const near = line(100);
      const far = line(25e7);
      assert.ok(ink(near) > 30);
      // Only pixels exactly on the edge of a wide line are at the mercy of rounding.
      const differing = near.data.filter((pixel, i) => pixel !== far.data[i]).length;
      assert.ok(differing <= (lineWidth ? 0.1 * ink(near) : 0), `${differing} differ for ${Deno.inspect(values)}`);
    }
  }
  const triangle = (n) => draw({}, "fillPolygon", [-3 * n, -2 * n, 3 * n, 2 * n, -3 * n, 2 * n]).data;
  assert.deepEqual(triangle(333333333), triangle(100));
});

Deno.test("the side of an ellipse a billion pixels across is drawn where it belongs", () => {
  for (const height of [1e9, 2e9]) {
    const box = [32, 32 - height / 2, 1e9, height, 90, 180];
    assert.equal(Region.fromImage(draw({}, "fillArc", ...box)).bounds.x, 32);
    for (const lineWidth of [0, 9]) {
      const outline = draw({ lineWidth, lineStyle: "doubleDash" }, "drawArc", ...box);
      const width = lineWidth || 1;
      assert.deepEqual(Region.fromImage(outline).bounds, { x: 32 - (width >> 1), y: 0, width, height: SIDE });
      assert.ok(Math.abs(outline.data.filter((pixel) => pixel === 2).length - 32 * width) <= 2 * width);
    }
  }
});

const small = fc.integer({ min: -20, max: 40 });
const coordinate = fc.oneof(small, small, fc.double({ min: -FAR, max: FAR, noNaN: true }), fc.constantFrom(-FAR, FAR));
const size = fc.oneof(fc.nat(3), fc.nat(50), fc.nat(2 ** 31 - 1), fc.constant(2 ** 31));
const angle = fc.oneof(fc.integer({ min: -400, max: 400 }), fc.double({ noNaN: true, noDefaultInfinity: true }));
const points = fc.array(fc.tuple(coordinate, coordinate), { maxLength: 5 }).map((pairs) => pairs.flat());
const anyCall = fc.oneof(
  fc.tuple(fc.constant("drawPoint"), coordinate, coordinate),
  fc.tuple(fc.constant("drawLine"), coordinate, coordinate, coordinate, coordinate),
  fc.tuple(fc.constantFrom("drawPoints", "drawLines", "fillPolygon"), points),
  fc.tuple(fc.constantFrom("drawRectangle", "fillRectangle"), coordinate, coordinate, size, size),
  fc.tuple(fc.constantFrom("drawArc", "drawArc", "fillArc"), coordinate, coordinate, size, size, angle, angle),
);

Deno.test("any valid shape finishes, and a clip only hides pixels", () => {
  const values = fc.record({
    ...Object.fromEntries(["lineStyle", "joinStyle", "arcMode"].map((key) => [key, fc.constantFrom(...CHOICES[key])])),
    capStyle: fc.constantFrom("notLast", "round", "projecting", "butt"),
    lineWidth: fc.oneof(fc.constant(0), fc.nat(20), fc.nat(300)),
    dashes: fc.array(fc.integer({ min: 1, max: 255 }), { minLength: 1, maxLength: 3 }),
  });
  const clip = { x: 9, y: 7, width: 21, height: 17 };
  const region = new Region(clip);
  const property = fc.property(values, anyCall, (values, call) => {
    // On a thin closed path the first pixel's ink depends on the clip, as it does on the server.
    if (values.lineWidth === 0 && call[0] !== "drawArc") values = { ...values, capStyle: "notLast" };
    const whole = draw(values, ...call).data;
    const part = draw({ ...values, clip }, ...call).data;
    assert.ok(part.every((pixel, i) => pixel === (region.contains(i % SIDE, i >> 6) ? whole[i] : 0)));
  });
  fc.assert(property, { seed: 11, numRuns: 1500 });
});

Deno.test("one bad argument makes any call throw before it draws", () => {
  const bad = fc.constantFrom(NaN, Infinity, -Infinity, undefined, null, "1", 1n, {}, Symbol(), [1], [0, 0, 1, NaN]);
  const property = fc.property(anyCall, fc.nat(), bad, ([method, ...args], where, value) => {
    const image = new Image(16, 16);
    args.unshift(new GC({ foreground: 1 }));
    args[where % args.length] = value;
    assert.throws(() => image[method](...args), /^(Type|Range)Error: Cannot (draw|fill) /);
    assert.equal(ink(image), 0);
  });
  fc.assert(property, { seed: 13, numRuns: 1000 });
  assert.throws(
    () => draw({}, "fillRectangle", 0, 0, -1, 1),
    /Cannot fill a rectangle with the width -1: it must be a number from 0/,
  );
  assert.throws(() => draw({}, "drawArc", 0, 0, 1, 2 ** 32, 0, 90), RangeError);
  assert.throws(() => draw({}, "drawPoint", FAR + 1, 0), RangeError);
  assert.throws(() => draw({}, "drawLines", [FAR, 0, 1, 0], "previous"), RangeError);
  assert.throws(() => draw({}, "drawLines", [0, 0, 1, 1], "relative"), TypeError);
  assert.throws(() => draw({}, "drawString", 0, 0, 5), TypeError);
});

Deno.test("fractions are rounded, and typed arrays serve as point lists", () => {
  const expected = draw({}, "drawLines", [1, 2, 30, 9]).data;
  assert.deepEqual(draw({}, "drawLines", Float32Array.of(0.6, 2.4, 29.5, 9)).data, expected);
  assert.deepEqual(draw({}, "drawLine", 1.4, 1.5, 30.2, 8.7).data, expected);
});

Deno.test("runs of every length and alignment get exactly their pixel", () => {
  // As half of a 64-bit float, some of these are denormal, and some NaN.
  const inks = [["rgb", 1, 1], ["rgba", 0x336699, 0xff336699], ["rgba", 0xf00001, 0xfff00001], ["bitmap", 9, 1]];
  for (const [format, foreground, stored] of inks) {
    for (let width = 1; width < 90; width++) {
      const image = new Image(95, 4, { format });
      const gc = new GC({ foreground });
      image.fillRectangle(gc, 2, 0, width, 2);
      image.fillPolygon(gc, [2, 2, 2 + width, 2, 2 + width, 4, 2, 4]);
      assert.deepEqual(image.data, image.data.map((_, i) => i % 95 >= 2 && i % 95 < 2 + width ? stored : 0));
    }
  }
});

Deno.test("long thin lines take the nearest pixel at every step", () => {
  for (const run of [997, 999, 1000, 1001, 1500]) {
    const image = new Image(run + 1, run + 1);
    for (let rise = 1; rise <= run; rise += 3) {
      image.drawLine(new GC({ foreground: rise }), 0, 0, run, rise);
      let x = 0;
      while (x <= run && image.getPixel(x, Math.floor((2 * x * rise + run) / (2 * run))) === rise) x++;
      assert.equal(x, run + 1, `${run} by ${rise}`);
    }
  }
});

Deno.test("drawImage reads pixels before it overwrites them, however two images share them", () => {
  const plain = new Uint8Array(4);
  const shared = new Uint8Array(new SharedArrayBuffer(4));
  const node = Buffer.alloc(4);
  for (const [from, to] of [[plain, plain], [shared, structuredClone(shared)], [node, node]]) {
    from[1] = 1;
    const [source, target] = [from, to].map((data) => new Image(1, 4, { format: "bitmap", data }));
    target.drawImage(source, 0, 2, { source: { x: 0, y: 1, width: 1, height: 3 } });
    assert.deepEqual([...to], [0, 1, 1, 0]);
  }
});

Deno.test("an image converts to and from ImageData, by copying", () => {
  const imageData = row("rgba", 0x80123456, 0x00ff0001).toImageData();
  assert.ok(imageData instanceof ImageData);
  assert.deepEqual([imageData.width, imageData.height, ...imageData.data], [
    2,
    1,
    0x12,
    0x34,
    0x56,
    0x80,
    255,
    0,
    1,
    0,
  ]);
  const image = Image.fromImageData(imageData);
  imageData.data.fill(0);
  assert.deepEqual([image.format, image.width, ...image.data], ["rgba", 2, 0x80123456, 0x00ff0001]);
  assert.deepEqual([...row("rgb", 0x07123456).toImageData().data], [0x12, 0x34, 0x56, 255]);
  const bitmap = new Image(1, 2, { format: "bitmap", data: Uint8Array.of(1, 0) });
  assert.deepEqual([...bitmap.toImageData().data], [255, 255, 255, 255, 0, 0, 0, 255]);
  assert.throws(() => Image.fromImageData(null), /TypeError: Cannot make an image from null/);
  assert.throws(() => Image.fromImageData(new ImageData(1, 1, { pixelFormat: "rgba-float16" })), TypeError);
  assert.throws(() => Image.fromImageData({ width: 2, height: 1, data: new Uint8Array(4) }), /RangeError.*4 bytes/);
  assert.throws(() => new Image(0, 3).toImageData(), /RangeError.*0 by 3/);
});

Deno.test("shrinking gives each pixel the mean of the area that it covers, in every format", () => {
  const side = fc.integer({ min: 1, max: 9 });
  const kind = fc.constantFrom(["rgb", 0], ["rgba", 0xff000000], ["rgba", 0], ["bitmap", 0]);
  fc.assert(
    fc.property(side, side, side, side, kind, fc.nat(), (width, height, extraX, extraY, [format, opaque], seed) => {
      const source = noise(width + extraX, height + extraY, format, seed);
      // The last column stays as it is, so that a row may turn translucent only at its end.
      source.data.forEach((pixel, i) => {
        if (seed % 2 === 0 || (i + 1) % source.width !== 0) source.data[i] = pixel | opaque;
      });
      const scaled = source.scaled(width, height);
      // Stretched by the target's size, the source has whole pixels under each of the target's.
      for (let i = 0; i < width * height; i++) {
        const x = i % width;
        const y = Math.floor(i / width);
        let alpha = 0;
        let green = 0;
        for (let j = 0; j < source.data.length; j++) {
          const fromX = Math.floor((x * source.width + j % source.width) / width);
          const fromY = Math.floor((y * source.height + Math.floor(j / source.width)) / height);
          alpha += source.getAlpha(fromX, fromY);
          green += source.getAlpha(fromX, fromY) * ((source.getPixel(fromX, fromY) >> 8) & 255);
        }
        const tolerance = format === "bitmap" ? 128 : 0.51;
        assert.ok(Math.abs(scaled.getAlpha(x, y) - alpha / source.data.length) <= 0.51);
        assert.ok(Math.abs(((scaled.getPixel(x, y) >> 8) & 255) - (alpha && green / alpha)) <= tolerance);
      }
    }),
    { seed: 4, numRuns: 150 },
  );
});
