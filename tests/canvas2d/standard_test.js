// What the HTML standard says, where Skia's binding cannot be the judge.
import assert from "node:assert/strict";
import { Image } from "../../mod.ts";
import { Canvas2D, Path2D } from "../../src/canvas2d/mod.ts";
import { mustRun } from "../support/programs.js";
import { countDifferent, inkOf, newContext, pixel } from "./support.js";

const CLEAR = [0, 0, 0, 0];
const BLACK = [0, 0, 0, 255];
const RED = [255, 0, 0, 255];
const WHOLE = { left: 0, top: 0, right: 100, bottom: 100 };

function drawn(draw) {
  const context = newContext();
  draw(context);
  return context;
}

function assertNear(actual, expected, tolerance) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);
}

Deno.test("colours are read as CSS reads them, and reported in the standard's form", () => {
  const context = newContext();
  const colors = {
    " ReD ": "#ff0000",
    "#0f08": "rgba(0, 255, 0, 0.533)",
    "#10203080": "rgba(16, 32, 48, 0.5)",
    transparent: "rgba(0, 0, 0, 0)",
    grey: "#808080",
    "rgb(300, -4, 127.6)": "#ff0080",
    "rgba(100%, 50%, 0%, .25)": "rgba(255, 128, 0, 0.25)",
    "rgb(1 2 none / 40%)": "rgba(1, 2, 0, 0.4)",
    "hsl(-240, 100%, 25%)": "#008000",
    "hsla(0.5turn 50% 50% / 2)": "#40bfbf",
    "hwb(30 20% 20%)": "#cc8033",
    "lab(54.29 80.8 69.89)": "#ff0000",
    "lch(29.57 131.2 301.36)": "#0000ff",
    "oklch(51.975% 0.17686 142.495)": "#008000",
    "color(srgb 1 0.2 0)": "#ff3300",
  };
  for (const [given, reported] of Object.entries(colors)) {
    context.fillStyle = given;
    assert.equal(context.fillStyle, reported, given);
  }
  const wrong = [
    "",
    "#12",
    "gray50",
    "light blue",
    "rgb(1, 2)",
    "rgb(1%, 2, 3)",
    "rgb(1 2 3 4)",
    "hsl(1, 2, 3)",
    7,
    null,
  ];
  for (const value of [...wrong, "constructor", "constructor(1 2 3)", "rgb(1, 2, 3 / 1)", "rgb(1px 2 3)"]) {
    context.fillStyle = value;
    assert.equal(context.fillStyle, "#ff3300", String(value));
  }
});

Deno.test("the font shorthand is read as CSS reads it", () => {
  const context = newContext();
  assert.equal(context.font, "10px sans-serif");
  const fonts = {
    "normal normal 12pt/1.5 Serif": "16px Serif",
    "700 ITALIC 2em 'A, b' , DejaVu  Sans,monospace": 'italic bold 20px "A, b", "DejaVu Sans", monospace',
    "small-caps 300 condensed 150% x": "small-caps 300 condensed 15px x",
    "large serif": "18px serif",
  };
  for (const [given, reported] of Object.entries(fonts)) {
    context.font = given;
    assert.equal(context.font, reported);
  }
  for (
    const value of ["", "12px", "serif", "12 serif", "-1px x", "bold bold 9px x", "9px x,", "9px inherit", "9px 3d"]
  ) {
    context.font = value;
    assert.equal(context.font, "18px serif", value);
  }
});

Deno.test("settings ignore what is not valid, and save and restore keep them", () => {
  const context = newContext();
  const settings = {
    lineWidth: [1, 3, 0, -1, NaN, Infinity],
    miterLimit: [10, 2, 0],
    globalAlpha: [1, 0.5, 1.1, -0.1, NaN],
    shadowBlur: [0, 2, -1],
    shadowOffsetX: [0, -2, Infinity],
    shadowColor: ["rgba(0, 0, 0, 0)", "#ff0000", "nothing"],
    lineCap: ["butt", "round", "ROUND"],
    globalCompositeOperation: ["source-over", "xor", "over", "toString"],
    textAlign: ["start", "center", "middle"],
    letterSpacing: ["0px", "0.5em", "3", "wide"],
    fontStretch: ["normal", "condensed", "thin"],
  };
  for (const [name, [initial, valid, ...wrong]] of Object.entries(settings)) {
    context.save();
    for (const value of [valid, ...wrong]) context[name] = value;
    assert.equal(context[name], valid, name);
    context.restore();
    context.restore();
    assert.equal(context[name], initial, name);
  }
  context.setLineDash([1, "2", 3]);
  context.setLineDash([1, -1]);
  assert.deepEqual(context.getLineDash(), [1, 2, 3, 1, 2, 3]);
});

Deno.test("calls with numbers that are not finite do nothing, and other values become numbers", () => {
  const context = newContext();
  context.translate(NaN, 5);
  context.setTransform(2, 0, 0, Infinity, 0, 0);
  context.setTransform({ a: NaN });
  context.moveTo("10", "10");
  context.lineTo(Infinity, 50);
  context.arc(50, 50, undefined, 0, 7);
  context.rect("10", 10, "20", [20]);
  context.fill();
  context.fillRect(0, 0, Infinity, 100);
  context.fillText("W", 50, 50, NaN);
  assert.deepEqual(inkOf(context), { left: 10, top: 10, right: 30, bottom: 30 });
});

Deno.test("mistakes throw what the standard names", () => {
  const context = newContext();
  const gradient = context.createLinearGradient(0, 0, 1, 1);
  const mistakes = [
    ["IndexSizeError", () => context.arc(0, 0, -1, 0, 1)],
    ["IndexSizeError", () => context.arcTo(0, 0, 1, 1, -1)],
    ["IndexSizeError", () => context.createRadialGradient(0, 0, 1, 0, 0, -1)],
    ["IndexSizeError", () => gradient.addColorStop(2, "red")],
    ["IndexSizeError", () => context.getImageData(0, 0, 0, 1)],
    ["SyntaxError", () => gradient.addColorStop(0, "reddish")],
    ["SyntaxError", () => context.createPattern(context.canvas, "often")],
    ["InvalidStateError", () => context.drawImage(new Canvas2D(0, 1), 0, 0)],
    ["RangeError", () => context.roundRect(0, 0, 9, 9, [])],
    ["RangeError", () => context.roundRect(0, 0, 9, 9, -1)],
    ["RangeError", () => context.getImageData(0, 0, 1e6, 1e6)],
    ["RangeError", () => new Canvas2D(32767, 32767)],
    ["RangeError", () => new Canvas2D(-1, 1)],
    ["TypeError", () => new Canvas2D("1", 1)],
    ["TypeError", () => context.lineTo(1)],
    ["TypeError", () => context.fill("odd")],
    ["TypeError", () => context.stroke({})],
    ["TypeError", () => context.drawImage(null, 0, 0)],
    ["TypeError", () => context.createLinearGradient(0, 0, NaN, 1)],
    ["TypeError", () => context.setTransform({ a: 1, m11: 2 })],
  ];
  for (const [name, mistake] of mistakes) assert.throws(mistake, { name, message: /^Cannot / }, String(mistake));
});

Deno.test("transforms go to and from DOMMatrix, and apply to points as they are added", () => {
  const context = newContext();
  context.setTransform(new DOMMatrix().translate(10, 20).scale(2));
  assert.deepEqual([...context.getTransform().toFloat64Array()], [
    ...new DOMMatrix([2, 0, 0, 2, 10, 20]).toFloat64Array(),
  ]);
  const path = new Path2D();
  path.addPath(new Path2D("M0 0h5v5h-5z mistake"), new DOMMatrix().translate(5, 0));
  context.fill(path);
  context.rect(0, 0, 5, 5);
  context.scale(0, 0);
  context.fillRect(0, 0, 99, 99);
  context.fill();
  assert.deepEqual(inkOf(context), { left: 10, top: 20, right: 30, bottom: 30 });
});

Deno.test("shapes with far points are right where they can be seen", () => {
  for (const far of [1e4, 1e7, 1e12, 1e30, 1e38]) {
    assert.deepEqual(inkOf(drawn((c) => c.fillRect(-far, 10, 2 * far, 20))), { ...WHOLE, top: 10, bottom: 30 });
    const line = drawn((c) => {
      c.lineWidth = 4;
      c.stroke(new Path2D(`M50 ${-far}V${far}`));
    });
    assert.deepEqual(inkOf(line), { ...WHOLE, left: 48, right: 52 });
    const wedge = drawn((c) => c.fill(new Path2D(`M0 0L${far} ${far}L0 ${far}`)));
    assert.deepEqual([pixel(wedge, 40, 42), pixel(wedge, 42, 40)], [BLACK, CLEAR]);
    const unclosed = drawn((c) => c.fill(new Path2D(`M0 0L0 ${far}L${2 * far} ${far}`)));
    assert.deepEqual([pixel(unclosed, 80, 42), pixel(unclosed, 80, 38)], [BLACK, CLEAR]);
    assert.ok(wedge.isPointInPath(new Path2D(`M0 0L${far} ${far}L0 ${far}`), 40, 42));
    const wide = drawn((c) => {
      c.lineWidth = far;
      c.stroke(new Path2D("M20 50H30"));
    });
    assert.deepEqual(inkOf(wide), { ...WHOLE, left: 20, right: 30 });
  }
  const horizon = drawn((c) => {
    c.arc(50, 1e8 + 40, 1e8, 0.1, 7);
    c.fill();
  });
  assert.deepEqual(inkOf(horizon), { ...WHOLE, top: 40 });
});

Deno.test("dashes too fine to see are an even shade, and a dashed line of any length is dashed", () => {
  const dashed = (dashes, path) =>
    drawn((c) => {
      c.lineWidth = 10;
      c.setLineDash(dashes);
      c.stroke(new Path2D(path));
    });
  assertNear(pixel(dashed([1e-9, 3e-9], "M0 50H100"), 50, 50)[3], 64, 1);
  assert.equal(countDifferent(dashed([10, 5], "M-3e9 50H1e30"), dashed([10, 5], "M0 50H100"), 2), 0);
});

Deno.test("a line of no length is not drawn, and a circle drawn backwards is whole", () => {
  const context = newContext();
  context.lineCap = "round";
  context.lineWidth = 20;
  context.stroke(new Path2D("M50 50L50 50z"));
  assert.equal(inkOf(context), undefined);
  context.arc(50, 50, 30, 0, 2 * Math.PI, true);
  context.fill();
  assert.deepEqual(inkOf(context), { left: 20, top: 20, right: 80, bottom: 80 });
});

Deno.test("small circles, which are stamped, look like those that are not", () => {
  for (let i = 0; i < 1200; i++) {
    const [stamped, traced] = [false, true].map((isTraced) => {
      const context = newContext(24, 24);
      context.rect(0, 0, 24, 14);
      context.clip();
      context.beginPath();
      context.scale(2, 2);
      context.globalAlpha = 0.8;
      context.arc(i * 0.37 % 14 - 1, i * 0.73 % 8, 1 + i % 23 / 5, 0, 7);
      if (isTraced) context.moveTo(0, 0);
      if (i % 2) context.fill();
      else context.stroke();
      return context;
    });
    assert.equal(countDifferent(stamped, traced, 40), 0, `circle ${i}`);
  }
});

Deno.test("a tangled line lies where its pieces do, and later shapes keep their fine edges", () => {
  const points = Array.from({ length: 260 }, (_, i) => `${i * 4} ${i % 2 ? 0 : 100}`);
  const [whole, pieces] = [[points], [points.slice(0, 131), points.slice(130)]].map((lines) => {
    const context = newContext(1100, 100);
    context.lineJoin = "round";
    context.lineCap = "round";
    for (const line of lines) context.stroke(new Path2D(`M${line.join(" ")}`));
    context.fill(new Path2D("M1050 10h50v3.1l-50 1z"));
    return context;
  });
  assert.equal(countDifferent(whole, pieces, 90), 0);
  assert.deepEqual(whole.getImageData(1050, 0, 50, 20).data, pieces.getImageData(1050, 0, 50, 20).data);
});

Deno.test("a large image shrinks to a few pixels far from the origin", () => {
  const image = new Image(8000, 2);
  image.data.forEach((_, i) => image.data[i] = i % 8000 < 4000 ? 0xff0000 : 0);
  const context = newContext(2000, 500);
  context.drawImage(image, 1980, 0, 10, 500);
  assert.deepEqual([1979, 1984, 1985].map((x) => pixel(context, x, 490)), [CLEAR, RED, BLACK]);
});

Deno.test("a shadow is a Gaussian of half its blur, and falls from shapes outside the canvas", () => {
  const context = newContext();
  context.shadowColor = "rgb(255 0 0 / 0.8)";
  context.shadowBlur = 20;
  context.shadowOffsetX = 1e5;
  context.fillRect(-1e5 - 500, -500, 550.5, 1000);
  // The normal distribution at -2, -1, 0 and 1 standard deviations.
  for (const [x, share] of [[30, 0.977], [40, 0.841], [50, 0.5], [60, 0.159]]) {
    assertNear(pixel(context, x, 0)[3], 255 * 0.8 * share, 4);
  }
  assert.deepEqual(pixel(context, 30, 50).slice(0, 3), [255, 0, 0]);
});

Deno.test("copy replaces everything within the clip, with its alpha", () => {
  const context = drawn((c) => c.fillRect(0, 0, 100, 100));
  context.clip(new Path2D("M0 0h50v100H0z"));
  context.globalCompositeOperation = "copy";
  context.fillStyle = "rgb(255 0 0 / 0.6)";
  context.fillRect(0, 0, 10, 10);
  assert.deepEqual([5, 30, 70].map((x) => pixel(context, x, 5)), [[255, 0, 0, 153], CLEAR, BLACK]);
});

Deno.test("a conic gradient starts at its angle, and a gradient with no extent paints nothing", () => {
  const context = newContext();
  const fillWith = (gradient) => {
    gradient.addColorStop(1, "blue");
    gradient.addColorStop(0.25, "red");
    gradient.addColorStop(0.25, "blue");
    context.fillStyle = gradient;
    context.fillRect(0, 0, 100, 100);
  };
  fillWith(context.createLinearGradient(5, 5, 5, 5));
  fillWith(context.createRadialGradient(5, 5, 9, 5, 5, 9));
  assert.equal(inkOf(context), undefined);
  fillWith(context.createConicGradient(Math.PI / 2, 50, 50));
  assert.deepEqual([pixel(context, 20, 80), pixel(context, 80, 80)], [RED, [0, 0, 255, 255]]);
  assert.equal(String(context.fillStyle), "[object CanvasGradient]");
});

Deno.test("a pattern repeats only as asked, from the picture as it was", () => {
  const inks = { "no-repeat": { left: 20, top: 30, right: 30, bottom: 40 }, "": WHOLE };
  inks["repeat-x"] = { ...WHOLE, top: 30, bottom: 40 };
  inks["repeat-y"] = { ...WHOLE, left: 20, right: 30 };
  for (const [repetition, ink] of Object.entries(inks)) {
    const context = newContext();
    const image = new Image(5, 5);
    context.fillStyle = context.createPattern(image, repetition);
    image.data.fill(0xff0000);
    context.fillStyle.setTransform({ a: 2, d: 2, e: 20, f: 30 });
    context.fillRect(0, 0, 100, 100);
    assert.deepEqual([inkOf(context), pixel(context, 25, 35)], [ink, BLACK]);
  }
});

Deno.test("images go in and out with straight alpha, and a canvas can be drawn on itself", () => {
  const context = newContext(4, 1);
  context.drawImage(new Image(2, 1, { format: "rgba", data: Uint32Array.of(0x80ff0000, 0xff0000ff) }), 0, 0);
  context.drawImage(context.canvas, -1, 0, 3, 1, 1, 0, 3, 1);
  assert.deepEqual([...context.canvas.toImage().data], [0x80ff0000, 0xff0000ff, 0x80ff0000, 0xff0000ff]);
});

Deno.test("image data ignores every setting, and is transparent outside the canvas", () => {
  const context = newContext(3, 1);
  context.globalAlpha = 0;
  context.translate(1, 0);
  context.clip();
  context.putImageData(new ImageData(Uint8ClampedArray.of(...BLACK, 255, 0, 0, 128, ...RED), 3), -1, 0, 3, 0, -2, 1);
  assert.deepEqual([...context.getImageData(3, 0, -4, 1).data], [...CLEAR, 255, 0, 0, 128, ...RED, ...CLEAR]);
});

Deno.test("setting a side starts afresh, and a canvas without alpha is black", () => {
  const canvas = new Canvas2D(10, 10);
  const context = canvas.getContext("2d", { alpha: false });
  context.fillStyle = "red";
  context.fillRect(0, 0, 10, 10);
  context.clearRect(0, 0, 5, 10);
  assert.deepEqual([pixel(context, 2, 2), pixel(context, 7, 2)], [BLACK, RED]);
  canvas.width = 10.9;
  assert.deepEqual([canvas.width, context.fillStyle, pixel(context, 7, 2)], [10, "#000000", BLACK]);
  assert.equal(canvas.getContext("2d"), context);
  assert.equal(canvas.getContext("webgl"), null);
});

Deno.test("measureText bounds the ink at every alignment and baseline, with fallback fonts and spacing", () => {
  const baselines = ["top", "hanging", "middle", "alphabetic", "ideographic", "bottom"];
  const bottoms = baselines.map((textBaseline, i) => {
    const context = newContext(400, 100);
    Object.assign(context, { font: "italic 20px serif", textBaseline, letterSpacing: `${i}px`, wordSpacing: "1em" });
    context.textAlign = ["start", "end", "center"][i % 3];
    context.direction = i < 3 ? "ltr" : "rtl";
    context.fillText("Jog שלום", 200, 50);
    const metrics = context.measureText("Jog שלום");
    const ink = inkOf(context);
    assertNear(ink.left, 200 - metrics.actualBoundingBoxLeft, 1.5);
    assertNear(ink.right, 200 + metrics.actualBoundingBoxRight, 1.5);
    assertNear(ink.top, 50 - metrics.actualBoundingBoxAscent, 2);
    assertNear(ink.bottom, 50 + metrics.actualBoundingBoxDescent, 2);
    if (i % 3 < 2) assert.equal(ink.left > 190, i === 0 || i === 4);
    return ink.bottom;
  });
  assert.ok(bottoms[0] > bottoms[2] && bottoms[2] > bottoms[3] && bottoms[3] > bottoms[5]);
});

Deno.test("text is kerned, spaced, squeezed and ordered as asked, and emoji keep their colours", () => {
  const context = newContext();
  context.font = "40px DejaVu Sans";
  const widthWith = (settings) => Object.assign(context, settings).measureText("AV A").width;
  const kerned = widthWith({});
  const plain = widthWith({ fontKerning: "none" });
  assert.ok(kerned < plain - 1);
  assertNear(widthWith({ letterSpacing: "2px", wordSpacing: "0.5em" }), plain + 4 * 2 + 20, 1e-6);
  context.fillText("MMMMMM", 10, 50, 60);
  assertNear(inkOf(context).right, 70, 2);
  const ordered = (direction, text) =>
    drawn((c) => Object.assign(c, { direction, font: "30px DejaVu Sans", textAlign: "left" }).fillText(text, 5, 50));
  assert.equal(countDifferent(ordered("rtl", "ab!"), ordered("ltr", "!ab"), 8), 0);
  const [red, , blue] = pixel(drawn((c) => Object.assign(c, { font: "80px serif" }).fillText("🔴", 0, 75)), 50, 50);
  assert.ok(red > 200 && blue < 100);
});

Deno.test("the memory of canvases that are dropped comes back", async () => {
  const program = `
    import { Canvas2D } from "./src/canvas2d/mod.ts";
    import { cairo, CAIRO_SYMBOLS } from "./ffi/cairo.ts";
    const open = { contexts: 0, surfaces: 0, patterns: 0 };
    for (const [kind, makers, destroy] of [
      ["contexts", ["cairo_create"], "cairo_destroy"],
      ["surfaces", ["cairo_image_surface_create_for_data"], "cairo_surface_destroy"],
      ["patterns", ["cairo_pattern_create_linear", "cairo_pattern_create_for_surface"], "cairo_pattern_destroy"],
    ]) {
      for (const name of [...makers, destroy]) {
        const real = Deno.dlopen("libcairo.so.2", { [name]: CAIRO_SYMBOLS[name] });
        const value = (...args) => {
          open[kind] += name === destroy ? -1 : 1;
          return real.symbols[name](...args);
        };
        Object.defineProperty(cairo(), name, { value });
      }
    }
    function draw() {
      const context = new Canvas2D(50, 50).getContext("2d");
      context.fillStyle = context.createLinearGradient(0, 0, 9, 9);
      context.fillStyle.addColorStop(0, "red");
      context.shadowColor = "blue";
      context.shadowBlur = 2;
      context.fillRect(0, 0, 9, 9);
      context.canvas.width = 60;
      context.drawImage(context.canvas, 1, 1);
      context.isPointInPath(1, 1);
    }
    for (let i = 0; i < 50; i++) draw();
    console.log(open.contexts);
    for (let round = 0; round < 500 && open.contexts > 0; round++) {
      gc();
      await new Promise((resolve) => setTimeout(resolve));
    }
    console.log(JSON.stringify(open));`;
  const output = await mustRun(Deno.execPath(), ["eval", "--v8-flags=--expose-gc", program]);
  assert.equal(output, '50\n{"contexts":0,"surfaces":0,"patterns":0}\n');
});

Deno.test("the main module reaches none of the canvas", async () => {
  const { modules } = JSON.parse(await mustRun(Deno.execPath(), ["info", "--json", "mod.ts"]));
  assert.ok(modules.length > 50);
  assert.deepEqual(modules.filter(({ specifier }) => specifier.includes("/src/canvas2d/")), []);
});
