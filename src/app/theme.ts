import { checkChoice, checkNumber, checkOptions, refusal } from "../base/checks.ts";
import { checkColor, type Color, contrastRatio, mixColors } from "../base/color.ts";
import { Font } from "../font/font.ts";

/** The tokens that every widget's look is made from. Colours are `0xRRGGBB`. */
export interface Theme {
  /** Behind windows, bars and dialogs. */
  readonly background: number;
  /** Behind text that is read or edited: editors, inputs, lists and menus. */
  readonly surface: number;
  /** Text. */
  readonly text: number;
  /** Secondary text: hotkeys, placeholders and line numbers. */
  readonly mutedText: number;
  /** Lines round controls and between areas. */
  readonly border: number;
  /** The focus ring, selections and default buttons. */
  readonly accent: number;
  /** Text on the accent colour. */
  readonly accentText: number;
  /** Errors. */
  readonly danger: number;
  /** What went well. The built-in themes have it; one of your own may leave it out. */
  readonly success?: number;
  /** What needs care. The built-in themes have it; one of your own may leave it out. */
  readonly warning?: number;
  /** The interface's font, as a fontconfig name. */
  readonly font: string;
  /** The font of editors. */
  readonly monoFont: string;
  /** The corner radius of controls, in logical pixels. */
  readonly radius: number;
}

/** The built-in light theme. */
export const LIGHT_THEME: Theme = Object.freeze({
  background: 0xf4f5f7,
  surface: 0xffffff,
  text: 0x1d2126,
  mutedText: 0x585f6a,
  border: 0xd0d4da,
  accent: 0x1b63d6,
  accentText: 0xffffff,
  danger: 0xc22730,
  success: 0x18753a,
  warning: 0x8f5b00,
  font: "sans-serif-10",
  monoFont: "monospace-10.5",
  radius: 6,
});

/** The built-in dark theme. */
export const DARK_THEME: Theme = Object.freeze({
  ...LIGHT_THEME,
  background: 0x272a30,
  surface: 0x1c1e23,
  text: 0xe8eaed,
  mutedText: 0xb4bac4,
  border: 0x434852,
  accent: 0x6ea8fe,
  accentText: 0x0c1320,
  danger: 0xff8a8f,
  success: 0x6fd48f,
  warning: 0xf2c05c,
});

/** What the light theme becomes on a desktop that asks for high contrast. */
const LIGHT_CONTRAST_THEME: Theme = Object.freeze({
  ...LIGHT_THEME,
  background: 0xffffff,
  text: 0x000000,
  mutedText: 0x454545,
  border: 0x3d3d3d,
  accent: 0x003fa8,
  danger: 0x9c0010,
  success: 0x005a20,
  warning: 0x664000,
});

/** What the dark theme becomes there. */
const DARK_CONTRAST_THEME: Theme = Object.freeze({
  ...DARK_THEME,
  background: 0x000000,
  surface: 0x000000,
  text: 0xffffff,
  mutedText: 0xc8c8c8,
  border: 0xc8c8c8,
  accent: 0x9cc7ff,
  accentText: 0x000000,
  danger: 0xffa8ab,
});

/** A built-in theme, or tokens of your own. `"system"`, and tokens left out, follow the desktop. */
export type ThemeChoice =
  | "system"
  | "light"
  | "dark"
  | "highContrast"
  | { readonly [Token in keyof Theme]?: Token extends "font" | "monoFont" | "radius" ? Theme[Token] : Color };

/** Tokens for a part of a window. Those that are left out come from the part's parent. */
export type LocalTheme = Exclude<ThemeChoice, string> & {
  /** A multiple of the size of the fonts. */
  readonly fontScale?: number;
};

/** What the desktop says of how programs should look. */
export interface DesktopLook {
  readonly dark: boolean;
  readonly font: string | undefined;
  readonly highContrast?: boolean;
  /** As `0xRRGGBB`. */
  readonly accent?: number;
}

/** The least contrast of text with its ground. */
export const TEXT_CONTRAST = 4.5;

const THEME_NAMES = ["system", "light", "dark", "highContrast"];
/** With this much against the plain grounds, an accent still has 3:1 against the shades that are made from them. */
const ACCENT_CONTRAST = 5;
const CONTRAST_STEPS = 20;

function checkToken(token: string, value: unknown): number | string {
  const action = `set the theme's ${token} to`;
  if (token === "radius") {
    if (typeof value !== "number") throw refusal(value, action, "a number from 0 to 100", RangeError);
    return checkNumber(value, action, 0, 100);
  }
  if (token === "font" || token === "monoFont") return new Font(value as string).name;
  return checkColor(value as Color, action);
}

/** The tokens that a caller gave, with colours as numbers. */
function checkTokens(tokens: object): Partial<Theme> {
  const checked: Record<string, number | string> = {};
  for (const [token, value] of Object.entries(tokens)) {
    checkChoice(token, "set the theme's token", Object.keys(LIGHT_THEME));
    if (value !== undefined) checked[token] = checkToken(token, value);
  }
  return checked;
}

/** Returns a frozen copy of a caller's tokens for a part of a window, with colours as numbers. */
export function checkLocalTheme(theme: LocalTheme | undefined): LocalTheme | undefined {
  if (theme === undefined) return undefined;
  const { fontScale, ...tokens } = checkOptions(theme, "set a widget's theme");
  if (fontScale === undefined) return Object.freeze(checkTokens(tokens));
  return Object.freeze({ ...checkTokens(tokens), fontScale: checkNumber(fontScale, "set fontScale to", 0.1, 20) });
}

/** A theme with some tokens replaced. A new accent gets text that can be read on it, unless that is given too. */
export function withTokens(base: Theme, tokens: Partial<Theme>): Theme {
  const theme = { ...base, ...tokens };
  const { accent } = tokens;
  if (
    accent !== undefined && tokens.accentText === undefined && contrastRatio(theme.accentText, accent) < TEXT_CONTRAST
  ) {
    theme.accentText = contrastRatio(0xffffff, accent) >= contrastRatio(0x000000, accent) ? 0xffffff : 0x000000;
  }
  return Object.freeze(theme);
}

/** The desktop's accent, moved towards the text's colour until it can be read on a theme's grounds. */
function readableAccent(accent: number, { text, background, surface }: Theme): number {
  for (let step = 0; step < CONTRAST_STEPS; step++) {
    const color = mixColors(accent, text, step / CONTRAST_STEPS);
    if ([background, surface].every((ground) => contrastRatio(color, ground) >= ACCENT_CONTRAST)) return color;
  }
  return text;
}

function builtInTheme(name: string, desktop: DesktopLook): Theme {
  if (name === "light") return LIGHT_THEME;
  if (name === "dark") return DARK_THEME;
  if (name === "highContrast" || desktop.highContrast) return desktop.dark ? DARK_CONTRAST_THEME : LIGHT_CONTRAST_THEME;
  const theme = desktop.dark ? DARK_THEME : LIGHT_THEME;
  return desktop.accent === undefined ? theme : withTokens(theme, { accent: readableAccent(desktop.accent, theme) });
}

/** The theme that a choice gives on a desktop. Throws if the choice is not valid. */
export function resolveTheme(choice: ThemeChoice, desktop: DesktopLook): Theme {
  const isName = typeof choice === "string";
  if (isName ? !THEME_NAMES.includes(choice) : typeof choice !== "object" || choice === null) {
    throw refusal(choice, "use the theme", `"system", "light", "dark", "highContrast" or an object of tokens`);
  }
  const base = builtInTheme(isName ? choice : "system", desktop);
  return withTokens(base, { font: desktop.font ?? base.font, ...isName ? {} : checkTokens(choice) });
}
