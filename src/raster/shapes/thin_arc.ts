import { clamp, firstWhere, modulo } from "../arithmetic.ts";
import { MAIN_INK, type SpanWriter } from "../span_writer.ts";
import { FULL_TURN } from "../surface.ts";
import { type Arc, cosine, HALF_TURN, QUARTER_TURN, signOfX, signOfY, sine } from "./arc.ts";
import { Dashes } from "./dashes.ts";

/** An arc starts in the first turn, runs for at most one more, and may end on the first pixel of a third. */
const MAX_QUARTERS = 9;

/**
 * The pixels of a quarter of a thin ellipse, numbered from its top to its side, as distances from its centre. They are
 * the ones that the midpoint algorithm visits, but any of them can be found without walking to it.
 */
class QuarterPath {
  /** The number of the last pixel. */
  readonly last: number;
  /** After `seek`, the pixel's place. */
  x = 0;
  y = 0;
  /** Half the width and half the height. Where one ends in .5, so do all distances along it. */
  readonly a: number;
  readonly b: number;
  /** Where the path turns from a step a column to a step a row. */
  readonly #turn: number;
  readonly #turnY: number;
  /** Where it runs out of rows. */
  readonly #side: number;
  readonly #sideX: number;

  constructor(a: number, b: number) {
    this.a = a;
    this.b = b;
    const earliestTurn = a % 1 === 0 && a > 0 ? 1 : 0;
    const turn = firstWhere(earliestTurn, Math.floor(a), (index) => {
      const x = a % 1 + index;
      const y = this.#flatY(x);
      return y <= 0.5 || b * b * (x + 0.5) > a * a * y;
    });
    this.#turn = turn;
    this.#turnY = this.#flatY(a % 1 + turn);
    this.#side = turn + Math.floor(this.#turnY);
    this.#sideX = this.#side > turn ? this.#steepX(b % 1) : a % 1 + turn;
    this.last = this.#side + a - this.#sideX;
  }

  seek(index: number): this {
    if (index <= this.#turn) {
      this.x = this.a % 1 + index;
      this.y = this.#flatY(this.x);
    } else if (index <= this.#side) {
      this.y = this.#turnY - (index - this.#turn);
      this.x = this.#steepX(this.y);
    } else {
      this.x = this.#sideX + index - this.#side;
      this.y = this.b % 1;
    }
    return this;
  }

  #flatY(x: number): number {
    if (x <= 1) return this.b;
    const previousY = x <= 2 ? this.b : this.#nearestY(x - 1);
    return Math.max(this.#nearestY(x), previousY - 1, this.b % 1);
  }

  #nearestY(x: number): number {
    const { a, b } = this;
    return b - Math.floor(b - b * Math.sqrt((a - x) * (a + x)) / a + 0.5);
  }

  #steepX(y: number): number {
    const { a, b } = this;
    const turnX = a % 1 + this.#turn;
    const nearestX = a - Math.ceil(a - a * Math.sqrt((b - y) * (b + y)) / b - 0.5);
    return clamp(nearestX, turnX, turnX + this.#turnY - y);
  }
}

/** Whether a quarter, counted counter-clockwise from three o'clock, leads from the side to the top or bottom. */
function leavesSide(quarter: number): boolean {
  return quarter % 2 === 0;
}

/** One thin arc. Its "places" number the pixels of the whole ellipse counter-clockwise from three o'clock. */
class ThinArc {
  readonly #writer: SpanWriter;
  readonly #arc: Arc;
  readonly #path: QuarterPath;
  /** 1 if the quarters that meet at the top share a pixel, else 0. */
  readonly #sharedTop: number;
  readonly #placesInHalf: number;
  readonly #dashed: boolean;
  /** Whether a dashed arc comes back to the quarter that it left. */
  readonly #laps: boolean;
  readonly #firstPlace: number;
  readonly #lastPlace: number;

  constructor(writer: SpanWriter, arc: Arc) {
    const sweep = Math.abs(arc.sweep);
    const start = arc.sweep < 0 ? modulo(arc.start - sweep, FULL_TURN) : arc.start;
    const sharedSide = arc.height % 2 === 0 ? 1 : 0;
    this.#writer = writer;
    this.#arc = arc;
    this.#path = new QuarterPath(arc.width / 2, arc.height / 2);
    this.#sharedTop = arc.width % 2 === 0 ? 1 : 0;
    this.#placesInHalf = 2 * (this.#path.last + 1) - this.#sharedTop - sharedSide;
    this.#dashed = writer.state.lineStyle !== "solid";
    this.#laps = this.#dashed && Math.floor((start + sweep) / QUARTER_TURN) - Math.floor(start / QUARTER_TURN) === 4;
    this.#firstPlace = this.#placeOf(start, false);
    this.#lastPlace = this.#findLastPlace(start, sweep);
  }

  draw(): void {
    for (let quarter = 0; quarter < MAX_QUARTERS; quarter++) {
      const from = Math.max(this.#firstPlace, this.#originOf(quarter));
      const to = Math.min(this.#lastPlace, this.#originOf(quarter + 1) - 1);
      if (from <= to) this.#drawQuarter(quarter, from, to);
    }
  }

  /** The first place of a quarter. */
  #originOf(quarter: number): number {
    const halves = Math.floor(quarter / 2) * this.#placesInHalf;
    return leavesSide(quarter) ? halves : halves + this.#path.last + 1 - this.#sharedTop;
  }

  #findLastPlace(start: number, sweep: number): number {
    const endOfLoop = this.#firstPlace + 2 * this.#placesInHalf - 1;
    let place = this.#firstPlace;
    if (sweep === FULL_TURN) place = endOfLoop;
    else if (sweep > 0) place = Math.min(this.#placeOf(start + sweep, true), endOfLoop);
    // The X.Org server leaves out the last pixel of a lap that ends in a quarter leading away from the top or bottom.
    const dropsLast = this.#laps && start % HALF_TURN >= QUARTER_TURN &&
      this.#placeOf(start + sweep - FULL_TURN, false) !== this.#placeOf(start - start % QUARTER_TURN, false);
    return dropsLast ? place - 1 : place;
  }

  /**
   * Like the X.Org server, finds an angle's pixel by its column near the top and bottom, and by its row elsewhere.
   * Several may match: the one nearest the top or bottom counts, except at the start of some dashed arcs.
   */
  #placeOf(angle: number, isEnd: boolean): number {
    const path = this.#path;
    const { a, b, last } = path;
    let quarter = Math.floor(angle / QUARTER_TURN);
    const rising = leavesSide(quarter);
    const fromSide = rising ? angle % QUARTER_TURN : QUARTER_TURN - angle % QUARTER_TURN;
    const startsDashesOffAxis = this.#dashed && !isEnd && fromSide % QUARTER_TURN !== 0;
    const takesLastMatch = startsDashesOffAxis && (this.#laps || (!rising && this.#arc.sweep > 0));
    const isNearTop = fromSide > QUARTER_TURN / 2 || (fromSide === QUARTER_TURN / 2 && rising);
    let index: number;
    if (b === 0 || (a > 0 && isNearTop)) {
      const column = Math.floor(Math.abs(cosine(angle)) * (a + 0.5));
      const x = column - a % 1;
      index = firstWhere(0, last, (i) => path.seek(i).x >= x);
      if (column > 0) {
        if (takesLastMatch) index = firstWhere(index, last + 1, (i) => path.seek(i).x > x) - 1;
      } else if (rising && (isEnd || takesLastMatch)) {
        index = this.#sharedTop;
      } else {
        // At the very top or bottom, an end belongs to the quarter before and a start to the one after.
        const before = quarter - quarter % 2;
        quarter = isEnd ? before : before + 1;
      }
    } else {
      const y = Math.floor(Math.abs(sine(angle)) * b) + b % 1;
      const earliest = a > 0 ? this.#sharedTop : 0;
      index = fromSide === 0 && y === 0 ? last : firstWhere(earliest, last, (i) => path.seek(i).y <= y);
      if (takesLastMatch) index = firstWhere(index, last + 1, (i) => path.seek(i).y < y) - 1;
      if (y === 0 && isEnd && !rising) index--;
    }
    return this.#originOf(quarter) + (leavesSide(quarter) ? last - index : index);
  }

  /** Draws the places from `from` to `to` of one quarter. */
  #drawQuarter(quarter: number, from: number, to: number): void {
    const writer = this.#writer;
    const path = this.#path;
    const centreX = this.#arc.x + path.a;
    const centreY = this.#arc.y + path.b;
    const signX = signOfX(quarter);
    const signY = signOfY(quarter);
    const rising = leavesSide(quarter);
    const origin = this.#originOf(quarter);
    const seek = (place: number) => path.seek(rising ? path.last - (place - origin) : place - origin);

    // Both coordinates change one way along a quarter, so its visible pixels are consecutive.
    const headingX = rising ? -signX : signX;
    const headingY = rising ? signY : -signY;
    const isBeyondBox = (place: number, direction: 1 | -1): boolean => {
      seek(place);
      const x = centreX + signX * path.x;
      const y = centreY + signY * path.y;
      return (headingX * direction > 0 ? x >= writer.right : x < writer.left) ||
        (headingY * direction > 0 ? y >= writer.bottom : y < writer.top);
    };
    const enter = isBeyondBox(from, -1) ? firstWhere(from, to + 1, (place) => !isBeyondBox(place, -1)) : from;
    const leave = isBeyondBox(to, 1) ? firstWhere(from, to + 1, (place) => isBeyondBox(place, 1)) : to + 1;
    if (enter >= leave) return;

    const clockwise = this.#arc.sweep < 0;
    const drawsGaps = writer.state.lineStyle === "doubleDash";
    const dashes = this.#dashed ? new Dashes(writer.state) : undefined;
    dashes?.skip(clockwise ? this.#lastPlace - (leave - 1) : enter - this.#firstPlace);
    for (let i = 0; i < leave - enter; i++) {
      seek(clockwise ? leave - 1 - i : enter + i);
      const ink = dashes ? dashes.ink : MAIN_INK;
      if (ink === MAIN_INK || drawsGaps) writer.point(centreX + signX * path.x, centreY + signY * path.y, ink);
      dashes?.step();
    }
  }
}

/** Draws an arc of width 0. */
export function drawThinArc(writer: SpanWriter, arc: Arc): void {
  if (arc.width > 0 || arc.height > 0) new ThinArc(writer, arc).draw();
}
