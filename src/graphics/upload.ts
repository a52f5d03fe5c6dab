import { DRAW, drawing, sharedMemory, XImage, xrender, xshm, XShmSegmentInfo } from "../../ffi/drawing.ts";
import {
  addressOf,
  aliasMemory,
  type NonNullPointer,
  type Pointer,
  pointerFrom,
  pointerTo,
  Struct,
} from "../../ffi/memory.ts";
import { exclusively } from "../../ffi/process_lock.ts";
import type { Rect } from "../base/rect.ts";
import type { GCState } from "../raster/gc_state.ts";
import type { Image } from "../raster/image.ts";
import { divideBy255, signedPixels, toArgb } from "../raster/pixels.ts";
import type { Device, Target } from "./device.ts";
import { describeImage, getPixels, putPixels } from "./pixel_format.ts";
import { createGC } from "./server_gc.ts";

/** Smaller images go through the socket, as sharing memory takes a few round trips to set up. */
const MIN_SHARED_PIXELS = 256 * 256;
/** The server copies one band while we fill the next. */
const BAND_BYTES = 1 << 20;
/** Pages that are never touched cost nothing. The smaller size is for systems with a low limit. */
const SEGMENT_SIZES = [64 << 20, 4 << 20];
const BLEND_WIDTH = 512;
const BLEND_HEIGHT = 120;

/** Memory that the server reads images from. It is handed out from its start, and taken back once all has been read. */
class Segment {
  readonly #device: Device;
  readonly #address: NonNullPointer;
  readonly #memory: ArrayBuffer;
  readonly #info = new Struct(XShmSegmentInfo.sizeof);
  #used = 0;
  #lastRequest = 0n;

  private constructor(device: Device, id: number, address: NonNullPointer, size: number) {
    this.#device = device;
    this.#address = address;
    this.#memory = aliasMemory(address, size);
    this.#info.setInt(XShmSegmentInfo.shmid, id).setPointer(XShmSegmentInfo.shmaddr, address)
      .setInt(XShmSegmentInfo.readOnly, 1);
  }

  /** Shares memory with the server, if that can be done. */
  static attach(device: Device): Segment | undefined {
    const { connection } = device;
    const c = sharedMemory();
    if (!c || !/^(unix)?[:/]/.test(connection.name)) return undefined;
    if (connection.findExtension("MIT-SHM") === undefined) return undefined;
    if (!exclusively(() => xshm()?.XShmQueryExtension(connection.display))) return undefined;
    for (const size of SEGMENT_SIZES) {
      const id = c.shmget(DRAW.IPC_PRIVATE, BigInt(size), DRAW.IPC_CREAT | 0o600);
      if (id < 0) continue;
      try {
        const address = c.shmat(id, null, 0);
        if (!address || BigInt.asIntN(64, addressOf(address)) === -1n) continue;
        const segment = new Segment(device, id, address, size);
        if (segment.#verify()) {
          connection.beforeClose(() => c.shmdt(address));
          return segment;
        }
        c.shmdt(address);
        return undefined;
      } finally {
        // The memory now goes when its last user does, even after a crash.
        c.shmctl(id, DRAW.IPC_RMID, null);
      }
    }
    return undefined;
  }

  /** Takes back the memory if the server is known to have read it all. Never waits. */
  reclaim(): void {
    const { connection } = this.#device;
    const done = () => drawing().XLastKnownRequestProcessed(connection.display) >= this.#lastRequest;
    if (!done()) connection.pending();
    if (done()) this.#used = 0;
  }

  /** Draws part of an image, unless there is no free memory for it. */
  put(drawable: bigint, image: Image, part: Rect, x: number, y: number): boolean {
    const size = this.#device.format.stride(part.width) * part.height;
    if (this.#used + size > this.#memory.byteLength) this.reclaim();
    if (this.#used + size > this.#memory.byteLength) return false;
    this.#device.format.pack(image, part, this.#memory, this.#used);
    this.#send(drawable, part.width, part.height, x, y);
    this.#used += size;
    this.#device.connection.x.XFlush(this.#device.connection.display);
    return true;
  }

  #send(drawable: bigint, width: number, height: number, x: number, y: number): void {
    const { connection, format, plainGC } = this.#device;
    const rows = { width, height, depth: format.depth, stride: format.stride(width) };
    const image = describeImage(rows, pointerFrom(addressOf(this.#address) + BigInt(this.#used)));
    image.setPointer(XImage.obdata, pointerTo(this.#info.bytes));
    // The completion event that this asks for is what tells Xlib how far the server has got.
    xshm()!.XShmPutImage(connection.display, drawable, plainGC, image.bytes, 0, 0, x, y, width, height, 1);
    this.#lastRequest = drawing().XNextRequest(connection.display) - 1n;
  }

  /** In a container the server may attach some other segment with our number, so a few pixels are sent and read back. */
  #verify(): boolean {
    const { connection, format, root } = this.#device;
    const shm = xshm()!;
    const width = 8;
    if (connection.check((display) => shm.XShmAttach(display, this.#info.bytes))) return false;
    const sent = format.view(this.#memory, 0, width);
    for (let i = 0; i < width; i++) sent[i] = format.pixel(Math.floor(Math.random() * 0xffffff));
    const seen = new Uint32Array(width);
    const pixmap = drawing().XCreatePixmap(connection.display, root, width, 1, format.depth);
    connection.ignoringErrors(() => this.#send(pixmap, width, 1, 0, 0));
    const answered = getPixels(connection, format, pixmap, { x: 0, y: 0, width, height: 1 }, seen);
    drawing().XFreePixmap(connection.display, pixmap);
    if (answered && seen.every((color, i) => color === format.color(sent[i]))) return true;
    shm.XShmDetach(connection.display, this.#info.bytes);
    return false;
  }
}

/** A pixmap with alpha that translucent pixels pass through on their way to a canvas. */
interface Stage {
  readonly pixmap: bigint;
  readonly picture: bigint;
  readonly gc: Pointer;
  readonly pixels: Int32Array;
}

const segments = new WeakMap<Device, Segment | undefined>();
const stages = new WeakMap<Device, Stage>();

/** Copies part of an image, without its alpha, to a place that lies in the viewport. */
export function putImage({ device, pixmap }: Target, image: Image, part: Rect, x: number, y: number): void {
  const { connection, format, plainGC } = device;
  const { width } = part;
  const large = width * part.height >= MIN_SHARED_PIXELS;
  if (large && !connection.lost && !segments.has(device)) segments.set(device, Segment.attach(device));
  const segment = large && !connection.closed ? segments.get(device) : undefined;
  segment?.reclaim();
  const stride = format.stride(width);
  const rows = Math.min(part.height, Math.ceil(BAND_BYTES / stride));
  let packed: Uint8Array<ArrayBuffer> | undefined;
  for (let row = 0; row < part.height; row += rows) {
    const height = Math.min(rows, part.height - row);
    const band = { x: part.x, y: part.y + row, width, height };
    if (segment?.put(pixmap, image, band, x, y + row)) continue;
    const asItIs = format.native && image.format !== "bitmap";
    if (!asItIs) {
      packed ??= new Uint8Array(stride * rows);
      format.pack(image, band, packed.buffer, 0);
    }
    const pixels = packed ?? image.data.subarray(band.y * image.width + band.x);
    const layout = { width, height, depth: format.depth, stride: asItIs ? image.width * 4 : stride };
    putPixels(connection, pixmap, plainGC, pixels, layout, x, y + row);
  }
}

/** Lays part of an image over a place that lies in the viewport, within a GC's clip if one is given. */
export function blendImage(
  target: Target,
  state: GCState | undefined,
  image: Image,
  part: Rect,
  x: number,
  y: number,
  opacity: number,
): void {
  blendTiles(target, state, part, x, y, (tile, { pixels }) => {
    return premultiply(image, tile, opacity, pixels) ? { pixels, stride: tile.width * 4 } : undefined;
  });
}

/** Like {@linkcode blendImage}, for an `"rgba"` image whose colours are already multiplied by their alpha. */
export function blendPremultiplied(target: Target, image: Image, part: Rect, x: number, y: number): void {
  blendTiles(target, undefined, part, x, y, (tile) => {
    return { pixels: image.data.subarray(tile.y * image.width + tile.x), stride: image.width * 4 };
  });
}

/** `rowsOf` gives the premultiplied pixels of each tile of `part`, or nothing if none of it shows. */
function blendTiles(
  target: Target,
  state: GCState | undefined,
  part: Rect,
  x: number,
  y: number,
  rowsOf: (tile: Rect, stage: Stage) => { pixels: Int32Array | Uint32Array | Uint8Array; stride: number } | undefined,
): void {
  const picture = target.picture(state, x, y, x + part.width, y + part.height);
  if (picture === undefined) return;
  const { connection } = target.device;
  const stage = stageOf(target.device);
  for (let top = 0; top < part.height; top += BLEND_HEIGHT) {
    for (let left = 0; left < part.width; left += BLEND_WIDTH) {
      const width = Math.min(BLEND_WIDTH, part.width - left);
      const height = Math.min(BLEND_HEIGHT, part.height - top);
      const rows = rowsOf({ x: part.x + left, y: part.y + top, width, height }, stage);
      if (!rows) continue;
      putPixels(
        connection,
        stage.pixmap,
        stage.gc,
        rows.pixels,
        { width, height, depth: 32, stride: rows.stride },
        0,
        0,
      );
      const { XRenderComposite: composite } = xrender();
      const display = connection.display;
      composite(display, DRAW.PictOpOver, stage.picture, 0n, picture, 0, 0, 0, 0, x + left, y + top, width, height);
    }
  }
}

function stageOf(device: Device): Stage {
  let stage = stages.get(device);
  if (stage) return stage;
  const { connection, root } = device;
  const pixmap = drawing().XCreatePixmap(connection.display, root, BLEND_WIDTH, BLEND_HEIGHT, 32);
  const format = xrender().XRenderFindStandardFormat(connection.display, DRAW.PictStandardARGB32);
  const picture = xrender().XRenderCreatePicture(connection.display, pixmap, format, 0n, null);
  const gc = createGC(connection, pixmap);
  connection.beforeClose(() => drawing().XFreeGC(connection.display, gc));
  stage = { pixmap, picture, gc, pixels: new Int32Array(BLEND_WIDTH * BLEND_HEIGHT) };
  stages.set(device, stage);
  return stage;
}

/** Writes part of an image with its colours multiplied by their alpha. Returns whether any of it shows. */
function premultiply(image: Image, part: Rect, opacity: number, into: Int32Array): boolean {
  const { format, width } = image;
  const data = signedPixels(image.data);
  let shows = 0;
  for (let row = 0; row < part.height; row++) {
    const from = (part.y + row) * width + part.x;
    const to = row * part.width;
    for (let i = 0; i < part.width; i++) {
      const pixel = toArgb(data[from + i], format);
      const alpha = ((pixel >>> 24) * opacity + 0.5) | 0;
      into[to + i] = (alpha << 24) | divideBy255(Math.imul(pixel & 0xff00ff, alpha), ((pixel >> 8) & 255) * alpha);
      shows |= alpha;
    }
  }
  return shows !== 0;
}
