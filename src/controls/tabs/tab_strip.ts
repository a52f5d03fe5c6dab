import type { KeyEvent } from "../../app/events.ts";
import type { SizeHint } from "../../app/window_geometry.ts";
import { word } from "../../base/words.ts";
import { showContextMenu } from "../../menu/context_menu.ts";
import type { AccessibleInfo } from "../../ui/accessible.ts";
import type { Painter } from "../../ui/painter.ts";
import { Widget } from "../../ui/widget.ts";
import { showsFocus } from "../../ui/widget_access.ts";
import { Tab, type TabHost, type TabLook } from "./tab.ts";
import { TabButton } from "./tab_button.ts";
import { type TabRequest, TabRow } from "./tab_row.ts";

/** How a {@linkcode TabStrip} behaves. */
export interface TabStripOptions {
  /** Takes what the user asks for. */
  request(request: TabRequest): void;
  /** Whether tabs can be dragged into another order. */
  readonly reorders?: boolean;
  /** Whether a new tab can be made now. Without this there is no button for that. */
  readonly canAdd?: () => boolean;
}

// In logical pixels.
const MARGIN = 4;
const TOP = 2;
const LEAST_WIDTH = 220;

/** The way that a key turns pages: 1 to the next, -1 to the previous, or 0 if it does not. */
export function pageTurnOf(hotkey: string): number {
  if (hotkey === "Ctrl+Tab" || hotkey === "Ctrl+PageDown") return 1;
  return hotkey === "Ctrl+Shift+Tab" || hotkey === "Ctrl+PageUp" ? -1 : 0;
}

/** The row of tabs of a `Tabs` or a frame. When they do not fit, it has arrows to scroll them and a list of them all. */
export class TabStrip extends Widget {
  readonly #options: TabStripOptions;
  readonly #row: TabRow;
  readonly #back = new TabButton("left", word("Scroll tabs left"), () => this.#row.scrollBy(-2));
  readonly #forward = new TabButton("right", word("Scroll tabs right"), () => this.#row.scrollBy(2));
  readonly #list = new TabButton("down", word("All tabs"), () => this.#listTabs());
  readonly #add = new TabButton("plus", word("New tab"), () => this.#options.request({ action: "new" }));
  readonly #host: TabHost = {
    ask: (action, tab) => {
      const index = this.tabs.indexOf(tab);
      if (index >= 0) this.#options.request({ action, index });
    },
    showsFocus: () => showsFocus(this),
  };

  constructor(options: TabStripOptions) {
    super();
    this.role = "tablist";
    this.#options = options;
    this.#row = new TabRow(options.request, options.reorders === true);
    this.#add.visible = options.canAdd !== undefined;
    for (const part of [this.#row, this.#add, this.#back, this.#forward, this.#list]) this.adopt(part);
  }

  get tabs(): readonly Tab[] {
    return this.#row.tabs;
  }

  /** The width at which every tab shows. */
  get wholeWidth(): number {
    const margin = this.style.px(MARGIN);
    return this.#row.sizeHint.width + 2 * margin + (this.#add.visible ? this.#add.sizeHint.width + margin : 0);
  }

  insert(index: number, look: TabLook): Tab {
    const tab = new Tab(look, this.#host);
    this.#row.insertTab(index, tab);
    return tab;
  }

  remove(index: number): void {
    this.#row.removeTab(index);
  }

  move(from: number, to: number): void {
    this.#row.moveTab(from, to);
  }

  /** Marks a tab as the selected one, and scrolls to it. */
  select(index: number): void {
    this.tabs.forEach((tab, i) => tab.selected = i === index);
    this.#row.revealing = true;
    this.#row.requestLayout();
  }

  protected override defaultName(): string {
    return this.parent?.name || word("Tabs");
  }

  protected override accessibleInfo(): AccessibleInfo {
    return { orientation: "horizontal" };
  }

  protected override measure(): SizeHint {
    return { width: this.style.px(LEAST_WIDTH), height: this.#row.sizeHint.height + this.style.px(TOP) };
  }

  protected override arrange(): void {
    const { width, height } = this.bounds;
    const row = this.#row;
    const margin = this.style.px(MARGIN);
    const top = this.style.px(TOP);
    const size = this.#add.sizeHint.width;
    const lacking = this.wholeWidth - width;
    const overflowButtons = [this.#back, this.#forward, this.#list];
    const rowWidth = row.sizeHint.width - (lacking > 0 ? lacking + margin + overflowButtons.length * size : 0);
    row.revealing ||= rowWidth !== row.bounds.width;
    row.place({ x: margin, y: top, width: rowWidth, height: height - top });
    this.#back.enabled = row.offset > 0;
    this.#forward.enabled = row.offset + rowWidth < row.sizeHint.width;
    for (const button of overflowButtons) button.visible = lacking > 0;
    let x = 2 * margin + rowWidth;
    for (const button of [...overflowButtons, this.#add].filter(({ visible }) => visible)) {
      button.place({ x, y: top + ((height - top - size) >> 1), width: size, height: size });
      x += size;
    }
  }

  protected override paint(painter: Painter): void {
    const { style, bounds } = this;
    painter.fill({ x: 0, y: bounds.height - style.line, width: bounds.width, height: style.line }, style.colors.border);
  }

  protected override onKey({ hotkey }: KeyEvent): boolean {
    const count = this.tabs.length;
    const selected = this.tabs.findIndex((tab) => tab.selected);
    const indices: Record<string, number | undefined> = {
      Left: (selected + count - 1) % count,
      Right: (selected + 1) % count,
      Home: 0,
      End: count - 1,
    };
    const index = indices[hotkey];
    if (index === undefined || count === 0) return false;
    this.#options.request({ action: "select", index });
    return true;
  }

  protected override onTurn(): void {
    const enabled = this.#options.canAdd?.();
    if (enabled !== undefined && !this.disposed) this.#add.enabled = enabled;
  }

  #listTabs(): void {
    const items = this.tabs.map((tab) => ({
      label: tab.name.replaceAll("_", "__"),
      icon: tab.look.icon,
      radio: true,
      command: { checked: tab.selected, run: () => this.#host.ask("select", tab) },
    }));
    showContextMenu(this.#list, items);
  }
}
