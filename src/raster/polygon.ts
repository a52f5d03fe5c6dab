import { clamp, EVEN, mulDiv, mulMod, type Painter } from "./painter.ts";

// Pixel centres lie on whole coordinates. One that is exactly on an outline is inside if the inside is to its right or,
// on a level edge, below it. So a shape's run in a row is from ceil(left) up to ceil(right), and likewise its rows.

/** A polygon's side, followed down the rows in exact steps: it crosses the current row `error / height` left of `x`. */
class Side {
  x: number;
  error: number;
  readonly step: number;
  readonly errorStep: number;
  readonly height: number;

  constructor(
    x1: number,
    y1: number,
    x2: number,
    y2: number,
    readonly top: number,
    readonly bottom: number,
    readonly winding: number,
  ) {
    const back = x1 - x2, height = this.height = y2 - y1;
    this.x = x1 - mulDiv(top - y1, back, 0, height);
    this.error = mulMod(top - y1, back, 0, height);
    this.step = Math.floor(back / height);
    this.errorStep = back - this.step * height;
  }
}

/** Fills a polygon by the GC's fill rule. */
export function fillPolygon(painter: Painter, points: readonly number[]): void {
  const sides: Side[] = [];
  for (let i = 0, previous = points.length - 2; i < points.length; previous = i, i += 2) {
    const down = points[previous + 1] < points[i + 1];
    const upper = down ? previous : i, lower = down ? i : previous;
    const top = Math.max(points[upper + 1], painter.top), bottom = Math.min(points[lower + 1], painter.bottom);
    if (top >= bottom) continue;
    sides.push(
      new Side(points[upper], points[upper + 1], points[lower], points[lower + 1], top, bottom, down ? 1 : -1),
    );
  }
  sides.sort((a, b) => a.top - b.top);
  const insideBits = painter.state.fillRule === "evenOdd" ? 1 : -1;
  const active: Side[] = [];
  for (let next = 0, count = 0, y = sides[0]?.top; next < sides.length || count > 0; y++) {
    while (next < sides.length && sides[next].top === y) active[count++] = sides[next++];
    for (let i = 1; i < count; i++) {
      const side = active[i];
      let j = i;
      for (; j > 0 && active[j - 1].x > side.x; j--) active[j] = active[j - 1];
      if (j < i) active[j] = side;
    }
    let kept = 0;
    for (let i = 0, winding = 0, from = 0; i < count; i++) {
      const side = active[i];
      if ((winding & insideBits) === 0) from = side.x;
      winding += side.winding;
      if ((winding & insideBits) === 0) painter.span(y, from, side.x, EVEN);
      side.x -= side.step;
      if ((side.error += side.errorStep) >= side.height) {
        side.error -= side.height;
        side.x--;
      }
      if (side.bottom > y + 1) active[kept++] = side;
    }
    count = kept;
  }
}

/** A convex shape: what is left of the plane, or of a disc, after some straight cuts. */
export class Convex {
  /** After `narrow`, the part of the run that is left. */
  from = 0;
  to = 0;
  #top = 0;
  #bottom = 0;
  /** Each cut as (x, y, a, b, c). */
  readonly #cuts = new Float64Array(5 * 8);
  #length = 0;

  /** Starts again with the rows from `top` up to `bottom`, uncut. */
  reset(top = -Infinity, bottom = Infinity): this {
    this.#top = top;
    this.#bottom = bottom;
    this.#length = 0;
    return this;
  }

  /** Keeps the points (X, Y) for which `a * (X - x) + b * (Y - y) + c` is positive. */
  cut(x: number, y: number, a: number, b: number, c: number): this {
    if (a !== 0) {
      const cuts = this.#cuts, at = this.#length;
      cuts[at] = x, cuts[at + 1] = y, cuts[at + 2] = a, cuts[at + 3] = b, cuts[at + 4] = c;
      this.#length += 5;
    } else if (b > 0) this.#top = Math.max(this.#top, y + Math.ceil(-c / b));
    else if (b < 0) this.#bottom = Math.min(this.#bottom, y + Math.ceil(-c / b));
    return this;
  }

  /** Sets `from` and `to` to the part of a run in row `y` that the cuts keep. */
  narrow(y: number, from: number, to: number): void {
    const cuts = this.#cuts;
    if (y < this.#top || y >= this.#bottom) to = from;
    for (let at = 0; at < this.#length; at += 5) {
      const a = cuts[at + 2];
      const x = cuts[at] + Math.ceil((cuts[at + 3] * (cuts[at + 1] - y) - cuts[at + 4]) / a);
      if (a > 0) from = x > from ? x : from;
      else to = x < to ? x : to;
    }
    this.from = from;
    this.to = to;
  }

  /** Draws what the cuts keep. */
  fill(painter: Painter, ink: number): void {
    const bottom = clamp(Math.ceil(this.#bottom), painter.top, painter.bottom) | 0;
    for (let y = clamp(Math.ceil(this.#top), painter.top, painter.bottom) | 0; y < bottom; y++) {
      this.narrow(y, painter.left, painter.right);
      painter.span(y, this.from, this.to, ink);
    }
  }

  /** Draws what the cuts keep of a disc. */
  fillDisc(painter: Painter, x: number, y: number, radius: number, ink: number): void {
    if (x + radius < painter.left || x - radius > painter.right) return;
    const bottom = clamp(Math.ceil(y + radius), painter.top, painter.bottom) | 0;
    for (let row = clamp(Math.ceil(y - radius), painter.top, painter.bottom) | 0; row < bottom; row++) {
      const half = Math.sqrt(Math.max(0, radius * radius - (row - y) * (row - y)));
      this.narrow(row, Math.ceil(x - half), half > 0 ? Math.ceil(x + half) : Math.floor(x) + 1);
      painter.span(row, this.from, this.to, ink);
    }
  }
}
