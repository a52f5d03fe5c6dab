// Seeded random shapes, GC values and clips, in the form that oracle.js draws.
import { Image } from "../../src/raster/image.ts";
import { Dice } from "../support/dice.js";
import { CHOICES } from "./oracle.js";

export const SIDE = 64;

/** A seeded source of the things that cases are made of. */
class CaseDice extends Dice {
  noise(width, height, format) {
    const image = new Image(width, height, { format });
    image.data.forEach((_, i, data) => data[i] = this.int(0, format === "bitmap" ? 1 : 0xffffff));
    return image;
  }

  /** Points that are cramped, inside the image or well outside it, some level with or equal to the one before. */
  points(min, max) {
    const [low, high] = this.pick([[26, 36], [4, 60], [4, 60], [-20, 84], [-150, 200]]);
    const points = [];
    for (let count = this.int(min, max); count > 0; count--) {
      for (const _ of "xy") points.push(points.length > 1 && this.oneIn(7) ? points.at(-2) : this.int(low, high));
    }
    return points;
  }

  /** The arguments of a method that takes a point list. */
  path(min, max) {
    const points = this.points(min, max);
    if (this.oneIn(4)) points.push(...points.slice(0, 2));
    return this.oneIn(4) ? [points.map((value, i) => i < 2 ? value : value - points[i - 2]), "previous"] : [points];
  }

  box() {
    const most = this.pick([8, 30, 56, 56, 120]);
    const width = this.int(0, most);
    const height = this.oneIn(4) ? width : this.int(0, most);
    return [(SIDE - width >> 1) + this.int(-12, 12), (SIDE - height >> 1) + this.int(-12, 12), width, height];
  }

  /** The ends of a line that passes through the image from far outside it. */
  longLine() {
    const x = this.int(-3000, 3000);
    const y = this.int(-3000, 3000);
    return [x, y, this.int(0, 2 * SIDE) - x, this.int(0, 2 * SIDE) - y];
  }

  /** The box of a large ellipse whose outline passes through the image. */
  largeBox() {
    const width = this.int(100, 1600);
    const height = this.oneIn(4) ? width : this.int(100, 1600);
    const angle = this.int(0, 99);
    const corner = (size, along) => Math.round(SIDE / 2 - size / 2 * (1 + along));
    return [corner(width, Math.cos(angle)), corner(height, Math.sin(angle)), width, height];
  }

  angle() {
    return this.pick([this.int(-8, 8) * 45, this.int(-400, 400), this.int(-23040, 23040) / 64]);
  }

  arc() {
    return [...this.box(), this.angle(), this.angle()];
  }

  rect() {
    return { x: this.int(-8, 40), y: this.int(-8, 40), width: this.int(0, 60), height: this.int(0, 60) };
  }

  dashes() {
    return {
      lineStyle: this.pick(["onOffDash", "doubleDash"]),
      dashes: this.list(1, 4, () => this.int(1, 12)),
      dashOffset: this.int(0, 40),
    };
  }

  wide() {
    return { lineWidth: this.int(1, this.pick([4, 9, 16])) };
  }

  /** Colours, function, patterns and clip. */
  paint(format) {
    const most = format === "bitmap" ? 1 : 0xffffff;
    const values = { foreground: this.int(0, most), background: this.int(0, most) };
    if (this.oneIn(2)) values.function = this.pick([this.pick(CHOICES.function), "xor"]);
    if (format !== "bitmap" && this.oneIn(6)) values.planeMask = this.int(0, most);
    if (this.oneIn(4)) {
      values.fillStyle = this.pick(CHOICES.fillStyle);
      values.tile = this.noise(this.int(1, 9), this.int(1, 9), format);
      values.stipple = this.noise(this.int(1, 9), this.int(1, 9), "bitmap");
      values.patternX = this.int(-20, 20);
      values.patternY = this.int(-20, 20);
    }
    if (this.oneIn(3)) {
      values.clip = this.pick([this.rect(), this.list(0, 5, () => this.rect())]);
      if (this.oneIn(4)) values.clip = this.noise(50, 50, "bitmap");
      values.clipX = this.int(-9, 9);
      values.clipY = this.int(-9, 9);
    }
    return values;
  }
}

const line = (d) => d.oneIn(3) ? ["drawLine", ...d.points(2, 2)] : ["drawLines", ...d.path(0, 6)];
const ellipse = (d, method) => [method, ...d.box(), d.pick([0, 0, d.angle()]), d.pick([360, -360, 400])];

/** Each kind of shape makes [call, GC values]. */
export const KINDS = {
  "points": (d) => [d.oneIn(3) ? ["drawPoint", ...d.points(1, 1)] : ["drawPoints", ...d.path(0, 30)]],
  "filled rectangles": (d) => [["fillRectangle", ...d.box()]],
  "thin rectangles": (d) => [["drawRectangle", ...d.box()], d.oneIn(2) ? d.dashes() : {}],
  "wide rectangles": (d) => [["drawRectangle", ...d.box()], d.wide()],
  "thin lines": (d) => [line(d)],
  "thin dashed lines": (d) => [line(d), d.dashes()],
  "polygons": (d) => [["fillPolygon", ...d.path(0, 9)]],
  "many-sided polygons": (d) => [["fillPolygon", ...d.path(30, 60)]],
  "filled ellipses": (d) => [ellipse(d, "fillArc")],
  "wide lines": (d) => [line(d), d.wide()],
  "wide dashed lines": (d) => {
    const values = { ...d.wide(), ...d.dashes(), capStyle: d.pick(CHOICES.capStyle) };
    // Some joined lines with on-off dashes and projecting caps crash Xvfb 21.1.
    if (values.lineStyle === "onOffDash" && values.capStyle === "projecting") {
      return [["drawLine", ...d.points(2, 2)], values];
    }
    return [d.oneIn(8) ? ["drawRectangle", ...d.box()] : line(d), values];
  },
  "pie slices": (d) => [["fillArc", ...d.arc()], { arcMode: "pieSlice" }],
  "chords": (d) => [["fillArc", ...d.arc()], { arcMode: "chord" }],
  "thin ellipses": (d) => [ellipse(d, "drawArc")],
  "thin arcs": (d) => [["drawArc", ...d.arc()]],
  "thin dashed arcs": (d) => [["drawArc", ...d.arc()], d.dashes()],
  "wide ellipses": (d) => [ellipse(d, "drawArc"), d.wide()],
  "wide arcs": (d) => [["drawArc", ...d.arc()], d.wide()],
  "wide dashed arcs": (d) => {
    // Given a sweep of 0, Xvfb can draw the whole ellipse.
    return [["drawArc", ...d.box(), d.angle(), d.angle() || 1], { ...d.wide(), ...d.dashes() }];
  },
  "long thin lines": (d) => [["drawLine", ...d.longLine()], d.oneIn(2) ? d.dashes() : {}],
  "long wide lines": (d) => [["drawLine", ...d.longLine()], { ...d.wide(), ...d.oneIn(2) ? d.dashes() : {} }],
  "large polygons": (d) => [["fillPolygon", [...d.longLine(), ...d.longLine()]]],
  "large filled ellipses": (d) => [["fillArc", ...d.largeBox(), 0, 360]],
  "large thin ellipses": (d) => [["drawArc", ...d.largeBox(), 0, 360]],
  "large wide ellipses": (d) => [["drawArc", ...d.largeBox(), 0, 360], d.wide()],
};

/** Makes `count` cases of one kind. */
export function makeCases(kind, count, seed) {
  const dice = new CaseDice(seed);
  const images = { rgb: dice.noise(SIDE, SIDE, "rgb"), bitmap: dice.noise(SIDE, SIDE, "bitmap") };
  return Array.from({ length: count }, () => {
    const format = dice.oneIn(8) ? "bitmap" : "rgb";
    const values = dice.paint(format);
    for (const key of ["capStyle", "joinStyle", "fillRule", "arcMode"]) values[key] = dice.pick(CHOICES[key]);
    const [call, more] = KINDS[kind](dice);
    return { image: images[format], values: { ...values, ...more }, calls: [call] };
  });
}
