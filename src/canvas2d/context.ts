import { refusal } from "../base/checks.ts";
import { intersect } from "../base/rect.ts";
import type { Image } from "../raster/image.ts";
import { areFinite, checkAllFinite, checkAllIntegers, checkCount, checkFillRule } from "./arguments.ts";
import { checkRadius, domRefusal } from "./arguments.ts";
import type { Canvas2D } from "./canvas2d.ts";
import type { CanvasView } from "./canvas_view.ts";
import { Path } from "./geometry/path.ts";
import { checkDataSize, intoImageData, normalized, originalOf, pictureFromData, placeImage } from "./images.ts";
import { CanvasGradient, CanvasPattern, type Paint, TO_SOURCE } from "./paints.ts";
import { PATH, Path2D } from "./path2d.ts";
import type { Bitmap } from "./render/bitmap.ts";
import { type FillRule, type Shape, shapeContains } from "./render/shapes.ts";
import type { Source } from "./render/sources.ts";
import { CanvasSettings, STATE } from "./settings.ts";
import { filterOf, INITIAL_STATE, type State } from "./state.ts";
import { measureLine, type TextMetrics } from "./text/line.ts";
import { drawLine } from "./text/lettering.ts";

/** What `drawImage` and `createPattern` take. */
export type CanvasImageSource = Image | Canvas2D | CanvasView;

/** What the first call of `getContext` can ask for. */
export interface CanvasRenderingContext2DSettings {
  /** With `false` the canvas is opaque, and black where nothing is drawn. True by default. */
  alpha?: boolean;
  /** Accepted, and of no effect: reading pixels is always quick. */
  willReadFrequently?: boolean;
}

/** About how many bytes one step of a path holds. */
const STEP_SIZE = 56;
const REPETITIONS = ["repeat", "repeat-x", "repeat-y", "no-repeat"] as const;

/** The HTML standard's 2D drawing context. `getContext("2d")` of a {@linkcode Canvas2D} or a view gives it. */
export class CanvasRenderingContext2D extends CanvasSettings {
  /** The canvas that it draws on. */
  readonly canvas: Canvas2D | CanvasView;
  readonly #bitmap: Bitmap;
  #saved: State[] = [];

  /** @internal */
  constructor(canvas: Canvas2D | CanvasView, bitmap: Bitmap) {
    super();
    this.canvas = canvas;
    this.#bitmap = bitmap;
  }

  /** `"CanvasRenderingContext2D"`. */
  get [Symbol.toStringTag](): string {
    return "CanvasRenderingContext2D";
  }

  /** What the context was made with. */
  getContextAttributes(): CanvasRenderingContext2DSettings {
    return { alpha: !this.#bitmap.opaque };
  }

  /** Always false. */
  isContextLost(): boolean {
    return false;
  }

  /** Remembers the settings, the transform and the clip. */
  save(): void {
    this.#saved.push(this[STATE]);
  }

  /** Goes back to what the last `save` remembered. */
  restore(): void {
    this[STATE] = this.#saved.pop() ?? this[STATE];
  }

  /** Empties the canvas and the path, and puts every setting back to what it was at first. */
  reset(): void {
    this.#saved = [];
    this[STATE] = INITIAL_STATE;
    this.beginPath();
    this.#bitmap.clear();
  }

  /** Makes a rectangle transparent. */
  clearRect(...args: [x: number, y: number, width: number, height: number]): void {
    const path = this.#rectangle(args, "clearRect");
    const { clip } = this[STATE];
    if (path) this.#bitmap.perform(0, () => this.#bitmap.erase(path, clip));
  }

  /** Fills a rectangle, and leaves the path alone. */
  fillRect(...args: [x: number, y: number, width: number, height: number]): void {
    const path = this.#rectangle(args, "fillRect");
    if (path && args[2] !== 0 && args[3] !== 0) this.#draw({ path }, this.#source(this[STATE].fillStyle));
  }

  /** Outlines a rectangle, and leaves the path alone. */
  strokeRect(...args: [x: number, y: number, width: number, height: number]): void {
    const path = this.#rectangle(args, "strokeRect");
    if (path) this.#draw({ path, pen: this[STATE] }, this.#source(this[STATE].strokeStyle));
  }

  /** Empties the path. */
  beginPath(): void {
    this[PATH] = new Path();
  }

  /** Fills the current path, or a given one. */
  fill(...args: [fillRule?: FillRule] | [path: Path2D, fillRule?: FillRule]): void {
    const path = this.#takePath(args, 1);
    this.#draw({ path, rule: checkFillRule(args[0]) }, this.#source(this[STATE].fillStyle));
  }

  /** Draws a line along the current path, or a given one. */
  stroke(...args: [path?: Path2D]): void {
    const path = this.#takePath(args, args[0] === undefined ? 1 : 0);
    this.#draw({ path, pen: this[STATE] }, this.#source(this[STATE].strokeStyle));
  }

  /** Confines drawing to the inside of the current path, or a given one, until `restore`. */
  clip(...args: [fillRule?: FillRule] | [path: Path2D, fillRule?: FillRule]): void {
    const path = this.#takePath(args, 1).copy();
    this[STATE] = { ...this[STATE], clip: { path, rule: checkFillRule(args[0]), outer: this[STATE].clip } };
  }

  /** Whether `fill` would cover a point, which the transform does not apply to. */
  isPointInPath(
    ...args: [x: number, y: number, fillRule?: FillRule] | [path: Path2D, x: number, y: number, fillRule?: FillRule]
  ): boolean {
    const path = this.#takePath(args, 3);
    const rule = checkFillRule(args[2]);
    return areFinite(args, 2, "isPointInPath") && shapeContains({ path, rule }, args[0] as number, args[1]);
  }

  /** Whether `stroke` would cover a point, which the transform does not apply to. */
  isPointInStroke(...args: [x: number, y: number] | [path: Path2D, x: number, y: number]): boolean {
    const shape = { path: this.#takePath(args, 2), pen: this[STATE] };
    return areFinite(args, 2, "isPointInStroke") && shapeContains(shape, args[0] as number, args[1]);
  }

  /** Draws one line of text, squeezed if it is wider than `maxWidth`. */
  fillText(...args: [text: string, x: number, y: number, maxWidth?: number]): void {
    this.#drawText(args, "fillText");
  }

  /** Outlines one line of text, squeezed if it is wider than `maxWidth`. */
  strokeText(...args: [text: string, x: number, y: number, maxWidth?: number]): void {
    this.#drawText(args, "strokeText");
  }

  /** The size of one line of text in the current font. The transform does not apply. */
  measureText(...args: [text: string]): TextMetrics {
    checkCount(args, 1, "measureText");
    return measureLine(`${args[0]}`, this[STATE]);
  }

  /** Makes a gradient that runs from one point to another. */
  createLinearGradient(...args: [x0: number, y0: number, x1: number, y1: number]): CanvasGradient {
    checkAllFinite(args, 4, "createLinearGradient");
    return new CanvasGradient("linear", args);
  }

  /** Makes a gradient that runs from one circle to another. */
  createRadialGradient(
    ...args: [x0: number, y0: number, r0: number, x1: number, y1: number, r1: number]
  ): CanvasGradient {
    checkAllFinite(args, 6, "createRadialGradient");
    checkRadius(Math.min(args[2], args[5]), "createRadialGradient");
    return new CanvasGradient("radial", args);
  }

  /** Makes a gradient that runs clockwise around a point, from an angle in radians. */
  createConicGradient(...args: [startAngle: number, x: number, y: number]): CanvasGradient {
    checkAllFinite(args, 3, "createConicGradient");
    return new CanvasGradient("conic", args);
  }

  /** Makes a pattern of a picture as it is now. It is `null` for an image with no pixels. */
  createPattern(...args: [image: CanvasImageSource, repetition: string | null]): CanvasPattern | null {
    checkCount(args, 2, "createPattern");
    const original = originalOf(args[0], "make a pattern of");
    const name = args[1] === null ? "" : `${args[1]}`;
    const repetition = REPETITIONS.find((each) => each === (name || "repeat"));
    if (!repetition) {
      throw domRefusal(
        "SyntaxError",
        args[1],
        "repeat a pattern by",
        '"repeat", "repeat-x", "repeat-y" or "no-repeat"',
      );
    }
    const { width, height, zoom } = original;
    if (width === 0 || height === 0) return null;
    return new CanvasPattern(original.read({ x: 0, y: 0, width, height }), zoom, repetition);
  }

  /** Draws a picture at a point, or scaled into a rectangle, or a part of it scaled into a rectangle. */
  drawImage(
    image: CanvasImageSource,
    ...args:
      | [x: number, y: number]
      | [x: number, y: number, width: number, height: number]
      | [sx: number, sy: number, sw: number, sh: number, x: number, y: number, width: number, height: number]
  ): void {
    const count = Math.min(args.length, 8);
    if (count !== 2 && count !== 4 && count !== 8) {
      throw new TypeError(`Cannot call drawImage with ${count + 1} arguments: it takes 3, 5 or 9`);
    }
    const original = originalOf(image, "draw the picture");
    if (!areFinite(args, count, "drawImage")) return;
    const whole = [0, 0, original.width / original.zoom, original.height / original.zoom];
    const [sx, sy, sw, sh, x, y, width = sw, height = sh] = count === 8 ? args as number[] : [...whole, ...args];
    const state = this[STATE];
    const to = normalized(x, y, width, height);
    const placed = placeImage(original, normalized(sx, sy, sw, sh), to, state.transform, filterOf(state));
    if (placed) this.#draw({ path: placed.path }, placed.texture, placed.texture.picture.pixels.byteLength);
  }

  /** Makes transparent `ImageData` of a size, or of the size of other `ImageData`. */
  createImageData(...args: [width: number, height: number] | [like: ImageData]): ImageData {
    const [like] = args;
    if (like instanceof ImageData) return new ImageData(like.width, like.height);
    checkAllIntegers(args, 2, "createImageData");
    const [width, height] = (args as number[]).map(Math.abs);
    checkDataSize(width, height);
    return new ImageData(width, height);
  }

  /** Copies a rectangle of pixels. Those outside the canvas are transparent. */
  getImageData(...args: [x: number, y: number, width: number, height: number]): ImageData {
    checkAllIntegers(args, 4, "getImageData");
    const rect = normalized(args[0], args[1], args[2], args[3]);
    checkDataSize(rect.width, rect.height);
    return intoImageData(this.#bitmap.readUnits(rect));
  }

  /** Replaces pixels with all of `data`, or with a part of it. No setting, transform or clip applies. */
  putImageData(
    data: ImageData,
    ...args:
      | [x: number, y: number]
      | [x: number, y: number, dirtyX: number, dirtyY: number, dirtyWidth: number, dirtyHeight: number]
  ): void {
    if (!(data instanceof ImageData)) throw refusal(data, "put the image data", "an ImageData");
    checkAllIntegers(args, args.length > 2 ? 6 : 2, "putImageData");
    const [x, y, left = 0, top = 0, width = data.width, height = data.height] = args;
    const whole = { x: 0, y: 0, width: data.width, height: data.height };
    const part = intersect(normalized(left, top, width, height), whole);
    if (!part) return;
    const bitmap = this.#bitmap;
    const picture = pictureFromData(data, part, bitmap.opaque);
    bitmap.perform(picture.pixels.byteLength, () => bitmap.writeUnits(picture, x + part.x, y + part.y));
  }

  #rectangle(args: number[], method: string): Path | undefined {
    if (!areFinite(args, 4, method)) return undefined;
    return new Path().rectangle(this[STATE].transform, args[0], args[1], args[2], args[3]);
  }

  /** Removes a leading `Path2D` from arguments, of which there are at most `others` without one. */
  #takePath(args: unknown[], others: number): Path {
    if (args[0] instanceof Path2D) return (args.shift() as Path2D)[PATH].transformed(this[STATE].transform);
    if (args.length > others) throw refusal(args[0], "use the path", "a Path2D");
    return this[PATH];
  }

  #source(paint: Paint): Source {
    return "alpha" in paint ? paint : paint[TO_SOURCE](this[STATE].transform, filterOf(this[STATE]));
  }

  #draw(shape: Shape, source: Source, bytes = 0): void {
    const bitmap = this.#bitmap;
    const state = this[STATE];
    const lasting = bitmap.keepsJournal ? { ...shape, path: shape.path.copy() } : shape;
    bitmap.perform(bytes + shape.path.steps * STEP_SIZE, () => bitmap.draw(lasting, source, state));
  }

  #drawText(args: [string, number, number, number?], method: "fillText" | "strokeText"): void {
    checkCount(args, 3, method);
    const text = `${args[0]}`;
    const place = args.slice(1, args[3] === undefined ? 3 : 4) as number[];
    if (!areFinite(place, place.length, method)) return;
    const [x, y, maxWidth = Infinity] = place;
    if (maxWidth <= 0) return;
    const state = this[STATE];
    const stroked = method === "strokeText";
    const source = this.#source(stroked ? state.strokeStyle : state.fillStyle);
    const bitmap = this.#bitmap;
    bitmap.perform(2 * text.length, () => drawLine(bitmap, { text, x, y, maxWidth, stroked }, source, state));
  }
}
