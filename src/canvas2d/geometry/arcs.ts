import { clamp } from "../../raster/arithmetic.ts";
import { invert, largestScale, mapX, mapY, type Matrix, multiply, rotation, scaling } from "./matrix.ts";
import { type Path, transformCircle } from "./path.ts";

const TURN = 2 * Math.PI;
const QUARTER = Math.PI / 2;
/** Up to this radius one curve stays within a twentieth of a pixel of a quarter circle. */
const ONE_CURVE_RADIUS = 180;
const MAX_CURVES_PER_QUARTER = 32;

/** The transform that takes the unit circle to an ellipse. */
export function ellipseMatrix(x: number, y: number, radiusX: number, radiusY: number, turn = 0): Matrix {
  if (turn === 0) return scaling(radiusX, radiusY, x, y);
  return multiply({ ...rotation(turn), e: x, f: y }, scaling(radiusX, radiusY));
}

/** The signed angle that the standard's `arc` covers between two angles. */
export function sweepBetween(start: number, end: number, counterclockwise: boolean): number {
  const direction = counterclockwise ? -1 : 1;
  const ahead = (end - start) * direction;
  if (ahead >= 0) return Math.min(ahead, TURN) * direction;
  // Browsers draw the whole circle for `arc(x, y, r, 0, 2 * Math.PI, true)`, and programs rely on it.
  return (TURN - (-ahead % TURN || 0)) * direction;
}

/** Adds curves along part of a transformed unit circle, from the current point, which is taken to lie at `start`. */
export function continueArc(path: Path, circle: Matrix, start: number, sweep: number): void {
  if (sweep === 0) return;
  // The error of a curve falls with the sixth power of its angle.
  const fineness = clamp((largestScale(circle) / ONE_CURVE_RADIUS) ** (1 / 6) || 1, 1, MAX_CURVES_PER_QUARTER);
  const count = Math.max(1, Math.ceil(Math.abs(sweep) / QUARTER * fineness - 1e-9));
  const handle = 4 / 3 * Math.tan(sweep / count / 4);
  let cos = Math.cos(start);
  let sin = Math.sin(start);
  for (let i = 1; i <= count; i++) {
    const angle = i === count && Math.abs(sweep) === TURN ? start : start + sweep * i / count;
    const x1 = cos - handle * sin;
    const y1 = sin + handle * cos;
    cos = Math.cos(angle);
    sin = Math.sin(angle);
    const x2 = cos + handle * sin;
    const y2 = sin - handle * cos;
    path.curveTo(
      mapX(circle, x1, y1),
      mapY(circle, x1, y1),
      mapX(circle, x2, y2),
      mapY(circle, x2, y2),
      mapX(circle, cos, sin),
      mapY(circle, cos, sin),
    );
  }
}

/** Adds a line to the start of part of a transformed unit circle, and then that part. */
export function addArc(path: Path, circle: Matrix, start: number, sweep: number): void {
  const isAlone = path.isEmpty && Math.abs(sweep) === TURN;
  start %= TURN;
  path.lineTo(mapX(circle, Math.cos(start), Math.sin(start)), mapY(circle, Math.cos(start), Math.sin(start)));
  continueArc(path, circle, start, sweep);
  if (isAlone) path.circle = transformCircle({ x: 0, y: 0, radius: 1 }, circle);
}

/** Adds the standard's `arcTo`: a rounded corner at (x1, y1) on the way from the current point to (x2, y2). */
export function addCorner(
  path: Path,
  matrix: Matrix,
  x1: number,
  y1: number,
  x2: number,
  y2: number,
  radius: number,
): void {
  const inverse = invert(matrix);
  const toCorner = () => path.lineTo(mapX(matrix, x1, y1), mapY(matrix, x1, y1));
  if (!inverse || radius === 0) return toCorner();
  const backX = mapX(inverse, path.x, path.y) - x1;
  const backY = mapY(inverse, path.x, path.y) - y1;
  const back = Math.hypot(backX, backY);
  const cross = (backX * (y2 - y1) - backY * (x2 - x1)) / (back * Math.hypot(x2 - x1, y2 - y1));
  // Undoing the transform leaves a rounding error where the current point is the corner.
  const atCorner = back <= 1e-12 * (Math.abs(x1) + Math.abs(y1) + Math.abs(inverse.e) + Math.abs(inverse.f));
  if (atCorner || !(Math.abs(cross) > 1e-9)) return toCorner();
  const side = Math.sign(cross);
  const backAngle = Math.atan2(backY, backX);
  const opening = Math.abs(sweepBetween(backAngle, Math.atan2(y2 - y1, x2 - x1), side < 0));
  const distance = radius / Math.sin(opening / 2);
  const middle = backAngle + side * opening / 2;
  const circle = ellipseMatrix(x1 + distance * Math.cos(middle), y1 + distance * Math.sin(middle), radius, radius);
  addArc(path, multiply(matrix, circle), backAngle - side * QUARTER, -side * (Math.PI - opening));
}

/** The radii of one corner. */
export interface Radii {
  readonly x: number;
  readonly y: number;
}

/** Adds a closed rectangle from the origin, with four corners' radii given clockwise from there. */
export function addRoundRectangle(path: Path, matrix: Matrix, width: number, height: number, radii: Radii[]): void {
  const [first, second, third, fourth] = radii;
  const room = (length: number, needed: number) => needed > length ? length / needed : 1;
  const fit = Math.min(
    room(width, first.x + second.x),
    room(height, second.y + third.y),
    room(width, third.x + fourth.x),
    room(height, fourth.y + first.y),
  );
  const corner = ({ x, y }: Radii, right: boolean, bottom: boolean, start: number): void => {
    const centreX = right ? width - x * fit : x * fit;
    const centreY = bottom ? height - y * fit : y * fit;
    addArc(path, multiply(matrix, ellipseMatrix(centreX, centreY, x * fit, y * fit)), start, QUARTER);
  };
  path.moveTo(mapX(matrix, first.x * fit, 0), mapY(matrix, first.x * fit, 0));
  corner(second, true, false, -QUARTER);
  corner(third, true, true, 0);
  corner(fourth, false, true, QUARTER);
  corner(first, false, false, Math.PI);
  path.close();
  path.moveTo(matrix.e, matrix.f);
}
