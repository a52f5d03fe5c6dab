// A live Chart.js chart. Resize the window, or point at the chart for a tooltip.
// deno-lint-ignore no-import-prefix -- written out, so that the example runs from a URL
import { BasicPlatform, Chart, type ChartEvent } from "npm:chart.js@^4.5.0/auto";
import { App, WidgetWindow } from "../mod.ts";
import { CanvasView } from "../src/canvas2d/mod.ts";

await using app = await App.open();
const view = new CanvasView({ name: "Temperature over the last half minute", width: 640, height: 360 });
const window = new WidgetWindow(app, { title: "Chart", content: view, padding: 12 });

// Chart.js asks its platform for the pointer's events.
class ViewPlatform extends BasicPlatform {
  override addEventListener(_chart: Chart, type: string, listener: (event: ChartEvent) => void): void {
    if (type !== "mousemove" && type !== "mouseout") return;
    const name = type === "mousemove" ? "pointermove" : "pointerleave";
    view.on(name, ({ x, y }) => listener({ type, native: new Event(type), x, y }));
  }
}

const reading = (second: number) => ({ x: second, y: 20 + 3 * Math.sin(second / 4) + Math.random() });
const data = Array.from({ length: 30 }, (_, second) => reading(second));
Chart.defaults.color = () => view.style.dark ? "#ccc" : "#555";
Chart.defaults.borderColor = "#8884";
const line = { label: "Temperature (°C)", data, borderColor: "#0090ff", backgroundColor: "#0090ff40", fill: "start" };
const chart = new Chart(view, {
  type: "line",
  platform: ViewPlatform,
  data: { datasets: [line] },
  options: {
    maintainAspectRatio: false,
    interaction: { mode: "index", intersect: false },
    scales: { x: { type: "linear", bounds: "data" }, y: { min: 15, max: 25 } },
  },
});

view.on("resize", () => {
  chart.resize();
  chart.update();
});
window.every(1000, () => {
  data.push(reading(data[data.length - 1].x + 1));
  data.shift();
  chart.update();
});
await app.run();
