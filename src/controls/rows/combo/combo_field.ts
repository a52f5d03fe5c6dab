import type { PointerEvent } from "../../../app/events.ts";
import type { Rect } from "../../../base/rect.ts";
import type { AccessibleInfo } from "../../../ui/accessible.ts";
import type { Painter } from "../../../ui/painter.ts";
import type { Style } from "../../../ui/style.ts";
import { iconSizeIn, textZoom } from "../../../ui/icons/text_zoom.ts";
import { Widget } from "../../../ui/widget.ts";
import { TextInput } from "../../text/text_input.ts";
import { PADDING } from "../row_geometry.ts";

/** In logical pixels. */
const ARROW_WIDTH = 28;

/** The room that the arrow takes, in device pixels. */
export function arrowWidth(style: Style): number {
  return style.px(ARROW_WIDTH * textZoom(style));
}

/** Where the arrow is in a combo box or its field. */
export function arrowBounds({ bounds, style }: Widget): Rect {
  const width = arrowWidth(style);
  return { x: bounds.width - width, y: 0, width, height: bounds.height };
}

/** The button at the end of the field. */
class Arrow extends Widget {
  readonly #press: () => void;

  constructor(press: () => void) {
    super({ cursor: "default" });
    this.#press = press;
  }

  protected override paint(painter: Painter): void {
    const { style, bounds, enabled } = this;
    const { colors } = style;
    const inset = style.px(4);
    const face = { x: inset, y: inset, width: bounds.width - 2 * inset, height: bounds.height - 2 * inset };
    if (enabled && this.hovered) painter.box(face, { fill: colors.hover, radius: Math.min(style.radius, inset) });
    painter.icon("down", face, enabled ? colors.mutedText : colors.disabledText, iconSizeIn(style));
  }

  protected override onPointer({ type, button }: PointerEvent): boolean {
    if (type === "pointerdown" && button === "left") this.#press();
    return type !== "wheel";
  }

  protected override onStateChange(): void {
    this.invalidate();
  }
}

/** The input of an editable combo box, with the arrow at its end. */
export class ComboField extends TextInput {
  readonly #arrow: Arrow;

  constructor(pressArrow: () => void) {
    super();
    this.#arrow = new Arrow(pressArrow);
    this.adopt(this.#arrow);
  }

  override accessibleInfo(): AccessibleInfo {
    return super.accessibleInfo();
  }

  protected override trailingWidth(): number {
    return arrowWidth(this.style) - this.style.px(PADDING);
  }

  protected override defaultName(): string {
    return this.parent?.name ?? "";
  }

  protected override arrange(): void {
    this.#arrow.place(arrowBounds(this as Widget));
  }
}
