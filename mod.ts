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
export type { LocalTheme } from "./src/app/theme.ts";
export type { Timer } from "./src/app/timers.ts";
export { type KeyEvents, type PaintEvent, Window, type WindowEvents, type WindowOptions } from "./src/app/window.ts";
export type { SizeHint } from "./src/app/window_geometry.ts";
export type { WindowProperties } from "./src/app/window_properties.ts";
export { setWords } from "./src/base/words.ts";
export type { Atoms } from "./src/x11/atoms.ts";
export { type Clipboard, ClipboardError, type ClipboardReadOptions } from "./src/x11/clipboard.ts";
export { DisplayError, XError } from "./src/x11/errors.ts";
export type { Modifiers } from "./src/x11/keys.ts";
export type { ClientMessage, FormatData, RawProperty } from "./src/x11/properties.ts";
export type { Cursor } from "./src/x11/screen.ts";

// Graphics.
export { type Color, contrastRatio, formatColor, mixColors, parseColor } from "./src/base/color.ts";
export type { Point, Rect, Size } from "./src/base/rect.ts";
export { Font, type FontChanges, type FontOptions, type TextLayout, type TextSpan } from "./src/font/font.ts";
export { Canvas } from "./src/graphics/canvas.ts";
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
export { Region } from "./src/raster/region.ts";
export type { CoordinateMode, PointList, Surface } from "./src/raster/surface.ts";

// Pictures.
export { decodeImage, type DecodeImageOptions } from "./src/pictures/decode_image.ts";
export { decodePng, encodePng } from "./src/pictures/png.ts";

// Widgets and layout.
export type {
  AccessibleInfo,
  AccessiblePart,
  AccessibleParts,
  AccessibleText,
  AccessibleTextChange,
  AccessibleValue,
} from "./src/ui/accessible.ts";
export type { Command, CommandRef, Commands } from "./src/ui/commands.ts";
export type { Child, Container, ContainerOptions } from "./src/ui/layout/container.ts";
export { Grid, type GridOptions } from "./src/ui/layout/grid.ts";
export { type Icon, type IconName, loadIcon } from "./src/ui/icons/icons.ts";
export { Column, type ColumnOptions, Row, type RowOptions } from "./src/ui/layout/row_and_column.ts";
export { announce } from "./src/ui/observer.ts";
export type { PaintBoxOptions, Painter, PaintTextOptions } from "./src/ui/painter.ts";
export type { Popup, PopupOptions } from "./src/ui/popup.ts";
export type { Palette, Style } from "./src/ui/style.ts";
export { type EventsOf, Widget } from "./src/ui/widget.ts";
export type { Alignment, WidgetEvents, WidgetOptions } from "./src/ui/widget_options.ts";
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

// Drag and drop.
export type { DragData, DragHover, Drop, DropOptions } from "./src/app/drag/drop_sites.ts";
export { acceptDrops, type DragOptions, startDrag } from "./src/ui/dragging.ts";
export type { DragAction } from "./src/x11/drag/xdnd.ts";

// Text and files.
export { type BackgroundFile, BackgroundFiles } from "./src/files/background_files.ts";
export { copyFileAttributes, guessEncoding, type GuessEncodingOptions } from "./src/files/mod.ts";
export type { TextRange } from "./src/text/boundaries.ts";
export { type TextEncoding, UnencodableError } from "./src/text/encoding.ts";
export type { TextLoadOptions } from "./src/text/loading.ts";
export { TextBuffer } from "./src/text/text_buffer.ts";
export type { TextBufferEvents, TextChange, TextEditOptions } from "./src/text/text_buffer.ts";
export { TextSearch } from "./src/text/text_search.ts";
export type { TextFindOptions, TextMatch, TextScanOptions, TextSearchOptions } from "./src/text/text_search.ts";
export type { TextFormat, TextSnapshot } from "./src/text/transcoding.ts";
export type { TextSelection, UndoOptions } from "./src/text/undo_history.ts";

// Controls.
export { Button, type ButtonEvents, type ButtonOptions } from "./src/controls/button.ts";
export type { ButtonBase } from "./src/controls/button_base.ts";
export { CheckBox, type CheckBoxEvents, type CheckBoxOptions, type CheckState } from "./src/controls/check_box.ts";
export { GroupBox, type GroupBoxOptions } from "./src/controls/group_box.ts";
export { type ImageFit, ImageView, type ImageViewEvents, type ImageViewOptions } from "./src/controls/image_view.ts";
export { Label, type LabelOptions } from "./src/controls/label.ts";
export type { LabelEvents } from "./src/controls/label.ts";
export { ProgressBar, type ProgressBarOptions } from "./src/controls/progress_bar.ts";
export {
  RadioGroup,
  type RadioGroupEvents,
  type RadioGroupOptions,
  type RadioOption,
} from "./src/controls/radio_group.ts";
export { ComboBox, type ComboBoxEvents, type ComboBoxOptions } from "./src/controls/rows/combo/combo_box.ts";
export type { Items, ItemSource } from "./src/controls/rows/items.ts";
export { List, type ListOptions } from "./src/controls/rows/list.ts";
export type {
  CellStyle,
  RowViewEvents,
  RowViewOptions,
  TableColumn,
  TableSort,
} from "./src/controls/rows/row_options.ts";
export type { RowView } from "./src/controls/rows/row_view.ts";
export { Table, type TableEvents, type TableOptions } from "./src/controls/rows/table.ts";
export { Tree, type TreeEvents, type TreeOptions } from "./src/controls/rows/tree.ts";
export { ScrollBar, type ScrollBarEvents, type ScrollBarOptions } from "./src/controls/scrolling/scroll_bar.ts";
export { ScrollView } from "./src/controls/scrolling/scroll_view.ts";
export { Scrollable, type ScrollableEvents } from "./src/controls/scrolling/scrollable.ts";
export { Separator } from "./src/controls/separator.ts";
export { Slider, type SliderEvents, type SliderOptions } from "./src/controls/slider.ts";
export { Splitter, type SplitterEvents, type SplitterOptions } from "./src/controls/splitter.ts";
export { type TabPage, Tabs, type TabsEvents, type TabsOptions } from "./src/controls/tabs/tabs.ts";
export type { Highlighter, HighlightLine, HighlightRange } from "./src/controls/text/editor/coloring.ts";
export { NumberInput, type NumberInputEvents, type NumberInputOptions } from "./src/controls/text/number_input.ts";
export type { LabelColor } from "./src/controls/text/spans.ts";
export type { LabelSpan } from "./src/controls/text/spans.ts";
export { TextEditor } from "./src/controls/text/text_editor.ts";
export type {
  TextAppendOptions,
  TextEditorEvents,
  TextEditorOptions,
  TextPosition,
} from "./src/controls/text/text_editor_options.ts";
export { TextInput, type TextInputEvents, type TextInputOptions } from "./src/controls/text/text_input.ts";
export { Toolbar, type ToolbarButton, type ToolbarItem, type ToolbarOptions } from "./src/controls/toolbar.ts";

// Dialogs.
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

// Threads.
export * from "./src/threads/mod.ts";
