import type { KeyEvent } from "../../app/events.ts";
import type { SizeHint } from "../../app/window_geometry.ts";
import { checkArray, checkInteger, checkOptions, checkString, refusal } from "../../base/checks.ts";
import { type AskedHeight, heightAsAsked, leastHeightAsAsked } from "../../ui/layout/asked_height.ts";
import { checkIcon, type Icon } from "../../ui/icons/icons.ts";
import { Widget } from "../../ui/widget.ts";
import { checkAmount, type WidgetOptions } from "../../ui/widget_options.ts";
import { focusWithin, restoreFocus } from "../focus_within.ts";
import { pageTurnOf, TabStrip } from "./tab_strip.ts";

/** One page of a {@linkcode Tabs}. */
export interface TabPage {
  /** The text of its tab. */
  readonly title: string;
  /** The widget that fills it. */
  readonly content: Widget;
  /** Shown before the title. */
  readonly icon?: Icon;
  /** Shown when the pointer rests on its tab. */
  readonly tooltip?: string;
}

/** How to make a {@linkcode Tabs}. */
export interface TabsOptions extends WidgetOptions {
  /** The page that shows first. 0 by default. */
  selectedIndex?: number;
  /** Whether the row of tabs shows. Without it, only the program turns the pages. True by default. */
  strip?: boolean;
  /** Round each page's content, in logical pixels. 0 by default. */
  padding?: number;
}

/** The events of a {@linkcode Tabs}. */
export interface TabsEvents {
  /** The user turned to the page with this index. */
  change: number;
}

/** Holds one page's content, whose own `visible` is the program's. */
class Panel extends Widget {
  page: TabPage;
  /** The widget that had the focus when the page was left. */
  lastFocus: Widget | undefined;
  readonly #onEmpty: (panel: Panel) => void;

  constructor(page: TabPage, onEmpty: (panel: Panel) => void) {
    super({ visible: false });
    this.role = "tabpanel";
    this.page = page;
    this.#onEmpty = onEmpty;
    this.adopt(page.content);
  }

  get isEmpty(): boolean {
    return this.page.content.parent !== this;
  }

  /** Lets go of its content, without disposing it. */
  empty(): void {
    if (!this.isEmpty) this.release(this.page.content);
  }

  protected override defaultName(): string {
    return this.page.title;
  }

  protected override onTurn(): void {
    if (this.isEmpty) this.#onEmpty(this);
  }
}

/** Returns a frozen copy of a caller's page. */
function checkPage(page: TabPage): TabPage {
  if (typeof page !== "object" || page === null || page instanceof Widget) {
    throw refusal(page, "make a page of", "an object with a title and content");
  }
  checkString(page.title, "set a page's title to");
  if (!(page.content instanceof Widget) || page.content.disposed) {
    throw refusal(page.content, "set a page's content to", "a Widget that is not disposed");
  }
  checkIcon(page.icon, "set a page's icon to");
  if (page.tooltip !== undefined) checkString(page.tooltip, "set a page's tooltip to");
  return Object.freeze({ ...page });
}

/** Pages of which one shows at a time, with a tab for each. It is as large as its largest page. */
export class Tabs extends Widget<TabsEvents> {
  readonly #strip = new TabStrip({ request: ({ index }) => this.#turnTo(index!) });
  readonly #padding: number;
  readonly #asked: AskedHeight;
  readonly #stripTakesFocus: boolean;
  #panels: Panel[] = [];
  #selected: Panel | undefined;

  /** Makes a tab for each page. */
  constructor(pages: readonly TabPage[] = [], options: TabsOptions = {}) {
    super(options);
    this.#padding = checkAmount(options.padding ?? 0, "padding");
    this.#asked = { height: options.height, minHeight: options.minHeight };
    this.#stripTakesFocus = options.focusable ?? true;
    this.focusable = false;
    this.adopt(this.#strip);
    this.strip = options.strip ?? true;
    this.pages = pages;
    if (options.selectedIndex !== undefined) this.selectedIndex = options.selectedIndex;
  }

  /**
   * Its pages. A page is known by its content, so setting them keeps the one that shows, if it is still among them.
   * Content that is left out is not disposed.
   */
  get pages(): readonly TabPage[] {
    return Object.freeze(this.#panels.map(({ page }) => page));
  }
  set pages(given: readonly TabPage[]) {
    this.checkNotDisposed("set the pages of");
    const pages = Array.from(checkArray(given, "set the pages to"), checkPage);
    const contents = new Set(pages.map(({ content }) => content));
    if (contents.size < pages.length) throw new TypeError("Cannot set the pages: two of them have the same content");
    for (let holder = this as Widget | undefined; holder; holder = holder.parent) {
      if (contents.has(holder)) throw new TypeError("Cannot set the pages: the content of one holds the Tabs itself");
    }
    const leaving = this.#panels.filter((panel) => panel.isEmpty || !contents.has(panel.page.content));
    const neighbour = this.#neighbourOfSelected(leaving);
    for (const panel of leaving) this.#unlist(panel);
    pages.forEach((page, index) => this.#put(page, index));
    this.#strip.focusable = this.#stripTakesFocus && pages.length > 0;
    if (!this.#panels.includes(this.#selected!)) this.#show(neighbour ?? this.#panels[0]);
    for (const panel of leaving) this.#discard(panel);
  }

  /** The index of the page that shows, or -1 if there is none. */
  get selectedIndex(): number {
    return this.#panels.indexOf(this.#selected!);
  }
  set selectedIndex(index: number) {
    this.checkNotDisposed("select a page of");
    this.#show(this.#panelAt(index, "select the page"));
  }

  /** Whether the row of tabs shows. */
  get strip(): boolean {
    return this.#strip.visible;
  }
  set strip(shown: boolean) {
    this.#strip.visible = shown;
  }

  /** Adds a page, by default last, and returns its index. The page that shows stays. */
  add(page: TabPage, index: number = this.#panels.length): number {
    checkInteger(index, "add a page at", 0, this.#panels.length);
    this.pages = this.#heldPages(this.pages.toSpliced(index, 0, page));
    return index;
  }

  /** Takes the page at an index out, and returns it without disposing its content. */
  remove(index: number): TabPage {
    const { page } = this.#panelAt(index, "remove the page");
    this.pages = this.#heldPages(this.pages.toSpliced(index, 1));
    return page;
  }

  /** Changes the title, icon or tooltip of the page at an index. */
  update(index: number, changes: Partial<Omit<TabPage, "content">>): void {
    this.checkNotDisposed("update a page of");
    const { page } = this.#panelAt(index, "update the page");
    this.#put(checkPage({ ...page, ...checkOptions(changes, "update a page"), content: page.content }), index);
  }

  /** The height that its tallest page needs at a width, with the tabs. */
  override heightForWidth(width: number): number {
    return heightAsAsked(this, this.#asked, this.#heightAt(width, (panel, inner) => panel.heightForWidth(inner)));
  }

  /** @internal */
  override minHeightForWidth(width: number): number {
    const needed = this.#heightAt(width, (panel, inner) => panel.minHeightForWidth(inner));
    return leastHeightAsAsked(this, this.#asked, needed);
  }

  /** @internal */
  protected override measure(): SizeHint {
    const strip = this.#strip;
    const largest = (key: keyof SizeHint): number =>
      this.#edges + this.#panels.reduce((most, { sizeHint }) => Math.max(most, sizeHint[key]), 0);
    const stripWidth = strip.visible ? strip.wholeWidth : 0;
    return {
      width: Math.max(largest("width"), stripWidth),
      minWidth: Math.max(largest("minWidth"), Math.min(stripWidth, strip.sizeHint.minWidth)),
      height: this.#stripHeight + largest("height"),
      minHeight: this.#stripHeight + largest("minHeight"),
    };
  }

  /** @internal */
  protected override arrange(): void {
    const { width, height } = this.bounds;
    const top = this.#stripHeight;
    const edge = this.#edges / 2;
    if (this.#strip.visible) this.#strip.place({ x: 0, y: 0, width, height: top });
    // Pages in the background too, so that the program can scroll them before they show.
    for (const panel of this.#panels) {
      if (panel !== this.#selected && panel.bounds.width > 0) continue;
      panel.place({ x: edge, y: top + edge, width: width - 2 * edge, height: height - top - 2 * edge });
    }
  }

  /** @internal */
  protected override onKey({ hotkey }: KeyEvent): boolean {
    const step = pageTurnOf(hotkey);
    const count = this.#panels.length;
    if (step === 0 || count < 2 || !this.#strip.visible) return false;
    this.#turnTo((this.selectedIndex + step + count) % count);
    return true;
  }

  /** @internal In a dialog, the keys turn the pages from its buttons too. */
  protected override onWindowKey(event: KeyEvent): boolean {
    return this.onKey(event);
  }

  /** The padding on both sides together. */
  get #edges(): number {
    return 2 * this.style.px(this.#padding);
  }

  get #stripHeight(): number {
    return this.#strip.visible ? this.#strip.sizeHint.height : 0;
  }

  #heightAt(width: number, heightOf: (panel: Panel, width: number) => number): number {
    const inner = Math.max(0, width - this.#edges);
    const tallest = this.#panels.reduce((most, panel) => Math.max(most, heightOf(panel, inner)), 0);
    return this.#stripHeight + this.#edges + tallest;
  }

  #panelAt(index: number, action: string): Panel {
    if (this.#panels.length === 0) throw refusal(index, action, "that of a page, and there are none", RangeError);
    return this.#panels[checkInteger(index, action, 0, this.#panels.length - 1)];
  }

  /** Leaves out the pages whose content has been disposed or moved elsewhere in this turn. */
  #heldPages(pages: readonly TabPage[]): TabPage[] {
    const lost = this.#panels.filter((panel) => panel.isEmpty).map(({ page }) => page);
    return pages.filter((page) => !lost.includes(page));
  }

  /** The panel to show if the selected one goes: the next that stays, or else the previous. */
  #neighbourOfSelected(leaving: readonly Panel[]): Panel | undefined {
    const stays = (panel: Panel): boolean => !leaving.includes(panel);
    return this.#panels.slice(this.selectedIndex + 1).find(stays) ?? this.#panels.findLast(stays);
  }

  /** Has a page be the one at an index, keeping the panel and tab that its content has. */
  #put(page: TabPage, index: number): void {
    const from = this.#panels.findIndex((panel) => panel.page.content === page.content);
    const look = { title: page.title, icon: page.icon, tooltip: page.tooltip };
    if (from < 0) {
      const panel = new Panel(page, () => this.pages = this.#heldPages(this.pages));
      this.#panels.splice(index, 0, panel);
      this.#strip.insert(index, look);
      this.adopt(panel);
      return;
    }
    const [panel] = this.#panels.splice(from, 1);
    this.#panels.splice(index, 0, panel);
    panel.page = page;
    if (from !== index) this.#strip.move(from, index);
    this.#strip.tabs[index].look = look;
  }

  #unlist(panel: Panel): void {
    const index = this.#panels.indexOf(panel);
    this.#panels.splice(index, 1);
    this.#strip.remove(index);
  }

  #discard(panel: Panel): void {
    panel.empty();
    // A blur handler may have disposed the Tabs.
    if (panel.parent === this) this.release(panel);
    panel.dispose();
  }

  #show(panel: Panel | undefined): void {
    const previous = this.#selected;
    if (panel === previous) return;
    this.#selected = panel;
    this.#strip.select(this.selectedIndex);
    const focus = previous && focusWithin(previous);
    if (previous) {
      previous.lastFocus = focus ?? previous.lastFocus;
      previous.visible = false;
    }
    if (!panel) return;
    panel.visible = true;
    if (!focus) return;
    restoreFocus(panel, panel.lastFocus, () => panel.focus());
    if (focus.focused && !this.disposed) this.#strip.focus();
  }

  #turnTo(index: number): void {
    if (index === this.selectedIndex) return;
    this.#show(this.#panels[index]);
    if (!this.disposed) this.notify("change", index);
  }
}
