import type { Modifiers } from "../x11/keys.ts";
import type { PointerButton } from "./events.ts";

/** Any message: an object whose `type` says what else it holds. A program defines its own just by naming them. */
export interface Message {
  /** The name under which it is handled; on the wire, the name of its atom. */
  readonly type: string;
}

/** The name or number of a command. */
export type CommandId = string | number;

/** How a command's menu items and buttons look. */
export interface CommandState {
  /** Whether it can run now. */
  readonly enabled: boolean;
  /** Whether it is on, for a command that has an on and an off. */
  readonly checked?: boolean;
}

/** What to do to a scroll position. `"knob"`, `"absolute"` and `"relative"` take the message's `position`. */
export type ScrollAction =
  | "knob"
  | "forward"
  | "backward"
  | "pageForward"
  | "pageBackward"
  | "last"
  | "first"
  | "doubleClick"
  | "absolute"
  | "relative"
  | "none";

/** A step in a pointer gesture. */
export type PointerAction =
  | "unspecified"
  | "click"
  | "doubleClick"
  | "drag"
  | "drop"
  | "move"
  | "cancel"
  | "scrollUp"
  | "scrollDown"
  | "tripleClick"
  | "scrollLeft"
  | "scrollRight";

/** The fields of the toolkit's own messages, by type. IDs that are optional default to 0, which stands for none. */
export interface ToolkitMessages {
  /** Runs a command. The answer is true if something handled it. */
  MENU_COMMAND: {
    /** The command to run. */
    readonly command: CommandId;
    /** The `id` of the menu bar or button that it came from. */
    readonly sourceId?: number;
    /** The ID of the window that shows that widget. */
    readonly windowId?: number;
  };
  /**
   * Asks how a menu item or button should look. Answer a {@linkcode CommandState} or a boolean; for a dynamic item,
   * its items, or false. An item that nothing answers for or handles is greyed.
   */
  MENU_UI_COMMAND: {
    /** The item's command, or a dynamic item's name. */
    readonly command: CommandId;
    /** The `id` of the menu bar or button that asks. */
    readonly sourceId?: number;
    /** Whether the items of a dynamic item are wanted. */
    readonly dynamic?: boolean;
  };
  /** The window has a new size, given as its edges in device pixels. */
  RESIZE_NOTIFY: {
    /** Always 0. */
    readonly left: number;
    /** Always 0. */
    readonly top: number;
    /** The width. */
    readonly right: number;
    /** The height. */
    readonly bottom: number;
  };
  /** A widget or child frame of this window, or a window that it owns, is going. The app hears of the other windows. */
  DESTROY_NOTIFY: {
    /** Its `id`. */
    readonly childId: number;
  };
  /** A control emitted an event. Sent to a window by a program, the code `"click"` activates the control. */
  CONTROL_NOTIFY: {
    /** The control's `id`. */
    readonly controlId: number;
    /** The event's name. */
    readonly code: string;
    /** The ID of the control's window. */
    readonly windowId?: number;
    /** The event's value. It does not travel between processes. */
    readonly detail?: unknown;
  };
  /** Scrolls a widget. */
  SCROLL_NOTIFY: {
    /** Which way; `"default"` is vertical for anything that scrolls both ways. */
    readonly bar: "default" | "horizontal" | "vertical";
    /** What to do. */
    readonly action: ScrollAction;
    /** A position or distance, in the units of the widget's scroll bar. */
    readonly position?: number;
    /** The `id` of the widget, or of one inside it. By default the focused widget. */
    readonly controlId?: number;
  };
  /** Asks whether the window may close. Answer false, or a promise of false, to refuse. Sending gives the verdict. */
  QUERY_CLOSE: {
    /** Whether to dispose the window if all agree. */
    readonly destroy: boolean;
  };
  /** Lays the window out again. Posted ones merge into one, just before the next paint. */
  RECALC_LAYOUT: unknown;
  /** Moves the focus among a window's controls. */
  DLG_FOCUS: {
    /** Where to. */
    readonly direction: "next" | "previous" | "control";
    /** For `"control"`, its `id`. */
    readonly controlId?: number;
  };
  /** To the app: focuses a window. To a window: focuses one of its widgets or child frames. */
  SET_FOCUS: {
    /** The `id` of what to focus. In a window, none means its usual place. */
    readonly targetId?: number;
  };
  /** Types a key. It follows each `keydown` other than a modifier's, and causes the `char` event. */
  WB_CHAR: Partial<Modifiers> & {
    /** The character on the key, or its name. */
    readonly key: string;
    /** What it types. Between processes, at most 8 bytes of UTF-8. */
    readonly text: string;
  };
  /** A timer is due. */
  WB_TIMER: {
    /** The timer's `id`. */
    readonly timerId: number;
  };
  /** A click, drag or turn of the wheel, in device pixels from the window's corner. It causes the pointer event. */
  WB_POINTER: Partial<Modifiers> & {
    /** What happened. */
    readonly action: PointerAction;
    /** The button that is held. */
    readonly button?: PointerButton;
    /** Distance from the left. */
    readonly x: number;
    /** Distance from the top. */
    readonly y: number;
  };
  /** Acts on a frame's tabs. */
  FW_TAB_MESSAGE: {
    /** What to do. */
    readonly action: "new" | "next" | "previous" | "select" | "close" | "reorder";
    /** The tab to select, close or move. */
    readonly index?: number;
    /** Where to move it. */
    readonly newIndex?: number;
  };
}

/** One of the toolkit's own messages, or with no argument, any of them. */
export type ToolkitMessage<Type extends keyof ToolkitMessages = keyof ToolkitMessages> = {
  [Each in Type]: { readonly type: Each } & ToolkitMessages[Each];
}[Type];

/** What can be sent or posted: one of the toolkit's messages, or a program's own with any other `type`. */
export type Sendable<M extends Message> = M["type"] extends keyof ToolkitMessages ? ToolkitMessage<M["type"]> : M;

/** The wire form of a program's own message: up to five unsigned 32-bit words. */
export interface MessageCodec<M extends Message> {
  /** Packs a message. */
  encode(message: M): ArrayLike<number>;
  /** Unpacks five words from another process, or returns `undefined` to drop them. */
  decode(words: Uint32Array): M | undefined;
}
