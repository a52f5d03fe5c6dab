import { type CanClose, CloseGuard, closeIf } from "../app/close_guard.ts";
import { MessageTarget } from "../app/message_target.ts";
import { checkOptions } from "../app/window.ts";
import { type Menu, type MenuSource, toMenu } from "../menu/menu.ts";
import type { Size } from "../base/rect.ts";
import { checkCommands, type Commands } from "../ui/commands.ts";
import { checkAmount, checkString, Widget } from "../ui/widget.ts";
import { NODE } from "../ui/widget_node.ts";
import { checkContent } from "../ui/widget_window.ts";
import type { FrameWindow } from "./frame_window.ts";

/** How to make a {@linkcode ChildFrame}. */
export interface ChildFrameOptions {
  /** The text of its tab. */
  title?: string;
  /** The widget that fills it. */
  content?: Widget;
  /** Round the content, in logical pixels. 0 by default. */
  padding?: number;
  /** Whether the user can close its tab. True by default. */
  closable?: boolean;
  /** Shown when the pointer rests on its tab. */
  tabTooltip?: string;
  /** Whether its tab carries the mark of unsaved changes. */
  modified?: boolean;
  /** A menu that replaces the frame's while this child has the focus. */
  menu?: MenuSource;
  /** Commands that come before the frame's while this child has the focus. */
  commands?: Commands;
  /** Asked before it closes, by itself or with its frame. */
  canClose?: CanClose;
}

/** The events of a {@linkcode ChildFrame}. */
export interface ChildFrameEvents {
  /** It has a new size, in logical pixels. One in the background catches up when it gets the focus. */
  resize: Size;
}

/** @internal The key of what ties a child to its frame. */
export const LINK: unique symbol = Symbol("link");

/** @internal */
export interface FrameLink {
  frame?: FrameWindow;
  /** Tells the frame that the tab, menu or commands changed. */
  changed?: () => void;
  /** Tells the frame that the child has been disposed. */
  gone?: () => void;
  /** Set while its frame, which the child has agreed to close with, is still asking others. */
  agreed?: boolean;
  /** The widget that had the focus when the child went to the background. */
  lastFocus?: Widget;
  /** Asks whether the child may close. */
  ask(): boolean | Promise<boolean>;
}

/** One document or page of a {@linkcode FrameWindow}, with a tab of its own. */
export class ChildFrame extends Widget<ChildFrameEvents> {
  /** @internal */
  readonly [LINK]: FrameLink;
  /** Asked before it closes, by itself or with its frame. */
  canClose: CanClose | undefined;
  #title = "";
  #tabTooltip: string | undefined;
  #modified = false;
  #closable = true;
  #menu: Menu | undefined;
  #commands: Commands = {};
  #size: Size | undefined;

  /** Makes a child that is in no frame yet. */
  constructor(options: ChildFrameOptions = {}) {
    super();
    if (checkOptions(options, new.target.name) instanceof MessageTarget) {
      throw new TypeError("Cannot make a ChildFrame: it takes only options, and then goes to a frame's addChild");
    }
    this.role = "tabpanel";
    this[NODE].padding = checkAmount(options.padding ?? 0, "padding");
    const guard = new CloseGuard(this);
    this[LINK] = { ask: () => guard.ask([() => this.disposed || this[LINK].agreed || this.canClose?.()]) };
    // The first handler, so that the program's own find the frame in order.
    this.on("dispose", () => this[LINK].gone?.());
    this.canClose = options.canClose;
    this.title = options.title ?? "";
    this.tabTooltip = options.tabTooltip;
    this.modified = options.modified ?? false;
    this.closable = options.closable ?? true;
    this.menu = options.menu;
    this.commands = options.commands ?? {};
    this.content = options.content;
  }

  /** The frame that holds it. */
  get frame(): FrameWindow | undefined {
    return this[LINK].frame;
  }

  /** The text of its tab. */
  get title(): string {
    return this.#title;
  }
  set title(title: string) {
    if (checkString(title, "the title") === this.#title) return;
    this.#title = title;
    this[LINK].changed?.();
  }

  /** Shown when the pointer rests on its tab. */
  get tabTooltip(): string | undefined {
    return this.#tabTooltip;
  }
  set tabTooltip(text: string | undefined) {
    if (text === this.#tabTooltip) return;
    this.#tabTooltip = text === undefined ? text : checkString(text, "the tab's tooltip");
    this[LINK].changed?.();
  }

  /** Whether its tab carries the mark of unsaved changes. */
  get modified(): boolean {
    return this.#modified;
  }
  set modified(modified: boolean) {
    if (Boolean(modified) === this.#modified) return;
    this.#modified = Boolean(modified);
    this[LINK].changed?.();
  }

  /** Whether its tab has a close button and obeys the middle button. Either way, `close` works and its frame can close. */
  get closable(): boolean {
    return this.#closable;
  }
  set closable(closable: boolean) {
    if (Boolean(closable) === this.#closable) return;
    this.#closable = Boolean(closable);
    this[LINK].changed?.();
  }

  /** The menu that replaces the frame's while this child has the focus. */
  get menu(): Menu | undefined {
    return this.#menu;
  }
  set menu(menu: MenuSource | undefined) {
    this.#menu = menu === undefined ? undefined : toMenu(menu);
    this[LINK].changed?.();
  }

  /** Commands that come before the frame's while this child has the focus. Setting it makes a copy. */
  get commands(): Commands {
    return this.#commands;
  }
  set commands(commands: Commands) {
    this.#commands = checkCommands(commands);
    this[LINK].changed?.();
  }

  /** The widget that fills it. Setting it takes the previous one out without disposing it. */
  get content(): Widget | undefined {
    return this.children[0];
  }
  set content(content: Widget | undefined) {
    if (checkContent(content) === this.content) return;
    if (this.content) this.release(this.content);
    if (content) this.adopt(content);
  }

  /** Brings it to the front of its frame, with the focus where it last was. */
  override focus(): void {
    this.frame?.focusChild(this);
    const { lastFocus } = this[LINK];
    const node = this[NODE];
    if (node.contains(node.tree?.focus.current)) return;
    if (node.contains(lastFocus?.[NODE])) lastFocus!.focus();
    if (!lastFocus?.focused && !this.disposed) super.focus();
  }

  /** Asks `canClose`, and disposes it if that agrees. Resolves to whether it has closed. */
  close(): Promise<boolean> {
    return Promise.resolve(closeIf(this[LINK].ask(), () => this.dispose()));
  }

  /** Its title. */
  protected override defaultName(): string {
    return this.#title;
  }

  /** Fills it with its content. */
  protected override arrange(): void {
    super.arrange();
    const { bounds: { width, height }, style: { scale } } = this;
    if (width === this.#size?.width && height === this.#size.height) return;
    this.#size = { width, height };
    this.emit("resize", { width: Math.round(width / scale), height: Math.round(height / scale) });
  }
}
