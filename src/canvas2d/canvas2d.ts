import type { Image } from "../raster/image.ts";
import { Backing, checkSide } from "./backing.ts";
import type { CanvasRenderingContext2D, CanvasRenderingContext2DSettings } from "./context.ts";

/** A canvas in memory. It needs no display, and has nothing to free. */
export class Canvas2D {
  readonly #backing = new Backing(this);

  /** Makes a transparent canvas. Each side may be from 0 to 32767 pixels, and the whole at most 2^28 pixels. */
  constructor(width: number, height: number) {
    this.#backing.restart(checkSide(width, "width"), checkSide(height, "height"), 1);
  }

  /** The width in pixels. Setting it empties the canvas and resets its context, as on the web. */
  get width(): number {
    return this.#backing.bitmap.width;
  }
  set width(width: number) {
    this.#backing.restart(checkSide(width, "width"), this.height, 1);
  }

  /** The height in pixels. Setting it empties the canvas and resets its context, as on the web. */
  get height(): number {
    return this.#backing.bitmap.height;
  }
  set height(height: number) {
    this.#backing.restart(this.width, checkSide(height, "height"), 1);
  }

  /** The context that draws on it, which is the same at every call. */
  getContext(type: "2d", settings?: CanvasRenderingContext2DSettings): CanvasRenderingContext2D;
  /** There is no other kind of context, so any other name gives `null`. */
  getContext(type: string, settings?: CanvasRenderingContext2DSettings): CanvasRenderingContext2D | null;
  getContext(type: string, settings?: CanvasRenderingContext2DSettings): CanvasRenderingContext2D | null {
    return this.#backing.getContext(type, settings);
  }

  /** Copies the pixels into an `"rgba"` image. */
  toImage(): Image {
    return this.#backing.toImage();
  }
}
