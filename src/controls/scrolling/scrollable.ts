import type { KeyEvent, PointerEvent } from "../../app/events.ts";
import type { ToolkitMessage } from "../../app/messages.ts";
import type { SizeHint } from "../../app/window_geometry.ts";
import type { Point, Rect, Size } from "../../base/rect.ts";
import { Widget, type WidgetOptions } from "../../ui/widget.ts";
import { NODE } from "../../ui/widget_node.ts";
import {
  BAR_THICKNESS,
  checkExtent,
  checkOffset,
  ON_MOVE,
  REQUEST,
  scrollActionOf,
  ScrollBar,
  TURN,
} from "./scroll_bar.ts";

/** The events of everything that scrolls. */
export interface ScrollableEvents {
  /** The scroll position became this, whoever moved it. */
  scroll: Point;
}

/** The least move of a view that shows a span, or the start of a span that is too long for it. */
function nearest(position: number, view: number, start: number, length: number): number {
  if (start <= position && start + length >= position + view) return position;
  return Math.min(start, Math.max(position, start + length - view));
}

/**
 * The base of widgets that show part of something larger, with scroll bars as needed. A subclass sets `contentSize`,
 * fills its whole background, and paints the content in `viewport`, moved by `scrollX` and `scrollY`. It passes the
 * keys and pointer events that it has no use for to `super`. All lengths are device pixels.
 */
export class Scrollable<Events = unknown> extends Widget<ScrollableEvents & Events> {
  readonly #horizontal = this.#makeBar("horizontal");
  readonly #vertical = this.#makeBar("vertical");
  #content: Size = { width: 0, height: 0 };
  #viewport: Rect = { x: 0, y: 0, width: 0, height: 0 };
  /** The position that the subclass and listeners last heard of. */
  #reported: Point = { x: 0, y: 0 };
  #lineStep: Point | undefined;

  /** Makes one with nothing to scroll. */
  constructor(options: WidgetOptions = {}) {
    super(options);
  }

  /** The part of the widget that shows content: all but the bars and any frame. */
  get viewport(): Readonly<Rect> {
    return this.#viewport;
  }

  /** The size of the content. Setting it lays out no other widget. */
  get contentSize(): Readonly<Size> {
    return this.#content;
  }
  protected set contentSize(size: Size) {
    const width = checkExtent(size?.width, "the content's width");
    const height = checkExtent(size.height, "the content's height");
    if (width === this.#content.width && height === this.#content.height) return;
    this.#content = { width, height };
    this.updateViewport();
  }

  /** How much content is hidden to the left. */
  get scrollX(): number {
    return this.#horizontal.value;
  }
  set scrollX(x: number) {
    this.scrollTo({ x });
  }

  /** How much content is hidden above. */
  get scrollY(): number {
    return this.#vertical.value;
  }
  set scrollY(y: number) {
    this.scrollTo({ y });
  }

  /** Scrolls as near to a position as the content allows. What is left out stays as it is. */
  scrollTo({ x = this.scrollX, y = this.scrollY }: Partial<Point>): void {
    this[NODE].open("scroll");
    checkOffset(y, "scroll to");
    this.#horizontal.value = x;
    this.#vertical.value = y;
    this.#report();
  }

  /** Scrolls no further than it must to show a rectangle, given from the corner of the content. */
  reveal({ x, y, width, height }: Rect): void {
    this.scrollTo({
      x: nearest(this.scrollX, this.#viewport.width, x, width),
      y: nearest(this.scrollY, this.#viewport.height, y, height),
    });
  }

  /** How far a line is each way; by default a row. The wheel moves three, and a page is the viewport less one. */
  protected get lineStep(): Readonly<Point> {
    return this.#lineStep ?? { x: this.style.rowHeight, y: this.style.rowHeight };
  }
  protected set lineStep({ x, y }: Point) {
    this.#lineStep = { x: checkExtent(x, "the line step"), y: checkExtent(y, "the line step") };
    this.#horizontal.step = x;
    this.#vertical.step = y;
  }

  /** The part of the widget that the viewport and bars share. Override it to leave room for a frame or header. */
  protected scrollArea(): Rect {
    return { x: 0, y: 0, width: this.bounds.width, height: this.bounds.height };
  }

  /** The content's size in a viewport of some size. By default `contentSize`; override it for content that adapts. */
  protected measureContent(_viewport: Size): Size {
    return this.#content;
  }

  /** Works out the bars and viewport again. Call it when `scrollArea` or `measureContent` has a new answer. */
  protected updateViewport(): void {
    const area = this.scrollArea();
    const thickness = this.style.px(BAR_THICKNESS);
    let viewport: Rect, content: Size, across = false, down = false;
    // One bar takes room, which can call for the other. Bars are only ever added, so this ends.
    for (;;) {
      const width = Math.max(0, area.width - (down ? thickness : 0));
      const height = Math.max(0, area.height - (across ? thickness : 0));
      viewport = { x: area.x, y: area.y, width, height };
      content = this.measureContent(viewport);
      if (area.width <= 0 || area.height <= 0) break;
      if (!down && content.height > height) down = true;
      else if (!across && content.width > width) across = true;
      else break;
    }
    const { x, y, width, height } = viewport, old = this.#viewport, step = this.lineStep;
    this.#content = content;
    this.#viewport = viewport;
    this.#fit(this.#horizontal, across, { x, y: y + height, width, height: thickness }, content.width, width, step.x);
    this.#fit(this.#vertical, down, { x: x + width, y, width: thickness, height }, content.height, height, step.y);
    if (x !== old.x || y !== old.y || width !== old.width || height !== old.height) {
      this.invalidate();
      this.onViewportChange();
    }
    this.#report();
  }

  /** Runs when `viewport` has changed. */
  protected onViewportChange(): void {}

  /** Runs when the scroll position has changed. By default it has the whole widget painted again. */
  protected onScrollChange(): void {
    this.invalidate();
  }

  /** A modest size that does not depend on the content. */
  protected override measure(): SizeHint {
    const { style } = this;
    return { width: style.px(240), height: style.px(160), minWidth: style.px(64), minHeight: style.px(48) };
  }

  /** Places the bars. */
  protected override arrange(): void {
    this.updateViewport();
  }

  /** Passes the message to one of the bars. */
  protected override onScroll(message: ToolkitMessage<"SCROLL_NOTIFY">): boolean {
    const sideways = message.bar === "horizontal" ||
      (message.bar === "default" && this.#vertical.max === 0 && this.#horizontal.max > 0);
    return (sideways ? this.#horizontal : this.#vertical)["onScroll"](message);
  }

  /** Scrolls by the arrow keys, Page Up, Page Down, Home and End, where there is something to scroll. */
  protected override onKey({ hotkey }: KeyEvent): boolean {
    for (const bar of [this.#vertical, this.#horizontal]) {
      const action = bar.max > 0 && scrollActionOf(hotkey, bar === this.#vertical);
      if (!action) continue;
      bar[REQUEST](action);
      return true;
    }
    return false;
  }

  /** Scrolls by the wheel, sideways with Shift. With nothing to scroll that way, or with Ctrl, it is passed on. */
  protected override onPointer({ type, ctrl, shift, deltaX, deltaY }: PointerEvent): boolean {
    if (type !== "wheel" || ctrl) return false;
    return this.#horizontal[TURN](shift ? deltaX || deltaY : deltaX) || (!shift && this.#vertical[TURN](deltaY));
  }

  #makeBar(orientation: "horizontal" | "vertical"): ScrollBar {
    const bar = new ScrollBar({ orientation, name: orientation, total: 0, page: 0, visible: false });
    bar.focusable = false;
    bar[ON_MOVE] = () => this.#report();
    this[NODE].adopt(bar[NODE]);
    return bar;
  }

  #fit(bar: ScrollBar, shown: boolean, rect: Rect, total: number, page: number, step: number): void {
    const { value } = bar;
    bar.total = total;
    bar.page = page;
    bar.step = step;
    bar.value = value;
    // Not through `visible`, which would lay the whole window out.
    bar[NODE].visible = shown;
    bar.place(rect);
  }

  #report(): void {
    const { scrollX: x, scrollY: y } = this;
    if (x === this.#reported.x && y === this.#reported.y) return;
    this.#reported = { x, y };
    this.onScrollChange();
    (this as Scrollable).emit("scroll", { x, y });
  }
}
