import type { SizeHint } from "../../app/window_geometry.ts";
import type { Rect, Size } from "../../base/rect.ts";
import type { Painter } from "../../ui/painter.ts";
import { Widget, type WidgetOptions } from "../../ui/widget.ts";
import { NODE } from "../../ui/widget_node.ts";
import { checkContent } from "../../ui/widget_window.ts";
import { BAR_THICKNESS } from "./scroll_bar.ts";
import { Scrollable } from "./scrollable.ts";

/** In logical pixels: the most that it asks for, the least that it accepts, and the room kept round what it reveals. */
const [MOST_WIDTH, MOST_HEIGHT, LEAST, REVEAL_MARGIN] = [640, 400, 64, 8];

/** Cuts the content off at the edges of the viewport. */
class Porthole extends Widget {
  /** The scroll view places the content. */
  protected override arrange(): void {}
}

/** Shows any widget, with scroll bars when it does not fit, and keeps the focused one in view. */
export class ScrollView extends Scrollable {
  readonly #porthole = new Porthole();
  /** The widget inside that had the focus at the end of the last turn. */
  #followed: Widget | undefined;

  /** Makes a scroll view. The content is made as wide as the view, down to its least width, and as high as it needs. */
  constructor(content?: Widget, options: WidgetOptions = {}) {
    super(options);
    this.role = "region";
    this.adopt(this.#porthole, 0);
    this.content = content;
  }

  /** What it shows. Setting it takes the previous one out without disposing it. */
  get content(): Widget | undefined {
    return this.#porthole.children[0];
  }
  set content(content: Widget | undefined) {
    const previous = this.content;
    if (checkContent(content) === previous) return;
    if (content) this.#porthole[NODE].open("add to").adopt(content[NODE]);
    previous?.[NODE].detach();
    this.scrollTo({ x: 0, y: 0 });
  }

  /** @internal */
  protected override measure(): SizeHint {
    const { style } = this, { width = 0, height = 0 } = this.#shown?.sizeHint ?? {};
    return {
      width: Math.min(width + style.px(BAR_THICKNESS), style.px(MOST_WIDTH)),
      height: Math.min(height, style.px(MOST_HEIGHT)),
      minWidth: style.px(LEAST),
      minHeight: style.px(LEAST),
    };
  }

  /** @internal */
  protected override measureContent(viewport: Size): Size {
    const content = this.#shown;
    const width = Math.max(viewport.width, content?.sizeHint.minWidth ?? 0);
    return { width, height: Math.max(viewport.height, content?.heightForWidth(width) ?? 0) };
  }

  /** @internal */
  protected override arrange(): void {
    super.arrange();
    this.#placeContent();
    // With no control inside to have the focus, the keys could not reach it otherwise.
    const { viewport, contentSize } = this;
    const overflows = contentSize.height > viewport.height || contentSize.width > viewport.width;
    const focusable = overflows && !this.#porthole[NODE].active().some(({ widget }) => widget.focusable);
    if (focusable !== this.focusable) this[NODE].tree?.inputChanged();
    this.focusable = focusable;
  }

  /** @internal */
  protected override paintOver(painter: Painter): void {
    if (this.focused) painter.focusRing({ ...this.bounds, x: 0, y: 0 });
  }

  /** @internal */
  protected override onScrollChange(): void {
    this.#placeContent();
  }

  /** @internal */
  protected override onReveal({ x, y, width, height }: Rect): void {
    const margin = this.style.px(REVEAL_MARGIN);
    const [left, top] = [x + this.scrollX - margin, y + this.scrollY - margin];
    this.reveal({ x: left, y: top, width: width + 2 * margin, height: height + 2 * margin });
  }

  /** @internal */
  protected override onStyleChange(): void {
    this[NODE].tree?.watchers.set(this[NODE], () => this.#followFocus());
  }

  get #shown(): Widget | undefined {
    return this.content?.visible ? this.content : undefined;
  }

  #placeContent(): void {
    this.#porthole.place(this.viewport);
    this.#shown?.place({ x: -this.scrollX, y: -this.scrollY, ...this.contentSize });
  }

  #followFocus(): void {
    const { focus, pointer } = this[NODE].tree!;
    const focused = this.#porthole[NODE].contains(focus.current) ? focus.current?.widget : undefined;
    if (focused === this.#followed || this.viewport.height === 0) return;
    this.#followed = focused;
    // What was clicked is in view, and must not move from under the pointer.
    if (!pointer.captured && !this[NODE].tree!.popups) focused?.scrollIntoView();
  }
}
