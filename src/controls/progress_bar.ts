import type { Timer } from "../app/timers.ts";
import type { SizeHint } from "../app/window_geometry.ts";
import { checkFinite } from "../base/checks.ts";
import { mixColors } from "../base/color.ts";
import type { AccessibleInfo } from "../ui/accessible.ts";
import type { Painter } from "../ui/painter.ts";
import { Widget } from "../ui/widget.ts";
import type { WidgetOptions } from "../ui/widget_options.ts";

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
const FRAME_MS = 33;
const SWEEP_MS = 1800;
/** How much of the track an indeterminate bar fills. */
const SWEEP_SHARE = 0.3;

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
    this.#value = Math.max(0, checkFinite(value, "set a progress bar's value to"));
  }

  /** How much there is to do. */
  get max(): number {
    return this.#max;
  }
  set max(max: number) {
    checkFinite(max, "set a progress bar's max to", 0);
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
  protected override accessibleInfo(): AccessibleInfo {
    if (this.#indeterminate) return { readOnly: true };
    return { readOnly: true, value: { current: this.value, min: 0, max: this.#max } };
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
    this.#nextFrame?.dispose();
    this.#nextFrame = undefined;
  }
}
