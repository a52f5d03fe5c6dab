import assert from "node:assert/strict";
import { Button, Column, TextInput, WidgetWindow } from "../../mod.ts";

/** A window to own dialogs, with a field that shows any key that leaks into it. */
export async function openOwner(ui, options = {}) {
  const button = new Button("Owner's button");
  const input = new TextInput("", { name: "Owner's field" });
  const content = new Column([button, input], { padding: 8 });
  const window = new WidgetWindow(ui.app, { x: 200, y: 100, width: 800, height: 600, content, ...options });
  input.focus();
  await ui.waitFor(() => window.focused);
  return { window, button, input };
}

/** Waits until the newest window is a dialog that has the keyboard, and returns it. */
export function frontDialog(ui, count = 2) {
  return ui.waitFor(() => ui.app.windows.length === count && ui.app.windows.at(-1).focused && ui.app.windows.at(-1));
}

/** Waits until a dialog complains, which it may do only after reading the disk. */
export function complaint(ui, text) {
  return ui.waitFor(() => ui.findAll("alert", text).length > 0, { what: `the complaint ${text}` });
}

/** Awaits a dialog's promise, but fails instead of hanging. */
export async function outcome(ui, promise) {
  let settled = false;
  promise.finally(() => settled = true).catch(() => {});
  await ui.waitFor(() => settled);
  return promise;
}

function shownIn(widget) {
  return widget.visible ? [widget, ...widget.children.flatMap(shownIn)] : [];
}

/** Checks that a window is on the screen, and that each of its controls is whole inside it and has some room. */
export function assertAllInside(ui, window) {
  const frame = ui.screenBounds(window);
  const { width, height } = ui.robot.screenshot();
  const isInside = (rect, room) =>
    rect.x >= 0 && rect.y >= 0 && rect.x + rect.width <= room.width && rect.y + rect.height <= room.height;
  assert.ok(isInside(frame, { width, height }), `"${window.title}" is at ${JSON.stringify(frame)}`);
  const root = [...ui.findAll("dialog"), ...ui.findAll("window")].find((widget) => widget.window === window);
  for (const { role, name, windowBounds: rect } of shownIn(root).filter(({ focusable }) => focusable)) {
    const fits = isInside(rect, frame) && rect.width >= 16 && rect.height >= 16;
    assert.ok(fits, `In "${window.title}", the ${role} "${name}" is at ${JSON.stringify(rect)}`);
  }
}
