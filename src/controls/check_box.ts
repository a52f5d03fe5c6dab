import type { SizeHint } from "../app/window_geometry.ts";
import { mixColors } from "../base/color.ts";
import type { Rect } from "../base/rect.ts";
import type { Painter } from "../ui/painter.ts";
import type { Style } from "../ui/style.ts";
import { checkChoice, type WidgetOptions } from "../ui/widget.ts";
import { NODE } from "../ui/widget_node.ts";
import { ButtonBase, showsFocus } from "./button_base.ts";

/** Off, on, or on for only some of what the box stands for. */
export type CheckState = boolean | "mixed";

/** How to make a {@linkcode CheckBox}. */
export interface CheckBoxOptions extends WidgetOptions {
  /** False by default. */
  checked?: CheckState;
  /** Whether clicks go round all three states. Otherwise only the program can set `"mixed"`. */
  threeState?: boolean;
}

/** The events of a {@linkcode CheckBox}. */
export interface CheckBoxEvents {
  /** The user changed its state to this. */
  change: CheckState;
}

const STATES: readonly CheckState[] = [false, true, "mixed"];
const [MARK_SIZE, MARK_GAP, RING_PADDING] = [16, 8, 5];

/** The size of a check box or radio button with a label so wide. */
export function measureToggle(style: Style, labelWidth: number): SizeHint {
  const label = labelWidth > 0 ? style.px(MARK_GAP) + labelWidth + style.px(RING_PADDING) : 0;
  return { width: style.px(MARK_SIZE) + label, height: Math.max(style.px(MARK_SIZE), style.font.height + style.px(6)) };
}

/** Draws a check box or radio button but for the sign inside its mark, and returns that sign's place and colour. */
export function paintToggle(
  painter: Painter,
  { label, enabled, hovered, pressed, bounds, sizeHint }: ButtonBase,
  { on, round, focus }: { on: boolean; round: boolean; focus: boolean },
): [mark: Rect, color: number] {
  const { style, style: { colors } } = painter;
  const size = style.px(MARK_SIZE);
  const mark = { x: 0, y: (bounds.height - size + 1) >> 1, width: size, height: size };
  const radius = round ? size / 2 : Math.min(style.radius, style.px(4));
  if (!enabled) painter.box(mark, { radius, fill: on ? colors.border : undefined, border: colors.border });
  else if (on) {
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
  if (focus && label === "") painter.box(mark, { radius, border: colors.text, borderWidth: style.px(2) });
  else if (focus) {
    const left = x - style.px(RING_PADDING);
    const height = Math.min(bounds.height, sizeHint.height);
    const width = Math.min(bounds.width, sizeHint.width) - left;
    painter.focusRing({ x: left, y: (bounds.height - height) >> 1, width, height });
  }
  return [mark, enabled ? colors.accentText : colors.mutedText];
}

/** A box that is on or off, or in between. */
export class CheckBox extends ButtonBase<CheckBoxEvents> {
  readonly #threeState: boolean;
  #checked: CheckState;

  /** Makes a check box. In the label, `_` marks the mnemonic. */
  constructor(label = "", options: CheckBoxOptions = {}) {
    super(label, options);
    this.role = "checkbox";
    this.#checked = checkChoice(options.checked ?? false, STATES, "checked");
    this.#threeState = options.threeState === true;
  }

  /** Its state. */
  get checked(): CheckState {
    return this.#checked;
  }
  set checked(checked: CheckState) {
    this.invalidate();
    this.#checked = checkChoice(checked, STATES, "checked");
  }

  /** Focuses it and moves it on to its next state, as a click does. */
  override activate(): void {
    if (!this[NODE].open("click").isEnabled) return;
    this.checked = this.#threeState ? STATES[(STATES.indexOf(this.#checked) + 1) % 3] : this.#checked !== true;
    this.focus();
    this.notify("change", this.#checked);
  }

  /** @internal */
  protected override measure(): SizeHint {
    return measureToggle(this.style, this.labelWidth());
  }

  /** @internal */
  protected override paint(painter: Painter): void {
    const on = this.#checked !== false;
    const [mark, color] = paintToggle(painter, this as ButtonBase, { on, round: false, focus: showsFocus(this) });
    if (this.#checked === true) painter.icon("check", mark, color);
    else if (on) {
      const [inset, height] = [this.style.px(4), this.style.px(2)];
      const y = mark.y + ((mark.height - height) >> 1);
      painter.box({ x: inset, y, width: mark.width - 2 * inset, height }, { fill: color, radius: height / 2 });
    }
  }
}
