import type { KeyEvent, PointerEvent } from "../../app/events.ts";
import type { ScrollAction, ToolkitMessage } from "../../app/messages.ts";
import type { SizeHint } from "../../app/window_geometry.ts";
import type { Point, Rect, Size } from "../../base/rect.ts";
import { word } from "../../base/words.ts";
import { letFingersPan } from "../../ui/pointer_dispatch.ts";
import { Widget } from "../../ui/widget.ts";
import type { WidgetOptions } from "../../ui/widget_options.ts";
import { layOutNow, showWithoutLayout } from "../../ui/widget_access.ts";
import { BAR_THICKNESS, checkExtent, checkOffset, scrollActionOf, ScrollBar } from "./scroll_bar.ts";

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

/** A bar that is part of a {@linkcode Scrollable}, which works it and hears of its moves. */
class AttachedBar extends ScrollBar {
  readonly #onMove: () => void;

  constructor(orientation: "horizontal" | "vertical", onMove: () => void) {
    super({ orientation, total: 0, page: 0, visible: false, focusable: false });
    this.#onMove = onMove;
  }

  /** Sets all that it shows, and keeps its value as far as that fits. */
  fit(shown: boolean, bounds: Rect, range: { total: number; page: number; step: number }): void {
    const { value } = this;
    this.total = range.total;
    this.page = range.page;
    this.step = range.step;
    this.value = value;
    showWithoutLayout(this, shown);
    this.place(bounds);
  }

  override requestScroll(action: ScrollAction, position?: number): void {
    super.requestScroll(action, position);
  }

  override turnWheel(notches: number): boolean {
    return super.turnWheel(notches);
  }

  override onScroll(message: ToolkitMessage<"SCROLL_NOTIFY">): boolean {
    return super.onScroll(message);
  }

  protected override defaultName(): string {
    return this.orientation === "vertical" ? word("vertical") : word("horizontal");
  }

  /** One line of the page before stays in view, to read on from. */
  protected override pageStep(): number {
    return this.page > 3 * this.step ? this.page - this.step : super.pageStep();
  }

  protected override onMove(): void {
    this.#onMove();
  }
}

/**
 * The base of widgets that show part of something larger, with scroll bars as needed. A subclass sets `contentSize`,
 * fills its whole background, and paints the content in `viewport`, moved by `scrollX` and `scrollY`. It passes the
 * keys and pointer events that it has no use for to `super`. All lengths are device pixels.
 */
export class Scrollable<Events = unknown> extends Widget<ScrollableEvents & Events> {
  readonly #horizontal = new AttachedBar("horizontal", () => this.#report());
  readonly #vertical = new AttachedBar("vertical", () => this.#report());
  #content: Size = { width: 0, height: 0 };
  #viewport: Rect = { x: 0, y: 0, width: 0, height: 0 };
  /** The position that the subclass and listeners last heard of. */
  #reported: Point = { x: 0, y: 0 };
  #lineStep: Point | undefined;
  /** Where the program asked to scroll to before the first layout, which could not be reached then. */
  #wanted: Partial<Point> = {};

  /** Makes one with nothing to scroll. */
  constructor(options: WidgetOptions = {}) {
    super(options);
    this.adopt(this.#horizontal);
    this.adopt(this.#vertical);
    const bars = { x: this.#horizontal, y: this.#vertical };
    letFingersPan(this, {
      hidden: (axis) => ({ before: bars[axis].value, after: bars[axis].max - bars[axis].value }),
      scrollBy: (axis, distance) => bars[axis].requestScroll("relative", distance),
    });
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

  /** Scrolls as near to a position as the content allows, with the changes of this turn. What is left out stays. */
  scrollTo(position: Partial<Point>): void {
    this.checkNotDisposed("scroll");
    const { x = this.scrollX, y = this.scrollY } = position;
    checkOffset(x, "scroll to");
    checkOffset(y, "scroll to");
    // A layout that is still to come may make room for it.
    if (x > this.#horizontal.max || y > this.#vertical.max) layOutNow(this);
    if (this.disposed) return;
    this.#horizontal.value = x;
    this.#vertical.value = y;
    if (this.bounds.height === 0) {
      if (position.x !== undefined) this.#wanted.x = x > this.#horizontal.max ? x : undefined;
      if (position.y !== undefined) this.#wanted.y = y > this.#vertical.max ? y : undefined;
    }
    this.#report();
  }

  /** Scrolls no further than it must to show a rectangle, given from the corner of the content. */
  reveal({ x, y, width, height }: Rect): void {
    this.checkNotDisposed("scroll");
    layOutNow(this);
    if (this.disposed) return;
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
    const { viewport, content, across, down } = this.#negotiate(this.scrollArea());
    const { x, y, width, height } = viewport;
    const thickness = this.style.px(BAR_THICKNESS);
    const old = this.#viewport;
    const step = this.lineStep;
    this.#content = content;
    this.#viewport = viewport;
    const below = { x, y: y + height, width, height: thickness };
    const beside = { x: x + width, y, width: thickness, height };
    this.#horizontal.fit(across, below, { total: content.width, page: width, step: step.x });
    this.#vertical.fit(down, beside, { total: content.height, page: height, step: step.y });
    if (this.bounds.height > 0) {
      this.#horizontal.value = this.#wanted.x ?? this.scrollX;
      this.#vertical.value = this.#wanted.y ?? this.scrollY;
      this.#wanted = {};
    }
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
    return (sideways ? this.#horizontal : this.#vertical).onScroll(message);
  }

  /** Scrolls by the arrow keys, Page Up, Page Down, Home and End, where there is something to scroll. */
  protected override onKey({ hotkey }: KeyEvent): boolean {
    for (const bar of [this.#vertical, this.#horizontal]) {
      const action = bar.max > 0 && scrollActionOf(hotkey, bar === this.#vertical);
      if (!action) continue;
      bar.requestScroll(action);
      return true;
    }
    return false;
  }

  /** Scrolls by the wheel, sideways with Shift. With nothing to scroll that way, or with Ctrl, it is passed on. */
  protected override onPointer({ type, ctrl, shift, deltaX, deltaY }: PointerEvent): boolean {
    if (type !== "wheel" || ctrl) return false;
    if (shift) return this.#horizontal.turnWheel(deltaX || deltaY);
    // A touchpad moves both ways at once, and seldom straight: a slight drift must not keep the parent from scrolling.
    const across = this.#horizontal.turnWheel(deltaX);
    const down = this.#vertical.turnWheel(deltaY);
    return Math.abs(deltaX) > Math.abs(deltaY) ? across : down;
  }

  /** Which bars are needed, and the viewport and content that go with them. */
  #negotiate(area: Rect): { viewport: Rect; content: Size; across: boolean; down: boolean } {
    const thickness = this.style.px(BAR_THICKNESS);
    let across = false;
    let down = false;
    // One bar takes room, which can call for the other. Bars are only ever added, so this ends.
    while (true) {
      const width = Math.max(0, area.width - (down ? thickness : 0));
      const height = Math.max(0, area.height - (across ? thickness : 0));
      const viewport = { x: area.x, y: area.y, width, height };
      const content = this.measureContent(viewport);
      const hasRoom = area.width > 0 && area.height > 0;
      if (hasRoom && !down && content.height > height) down = true;
      else if (hasRoom && !across && content.width > width) across = true;
      else return { viewport, content, across, down };
    }
  }

  #report(): void {
    const x = this.scrollX;
    const y = this.scrollY;
    if (x === this.#reported.x && y === this.#reported.y) return;
    this.#reported = { x, y };
    this.onScrollChange();
    (this as Scrollable).emit("scroll", { x, y });
  }
}
