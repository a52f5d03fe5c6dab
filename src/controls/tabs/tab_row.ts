import type { PointerEvent } from "../../app/events.ts";
import type { Timer } from "../../app/timers.ts";
import type { SizeHint } from "../../app/window_geometry.ts";
import type { Rect } from "../../base/rect.ts";
import { letFingersPan } from "../../ui/pointer_dispatch.ts";
import { Widget } from "../../ui/widget.ts";
import { type Tab, tabHeight } from "./tab.ts";

/** What the user wants of a strip's tabs. The strip changes nothing by itself: its owner decides. */
export interface TabRequest {
  readonly action: "select" | "close" | "reorder" | "new";
  readonly index?: number;
  readonly newIndex?: number;
}

/** How far an arrow button or a notch of the wheel scrolls, in logical pixels. */
const SCROLL_STEP = 120;
/** How often a tab that is dragged past an end scrolls the others. */
const DRAG_SCROLL_MS = 30;

/** A tab on its way to another place. */
interface Drag {
  readonly tab: Tab;
  /** The index that Escape goes back to. */
  from: number;
  /** How far into the tab the pointer took hold. */
  readonly grip: number;
  /** Where the pointer would have the tab start. */
  x: number;
  timer?: Timer;
}

/** The tabs side by side, scrolled and clipped to the room that there is. */
export class TabRow extends Widget {
  readonly tabs: Tab[] = [];
  offset = 0;
  /** Set when the selected tab is to be scrolled into view. */
  revealing = false;
  readonly #request: (request: TabRequest) => void;
  readonly #reorders: boolean;
  #pressedTab: Tab | undefined;
  #drag: Drag | undefined;
  /** What the wheel has turned that made no whole pixel yet. */
  #remainder = 0;

  constructor(request: (request: TabRequest) => void, reorders: boolean) {
    super();
    this.role = "none";
    this.#request = request;
    this.#reorders = reorders;
    letFingersPan(this, {
      hidden: (axis) => {
        if (axis === "y" || !this.#overflows) return { before: 0, after: 0 };
        return { before: this.offset, after: this.sizeHint.width - this.bounds.width - this.offset };
      },
      scrollBy: (_axis, distance) => this.#moveBy(distance),
    });
  }

  insertTab(index: number, tab: Tab): void {
    this.tabs.splice(index, 0, tab);
    this.adopt(tab, index);
    if (!this.#drag) return;
    if (index <= this.#drag.from) this.#drag.from++;
    this.#raise(this.#drag.tab);
  }

  removeTab(index: number): void {
    const [tab] = this.tabs.splice(index, 1);
    if (tab === this.#drag?.tab) this.#endDrag(false);
    if (this.#drag && index < this.#drag.from) this.#drag.from--;
    // Released first, so that the program gets no DESTROY_NOTIFY for what it never saw.
    this.release(tab);
    tab.dispose();
  }

  moveTab(from: number, to: number): void {
    const [tab] = this.tabs.splice(from, 1);
    this.tabs.splice(to, 0, tab);
    this.adopt(tab, to);
    if (this.#drag) this.#raise(this.#drag.tab);
    this.revealing ||= tab.selected;
  }

  scrollBy(steps: number): void {
    const exact = this.#remainder + steps * this.style.px(SCROLL_STEP);
    const distance = Math.round(exact);
    this.#remainder = exact - distance;
    this.#moveBy(distance);
  }

  #moveBy(distance: number): void {
    this.offset += distance;
    this.requestLayout();
  }

  protected override measure(): SizeHint {
    return { width: this.tabs.reduce((sum, tab) => sum + tab.sizeHint.width, 0), height: tabHeight(this.style) };
  }

  protected override arrange(): void {
    const { width: room, height } = this.bounds;
    const edges = [0];
    for (const tab of this.tabs) edges.push(edges.at(-1)! + tab.sizeHint.width);
    const selected = this.revealing && !this.#drag ? this.tabs.findIndex((tab) => tab.selected) : -1;
    this.revealing = false;
    if (selected >= 0) this.offset = Math.min(edges[selected], Math.max(this.offset, edges[selected + 1] - room));
    this.offset = Math.max(0, Math.min(this.offset, edges.at(-1)! - room));
    this.tabs.forEach((tab, i) => {
      const x = tab === this.#drag?.tab ? this.#keptInside(tab, this.#drag.x) : edges[i] - this.offset;
      tab.divided = this.tabs[i + 1]?.selected === false;
      tab.place({ x, y: 0, width: tab.sizeHint.width, height });
    });
  }

  protected override onReveal({ x, width }: Rect): void {
    const distance = x < 0 ? x : Math.max(0, x + width - this.bounds.width);
    if (distance === 0) return;
    this.offset += distance;
    this.arrange();
    this.requestLayout();
  }

  protected override onPointer(event: PointerEvent): boolean {
    const { type, button, x } = event;
    const index = this.tabs.findIndex(({ bounds }) => x >= bounds.x && x < bounds.x + bounds.width);
    const tab: Tab | undefined = this.tabs[index];
    if (type === "wheel") {
      // With nothing to scroll, the wheel is meant for the page that is scrolling past.
      if (!this.#overflows) return false;
      this.scrollBy(event.deltaX + event.deltaY);
    } else if (type === "pointerdown") {
      this.#pressedTab = tab;
      if (tab && button === "left") this.#request({ action: "select", index });
    } else if (type === "pointerup" && button === "middle" && this.pressed && tab === this.#pressedTab) {
      if (tab?.look.closable) this.#request({ action: "close", index });
    } else if (type === "dragstart" && button === "left" && this.#reorders && this.#pressedTab?.window) {
      this.#startDrag(this.#pressedTab, x);
    } else if (type === "dragmove" && this.#drag) {
      this.#dragTo(x - this.#drag.grip);
    } else if (type === "drop" || type === "dragcancel") {
      this.#endDrag(type === "dragcancel");
    }
    return type !== "contextmenu";
  }

  get #overflows(): boolean {
    return this.sizeHint.width > this.bounds.width;
  }

  /** Makes a tab the last child, so that it is painted over the others. */
  #raise(tab: Tab): void {
    this.adopt(tab);
  }

  #keptInside(tab: Tab, x: number): number {
    return Math.max(0, Math.min(x, this.bounds.width - tab.sizeHint.width));
  }

  #startDrag(tab: Tab, x: number): void {
    this.#drag = { tab, from: this.tabs.indexOf(tab), grip: x - tab.bounds.x, x: tab.bounds.x };
    if (this.#overflows) this.#drag.timer = this.every(DRAG_SCROLL_MS, () => this.#scrollForDrag());
    this.#raise(tab);
  }

  #dragTo(x: number): void {
    const drag = this.#drag!;
    drag.x = x;
    const left = this.#keptInside(drag.tab, x);
    // Measured as if the dragged tab were gone, or tabs of unequal width would swap back and forth.
    let start = -this.offset;
    let newIndex = 0;
    for (const tab of this.tabs) {
      if (tab === drag.tab) continue;
      if (start + tab.sizeHint.width / 2 < left) newIndex++;
      start += tab.sizeHint.width;
    }
    const index = this.tabs.indexOf(drag.tab);
    this.requestLayout();
    if (newIndex !== index) this.#request({ action: "reorder", index, newIndex });
  }

  /** The further past an end a tab is held, the faster the others go by. */
  #scrollForDrag(): void {
    const { tab, x } = this.#drag!;
    const past = x - this.#keptInside(tab, x);
    const offset = Math.max(0, Math.min(this.offset + Math.round(past / 2), this.sizeHint.width - this.bounds.width));
    if (offset === this.offset) return;
    this.offset = offset;
    this.#dragTo(x);
  }

  #endDrag(cancelled: boolean): void {
    const drag = this.#drag;
    this.#drag = undefined;
    drag?.timer?.dispose();
    const index = drag ? this.tabs.indexOf(drag.tab) : -1;
    if (!drag || index < 0 || this.disposed) return;
    this.revealing = true;
    this.adopt(drag.tab, index);
    if (cancelled && index !== drag.from) this.#request({ action: "reorder", index, newIndex: drag.from });
  }
}
