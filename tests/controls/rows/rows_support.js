import { GC, Image, WidgetWindow } from "../../../mod.ts";

/** Shows a widget in a window of its own, which the caller disposes. */
export async function show(ui, content, size = { width: 300, height: 240 }) {
  const window = new WidgetWindow(ui.app, { content, ...size });
  await ui.hover(window, { at: { x: 1, y: 1 } });
  window.focus();
  await ui.waitFor(() => window.focused);
  return window;
}

/** Types with the clock stopped, so that a slow machine makes no pause that would start a new search. */
export async function typeAtOnce(ui, text) {
  const now = performance.now();
  performance.now = () => now;
  await ui.type(text).finally(() => delete performance.now);
}

/** Collects the values of an event. */
export function record(emitter, type) {
  const values = [];
  emitter.on(type, (value) => values.push(value));
  return values;
}

/** Clicks a row, at `x` from its left. */
export function clickRow(ui, view, index, { x = 100, ...options } = {}) {
  const row = view.rowBounds(index);
  return ui.click(view, { at: { x: row.x + x, y: row.y + (row.height >> 1) }, ...options });
}

/** Items by callback, which counts its calls. */
export function counted(count, get = (index) => `Row ${index}`) {
  const source = {
    count,
    calls: 0,
    get(index) {
      source.calls++;
      return get(index);
    },
  };
  return source;
}

/** A picture of one colour. */
export function filled(width, height, color) {
  const image = new Image(width, height);
  image.fillRectangle(new GC({ foreground: color }), 0, 0, width, height);
  return image;
}

/** Every item that a view shows. */
export function rowsOf(view) {
  return Array.from({ length: view.count }, (_, index) => view.itemAt(index));
}
