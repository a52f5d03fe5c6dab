// Charts draw the same small circle thousands of times. Each is drawn once, and then stamped in a fifth of the time.
import { CAIRO, cairo } from "../../../ffi/cairo.ts";
import type { Pointer } from "../../../ffi/memory.ts";
import { addArc, ellipseMatrix } from "../geometry/arcs.ts";
import { type Box, boxAt, sharedPixels } from "../geometry/box.ts";
import { IDENTITY, splitMatrix } from "../geometry/matrix.ts";
import { type Circle, Path } from "../geometry/path.ts";
import type { Shape } from "./shapes.ts";
import { setSource, type Source } from "./sources.ts";
import { Surface } from "./surface.ts";

/** A small disc or, with a line width, ring. */
export interface Dot extends Circle {
  readonly lineWidth: number;
}

/** A cairo surface of alpha alone, and the memory that it reads. */
interface Stamp {
  readonly mask: Pointer;
  readonly levels: Uint8Array;
}

/** In pixels, to the outer edge. */
const LARGEST_RADIUS = 16;
/** Places for a centre along each side of a pixel. Cairo's own smoothing is about as fine. */
const PHASES = 8;
/** Steps to a pixel in a radius or a line width. */
const SIZES = 64;
const MAX_STAMPS = 1024;

const stamps = new Map<number, Stamp>();

/** A shape as a dot, if it is one. */
export function dotOf({ path: { circle }, pen }: Shape): Dot | undefined {
  if (!circle) return undefined;
  const { x, y, radius } = circle;
  let lineWidth = 0;
  if (pen) {
    const split = splitMatrix(pen.transform);
    if (split?.distortion !== IDENTITY || pen.lineDash.length > 0 || pen.lineCap === "square") return undefined;
    lineWidth = pen.lineWidth * split.scale;
    if (lineWidth < 0.5 || lineWidth > 2 * radius) return undefined;
  }
  return radius >= 1 && radius + lineWidth / 2 <= LARGEST_RADIUS ? { x, y, radius, lineWidth } : undefined;
}

/** Lays a dot of one colour over a surface, and returns the box that may have changed. */
export function drawDot(target: Surface, visible: Box, dot: Dot, color: Source, alpha: number): Box | undefined {
  const radius = Math.round(dot.radius * SIZES);
  const lineWidth = Math.round(dot.lineWidth * SIZES);
  const reach = Math.ceil((radius + lineWidth / 2) / SIZES);
  const x = Math.round(dot.x * PHASES) / PHASES;
  const y = Math.round(dot.y * PHASES) / PHASES;
  const side = 2 * reach + 1;
  const box = boxAt(Math.floor(x) - reach, Math.floor(y) - reach, side, side);
  const area = sharedPixels(box, visible);
  if (!area) return undefined;
  const phase = (x - Math.floor(x)) * PHASES * PHASES + (y - Math.floor(y)) * PHASES;
  const key = (radius * 2 * LARGEST_RADIUS * SIZES + lineWidth) * PHASES * PHASES + phase;
  const stamp = stamps.get(key) ?? makeStamp(key, box, { x, y, radius: radius / SIZES, lineWidth: lineWidth / SIZES });
  cairo().cairo_set_operator(target.context, CAIRO.CAIRO_OPERATOR_OVER);
  setSource(target, color, alpha, area);
  cairo().cairo_mask_surface(target.context, stamp.mask, box.left - target.box.left, box.top - target.box.top);
  return area;
}

function makeStamp(key: number, box: Box, { x, y, radius, lineWidth }: Dot): Stamp {
  const c = cairo();
  if (stamps.size >= MAX_STAMPS) {
    for (const { mask } of stamps.values()) c.cairo_surface_destroy(mask);
    stamps.clear();
  }
  using surface = new Surface(box);
  const path = new Path();
  addArc(path, ellipseMatrix(x, y, radius, radius), 0, 2 * Math.PI);
  path.close();
  surface.trace(path);
  c.cairo_set_line_width(surface.context, lineWidth);
  if (lineWidth > 0) c.cairo_stroke(surface.context);
  else c.cairo_fill(surface.context);
  const { pixels, width: side } = surface.picture;
  const stride = Math.ceil(side / 4) * 4;
  const levels = new Uint8Array(new ArrayBuffer(stride * side));
  for (let i = 0; i < pixels.length; i++) levels[Math.floor(i / side) * stride + i % side] = pixels[i] >>> 24;
  const mask = c.cairo_image_surface_create_for_data(levels, CAIRO.CAIRO_FORMAT_A8, side, side, stride);
  stamps.set(key, { mask, levels });
  return { mask, levels };
}
