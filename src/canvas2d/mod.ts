/**
 * The web's 2D canvas, in memory and as a widget, so that code and chart libraries written for browsers run as they are.
 *
 * ```ts
 * import { Canvas2D } from "@x11wb/toolkit/canvas2d";
 *
 * const canvas = new Canvas2D(100, 100);
 * const context = canvas.getContext("2d");
 * context.fillStyle = "rgb(0 100 200 / 50%)";
 * context.arc(50, 50, 40, 0, 2 * Math.PI);
 * context.fill();
 * const image = canvas.toImage();
 * ```
 *
 * @module
 */

export { Canvas2D } from "./canvas2d.ts";
export { CanvasView, type CanvasViewEvents } from "./canvas_view.ts";
export { type CanvasImageSource, CanvasRenderingContext2D, type CanvasRenderingContext2DSettings } from "./context.ts";
export type { FontStretch } from "./css/font.ts";
export { CanvasGradient, CanvasPattern } from "./paints.ts";
export { type CanvasPath, type CornerRadius, Path2D } from "./path2d.ts";
export type { CompositeOperation } from "./render/compositing.ts";
export type { FillRule, LineCap, LineJoin } from "./render/shapes.ts";
export type { CanvasSettings } from "./settings.ts";
export type { ImageSmoothingQuality } from "./state.ts";
export type { TextAlign, TextBaseline, TextMetrics } from "./text/line.ts";
