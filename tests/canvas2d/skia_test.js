// The same seeded scenes on our canvas and on Skia's. The two smooth edges differently, so a few pixels may differ.
import assert from "node:assert/strict";
import * as skia from "@napi-rs/canvas";
import { Canvas2D, Path2D } from "../../src/canvas2d/mod.ts";
import { Dice } from "../support/dice.js";
import { countDifferent, inkOf } from "./support.js";

const SIDE = 96;
const SEEDS = 52;
const OURS = { context: (width, height) => new Canvas2D(width, height).getContext("2d"), Path2D };
const SKIA = { context: (width, height) => skia.createCanvas(width, height).getContext("2d"), Path2D: skia.Path2D };

const OPERATIONS = `source-over source-in source-out source-atop destination-over destination-in destination-out
  destination-atop lighter copy xor multiply screen overlay darken lighten color-dodge color-burn hard-light soft-light
  difference exclusion hue saturation color luminosity`.split(/\s+/);

const coordinates = (dice, count) => Array.from({ length: count }, () => dice.int(-40, 4 * SIDE + 40) / 4);
// Skia's binding drops an arc whose angles lie more than a turn apart the wrong way round.
const angle = (dice) => dice.int(-314, 314) / 100;
const rgb = (dice) => `${dice.int(0, 255)}, ${dice.int(0, 255)}, ${dice.int(0, 255)}`;
const color = (dice) => `rgba(${rgb(dice)}, ${dice.pick([1, 1, 0.8, 0.6])})`;

const STEPS = [
  (path, dice) => path.lineTo(...coordinates(dice, 2)),
  (path, dice) => path.quadraticCurveTo(...coordinates(dice, 4)),
  (path, dice) => path.bezierCurveTo(...coordinates(dice, 6)),
  (path, dice) => path.arc(...coordinates(dice, 2), dice.int(8, 40), angle(dice), angle(dice), dice.oneIn(2)),
  (path, dice) => path.arcTo(...coordinates(dice, 4), dice.int(5, 15)),
  (path, dice) => path.rect(...coordinates(dice, 2), dice.int(-50, 50) | 1, dice.int(-50, 50) | 1),
];

function trace(path, dice, steps = STEPS) {
  path.moveTo(...coordinates(dice, 2));
  dice.list(2, 4, () => dice.pick(steps)(path, dice));
  if (dice.oneIn(2)) path.closePath();
  return path;
}

function transform(context, dice) {
  context.translate(SIDE / 2, SIDE / 2);
  context.rotate(angle(dice));
  context.scale(dice.int(7, 15) / 10, dice.pick([-1, 1]) * dice.int(7, 15) / 10);
  context.transform(1, dice.int(-3, 3) / 10, 0, 1, -SIDE / 2, -SIDE / 2);
}

function setPen(context, dice) {
  context.strokeStyle = color(dice);
  context.lineWidth = dice.int(4, 16) / 2;
  context.lineCap = dice.pick(["butt", "round", "square"]);
  context.lineJoin = dice.pick(["miter", "round", "bevel"]);
  context.miterLimit = dice.int(1, 10);
}

function tiles(kit, dice) {
  const context = kit.context(16, 12);
  for (let i = 0; i < 12; i++) {
    context.fillStyle = color(dice);
    context.fillRect(i % 4 * 4, (i >> 2) * 4, 4, 4);
  }
  return context.canvas;
}

function fillWithStops(context, dice, gradient) {
  for (const offset of [0, dice.int(2, 8) / 10, 1]) gradient.addColorStop(offset, color(dice));
  context.fillStyle = gradient;
  context.fillRect(-SIDE, -SIDE, 3 * SIDE, 3 * SIDE);
}

function svgText(dice) {
  const numbers = (count) => dice.list(count, count, () => dice.int(-30, 30)).join(dice.pick([" ", ","]));
  const arc = () => `a${dice.int(5, 40)} ${dice.int(5, 40)} ${dice.int(0, 180)} ${dice.int(0, 1)}${dice.int(0, 1)} `;
  const commands = [["l", 2], ["l", 4], ["h", 1], ["v", 1], ["c", 6], ["s", 4], ["q", 4], ["t", 2]];
  const steps = dice.list(3, 6, () => {
    const [letter, count] = dice.pick(commands);
    return dice.oneIn(4) ? arc() + numbers(2) : letter + numbers(count);
  });
  return `M48 48${steps.join("")}L${coordinates(dice, 2).join(" ")}z`;
}

/** Each scene, after the difference in a channel that it tolerates, and the number of pixels that may exceed that. */
const SCENES = {
  fills: [80, 8, (context, dice) => {
    transform(context, dice);
    context.fillStyle = color(dice);
    trace(context, dice).fill(dice.pick(["nonzero", "evenodd"]));
  }],
  "ellipses and round rectangles": [80, 8, (context, dice) => {
    context.ellipse(48, 48, dice.int(5, 45), dice.int(5, 45), angle(dice), dice.int(0, 6), dice.int(0, 60) / 10 + 0.05);
    context.fill();
    context.beginPath();
    context.roundRect(
      ...coordinates(dice, 2),
      dice.int(20, 60),
      dice.int(20, 60),
      dice.list(4, 4, () => dice.int(0, 40)),
    );
    context.fill();
  }],
  strokes: [100, 16, (context, dice) => {
    transform(context, dice);
    setPen(context, dice);
    trace(context, dice).stroke();
  }],
  dashes: [100, 16, (context, dice) => {
    transform(context, dice);
    setPen(context, dice);
    context.setLineDash(dice.list(1, 4, () => dice.int(3, 20) + 0.37));
    context.lineDashOffset = dice.int(-30, 30);
    trace(context, dice, STEPS.slice(0, 1)).stroke();
  }],
  "dashes that come from far away": [100, 16, (context, dice) => {
    setPen(context, dice);
    context.setLineDash([dice.int(8, 20), dice.int(8, 20)]);
    context.moveTo(-20000, dice.int(0, SIDE));
    context.lineTo(dice.int(20, 70) + 0.5, 48);
    context.lineTo(48, 5000);
    context.stroke();
  }],
  "Path2D and its SVG text": [80, 8, (context, dice, kit) => {
    const path = new kit.Path2D(svgText(dice));
    transform(context, dice);
    context.fill(new kit.Path2D(path), "evenodd");
  }],
  clips: [80, 8, (context, dice, kit) => {
    context.save();
    context.clip(trace(new kit.Path2D(), dice, STEPS.slice(0, 3)), dice.pick(["nonzero", "evenodd"]));
    context.arc(48, 48, 40, 0, 7);
    context.clip();
    context.fillRect(0, 0, SIDE, SIDE);
    context.restore();
    context.fillRect(0, 0, 10, 10);
  }],
  "linear gradients": [6, 0, (context, dice) => {
    transform(context, dice);
    fillWithStops(context, dice, context.createLinearGradient(...coordinates(dice, 4)));
  }],
  "radial gradients": [8, 30, (context, dice) => {
    transform(context, dice);
    const circles = [...coordinates(dice, 2), dice.int(0, 20), ...coordinates(dice, 2), dice.int(25, 90)];
    fillWithStops(context, dice, context.createRadialGradient(...circles));
  }],
  patterns: [40, 4, (context, dice, kit) => {
    context.fillStyle = context.createPattern(tiles(kit, dice), "repeat");
    transform(context, dice);
    context.globalAlpha = dice.pick([1, 0.5]);
    context.fillRect(-SIDE, -SIDE, 3 * SIDE, 3 * SIDE);
  }],
  // Skia does not smooth the edges of an image, so they lie between pixels here.
  images: [40, 0, (context, dice, kit) => {
    context.translate(SIDE / 2, SIDE / 2);
    context.rotate(dice.int(0, 3) * Math.PI / 2);
    context.globalAlpha = dice.pick([1, 0.7]);
    const place = [dice.int(-50, 0), dice.int(-50, 0), dice.int(30, 70), dice.int(30, 70)];
    context.drawImage(tiles(kit, dice), dice.pick([0, 1, 2, 5]), dice.int(0, 2), 9, 9, ...place);
  }],
  compositing: [6, 0, (context, dice, _kit, seed) => {
    context.fillStyle = color(dice);
    context.fillRect(10, 10, 50, 50);
    context.globalCompositeOperation = OPERATIONS[seed % OPERATIONS.length];
    // Skia's binding applies a colour's alpha twice where an operation reaches beyond the shape.
    const isBounded = !/-in|-out|destination-atop|copy/.test(context.globalCompositeOperation);
    context.fillStyle = `rgba(${rgb(dice)}, ${isBounded ? 0.7 : 1})`;
    context.fillRect(30, 30, 50, 50);
  }],
  shadows: [20, 4, (context, dice, kit) => {
    context.shadowColor = `rgb(${rgb(dice)})`;
    // Skia's binding blurs twice. The width that the standard asks for has a test of its own.
    context.shadowBlur = dice.pick([0, 4, 7, 12, 20]) * (kit === OURS ? Math.SQRT2 : 1);
    context.shadowOffsetX = dice.int(-20, 20);
    context.shadowOffsetY = dice.int(1, 20);
    context.fillStyle = `rgb(${rgb(dice)})`;
    context.fillRect(dice.int(20, 40), dice.int(20, 40), dice.int(10, 40), dice.int(10, 40));
  }],
};

for (const [name, [tolerance, allowed, draw]] of Object.entries(SCENES)) {
  Deno.test(`Skia agrees on ${name}`, () => {
    const wrong = [];
    let drawn = 0;
    for (let seed = 1; seed <= SEEDS; seed++) {
      const [ours, theirs] = [OURS, SKIA].map((kit) => {
        const context = kit.context(SIDE, SIDE);
        draw(context, new Dice(seed), kit, seed);
        return context;
      });
      const count = countDifferent(ours, theirs, tolerance);
      if (count > allowed) wrong.push(`seed ${seed}: ${count} pixels`);
      if (inkOf(ours)) drawn++;
    }
    assert.deepEqual(wrong, []);
    assert.ok(drawn > 0.8 * SEEDS, `only ${drawn} scenes drew anything`);
  });
}

Deno.test("hit testing agrees with the pixels that Skia paints", () => {
  let hits = 0;
  for (let seed = 1; seed <= SEEDS; seed++) {
    const stroked = seed % 2 === 0;
    const [ours, theirs] = [OURS, SKIA].map((kit) => {
      const context = kit.context(SIDE, SIDE);
      const dice = new Dice(seed);
      transform(context, dice);
      context.lineWidth = 10;
      context.lineJoin = "round";
      return trace(context, dice, STEPS.slice(0, 3));
    });
    if (stroked) theirs.stroke();
    else theirs.fill("evenodd");
    const dice = new Dice(-seed);
    for (let i = 0; i < 30; i++) {
      const x = dice.int(1, SIDE - 2);
      const y = dice.int(1, SIDE - 2);
      const alphas = new Set(theirs.getImageData(x - 1, y - 1, 3, 3).data.filter((_, at) => at % 4 === 3));
      if (alphas.size > 1) continue;
      const hit = stroked ? ours.isPointInStroke(x + 0.5, y + 0.5) : ours.isPointInPath(x + 0.5, y + 0.5, "evenodd");
      assert.equal(hit, alphas.has(255), `seed ${seed} at ${x}, ${y}`);
      if (hit) hits++;
    }
  }
  assert.ok(hits > SEEDS);
});

Deno.test("Skia agrees on the width of text, and on where its ink lies", () => {
  for (let seed = 1; seed <= SEEDS; seed++) {
    const [ours, theirs] = [OURS, SKIA].map((kit) => {
      const context = kit.context(300, 300);
      const dice = new Dice(seed);
      const text = dice.pick(["AVATAR", "Quickly, 1.5%", "Wörter ſind", "office"]);
      context.font = `${dice.pick(["", "bold "])}${dice.int(10, 20)}px "DejaVu ${dice.pick(["Sans", "Serif"])}"`;
      context.textAlign = dice.pick(["left", "center", "right"]);
      context.textBaseline = dice.pick(["alphabetic", "middle"]);
      context.translate(150, 150);
      context.rotate(dice.pick([0, angle(dice)]));
      context.fillText(text, 0, 0);
      return { width: context.measureText(text).width, ...inkOf(context) };
    });
    for (const key in theirs) {
      const allowed = key === "width" ? 0.1 : 2;
      assert.ok(Math.abs(ours[key] - theirs[key]) <= allowed, `seed ${seed}: ${key} ${ours[key]}, not ${theirs[key]}`);
    }
  }
});
