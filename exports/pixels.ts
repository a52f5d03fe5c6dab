export { Canvas } from "../src/graphics/canvas.ts";
export { type Color, contrastRatio, formatColor, mixColors, parseColor } from "../src/base/color.ts";
export { Font, type FontChanges, type FontOptions, type TextLayout, type TextSpan } from "../src/font/font.ts";
export { GC } from "../src/raster/gc.ts";
export type {
  ArcMode,
  CapStyle,
  Clip,
  FillRule,
  FillStyle,
  GCFunction,
  GCOptions,
  GCValues,
  JoinStyle,
  LineStyle,
} from "../src/raster/gc_values.ts";
export { type DrawImageOptions, Image, type ImageFormat, type ImageOptions } from "../src/raster/image.ts";
export type { Point, Rect, Size } from "../src/base/rect.ts";
export { Region } from "../src/raster/region.ts";
export type { CoordinateMode, PointList, Surface } from "../src/raster/surface.ts";
