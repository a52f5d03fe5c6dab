import type { Rgba } from "../css/color.ts";
import { premultiply } from "./pixels.ts";
import type { Picture } from "./surface.ts";

/** A wider blur would take long, and look little different. */
const MAX_BLUR = 512;

/** The radii of three box blurs that together come close to the Gaussian that a `shadowBlur` in pixels stands for. */
export function blurRadii(blur: number): number[] {
  const variance = (Math.min(blur, MAX_BLUR) / 2) ** 2;
  // A box of radius r has the variance r (r + 1) / 3.
  const small = Math.floor(Math.sqrt(variance + 0.25) - 0.5);
  const larger = Math.round((variance - small * (small + 1)) * 3 / (2 * small + 2));
  return [0, 1, 2].map((i) => i < larger ? small + 1 : small).filter((radius) => radius > 0);
}

/** Turns a picture into its shadow: its alpha, blurred, in one colour. */
export function turnIntoShadow({ pixels, width, height }: Picture, radii: readonly number[], color: Rgba): void {
  // Sixteen bits keep the rounding of six passes from showing.
  const levels = new Uint16Array(pixels.length);
  const spare = new Uint16Array(radii.length > 0 ? pixels.length : 0);
  for (let i = 0; i < pixels.length; i++) levels[i] = (pixels[i] >>> 24) * 257;
  for (const radius of radii) {
    blurRowsIntoColumns(levels, spare, width, height, radius);
    blurRowsIntoColumns(spare, levels, height, width, radius);
  }
  const rgb = color.red << 16 | color.green << 8 | color.blue;
  const shades = new Uint32Array(256);
  for (let level = 0; level < 256; level++) shades[level] = premultiply(Math.round(level * color.alpha) << 24 | rgb);
  for (let i = 0; i < pixels.length; i++) pixels[i] = shades[levels[i] >> 8];
}

function blurRowsIntoColumns(from: Uint16Array, to: Uint16Array, width: number, height: number, radius: number): void {
  const share = 1 / (2 * radius + 1);
  for (let y = 0; y < height; y++) {
    const row = y * width;
    let sum = 0;
    for (let x = 0; x < Math.min(radius, width); x++) sum += from[row + x];
    for (let x = 0; x < width; x++) {
      if (x + radius < width) sum += from[row + x + radius];
      to[x * height + y] = sum * share + 0.5;
      if (x >= radius) sum -= from[row + x - radius];
    }
  }
}
