import { DRAW, drawing } from "../../ffi/drawing.ts";
import { GC } from "../raster/gc.ts";
import type { GCState } from "../raster/gc_state.ts";
import { Image } from "../raster/image.ts";
import type { Arc } from "../raster/shapes/arc.ts";
import { MAX_COORDINATE } from "../raster/surface.ts";
import { MAX_REACH } from "./batch.ts";
import type { Target } from "./device.ts";

// The shapes of the core protocol. Coordinates here have been checked, and moved by the viewport's origin.

// A shape that reaches too far, or is so large that a server would crawl, is traced by Image, which follows the same
// rules at any size, and sent as rectangles.
const MAX_ARC_SIZE = 4096;
const MAX_LINE_WIDTH = 512;
const MAX_POINTS = 60000;
const TRACED_PIXELS = 1 << 20;

/** Draws a shape into an image, with its coordinates passed through `x` and `y`. */
type Tracer = (image: Image, gc: GC, x: (value: number) => number, y: (value: number) => number) => void;

export function fillRectangle(
  target: Target,
  state: GCState,
  x: number,
  y: number,
  width: number,
  height: number,
): void {
  const left = Math.max(x, target.left);
  const right = Math.min(x + width, target.right);
  const top = Math.max(y, target.top);
  const bottom = Math.min(y + height, target.bottom);
  if (left >= right || top >= bottom) return;
  target.device.gc.use(target, state, left, top, right, bottom);
  target.device.batch.add("XFillRectangles", target, state, left, top, right - left, bottom - top);
}

export function drawPoint(target: Target, state: GCState, x: number, y: number): void {
  if (!target.shows(x, y, x + 1, y + 1)) return;
  target.device.gc.use(target, state, x, y, x + 1, y + 1);
  target.device.batch.add("XDrawPoints", target, state, x, y, 0, 0);
}

export function drawLine(target: Target, state: GCState, x1: number, y1: number, x2: number, y2: number): void {
  const margin = state.lineWidth;
  const left = Math.min(x1, x2) - margin;
  const right = Math.max(x1, x2) + margin + 1;
  const top = Math.min(y1, y2) - margin;
  const bottom = Math.max(y1, y2) + margin + 1;
  if (!target.shows(left, top, right, bottom)) return;
  if (!isNear(left, top, right, bottom) || margin > MAX_LINE_WIDTH) return traceLine(target, state, [x1, y1, x2, y2]);
  target.device.gc.use(target, state, left, top, right, bottom);
  target.device.batch.add("XDrawSegments", target, state, x1, y1, x2, y2);
}

export function drawRectangle(
  target: Target,
  state: GCState,
  x: number,
  y: number,
  width: number,
  height: number,
): void {
  const margin = state.lineWidth;
  const left = x - margin;
  const top = y - margin;
  const right = x + width + margin + 1;
  const bottom = y + height + margin + 1;
  if (!target.shows(left, top, right, bottom)) return;
  if (!isNear(left, top, right, bottom) || margin > MAX_LINE_WIDTH || isFatalWhenClosed(state)) {
    return drawPath(target, state, [x, y, x + width, y, x + width, y + height, x, y + height, x, y], false);
  }
  target.device.gc.use(target, state, left, top, right, bottom);
  target.device.batch.add("XDrawRectangles", target, state, x, y, width, height);
}

/** Draws joined lines, or fills the polygon that they enclose. */
export function drawPath(target: Target, state: GCState, points: readonly number[], fill: boolean): void {
  if (points.length < 4) return;
  // The longest miter reaches a little over five line widths from its corner.
  const lineWidth = fill ? 0 : state.lineWidth;
  const [left, top, right, bottom] = boundsOf(points, 6 * lineWidth);
  if (!target.shows(left, top, right, bottom)) return;
  const fatal = !fill && isFatalWhenClosed(state) && points[0] === points.at(-2) && points[1] === points.at(-1);
  if (fatal || !isNear(left, top, right, bottom) || lineWidth > MAX_LINE_WIDTH || points.length > 2 * MAX_POINTS) {
    return trace(target, state, [left, top, right, bottom], (image, gc, x, y) => {
      const moved = points.map((value, i) => i % 2 === 0 ? x(value) : y(value));
      if (fill) image.fillPolygon(gc, moved);
      else image.drawLines(gc, moved);
    });
  }
  const { gc, connection } = target.device;
  const list = new Int16Array(points);
  const count = list.length / 2;
  gc.use(target, state, left, top, right, bottom);
  const { pixmap } = target;
  const display = connection.display;
  if (fill) drawing().XFillPolygon(display, pixmap, gc.handle, list, count, DRAW.Complex, DRAW.CoordModeOrigin);
  else drawing().XDrawLines(display, pixmap, gc.handle, list, count, DRAW.CoordModeOrigin);
}

/** Outlines or fills an arc. */
export function drawArc(target: Target, state: GCState, arc: Arc, fill: boolean): void {
  const { x, y, width, height, start, sweep } = arc;
  const margin = fill ? 0 : state.lineWidth + 1;
  const left = x - margin;
  const top = y - margin;
  const right = x + width + margin + 1;
  const bottom = y + height + margin + 1;
  if (!target.shows(left, top, right, bottom)) return;
  if (!isNear(left, top, right, bottom) || Math.max(width, height) > MAX_ARC_SIZE || margin > MAX_LINE_WIDTH) {
    return trace(target, state, [left, top, right, bottom], (image, gc, moveX, moveY) => {
      if (fill) image.fillArc(gc, moveX(x), moveY(y), width, height, start / 64, sweep / 64);
      else image.drawArc(gc, moveX(x), moveY(y), width, height, start / 64, sweep / 64);
    });
  }
  const { gc, connection } = target.device;
  gc.use(target, state, left, top, right, bottom);
  const list = Int16Array.of(x, y, width, height, start, sweep);
  if (fill) drawing().XFillArcs(connection.display, target.pixmap, gc.handle, list, 1);
  else drawing().XDrawArcs(connection.display, target.pixmap, gc.handle, list, 1);
}

/** The left, top, right and bottom of a box around the pixels at some points, grown by a margin. */
export function boundsOf(points: readonly number[], margin: number): number[] {
  let left = points[0];
  let right = left;
  let top = points[1];
  let bottom = top;
  for (let i = 2; i < points.length; i += 2) {
    left = Math.min(left, points[i]);
    right = Math.max(right, points[i]);
    top = Math.min(top, points[i + 1]);
    bottom = Math.max(bottom, points[i + 1]);
  }
  return [left - margin, top - margin, right + margin + 1, bottom + margin + 1];
}

/** The X.Org server can crash on a closed path of wide on-off dashes with projecting caps, so those are traced. */
function isFatalWhenClosed({ lineWidth, lineStyle, capStyle }: GCState): boolean {
  return lineWidth > 0 && lineStyle === "onOffDash" && capStyle === "projecting";
}

function isNear(left: number, top: number, right: number, bottom: number): boolean {
  return left >= -MAX_REACH && top >= -MAX_REACH && right <= MAX_REACH && bottom <= MAX_REACH;
}

function traceLine(target: Target, state: GCState, ends: readonly number[]): void {
  trace(target, state, boundsOf(ends, state.lineWidth), (image, gc, x, y) => {
    image.drawLine(gc, x(ends[0]), y(ends[1]), x(ends[2]), y(ends[3]));
  });
}

function trace(target: Target, state: GCState, [left, top, right, bottom]: readonly number[], draw: Tracer): void {
  const area = target.visible(left, top, right, bottom)!;
  const { width } = area;
  const { lineWidth, lineStyle, capStyle, joinStyle, dashes, dashOffset, fillRule, arcMode } = state;
  const outline = { lineWidth, lineStyle, capStyle, joinStyle, dashes, dashOffset, fillRule, arcMode };
  // A stencil's pixel is 1 in a dash and 2 in a gap.
  const stencil = new GC({ ...outline, foreground: 1, background: 2 });
  // The gaps of double dashes take the background, except where the pattern brings all the colour.
  const selfColored = state.fillStyle === "opaqueStippled" && state.stipplePixels;
  const gapState = selfColored ? state : { ...state, foreground: state.background };
  const limit = (value: number) => Math.max(-MAX_COORDINATE, Math.min(MAX_COORDINATE, value));
  const rows = Math.min(area.height, Math.ceil(TRACED_PIXELS / width));
  for (let y = area.y; y < area.y + area.height; y += rows) {
    const image = new Image(width, rows);
    draw(image, stencil, (value) => limit(value - area.x), (value) => limit(value - y));
    fillMarked(target, state, image, 1, area.x, y);
    if (lineStyle === "doubleDash") fillMarked(target, gapState, image, 2, area.x, y);
  }
}

/** Fills the runs of pixels that have the value `mark` in a stencil whose corner is at (x, y). */
function fillMarked(target: Target, state: GCState, { data, width }: Image, mark: number, x: number, y: number): void {
  let start = data.indexOf(mark);
  while (start >= 0) {
    const row = Math.floor(start / width);
    const endOfRow = (row + 1) * width;
    let end = start;
    while (end < endOfRow && data[end] === mark) end++;
    fillRectangle(target, state, x + start % width, y + row, end - start, 1);
    start = data.indexOf(mark, end);
  }
}
