import { checkAllFinite, checkCount, domRefusal, matrixFrom } from "./arguments.ts";
import { parseCssColor, type Rgba } from "./css/color.ts";
import { IDENTITY, type Matrix, multiply, scaling } from "./geometry/matrix.ts";
import type { Gradient, Source, Stop, Texture } from "./render/sources.ts";
import type { Picture } from "./render/surface.ts";

/** @internal The key of the method that gives a gradient or pattern as it is now, under a transform. */
export const TO_SOURCE: unique symbol = Symbol("toSource");

/** Colours that blend into each other, for `fillStyle` and `strokeStyle`. A context makes it. */
export class CanvasGradient {
  readonly #kind: Gradient["kind"];
  readonly #geometry: readonly number[];
  #stops: readonly Stop[] = [];

  /** @internal */
  constructor(kind: Gradient["kind"], geometry: readonly number[]) {
    this.#kind = kind;
    this.#geometry = geometry;
  }

  /** `"CanvasGradient"`, by which libraries tell it from a colour. */
  get [Symbol.toStringTag](): string {
    return "CanvasGradient";
  }

  /** Puts a CSS colour at an offset from 0, the gradient's start, to 1, its end. */
  addColorStop(...args: [offset: number, color: string]): void {
    checkCount(args, 2, "addColorStop");
    checkAllFinite(args, 1, "addColorStop");
    const [offset, text] = args;
    if (offset < 0 || offset > 1) throw domRefusal("IndexSizeError", offset, "add a colour stop at", "from 0 to 1");
    const color = parseCssColor(`${text}`);
    if (!color) throw domRefusal("SyntaxError", text, "add the colour stop", "a CSS colour");
    const place = this.#stops.findLastIndex((stop) => stop.offset <= offset) + 1;
    this.#stops = this.#stops.toSpliced(place, 0, { offset, color });
  }

  /** @internal */
  [TO_SOURCE](transform: Matrix): Source {
    return { kind: this.#kind, geometry: this.#geometry, stops: this.#stops, transform };
  }
}

/** A picture that repeats, for `fillStyle` and `strokeStyle`. A context makes it. */
export class CanvasPattern {
  readonly #picture: Picture;
  /** From the picture's pixels to its units. */
  readonly #toUnits: Matrix;
  readonly #repetition: Texture["repetition"];
  #transform = IDENTITY;

  /** @internal */
  constructor(picture: Picture, zoom: number, repetition: Texture["repetition"]) {
    this.#picture = picture;
    this.#toUnits = scaling(1 / zoom, 1 / zoom);
    this.#repetition = repetition;
  }

  /** `"CanvasPattern"`, by which libraries tell it from a colour. */
  get [Symbol.toStringTag](): string {
    return "CanvasPattern";
  }

  /** Sets how the picture is moved, turned and scaled, before the context's own transform. */
  setTransform(transform?: DOMMatrix2DInit): void {
    this.#transform = matrixFrom(transform) ?? this.#transform;
  }

  /** @internal */
  [TO_SOURCE](outer: Matrix, filter: Texture["filter"]): Source {
    const transform = multiply(multiply(outer, this.#transform), this.#toUnits);
    return { kind: "texture", picture: this.#picture, repetition: this.#repetition, filter, transform };
  }
}

/** @internal What `fillStyle` and `strokeStyle` hold. */
export type Paint = Rgba | CanvasGradient | CanvasPattern;
