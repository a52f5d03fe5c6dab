import type { Glyph } from "../../font/face.ts";
import { clamp } from "../../raster/arithmetic.ts";
import { boxAt, grow } from "../geometry/box.ts";
import { areApart } from "../geometry/curve.ts";
import { largestScale, type Matrix, multiply, scaling } from "../geometry/matrix.ts";
import { Path } from "../geometry/path.ts";
import type { Bitmap, Manner } from "../render/bitmap.ts";
import { castsShadow } from "../render/compositing.ts";
import { premultiply } from "../render/pixels.ts";
import type { Pen } from "../render/shapes.ts";
import type { Source } from "../render/sources.ts";
import { blankPicture } from "../render/surface.ts";
import { layOutLine, type TextStyle } from "./line.ts";
import { outlineOf, resized } from "./outlines.ts";

/** A call of `fillText` or `strokeText`. */
export interface Lettering {
  readonly text: string;
  readonly x: number;
  readonly y: number;
  readonly maxWidth: number;
  readonly stroked: boolean;
}

/** In pixels. Larger text is sharp enough without being fitted to them. */
const LARGEST_HINTED = 48;
const SMALLEST_HINTED = 6;
/** In pixels. Emoji fonts store nothing finer. */
const LARGEST_PICTURE = 256;
/** In ems: the farthest that a glyph's ink lies from its origin. */
const GLYPH_REACH = 16;

/** Draws one line of text. */
export function drawLine(bitmap: Bitmap, lettering: Lettering, source: Source, state: TextStyle & Pen & Manner): void {
  const { text, x, y, maxWidth, stroked } = lettering;
  const { size } = state.font;
  const { zoom } = bitmap;
  const line = layOutLine(text, state);
  const placed = multiply(state.transform, scaling(line.width > maxWidth ? maxWidth / line.width : 1, 1, x, y));
  const pixelSize = size * Math.abs(placed.d) * zoom;
  // Small, level text is crisp when its baseline and the tops of its letters lie between rows of pixels.
  const isLevel = placed.b === 0 && placed.c === 0;
  const isHinted = isLevel && !stroked && pixelSize >= SMALLEST_HINTED && pixelSize <= LARGEST_HINTED;
  const hintedSize = isHinted ? Math.round(pixelSize * 64) : undefined;
  const em = size * largestScale(placed);
  const near = grow(boxAt(0, 0, bitmap.width / zoom, bitmap.height / zoom), GLYPH_REACH * em);
  const skipsUnseen = !stroked && !castsShadow(state);
  const path = new Path();
  for (const { glyph, ...origin } of line.glyphs) {
    let matrix = multiply(placed, scaling(size, size, origin.x, origin.y));
    if (skipsUnseen && areApart(boxAt(matrix.e, matrix.f, 0, 0), near)) continue;
    if (isHinted) matrix = { ...matrix, f: Math.round(matrix.f * zoom) / zoom };
    const outline = outlineOf(glyph.face, glyph.index, hintedSize);
    if (outline) outline.play(path, matrix);
    else drawPicture(bitmap, glyph, matrix, em * zoom, source, state);
  }
  bitmap.draw({ path, pen: stroked ? state : undefined }, source, state);
}

/** Draws a glyph that has no outline, such as an emoji. `matrix` takes ems to units. */
function drawPicture(bitmap: Bitmap, glyph: Glyph, matrix: Matrix, em: number, source: Source, manner: Manner): void {
  const size = clamp(Math.ceil(em) || 1, 1, LARGEST_PICTURE);
  const image = resized(glyph.face, size * 64).image(glyph.index);
  if (!image) return;
  const { x, y, width, height, colors, coverage } = image;
  const picture = blankPicture(width, height);
  const color = "alpha" in source ? source : undefined;
  const rgb = color ? color.red << 16 | color.green << 8 | color.blue : 0;
  for (let i = 0; i < width * height; i++) picture.pixels[i] = premultiply(colors?.[i] ?? (coverage![i] << 24 | rgb));
  const transform = multiply(matrix, scaling(1 / size, 1 / size, x / size, y / size));
  bitmap.draw(
    { path: new Path().rectangle(transform, 0, 0, width, height) },
    { kind: "texture", picture, repetition: "pad", filter: "bilinear", transform },
    { ...manner, globalAlpha: manner.globalAlpha * (color?.alpha ?? 1) },
  );
}
