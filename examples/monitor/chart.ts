import { formatColor } from "../../mod.ts";
import type { CanvasView } from "../../src/canvas2d/mod.ts";

/** How many samples a chart shows. */
export const HISTORY = 60;

/** Draws shares from 0 to 100 as a filled line, with the newest at the right. */
export function drawChart(view: CanvasView, shares: readonly number[], token: "accent" | "success"): void {
  const { width, height, style: { colors } } = view;
  const context = view.getContext("2d");
  const color = formatColor(colors[token]);
  context.reset();
  context.roundRect(0.5, 0.5, width - 1, height - 1, 6);
  context.fillStyle = formatColor(colors.surface);
  context.strokeStyle = formatColor(colors.border);
  context.fill();
  context.stroke();
  context.clip();

  context.fillStyle = `${formatColor(colors.border)}80`;
  for (const quarter of [1, 2, 3]) context.fillRect(0, Math.round(height * quarter / 4), width, 1);

  const step = width / (HISTORY - 1);
  const left = width - step * (shares.length - 1);
  context.beginPath();
  shares.forEach((share, i) => context.lineTo(left + step * i, height - 2 - (height - 4) * share / 100));
  context.strokeStyle = color;
  context.lineWidth = 2;
  context.lineJoin = "round";
  context.stroke();
  context.lineTo(width, height);
  context.lineTo(left, height);
  context.fillStyle = `${color}30`;
  context.fill();
}
