import type { GC } from "./gc.ts";
import type { Rect } from "../base/rect.ts";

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

// In the checks below, `action` completes "Cannot ...", as in "draw a line", and `name` is the argument's.

/** The largest magnitude of a coordinate: 2^30. */
export const MAX_COORDINATE = 0x40000000;
/** The largest width or height of a shape: 2^31. */
const MAX_SIZE = 0x80000000;
/** A whole turn in the protocol's unit, 1/64 of a degree. */
export const FULL_TURN = 23040;

/** A value as an error message shows it. Never throws. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? value.slice(0, 60) + "…" : value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "an array" : "an object";
  return String(value);
}

/** The error for an argument that is not a number from `min` to `max`. */
export function numberError(value: unknown, action: string, name: string, min: number, max: number): Error {
  const Failure = typeof value === "number" ? RangeError : TypeError;
  return new Failure(`Cannot ${action}: ${name} is ${show(value)}, but must be a number from ${min} to ${max}`);
}

/** Returns a number from `min` to `max`. */
export function checkRange(value: number, action: string, name: string, min: number, max: number): number {
  if (typeof value === "number" && value >= min && value <= max) return value;
  throw numberError(value, action, name, min, max);
}

/** Returns a coordinate, rounded. */
export function checkCoordinate(value: number, action: string, name = "a coordinate"): number {
  if (typeof value === "number" && value >= -MAX_COORDINATE && value <= MAX_COORDINATE) {
    return (value | 0) === value ? value | 0 : Math.round(value) | 0;
  }
  throw numberError(value, action, name, -MAX_COORDINATE, MAX_COORDINATE);
}

/** Returns a width or height, rounded. */
export function checkSize(value: number, action: string, name = "a size"): number {
  if (typeof value === "number" && value >= 0 && value <= MAX_SIZE) {
    return (value | 0) === value ? value | 0 : Math.round(value);
  }
  throw numberError(value, action, name, 0, MAX_SIZE);
}

/** Returns a rounded copy of a rectangle. */
export function checkRect(rect: Rect, action: string): Rect {
  if (typeof rect !== "object" || rect === null) {
    throw new TypeError(`Cannot ${action}: expected a rectangle, { x, y, width, height }, but got ${show(rect)}`);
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
  if (Number.isFinite(degrees)) return degrees;
  const Failure = typeof degrees === "number" ? RangeError : TypeError;
  throw new Failure(`Cannot ${action}: ${name} is ${show(degrees)}, but must be a finite number of degrees`);
}

/** Returns a point list as a new array of rounded coordinates that all count from the origin. */
export function checkPoints(points: PointList, mode: CoordinateMode | undefined, action: string): number[] {
  if (!Array.isArray(points) && (!ArrayBuffer.isView(points) || points instanceof DataView)) {
    throw new TypeError(`Cannot ${action}: the points are ${show(points)}, but must be an array or a typed array`);
  }
  if (mode !== undefined && mode !== "origin" && mode !== "previous") {
    throw new TypeError(`Cannot ${action}: the mode is ${show(mode)}, but must be "origin" or "previous"`);
  }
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

/** Returns text to draw. */
export function checkText(text: string, action: string): string {
  if (typeof text === "string") return text;
  throw new TypeError(`Cannot ${action}: the text is ${show(text)}, but must be a string`);
}

/** Throws unless an options argument is an object. */
export function checkOptions(options: object, action: string): void {
  if (typeof options !== "object" || options === null) {
    throw new TypeError(`Cannot ${action}: expected an object, but got ${show(options)}`);
  }
}

/** The error for using `what`, such as "the GC", after its disposal. */
export function disposedError(action: string, what: string): TypeError {
  return new TypeError(`Cannot ${action}: ${what} has been disposed`);
}
