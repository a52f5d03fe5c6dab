import type { KeyEvent, PointerEvent } from "../../app/events.ts";
import type { CommandId } from "../../app/messages.ts";
import type { Timer } from "../../app/timers.ts";
import type { SizeHint } from "../../app/window_geometry.ts";
import { checkFinite, numberRefusal } from "../../base/checks.ts";
import { contains, type Point, type Rect } from "../../base/rect.ts";
import type { AccessibleInfo } from "../../ui/accessible.ts";
import type { Command } from "../../ui/commands.ts";
import { ICON_SIZE } from "../../ui/icons/icons.ts";
import type { Painter } from "../../ui/painter.ts";
import { Widget } from "../../ui/widget.ts";
import { commitsTypingBy } from "../../ui/widget_access.ts";
import type { WidgetOptions } from "../../ui/widget_options.ts";
import { LineField } from "./line_field.ts";
import { addSteps, formatNumber, parseNumber, withoutDust } from "./number_text.ts";

/** How to make a {@linkcode NumberInput}. */
export interface NumberInputOptions extends WidgetOptions {
  /** By default 0, or the nearest number in the range. */
  value?: number;
  /** No limit by default. */
  min?: number;
  /** No limit by default. */
  max?: number;
  /** How far an arrow moves it. PageUp and PageDown move it ten times as far. 1 by default. */
  step?: number;
  /** Whether the user can only select and copy. */
  readOnly?: boolean;
}

/** The events of a {@linkcode NumberInput}. */
export interface NumberInputEvents {
  /** The user stepped to this value, or typed it and then pressed Enter, left the field or ran a command. */
  change: number;
}

type Direction = 1 | -1;

const DIRECTIONS = [1, -1] as const;
const STEPS: Record<string, number | undefined> = { Up: 1, Down: -1, PageUp: 10, PageDown: -10 };
const REPEAT_DELAY_MS = 400;
const REPEAT_MS = 50;
/** How many digits it has room for when the range does not say. */
const USUAL_DIGITS = 8;
const MOST_DIGITS = 16;

/** A field for a number, with arrows that step it. */
export class NumberInput extends Widget<NumberInputEvents> {
  readonly #field: LineField;
  readonly #textCursor: WidgetOptions["cursor"];
  #min = -Infinity;
  #max = Infinity;
  #step = 1;
  #value = 0;
  /** Whether the text is the user's, and not yet taken as the value. */
  #typing = false;
  #hoveredArrow: Direction | undefined;
  #held: { direction: Direction; timer: Timer | undefined } | undefined;
  /** What the wheel has turned that is not yet a whole notch. */
  #turned = 0;

  /** Makes a number field. */
  constructor(options: NumberInputOptions = {}) {
    super(options);
    this.#field = new LineField({
      widget: this as Widget,
      every: (milliseconds, handler) => this.every(milliseconds, handler),
      holdsPointer: () => this.holdsPointer,
      trailingWidth: () => this.#arrowBounds(1).width - this.style.px(4),
      edited: () => this.#edited(),
    });
    this.role = "spinbutton";
    this.focusable = options.focusable ?? true;
    this.#textCursor = options.cursor ?? "text";
    this.cursor = this.#textCursor;
    this.min = options.min ?? -Infinity;
    this.max = options.max ?? Infinity;
    this.step = options.step ?? 1;
    this.value = options.value ?? 0;
    this.readOnly = options.readOnly ?? false;
    this.on("blur", () => this.#commit());
    commitsTypingBy(this as Widget, () => this.#commit());
  }

  /** The number. Setting it takes the nearest in the range, and leaves alone any text that the user is still typing. */
  get value(): number {
    return this.#value;
  }
  set value(value: number) {
    this.invalidate();
    this.#value = this.#clamp(withoutDust(checkFinite(value, "set a number input's value to")));
    if (!this.#typing) this.#field.text = formatNumber(this.#value);
  }

  /** What the field shows: the value, or what the user is typing. */
  get text(): string {
    return this.#field.text;
  }

  /** The least value, or `-Infinity`. It cannot be above `max`. */
  get min(): number {
    return this.#min;
  }
  set min(min: number) {
    if (min !== -Infinity) checkFinite(min, "set min to");
    if (min > this.#max) throw numberRefusal(min, "set min to", `at most max, which is ${this.#max}`);
    this.#min = min;
    this.#rangeChanged();
  }

  /** The greatest value, or `Infinity`. It cannot be below `min`. */
  get max(): number {
    return this.#max;
  }
  set max(max: number) {
    if (max !== Infinity) checkFinite(max, "set max to");
    if (max < this.#min) throw numberRefusal(max, "set max to", `at least min, which is ${this.#min}`);
    this.#max = max;
    this.#rangeChanged();
  }

  /** How far an arrow moves it. A typed number need not be a multiple of this. */
  get step(): number {
    return this.#step;
  }
  set step(step: number) {
    if (!Number.isFinite(step) || step <= 0) throw numberRefusal(step, "set step to", "a finite number above 0");
    this.#step = step;
    this.requestLayout();
  }

  /** Whether the user can only select and copy. */
  get readOnly(): boolean {
    return this.#field.editing.readOnly;
  }
  set readOnly(readOnly: boolean) {
    this.#field.editing.readOnly = Boolean(readOnly);
    this.invalidate();
  }

  /** Its value and range, and its text. */
  protected override accessibleInfo(): AccessibleInfo {
    const info = this.#field.accessibleInfo();
    const value = { current: this.#value, min: this.#min, max: this.#max, step: this.#step };
    if (this.readOnly || !this.enabled) return { ...info, value };
    return {
      ...info,
      value: { ...value, set: (value) => this.#choose(checkFinite(value, "set a number input's value to")) },
      actions: { increment: () => this.#stepBy(1), decrement: () => this.#stepBy(-1) },
    };
  }

  /** Room for the longest number in its range. */
  protected override measure(): SizeHint {
    const digitsOf = (limit: number): number =>
      Number.isFinite(limit) ? formatNumber(Math.trunc(limit)).length : USUAL_DIGITS;
    const fraction = formatNumber(this.#step).replace(/^\d+/, "").length;
    const digits = Math.min(MOST_DIGITS, Math.max(digitsOf(this.#min), digitsOf(this.#max)) + fraction);
    return this.#field.measure(this.style.font.measure("0".repeat(digits + 1)));
  }

  /** Draws the field and its arrows. */
  protected override paint(painter: Painter): void {
    const { style, style: { colors } } = this;
    this.#field.paint(painter);
    for (const direction of DIRECTIONS) {
      const { x, y, width, height } = this.#arrowBounds(direction);
      // The frame and its focus ring stay clear.
      const edge = style.px(3);
      const face = { x, y: direction > 0 ? y + edge : y, width: width - edge, height: height - edge };
      const works = this.#canStep(direction);
      const isHot = works && this.#hoveredArrow === direction;
      if (isHot) painter.box(face, { fill: this.#held ? colors.pressed : colors.hover, radius: style.radius / 2 });
      const color = !works ? colors.disabledText : isHot ? colors.text : colors.mutedText;
      const size = Math.max(style.px(ICON_SIZE), style.font.height) * 0.85;
      painter.icon(direction > 0 ? "up" : "down", face, color, Math.round(size));
    }
  }

  /** Where its caret is. */
  protected override caretBounds(): Rect {
    return this.#field.caret;
  }

  /** Undo, redo, cut, copy, paste, delete and selectAll. */
  protected override findCommand(id: CommandId): Command | undefined {
    return this.#field.editing.command(id);
  }

  /** Steps and edits. Enter takes what was typed and Escape drops it, and both then go on to the window. */
  protected override onKey(event: KeyEvent): boolean {
    const { hotkey } = event;
    const steps = STEPS[hotkey];
    if (steps !== undefined && !this.readOnly) {
      this.#stepBy(steps);
      return true;
    }
    if (this.#field.interaction.key(event)) return true;
    if (hotkey === "Escape") this.#choose(this.#value);
    else if (hotkey === "Enter") this.#commit();
    return this.disposed;
  }

  /** Steps by the arrows, and by the wheel while it has the focus. Elsewhere it selects and pastes. */
  protected override onPointer(event: PointerEvent): boolean {
    const { type, button } = event;
    if (type === "wheel") return this.#turn(event.deltaY);
    const arrow = type === "pointerleave" ? undefined : this.#arrowAt(event);
    if (arrow !== this.#hoveredArrow) {
      this.#hoveredArrow = arrow;
      this.cursor = arrow ? "default" : this.#textCursor;
      this.invalidate();
    }
    if (type !== "pointerdown" || button !== "left" || !arrow) return this.#field.interaction.pointer(event);
    this.#held = { direction: arrow, timer: this.after(REPEAT_DELAY_MS, () => this.#repeat()) };
    this.#stepBy(arrow);
    return true;
  }

  /** Starts or stops the caret's blinking, and ends the repeat of an arrow that is no longer held. */
  protected override onStateChange(): void {
    if (!this.holdsPointer) {
      this.#held?.timer?.dispose();
      this.#held = undefined;
    }
    this.#field.interaction.focusChanged();
    this.invalidate();
  }

  /** Forgets what depended on the font. */
  protected override onStyleChange(): void {
    this.#field.forgetLayout();
  }

  #arrowBounds(direction: Direction): Rect {
    const { bounds, style } = this;
    const width = style.font.height + style.px(8);
    const middle = Math.floor(bounds.height / 2);
    const x = bounds.width - width;
    return direction > 0 ? { x, y: 0, width, height: middle } : { x, y: middle, width, height: bounds.height - middle };
  }

  #arrowAt({ x, y }: Point): Direction | undefined {
    return DIRECTIONS.find((direction) => contains(this.#arrowBounds(direction), x, y));
  }

  #canStep(direction: Direction): boolean {
    if (!this.enabled || this.readOnly) return false;
    return this.#typing || (direction > 0 ? this.#value < this.#max : this.#value > this.#min);
  }

  #clamp(value: number): number {
    // Adding 0 turns -0 into 0.
    return Math.max(this.#min, Math.min(value, this.#max)) + 0;
  }

  #rangeChanged(): void {
    this.value = this.#value;
    this.requestLayout();
  }

  #edited(): void {
    this.#typing = true;
    // Text that a screen reader or a drop put here has no Enter or loss of the focus to wait for.
    if (!this.focused) this.#commit();
  }

  /** The number that the field shows, or the last value if it shows none. */
  get #shownValue(): number {
    return this.#typing ? parseNumber(this.#field.text) ?? this.#value : this.#value;
  }

  #commit(): void {
    if (this.#typing) this.#choose(this.#shownValue);
  }

  #stepBy(steps: number): void {
    if (this.readOnly) return;
    const next = addSteps(this.#shownValue, this.#step, steps);
    this.#field.interaction.wake();
    if (Number.isFinite(next)) this.#choose(next);
  }

  /** Sets the value on the user's behalf. */
  #choose(value: number): void {
    const old = this.#value;
    this.#typing = false;
    this.value = value;
    if (this.#value !== old) this.notify("change", this.#value);
  }

  /** While the pointer is off the held arrow, the repeat waits for it to come back. */
  #repeat(): void {
    const held = this.#held;
    if (!held) return;
    held.timer = this.after(REPEAT_MS, () => this.#repeat());
    if (this.#hoveredArrow === held.direction && this.#canStep(held.direction)) this.#stepBy(held.direction);
  }

  /** Without the focus the wheel goes on, so that scrolling through a form changes none of its numbers. */
  #turn(deltaY: number): boolean {
    if (!this.focused || this.readOnly || deltaY === 0) return false;
    this.#turned -= deltaY;
    const notches = Math.trunc(this.#turned);
    this.#turned -= notches;
    if (notches !== 0) this.#stepBy(notches);
    return true;
  }
}
