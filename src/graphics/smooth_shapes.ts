import type { Rect } from "../base/rect.ts";
import type { GCState } from "../raster/gc_state.ts";
import { boundsOf } from "./core_shapes.ts";
import type { Target } from "./device.ts";
import { type Distance, Mask, PASSING_GLYPH, storeOf } from "./masks.ts";

// Anti-aliased shapes. Their coverage is worked out here and kept on the server as glyphs, so that drawing one again
// costs a request or two. Coordinates have been checked, and moved by the viewport's origin.

/** Adds a shape to a mask. */
type Paint = (mask: Mask) => void;

const MAX_CACHED_AREA = 128 * 128;
/** Enough for the circles of the built-in icons. */
const MAX_CACHED_POINTS = 32;
const MAX_CORNER = 64;
const TILE = 64;

/** Fills a rounded box or, given a `border`, that many pixels inside its edge. */
export function drawRoundedBox(target: Target, state: GCState, box: number[], radius: number, border: number): void {
  const [left, top, right, bottom] = box;
  const half = Math.min(right - left, bottom - top) / 2;
  if (half <= 0 || !target.shows(left, top, right, bottom)) return;
  radius = Math.min(radius, half);
  if (border >= half) border = 0;
  const corner = Math.min(Math.max(Math.ceil(radius), border), Math.floor(half));
  if (corner > MAX_CORNER || half < 1 || !box.every(Number.isInteger)) {
    const distance = roundedBox(box, radius, border);
    const strength = thinness(box);
    return draw(target, state, box, `r${radius} ${border}`, box, (mask) => mask.add(box, distance, strength));
  }
  const picture = target.picture(state, left, top, right, bottom);
  if (picture === undefined) return;
  const store = storeOf(target.device);
  const color = state.foreground;
  // Sides far outside the viewport are brought near, to fit in 16 bits.
  const x1 = Math.max(left, target.left - 2 * corner);
  const x2 = Math.min(right, target.right + 2 * corner);
  const y1 = Math.max(top, target.top - 2 * corner);
  const y2 = Math.min(bottom, target.bottom + 2 * corner);
  const innerX1 = x1 + corner;
  const innerX2 = x2 - corner;
  const innerY1 = y1 + corner;
  const innerY2 = y2 - corner;
  if (corner > 0) {
    // A number is a quicker key than a string: 8 bits hold the border, and 12 the radius in 32nds.
    const key = (corner << 20) | (border << 12) | (radius * 32);
    const glyph = store.find(key) ?? store.keep(key, cornerMasks(corner, radius, border));
    const across = innerX2 - x1;
    const down = innerY2 - y1;
    store.stamp(picture, color, glyph, [x1, y1, across, 0, 0, down, -across, 0]);
  }
  // deno-fmt-ignore
  const straightParts = border === 0
    ? [
      innerX1, y1, innerX2, innerY1,
      x1, innerY1, x2, innerY2,
      innerX1, innerY2, innerX2, y2,
    ]
    : [
      innerX1, y1, innerX2, y1 + border,
      x1, innerY1, x1 + border, innerY2,
      x2 - border, innerY1, x2, innerY2,
      innerX1, y2 - border, innerX2, y2,
    ];
  store.fill(target, picture, color, straightParts);
}

/** Fills the ellipse in a box or, given a `border`, that many pixels inside its edge. */
export function drawEllipse(target: Target, state: GCState, box: number[], border: number): void {
  const [left, top, right, bottom] = box;
  const a = (right - left) / 2;
  const b = (bottom - top) / 2;
  if (a <= 0 || b <= 0) return;
  draw(target, state, box, `e${border}`, box, (mask) => {
    const outer = ellipse(left + a, top + b, a, b);
    const inner = ellipse(left + a, top + b, a - border, b - border);
    const hollow = border > 0 && border < Math.min(a, b);
    mask.add(box, hollow ? (x, y) => Math.max(outer(x, y), -inner(x, y)) : outer, thinness(box));
  });
}

/** Draws joined lines with round caps and joins. One point makes a dot. */
export function drawSmoothLines(target: Target, state: GCState, points: number[], width: number): void {
  if (points.length === 0) return;
  const radius = width / 2;
  const key = points.length <= 2 * MAX_CACHED_POINTS ? `l${width}` : undefined;
  draw(target, state, boundsOf(points, radius), key, points, (mask) => {
    const { y: first, height } = mask.area;
    for (let i = Math.min(2, points.length - 2); i < points.length; i += 2) {
      const from = Math.max(0, i - 2);
      const x1 = points[from];
      const y1 = points[from + 1];
      const x2 = points[i];
      const y2 = points[i + 1];
      if (Math.max(y1, y2) + radius < first || Math.min(y1, y2) - radius > first + height) continue;
      const dx = x2 - x1;
      const dy = y2 - y1;
      const squaredLength = dx * dx + dy * dy || 1;
      mask.add(boundsOf([x1, y1, x2, y2], radius), (x, y) => {
        const along = Math.max(0, Math.min(1, ((x - x1) * dx + (y - y1) * dy) / squaredLength));
        return length(x - x1 - along * dx, y - y1 - along * dy) - radius;
      });
    }
  });
}

/** Draws any shape. A small one is kept, if it has a `kind` that tells it apart from others with the same points. */
function draw(
  target: Target,
  state: GCState,
  bounds: readonly number[],
  kind: string | undefined,
  points: readonly number[],
  paint: Paint,
): void {
  const x = Math.floor(bounds[0]);
  const y = Math.floor(bounds[1]);
  const right = Math.ceil(bounds[2]);
  const bottom = Math.ceil(bounds[3]);
  if (!target.shows(x, y, right, bottom)) return;
  const picture = target.picture(state, x, y, right, bottom);
  if (picture === undefined) return;
  const store = storeOf(target.device);
  const color = state.foreground;
  if (kind !== undefined && (right - x + 3) * (bottom - y) <= MAX_CACHED_AREA) {
    let key = kind;
    for (let i = 0; i < points.length; i += 2) key += ` ${(points[i] - x) * 16} ${(points[i + 1] - y) * 16}`;
    let glyph = store.find(key);
    if (glyph === undefined) {
      const mask = new Mask({ x, y, width: right - x, height: bottom - y });
      paint(mask);
      glyph = store.keep(key, [mask]);
    }
    return store.stamp(picture, color, glyph, [x, y]);
  }
  drawInTiles(target, picture, color, target.visible(x, y, right, bottom)!, paint);
}

/** Draws a shape too large to keep. Only the tiles that its edge crosses travel as pixels. */
function drawInTiles(target: Target, picture: bigint, color: number, area: Rect, paint: Paint): void {
  const store = storeOf(target.device);
  const width = Math.ceil(area.width / TILE) * TILE;
  for (let top = area.y; top < area.y + area.height; top += TILE) {
    const height = Math.min(TILE, area.y + area.height - top);
    const strip = new Mask({ x: area.x, y: top, width, height });
    const tile = new Mask({ x: 0, y: 0, width: TILE, height });
    paint(strip);
    for (let left = area.x; left < area.x + width; left += TILE) {
      const coverage = tile.copyColumns(strip, left - area.x);
      if (coverage === "full") {
        store.fill(target, picture, color, [left, top, left + TILE, top + height]);
      } else if (coverage === "partial") {
        store.send(PASSING_GLYPH, tile);
        store.stamp(picture, color, PASSING_GLYPH, [left, top]);
      }
    }
  }
}

/** The corners of a rounded box, clockwise from the top left. */
function cornerMasks(size: number, radius: number, border: number): Mask[] {
  const side = 2 * size + 2;
  const box = [0, 0, side, side];
  const distance = roundedBox(box, radius, border);
  const far = side - size;
  return [[0, 0], [far, 0], [far, far], [0, far]].map(([x, y]) => {
    const mask = new Mask({ x, y, width: size, height: size });
    mask.add(box, distance);
    return mask;
  });
}

function roundedBox([left, top, right, bottom]: readonly number[], radius: number, border: number): Distance {
  return (x, y) => {
    const beyondX = Math.max(left - x, x - right) + radius;
    const beyondY = Math.max(top - y, y - bottom) + radius;
    const away = (beyondX > 0 && beyondY > 0 ? length(beyondX, beyondY) : Math.max(beyondX, beyondY)) - radius;
    return border > 0 ? Math.max(away, -away - border) : away;
  };
}

function ellipse(centerX: number, centerY: number, a: number, b: number): Distance {
  return (x, y) => {
    const u = (x - centerX) / a;
    const v = (y - centerY) / b;
    const scale = length(u, v);
    const atLeast = (scale - 1) * Math.min(a, b);
    if (Math.abs(atLeast) > 1 || scale === 0) return atLeast;
    // Near the edge, the ellipse's equation divided by its slope is close to the true distance.
    return Math.max(-1, Math.min(1, scale * (scale - 1) / length(u / a, v / b)));
  };
}

/** How much of a pixel a box can cover at most. */
function thinness([left, top, right, bottom]: readonly number[]): number {
  return Math.min(1, right - left) * Math.min(1, bottom - top);
}

/** Several times as fast as `Math.hypot`. */
function length(x: number, y: number): number {
  return Math.sqrt(x * x + y * y);
}
