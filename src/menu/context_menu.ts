import { checkNumber, refusal } from "../base/checks.ts";
import type { Point } from "../base/rect.ts";
import { word } from "../base/words.ts";
import { Widget } from "../ui/widget.ts";
import { type CommandItem, type MenuSource, toMenu } from "./menu.ts";
import { MenuController } from "./menu_controller.ts";

const FARTHEST = 2 ** 30;

/**
 * Pops a menu up at a point in a widget, such as that of its `contextmenu` event, or by default below the widget. The
 * chosen item's command runs in the widget's window. Resolves to that item, or to `undefined` if the menu was dismissed.
 */
export function showContextMenu(widget: Widget, source: MenuSource, at?: Point): Promise<CommandItem | undefined> {
  if (!(widget instanceof Widget)) {
    throw refusal(widget, "show a context menu for", "a Widget, such as a window's content");
  }
  const menu = toMenu(source);
  let anchor = widget.windowBounds;
  if (at) {
    const x = anchor.x + Math.round(checkNumber(at.x, "show a context menu at x", -FARTHEST, FARTHEST));
    const y = anchor.y + Math.round(checkNumber(at.y, "show a context menu at y", -FARTHEST, FARTHEST));
    anchor = { x, y, width: 0, height: 0 };
  }
  const { promise, resolve } = Promise.withResolvers<CommandItem | undefined>();
  const byKeyboard = at ? "button" in at && at.button === undefined : !widget.hovered;
  const name = (at ? "" : widget.name) || word("Context menu");
  if (menu.items.length === 0) resolve(undefined);
  else new MenuController(widget, { onEnd: resolve }).show(menu, { anchor }, { name, byKeyboard });
  return promise;
}
