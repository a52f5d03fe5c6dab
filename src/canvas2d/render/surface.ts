import { CAIRO, cairo } from "../../../ffi/cairo.ts";
import type { Pointer } from "../../../ffi/memory.ts";
import type { Box } from "../geometry/box.ts";
import { type Matrix, translation } from "../geometry/matrix.ts";
import type { Path, PathSink } from "../geometry/path.ts";

/** Pixels as cairo stores them: `0xAARRGGBB`, premultiplied, row by row. */
export interface Picture {
  readonly pixels: Uint32Array<ArrayBuffer>;
  readonly width: number;
  readonly height: number;
}

/** A transparent picture. */
export function blankPicture(width: number, height: number): Picture {
  // The engine may move the elements of a small array that was made without a buffer, and cairo keeps their address.
  return { pixels: new Uint32Array(new ArrayBuffer(4 * width * height)), width, height };
}

/** Lends a picture to cairo, which must be done with it before it is collected. */
export function wrapPicture({ pixels, width, height }: Picture, opaque = false): Pointer {
  const format = opaque ? CAIRO.CAIRO_FORMAT_RGB24 : CAIRO.CAIRO_FORMAT_ARGB32;
  return cairo().cairo_image_surface_create_for_data(pixels, format, width, height, 4 * width);
}

const matrixArgument = new Float64Array(new ArrayBuffer(48));

/** A `cairo_matrix_t`, good until the next call. */
export function cairoMatrix({ a, b, c, d, e, f }: Matrix): Float64Array<ArrayBuffer> {
  matrixArgument.set([a, b, c, d, e, f]);
  return matrixArgument;
}

/** A cairo context that draws into a picture, which stands for a box of the canvas. */
export class Surface implements PathSink, Disposable {
  readonly picture: Picture;
  readonly box: Box;
  /** From the canvas's pixels to the picture's. */
  readonly placement: Matrix;
  readonly context: Pointer;
  /** The picture that cairo's source reads, which must outlive the drawing. */
  borrowed: Picture | undefined;
  readonly #cairo = cairo();

  constructor(box: Box, picture = blankPicture(box.right - box.left, box.bottom - box.top), opaque = false) {
    this.box = box;
    this.picture = picture;
    this.placement = translation(-box.left, -box.top);
    const target = wrapPicture(picture, opaque);
    this.context = this.#cairo.cairo_create(target);
    this.#cairo.cairo_surface_destroy(target);
  }

  /** Whether cairo has met an error, after which it ignores every call. */
  get failed(): boolean {
    return this.#cairo.cairo_status(this.context) !== CAIRO.CAIRO_STATUS_SUCCESS;
  }

  /** Makes a path, which must have been confined, cairo's current one. */
  trace(path: Path): void {
    this.#cairo.cairo_new_path(this.context);
    path.play(this, this.placement);
  }

  moveTo(x: number, y: number): void {
    this.#cairo.cairo_move_to(this.context, x, y);
  }

  lineTo(x: number, y: number): void {
    this.#cairo.cairo_line_to(this.context, x, y);
  }

  curveTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): void {
    this.#cairo.cairo_curve_to(this.context, x1, y1, x2, y2, x, y);
  }

  close(): void {
    this.#cairo.cairo_close_path(this.context);
  }

  [Symbol.dispose](): void {
    this.#cairo.cairo_destroy(this.context);
  }
}
