import type { PointerEvent, PointerEvents } from "../app/events.ts";
import type { LocalTheme } from "../app/theme.ts";
import type { KeyEvents } from "../app/window.ts";
import { checkChoice, checkNumber } from "../base/checks.ts";
import type { Cursor } from "../x11/screen.ts";
import type { Painter } from "./painter.ts";

/** Where a widget sits across the space that it is given. */
export type Alignment = "stretch" | "start" | "center" | "end";

/** What every widget can be given. Lengths are in logical pixels. */
export interface WidgetOptions {
  /** What tests find it by. By default its own text, or that of its label. */
  name?: string;
  /** Shown when the pointer rests on it. */
  tooltip?: string;
  /** True by default. */
  visible?: boolean;
  /** True by default. */
  enabled?: boolean;
  /** Its share of the spare room in a row or column. 0 by default. */
  grow?: number;
  /** Overrides its container's alignment. */
  align?: Alignment;
  /** The width that it asks for, instead of its natural one. */
  width?: number;
  /** The height that it asks for, instead of its natural one. */
  height?: number;
  /** The least width that it accepts. */
  minWidth?: number;
  /** The least height that it accepts. */
  minHeight?: number;
  /** How many columns of a `Grid` it covers. 1 by default. */
  columnSpan?: number;
  /** How many rows of a `Grid` it covers. 1 by default. */
  rowSpan?: number;
  /** Whether it can have the keyboard's focus. By default controls can, and other widgets cannot. */
  focusable?: boolean;
  /** The pointer's shape over it. By default its parent's. */
  cursor?: Cursor;
  /** Tokens that it and its children use instead of the app's, such as `{ accent: "crimson", fontScale: 2 }`. */
  theme?: LocalTheme;
}

/** The events of every widget. Key and pointer events, other than enter and leave, go on to the parents. */
export interface WidgetEvents extends KeyEvents, PointerEvents {
  /** The right button, the Menu key or Shift+F10 asked for a context menu at this point. */
  contextmenu: PointerEvent;
  /** The widget is being painted: draw with the painter, over what the widget drew itself and under its children. */
  paint: Painter;
  /** The widget became the one that keys go to in its window. */
  focus: void;
  /** Another widget did. */
  blur: void;
  /** The widget has been disposed. */
  dispose: void;
}

/** Returns a caller's logical length, or share, if it is a number that makes sense. */
export function checkAmount(value: number, name: string): number {
  return checkNumber(value, `set ${name} to`, 0, 1e6);
}

/** Returns a caller's alignment if it is one. */
export function checkAlignment(value: Alignment, name = "align"): Alignment {
  return checkChoice(value, `set ${name} to`, ["stretch", "start", "center", "end"]);
}

/** Returns a caller's alignment if it is one that does not stretch. */
export function checkPlacement(value: Alignment, name: string): "start" | "center" | "end" {
  return checkChoice(value, `set ${name} to`, ["start", "center", "end"]);
}
