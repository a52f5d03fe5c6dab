export { LibraryError, type LibraryLocations, type LibraryName } from "../ffi/library.ts";
export { App, type AppEvents, type AppOptions } from "../src/app/app.ts";
export type { CanClose } from "../src/app/close_guard.ts";
export type { Emitter, Subscription } from "../src/app/emitter.ts";
export type { InputEvent, KeyEvent, PointerButton, PointerEvent, PointerEvents } from "../src/app/events.ts";
export type { MessageEvents, MessageTarget } from "../src/app/message_target.ts";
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
} from "../src/app/messages.ts";
export { DARK_THEME, LIGHT_THEME, type Theme, type ThemeChoice } from "../src/app/theme.ts";
export type { Timer } from "../src/app/timers.ts";
export { type KeyEvents, type PaintEvent, Window, type WindowEvents, type WindowOptions } from "../src/app/window.ts";
export type { SizeHint } from "../src/app/window_geometry.ts";
export type { WindowProperties } from "../src/app/window_properties.ts";
export type { Atoms } from "../src/x11/atoms.ts";
export { type Clipboard, ClipboardError, type ClipboardReadOptions } from "../src/x11/clipboard.ts";
export { DisplayError, XError } from "../src/x11/errors.ts";
export type { Modifiers } from "../src/x11/keys.ts";
export type { ClientMessage, FormatData, RawProperty } from "../src/x11/properties.ts";
export type { Cursor } from "../src/x11/screen.ts";
