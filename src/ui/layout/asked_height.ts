import type { Widget } from "../widget.ts";
import type { WidgetOptions } from "../widget_options.ts";

/** The heights that a widget's options ask for, in logical pixels. */
export type AskedHeight = Pick<WidgetOptions, "height" | "minHeight">;

/** The height of a widget whose children need `needed`: a height in its options stands, and a least one is kept. */
export function heightAsAsked(widget: Widget, { height, minHeight = 0 }: AskedHeight, needed: number): number {
  if (height !== undefined) return widget.sizeHint.height;
  return Math.max(widget.style.px(minHeight), needed);
}

/** The least height of a widget whose children cannot do with less than `needed`. */
export function leastHeightAsAsked(widget: Widget, { height, minHeight }: AskedHeight, needed: number): number {
  return height === undefined && minHeight === undefined ? needed : widget.sizeHint.minHeight;
}
