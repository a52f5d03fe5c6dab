import { clamp, modulo } from "../arithmetic.ts";
import { MAIN_INK, type SpanWriter } from "../span_writer.ts";
import { checkCoordinate, checkSize, checkStart, checkSweep, FULL_TURN } from "../surface.ts";
import { Convex } from "./polygon.ts";

/** Part of the ellipse in a box. Angles are in 64ths of a degree, and `start` is from 0 to under a turn. */
export interface Arc {
  x: number;
  y: number;
  width: number;
  height: number;
  start: number;
  sweep: number;
}

/** A right angle. */
export const QUARTER_TURN = 90 * 64;
/** Two right angles. */
export const HALF_TURN = 180 * 64;

/** Returns a caller's arc, whose angles are in degrees. */
export function checkArc(
  x: number,
  y: number,
  width: number,
  height: number,
  start: number,
  sweep: number,
  action: string,
): Arc {
  return {
    x: checkCoordinate(x, action, "x"),
    y: checkCoordinate(y, action, "y"),
    width: checkSize(width, action, "the width"),
    height: checkSize(height, action, "the height"),
    start: checkStart(start, action),
    sweep: checkSweep(sweep, action),
  };
}

/** The sine of an angle, exact at right angles. */
export function sine(angle: number): number {
  return angle % HALF_TURN === 0 ? 0 : Math.sin(modulo(angle, FULL_TURN) * Math.PI / HALF_TURN);
}

/** The cosine of an angle, exact at right angles. */
export function cosine(angle: number): number {
  return (angle + QUARTER_TURN) % HALF_TURN === 0 ? 0 : Math.cos(modulo(angle, FULL_TURN) * Math.PI / HALF_TURN);
}

/** 1 for a quarter on the right and -1 for one on the left. Quarters count counter-clockwise from three o'clock. */
export function signOfX(quarter: number): number {
  return modulo(quarter + 1, 4) < 2 ? 1 : -1;
}

/** -1 for a quarter above the centre and 1 for one below. */
export function signOfY(quarter: number): number {
  return modulo(quarter, 4) < 2 ? -1 : 1;
}

let wedge: Convex;

/** Fills an ellipse, a pie slice or a chord. */
export function fillArc(writer: SpanWriter, arc: Arc): void {
  const { width, height } = arc;
  const sweep = Math.abs(arc.sweep);
  if (sweep === 0 || width === 0 || height === 0) return;
  if (sweep === FULL_TURN && arc.y >= writer.top && arc.y + height <= writer.bottom) return fillEllipse(writer, arc);
  const centreX = arc.x + width / 2;
  const centreY = arc.y + height / 2;
  // A slice of more than half is not convex, but the wedge missing from it is.
  const inverted = sweep > HALF_TURN && sweep < FULL_TURN && writer.state.arcMode === "pieSlice";
  let skippedRow = NaN;
  wedge ??= new Convex();
  wedge.reset();
  if (sweep < FULL_TURN) {
    const start = arc.sweep < 0 ? arc.start - sweep : arc.start;
    const x1 = cosine(start) * width / 2;
    const y1 = -sine(start) * height / 2;
    const x2 = cosine(start + sweep) * width / 2;
    const y2 = -sine(start + sweep) * height / 2;
    if (writer.state.arcMode === "chord") {
      cutThrough(arc, (x1 + x2) / 2, (y1 + y2) / 2, y1 - y2, x2 - x1);
    } else {
      const side = inverted ? -1 : 1;
      cutThrough(arc, 0, 0, side * y1, -side * x1);
      cutThrough(arc, 0, 0, -side * y2, side * x2);
      // The X.Org server ends a slice that points straight down one row early, when its tip lies between two rows.
      if (!inverted && y1 < 0 && y2 < 0) skippedRow = centreY - 0.5;
    }
  }
  const bottom = clamp(arc.y + height, writer.top, writer.bottom) | 0;
  for (let y = clamp(arc.y, writer.top, writer.bottom) | 0; y < bottom; y++) {
    if (y === skippedRow) continue;
    const half = width * Math.sqrt((y - arc.y) * (arc.y + height - y)) / height;
    const from = Math.ceil(centreX - half);
    const to = half > 0 ? Math.ceil(centreX + half) : Math.floor(centreX) + 1;
    wedge.narrow(y, from, to);
    if (!inverted) {
      writer.span(y, wedge.from, wedge.to, MAIN_INK);
    } else if (wedge.from >= wedge.to) {
      writer.span(y, from, to, MAIN_INK);
    } else {
      writer.span(y, from, wedge.from, MAIN_INK);
      writer.span(y, wedge.to, to, MAIN_INK);
    }
  }
}

/** Fills an ellipse whose rows all lie in the box, working out each row once for both halves. */
function fillEllipse(writer: SpanWriter, { x, y, width, height }: Arc): void {
  const centreX = x + width / 2;
  writer.span(y, Math.ceil(centreX), Math.floor(centreX) + 1, MAIN_INK);
  const middle = height >> 1;
  for (let above = 1; above <= middle; above++) {
    const below = height - above;
    const half = width * Math.sqrt(above * below) / height;
    const from = clamp(Math.ceil(centreX - half), writer.left, writer.right) | 0;
    const to = clamp(Math.ceil(centreX + half), writer.left, writer.right) | 0;
    writer.span(y + above, from, to, MAIN_INK);
    if (above < below) writer.span(y + below, from, to, MAIN_INK);
  }
}

/**
 * Keeps the side towards (a, b) of a line through (x, y), which counts from the arc's centre. The line is rounded to
 * whole numbers, so that one meant to pass through pixel centres does.
 */
function cutThrough(arc: Arc, x: number, y: number, a: number, b: number): void {
  const scale = Math.max(32768, arc.width, arc.height) / Math.max(Math.abs(a), Math.abs(b));
  a = Math.sign(a) * Math.round(Math.abs(a) * scale);
  b = Math.sign(b) * Math.round(Math.abs(b) * scale);
  const fromCentre = Math.round((a * x + b * y) * 1024) / 1024;
  const centreFromCorner = (a * arc.width + b * arc.height) / 2;
  wedge.cut(arc.x, arc.y, a, b, -fromCentre - centreFromCorner);
}
