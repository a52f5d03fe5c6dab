import type { App } from "../app/app.ts";
import { ROUTER } from "../app/message_target.ts";
import type { CommandId, ToolkitMessages } from "../app/messages.ts";
import { checkOptions } from "../app/window.ts";
import { type Menu, type MenuSource, toMenu } from "../menu/menu.ts";
import { MenuBar } from "../menu/menu_bar.ts";
import { checkCommand, type Command, commandIn, type CommandRef, commandState, runCommand } from "../ui/commands.ts";
import { Column } from "../ui/layout.ts";
import { checkAmount, checkString, type Widget } from "../ui/widget.ts";
import { NODE } from "../ui/widget_node.ts";
import { checkContent, TREE, WidgetWindow, type WidgetWindowOptions } from "../ui/widget_window.ts";
import { ChildFrame, LINK } from "./child_frame.ts";
import { FrameBody } from "./frame_body.ts";
import { checkStops, StatusBar, type StatusStops } from "./status_bar.ts";
import { TabBar } from "./tab_bar.ts";

/** How to make a {@linkcode FrameWindow}. Its `content` shows while it has no child frames. */
export interface FrameWindowOptions extends WidgetWindowOptions {
  /** The menu bar. */
  menu?: MenuSource;
  /** Whether child frames have tabs. True by default. */
  tabs?: boolean;
  /** What the tab bar's new-tab button runs. Without this there is no such button. */
  newTab?: CommandRef;
  /** Whether there is a status bar. By default there is once `status` has been set. */
  statusBar?: boolean;
  /** The status bar's text. */
  status?: string;
  /** Where the status bar's columns start. By default every 16 average character widths. */
  statusStops?: StatusStops;
}

/** The events of a {@linkcode FrameWindow}. */
export interface FrameWindowEvents {
  /** Another child frame came to the front, or the last one went. */
  childfocus: ChildFrame | undefined;
}

type TabMessage = ToolkitMessages["FW_TAB_MESSAGE"];

/** A main window: a menu bar, child frames in tabs, and a status bar, each only if it is wanted. */
export class FrameWindow extends WidgetWindow<FrameWindowEvents> {
  readonly #menuBar = new MenuBar();
  readonly #tabBar = new TabBar((message) => this.#sendTab(message));
  readonly #statusBar = new StatusBar();
  readonly #body = new FrameBody(({ hotkey }) => this.#onKey(hotkey));
  readonly #newTab: CommandRef | undefined;
  #children: readonly ChildFrame[] = Object.freeze([]);
  #focused: ChildFrame | undefined;
  #menu: Menu | undefined;
  #tabs: boolean;
  #wantsStatusBar: boolean | undefined;

  /** Makes a frame. It appears at the end of this turn of the event loop, unless `visible` is false. */
  constructor(app: App, options: FrameWindowOptions = {}) {
    // Checked before the window exists, so that bad options leave none behind.
    checkOptions(options, new.target.name);
    const menu = options.menu === undefined ? undefined : toMenu(options.menu);
    const stops = checkStops(options.statusStops ?? 16);
    const content = checkContent(options.content);
    if (options.newTab !== undefined) checkCommand(options.newTab, "set newTab");
    checkString(options.status ?? "", "the status");
    const padding = checkAmount(options.padding ?? 0, "padding");
    super(app, { ...options, content: undefined, padding: 0 });
    this.#body.placeholder[NODE].padding = padding;
    this.#newTab = options.newTab;
    this.#tabs = options.tabs ?? true;
    this.#wantsStatusBar = options.statusBar;
    this.#statusBar.visible = options.statusBar ?? false;
    this.#statusBar.stops = stops;
    if (options.status !== undefined) this.status = options.status;
    this[TREE].root.adopt(new Column([this.#menuBar, this.#tabBar, this.#body, this.#statusBar], { gap: 0 })[NODE]);
    this[TREE].showHint = (hint) => this.#statusBar.disposed || (this.#statusBar.hint = hint);
    const { newTab } = options;
    const { newButton, id } = this.#tabBar;
    newButton.visible = newTab !== undefined;
    if (newTab !== undefined) {
      this[TREE].watchers.set(newButton[NODE], () => newButton.enabled = commandState(this, newTab, id).enabled);
    }
    this.content = content;
    this.menu = menu;
    this[ROUTER].define("FW_TAB_MESSAGE", {
      act: (message) => this.#actOnTab(message),
      knows: (message) => this.#knowsTab(message),
    });
  }

  /** The frame's own menu. A child frame's replaces it while that child has the focus. */
  get menu(): Menu | undefined {
    return this.#menu;
  }
  set menu(menu: MenuSource | undefined) {
    this.checkOpen("set the menu");
    this.#menu = menu === undefined ? undefined : toMenu(menu);
    this.#updateBars();
  }

  /** Whether child frames have tabs. */
  get tabs(): boolean {
    return this.#tabs;
  }
  set tabs(tabs: boolean) {
    this.checkOpen("show or hide the tabs");
    this.#tabs = Boolean(tabs);
    this.#updateBars();
  }

  /** Whether there is a status bar. */
  get statusBar(): boolean {
    return this.#statusBar.visible;
  }
  set statusBar(shown: boolean) {
    this.checkOpen("show or hide the status bar");
    this.#statusBar.visible = this.#wantsStatusBar = Boolean(shown);
  }

  /** The status bar's text. Tabs separate its columns. */
  get status(): string {
    return this.#statusBar.text;
  }
  set status(text: string) {
    this.checkOpen("set the status");
    this.#statusBar.text = checkString(text, "the status");
    this.#statusBar.visible = this.#wantsStatusBar ?? true;
  }

  /** Where the status bar's columns start. */
  get statusStops(): StatusStops {
    return this.#statusBar.stops;
  }
  set statusStops(stops: StatusStops) {
    this.checkOpen("set the status stops");
    this.#statusBar.stops = checkStops(stops);
    this.#statusBar.invalidate();
  }

  /** The child frames in the order of their tabs. The array does not change; a change to the frame makes a new one. */
  get children(): readonly ChildFrame[] {
    return this.#children;
  }

  /** The child frame at the front. */
  get focusedChild(): ChildFrame | undefined {
    return this.#focused;
  }

  /** Adds a child frame, by default last and at the front, taking it from any other frame. Returns its index. */
  addChild(child: ChildFrame, options: { index?: number; focus?: boolean } = {}): number {
    this.#checkNew(child, "add");
    const { index = this.#children.length, focus = true } = options;
    if (!Number.isInteger(index) || index < 0 || index > this.#children.length) {
      throw new RangeError(`Cannot add a child frame at ${index}: the frame has ${this.#children.length}`);
    }
    child.frame?.removeChild(child);
    this.#children = Object.freeze(this.#children.toSpliced(index, 0, child));
    const tab = this.#tabBar.insert(child, index);
    child[LINK].frame = this;
    child[LINK].changed = () => {
      if (this.disposed) return;
      tab.refresh();
      this.#updateBars();
    };
    child[LINK].gone = () => this.#remove(child);
    this.#body.add(child);
    if (focus || !this.#focused) this.#bringToFront(child);
    return index;
  }

  /** Takes a child frame out, asking nobody, and without disposing it. */
  removeChild(child: ChildFrame | number): ChildFrame {
    const found = this.#find(child, "remove");
    this.#remove(found);
    return found;
  }

  /** Puts a child frame in the place of another, and returns that one without disposing it. */
  replaceChild(old: ChildFrame | number, child: ChildFrame): ChildFrame {
    const found = this.#find(old, "replace");
    this.#checkNew(child, "put in");
    this.addChild(child, { index: this.#children.indexOf(found), focus: found === this.#focused });
    // A handler of the new child's focus may have taken it out already.
    if (found.frame === this) this.#remove(found);
    return found;
  }

  /** Brings a child frame to the front. */
  focusChild(child: ChildFrame | number): void {
    this.#bringToFront(this.#find(child, "focus"));
  }

  /** Moves a child frame's tab. An index past the end means last. */
  moveChild(child: ChildFrame | number, to: number | "left" | "right" | "first" | "last"): void {
    const found = this.#find(child, "move");
    const from = this.#children.indexOf(found);
    const wanted = typeof to === "number"
      ? to
      : { left: Math.max(0, from - 1), right: from + 1, first: 0, last: Infinity }[to];
    if (!(wanted >= 0) || wanted !== Math.floor(wanted)) {
      throw new RangeError(
        `Cannot move a child frame to ${to}: it must be an index, "left", "right", "first" or "last"`,
      );
    }
    const index = Math.min(wanted, this.#children.length - 1);
    this.#children = Object.freeze(this.#children.toSpliced(from, 1).toSpliced(index, 0, found));
    this.#tabBar.move(from, index);
  }

  /** @internal */
  protected override contentHolder(): Widget {
    return this.#body.placeholder;
  }

  /** @internal */
  protected override findCommand(id: CommandId): Command | undefined {
    return commandIn(this.#focused?.commands, id) ?? super.findCommand(id);
  }

  /** @internal Children that are added while others are being asked are asked too. */
  protected override *closeQuestions(handlers: (() => unknown)[]): Iterable<() => unknown> {
    const asked = new Set<ChildFrame>();
    try {
      for (let child; (child = this.#children.find((child) => !asked.has(child)));) {
        asked.add(child);
        yield child[LINK].ask;
        child[LINK].agreed = child.frame === this;
      }
      yield* super.closeQuestions(handlers);
    } finally {
      for (const child of asked) child[LINK].agreed = false;
    }
  }

  #checkNew(child: ChildFrame, action: string): void {
    this.checkOpen(`${action} a child frame`);
    if (!(child instanceof ChildFrame) || child.disposed) {
      throw new TypeError(
        `Cannot ${action} ${child?.constructor?.name ?? child}: it must be a ChildFrame that is not disposed`,
      );
    }
    if (child.frame === this) {
      throw new TypeError(`Cannot ${action} the child frame "${child.title}": it is here already`);
    }
  }

  #find(child: ChildFrame | number, action: string): ChildFrame {
    this.checkOpen(`${action} a child frame`);
    const found = typeof child === "number" ? this.#children[child] : child;
    if (found?.frame === this) return found;
    if (typeof child === "number") {
      throw new RangeError(`Cannot ${action} child frame ${child}: the frame has ${this.#children.length}`);
    }
    throw new TypeError(`Cannot ${action} the child frame "${child?.title}": it is not in this frame`);
  }

  #remove(child: ChildFrame): void {
    const index = this.#children.indexOf(child);
    this.#children = Object.freeze(this.#children.toSpliced(index, 1));
    child[LINK].frame = child[LINK].changed = child[LINK].gone = undefined;
    child[LINK].agreed = false;
    if (this.disposed) return void (this.#focused = undefined);
    this.#tabBar.remove(index);
    this.#body.remove(child);
    // A blur handler may have disposed the frame.
    if (child === this.#focused && !this.disposed) this.#bringToFront(this.#children[index] ?? this.#children.at(-1));
  }

  #bringToFront(child: ChildFrame | undefined): void {
    const previous = this.#focused;
    if (child === previous) return;
    this.#focused = child;
    if (previous?.frame === this && !previous.disposed) {
      const focus = this[TREE].focus.current;
      if (previous[NODE].contains(focus)) previous[LINK].lastFocus = focus!.widget;
      previous.visible = false;
    }
    this.#body.placeholder.visible = !child;
    if (child) child.visible = true;
    this.#tabBar.select(child);
    this.#updateBars();
    child?.focus();
    // A focus handler may have brought another child to the front, and that has been announced.
    if (this.#focused === child) this.emit("childfocus", child);
  }

  #updateBars(): void {
    this.#menuBar.menu = this.#focused?.menu ?? this.#menu;
    this.#tabBar.visible = this.#tabs && (this.#children.length > 0 || this.#newTab !== undefined);
    this.refreshCommands();
  }

  #onKey(hotkey: string): boolean {
    const index = this.#children.indexOf(this.#focused!);
    if (index < 0) return false;
    if (hotkey === "Ctrl+Tab" || hotkey === "Ctrl+PageDown") this.#sendTab({ action: "next" });
    else if (hotkey === "Ctrl+Shift+Tab" || hotkey === "Ctrl+PageUp") this.#sendTab({ action: "previous" });
    else if (hotkey === "Ctrl+Shift+PageDown") this.#sendTab({ action: "reorder", index, newIndex: index + 1 });
    else if (hotkey === "Ctrl+Shift+PageUp") {
      this.#sendTab({ action: "reorder", index, newIndex: Math.max(0, index - 1) });
    } else return false;
    return true;
  }

  #sendTab(message: TabMessage): void {
    this[ROUTER].deliver({ type: "FW_TAB_MESSAGE", ...message });
  }

  #knowsTab({ action, index = 0, newIndex = 0 }: TabMessage): boolean {
    const exists = (index: number): boolean => this.#children[index] !== undefined;
    if (action === "new") return true;
    return action === "next" || action === "previous"
      ? exists(0)
      : exists(index) && (action !== "reorder" || newIndex >= 0);
  }

  #actOnTab(message: TabMessage): unknown {
    const { action, index = 0, newIndex = 0 } = message;
    if (!this.#knowsTab(message)) return undefined;
    const children = this.#children;
    switch (action) {
      case "new":
        return this.#newTab === undefined ? undefined : runCommand(this, this.#newTab, this.#tabBar.id);
      case "next":
      case "previous":
        return this.#bringToFront(
          children.at((children.indexOf(this.#focused!) + (action === "next" ? 1 : -1)) % children.length),
        );
      case "select":
        return this.focusChild(index);
      case "close":
        return children[index].closable ? children[index].close() : Promise.resolve(false);
      case "reorder":
        return this.moveChild(index, newIndex);
      default:
        throw new TypeError(`Cannot act on the tab action "${action}"`);
    }
  }
}
