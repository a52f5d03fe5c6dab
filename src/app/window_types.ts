// The options and events of a window.
import type { Color } from "../base/color.ts";
import type { Rect, Size } from "../base/rect.ts";
import type { Canvas } from "../graphics/canvas.ts";
import type { Image } from "../raster/image.ts";
import type { WindowKind } from "../x11/native_window.ts";
import type { ClientMessage } from "../x11/properties.ts";
import type { CanClose } from "./close_guard.ts";
import type { KeyEvent, PointerEvents } from "./events.ts";
import type { KIND, Window } from "./window.ts";

/** How to make a {@linkcode Window}. Sizes and positions are in logical pixels. */
export interface WindowOptions {
  /** By default the app's name. */
  title?: string;
  /** By default what the content needs, or 640. */
  width?: number;
  /** By default what the content needs, or 480. */
  height?: number;
  /** Distance from the screen's left. With neither `x` nor `y`, the window manager places the window. */
  x?: number;
  /** Distance from the screen's top. */
  y?: number;
  /** The least width, if it is to be more than the content needs. */
  minWidth?: number;
  /** The least height, if it is to be more than the content needs. */
  minHeight?: number;
  /** True by default. */
  resizable?: boolean;
  /** True by default. */
  visible?: boolean;
  /** False by default. */
  fullscreen?: boolean;
  /** False by default. */
  maximized?: boolean;
  /** False by default. */
  minimized?: boolean;
  /** False by default. */
  alwaysOnTop?: boolean;
  /** False by default. */
  demandsAttention?: boolean;
  /** Whether the window has a title bar and a border. True by default. */
  decorated?: boolean;
  /** The icon, in one size or several. */
  icon?: Image | readonly Image[];
  /** What damage is filled with before it is painted. By default the theme's background. */
  background?: Color;
  /** A window that this one is centred on, stays above, and is disposed with. */
  owner?: Window;
  /** Whether the owner takes no input while this window shows. */
  modal?: boolean;
  /** Whether closing this window quits the app, even with others open. */
  application?: boolean;
  /** Asked before the window closes. */
  canClose?: CanClose;
  /** @internal */
  [KIND]?: WindowKind;
}

/** A request to draw. */
export interface PaintEvent {
  /** The window's back buffer, clipped to `damage`. */
  readonly canvas: Canvas;
  /** The area to draw, in device pixels. It has been filled with the background. */
  readonly damage: Rect;
}

/** The events of the keyboard. */
export interface KeyEvents {
  /** A key went down, or repeats. */
  keydown: KeyEvent;
  /** A key went up. */
  keyup: KeyEvent;
  /** A key other than a modifier was pressed, or the input method produced text. Widgets and hotkeys act on this one. */
  char: KeyEvent;
}

/** The events of a {@linkcode Window}. */
export interface WindowEvents extends KeyEvents, PointerEvents {
  /** Part of the window needs drawing. It comes at most once a turn of the loop, and widgets are drawn over it. */
  paint: PaintEvent;
  /** The window has a new size, in logical pixels. The first comes before the first paint. */
  resize: Size;
  /** The window got the keyboard. */
  focus: void;
  /** The window lost the keyboard. */
  blur: void;
  /** `fullscreen`, `maximized`, `minimized`, `alwaysOnTop` or `demandsAttention` changed, whoever asked for that. */
  statechange?: void;
  /** A ClientMessage came, other than the window manager's WM_PROTOCOLS. */
  clientmessage: ClientMessage;
  /** The window has been disposed, by closing or otherwise. */
  dispose: void;
}
