import { clamp } from "../../raster/arithmetic.ts";
import { type Box, contains, grow } from "./box.ts";
import { areApart, type Curve, cutLine, halves, hull } from "./curve.ts";
import { Path } from "./path.ts";

/** How far beyond the box that matters a confined path may reach. */
const SLACK = 1024;

/**
 * A path that is the same inside a box, and winds around its points as often, but stays near it. Cairo counts in
 * fixed point, so a far point would wrap around.
 */
export function confine(path: Path, box: Box): Path {
  const limit = grow(box, SLACK);
  if (path.isEmpty || contains(limit, path)) return path;
  const confined = new Path();
  const nearX = (x: number) => clamp(x, limit.left, limit.right);
  const nearY = (y: number) => clamp(y, limit.top, limit.bottom);
  let start = { x: 0, y: 0 };
  let pen = start;
  const lineTo = (x: number, y: number): void => {
    cutLine(limit, [pen.x, pen.y, x, y], (_x, _y, toX, toY) => confined.lineTo(nearX(toX), nearY(toY)));
    pen = { x, y };
  };
  const addCurve = (curve: Curve): void => {
    const [, , x1, y1, x2, y2, x, y] = curve;
    if (areApart(hull(curve), box)) return lineTo(x, y);
    if (!contains(limit, hull(curve))) return halves(curve).forEach(addCurve);
    confined.curveTo(x1, y1, x2, y2, x, y);
    pen = { x, y };
  };
  path.play({
    moveTo(x, y) {
      start = { x, y };
      pen = start;
      confined.moveTo(nearX(x), nearY(y));
    },
    lineTo,
    curveTo: (x1, y1, x2, y2, x, y) => addCurve([pen.x, pen.y, x1, y1, x2, y2, x, y]),
    close() {
      lineTo(start.x, start.y);
      confined.close();
    },
  });
  return confined;
}

/** Like {@linkcode confine}, for filling, where the line that closes an open subpath counts too. */
export function confineArea(path: Path, box: Box): Path {
  if (path.isEmpty || contains(grow(box, SLACK), path)) return path;
  const closed = new Path();
  path.play({
    moveTo(x, y) {
      closed.close();
      closed.moveTo(x, y);
    },
    lineTo: (x, y) => closed.lineTo(x, y),
    curveTo: (x1, y1, x2, y2, x, y) => closed.curveTo(x1, y1, x2, y2, x, y),
    close: () => closed.close(),
  });
  closed.close();
  return confine(closed, box);
}
