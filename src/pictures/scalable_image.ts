import { hashOfPixels } from "../raster/pixels.ts";
import type { Size } from "../base/rect.ts";
import { Image } from "../raster/image.ts";

/** Draws a picture afresh, as an `"rgba"` image of exactly that size, or gives `undefined` if it cannot. */
export type Redraw = (size: Size) => Image | undefined;

/** No icon is larger, and drawing more would hold up the interface. */
export const MOST_REDRAWN_SIDE = 1024;

/** An image that is scaled by drawing it again from its source, for as long as the program has not drawn on it. */
class ScalableImage extends Image {
  readonly #redraw: Redraw;
  readonly #checksum: number;

  constructor({ width, height, data }: Image, redraw: Redraw) {
    super(width, height, { format: "rgba", data });
    this.#redraw = redraw;
    this.#checksum = hashOfPixels(this.data);
  }

  override scaled(width: number, height: number, options: { filter?: "smooth" | "nearest" } = {}): Image {
    const isSide = (side: number): boolean => Number.isInteger(side) && side >= 1 && side <= MOST_REDRAWN_SIDE;
    const isSmooth = (options?.filter ?? "smooth") === "smooth";
    const canRedraw = isSmooth && isSide(width) && isSide(height) && hashOfPixels(this.data) === this.#checksum;
    return (canRedraw ? this.#redraw({ width, height }) : undefined) ?? super.scaled(width, height, options);
  }
}

/** An `"rgba"` image with the same pixels, whose `scaled` asks `redraw`. */
export function scalable(image: Image, redraw: Redraw): Image {
  return new ScalableImage(image, redraw);
}
