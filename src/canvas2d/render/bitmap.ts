import { cairo } from "../../../ffi/cairo.ts";
import type { Pointer } from "../../../ffi/memory.ts";
import { intersect, type Rect } from "../../base/rect.ts";
import { BLACK, TRANSPARENT } from "../css/color.ts";
import { type Box, boxAt, sharedPixels } from "../geometry/box.ts";
import { confineArea } from "../geometry/confine.ts";
import { IDENTITY, type Matrix, scaling } from "../geometry/matrix.ts";
import { Path } from "../geometry/path.ts";
import { castsShadow, drawShadow, drawShape, type Effects } from "./compositing.ts";
import { copyPart, makeOpaque } from "./pixels.ts";
import { type FillRule, type Shape, traceArea, transformShape } from "./shapes.ts";
import { type Source, transformSource } from "./sources.ts";
import { blankPicture, type Picture, Surface } from "./surface.ts";

/** The inside of a path, within the clip that was in force before. */
export interface Clip {
  readonly path: Path;
  readonly rule: FillRule;
  readonly outer: Clip | undefined;
}

/** How a shape reaches the canvas. */
export interface Manner extends Effects {
  readonly clip: Clip | undefined;
}

/** Drawing with no effects and no clip. */
export const PLAIN: Manner = {
  globalAlpha: 1,
  globalCompositeOperation: "source-over",
  shadowColor: TRANSPARENT,
  shadowBlur: 0,
  shadowOffsetX: 0,
  shadowOffsetY: 0,
  clip: undefined,
};

/** In bytes, roughly. */
const MAX_JOURNAL = 64 << 20;
const JOURNAL_ENTRY = 2048;

const abandoned = new FinalizationRegistry<Pointer>((context) => cairo().cairo_destroy(context));

/**
 * The pixels of a canvas, which is drawn on in units of `zoom` pixels. The pixels are the engine's memory, and cairo
 * holds no state that is not also held here, so its context can be dropped and made again at any time.
 */
export class Bitmap {
  /** Whether it is black, and not transparent, where nothing is drawn. */
  opaque = false;
  /** Told of each box of pixels that may have changed. */
  onChange: (box: Box) => void = () => {};
  #box: Box;
  #zoom = 1;
  #toPixels: Matrix = IDENTITY;
  #picture: Picture | undefined;
  #surface: Surface | undefined;
  /** The clip that cairo has, and the pixels that it may leave open. */
  #clip: Clip | undefined;
  #visible: Box | undefined;
  #journal: (() => void)[] | undefined;
  #journalSize = 0;

  constructor(width: number, height: number) {
    this.#box = boxAt(0, 0, width, height);
  }

  /** In pixels. */
  get width(): number {
    return this.#box.right;
  }

  /** In pixels. */
  get height(): number {
    return this.#box.bottom;
  }

  /** Pixels to a unit. */
  get zoom(): number {
    return this.#zoom;
  }

  /** The live pixels. Their alpha means nothing if the bitmap is opaque. */
  get picture(): Picture {
    return this.#picture ??= blankPicture(this.width, this.height);
  }

  /** Whether what is given to `perform` may be run again, and so must not change. */
  get keepsJournal(): boolean {
    return this.#journal !== undefined;
  }

  /** Remembers drawing until the next `refit`, for a canvas that does not know its real size and zoom yet. */
  startJournal(): void {
    this.#journal = [];
    this.#journalSize = 0;
  }

  /** Runs a piece of drawing that holds on to about `bytes` of memory. */
  perform(bytes: number, drawing: () => void): void {
    drawing();
    if (!this.#journal) return;
    this.#journal.push(drawing);
    this.#journalSize += JOURNAL_ENTRY + bytes;
    if (this.#journalSize > MAX_JOURNAL) this.#journal = undefined;
  }

  /** Empties it, and gives it a size in pixels. */
  clear(width: number = this.width, height: number = this.height, zoom: number = this.#zoom): void {
    if (width === this.width && height === this.height) {
      this.#picture?.pixels.fill(0);
    } else {
      this.#picture = undefined;
      this.#box = boxAt(0, 0, width, height);
    }
    this.#dropSurface();
    this.#zoom = zoom;
    this.#toPixels = zoom === 1 ? IDENTITY : scaling(zoom, zoom);
    if (this.#journal) this.startJournal();
    this.onChange(this.#box);
  }

  /** Gives it a size in pixels, keeping each part of the drawing at its place in units. */
  refit(width: number, height: number, zoom: number): void {
    const journal = this.#journal;
    this.#journal = undefined;
    if (width === this.width && height === this.height && zoom === this.#zoom) return;
    const old = this.#picture && !journal
      ? this.read({ x: 0, y: 0, width: this.width, height: this.height })
      : undefined;
    const toUnits = scaling(1 / this.#zoom, 1 / this.#zoom);
    this.clear(width, height, zoom);
    journal?.forEach((drawing) => drawing());
    if (!old) return;
    const path = new Path().rectangle(toUnits, 0, 0, old.width, old.height);
    this.draw(
      { path },
      { kind: "texture", picture: old, repetition: "pad", filter: "bilinear", transform: toUnits },
      PLAIN,
    );
  }

  /** Draws a shape that is given in units. */
  draw(shape: Shape, source: Source, manner: Manner): void {
    shape = transformShape(shape, this.#toPixels);
    source = transformSource(source, this.#toPixels);
    if (castsShadow(manner)) {
      this.#change(manner.clip, (surface, visible) => drawShadow(surface, visible, shape, source, manner, this.#zoom));
    }
    this.#change(manner.clip, (surface, visible) => drawShape(surface, visible, shape, source, manner));
  }

  /** Makes the inside of a path transparent. */
  erase(path: Path, clip: Clip | undefined): void {
    this.draw({ path }, BLACK, { ...PLAIN, globalCompositeOperation: "clear", clip });
  }

  /** Copies a part that lies within it, given in pixels. */
  read(part: Rect): Picture {
    const copy = copyPart(this.picture.pixels, this.width, part);
    if (this.opaque) makeOpaque(copy);
    return copy;
  }

  /** Copies a rectangle of units, one pixel for each. What lies outside the bitmap is transparent. */
  readUnits(rect: Rect): Picture {
    const result = blankPicture(rect.width, rect.height);
    const zoom = this.#zoom;
    const inside = intersect(rect, {
      x: 0,
      y: 0,
      width: Math.ceil(this.width / zoom),
      height: Math.ceil(this.height / zoom),
    });
    if (!inside) return result;
    const { pixels } = this.picture;
    const { width, height } = this;
    const alpha = this.opaque ? 0xff000000 : 0;
    for (let y = inside.y; y < inside.y + inside.height; y++) {
      const from = Math.min(height - 1, Math.floor((y + 0.5) * zoom)) * width;
      const to = (y - rect.y) * rect.width - rect.x;
      for (let x = inside.x; x < inside.x + inside.width; x++) {
        result.pixels[to + x] = pixels[from + Math.min(width - 1, Math.floor((x + 0.5) * zoom))] | alpha;
      }
    }
    return result;
  }

  /** Replaces the units from (x, y) on, each with one pixel of a picture. */
  writeUnits(source: Picture, x: number, y: number): void {
    const zoom = this.#zoom;
    // A pixel belongs to the unit that its middle lies in.
    const edge = (unit: number) => Math.ceil(unit * zoom - 0.5);
    const whole = { left: edge(x), top: edge(y), right: edge(x + source.width), bottom: edge(y + source.height) };
    const box = sharedPixels(whole, this.#box);
    if (!box) return;
    const { pixels, width } = this.picture;
    for (let row = box.top; row < box.bottom; row++) {
      const from = (Math.floor((row + 0.5) / zoom) - y) * source.width - x;
      for (let column = box.left; column < box.right; column++) {
        pixels[row * width + column] = source.pixels[from + Math.floor((column + 0.5) / zoom)];
      }
    }
    this.onChange(box);
  }

  #change(clip: Clip | undefined, draw: (surface: Surface, visible: Box) => Box | undefined): void {
    if (this.width === 0 || this.height === 0) return;
    const surface = this.#surface ?? this.#makeSurface();
    if (clip !== this.#clip) this.#setClip(surface, clip);
    const changed = this.#visible && draw(surface, this.#visible);
    if (surface.failed) this.#dropSurface();
    if (changed) this.onChange(changed);
  }

  #setClip(surface: Surface, clip: Clip | undefined): void {
    const kept = clip?.outer === this.#clip ? this.#clip : undefined;
    if (!kept) {
      cairo().cairo_reset_clip(surface.context);
      this.#visible = this.#box;
    }
    this.#clip = clip;
    for (let part = clip; part && part !== kept && this.#visible; part = part.outer) {
      const path = confineArea(part.path.transformed(this.#toPixels), this.#box);
      this.#visible = sharedPixels(path, this.#visible);
      traceArea(surface, path, part.rule);
      cairo().cairo_clip(surface.context);
    }
  }

  #makeSurface(): Surface {
    const surface = new Surface(this.#box, this.picture, this.opaque);
    abandoned.register(this, surface.context, surface);
    this.#surface = surface;
    this.#clip = undefined;
    this.#visible = this.#box;
    return surface;
  }

  #dropSurface(): void {
    if (!this.#surface) return;
    abandoned.unregister(this.#surface);
    this.#surface[Symbol.dispose]();
    this.#surface = undefined;
  }
}
