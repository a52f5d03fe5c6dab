import type { Timer } from "../app/timers.ts";
import type { SizeHint } from "../app/window_geometry.ts";
import type { Point } from "../base/rect.ts";
import type { Painter } from "./painter.ts";
import { PopupWindow } from "./popup.ts";
import { Widget } from "./widget.ts";
import type { WidgetNode } from "./widget_node.ts";
import type { WidgetTree } from "./widget_tree.ts";

const DELAY_MS = 600;
const MAX_WIDTH = 640;

class Tooltip extends Widget {
  readonly #lines: string[];

  constructor(text: string) {
    super({ name: text });
    this.role = "tooltip";
    this.#lines = text.split("\n");
  }

  protected override measure(): SizeHint {
    const { style } = this;
    const width = Math.min(style.px(MAX_WIDTH), Math.max(...this.#lines.map((line) => style.font.measure(line))));
    return { width: width + 2 * style.px(9), height: this.#lines.length * style.font.height + 2 * style.px(5) };
  }

  protected override paint(painter: Painter): void {
    const { style, bounds } = this;
    const { height } = style.font;
    painter.fill(bounds, style.colors.text);
    this.#lines.forEach((line, i) => {
      const rect = { x: style.px(9), y: style.px(5) + i * height, width: bounds.width - 2 * style.px(9), height };
      painter.text(line, rect, { color: style.colors.surface });
    });
  }
}

/** Shows the tooltip of the widget that the pointer rests on. */
export class Tooltips {
  readonly #tree: WidgetTree;
  #timer: Timer | undefined;
  #shown: { popup: PopupWindow; text: string } | undefined;

  constructor(tree: WidgetTree) {
    this.#tree = tree;
  }

  /** Notes where the pointer is. The text is read late, so that a widget can change it as the pointer moves over it. */
  restOn(node: WidgetNode | undefined, { x, y }: Point): void {
    while (node && node.widget.tooltip === undefined) node = node.parent;
    const widget = node?.widget;
    if (this.#shown && this.#shown.text === widget?.tooltip) return;
    this.hide();
    const tree = this.#tree;
    if (!widget || tree.popups || tree.window.disposed) return;
    this.#timer = tree.window.after(DELAY_MS, () => {
      const text = widget.tooltip;
      if (!text) return;
      const anchor = { x, y: y - tree.style.px(6), width: 1, height: tree.style.px(26) };
      this.#shown = { popup: new PopupWindow(tree, new Tooltip(text), { anchor, kind: "tooltip" }), text };
    });
  }

  hide(): void {
    if (!this.#timer) return;
    this.#timer.dispose();
    this.#shown?.popup.window.dispose();
    this.#timer = undefined;
    this.#shown = undefined;
  }
}
