// A set of pixels as bands of rows, from the top down. Equal neighbours are joined, so a set has exactly one form.

import type { Rect } from "../base/rect.ts";

/** Rows from `top` up to `bottom` that hold the same runs. */
export interface Band {
  /** The first row. */
  readonly top: number;
  /** The row after the last. */
  bottom: number;
  /** Strictly rising: the start of a run, its end, the start of the next, and so on. */
  readonly edges: readonly number[];
}

/** Which pixels a combination of two sets keeps. */
export interface Operation {
  readonly onlyInFirst: boolean;
  readonly onlyInSecond: boolean;
  readonly inBoth: boolean;
}

export const UNION: Operation = { onlyInFirst: true, onlyInSecond: true, inBoth: true };
export const INTERSECTION: Operation = { onlyInFirst: false, onlyInSecond: false, inBoth: true };
export const DIFFERENCE: Operation = { onlyInFirst: true, onlyInSecond: false, inBoth: false };
export const XOR: Operation = { onlyInFirst: true, onlyInSecond: true, inBoth: false };

/** The bands of a rectangle in whole numbers. */
export function rectangleBands({ x, y, width, height }: Rect): Band[] {
  return width > 0 && height > 0 ? [{ top: y, bottom: y + height, edges: [x, x + width] }] : [];
}

/** The smallest rectangle around some bands; all zeros if there are none. */
export function boundsOfBands(bands: readonly Band[]): Rect {
  if (bands.length === 0) return { x: 0, y: 0, width: 0, height: 0 };
  let left = Infinity;
  let right = -Infinity;
  for (const { edges } of bands) {
    left = Math.min(left, edges[0]);
    right = Math.max(right, edges[edges.length - 1]);
  }
  const { top } = bands[0];
  return { x: left, y: top, width: right - left, height: bands[bands.length - 1].bottom - top };
}

/** The bands moved right by `dx` and down by `dy`. */
export function offsetBands(bands: readonly Band[], dx: number, dy: number): Band[] {
  return bands.map(({ top, bottom, edges }) => ({
    top: top + dy,
    bottom: bottom + dy,
    edges: edges.map((x) => x + dx),
  }));
}

/** Whether two lists of bands hold the same pixels. */
export function sameBands(a: readonly Band[], b: readonly Band[]): boolean {
  return a.length === b.length &&
    a.every(({ top, bottom, edges }, i) => top === b[i].top && bottom === b[i].bottom && sameEdges(edges, b[i].edges));
}

function sameEdges(a: readonly number[], b: readonly number[]): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) {
    if (a[i] !== b[i]) return false;
  }
  return true;
}

/** The edges in a row. */
export function edgesAt(bands: readonly Band[], y: number): readonly number[] {
  let low = 0;
  let high = bands.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (bands[middle].bottom <= y) low = middle + 1;
    else high = middle;
  }
  return low < bands.length && bands[low].top <= y ? bands[low].edges : [];
}

/** How many edges lie at or left of `x`: an odd number inside a run. */
export function countEdges(edges: readonly number[], x: number): number {
  let low = 0;
  let high = edges.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (edges[middle] <= x) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Whether a point lies in the bands. */
export function bandsContain(bands: readonly Band[], x: number, y: number): boolean {
  return countEdges(edgesAt(bands, y), x) % 2 === 1;
}

/** Adds rows below the last band. */
export function appendBand(bands: Band[], top: number, bottom: number, edges: readonly number[]): void {
  if (edges.length === 0) return;
  const last = bands.at(-1);
  if (last?.bottom === top && sameEdges(last.edges, edges)) last.bottom = bottom;
  else bands.push({ top, bottom, edges });
}

/** The pixels of two sets that an operation keeps. */
export function combineBands(first: readonly Band[], second: readonly Band[], operation: Operation): Band[] {
  const bands: Band[] = [];
  let bottom = -Infinity;
  let i = 0;
  let j = 0;
  while (i < first.length || j < second.length) {
    const aTop = i < first.length ? first[i].top : Infinity;
    const bTop = j < second.length ? second[j].top : Infinity;
    const top = Math.max(bottom, Math.min(aTop, bTop));
    const a = aTop <= top ? first[i] : undefined;
    const b = bTop <= top ? second[j] : undefined;
    bottom = Math.min(a ? a.bottom : aTop, b ? b.bottom : bTop);
    if (a && b) appendBand(bands, top, bottom, combineEdges(a.edges, b.edges, operation));
    else if (a && operation.onlyInFirst) appendBand(bands, top, bottom, a.edges);
    else if (b && operation.onlyInSecond) appendBand(bands, top, bottom, b.edges);
    if (a?.bottom === bottom) i++;
    if (b?.bottom === bottom) j++;
  }
  return bands;
}

function keeps(operation: Operation, inFirst: boolean, inSecond: boolean): boolean {
  if (inFirst) return inSecond ? operation.inBoth : operation.onlyInFirst;
  return inSecond && operation.onlyInSecond;
}

function combineEdges(a: readonly number[], b: readonly number[], operation: Operation): number[] {
  const edges: number[] = [];
  let i = 0;
  let j = 0;
  while (i < a.length || j < b.length) {
    const x = j === b.length || (i < a.length && a[i] < b[j]) ? a[i] : b[j];
    if (a[i] === x) i++;
    if (b[j] === x) j++;
    const wasInside = edges.length % 2 === 1;
    if (keeps(operation, i % 2 === 1, j % 2 === 1) !== wasInside) edges.push(x);
  }
  return edges;
}
