import { drawing, xrender } from "../../ffi/drawing.ts";
import type { Pointer } from "../../ffi/memory.ts";
import { show } from "../base/checks.ts";
import type { Rect } from "../base/rect.ts";
import { defaultState, type GCState } from "../raster/gc_state.ts";
import type { Connection } from "../x11/connection.ts";
import { Batch } from "./batch.ts";
import { PixelFormat } from "./pixel_format.ts";
import { ClipMirror, createGC, EVERYWHERE, MAX_SHORT, ServerGC, type Viewport } from "./server_gc.ts";

const MAX_SOLIDS = 64;
const SIZE_STEP = 128;
const devices = new WeakMap<Connection, Device>();

/** What all the canvases of one connection share. Whatever it keeps on the server is bounded in number. */
export class Device {
  readonly connection: Connection;
  readonly format: PixelFormat;
  readonly root: bigint;
  /** Draws for every client GC. */
  readonly gc: ServerGC;
  /** Copies, and fills with black. It is never changed. */
  readonly plainGC: Pointer;
  readonly batch: Batch;
  readonly #x = drawing();
  readonly #solids = new Map<number, bigint>();
  readonly #color = new Uint16Array(4);
  readonly #ownGCs = new Map<GCState, ServerGC>();
  #pictureFormat: Pointer = null;

  private constructor(connection: Connection) {
    this.connection = connection;
    this.format = new PixelFormat(connection.screen);
    this.root = BigInt(connection.screen.root);
    this.gc = new ServerGC(connection, this.format);
    this.plainGC = createGC(connection, this.root);
    this.batch = new Batch(connection, this.gc);
    // Closing frees the server's side, but not Xlib's.
    connection.beforeClose(() => {
      for (const gc of [this.gc, ...this.#ownGCs.values()]) gc.free();
      this.#ownGCs.clear();
      this.#x.XFreeGC(connection.display, this.plainGC);
    });
  }

  static of(connection: Connection): Device {
    let device = devices.get(connection);
    if (!device) {
      device = new Device(connection);
      devices.set(connection, device);
    }
    return device;
  }

  /** The ID of a server GC that is this GC's alone and has its present values. */
  gcId(state: GCState): number {
    let own = this.#ownGCs.get(state);
    if (!own) {
      own = new ServerGC(this.connection, this.format);
      this.#ownGCs.set(state, own);
      const others = state.onDispose;
      state.onDispose = () => {
        others?.();
        this.#ownGCs.get(state)?.free();
        this.#ownGCs.delete(state);
      };
    }
    own.use(EVERYWHERE, state, 0, 0, MAX_SHORT, MAX_SHORT);
    this.#x.XFlushGC(this.connection.display, own.handle);
    return Number(this.#x.XGContextFromGC(own.handle));
  }

  /** Xrender's description of the screen's pixels, or `null` if the server is lost. */
  get pictureFormat(): Pointer {
    const { connection } = this;
    const display = connection.display;
    if (connection.lost) return null;
    this.#pictureFormat ??= xrender().XRenderFindVisualFormat(display, connection.screen.visual);
    if (this.#pictureFormat || connection.lost) return this.#pictureFormat;
    throw new Error(`Cannot draw text or blend on the display ${show(connection.name)}: it lacks the RENDER extension`);
  }

  /** An opaque colour as an `XRenderColor`, valid until the next call. */
  renderColor(color: number): Uint16Array {
    const channels = this.#color;
    channels[0] = (color >> 16) * 0x101;
    channels[1] = ((color >> 8) & 255) * 0x101;
    channels[2] = (color & 255) * 0x101;
    channels[3] = 0xffff;
    return channels;
  }

  /** An endless picture of one colour, valid until the next call. */
  solid(color: number): bigint {
    let picture = this.#solids.get(color);
    if (picture !== undefined) return picture;
    if (this.#solids.size >= MAX_SOLIDS) {
      const [oldest, stale] = this.#solids.entries().next().value!;
      xrender().XRenderFreePicture(this.connection.display, stale);
      this.#solids.delete(oldest);
    }
    picture = xrender().XRenderCreateSolidFill(this.connection.display, this.renderColor(color));
    this.#solids.set(color, picture);
    return picture;
  }
}

const UNCLIPPED = defaultState();

/** The pixmap behind a canvas, and its viewport. */
export class Target implements Viewport {
  readonly device: Device;
  pixmap = 0n;
  width = 0;
  height = 0;
  originX = 0;
  originY = 0;
  left = 0;
  top = 0;
  right = 0;
  bottom = 0;
  disposed = false;
  /** Whether a window, rather than the user, decides when it is disposed. */
  ownedByWindow = false;
  /** Hears of drawing done while the viewport has no clip. */
  onDraw: (() => void) | undefined;
  /** Whether the next drawing is to be reported. */
  watching = false;
  #clipped = false;
  #capacityX = 0;
  #capacityY = 0;
  #picture: bigint | undefined;
  #pictureClip = new ClipMirror();

  constructor(device: Device, width: number, height: number) {
    this.device = device;
    this.#allocate(Math.max(1, width), Math.max(1, height));
    this.resize(width, height);
  }

  /** Changes the size, keeping the pixels that both sizes have, and resets the viewport. */
  resize(width: number, height: number): void {
    const roomyWidth = withRoomToGrow(width);
    const roomyHeight = withRoomToGrow(height);
    const wasteful = this.#capacityX * this.#capacityY > 4 * roomyWidth * roomyHeight;
    if (width > this.#capacityX || height > this.#capacityY || wasteful) this.#allocate(roomyWidth, roomyHeight);
    this.width = width;
    this.height = height;
    this.setViewport(0, 0, undefined);
  }

  setViewport(originX: number, originY: number, clip: Rect | undefined): void {
    const { width, height } = this;
    this.originX = Math.round(originX) | 0;
    this.originY = Math.round(originY) | 0;
    this.left = clip ? within(clip.x, width) : 0;
    this.top = clip ? within(clip.y, height) : 0;
    this.right = clip ? within(clip.x + clip.width, width) : width;
    this.bottom = clip ? within(clip.y + clip.height, height) : height;
    this.#clipped = clip !== undefined;
    this.watch();
  }

  /** Has the next drawing reported, if anything listens and the viewport has no clip. */
  watch(): void {
    this.watching = !this.#clipped && this.onDraw !== undefined;
    this.device.batch.interrupt();
  }

  reportDrawing(): void {
    this.watching = false;
    this.onDraw?.();
  }

  /** Whether any of a box lies in the viewport. */
  shows(left: number, top: number, right: number, bottom: number): boolean {
    return left < this.right && top < this.bottom && right > this.left && bottom > this.top &&
      this.left < this.right && this.top < this.bottom;
  }

  /** The part of a box that lies in the viewport. */
  visible(left: number, top: number, right: number, bottom: number): Rect | undefined {
    const x = Math.max(left, this.left);
    const y = Math.max(top, this.top);
    const width = Math.min(right, this.right) - x;
    const height = Math.min(bottom, this.bottom) - y;
    return width > 0 && height > 0 ? { x, y, width, height } : undefined;
  }

  /** The picture to composite a shape within the given box into, or `undefined` if the server is lost. */
  picture(gcState: GCState | undefined, left: number, top: number, right: number, bottom: number): bigint | undefined {
    const { connection, pictureFormat } = this.device;
    if (!pictureFormat) return undefined;
    this.#picture ??= xrender().XRenderCreatePicture(connection.display, this.pixmap, pictureFormat, 0n, null);
    const state = gcState ?? UNCLIPPED;
    if (!this.#pictureClip.suits(this, state, left, top, right, bottom)) {
      const clip = this.#pictureClip.change(this, state, left, top, right, bottom);
      xrender().XRenderSetPictureClipRectangles(connection.display, this.#picture, 0, 0, clip, clip.length / 4);
    }
    return this.#picture;
  }

  /** Copies a rectangle that lies in the pixmap to `(x, y)` of a drawable. */
  copyTo(drawable: bigint, { x: fromX, y: fromY, width, height }: Rect, x: number, y: number): void {
    const { connection, plainGC } = this.device;
    drawing().XCopyArea(connection.display, this.pixmap, drawable, plainGC, fromX, fromY, width, height, x, y);
  }

  dispose(): void {
    if (!this.disposed && !this.device.connection.closed) this.#free();
    this.disposed = true;
  }

  #allocate(width: number, height: number): void {
    const { connection, root, format, plainGC } = this.device;
    const pixmap = drawing().XCreatePixmap(connection.display, root, width, height, format.depth);
    drawing().XFillRectangles(connection.display, pixmap, plainGC, Int16Array.of(0, 0, width, height), 1);
    if (this.pixmap !== 0n) {
      this.copyTo(pixmap, { x: 0, y: 0, width: this.width, height: this.height }, 0, 0);
      this.#free();
    }
    this.pixmap = pixmap;
    this.#capacityX = width;
    this.#capacityY = height;
  }

  #free(): void {
    const { connection } = this.device;
    if (this.#picture !== undefined) xrender().XRenderFreePicture(connection.display, this.#picture);
    this.#picture = undefined;
    this.#pictureClip = new ClipMirror();
    drawing().XFreePixmap(connection.display, this.pixmap);
  }
}

/** An eighth more, rounded up, so that a window that is being resized seldom needs a new pixmap. */
function withRoomToGrow(side: number): number {
  return Math.min(MAX_SHORT, (Math.floor(side * 9 / 8 / SIZE_STEP) + 1) * SIZE_STEP);
}

function within(value: number, max: number): number {
  return Math.round(Math.max(0, Math.min(max, value))) | 0;
}
