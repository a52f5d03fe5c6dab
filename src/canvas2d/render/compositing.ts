import { CAIRO, cairo } from "../../../ffi/cairo.ts";
import type { Rgba } from "../css/color.ts";
import { type Box, boxAt, grow, sharedPixels } from "../geometry/box.ts";
import { translation } from "../geometry/matrix.ts";
import { dotOf, drawDot } from "./dots.ts";
import { blurRadii, turnIntoShadow } from "./shadow.ts";
import { type Shape, type Stencil, stencilOf, transformShape } from "./shapes.ts";
import { isTexture, needsOwnOrigin, placedPattern, setSource, type Source, transformSource } from "./sources.ts";
import { Surface } from "./surface.ts";

/** How new drawing combines with what is there. */
export type CompositeOperation =
  | "source-over"
  | "source-in"
  | "source-out"
  | "source-atop"
  | "destination-over"
  | "destination-in"
  | "destination-out"
  | "destination-atop"
  | "lighter"
  | "copy"
  | "clear"
  | "xor"
  | "multiply"
  | "screen"
  | "overlay"
  | "darken"
  | "lighten"
  | "color-dodge"
  | "color-burn"
  | "hard-light"
  | "soft-light"
  | "difference"
  | "exclusion"
  | "hue"
  | "saturation"
  | "color"
  | "luminosity";

/** Cairo's number for each operation. */
export const OPERATORS: Readonly<Record<CompositeOperation, number>> = {
  "source-over": CAIRO.CAIRO_OPERATOR_OVER,
  "source-in": CAIRO.CAIRO_OPERATOR_IN,
  "source-out": CAIRO.CAIRO_OPERATOR_OUT,
  "source-atop": CAIRO.CAIRO_OPERATOR_ATOP,
  "destination-over": CAIRO.CAIRO_OPERATOR_DEST_OVER,
  "destination-in": CAIRO.CAIRO_OPERATOR_DEST_IN,
  "destination-out": CAIRO.CAIRO_OPERATOR_DEST_OUT,
  "destination-atop": CAIRO.CAIRO_OPERATOR_DEST_ATOP,
  lighter: CAIRO.CAIRO_OPERATOR_ADD,
  copy: CAIRO.CAIRO_OPERATOR_SOURCE,
  clear: CAIRO.CAIRO_OPERATOR_CLEAR,
  xor: CAIRO.CAIRO_OPERATOR_XOR,
  multiply: CAIRO.CAIRO_OPERATOR_MULTIPLY,
  screen: CAIRO.CAIRO_OPERATOR_SCREEN,
  overlay: CAIRO.CAIRO_OPERATOR_OVERLAY,
  darken: CAIRO.CAIRO_OPERATOR_DARKEN,
  lighten: CAIRO.CAIRO_OPERATOR_LIGHTEN,
  "color-dodge": CAIRO.CAIRO_OPERATOR_COLOR_DODGE,
  "color-burn": CAIRO.CAIRO_OPERATOR_COLOR_BURN,
  "hard-light": CAIRO.CAIRO_OPERATOR_HARD_LIGHT,
  "soft-light": CAIRO.CAIRO_OPERATOR_SOFT_LIGHT,
  difference: CAIRO.CAIRO_OPERATOR_DIFFERENCE,
  exclusion: CAIRO.CAIRO_OPERATOR_EXCLUSION,
  hue: CAIRO.CAIRO_OPERATOR_HSL_HUE,
  saturation: CAIRO.CAIRO_OPERATOR_HSL_SATURATION,
  color: CAIRO.CAIRO_OPERATOR_HSL_COLOR,
  luminosity: CAIRO.CAIRO_OPERATOR_HSL_LUMINOSITY,
};

/** The operations that also change what lies outside the shape. */
const UNBOUNDED = new Set(["source-in", "source-out", "destination-in", "destination-atop", "copy"]);

/** What happens to a shape on its way to the canvas. */
export interface Effects {
  readonly globalAlpha: number;
  readonly globalCompositeOperation: CompositeOperation;
  readonly shadowColor: Rgba;
  readonly shadowBlur: number;
  readonly shadowOffsetX: number;
  readonly shadowOffsetY: number;
}

/** Whether a shape has a shadow. */
export function castsShadow({ shadowColor, shadowBlur, shadowOffsetX, shadowOffsetY }: Effects): boolean {
  return shadowColor.alpha > 0 && (shadowBlur > 0 || shadowOffsetX !== 0 || shadowOffsetY !== 0);
}

/** Draws a shape where it lies in `visible`, and returns the box that may have changed. */
export function drawShape(
  target: Surface,
  visible: Box,
  shape: Shape,
  source: Source,
  effects: Effects,
): Box | undefined {
  const { globalAlpha, globalCompositeOperation: operation } = effects;
  const dot = operation === "source-over" && !("kind" in source) ? dotOf(shape) : undefined;
  if (dot) return drawDot(target, visible, dot, source, globalAlpha);
  const stencil = stencilOf(shape, visible);
  if (!stencil) return undefined;
  const area = sharedPixels(stencil.bounds, visible);
  const needsLayer = area && isTexture(source) && (globalAlpha * stencil.coverage < 1 || needsOwnOrigin(source, area));
  if (needsLayer || UNBOUNDED.has(operation)) {
    using layer = paintLayer(stencil, source, globalAlpha, area);
    return composite(target, visible, layer, operation);
  }
  if (!area) return undefined;
  cairo().cairo_set_operator(target.context, OPERATORS[operation]);
  paint(target, stencil, source, globalAlpha * stencil.coverage, area);
  return area;
}

/** Like {@linkcode drawShape}, for its shadow. `zoom` takes the shadow's lengths to pixels. */
export function drawShadow(
  target: Surface,
  visible: Box,
  shape: Shape,
  source: Source,
  effects: Effects,
  zoom: number,
): Box | undefined {
  const offset = translation(effects.shadowOffsetX * zoom, effects.shadowOffsetY * zoom);
  const radii = blurRadii(effects.shadowBlur * zoom);
  const spread = radii.reduce((sum, radius) => sum + radius, 0);
  const needed = grow(visible, spread);
  const stencil = stencilOf(transformShape(shape, offset), needed);
  if (!stencil) return undefined;
  const area = sharedPixels(grow(stencil.bounds, spread), needed);
  using layer = paintLayer(stencil, transformSource(source, offset), effects.globalAlpha, area);
  turnIntoShadow(layer.picture, radii, effects.shadowColor);
  return composite(target, visible, layer, effects.globalCompositeOperation);
}

function paint(surface: Surface, stencil: Stencil, source: Source, alpha: number, area: Box): void {
  const c = cairo();
  const { context } = surface;
  const isColor = !("kind" in source);
  if (!isColor) c.cairo_save(context);
  if (setSource(surface, source, alpha, area)) {
    stencil.use(surface, () => c.cairo_fill(context), () => c.cairo_stroke(context));
  }
  if (!isColor) c.cairo_restore(context);
  surface.borrowed = undefined;
}

/** Paints a stencil on a transparent surface of its own. */
function paintLayer(stencil: Stencil, source: Source, alpha: number, area: Box | undefined): Surface {
  const layer = new Surface(area ?? boxAt(0, 0, 1, 1));
  if (!area) return layer;
  alpha *= stencil.coverage;
  paint(layer, stencil, source, alpha, area);
  if (isTexture(source) && alpha < 1) {
    cairo().cairo_set_operator(layer.context, CAIRO.CAIRO_OPERATOR_DEST_IN);
    cairo().cairo_set_source_rgba(layer.context, 0, 0, 0, alpha);
    cairo().cairo_paint(layer.context);
  }
  return layer;
}

function composite(target: Surface, visible: Box, layer: Surface, operation: CompositeOperation): Box | undefined {
  const c = cairo();
  const { context } = target;
  const pattern = placedPattern(target, layer.picture, layer.box);
  c.cairo_save(context);
  // Cairo's own clearing would ignore the layer's shape.
  c.cairo_set_operator(context, OPERATORS[operation === "clear" ? "destination-out" : operation]);
  c.cairo_set_source(context, pattern);
  c.cairo_paint(context);
  c.cairo_restore(context);
  c.cairo_pattern_destroy(pattern);
  target.borrowed = undefined;
  return UNBOUNDED.has(operation) ? visible : sharedPixels(layer.box, visible);
}
