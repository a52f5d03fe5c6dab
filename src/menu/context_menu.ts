import type { Point } from "../base/rect.ts";
import { checkCoordinate } from "../raster/surface.ts";
import { Widget } from "../ui/widget.ts";
import { type CommandItem, type MenuSource, toMenu } from "./menu.ts";
import { MenuController } from "./menu_controller.ts";

/**
 * Pops a menu up at a point in a widget, such as that of its `contextmenu` event, or by default below the widget. The
 * chosen item's command runs in the widget's window. Resolves to that item, or to `undefined` if the menu was dismissed.
 */
export function showContextMenu(widget: Widget, source: MenuSource, at?: Point): Promise<CommandItem | undefined> {
  if (!(widget instanceof Widget)) {
    throw new TypeError("Cannot show a context menu: the first argument must be a Widget, such as a window's content");
  }
  const menu = toMenu(source);
  const bounds = widget.windowBounds;
  const action = "show a context menu";
  const anchor = at
    ? { x: bounds.x + checkCoordinate(at.x, action), y: bounds.y + checkCoordinate(at.y, action), width: 0, height: 0 }
    : bounds;
  const { promise, resolve } = Promise.withResolvers<CommandItem | undefined>();
  const byKeyboard = at ? "button" in at && at.button === undefined : !widget.hovered;
  if (menu.items.length === 0) resolve(undefined);
  else new MenuController(widget, { onEnd: resolve }).show(menu, { anchor }, byKeyboard);
  return promise;
}
