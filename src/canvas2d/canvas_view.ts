import { PointerEvent } from "../app/events.ts";
import type { SizeHint } from "../app/window_geometry.ts";
import type { Size } from "../base/rect.ts";
import { Image } from "../raster/image.ts";
import type { Painter } from "../ui/painter.ts";
import type { Style } from "../ui/style.ts";
import { Widget } from "../ui/widget.ts";
import type { WidgetEvents, WidgetOptions } from "../ui/widget_options.ts";
import { Backing, checkSide } from "./backing.ts";
import type { CanvasRenderingContext2D, CanvasRenderingContext2DSettings } from "./context.ts";
import { type Box, contains, join } from "./geometry/box.ts";
import { MAX_PIXELS, MAX_SIDE } from "./images.ts";

/** The events of a {@linkcode CanvasView}, besides those of every widget. */
export interface CanvasViewEvents {
  /** The view was laid out for the first time, or its size or scale changed: the moment to draw all of it. */
  resize: Size;
}

/** That of a canvas on the web. */
const NATURAL_SIZE = { width: 300, height: 150 };

/**
 * A widget that shows whatever is drawn on its 2D context. Its size, its drawing and its pointer events count logical
 * pixels, and it is as sharp as the screen allows.
 */
export class CanvasView extends Widget<CanvasViewEvents> {
  readonly #backing = new Backing(this);
  /** In its own units. */
  #size: Size;
  /** The device pixels that it may fill, and its scale. Until it is laid out, a guess. */
  #room: Size & { scale: number };
  #laidOut = false;
  /** What has been invalidated since the last paint. */
  #damage: Box | undefined;
  #styles: { shared: Style; own: Style } | undefined;

  /** Makes a transparent view. It asks for 300 by 150 unless its options give a `width` and `height`. */
  constructor(options: WidgetOptions = {}) {
    super(options);
    this.role = "img";
    const { bitmap } = this.#backing;
    this.#size = storable(options.width ?? NATURAL_SIZE.width, options.height ?? NATURAL_SIZE.height);
    this.#room = { ...this.#size, scale: 1 };
    bitmap.clear(this.width, this.height);
    bitmap.startJournal();
    bitmap.onChange = (box) => this.#changed(box);
    this.on("dispose", () => bitmap.clear(0, 0));
  }

  /**
   * The width in its own units, which follows the widget's. Setting it empties the view and resets its context, as on
   * the web, and the drawing is then scaled to fit the widget until that is next resized.
   */
  get width(): number {
    return this.#size.width;
  }
  set width(width: number) {
    this.#setSize({ width: checkSide(width, "width"), height: this.height });
  }

  /** The height in its own units. It behaves as {@linkcode CanvasView.width} does. */
  get height(): number {
    return this.#size.height;
  }
  set height(height: number) {
    this.#setSize({ width: this.width, height: checkSide(height, "height") });
  }

  /** Its colours, fonts and scale. It has a copy of its own, as libraries for the web write to a canvas's `style`. */
  override get style(): Style {
    const shared = super.style;
    if (this.#styles?.shared !== shared) this.#styles = { shared, own: shared.with({}) };
    return this.#styles.own;
  }

  /** The context that draws on it, which is the same at every call. */
  getContext(type: "2d", settings?: CanvasRenderingContext2DSettings): CanvasRenderingContext2D;
  /** There is no other kind of context, so any other name gives `null`. */
  getContext(type: string, settings?: CanvasRenderingContext2DSettings): CanvasRenderingContext2D | null;
  getContext(type: string, settings?: CanvasRenderingContext2DSettings): CanvasRenderingContext2D | null {
    this.checkNotDisposed("get the context of");
    return this.#backing.getContext(type, settings);
  }

  /** Copies what it shows into an `"rgba"` image of device pixels. */
  toImage(): Image {
    this.checkNotDisposed("copy");
    return this.#backing.toImage();
  }

  /** Asks for the size of a canvas on the web, and accepts any. */
  protected override measure(): SizeHint {
    const { style } = this;
    return { width: style.px(NATURAL_SIZE.width), height: style.px(NATURAL_SIZE.height), minWidth: 0, minHeight: 0 };
  }

  /** Follows the widget's size and scale. */
  protected override arrange(): void {
    const { scale } = this.style;
    const { width, height } = storable(this.bounds.width, this.bounds.height);
    const room = this.#room;
    // A view that is squeezed to nothing keeps its drawing for when it is seen again.
    if (width === 0 || height === 0) return;
    if (this.#laidOut && width === room.width && height === room.height && scale === room.scale) return;
    this.#laidOut = true;
    this.#room = { width, height, scale };
    this.#size = this.#sizeOfRoom();
    this.#backing.bitmap.refit(width, height, scale);
    this.emit("resize", { ...this.#size });
  }

  /** Lays the drawing over its parent. */
  protected override paint(painter: Painter): void {
    const { bitmap } = this.#backing;
    const { width, height } = bitmap;
    this.#damage = undefined;
    const data = bitmap.picture.pixels;
    if (bitmap.opaque) painter.canvas.drawImage(new Image(width, height, { data }), 0, 0);
    else painter.canvas.drawPremultiplied(new Image(width, height, { format: "rgba", data }), 0, 0);
  }

  /** Gives pointer events their positions in the view's units. That of `contextmenu` stays as a menu takes it. */
  protected override emit<Type extends keyof (WidgetEvents & CanvasViewEvents)>(
    type: Type,
    event: (WidgetEvents & CanvasViewEvents)[Type],
  ): void {
    if (!(event instanceof PointerEvent) || type === "contextmenu") return super.emit(type, event);
    const { zoom } = this.#backing.bitmap;
    const own = new PointerEvent(event.type, event.x / zoom, event.y / zoom, event);
    super.emit(type, own as typeof event);
    if (own.defaultPrevented) event.preventDefault();
  }

  /** Rounded up, so that drawing on all of the view leaves no pixel out. */
  #sizeOfRoom(): Size {
    const { width, height, scale } = this.#room;
    return { width: Math.ceil(width / scale - 1e-6), height: Math.ceil(height / scale - 1e-6) };
  }

  #setSize(size: Size): void {
    this.checkNotDisposed("resize");
    const room = this.#room;
    const full = this.#sizeOfRoom();
    const zoom = room.scale * Math.min(full.width / size.width, full.height / size.height);
    if (this.#laidOut && zoom < Infinity) {
      const pixels = (side: keyof Size) => Math.min(room[side], Math.round(size[side] * zoom));
      this.#backing.restart(pixels("width"), pixels("height"), zoom);
    } else {
      this.#backing.restart(size.width, size.height, 1);
    }
    this.#size = size;
    this.invalidate();
  }

  #changed(box: Box): void {
    if (this.disposed || (this.#damage && contains(this.#damage, box))) return;
    this.#damage = join(this.#damage ?? box, box);
    const { left, top, right, bottom } = this.#damage;
    this.invalidate({ x: left, y: top, width: right - left, height: bottom - top });
  }
}

/** As much of a size as a canvas can have. */
function storable(width: number, height: number): Size {
  width = Math.min(Math.floor(width), MAX_SIDE);
  return { width, height: Math.floor(Math.min(height, MAX_SIDE, MAX_PIXELS / width)) };
}
