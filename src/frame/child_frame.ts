import { type CanClose, CloseGuard, closeIf } from "../app/close_guard.ts";
import { MessageTarget } from "../app/message_target.ts";
import { checkOptions, checkString } from "../base/checks.ts";
import type { Size } from "../base/rect.ts";
import { restoreFocus } from "../controls/focus_within.ts";
import { type Menu, type MenuSource, toMenu } from "../menu/menu.ts";
import { checkCommands, type Commands, commitTyping } from "../ui/commands.ts";
import { checkIcon, type Icon } from "../ui/icons/icons.ts";
import { Widget } from "../ui/widget.ts";
import { NODE } from "../ui/widget_node.ts";
import { checkAmount } from "../ui/widget_options.ts";
import { checkContent } from "../ui/widget_window.ts";
import { type FrameLink, links } from "./frame_link.ts";
import type { FrameWindow } from "./frame_window.ts";

/** How to make a {@linkcode ChildFrame}. */
export interface ChildFrameOptions {
  /** The text of its tab. */
  title?: string;
  /** Shown on its tab, before the title. */
  icon?: Icon;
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

/** One document or page of a {@linkcode FrameWindow}, with a tab of its own. */
export class ChildFrame extends Widget<ChildFrameEvents> {
  /** Asked before it closes, by itself or with its frame. */
  canClose: CanClose | undefined;
  readonly #link: FrameLink;
  #title = "";
  #icon: Icon | undefined;
  #tabTooltip: string | undefined;
  #modified = false;
  #closable = true;
  #menu: Menu | undefined;
  #commands: Commands = {};
  #size: Size | undefined;

  /** Makes a child that is in no frame yet. */
  constructor(options: ChildFrameOptions = {}) {
    super();
    if (checkOptions(options, "make a ChildFrame") instanceof MessageTarget) {
      throw new TypeError("Cannot make a ChildFrame: it takes only options, and then goes to a frame's addChild");
    }
    this.role = "tabpanel";
    this[NODE].padding = checkAmount(options.padding ?? 0, "padding");
    const guard = new CloseGuard(this);
    this.#link = { ask: () => guard.ask([() => this.disposed || this.#link.hold?.agreed || this.canClose?.()]) };
    links.set(this, this.#link);
    // The first handler, so that the program's own find the frame in order.
    this.on("dispose", () => this.#link.hold?.gone());
    this.canClose = options.canClose;
    this.title = options.title ?? "";
    this.icon = options.icon;
    this.tabTooltip = options.tabTooltip;
    this.modified = options.modified ?? false;
    this.closable = options.closable ?? true;
    this.menu = options.menu;
    this.commands = options.commands ?? {};
    this.content = options.content;
  }

  /** The frame that holds it. */
  get frame(): FrameWindow | undefined {
    return this.#link.hold?.frame;
  }

  /** The text of its tab. */
  get title(): string {
    return this.#title;
  }
  set title(title: string) {
    if (checkString(title, "set the title to") === this.#title) return;
    this.#title = title;
    this.#link.hold?.changed();
  }

  /** Shown on its tab, before the title. */
  get icon(): Icon | undefined {
    return this.#icon;
  }
  set icon(icon: Icon | undefined) {
    this.#icon = checkIcon(icon, "set the tab's icon to");
    this.#link.hold?.changed();
  }

  /** Shown when the pointer rests on its tab. */
  get tabTooltip(): string | undefined {
    return this.#tabTooltip;
  }
  set tabTooltip(text: string | undefined) {
    if (text === this.#tabTooltip) return;
    this.#tabTooltip = text === undefined ? text : checkString(text, "set the tab's tooltip to");
    this.#link.hold?.changed();
  }

  /** Whether its tab carries the mark of unsaved changes. */
  get modified(): boolean {
    return this.#modified;
  }
  set modified(modified: boolean) {
    if (Boolean(modified) === this.#modified) return;
    this.#modified = Boolean(modified);
    this.#link.hold?.changed();
  }

  /** Whether its tab has a close button and obeys the middle button. Either way, `close` works and its frame can close. */
  get closable(): boolean {
    return this.#closable;
  }
  set closable(closable: boolean) {
    if (Boolean(closable) === this.#closable) return;
    this.#closable = Boolean(closable);
    this.#link.hold?.changed();
  }

  /** The menu that replaces the frame's while this child has the focus. */
  get menu(): Menu | undefined {
    return this.#menu;
  }
  set menu(menu: MenuSource | undefined) {
    this.#menu = menu === undefined ? undefined : toMenu(menu);
    this.#link.hold?.changed();
  }

  /** Commands that come before the frame's while this child has the focus. Setting it makes a copy. */
  get commands(): Commands {
    return this.#commands;
  }
  set commands(commands: Commands) {
    this.#commands = checkCommands(commands);
    this.#link.hold?.changed();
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
    restoreFocus(this, this.#link.lastFocus, () => super.focus());
  }

  /** Asks `canClose`, and disposes it if that agrees. Resolves to whether it has closed. */
  close(): Promise<boolean> {
    if (this.frame?.focusedChild === this) commitTyping(this.window);
    return Promise.resolve(closeIf(this.#link.ask(), () => this.dispose()));
  }

  /** Its title. */
  protected override defaultName(): string {
    return this.#title;
  }

  /** Fills it with its content. */
  protected override arrange(): void {
    super.arrange();
    const { width, height } = this.bounds;
    const { scale } = this.style;
    if (width === this.#size?.width && height === this.#size.height) return;
    this.#size = { width, height };
    this.emit("resize", { width: Math.round(width / scale), height: Math.round(height / scale) });
  }
}
