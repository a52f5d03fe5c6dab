import { checkChoice, checkFinite, numberRefusal, refusal } from "../base/checks.ts";
import type { Rect } from "../base/rect.ts";
import type { GC } from "./gc.ts";

/** Flat coordinates, `[x0, y0, x1, y1, ...]`, in an array or a typed array. */
export type PointList = ArrayLike<number>;

/** Whether each point after the first counts from the surface's origin or from the point before it. */
export type CoordinateMode = "origin" | "previous";

/**
 * Something to draw on, by the rules of the X protocol.
 *
 * Coordinates are device pixels within ±2^30 and sizes run from 0 to 2^31; fractions are rounded. Angles are degrees,
 * counter-clockwise from three o'clock, in steps of 1/64; on an ellipse, 45 points at the corner of its box. Anything
 * else throws a `TypeError` or `RangeError` before a pixel changes.
 */
export interface Surface {
  /** Width in pixels. */
  readonly width: number;
  /** Height in pixels. */
  readonly height: number;
  /** Draws one pixel in the foreground colour, whatever the fill style. */
  drawPoint(gc: GC, x: number, y: number): void;
  /** Draws one pixel at each point. */
  drawPoints(gc: GC, points: PointList, mode?: CoordinateMode): void;
  /** Draws a line. A thin one includes both ends, unless the cap style is `"notLast"`. */
  drawLine(gc: GC, x1: number, y1: number, x2: number, y2: number): void;
  /** Draws joined lines through the points. The path is closed if it ends where it began. */
  drawLines(gc: GC, points: PointList, mode?: CoordinateMode): void;
  /** Outlines a rectangle. A thin outline spans `width + 1` by `height + 1` pixels. */
  drawRectangle(gc: GC, x: number, y: number, width: number, height: number): void;
  /** Fills `width` by `height` pixels. */
  fillRectangle(gc: GC, x: number, y: number, width: number, height: number): void;
  /** Outlines `sweep` degrees, from `start`, of the ellipse that fits a rectangle. A negative sweep runs clockwise. */
  drawArc(gc: GC, x: number, y: number, width: number, height: number, start: number, sweep: number): void;
  /** Fills part of the ellipse that fits a rectangle: a pie slice or a chord, by the GC's arc mode. */
  fillArc(gc: GC, x: number, y: number, width: number, height: number, start: number, sweep: number): void;
  /** Fills a polygon by the GC's fill rule, closing it if need be. */
  fillPolygon(gc: GC, points: PointList, mode?: CoordinateMode): void;
  /** Draws one line of text in the GC's font and foreground colour, with its baseline at `y`. */
  drawString(gc: GC, x: number, y: number, text: string): void;
}

// In the checks below, `action` is whole, as in "draw a line", and `name` is the argument's. Every drawing call runs
// them, so they put a message together only when they throw.

/** The largest magnitude of a coordinate: 2^30. */
export const MAX_COORDINATE = 0x40000000;
/** The largest width or height of a shape: 2^31. */
const MAX_SIZE = 0x80000000;
/** A whole turn in the protocol's unit, 1/64 of a degree. */
export const FULL_TURN = 23040;

/** Returns a coordinate, rounded. `name` is as in "x1". */
export function checkCoordinate(value: number, action: string, name?: string): number {
  if (typeof value === "number" && value >= -MAX_COORDINATE && value <= MAX_COORDINATE) {
    return (value | 0) === value ? value | 0 : Math.round(value) | 0;
  }
  throw coordinateRefusal(value, action, name);
}

function coordinateRefusal(value: unknown, action: string, name: string | undefined): Error {
  const argument = name === undefined ? "the coordinate" : `${name} =`;
  return numberRefusal(value, `${action} with ${argument}`, `a number from ${-MAX_COORDINATE} to ${MAX_COORDINATE}`);
}

/** Returns a width or height, rounded. `name` is as in "the width". */
export function checkSize(value: number, action: string, name: string): number {
  if (typeof value === "number" && value >= 0 && value <= MAX_SIZE) {
    return (value | 0) === value ? value | 0 : Math.round(value);
  }
  throw sizeRefusal(value, action, name);
}

function sizeRefusal(value: unknown, action: string, name: string): Error {
  return numberRefusal(value, `${action} with ${name}`, `a number from 0 to ${MAX_SIZE}`);
}

/** Returns a rounded copy of a rectangle. */
export function checkRect(rect: Rect, action: string): Rect {
  if (typeof rect !== "object" || rect === null) {
    throw refusal(rect, `${action} with`, "a rectangle, { x, y, width, height }");
  }
  return {
    x: checkCoordinate(rect.x, action, "x"),
    y: checkCoordinate(rect.y, action, "y"),
    width: checkSize(rect.width, action, "the width"),
    height: checkSize(rect.height, action, "the height"),
  };
}

/** Converts an arc's start from degrees to 64ths of a degree, from 0 to just under a turn. */
export function checkStart(degrees: number, action: string): number {
  return (Math.round(checkAngle(degrees, action, "the start") % 360 * 64) + FULL_TURN) % FULL_TURN;
}

/** Converts an arc's sweep from degrees to 64ths of a degree, at most one turn either way. */
export function checkSweep(degrees: number, action: string): number {
  return Math.round(Math.max(-360, Math.min(360, checkAngle(degrees, action, "the sweep"))) * 64) | 0;
}

function checkAngle(degrees: number, action: string, name: string): number {
  return Number.isFinite(degrees) ? degrees : checkFinite(degrees, `${action} with ${name}`);
}

/** Whether a value is an array or a typed array. */
export function isList(value: unknown): boolean {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView));
}

/** Returns a point list as a new array of rounded coordinates that all count from the origin. */
export function checkPoints(points: PointList, mode: CoordinateMode | undefined, action: string): number[] {
  if (!isList(points)) throw refusal(points, `${action} with the points`, "an array or a typed array");
  if (mode !== undefined && mode !== "origin") checkChoice(mode, `${action} in the mode`, ["origin", "previous"]);
  const length = points.length;
  if (length % 2 !== 0) {
    throw new RangeError(
      `Cannot ${action}: the point list has ${length} numbers, but needs an x and a y for each point`,
    );
  }
  const absolute = new Array<number>(length);
  for (let i = 0; i < length; i++) absolute[i] = checkCoordinate(points[i], action);
  if (mode === "previous") {
    for (let i = 2; i < length; i++) absolute[i] = checkCoordinate(absolute[i] + absolute[i - 2], action);
  }
  return absolute;
}

/** The error for using `what`, such as "the GC", after its disposal. */
export function disposedError(action: string, what: string): TypeError {
  return new TypeError(`Cannot ${action}: ${what} has been disposed`);
}
