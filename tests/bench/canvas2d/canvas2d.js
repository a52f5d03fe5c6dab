// A frame of Chart.js on Canvas2D against the same frame on Skia. Skia only records drawing until its pixels are asked
// for, so both are timed until a pixel has been read.
import { createCanvas } from "@napi-rs/canvas";
import { Chart } from "chart.js/auto";
import { Canvas2D } from "../../../src/canvas2d/mod.ts";
import { Dice } from "../../support/dice.js";
import { median } from "../../support/median.js";

const POINTS = 1000;
const WARM_UP = 15;
const ROUNDS = 31;

const MEASURES = [
  ["a smooth line", (_dice, i) => 500 + 400 * Math.sin(i / 50), {}],
  ["a jagged line", (dice) => dice.int(0, 1000), {}],
  ["a wavy line, no dots", (dice, i) => 500 + 400 * Math.sin(i / 40) + dice.int(0, 40), { pointRadius: 0 }],
];

function frameTimer(canvas, value, style) {
  const dice = new Dice(1);
  const labels = Array.from({ length: POINTS }, (_, i) => i);
  const datasets = [{ label: "Readings", data: labels.map((i) => value(dice, i)), ...style }];
  const chart = new Chart(canvas, { type: "line", data: { labels, datasets }, options: { responsive: false } });
  return () => {
    const start = performance.now();
    chart.update();
    chart.ctx.getImageData(0, 0, 1, 1);
    return performance.now() - start;
  };
}

export default function measureCanvas2D() {
  return MEASURES.map(([name, value, style]) => {
    const timeOurs = frameTimer(new Canvas2D(1000, 600), value, style);
    const timePeer = frameTimer(createCanvas(1000, 600), value, style);
    const rounds = Array.from({ length: WARM_UP + ROUNDS }, () => [timeOurs(), timePeer()]).slice(WARM_UP);
    return {
      measure: `Chart.js frame, 1,000 points: ${name}`,
      unit: "ms",
      ours: median(rounds.map(([ours]) => ours)),
      peer: median(rounds.map(([, peer]) => peer)),
      peerName: "Skia",
      target: 1,
    };
  });
}
