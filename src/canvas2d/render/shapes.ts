import { CAIRO, cairo } from "../../../ffi/cairo.ts";
import { clamp } from "../../raster/arithmetic.ts";
import { type Box, boxAt, contains, grow } from "../geometry/box.ts";
import { confine, confineArea } from "../geometry/confine.ts";
import { type Dashes, dashesWithin } from "../geometry/dashes.ts";
import { IDENTITY, type Matrix, multiply, type SplitMatrix, splitMatrix, translation } from "../geometry/matrix.ts";
import type { Path } from "../geometry/path.ts";
import { cairoMatrix, Surface } from "./surface.ts";

/** Which points of a path that crosses itself are inside. */
export type FillRule = "nonzero" | "evenodd";

/** How the end of a line looks. */
export type LineCap = "butt" | "round" | "square";

/** How a corner of a line looks. */
export type LineJoin = "miter" | "round" | "bevel";

/** How a path is stroked. Lengths are those before `transform`. */
export interface Pen {
  readonly transform: Matrix;
  readonly lineWidth: number;
  readonly lineCap: LineCap;
  readonly lineJoin: LineJoin;
  readonly miterLimit: number;
  readonly lineDash: readonly number[];
  readonly lineDashOffset: number;
}

/** The inside of a path or, given a pen, the line along it. */
export interface Shape {
  readonly path: Path;
  readonly rule?: FillRule;
  readonly pen?: Pen;
}

/** A shape as far as it lies in one box, in numbers that cairo can take. */
export interface Stencil {
  /** Holds all of it. */
  readonly bounds: Box;
  /** Less than 1 where a solid line stands in for dashes too fine to draw. */
  readonly coverage: number;
  /** Gives cairo the path and the settings, runs an operation such as `cairo_fill`, and returns its result. */
  use<Result>(surface: Surface, fill: () => Result, stroke: () => Result): Result;
}

/** How far, in pixels, a line may reach from its path. Farther points overflow cairo's arithmetic. */
const MAX_REACH = 8192;
/** In pixels. A finer pattern is an even grey. */
const LEAST_PERIOD = 0.5;
const LONGEST_DASH = 1e30;
/** Bounds the number of dashes times their width, and so the time that one stroke takes. */
const DASH_BUDGET = 1e6;
/**
 * In pixels. A longer line of many steps is a tangle, as of noisy data, in which edges with 16 levels of smoothness
 * look no worse and take a third of the time.
 */
const TANGLE_LENGTH = 20000;
const TANGLE_STEPS = 200;

const CAPS = {
  butt: CAIRO.CAIRO_LINE_CAP_BUTT,
  round: CAIRO.CAIRO_LINE_CAP_ROUND,
  square: CAIRO.CAIRO_LINE_CAP_SQUARE,
};
const JOINS = {
  miter: CAIRO.CAIRO_LINE_JOIN_MITER,
  round: CAIRO.CAIRO_LINE_JOIN_ROUND,
  bevel: CAIRO.CAIRO_LINE_JOIN_BEVEL,
};
const NO_DASHES = new Float64Array(new ArrayBuffer(8));

/** A shape after a transform. */
export function transformShape(shape: Shape, matrix: Matrix): Shape {
  if (matrix === IDENTITY) return shape;
  const { path, rule, pen } = shape;
  return { path: path.copy(matrix), rule, pen: pen && { ...pen, transform: multiply(matrix, pen.transform) } };
}

/** Prepares the part of a shape that lies in a box, or gives `undefined` if the shape is nothing. */
export function stencilOf({ path, rule, pen }: Shape, box: Box): Stencil | undefined {
  if (path.isEmpty) return undefined;
  if (!pen) return new Area(confineArea(path, box), rule);
  const split = splitMatrix(pen.transform);
  return split && new Line(path, pen, split, box);
}

/** Whether a point lies in a shape, or on its edge. */
export function shapeContains(shape: Shape, x: number, y: number): boolean {
  using surface = new Surface(boxAt(0, 0, 1, 1));
  const stencil = stencilOf(transformShape(shape, translation(-x, -y)), grow(surface.box, 1));
  const inFill = () => cairo().cairo_in_fill(surface.context, 0, 0) !== 0;
  const inStroke = () => cairo().cairo_in_stroke(surface.context, 0, 0) !== 0;
  return stencil?.use(surface, inFill, inStroke) ?? false;
}

/** Gives cairo the inside of a confined path, to fill or clip to. */
export function traceArea(surface: Surface, path: Path, rule: FillRule | undefined): void {
  const cairoRule = rule === "evenodd" ? CAIRO.CAIRO_FILL_RULE_EVEN_ODD : CAIRO.CAIRO_FILL_RULE_WINDING;
  cairo().cairo_set_fill_rule(surface.context, cairoRule);
  surface.trace(path);
}

class Area implements Stencil {
  readonly bounds: Path;
  readonly coverage = 1;
  readonly #rule: FillRule | undefined;

  constructor(path: Path, rule: FillRule | undefined) {
    this.bounds = path;
    this.#rule = rule;
  }

  use<Result>(surface: Surface, fill: () => Result): Result {
    traceArea(surface, this.bounds, this.#rule);
    return fill();
  }
}

class Line implements Stencil {
  readonly bounds: Box;
  readonly coverage: number = 1;
  readonly #path: Path;
  readonly #pen: Pen;
  readonly #distortion: Matrix;
  readonly #width: number;
  readonly #miterLimit: number;
  /** Those that are left to cairo. */
  readonly #dashes: Dashes | undefined;

  constructor(path: Path, pen: Pen, { scale, distortion, inverse }: SplitMatrix, box: Box) {
    this.#pen = pen;
    this.#distortion = distortion;
    this.#width = Math.min(pen.lineWidth * scale, 2 * MAX_REACH);
    this.#miterLimit = clamp(pen.miterLimit, 1, Math.min(1e4, 2 * MAX_REACH / this.#width));
    const reach = this.#width / 2 * Math.max(Math.SQRT2, pen.lineJoin === "miter" ? this.#miterLimit : 0);
    const near = grow(box, reach + 1);
    const dashes = dashesOf(pen, scale);
    if (dashes) {
      const most = Math.ceil(DASH_BUDGET / (this.#width + 10));
      const showsGaps = dashes.period >= LEAST_PERIOD;
      const isFew = path.roughLength(inverse) / dashes.period * dashes.lengths.length <= most;
      if (showsGaps && isFew && contains(grow(near, 1000), path)) {
        this.#dashes = dashes;
      } else {
        const visible = showsGaps ? dashesWithin(path, dashes, near, inverse, most) : undefined;
        if (visible) path = visible;
        else this.coverage = coverageOf(dashes, pen.lineCap === "butt" ? 0 : this.#width);
      }
    }
    this.#path = confine(path, near);
    this.bounds = grow(this.#path, reach);
  }

  use<Result>(surface: Surface, _fill: () => Result, stroke: () => Result): Result {
    const c = cairo();
    const { context } = surface;
    const dashes = this.#dashes;
    const path = this.#path;
    const isTangle = this.#width >= 1 && path.steps > TANGLE_STEPS && path.roughLength(IDENTITY) > TANGLE_LENGTH;
    surface.trace(path);
    c.cairo_set_line_width(context, this.#width);
    c.cairo_set_line_cap(context, CAPS[this.#pen.lineCap]);
    c.cairo_set_line_join(context, JOINS[this.#pen.lineJoin]);
    c.cairo_set_miter_limit(context, this.#miterLimit);
    if (dashes) c.cairo_set_dash(context, Float64Array.from(dashes.lengths), dashes.lengths.length, dashes.offset);
    if (this.#distortion !== IDENTITY) c.cairo_set_matrix(context, cairoMatrix(this.#distortion));
    if (isTangle) c.cairo_set_antialias(context, CAIRO.CAIRO_ANTIALIAS_FAST);
    const result = stroke();
    if (isTangle) c.cairo_set_antialias(context, CAIRO.CAIRO_ANTIALIAS_DEFAULT);
    if (this.#distortion !== IDENTITY) c.cairo_identity_matrix(context);
    if (dashes) c.cairo_set_dash(context, NO_DASHES, 0, 0);
    return result;
  }
}

function dashesOf({ lineDash, lineDashOffset }: Pen, scale: number): Dashes | undefined {
  if (lineDash.length === 0) return undefined;
  const lengths = lineDash.map((length) => Math.min(length * scale, LONGEST_DASH));
  const period = lengths.reduce((sum, length) => sum + length);
  if (period === 0) return undefined;
  const offset = lineDashOffset * scale % period || 0;
  return { lengths, period, offset: offset < 0 ? offset + period : offset };
}

/** How much of a line its dashes cover, where the caps of each add a length. */
function coverageOf({ lengths, period }: Dashes, caps: number): number {
  return lengths.reduce((sum, length, i) => sum + (i % 2 === 0 ? length : Math.min(length, caps)), 0) / period;
}
