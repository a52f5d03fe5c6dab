import { type Arc, cosine, QUARTER, sine } from "./arc.ts";
import { clamp, Dashes, EVEN, ODD, type Painter } from "../painter.ts";
import { Convex } from "./polygon.ts";
import { FULL_TURN } from "../surface.ts";

// A pixel centre on an outline is inside if the inside is to its right or, failing that, below it. Sampling a hair to
// the right, and far less than that downwards, applies the rule to curves that are only known to rounding error.
const NUDGE_X = 1e-6;
const NUDGE_Y = 1e-9;

/** Draws an arc of width 1 or more. */
export function drawWideArc(painter: Painter, arc: Arc): void {
  const pen = new Pen(painter, arc), style = painter.state.lineStyle;
  const end = arc.start + arc.sweep, direction = arc.sweep < 0 ? -1 : 1;
  painter.begin();
  if (style === "solid" || arc.sweep === 0 || (arc.width === 0 && arc.height === 0)) {
    const ink = style === "solid" ? EVEN : new Dashes(painter.state).ink;
    if (ink === EVEN || style === "doubleDash") {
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
      drawDashes(painter, pen, ruler, arc, ODD);
      painter.end();
      painter.begin();
    }
    drawDashes(painter, pen, ruler, arc, EVEN);
  }
  painter.end();
}

/** Draws the dashes, or the gaps, that are near enough to show. */
function drawDashes(painter: Painter, pen: Pen, ruler: Ruler, arc: Arc, ink: number): void {
  const direction = Math.sign(arc.sweep), origin = ruler.lengthTo(arc.start);
  const distanceTo = (angle: number) => direction * (ruler.lengthTo(angle) - origin);
  const end = arc.start + arc.sweep, total = distanceTo(end);
  const angleAt = (at: number) => at === 0 ? arc.start : at >= total ? end : ruler.angleAt(origin + direction * at);
  const capsAll = painter.state.lineStyle === "onOffDash";
  const dashes = new Dashes(painter.state);
  for (let count = 0, at = 0, quarter = Math.floor(arc.start / QUARTER); count < 5; count++, quarter += direction) {
    const near = nearAngles(painter, arc, quarter)?.map(distanceTo);
    if (!near) continue;
    const enter = Math.floor(Math.min(...near)), leave = Math.min(total, Math.max(...near));
    // Stopping short of the first dash that matters keeps that one whole.
    const skipped = Math.max(0, enter - 256 - at);
    dashes.skip(skipped);
    for (at += skipped; at < leave; at += dashes.remaining, dashes.next()) {
      if (dashes.ink !== ink || at + dashes.remaining < enter) continue;
      const from = angleAt(at), to = angleAt(at + dashes.remaining);
      pen.stroke(from, to, ink);
      if (capsAll || at === 0) pen.cap(from, -direction, ink);
      if (capsAll || to === end) pen.cap(to, direction, ink);
    }
  }
}

/** The angles between which a quarter of the ellipse runs close enough to the painter's box for the pen to reach it. */
function nearAngles(painter: Painter, arc: Arc, quarter: number): [number, number] | undefined {
  const a = arc.width / 2, b = arc.height / 2, margin = painter.state.lineWidth * 0.75 + 2;
  const centreX = arc.x + a, centreY = arc.y + b;
  const minX = ((quarter + 1) & 2 ? centreX - painter.right : painter.left - centreX) - margin;
  const minY = (quarter & 2 ? painter.top - centreY : centreY - painter.bottom) - margin;
  const maxX = minX + painter.right - painter.left + 2 * margin,
    maxY = minY + painter.bottom - painter.top + 2 * margin;
  if (minX > a || minY > b || maxX < 0 || maxY < 0) return undefined;
  const low = Math.max(maxX < a ? Math.acos(maxX / a) : 0, minY > 0 ? Math.asin(minY / b) : 0) / (Math.PI / 2);
  const high = Math.min(Math.acos(minX > 0 ? minX / a : 0), Math.asin(maxY < b ? maxY / b : 1)) / (Math.PI / 2);
  if (low > high) return undefined;
  const angle = (part: number) => (quarter + (quarter & 1 ? 1 - part : part)) * QUARTER;
  return [angle(low), angle(high)];
}

/** Measures along an ellipse from three o'clock, by chords of one degree. */
class Ruler {
  readonly #lengths = new Float64Array(91);

  constructor(a: number, b: number) {
    for (let degree = 1; degree <= 90; degree++) {
      const to = degree * 64, from = to - 64;
      const chord = Math.hypot(a * (cosine(to) - cosine(from)), b * (sine(to) - sine(from)));
      this.#lengths[degree] = this.#lengths[degree - 1] + chord;
    }
  }

  lengthTo(angle: number): number {
    const lengths = this.#lengths, halves = Math.round(angle / (2 * QUARTER)), rest = angle - halves * 2 * QUARTER;
    const degrees = Math.abs(rest) / 64, whole = Math.min(89, Math.floor(degrees));
    const part = lengths[whole] + (lengths[whole + 1] - lengths[whole]) * (degrees - whole);
    return halves * 2 * lengths[90] + Math.sign(rest) * part;
  }

  angleAt(length: number): number {
    const lengths = this.#lengths, halves = Math.round(length / (2 * lengths[90]));
    const rest = length - halves * 2 * lengths[90], part = Math.abs(rest);
    let whole = 0;
    while (whole < 89 && lengths[whole + 1] < part) whole++;
    const degrees = whole + (part - lengths[whole]) / (lengths[whole + 1] - lengths[whole]);
    return halves * 2 * QUARTER + Math.sign(rest) * degrees * 64;
  }
}

/**
 * Paints what a stroke as long as the line is wide sweeps over as it slides along an ellipse, square to it. The work is
 * done in the top right quarter, with y upwards, and mirrored. There a place on the ellipse is named by `normal`, the
 * stroke's direction in radians, because the stroke's ends move smoothly with it however flat the ellipse is.
 */
class Pen {
  readonly #painter: Painter;
  readonly #a: number;
  readonly #b: number;
  readonly #centreX: number;
  readonly #centreY: number;
  readonly #radius: number;
  /** Where the ellipse bends as tightly as the pen's radius, and the stroke's inner end turns back; or NaN. */
  readonly #cusp: number;
  readonly #shape = new Convex();
  /** After `#locate`, a point on the stroke, and how fast its y changes with the normal. */
  #x = 0;
  #y = 0;
  #slope = 0;

  constructor(painter: Painter, arc: Arc) {
    this.#painter = painter;
    this.#centreX = arc.x + arc.width / 2;
    this.#centreY = arc.y + arc.height / 2;
    const a = this.#a = arc.width / 2, b = this.#b = arc.height / 2;
    const radius = this.#radius = Math.max(1, painter.state.lineWidth) / 2;
    this.#cusp = Math.asin(Math.sqrt((Math.cbrt(a * a * b * b / radius) ** 2 - a * a) / (b * b - a * a)));
  }

  /** Paints between two angles. */
  stroke(from: number, to: number, ink: number): void {
    const low = Math.min(from, to), high = Math.max(from, to);
    for (let quarter = Math.floor(low / QUARTER); quarter * QUARTER < high; quarter++) {
      if (this.#a === 0 || this.#b === 0) {
        this.#slide(Math.max(low, quarter * QUARTER), Math.min(high, (quarter + 1) * QUARTER), ink);
        continue;
      }
      const p = this.#normalAt(Math.max(low, quarter * QUARTER));
      const q = this.#normalAt(Math.min(high, (quarter + 1) * QUARTER));
      const first = Math.min(p, q), last = Math.max(p, q), cusp = this.#cusp;
      if (first < cusp && cusp < last) {
        this.#sweep(quarter, first, cusp, ink);
        this.#sweep(quarter, cusp, last, ink);
      } else this.#sweep(quarter, first, last, ink);
    }
  }

  /** Paints the cap at an angle, facing counter-clockwise if `direction` is 1 and clockwise if it is -1. */
  cap(angle: number, direction: number, ink: number): void {
    const painter = this.#painter, style = painter.state.capStyle, radius = this.#radius;
    if (style !== "round" && style !== "projecting") return;
    const x = this.#centreX + this.#a * cosine(angle) - NUDGE_X, y = this.#centreY - this.#b * sine(angle) - NUDGE_Y;
    const speed = direction * Math.hypot(this.#a * sine(angle), this.#b * cosine(angle));
    // An ellipse that is only a line has no direction where it turns, so its caps reach both ways.
    const flat = this.#a === 0 || this.#b === 0;
    const dx = flat ? 1 : -this.#a * sine(angle) / speed, dy = flat ? 0 : -this.#b * cosine(angle) / speed;
    const shape = this.#shape.reset(y - 1.5 * radius, y + 1.5 * radius);
    const cut = (a: number, b: number, c: number) => shape.cut(0, 0, a, b, c - a * x - b * y);
    cut(dx, dy, flat ? radius : NUDGE_Y);
    if (style === "round") return shape.fillDisc(painter, x, y, radius, ink);
    cut(-dx, -dy, radius);
    cut(dy, -dx, radius);
    cut(-dy, dx, radius).fill(painter, ink);
  }

  /** Paints part of a quarter of an ellipse so flat that it is a line. */
  #slide(from: number, to: number, ink: number): void {
    const acrossX = this.#b > 0 ? this.#radius : 0, acrossY = this.#a > 0 ? this.#radius : 0;
    const x1 = this.#centreX + this.#a * cosine(from), x2 = this.#centreX + this.#a * cosine(to);
    const y1 = this.#centreY - this.#b * sine(from), y2 = this.#centreY - this.#b * sine(to);
    const left = Math.ceil(Math.min(x1, x2) - acrossX), right = Math.ceil(Math.max(x1, x2) + acrossX);
    const top = Math.ceil(Math.min(y1, y2) - acrossY), bottom = Math.ceil(Math.max(y1, y2) + acrossY);
    this.#painter.box(left, top, right, bottom, ink);
  }

  #normalAt(angle: number): number {
    return Math.atan2(this.#a * Math.abs(sine(angle)), this.#b * Math.abs(cosine(angle)));
  }

  /** Finds the point that lies `offset` outside the ellipse. */
  #locate(normal: number, offset: number): void {
    const aa = this.#a * this.#a, bb = this.#b * this.#b, cos = Math.cos(normal), sin = Math.sin(normal);
    const support = Math.sqrt(aa * cos * cos + bb * sin * sin);
    this.#x = (aa / support + offset) * cos;
    this.#y = (bb / support + offset) * sin;
    this.#slope = (aa * bb / (support * support * support) + offset) * cos;
  }

  /** The normal at which the point `offset` outside has height `y`, given one where it is lower and one higher. */
  #solve(y: number, offset: number, lower: number, higher: number, guess: number): number {
    let normal = (guess - lower) * (guess - higher) < 0 ? guess : (lower + higher) / 2;
    for (let tries = 0; tries < 100; tries++) {
      this.#locate(normal, offset);
      if (this.#y < y) lower = normal;
      else higher = normal;
      let next = normal + (y - this.#y) / this.#slope;
      if (Math.abs(y - this.#y) <= 1e-15 * Math.abs(y) || Math.abs(next - normal) < 1e-15) break;
      if (!((next - lower) * (next - higher) < 0)) next = (lower + higher) / 2;
      if (next === normal) break;
      normal = next;
    }
    return normal;
  }

  /** Where the stroke at a normal, extended if need be, has height `y`. */
  #crossing(normal: number, y: number): number {
    this.#locate(normal, 0);
    return this.#x + (y - this.#y) / Math.tan(normal);
  }

  /** Paints a range of normals in which neither end of the stroke changes its vertical direction. */
  #sweep(quarter: number, first: number, last: number, ink: number): void {
    const painter = this.#painter, a = this.#a, b = this.#b, radius = this.#radius;
    const signX = (quarter + 1) & 2 ? -1 : 1, signY = quarter & 2 ? 1 : -1;
    const heightAt = (normal: number, offset: number) => (this.#locate(normal, offset), this.#y);
    const outerFirst = heightAt(first, radius), outerLast = heightAt(last, radius);
    const innerFirst = heightAt(first, -radius), innerLast = heightAt(last, -radius);
    const near = this.#centreY + signY * Math.min(innerFirst, innerLast), far = this.#centreY + signY * outerLast;
    const top = clamp(Math.floor(Math.min(near, far)), painter.top, painter.bottom);
    const bottom = clamp(Math.ceil(Math.max(near, far)) + 1, painter.top, painter.bottom);
    for (let row = top, outer = NaN, inner = NaN; row < bottom; row++) {
      const y = signY * (row - this.#centreY + NUDGE_Y);
      if (y > outerLast || (y < innerFirst && y < innerLast)) continue;
      // The strokes that reach the row are those from `low` to `high`, and cross it at `lowX` and `highX`.
      let low = first, high = last, lowX = NaN, highX = NaN;
      if (y > outerFirst) {
        low = outer = this.#solve(y, radius, first, last, outer);
        lowX = this.#x;
      }
      if (y < innerLast) {
        high = inner = this.#solve(y, -radius, first, last, inner);
        highX = this.#x;
      } else if (y < innerFirst) {
        inner = this.#solve(y, -radius, last, first, inner);
        if (inner > low) low = inner, lowX = this.#x;
      }
      if (Number.isNaN(lowX)) lowX = this.#crossing(low, y);
      if (Number.isNaN(highX)) highX = this.#crossing(high, y);
      let min = Math.min(lowX, highX), max = Math.max(lowX, highX);
      // Between those, the crossing turns back where the stroke pivots on the row: at a centre of curvature.
      const sin = Math.cbrt(y * b / (b * b - a * a));
      if (sin > 0 && sin < 1) {
        const cos = Math.sqrt(1 - sin * sin), normal = Math.atan2(a * sin, b * cos);
        const x = (a * a - b * b) / a * cos * cos * cos;
        if (low < normal && normal < high) min = Math.min(min, x), max = Math.max(max, x);
      }
      const left = this.#centreX + (signX > 0 ? min : -max), right = this.#centreX + (signX > 0 ? max : -min);
      painter.span(row, Math.ceil(left - NUDGE_X), Math.ceil(right - NUDGE_X), ink);
    }
  }
}
