import type { Box } from "./box.ts";
import { IDENTITY, largestScale, mapX, mapY, type Matrix } from "./matrix.ts";

/** What takes a path step by step. */
export interface PathSink {
  moveTo(x: number, y: number): void;
  lineTo(x: number, y: number): void;
  curveTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): void;
  close(): void;
}

const MOVE = 0;
const LINE = 1;
const CURVE = 2;
const CLOSE = 3;

/** Coordinates stop here, as in browsers, which leaves room to multiply them without overflow. */
const FARTHEST = 3.4e38;

function limited(value: number): number {
  if (value >= -FARTHEST && value <= FARTHEST) return value;
  return Math.sign(value) * FARTHEST || 0;
}

/** A whole circle. */
export interface Circle {
  readonly x: number;
  readonly y: number;
  readonly radius: number;
}

/** A circle after a transform, if it is still one. */
export function transformCircle({ x, y, radius }: Circle, matrix: Matrix): Circle | undefined {
  const { a, b, c, d } = matrix;
  if (a !== d || b !== -c) return undefined;
  return { x: mapX(matrix, x, y), y: mapY(matrix, x, y), radius: radius * largestScale(matrix) };
}

/** Subpaths of lines and cubic curves. Every coordinate is finite, and segments of no length are left out. */
export class Path implements PathSink, Box {
  /** With `top`, `right` and `bottom`, a box around all points, control points included. */
  left = Infinity;
  top = Infinity;
  right = -Infinity;
  bottom = -Infinity;
  /** With `y`, the current point. */
  x = 0;
  y = 0;
  /** What the path is, if it is known to be one circle and nothing else. */
  circle: Circle | undefined;
  #startX = 0;
  #startY = 0;
  readonly #verbs: number[] = [];
  readonly #points: number[] = [];

  /** Whether there is no current point. */
  get isEmpty(): boolean {
    return this.#verbs.length === 0;
  }

  /** The number of moves, lines and curves. */
  get steps(): number {
    return this.#verbs.length;
  }

  /** The length of the lines through all points in turn, which no walk along the path exceeds by more than double. */
  roughLength(matrix: Matrix): number {
    const points = this.#points;
    let length = 0;
    for (let i = 2; i < points.length; i += 2) {
      const x = points[i] - points[i - 2];
      const y = points[i + 1] - points[i - 1];
      length += Math.hypot(mapX(matrix, x, y), mapY(matrix, x, y));
    }
    return length;
  }

  moveTo(x: number, y: number): void {
    this.#verbs.push(MOVE);
    this.#add(x, y);
    this.#startX = this.x;
    this.#startY = this.y;
  }

  lineTo(x: number, y: number): void {
    if (this.isEmpty) return this.moveTo(x, y);
    if (x === this.x && y === this.y) return;
    this.#begin(LINE);
    this.#add(x, y);
  }

  curveTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): void {
    if (this.isEmpty) this.moveTo(x1, y1);
    if (x === this.x && y === this.y && x1 === x && y1 === y && x2 === x && y2 === y) return;
    this.#begin(CURVE);
    this.#add(x1, y1);
    this.#add(x2, y2);
    this.#add(x, y);
  }

  quadraticTo(x1: number, y1: number, x: number, y: number): void {
    if (this.isEmpty) this.moveTo(x1, y1);
    const toward = (end: number, control: number) => end + (control - end) * 2 / 3;
    this.curveTo(toward(this.x, x1), toward(this.y, y1), toward(x, x1), toward(y, y1), x, y);
  }

  close(): void {
    const last = this.#verbs.at(-1);
    if (last !== LINE && last !== CURVE) return;
    this.#verbs.push(CLOSE);
    this.x = this.#startX;
    this.y = this.#startY;
  }

  /** Adds a closed rectangle. */
  rectangle(matrix: Matrix, x: number, y: number, width: number, height: number): this {
    const right = x + width;
    const bottom = y + height;
    this.moveTo(mapX(matrix, x, y), mapY(matrix, x, y));
    this.lineTo(mapX(matrix, right, y), mapY(matrix, right, y));
    this.lineTo(mapX(matrix, right, bottom), mapY(matrix, right, bottom));
    this.lineTo(mapX(matrix, x, bottom), mapY(matrix, x, bottom));
    this.close();
    return this;
  }

  /** Gives each step, transformed, to a sink, which may be this path. */
  play(sink: PathSink, matrix: Matrix = IDENTITY): void {
    const verbs = this.#verbs;
    const points = this.#points;
    const x = (at: number) => mapX(matrix, points[at], points[at + 1]);
    const y = (at: number) => mapY(matrix, points[at], points[at + 1]);
    const count = verbs.length;
    let at = 0;
    for (let i = 0; i < count; i++) {
      const verb = verbs[i];
      if (verb === CLOSE) {
        sink.close();
      } else if (verb === CURVE) {
        sink.curveTo(x(at), y(at), x(at + 2), y(at + 2), x(at + 4), y(at + 4));
        at += 6;
      } else {
        if (verb === MOVE) sink.moveTo(x(at), y(at));
        else sink.lineTo(x(at), y(at));
        at += 2;
      }
    }
  }

  /** A copy, transformed. */
  copy(matrix: Matrix = IDENTITY): Path {
    const copy = new Path();
    this.play(copy, matrix);
    copy.circle = this.circle && transformCircle(this.circle, matrix);
    return copy;
  }

  /** The path transformed: itself, if that changes nothing. */
  transformed(matrix: Matrix): Path {
    return matrix === IDENTITY ? this : this.copy(matrix);
  }

  #begin(verb: number): void {
    if (this.#verbs[this.#verbs.length - 1] === CLOSE) this.moveTo(this.x, this.y);
    this.#verbs.push(verb);
  }

  #add(x: number, y: number): void {
    this.x = limited(x);
    this.y = limited(y);
    this.#points.push(this.x, this.y);
    this.circle = undefined;
    if (this.x < this.left) this.left = this.x;
    if (this.x > this.right) this.right = this.x;
    if (this.y < this.top) this.top = this.y;
    if (this.y > this.bottom) this.bottom = this.y;
  }
}
