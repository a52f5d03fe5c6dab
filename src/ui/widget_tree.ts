import { guarded } from "../app/emitter.ts";
import type { KeyEvent, PointerEvent } from "../app/events.ts";
import type { CommandId, ToolkitMessage } from "../app/messages.ts";
import type { RawPointer } from "../app/pointer_gestures.ts";
import { KIND, Window } from "../app/window.ts";
import { CORE, type WindowCore, type WindowDelegate } from "../app/window_core.ts";
import type { SizeHint } from "../app/window_geometry.ts";
import type { Canvas } from "../graphics/canvas.ts";
import type { Rect, Size } from "../base/rect.ts";
import {
  type Command,
  commandForKey,
  commandInTables,
  type Commands,
  isHotkeyOf,
  routeCommands,
  runCommand,
} from "./commands.ts";
import { Focus } from "./focus.ts";
import { MissingCommands } from "./missing_commands.ts";
import { infoOf, observerOf, type TreeObserver } from "./observer.ts";
import { Painter } from "./painter.ts";
import { PointerDispatch } from "./pointer_dispatch.ts";
import { openPopup, type Popup, type PopupOptions, type PopupSession } from "./popup.ts";
import { type Style, styleOf } from "./style.ts";
import { Widget } from "./widget.ts";
import { NODE, type WidgetNode } from "./widget_node.ts";

/** Arranging can change what a widget needs, as when a scroll bar appears. One that never settles is left as it is. */
const MAX_LAYOUT_PASSES = 3;

/** The specification's ID for a notice that comes from no control in particular. */
const NO_CONTROL = -1;

/**
 * The widgets of one window: it lays them out, paints them, and takes the window's input and messages to them.
 * @internal
 */
export class WidgetTree implements WindowDelegate {
  readonly window: Window;
  readonly core: WindowCore;
  readonly root: WidgetNode = new Widget()[NODE];
  readonly focus: Focus = new Focus(this);
  readonly pointer: PointerDispatch = new PointerDispatch(this);
  /** Every widget in the window, by `id`. */
  readonly nodes: Map<number, WidgetNode> = new Map();
  style: Style;
  /** The popups that this window has open. */
  popups: PopupSession | undefined;
  /** The popups that this window is one of. */
  session: PopupSession | undefined;
  /** The window's own commands, those that come first first. */
  commandTables: () => Commands[] = () => [];
  /** Whether commands come and go in the ordinary course of things. */
  commandsMayChange: () => boolean = () => false;
  readonly missingCommands: MissingCommands = new MissingCommands({
    names: () => this.commandTables().flatMap(Object.keys),
    defines: (name) =>
      this.findCommand(name) !== undefined || this.nodes.values().some(({ widget }) => widget["findCommand"](name)),
    mayChange: () => this.commandsMayChange(),
  });
  /** Shows the tooltip of the selected menu item, in a window that has a place for it. */
  showHint: (hint: string | undefined) => void = () => {};
  /** Runs before the layout in a turn in which the content asked for one. */
  onContentChange: () => void = () => {};
  /** The widgets that override `onTurn`. */
  readonly #turnTakers = new Set<Widget>();
  #showsMnemonics = false;
  #layoutChanged = false;
  /** The widget that had the focus when the last key went down. */
  #keyTarget: WidgetNode | undefined;

  constructor(window: Window) {
    this.window = window;
    const core = window[CORE];
    this.core = core;
    this.style = styleOf(window.app.theme, window.app.scale);
    core.delegate = this;
    this.root.setTree(this);
    this.#defineControlMessages();
    if (!core.isPopup) this.#defineMessages();
  }

  /** What follows the widgets, while a screen reader is on. */
  get observer(): TreeObserver | undefined {
    return observerOf(this.window.app);
  }

  /** Makes the tree of a popup window that this one owns. */
  createPopupTree(kind: "popup" | "tooltip"): WidgetTree {
    return new WidgetTree(new Window(this.window.app, { owner: this.window, [KIND]: kind }));
  }

  openPopup(source: Widget, content: Widget, options: PopupOptions): Popup {
    return openPopup(source, content, options);
  }

  /** Whether mnemonics are underlined: while Alt is down, or a menu is being worked by keyboard. */
  set showsMnemonics(shows: boolean) {
    if (shows === this.#showsMnemonics) return;
    this.#showsMnemonics = shows;
    this.core.buffer.damage();
  }

  joined(node: WidgetNode): void {
    this.nodes.set(node.widget.id, node);
    const { widget } = node;
    if (widget["onTurn"] !== Widget.prototype["onTurn"]) this.#turnTakers.add(widget);
  }

  left(node: WidgetNode): void {
    this.nodes.delete(node.widget.id);
    this.#turnTakers.delete(node.widget);
    this.focus.forget(node);
    this.pointer.forget(node);
  }

  /** Notes that a widget was shown, hidden, enabled or disabled. */
  inputChanged(): void {
    if (this.pointer.captured?.takesInput === false) this.pointer.release();
  }

  layoutChanged(): void {
    this.#layoutChanged = true;
    this.core.requestLayout();
  }

  measure(): SizeHint | undefined {
    return this.root.children.length > 0 ? this.root.sizeHint : undefined;
  }

  heightForWidth(width: number): { height: number; minHeight: number } | undefined {
    const { widget, children } = this.root;
    if (children.length === 0) return undefined;
    return guarded(
      widget,
      () => ({ height: widget.heightForWidth(width), minHeight: widget.minHeightForWidth(width) }),
      undefined,
    );
  }

  arrange(size: Size): void {
    for (let pass = 0; pass === 0 || (this.#layoutChanged && pass < MAX_LAYOUT_PASSES); pass++) {
      this.#layoutChanged = false;
      this.root.place({ x: 0, y: 0, ...size });
    }
    this.popups?.checkSource();
  }

  refresh(): void {
    this.popups?.checkSource();
    this.#giveTurns();
    this.missingCommands.warn();
    if (!this.core.isPopup) this.focus.settle();
    if (this.#layoutChanged) this.onContentChange();
  }

  paint(canvas: Canvas, damage: Rect): void {
    this.root.paint(new Painter(canvas, this.style, damage, this.#showsMnemonics));
    this.#placeCaret();
  }

  key(type: "keydown" | "keyup" | "char", event: KeyEvent): void {
    if (event.key === "Alt" && !this.popups) this.showsMnemonics = type === "keydown";
    if (type === "keydown") this.pointer.tooltips.hide();
    this.popups?.checkSource();
    if (this.popups && (type !== "char" || this.popups.options.onKey(event))) return;
    this.focus.settle();
    if (type === "keydown" && !event.repeat) this.#keyTarget = this.focus.current;
    // A key that is held must not set off the widget that inherits the focus from the one that it was meant for.
    if (event.repeat && !event.ctrl && this.focus.inherited && this.focus.current !== this.#keyTarget) return;
    for (let node: WidgetNode | undefined = this.focus.current ?? this.root; node?.tree; node = node.parent) {
      const { widget } = node;
      widget["emit"](type, event);
      if (event.defaultPrevented || node.disposed) return;
      if (type === "char" && guarded(widget, widget["onKey"].bind(widget), event) !== false) return;
    }
    if (type === "char") this.#unclaimedKey(event);
  }

  pointerEvent(event: PointerEvent): void {
    this.pointer.dispatch(event);
  }

  interceptPointer(raw: RawPointer): boolean {
    const session = this.popups ?? this.session;
    session?.route(this, raw);
    return session !== undefined;
  }

  /** Whether keys should go through the input method: only for text that can be edited and is no secret. */
  wantsComposition(): boolean {
    if (this.popups && !this.popups.options.allowsTyping) return false;
    this.focus.settle();
    const widget = this.focus.current?.widget;
    if (!widget || widget["caretBounds"] === Widget.prototype["caretBounds"]) return false;
    const { readOnly, secret } = infoOf(widget);
    return !readOnly && !secret;
  }

  focusChanged(): void {
    this.showsMnemonics = false;
    this.focus.current?.stateChanged();
  }

  interrupt(): void {
    this.popups?.end();
    this.pointer.release();
  }

  themeChanged(): void {
    this.interrupt();
    this.style = styleOf(this.window.app.theme, this.window.app.scale);
    this.root.restyle();
  }

  /** Finds a command of the window's own. */
  findCommand(id: CommandId): Command | undefined {
    return commandInTables(this.commandTables(), id);
  }

  /** Has the focused field commit what is typed in it, unless the command that is about to run is the field's own. */
  commitTyping(id?: CommandId): void {
    const node = this.focus.current;
    if (!node?.commitTyping) return;
    if (id === undefined || this.findCommand(id) || !node.widget["findCommand"](id)) node.commitTyping();
  }

  hasCommand(id: number): boolean {
    return this.#command(id) !== undefined;
  }

  dispose(): void {
    this.interrupt();
    this.root.dispose();
  }

  #giveTurns(): void {
    for (const widget of this.#turnTakers) guarded(widget, takeTurn, widget);
  }

  #command(id: CommandId): Command | undefined {
    let command = this.findCommand(id) ?? this.focus.current?.widget["findCommand"](id);
    for (let node = this.focus.subject; node && !command; node = node.parent) command = node.widget["findCommand"](id);
    return command;
  }

  #placeCaret(): void {
    const caret = this.core.runtime.keyboard.wantsCaret && this.#caret();
    if (caret && !this.window.disposed) this.window.setCaret(caret);
  }

  #caret(): Rect | undefined {
    const node = this.focus.current;
    const caret = node?.widget["caretBounds"]();
    if (!node || !caret) return undefined;
    const { x, y } = node.windowBounds;
    return { ...caret, x: x + caret.x, y: y + caret.y };
  }

  #unclaimedKey(event: KeyEvent): void {
    // Keys typed earlier in this turn may have enabled the button that this one is for.
    this.#giveTurns();
    for (const { widget, tree } of this.root.active()) {
      if (tree && guarded(widget, widget["onWindowKey"].bind(widget), event) !== false) return;
    }
    if (this.window.disposed) return;
    const { hotkey } = event;
    const tables = this.commandTables();
    // What is typed may be just what enables the command.
    if (tables.flatMap(Object.values).some((command) => isHotkeyOf(command, event))) this.commitTyping();
    if (this.window.disposed) return;
    const command = commandForKey(this.window, tables, event);
    if (command !== undefined) {
      runCommand(this.window, command, 0);
    } else if (event.key === "Tab" && !event.alt && !event.super) {
      this.core.router.deliver({ type: "DLG_FOCUS", direction: event.shift ? "previous" : "next" });
    } else if (hotkey === "Menu" || hotkey === "Shift+F10") {
      const node = this.focus.current ?? this.root.nodeAt(this.root.bounds.width >> 1, this.root.bounds.height >> 1);
      const { x, y, height } = this.#caret() ?? { ...(node ?? this.root).windowBounds, height: this.style.rowHeight };
      this.pointer.bubble(node, "contextmenu", { x, y: y + height }, {});
    }
  }

  /** Controls work through these, so popups need them too. */
  #defineControlMessages(): void {
    const { router } = this.core;
    router.define("CONTROL_NOTIFY", {
      act: (message) => this.#notify(message),
      knows: ({ controlId }) =>
        this.nodes.has(controlId) || (controlId === NO_CONTROL && router.handles("CONTROL_NOTIFY")),
    });
    router.define("SCROLL_NOTIFY", {
      act: (message) => this.#scroll(message),
      knows: ({ controlId }) => !controlId || this.nodes.has(controlId),
    });
  }

  #defineMessages(): void {
    const { router } = this.core;
    const isHere = (id: number | undefined): boolean => !id || this.nodes.has(id);
    const focusOn = (id: number): void => this.nodes.get(id)?.widget.focus();
    routeCommands(this.window, (id) => this.#command(id), isHere, (id) => this.missingCommands.note(id));
    router.define("DLG_FOCUS", {
      act: ({ direction, controlId = 0 }) =>
        direction === "control" ? focusOn(controlId) : this.focus.step(direction === "next" ? 1 : -1),
      knows: ({ direction, controlId = 0 }) => direction !== "control" || this.nodes.has(controlId),
    });
    router.define("SET_FOCUS", {
      act: ({ targetId }) => targetId && targetId !== this.window.id ? focusOn(targetId) : this.core.focus(),
      knows: ({ targetId }) => targetId === this.window.id || isHere(targetId),
    });
  }

  #notify(message: ToolkitMessage<"CONTROL_NOTIFY">): void {
    const node = this.nodes.get(message.controlId);
    if ("detail" in message) node?.widget["emit"](message.code as never, message.detail as never);
    else if (message.code === "click" && node?.takesInput) node.widget.activate();
  }

  #scroll(message: ToolkitMessage<"SCROLL_NOTIFY">): boolean {
    let node = message.controlId ? this.nodes.get(message.controlId) : this.focus.current;
    for (; node; node = node.parent) if (node.widget["onScroll"](message)) return true;
    return !message.controlId && this.root.active().some(({ widget }) => widget["onScroll"](message));
  }
}

function takeTurn(widget: Widget): void {
  widget["onTurn"]();
}
