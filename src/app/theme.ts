import { checkColor, type Color } from "../base/color.ts";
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
});

/** A built-in theme, or tokens of your own. `"system"`, and tokens left out, follow the desktop. */
export type ThemeChoice =
  | "system"
  | "light"
  | "dark"
  | { readonly [Token in keyof Theme]?: Token extends "font" | "monoFont" | "radius" ? Theme[Token] : Color };

/** The theme that a choice gives on a desktop. Throws if the choice is not valid. */
export function resolveTheme(choice: ThemeChoice, desktop: { dark: boolean; font: string | undefined }): Theme {
  if (
    typeof choice === "string" ? !["system", "light", "dark"].includes(choice) : typeof choice !== "object" || !choice
  ) {
    throw new TypeError(
      `Cannot use the theme "${choice}": it must be "system", "light", "dark" or an object of tokens`,
    );
  }
  const base = choice === "dark" || (choice !== "light" && desktop.dark) ? DARK_THEME : LIGHT_THEME;
  const theme: Record<string, unknown> = { ...base, font: desktop.font ?? base.font };
  for (const [token, value] of Object.entries(typeof choice === "string" ? {} : choice)) {
    const action = `set the theme's ${token} to`;
    if (!Object.hasOwn(base, token)) throw new TypeError(`Cannot ${action} ${value}: there is no such token`);
    if (value === undefined) continue;
    if (token === "radius") {
      if (typeof value !== "number" || !(value >= 0 && value <= 100)) {
        throw new RangeError(`Cannot ${action} ${value}: it must be a number from 0 to 100`);
      }
      theme[token] = value;
    } else if (token === "font" || token === "monoFont") {
      theme[token] = new Font(value as string).name;
    } else {
      theme[token] = checkColor(value, action);
    }
  }
  return Object.freeze(theme) as unknown as Theme;
}
