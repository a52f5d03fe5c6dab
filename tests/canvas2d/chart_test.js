import assert from "node:assert/strict";
import { createCanvas } from "@napi-rs/canvas";
import { Chart } from "chart.js/auto";
import { Column, Label, WidgetWindow } from "../../mod.ts";
import { Canvas2D, CanvasView } from "../../src/canvas2d/mod.ts";
import { TestApp } from "../../src/testing/mod.ts";
import { countDifferent } from "./support.js";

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
    const onOurs = () => drawChart(new Canvas2D(WIDTH, HEIGHT), type, data);
    const onSkia = (values) => drawChart(createCanvas(WIDTH, HEIGHT), type, values);
    // The two fit letters to pixels differently, so the shapes are compared first, and closely.
    Chart.defaults.color = "transparent";
    const shapes = onOurs();
    assert.ok(countDifferent(shapes, onSkia(data), 80) < 20);
    assert.ok(countDifferent(shapes, onSkia(data.toReversed()), 80) > 2000);
    Chart.defaults.color = "black";
    const labelled = onOurs();
    const letters = countDifferent(labelled, shapes, 128);
    assert.ok(letters > 200);
    assert.ok(countDifferent(labelled, onSkia(data), 128) < letters);
  });
}

Deno.test("what Chart.js writes to a view's style reaches no other widget, and the style follows the theme", async () => {
  await using ui = await TestApp.start({ theme: "light" });
  const view = new CanvasView();
  const label = new Label("Sales");
  new WidgetWindow(ui.app, { content: new Column([label, view]) });
  await ui.idle();
  drawChart(view, "bar", [1, 2]);
  assert.deepEqual([view.style.width, label.style.width], [`${view.width}px`, undefined]);
  ui.app.theme = "dark";
  assert.deepEqual([view.style.dark, view.style.colors], [true, label.style.colors]);
});
