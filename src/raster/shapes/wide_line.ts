import { clamp } from "../arithmetic.ts";
import { MAIN_INK, type SpanWriter } from "../span_writer.ts";
import { Dashes } from "./dashes.ts";
import { Convex } from "./polygon.ts";

/** One straight stretch of a path. Its direction stays in whole numbers, so that pixels on an edge fall exactly. */
class Segment {
  readonly dx: number;
  readonly dy: number;
  readonly length: number;

  constructor(readonly x1: number, readonly y1: number, readonly x2: number, readonly y2: number) {
    this.dx = x2 - x1;
    this.dy = y2 - y1;
    this.length = Math.sqrt(this.dx * this.dx + this.dy * this.dy);
  }
}

/** The cosine of 11 degrees, below which the protocol bevels a miter. */
const MITER_LIMIT = 0.981627183447664;

/** Keeps rounding from trimming a row off a piece; its cuts decide what is in it. */
const SLACK = 1e-3;

let shape: Convex;

/** Draws joined lines of width 1 or more, as one shape. */
export function drawWideLines(writer: SpanWriter, points: readonly number[]): void {
  if (points.length === 0) return;
  shape ??= new Convex();
  const segments: Segment[] = [];
  for (let i = 2; i < points.length; i += 2) {
    if (points[i] === points[i - 2] && points[i + 1] === points[i - 1]) continue;
    segments.push(new Segment(points[i - 2], points[i - 1], points[i], points[i + 1]));
  }
  const end = points.length - 2;
  const closed = points[0] === points[end] && points[1] === points[end + 1];
  const repeatsEnd = points[end] === points[end - 2] && points[end + 1] === points[end - 1];
  // The X.Org server leaves a projecting cap off an end whose point is repeated.
  const capsEnd = !closed && !(writer.state.capStyle === "projecting" && repeatsEnd);
  // It also lets the projecting caps of a single line's dashes be drawn over each other.
  writer.beginShape(points.length > 4 || writer.state.capStyle === "round");
  if (segments.length === 0) drawDot(writer, points[0], points[1]);
  else if (writer.state.lineStyle === "solid") drawSolid(writer, segments, closed, capsEnd);
  else drawDashed(writer, segments, closed, capsEnd);
  writer.endShape();
}

/** Outlines a rectangle with a solid, mitered line of width 1 or more, in the strips that the X.Org server uses. */
export function drawFrame(writer: SpanWriter, x1: number, y1: number, x2: number, y2: number): void {
  const width = writer.state.lineWidth;
  const before = width >> 1;
  const after = width - before;
  const left = x1 - before;
  const top = y1 - before;
  const right = x2 + after;
  const bottom = y2 + after;
  if (x1 === x2 && y1 === y2) return drawWideLines(writer, [x1, y1]);
  if (y2 - y1 < width || x2 - x1 < before) {
    if (y1 === y2) writer.box(x1, top, x2, bottom, MAIN_INK);
    else if (x1 === x2) writer.box(left, y1, right, y2, MAIN_INK);
    else writer.box(left, top, right, bottom, MAIN_INK);
    return;
  }
  writer.box(left, top, right, y1 + after, MAIN_INK);
  writer.box(left, y1 + after, x1 + after, y2 - before, MAIN_INK);
  writer.box(x2 - before, y1 + after, right, y2 - before, MAIN_INK);
  writer.box(left, y2 - before, right, bottom, MAIN_INK);
}

function drawDot(writer: SpanWriter, x: number, y: number): void {
  const state = writer.state;
  const radius = state.lineWidth / 2;
  const ink = state.lineStyle === "solid" ? MAIN_INK : new Dashes(state).ink;
  if (ink !== MAIN_INK && state.lineStyle !== "doubleDash") return;
  if (state.capStyle === "round") shape.reset().fillDisc(writer, x, y, radius, ink);
  if (state.capStyle !== "projecting") return;
  writer.box(Math.ceil(x - radius), Math.ceil(y - radius), Math.ceil(x + radius), Math.ceil(y + radius), ink);
}

function drawSolid(writer: SpanWriter, segments: Segment[], closed: boolean, capsEnd: boolean): void {
  const last = segments.length - 1;
  for (let i = 0; i <= last; i++) {
    const segment = segments[i];
    drawBody(writer, segment, 0, segment.length, MAIN_INK, i === 0 && !closed, i === last && capsEnd);
    if (i > 0 || closed) drawJoin(writer, segments[i > 0 ? i - 1 : last], segment, MAIN_INK);
  }
}

function drawDashed(writer: SpanWriter, segments: Segment[], closed: boolean, capsEnd: boolean): void {
  const { left, top, right, bottom, state } = writer;
  const radius = state.lineWidth / 2;
  const drawsGaps = state.lineStyle === "doubleDash";
  // With round joins too, the X.Org server ends the path with whole discs, which show over neighbouring dashes.
  const discEnds = state.capStyle === "round" && state.joinStyle === "round" && !closed;
  const capLength = state.capStyle === "round" || state.capStyle === "projecting" ? radius : 0;
  // Only dashes within this distance of the middle of the box, measured along their segment, can show.
  const reach = (right - left + bottom - top) / 2 + 2 + capLength;
  const shows = (ink: number) => drawsGaps || ink === MAIN_INK;
  const dashes = new Dashes(state);
  const firstInk = dashes.ink;
  let ink = firstInk;
  for (let i = 0; i < segments.length; i++) {
    const segment = segments[i];
    const { x1, y1, x2, y2, dx, dy, length } = segment;
    const isLast = i === segments.length - 1;
    const previousInk = ink;
    const startInk = dashes.ink;
    const middle = (((left + right) / 2 - x1) * dx + ((top + bottom) / 2 - y1) * dy) / length;
    // The pattern advances by whole pixels, so the last one of a segment may be cut short.
    const steps = Math.ceil(length);
    let at = clamp(Math.floor(middle - reach), 0, steps - 1);
    dashes.skip(at);
    while (at < steps) {
      const visible = at <= middle + reach;
      const end = visible || at === steps - 1 ? Math.min(steps, at + dashes.remaining) : steps - 1;
      ink = dashes.ink;
      if (visible && shows(ink)) {
        // A dash has a cap where it meets an empty gap, and at the ends of an open path.
        const followsGap = !drawsGaps && (at > 0 || previousInk !== MAIN_INK);
        const capStart = at === 0 && i === 0 ? !closed : followsGap;
        const capsPathEnd = capsEnd || (closed && !shows(firstInk));
        const capEnd = end === steps ? isLast && capsPathEnd : !drawsGaps;
        drawBody(writer, segment, at, Math.min(end, length), ink, capStart, capEnd);
      }
      dashes.skip(end - at);
      at = end;
    }
    if (shows(startInk)) {
      if (i === 0 && discEnds) shape.reset().fillDisc(writer, x1, y1, radius, startInk);
      if (i > 0 && shows(previousInk)) drawJoin(writer, segments[i - 1], segment, startInk);
    }
    if (isLast && discEnds && shows(ink)) shape.reset().fillDisc(writer, x2, y2, radius, ink);
  }
  if (!closed) return;
  if (shows(ink) && shows(firstInk)) drawJoin(writer, segments[segments.length - 1], segments[0], ink);
  else if (firstInk === MAIN_INK) drawBody(writer, segments[0], 0, 0, MAIN_INK, true, false);
}

/** Draws the part of a segment between two distances from its start, with a cap at either end if asked. */
function drawBody(
  writer: SpanWriter,
  { x1, y1, x2, y2, dx, dy, length }: Segment,
  from: number,
  to: number,
  ink: number,
  capStart: boolean,
  capEnd: boolean,
): void {
  const { capStyle, lineWidth } = writer.state;
  const radius = lineWidth / 2;
  if (capStyle === "projecting") {
    if (capStart) from -= radius;
    if (capEnd) to += radius;
  }
  const fromY = y1 + from * dy / length;
  const toY = y1 + to * dy / length;
  const overhang = radius * Math.abs(dx) / length + SLACK;
  shape.reset(Math.min(fromY, toY) - overhang, Math.max(fromY, toY) + overhang)
    .cut(x1, y1, dy, -dx, radius * length)
    .cut(x1, y1, -dy, dx, radius * length)
    .cut(x1, y1, dx, dy, -from * length)
    .cut(x2, y2, -dx, -dy, (to - length) * length)
    .fill(writer, ink);
  if (capStyle !== "round") return;
  if (capStart) {
    shape.reset().cut(x1, y1, -dx, -dy, from * length).fillDisc(writer, x1 + from * dx / length, fromY, radius, ink);
  }
  if (capEnd) {
    const back = length - to;
    shape.reset().cut(x2, y2, dx, dy, back * length)
      .fillDisc(writer, x2 - back * dx / length, y2 - back * dy / length, radius, ink);
  }
}

/** Fills the notch on the outside of the corner between two segments. */
function drawJoin(writer: SpanWriter, a: Segment, b: Segment, ink: number): void {
  const { joinStyle, lineWidth } = writer.state;
  const radius = lineWidth / 2;
  const x = b.x1;
  const y = b.y1;
  const side = Math.sign(a.dx * b.dy - a.dy * b.dx);
  if (side === 0 && joinStyle !== "round") return;
  // Where pieces may overlap freely, the X.Org server joins lines of width 1 with just the corner's pixel.
  if (lineWidth === 1 && writer.repeatable) return writer.point(x, y, ink);
  if (joinStyle === "round") {
    shape.reset();
    // Unless caps are butt, the X.Org server draws the whole disc.
    if (writer.state.capStyle === "butt") shape.cut(x, y, a.dx, a.dy, 0).cut(x, y, -b.dx, -b.dy, 0);
    return shape.fillDisc(writer, x, y, radius, ink);
  }
  const cosine = (a.dx * b.dx + a.dy * b.dy) / (a.length * b.length);
  const mitered = joinStyle === "miter" && cosine >= -MITER_LIMIT;
  const reach = (mitered ? radius / Math.sqrt((1 + cosine) / 2) : radius) + SLACK;
  shape.reset(y - reach, y + reach).cut(x, y, a.dx, a.dy, 0).cut(x, y, -b.dx, -b.dy, 0);
  if (mitered) {
    shape.cut(x, y, -side * a.dy, side * a.dx, radius * a.length);
    shape.cut(x, y, -side * b.dy, side * b.dx, radius * b.length);
  } else {
    const ax = side * radius * a.dy / a.length;
    const ay = -side * radius * a.dx / a.length;
    const bx = side * radius * b.dy / b.length;
    const by = -side * radius * b.dx / b.length;
    const normalX = side * (ay - by);
    const normalY = side * (bx - ax);
    shape.cut(x, y, normalX, normalY, -normalX * ax - normalY * ay);
  }
  shape.fill(writer, ink);
}
