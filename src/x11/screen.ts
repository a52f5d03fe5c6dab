import { cString, Struct } from "../../ffi/memory.ts";
import { exclusively } from "../../ffi/process_lock.ts";
import { xcursor, xrandr } from "../../ffi/xlib.ts";
import { XColor, XRRMonitorInfo } from "../../ffi/xlib_types.ts";
import { checkChoice } from "../base/checks.ts";
import { intersect, type Point, type Rect } from "../base/rect.ts";
import type { Connection } from "./connection.ts";
import { readProperty } from "./properties.ts";

/** The pointer's shapes, under their CSS names. */
export type Cursor =
  | "default"
  | "text"
  | "pointer"
  | "crosshair"
  | "move"
  | "copy"
  | "wait"
  | "not-allowed"
  | "col-resize"
  | "row-resize"
  | "none";

/** The shape in the core cursor font to use when the cursor theme has none. */
const CURSOR_GLYPHS: Record<Cursor, number> = {
  "default": 68,
  "text": 152,
  "pointer": 60,
  "crosshair": 34,
  "move": 52,
  "copy": 90,
  "wait": 150,
  "not-allowed": 0,
  "col-resize": 108,
  "row-resize": 116,
  "none": -1,
};

/** Returns `cursor` if it names one. */
export function checkCursor(cursor: Cursor): Cursor {
  return checkChoice(cursor, "use the cursor", Object.keys(CURSOR_GLYPHS) as Cursor[]);
}

function createCursor(connection: Connection, name: Cursor): bigint {
  const { x, display, screen } = connection;
  if (name !== "none") {
    return xcursor()?.XcursorLibraryLoadCursor(display, cString(name)) ||
      x.XCreateFontCursor(display, CURSOR_GLYPHS[name]);
  }
  const blank = x.XCreateBitmapFromData(display, BigInt(screen.root), new Uint8Array(1), 1, 1);
  const black = new Uint8Array(XColor.sizeof);
  return x.XCreatePixmapCursor(display, blank, blank, black, black, 0, 0);
}

const cursors = new WeakMap<Connection, Map<Cursor, bigint>>();

/** The server's ID for a cursor. It lasts as long as the connection. */
export function cursorId(connection: Connection, name: Cursor): bigint {
  const loaded = cursors.get(connection) ?? new Map<Cursor, bigint>();
  cursors.set(connection, loaded);
  if (!loaded.has(name)) loaded.set(name, exclusively(() => createCursor(connection, name)));
  return loaded.get(name)!;
}

/** The monitors, primary first; without RandR, the whole screen. It asks the server, as monitors come and go. */
export function monitors(connection: Connection): Rect[] {
  const { display, screen } = connection;
  const randr = xrandr();
  const count = new Int32Array(1);
  const list = randr && exclusively(() => randr.XRRQueryExtension(display, count, count))
    ? connection.ignoringErrors((display) => randr.XRRGetMonitors(display, BigInt(screen.root), 1, count))
    : null;
  const found: Rect[] = [];
  if (list) {
    const { sizeof, x, y, width, height, primary } = XRRMonitorInfo;
    const info = Struct.at(list, sizeof * count[0]);
    for (let at = 0; at < sizeof * count[0]; at += sizeof) {
      const rect = {
        x: info.int(at + x),
        y: info.int(at + y),
        width: info.int(at + width),
        height: info.int(at + height),
      };
      if (info.int(at + primary)) found.unshift(rect);
      else found.push(rect);
    }
    randr!.XRRFreeMonitors(list);
  }
  return found.length > 0 ? found : [{ x: 0, y: 0, width: screen.width, height: screen.height }];
}

/** The monitor that holds a point, or else the nearest. */
export function monitorAt(connection: Connection, { x, y }: Point): Rect {
  const distance = (rect: Rect): number =>
    Math.max(rect.x - x, 0, x - (rect.x + rect.width - 1)) + Math.max(rect.y - y, 0, y - (rect.y + rect.height - 1));
  return monitors(connection).reduce((best, rect) => distance(rect) < distance(best) ? rect : best);
}

/** The part of a monitor that the desktop's panels leave free. It asks the server. */
export function workArea(connection: Connection, monitor: Rect): Rect {
  const read = (name: string): number[] => [...readProperty(connection, connection.screen.root, name)?.data ?? []];
  const [workspace = 0] = read("_NET_CURRENT_DESKTOP");
  // The standard's one rectangle spans all monitors. Mutter also lists one for each.
  let words = read(`_GTK_WORKAREAS_D${workspace}`);
  if (words.length === 0) words = read("_NET_WORKAREA").slice(workspace * 4, workspace * 4 + 4);
  for (let at = 0; at + 4 <= words.length; at += 4) {
    const [x, y, width, height] = words.slice(at, at + 4);
    const area = intersect(monitor, { x, y, width, height });
    if (area && area.width > monitor.width / 2 && area.height > monitor.height / 2) return area;
  }
  return monitor;
}
