import { clamp, EVEN, mulDiv, mulMod, type Painter } from "../painter.ts";

// Pixel centres lie on whole coordinates. One that is exactly on an outline is inside if the inside is to its right or,
// on a level edge, below it. So a shape's run in a row is from ceil(left) up to ceil(right), and likewise its rows.

const FEW_COORDINATES = 64;

/** The visible rows of a polygon's side. It crosses row `y` at `ceil(start + (y - top) * slope)`. */
interface Side {
  readonly top: number;
  readonly bottom: number;
  readonly winding: number;
  readonly start: number;
  readonly slope: number;
  /** The crossing in the current row, kept within the painter's box. */
  x: number;
}

/** Fills a polygon by the GC's fill rule. */
export function fillPolygon(painter: Painter, points: readonly number[]): void {
  const sides = visibleSides(painter, points), active: Side[] = [];
  const { left, right } = painter, insideBits = painter.state.fillRule === "evenOdd" ? 1 : -1;
  for (let next = 0, count = 0, y = painter.top; next < sides.length || count > 0;) {
    if (count === 0) y = sides[next].top;
    while (next < sides.length && sides[next].top === y) active[count++] = sides[next++];
    // No side starts or ends before this row.
    let stop = next < sides.length ? sides[next].top : painter.bottom;
    for (let i = 0; i < count; i++) stop = Math.min(stop, active[i].bottom);
    for (; count === 2 && y < stop; y++) {
      const a = crossing(active[0], y, left, right), b = crossing(active[1], y, left, right);
      painter.span(y, Math.min(a, b), Math.max(a, b), EVEN);
    }
    for (; y < stop; y++) {
      for (let i = 0; i < count; i++) {
        const side = active[i], x = side.x = crossing(side, y, left, right);
        let j = i;
        for (; j > 0 && active[j - 1].x > x; j--) active[j] = active[j - 1];
        if (j < i) active[j] = side;
      }
      for (let i = 0, winding = 0, from = 0; i < count; i++) {
        const side = active[i];
        if ((winding & insideBits) === 0) from = side.x;
        winding += side.winding;
        if ((winding & insideBits) === 0) painter.span(y, from, side.x, EVEN);
      }
    }
    let kept = 0;
    for (let i = 0; i < count; i++) if (active[i].bottom > y) active[kept++] = active[i];
    count = kept;
  }
}

function crossing(side: Side, y: number, left: number, right: number): number {
  return Math.ceil(clamp(side.start + (y - side.top) * side.slope, left, right)) | 0;
}

/** The sides that are not level, from the top down. */
function visibleSides(painter: Painter, points: readonly number[]): Side[] {
  const sides: Side[] = [];
  for (let i = 0, previous = points.length - 2; i < points.length; previous = i, i += 2) {
    const down = points[previous + 1] < points[i + 1];
    const upper = down ? previous : i, lower = down ? i : previous;
    const x = points[upper], y = points[upper + 1], width = points[lower] - x, height = points[lower + 1] - y;
    const top = Math.max(y, painter.top) | 0, bottom = Math.min(y + height, painter.bottom) | 0;
    if (top >= bottom) continue;
    // True crossings are multiples of 1 / height. Starting half of that early outweighs any rounding error in the rows
    // of an image, so every crossing rounds up to the right pixel.
    const whole = x + mulDiv(top - y, width, 0, height),
      start = whole + (mulMod(top - y, width, 0, height) - 0.5) / height;
    const side = { top, bottom, winding: down ? 1 : -1, start, slope: width / height, x: 0 };
    let at = sides.length;
    // For a few sides, inserting in order is much quicker than calling `sort`.
    for (; at > 0 && points.length <= FEW_COORDINATES && sides[at - 1].top > top; at--) sides[at] = sides[at - 1];
    sides[at] = side;
  }
  return points.length <= FEW_COORDINATES ? sides : sides.sort((a, b) => a.top - b.top);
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
