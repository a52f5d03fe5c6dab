/** What the CSS `font` shorthand says. */
export interface CssFont {
  readonly style: string;
  readonly smallCaps: boolean;
  /** From 1 to 1000. */
  readonly weight: number;
  readonly stretch: FontStretch;
  /** In pixels. */
  readonly size: number;
  /** Without quotes, best first. */
  readonly families: readonly string[];
}

/** How narrow or wide a face of the family is. */
export type FontStretch =
  | "ultra-condensed"
  | "extra-condensed"
  | "condensed"
  | "semi-condensed"
  | "normal"
  | "semi-expanded"
  | "expanded"
  | "extra-expanded"
  | "ultra-expanded";

/** The width of each stretch, in percent. */
export const STRETCHES: Readonly<Record<FontStretch, number>> = {
  "ultra-condensed": 50,
  "extra-condensed": 63,
  condensed: 75,
  "semi-condensed": 87,
  normal: 100,
  "semi-expanded": 113,
  expanded: 125,
  "extra-expanded": 150,
  "ultra-expanded": 200,
};

/** The font of a new context. */
export const DEFAULT_FONT: CssFont = {
  style: "normal",
  smallCaps: false,
  weight: 400,
  stretch: "normal",
  size: 10,
  families: ["sans-serif"],
};

const MAX_REMEMBERED = 128;
const MAX_LENGTH = 1000;
const LENGTH = /^([-+]?(?:\d*\.)?\d+(?:e[-+]?\d+)?)([a-z]*|%)$/;
const FAMILY = /\s*(?:"([^"]*)"|'([^']*)'|((?:-?[\p{L}_][\p{L}\p{N}_-]*(?:\s+|(?=,|$)))+))\s*(,|$)/uy;
const SYSTEM_FONTS = ["caption", "icon", "menu", "message-box", "small-caption", "status-bar"];
const RESERVED = /^(inherit|initial|unset|revert|revert-layer|default)$/i;
const WEIGHTS = new Map([["bold", 700], ["bolder", 700], ["lighter", 100]]);
const PIXELS = new Map(
  Object.entries({ px: 1, pt: 4 / 3, pc: 16, in: 96, cm: 96 / 2.54, mm: 96 / 25.4, q: 96 / 101.6 }),
);
const EMS = new Map(Object.entries({ em: 1, rem: 1, ex: 0.5, ch: 0.5 }));
const SIZES = new Map(Object.entries({
  "xx-small": 9,
  "x-small": 10,
  small: 13,
  medium: 16,
  large: 18,
  "x-large": 24,
  "xx-large": 32,
  "xxx-large": 48,
  smaller: DEFAULT_FONT.size / 1.2,
  larger: DEFAULT_FONT.size * 1.2,
}));

const remembered = new Map<string, CssFont>();

/** Reads a CSS length in pixels, given those of an em, or gives `undefined` if the text is none. */
export function parseLength(text: string, em: number): number | undefined {
  const [, digits, unit] = LENGTH.exec(text.trim().toLowerCase()) ?? [];
  if (unit === "" && Number(digits) === 0) return 0;
  const pixels = Number(digits) * (PIXELS.get(unit) ?? em * (EMS.get(unit) ?? NaN));
  return Number.isFinite(pixels) ? pixels : undefined;
}

/** Reads the `font` shorthand, or gives `undefined` if the text is not valid. */
export function parseCssFont(text: string): CssFont | undefined {
  const known = remembered.get(text);
  if (known || text.length > MAX_LENGTH || text.includes("\0")) return known;
  const font = parse(text.trim());
  if (remembered.size >= MAX_REMEMBERED) remembered.clear();
  if (font) remembered.set(text, font);
  return font;
}

/** Writes a font as a canvas reports it. */
export function formatCssFont({ style, smallCaps, weight, stretch, size, families }: CssFont): string {
  const weightName = weight === 700 ? "bold" : String(weight);
  const words = [style, smallCaps ? "small-caps" : "normal", weight === 400 ? "normal" : weightName, stretch];
  const names = families.map((family) => /^-?[a-z_][\w-]*$/i.test(family) ? family : JSON.stringify(family));
  return [...words.filter((word) => word !== "normal"), `${Number(size.toPrecision(6))}px`, names.join(", ")].join(" ");
}

function parse(text: string): CssFont | undefined {
  if (SYSTEM_FONTS.includes(text.toLowerCase())) return { ...DEFAULT_FONT, size: 13 };
  let found: Partial<CssFont> = {};
  // Up to four words come before the size.
  for (let count = 0; count <= 4; count++) {
    const match = /^([^\s/"']+)\s*(\/\s*[\w.%+]+\s*)?/.exec(text);
    if (!match) return undefined;
    text = text.slice(match[0].length);
    const word = match[1].toLowerCase();
    const size = parseSize(word);
    if (size !== undefined) {
      const families = parseFamilies(text);
      return families && { ...DEFAULT_FONT, ...found, size, families };
    }
    const trait = parseTrait(word);
    if (!trait || match[2] || Object.keys(trait).some((key) => key in found)) return undefined;
    found = { ...found, ...trait };
  }
  return undefined;
}

function parseSize(word: string): number | undefined {
  const size = SIZES.get(word) ??
    (word.endsWith("%") ? parseLength(word.replace(/%$/, "em"), DEFAULT_FONT.size / 100) : undefined) ??
    parseLength(word, DEFAULT_FONT.size);
  return size !== undefined && size >= 0 ? size : undefined;
}

function parseTrait(word: string): Partial<CssFont> | undefined {
  if (word === "normal") return {};
  if (word === "italic" || word === "oblique") return { style: word };
  if (word === "small-caps") return { smallCaps: true };
  if (Object.hasOwn(STRETCHES, word)) return { stretch: word as FontStretch };
  const weight = WEIGHTS.get(word) ?? Number(word);
  return weight >= 1 && weight <= 1000 ? { weight } : undefined;
}

function parseFamilies(text: string): string[] | undefined {
  const families: string[] = [];
  FAMILY.lastIndex = 0;
  for (;;) {
    const match = FAMILY.exec(text);
    if (!match) return undefined;
    const [, doubleQuoted, singleQuoted, bare, comma] = match;
    const family = doubleQuoted ?? singleQuoted ?? bare.trim().replace(/\s+/g, " ");
    if (bare && RESERVED.test(family)) return undefined;
    families.push(family);
    if (comma === "") return families;
  }
}
