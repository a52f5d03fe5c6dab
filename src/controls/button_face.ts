import { mixColors } from "../base/color.ts";
import type { Size } from "../base/rect.ts";
import type { PaintBoxOptions, Painter } from "../ui/painter.ts";
import type { Palette } from "../ui/style.ts";

/** What decides how a push button looks. */
export interface ButtonFace {
  readonly enabled: boolean;
  readonly hovered: boolean;
  readonly pressed: boolean;
  readonly checked: boolean;
  readonly focused: boolean;
  /** Filled with the accent colour. */
  readonly primary: boolean;
  /** With no outline, and no face until the pointer comes. */
  readonly flat: boolean;
}

function boxOf(colors: Palette, { enabled, hovered, pressed, checked, primary, flat }: ButtonFace): PaintBoxOptions {
  const shade = pressed ? 0.24 : hovered ? 0.12 : 0;
  if (!enabled) {
    const border = flat ? undefined : mixColors(colors.border, colors.background, 0.3);
    return { fill: checked ? colors.pressed : undefined, border };
  }
  if (checked) return { fill: mixColors(colors.selection, colors.accent, shade / 2), border: colors.accent };
  if (primary) return { fill: mixColors(colors.accent, colors.text, shade) };
  if (flat) return { fill: shade === 0 ? undefined : mixColors(colors.background, colors.text, shade * 0.7) };
  return { fill: pressed ? colors.pressed : hovered ? colors.hover : colors.control, border: colors.border };
}

/** Draws a push button but for its icon and label, and returns the colour for those. */
export function paintButtonFace(painter: Painter, { width, height }: Size, face: ButtonFace): number {
  const { style } = painter;
  const { colors } = style;
  const rect = { x: 0, y: 0, width, height };
  const filled = face.primary && face.enabled && !face.checked;
  painter.box(rect, boxOf(colors, face));
  if (face.focused && filled) {
    // A ring of the accent colour would not show on it.
    const inset = style.px(2);
    painter.box({ x: inset, y: inset, width: width - 2 * inset, height: height - 2 * inset }, {
      border: colors.accentText,
      radius: Math.max(0, style.radius - inset),
    });
  } else if (face.focused) {
    painter.focusRing(rect);
  }
  if (!face.enabled) return colors.disabledText;
  return filled ? colors.accentText : colors.text;
}
