import type { App } from "../app/app.ts";
import { ROUTER } from "../app/message_target.ts";
import { checkOptions, checkString, refusal, show } from "../base/checks.ts";
import { focusWithin } from "../controls/focus_within.ts";
import type { TabLook } from "../controls/tabs/tab.ts";
import { TabStrip } from "../controls/tabs/tab_strip.ts";
import { type Menu, type MenuSource, toMenu } from "../menu/menu.ts";
import { MenuBar } from "../menu/menu_bar.ts";
import {
  checkCommand,
  type CommandRef,
  type Commands,
  commandState,
  commitTyping,
  runCommand,
} from "../ui/commands.ts";
import { Column } from "../ui/layout/row_and_column.ts";
import type { Widget } from "../ui/widget.ts";
import { NODE } from "../ui/widget_node.ts";
import { checkAmount } from "../ui/widget_options.ts";
import { checkContent, TREE, WidgetWindow, type WidgetWindowOptions } from "../ui/widget_window.ts";
import { ChildFrame } from "./child_frame.ts";
import { FrameBody } from "./frame_body.ts";
import { links } from "./frame_link.ts";
import { checkStops, StatusBar, type StatusStops } from "./status_bar.ts";
import { actOnTabMessage, knowsTabMessage, type TabMessage, tabMessageFor } from "./tab_messages.ts";
import { type Place, WorkArea } from "./work_area.ts";

/** How to make a {@linkcode FrameWindow}. Its `content` shows while it has no child frames. */
export interface FrameWindowOptions extends WidgetWindowOptions {
  /** The menu bar. */
  menu?: MenuSource;
  /** What lies under the menu bar, across the whole frame: usually a `Toolbar`. */
  toolbar?: Widget;
  /** A pane to the left of the tabs, behind a divider that the user can move. Its `width` is its first width. */
  leftPane?: Widget;
  /** The same to the right. */
  rightPane?: Widget;
  /** The same below them, between the other two. Its `height` is its first height. */
  bottomPane?: Widget;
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

const PLACES: readonly Place[] = ["toolbar", "leftPane", "rightPane", "bottomPane"];

function lookOf({ title, icon, tabTooltip, closable, modified }: ChildFrame): TabLook {
  return { title, icon, tooltip: tabTooltip, closable, modified };
}

/** A main window: a menu bar, a toolbar, child frames in tabs, side panes and a status bar, each only if it is wanted. */
export class FrameWindow extends WidgetWindow<FrameWindowEvents> {
  readonly #menuBar = new MenuBar();
  readonly #statusBar = new StatusBar();
  readonly #body = new FrameBody();
  readonly #strip: TabStrip;
  readonly #workArea: WorkArea;
  readonly #newTab: CommandRef | undefined;
  #children: readonly ChildFrame[] = Object.freeze([]);
  #focused: ChildFrame | undefined;
  #menu: Menu | undefined;
  #tabs: boolean;
  #wantsStatusBar: boolean | undefined;

  /** Makes a frame. It appears at the end of this turn of the event loop, unless `visible` is false. */
  constructor(app: App, options: FrameWindowOptions = {}) {
    // Checked before the window exists, so that bad options leave none behind.
    const { newTab } = checkOptions(options, "make a FrameWindow");
    const menu = options.menu === undefined ? undefined : toMenu(options.menu);
    const stops = checkStops(options.statusStops ?? 16);
    const content = checkContent(options.content);
    const padding = checkAmount(options.padding ?? 0, "padding");
    if (newTab !== undefined) checkCommand(newTab, "make a new-tab button");
    checkString(options.status ?? "", "set the status to");
    for (const place of PLACES) checkContent(options[place], place);
    super(app, { ...options, content: undefined, padding: 0 });
    this.#newTab = newTab;
    this.#tabs = options.tabs ?? true;
    this.#strip = new TabStrip({
      request: (request) => this.#sendTab(request),
      reorders: true,
      canAdd: newTab === undefined ? undefined : () => commandState(this, newTab, this.#strip.id).enabled,
    });
    this.#body.placeholder[NODE].padding = padding;
    const centre = new Column([this.#strip, this.#body], { gap: 0, grow: 1 });
    this.#workArea = new WorkArea(centre, ({ hotkey }) => this.#sendTab(tabMessageFor(this, hotkey)));
    for (const place of PLACES) this.#workArea.put(place, options[place]);
    this.#wantsStatusBar = options.statusBar;
    this.#statusBar.visible = options.statusBar ?? false;
    this.#statusBar.stops = stops;
    if (options.status !== undefined) this.status = options.status;
    this[TREE].root.adopt(new Column([this.#menuBar, this.#workArea, this.#statusBar], { gap: 0 })[NODE]);
    this[TREE].showHint = (hint) => {
      if (!this.#statusBar.disposed) this.#statusBar.hint = hint;
    };
    this.content = content;
    this.menu = menu;
    this[ROUTER].define("FW_TAB_MESSAGE", {
      act: (message) => message.action === "new" ? this.#runNewTab() : actOnTabMessage(this, message),
      knows: (message) => knowsTabMessage(this, message),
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

  /** What lies under the menu bar. Setting this or a pane takes the previous widget out without disposing it. */
  get toolbar(): Widget | undefined {
    return this.#workArea.at("toolbar");
  }
  set toolbar(widget: Widget | undefined) {
    this.#put("toolbar", widget);
  }

  /** The pane to the left of the tabs. While it is not `visible`, it takes no room. */
  get leftPane(): Widget | undefined {
    return this.#workArea.at("leftPane");
  }
  set leftPane(widget: Widget | undefined) {
    this.#put("leftPane", widget);
  }

  /** The pane to the right of the tabs. */
  get rightPane(): Widget | undefined {
    return this.#workArea.at("rightPane");
  }
  set rightPane(widget: Widget | undefined) {
    this.#put("rightPane", widget);
  }

  /** The pane below the tabs and their children. */
  get bottomPane(): Widget | undefined {
    return this.#workArea.at("bottomPane");
  }
  set bottomPane(widget: Widget | undefined) {
    this.#put("bottomPane", widget);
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
    this.#wantsStatusBar = Boolean(shown);
    this.#statusBar.visible = this.#wantsStatusBar;
  }

  /** The status bar's text. Tabs separate its columns. */
  get status(): string {
    return this.#statusBar.text;
  }
  set status(text: string) {
    this.checkOpen("set the status");
    this.#statusBar.text = checkString(text, "set the status to");
    this.#statusBar.visible = this.#wantsStatusBar ?? true;
  }

  /** Where the status bar's columns start. */
  get statusStops(): StatusStops {
    return this.#statusBar.stops;
  }
  set statusStops(stops: StatusStops) {
    this.checkOpen("set the status stops");
    this.#statusBar.stops = checkStops(stops);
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
      throw new RangeError(`Cannot add a child frame at ${show(index)}: the frame has ${this.#children.length}`);
    }
    child.frame?.removeChild(child);
    this.#children = Object.freeze(this.#children.toSpliced(index, 0, child));
    const tab = this.#strip.insert(index, lookOf(child));
    links.get(child)!.hold = {
      frame: this,
      changed: () => {
        if (this.disposed) return;
        tab.look = lookOf(child);
        this.#updateBars();
      },
      gone: () => this.#remove(child),
    };
    this.#body.add(child);
    if (focus || !this.#focused) this.#bringToFront(child, focus || !this.#workArea.hasFocusAside);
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
    this.#bringToFront(this.#find(child, "focus"), true);
  }

  /** Moves a child frame's tab. An index past the end means last. */
  moveChild(child: ChildFrame | number, to: number | "left" | "right" | "first" | "last"): void {
    const found = this.#find(child, "move");
    const from = this.#children.indexOf(found);
    const wanted = typeof to === "number"
      ? to
      : { left: Math.max(0, from - 1), right: from + 1, first: 0, last: Infinity }[to];
    if (!(wanted >= 0) || wanted !== Math.floor(wanted)) {
      throw refusal(to, "move a child frame to", 'an index, "left", "right", "first" or "last"', RangeError);
    }
    const index = Math.min(wanted, this.#children.length - 1);
    this.#children = Object.freeze(this.#children.toSpliced(from, 1).toSpliced(index, 0, found));
    this.#strip.move(from, index);
  }

  /** @internal */
  protected override contentHolder(): Widget {
    return this.#body.placeholder;
  }

  /** @internal */
  protected override commandTables(): Commands[] {
    return this.#focused ? [this.#focused.commands, ...super.commandTables()] : super.commandTables();
  }

  /** @internal A frame with no content of its own is there for child frames, which bring commands with them. */
  protected override commandsMayChange(): boolean {
    return this.#children.length > 0 || this.#newTab !== undefined || this.content === undefined;
  }

  /** @internal Children that are added while others are being asked are asked too. */
  protected override *closeQuestions(handlers: (() => unknown)[]): Iterable<() => unknown> {
    yield () => commitTyping(this);
    const asked = new Set<ChildFrame>();
    try {
      const next = (): ChildFrame | undefined => this.#children.find((child) => !asked.has(child));
      for (let child = next(); child; child = next()) {
        asked.add(child);
        yield links.get(child)!.ask;
        this.#noteAgreement(child, true);
      }
      yield* super.closeQuestions(handlers);
    } finally {
      for (const child of asked) this.#noteAgreement(child, false);
    }
  }

  #noteAgreement(child: ChildFrame, agreed: boolean): void {
    const { hold } = links.get(child)!;
    if (hold?.frame === this) hold.agreed = agreed;
  }

  #put(place: Place, widget: Widget | undefined): void {
    this.checkOpen(`set ${place}`);
    this.#workArea.put(place, checkContent(widget, place));
  }

  #checkNew(child: ChildFrame, action: string): void {
    this.checkOpen(`${action} a child frame`);
    if (!(child instanceof ChildFrame) || child.disposed) {
      throw refusal(child, action, "a ChildFrame that is not disposed");
    }
    if (child.frame === this) {
      throw new TypeError(`Cannot ${action} the child frame ${show(child.title)}: it is here already`);
    }
  }

  #find(child: ChildFrame | number, action: string): ChildFrame {
    this.checkOpen(`${action} a child frame`);
    const found = typeof child === "number" ? this.#children[child] : child;
    if (found?.frame === this) return found;
    if (typeof child === "number") {
      throw new RangeError(`Cannot ${action} child frame ${child}: the frame has ${this.#children.length}`);
    }
    throw new TypeError(`Cannot ${action} the child frame ${show(child?.title ?? child)}: it is not in this frame`);
  }

  #remove(child: ChildFrame): void {
    const index = this.#children.indexOf(child);
    this.#children = Object.freeze(this.#children.toSpliced(index, 1));
    links.get(child)!.hold = undefined;
    if (this.disposed) {
      this.#focused = undefined;
      return;
    }
    const takesFocus = !this.#workArea.hasFocusAside;
    this.#strip.remove(index);
    this.#body.remove(child);
    // A blur handler may have disposed the frame.
    if (child !== this.#focused || this.disposed) return;
    this.#bringToFront(this.#children[index] ?? this.#children.at(-1), takesFocus);
  }

  #bringToFront(child: ChildFrame | undefined, takesFocus: boolean): void {
    const previous = this.#focused;
    if (child === previous) return;
    this.#focused = child;
    if (previous?.frame === this && !previous.disposed) {
      const link = links.get(previous)!;
      link.lastFocus = focusWithin(previous) ?? link.lastFocus;
      previous.visible = false;
    }
    this.#body.placeholder.visible = !child;
    if (child) child.visible = true;
    this.#strip.select(this.#children.indexOf(child!));
    this.#updateBars();
    if (takesFocus) child?.focus();
    // A focus handler may have brought another child to the front, and that has been announced.
    if (this.#focused === child) this.emit("childfocus", child);
  }

  #updateBars(): void {
    this.#menuBar.menu = this.#focused?.menu ?? this.#menu;
    this.#strip.visible = this.#tabs && (this.#children.length > 0 || this.#newTab !== undefined);
    this.refreshCommands();
  }

  #runNewTab(): void {
    if (this.#newTab !== undefined) runCommand(this, this.#newTab, this.#strip.id);
  }

  /** Returns whether there was a message to send. */
  #sendTab(message: TabMessage | undefined): boolean {
    if (message) this[ROUTER].deliver({ type: "FW_TAB_MESSAGE", ...message });
    return message !== undefined;
  }
}
