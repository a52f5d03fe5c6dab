import { Image, WidgetWindow } from "../../mod.ts";
import { shown } from "../menu/support.js";

export const PARAGRAPH = "Some words that have to be wrapped over several lines before they fit in this box. ".repeat(
  3,
);

/** Resolves to a window round a widget once it has the keyboard. */
export function show(ui, content, options = {}) {
  return shown(ui, new WidgetWindow(ui.app, { content, x: 20, y: 20, ...options }));
}

/** The values of a widget's events of one type, as they come. */
export function eventsOf(widget, type) {
  const values = [];
  widget.on(type, (value) => values.push(value));
  return values;
}

/** A picture of one colour. */
export function plainImage(color, width = 64, height = width) {
  const image = new Image(width, height);
  image.data.fill(color);
  return image;
}

/** How many pixels of a colour the screen shows of a widget. */
export async function areaOf(ui, widget, color) {
  return (await ui.screenshot(widget)).data.filter((pixel) => (pixel & 0xffffff) === color).length;
}
