import { DRAW, XGlyphElt32, xrender } from "../../ffi/drawing.ts";
import { pointerTo, Struct } from "../../ffi/memory.ts";
import type { Rect } from "../base/rect.ts";
import type { Device, Target } from "./device.ts";
import { padded } from "./pixel_format.ts";

/** How far a point lies outside a shape; negative inside. Beyond a pixel from the edge it may fall short. */
export type Distance = (x: number, y: number) => number;

/** The glyph that carries each tile of a shape too large to keep. */
export const PASSING_GLYPH = 0;

const MAX_CACHED_SHAPES = 256;

/** The coverage of a rectangle of the canvas, in rows padded to four bytes. */
export class Mask {
  readonly area: Rect;
  readonly stride: number;
  readonly bytes: Uint8Array<ArrayBuffer>;

  constructor(area: Rect) {
    this.area = area;
    this.stride = padded(area.width);
    this.bytes = new Uint8Array(this.stride * area.height);
  }

  /** Adds the part of a shape that lies in a box. `strength` fades a shape thinner than a pixel. */
  add([left, top, right, bottom]: readonly number[], distance: Distance, strength = 1): void {
    const { area, bytes } = this;
    const full = Math.round(255 * strength);
    const first = Math.max(area.x, Math.floor(left));
    const end = Math.min(area.x + area.width, Math.ceil(right));
    for (let y = Math.max(area.y, Math.floor(top)); y < Math.min(area.y + area.height, bottom); y++) {
      const row = (y - area.y) * this.stride - area.x;
      for (let x = first; x < end;) {
        const away = distance(x + 0.5, y + 0.5);
        // Pixels nearer than the edge is are wholly on the same side of it.
        const next = Math.min(end, x + Math.max(1, Math.floor(Math.abs(away) + 0.5)));
        if (away <= -0.5) bytes.fill(full, row + x, row + next);
        else if (away < 0.5) bytes[row + x] = Math.max(bytes[row + x], Math.round((0.5 - away) * full));
        x = next;
      }
    }
  }

  /** Takes its bytes from a wider mask of its height, from a column that is a multiple of 4. Says what they cover. */
  copyColumns(source: Mask, column: number): "none" | "partial" | "full" {
    const from = new Int32Array(source.bytes.buffer, column);
    const to = new Int32Array(this.bytes.buffer);
    const fromStride = source.stride >> 2;
    const toStride = this.stride >> 2;
    let bitsInAny = 0;
    let bitsInAll = ~0;
    for (let row = 0; row < this.area.height; row++) {
      for (let i = 0; i < toStride; i++) {
        const word = from[row * fromStride + i];
        to[row * toStride + i] = word;
        bitsInAny |= word;
        bitsInAll &= word;
      }
    }
    if (bitsInAll === ~0) return "full";
    return bitsInAny === 0 ? "none" : "partial";
  }
}

/** The masks that one server holds. */
class MaskStore {
  readonly #device: Device;
  readonly #glyphSet: bigint;
  /** The first of four glyphs that are set aside for each shape, oldest first. */
  readonly #glyphs = new Map<string | number, number>();
  readonly #ids = new Uint32Array(4);
  readonly #elements = new Struct(4 * XGlyphElt32.sizeof);
  readonly #rectangles = new Int16Array(16);

  constructor(device: Device) {
    this.#device = device;
    const format = xrender().XRenderFindStandardFormat(device.connection.display, DRAW.PictStandardA8);
    this.#glyphSet = xrender().XRenderCreateGlyphSet(device.connection.display, format);
    for (let i = 0; i < 4; i++) {
      const at = i * XGlyphElt32.sizeof;
      this.#elements
        .setLong(at + XGlyphElt32.glyphset, Number(this.#glyphSet))
        .setInt(at + XGlyphElt32.nchars, 1)
        .setPointer(at + XGlyphElt32.chars, pointerTo(this.#ids.subarray(i)));
    }
  }

  find(key: string | number): number | undefined {
    return this.#glyphs.get(key);
  }

  /** Sends up to four masks to be kept under a key, in place of the oldest if need be. Returns the first one's glyph. */
  keep(key: string | number, masks: readonly Mask[]): number {
    let glyph = 4 * (this.#glyphs.size + 1);
    if (this.#glyphs.size === MAX_CACHED_SHAPES) {
      const [oldest, reused] = this.#glyphs.entries().next().value!;
      this.#glyphs.delete(oldest);
      glyph = reused;
    }
    this.#glyphs.set(key, glyph);
    masks.forEach((mask, i) => this.send(glyph + i, mask));
    return glyph;
  }

  send(glyph: number, { area, bytes }: Mask): void {
    const id = BigUint64Array.of(BigInt(glyph));
    const info = Uint16Array.of(area.width, area.height, 0, 0, 0, 0);
    xrender().XRenderAddGlyphs(this.#device.connection.display, this.#glyphSet, id, info, 1, bytes, bytes.length);
  }

  /** Paints through consecutive glyphs, each placed by a step from the one before. */
  stamp(picture: bigint, color: number, glyph: number, steps: readonly number[]): void {
    const count = steps.length / 2;
    const elements = this.#elements;
    const source = this.#device.solid(color);
    for (let i = 0; i < count; i++) {
      const at = i * XGlyphElt32.sizeof;
      this.#ids[i] = glyph + i;
      elements.setInt(at + XGlyphElt32.xOff, steps[2 * i]).setInt(at + XGlyphElt32.yOff, steps[2 * i + 1]);
    }
    const display = this.#device.connection.display;
    const { XRenderCompositeText32: composite } = xrender();
    composite(display, DRAW.PictOpOver, source, picture, null, 0, 0, 0, 0, elements.bytes, count);
  }

  /** Fills up to four boxes, each given by its left, top, right and bottom. */
  fill(target: Target, picture: bigint, color: number, boxes: readonly number[]): void {
    const list = this.#rectangles;
    const device = this.#device;
    let length = 0;
    for (let i = 0; i < boxes.length; i += 4) {
      const left = Math.max(boxes[i], target.left);
      const right = Math.min(boxes[i + 2], target.right);
      const top = Math.max(boxes[i + 1], target.top);
      const bottom = Math.min(boxes[i + 3], target.bottom);
      if (left >= right || top >= bottom) continue;
      list[length++] = left;
      list[length++] = top;
      list[length++] = right - left;
      list[length++] = bottom - top;
    }
    if (length === 0) return;
    const display = device.connection.display;
    xrender().XRenderFillRectangles(display, DRAW.PictOpSrc, picture, device.renderColor(color), list, length / 4);
  }
}

const stores = new WeakMap<Device, MaskStore>();

/** The masks that a device's server holds. */
export function storeOf(device: Device): MaskStore {
  let store = stores.get(device);
  if (!store) {
    store = new MaskStore(device);
    stores.set(device, store);
  }
  return store;
}
