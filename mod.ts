/**
 * A desktop toolkit for Deno on X11: windows, menus, tabs, controls, dialogs, graphics and threads.
 *
 * ```ts
 * import { App, FrameWindow, Label } from "@x11wb/toolkit";
 *
 * await using app = await App.open();
 * new FrameWindow(app, { title: "Hello", content: new Label("Hello, world") });
 * await app.run();
 * ```
 *
 * @module
 */

// The app, its windows and their events.
export { LibraryError, type LibraryLocations, type LibraryName } from "./ffi/library.ts";
export { App, type AppEvents, type AppOptions } from "./src/app/app.ts";
export type { CanClose } from "./src/app/close_guard.ts";
export type { Emitter, Subscription } from "./src/app/emitter.ts";
export type { InputEvent, KeyEvent, PointerButton, PointerEvent, PointerEvents } from "./src/app/events.ts";
export type { MessageEvents, MessageTarget } from "./src/app/message_target.ts";
export type {
  CommandId,
  CommandState,
  Message,
  MessageCodec,
  PointerAction,
  ScrollAction,
  Sendable,
  ToolkitMessage,
  ToolkitMessages,
} from "./src/app/messages.ts";
export { DARK_THEME, LIGHT_THEME, type Theme, type ThemeChoice } from "./src/app/theme.ts";
export type { Timer } from "./src/app/timers.ts";
export { type KeyEvents, type PaintEvent, Window, type WindowEvents, type WindowOptions } from "./src/app/window.ts";
export type { SizeHint } from "./src/app/window_geometry.ts";
export type { WindowProperties } from "./src/app/window_properties.ts";
export type { Atoms } from "./src/x11/atoms.ts";
export { type Clipboard, ClipboardError, type ClipboardReadOptions } from "./src/x11/clipboard.ts";
export { DisplayError, XError } from "./src/x11/errors.ts";
export type { Modifiers } from "./src/x11/keys.ts";
export type { ClientMessage, FormatData, RawProperty } from "./src/x11/properties.ts";
export type { Cursor } from "./src/x11/screen.ts";

// Graphics.
export { Canvas } from "./src/graphics/canvas.ts";
export { decodePng, encodePng } from "./src/graphics/png.ts";
export { type Color, contrastRatio, formatColor, mixColors, parseColor } from "./src/raster/color.ts";
export { Font, type FontChanges, type FontOptions, type TextLayout, type TextSpan } from "./src/raster/font/font.ts";
export { GC } from "./src/raster/gc.ts";
export type {
  ArcMode,
  CapStyle,
  Clip,
  FillRule,
  FillStyle,
  GCFunction,
  GCOptions,
  GCValues,
  JoinStyle,
  LineStyle,
} from "./src/raster/gc_values.ts";
export { type DrawImageOptions, Image, type ImageFormat, type ImageOptions } from "./src/raster/image.ts";
export type { Point, Rect, Size } from "./src/raster/rect.ts";
export { Region } from "./src/raster/region.ts";
export type { CoordinateMode, PointList, Surface } from "./src/raster/surface.ts";

// Widgets and layout.
export type { Command, CommandRef, Commands } from "./src/ui/commands.ts";
export {
  Column,
  type ColumnOptions,
  type Container,
  type ContainerOptions,
  Grid,
  type GridOptions,
  Row,
  type RowOptions,
} from "./src/ui/layout.ts";
export type { IconName, PaintBoxOptions, Painter, PaintTextOptions } from "./src/ui/painter.ts";
export type { Palette, Style } from "./src/ui/style.ts";
export { type Alignment, Widget, type WidgetEvents, type WidgetOptions } from "./src/ui/widget.ts";
export { WidgetWindow, type WidgetWindowOptions } from "./src/ui/widget_window.ts";

// Menus and frames.
export { ChildFrame, type ChildFrameEvents, type ChildFrameOptions } from "./src/frame/child_frame.ts";
export { FrameWindow, type FrameWindowEvents, type FrameWindowOptions } from "./src/frame/frame_window.ts";
export type { StatusStop, StatusStops } from "./src/frame/status_bar.ts";
export { showContextMenu } from "./src/menu/context_menu.ts";
export {
  type CommandItem,
  type DynamicItem,
  type LabeledItem,
  Menu,
  type MenuItem,
  type MenuItemOptions,
  type MenuSource,
  type SeparatorItem,
  type SubmenuItem,
} from "./src/menu/menu.ts";

// Threads.
export * from "./src/threads/mod.ts";

// Text.
export type { TextRange } from "./src/text/boundaries.ts";
export { type TextEncoding, UnencodableError } from "./src/text/encoding.ts";
export { TextBuffer } from "./src/text/text_buffer.ts";
export type { TextBufferEvents, TextChange, TextEditOptions, TextLoadOptions } from "./src/text/text_buffer.ts";
export { TextSearch } from "./src/text/text_search.ts";
export type { TextFindOptions, TextMatch, TextScanOptions, TextSearchOptions } from "./src/text/text_search.ts";
export type { TextFormat, TextSnapshot } from "./src/text/transcoding.ts";
export type { TextSelection, UndoOptions } from "./src/text/undo_history.ts";

// Controls and dialogs.
export { Button, type ButtonEvents, type ButtonOptions } from "./src/controls/button.ts";
export type { ButtonBase } from "./src/controls/button_base.ts";
export { CheckBox, type CheckBoxEvents, type CheckBoxOptions, type CheckState } from "./src/controls/check_box.ts";
export { GroupBox, type GroupBoxOptions } from "./src/controls/group_box.ts";
export { type ImageFit, ImageView, type ImageViewOptions } from "./src/controls/image_view.ts";
export { Label, type LabelColor, type LabelOptions } from "./src/controls/label.ts";
export { ProgressBar, type ProgressBarOptions } from "./src/controls/progress_bar.ts";
export {
  RadioGroup,
  type RadioGroupEvents,
  type RadioGroupOptions,
  type RadioOption,
} from "./src/controls/radio_group.ts";
export { Separator } from "./src/controls/separator.ts";
export { Slider, type SliderEvents, type SliderOptions } from "./src/controls/slider.ts";
export { ScrollBar, type ScrollBarEvents, type ScrollBarOptions } from "./src/controls/scroll_bar.ts";
export { Scrollable, type ScrollableEvents } from "./src/controls/scrollable.ts";
export { ScrollView } from "./src/controls/scroll_view.ts";
export { Splitter, type SplitterEvents, type SplitterOptions } from "./src/controls/splitter.ts";
export type { Items, ItemSource } from "./src/controls/row_model.ts";
export type { RowView, RowViewEvents, RowViewOptions } from "./src/controls/row_view.ts";
export { List, type ListOptions } from "./src/controls/list.ts";
export { Table, type TableColumn, type TableEvents, type TableOptions, type TableSort } from "./src/controls/table.ts";
export { Tree, type TreeEvents, type TreeOptions } from "./src/controls/tree.ts";
export { ComboBox, type ComboBoxEvents, type ComboBoxOptions } from "./src/controls/combo_box.ts";
export { TextInput, type TextInputEvents, type TextInputOptions } from "./src/controls/text_input.ts";
export { TextEditor, type TextEditorEvents, type TextEditorOptions } from "./src/controls/text_editor.ts";
export type { Highlighter, HighlightLine, HighlightRange, TextPosition } from "./src/controls/text_editor.ts";
export { Dialog, type DialogButton, type DialogOptions } from "./src/dialogs/dialog.ts";
export {
  colorDialog,
  type ColorDialogOptions,
  type FileFilter,
  folderDialog,
  type FolderDialogOptions,
  fontDialog,
  type FontDialogOptions,
  inputBox,
  type InputBoxOptions,
  messageBox,
  type MessageBoxOptions,
  type MessageButton,
  openFileDialog,
  type OpenFileDialogOptions,
  saveFileDialog,
  type SaveFileDialogOptions,
} from "./src/dialogs/standard_dialogs.ts";
