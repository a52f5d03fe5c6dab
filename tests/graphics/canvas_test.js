import assert from "node:assert/strict";
import fc from "fast-check";
import { drawing } from "../../ffi/drawing.ts";
import {
  Canvas,
  createBackBuffer,
  createCanvas,
  disposeBackBuffer,
  present,
  resizeBackBuffer,
  setViewport,
} from "../../src/graphics/canvas.ts";
import { Device } from "../../src/graphics/device.ts";
import { GC } from "../../src/raster/gc.ts";
import { GC_FUNCTIONS } from "../../src/raster/gc_state.ts";
import { Image } from "../../src/raster/image.ts";
import { Region } from "../../src/raster/region.ts";
import { Dice } from "../support/dice.js";
import { countResources } from "../support/resource_counter.js";
import { assertSamePixels, fixture, noise, openServer, output } from "./support.js";

const SIZE = 64;
const FOREIGN_GC = new Uint32Array(64);

function randomValues(dice) {
  const rect = () => ({ x: dice.int(-10, 40), y: dice.int(-10, 40), width: dice.int(0, 50), height: dice.int(0, 50) });
  return {
    foreground: dice.int(0, 0xffffff),
    background: dice.int(0, 0xffffff),
    function: dice.int(0, 1) ? "copy" : dice.pick(GC_FUNCTIONS),
    planeMask: dice.int(0, 4) ? 0xffffff : dice.int(0, 0xffffff),
    lineStyle: dice.pick(["solid", "solid", "onOffDash", "doubleDash"]),
    dashes: [dice.int(1, 6), dice.int(1, 6)],
    dashOffset: dice.int(0, 9),
    fillRule: dice.pick(["evenOdd", "winding"]),
    fillStyle: dice.pick(["solid", "solid", "tiled", "stippled", "opaqueStippled"]),
    tile: noise(dice.int(1, 9), dice.int(1, 9), "rgb", dice.int(0, 99)),
    stipple: noise(dice.int(1, 40), dice.int(1, 9), "bitmap", dice.int(0, 99)),
    patternX: dice.int(-100000, 100000),
    patternY: dice.int(-9, 9),
    clip: dice.pick([undefined, undefined, rect(), new Region([rect(), rect()]), noise(50, 50, "bitmap")]),
    clipX: dice.int(-5, 5),
    clipY: dice.int(-5, 5),
  };
}

/** A method's name and its arguments after the GC, given the offset to draw at. */
function randomShape(dice, reach) {
  const n = Array.from({ length: 8 }, () => dice.int(-reach, SIZE + reach));
  const width = dice.int(0, 2 * reach);
  const height = dice.int(0, 2 * reach);
  const moved = (count) => (dx, dy) => n.slice(0, count).map((value, i) => value + (i % 2 ? dy : dx));
  const box = (dx, dy) => [...moved(2)(dx, dy), width, height];
  const list = (dx, dy) => [moved(8)(dx, dy)];
  return dice.pick([
    ["drawPoint", moved(2)],
    ["drawPoints", list],
    ["drawLine", moved(4)],
    ["drawLines", list],
    ["drawRectangle", box],
    ["fillRectangle", box],
    ["fillPolygon", list],
    ["fillArc", (dx, dy) => [...box(dx, dy), 0, 360]],
  ]);
}

Deno.test("a canvas draws what an image does, whatever came before in the shared GC and the viewport", async () => {
  await using server = await openServer();
  const canvas = createCanvas(server.connection, SIZE, SIZE);
  const image = new Image(SIZE, SIZE);
  const dice = new Dice(5);
  const gcs = [new GC(), new GC(), new GC()];
  for (let round = 0; round < 600; round++) {
    const log = [];
    for (let step = 0; step < 6; step++) {
      const gc = dice.pick(gcs);
      const [method, argumentsAt] = randomShape(dice, 20);
      if (dice.int(0, 2) === 0) gc.set(randomValues(dice));
      else if (dice.int(0, 1)) gc.foreground = dice.int(0, 0xffffff);
      const dx = dice.int(-9, 9);
      const dy = dice.int(-9, 9);
      const view = { x: dice.int(-5, 20), y: dice.int(-5, 20), width: dice.int(0, 90), height: dice.int(0, 90) };
      setViewport(canvas, dx, dy, view);
      canvas[method](gc, ...argumentsAt(0, 0));
      const own = gc.clip instanceof Image ? Region.fromImage(gc.clip) : gc.clip && new Region().union(gc.clip);
      const clip = own?.offset(gc.clipX + dx, gc.clipY + dy).intersect(view) ?? view;
      const moved = gc.clone();
      moved.set({ clip, clipX: 0, clipY: 0, patternX: gc.patternX + dx, patternY: gc.patternY + dy });
      image[method](moved, ...argumentsAt(dx, dy));
      log.push(`${method} ${argumentsAt(dx, dy)} ${gc.lineStyle} ${gc.fillStyle} ${gc.function}`);
    }
    assertSamePixels(canvas.readImage(), image, `round ${round}: ${log.join("; ")}`);
  }
});

Deno.test("long runs of like shapes are clipped, checked and coloured one by one", async () => {
  await using server = await openServer();
  const canvas = createCanvas(server.connection, SIZE, SIZE);
  const image = new Image(SIZE, SIZE);
  const dice = new Dice(6);
  const gc = new GC({ function: "xor", foreground: 1 });
  const moved = gc.clone();
  for (let round = 0; round < 80; round++) {
    const method = round & 2 ? "drawLine" : "fillRectangle";
    const dx = dice.int(-9, 9);
    const dy = dice.int(-9, 9);
    moved.clip = { x: dice.int(-5, 20), y: dice.int(-5, 20), width: dice.int(20, 70), height: dice.int(20, 70) };
    setViewport(canvas, dx, dy, moved.clip);
    for (let i = round === 0 || round === 2 ? 9000 : 40; i > 0; i--) {
      if (i < 40 && dice.int(0, 20) === 0) moved.foreground = gc.foreground = dice.int(1, 0xffffff);
      const x = dice.int(0, 200) / 4;
      const y = dice.int(0, 50);
      const a = dice.int(0, 40);
      const b = dice.int(0, 40);
      canvas[method](gc, x, y, a, b);
      image[method](moved, x + dx, y + dy, ...(round & 2 ? [a + dx, b + dy] : [a, b]));
    }
    assert.throws(() => canvas[method](gc, 25, 25, "5", 25), TypeError);
    assert.throws(() => canvas[method](undefined, 25, 25, 25, 25), TypeError);
  }
  assertSamePixels(canvas.readImage(), image);
  canvas.fillRectangle(gc, 30, 30, 1, 1);
  gc.dispose();
  assert.throws(() => canvas.fillRectangle(gc, 30, 30, 1, 1), /disposed/);
});

Deno.test("a back buffer reports drawing done outside a paint, once until it is shown", async () => {
  await using server = await openServer();
  let reports = 0;
  const canvas = createBackBuffer(server.connection, 9, 9, () => reports++);
  const all = { x: 0, y: 0, width: 9, height: 9 };
  const gc = new GC();
  setViewport(canvas, 0, 0, all);
  canvas.fillRectangle(gc, 0, 0, 1, 1);
  setViewport(canvas, 0, 0, undefined);
  assert.equal(reports, 0);
  for (const expected of [1, 2]) {
    canvas.fillRectangle(gc, 0, 0, 1, 1);
    canvas.drawString(gc, 0, 8, "a");
    present(canvas, server.connection.screen.root, all);
    canvas.readImage();
    assert.equal(reports, expected);
  }
});

Deno.test("shapes that reach beyond 16 bits keep their course", async () => {
  await using server = await openServer();
  const dice = new Dice(9);
  const white = new GC({ foreground: 0xffffff });
  using diagonal = createCanvas(server.connection, SIZE, SIZE);
  diagonal.drawLine(white, -3e8, -1e8, 3e8, 1e8);
  const line = diagonal.readImage();
  for (let x = 0; x < SIZE; x++) assert.equal(line.getPixel(x, Math.round(x / 3)), 0xffffff);
  assert.equal(line.data.filter(Boolean).length, SIZE);

  for (let round = 0; round < 300; round++) {
    using canvas = createCanvas(server.connection, SIZE, SIZE);
    const image = new Image(SIZE, SIZE);
    const far = () => dice.pick([-1, 1]) * dice.int(20000, 5e6);
    const near = () => dice.int(0, 60);
    const gc = new GC({ ...randomValues(dice), function: "copy", lineWidth: dice.pick([0, 0, 3, 12]) });
    const radius = dice.int(20000, 1e6);
    const [method, ...rest] = dice.pick([
      ["drawLine", near(), near(), far(), far()],
      ["drawLines", [far(), far(), near(), near(), far(), far()]],
      ["fillPolygon", [far(), far(), near(), near(), far(), far()]],
      ["drawRectangle", near(), near(), 65540, 131080],
      ["fillRectangle", -65536, near(), 65560, 65540],
      ["drawPoint", 65540, 4],
      ["fillArc", near(), near() - radius, 2 * radius, 2 * radius, 90, 180],
      ["drawArc", near(), near() - radius, 2 * radius, 2 * radius, 90, 180],
    ]);
    for (const surface of [canvas, image]) surface[method](gc, ...rest);
    assertSamePixels(canvas.readImage(), image, `${method} ${rest} ${gc.lineStyle} ${gc.fillStyle}`);
  }
});

Deno.test("closed paths of wide dashes with projecting caps, which crash X.Org, are traced", async () => {
  await using server = await openServer();
  const canvas = createCanvas(server.connection, SIZE, SIZE);
  const image = new Image(SIZE, SIZE);
  const dice = new Dice(8);
  const gc = new GC({ function: "xor", foreground: 0xffffff, lineStyle: "onOffDash", capStyle: "projecting" });
  const draw = (method, ...rest) => {
    for (const surface of [canvas, image]) surface[method](gc, ...rest);
    assertSamePixels(canvas.readImage(), image, `${method} ${rest}`);
  };
  gc.set({ lineWidth: 8, joinStyle: "bevel", dashes: [8, 5, 9], dashOffset: 32 });
  draw("drawLines", [5, 57, 46, 37, 22, 37, 34, 37, 44, 37, 46, 37, 5, 57]);
  draw("drawLines", [5, 57, 41, -20, -24, 0, -17, 20], "previous");
  for (let round = 0; round < 200; round++) {
    gc.set({ lineWidth: dice.int(1, 40), dashes: [dice.int(1, 12), dice.int(1, 12)], dashOffset: dice.int(0, 40) });
    const n = Array.from({ length: 2 * dice.int(2, 6) }, () => dice.int(0, SIZE));
    draw("drawLines", [...n, n[0], n[1]]);
    draw("drawRectangle", ...n.slice(0, 4));
  }
});

Deno.test("the server survives wide outlines in every style", async () => {
  await using server = await openServer();
  const canvas = createCanvas(server.connection, SIZE, SIZE);
  const dice = new Dice(9);
  for (let round = 0; round < 4000; round++) {
    const gc = new GC({
      foreground: 0xffffff,
      function: dice.pick(["copy", "xor"]),
      lineWidth: dice.int(1, dice.pick([3, 40])),
      lineStyle: dice.pick(["solid", "onOffDash", "doubleDash"]),
      capStyle: dice.pick(["notLast", "butt", "round", "projecting"]),
      joinStyle: dice.pick(["miter", "round", "bevel"]),
      dashes: Array.from({ length: dice.int(1, 3) }, () => dice.int(1, 12)),
      dashOffset: dice.int(0, 40),
    });
    const reach = dice.pick([3, SIZE]);
    const n = Array.from({ length: 2 * dice.int(2, 6) }, () => dice.int(0, reach));
    canvas.drawLines(gc, dice.int(0, 1) ? n : [...n, n[0], n[1]]);
    canvas[dice.pick(["drawLine", "drawRectangle", "drawArc"])](
      gc,
      ...n.slice(0, 4),
      dice.int(0, 360),
      dice.int(-360, 360),
    );
  }
  assert.ok(canvas.readImage().data.includes(0xffffff));
});

Deno.test("wide lines and arcs are not cut short by the box that guesses their reach", async () => {
  await using server = await openServer();
  const dice = new Dice(3);
  const view = { x: 100, y: 100, width: 40, height: 40 };
  for (let round = 0; round < 300; round++) {
    using clipped = createCanvas(server.connection, 240, 240), whole = createCanvas(server.connection, 240, 240);
    const capStyle = dice.pick(["butt", "round", "projecting"]);
    const gc = new GC({ foreground: 0xffffff, lineWidth: dice.int(1, 14), capStyle });
    const n = Array.from({ length: 6 }, () => dice.int(70, 170));
    const size = [dice.int(0, 40), dice.int(0, 40)];
    const [method, ...rest] = dice.pick([
      ["drawLine", ...n.slice(0, 4)],
      ["drawLines", n],
      ["drawRectangle", n[0], n[1], ...size],
      ["drawArc", n[0], n[1], ...size, dice.int(0, 360), dice.int(-360, 360)],
    ]);
    setViewport(clipped, 0, 0, view);
    for (const canvas of [clipped, whole]) canvas[method](gc, ...rest);
    const expected = new Image(240, 240);
    expected.drawImage(whole.readImage(view), view.x, view.y);
    assertSamePixels(clipped.readImage(), expected, `${method} ${rest}`);
  }
});

for (const depth of [16, 24, 30]) {
  Deno.test(`colours are right at depth ${depth}, however they are drawn`, async () => {
    await using server = await openServer({ depth, width: 64, height: 64 });
    const { connection, display } = server;
    const color = 0xc86432;
    const canvas = createCanvas(connection, 60, 10);
    const pixel = Device.of(connection).format.pixel(color) >>> 0;
    assert.equal(pixel, { 16: 0xcb26, 24: color, 30: 0x323 << 20 | 0x191 << 10 | 0xc8 }[depth]);
    const patch = (format, pixel) => new Image(10, 10, { format, data: new Uint32Array(100).fill(pixel) });
    const gc = new GC({ foreground: color, font: "DejaVu Sans Mono-30" });
    canvas.fillRectangle(gc, 0, 0, 10, 10);
    canvas.fillRoundedRectangle(gc, 10, 0, 10, 10, 2);
    canvas.drawImage(patch("rgb", color), 20, 0);
    canvas.drawImage(patch("rgba", 0xff000000 | color), 30, 0);
    canvas.fillRectangle(new GC({ fillStyle: "tiled", tile: patch("rgb", color) }), 40, 0, 10, 10);
    canvas.drawString(gc, 50, 20, "█");
    const read = canvas.readImage();
    const expected = depth === 16 ? 0xce6531 : color;
    for (let x = 5; x < 60; x += 10) assert.equal(read.getPixel(x, 5), expected, `at ${x}`);

    present(canvas, connection.screen.root, { x: 0, y: 0, width: 99, height: 99 });
    connection.sync();
    assert.equal(connection.pending(), 0, "showing a canvas raises no event");
    const args = ["-display", display.name, "-silent", "-window", "root", "-crop", "1x1+5+5", "-depth", "8", "rgb:-"];
    const shown = await output("import", args);
    [0xc8, 0x64, 0x32].forEach((channel, i) => assert.ok(Math.abs(shown[i] - channel) <= (depth === 16 ? 7 : 1)));
  });
}

Deno.test("copyArea scrolls, and copies between canvases within both their bounds and the viewport", async () => {
  await using server = await openServer();
  const dice = new Dice(2);
  const pictures = [noise(SIZE, SIZE), noise(40, 50, "rgb", 2)];
  const canvases = pictures.map(({ width, height }) => createCanvas(server.connection, width, height));
  for (let round = 0; round < 100; round++) {
    canvases.forEach((canvas, i) => {
      setViewport(canvas, 0, 0, undefined);
      canvas.drawImage(pictures[i], 0, 0);
    });
    const from = dice.int(0, 1);
    const x = dice.int(-20, 50);
    const y = dice.int(-20, 50);
    const view = { x: 5, y: 9, width: 50, height: 40 };
    const area = {
      x: dice.int(-20, 40),
      y: dice.int(-20, 40),
      width: dice.pick([20, 50, 1e6]),
      height: dice.int(0, 70),
    };
    setViewport(canvases[0], 3, 4, view);
    canvases[0].copyArea(canvases[from], area, x, y);
    const moved = pictures[0].clone();
    const expected = pictures[0].clone();
    const source = from === 0 ? { ...area, x: area.x + 3, y: area.y + 4 } : area;
    moved.drawImage(pictures[from], x + 3, y + 4, { source });
    expected.drawImage(moved, view.x, view.y, { source: view });
    assertSamePixels(canvases[0].readImage(), expected, `round ${round}`);
  }
});

Deno.test("a back buffer keeps its pixels through resizes, and only its window can dispose it", async () => {
  await using server = await openServer();
  const { connection } = server;
  const canvas = createBackBuffer(connection, 30, 20);
  const picture = noise(30, 20);
  assertSamePixels(canvas.readImage(), new Image(30, 20));
  canvas.drawImage(picture, 0, 0);
  for (const [width, height] of [[31, 20], [900, 700], [40, 25]]) {
    resizeBackBuffer(canvas, width, height);
    assert.deepEqual([canvas.width, canvas.height], [width, height]);
    assertSamePixels(canvas.readImage({ x: 0, y: 0, width: 30, height: 20 }), picture);
    canvas.fillEllipse(new GC({ foreground: 0xff }), width - 1, height - 1, 1, 1);
    assert.equal(canvas.readImage().getPixel(width - 1, height - 1), 0xff);
  }
  const before = drawing().XNextRequest(connection.display);
  resizeBackBuffer(canvas, 50, 30);
  setViewport(canvas, 3, 3, { x: 3, y: 3, width: 5, height: 5 });
  assert.equal(drawing().XNextRequest(connection.display), before);
  canvas.dispose();
  assert.equal(canvas.disposed, false);
  disposeBackBuffer(canvas);
  assert.throws(() => canvas.readImage(), /the canvas has been disposed/);
});

Deno.test("only changed GC values are sent, like shapes share a request, and drawing never waits", async () => {
  await using server = await openServer();
  const { name } = server.display;
  const proxy = `:${Number(name.slice(1)) + 2000}`;
  const trace = new TextDecoder().decode(
    await output("xtrace", ["-n", "-d", name, "-D", proxy, "--", ...fixture("traced.js")]),
  );
  await Deno.remove(`/tmp/.X11-unix/X${proxy.slice(1)}`).catch(() => {});
  const [, changes, painting] = trace.split(/^.*Bell.*$/m);
  const requests = [...changes.matchAll(/Request\(\d+\): (\w+)(?: gc=\w+ values=(.*))?/g)];
  assert.deepEqual(requests.map(([, request, values]) => values ?? request), [
    "{foreground=0x00123456}",
    "PolyFillRectangle",
    "{line-width=3}",
    "PolySegment",
    "{function=Xor(0x06) foreground=0x00000000 line-width=0}",
    "PolyPoint",
  ]);
  assert.match(painting, /CompositeGlyphs/);
  assert.doesNotMatch(painting, /Reply/);
});

Deno.test("gcId names a server GC that has the GC's values", async () => {
  await using server = await openServer();
  const { connection } = server;
  const canvas = createCanvas(connection, 1, 1);
  const gc = new GC({ foreground: 0x123456 });
  const id = canvas.gcId(gc);
  assert.notEqual(canvas.gcId(new GC()), id);
  gc.set({ foreground: 0x654321, clip: { x: 2, y: 0, width: 1, height: 1 } });
  assert.equal(canvas.gcId(gc), id);
  // Xlib draws with whatever ID follows the first pointer of its GC struct; zeros elsewhere mean nothing is pending.
  FOREIGN_GC[2] = id;
  const root = BigInt(connection.screen.root);
  drawing().XFillRectangles(connection.display, root, Deno.UnsafePointer.of(FOREIGN_GC), Int16Array.of(0, 0, 9, 9), 1);
  connection.sync();
  const args = [
    "-display",
    server.display.name,
    "-silent",
    "-window",
    "root",
    "-crop",
    "2x1+1+0",
    "-depth",
    "8",
    "rgb:-",
  ];
  assert.deepEqual([...await output("import", args)], [0, 0, 0, 0x65, 0x43, 0x21]);
});

Deno.test("10,000 of each resource leave the server's count where it began", async () => {
  await using server = await openServer();
  const { connection, display } = server;
  const kept = createCanvas(connection, 20, 20);
  const id = kept.gcId(new GC());
  const tile = noise(3, 3);
  const stipple = noise(3, 3, "bitmap");
  const translucent = noise(4, 4, "rgba");
  const churn = (from, to) => {
    for (let i = from; i < to; i++) {
      using canvas = createCanvas(connection, 8, 8), disposed = new GC({ foreground: i });
      canvas.gcId(disposed);
      canvas.fillRoundedRectangle(disposed, 0, 0, 8, 8, 2);
      canvas.fillEllipse(disposed, 0, 0, 1 + i % 31, 1 + i % 37);
      canvas.drawImage(translucent, 0, 0);
      const forgotten = new GC({ fillStyle: i % 2 ? "tiled" : "stippled", tile, stipple });
      kept.fillRectangle(forgotten, 0, 0, 9, 9);
      forgotten.font = `DejaVu Sans-${6 + (i >> 3) / 64}:hinting=false`;
      kept.drawString(forgotten, 0, 10, "x");
    }
    connection.sync();
    return countResources(display.name, id);
  };
  // The first rounds fill the caches, which are bounded.
  const before = await churn(0, 1000);
  assert.deepEqual(await churn(1000, 11000), before);
  assert.ok(Object.values(before).reduce((sum, count) => sum + count) < 200, JSON.stringify(before));
  createCanvas(connection, 1, 1);
  connection.sync();
  assert.equal((await countResources(display.name, id)).PIXMAP, before.PIXMAP + 1);
});

Deno.test("bad input is refused by name", async () => {
  await using server = await openServer();
  await using other = await openServer();
  const canvas = createCanvas(server.connection, 9, 9);
  const gc = new GC();
  const area = { x: 0, y: 0, width: 10, height: 1 };
  assert.throws(() => new Canvas(9, 9), /use app.createCanvas/);
  assert.throws(() => createCanvas(server.connection, 40000, 1), /RangeError.*the width 40000/);
  assert.throws(() => createCanvas(server.connection, 30000, 30000), RangeError);
  assert.throws(() => canvas.fillRectangle(gc, NaN, 0, 1, 1), /RangeError.*fill a rectangle with x = NaN/);
  assert.throws(() => canvas.fillRoundedRectangle(gc, 0, 0, 1, 1, -1), /RangeError.*the radius -1/);
  assert.throws(() => canvas.drawSmoothLines(gc, [1, 2, 3]), /RangeError.*3 numbers/);
  assert.throws(() => canvas.drawString(gc, 0, 0, 5), /TypeError.*the text 5/);
  assert.throws(() => canvas.readImage(area), /RangeError.*the canvas is 9 by 9/);
  assert.throws(() => canvas.copyArea(createCanvas(other.connection, 1, 1), area, 0, 0), /different apps/);
  gc.dispose();
  assert.throws(() => canvas.drawPoint(gc, 0, 0), /the GC has been disposed/);

  const owner = new GC();
  canvas.gcId(owner);
  canvas.drawPoint(owner, 0, 0);
  server.connection.close();
  assert.throws(() => canvas.drawPoint(owner, 0, 0), /the app has been disposed/);
  canvas.dispose();
  owner.dispose();
});

Deno.test("no argument crashes the process or upsets the server", async () => {
  await using server = await openServer();
  const canvas = createCanvas(server.connection, 40, 40);
  const edges = [0, 1, 0.01, -1, 512, 4096, 16383, -16383, 32767, 32768, -32769, 65536, 2 ** 30, -(2 ** 30), 2 ** 31];
  const good = fc.oneof(fc.integer({ min: -20, max: 60 }), fc.constantFrom(...edges), fc.float({ min: 0, max: 50 }));
  const mostly = (arbitrary) => fc.oneof({ arbitrary, weight: 12 }, { arbitrary: fc.anything(), weight: 1 });
  const n = mostly(good);
  const points = mostly(fc.array(fc.tuple(good, good), { maxLength: 5 }).map((list) => list.flat()));
  const rect = mostly(fc.record({ x: n, y: n, width: n, height: n }));
  const gc = mostly(
    fc.record({
      lineWidth: fc.constantFrom(0, 0, 1, 9, 500, 65535),
      lineStyle: fc.constantFrom("solid", "onOffDash", "doubleDash"),
      capStyle: fc.constantFrom("butt", "round", "projecting"),
      font: fc.constantFrom("sans-9", "serif-0.1", "monospace-700"),
      clip: fc.constantFrom(undefined, new Region(), { x: -1e9, y: 3, width: 2e9, height: 2e9 }),
      clipX: fc.constantFrom(0, 2 ** 30),
    }).map((values) => new GC(values)),
  );
  const image = mostly(fc.constantFrom(noise(9, 9), noise(9, 9, "rgba"), noise(9, 9, "bitmap"), new Image(0, 5)));
  const calls = Object.entries({
    drawPoint: [gc, n, n],
    drawPoints: [gc, points],
    drawLine: [gc, n, n, n, n],
    drawLines: [gc, points, fc.constantFrom("origin", "previous", 1)],
    drawRectangle: [gc, n, n, n, n],
    fillRectangle: [gc, n, n, n, n],
    drawArc: [gc, n, n, n, n, n, n],
    fillArc: [gc, n, n, n, n, n, n],
    fillPolygon: [gc, points],
    drawString: [gc, n, n, mostly(fc.string({ unit: "binary", maxLength: 6 }))],
    fillRoundedRectangle: [gc, n, n, n, n, n],
    drawRoundedRectangle: [gc, n, n, n, n, n],
    fillEllipse: [gc, n, n, n, n],
    drawEllipse: [gc, n, n, n, n],
    drawSmoothLines: [gc, points],
    copyArea: [mostly(fc.constant(canvas)), rect, n, n],
    drawImage: [image, n, n, mostly(fc.record({ source: rect, opacity: n }, { requiredKeys: [] }))],
    readImage: [rect],
  }).map(([method, parameters]) => fc.tuple(fc.constant(method), ...parameters));
  let accepted = 0;
  fc.assert(
    fc.property(fc.oneof(...calls), ([method, ...rest]) => {
      try {
        canvas[method](...rest);
        accepted++;
      } catch (error) {
        assert.match(String(error), /^(TypeError|RangeError): Cannot (?!read prop|convert)/);
      }
    }),
    { seed: 11, numRuns: 4000 },
  );
  assert.ok(accepted > 1000, `${accepted}`);
  assert.equal(canvas.readImage().width, 40);
});

for (const moment of ["before", "during"]) {
  Deno.test(`losing the server ${moment} drawing neither crashes nor hangs`, async () => {
    const [command, ...args] = fixture("lost_server.js", moment);
    assert.equal(new TextDecoder().decode(await output(command, args)).trim(), "DisplayError");
  });
}

Deno.test("a clip of more rectangles than a request can carry is refused each time, and spoils nothing", async () => {
  await using server = await openServer();
  const side = 2050;
  const canvas = createCanvas(server.connection, side, side);
  const data = new Uint8Array(side * side).map((_, i) => i + Math.floor(i / side) & 1);
  const gc = new GC({ foreground: 5, clip: new Image(side, side, { format: "bitmap", data }) });
  for (let i = 0; i < 2; i++) assert.throws(() => canvas.fillRectangle(gc, 0, 0, 2, 1), RangeError);
  canvas.drawPoint(new GC({ foreground: 7 }), 0, 0);
  assert.deepEqual([...canvas.readImage({ x: 0, y: 0, width: 2, height: 1 }).data], [7, 0]);
});
