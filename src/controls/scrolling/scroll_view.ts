import type { SizeHint } from "../../app/window_geometry.ts";
import type { Point, Rect, Size } from "../../base/rect.ts";
import type { Painter } from "../../ui/painter.ts";
import { Widget } from "../../ui/widget.ts";
import type { WidgetOptions } from "../../ui/widget_options.ts";
import { chosenFocusIn, isPointerBusy, layOutNow, showsFocus } from "../../ui/widget_access.ts";
import { checkContent } from "../../ui/widget_window.ts";
import { BAR_THICKNESS } from "./scroll_bar.ts";
import { Scrollable } from "./scrollable.ts";

// In logical pixels: the most that it asks for, the least that it accepts, and the room kept round what it reveals.
const MOST_WIDTH = 640;
const MOST_HEIGHT = 400;
const LEAST_SIDE = 64;
const REVEAL_MARGIN = 8;

/** Cuts the content off at the edges of the viewport. */
class Porthole extends Widget {
  /** Holds a widget in place of the one before. */
  hold(content: Widget | undefined): void {
    const [previous] = this.children;
    if (content) this.adopt(content);
    if (previous?.parent === this) this.release(previous);
  }

  /** The scroll view places the content. */
  protected override arrange(): void {}
}

function hasControl(widget: Widget): boolean {
  return widget.visible && widget.enabled && (widget.focusable || widget.children.some(hasControl));
}

/** Shows any widget, with scroll bars when it does not fit, and keeps the focused one in view. */
export class ScrollView extends Scrollable {
  readonly #porthole = new Porthole();
  readonly #choosesFocusable: boolean;
  /** The widget inside that had been given the focus at the end of the last turn. */
  #followed: Widget | undefined;

  /** Makes a scroll view. The content is made as wide as the view, down to its least width, and as high as it needs. */
  constructor(content?: Widget, options: WidgetOptions = {}) {
    super(options);
    this.role = "region";
    this.#choosesFocusable = options.focusable === undefined;
    this.adopt(this.#porthole, 0);
    this.content = content;
  }

  /** What it shows. Setting it takes the previous one out without disposing it. */
  get content(): Widget | undefined {
    return this.#porthole.children[0];
  }
  set content(content: Widget | undefined) {
    this.checkNotDisposed("change");
    if (checkContent(content) === this.content) return;
    this.#porthole.hold(content);
    if (!this.disposed) super.scrollTo({ x: 0, y: 0 });
  }

  /** @internal */
  override scrollTo(position: Partial<Point>): void {
    this.checkNotDisposed("scroll");
    layOutNow(this);
    if (this.disposed) return;
    // The layout leaves it out while it is hidden.
    if (this.bounds.height > 0) this.updateViewport();
    // This comes after any move of the focus so far, so it has the last word.
    this.#followed = chosenFocusIn(this.#porthole);
    super.scrollTo(position);
  }

  /** @internal */
  protected override measure(): SizeHint {
    const { style } = this;
    const { width = 0, height = 0 } = this.#shown?.sizeHint ?? {};
    return {
      width: Math.min(width + style.px(BAR_THICKNESS), style.px(MOST_WIDTH)),
      height: Math.min(height, style.px(MOST_HEIGHT)),
      minWidth: style.px(LEAST_SIDE),
      minHeight: style.px(LEAST_SIDE),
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
    if (this.#choosesFocusable) this.focusable = overflows && !hasControl(this.#porthole);
  }

  /** @internal */
  protected override paintOver(painter: Painter): void {
    if (showsFocus(this)) painter.focusRing({ ...this.bounds, x: 0, y: 0 });
  }

  /** @internal */
  protected override onScrollChange(): void {
    this.#placeContent();
  }

  /** @internal */
  protected override onReveal({ x, y, width, height }: Rect): void {
    const margin = this.style.px(REVEAL_MARGIN);
    const left = x + this.scrollX - margin;
    const top = y + this.scrollY - margin;
    this.reveal({ x: left, y: top, width: width + 2 * margin, height: height + 2 * margin });
  }

  /** @internal */
  protected override onTurn(): void {
    const focused = chosenFocusIn(this.#porthole);
    if (focused === this.#followed || this.viewport.height === 0) return;
    this.#followed = focused;
    // What was clicked is in view, and must not move from under the pointer.
    if (!isPointerBusy(this)) focused?.scrollIntoView();
  }

  get #shown(): Widget | undefined {
    return this.content?.visible ? this.content : undefined;
  }

  #placeContent(): void {
    this.#porthole.place(this.viewport);
    this.#shown?.place({ x: -this.scrollX, y: -this.scrollY, ...this.contentSize });
  }
}
