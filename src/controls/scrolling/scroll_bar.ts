import type { KeyEvent, PointerEvent } from "../../app/events.ts";
import type { ScrollAction, ToolkitMessage } from "../../app/messages.ts";
import type { Timer } from "../../app/timers.ts";
import type { SizeHint } from "../../app/window_geometry.ts";
import { numberRefusal, refusal } from "../../base/checks.ts";
import { mixColors } from "../../base/color.ts";
import type { AccessibleInfo } from "../../ui/accessible.ts";
import type { Painter } from "../../ui/painter.ts";
import { Widget } from "../../ui/widget.ts";
import type { WidgetOptions } from "../../ui/widget_options.ts";
import { showsFocus } from "../../ui/widget_access.ts";
import { checkOrientation } from "../orientation.ts";

/** How to make a {@linkcode ScrollBar}. Its numbers are in whatever unit the program scrolls by. */
export interface ScrollBarOptions extends WidgetOptions {
  /** `"vertical"` by default. */
  orientation?: "horizontal" | "vertical";
  /** The length of all that can be scrolled through. 100 by default. */
  total?: number;
  /** How much of it is in view. 10 by default. */
  page?: number;
  /** How far an arrow key moves. 1 by default. */
  step?: number;
  /** Where the view starts. 0 by default. */
  value?: number;
}

/** The events of a {@linkcode ScrollBar}. */
export interface ScrollBarEvents {
  /** The user, or a SCROLL_NOTIFY message, moved it to this value. */
  change: number;
  /** The knob was double-clicked at this value. */
  activate: number;
}

/** In logical pixels. */
export const BAR_THICKNESS = 12;
const LEAST_KNOB = 28;
const NATURAL_LENGTH = 120;
const REPEAT_DELAY_MS = 300;
const REPEAT_MS = 50;
const STEPS_TO_A_NOTCH = 3;

/** Returns a caller's position or distance, rounded, if it is a number. */
export function checkOffset(value: number, action: string): number {
  if (typeof value === "number" && !Number.isNaN(value)) return Math.round(value);
  throw refusal(value, action, "a number");
}

/** Returns a caller's length, rounded up, if something could be that long. */
export function checkExtent(value: number, name: string): number {
  if (typeof value === "number" && value >= 0 && value <= Number.MAX_SAFE_INTEGER) return Math.ceil(value);
  throw numberRefusal(value, `set ${name} to`, "a finite number that is not negative");
}

/** What a key does to a bar that runs one way. */
export function scrollActionOf(hotkey: string, vertical: boolean): ScrollAction | undefined {
  if (hotkey === (vertical ? "Up" : "Left")) return "backward";
  if (hotkey === (vertical ? "Down" : "Right")) return "forward";
  if (hotkey === "PageUp") return "pageBackward";
  if (hotkey === "PageDown") return "pageForward";
  if (hotkey === "Home") return "first";
  return hotkey === "End" ? "last" : undefined;
}

/** A knob in a track. All that the user does to it goes to its window as SCROLL_NOTIFY, and from there back to it. */
export class ScrollBar extends Widget<ScrollBarEvents> {
  /** Which way it runs. */
  readonly orientation: "horizontal" | "vertical";
  #total: number;
  #page: number;
  #step: number;
  #value = 0;
  /** Where the pointer took hold of the knob, the value that this place stands for, and the one that Escape restores. */
  #grip: { at: number; value: number; original: number } | undefined;
  #paging: { at: number; timer?: Timer } | undefined;
  /** What the wheel has turned that made no whole unit yet. */
  #wheelRemainder = 0;

  /** Makes a scroll bar. */
  constructor(options: ScrollBarOptions = {}) {
    super(options);
    this.role = "scrollbar";
    this.focusable = options.focusable ?? true;
    this.cursor ??= "default";
    this.orientation = checkOrientation(options.orientation ?? "vertical");
    this.#total = checkExtent(options.total ?? 100, "a scroll bar's total");
    this.#page = checkExtent(options.page ?? 10, "a scroll bar's page");
    this.#step = checkExtent(options.step ?? 1, "a scroll bar's step");
    this.value = options.value ?? 0;
  }

  /** Where the view starts: a whole number, kept from 0 to `max`. */
  get value(): number {
    return this.#value;
  }
  set value(value: number) {
    const next = Math.max(0, Math.min(checkOffset(value, "scroll to"), this.max));
    if (next !== this.#value) this.invalidate();
    this.#value = next;
  }

  /** The greatest value, at which the end is in view. */
  get max(): number {
    return Math.max(0, this.#total - this.#page);
  }

  /** The length of all that can be scrolled through. */
  get total(): number {
    return this.#total;
  }
  set total(total: number) {
    this.#resize(checkExtent(total, "a scroll bar's total"), this.#page);
  }

  /** How much is in view. */
  get page(): number {
    return this.#page;
  }
  set page(page: number) {
    this.#resize(this.#total, checkExtent(page, "a scroll bar's page"));
  }

  /** How far an arrow key moves. A notch of the wheel moves three times as far. */
  get step(): number {
    return this.#step;
  }
  set step(step: number) {
    this.#step = checkExtent(step, "a scroll bar's step");
  }

  /** @internal Sends SCROLL_NOTIFY for this bar to its window, which passes it back unless a handler answers it. */
  protected requestScroll(action: ScrollAction, position = 0): void {
    const { window } = this;
    if (!window || window.disposed) return;
    window.send({ type: "SCROLL_NOTIFY", bar: this.orientation, action, position, controlId: this.id });
  }

  /** @internal Scrolls by notches of the wheel, or fractions of one, and returns false if there is nothing to scroll. */
  protected turnWheel(notches: number): boolean {
    if (notches === 0 || this.max === 0) return false;
    const exact = this.#wheelRemainder + notches * Math.min(STEPS_TO_A_NOTCH * this.#step, this.pageStep());
    const distance = Math.round(exact);
    this.#wheelRemainder = exact - distance;
    if (distance !== 0) this.requestScroll("relative", distance);
    return true;
  }

  /** @internal How far Page Down moves. */
  protected pageStep(): number {
    return Math.max(1, this.#page);
  }

  /** @internal Runs when the user or a message has moved it. */
  protected onMove(): void {
    this.notify("change", this.#value);
  }

  /** @internal */
  protected override accessibleInfo(): AccessibleInfo {
    const set = (value: number): void => this.requestScroll("absolute", checkOffset(value, "scroll to"));
    const value = { current: this.#value, min: 0, max: this.max, step: this.#step, set };
    return { orientation: this.orientation, value };
  }

  /** @internal */
  protected override measure(): SizeHint {
    const across = this.style.px(BAR_THICKNESS);
    const along = this.style.px(NATURAL_LENGTH);
    const least = this.style.px(2 * LEAST_KNOB);
    return this.#vertical
      ? { width: across, height: along, minHeight: least }
      : { width: along, height: across, minWidth: least };
  }

  /** @internal */
  protected override paint(painter: Painter): void {
    const { colors } = this.style;
    const { width, height } = this.bounds;
    const lively = this.enabled && (this.hovered || this.#grip !== undefined);
    const showsTrack = lively || this.focusable;
    const across = this.#vertical ? width : height;
    const inset = Math.max(0, (across - this.style.px(showsTrack ? 8 : 6)) >> 1);
    const thickness = across - 2 * inset;
    const paintStrip = (start: number, length: number, fill: number): void => {
      const rect = this.#vertical
        ? { x: inset, y: start, width: thickness, height: length }
        : { x: start, y: inset, width: length, height: thickness };
      painter.box(rect, { fill, radius: thickness / 2 });
    };
    const { margin, track, start, length } = this.#knob;
    if (showsTrack) paintStrip(margin, track, colors.pressed);
    if (this.max > 0) paintStrip(start, length, this.#knobColor(lively));
    if (showsFocus(this)) painter.focusRing({ x: 0, y: 0, width, height }, across / 2);
  }

  /** @internal */
  protected override onScroll({ bar, action, position = 0 }: ToolkitMessage<"SCROLL_NOTIFY">): boolean {
    if (bar !== "default" && bar !== this.orientation) return false;
    const before = this.#value;
    if (action === "doubleClick") this.notify("activate", before);
    else this.value = this.#target(action, position);
    if (this.#value !== before) this.onMove();
    return true;
  }

  /** @internal */
  protected override onKey({ hotkey }: KeyEvent): boolean {
    const action = scrollActionOf(hotkey, this.#vertical);
    if (action) this.requestScroll(action);
    return action !== undefined;
  }

  /** @internal */
  protected override onPointer(event: PointerEvent): boolean {
    const at = this.#vertical ? event.y : event.x;
    switch (event.type) {
      case "wheel":
        return this.turnWheel(this.#vertical ? event.deltaY : event.deltaX || event.deltaY);
      case "pointerdown":
        if (this.max > 0 && (event.button === "left" || event.button === "middle")) this.#press(at, event);
        return true;
      case "pointermove":
        if (this.#paging) this.#paging.at = at;
        if (this.#grip) this.#drag(this.#grip.value, at - this.#grip.at);
        return true;
      case "dragcancel":
        if (this.#grip) this.requestScroll("absolute", this.#grip.original);
        this.#letGo();
        return true;
      default:
        return true;
    }
  }

  /** @internal */
  protected override onStateChange(): void {
    if (!this.holdsPointer) this.#letGo();
    this.invalidate();
  }

  get #vertical(): boolean {
    return this.orientation === "vertical";
  }

  get #knob(): { margin: number; track: number; start: number; length: number } {
    const margin = this.style.px(2);
    const track = Math.max(0, (this.#vertical ? this.bounds.height : this.bounds.width) - 2 * margin);
    const least = Math.min(this.style.px(LEAST_KNOB), track >> 1);
    const length = this.max === 0 ? track : Math.max(least, Math.floor(track * this.#page / this.#total));
    return { margin, track, length, start: margin + Math.round((track - length) * this.#value / (this.max || 1)) };
  }

  #knobColor(lively: boolean): number {
    const { colors } = this.style;
    if (this.#grip) return colors.accent;
    if (lively) return colors.mutedText;
    return this.enabled ? mixColors(colors.strongBorder, colors.background, 0.2) : colors.border;
  }

  #resize(total: number, page: number): void {
    if (total === this.#total && page === this.#page) return;
    this.invalidate();
    const grip = this.#grip;
    // The knob is drawn by its share of the track, and must stay under the pointer when the content grows.
    if (grip && this.max > 0) grip.value *= Math.max(0, total - page) / this.max;
    this.#total = total;
    this.#page = page;
    this.#value = Math.min(this.#value, this.max);
  }

  #target(action: ScrollAction, position: number): number {
    switch (action) {
      case "knob":
      case "absolute":
        return position;
      case "relative":
        return this.#value + checkOffset(position, "scroll by");
      case "forward":
        return this.#value + this.#step;
      case "backward":
        return this.#value - this.#step;
      case "pageForward":
        return this.#value + this.pageStep();
      case "pageBackward":
        return this.#value - this.pageStep();
      case "first":
        return 0;
      case "last":
        return this.max;
      case "none":
        return this.#value;
      default:
        throw refusal(action, "scroll by the action", "one of those of SCROLL_NOTIFY");
    }
  }

  #press(at: number, { button, shift, clickCount }: PointerEvent): void {
    this.#letGo();
    const { start, length, margin } = this.#knob;
    if (at >= start && at < start + length) {
      if (clickCount === 2) this.requestScroll("doubleClick");
    } else if (shift || button === "middle") {
      this.#drag(0, at - margin - length / 2);
    } else {
      return this.#startPaging(at, at < start);
    }
    this.#grip = { at, value: this.#value, original: this.#value };
    if (!this.disposed) this.invalidate();
  }

  /** Counts from where the drag began, so that taking hold of the knob does not round the value to a pixel. */
  #drag(from: number, distance: number): void {
    const { track, length } = this.#knob;
    const position = Math.max(0, Math.min(Math.round(from + distance * this.max / (track - length || 1)), this.max));
    if (position !== this.#value) this.requestScroll("knob", position);
  }

  #startPaging(at: number, back: boolean): void {
    const paging: { at: number; timer?: Timer } = { at };
    this.#paging = paging;
    const turnPage = (delay: number): void => {
      const { start, length } = this.#knob;
      const isShort = back ? paging.at < start : paging.at >= start + length;
      if (isShort) this.requestScroll(back ? "pageBackward" : "pageForward");
      if (this.#paging === paging && this.window) paging.timer = this.after(delay, () => turnPage(REPEAT_MS));
    };
    turnPage(REPEAT_DELAY_MS);
  }

  #letGo(): void {
    this.#paging?.timer?.dispose();
    this.#paging = undefined;
    this.#grip = undefined;
    this.invalidate();
  }
}
