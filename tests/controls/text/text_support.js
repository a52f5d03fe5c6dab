import { Column, WidgetWindow } from "../../../mod.ts";

/** Shows a widget, or several in a column, and resolves to their window once that has the keyboard. */
export async function show(ui, content, options = {}) {
  const window = new WidgetWindow(ui.app, {
    content: Array.isArray(content) ? new Column(content) : content,
    ...options,
  });
  await ui.waitFor(() => window.focused);
  await ui.idle();
  return window;
}

/** The values of an event, as they come. */
export function collect(widget, type) {
  const values = [];
  widget.on(type, (value) => values.push(value));
  return values;
}

/** The middle of a character, in its widget. */
export function middleOf(ui, widget, index) {
  const { x, y, width, height } = ui.accessibleInfo(widget).text.boundsAt(index);
  return { x: x + Math.floor(width / 2), y: y + Math.floor(height / 2) };
}

/** The leftmost and rightmost dark pixels in some rows of a picture. */
export function inkOf(image, top = 0, height = image.height) {
  const xs = [];
  for (let y = top; y < top + height; y++) {
    for (let x = 0; x < image.width; x++) if ((image.getPixel(x, y) & 0xff00) < 0x8000) xs.push(x);
  }
  return { left: Math.min(...xs), right: Math.max(...xs) };
}
