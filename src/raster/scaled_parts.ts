import type { Rect, Size } from "../base/rect.ts";
import { Image } from "./image.ts";
import { halve, scalePart } from "./scaling.ts";

/** With sides up to this, before and after, a picture is scaled whole and at the best quality. */
const MOST_SCALED_WHOLE = 640;

/** A part of a scaled picture. */
export interface ScaledPart {
  readonly image: Image;
  /** Where it lies in the whole. */
  readonly x: number;
  readonly y: number;
}

/** Scales one picture again and again, at a cost that depends on how much of it is wanted and not on its size. */
export class ScaledParts {
  readonly #image: Image;
  readonly #filter: "smooth" | "nearest";
  /** Copies that have been halved, by how many times across and down. */
  readonly #reduced = new Map<string, Image>();
  #latest: ScaledPart & Size | undefined;

  constructor(image: Image, filter: "smooth" | "nearest") {
    this.#image = image;
    this.#filter = filter;
  }

  /** At least the part `wanted` of the picture, as it is when the whole has a size. */
  get(size: Size, wanted: Rect): ScaledPart {
    const image = this.#image;
    if (size.width === image.width && size.height === image.height) return { image, x: 0, y: 0 };
    const latest = this.#latest;
    if (latest?.width === size.width && latest.height === size.height && covers(latest, wanted)) return latest;
    this.#latest = { width: size.width, height: size.height, ...this.#scale(size, wanted) };
    return this.#latest;
  }

  #scale({ width, height }: Size, wanted: Rect): ScaledPart {
    const image = this.#image;
    if (Math.max(width, height, image.width, image.height) <= MOST_SCALED_WHOLE) {
      return { image: image.scaled(width, height, { filter: this.#filter }), x: 0, y: 0 };
    }
    const isSmooth = this.#filter === "smooth";
    const halvings = (shrinkage: number): number => isSmooth ? Math.max(0, Math.floor(Math.log2(shrinkage))) : 0;
    const across = halvings(image.width / width);
    const down = halvings(image.height / height);
    const source = this.#reducedCopy(across, down);
    // A side that was rounded up when it was halved reaches a little beyond the picture.
    const place = {
      x: -wanted.x,
      y: -wanted.y,
      width: width * (source.width << across) / image.width,
      height: height * (source.height << down) / image.height,
    };
    const part = new Image(wanted.width, wanted.height, { format: source.format });
    scalePart(source, place, part, isSmooth);
    return { image: part, x: wanted.x, y: wanted.y };
  }

  #reducedCopy(across: number, down: number): Image {
    const key = `${across} ${down}`;
    if (!this.#reduced.has(key)) this.#reduced.set(key, this.#reduce(across, down));
    return this.#reduced.get(key)!;
  }

  #reduce(across: number, down: number): Image {
    const image = this.#image;
    if (across === 0 && down === 0) return image.format === "bitmap" ? image.clone({ format: "rgb" }) : image;
    const larger = this.#reducedCopy(across >= down ? across - 1 : across, down >= across ? down - 1 : down);
    const { format } = larger;
    const copy = new Image(Math.ceil(image.width / 2 ** across), Math.ceil(image.height / 2 ** down), { format });
    halve(larger, copy);
    return copy;
  }
}

function covers({ image, x, y }: ScaledPart, wanted: Rect): boolean {
  return x <= wanted.x && y <= wanted.y && x + image.width >= wanted.x + wanted.width &&
    y + image.height >= wanted.y + wanted.height;
}
