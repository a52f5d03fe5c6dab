import { refusal } from "../base/checks.ts";
import { areFinite, checkCount, checkRadius, matrixFrom } from "./arguments.ts";
import { addArc, addCorner, addRoundRectangle, ellipseMatrix, type Radii, sweepBetween } from "./geometry/arcs.ts";
import { IDENTITY, mapX, mapY, type Matrix, multiply, scaling } from "./geometry/matrix.ts";
import { Path } from "./geometry/path.ts";
import { parseSvgPath } from "./geometry/svg_path.ts";

/** The radius of a corner, or its two radii as `x` and `y`. */
export type CornerRadius = number | DOMPointInit;

/** @internal The key of the path that is being built. */
export const PATH: unique symbol = Symbol("path");

/** @internal The key of the transform that points pass through on their way into the path. */
export const TRANSFORM: unique symbol = Symbol("transform");

/** The methods that build a path, which a context and a {@linkcode Path2D} share. Angles are in radians. */
export class CanvasPath {
  /** @internal */
  [PATH]: Path = new Path();

  /** @internal */
  get [TRANSFORM](): Matrix {
    return IDENTITY;
  }

  /** Joins the current point to the start of its subpath. */
  closePath(): void {
    this[PATH].close();
  }

  /** Starts a new subpath. */
  moveTo(...args: [x: number, y: number]): void {
    if (!areFinite(args, 2, "moveTo")) return;
    const [x, y] = args;
    this[PATH].moveTo(mapX(this[TRANSFORM], x, y), mapY(this[TRANSFORM], x, y));
  }

  /** Adds a straight line. */
  lineTo(...args: [x: number, y: number]): void {
    if (!areFinite(args, 2, "lineTo")) return;
    const [x, y] = args;
    this[PATH].lineTo(mapX(this[TRANSFORM], x, y), mapY(this[TRANSFORM], x, y));
  }

  /** Adds a curve with one control point. */
  quadraticCurveTo(...args: [cpx: number, cpy: number, x: number, y: number]): void {
    if (!areFinite(args, 4, "quadraticCurveTo")) return;
    const [x1, y1, x, y] = args;
    const matrix = this[TRANSFORM];
    this[PATH].quadraticTo(mapX(matrix, x1, y1), mapY(matrix, x1, y1), mapX(matrix, x, y), mapY(matrix, x, y));
  }

  /** Adds a curve with two control points. */
  bezierCurveTo(...args: [cp1x: number, cp1y: number, cp2x: number, cp2y: number, x: number, y: number]): void {
    if (!areFinite(args, 6, "bezierCurveTo")) return;
    const [x1, y1, x2, y2, x, y] = args;
    const matrix = this[TRANSFORM];
    this[PATH].curveTo(
      mapX(matrix, x1, y1),
      mapY(matrix, x1, y1),
      mapX(matrix, x2, y2),
      mapY(matrix, x2, y2),
      mapX(matrix, x, y),
      mapY(matrix, x, y),
    );
  }

  /** Heads for (x1, y1), and turns towards (x2, y2) along a circle. */
  arcTo(...args: [x1: number, y1: number, x2: number, y2: number, radius: number]): void {
    if (!areFinite(args, 5, "arcTo")) return;
    const [x1, y1, x2, y2, radius] = args;
    if (this[PATH].isEmpty) this.moveTo(x1, y1);
    checkRadius(radius, "arcTo");
    addCorner(this[PATH], this[TRANSFORM], x1, y1, x2, y2, radius);
  }

  /** Adds part of a circle, and a line to its start. */
  arc(
    ...args: [x: number, y: number, radius: number, startAngle: number, endAngle: number, counterclockwise?: boolean]
  ): void {
    if (!areFinite(args, 5, "arc")) return;
    const [x, y, radius, start, end, counterclockwise] = args;
    checkRadius(radius, "arc");
    this.#addArc(ellipseMatrix(x, y, radius, radius), start, end, counterclockwise);
  }

  /** Adds part of an ellipse, and a line to its start. */
  ellipse(
    ...args: [
      x: number,
      y: number,
      radiusX: number,
      radiusY: number,
      rotation: number,
      startAngle: number,
      endAngle: number,
      counterclockwise?: boolean,
    ]
  ): void {
    if (!areFinite(args, 7, "ellipse")) return;
    const [x, y, radiusX, radiusY, rotation, start, end, counterclockwise] = args;
    checkRadius(Math.min(radiusX, radiusY), "ellipse");
    this.#addArc(ellipseMatrix(x, y, radiusX, radiusY, rotation), start, end, counterclockwise);
  }

  /** Adds a closed rectangle. */
  rect(...args: [x: number, y: number, width: number, height: number]): void {
    if (areFinite(args, 4, "rect")) this[PATH].rectangle(this[TRANSFORM], args[0], args[1], args[2], args[3]);
  }

  /** Adds a closed rectangle with round corners. One to four radii are spread over them as in CSS. */
  roundRect(
    ...args: [x: number, y: number, width: number, height: number, radii?: CornerRadius | Iterable<CornerRadius>]
  ): void {
    if (!areFinite(args, 4, "roundRect")) return;
    const [x, y, width, height, given = 0] = args;
    const radii = cornersFrom(given);
    if (!radii) return;
    const fromCorner = multiply(this[TRANSFORM], scaling(width < 0 ? -1 : 1, height < 0 ? -1 : 1, x, y));
    addRoundRectangle(this[PATH], fromCorner, Math.abs(width), Math.abs(height), radii);
  }

  #addArc(ellipse: Matrix, start: number, end: number, counterclockwise: unknown): void {
    addArc(this[PATH], multiply(this[TRANSFORM], ellipse), start, sweepBetween(start, end, Boolean(counterclockwise)));
  }
}

/** A path that can be kept, and drawn many times. */
export class Path2D extends CanvasPath {
  /** Makes an empty path, a copy of one, or the one that the `d` attribute of an SVG path describes. */
  constructor(path?: Path2D | string) {
    super();
    if (path instanceof Path2D) this[PATH] = path[PATH].copy();
    else if (path !== undefined) this[PATH] = parseSvgPath(`${path}`);
  }

  /** Adds the subpaths of a path, transformed if a transform is given. */
  addPath(...args: [path: Path2D, transform?: DOMMatrix2DInit]): void {
    checkCount(args, 1, "addPath");
    const [path, transform] = args;
    if (!(path instanceof Path2D)) throw refusal(path, "add the path", "a Path2D");
    const matrix = matrixFrom(transform);
    if (matrix) path[PATH].play(this[PATH], matrix);
  }
}

/** The radii of all four corners, or `undefined` if one is not finite. */
function cornersFrom(given: CornerRadius | Iterable<CornerRadius>): Radii[] | undefined {
  const list = Symbol.iterator in Object(given) && typeof given === "object" ? [...given as CornerRadius[]] : [given];
  if (list.length < 1 || list.length > 4) throw refusal(list, "round corners by", "one to four radii", RangeError);
  const radii: Radii[] = [];
  for (const radius of list as CornerRadius[]) {
    const { x = 0, y = 0 } = typeof radius === "object" ? radius ?? {} : { x: radius ?? 0, y: radius ?? 0 };
    if (!Number.isFinite(+x) || !Number.isFinite(+y)) return undefined;
    if (x < 0 || y < 0) throw refusal(radius, "round a corner by", "0 or more", RangeError);
    radii.push({ x: +x, y: +y });
  }
  const [first, second = first, third = first, fourth = second] = radii;
  return [first, second, third, fourth];
}
