import type { SizeHint } from "../app/window_geometry.ts";
import { checkImage, Image } from "../raster/image.ts";
import type { Rect, Size } from "../base/rect.ts";
import type { Painter } from "../ui/painter.ts";
import { checkChoice, numberRefusal } from "../base/checks.ts";
import { Widget } from "../ui/widget.ts";
import type { WidgetOptions } from "../ui/widget_options.ts";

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
}

const FITS: readonly ImageFit[] = ["contain", "scaleDown", "cover", "fill", "none"];
const MAX_ZOOM = 64;
/** An enlarged picture in a view of more pixels than this is being scrolled, and is scaled only where it shows. */
const MAX_CACHED_PIXELS = 1 << 22;

/** Shows a picture, centred. */
export class ImageView extends Widget {
  #filter: "smooth" | "nearest" = "smooth";
  #zoom = 1;
  readonly #hasOwnHeight: boolean;
  #image: Image | undefined;
  #fit: ImageFit;
  /** The picture as last shown, and the size of the view then. */
  #cache: Size & { image: Image } | undefined;

  /** Makes a view of a picture, or an empty one. */
  constructor(image?: Image, options: ImageViewOptions = {}) {
    super(options);
    this.role = "img";
    this.#hasOwnHeight = options.height !== undefined;
    this.image = image;
    this.#fit = checkChoice(options.fit ?? "scaleDown", "set fit to", FITS);
    this.filter = options.filter ?? "smooth";
    this.zoom = options.zoom ?? 1;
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
    this.#fit = checkChoice(fit, "set fit to", FITS);
    this.#cache = undefined;
  }

  /** How it is scaled. `"nearest"` keeps hard pixels. */
  get filter(): "smooth" | "nearest" {
    return this.#filter;
  }
  set filter(filter: "smooth" | "nearest") {
    this.invalidate();
    this.#filter = checkChoice(filter, "set filter to", ["smooth", "nearest"]);
    this.#cache = undefined;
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
    this.#cache = undefined;
  }

  /** A picture that is shrunk to fit a width needs less height too. */
  override heightForWidth(width: number): number {
    const { height, minHeight } = this.sizeHint;
    const shrinks = (this.#fit === "contain" || this.#fit === "scaleDown") && !this.#hasOwnHeight;
    if (!shrinks || !this.#image?.width) return height;
    return Math.max(minHeight, Math.min(height, Math.round(width * this.#image.height / this.#image.width)));
  }

  /** @internal */
  protected override measure(): SizeHint {
    const { width = 0, height = 0 } = this.#image ?? {};
    const size = { width: this.style.px(width * this.#zoom), height: this.style.px(height * this.#zoom) };
    return this.#fit === "none" ? size : { ...size, minWidth: 0, minHeight: 0 };
  }

  /** @internal */
  protected override paint(painter: Painter): void {
    const { width, height } = this.bounds;
    if (!this.#image?.width || !this.#image.height) return;
    const opacity = this.enabled ? 1 : 0.4;
    if (this.#fit === "none" && this.style.scale * this.#zoom > 1 && width * height > MAX_CACHED_PIXELS) {
      return this.#paintDamaged(painter, this.#image, opacity);
    }
    if (this.#cache?.width !== width || this.#cache.height !== height) {
      this.#cache = { width, height, image: this.#fitted(this.#image) };
    }
    const { image } = this.#cache;
    painter.canvas.drawImage(image, (width - image.width) >> 1, (height - image.height) >> 1, { opacity });
  }

  /** @internal */
  protected override onStyleChange(): void {
    this.#cache = undefined;
  }

  #paintDamaged({ damage, canvas }: Painter, image: Image, opacity: number): void {
    const zoom = this.style.scale * this.#zoom;
    const [across, down] = ([["x", "width"], ["y", "height"]] as const).map(([start, side]) => {
      const origin = (this.bounds[side] - Math.round(image[side] * zoom)) >> 1;
      // A pixel to spare at each end, for the filter to blend with.
      const from = Math.max(0, Math.floor((damage[start] - origin) / zoom) - 1);
      const to = Math.min(image[side], Math.ceil((damage[start] + damage[side] - origin) / zoom) + 1);
      const at = Math.round(from * zoom);
      return { from, count: to - from, at: origin + at, length: Math.round(to * zoom) - at };
    });
    if (across.count <= 0 || down.count <= 0) return;
    const part = cut(image, { x: across.from, y: down.from, width: across.count, height: down.count });
    canvas.drawImage(part.scaled(across.length, down.length, { filter: this.#filter }), across.at, down.at, {
      opacity,
    });
  }

  #fitted(image: Image): Image {
    const { width, height } = this.bounds;
    const natural = this.style.scale * this.#zoom;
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
  const size = { width: Math.min(width, image.width), height: Math.min(height, image.height) };
  return cut(image, { x: (image.width - size.width) >> 1, y: (image.height - size.height) >> 1, ...size });
}

/** A copy of a part of a picture. */
function cut(image: Image, { x: left, y: top, width, height }: Rect): Image {
  const part = new Image(width, height, { format: image.format });
  const [from, to] = [image.data, part.data];
  for (let y = 0; y < part.height; y++) {
    const start = (top + y) * image.width + left;
    to.set(from.subarray(start, start + part.width), y * part.width);
  }
  return part;
}
