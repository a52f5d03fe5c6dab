import type { PointerEvent } from "../../app/events.ts";
import type { SizeHint } from "../../app/window_geometry.ts";
import type { AccessibleInfo } from "../../ui/accessible.ts";
import type { IconName } from "../../ui/icons/icons.ts";
import type { Painter } from "../../ui/painter.ts";
import { iconSizeIn } from "../../ui/icons/text_zoom.ts";
import { Widget } from "../../ui/widget.ts";

/** Round its icon, in logical pixels. */
const PADDING = 5;

/** A small button in a tab strip. It takes no focus, as the keyboard has other ways to do what it does. */
export class TabButton extends Widget {
  readonly #icon: IconName;
  readonly #onClick: () => void;

  constructor(icon: IconName, name: string, onClick: () => void) {
    super({ name, tooltip: name });
    this.role = "button";
    this.#icon = icon;
    this.#onClick = onClick;
  }

  override activate(): void {
    if (this.enabled) this.#onClick();
  }

  protected override accessibleInfo(): AccessibleInfo {
    return { description: "", actions: { click: () => this.activate() } };
  }

  protected override measure(): SizeHint {
    const size = iconSizeIn(this.style) + 2 * this.style.px(PADDING);
    return { width: size, height: size };
  }

  protected override paint(painter: Painter): void {
    const { colors } = this.style;
    const rect = { ...this.bounds, x: 0, y: 0 };
    const lit = this.hovered && this.enabled;
    if (lit) painter.box(rect, { fill: this.pressed ? colors.border : colors.pressed });
    const color = !this.enabled ? colors.disabledText : lit ? colors.text : colors.mutedText;
    painter.icon(this.#icon, rect, color, iconSizeIn(this.style));
  }

  protected override onPointer({ type, button }: PointerEvent): boolean {
    if (type === "pointerup" && button === "left" && this.pressed) this.activate();
    return button === "left";
  }

  protected override onStateChange(): void {
    this.invalidate();
  }
}
