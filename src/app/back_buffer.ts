import {
  type Canvas,
  createBackBuffer,
  disposeBackBuffer,
  present,
  resizeBackBuffer,
  setViewport,
} from "../graphics/canvas.ts";
import { enclose, intersect, type Rect, type Size } from "../base/rect.ts";
import type { Connection } from "../x11/connection.ts";

/** Past this many separate rectangles, painting the one that encloses them is cheaper. */
const MAX_RECTS = 8;

/** Adds a rectangle to a list, merging it with those that it overlaps. */
function accumulate(rects: Rect[], rect: Rect): void {
  for (let i = 0; i < rects.length; i++) {
    if (rects.length < MAX_RECTS && !intersect(rects[i], rect)) continue;
    return accumulate(rects, enclose(rects.splice(i, 1)[0], rect));
  }
  rects.push(rect);
}

/** The pixels of a window, kept in a pixmap, with what needs painting again and what needs showing again. */
export class BackBuffer {
  readonly #connection: Connection;
  readonly #window: number;
  readonly #onChange: () => void;
  #whole: Rect;
  #canvas: Canvas | undefined;
  #damaged: Rect[] = [];
  #exposed: Rect[] = [];

  /** `onChange` is called when there is something to paint or show. */
  constructor(connection: Connection, window: number, size: Size, onChange: () => void) {
    this.#connection = connection;
    this.#window = window;
    this.#onChange = onChange;
    this.#whole = { x: 0, y: 0, ...size };
    this.damage();
  }

  get canvas(): Canvas {
    const { width, height } = this.#whole;
    this.#canvas ??= createBackBuffer(this.#connection, width, height, () => this.expose(this.#whole));
    return this.#canvas;
  }

  resize(size: Size): void {
    this.#whole = { x: 0, y: 0, ...size };
    if (this.#canvas) resizeBackBuffer(this.#canvas, size.width, size.height);
    this.#damaged = [];
    this.damage();
  }

  /** Marks an area, by default all, as needing paint. */
  damage(rect: Rect = this.#whole): void {
    const visible = intersect(rect, this.#whole);
    if (!visible) return;
    accumulate(this.#damaged, visible);
    this.#onChange();
  }

  /** Marks an area whose pixels are right here but not on the screen. */
  expose(rect: Rect): void {
    accumulate(this.#exposed, rect);
    this.#onChange();
  }

  /** Has `paint` redraw the damage, then copies all that changed to the window. */
  flush(paint: (canvas: Canvas, damage: Rect[]) => void): void {
    if (this.#damaged.length === 0 && this.#exposed.length === 0) return;
    const damage = this.#damaged.splice(0);
    const canvas = this.canvas;
    if (damage.length > 0) {
      paint(canvas, damage);
      if (!this.#canvas) return;
      setViewport(canvas, 0, 0, undefined);
    }
    for (const rect of this.#exposed.splice(0)) accumulate(damage, rect);
    for (const rect of damage) present(canvas, this.#window, rect);
  }

  dispose(): void {
    if (this.#canvas) disposeBackBuffer(this.#canvas);
    this.#canvas = undefined;
  }
}
