import { mulDiv, mulMod } from "../arithmetic.ts";
import { MAIN_INK, type SpanWriter } from "../span_writer.ts";
import { Dashes } from "./dashes.ts";

// In fixed point, what rounding up gains over `run / 2` steps stays below `1 / run`, so it never moves a pixel.
const FRACTION_BITS = 21;
const MAX_FIXED_RUN = 2000;

/** All ones for a negative integer, and 0 for any other. */
function maskIfNegative(value: number): number {
  return value >> 31;
}

/** Draws one line of width 0. */
export function drawThinLine(writer: SpanWriter, x1: number, y1: number, x2: number, y2: number): void {
  const state = writer.state;
  if (writer.direct && state.lineStyle === "solid" && y1 !== y2 && writer.sees(x1, y1) && writer.sees(x2, y2)) {
    // The common case. Lines run any way, so branches on the direction would be mispredicted half of the time.
    const dx = Math.abs(x2 - x1);
    const dy = Math.abs(y2 - y1);
    const run = Math.max(dx, dy);
    const rise = dx + dy - run;
    const stepX = maskIfNegative(x2 - x1) | 1;
    const stepY = (maskIfNegative(y2 - y1) | 1) * writer.stride;
    // For a steep line, an exclusive or with this turns each step into the other.
    const swap = (stepX ^ stepY) & maskIfNegative(dx - dy - 1);
    const count = state.capStyle === "notLast" ? run : run + 1;
    return plot(writer, y1 * writer.stride + x1, count, stepX ^ swap, stepY ^ swap, run, 2 * rise, 2 * run);
  }
  const dashes = state.lineStyle === "solid" ? undefined : new Dashes(state);
  drawSegment(writer, x1, y1, x2, y2, state.capStyle !== "notLast", dashes);
}

/** Draws joined lines of width 0. Each leaves its last pixel to the next, so that no joint is drawn twice. */
export function drawThinLines(writer: SpanWriter, points: readonly number[]): void {
  const state = writer.state;
  const last = points.length - 2;
  const dashes = state.lineStyle === "solid" ? undefined : new Dashes(state);
  const closed = points[0] === points[last] && points[1] === points[last + 1];
  // The X.Org server spares the first pixel of a closed path from being drawn again only in its simplest case.
  const spared = closed && !dashes && state.fillStyle === "solid" && writer.isColorBox &&
    writer.sees(points[0], points[1]) && writer.sees(points[last - 2], points[last - 1]);
  const capped = state.capStyle !== "notLast" && !spared;
  for (let i = 0; i < last; i += 2) {
    drawSegment(writer, points[i], points[i + 1], points[i + 2], points[i + 3], capped && i + 2 === last, dashes);
  }
}

/**
 * Takes one step a pixel along the longer axis, and the nearest pixel on the other. Step `i` is
 * `floor((2 * i * rise + run) / (2 * run))` across, which gives the first and last visible step without walking there.
 */
function drawSegment(
  writer: SpanWriter,
  x1: number,
  y1: number,
  x2: number,
  y2: number,
  withLast: boolean,
  dashes: Dashes | undefined,
): void {
  const { left, top, right, bottom } = writer;
  const stepX = x2 < x1 ? -1 : 1;
  const stepY = y2 < y1 ? -1 : 1;
  const dx = Math.abs(x2 - x1);
  const dy = Math.abs(y2 - y1);
  const steep = dy >= dx;
  const run = steep ? dy : dx;
  const rise = steep ? dx : dy;
  let first = 0;
  let last = withLast ? run : run - 1;
  let across = 0;
  let error = run;

  if (!writer.sees(x1, y1) || !writer.sees(x2, y2)) {
    // The box, as the steps from the start to its nearest and farthest pixels.
    const nearX = stepX > 0 ? left - x1 : x1 - right + 1;
    const farX = nearX + right - left - 1;
    const nearY = stepY > 0 ? top - y1 : y1 - bottom + 1;
    const farY = nearY + bottom - top - 1;
    const near = steep ? nearX : nearY;
    const far = steep ? farX : farY;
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

  let x = (x1 + stepX * (steep ? across : first)) | 0;
  let y = (y1 + stepY * (steep ? first : across)) | 0;
  const count = (last - first + 1) | 0;
  if (!dashes && rise === 0) {
    const width = steep ? 1 : count;
    const height = steep ? count : 1;
    if (stepX < 0) x -= width - 1;
    if (stepY < 0) y -= height - 1;
    return writer.box(x, y, x + width, y + height, MAIN_INK);
  }
  if (!dashes && writer.direct) {
    const down = stepY * writer.stride;
    const at = y * writer.stride + x;
    return plot(writer, at, count, steep ? down : stepX, steep ? stepX : down, error, 2 * rise, 2 * run);
  }
  const drawsGaps = writer.state.lineStyle === "doubleDash";
  dashes?.skip(first);
  for (let i = first; i <= last; i++) {
    const ink = dashes ? dashes.ink : MAIN_INK;
    if (ink === MAIN_INK || drawsGaps) writer.point(x, y, ink);
    if (i < run) dashes?.step();
    error += 2 * rise;
    const turns = error >= 2 * run;
    if (turns) error -= 2 * run;
    if (turns || steep) y += stepY;
    if (turns || !steep) x += stepX;
  }
  if (last + 1 < run) dashes?.skip(run - last - 1);
}

/** The inner loop of a plain line, in which pixel `i` is `floor((error + i * rise) / run)` steps across. */
function plot(
  { data, pixel }: SpanWriter,
  at: number,
  count: number,
  along: number,
  across: number,
  error: number,
  rise: number,
  run: number,
): void {
  at |= 0;
  along |= 0;
  across |= 0;
  count |= 0;
  if (run <= MAX_FIXED_RUN) {
    const step = Math.ceil(rise * (1 << FRACTION_BITS) / run) | 0;
    let place = Math.ceil(error * (1 << FRACTION_BITS) / run) | 0;
    // Two pixels a turn halve the loop's own cost.
    for (; count > 1; count = (count - 2) | 0) {
      data[(at + Math.imul(place >> FRACTION_BITS, across)) | 0] = pixel;
      at = (at + along) | 0;
      place = (place + step) | 0;
      data[(at + Math.imul(place >> FRACTION_BITS, across)) | 0] = pixel;
      at = (at + along) | 0;
      place = (place + step) | 0;
    }
    if (count > 0) data[(at + Math.imul(place >> FRACTION_BITS, across)) | 0] = pixel;
    return;
  }
  // The half keeps rounding from pulling an exact quotient below its whole number.
  const start = (error + 0.5) / run;
  const slope = rise / run;
  for (let i = 0; i < count; i++) {
    data[(at + Math.imul((start + i * slope) | 0, across)) | 0] = pixel;
    at = (at + along) | 0;
  }
}
