import { DRAW, drawing } from "../../ffi/drawing.ts";
import { GC } from "../raster/gc.ts";
import type { GCState } from "../raster/gc_values.ts";
import { Image } from "../raster/image.ts";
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
  const left = Math.max(x, target.left), right = Math.min(x + width, target.right);
  const top = Math.max(y, target.top), bottom = Math.min(y + height, target.bottom);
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
  const left = Math.min(x1, x2) - margin, right = Math.max(x1, x2) + margin + 1;
  const top = Math.min(y1, y2) - margin, bottom = Math.max(y1, y2) + margin + 1;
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
  const left = x - margin, top = y - margin, right = x + width + margin + 1, bottom = y + height + margin + 1;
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
      const moved = points.map((value, i) => i % 2 ? y(value) : x(value));
      if (fill) image.fillPolygon(gc, moved);
      else image.drawLines(gc, moved);
    });
  }
  const { gc, connection } = target.device, list = new Int16Array(points), count = list.length / 2;
  gc.use(target, state, left, top, right, bottom);
  const { pixmap } = target, display = connection.display;
  if (fill) drawing().XFillPolygon(display, pixmap, gc.handle, list, count, DRAW.Complex, DRAW.CoordModeOrigin);
  else drawing().XDrawLines(display, pixmap, gc.handle, list, count, DRAW.CoordModeOrigin);
}

/** Outlines or fills an arc: its box, then its start and sweep in 64ths of a degree. */
export function drawArc(target: Target, state: GCState, arc: readonly number[], fill: boolean): void {
  const [x, y, width, height, start, sweep] = arc, margin = fill ? 0 : state.lineWidth + 1;
  const left = x - margin, top = y - margin, right = x + width + margin + 1, bottom = y + height + margin + 1;
  if (!target.shows(left, top, right, bottom)) return;
  if (!isNear(left, top, right, bottom) || Math.max(width, height) > MAX_ARC_SIZE || margin > MAX_LINE_WIDTH) {
    return trace(target, state, [left, top, right, bottom], (image, gc, moveX, moveY) => {
      image[fill ? "fillArc" : "drawArc"](gc, moveX(x), moveY(y), width, height, start / 64, sweep / 64);
    });
  }
  const { gc, connection } = target.device;
  gc.use(target, state, left, top, right, bottom);
  drawing()[fill ? "XFillArcs" : "XDrawArcs"](connection.display, target.pixmap, gc.handle, new Int16Array(arc), 1);
}

/** The left, top, right and bottom of a box around the pixels at some points, grown by a margin. */
export function boundsOf(points: readonly number[], margin: number): number[] {
  let left = points[0], right = left, top = points[1], bottom = top;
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
  const area = target.visible(left, top, right, bottom)!, { width } = area;
  const { lineWidth, lineStyle, capStyle, joinStyle, dashes, dashOffset, fillRule, arcMode } = state;
  const outline = { lineWidth, lineStyle, capStyle, joinStyle, dashes, dashOffset, fillRule, arcMode };
  const stencil = new GC({ ...outline, foreground: 1, background: 2 });
  // The gaps of double dashes take the background, except where the pattern brings all the colour.
  const selfColored = state.fillStyle === "opaqueStippled" && state.stipplePixels;
  const inks = [state, selfColored ? state : { ...state, foreground: state.background }];
  const limit = (value: number) => Math.max(-MAX_COORDINATE, Math.min(MAX_COORDINATE, value));
  const rows = Math.min(area.height, Math.ceil(TRACED_PIXELS / width));
  for (let y = area.y; y < area.y + area.height; y += rows) {
    const image = new Image(width, rows), pixels = image.data;
    draw(image, stencil, (value) => limit(value - area.x), (value) => limit(value - y));
    for (let ink = 1; ink <= (lineStyle === "doubleDash" ? 2 : 1); ink++) {
      for (let at = pixels.indexOf(ink); at >= 0; at = pixels.indexOf(ink, at)) {
        const row = Math.floor(at / width), first = at;
        for (const end = (row + 1) * width; at < end && pixels[at] === ink;) at++;
        fillRectangle(target, inks[ink - 1], area.x + first % width, y + row, at - first, 1);
      }
    }
  }
}
