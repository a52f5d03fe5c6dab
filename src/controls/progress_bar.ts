import type { Timer } from "../app/timers.ts";
import type { SizeHint } from "../app/window_geometry.ts";
import { mixColors } from "../base/color.ts";
import type { Painter } from "../ui/painter.ts";
import { checkFinite, Widget, type WidgetOptions } from "../ui/widget.ts";

/** How to make a {@linkcode ProgressBar}. */
export interface ProgressBarOptions extends WidgetOptions {
  /** How much is done. 0 by default. */
  value?: number;
  /** How much there is to do. 1 by default. */
  max?: number;
  /** Whether it shows only that work is going on. False by default. */
  indeterminate?: boolean;
}

const THICKNESS = 6;
const [FRAME_MS, SWEEP_MS, SWEEP_SHARE] = [33, 1800, 0.3];

/** Shows how far some work has come. */
export class ProgressBar extends Widget {
  #value = 0;
  #max = 1;
  #indeterminate: boolean;
  #nextFrame: Timer | undefined;

  /** Makes a progress bar. */
  constructor(options: ProgressBarOptions = {}) {
    super(options);
    this.role = "progressbar";
    this.max = options.max ?? 1;
    this.value = options.value ?? 0;
    this.#indeterminate = options.indeterminate === true;
  }

  /** How much is done, held between 0 and `max`. */
  get value(): number {
    return Math.min(this.#value, this.#max);
  }
  set value(value: number) {
    this.invalidate();
    this.#value = Math.max(0, checkFinite(value, "a progress bar's value"));
  }

  /** How much there is to do. */
  get max(): number {
    return this.#max;
  }
  set max(max: number) {
    if (checkFinite(max, "max") < 0) throw new RangeError(`Cannot set max to ${max}: it must not be negative`);
    this.invalidate();
    this.#max = max;
  }

  /** Whether it sweeps to and fro instead of showing `value`. */
  get indeterminate(): boolean {
    return this.#indeterminate;
  }
  set indeterminate(indeterminate: boolean) {
    this.invalidate();
    this.#indeterminate = Boolean(indeterminate);
  }

  /** @internal */
  protected override measure(): SizeHint {
    return { width: this.style.px(160), minWidth: this.style.px(40), height: this.style.px(THICKNESS) };
  }

  /** @internal */
  protected override paint(painter: Painter): void {
    const { colors } = this.style;
    const { width } = this.bounds;
    const height = Math.min(this.bounds.height, this.style.px(THICKNESS));
    const track = { x: 0, y: (this.bounds.height - height) >> 1, width, height };
    const radius = Math.min(height / 2, this.style.radius);
    painter.box(track, { fill: mixColors(colors.background, colors.text, 0.16), radius });
    const share = this.#indeterminate ? SWEEP_SHARE : this.value / this.#max || 0;
    const length = share === 0 ? 0 : Math.max(height, Math.round(share * width));
    const phase = this.#indeterminate ? (1 - Math.cos(2 * Math.PI * performance.now() / SWEEP_MS)) / 2 : 0;
    painter.box({ ...track, x: Math.round(phase * (width - length)), width: length }, {
      fill: this.enabled ? colors.accent : colors.disabledText,
      radius,
    });
    if (!this.#indeterminate || !this.enabled) return;
    // Each frame asks for the next, so a bar that is hidden or scrolled away costs nothing.
    this.#nextFrame ??= this.after(FRAME_MS, () => {
      this.#nextFrame = undefined;
      this.invalidate();
    });
  }

  /** @internal */
  protected override onStyleChange(): void {
    this.#nextFrame = void this.#nextFrame?.dispose();
  }
}
