import { clamp, mulDiv, mulMod } from "../arithmetic.ts";
import { MAIN_INK, type SpanWriter } from "../span_writer.ts";

// Pixel centres lie on whole coordinates. One that is exactly on an outline is inside if the inside is to its right or,
// on a level edge, below it. So a shape's run in a row is from ceil(left) up to ceil(right), and likewise its rows.

const FEW_COORDINATES = 64;
const CUT_LENGTH = 5;
const MAX_CUTS = 8;

/** The visible rows of a polygon's side. It crosses row `y` at `ceil(start + (y - top) * slope)`. */
interface Side {
  readonly top: number;
  readonly bottom: number;
  readonly winding: number;
  readonly start: number;
  readonly slope: number;
  /** The crossing in the current row, kept within the writer's box. */
  x: number;
}

/** Fills a polygon by the GC's fill rule. */
export function fillPolygon(writer: SpanWriter, points: readonly number[]): void {
  const sides = visibleSides(writer, points);
  const { left, right } = writer;
  // A winding number is inside if it has any of these bits.
  const insideBits = writer.state.fillRule === "evenOdd" ? 1 : ~0;
  // The first `count` of these are the sides that cross row `y`.
  const active: Side[] = [];
  let count = 0;
  let next = 0;
  let y = writer.top;
  while (next < sides.length || count > 0) {
    if (count === 0) y = sides[next].top;
    while (next < sides.length && sides[next].top === y) active[count++] = sides[next++];
    // No side starts or ends before this row.
    let stop = next < sides.length ? sides[next].top : writer.bottom;
    for (let i = 0; i < count; i++) stop = Math.min(stop, active[i].bottom);
    if (count === 2) {
      for (; y < stop; y++) {
        const a = crossing(active[0], y, left, right);
        const b = crossing(active[1], y, left, right);
        writer.span(y, Math.min(a, b), Math.max(a, b), MAIN_INK);
      }
    }
    for (; y < stop; y++) {
      sortByCrossing(active, count, y, left, right);
      let winding = 0;
      let from = 0;
      for (let i = 0; i < count; i++) {
        const side = active[i];
        if ((winding & insideBits) === 0) from = side.x;
        winding += side.winding;
        if ((winding & insideBits) === 0) writer.span(y, from, side.x, MAIN_INK);
      }
    }
    let kept = 0;
    for (let i = 0; i < count; i++) {
      if (active[i].bottom > y) active[kept++] = active[i];
    }
    count = kept;
  }
}

/** Finds where the first `count` sides cross a row, and orders them by that. They are nearly in order already. */
function sortByCrossing(sides: Side[], count: number, y: number, left: number, right: number): void {
  for (let i = 0; i < count; i++) {
    const side = sides[i];
    const x = crossing(side, y, left, right);
    side.x = x;
    let place = i;
    for (; place > 0 && sides[place - 1].x > x; place--) sides[place] = sides[place - 1];
    if (place < i) sides[place] = side;
  }
}

function crossing(side: Side, y: number, left: number, right: number): number {
  return Math.ceil(clamp(side.start + (y - side.top) * side.slope, left, right)) | 0;
}

/** The sides that are not level, from the top down. */
function visibleSides(writer: SpanWriter, points: readonly number[]): Side[] {
  const sides: Side[] = [];
  // For a few sides, inserting in order is much quicker than calling `sort`.
  const inserts = points.length <= FEW_COORDINATES;
  for (let i = 0; i < points.length; i += 2) {
    const previous = (i === 0 ? points.length : i) - 2;
    const down = points[previous + 1] < points[i + 1];
    const upper = down ? previous : i;
    const lower = down ? i : previous;
    const x = points[upper];
    const y = points[upper + 1];
    const width = points[lower] - x;
    const height = points[lower + 1] - y;
    const top = Math.max(y, writer.top) | 0;
    const bottom = Math.min(y + height, writer.bottom) | 0;
    if (top >= bottom) continue;
    // True crossings are multiples of 1 / height. Starting half of that early outweighs any rounding error in the rows
    // of an image, so every crossing rounds up to the right pixel.
    const whole = x + mulDiv(top - y, width, 0, height);
    const start = whole + (mulMod(top - y, width, 0, height) - 0.5) / height;
    const side = { top, bottom, winding: down ? 1 : -1, start, slope: width / height, x: 0 };
    let at = sides.length;
    for (; inserts && at > 0 && sides[at - 1].top > top; at--) sides[at] = sides[at - 1];
    sides[at] = side;
  }
  return inserts ? sides : sides.sort((a, b) => a.top - b.top);
}

/** A convex shape: what is left of the plane, or of a disc, after some straight cuts. */
export class Convex {
  /** After `narrow`, the part of the run that is left. */
  from = 0;
  to = 0;
  #top = 0;
  #bottom = 0;
  /** Each cut as (x, y, a, b, c). */
  readonly #cuts = new Float64Array(CUT_LENGTH * MAX_CUTS);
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
      const cuts = this.#cuts;
      const at = this.#length;
      cuts[at] = x;
      cuts[at + 1] = y;
      cuts[at + 2] = a;
      cuts[at + 3] = b;
      cuts[at + 4] = c;
      this.#length += CUT_LENGTH;
    } else if (b > 0) {
      this.#top = Math.max(this.#top, y + Math.ceil(-c / b));
    } else if (b < 0) {
      this.#bottom = Math.min(this.#bottom, y + Math.ceil(-c / b));
    }
    return this;
  }

  /** Sets `from` and `to` to the part of a run in row `y` that the cuts keep. */
  narrow(y: number, from: number, to: number): void {
    const cuts = this.#cuts;
    if (y < this.#top || y >= this.#bottom) to = from;
    for (let at = 0; at < this.#length; at += CUT_LENGTH) {
      const a = cuts[at + 2];
      const b = cuts[at + 3];
      const c = cuts[at + 4];
      const x = cuts[at] + Math.ceil((b * (cuts[at + 1] - y) - c) / a);
      if (a > 0) from = x > from ? x : from;
      else to = x < to ? x : to;
    }
    this.from = from;
    this.to = to;
  }

  /** Draws what the cuts keep. */
  fill(writer: SpanWriter, ink: number): void {
    const bottom = clamp(Math.ceil(this.#bottom), writer.top, writer.bottom) | 0;
    for (let y = clamp(Math.ceil(this.#top), writer.top, writer.bottom) | 0; y < bottom; y++) {
      this.narrow(y, writer.left, writer.right);
      writer.span(y, this.from, this.to, ink);
    }
  }

  /** Draws what the cuts keep of a disc. */
  fillDisc(writer: SpanWriter, x: number, y: number, radius: number, ink: number): void {
    if (x + radius < writer.left || x - radius > writer.right) return;
    const bottom = clamp(Math.ceil(y + radius), writer.top, writer.bottom) | 0;
    for (let row = clamp(Math.ceil(y - radius), writer.top, writer.bottom) | 0; row < bottom; row++) {
      const half = Math.sqrt(Math.max(0, radius * radius - (row - y) * (row - y)));
      this.narrow(row, Math.ceil(x - half), half > 0 ? Math.ceil(x + half) : Math.floor(x) + 1);
      writer.span(row, this.from, this.to, ink);
    }
  }
}
