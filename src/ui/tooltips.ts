import { guarded } from "../app/emitter.ts";
import type { Timer } from "../app/timers.ts";
import type { SizeHint } from "../app/window_geometry.ts";
import type { Point } from "../base/rect.ts";
import type { Font } from "../font/font.ts";
import type { Painter } from "./painter.ts";
import { PopupWindow } from "./popup.ts";
import { Widget } from "./widget.ts";
import type { WidgetNode } from "./widget_node.ts";
import type { WidgetTree } from "./widget_tree.ts";

const DELAY_MS = 600;
const MAX_WIDTH = 640;
const MAX_LINES = 24;

/** Breaks a paragraph into lines no wider than `width`: at spaces, and inside a word only where it must. */
function* wrapped(paragraph: string, font: Font, width: number): Generator<string> {
  let rest = paragraph;
  do {
    const fitting = font.truncate(rest, width);
    const fits = fitting === rest ? rest.length : Math.max(1, fitting.length - "…".length);
    const space = fits < rest.length ? rest.lastIndexOf(" ", fits) : -1;
    const end = space > 0 ? space : fits;
    yield rest.slice(0, end);
    rest = rest.slice(end).trimStart();
  } while (rest !== "");
}

class Tooltip extends Widget {
  #lines: string[] = [];

  constructor(text: string) {
    super({ name: text });
    this.role = "tooltip";
  }

  protected override measure(): SizeHint {
    const { style } = this;
    const lines = this.name.split(/\r?\n/).values().flatMap((text) => wrapped(text, style.font, style.px(MAX_WIDTH)));
    this.#lines = lines.take(MAX_LINES + 1).toArray();
    if (this.#lines.length > MAX_LINES) this.#lines[MAX_LINES] = "…";
    const width = Math.max(...this.#lines.map((line) => style.font.measure(line)));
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

/** The tooltip at a point of the window: that of the widget there, or else of the nearest parent that has one. */
function tooltipAt(hit: WidgetNode | undefined, { x, y }: Point): string | undefined {
  for (let node = hit; node; node = node.parent) {
    const { widget, windowBounds } = node;
    const text = guarded(widget, (at) => widget["tooltipAt"](at), { x: x - windowBounds.x, y: y - windowBounds.y });
    if (text !== undefined) return text;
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
    const current = tooltipAt(node, { x, y });
    if (this.#shown && this.#shown.text === current) return;
    this.hide();
    const tree = this.#tree;
    if (current === undefined || tree.popups || tree.window.disposed) return;
    this.#timer = tree.window.after(DELAY_MS, () => {
      const text = tooltipAt(node, { x, y });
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
