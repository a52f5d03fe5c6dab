import { CAIRO, cairo } from "../../../ffi/cairo.ts";
import type { Pointer } from "../../../ffi/memory.ts";
import { clamp } from "../../raster/arithmetic.ts";
import type { Rgba } from "../css/color.ts";
import type { Box } from "../geometry/box.ts";
import { confineArea } from "../geometry/confine.ts";
import { IDENTITY, invert, largestScale, mapX, mapY, type Matrix, multiply } from "../geometry/matrix.ts";
import { scaling, splitMatrix, translation } from "../geometry/matrix.ts";
import { Path } from "../geometry/path.ts";
import { premultiply } from "./pixels.ts";
import { traceArea } from "./shapes.ts";
import { blankPicture, cairoMatrix, type Picture, type Surface, wrapPicture } from "./surface.ts";

/** A colour at a place from 0 to 1 along a gradient. */
export interface Stop {
  readonly offset: number;
  readonly color: Rgba;
}

/** Colours that blend. `geometry` holds the arguments of the method that made it. */
export interface Gradient {
  readonly kind: "linear" | "radial" | "conic";
  readonly geometry: readonly number[];
  /** In order of their offsets. */
  readonly stops: readonly Stop[];
  readonly transform: Matrix;
}

/** A picture as paint. */
export interface Texture {
  readonly kind: "texture";
  readonly picture: Picture;
  /** With `"pad"` its edges go on for ever. */
  readonly repetition: "repeat" | "repeat-x" | "repeat-y" | "no-repeat" | "pad";
  readonly filter: "nearest" | "bilinear" | "good";
  readonly transform: Matrix;
}

/** What a shape is filled with. */
export type Source = Rgba | Gradient | Texture;

const FILTERS = {
  nearest: CAIRO.CAIRO_FILTER_NEAREST,
  bilinear: CAIRO.CAIRO_FILTER_BILINEAR,
  good: CAIRO.CAIRO_FILTER_GOOD,
};
/** Pixman counts a source's pixels in 16 bits. */
const LAST_TEXEL = 32700;
const FARTHEST_TEXEL = 30000;
const LEAST_TEXEL_STEP = 1e-4;
/** Keeps the coordinates of a squashed radial gradient within those 16 bits. */
const MOST_GRADIENT_STRETCH = 4;
const CONIC_SHADES = 1024;

/** A source after a transform. */
export function transformSource(source: Source, matrix: Matrix): Source {
  if (matrix === IDENTITY || !("kind" in source)) return source;
  return { ...source, transform: multiply(matrix, source.transform) };
}

/** Whether {@linkcode setSource} ignores its `alpha`. */
export function isTexture(source: Source): source is Texture {
  return "picture" in source;
}

/** Whether a texture must be painted on a surface of its own, as it would overflow so far from a surface's corner. */
export function needsOwnOrigin({ transform }: Texture, area: Box): boolean {
  return largestScale(invert(transform) ?? IDENTITY) * (area.right + area.bottom) > LAST_TEXEL / 2;
}

/**
 * Has cairo draw with a source within `area`, or returns false if the source paints nothing. Any source but a colour
 * may narrow the clip, and belongs between `cairo_save` and `cairo_restore`.
 */
export function setSource(surface: Surface, source: Source, alpha: number, area: Box): boolean {
  if (!("kind" in source)) {
    const { red, green, blue } = source;
    cairo().cairo_set_source_rgba(surface.context, red / 255, green / 255, blue / 255, source.alpha * alpha);
    return true;
  }
  const pattern = patternOf(surface, source, alpha, area);
  if (!pattern) return false;
  cairo().cairo_set_source(surface.context, pattern);
  cairo().cairo_pattern_destroy(pattern);
  return true;
}

/** A pattern that shows a picture pixel for pixel, with its corner at that of `area`, and nothing around it. */
export function placedPattern(surface: Surface, picture: Picture, area: Box): Pointer {
  return picturePattern(surface, picture, translation(surface.box.left - area.left, surface.box.top - area.top));
}

function picturePattern(surface: Surface, picture: Picture, toPicture: Matrix): Pointer {
  const wrapped = wrapPicture(picture);
  const pattern = cairo().cairo_pattern_create_for_surface(wrapped);
  cairo().cairo_surface_destroy(wrapped);
  cairo().cairo_pattern_set_matrix(pattern, cairoMatrix(toPicture));
  surface.borrowed = picture;
  return pattern;
}

function patternOf(surface: Surface, source: Gradient | Texture, alpha: number, area: Box): Pointer {
  if (!splitMatrix(source.transform)) return null;
  if (source.kind === "texture") return texturePattern(surface, source, area);
  if (source.stops.length === 0) return null;
  if (source.kind === "conic") return conicPattern(surface, source, alpha, area);
  const transform = multiply(surface.placement, source.transform);
  const pattern = (source.kind === "linear" ? linearPattern : radialPattern)(source.geometry, transform);
  if (!pattern) return null;
  for (const { offset, color } of source.stops) {
    const { red, green, blue } = color;
    cairo().cairo_pattern_add_color_stop_rgba(pattern, offset, red / 255, green / 255, blue / 255, color.alpha * alpha);
  }
  return pattern;
}

/** Any transform of a linear gradient is another linear gradient, so cairo gets no matrix. */
function linearPattern([x0, y0, x1, y1]: readonly number[], transform: Matrix): Pointer {
  const inverse = invert(transform);
  if (!inverse) return null;
  const length = Math.hypot(x1 - x0, y1 - y0);
  const alongX = (x1 - x0) / length;
  const alongY = (y1 - y0) / length;
  const slopeX = inverse.a * alongX + inverse.b * alongY;
  const slopeY = inverse.c * alongX + inverse.d * alongY;
  const slope = Math.hypot(slopeX, slopeY);
  // How far from the surface's corner, in pixels and in the gradient's direction, it starts and ends.
  const start = ((x0 - inverse.e) * alongX + (y0 - inverse.f) * alongY) / slope;
  const span = Math.max(length / slope, 1 / 64);
  const shrink = Math.min(1, 1e7 / Math.max(Math.abs(start), span));
  const near = start * shrink;
  const far = near + Math.max(span * shrink, shrink < 1 ? 1 : 0);
  const ends = [near * slopeX / slope, near * slopeY / slope, far * slopeX / slope, far * slopeY / slope] as const;
  return ends.every(Number.isFinite) ? cairo().cairo_pattern_create_linear(...ends) : null;
}

function radialPattern([x0, y0, r0, x1, y1, r1]: readonly number[], transform: Matrix): Pointer {
  const split = splitMatrix(transform);
  if (!split || (x0 === x1 && y0 === y1 && r0 === r1)) return null;
  const shrink = Math.min(1, MOST_GRADIENT_STRETCH / largestScale(split.inverse));
  const fromSurface = multiply(scaling(shrink, shrink), split.inverse);
  const toPattern = multiply(fromSurface, transform);
  const circles = [
    mapX(toPattern, x0, y0),
    mapY(toPattern, x0, y0),
    r0 * split.scale * shrink,
    mapX(toPattern, x1, y1),
    mapY(toPattern, x1, y1),
    r1 * split.scale * shrink,
  ];
  if (!circles.every(Number.isFinite)) return null;
  const [a, b, c, d, e, f] = circles.map((value) => clamp(value, -1e8, 1e8));
  const pattern = cairo().cairo_pattern_create_radial(a, b, c, d, e, f);
  cairo().cairo_pattern_set_matrix(pattern, cairoMatrix(fromSurface));
  return pattern;
}

/** Cairo has no conic gradient. */
function conicPattern(surface: Surface, { geometry, stops, transform }: Gradient, alpha: number, area: Box): Pointer {
  const inverse = invert(transform);
  if (!inverse) return null;
  const [startAngle, centreX, centreY] = geometry;
  const startTurn = startAngle / (2 * Math.PI) % 1;
  const shades = shadesOf(stops, alpha);
  const picture = blankPicture(area.right - area.left, area.bottom - area.top);
  let at = 0;
  for (let y = area.top + 0.5; y < area.bottom; y++) {
    for (let x = area.left + 0.5; x < area.right; x++) {
      const turn = Math.atan2(mapY(inverse, x, y) - centreY, mapX(inverse, x, y) - centreX) / (2 * Math.PI);
      picture.pixels[at++] = shades[(turn - startTurn + 2) * CONIC_SHADES & CONIC_SHADES - 1];
    }
  }
  return placedPattern(surface, picture, area);
}

function shadesOf(stops: readonly Stop[], alpha: number): Uint32Array {
  let next = 0;
  return new Uint32Array(CONIC_SHADES).map((_, i) => {
    const offset = (i + 0.5) / CONIC_SHADES;
    while (next < stops.length && stops[next].offset <= offset) next++;
    const from = stops[next - 1] ?? stops[0];
    const to = stops[next] ?? from;
    const share = from === to ? 0 : (offset - from.offset) / (to.offset - from.offset);
    const mix = (key: keyof Rgba, factor = 1) =>
      Math.round((from.color[key] + (to.color[key] - from.color[key]) * share) * factor);
    return premultiply(mix("alpha", 255 * alpha) << 24 | mix("red") << 16 | mix("green") << 8 | mix("blue"));
  });
}

function texturePattern(surface: Surface, { picture, repetition, filter, transform }: Texture, area: Box): Pointer {
  const c = cairo();
  const inverse = invert(multiply(surface.placement, transform));
  if (!inverse) return null;
  const repeats = repetition.startsWith("repeat");
  if (repetition !== "repeat" && repetition !== "pad") clipToTiles(surface, picture, repetition, transform, area);
  // Around the middle of the area, the numbers are as small as they can be.
  const middleX = Math.floor((area.left + area.right) / 2) - surface.box.left;
  const middleY = Math.floor((area.top + area.bottom) / 2) - surface.box.top;
  const settle = (texel: number, side: number) =>
    repeats ? texel % side - Math.round(texel % side / side) * side : clamp(texel, -FARTHEST_TEXEL, FARTHEST_TEXEL);
  const e = settle(mapX(inverse, middleX, middleY), picture.width);
  const f = settle(mapY(inverse, middleX, middleY), picture.height);
  // A picture that is squeezed beyond pixman's range looks much the same when it is squeezed less.
  const halfWidth = (area.right - area.left) / 2 + 2;
  const halfHeight = (area.bottom - area.top) / 2 + 2;
  const fit = (middle: number, perX: number, perY: number) =>
    (LAST_TEXEL - Math.abs(middle)) / (Math.abs(perX) * halfWidth + Math.abs(perY) * halfHeight);
  const squeezed = Math.min(1, fit(e, inverse.a, inverse.c), fit(f, inverse.b, inverse.d));
  const ease = Math.max(squeezed, LEAST_TEXEL_STEP / largestScale(inverse));
  const linear = multiply(scaling(ease, ease), { ...inverse, e: 0, f: 0 });
  const toPicture = multiply({ ...linear, e, f }, translation(-middleX, -middleY));
  if (!invert(toPicture)) return null;
  const pattern = picturePattern(surface, picture, toPicture);
  c.cairo_pattern_set_extend(pattern, repeats ? CAIRO.CAIRO_EXTEND_REPEAT : CAIRO.CAIRO_EXTEND_PAD);
  c.cairo_pattern_set_filter(pattern, FILTERS[filter]);
  return pattern;
}

/** Narrows the clip to one tile, or one row or column of them. */
function clipToTiles(surface: Surface, picture: Picture, repetition: string, transform: Matrix, area: Box): void {
  const far = 1e9 / largestScale(transform);
  const [x, width] = repetition === "repeat-x" ? [-far, 2 * far] : [0, picture.width];
  const [y, height] = repetition === "repeat-y" ? [-far, 2 * far] : [0, picture.height];
  traceArea(surface, confineArea(new Path().rectangle(transform, x, y, width, height), area), "nonzero");
  cairo().cairo_clip(surface.context);
}
