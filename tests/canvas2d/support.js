import { Canvas2D } from "../../src/canvas2d/mod.ts";

/** The context of a new canvas. */
export function newContext(width = 100, height = 100) {
  return new Canvas2D(width, height).getContext("2d");
}

/** The red, green, blue and alpha of one pixel. */
export function pixel(context, x, y) {
  return [...context.getImageData(x, y, 1, 1).data];
}

/** The bytes of a whole canvas. */
export function bytesOf(context) {
  return context.getImageData(0, 0, context.canvas.width, context.canvas.height).data;
}

/** How many pixels of two canvases differ by more than `tolerance` in some premultiplied channel. */
export function countDifferent(one, other, tolerance) {
  const first = bytesOf(one);
  const second = bytesOf(other);
  const level = (bytes, at, channel) => bytes[at + channel] * (channel === 3 ? 1 : bytes[at + 3] / 255);
  let count = 0;
  for (let at = 0; at < first.length; at += 4) {
    if ([0, 1, 2, 3].some((i) => Math.abs(level(first, at, i) - level(second, at, i)) > tolerance)) count++;
  }
  return count;
}

/** The edges of what has been drawn, or `undefined` if that is nothing. */
export function inkOf(context) {
  const bytes = bytesOf(context);
  const { width } = context.canvas;
  const ink = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (let i = 0; i < bytes.length / 4; i++) {
    if (bytes[4 * i + 3] < 48) continue;
    ink.left = Math.min(ink.left, i % width);
    ink.top = Math.min(ink.top, Math.floor(i / width));
    ink.right = Math.max(ink.right, i % width + 1);
    ink.bottom = Math.max(ink.bottom, Math.floor(i / width) + 1);
  }
  return ink.left < Infinity ? ink : undefined;
}
