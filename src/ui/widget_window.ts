import type { App } from "../app/app.ts";
import { KIND, Window, type WindowOptions } from "../app/window.ts";
import { CORE } from "../app/window_core.ts";
import { refusal } from "../base/checks.ts";
import { checkCommands, type Commands } from "./commands.ts";
import type { Style } from "./style.ts";
import { Widget } from "./widget.ts";
import { checkAmount } from "./widget_options.ts";
import { NODE } from "./widget_node.ts";
import { WidgetTree } from "./widget_tree.ts";

/** @internal The key of a window's widget tree. */
export const TREE: unique symbol = Symbol("tree");

/** How to make a {@linkcode WidgetWindow}. */
export interface WidgetWindowOptions extends WindowOptions {
  /** The widget that fills the window. */
  content?: Widget;
  /** Round the content, in logical pixels. 0 by default. */
  padding?: number;
  /** What the window's menu items, hotkeys and buttons run. */
  commands?: Commands;
}

/** Returns `content` if it is a widget that can be shown, or nothing. */
export function checkContent<Content extends Widget | undefined>(content: Content, name = "the content"): Content {
  if (content === undefined || (content instanceof Widget && !content.disposed)) return content;
  throw refusal(content, `set ${name} to`, "a Widget that is not disposed");
}

function checked(options: WidgetWindowOptions): WidgetWindowOptions {
  checkContent(options.content);
  checkAmount(options.padding ?? 0, "padding");
  checkCommands(options.commands ?? {});
  return options;
}

/** A window filled with widgets. Unless it is given a size it takes its content's, and it cannot be made too small for it. */
export class WidgetWindow<Events = unknown> extends Window<Events> {
  /** @internal */
  readonly [TREE]: WidgetTree;
  #content: Widget | undefined;
  #commands: Commands = {};

  /** Makes a window. It appears at the end of this turn of the event loop, unless `visible` is false. */
  constructor(app: App, options: WidgetWindowOptions = {}) {
    super(app, checked(options));
    this[TREE] = new WidgetTree(this as Window);
    this[TREE].root.widget.role = options.owner || options[KIND] === "dialog" ? "dialog" : "window";
    this[TREE].root.padding = options.padding ?? 0;
    this[TREE].commandTables = () => this.commandTables();
    this[TREE].commandsMayChange = () => this.commandsMayChange();
    this.commands = options.commands ?? {};
    if (options.content) this.content = options.content;
  }

  /** The widget that fills the window. Setting it takes the previous one out without disposing it. */
  get content(): Widget | undefined {
    return this.#content?.window === this ? this.#content : undefined;
  }
  set content(content: Widget | undefined) {
    this.checkOpen("set the content");
    if (checkContent(content) === this.content) return;
    this.content?.[NODE].detach();
    this.#content = content;
    if (content) this.contentHolder()[NODE].adopt(content[NODE]);
  }

  /** What the window's menu items, hotkeys and buttons run. Setting it makes a copy, which can be changed in place. */
  get commands(): Commands {
    return this.#commands;
  }
  set commands(commands: Commands) {
    this.#commands = checkCommands(commands);
    this.refreshCommands();
  }

  /** The colours and fonts that its widgets use. */
  get style(): Style {
    return this[TREE].style;
  }

  /** The widget that keys go to. */
  get focusedWidget(): Widget | undefined {
    this[TREE].focus.settle();
    return this[TREE].focus.current?.widget;
  }

  /** Has buttons and the menu bar look at their commands again. They do so anyway after any input or repaint. */
  refreshCommands(): void {
    this.checkOpen("refresh the commands");
    this[CORE].runtime.loop.request();
  }

  /** @internal Whoever is asked should know of what the user was still typing. */
  protected override *closeQuestions(handlers: (() => unknown)[]): Iterable<() => unknown> {
    yield () => this[TREE].commitTyping();
    yield* super.closeQuestions(handlers);
  }

  /** @internal The widget that the content goes in. */
  protected contentHolder(): Widget {
    return this[TREE].root.widget;
  }

  /** @internal The tables that commands are looked up in, in order. */
  protected commandTables(): Commands[] {
    return [this.#commands];
  }

  /** @internal Whether commands come and go in the ordinary course of things, so that a missing one is no mistake. */
  protected commandsMayChange(): boolean {
    return false;
  }
}
