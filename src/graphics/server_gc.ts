import { DRAW, drawing, XGCValues } from "../../ffi/drawing.ts";
import { type Pointer, Struct } from "../../ffi/memory.ts";
import type { Band } from "../raster/bands.ts";
import {
  ARC_MODES,
  CAP_STYLES,
  FILL_RULES,
  FILL_STYLES,
  GC_FUNCTIONS,
  type GCState,
  JOIN_STYLES,
  LINE_STYLES,
  patternOf,
} from "../raster/gc_state.ts";
import type { Image } from "../raster/image.ts";
import type { Connection } from "../x11/connection.ts";
import { padded, type PixelFormat, putPixels } from "./pixel_format.ts";

/** Where drawing lands: an origin, and the box in the drawable outside which nothing may change. */
export interface Viewport {
  readonly originX: number;
  readonly originY: number;
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** The largest coordinate, and the largest side of a drawable, that the protocol can carry. */
export const MAX_SHORT = 32767;

/** A clip travels in one request, which holds at most 16 MiB. */
const MAX_CLIP_RECTANGLES = 2_000_000;

/** Made once, as the foreground changes most often and a new bigint is slow. */
const FOREGROUND_MASK = BigInt(DRAW.GCForeground);

/** No translation and no limit. */
export const EVERYWHERE: Viewport = { originX: 0, originY: 0, left: 0, top: 0, right: MAX_SHORT, bottom: MAX_SHORT };

/** Remembers the clip of a server GC or picture, so that it is set again only when a shape would come out wrong. */
export class ClipMirror {
  left = 0;
  top = 0;
  right = MAX_SHORT;
  bottom = MAX_SHORT;
  #region: readonly Band[] | undefined;
  #regionX = 0;
  #regionY = 0;

  /** Whether the server's clip treats a shape within the given box as the viewport and the GC's clip would. */
  suits(view: Viewport, state: GCState, left: number, top: number, right: number, bottom: number): boolean {
    const region = state.clipBands;
    if (region !== this.#region) return false;
    if (region && (this.#regionX !== state.clipX + view.originX || this.#regionY !== state.clipY + view.originY)) {
      return false;
    }
    // Each side is right if it is the viewport's, or if the shape reaches neither.
    return (this.left === view.left || (left >= this.left && left >= view.left)) &&
      (this.top === view.top || (top >= this.top && top >= view.top)) &&
      (this.right === view.right || (right <= this.right && right <= view.right)) &&
      (this.bottom === view.bottom || (bottom <= this.bottom && bottom <= view.bottom));
  }

  /** Takes on a clip that suits such a shape, and returns its `XRectangle`s for the caller to send. */
  change(view: Viewport, state: GCState, left: number, top: number, right: number, bottom: number): Int16Array {
    const region = state.clipBands;
    const dx = state.clipX + view.originX;
    const dy = state.clipY + view.originY;
    // A shape inside the viewport needs no clip, and having none will suit the next viewport too.
    const inside = left >= view.left && top >= view.top && right <= view.right && bottom <= view.bottom;
    const box = inside && !region ? EVERYWHERE : view;
    const rectangles = region
      ? clipRectangles(region, dx, dy, box)
      : Int16Array.of(box.left, box.top, box.right - box.left, box.bottom - box.top);
    this.left = box.left;
    this.top = box.top;
    this.right = box.right;
    this.bottom = box.bottom;
    this.#region = region;
    this.#regionX = dx;
    this.#regionY = dy;
    return rectangles;
  }
}

/** The `XRectangle`s of the part of a region that, once moved, lies in a viewport. */
function clipRectangles(region: readonly Band[], dx: number, dy: number, view: Viewport): Int16Array {
  const list: number[] = [];
  for (const { top, bottom, edges } of region) {
    const y1 = Math.max(view.top, top + dy);
    const y2 = Math.min(view.bottom, bottom + dy);
    for (let i = 0; y1 < y2 && i < edges.length; i += 2) {
      const x1 = Math.max(view.left, edges[i] + dx);
      const x2 = Math.min(view.right, edges[i + 1] + dx);
      if (x1 < x2) list.push(x1, y1, x2 - x1, y2 - y1);
    }
  }
  if (list.length <= 4 * MAX_CLIP_RECTANGLES) return new Int16Array(list);
  throw new RangeError(`Cannot draw on a canvas through a clip of more than ${MAX_CLIP_RECTANGLES} rectangles`);
}

/** A GC on the server that takes on the values of any client GC, sending only those that differ. */
export class ServerGC {
  readonly handle: Pointer;
  readonly #connection: Connection;
  readonly #format: PixelFormat;
  readonly clip = new ClipMirror();
  /** What the server has. It starts as the protocol's defaults. */
  readonly #values = new Struct(XGCValues.sizeof)
    .setInt(XGCValues.function, DRAW.GXcopy)
    .setInt(XGCValues.plane_mask, -1)
    .setInt(XGCValues.background, 1)
    .setInt(XGCValues.cap_style, DRAW.CapButt)
    .setInt(XGCValues.arc_mode, DRAW.ArcPieSlice);
  /** The mask of the values that have yet to be sent. */
  #changed = 0;
  /** The dash offset and lengths that the server has. */
  #dashes = "0 4,4";
  #tile: Image | undefined;
  #stipple: Image | undefined;
  /** The tile or stipple in use. */
  #pattern: Image | undefined;
  #state: GCState | undefined;
  #version = 0;
  #styleVersion = 0;

  constructor(connection: Connection, format: PixelFormat) {
    this.#connection = connection;
    this.#format = format;
    this.handle = createGC(connection, BigInt(connection.screen.root));
  }

  /** Gets ready to draw a shape that lies within the given box of the drawable. */
  use(view: Viewport, state: GCState, left: number, top: number, right: number, bottom: number): void {
    if (state !== this.#state || state.version !== this.#version || this.#pattern) this.#update(view, state);
    if (this.clip.suits(view, state, left, top, right, bottom)) return;
    const clip = this.clip.change(view, state, left, top, right, bottom);
    drawing().XSetClipRectangles(this.#connection.display, this.handle, 0, 0, clip, clip.length / 4, DRAW.YXBanded);
  }

  free(): void {
    drawing().XFreeGC(this.#connection.display, this.handle);
  }

  #update(view: Viewport, state: GCState): void {
    if (state !== this.#state || state.styleVersion !== this.#styleVersion) this.#restyle(state);
    this.#state = state;
    this.#version = state.version;
    this.#styleVersion = state.styleVersion;
    this.#set(XGCValues.foreground, DRAW.GCForeground, this.#format.pixel(state.foreground));
    if (this.#pattern) {
      // The origin has only 16 bits on the wire, and any whole number of repeats away is as good.
      this.#set(XGCValues.ts_x_origin, DRAW.GCTileStipXOrigin, (state.patternX + view.originX) % this.#pattern.width);
      this.#set(XGCValues.ts_y_origin, DRAW.GCTileStipYOrigin, (state.patternY + view.originY) % this.#pattern.height);
    }
    if (this.#changed !== 0) this.#send();
  }

  #restyle(state: GCState): void {
    const format = this.#format;
    const { fillStyle, planeMask } = state;
    const pattern = patternOf(state);
    this.#pattern = pattern;
    if (pattern && pattern !== this.#tile && pattern !== this.#stipple) this.#sendPattern(pattern);
    this.#set(XGCValues.function, DRAW.GCFunction, GC_FUNCTIONS.indexOf(state.function));
    this.#set(XGCValues.plane_mask, DRAW.GCPlaneMask, planeMask === 0xffffff ? -1 : format.pixel(planeMask));
    this.#set(XGCValues.background, DRAW.GCBackground, format.pixel(state.background));
    this.#set(XGCValues.line_width, DRAW.GCLineWidth, state.lineWidth);
    this.#set(XGCValues.line_style, DRAW.GCLineStyle, LINE_STYLES.indexOf(state.lineStyle));
    this.#set(XGCValues.cap_style, DRAW.GCCapStyle, CAP_STYLES.indexOf(state.capStyle));
    this.#set(XGCValues.join_style, DRAW.GCJoinStyle, JOIN_STYLES.indexOf(state.joinStyle));
    this.#set(XGCValues.fill_style, DRAW.GCFillStyle, pattern ? FILL_STYLES.indexOf(fillStyle) : 0);
    this.#set(XGCValues.fill_rule, DRAW.GCFillRule, FILL_RULES.indexOf(state.fillRule));
    this.#set(XGCValues.arc_mode, DRAW.GCArcMode, ARC_MODES.indexOf(state.arcMode));
    if (state.lineStyle === "solid") return;
    const dashes = `${state.dashOffset} ${state.dashes}`;
    const { length } = state.dashes;
    if (dashes === this.#dashes) return;
    this.#dashes = dashes;
    drawing().XSetDashes(this.#connection.display, this.handle, state.dashOffset, new Uint8Array(state.dashes), length);
  }

  #set(field: number, bit: number, value: number): void {
    if (this.#values.int(field) === value) return;
    this.#values.setInt(field, value);
    this.#changed |= bit;
  }

  #send(): void {
    const mask = this.#changed === DRAW.GCForeground ? FOREGROUND_MASK : BigInt(this.#changed);
    drawing().XChangeGC(this.#connection.display, this.handle, mask, this.#values.bytes);
    this.#changed = 0;
  }

  /** The server keeps a pattern for as long as the GC uses it, so its pixmap is freed at once and cannot leak. */
  #sendPattern(pattern: Image): void {
    const connection = this.#connection;
    const x = drawing();
    const { width, height } = pattern;
    const isTile = pattern.format !== "bitmap";
    const depth = isTile ? this.#format.depth : 1;
    const stride = isTile ? this.#format.stride(width) : padded(Math.ceil(width / 8));
    const bytes = new Uint8Array(stride * height);
    if (isTile) this.#format.pack(pattern, { x: 0, y: 0, width, height }, bytes.buffer, 0);
    else packBits(pattern, bytes, stride);
    const pixmap = x.XCreatePixmap(connection.display, BigInt(connection.screen.root), width, height, depth);
    const gc = createGC(connection, pixmap);
    putPixels(connection, pixmap, gc, bytes, { width, height, depth, stride }, 0, 0);
    x.XFreeGC(connection.display, gc);
    this.#values.setLong(isTile ? XGCValues.tile : XGCValues.stipple, Number(pixmap));
    this.#changed |= isTile ? DRAW.GCTile : DRAW.GCStipple;
    this.#send();
    x.XFreePixmap(connection.display, pixmap);
    if (isTile) this.#tile = pattern;
    else this.#stipple = pattern;
  }
}

/** Writes a bitmap as rows of bits, the least significant first. */
function packBits({ width, height, data }: Image, bytes: Uint8Array, stride: number): void {
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      if (data[y * width + x]) bytes[y * stride + (x >> 3)] |= 1 << (x % 8);
    }
  }
}

/** Makes a GC with the protocol's defaults, except that copying with it raises no exposure events. */
export function createGC(connection: Connection, drawable: bigint): Pointer {
  const values = new Uint8Array(XGCValues.sizeof);
  return drawing().XCreateGC(connection.display, drawable, BigInt(DRAW.GCGraphicsExposures), values);
}
