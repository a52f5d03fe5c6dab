// Makes sure that the pointer, at a point of a widget, is really over that widget.
import { RUNTIME } from "../app/runtime.ts";
import { CORE } from "../app/window_core.ts";
import { contains, type Point } from "../base/rect.ts";
import type { Widget } from "../ui/widget.ts";
import { NODE } from "../ui/widget_node.ts";
import type { Connection } from "../x11/connection.ts";
import { nameOf } from "./find.ts";
import { PartWidget } from "./part_widget.ts";

/** A point of a widget, by default its middle, in the coordinates of its window. */
export function pointInWindow(target: Widget, at: Point | undefined): Point {
  const { x, y, width, height } = target.windowBounds;
  return { x: x + (at?.x ?? width >> 1), y: y + (at?.y ?? height >> 1) };
}

/** Whether a point of a part's widget shows that part, and not a header or a scroll bar that lies over it. */
function showsPart(painter: Widget, hit: Widget | undefined): boolean {
  return hit === painter || (painter[NODE].contains(hit?.[NODE]) && hit?.role === "textbox");
}

/** Why a point of its window does not show a widget, if it does not. */
export function obstacleInWindow(target: Widget, point: Point): string | undefined {
  const isPart = target instanceof PartWidget;
  const node = (isPart ? target.painter : target)[NODE];
  const hit = node.tree?.root.nodeAt(point.x, point.y);
  if (isPart ? showsPart(node.widget, hit?.widget) : node.contains(hit)) return undefined;
  if (!hit || hit.contains(node)) return "it is hidden or out of view";
  return `${nameOf(hit.widget)} is in its place`;
}

/** The X windows under a point of the screen, outermost first. */
function windowsAt(connection: Connection, { x, y }: Point): number[] {
  const root = BigInt(connection.screen.root);
  const unused = new Int32Array(1);
  const found: number[] = [];
  for (let window = root; window !== 0n;) {
    const child = new BigUint64Array(1);
    connection.ignoringErrors((display) =>
      connection.x.XTranslateCoordinates(display, root, window, x, y, unused, unused, child)
    );
    found.push(Number(window));
    window = child[0];
  }
  return found;
}

/** Why a point of a widget's window cannot be reached on the screen, if it cannot. */
export function obstacleOnScreen(target: Widget, point: Point): string | undefined {
  const window = target.window!;
  const { connection, windows } = window.app[RUNTIME];
  const origin = window[CORE].native.origin();
  const onScreen = { x: Math.round(origin.x + point.x), y: Math.round(origin.y + point.y) };
  const { width, height } = connection.screen;
  if (!contains({ x: 0, y: 0, width, height }, onScreen.x, onScreen.y)) return "it is off the screen";
  const ids = windowsAt(connection, onScreen);
  if (ids.includes(window.id)) return undefined;
  const cover = ids.map((id) => windows.get(id)).find(Boolean);
  if (!cover) return "its window is hidden, or another program's covers it";
  return cover.isPopup ? "a popup covers it" : `the window "${cover.window.title}" covers it`;
}
