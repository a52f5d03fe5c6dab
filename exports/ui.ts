export type { Command, CommandRef, Commands } from "../src/ui/commands.ts";
export {
  Column,
  type ColumnOptions,
  type Container,
  type ContainerOptions,
  Grid,
  type GridOptions,
  Row,
  type RowOptions,
} from "../src/ui/layout.ts";
export type { IconName, PaintBoxOptions, Painter, PaintTextOptions } from "../src/ui/painter.ts";
export type { Palette, Style } from "../src/ui/style.ts";
export { type Alignment, Widget, type WidgetEvents, type WidgetOptions } from "../src/ui/widget.ts";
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
