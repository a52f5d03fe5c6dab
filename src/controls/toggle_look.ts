// The look that check boxes and radio buttons share: a mark, with a label beside it.
import type { SizeHint } from "../app/window_geometry.ts";
import { mixColors } from "../base/color.ts";
import type { Rect } from "../base/rect.ts";
import type { Painter } from "../ui/painter.ts";
import type { Style } from "../ui/style.ts";
import { iconSizeIn } from "../ui/text_zoom.ts";
import type { ButtonBase } from "./button_base.ts";

// In logical pixels.
const MARK_GAP = 8;
const RING_PADDING = 5;

/** The size of a check box or radio button with a label so wide. */
export function measureToggle(style: Style, labelWidth: number): SizeHint {
  const label = labelWidth > 0 ? style.px(MARK_GAP) + labelWidth + style.px(RING_PADDING) : 0;
  return { width: iconSizeIn(style) + label, height: Math.max(iconSizeIn(style), style.font.height + style.px(6)) };
}

/** Draws a check box or radio button but for the sign inside its mark, and returns that sign's place and colour. */
export function paintToggle(
  painter: Painter,
  { label, enabled, hovered, pressed, bounds, sizeHint }: ButtonBase,
  { on, round, focus }: { on: boolean; round: boolean; focus: boolean },
): { mark: Rect; color: number } {
  const { style } = painter;
  const { colors } = style;
  const size = iconSizeIn(style);
  const mark = { x: 0, y: (bounds.height - size + 1) >> 1, width: size, height: size };
  const radius = round ? size / 2 : Math.min(style.radius, style.px(4));
  if (!enabled) {
    painter.box(mark, { radius, fill: on ? colors.border : undefined, border: colors.border });
  } else if (on) {
    painter.box(mark, { radius, fill: mixColors(colors.accent, colors.text, pressed ? 0.3 : hovered ? 0.15 : 0) });
  } else {
    const fill = pressed ? colors.pressed : colors.surface;
    painter.box(mark, { radius, fill, border: hovered ? colors.accent : colors.strongBorder });
  }
  const x = size + style.px(MARK_GAP);
  painter.text(label, { x, y: 0, width: bounds.width - x, height: bounds.height }, {
    color: enabled ? colors.text : colors.disabledText,
    mnemonic: true,
  });
  if (focus && label === "") {
    painter.box(mark, { radius, border: colors.text, borderWidth: style.px(2) });
  } else if (focus) {
    const left = x - style.px(RING_PADDING);
    const height = Math.min(bounds.height, sizeHint.height);
    const width = Math.min(bounds.width, sizeHint.width) - left;
    painter.focusRing({ x: left, y: (bounds.height - height) >> 1, width, height });
  }
  return { mark, color: enabled ? colors.accentText : colors.mutedText };
}
