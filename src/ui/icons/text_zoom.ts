import { ICON_SIZE } from "./icons.ts";
import type { Style } from "../style.ts";

/** The tallest line of text, in logical pixels, beside which icons and paddings keep their usual size. */
const TALLEST_USUAL_LINE = 20;

/** How much icons and paddings must grow to keep up with a large font. It is 1 for usual fonts. */
export function textZoom(style: Style): number {
  const { height } = style.font;
  return height <= style.px(TALLEST_USUAL_LINE) ? 1 : height / style.px(ICON_SIZE);
}

/** The height of an icon beside text, in device pixels. */
export function iconSizeIn(style: Style): number {
  return style.px(ICON_SIZE * textZoom(style));
}
