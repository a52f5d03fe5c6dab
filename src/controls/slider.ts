import type { KeyEvent, PointerEvent } from "../app/events.ts";
import type { SizeHint } from "../app/window_geometry.ts";
import { mixColors } from "../base/color.ts";
import type { Rect } from "../base/rect.ts";
import type { Painter } from "../ui/painter.ts";
import { checkChoice, checkFinite, Widget, type WidgetOptions } from "../ui/widget.ts";
import { NODE } from "../ui/widget_node.ts";
import { showsFocus } from "./button_base.ts";

/** How to make a {@linkcode Slider}. */
export interface SliderOptions extends WidgetOptions {
  /** 0 by default. */
  min?: number;
  /** 100 by default. */
  max?: number;
  /** The distance between its values, and how far an arrow key moves it. 1 by default. */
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

/** `THICKNESS` leaves room round the thumb for the focus ring. */
const [THICKNESS, THUMB, TRACK, LENGTH, LEAST_LENGTH] = [24, 16, 4, 160, 64];

function checkStep(step: number, name: string): number {
  if (checkFinite(step, name) > 0) return step;
  throw new RangeError(`Cannot set ${name} to ${step}: it must be above 0`);
}

/** Picks a number from a range. */
export class Slider extends Widget<SliderEvents> {
  readonly #pageStep: number | undefined;
  readonly #vertical: boolean;
  #min = 0;
  #max = 100;
  #step = 1;
  #value = 0;
  /** The value before the press, and how far from the thumb's middle the pointer took hold. */
  #drag: { from: number; grip: number } | undefined;

  /** Makes a slider. */
  constructor(options: SliderOptions = {}) {
    super(options);
    this.role = "slider";
    this.focusable = true;
    this.#setRange(options.min ?? 0, options.max ?? 100);
    this.step = options.step ?? 1;
    this.#pageStep = options.pageStep === undefined ? undefined : checkStep(options.pageStep, "pageStep");
    this.#vertical =
      checkChoice(options.orientation ?? "horizontal", ["horizontal", "vertical"], "orientation") === "vertical";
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
    return this.#step;
  }
  set step(step: number) {
    this.#step = checkStep(step, "step");
    this.value = this.#value;
  }

  /** Where it stands. Setting it takes the nearest step within the range. */
  get value(): number {
    return this.#value;
  }
  set value(value: number) {
    this.invalidate();
    this.#value = this.#snap(checkFinite(value, "a slider's value"));
  }

  /** @internal */
  protected override measure(): SizeHint {
    const [across, along, least] = [THICKNESS, LENGTH, LEAST_LENGTH].map((length) => this.style.px(length));
    return this.#vertical
      ? { width: across, height: along, minHeight: least }
      : { width: along, height: across, minWidth: least };
  }

  /** @internal */
  protected override paint(painter: Painter): void {
    const { style, style: { colors }, enabled } = this;
    const [track, thumb, ring] = [TRACK, THUMB, THICKNESS].map((length) => 2 * style.px(length / 2));
    const at = this.#thumbAt;
    const color = enabled ? colors.accent : colors.disabledText;
    const rest = mixColors(colors.background, colors.text, enabled ? 0.22 : 0.12);
    const inset = (ring - thumb) / 2;
    const disc = (size: number, fill: number): void =>
      painter.box(this.#rect(at - size / 2, size, size), { fill, radius: size / 2 });
    painter.box(this.#rect(inset, this.#length - 2 * inset, track), { fill: rest, radius: track / 2 });
    painter.box(this.#rect(inset, at - inset, track), { fill: color, radius: track / 2 });
    if (enabled && (this.hovered || this.#dragging)) disc(ring, mixColors(colors.background, colors.accent, 0.2));
    if (showsFocus(this)) painter.focusRing(this.#rect(at - ring / 2, ring, ring), ring / 2);
    disc(thumb, this.#dragging ? mixColors(color, colors.text, 0.25) : color);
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
    const along = this.#vertical ? this.bounds.height - event.y : event.x;
    if (event.type === "wheel") {
      // Without the focus, the wheel is meant for the page that is scrolling past.
      if (this.focused) this.#moveBy((event.deltaX - event.deltaY) * this.step);
      return this.focused;
    }
    if (event.type === "pointerdown" && event.button === "left") {
      const grip = along - this.#thumbAt;
      const onThumb = Math.abs(grip) <= this.style.px(THUMB / 2);
      this.#drag = { from: this.#value, grip: onThumb ? grip : 0 };
      if (onThumb) return true;
    } else if (!this.#drag) return false;
    const { from, grip } = this.#drag;
    if (event.type === "dragcancel" || event.type === "pointerup") {
      this.#drag = undefined;
      this.invalidate();
      if (event.type === "dragcancel") this.#change(from);
    } else if (this.#dragging && ["pointerdown", "pointermove", "dragmove"].includes(event.type)) {
      const share = (along - grip - this.#margin) / Math.max(1, this.#length - 2 * this.#margin);
      this.#change(this.min + share * (this.max - this.min));
    }
    return true;
  }

  get #dragging(): boolean {
    return this.#drag !== undefined && this[NODE].tree?.pointer.captured === this[NODE];
  }

  get #length(): number {
    return this.#vertical ? this.bounds.height : this.bounds.width;
  }

  get #margin(): number {
    return this.style.px(THICKNESS / 2);
  }

  get #thumbAt(): number {
    const share = (this.#value - this.min) / (this.max - this.min);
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
    if (checkFinite(min, "min") >= checkFinite(max, "max")) {
      throw new RangeError(`Cannot make a Slider from ${min} to ${max}: max must be above min`);
    }
    [this.#min, this.#max] = [min, max];
    this.value = this.#value;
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

  #change(value: number): void {
    const before = this.#value;
    this.value = value;
    if (this.#value !== before) this.notify("change", this.#value);
  }
}
