import {
  type AccessibleInfo,
  GC,
  type KeyEvent,
  type Painter,
  type PointerEvent,
  type SizeHint,
  Widget,
} from "../../mod.ts";

const STARS = 5;
/** The room for one star, in logical pixels. */
const CELL = 28;

/** A control of our own, from the public API alone: from no stars to five. */
export class Rating extends Widget<{ change: number }> {
  #value: number;

  constructor(value = 0) {
    super({ align: "start", focusable: true });
    this.role = "slider";
    this.#value = value;
  }

  get value(): number {
    return this.#value;
  }

  /** What a screen reader says of it, and how it changes it. Tests read the same. */
  protected override accessibleInfo(): AccessibleInfo {
    return {
      orientation: "horizontal",
      value: {
        current: this.#value,
        min: 0,
        max: STARS,
        step: 1,
        text: `${this.#value} of ${STARS} stars`,
        set: (value) => this.#rate(Math.round(value)),
      },
    };
  }

  protected override measure(): SizeHint {
    return { width: STARS * this.style.px(CELL), height: this.style.px(CELL) };
  }

  protected override paint(painter: Painter): void {
    const { colors } = this.style;
    const cell = this.style.px(CELL);
    const whole = { ...this.bounds, x: 0, y: 0 };
    if (this.hovered) painter.box(whole, { fill: colors.hover });
    for (let star = 0; star < STARS; star++) {
      const points = Array.from({ length: 11 }, (_, corner) => {
        const radius = cell * (corner % 2 ? 0.14 : 0.3);
        const angle = corner * Math.PI / 5;
        return [(star + 0.5) * cell + radius * Math.sin(angle), cell * 0.52 - radius * Math.cos(angle)];
      }).flat();
      const lit = star < this.#value;
      const gc = new GC({
        foreground: lit ? colors.accent : colors.strongBorder,
        lineWidth: this.style.px(lit ? 2 : 1),
      });
      if (lit) painter.canvas.fillPolygon(gc, points.map(Math.round));
      painter.canvas.drawSmoothLines(gc, points);
    }
    if (this.focused && this.window?.focused) painter.focusRing(whole);
  }

  protected override onKey({ hotkey }: KeyEvent): boolean {
    if (hotkey !== "Left" && hotkey !== "Right") return false;
    this.#rate(this.#value + (hotkey === "Left" ? -1 : 1));
    return true;
  }

  protected override onPointer({ type, button, x }: PointerEvent): boolean {
    if (type !== "pointerdown" || button !== "left") return false;
    this.#rate(Math.floor(x / this.style.px(CELL)) + 1);
    return true;
  }

  #rate(value: number): void {
    if (value === this.#value || !(value >= 0 && value <= STARS)) return;
    this.#value = value;
    this.invalidate();
    this.notify("change", value);
  }
}
