import type { Widget } from "../ui/widget.ts";

const lent = new WeakMap<Widget, string | undefined>();

/** Gives a widget a tooltip of the toolkit's, such as a text that had to be cut, unless the program gave it one. */
export function lendTooltip(widget: Widget, text: string | undefined): void {
  if (widget.tooltip !== undefined && widget.tooltip !== lent.get(widget)) return;
  widget.tooltip = text;
  lent.set(widget, text);
}
