import assert from "node:assert/strict";
import { createCanvas } from "@napi-rs/canvas";
import { Chart } from "chart.js/auto";
import { Canvas2D } from "../../src/canvas2d/mod.ts";
import { countDifferent, newContext } from "./support.js";

const WIDTH = 400;
const HEIGHT = 300;

function drawChart(canvas, type, data) {
  const colors = ["#d33", "#3a3", "#33d", "#da3", "#a3d"];
  const dataset = { label: "Sales", data, backgroundColor: type === "line" || type === "radar" ? "#d338" : colors };
  return new Chart(canvas, {
    type,
    data: { labels: ["Mon", "Tue", "Wed", "Thu", "Fri"], datasets: [{ ...dataset, fill: true, tension: 0.3 }] },
    options: { responsive: false },
  }).ctx;
}

// Both must measure the same font, or the layouts would differ.
Chart.defaults.font.family = "'DejaVu Sans'";

for (const type of ["line", "bar", "doughnut", "radar"]) {
  Deno.test(`Chart.js draws a ${type} chart as it does on Skia`, () => {
    const data = [3, 7, 4, 9, 5];
    const ours = drawChart(new Canvas2D(WIDTH, HEIGHT), type, data);
    const different = countDifferent(ours, drawChart(createCanvas(WIDTH, HEIGHT), type, data), 100);
    assert.ok(different < 300, `${different} pixels differ`);
    assert.ok(countDifferent(ours, newContext(WIDTH, HEIGHT), 100) > 5000);
    assert.ok(countDifferent(ours, drawChart(createCanvas(WIDTH, HEIGHT), type, data.toReversed()), 100) > 2000);
  });
}
