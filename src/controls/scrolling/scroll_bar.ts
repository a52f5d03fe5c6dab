import type { KeyEvent, PointerEvent } from "../../app/events.ts";
import type { ScrollAction, ToolkitMessage } from "../../app/messages.ts";
import type { Timer } from "../../app/timers.ts";
import type { SizeHint } from "../../app/window_geometry.ts";
import { mixColors } from "../../base/color.ts";
import type { Painter } from "../../ui/painter.ts";
import { checkChoice, Widget, type WidgetOptions } from "../../ui/widget.ts";
import { NODE } from "../../ui/widget_node.ts";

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

/** @internal The key of what a bar calls, in place of emitting `change`, when it is part of another widget. */
export const ON_MOVE: unique symbol = Symbol("onMove");
/** @internal The key of the method that sends a bar's SCROLL_NOTIFY. */
export const REQUEST: unique symbol = Symbol("request");
/** @internal The key of the method that turns the wheel on a bar. */
export const TURN: unique symbol = Symbol("turn");

/** In logical pixels. */
export const BAR_THICKNESS = 12;
const LEAST_KNOB = 28;
const [REPEAT_DELAY_MS, REPEAT_MS] = [300, 50];
/** Steps to a notch of the wheel. */
const WHEEL_STEPS = 3;

/** Returns a caller's position or distance, rounded, if it is a number. */
export function checkOffset(value: number, action: string): number {
  if (typeof value === "number" && !Number.isNaN(value)) return Math.round(value);
  throw new TypeError(`Cannot ${action} ${value}: it must be a number`);
}

/** Returns a caller's length, rounded up, if something could be that long. */
export function checkExtent(value: number, name: string): number {
  if (typeof value === "number" && value >= 0 && value <= Number.MAX_SAFE_INTEGER) return Math.ceil(value);
  const Failure = typeof value === "number" ? RangeError : TypeError;
  throw new Failure(`Cannot set ${name} to ${value}: it must be a finite number that is not negative`);
}

/** Returns a caller's orientation if it is one. */
export function checkOrientation(value: "horizontal" | "vertical"): "horizontal" | "vertical" {
  return checkChoice(value, ["horizontal", "vertical"], "the orientation");
}

/** What a key does to a bar that runs one way. */
export function scrollActionOf(hotkey: string, vertical: boolean): ScrollAction | undefined {
  if (hotkey === (vertical ? "Up" : "Left")) return "backward";
  if (hotkey === (vertical ? "Down" : "Right")) return "forward";
  if (hotkey === "PageUp") return "pageBackward";
  if (hotkey === "PageDown") return "pageForward";
  return hotkey === "Home" ? "first" : hotkey === "End" ? "last" : undefined;
}

/** A knob in a track. All that the user does to it goes to its window as SCROLL_NOTIFY, and from there back to it. */
export class ScrollBar extends Widget<ScrollBarEvents> {
  /** Which way it runs. */
  readonly orientation: "horizontal" | "vertical";
  /** @internal */
  [ON_MOVE]: (() => void) | undefined;
  #total: number;
  #page: number;
  #step: number;
  #value = 0;
  /** Where the pointer took hold of the knob, and the value then. */
  #grip: { at: number; value: number } | undefined;
  #paging: { at: number; timer?: Timer } | undefined;

  /** Makes a scroll bar. */
  constructor(options: ScrollBarOptions = {}) {
    super(options);
    this.role = "scrollbar";
    this.focusable = true;
    this.cursor = "default";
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

  /** @internal Sends SCROLL_NOTIFY for this bar to its window. */
  [REQUEST](action: ScrollAction, position = 0): void {
    const message = { type: "SCROLL_NOTIFY", bar: this.orientation, action, position, controlId: this.id } as const;
    this[NODE].tree?.core.router.deliver(message);
  }

  /** @internal Scrolls by notches of the wheel, and returns false if there is nothing to scroll. */
  [TURN](notches: number): boolean {
    if (notches === 0 || this.max === 0) return false;
    this[REQUEST]("relative", notches * Math.min(WHEEL_STEPS * this.#step, this.#pageStep));
    return true;
  }

  /** @internal */
  protected override measure(): SizeHint {
    const [across, along, least] = [BAR_THICKNESS, 120, 2 * LEAST_KNOB].map((length) => this.style.px(length));
    return this.#vertical
      ? { width: across, height: along, minHeight: least }
      : { width: along, height: across, minWidth: least };
  }

  /** @internal */
  protected override paint(painter: Painter): void {
    const { style, style: { colors }, bounds: { width, height } } = this;
    const lively = this.enabled && (this.hovered || this.#grip !== undefined);
    const across = this.#vertical ? width : height;
    const strip = (start: number, length: number, wanted: number, fill: number): void => {
      const inset = Math.max(0, (across - style.px(wanted)) >> 1), thickness = across - 2 * inset;
      const rect = this.#vertical
        ? { x: inset, y: start, width: thickness, height: length }
        : { x: start, y: inset, width: length, height: thickness };
      painter.box(rect, { fill, radius: thickness / 2 });
    };
    const { margin, track, start, length } = this.#knob;
    const thickness = lively || this.focusable ? 8 : 6;
    if (lively || this.focusable) strip(margin, track, thickness, colors.pressed);
    const resting = this.enabled ? mixColors(colors.strongBorder, colors.background, 0.2) : colors.border;
    if (this.max > 0) strip(start, length, thickness, this.#grip ? colors.accent : lively ? colors.mutedText : resting);
    if (this.focused) painter.focusRing({ x: 0, y: 0, width, height }, across / 2);
  }

  /** @internal */
  protected override onScroll({ bar, action, position = 0 }: ToolkitMessage<"SCROLL_NOTIFY">): boolean {
    if (bar !== "default" && bar !== this.orientation) return false;
    const before = this.#value;
    if (action === "doubleClick") this.notify("activate", before);
    else this.value = this.#target(action, position);
    if (this.#value === before) return true;
    if (this[ON_MOVE]) this[ON_MOVE]();
    else this.notify("change", this.#value);
    return true;
  }

  /** @internal */
  protected override onKey({ hotkey }: KeyEvent): boolean {
    const action = scrollActionOf(hotkey, this.#vertical);
    if (action) this[REQUEST](action);
    return action !== undefined;
  }

  /** @internal */
  protected override onPointer(event: PointerEvent): boolean {
    const at = this.#vertical ? event.y : event.x;
    switch (event.type) {
      case "wheel":
        return this[TURN](this.#vertical ? event.deltaY : event.deltaX || event.deltaY);
      case "pointerdown":
        if (this.max > 0 && (event.button === "left" || event.button === "middle")) this.#press(at, event);
        return true;
      case "pointermove":
        if (this.#paging) this.#paging.at = at;
        if (this.#grip) this.#drag(this.#grip.value, at - this.#grip.at);
        return true;
      case "dragcancel":
        if (this.#grip) this[REQUEST]("absolute", this.#grip.value);
        this.#letGo();
        return true;
      default:
        return true;
    }
  }

  /** @internal */
  protected override onStateChange(): void {
    if (this[NODE].tree?.pointer.captured !== this[NODE]) this.#letGo();
    this.invalidate();
  }

  get #vertical(): boolean {
    return this.orientation === "vertical";
  }

  /** A view keeps one line of the page before, to read on from. */
  get #pageStep(): number {
    const overlap = this[ON_MOVE] && this.#page > 3 * this.#step ? this.#step : 0;
    return Math.max(1, this.#page - overlap);
  }

  get #knob(): { margin: number; track: number; start: number; length: number } {
    const margin = this.style.px(2);
    const track = Math.max(0, (this.#vertical ? this.bounds.height : this.bounds.width) - 2 * margin);
    const least = Math.min(this.style.px(LEAST_KNOB), track >> 1);
    const length = this.max === 0 ? track : Math.max(least, Math.floor(track * this.#page / this.#total));
    return { margin, track, length, start: margin + Math.round((track - length) * this.#value / (this.max || 1)) };
  }

  #resize(total: number, page: number): void {
    if (total !== this.#total || page !== this.#page) this.invalidate();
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
        return this.#value + this.#pageStep;
      case "pageBackward":
        return this.#value - this.#pageStep;
      case "first":
        return 0;
      case "last":
        return this.max;
      case "none":
        return this.#value;
      default:
        throw new TypeError(`Cannot scroll by the action "${action}": there is no such action`);
    }
  }

  #press(at: number, { button, shift, clickCount }: PointerEvent): void {
    this.#letGo();
    const { start, length, margin } = this.#knob;
    if (at >= start && at < start + length) {
      if (clickCount === 2) this[REQUEST]("doubleClick");
    } else if (shift || button === "middle") {
      this.#drag(0, at - margin - length / 2);
    } else {
      return this.#startPaging(at, at < start);
    }
    this.#grip = { at, value: this.#value };
    this[NODE].invalidate();
  }

  /** Counts from where the drag began, so that taking hold of the knob does not round the value to a pixel. */
  #drag(from: number, distance: number): void {
    const { track, length } = this.#knob;
    const position = Math.max(0, Math.min(Math.round(from + distance * this.max / (track - length || 1)), this.max));
    if (position !== this.#value) this[REQUEST]("knob", position);
  }

  #startPaging(at: number, back: boolean): void {
    const paging: { at: number; timer?: Timer } = this.#paging = { at };
    const turnPage = (delay: number): void => {
      const { start, length } = this.#knob;
      if (back ? paging.at < start : paging.at >= start + length) this[REQUEST](back ? "pageBackward" : "pageForward");
      if (this.#paging === paging && this.window) paging.timer = this.after(delay, () => turnPage(REPEAT_MS));
    };
    turnPage(REPEAT_DELAY_MS);
  }

  #letGo(): void {
    this.#paging?.timer?.dispose();
    this.#paging = this.#grip = undefined;
    this[NODE].invalidate();
  }
}
