import type { Box } from "./box.ts";

/** A cubic curve: the x and y of its start, its two control points and its end. */
export type Curve = readonly [number, number, number, number, number, number, number, number];

/** The box around a curve's four points, which holds all of it. */
export function hull([x0, y0, x1, y1, x2, y2, x3, y3]: Curve): Box {
  return {
    left: Math.min(x0, x1, x2, x3),
    top: Math.min(y0, y1, y2, y3),
    right: Math.max(x0, x1, x2, x3),
    bottom: Math.max(y0, y1, y2, y3),
  };
}

/** Whether two boxes have no point in common. */
export function areApart(one: Box, other: Box): boolean {
  return one.right < other.left || one.left > other.right || one.bottom < other.top || one.top > other.bottom;
}

/** The two halves of a curve. */
export function halves([x0, y0, x1, y1, x2, y2, x3, y3]: Curve): [Curve, Curve] {
  const middleX = (x0 + 3 * x1 + 3 * x2 + x3) / 8;
  const middleY = (y0 + 3 * y1 + 3 * y2 + y3) / 8;
  return [
    [x0, y0, (x0 + x1) / 2, (y0 + y1) / 2, (x0 + 2 * x1 + x2) / 4, (y0 + 2 * y1 + y2) / 4, middleX, middleY],
    [middleX, middleY, (x1 + 2 * x2 + x3) / 4, (y1 + 2 * y2 + y3) / 4, (x2 + x3) / 2, (y2 + y3) / 2, x3, y3],
  ];
}

/** A bound on how far a curve strays from the line between its ends. */
export function bulge([x0, y0, x1, y1, x2, y2, x3, y3]: Curve): number {
  return Math.max(Math.hypot(x0 - 2 * x1 + x2, y0 - 2 * y1 + y2), Math.hypot(x1 - 2 * x2 + x3, y1 - 2 * y2 + y3));
}

/** Cuts a line where it crosses the lines along a box's edges. Each piece, given in order, is inside it or outside. */
export function cutLine(
  box: Box,
  line: readonly [number, number, number, number],
  take: (x0: number, y0: number, x1: number, y1: number) => void,
): void {
  const edges = [box.left, box.right, box.top, box.bottom];
  const cut = (x0: number, y0: number, x1: number, y1: number, side: number): void => {
    if (side === edges.length) return take(x0, y0, x1, y1);
    const edge = edges[side];
    const upright = side < 2;
    const from = (upright ? x0 : y0) - edge;
    const to = (upright ? x1 : y1) - edge;
    if (from * to >= 0) return cut(x0, y0, x1, y1, side + 1);
    const x = upright ? edge : crossing(x0, x1, from, to);
    const y = upright ? crossing(y0, y1, from, to) : edge;
    cut(x0, y0, x, y, side + 1);
    cut(x, y, x1, y1, side + 1);
  };
  cut(...line, 0);
}

/** Interpolates from the end that is nearer the edge, whose digits are the ones that matter. */
function crossing(start: number, end: number, from: number, to: number): number {
  if (Math.abs(from) < Math.abs(to)) return start + (end - start) * (from / (from - to));
  return end + (start - end) * (to / (to - from));
}
