import { Dashes, EVEN, mulDiv, mulMod, type Painter } from "../painter.ts";

// In fixed point, what rounding up gains over `run / 2` steps stays below `1 / run`, so it never moves a pixel.
const FRACTION_BITS = 21;
const MAX_FIXED_RUN = 2000;

/** Draws one line of width 0. */
export function drawThinLine(painter: Painter, x1: number, y1: number, x2: number, y2: number): void {
  const state = painter.state;
  if (painter.direct && state.lineStyle === "solid" && y1 !== y2 && painter.sees(x1, y1) && painter.sees(x2, y2)) {
    // The common case, without a branch on the line's direction.
    const dx = Math.abs(x2 - x1), dy = Math.abs(y2 - y1), run = Math.max(dx, dy), steep = dx - dy - 1 >> 31;
    const right = x2 - x1 >> 31 | 1, down = (y2 - y1 >> 31 | 1) * painter.stride, swap = (right ^ down) & steep;
    const count = state.capStyle === "notLast" ? run : run + 1;
    return plot(painter, y1 * painter.stride + x1, count, right ^ swap, down ^ swap, run, 2 * (dx + dy - run), 2 * run);
  }
  const dashes = state.lineStyle === "solid" ? undefined : new Dashes(state);
  drawSegment(painter, x1, y1, x2, y2, state.capStyle !== "notLast", dashes);
}

/** Draws joined lines of width 0. Each leaves its last pixel to the next, so that no joint is drawn twice. */
export function drawThinLines(painter: Painter, points: readonly number[]): void {
  const state = painter.state, last = points.length - 2;
  const dashes = state.lineStyle === "solid" ? undefined : new Dashes(state);
  const closed = points[0] === points[last] && points[1] === points[last + 1];
  // The X.Org server spares the first pixel of a closed path from being drawn again only in its simplest case.
  const spared = closed && !dashes && state.fillStyle === "solid" && painter.isColorBox &&
    painter.sees(points[0], points[1]) && painter.sees(points[last - 2], points[last - 1]);
  const capped = state.capStyle !== "notLast" && !spared;
  for (let i = 0; i < last; i += 2) {
    drawSegment(painter, points[i], points[i + 1], points[i + 2], points[i + 3], capped && i + 2 === last, dashes);
  }
}

/**
 * Takes one step a pixel along the longer axis, and the nearest pixel on the other. Step `i` is
 * `floor((2 * i * rise + run) / (2 * run))` across, which gives the first and last visible step without walking there.
 */
function drawSegment(
  painter: Painter,
  x1: number,
  y1: number,
  x2: number,
  y2: number,
  withLast: boolean,
  dashes: Dashes | undefined,
): void {
  const { left, top, right, bottom } = painter;
  const stepX = x2 < x1 ? -1 : 1, stepY = y2 < y1 ? -1 : 1;
  const dx = Math.abs(x2 - x1), dy = Math.abs(y2 - y1);
  const steep = dy >= dx;
  const run = steep ? dy : dx, rise = steep ? dx : dy;
  let first = 0, last = withLast ? run : run - 1, across = 0, error = run;

  if (!painter.sees(x1, y1) || !painter.sees(x2, y2)) {
    const nearX = stepX > 0 ? left - x1 : x1 - right + 1, farX = nearX + right - left - 1;
    const nearY = stepY > 0 ? top - y1 : y1 - bottom + 1, farY = nearY + bottom - top - 1;
    const near = steep ? nearX : nearY, far = steep ? farX : farY;
    first = Math.max(first, steep ? nearY : nearX);
    last = Math.min(last, steep ? farY : farX);
    if (near > rise || far < 0 || first > last) return dashes?.skip(run);
    if (near > 0) first = Math.max(first, mulDiv(near, 2 * run, -run - 1, 2 * rise) + 1);
    if (far < rise) last = Math.min(last, mulDiv(far + 1, 2 * run, -run - 1, 2 * rise));
    if (first > last) return dashes?.skip(run);
    if (first > 0) {
      across = mulDiv(first, 2 * rise, run, 2 * run);
      error = mulMod(first, 2 * rise, run, 2 * run);
    }
  }

  let x = x1 + stepX * (steep ? across : first) | 0, y = y1 + stepY * (steep ? first : across) | 0;
  const count = last - first + 1 | 0;
  if (!dashes && rise === 0) {
    const width = steep ? 1 : count, height = steep ? count : 1;
    if (stepX < 0) x -= width - 1;
    if (stepY < 0) y -= height - 1;
    return painter.box(x, y, x + width, y + height, EVEN);
  }
  if (!dashes && painter.direct) {
    const down = stepY * painter.stride;
    const at = y * painter.stride + x;
    return plot(painter, at, count, steep ? down : stepX, steep ? stepX : down, error, 2 * rise, 2 * run);
  }
  const drawsGaps = painter.state.lineStyle === "doubleDash";
  dashes?.skip(first);
  for (let i = first; i <= last; i++) {
    const ink = dashes ? dashes.ink : EVEN;
    if (ink === EVEN || drawsGaps) painter.point(x, y, ink);
    if (dashes && i < run && --dashes.remaining === 0) dashes.next();
    const turns = (error += 2 * rise) >= 2 * run;
    if (turns) error -= 2 * run;
    if (turns || steep) y += stepY;
    if (turns || !steep) x += stepX;
  }
  if (last + 1 < run) dashes?.skip(run - last - 1);
}

/** The inner loop of a plain line, in which pixel `i` is `floor((error + i * rise) / run)` steps across. */
function plot(
  { data, pixel }: Painter,
  at: number,
  count: number,
  along: number,
  across: number,
  error: number,
  rise: number,
  run: number,
): void {
  at |= 0, along |= 0, across |= 0, count |= 0;
  if (run <= MAX_FIXED_RUN) {
    const step = Math.ceil(rise * (1 << FRACTION_BITS) / run) | 0;
    let place = Math.ceil(error * (1 << FRACTION_BITS) / run) | 0;
    for (; count > 1; count = count - 2 | 0) {
      data[at + Math.imul(place >> FRACTION_BITS, across) | 0] = pixel;
      at = at + along | 0, place = place + step | 0;
      data[at + Math.imul(place >> FRACTION_BITS, across) | 0] = pixel;
      at = at + along | 0, place = place + step | 0;
    }
    if (count > 0) data[at + Math.imul(place >> FRACTION_BITS, across) | 0] = pixel;
    return;
  }
  // The half keeps rounding from pulling an exact quotient below its whole number.
  const start = (error + 0.5) / run, slope = rise / run;
  for (let i = 0; i < count; i++, at = at + along | 0) {
    data[at + Math.imul(start + i * slope | 0, across) | 0] = pixel;
  }
}
