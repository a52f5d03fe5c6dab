import { DRAW, XGlyphElt32, xrender } from "../../ffi/drawing.ts";
import { pointerTo, Struct } from "../../ffi/memory.ts";
import type { GCState } from "../raster/gc_values.ts";
import type { Rect } from "../base/rect.ts";
import { boundsOf } from "./core_shapes.ts";
import type { Device, Target } from "./device.ts";

// Anti-aliased shapes. Their coverage is worked out here and kept on the server as glyphs, so that drawing one again
// costs a request or two. Coordinates have been checked, and moved by the viewport's origin.

/** How far a point lies outside a shape; negative inside. Beyond a pixel from the edge it may fall short. */
type Distance = (x: number, y: number) => number;

/** Adds a shape to a mask. */
type Paint = (mask: Mask) => void;

const MAX_CACHED_SHAPES = 256;
const MAX_CACHED_AREA = 128 * 128;
const MAX_CACHED_POINTS = 16;
const MAX_CORNER = 64;
const TILE = 64;
/** The glyph that carries each tile of a shape too large to keep. */
const PASSING_GLYPH = 0;

/** The coverage of a rectangle of the canvas, in rows padded to four bytes. */
class Mask {
  readonly area: Rect;
  readonly stride: number;
  readonly bytes: Uint8Array<ArrayBuffer>;

  constructor(area: Rect) {
    this.area = area;
    this.stride = area.width + 3 & ~3;
    this.bytes = new Uint8Array(this.stride * area.height);
  }

  /** Adds the part of a shape that lies in a box. `strength` fades a shape thinner than a pixel. */
  add([left, top, right, bottom]: readonly number[], distance: Distance, strength = 1): void {
    const { area, bytes } = this, full = Math.round(255 * strength);
    const first = Math.max(area.x, Math.floor(left)), end = Math.min(area.x + area.width, Math.ceil(right));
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
    for (let i = 0, at = 0; i < 4; i++, at += XGlyphElt32.sizeof) {
      this.#elements.setLong(at + XGlyphElt32.glyphset, Number(this.#glyphSet)).setInt(at + XGlyphElt32.nchars, 1)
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
    const id = BigUint64Array.of(BigInt(glyph)), info = Uint16Array.of(area.width, area.height, 0, 0, 0, 0);
    xrender().XRenderAddGlyphs(this.#device.connection.display, this.#glyphSet, id, info, 1, bytes, bytes.length);
  }

  /** Paints through consecutive glyphs, each placed by a step from the one before. */
  stamp(picture: bigint, color: number, glyph: number, steps: readonly number[]): void {
    const count = steps.length / 2, elements = this.#elements, source = this.#device.solid(color);
    for (let i = 0, at = 0; i < count; i++, at += XGlyphElt32.sizeof) {
      this.#ids[i] = glyph + i;
      elements.setInt(at + XGlyphElt32.xOff, steps[2 * i]).setInt(at + XGlyphElt32.yOff, steps[2 * i + 1]);
    }
    const display = this.#device.connection.display;
    xrender().XRenderCompositeText32(
      display,
      DRAW.PictOpOver,
      source,
      picture,
      null,
      0,
      0,
      0,
      0,
      elements.bytes,
      count,
    );
  }

  /** Fills up to four boxes, each given by its left, top, right and bottom. */
  fill(target: Target, picture: bigint, color: number, boxes: readonly number[]): void {
    const list = this.#rectangles, device = this.#device;
    let length = 0;
    for (let i = 0; i < boxes.length; i += 4) {
      const left = Math.max(boxes[i], target.left), right = Math.min(boxes[i + 2], target.right);
      const top = Math.max(boxes[i + 1], target.top), bottom = Math.min(boxes[i + 3], target.bottom);
      if (left >= right || top >= bottom) continue;
      list[length++] = left;
      list[length++] = top;
      list[length++] = right - left;
      list[length++] = bottom - top;
    }
    if (length === 0) return;
    const display = device.connection.display;
    xrender().XRenderFillRectangles(display, DRAW.PictOpSrc, picture, device.renderColor(color), list, length >> 2);
  }
}

const stores = new WeakMap<Device, MaskStore>();

function storeOf(device: Device): MaskStore {
  let store = stores.get(device);
  if (!store) stores.set(device, store = new MaskStore(device));
  return store;
}

/** Fills a rounded box or, given a `border`, that many pixels inside its edge. */
export function drawRoundedBox(target: Target, state: GCState, box: number[], radius: number, border: number): void {
  const [left, top, right, bottom] = box, half = Math.min(right - left, bottom - top) / 2;
  if (half <= 0 || !target.shows(left, top, right, bottom)) return;
  radius = Math.min(radius, half);
  if (border >= half) border = 0;
  const corner = Math.min(Math.max(Math.ceil(radius), border), Math.floor(half));
  if (corner > MAX_CORNER || half < 1 || !box.every(Number.isInteger)) {
    const distance = roundedBox(box, radius, border), strength = thinness(box);
    return draw(target, state, box, `r${radius} ${border}`, box, (mask) => mask.add(box, distance, strength));
  }
  const picture = target.picture(state, left, top, right, bottom);
  if (picture === undefined) return;
  const store = storeOf(target.device), color = state.foreground;
  // Sides far outside the viewport are brought near, to fit in 16 bits.
  const x1 = Math.max(left, target.left - 2 * corner), x2 = Math.min(right, target.right + 2 * corner);
  const y1 = Math.max(top, target.top - 2 * corner), y2 = Math.min(bottom, target.bottom + 2 * corner);
  const innerX1 = x1 + corner, innerX2 = x2 - corner, innerY1 = y1 + corner, innerY2 = y2 - corner;
  if (corner > 0) {
    const key = (corner << 8 | border) << 12 | radius * 32;
    const glyph = store.find(key) ?? store.keep(key, cornerMasks(corner, radius, border));
    store.stamp(picture, color, glyph, [x1, y1, innerX2 - x1, 0, 0, innerY2 - y1, x1 - innerX2, 0]);
  }
  // deno-fmt-ignore
  store.fill(target, picture, color, border === 0
    ? [innerX1, y1, innerX2, innerY1, x1, innerY1, x2, innerY2, innerX1, innerY2, innerX2, y2]
    : [
      innerX1, y1, innerX2, y1 + border, x1, innerY1, x1 + border, innerY2,
      x2 - border, innerY1, x2, innerY2, innerX1, y2 - border, innerX2, y2,
    ]);
}

/** Fills the ellipse in a box or, given a `border`, that many pixels inside its edge. */
export function drawEllipse(target: Target, state: GCState, box: number[], border: number): void {
  const [left, top, right, bottom] = box, a = (right - left) / 2, b = (bottom - top) / 2;
  if (a <= 0 || b <= 0) return;
  draw(target, state, box, `e${border}`, box, (mask) => {
    const outer = ellipse(left + a, top + b, a, b), inner = ellipse(left + a, top + b, a - border, b - border);
    const hollow = border > 0 && border < Math.min(a, b);
    mask.add(box, hollow ? (x, y) => Math.max(outer(x, y), -inner(x, y)) : outer, thinness(box));
  });
}

/** Draws joined lines with round caps and joins. One point makes a dot. */
export function drawSmoothLines(target: Target, state: GCState, points: number[], width: number): void {
  if (points.length === 0) return;
  const radius = width / 2, key = points.length <= 2 * MAX_CACHED_POINTS ? `l${width}` : undefined;
  draw(target, state, boundsOf(points, radius), key, points, (mask) => {
    const { y: first, height } = mask.area;
    for (let i = Math.min(2, points.length - 2); i < points.length; i += 2) {
      const from = Math.max(0, i - 2), x1 = points[from], y1 = points[from + 1], x2 = points[i], y2 = points[i + 1];
      if (Math.max(y1, y2) + radius < first || Math.min(y1, y2) - radius > first + height) continue;
      const dx = x2 - x1, dy = y2 - y1, square = dx * dx + dy * dy || 1;
      mask.add(boundsOf([x1, y1, x2, y2], radius), (x, y) => {
        const along = Math.max(0, Math.min(1, ((x - x1) * dx + (y - y1) * dy) / square));
        return length(x - x1 - along * dx, y - y1 - along * dy) - radius;
      });
    }
  });
}

/** Draws any shape. A small one is kept, if it has a `kind` that tells it apart from others with the same points. */
function draw(
  target: Target,
  state: GCState,
  bounds: readonly number[],
  kind: string | undefined,
  points: readonly number[],
  paint: Paint,
): void {
  const x = Math.floor(bounds[0]),
    y = Math.floor(bounds[1]),
    right = Math.ceil(bounds[2]),
    bottom = Math.ceil(bounds[3]);
  if (!target.shows(x, y, right, bottom)) return;
  const picture = target.picture(state, x, y, right, bottom);
  if (picture === undefined) return;
  const store = storeOf(target.device), color = state.foreground;
  if (kind !== undefined && (right - x + 3) * (bottom - y) <= MAX_CACHED_AREA) {
    let key = kind;
    for (let i = 0; i < points.length; i += 2) key += ` ${(points[i] - x) * 16} ${(points[i + 1] - y) * 16}`;
    let glyph = store.find(key);
    if (glyph === undefined) {
      const mask = new Mask({ x, y, width: right - x, height: bottom - y });
      paint(mask);
      glyph = store.keep(key, [mask]);
    }
    return store.stamp(picture, color, glyph, [x, y]);
  }
  // Only the tiles that the edge crosses travel as pixels.
  const area = target.visible(x, y, right, bottom)!, width = Math.ceil(area.width / TILE) * TILE;
  for (let top = area.y; top < area.y + area.height; top += TILE) {
    const height = Math.min(TILE, area.y + area.height - top);
    const strip = new Mask({ x: area.x, y: top, width, height }), words = new Int32Array(strip.bytes.buffer);
    const tile = new Mask({ x: 0, y: 0, width: TILE, height }), tileWords = new Int32Array(tile.bytes.buffer);
    paint(strip);
    for (let left = 0; left < width; left += TILE) {
      let any = 0, all = -1;
      for (let row = 0, to = 0; row < height; row++) {
        for (let at = row * width + left >> 2, end = at + TILE / 4; at < end; at++) {
          any |= tileWords[to++] = words[at];
          all &= words[at];
        }
      }
      if (all === -1) store.fill(target, picture, color, [area.x + left, top, area.x + left + TILE, top + height]);
      else if (any !== 0) {
        store.send(PASSING_GLYPH, tile);
        store.stamp(picture, color, PASSING_GLYPH, [area.x + left, top]);
      }
    }
  }
}

/** The corners of a rounded box, clockwise from the top left. */
function cornerMasks(size: number, radius: number, border: number): Mask[] {
  const side = 2 * size + 2, box = [0, 0, side, side], distance = roundedBox(box, radius, border), far = side - size;
  return [[0, 0], [far, 0], [far, far], [0, far]].map(([x, y]) => {
    const mask = new Mask({ x, y, width: size, height: size });
    mask.add(box, distance);
    return mask;
  });
}

function roundedBox([left, top, right, bottom]: readonly number[], radius: number, border: number): Distance {
  return (x, y) => {
    const beyondX = Math.max(left - x, x - right) + radius, beyondY = Math.max(top - y, y - bottom) + radius;
    const away = (beyondX > 0 && beyondY > 0 ? length(beyondX, beyondY) : Math.max(beyondX, beyondY)) - radius;
    return border > 0 ? Math.max(away, -away - border) : away;
  };
}

function ellipse(centerX: number, centerY: number, a: number, b: number): Distance {
  return (x, y) => {
    const u = (x - centerX) / a, v = (y - centerY) / b, scale = length(u, v), atLeast = (scale - 1) * Math.min(a, b);
    if (Math.abs(atLeast) > 1 || scale === 0) return atLeast;
    // Near the edge, the ellipse's equation divided by its slope is close to the true distance.
    return Math.max(-1, Math.min(1, scale * (scale - 1) / length(u / a, v / b)));
  };
}

function thinness([left, top, right, bottom]: readonly number[]): number {
  return Math.min(1, right - left) * Math.min(1, bottom - top);
}

function length(x: number, y: number): number {
  return Math.sqrt(x * x + y * y);
}
