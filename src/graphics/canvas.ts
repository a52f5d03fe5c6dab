import { checkChoice, checkNumber, checkOptions, checkString, refusal, show } from "../base/checks.ts";
import { intersect, type Rect } from "../base/rect.ts";
import type { GC } from "../raster/gc.ts";
import { gcState } from "../raster/gc_state.ts";
import { checkImage, checkOpacity, type DrawImageOptions, Image } from "../raster/image.ts";
import { type Arc, checkArc } from "../raster/shapes/arc.ts";
import {
  checkCoordinate,
  checkPoints,
  checkRect,
  checkSize,
  type CoordinateMode,
  disposedError,
  type PointList,
  type Surface,
} from "../raster/surface.ts";
import type { Connection } from "../x11/connection.ts";
import { DisplayError } from "../x11/errors.ts";
import type { Batch } from "./batch.ts";
import { drawArc, drawLine, drawPath, drawPoint, drawRectangle, fillRectangle } from "./core_shapes.ts";
import { Device, Target } from "./device.ts";
import { getPixels } from "./pixel_format.ts";
import { MAX_SHORT } from "./server_gc.ts";
import { drawEllipse, drawRoundedBox, drawSmoothLines } from "./smooth_shapes.ts";
import { drawText } from "./text.ts";
import { blendImage, blendPremultiplied, putImage } from "./upload.ts";

const MAX_PIXELS = 0x10000000;

let wrap: (target: Target) => Canvas;
let targetOf: (canvas: Canvas) => Target;

/**
 * A picture that the X server holds and draws into: a window's contents, or one from `app.createCanvas`. Drawing never
 * waits for the server. The anti-aliased shapes take fractions, and use only the GC's foreground, line width and clip.
 */
export class Canvas implements Surface, Disposable {
  readonly #target: Target;
  readonly #batch: Batch;

  static {
    wrap = (target) => new Canvas(target);
    targetOf = (canvas) => canvas.#target;
  }

  private constructor(target: Target) {
    if (!(target instanceof Target)) throw new TypeError("Cannot construct a Canvas: use app.createCanvas");
    this.#target = target;
    this.#batch = target.device.batch;
  }

  /** Width in device pixels. */
  get width(): number {
    return this.#target.width;
  }

  /** Height in device pixels. */
  get height(): number {
    return this.#target.height;
  }

  /** Whether the canvas, or its app, has been disposed. */
  get disposed(): boolean {
    return this.#target.disposed || this.#target.device.connection.closed;
  }

  /** Draws one pixel in the foreground colour, whatever the fill style. */
  drawPoint(gc: GC, x: number, y: number): void {
    const action = "draw a point";
    drawPoint(this.#use(action), gcState(gc, action), this.#x(x, action, "x"), this.#y(y, action, "y"));
  }

  /** Draws one pixel at each point. */
  drawPoints(gc: GC, points: PointList, mode?: CoordinateMode): void {
    const action = "draw points";
    const list = this.#points(points, mode, action);
    const target = this.#use(action);
    const state = gcState(gc, action);
    for (let i = 0; i < list.length; i += 2) drawPoint(target, state, list[i], list[i + 1]);
  }

  /** Draws a line. A thin one includes both ends, unless the cap style is `"notLast"`. */
  drawLine(gc: GC, x1: number, y1: number, x2: number, y2: number): void {
    if (!this.#batch.tryLine(this.#target, gc, x1, y1, x2, y2)) this.#drawLine(gc, x1, y1, x2, y2);
  }

  /** Draws joined lines through the points. The path is closed if it ends where it began. */
  drawLines(gc: GC, points: PointList, mode?: CoordinateMode): void {
    const action = "draw lines";
    const list = this.#points(points, mode, action);
    drawPath(this.#use(action), gcState(gc, action), list, false);
  }

  /** Outlines a rectangle. A thin outline spans `width + 1` by `height + 1` pixels. */
  drawRectangle(gc: GC, x: number, y: number, width: number, height: number): void {
    const action = "draw a rectangle";
    width = checkSize(width, action, "the width");
    height = checkSize(height, action, "the height");
    drawRectangle(this.#use(action), gcState(gc, action), this.#x(x, action), this.#y(y, action), width, height);
  }

  /** Fills `width` by `height` pixels. */
  fillRectangle(gc: GC, x: number, y: number, width: number, height: number): void {
    if (!this.#batch.tryFill(this.#target, gc, x, y, width, height)) this.#fillRectangle(gc, x, y, width, height);
  }

  /** Outlines `sweep` degrees, from `start`, of the ellipse that fits a rectangle. A negative sweep runs clockwise. */
  drawArc(gc: GC, x: number, y: number, width: number, height: number, start: number, sweep: number): void {
    const action = "draw an arc";
    drawArc(this.#use(action), gcState(gc, action), this.#arc(x, y, width, height, start, sweep, action), false);
  }

  /** Fills part of the ellipse that fits a rectangle: a pie slice or a chord, by the GC's arc mode. */
  fillArc(gc: GC, x: number, y: number, width: number, height: number, start: number, sweep: number): void {
    const action = "fill an arc";
    drawArc(this.#use(action), gcState(gc, action), this.#arc(x, y, width, height, start, sweep, action), true);
  }

  /** Fills a polygon by the GC's fill rule, closing it if need be. */
  fillPolygon(gc: GC, points: PointList, mode?: CoordinateMode): void {
    const action = "fill a polygon";
    const list = this.#points(points, mode, action);
    drawPath(this.#use(action), gcState(gc, action), list, true);
  }

  /** Draws one line of text with its baseline at `y`. Of the GC, only the font, foreground and clip apply. */
  drawString(gc: GC, x: number, y: number, text: string): void {
    const action = "draw a string";
    checkString(text, "draw the text");
    drawText(this.#use(action), gcState(gc, action), this.#x(x, action), this.#y(y, action), text);
  }

  /** Fills a box with anti-aliased round corners. The radius is at most half the shorter side. */
  fillRoundedRectangle(gc: GC, x: number, y: number, width: number, height: number, radius: number): void {
    const action = "fill a rounded rectangle";
    const box = this.#box(x, y, width, height, action);
    checkSize(radius, action, "the radius");
    drawRoundedBox(this.#use(action), gcState(gc, action), box, toSixteenths(radius), 0);
  }

  /** Draws a border of the GC's line width inside a rounded box. Its sides move to whole pixels, to stay crisp. */
  drawRoundedRectangle(gc: GC, x: number, y: number, width: number, height: number, radius: number): void {
    const action = "draw a rounded rectangle";
    const state = gcState(gc, action);
    const box = this.#box(x, y, width, height, action).map(Math.round);
    checkSize(radius, action, "the radius");
    drawRoundedBox(this.#use(action), state, box, toSixteenths(radius), state.lineWidth || 1);
  }

  /** Fills the ellipse that fits a box, anti-aliased. */
  fillEllipse(gc: GC, x: number, y: number, width: number, height: number): void {
    const action = "fill an ellipse";
    drawEllipse(this.#use(action), gcState(gc, action), this.#box(x, y, width, height, action), 0);
  }

  /** Draws an anti-aliased border of the GC's line width inside the ellipse that fits a box. */
  drawEllipse(gc: GC, x: number, y: number, width: number, height: number): void {
    const action = "draw an ellipse";
    const state = gcState(gc, action);
    drawEllipse(this.#use(action), state, this.#box(x, y, width, height, action), state.lineWidth || 1);
  }

  /** Draws anti-aliased lines with round caps and joins. The centre of the first pixel is at (0.5, 0.5). */
  drawSmoothLines(gc: GC, points: PointList): void {
    const action = "draw smooth lines";
    const list = checkPoints(points, undefined, action);
    const { originX, originY } = this.#target;
    for (let i = 0; i < list.length; i++) {
      const value = points[i];
      checkCoordinate(value, action);
      list[i] = toSixteenths(value) + (i % 2 === 0 ? originX : originY);
    }
    const state = gcState(gc, action);
    drawSmoothLines(this.#use(action), state, list, state.lineWidth || 1);
  }

  /** Copies an area of a canvas, which may be this one, so that its corner lands at (x, y). */
  copyArea(source: Canvas, area: Rect, x: number, y: number): void {
    const action = "copy an area";
    if (typeof source !== "object" || source === null || !(#target in source)) {
      throw refusal(source, "copy an area from", "a Canvas");
    }
    const wanted = source.#rect(area, action);
    const from = source.#liveTarget(action);
    const target = this.#use(action);
    if (from.device !== target.device) throw new TypeError(`Cannot ${action}: the canvases belong to different apps`);
    const dx = this.#x(x, action) - wanted.x;
    const dy = this.#y(y, action) - wanted.y;
    const part = this.#landing(wanted, from, dx, dy);
    if (part) from.copyTo(target.pixmap, part, part.x + dx, part.y + dy);
  }

  /** Lays an image over the canvas by its alpha, with the corner of the part drawn at (x, y). */
  drawImage(image: Image, x: number, y: number, options: DrawImageOptions = {}): void {
    const action = "draw an image";
    checkOptions(options, action);
    const { source } = options;
    const { width, height } = checkImage(image, action);
    const wanted = source === undefined ? { x: 0, y: 0, width, height } : checkRect(source, action);
    const opacity = checkOpacity(options);
    const target = this.#use(action);
    const dx = this.#x(x, action) - wanted.x;
    const dy = this.#y(y, action) - wanted.y;
    const part = this.#landing(wanted, checkImage(image, action), dx, dy);
    if (!part) return;
    if (opacity === 1 && image.format !== "rgba") putImage(target, image, part, part.x + dx, part.y + dy);
    else blendImage(target, undefined, image, part, part.x + dx, part.y + dy, opacity);
  }

  /**
   * @internal Like `drawImage`, for an `"rgba"` image whose colours are already multiplied by their alpha, as those of
   * cairo are. It is several times as fast.
   */
  drawPremultiplied(image: Image, x: number, y: number): void {
    const action = "draw an image";
    const { width, height, format } = checkImage(image, action);
    checkChoice(format, "draw a premultiplied image of the format", ["rgba"]);
    const target = this.#use(action);
    const dx = this.#x(x, action);
    const dy = this.#y(y, action);
    const part = this.#landing({ x: 0, y: 0, width, height }, image, dx, dy);
    if (part) blendPremultiplied(target, image, part, part.x + dx, part.y + dy);
  }

  /** Reads the pixels of an area, by default the whole canvas, into a new `"rgb"` image. It waits for the server. */
  readImage(area?: Rect): Image {
    const action = "read a canvas";
    const whole = { x: 0, y: 0, width: this.width, height: this.height };
    const rect = area === undefined ? whole : this.#rect(area, action);
    const { x, y, width, height } = rect;
    const { device: { connection, format }, pixmap } = this.#liveTarget(action);
    if (x < 0 || y < 0 || x + width > whole.width || y + height > whole.height) {
      const size = `${whole.width} by ${whole.height}`;
      throw new RangeError(`Cannot read ${width} by ${height} pixels at (${x}, ${y}): the canvas is ${size}`);
    }
    const image = new Image(width, height);
    if (width * height === 0 || getPixels(connection, format, pixmap, rect, image.data)) return image;
    throw new DisplayError(`Cannot ${action}: the display ${show(connection.name)} is lost or out of memory`);
  }

  /**
   * The X ID of a server GC with this GC's values, for use with other X code. Each call brings it up to date, and
   * disposing the GC frees it.
   */
  gcId(gc: GC): number {
    const action = "get a GC's ID";
    return this.#liveTarget(action).device.gcId(gcState(gc, action));
  }

  /** Frees the server's memory. Disposing twice is harmless, and a window's canvas goes only with its window. */
  dispose(): void {
    if (!this.#target.ownedByWindow) this.#target.dispose();
  }

  /** Calls {@linkcode Canvas.dispose}. */
  [Symbol.dispose](): void {
    this.dispose();
  }

  // These two are kept apart from their callers, so that the engine can inline the short way whole.
  #drawLine(gc: GC, x1: number, y1: number, x2: number, y2: number): void {
    const action = "draw a line";
    x1 = this.#x(x1, action, "x1");
    y1 = this.#y(y1, action, "y1");
    drawLine(this.#use(action), gcState(gc, action), x1, y1, this.#x(x2, action, "x2"), this.#y(y2, action, "y2"));
  }

  #fillRectangle(gc: GC, x: number, y: number, width: number, height: number): void {
    const action = "fill a rectangle";
    width = checkSize(width, action, "the width");
    height = checkSize(height, action, "the height");
    fillRectangle(this.#use(action), gcState(gc, action), this.#x(x, action), this.#y(y, action), width, height);
  }

  /** The target, to draw on. */
  #use(action: string): Target {
    const target = this.#liveTarget(action);
    if (target.watching) target.reportDrawing();
    return target;
  }

  /** The target, unless it has been disposed. */
  #liveTarget(action: string): Target {
    const target = this.#target;
    if (!target.disposed && !target.device.connection.closed) return target;
    throw disposedError(action, target.disposed ? "the canvas" : "the app");
  }

  /** A caller's coordinate, checked and moved by the viewport's origin. The next four do likewise. */
  #x(x: number, action: string, name = "x"): number {
    return checkCoordinate(x, action, name) + this.#target.originX;
  }

  #y(y: number, action: string, name = "y"): number {
    return checkCoordinate(y, action, name) + this.#target.originY;
  }

  #points(points: PointList, mode: CoordinateMode | undefined, action: string): number[] {
    const list = checkPoints(points, mode, action);
    const { originX, originY } = this.#target;
    for (let i = 0; i < list.length; i++) list[i] += i % 2 === 0 ? originX : originY;
    return list;
  }

  #rect(area: Rect, action: string): Rect {
    const rect = checkRect(area, action);
    rect.x += this.#target.originX;
    rect.y += this.#target.originY;
    return rect;
  }

  #arc(x: number, y: number, width: number, height: number, start: number, sweep: number, action: string): Arc {
    const arc = checkArc(x, y, width, height, start, sweep, action);
    arc.x += this.#target.originX;
    arc.y += this.#target.originY;
    return arc;
  }

  /** The left, top, right and bottom of a box, with their fractions. */
  #box(x: number, y: number, width: number, height: number, action: string): number[] {
    checkRect({ x, y, width, height }, action);
    x += this.#target.originX;
    y += this.#target.originY;
    return [toSixteenths(x), toSixteenths(y), toSixteenths(x + width), toSixteenths(y + height)];
  }

  /** The part of `wanted` that a source has and that, once moved, lies in the viewport. */
  #landing(wanted: Rect, { width, height }: Image | Target, dx: number, dy: number): Rect | undefined {
    const room = this.#target.visible(dx, dy, dx + width, dy + height);
    return room && intersect(wanted, { ...room, x: room.x - dx, y: room.y - dy });
  }
}

/** Finer positions would look the same, and would not share a mask. */
function toSixteenths(value: number): number {
  return Math.round(value * 16) / 16;
}

function checkSides(width: number, height: number, action: string): [number, number] {
  const wholeWidth = Math.round(checkNumber(width, `${action} with the width`, 0, MAX_SHORT)) | 0;
  const wholeHeight = Math.round(checkNumber(height, `${action} with the height`, 0, MAX_SHORT)) | 0;
  if (wholeWidth * wholeHeight <= MAX_PIXELS) return [wholeWidth, wholeHeight];
  throw new RangeError(`Cannot ${action}: ${width} by ${height} is more than ${MAX_PIXELS} pixels`);
}

/** @internal Makes a black canvas. */
export function createCanvas(connection: Connection, width: number, height: number): Canvas {
  const sides = checkSides(width, height, "make a canvas");
  return wrap(new Target(Device.of(connection), ...sides));
}

/**
 * Makes a window's back buffer: a canvas whose `dispose` does nothing. `onDraw` hears of drawing done outside a paint,
 * which is while the viewport has no clip: once, until the next {@linkcode present}.
 * @internal
 */
export function createBackBuffer(connection: Connection, width: number, height: number, onDraw?: () => void): Canvas {
  const canvas = createCanvas(connection, width, height);
  const target = targetOf(canvas);
  target.ownedByWindow = true;
  target.onDraw = onDraw;
  target.watch();
  return canvas;
}

/** @internal Frees any canvas, a back buffer too. It is harmless twice, and after the connection has closed. */
export function disposeBackBuffer(canvas: Canvas): void {
  targetOf(canvas).dispose();
}

/** @internal Resizes a canvas, usually with no request, and resets its viewport. New pixels are undefined. */
export function resizeBackBuffer(canvas: Canvas, width: number, height: number): void {
  if (canvas.disposed) throw disposedError("resize a canvas", "the canvas");
  targetOf(canvas).resize(...checkSides(width, height, "resize a canvas"));
}

/**
 * Copies a rectangle of a canvas, whatever its viewport, to the same place in a window. It raises no event.
 * @internal
 */
export function present(canvas: Canvas, windowId: number, rect: Rect): void {
  const part = intersect(checkRect(rect, "show a canvas"), { x: 0, y: 0, width: canvas.width, height: canvas.height });
  if (part && !canvas.disposed) targetOf(canvas).copyTo(BigInt(windowId), part, part.x, part.y);
  targetOf(canvas).watch();
}

/**
 * Moves the origin of all drawing to a point of the canvas, and keeps drawing within `clip`. The clip counts from the
 * canvas's own corner, not from the new origin. It makes no request.
 * @internal
 */
export function setViewport(canvas: Canvas, originX: number, originY: number, clip: Rect | undefined): void {
  targetOf(canvas).setViewport(originX, originY, clip);
}
