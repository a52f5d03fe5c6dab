import assert from "node:assert/strict";
import { Font } from "../../src/font/font.ts";
import { GC } from "../../src/raster/gc.ts";
import { GC_STATE } from "../../src/raster/gc_state.ts";
import { Image } from "../../src/raster/image.ts";

const bitmap = (...bits) => new Image(bits.length, 1, { format: "bitmap", data: Uint8Array.from(bits) });

function painted(gc) {
  const image = new Image(3, 1);
  image.fillRectangle(gc, 0, 0, 3, 1);
  return [...image.data];
}

Deno.test("named colours and fonts read back as numbers and Fonts", () => {
  const gc = new GC({ foreground: "red", background: "#00f", font: "DejaVu Sans-12", dashes: Uint8Array.of(1, 2) });
  assert.deepEqual([gc.foreground, gc.background, gc.dashes], [0xff0000, 0x0000ff, [1, 2]]);
  assert.ok(gc.font instanceof Font);
  assert.equal(new GC().font, undefined);
  assert.deepEqual(new GC(gc.values).values, gc.values);
});

Deno.test("set changes all of the values or none", () => {
  const gc = new GC({ foreground: 1, clip: bitmap(1, 0, 1) });
  const before = gc.values;
  const refused = [
    { lineWidth: -1 },
    { lineWidth: NaN },
    { lineWidth: 65536 },
    { dashes: [] },
    { dashes: [0] },
    { dashes: [256] },
    { dashes: "12" },
    { function: "XOR" },
    { planeMask: -1 },
    { clipX: Infinity },
    { stipple: new Image(1, 1) },
    { tile: new Image(0, 0) },
    { font: 12 },
    { colour: 1 },
  ];
  for (const bad of refused) {
    assert.throws(() => gc.set({ foreground: 2, clip: undefined, ...bad }), /Cannot set/, Deno.inspect(bad));
    assert.deepEqual(gc.values, before);
    assert.deepEqual(painted(gc), [1, 0, 1]);
  }
  gc.set({ foreground: 2, background: undefined, clip: undefined });
  assert.deepEqual(painted(gc), [2, 2, 2]);
  assert.equal(gc.background, before.background);
});

Deno.test("the version moves only on a real change", () => {
  const values = () => ({ foreground: 5, lineWidth: 2, dashes: [1, 2], clip: { x: 0, y: 0, width: 1, height: 1 } });
  const gc = new GC(values());
  const state = gc[GC_STATE];
  const { version, styleVersion } = state;
  gc.set(values());
  assert.equal(state.version, version);
  gc.foreground = 6;
  assert.deepEqual([state.version, state.styleVersion], [version + 1, styleVersion]);
  gc.lineWidth = 3;
  assert.deepEqual([state.version, state.styleVersion], [version + 2, styleVersion + 1]);
});

Deno.test("clones and partial copies are independent, and keep patterns as they were when set", () => {
  const stipple = bitmap(0, 1);
  const gc = new GC({ foreground: 7, lineWidth: 4, fillStyle: "stippled", stipple });
  stipple.data.fill(1);
  const clone = gc.clone();
  const part = new GC({ foreground: 9 });
  const whole = new GC();
  part.copyFrom(gc, ["fillStyle", "stipple"]);
  whole.copyFrom(gc);
  assert.deepEqual(whole.values, gc.values);
  gc.set({ foreground: 8, stipple });
  assert.deepEqual([gc, clone, part].map(painted), [[8, 8, 8], [0, 7, 0], [0, 9, 0]]);
  assert.throws(() => part.copyFrom(gc, ["lineWidth", "width"]), TypeError);
  assert.equal(part.lineWidth, 0);
});

Deno.test("one image follows each change of a GC", () => {
  const image = new Image(3, 1);
  const gc = new GC({ foreground: 1, function: "xor", clip: bitmap(1) });
  for (const change of [{}, { clipX: 2, foreground: 2 }, { clip: undefined, foreground: 4 }]) {
    gc.set(change);
    image.fillRectangle(gc, 0, 0, 3, 1);
  }
  assert.deepEqual([...image.data], [5, 4, 6]);
});

Deno.test("disposal runs its hook once, and later use throws", () => {
  const gc = new GC();
  let runs = 0;
  gc[GC_STATE].onDispose = () => runs++;
  gc.clone().dispose();
  gc.dispose();
  gc[Symbol.dispose]();
  assert.equal(runs, 1);
  const uses = [() => gc.foreground, () => gc.lineWidth = 1, () => gc.clone(), () => new GC().copyFrom(gc)];
  for (const use of [...uses, () => painted(gc)]) assert.throws(use, /the GC has been disposed/);
});

Deno.test("a clip that is copied from another GC limits drawing", () => {
  const gc = new GC({ foreground: 1 });
  gc.copyFrom(new GC({ clip: { x: 1, y: 0, width: 1, height: 1 } }), ["clip"]);
  const image = new Image(3, 1);
  image.fillRectangle(gc, 0, 0, 3, 1);
  assert.deepEqual([...image.data], [0, 1, 0]);
});
