import { GAP_INK, MAIN_INK, type SpanWriter } from "../span_writer.ts";
import { FULL_TURN } from "../surface.ts";
import { type Arc, cosine, HALF_TURN, QUARTER_TURN, signOfX, signOfY, sine } from "./arc.ts";
import { ArcPen } from "./arc_pen.ts";
import { Dashes } from "./dashes.ts";

/** A whole turn that starts within a quarter ends in a fifth. */
const MAX_QUARTERS = 5;
/** More than the longest dash. */
const DASH_LIMIT = 256;

/** Draws an arc of width 1 or more. */
export function drawWideArc(writer: SpanWriter, arc: Arc): void {
  const pen = new ArcPen(writer, arc);
  const style = writer.state.lineStyle;
  const end = arc.start + arc.sweep;
  const direction = arc.sweep < 0 ? -1 : 1;
  writer.beginShape();
  if (style === "solid" || arc.sweep === 0 || (arc.width === 0 && arc.height === 0)) {
    const ink = style === "solid" ? MAIN_INK : new Dashes(writer.state).ink;
    if (ink === MAIN_INK || style === "doubleDash") {
      pen.stroke(arc.start, end, ink);
      if (Math.abs(arc.sweep) < FULL_TURN) {
        pen.cap(arc.start, -direction, ink);
        pen.cap(end, direction, ink);
      }
    }
  } else {
    const ruler = new Ruler(arc.width / 2, arc.height / 2);
    if (style === "doubleDash") {
      // The X.Org server draws the gaps as one shape, and the dashes over them as another.
      drawDashes(writer, pen, ruler, arc, GAP_INK);
      writer.endShape();
      writer.beginShape();
    }
    drawDashes(writer, pen, ruler, arc, MAIN_INK);
  }
  writer.endShape();
}

/** Draws the dashes, or the gaps, that are near enough to show. */
function drawDashes(writer: SpanWriter, pen: ArcPen, ruler: Ruler, arc: Arc, ink: number): void {
  const direction = Math.sign(arc.sweep);
  const origin = ruler.lengthTo(arc.start);
  const distanceTo = (angle: number) => direction * (ruler.lengthTo(angle) - origin);
  const end = arc.start + arc.sweep;
  const total = distanceTo(end);
  const angleAt = (distance: number): number => {
    if (distance === 0) return arc.start;
    return distance >= total ? end : ruler.angleAt(origin + direction * distance);
  };
  const capsAll = writer.state.lineStyle === "onOffDash";
  const dashes = new Dashes(writer.state);
  let at = 0;
  for (let count = 0; count < MAX_QUARTERS; count++) {
    const quarter = Math.floor(arc.start / QUARTER_TURN) + count * direction;
    const near = nearAngles(writer, arc, quarter)?.map(distanceTo);
    if (!near) continue;
    const enter = Math.floor(Math.min(...near));
    const leave = Math.min(total, Math.max(...near));
    // Stopping short of the first dash that matters keeps that one whole.
    const skipped = Math.max(0, enter - DASH_LIMIT - at);
    dashes.skip(skipped);
    at += skipped;
    while (at < leave) {
      if (dashes.ink === ink && at + dashes.remaining >= enter) {
        const from = angleAt(at);
        const to = angleAt(at + dashes.remaining);
        pen.stroke(from, to, ink);
        if (capsAll || at === 0) pen.cap(from, -direction, ink);
        if (capsAll || to === end) pen.cap(to, direction, ink);
      }
      at += dashes.remaining;
      dashes.next();
    }
  }
}

/** The angles between which a quarter of the ellipse runs close enough to the writer's box for the pen to reach it. */
function nearAngles(writer: SpanWriter, arc: Arc, quarter: number): [number, number] | undefined {
  const a = arc.width / 2;
  const b = arc.height / 2;
  const margin = writer.state.lineWidth * 0.75 + 2;
  const centreX = arc.x + a;
  const centreY = arc.y + b;
  // The box and its margin, as distances from the centre into the quarter.
  const minX = (signOfX(quarter) < 0 ? centreX - writer.right : writer.left - centreX) - margin;
  const minY = (signOfY(quarter) > 0 ? writer.top - centreY : centreY - writer.bottom) - margin;
  const maxX = minX + writer.right - writer.left + 2 * margin;
  const maxY = minY + writer.bottom - writer.top + 2 * margin;
  if (minX > a || minY > b || maxX < 0 || maxY < 0) return undefined;
  // As fractions of the quarter, from its side.
  const low = Math.max(maxX < a ? Math.acos(maxX / a) : 0, minY > 0 ? Math.asin(minY / b) : 0) / (Math.PI / 2);
  const high = Math.min(Math.acos(minX > 0 ? minX / a : 0), Math.asin(maxY < b ? maxY / b : 1)) / (Math.PI / 2);
  if (low > high) return undefined;
  const angle = (part: number) => (quarter + (quarter % 2 === 0 ? part : 1 - part)) * QUARTER_TURN;
  return [angle(low), angle(high)];
}

/** Measures along an ellipse from three o'clock, by chords of one degree. */
class Ruler {
  /** The length up to each whole degree of a quarter. */
  readonly #lengths = new Float64Array(91);

  constructor(a: number, b: number) {
    for (let degree = 1; degree <= 90; degree++) {
      const to = degree * 64;
      const from = to - 64;
      const chord = Math.hypot(a * (cosine(to) - cosine(from)), b * (sine(to) - sine(from)));
      this.#lengths[degree] = this.#lengths[degree - 1] + chord;
    }
  }

  lengthTo(angle: number): number {
    const lengths = this.#lengths;
    const halves = Math.round(angle / HALF_TURN);
    const rest = angle - halves * HALF_TURN;
    const degrees = Math.abs(rest) / 64;
    const whole = Math.min(89, Math.floor(degrees));
    const part = lengths[whole] + (lengths[whole + 1] - lengths[whole]) * (degrees - whole);
    return halves * 2 * lengths[90] + Math.sign(rest) * part;
  }

  angleAt(length: number): number {
    const lengths = this.#lengths;
    const halves = Math.round(length / (2 * lengths[90]));
    const rest = length - halves * 2 * lengths[90];
    const part = Math.abs(rest);
    let whole = 0;
    while (whole < 89 && lengths[whole + 1] < part) whole++;
    const degrees = whole + (part - lengths[whole]) / (lengths[whole + 1] - lengths[whole]);
    return halves * HALF_TURN + Math.sign(rest) * degrees * 64;
  }
}
