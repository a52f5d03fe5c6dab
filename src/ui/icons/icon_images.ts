import { hashOfPixels } from "../../raster/pixels.ts";
import { Image } from "../../raster/image.ts";

/** The copies of one picture that have been drawn as icons. */
interface Copies {
  readonly fingerprint: number;
  readonly takesColor: boolean;
  readonly bySizeAndColor: Map<string, Image>;
}

const copiesOf = new WeakMap<Image, Copies>();

const FINGERPRINT_PIXELS = 4096;
const MOST_COPIES = 8;
/** How far the channels of an icon's pixels may differ while it still counts as one grey. */
const GREY_TOLERANCE = 16;
/** The colour of a fainter pixel says little. */
const FAINT_ALPHA = 32;

/** Tells, cheaply, that a program has drawn something else into a picture. */
function fingerprintOf({ data }: Image): number {
  return hashOfPixels(data, Math.ceil(data.length / FINGERPRINT_PIXELS) | 1);
}

/** Whether a picture is a shape in black, white or one grey on a transparent ground. */
function isOneGrey({ format, data }: Image): boolean {
  if (format !== "rgba") return false;
  let darkest = 255;
  let lightest = 0;
  let hasGround = false;
  for (const pixel of data) {
    if (pixel >>> 24 < FAINT_ALPHA) {
      hasGround = true;
      continue;
    }
    darkest = Math.min(darkest, pixel >> 16 & 255, pixel >> 8 & 255, pixel & 255);
    lightest = Math.max(lightest, pixel >> 16 & 255, pixel >> 8 & 255, pixel & 255);
    if (lightest - darkest > GREY_TOLERANCE) return false;
  }
  return hasGround;
}

function inColor({ width, height, data }: Image, color: number): Image {
  return new Image(width, height, {
    format: "rgba",
    data: Uint32Array.from(data, (pixel) => pixel & 0xff000000 | color),
  });
}

/** A picture as an icon: at a size, and in `color` if it has none of its own. */
export function iconImage(source: Image, width: number, height: number, color: number): Image {
  const fingerprint = fingerprintOf(source);
  let copies = copiesOf.get(source);
  if (copies?.fingerprint !== fingerprint || copies.bySizeAndColor.size > MOST_COPIES) {
    copies = { fingerprint, takesColor: isOneGrey(source), bySizeAndColor: new Map() };
    copiesOf.set(source, copies);
  }
  const key = `${width} ${height} ${copies.takesColor && color}`;
  let copy = copies.bySizeAndColor.get(key);
  if (!copy) {
    const scaled = width === source.width && height === source.height ? source : source.scaled(width, height);
    copy = copies.takesColor ? inColor(scaled, color) : scaled;
    copies.bySizeAndColor.set(key, copy);
  }
  return copy;
}
