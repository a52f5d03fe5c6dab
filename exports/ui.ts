export type { Command, CommandRef, Commands } from "../src/ui/commands.ts";
export type { Child, Container, ContainerOptions } from "../src/ui/container.ts";
export { Column, type ColumnOptions, Row, type RowOptions } from "../src/ui/layout.ts";
export type { PaintBoxOptions, Painter, PaintTextOptions } from "../src/ui/painter.ts";
export type { Icon, IconName } from "../src/ui/icons.ts";
export { announce } from "../src/ui/observer.ts";
export type { LocalTheme } from "../src/app/theme.ts";
export { Grid, type GridOptions } from "../src/ui/grid.ts";
export type { Palette, Style } from "../src/ui/style.ts";
export { type EventsOf, Widget } from "../src/ui/widget.ts";
export type { Alignment, WidgetEvents, WidgetOptions } from "../src/ui/widget_options.ts";
export { WidgetWindow, type WidgetWindowOptions } from "../src/ui/widget_window.ts";
export type {
  AccessibleInfo,
  AccessiblePart,
  AccessibleParts,
  AccessibleText,
  AccessibleTextChange,
  AccessibleValue,
} from "../src/ui/accessible.ts";
export type { Popup, PopupOptions } from "../src/ui/popup.ts";
export { setWords } from "../src/base/words.ts";
