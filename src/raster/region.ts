import { checkImage, Image } from "./image.ts";
import type { Rect } from "../base/rect.ts";
import { checkCoordinate, checkRect } from "./surface.ts";

/** @internal Rows from `top` up to `bottom` that hold the same runs. */
export interface Band {
  /** The first row. */
  readonly top: number;
  /** The row after the last. */
  bottom: number;
  /** Strictly rising: the start of a run, its end, the start of the next, and so on. */
  readonly edges: readonly number[];
}

/** @internal The key of a region's bands. */
export const BANDS: unique symbol = Symbol("bands");

// Truth tables: bit (inFirst + 2 * inSecond) says whether a pixel is kept.
const UNION = 0b1110;
const INTERSECT = 0b1000;
const SUBTRACT = 0b0010;
const XOR = 0b0110;

/** An immutable set of pixels. Every operation returns a new region. */
export class Region {
  #bands: readonly Band[] = [];
  #bounds: Readonly<Rect> | undefined;
  #rectangles: readonly Readonly<Rect>[] | undefined;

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
      for (let i = 0; i < parts.length; i += 2) merged.push(combine(parts[i], parts[i + 1] ?? [], UNION));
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
        if (((data[y * width + x] & bits) !== 0) !== (edges.length % 2 === 1)) edges.push(x);
      }
      if (edges.length % 2 === 1) edges.push(width);
      append(bands, y, y + 1, edges);
    }
    return Region.#of(bands);
  }

  static #of(bands: readonly Band[]): Region {
    const region = new Region();
    region.#bands = bands;
    return region;
  }

  /** @internal The bands, from the top down. */
  get [BANDS](): readonly Band[] {
    return this.#bands;
  }

  /** Whether the region holds no pixel. */
  get isEmpty(): boolean {
    return this.#bands.length === 0;
  }

  /** The smallest rectangle around the region; all zeros if it is empty. */
  get bounds(): Readonly<Rect> {
    if (this.#bounds) return this.#bounds;
    const bands = this.#bands;
    if (bands.length === 0) return this.#bounds = Object.freeze({ x: 0, y: 0, width: 0, height: 0 });
    let left = Infinity;
    let right = -Infinity;
    for (const { edges } of bands) {
      left = Math.min(left, edges[0]);
      right = Math.max(right, edges[edges.length - 1]);
    }
    const y = bands[0].top;
    return this.#bounds = Object.freeze({
      x: left,
      y,
      width: right - left,
      height: bands[bands.length - 1].bottom - y,
    });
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
    return this.#rectangles = Object.freeze(rectangles);
  }

  /** The pixels in either. */
  union(other: Region | Rect): Region {
    return Region.#of(combine(this.#bands, bandsOf(other, "unite regions"), UNION));
  }

  /** The pixels in both. */
  intersect(other: Region | Rect): Region {
    return Region.#of(combine(this.#bands, bandsOf(other, "intersect regions"), INTERSECT));
  }

  /** The pixels in this region but not in the other. */
  subtract(other: Region | Rect): Region {
    return Region.#of(combine(this.#bands, bandsOf(other, "subtract a region"), SUBTRACT));
  }

  /** The pixels in exactly one of the two. */
  xor(other: Region | Rect): Region {
    return Region.#of(combine(this.#bands, bandsOf(other, "xor regions"), XOR));
  }

  /** The region moved right by `dx` and down by `dy`. */
  offset(dx: number, dy: number): Region {
    dx = checkCoordinate(dx, "offset a region", "dx");
    dy = checkCoordinate(dy, "offset a region", "dy");
    if (dx === 0 && dy === 0) return this;
    return Region.#of(
      this.#bands.map(({ top, bottom, edges }) => ({
        top: top + dy,
        bottom: bottom + dy,
        edges: edges.map((x) => x + dx),
      })),
    );
  }

  /** Whether a point lies in the region. A fractional point counts as the pixel that it falls in. */
  contains(x: number, y: number): boolean {
    checkCoordinate(x, "test a point", "x");
    checkCoordinate(y, "test a point", "y");
    const band = this.#bands[findBand(this.#bands, y)];
    return band !== undefined && band.top <= y && countEdges(band.edges, x) % 2 === 1;
  }

  /** Whether both hold the same pixels. */
  equals(other: Region | Rect): boolean {
    const bands = bandsOf(other, "compare regions");
    return bands.length === this.#bands.length &&
      this.#bands.every((band, i) =>
        band.top === bands[i].top && band.bottom === bands[i].bottom && sameEdges(band.edges, bands[i].edges)
      );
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

/** @internal The index of the first band that ends below row `y`. */
export function findBand(bands: readonly Band[], y: number): number {
  let low = 0;
  for (let high = bands.length; low < high;) {
    const middle = low + high >> 1;
    if (bands[middle].bottom <= y) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** @internal How many edges lie at or left of `x`: odd inside a run. */
export function countEdges(edges: readonly number[], x: number): number {
  let low = 0;
  for (let high = edges.length; low < high;) {
    const middle = low + high >> 1;
    if (edges[middle] <= x) low = middle + 1;
    else high = middle;
  }
  return low;
}

function bandsOf(area: Region | Rect, action: string): readonly Band[] {
  if (area instanceof Region) return area[BANDS];
  const { x, y, width, height } = checkRect(area, action);
  return width > 0 && height > 0 ? [{ top: y, bottom: y + height, edges: [x, x + width] }] : [];
}

function sameEdges(a: readonly number[], b: readonly number[]): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** Joins equal neighbours, so that a set of pixels has exactly one representation. */
function append(bands: Band[], top: number, bottom: number, edges: readonly number[]): void {
  if (edges.length === 0) return;
  const last = bands.at(-1);
  if (last?.bottom === top && sameEdges(last.edges, edges)) last.bottom = bottom;
  else bands.push({ top, bottom, edges });
}

function combine(first: readonly Band[], second: readonly Band[], table: number): Band[] {
  const bands: Band[] = [];
  let y = -Infinity;
  for (let i = 0, j = 0; i < first.length || j < second.length;) {
    const aTop = i < first.length ? first[i].top : Infinity;
    const bTop = j < second.length ? second[j].top : Infinity;
    const top = Math.max(y, Math.min(aTop, bTop));
    const a = aTop <= top ? first[i] : undefined;
    const b = bTop <= top ? second[j] : undefined;
    y = Math.min(a ? a.bottom : aTop, b ? b.bottom : bTop);
    if (a && b) append(bands, top, y, combineEdges(a.edges, b.edges, table));
    else if (a && table & 2) append(bands, top, y, a.edges);
    else if (b && table & 4) append(bands, top, y, b.edges);
    if (a?.bottom === y) i++;
    if (b?.bottom === y) j++;
  }
  return bands;
}

function combineEdges(a: readonly number[], b: readonly number[], table: number): number[] {
  const edges: number[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    const x = j === b.length || (i < a.length && a[i] < b[j]) ? a[i] : b[j];
    if (a[i] === x) i++;
    if (b[j] === x) j++;
    if ((table >> (i & 1) + 2 * (j & 1) & 1) !== (edges.length & 1)) edges.push(x);
  }
  return edges;
}
