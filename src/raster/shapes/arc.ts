import { clamp, Dashes, EVEN, modulo, type Painter } from "../painter.ts";
import { Convex } from "./polygon.ts";
import { FULL_TURN } from "../surface.ts";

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
export const QUARTER = 90 * 64;
const HALF = 180 * 64;

/** The sine of an angle, exact at right angles. */
export function sine(angle: number): number {
  return angle % HALF === 0 ? 0 : Math.sin(modulo(angle, FULL_TURN) * Math.PI / HALF);
}

/** The cosine of an angle, exact at right angles. */
export function cosine(angle: number): number {
  return (angle + QUARTER) % HALF === 0 ? 0 : Math.cos(modulo(angle, FULL_TURN) * Math.PI / HALF);
}

let wedge: Convex;

/** Fills an ellipse, a pie slice or a chord. */
export function fillArc(painter: Painter, arc: Arc): void {
  const { width, height } = arc, sweep = Math.abs(arc.sweep);
  if (sweep === 0 || width === 0 || height === 0) return;
  if (sweep === FULL_TURN && arc.y >= painter.top && arc.y + height <= painter.bottom) return fillEllipse(painter, arc);
  const centreX = arc.x + width / 2, centreY = arc.y + height / 2;
  // A slice of more than half is not convex, but the wedge missing from it is.
  const inverted = sweep > HALF && sweep < FULL_TURN && painter.state.arcMode === "pieSlice";
  let skippedRow = NaN;
  (wedge ??= new Convex()).reset();
  if (sweep < FULL_TURN) {
    const start = arc.sweep < 0 ? arc.start - sweep : arc.start;
    const x1 = cosine(start) * width / 2, y1 = -sine(start) * height / 2;
    const x2 = cosine(start + sweep) * width / 2, y2 = -sine(start + sweep) * height / 2;
    if (painter.state.arcMode === "chord") cutThrough(arc, (x1 + x2) / 2, (y1 + y2) / 2, y1 - y2, x2 - x1);
    else {
      const side = inverted ? -1 : 1;
      cutThrough(arc, 0, 0, side * y1, -side * x1);
      cutThrough(arc, 0, 0, -side * y2, side * x2);
      // The X.Org server ends a slice that points straight down one row early, when its tip lies between two rows.
      if (!inverted && y1 < 0 && y2 < 0) skippedRow = centreY - 0.5;
    }
  }
  const bottom = clamp(arc.y + height, painter.top, painter.bottom) | 0;
  for (let y = clamp(arc.y, painter.top, painter.bottom) | 0; y < bottom; y++) {
    if (y === skippedRow) continue;
    const half = width * Math.sqrt((y - arc.y) * (arc.y + height - y)) / height;
    const from = Math.ceil(centreX - half), to = half > 0 ? Math.ceil(centreX + half) : Math.floor(centreX) + 1;
    if (sweep === FULL_TURN) {
      painter.span(y, from, to, EVEN);
      continue;
    }
    wedge.narrow(y, from, to);
    if (!inverted) painter.span(y, wedge.from, wedge.to, EVEN);
    else if (wedge.from >= wedge.to) painter.span(y, from, to, EVEN);
    else {
      painter.span(y, from, wedge.from, EVEN);
      painter.span(y, wedge.to, to, EVEN);
    }
  }
}

/** Fills an ellipse whose rows all lie in the box, working out each row once for both halves. */
function fillEllipse(painter: Painter, { x, y, width, height }: Arc): void {
  const centreX = x + width / 2;
  painter.span(y, Math.ceil(centreX), Math.floor(centreX) + 1, EVEN);
  for (let above = 1, below = height - 1; above <= below; above++, below--) {
    const half = width * Math.sqrt(above * below) / height;
    const from = clamp(Math.ceil(centreX - half), painter.left, painter.right) | 0;
    const to = clamp(Math.ceil(centreX + half), painter.left, painter.right) | 0;
    painter.span(y + above, from, to, EVEN);
    if (above < below) painter.span(y + below, from, to, EVEN);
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
  wedge.cut(arc.x, arc.y, a, b, -Math.round((a * x + b * y) * 1024) / 1024 - (a * arc.width + b * arc.height) / 2);
}

/**
 * The pixels of a quarter of a thin ellipse, numbered from its top to its side, as distances from its centre. They are
 * the ones that the midpoint algorithm visits, but any of them can be found without walking to it.
 */
class QuarterPath {
  /** The number of the last pixel. */
  readonly last: number;
  /** After `seek`, the pixel's place. */
  x = 0;
  y = 0;
  readonly #a: number;
  readonly #b: number;
  /** Where the path turns from a step a column to a step a row, and where it runs out of rows. */
  readonly #turn: number;
  readonly #turnY: number;
  readonly #side: number;
  readonly #sideX: number;

  constructor(a: number, b: number) {
    this.#a = a, this.#b = b;
    const turn = this.#turn = firstWhere(a % 1 === 0 && a > 0 ? 1 : 0, Math.floor(a), (i) => {
      const y = this.#flatY(a % 1 + i);
      return y <= 0.5 || b * b * (a % 1 + i + 0.5) > a * a * y;
    });
    this.#turnY = this.#flatY(a % 1 + turn);
    this.#side = turn + Math.floor(this.#turnY);
    this.#sideX = this.#side > turn ? this.#steepX(b % 1) : a % 1 + turn;
    this.last = this.#side + a - this.#sideX;
  }

  seek(index: number): this {
    if (index <= this.#turn) this.y = this.#flatY(this.x = this.#a % 1 + index);
    else if (index <= this.#side) this.x = this.#steepX(this.y = this.#turnY - (index - this.#turn));
    else this.x = this.#sideX + index - this.#side, this.y = this.#b % 1;
    return this;
  }

  #flatY(x: number): number {
    if (x <= 1) return this.#b;
    return Math.max(this.#nearestY(x), (x <= 2 ? this.#b : this.#nearestY(x - 1)) - 1, this.#b % 1);
  }

  #nearestY(x: number): number {
    const a = this.#a, b = this.#b;
    return b - Math.floor(b - b * Math.sqrt((a - x) * (a + x)) / a + 0.5);
  }

  #steepX(y: number): number {
    const a = this.#a, b = this.#b, turnX = a % 1 + this.#turn;
    return clamp(a - Math.ceil(a - a * Math.sqrt((b - y) * (b + y)) / b - 0.5), turnX, turnX + this.#turnY - y);
  }
}

/** The first integer from `low` to `high` that passes a test which, once passed, stays passed; else `high`. */
function firstWhere(low: number, high: number, test: (value: number) => boolean): number {
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (test(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Draws an arc of width 0. */
export function drawThinArc(painter: Painter, arc: Arc): void {
  const a = arc.width / 2, b = arc.height / 2, centreX = arc.x + a, centreY = arc.y + b;
  if (a === 0 && b === 0) return;
  const path = new QuarterPath(a, b), last = path.last;
  // Places number the pixels counter-clockwise from three o'clock. Quarters that meet on an axis share a pixel.
  const sharedTop = a % 1 === 0 ? 1 : 0, sharedSide = b % 1 === 0 ? 1 : 0;
  const half = 2 * (last + 1) - sharedTop - sharedSide, loop = 2 * half;
  const origin = (quarter: number) => (quarter >> 1) * half + (quarter & 1 ? last + 1 - sharedTop : 0);
  const style = painter.state.lineStyle, clockwise = arc.sweep < 0, sweep = Math.abs(arc.sweep);
  const start = clockwise ? modulo(arc.start - sweep, FULL_TURN) : arc.start;
  // Whether a dashed arc comes back to the quarter that it left.
  const laps = style !== "solid" && Math.floor((start + sweep) / QUARTER) - Math.floor(start / QUARTER) === 4;
  // Like the X.Org server, find an angle's pixel by its column near the top and bottom, and by its row elsewhere.
  // Several may match: the one nearest the top or bottom counts, except at the start of some dashed arcs.
  const placeOf = (angle: number, isEnd: boolean) => {
    let quarter = Math.floor(angle / QUARTER), index;
    const rising = (quarter & 1) === 0, fromAxis = rising ? angle % QUARTER : QUARTER - angle % QUARTER;
    const lastMatch = style !== "solid" && !isEnd && fromAxis % QUARTER !== 0 && (laps || (!rising && arc.sweep > 0));
    if (b === 0 || (a > 0 && (fromAxis > QUARTER / 2 || (fromAxis === QUARTER / 2 && rising)))) {
      const column = Math.floor(Math.abs(cosine(angle)) * (a + 0.5));
      index = firstWhere(0, last, (i) => path.seek(i).x >= column - a % 1);
      if (column > 0 && lastMatch) index = firstWhere(index, last + 1, (i) => path.seek(i).x > column - a % 1) - 1;
      if (column === 0 && rising && (isEnd || lastMatch)) index = sharedTop;
      else if (column === 0) quarter = isEnd ? quarter & ~1 : quarter | 1;
    } else {
      const y = Math.floor(Math.abs(sine(angle)) * b) + b % 1;
      index = fromAxis === 0 && y === 0 ? last : firstWhere(a > 0 ? sharedTop : 0, last, (i) => path.seek(i).y <= y);
      if (lastMatch) index = firstWhere(index, last + 1, (i) => path.seek(i).y < y) - 1;
      if (y === 0 && isEnd && !rising) index--;
    }
    return origin(quarter) + (quarter & 1 ? index : last - index);
  };
  const first = placeOf(start, false);
  let final = sweep === 0 ? first : Math.min(placeOf(start + sweep, true), first + loop - 1);
  if (sweep === FULL_TURN) final = first + loop - 1;
  // The server then leaves out the last pixel, if that quarter is one that leads away from the top or bottom.
  if (
    laps && start % HALF >= QUARTER &&
    placeOf(start + sweep - FULL_TURN, false) !== placeOf(start - start % QUARTER, false)
  ) final--;

  for (let quarter = 0; quarter < 9; quarter++) {
    const rising = (quarter & 1) === 0, base = origin(quarter);
    const from = Math.max(first, base), to = Math.min(final, origin(quarter + 1) - 1);
    if (from > to) continue;
    const signX = (quarter + 1) & 2 ? -1 : 1, signY = quarter & 2 ? 1 : -1;
    const seek = (place: number) => path.seek(rising ? last - (place - base) : place - base);
    // Both coordinates change one way along a quarter, so its visible pixels are consecutive.
    const headX = rising ? -signX : signX, headY = rising ? signY : -signY;
    const outside = (place: number, direction: number) => {
      const x = centreX + signX * seek(place).x, y = centreY + signY * path.y;
      return (headX * direction > 0 ? x >= painter.right : x < painter.left) ||
        (headY * direction > 0 ? y >= painter.bottom : y < painter.top);
    };
    const enter = outside(from, -1) ? firstWhere(from, to + 1, (place) => !outside(place, -1)) : from;
    const leave = outside(to, 1) ? firstWhere(from, to + 1, (place) => outside(place, 1)) : to + 1;
    if (enter >= leave) continue;
    const dashes = style === "solid" ? undefined : new Dashes(painter.state);
    dashes?.skip(clockwise ? final - (leave - 1) : enter - first);
    for (let i = 0; i < leave - enter; i++) {
      seek(clockwise ? leave - 1 - i : enter + i);
      const ink = dashes ? dashes.ink : EVEN;
      if (ink === EVEN || style === "doubleDash") {
        painter.point(centreX + signX * path.x, centreY + signY * path.y, ink);
      }
      dashes?.skip(1);
    }
  }
}
