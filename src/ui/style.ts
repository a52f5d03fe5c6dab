import { DARK_THEME, LIGHT_THEME, type LocalTheme, TEXT_CONTRAST, type Theme, withTokens } from "../app/theme.ts";
import { contrastRatio, mixColors } from "../base/color.ts";
import { Font } from "../font/font.ts";

/** A theme's colours, and the shades made from them. */
export interface Palette extends Omit<Theme, "font" | "monoFont" | "radius"> {
  /** What went well. */
  readonly success: number;
  /** What needs care. */
  readonly warning: number;
  /** Text and marks of a disabled widget. */
  readonly disabledText: number;
  /** The face of a button. */
  readonly control: number;
  /** Behind something under the pointer. */
  readonly hover: number;
  /** Behind something that is being pressed. */
  readonly pressed: number;
  /** Behind selected text or rows that have the focus. The text keeps its colour. */
  readonly selection: number;
  /** The same without the focus. */
  readonly inactiveSelection: number;
  /** The outline of small controls, such as check boxes, that need more contrast than `border`. */
  readonly strongBorder: number;
}

/** A tint of the accent, made fainter for an accent so strong that muted text could not be read on it. */
function selectionColor({ surface, accent, mutedText }: Theme, strength: number): number {
  const tints = [1, 0.8, 0.6].map((share) => mixColors(surface, accent, strength * share));
  return tints.find((tint) => contrastRatio(mutedText, tint) >= TEXT_CONTRAST) ?? tints[0];
}

function enlarged(font: Font, factor: number): Font {
  return factor === 1 ? font : font.with({ size: font.size * factor });
}

/** A theme at a scale: what widgets measure and paint with. All lengths are in device pixels. */
export class Style {
  /** The colours. */
  readonly colors: Palette;
  /** Whether the colours are light on dark. */
  readonly dark: boolean;
  /** Device pixels to a logical pixel. */
  readonly scale: number;
  /** The interface's font. */
  readonly font: Font;
  /** The font of editors. */
  readonly monoFont: Font;
  /** The corner radius of controls. */
  readonly radius: number;
  /** The width of a thin line, in whole pixels so that it is crisp. */
  readonly line: number;
  readonly #theme: Theme;
  readonly #fontScale: number;
  #boldFont: Font | undefined;

  /** @internal */
  constructor(theme: Theme, scale: number, fontScale = 1) {
    this.#theme = theme;
    this.#fontScale = fontScale;
    const { font, monoFont, radius, ...colors } = theme;
    const { background, surface, text } = colors;
    const dark = (background & 0xff00) < (text & 0xff00);
    const builtIn = dark ? DARK_THEME : LIGHT_THEME;
    this.dark = dark;
    this.colors = {
      ...colors,
      success: colors.success ?? builtIn.success!,
      warning: colors.warning ?? builtIn.warning!,
      disabledText: mixColors(text, background, 0.55),
      control: dark ? mixColors(background, text, 0.07) : surface,
      hover: mixColors(background, text, dark ? 0.11 : 0.05),
      pressed: mixColors(background, text, dark ? 0.16 : 0.12),
      selection: selectionColor(theme, dark ? 0.3 : 0.2),
      inactiveSelection: mixColors(surface, text, dark ? 0.16 : 0.1),
      strongBorder: mixColors(background, text, 0.5),
    };
    this.scale = scale;
    this.font = enlarged(new Font(font, { scale }), fontScale);
    this.monoFont = enlarged(new Font(monoFont, { scale }), fontScale);
    this.radius = this.px(radius);
    this.line = Math.max(1, Math.floor(scale + 0.25));
  }

  /** The interface's font in bold. */
  get boldFont(): Font {
    this.#boldFont ??= this.font.with({ bold: true });
    return this.#boldFont;
  }

  /** The height of a button or a text input. */
  get controlHeight(): number {
    return this.font.height + 2 * this.px(6 * this.#fontScale);
  }

  /** The height of a row in a list or a menu. */
  get rowHeight(): number {
    return this.font.height + 2 * this.px(4 * this.#fontScale);
  }

  /** A logical length in whole device pixels. */
  px(length: number): number {
    return Math.round(length * this.scale);
  }

  /** @internal This style with a part's own tokens, which have been checked. */
  with({ fontScale = 1, ...tokens }: LocalTheme): Style {
    return new Style(withTokens(this.#theme, tokens as Partial<Theme>), this.scale, this.#fontScale * fontScale);
  }
}

const styles = new WeakMap<Theme, Style>();

/** The style of an app's theme, shared by all its windows. */
export function styleOf(theme: Theme, scale: number): Style {
  if (styles.get(theme)?.scale !== scale) styles.set(theme, new Style(theme, scale));
  return styles.get(theme)!;
}
