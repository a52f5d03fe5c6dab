import { BLACK } from "./css/color.ts";
import { DEFAULT_FONT } from "./css/font.ts";
import { IDENTITY } from "./geometry/matrix.ts";
import type { Paint } from "./paints.ts";
import { type Manner, PLAIN } from "./render/bitmap.ts";
import type { Pen } from "./render/shapes.ts";
import type { Texture } from "./render/sources.ts";
import type { TextStyle } from "./text/line.ts";

/** How much care goes into shrinking a picture. */
export type ImageSmoothingQuality = "low" | "medium" | "high";

/** What `save` keeps. It is replaced and never changed. */
export interface State extends Manner, Pen, TextStyle {
  readonly fillStyle: Paint;
  readonly strokeStyle: Paint;
  readonly imageSmoothingEnabled: boolean;
  readonly imageSmoothingQuality: ImageSmoothingQuality;
}

/** The state of a new context. */
export const INITIAL_STATE: State = {
  ...PLAIN,
  transform: IDENTITY,
  fillStyle: BLACK,
  strokeStyle: BLACK,
  lineWidth: 1,
  lineCap: "butt",
  lineJoin: "miter",
  miterLimit: 10,
  lineDash: [],
  lineDashOffset: 0,
  imageSmoothingEnabled: true,
  imageSmoothingQuality: "low",
  font: DEFAULT_FONT,
  fontKerning: "auto",
  textAlign: "start",
  textBaseline: "alphabetic",
  direction: "inherit",
  letterSpacing: "0px",
  wordSpacing: "0px",
};

/** How pictures are sampled in a state. */
export function filterOf({ imageSmoothingEnabled, imageSmoothingQuality }: State): Texture["filter"] {
  if (!imageSmoothingEnabled) return "nearest";
  return imageSmoothingQuality === "low" ? "bilinear" : "good";
}
