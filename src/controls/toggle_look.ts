// The look that check boxes and radio buttons share: a mark, with a label beside it.
import type { SizeHint } from "../app/window_geometry.ts";
import { mixColors } from "../base/color.ts";
import type { Rect } from "../base/rect.ts";
import type { Painter } from "../ui/painter.ts";
import type { Style } from "../ui/style.ts";
import { iconSizeIn } from "../ui/icons/text_zoom.ts";
import type { ButtonBase } from "./button_base.ts";

// In logical pixels.
const MARK_GAP = 8;
const RING_PADDING = 5;

/** The size of a check box or radio button with a label so wide. */
export function measureToggle(style: Style, labelWidth: number): SizeHint {
  const label = labelWidth > 0 ? style.px(MARK_GAP) + labelWidth + style.px(RING_PADDING) : 0;
  return { width: iconSizeIn(style) + label, height: Math.max(iconSizeIn(style), style.font.height + style.px(6)) };
}

/** How the mark of a check box or radio button looks. */
export interface ToggleMark {
  readonly state: boolean | "mixed";
  readonly enabled: boolean;
  /** Whether it is a radio button's. */
  readonly round?: boolean;
  readonly hovered?: boolean;
  readonly pressed?: boolean;
}

function radiusOf(style: Style, mark: Rect, round: boolean | undefined): number {
  return round ? mark.width / 2 : Math.min(style.radius, style.px(4));
}

function paintSign(painter: Painter, mark: Rect, { state, enabled, round }: ToggleMark): void {
  const { colors } = painter.style;
  const color = enabled ? colors.accentText : colors.mutedText;
  if (state === true && !round) return painter.icon("check", mark, color, mark.height);
  const inset = Math.round(mark.width * (round ? 5 / 16 : 1 / 4));
  const width = mark.width - 2 * inset;
  const height = round ? width : Math.round(mark.height / 8);
  const sign = { x: mark.x + inset, y: mark.y + ((mark.height - height) >> 1), width, height };
  painter.box(sign, { fill: color, radius: height / 2 });
}

/** Draws the mark of a check box or radio button, filling a square. */
export function paintToggleMark(painter: Painter, mark: Rect, look: ToggleMark): void {
  const { colors } = painter.style;
  const { state, enabled, hovered, pressed } = look;
  const radius = radiusOf(painter.style, mark, look.round);
  if (!enabled) {
    // Not the theme's border, which with high contrast is as dark as the sign.
    const faint = mixColors(colors.background, colors.text, 0.18);
    painter.box(mark, { radius, fill: state ? faint : undefined, border: faint });
  } else if (state) {
    painter.box(mark, { radius, fill: mixColors(colors.accent, colors.text, pressed ? 0.3 : hovered ? 0.15 : 0) });
  } else {
    const fill = pressed ? colors.pressed : colors.surface;
    painter.box(mark, { radius, fill, border: hovered ? colors.accent : colors.strongBorder });
  }
  if (state) paintSign(painter, mark, look);
}

/** Draws a check box or radio button. */
export function paintToggle(
  painter: Painter,
  { label, enabled, hovered, pressed, bounds, sizeHint }: ButtonBase,
  { state, round, focus }: { state: boolean | "mixed"; round: boolean; focus: boolean },
): void {
  const { style } = painter;
  const { colors } = style;
  const size = iconSizeIn(style);
  const mark = { x: 0, y: (bounds.height - size + 1) >> 1, width: size, height: size };
  paintToggleMark(painter, mark, { state, enabled, round, hovered, pressed });
  const x = size + style.px(MARK_GAP);
  painter.text(label, { x, y: 0, width: bounds.width - x, height: bounds.height }, {
    color: enabled ? colors.text : colors.disabledText,
    mnemonic: true,
  });
  if (!focus) return;
  if (label === "") {
    return painter.box(mark, { radius: radiusOf(style, mark, round), border: colors.text, borderWidth: style.px(2) });
  }
  const left = x - style.px(RING_PADDING);
  const height = Math.min(bounds.height, sizeHint.height);
  const width = Math.min(bounds.width, sizeHint.width) - left;
  painter.focusRing({ x: left, y: (bounds.height - height) >> 1, width, height });
}
