/** An affine transform, named as in `DOMMatrix`: (x, y) becomes (a x + c y + e, b x + d y + f). */
export interface Matrix {
  readonly a: number;
  readonly b: number;
  readonly c: number;
  readonly d: number;
  readonly e: number;
  readonly f: number;
}

/** The transform that changes nothing. */
export const IDENTITY: Matrix = { a: 1, b: 0, c: 0, d: 1, e: 0, f: 0 };

/** The transform that scales about the origin, and then moves by (e, f). */
export function scaling(a: number, d: number, e = 0, f = 0): Matrix {
  return { a, b: 0, c: 0, d, e, f };
}

/** The transform that moves by (x, y). */
export function translation(x: number, y: number): Matrix {
  return x === 0 && y === 0 ? IDENTITY : scaling(1, 1, x, y);
}

/** The transform that turns clockwise about the origin. */
export function rotation(radians: number): Matrix {
  const cos = Math.cos(radians);
  const sin = Math.sin(radians);
  return { a: cos, b: sin, c: -sin, d: cos, e: 0, f: 0 };
}

/** The transform that applies `inner`, and then `outer`. */
export function multiply(outer: Matrix, inner: Matrix): Matrix {
  if (outer === IDENTITY) return inner;
  if (inner === IDENTITY) return outer;
  return {
    a: outer.a * inner.a + outer.c * inner.b,
    b: outer.b * inner.a + outer.d * inner.b,
    c: outer.a * inner.c + outer.c * inner.d,
    d: outer.b * inner.c + outer.d * inner.d,
    e: mapX(outer, inner.e, inner.f),
    f: mapY(outer, inner.e, inner.f),
  };
}

/** The x of a transformed point. */
export function mapX(matrix: Matrix, x: number, y: number): number {
  return matrix.a * x + matrix.c * y + matrix.e;
}

/** The y of a transformed point. */
export function mapY(matrix: Matrix, x: number, y: number): number {
  return matrix.b * x + matrix.d * y + matrix.f;
}

/** The transform that undoes one, if there is one. */
export function invert(matrix: Matrix): Matrix | undefined {
  if (matrix === IDENTITY) return IDENTITY;
  const { a, b, c, d, e, f } = matrix;
  const determinant = a * d - b * c;
  const inverse = {
    a: d / determinant,
    b: -b / determinant,
    c: -c / determinant,
    d: a / determinant,
    e: (c * f - d * e) / determinant,
    f: (b * e - a * f) / determinant,
  };
  const isFinite = Number.isFinite(determinant + inverse.a + inverse.b + inverse.c + inverse.d + inverse.e + inverse.f);
  return isFinite ? inverse : undefined;
}

/** The most that a transform lengthens any line. */
export function largestScale({ a, b, c, d }: Matrix): number {
  if (b === 0 && c === 0) return Math.max(Math.abs(a), Math.abs(d));
  return (Math.hypot(a + d, b - c) + Math.hypot(a - d, b + c)) / 2;
}

/** A transform, without its movement, as a uniform scale and a distortion that lengthens nothing. */
export interface SplitMatrix {
  readonly scale: number;
  readonly distortion: Matrix;
  /** Undoes the distortion. */
  readonly inverse: Matrix;
}

/** Below this a distortion squashes the plane to a line. */
const LEAST_DETERMINANT = 1e-12;

/** Splits a transform into numbers that cairo is sure to accept, unless it flattens everything or is not finite. */
export function splitMatrix(matrix: Matrix): SplitMatrix | undefined {
  const { a, b, c, d } = matrix;
  const scale = largestScale(matrix);
  if (!(scale > 0 && scale < Infinity)) return undefined;
  if (a === d && b === -c) return { scale, distortion: IDENTITY, inverse: IDENTITY };
  const distortion = { a: a / scale, b: b / scale, c: c / scale, d: d / scale, e: 0, f: 0 };
  if (!(Math.abs(distortion.a * distortion.d - distortion.b * distortion.c) > LEAST_DETERMINANT)) return undefined;
  return { scale, distortion, inverse: invert(distortion)! };
}
