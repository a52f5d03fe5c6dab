import { refusal } from "../base/checks.ts";
import { areFinite, matrixFrom } from "./arguments.ts";
import { formatCssColor, parseCssColor } from "./css/color.ts";
import { type FontStretch, formatCssFont, parseCssFont, parseLength, STRETCHES } from "./css/font.ts";
import { IDENTITY, type Matrix, multiply, rotation, scaling, translation } from "./geometry/matrix.ts";
import { CanvasGradient, CanvasPattern, type Paint } from "./paints.ts";
import { CanvasPath, TRANSFORM } from "./path2d.ts";
import { type CompositeOperation, OPERATORS } from "./render/compositing.ts";
import type { LineCap, LineJoin } from "./render/shapes.ts";
import { type ImageSmoothingQuality, INITIAL_STATE, type State } from "./state.ts";
import type { TextAlign, TextBaseline } from "./text/line.ts";

/** @internal The key of a context's current state. */
export const STATE: unique symbol = Symbol("state");

const OPERATIONS = Object.keys(OPERATORS);
const BASELINES = ["top", "hanging", "middle", "alphabetic", "ideographic", "bottom"];

/** The settings of a context, which `save` and `restore` keep. A value that is not valid leaves a setting as it was. */
export class CanvasSettings extends CanvasPath {
  /** @internal */
  [STATE]: State = INITIAL_STATE;

  /** @internal */
  override get [TRANSFORM](): Matrix {
    return this[STATE].transform;
  }

  /** What shapes and text are filled with: a CSS colour, a gradient or a pattern. Black at first. */
  get fillStyle(): string | CanvasGradient | CanvasPattern {
    return shownPaint(this[STATE].fillStyle);
  }
  set fillStyle(value: string | CanvasGradient | CanvasPattern) {
    const fillStyle = paintFrom(value);
    if (fillStyle && fillStyle !== this[STATE].fillStyle) this[STATE] = { ...this[STATE], fillStyle };
  }

  /** What lines are drawn with. Black at first. */
  get strokeStyle(): string | CanvasGradient | CanvasPattern {
    return shownPaint(this[STATE].strokeStyle);
  }
  set strokeStyle(value: string | CanvasGradient | CanvasPattern) {
    const strokeStyle = paintFrom(value);
    if (strokeStyle && strokeStyle !== this[STATE].strokeStyle) this[STATE] = { ...this[STATE], strokeStyle };
  }

  /** The opacity of all drawing, from 0 to 1. It is 1 at first. */
  get globalAlpha(): number {
    return this[STATE].globalAlpha;
  }
  set globalAlpha(value: number) {
    const globalAlpha = +value;
    if (Number.isFinite(globalAlpha) && globalAlpha >= 0 && globalAlpha <= 1) {
      this[STATE] = { ...this[STATE], globalAlpha };
    }
  }

  /** How drawing combines with what is there. `"source-over"` at first. */
  get globalCompositeOperation(): CompositeOperation {
    return this[STATE].globalCompositeOperation;
  }
  set globalCompositeOperation(value: CompositeOperation) {
    this.#choose("globalCompositeOperation", value, OPERATIONS);
  }

  /** The width of lines. 1 at first. */
  get lineWidth(): number {
    return this[STATE].lineWidth;
  }
  set lineWidth(value: number) {
    const lineWidth = +value;
    if (Number.isFinite(lineWidth) && lineWidth > 0) this[STATE] = { ...this[STATE], lineWidth };
  }

  /** How lines end. `"butt"` at first. */
  get lineCap(): LineCap {
    return this[STATE].lineCap;
  }
  set lineCap(value: LineCap) {
    this.#choose("lineCap", value, ["butt", "round", "square"]);
  }

  /** How lines turn corners. `"miter"` at first. */
  get lineJoin(): LineJoin {
    return this[STATE].lineJoin;
  }
  set lineJoin(value: LineJoin) {
    this.#choose("lineJoin", value, ["miter", "round", "bevel"]);
  }

  /** How many line widths long a pointed corner may be before it is cut off. 10 at first. */
  get miterLimit(): number {
    return this[STATE].miterLimit;
  }
  set miterLimit(value: number) {
    const miterLimit = +value;
    if (Number.isFinite(miterLimit) && miterLimit > 0) this[STATE] = { ...this[STATE], miterLimit };
  }

  /** How far into the dash pattern a line starts. 0 at first. */
  get lineDashOffset(): number {
    return this[STATE].lineDashOffset;
  }
  set lineDashOffset(value: number) {
    const lineDashOffset = +value;
    if (Number.isFinite(lineDashOffset)) this[STATE] = { ...this[STATE], lineDashOffset };
  }

  /** The CSS colour of shadows. Transparent at first, so that there are none. */
  get shadowColor(): string {
    return formatCssColor(this[STATE].shadowColor);
  }
  set shadowColor(value: string) {
    const shadowColor = parseCssColor(`${value}`);
    if (shadowColor) this[STATE] = { ...this[STATE], shadowColor };
  }

  /** How soft shadows are. 0 at first. */
  get shadowBlur(): number {
    return this[STATE].shadowBlur;
  }
  set shadowBlur(value: number) {
    const shadowBlur = +value;
    if (Number.isFinite(shadowBlur) && shadowBlur >= 0) this[STATE] = { ...this[STATE], shadowBlur };
  }

  /** How far to the right shadows fall, whatever the transform. 0 at first. */
  get shadowOffsetX(): number {
    return this[STATE].shadowOffsetX;
  }
  set shadowOffsetX(value: number) {
    const shadowOffsetX = +value;
    if (Number.isFinite(shadowOffsetX)) this[STATE] = { ...this[STATE], shadowOffsetX };
  }

  /** How far down shadows fall, whatever the transform. 0 at first. */
  get shadowOffsetY(): number {
    return this[STATE].shadowOffsetY;
  }
  set shadowOffsetY(value: number) {
    const shadowOffsetY = +value;
    if (Number.isFinite(shadowOffsetY)) this[STATE] = { ...this[STATE], shadowOffsetY };
  }

  /** Whether scaled pictures are smooth, and not blocky. True at first. */
  get imageSmoothingEnabled(): boolean {
    return this[STATE].imageSmoothingEnabled;
  }
  set imageSmoothingEnabled(value: boolean) {
    this[STATE] = { ...this[STATE], imageSmoothingEnabled: Boolean(value) };
  }

  /** `"low"` at first. The others are slower, and better where a picture shrinks to less than half. */
  get imageSmoothingQuality(): ImageSmoothingQuality {
    return this[STATE].imageSmoothingQuality;
  }
  set imageSmoothingQuality(value: ImageSmoothingQuality) {
    this.#choose("imageSmoothingQuality", value, ["low", "medium", "high"]);
  }

  /** The font, as in CSS: `"italic bold 14px Inter, sans-serif"`. It is `"10px sans-serif"` at first. */
  get font(): string {
    return formatCssFont(this[STATE].font);
  }
  set font(value: string) {
    const font = parseCssFont(`${value}`);
    if (font) this[STATE] = { ...this[STATE], font };
  }

  /** How narrow or wide a face of the family is used. Setting `font` sets this too. */
  get fontStretch(): FontStretch {
    return this[STATE].font.stretch;
  }
  set fontStretch(value: FontStretch) {
    if (!Object.hasOwn(STRETCHES, value)) return;
    this[STATE] = { ...this[STATE], font: { ...this[STATE].font, stretch: value } };
  }

  /** Whether pairs of letters such as AV move closer. `"auto"` at first, with which they do. */
  get fontKerning(): "auto" | "normal" | "none" {
    return this[STATE].fontKerning;
  }
  set fontKerning(value: "auto" | "normal" | "none") {
    this.#choose("fontKerning", value, ["auto", "normal", "none"]);
  }

  /** Which part of a text lies at its x. `"start"` at first. */
  get textAlign(): TextAlign {
    return this[STATE].textAlign;
  }
  set textAlign(value: TextAlign) {
    this.#choose("textAlign", value, ["start", "end", "left", "right", "center"]);
  }

  /** Which part of a text lies at its y. `"alphabetic"` at first. */
  get textBaseline(): TextBaseline {
    return this[STATE].textBaseline;
  }
  set textBaseline(value: TextBaseline) {
    this.#choose("textBaseline", value, BASELINES);
  }

  /** The direction of text as a whole. `"inherit"` at first, which is left to right. */
  get direction(): "ltr" | "rtl" | "inherit" {
    return this[STATE].direction;
  }
  set direction(value: "ltr" | "rtl" | "inherit") {
    this.#choose("direction", value, ["ltr", "rtl", "inherit"]);
  }

  /** A CSS length that is added after each letter. `"0px"` at first. */
  get letterSpacing(): string {
    return this[STATE].letterSpacing;
  }
  set letterSpacing(value: string) {
    const letterSpacing = `${value}`.trim().toLowerCase();
    if (parseLength(letterSpacing, 1) !== undefined) this[STATE] = { ...this[STATE], letterSpacing };
  }

  /** A CSS length that is added to each space. `"0px"` at first. */
  get wordSpacing(): string {
    return this[STATE].wordSpacing;
  }
  set wordSpacing(value: string) {
    const wordSpacing = `${value}`.trim().toLowerCase();
    if (parseLength(wordSpacing, 1) !== undefined) this[STATE] = { ...this[STATE], wordSpacing };
  }

  /** Sets the lengths of dashes and gaps in turn. An empty list makes lines solid. */
  setLineDash(segments: Iterable<number>): void {
    if (typeof segments !== "object" || !(Symbol.iterator in Object(segments))) {
      throw refusal(segments, "set the dashes to", "a list of numbers");
    }
    const lengths = Array.from(segments, (length) => +length);
    if (!lengths.every((length) => length >= 0 && length < Infinity)) return;
    this[STATE] = { ...this[STATE], lineDash: lengths.length % 2 === 0 ? lengths : lengths.concat(lengths) };
  }

  /** A copy of the dash pattern. */
  getLineDash(): number[] {
    return [...this[STATE].lineDash];
  }

  /** Moves the origin. */
  translate(...args: [x: number, y: number]): void {
    if (areFinite(args, 2, "translate")) this.#apply(translation(args[0], args[1]));
  }

  /** Scales what is drawn from now on. */
  scale(...args: [x: number, y: number]): void {
    if (areFinite(args, 2, "scale")) this.#apply(scaling(args[0], args[1]));
  }

  /** Turns what is drawn from now on clockwise, by an angle in radians. */
  rotate(...args: [angle: number]): void {
    if (areFinite(args, 1, "rotate")) this.#apply(rotation(args[0]));
  }

  /** Multiplies the transform by another. */
  transform(...args: [a: number, b: number, c: number, d: number, e: number, f: number]): void {
    if (!areFinite(args, 6, "transform")) return;
    const [a, b, c, d, e, f] = args;
    this.#apply({ a, b, c, d, e, f });
  }

  /** Replaces the transform, by six numbers or a `DOMMatrix`. */
  setTransform(
    ...args: [a: number, b: number, c: number, d: number, e: number, f: number] | [transform?: DOMMatrix2DInit]
  ): void {
    if (args.length > 1 && !areFinite(args, 6, "setTransform")) return;
    const [a, b, c, d, e, f] = args as number[];
    const transform = args.length > 1 ? { a, b, c, d, e, f } : matrixFrom(args[0] as DOMMatrix2DInit);
    if (transform) this[STATE] = { ...this[STATE], transform };
  }

  /** A copy of the transform. */
  getTransform(): DOMMatrix {
    const { a, b, c, d, e, f } = this[STATE].transform;
    return new DOMMatrix([a, b, c, d, e, f]);
  }

  /** Undoes all moving, scaling and turning. */
  resetTransform(): void {
    this[STATE] = { ...this[STATE], transform: IDENTITY };
  }

  #apply(matrix: Matrix): void {
    this[STATE] = { ...this[STATE], transform: multiply(this[STATE].transform, matrix) };
  }

  #choose(key: keyof State, value: string, choices: readonly string[]): void {
    const text = `${value}`;
    if (text !== this[STATE][key] && choices.includes(text)) this[STATE] = { ...this[STATE], [key]: text };
  }
}

function paintFrom(value: string | CanvasGradient | CanvasPattern): Paint | undefined {
  return value instanceof CanvasGradient || value instanceof CanvasPattern ? value : parseCssColor(`${value}`);
}

function shownPaint(paint: Paint): string | CanvasGradient | CanvasPattern {
  return "alpha" in paint ? formatCssColor(paint) : paint;
}
