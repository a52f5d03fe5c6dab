import type { Subscription } from "../app/emitter.ts";
import type { KeyEvent, PointerEvent } from "../app/events.ts";
import type { SizeHint } from "../app/window_geometry.ts";
import { checkChoice, checkFinite, numberRefusal } from "../base/checks.ts";
import { intersect, type Point, type Rect, type Size } from "../base/rect.ts";
import { word } from "../base/words.ts";
import { checkImage, type Image } from "../raster/image.ts";
import { ScaledParts } from "../raster/scaled_parts.ts";
import type { AccessibleInfo } from "../ui/accessible.ts";
import type { Painter } from "../ui/painter.ts";
import { letFingersPan } from "../ui/pointer_dispatch.ts";
import { type EventsOf, Widget } from "../ui/widget.ts";
import { layOutNow, showsFocus } from "../ui/widget_access.ts";
import type { WidgetEvents, WidgetOptions } from "../ui/widget_options.ts";

/**
 * How a picture meets the room that it has: whole and as large as fits; the same but never enlarged; filling the room
 * and cropped; stretched; or at its own size.
 */
export type ImageFit = "contain" | "scaleDown" | "cover" | "fill" | "none";

/** How to make an {@linkcode ImageView}. */
export interface ImageViewOptions extends WidgetOptions {
  /** `"scaleDown"` by default. */
  fit?: ImageFit;
  /** `"smooth"` by default. `"nearest"` keeps hard pixels. */
  filter?: "smooth" | "nearest";
  /** Logical pixels to one of the picture's, at its own size: 0.5 for one drawn for a doubled screen. 1 by default. */
  zoom?: number;
  /** Whether the user can zoom and pan, by the wheel, by dragging and by keys. False by default. */
  zoomable?: boolean;
}

/** The events that an {@linkcode ImageView} adds. */
export interface ImageViewEvents {
  /** {@linkcode ImageView.magnification} changed to this, whether by zooming, a new size or a new picture. */
  zoom: number;
}

/** How the picture has been zoomed and moved. */
interface Look {
  /** Logical pixels to one of the picture's. */
  readonly zoom: number;
  /** The point of the picture that is in the middle of the view, as shares of its sides. */
  readonly centre: Point;
}

const FITS: readonly ImageFit[] = ["contain", "scaleDown", "cover", "fill", "none"];
const MAX_ZOOM = 64;
/** How much a key or a notch of the wheel zooms. */
const ZOOM_STEP = 1.25;
/** How far an arrow key or a notch pans, in logical pixels. */
const PAN_STEP = 48;
const PAN_KEYS = new Map([["Left", [-1, 0]], ["Right", [1, 0]], ["Up", [0, -1]], ["Down", [0, 1]]]);
const DISABLED_OPACITY = 0.4;
/** Zooms that differ by less than this share are one, so that zooming in and out again ends where it began. */
const SAME_ZOOM = 1e-6;

/** Where a picture starts along one axis: in the middle if it fits, and else so that it leaves no gap. */
function startOf(length: number, room: number, centre: number): number {
  if (length <= room) return (room - length) / 2;
  return Math.min(0, Math.max(room - length, room / 2 - centre * length));
}

/** Shows a picture, centred. With `zoomable`, the user can zoom and pan it. */
export class ImageView extends Widget {
  readonly #zoomable: boolean;
  readonly #hasOwnHeight: boolean;
  readonly #hasOwnCursor: boolean;
  #filter: "smooth" | "nearest" = "smooth";
  #zoom = 1;
  #image: Image | undefined;
  #fit: ImageFit;
  #parts: ScaledParts | undefined;
  /** Without one, the picture follows `fit`. */
  #look: Look | undefined;
  /** Where the pointer last was, while it drags the picture. */
  #grip: Point | undefined;
  #toldMagnification: number | undefined;

  /** Makes a view of a picture, or an empty one. */
  constructor(image?: Image, options: ImageViewOptions = {}) {
    super(options);
    this.role = "img";
    this.#zoomable = Boolean(options.zoomable);
    this.#hasOwnHeight = options.height !== undefined;
    this.#hasOwnCursor = options.cursor !== undefined;
    this.focusable = options.focusable ?? this.#zoomable;
    this.image = image;
    this.#fit = checkChoice(options.fit ?? "scaleDown", "set fit to", FITS);
    this.filter = options.filter ?? "smooth";
    this.zoom = options.zoom ?? 1;
    letFingersPan(this, {
      hidden: (axis) => this.#hidden(axis),
      scrollBy: (axis, distance) => this.#panBy(axis === "x" ? distance : 0, axis === "y" ? distance : 0),
    });
  }

  /** The picture. After drawing on it, set it again to show the change. One of the same size stays zoomed as it is. */
  get image(): Image | undefined {
    return this.#image;
  }
  set image(image: Image | undefined) {
    if (image !== undefined) checkImage(image, "show a picture");
    if (image?.width === this.#image?.width && image?.height === this.#image?.height) {
      this.invalidate();
    } else {
      this.requestLayout();
      this.#look = undefined;
    }
    this.#image = image;
    this.#parts = undefined;
  }

  /** How the picture meets the room that it has, until it is zoomed. */
  get fit(): ImageFit {
    return this.#fit;
  }
  set fit(fit: ImageFit) {
    this.requestLayout();
    this.#fit = checkChoice(fit, "set fit to", FITS);
    this.#look = undefined;
  }

  /** How it is scaled. `"nearest"` keeps hard pixels. */
  get filter(): "smooth" | "nearest" {
    return this.#filter;
  }
  set filter(filter: "smooth" | "nearest") {
    this.invalidate();
    this.#filter = checkChoice(filter, "set filter to", ["smooth", "nearest"]);
    this.#parts = undefined;
  }

  /** Logical pixels to one of the picture's, at its own size: the one that it asks for, and has with the fit `"none"`. */
  get zoom(): number {
    return this.#zoom;
  }
  set zoom(zoom: number) {
    if (typeof zoom !== "number" || !(zoom > 0 && zoom <= MAX_ZOOM)) {
      throw numberRefusal(zoom, "set zoom to", `above 0 and at most ${MAX_ZOOM}`);
    }
    this.requestLayout();
    this.#zoom = zoom;
  }

  /** How large the picture is shown now, fitted or zoomed. At 1 it has its own size. */
  get magnification(): number {
    layOutNow(this);
    return this.#shownZoom / this.#zoom;
  }

  /**
   * Shows the picture at a magnification, within the view, whose size does not change. The point `about`, by default the
   * middle, stays where it is. It stops at a zoom of 64, and where the whole picture shows and is not enlarged.
   */
  zoomTo(magnification: number, about?: Point): void {
    this.checkNotDisposed("zoom");
    checkFinite(magnification, "zoom to", 0);
    layOutNow(this);
    const { width, height } = this.bounds;
    const x = about === undefined ? width / 2 : checkFinite(about?.x, "zoom about x =");
    const y = about === undefined ? height / 2 : checkFinite(about?.y, "zoom about y =");
    const place = this.#place;
    if (!place) return;
    const [least, most] = this.#zoomRange;
    const zoom = Math.max(least, Math.min(most, magnification * this.#zoom));
    const size = this.#sizeAt(zoom);
    const centre = {
      x: (x - place.x) / place.width + (width / 2 - x) / size.width,
      y: (y - place.y) / place.height + (height / 2 - y) / size.height,
    };
    const isFitted = zoom < least * (1 + SAME_ZOOM) && least === this.#fittedZoom;
    this.#setLook(isFitted ? undefined : { zoom, centre });
  }

  /** Undoes all zooming and panning, so that the picture follows `fit` again. */
  resetZoom(): void {
    this.#setLook(undefined);
  }

  /** Calls `handler` for each event of a type. What it throws or rejects with goes to the app's `error` event. */
  override on<Type extends keyof (WidgetEvents & ImageViewEvents)>(
    type: Type,
    handler: (event: (WidgetEvents & ImageViewEvents)[Type]) => unknown,
  ): Subscription;
  /** The same, for a value that may be one of several kinds of control. */
  override on<Self, Type extends keyof EventsOf<Self>>(
    this: Self,
    type: Type,
    handler: (event: EventsOf<Self>[Type]) => unknown,
  ): Subscription;
  override on(type: never, handler: (event: never) => unknown): Subscription {
    return super.on(type, handler);
  }

  /** A picture that is shrunk to fit a width needs less height too. */
  override heightForWidth(width: number): number {
    const { height, minHeight } = this.sizeHint;
    const shrinks = (this.#fit === "contain" || this.#fit === "scaleDown") && !this.#hasOwnHeight;
    if (!shrinks || !this.#image?.width) return height;
    return Math.max(minHeight, Math.min(height, Math.round(width * this.#image.height / this.#image.width)));
  }

  /** @internal */
  protected override defaultName(): string {
    return super.defaultName() || this.tooltip || (this.#zoomable ? word("Picture") : "");
  }

  /** @internal */
  protected override accessibleInfo(): AccessibleInfo {
    if (!this.#zoomable || !this.#place) return {};
    const [min, max] = this.#zoomRange.map((zoom) => zoom / this.#zoom);
    const current = this.#shownZoom / this.#zoom;
    const text = word("{percent}%", { percent: Math.round(100 * current) });
    return {
      value: { current, min, max, text, set: (value) => this.zoomTo(Math.max(0, value)) },
      actions: {
        zoomIn: () => this.#zoomBy(1),
        zoomOut: () => this.#zoomBy(-1),
        fit: () => this.resetZoom(),
      },
    };
  }

  /** @internal */
  protected override measure(): SizeHint {
    const { width = 0, height = 0 } = this.#image ?? {};
    const size = { width: this.style.px(width * this.#zoom), height: this.style.px(height * this.#zoom) };
    return this.#fit === "none" && !this.#zoomable ? size : { ...size, minWidth: 0, minHeight: 0 };
  }

  /** @internal */
  protected override arrange(): void {
    super.arrange();
    this.#lookChanged();
  }

  /** @internal */
  protected override paint(painter: Painter): void {
    const place = this.#place;
    if (!place) return;
    const size = { width: Math.max(1, Math.round(place.width)), height: Math.max(1, Math.round(place.height)) };
    const left = Math.floor(place.x + (place.width - size.width) / 2 + SAME_ZOOM);
    const top = Math.floor(place.y + (place.height - size.height) / 2 + SAME_ZOOM);
    const { damage, canvas } = painter;
    const wanted = intersect({ x: 0, y: 0, ...size }, { ...damage, x: damage.x - left, y: damage.y - top });
    if (!wanted) return;
    this.#parts ??= new ScaledParts(this.#image!, this.#filter);
    const { image, x, y } = this.#parts.get(size, wanted);
    canvas.drawImage(image, left + x, top + y, { opacity: this.enabled ? 1 : DISABLED_OPACITY });
  }

  /** @internal */
  protected override paintOver(painter: Painter): void {
    if (this.#zoomable && showsFocus(this)) painter.focusRing({ ...this.bounds, x: 0, y: 0 }, 0);
  }

  /** @internal */
  protected override onKey(event: KeyEvent): boolean {
    if (!this.#zoomable || !this.#place || event.alt || event.super) return false;
    const direction = PAN_KEYS.get(event.hotkey);
    const step = this.style.px(PAN_STEP);
    if (direction) return this.#panBy(direction[0] * step, direction[1] * step);
    if (event.text === "+" || event.text === "=") this.#zoomBy(1);
    else if (event.text === "-") this.#zoomBy(-1);
    else if (event.text === "0") this.resetZoom();
    else if (event.text === "1") this.zoomTo(1);
    else return false;
    return true;
  }

  /** @internal */
  protected override onPointer(event: PointerEvent): boolean {
    if (!this.#zoomable || !this.#place) return false;
    const { type, x, y, button } = event;
    if (type === "wheel") return this.#onWheel(event);
    if (type === "pointerdown" && (button === "left" || button === "middle")) {
      if (event.clickCount === 2) this.#toggleZoom(event);
      this.#grip = { x, y };
      return true;
    }
    if (!this.#grip || !this.holdsPointer) return false;
    if (type === "pointermove" || type === "dragmove") {
      this.#panBy(this.#grip.x - x, this.#grip.y - y);
      this.#grip = { x, y };
    }
    if (type === "pointerup" || type === "dragcancel") this.#grip = undefined;
    return true;
  }

  /** The zooms at which the picture is exactly as wide as the view, and as high. */
  get #fillingZooms(): number[] {
    const { width, height } = this.bounds;
    const { scale } = this.style;
    const image = this.#image;
    if (!image?.width || !image.height || width <= 0 || height <= 0) return [this.#zoom, this.#zoom];
    return [width / scale / image.width, height / scale / image.height];
  }

  get #fittedZoom(): number {
    const zooms = this.#fillingZooms;
    if (this.#fit === "none") return this.#zoom;
    if (this.#fit === "cover") return Math.max(...zooms);
    return Math.min(...zooms, this.#fit === "scaleDown" ? this.#zoom : Infinity);
  }

  get #shownZoom(): number {
    return this.#look?.zoom ?? this.#fittedZoom;
  }

  get #zoomRange(): number[] {
    return [Math.min(...this.#fillingZooms, this.#zoom), Math.max(MAX_ZOOM, this.#fittedZoom)];
  }

  /** Where the whole picture lies in the view, if there is one to show. */
  get #place(): Rect | undefined {
    const { width, height } = this.bounds;
    if (!this.#image?.width || !this.#image.height || width <= 0 || height <= 0) return undefined;
    if (this.#fit === "fill" && !this.#look) return { x: 0, y: 0, width, height };
    const size = this.#sizeAt(this.#shownZoom);
    const { x, y } = this.#look?.centre ?? { x: 0.5, y: 0.5 };
    return { x: startOf(size.width, width, x), y: startOf(size.height, height, y), ...size };
  }

  #sizeAt(zoom: number): Size {
    const factor = zoom * this.style.scale;
    return { width: this.#image!.width * factor, height: this.#image!.height * factor };
  }

  #zoomBy(steps: number, about?: Point): void {
    this.zoomTo(this.magnification * ZOOM_STEP ** steps, about);
  }

  #toggleZoom(about: Point): void {
    if (this.#look) this.resetZoom();
    else this.zoomTo(this.magnification < 1 ? 1 : 2 * this.magnification, about);
  }

  #onWheel(event: PointerEvent): boolean {
    const { deltaX, deltaY, shift } = event;
    const step = this.style.px(PAN_STEP);
    if (shift || Math.abs(deltaX) > Math.abs(deltaY)) return this.#panBy((deltaX || deltaY) * step, 0);
    this.#zoomBy(-deltaY, event);
    return true;
  }

  /** How much of the picture the user can pan to, on each side of what shows. */
  #hidden(axis: "x" | "y"): { before: number; after: number } {
    const place = this.#zoomable ? this.#place : undefined;
    if (!place) return { before: 0, after: 0 };
    const side = axis === "x" ? "width" : "height";
    const beyond = place[axis] + place[side] - this.bounds[side];
    return { before: Math.max(0, Math.round(-place[axis])), after: Math.max(0, Math.round(beyond)) };
  }

  /** Moves the view over the picture. Returns false if all of the picture shows in that direction. */
  #panBy(dx: number, dy: number): boolean {
    const place = this.#place;
    if (!place) return false;
    const { width, height } = this.bounds;
    const canPan = (dx !== 0 && Math.round(place.width) > width) || (dy !== 0 && Math.round(place.height) > height);
    const centre = { x: (width / 2 + dx - place.x) / place.width, y: (height / 2 + dy - place.y) / place.height };
    if (canPan) this.#setLook({ zoom: this.#shownZoom, centre });
    return canPan;
  }

  #setLook(look: Look | undefined): void {
    this.invalidate();
    this.#look = look;
    this.#lookChanged();
  }

  #lookChanged(): void {
    const { width = 0, height = 0 } = this.#place ?? {};
    const overflows = Math.round(width) > this.bounds.width || Math.round(height) > this.bounds.height;
    if (this.#zoomable && !this.#hasOwnCursor) this.cursor = overflows ? "move" : undefined;
    const magnification = this.#shownZoom / this.#zoom;
    if (magnification === this.#toldMagnification) return;
    this.#toldMagnification = magnification;
    this.emit("zoom" as never, magnification as never);
  }
}
