// No sequence of calls, whatever its arguments, may crash, hang, throw what the standard does not, or spoil the canvas.
// Run as a program, this tries many.
import assert from "node:assert/strict";
import fc from "fast-check";
import { Image } from "../../mod.ts";
import { Canvas2D, Path2D } from "../../src/canvas2d/mod.ts";
import { OPERATORS } from "../../src/canvas2d/render/compositing.ts";
import { Surface } from "../../src/canvas2d/render/surface.ts";
import { newContext, pixel } from "./support.js";

const RUNS = 500;
const SEED = 17;

const EXTREMES = [0, 5e-324, 1e-300, 1e-30, 1e-9, 1e-3, 1 / 256, 32768, 2 ** 23, 2 ** 31, 1e10, 1e30, 1e155, 1.7e308];
const number = fc.oneof(
  { weight: 12, arbitrary: fc.integer({ min: -20, max: 120 }).map((value) => value / 2) },
  { weight: 6, arbitrary: fc.constantFrom(...EXTREMES, ...EXTREMES, ...EXTREMES.map((value) => -value)) },
  { weight: 1, arbitrary: fc.double() },
  { weight: 1, arbitrary: fc.constantFrom(NaN, Infinity, -Infinity, undefined, null, "7", "x", true, {}, []) },
);

const call = (method, count) => (context, values) => context[method](...values.slice(0, count));
const set = (property) => (context, [value]) => context[property] = value;
const choose = (property, choices) => (context, _, choice) => context[property] = choices[choice % choices.length];

function paintWith(context, paint) {
  context.fillStyle = paint;
  context.strokeStyle = paint;
}

const gradient = (method, count) => (context, values) => {
  const made = context[method](...values.slice(0, count));
  made.addColorStop(0, "red");
  made.addColorStop(1, "#00f8");
  paintWith(context, made);
};

const picture = (context, choice) => [context.canvas, new Image(3, 2), new Image(0, 0), new Canvas2D(1, 1)][choice % 4];
const matrix = ([a, b, c, d, e, f]) => ({ a, b, c, d, e, f });

const COUNTS = {
  moveTo: 2,
  lineTo: 2,
  quadraticCurveTo: 4,
  bezierCurveTo: 6,
  arcTo: 5,
  arc: 6,
  ellipse: 8,
  rect: 4,
  roundRect: 5,
  closePath: 0,
  beginPath: 0,
  fill: 0,
  stroke: 0,
  clip: 0,
  save: 0,
  restore: 0,
  fillRect: 4,
  strokeRect: 4,
  clearRect: 4,
  translate: 2,
  scale: 2,
  rotate: 1,
  transform: 6,
  setTransform: 6,
  getTransform: 0,
  isPointInPath: 2,
  isPointInStroke: 2,
};
const NUMBERS = ["lineWidth", "miterLimit", "lineDashOffset", "shadowBlur", "shadowOffsetX", "globalAlpha"];

export const ACTIONS = {
  ...Object.fromEntries(Object.entries(COUNTS).map(([method, count]) => [method, call(method, count)])),
  ...Object.fromEntries(NUMBERS.map((property) => [property, set(property)])),
  lineCap: choose("lineCap", ["round", "square"]),
  lineJoin: choose("lineJoin", ["round", "bevel"]),
  operation: choose("globalCompositeOperation", Object.keys(OPERATORS)),
  quality: choose("imageSmoothingQuality", ["low", "high"]),
  shadowColor: choose("shadowColor", ["black"]),
  color: (context, values) => paintWith(context, `hsl(${values[0]} ${values[1]} ${values[2]} / ${values[3]})`),
  dashes: (context, values, choice) => context.setLineDash(values.slice(0, 1 + choice % 3)),
  uniformScale: (context, [scale]) => context.scale(scale, scale),
  linear: gradient("createLinearGradient", 4),
  radial: gradient("createRadialGradient", 6),
  conic: gradient("createConicGradient", 3),
  pattern(context, values, choice) {
    const pattern = context.createPattern(picture(context, choice), ["", "repeat-x", "no-repeat"][choice % 3]);
    if (choice % 5 < 2) pattern?.setTransform(matrix(values));
    paintWith(context, pattern);
  },
  drawImage(context, values, choice) {
    context.drawImage(picture(context, choice), ...values.slice(0, [2, 4, 8][choice % 3]));
  },
  font: (context, [size]) => context.font = `${size}px serif`,
  spacing: (context, [length]) => context.letterSpacing = `${length}px`,
  fillText: (context, values, choice) => context.fillText("aé\0😀\ud800א", ...values.slice(0, 2 + choice % 2)),
  strokeText: (context, [x, y]) => context.strokeText("og", x, y),
  measureText: (context, [text]) => context.measureText(text),
  svg(context, values) {
    const path = new Path2D(`M1 2A${values.slice(0, 3).join(" ")} 1 0 ${values.slice(3).join(" ")}`);
    path.addPath(path, matrix(values));
    context.stroke(path);
  },
  getImageData: (context, [x, y], choice) => context.getImageData(x, y, choice % 7 - 3, 2),
  putImageData: (context, values) => context.putImageData(new ImageData(4, 4), ...values.slice(0, 6)),
};

const step = fc.tuple(
  fc.noBias(fc.constantFrom(...Object.keys(ACTIONS))),
  fc.array(fc.noBias(number), { minLength: 8, maxLength: 8 }),
  fc.nat(1000),
);

function isRefusal(error) {
  const classes = [DOMException, TypeError, RangeError];
  return classes.some((Class) => error instanceof Class) && /^Cannot (?!read prop|destructure)/.test(error.message);
}

/** Runs a test while counting the times that cairo is found in an error state, which the canvas would recover from. */
export function withFailuresCounted(test) {
  const original = Object.getOwnPropertyDescriptor(Surface.prototype, "failed");
  const seen = { checks: 0, failures: 0 };
  Object.defineProperty(Surface.prototype, "failed", {
    get() {
      const failed = original.get.call(this);
      seen.checks++;
      if (failed) seen.failures++;
      return failed;
    },
  });
  try {
    test(seen);
  } finally {
    Object.defineProperty(Surface.prototype, "failed", original);
  }
}

if (import.meta.main) {
  withFailuresCounted((seen) => {
    const property = fc.property(fc.array(step, { minLength: 8, maxLength: 30, size: "max" }), (steps) => {
      const context = newContext(48, 40);
      seen.failures = 0;
      for (const [name, values, choice] of steps) {
        try {
          ACTIONS[name](context, values, choice);
        } catch (error) {
          if (!isRefusal(error)) throw error;
        }
      }
      context.fill();
      context.stroke();
      context.fillRect(0, 0, 48, 40);
      assert.equal(seen.failures, 0);
      context.reset();
      context.fillStyle = "lime";
      context.fillRect(0, 0, 48, 40);
      assert.deepEqual(pixel(context, 20, 20), [0, 255, 0, 255]);
    });
    fc.assert(property, { seed: SEED, numRuns: RUNS });
    assert.ok(seen.checks > RUNS);
  });
}
