import { type Box, contains } from "./box.ts";
import { areApart, bulge, type Curve, cutLine, halves, hull } from "./curve.ts";
import { mapX, mapY, type Matrix } from "./matrix.ts";
import { Path, type PathSink } from "./path.ts";

/** A dash pattern. */
export interface Dashes {
  /** An even number of lengths, on and off in turn. */
  readonly lengths: readonly number[];
  /** Their sum. */
  readonly period: number;
  /** Where in the pattern each subpath starts, from 0 to the period. */
  readonly offset: number;
}

/** In pixels. */
const FLATNESS = 0.1;
/** Of a curve's size. A curve that cannot be seen is followed only for its length. */
const UNSEEN_FLATNESS = 1e-3;
/** In pixels: what stands for a dash of no length, so that it has a direction and gets its caps. */
const DOT = 1 / 32;

class Dasher implements PathSink {
  readonly result = new Path();
  /** How many more dashes and gaps may be visited. */
  budget: number;
  readonly #dashes: Dashes;
  readonly #box: Box;
  readonly #measure: Matrix;
  #start = { x: 0, y: 0 };
  #pen = this.#start;
  #phase = 0;
  #drawing = false;

  constructor(dashes: Dashes, box: Box, measure: Matrix, budget: number) {
    this.#dashes = dashes;
    this.#box = box;
    this.#measure = measure;
    this.budget = budget;
  }

  moveTo(x: number, y: number): void {
    this.#start = { x, y };
    this.#pen = this.#start;
    this.#phase = this.#dashes.offset;
    this.#drawing = false;
  }

  lineTo(x: number, y: number): void {
    cutLine(this.#box, [this.#pen.x, this.#pen.y, x, y], (x0, y0, x1, y1) => this.#follow(x0, y0, x1, y1));
    this.#pen = { x, y };
  }

  curveTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): void {
    this.#flatten([this.#pen.x, this.#pen.y, x1, y1, x2, y2, x, y], 0);
  }

  close(): void {
    this.lineTo(this.#start.x, this.#start.y);
  }

  #flatten(curve: Curve, flatness: number): void {
    if (this.budget < 0) return;
    const box = hull(curve);
    if (flatness === 0 && areApart(box, this.#box)) {
      // The last term is the rounding error of far coordinates, which no halving removes.
      flatness = UNSEEN_FLATNESS * (box.right - box.left + box.bottom - box.top) +
        1e-12 * Math.max(...curve.map(Math.abs));
    }
    if (bulge(curve) <= Math.max(FLATNESS, flatness)) return this.lineTo(curve[6], curve[7]);
    for (const half of halves(curve)) this.#flatten(half, flatness);
  }

  #follow(x0: number, y0: number, x1: number, y1: number): void {
    const { lengths, period } = this.#dashes;
    const dx = x1 - x0;
    const dy = y1 - y0;
    const length = Math.hypot(mapX(this.#measure, dx, dy), mapY(this.#measure, dx, dy));
    if (length === 0) return;
    let from = -this.#phase;
    this.#phase = (this.#phase + length) % period;
    const continues = this.#drawing;
    this.#drawing = false;
    if (!contains(this.#box, hull([x0, y0, x0, y0, x1, y1, x1, y1]))) return;
    for (let i = 0; from < length && this.budget >= 0; i = (i + 1) % lengths.length) {
      const to = from + lengths[i];
      if (i % 2 === 0 && (to > 0 || from === 0)) {
        const first = Math.max(0, from) / length;
        const last = lengths[i] === 0 ? first + DOT / Math.hypot(dx, dy) : Math.min(1, to / length);
        if (from >= 0 || !continues) this.result.moveTo(x0 + dx * first, y0 + dy * first);
        this.result.lineTo(x0 + dx * last, y0 + dy * last);
        this.#drawing = to >= length;
        this.budget--;
      }
      from = to;
    }
  }
}

/**
 * The dashes of a path that lie in a box, each as a subpath, or `undefined` if there are more than `most`. Lengths are
 * taken after the transform `measure`. Unlike cairo, it spends no time on the dashes outside the box.
 */
export function dashesWithin(path: Path, dashes: Dashes, box: Box, measure: Matrix, most: number): Path | undefined {
  const dasher = new Dasher(dashes, box, measure, most);
  path.play(dasher);
  return dasher.budget < 0 ? undefined : dasher.result;
}
