import type { SizeHint } from "../app/window_geometry.ts";
import { checkImage, Image } from "../raster/image.ts";
import type { Size } from "../raster/rect.ts";
import type { Painter } from "../ui/painter.ts";
import { Widget, type WidgetOptions } from "../ui/widget.ts";
import { checkChoice, checkFinite } from "./button_base.ts";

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
  /** The picture's pixels to a logical pixel: 2 for one drawn for a doubled screen. 1 by default. */
  density?: number;
}

const FITS: readonly ImageFit[] = ["contain", "scaleDown", "cover", "fill", "none"];

/** Shows a picture, centred. */
export class ImageView extends Widget {
  readonly #filter: "smooth" | "nearest";
  readonly #density: number;
  #image: Image | undefined;
  #fit: ImageFit;
  /** The picture as last shown, and the size of the view then. */
  #cache: Size & { image: Image } | undefined;

  /** Makes a view of a picture, or an empty one. */
  constructor(image?: Image, options: ImageViewOptions = {}) {
    super(options);
    this.role = "img";
    this.image = image;
    this.#fit = checkChoice(options.fit ?? "scaleDown", FITS, "fit");
    this.#filter = checkChoice(options.filter ?? "smooth", ["smooth", "nearest"], "filter");
    this.#density = checkFinite(options.density ?? 1, "density");
    if (this.#density <= 0) throw new RangeError(`Cannot set density to ${this.#density}: it must be above 0`);
  }

  /** The picture. After drawing on it, set it again to show the change. */
  get image(): Image | undefined {
    return this.#image;
  }
  set image(image: Image | undefined) {
    if (image !== undefined) checkImage(image, "show a picture");
    if (image?.width === this.#image?.width && image?.height === this.#image?.height) this.invalidate();
    else this.requestLayout();
    this.#image = image;
    this.#cache = undefined;
  }

  /** How the picture meets the room that it has. */
  get fit(): ImageFit {
    return this.#fit;
  }
  set fit(fit: ImageFit) {
    this.requestLayout();
    this.#fit = checkChoice(fit, FITS, "fit");
    this.#cache = undefined;
  }

  /** @internal */
  protected override measure(): SizeHint {
    const { width = 0, height = 0 } = this.#image ?? {};
    const size = { width: this.style.px(width / this.#density), height: this.style.px(height / this.#density) };
    return this.#fit === "none" ? size : { ...size, minWidth: 0, minHeight: 0 };
  }

  /** @internal */
  protected override paint(painter: Painter): void {
    const { width, height } = this.bounds;
    if (!this.#image?.width || !this.#image.height) return;
    if (this.#cache?.width !== width || this.#cache.height !== height) {
      this.#cache = { width, height, image: this.#fitted(this.#image) };
    }
    const { image } = this.#cache;
    painter.canvas.drawImage(image, (width - image.width) >> 1, (height - image.height) >> 1, {
      opacity: this.enabled ? 1 : 0.4,
    });
  }

  /** @internal */
  protected override onStyleChange(): void {
    this.#cache = undefined;
  }

  #fitted(image: Image): Image {
    const { width, height } = this.bounds;
    const natural = this.style.scale / this.#density;
    const ratios = [width / image.width, height / image.height];
    const [contain, cover] = [Math.min(...ratios), Math.max(...ratios)];
    const fit = this.#fit;
    const [zoomX, zoomY = zoomX] = fit === "fill"
      ? ratios
      : [{ contain, cover, scaleDown: Math.min(contain, natural), none: natural }[fit]];
    const whole = (length: number): number => Math.max(1, Math.round(length));
    if (whole(image.width * zoomX) === image.width && whole(image.height * zoomY) === image.height) return image;
    // Cropping first keeps a long thin picture from being scaled to far more than can be seen.
    const part = crop(image, Math.ceil(width / zoomX), Math.ceil(height / zoomY));
    return part.scaled(whole(part.width * zoomX), whole(part.height * zoomY), { filter: this.#filter });
  }
}

/** The middle of a picture, at most so large. */
function crop(image: Image, width: number, height: number): Image {
  if (width >= image.width && height >= image.height) return image;
  const part = new Image(Math.min(width, image.width), Math.min(height, image.height), { format: image.format });
  const [left, top] = [(image.width - part.width) >> 1, (image.height - part.height) >> 1];
  const [from, to] = [image.data, part.data];
  for (let y = 0; y < part.height; y++) {
    const start = (top + y) * image.width + left;
    to.set(from.subarray(start, start + part.width), y * part.width);
  }
  return part;
}
