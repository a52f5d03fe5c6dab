import { clamp } from "../arithmetic.ts";
import type { SpanWriter } from "../span_writer.ts";
import { type Arc, cosine, QUARTER_TURN, signOfX, signOfY, sine } from "./arc.ts";
import { Convex } from "./polygon.ts";

// A pixel centre on an outline is inside if the inside is to its right or, failing that, below it. Sampling a hair to
// the right, and far less than that downwards, applies the rule to curves that are only known to rounding error.
const NUDGE_X = 1e-6;
const NUDGE_Y = 1e-9;

function isBetween(value: number, one: number, other: number): boolean {
  return (value - one) * (value - other) < 0;
}

/**
 * Paints what a stroke as long as the line is wide sweeps over as it slides along an ellipse, square to it. The work is
 * done in the top right quarter, with y upwards, and mirrored. There a place on the ellipse is named by `normal`, the
 * stroke's direction in radians, because the stroke's ends move smoothly with it however flat the ellipse is.
 */
export class ArcPen {
  readonly #writer: SpanWriter;
  /** Half the width and half the height. */
  readonly #a: number;
  readonly #b: number;
  readonly #centreX: number;
  readonly #centreY: number;
  readonly #radius: number;
  /** Where the ellipse bends as tightly as the pen's radius, and the stroke's inner end turns back; or NaN. */
  readonly #cusp: number;
  readonly #shape = new Convex();
  /** After `#locate`, a point on the stroke, and how fast its y changes with the normal. */
  #x = 0;
  #y = 0;
  #slope = 0;

  constructor(writer: SpanWriter, arc: Arc) {
    this.#writer = writer;
    this.#centreX = arc.x + arc.width / 2;
    this.#centreY = arc.y + arc.height / 2;
    const a = arc.width / 2;
    const b = arc.height / 2;
    const radius = Math.max(1, writer.state.lineWidth) / 2;
    this.#a = a;
    this.#b = b;
    this.#radius = radius;
    this.#cusp = Math.asin(Math.sqrt((Math.cbrt(a * a * b * b / radius) ** 2 - a * a) / (b * b - a * a)));
  }

  /** Paints between two angles. */
  stroke(from: number, to: number, ink: number): void {
    const low = Math.min(from, to);
    const high = Math.max(from, to);
    for (let quarter = Math.floor(low / QUARTER_TURN); quarter * QUARTER_TURN < high; quarter++) {
      const start = Math.max(low, quarter * QUARTER_TURN);
      const end = Math.min(high, (quarter + 1) * QUARTER_TURN);
      if (this.#a === 0 || this.#b === 0) {
        this.#slide(start, end, ink);
        continue;
      }
      const startNormal = this.#normalAt(start);
      const endNormal = this.#normalAt(end);
      const first = Math.min(startNormal, endNormal);
      const last = Math.max(startNormal, endNormal);
      const cusp = this.#cusp;
      if (first < cusp && cusp < last) {
        this.#sweep(quarter, first, cusp, ink);
        this.#sweep(quarter, cusp, last, ink);
      } else {
        this.#sweep(quarter, first, last, ink);
      }
    }
  }

  /** Paints the cap at an angle, facing counter-clockwise if `direction` is 1 and clockwise if it is -1. */
  cap(angle: number, direction: number, ink: number): void {
    const writer = this.#writer;
    const style = writer.state.capStyle;
    const radius = this.#radius;
    if (style !== "round" && style !== "projecting") return;
    const x = this.#centreX + this.#a * cosine(angle) - NUDGE_X;
    const y = this.#centreY - this.#b * sine(angle) - NUDGE_Y;
    const speed = direction * Math.hypot(this.#a * sine(angle), this.#b * cosine(angle));
    // An ellipse that is only a line has no direction where it turns, so its caps reach both ways.
    const flat = this.#a === 0 || this.#b === 0;
    const dx = flat ? 1 : -this.#a * sine(angle) / speed;
    const dy = flat ? 0 : -this.#b * cosine(angle) / speed;
    const shape = this.#shape.reset(y - 1.5 * radius, y + 1.5 * radius);
    const cut = (a: number, b: number, c: number) => shape.cut(0, 0, a, b, c - a * x - b * y);
    cut(dx, dy, flat ? radius : NUDGE_Y);
    if (style === "round") return shape.fillDisc(writer, x, y, radius, ink);
    cut(-dx, -dy, radius);
    cut(dy, -dx, radius);
    cut(-dy, dx, radius);
    shape.fill(writer, ink);
  }

  /** Paints part of a quarter of an ellipse so flat that it is a line. */
  #slide(from: number, to: number, ink: number): void {
    const acrossX = this.#b > 0 ? this.#radius : 0;
    const acrossY = this.#a > 0 ? this.#radius : 0;
    const x1 = this.#centreX + this.#a * cosine(from);
    const x2 = this.#centreX + this.#a * cosine(to);
    const y1 = this.#centreY - this.#b * sine(from);
    const y2 = this.#centreY - this.#b * sine(to);
    const left = Math.ceil(Math.min(x1, x2) - acrossX);
    const right = Math.ceil(Math.max(x1, x2) + acrossX);
    const top = Math.ceil(Math.min(y1, y2) - acrossY);
    const bottom = Math.ceil(Math.max(y1, y2) + acrossY);
    this.#writer.box(left, top, right, bottom, ink);
  }

  #normalAt(angle: number): number {
    return Math.atan2(this.#a * Math.abs(sine(angle)), this.#b * Math.abs(cosine(angle)));
  }

  /** Finds the point that lies `offset` outside the ellipse. */
  #locate(normal: number, offset: number): void {
    const aa = this.#a * this.#a;
    const bb = this.#b * this.#b;
    const cos = Math.cos(normal);
    const sin = Math.sin(normal);
    const support = Math.sqrt(aa * cos * cos + bb * sin * sin);
    this.#x = (aa / support + offset) * cos;
    this.#y = (bb / support + offset) * sin;
    this.#slope = (aa * bb / (support * support * support) + offset) * cos;
  }

  /** The normal at which the point `offset` outside has height `y`, given one where it is lower and one higher. */
  #solve(y: number, offset: number, lower: number, higher: number, guess: number): number {
    let normal = isBetween(guess, lower, higher) ? guess : (lower + higher) / 2;
    // Newton's method, with halving where a step would leave the range.
    for (let tries = 0; tries < 100; tries++) {
      this.#locate(normal, offset);
      if (this.#y < y) lower = normal;
      else higher = normal;
      let next = normal + (y - this.#y) / this.#slope;
      if (Math.abs(y - this.#y) <= 1e-15 * Math.abs(y) || Math.abs(next - normal) < 1e-15) break;
      if (!isBetween(next, lower, higher)) next = (lower + higher) / 2;
      if (next === normal) break;
      normal = next;
    }
    return normal;
  }

  /** Where the stroke at a normal, extended if need be, has height `y`. */
  #crossing(normal: number, y: number): number {
    this.#locate(normal, 0);
    return this.#x + (y - this.#y) / Math.tan(normal);
  }

  /** Paints a range of normals in which neither end of the stroke changes its vertical direction. */
  #sweep(quarter: number, first: number, last: number, ink: number): void {
    const writer = this.#writer;
    const a = this.#a;
    const b = this.#b;
    const radius = this.#radius;
    const signX = signOfX(quarter);
    const signY = signOfY(quarter);
    const heightAt = (normal: number, offset: number) => {
      this.#locate(normal, offset);
      return this.#y;
    };
    const outerFirst = heightAt(first, radius);
    const outerLast = heightAt(last, radius);
    const innerFirst = heightAt(first, -radius);
    const innerLast = heightAt(last, -radius);
    const near = this.#centreY + signY * Math.min(innerFirst, innerLast);
    const far = this.#centreY + signY * outerLast;
    const top = clamp(Math.floor(Math.min(near, far)), writer.top, writer.bottom);
    const bottom = clamp(Math.ceil(Math.max(near, far)) + 1, writer.top, writer.bottom);
    // The normals at which the two ends met the last row, which are good guesses for the next.
    let outer = NaN;
    let inner = NaN;
    for (let row = top; row < bottom; row++) {
      const y = signY * (row - this.#centreY + NUDGE_Y);
      if (y > outerLast || (y < innerFirst && y < innerLast)) continue;
      // The strokes that reach the row are those from `low` to `high`, and cross it at `lowX` and `highX`.
      let low = first;
      let high = last;
      let lowX = NaN;
      let highX = NaN;
      if (y > outerFirst) {
        outer = this.#solve(y, radius, first, last, outer);
        low = outer;
        lowX = this.#x;
      }
      if (y < innerLast) {
        inner = this.#solve(y, -radius, first, last, inner);
        high = inner;
        highX = this.#x;
      } else if (y < innerFirst) {
        inner = this.#solve(y, -radius, last, first, inner);
        if (inner > low) {
          low = inner;
          lowX = this.#x;
        }
      }
      if (Number.isNaN(lowX)) lowX = this.#crossing(low, y);
      if (Number.isNaN(highX)) highX = this.#crossing(high, y);
      let min = Math.min(lowX, highX);
      let max = Math.max(lowX, highX);
      // Between those, the crossing turns back where the stroke pivots on the row: at a centre of curvature.
      const sin = Math.cbrt(y * b / (b * b - a * a));
      if (sin > 0 && sin < 1) {
        const cos = Math.sqrt(1 - sin * sin);
        const normal = Math.atan2(a * sin, b * cos);
        const x = (a * a - b * b) / a * cos * cos * cos;
        if (low < normal && normal < high) {
          min = Math.min(min, x);
          max = Math.max(max, x);
        }
      }
      const left = this.#centreX + (signX > 0 ? min : -max);
      const right = this.#centreX + (signX > 0 ? max : -min);
      writer.span(row, Math.ceil(left - NUDGE_X), Math.ceil(right - NUDGE_X), ink);
    }
  }
}
