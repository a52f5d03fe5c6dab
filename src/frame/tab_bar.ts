import type { PointerEvent } from "../app/events.ts";
import type { ToolkitMessages } from "../app/messages.ts";
import type { Timer } from "../app/timers.ts";
import type { SizeHint } from "../app/window_geometry.ts";
import { showContextMenu } from "../menu/context_menu.ts";
import type { Painter } from "../ui/painter.ts";
import { Widget } from "../ui/widget.ts";
import type { ChildFrame } from "./child_frame.ts";
import { Tab, TabButton } from "./tab.ts";

type Send = (message: ToolkitMessages["FW_TAB_MESSAGE"]) => void;

/** How far an arrow button or a notch of the wheel scrolls, in logical pixels. */
const SCROLL_STEP = 120;
/** How often a tab that is dragged past an end scrolls the others. */
const DRAG_SCROLL_MS = 30;

/** The tabs side by side, scrolled and clipped to the room that there is. */
class TabStrip extends Widget {
  tabs: Tab[] = [];
  offset = 0;
  /** Set when the selected tab is to be scrolled into view. */
  revealing = false;
  readonly #send: Send;
  #pressedTab: Tab | undefined;
  #drag: { tab: Tab; from: number; grip: number; x: number; timer?: Timer } | undefined;

  constructor(send: Send) {
    super();
    this.#send = send;
  }

  addTab(child: ChildFrame, index: number): Tab {
    const tab: Tab = new Tab(child, () => this.#send({ action: "close", index: this.tabs.indexOf(tab) }));
    this.tabs.splice(index, 0, tab);
    this.adopt(tab, index);
    return tab;
  }

  removeTab(index: number): void {
    const [tab] = this.tabs.splice(index, 1);
    if (tab === this.#drag?.tab) this.#endDrag(false);
    // Released first, so that the program gets no DESTROY_NOTIFY for what it never saw.
    this.release(tab);
    tab.dispose();
  }

  moveTab(from: number, to: number): void {
    const [tab] = this.tabs.splice(from, 1);
    this.tabs.splice(to, 0, tab);
    this.adopt(tab, tab === this.#drag?.tab ? undefined : to);
  }

  scrollBy(steps: number): void {
    this.offset += steps * this.style.px(SCROLL_STEP);
    this.requestLayout();
  }

  protected override measure(): SizeHint {
    const width = this.tabs.reduce((sum, tab) => sum + tab.sizeHint.width, 0);
    return { width, height: this.style.font.height + 2 * this.style.px(8) };
  }

  protected override arrange(): void {
    const { width: room, height } = this.bounds;
    let x = 0;
    const starts = this.tabs.map((tab) => (x += tab.sizeHint.width) - tab.sizeHint.width);
    const selected = this.revealing && !this.#drag ? this.tabs.findIndex((tab) => tab.selected) : -1;
    this.revealing = false;
    if (selected >= 0) {
      this.offset = Math.min(starts[selected], Math.max(this.offset, (starts[selected + 1] ?? x) - room));
    }
    this.offset = Math.max(0, Math.min(this.offset, x - room));
    this.tabs.forEach((tab, i) => {
      const { width } = tab.sizeHint;
      const left = tab === this.#drag?.tab ? this.#withinStrip(tab, this.#drag.x) : starts[i] - this.offset;
      tab.divided = !this.tabs[i + 1]?.selected;
      tab.place({ x: left, y: 0, width, height });
    });
  }

  protected override onPointer(event: PointerEvent): boolean {
    const { type, button, x } = event;
    const index = this.tabs.findIndex(({ bounds }) => x >= bounds.x && x < bounds.x + bounds.width);
    const tab = this.tabs[index];
    if (type === "wheel") this.scrollBy(event.deltaX + event.deltaY);
    else if (type === "pointerdown") this.#press(tab, index, event);
    else if (type === "pointerup" && button === "middle" && this.pressed && tab && tab === this.#pressedTab) {
      if (tab.child.closable) this.#send({ action: "close", index });
    } else if (type === "dragstart" && button === "left" && this.#pressedTab?.window) {
      const tab = this.#pressedTab;
      this.#drag = { tab, from: this.tabs.indexOf(tab), grip: x - tab.bounds.x, x: tab.bounds.x };
      if (this.sizeHint.width > this.bounds.width) {
        this.#drag.timer = this.every(DRAG_SCROLL_MS, () => this.#scrollForDrag());
      }
      // Last, so that it is painted over the others.
      this.adopt(tab);
    } else if (type === "dragmove" && this.#drag) this.#dragTo(x - this.#drag.grip);
    else if (type === "drop" || type === "dragcancel") this.#endDrag(type === "dragcancel");
    return type !== "contextmenu";
  }

  #press(tab: Tab | undefined, index: number, { button }: PointerEvent): void {
    this.#pressedTab = tab;
    if (tab && button === "left") this.#send({ action: "select", index });
  }

  #withinStrip(tab: Tab, x: number): number {
    return Math.max(0, Math.min(x, this.bounds.width - tab.sizeHint.width));
  }

  #dragTo(x: number): void {
    const drag = this.#drag!;
    const left = this.#withinStrip(drag.tab, drag.x = x);
    // Measured as if the dragged tab were gone, or tabs of unequal width would swap back and forth.
    let start = -this.offset;
    const newIndex = this.tabs.filter((tab) => {
      return tab !== drag.tab && (start += tab.sizeHint.width) - tab.sizeHint.width / 2 < left;
    }).length;
    const index = this.tabs.indexOf(drag.tab);
    this.requestLayout();
    if (newIndex !== index) this.#send({ action: "reorder", index, newIndex });
  }

  /** The further past an end a tab is held, the faster the others go by. */
  #scrollForDrag(): void {
    const { tab, x } = this.#drag!;
    const past = x - this.#withinStrip(tab, x);
    const offset = Math.max(0, Math.min(this.offset + Math.round(past / 2), this.sizeHint.width - this.bounds.width));
    if (offset === this.offset) return;
    this.offset = offset;
    this.#dragTo(x);
  }

  #endDrag(cancelled: boolean): void {
    const drag = this.#drag;
    this.#drag = undefined;
    drag?.timer?.dispose();
    const index = this.tabs.indexOf(drag?.tab as Tab);
    if (!drag || index < 0 || this.disposed) return;
    this.revealing = true;
    this.adopt(drag.tab, index);
    if (cancelled && index !== drag.from) this.#send({ action: "reorder", index, newIndex: drag.from });
  }
}

/** A frame's row of tabs. When they do not fit, it has arrows to scroll them and a list of them all. */
export class TabBar extends Widget {
  readonly newButton: TabButton;
  readonly #strip: TabStrip;
  readonly #overflow: [back: TabButton, forward: TabButton, list: TabButton];

  constructor(send: Send) {
    super({ visible: false });
    this.role = "tablist";
    const strip = this.#strip = new TabStrip(send);
    this.newButton = new TabButton("plus", "New tab", () => send({ action: "new" }));
    const items = () =>
      strip.tabs.map((tab) => ({
        label: tab.name.replaceAll("_", "__"),
        radio: true,
        command: { checked: tab.selected, run: () => send({ action: "select", index: strip.tabs.indexOf(tab) }) },
      }));
    this.#overflow = [
      new TabButton("left", "Scroll tabs left", () => strip.scrollBy(-2)),
      new TabButton("right", "Scroll tabs right", () => strip.scrollBy(2)),
      new TabButton("down", "All tabs", () => showContextMenu(this.#overflow[2], items())),
    ];
    for (const part of [strip, this.newButton, ...this.#overflow]) this.adopt(part);
  }

  insert(child: ChildFrame, index: number): Tab {
    return this.#strip.addTab(child, index);
  }

  remove(index: number): void {
    this.#strip.removeTab(index);
  }

  move(from: number, to: number): void {
    this.#strip.moveTab(from, to);
    this.#strip.revealing = true;
  }

  select(child: ChildFrame | undefined): void {
    for (const tab of this.#strip.tabs) tab.selected = tab.child === child;
    this.#strip.revealing = true;
    this.#strip.requestLayout();
  }

  protected override measure(): SizeHint {
    return { width: this.style.px(220), height: this.#strip.sizeHint.height + this.style.px(2) };
  }

  protected override arrange(): void {
    const { style, bounds: { width, height } } = this;
    const strip = this.#strip;
    const [margin, top, size] = [style.px(4), style.px(2), this.newButton.sizeHint.width];
    const newWidth = this.newButton.visible ? size + margin : 0;
    const overflows = strip.sizeHint.width > width - 2 * margin - newWidth;
    const stripWidth = overflows ? width - 3 * margin - newWidth - 3 * size : strip.sizeHint.width;
    strip.revealing ||= stripWidth !== strip.bounds.width;
    strip.place({ x: margin, y: top, width: stripWidth, height: height - top });
    const [back, forward] = this.#overflow;
    back.enabled = strip.offset > 0;
    forward.enabled = strip.offset + stripWidth < strip.sizeHint.width;
    let x = 2 * margin + stripWidth;
    for (const button of [...this.#overflow, this.newButton]) {
      if (button !== this.newButton) button.visible = overflows;
      if (!button.visible) continue;
      button.place({ x, y: top + ((height - top - size) >> 1), width: size, height: size });
      x += size;
    }
  }

  protected override paint(painter: Painter): void {
    const { style, bounds } = this;
    painter.fill({ x: 0, y: bounds.height - style.line, width: bounds.width, height: style.line }, style.colors.border);
  }
}
