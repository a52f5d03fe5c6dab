import { DRAW, drawing } from "../../ffi/drawing.ts";
import type { GC } from "../raster/gc.ts";
import { GC_STATE, type GCState } from "../raster/gc_state.ts";
import type { Connection } from "../x11/connection.ts";
import type { Target } from "./device.ts";
import type { ServerGC } from "./server_gc.ts";

/** The requests that take a list of shapes. */
export type BatchKind = "XFillRectangles" | "XDrawRectangles" | "XDrawSegments" | "XDrawPoints";

/** Servers overflow well before the protocol's 16 bits run out, so they get no outline that reaches beyond this. */
export const MAX_REACH = 16383;

// Large enough to spread the cost of a call, small enough that the server starts while we go on.
const CAPACITY = 4 * 2048;

/** Merges like shapes into one request, which goes out before any other does. */
export class Batch {
  readonly #connection: Connection;
  readonly #gc: ServerGC;
  readonly #x = drawing();
  readonly #shorts = new Int16Array(CAPACITY);
  #length = 0;
  #kind: BatchKind | undefined;
  #target: Target | undefined;
  // While these hold, a shape like the last one that lies in the box needs no checks and no change on the server.
  #state: GCState | undefined;
  #version = -1;
  #left = 0;
  #top = 0;
  #right = 0;
  #bottom = 0;

  constructor(connection: Connection, gc: ServerGC) {
    this.#connection = connection;
    this.#gc = gc;
  }

  /** Adds a shape of four numbers, or a point, for which the shared GC has been made ready. */
  add(kind: BatchKind, target: Target, state: GCState, a: number, b: number, c: number, d: number): void {
    if (kind !== this.#kind || target !== this.#target || this.#length > CAPACITY - 4) {
      this.#connection.defer(this.#send);
      this.#kind = kind;
      this.#target = target;
    }
    this.#push(a, b, c, d);
    if (kind === "XDrawPoints") this.#length -= 2;
    const { clip } = this.#gc;
    const margin = kind === "XFillRectangles" ? 0 : state.lineWidth;
    this.#state = state;
    this.#version = state.version;
    this.#left = Math.max(target.left, clip.left) + margin - target.originX;
    this.#top = Math.max(target.top, clip.top) + margin - target.originY;
    this.#right = Math.min(target.right, clip.right, MAX_REACH) - margin - target.originX;
    this.#bottom = Math.min(target.bottom, clip.bottom, MAX_REACH) - margin - target.originY;
  }

  /** Takes a caller's unchecked line, if it can simply follow the last. */
  tryLine(target: Target, gc: GC, x1: number, y1: number, x2: number, y2: number): boolean {
    if (!this.#continues("XDrawSegments", target, gc) || !this.#holds(x1, y1) || !this.#holds(x2, y2)) return false;
    const { originX, originY } = target;
    this.#push(x1 + originX, y1 + originY, x2 + originX, y2 + originY);
    return true;
  }

  /** Takes a caller's unchecked rectangle to fill, if it can simply follow the last. */
  tryFill(target: Target, gc: GC, x: number, y: number, width: number, height: number): boolean {
    if (!this.#continues("XFillRectangles", target, gc) || !this.#holds(x, y)) return false;
    if (!isWithin(width, 0, this.#right - x + 1) || !isWithin(height, 0, this.#bottom - y + 1)) return false;
    this.#push(x + target.originX, y + target.originY, width, height);
    return true;
  }

  /** Makes the next shape go the long way, as it must after the viewport changes. */
  interrupt(): void {
    this.#version = -1;
  }

  #continues(kind: BatchKind, target: Target, gc: GC): boolean {
    return kind === this.#kind && target === this.#target && this.#length <= CAPACITY - 4 &&
      gc?.[GC_STATE] === this.#state && this.#state!.version === this.#version;
  }

  #holds(x: number, y: number): boolean {
    return isWithin(x, this.#left, this.#right) && isWithin(y, this.#top, this.#bottom);
  }

  #push(a: number, b: number, c: number, d: number): void {
    const shorts = this.#shorts;
    const at = this.#length;
    shorts[at] = a;
    shorts[at + 1] = b;
    shorts[at + 2] = c;
    shorts[at + 3] = d;
    this.#length = at + 4;
  }

  readonly #send = (): void => {
    const kind = this.#kind;
    const { pixmap } = this.#target!;
    const length = this.#length;
    const x = this.#x;
    const gc = this.#gc.handle;
    const shorts = this.#shorts;
    this.#kind = undefined;
    this.#target = undefined;
    this.#length = 0;
    const display = this.#connection.display;
    if (kind === "XFillRectangles") x.XFillRectangles(display, pixmap, gc, shorts, length / 4);
    else if (kind === "XDrawSegments") x.XDrawSegments(display, pixmap, gc, shorts, length / 4);
    else if (kind === "XDrawRectangles") x.XDrawRectangles(display, pixmap, gc, shorts, length / 4);
    else x.XDrawPoints(display, pixmap, gc, shorts, length / 2, DRAW.CoordModeOrigin);
  };
}

function isWithin(value: number, min: number, end: number): boolean {
  return typeof value === "number" && (value | 0) === value && value >= min && value < end;
}
