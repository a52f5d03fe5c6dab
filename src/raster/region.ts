import type { Rect } from "../base/rect.ts";
import {
  appendBand,
  type Band,
  bandsContain,
  boundsOfBands,
  combineBands,
  DIFFERENCE,
  INTERSECTION,
  offsetBands,
  rectangleBands,
  sameBands,
  UNION,
  XOR,
} from "./bands.ts";
import { checkImage, Image } from "./image.ts";
import { checkCoordinate, checkRect } from "./surface.ts";

let readBands: (region: Region) => readonly Band[];

/** An immutable set of pixels. Every operation returns a new region. */
export class Region {
  #bands: readonly Band[] = [];
  #bounds: Readonly<Rect> | undefined;
  #rectangles: readonly Readonly<Rect>[] | undefined;

  static {
    readBands = (region) => region.#bands;
  }

  /** Makes the region that a rectangle, or several, cover. With none, it is empty. */
  constructor(rectangles?: Rect | Iterable<Rect>) {
    if (rectangles === undefined) return;
    const action = "make a region";
    if (typeof rectangles !== "object" || rectangles === null || !(Symbol.iterator in rectangles)) {
      this.#bands = bandsOf(rectangles, action);
      return;
    }
    // Merging in pairs keeps many rectangles from taking quadratic time.
    let parts = Array.from(rectangles, (rect) => bandsOf(rect, action));
    while (parts.length > 1) {
      const merged = [];
      for (let i = 0; i < parts.length; i += 2) merged.push(combineBands(parts[i], parts[i + 1] ?? [], UNION));
      parts = merged;
    }
    this.#bands = parts[0] ?? [];
  }

  /** The pixels of an image that are not black or, if it has alpha, not fully transparent. */
  static fromImage(image: Image): Region {
    const { width, height, data, format } = checkImage(image, "make a region from an image");
    const bits = format === "rgba" ? 0xff000000 : 0xffffff;
    const bands: Band[] = [];
    for (let y = 0; y < height; y++) {
      const edges: number[] = [];
      for (let x = 0; x < width; x++) {
        const isSet = (data[y * width + x] & bits) !== 0;
        const wasSet = edges.length % 2 === 1;
        if (isSet !== wasSet) edges.push(x);
      }
      if (edges.length % 2 === 1) edges.push(width);
      appendBand(bands, y, y + 1, edges);
    }
    return Region.#of(bands);
  }

  static #of(bands: readonly Band[]): Region {
    const region = new Region();
    region.#bands = bands;
    return region;
  }

  /** Whether the region holds no pixel. */
  get isEmpty(): boolean {
    return this.#bands.length === 0;
  }

  /** The smallest rectangle around the region; all zeros if it is empty. */
  get bounds(): Readonly<Rect> {
    this.#bounds ??= Object.freeze(boundsOfBands(this.#bands));
    return this.#bounds;
  }

  /** The region as rectangles that do not overlap, in rows from the top and from the left in each (X's `YXBanded`). */
  get rectangles(): readonly Readonly<Rect>[] {
    if (this.#rectangles) return this.#rectangles;
    const rectangles = [];
    for (const { top, bottom, edges } of this.#bands) {
      for (let i = 0; i < edges.length; i += 2) {
        rectangles.push(Object.freeze({ x: edges[i], y: top, width: edges[i + 1] - edges[i], height: bottom - top }));
      }
    }
    this.#rectangles = Object.freeze(rectangles);
    return this.#rectangles;
  }

  /** The pixels in either. */
  union(other: Region | Rect): Region {
    return Region.#of(combineBands(this.#bands, bandsOf(other, "unite regions"), UNION));
  }

  /** The pixels in both. */
  intersect(other: Region | Rect): Region {
    return Region.#of(combineBands(this.#bands, bandsOf(other, "intersect regions"), INTERSECTION));
  }

  /** The pixels in this region but not in the other. */
  subtract(other: Region | Rect): Region {
    return Region.#of(combineBands(this.#bands, bandsOf(other, "subtract a region"), DIFFERENCE));
  }

  /** The pixels in exactly one of the two. */
  xor(other: Region | Rect): Region {
    return Region.#of(combineBands(this.#bands, bandsOf(other, "xor regions"), XOR));
  }

  /** The region moved right by `dx` and down by `dy`. */
  offset(dx: number, dy: number): Region {
    dx = checkCoordinate(dx, "offset a region", "dx");
    dy = checkCoordinate(dy, "offset a region", "dy");
    if (dx === 0 && dy === 0) return this;
    return Region.#of(offsetBands(this.#bands, dx, dy));
  }

  /** Whether a point lies in the region. A fractional point counts as the pixel that it falls in. */
  contains(x: number, y: number): boolean {
    checkCoordinate(x, "test a point", "x");
    checkCoordinate(y, "test a point", "y");
    return bandsContain(this.#bands, x, y);
  }

  /** Whether both hold the same pixels. */
  equals(other: Region | Rect): boolean {
    return sameBands(this.#bands, bandsOf(other, "compare regions"));
  }

  /** A bitmap of the given size, with its corner at (0, 0), in which the region's pixels are set. */
  toImage(width: number, height: number): Image {
    const image = new Image(width, height, { format: "bitmap" });
    const visible = this.intersect({ x: 0, y: 0, width, height });
    for (const { top, bottom, edges } of visible.#bands) {
      for (let row = top * image.width; row < bottom * image.width; row += image.width) {
        for (let i = 0; i < edges.length; i += 2) image.data.fill(1, row + edges[i], row + edges[i + 1]);
      }
    }
    return image;
  }
}

/** @internal The bands of a caller's region or rectangle. `action` is as in "unite regions". */
export function bandsOf(area: Region | Rect, action: string): readonly Band[] {
  return area instanceof Region ? readBands(area) : rectangleBands(checkRect(area, action));
}
