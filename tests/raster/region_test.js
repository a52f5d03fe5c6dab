import assert from "node:assert/strict";
import fc from "fast-check";
import { Image } from "../../src/raster/image.ts";
import { contains, enclose, intersect } from "../../src/base/rect.ts";
import { Region } from "../../src/raster/region.ts";

const place = fc.integer({ min: 0, max: 15 });
const size = fc.integer({ min: 0, max: 8 });
const rect = fc.record({ x: place, y: place, width: size, height: size }, { noNullPrototype: true });
const rects = fc.array(rect, { maxLength: 6 });
const check = (...args) => fc.assert(fc.property(...args), { seed: 7, numRuns: 150 });
const covers = (list, x, y) => list.some((each) => contains(each, x, y));

function everyPixel(visit) {
  for (let y = -1; y < 25; y++) for (let x = -1; x < 25; x++) visit(x, y);
}

Deno.test("region operations agree with the same logic on each pixel", () => {
  const logic = {
    union: (p, q) => p || q,
    intersect: (p, q) => p && q,
    subtract: (p, q) => p && !q,
    xor: (p, q) => p !== q,
  };
  check(rects, rects, fc.constantFrom(...Object.keys(logic)), (a, b, operation) => {
    const result = new Region(a)[operation](new Region(b));
    everyPixel((x, y) => {
      const expected = logic[operation](covers(a, x, y), covers(b, x, y));
      assert.equal(result.contains(x, y), expected);
      assert.equal(result.rectangles.filter((each) => contains(each, x, y)).length, Number(expected));
    });
    assert.equal(result.isEmpty, result.rectangles.length === 0);
    assert.deepEqual(result.bounds, result.rectangles.reduce(enclose, { x: 0, y: 0, width: 0, height: 0 }));
  });
});

Deno.test("the same pixels give the same rectangles, however they were reached", () => {
  check(rects, rects, (a, b) => {
    const first = new Region(a);
    const second = new Region(b);
    assert.deepEqual(first.xor(second).xor(second).rectangles, first.rectangles);
    assert.deepEqual(Region.fromImage(first.toImage(24, 24)).rectangles, first.rectangles);
    assert.equal(first.equals(second), first.xor(second).isEmpty);
    assert.ok(first.equals(new Region(a.toReversed())));
  });
});

Deno.test("offset moves every pixel, and toImage keeps those that fit", () => {
  check(rects, place, place, (list, dx, dy) => {
    const moved = new Region(list).offset(-dx, -dy);
    const image = moved.toImage(7, 5);
    everyPixel((x, y) => {
      assert.equal(moved.contains(x - dx, y - dy), covers(list, x, y));
      if (x >= 0 && y >= 0 && x < 7 && y < 5) assert.equal(image.getPixel(x, y) !== 0, covers(list, x + dx, y + dy));
    });
  });
});

Deno.test("intersect of two rectangles is their region's", () => {
  check(rect, rect, (a, b) => assert.deepEqual(intersect(a, b), new Region(a).intersect(b).rectangles[0]));
});

Deno.test("fromImage goes by colour, or by alpha where there is one", () => {
  const data = Uint32Array.of(0xff000000, 0x00000001);
  assert.equal(Region.fromImage(new Image(2, 1, { data })).bounds.x, 1);
  assert.deepEqual(Region.fromImage(new Image(2, 1, { data, format: "rgba" })).bounds, {
    x: 0,
    y: 0,
    width: 1,
    height: 1,
  });
});

Deno.test("a region cannot be changed from outside, and refuses what is not a rectangle", () => {
  const source = { x: 0, y: 0, width: 2, height: 2 };
  const region = new Region(source);
  source.width = 9;
  assert.equal(region.bounds.width, 2);
  assert.throws(() => region.bounds.x = 1, TypeError);
  assert.throws(() => region.rectangles.pop(), TypeError);
  assert.throws(() => region.union({ ...source, width: -1 }), /Cannot unite regions with the width -1/);
  assert.throws(() => region.offset(NaN, 0), RangeError);
  assert.throws(() => new Region(null), TypeError);
  assert.throws(() => Region.fromImage(source), TypeError);
});
