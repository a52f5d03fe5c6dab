import { checkOptions, numberRefusal } from "../base/checks.ts";
import type { Image } from "../raster/image.ts";
import type { Canvas2D } from "./canvas2d.ts";
import type { CanvasView } from "./canvas_view.ts";
import { CanvasRenderingContext2D, type CanvasRenderingContext2DSettings } from "./context.ts";
import { bitmaps, MAX_PIXELS, MAX_SIDE } from "./images.ts";
import { Bitmap } from "./render/bitmap.ts";
import { intoImage } from "./render/pixels.ts";

/** Returns a caller's length for a side of a canvas, without its fraction. */
export function checkSide(length: number, side: "width" | "height"): number {
  if (typeof length === "number" && length >= 0 && length < MAX_SIDE + 1) return Math.floor(length) | 0;
  throw numberRefusal(length, `set a canvas's ${side} to`, `a number from 0 to ${MAX_SIDE}`);
}

/** What both kinds of canvas have: pixels, and one context. */
export class Backing {
  readonly bitmap: Bitmap = new Bitmap(0, 0);
  readonly #canvas: Canvas2D | CanvasView;
  #context: CanvasRenderingContext2D | undefined;

  constructor(canvas: Canvas2D | CanvasView) {
    this.#canvas = canvas;
    bitmaps.set(canvas, this.bitmap);
  }

  getContext(type: string, settings: CanvasRenderingContext2DSettings | undefined): CanvasRenderingContext2D | null {
    if (type !== "2d") return null;
    if (this.#context) return this.#context;
    const { alpha = true } = checkOptions(settings ?? {}, "get a context");
    this.bitmap.opaque = !alpha;
    this.bitmap.clear();
    this.#context = new CanvasRenderingContext2D(this.#canvas, this.bitmap);
    return this.#context;
  }

  /** Starts afresh at a size in pixels, as setting a canvas's width or height does. */
  restart(width: number, height: number, zoom: number): void {
    if (width * height > MAX_PIXELS) {
      throw new RangeError(`Cannot make a canvas of ${width} by ${height}: it may have at most ${MAX_PIXELS} pixels`);
    }
    this.bitmap.clear(width, height, zoom);
    this.#context?.reset();
  }

  toImage(): Image {
    const { width, height } = this.bitmap;
    return intoImage(this.bitmap.read({ x: 0, y: 0, width, height }));
  }
}
