import type { KeyEvent, PointerEvent } from "../app/events.ts";
import type { SizeHint } from "../app/window_geometry.ts";
import { checkFinite, numberRefusal } from "../base/checks.ts";
import { mixColors } from "../base/color.ts";
import type { Rect } from "../base/rect.ts";
import type { AccessibleInfo } from "../ui/accessible.ts";
import type { Painter } from "../ui/painter.ts";
import { Widget } from "../ui/widget.ts";
import type { WidgetOptions } from "../ui/widget_options.ts";
import { showsFocus } from "../ui/widget_access.ts";
import { checkOrientation } from "./orientation.ts";

/** How to make a {@linkcode Slider}. */
export interface SliderOptions extends WidgetOptions {
  /** 0 by default. */
  min?: number;
  /** 100 by default. */
  max?: number;
  /**
   * The distance between its values, and how far an arrow key moves it. By default 1; but in a range of 1 or less, or one
   * with a fraction at an end, about a hundredth of the range.
   */
  step?: number;
  /** How far PageUp and PageDown move it. By default a tenth of the range. */
  pageStep?: number;
  /** By default `min`. */
  value?: number;
  /** `"horizontal"` by default. A vertical slider has `max` at the top. */
  orientation?: "horizontal" | "vertical";
}

/** The events of a {@linkcode Slider}. */
export interface SliderEvents {
  /** The user moved it to this value. It comes all through a drag. */
  change: number;
}

// In logical pixels. The thickness leaves room round the thumb for the focus ring.
const THICKNESS = 24;
const THUMB = 16;
const TRACK = 4;
const LENGTH = 160;
const LEAST_LENGTH = 64;

function checkStep(step: number, name: string): number {
  if (Number.isFinite(step) && step > 0) return step;
  throw numberRefusal(step, `set a slider's ${name} to`, "a finite number above 0");
}

function defaultStep(min: number, max: number): number {
  if (Number.isInteger(min) && Number.isInteger(max) && max - min > 1) return 1;
  return Math.min(1, Number(`1e${Math.round(Math.log10(max - min)) - 2}`));
}

/** A press that has hold of the thumb. */
interface Drag {
  /** The value that Escape goes back to. */
  from: number;
  /** The value under the pointer. The thumb stays there, whatever the program sets meanwhile. */
  held: number;
  /** How far from the thumb's middle the pointer took hold. */
  readonly grip: number;
}

/** Picks a number from a range. */
export class Slider extends Widget<SliderEvents> {
  readonly #pageStep: number | undefined;
  readonly #vertical: boolean;
  #min = 0;
  #max = 100;
  #givenStep: number | undefined;
  #value = 0;
  #drag: Drag | undefined;
  /** Whether `change` handlers are running. What they set corrects the user's value. */
  #reporting = false;
  /** The part of a notch that the wheel has turned without moving it yet. */
  #notches = 0;

  /** Makes a slider. */
  constructor(options: SliderOptions = {}) {
    super(options);
    this.role = "slider";
    this.focusable = options.focusable ?? true;
    this.#setRange(options.min ?? 0, options.max ?? 100);
    if (options.step !== undefined) this.step = options.step;
    this.#pageStep = options.pageStep === undefined ? undefined : checkStep(options.pageStep, "pageStep");
    this.#vertical = checkOrientation(options.orientation ?? "horizontal") === "vertical";
    this.value = options.value ?? this.min;
  }

  /** The least value. It must stay below `max`. */
  get min(): number {
    return this.#min;
  }
  set min(min: number) {
    this.#setRange(min, this.#max);
  }

  /** The greatest value. It must stay above `min`. */
  get max(): number {
    return this.#max;
  }
  set max(max: number) {
    this.#setRange(this.#min, max);
  }

  /** The distance between its values. */
  get step(): number {
    return this.#givenStep ?? defaultStep(this.#min, this.#max);
  }
  set step(step: number) {
    this.#givenStep = checkStep(step, "step");
    this.value = this.#value;
  }

  /** Where it stands. Setting it takes the nearest step within the range. */
  get value(): number {
    return this.#value;
  }
  set value(value: number) {
    this.invalidate();
    this.#value = this.#fit(checkFinite(value, "set a slider's value to"));
    if (this.#drag && !this.#reporting) this.#drag.from = this.#value;
  }

  /** @internal */
  protected override accessibleInfo(): AccessibleInfo {
    const { value: current, min, max, step } = this;
    const set = (value: number): void => this.#change(checkFinite(value, "set a slider's value to"));
    return { orientation: this.#vertical ? "vertical" : "horizontal", value: { current, min, max, step, set } };
  }

  /** @internal */
  protected override measure(): SizeHint {
    const across = this.style.px(THICKNESS);
    const along = this.style.px(LENGTH);
    const least = this.style.px(LEAST_LENGTH);
    return this.#vertical
      ? { width: across, height: along, minHeight: least }
      : { width: along, height: across, minWidth: least };
  }

  /** @internal */
  protected override paint(painter: Painter): void {
    const { style, enabled } = this;
    const { colors } = style;
    // Even lengths share a middle.
    const track = 2 * style.px(TRACK / 2);
    const thumb = 2 * style.px(THUMB / 2);
    const ring = 2 * style.px(THICKNESS / 2);
    const at = this.#thumbAt;
    const color = enabled ? colors.accent : colors.disabledText;
    const rest = mixColors(colors.background, colors.text, enabled ? 0.22 : 0.12);
    const inset = (ring - thumb) / 2;
    const disc = (size: number, fill: number): void =>
      painter.box(this.#rect(at - size / 2, size, size), { fill, radius: size / 2 });
    painter.box(this.#rect(inset, this.#length - 2 * inset, track), { fill: rest, radius: track / 2 });
    painter.box(this.#rect(inset, at - inset, track), { fill: color, radius: track / 2 });
    if (enabled && (this.hovered || this.#drag)) disc(ring, mixColors(colors.background, colors.accent, 0.2));
    if (showsFocus(this)) painter.focusRing(this.#rect(at - ring / 2, ring, ring), ring / 2);
    disc(thumb, this.#drag ? mixColors(color, colors.text, 0.25) : color);
  }

  /** @internal */
  protected override onKey({ hotkey }: KeyEvent): boolean {
    const { step, min, max } = this;
    const page = Math.max(step, this.#pageStep ?? (max - min) / 10);
    const moves: Record<string, number | undefined> = {
      Left: -step,
      Down: -step,
      Right: step,
      Up: step,
      PageDown: -page,
      PageUp: page,
      Home: min - max,
      End: max - min,
    };
    const move = moves[hotkey];
    if (move !== undefined) this.#moveBy(move);
    return move !== undefined;
  }

  /** @internal */
  protected override onPointer(event: PointerEvent): boolean {
    const { type } = event;
    if (type === "wheel") return this.#turnWheel(event.deltaX - event.deltaY);
    const along = this.#vertical ? this.bounds.height - event.y : event.x;
    if (type === "pointerdown" && event.button === "left") {
      const grip = along - this.#thumbAt;
      const onThumb = Math.abs(grip) <= this.style.px(THUMB / 2);
      this.#drag = { from: this.#value, held: this.#value, grip: onThumb ? grip : 0 };
      if (onThumb) return true;
    }
    const drag = this.#drag;
    if (!drag) return false;
    if (type === "dragcancel" || type === "pointerup") {
      this.#drag = undefined;
      this.#change(type === "dragcancel" ? drag.from : drag.held, false);
    } else if (type === "pointerdown" || type === "pointermove" || type === "dragmove") {
      const share = (along - drag.grip - this.#margin) / Math.max(1, this.#length - 2 * this.#margin);
      this.#change(this.min + share * (this.max - this.min));
    }
    return true;
  }

  /** @internal */
  protected override onStateChange(): void {
    if (!this.holdsPointer) this.#drag = undefined;
    this.invalidate();
  }

  get #length(): number {
    return this.#vertical ? this.bounds.height : this.bounds.width;
  }

  get #margin(): number {
    return this.style.px(THICKNESS / 2);
  }

  get #thumbAt(): number {
    const share = (this.#fit(this.#drag?.held ?? this.#value) - this.min) / (this.max - this.min);
    return this.#margin + Math.round(share * (this.#length - 2 * this.#margin));
  }

  /** A rectangle on the middle line, counted from the end where `min` is. */
  #rect(start: number, length: number, thickness: number): Rect {
    const { width, height } = this.bounds;
    return this.#vertical
      ? { x: (width - thickness) >> 1, y: height - start - length, width: thickness, height: length }
      : { x: start, y: (height - thickness) >> 1, width: length, height: thickness };
  }

  #setRange(min: number, max: number): void {
    if (checkFinite(min, "set a slider's min to") >= checkFinite(max, "set a slider's max to")) {
      throw new RangeError(`Cannot make a Slider from ${min} to ${max}: max must be above min`);
    }
    this.invalidate();
    this.#min = min;
    this.#max = max;
    this.#value = this.#fit(this.#value);
  }

  /** The nearest value that it can hold. A fine step that nobody asked for binds only the user. */
  #fit(value: number): number {
    if (this.#givenStep !== undefined || this.step === 1) return this.#snap(value);
    return Math.max(this.#min, Math.min(value, this.#max));
  }

  /** `max` is a stop even where it falls between two steps. */
  #snap(value: number): number {
    const { min, max, step } = this;
    const stepped = min + Math.max(0, Math.round((value - min) / step)) * step;
    if (stepped >= max || max - value < Math.abs(value - stepped)) return max;
    // So that three steps of 0.1 give 0.3.
    const digits = 14 - Math.ceil(Math.log10(Math.max(Math.abs(min), Math.abs(max))));
    return Math.max(min, Number(stepped.toFixed(Math.max(0, Math.min(100, digits))))) + 0;
  }

  #moveBy(distance: number): void {
    const { min, max, step } = this;
    // From a `max` between two steps, the first step down is the short one.
    const from = this.#value === max ? min + Math.ceil((max - min) / step - 1e-9) * step : this.#value;
    this.#change(distance <= min - max ? min : from + distance);
  }

  /** Without the focus, the wheel is meant for the page that is scrolling past. */
  #turnWheel(notches: number): boolean {
    if (!this.focused) return false;
    this.#notches += notches;
    const steps = Math.trunc(this.#notches);
    this.#notches -= steps;
    if (steps !== 0) this.#moveBy(steps * this.step);
    return true;
  }

  #change(value: number, snaps = true): void {
    const before = this.#value;
    this.#value = snaps ? this.#snap(value) : this.#fit(value);
    this.invalidate();
    if (this.#value !== before) {
      this.#reporting = true;
      this.notify("change", this.#value);
      this.#reporting = false;
    }
    if (this.#drag) this.#drag.held = this.#value;
  }
}
