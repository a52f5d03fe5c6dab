import { parseColor } from "../../base/color.ts";

import { clamp } from "../../raster/arithmetic.ts";

/** An sRGB colour, not premultiplied. The channels are whole numbers from 0 to 255, and alpha is from 0 to 1. */
export interface Rgba {
  readonly red: number;
  readonly green: number;
  readonly blue: number;
  readonly alpha: number;
}

/** Opaque black. */
export const BLACK: Rgba = { red: 0, green: 0, blue: 0, alpha: 1 };

/** Transparent black. */
export const TRANSPARENT: Rgba = { ...BLACK, alpha: 0 };

const MAX_REMEMBERED = 512;
const X11_ONLY = ["lightgoldenrod", "lightslateblue", "navyblue", "violetred"];
const COMPONENT = /^([-+]?(?:\d*\.)?\d+(?:e[-+]?\d+)?)(%|deg|grad|rad|turn)?$/;
const DEGREES: Readonly<Record<string, number>> = { "": 1, deg: 1, grad: 0.9, rad: 180 / Math.PI, turn: 360 };

/** A colour function: what 100% means in each component, or that it is a hue, and the way to sRGB from 0 to 1. */
interface Space {
  readonly ranges: readonly (number | "hue")[];
  toSrgb(first: number, second: number, third: number): number[];
}

const SPACES: Readonly<Record<string, Space>> = {
  rgb: { ranges: [255, 255, 255], toSrgb: (...channels) => channels.map((channel) => channel / 255) },
  hsl: { ranges: ["hue", 100, 100], toSrgb: fromHsl },
  hwb: { ranges: ["hue", 100, 100], toSrgb: fromHwb },
  lab: { ranges: [100, 125, 125], toSrgb: fromLab },
  lch: { ranges: [100, 150, "hue"], toSrgb: polar(fromLab) },
  oklab: { ranges: [1, 0.4, 0.4], toSrgb: fromOklab },
  oklch: { ranges: [1, 0.4, "hue"], toSrgb: polar(fromOklab) },
  "color srgb": { ranges: [1, 1, 1], toSrgb: (...channels) => channels },
  "color srgb-linear": { ranges: [1, 1, 1], toSrgb: (...channels) => channels.map(encodeGamma) },
};

const remembered = new Map<string, Rgba | undefined>();

/** Reads a CSS colour, or gives `undefined` if the text is none. */
export function parseCssColor(text: string): Rgba | undefined {
  const known = remembered.get(text);
  if (known) return known;
  const spec = text.trim().toLowerCase();
  const color = spec.includes("(") ? fromFunction(spec) : fromWord(spec);
  if (remembered.size >= MAX_REMEMBERED) remembered.clear();
  if (color) remembered.set(text, color);
  return color;
}

/** Writes a colour as a canvas reports it: `#rrggbb` if it is opaque, and otherwise `rgba(r, g, b, a)`. */
export function formatCssColor({ red, green, blue, alpha }: Rgba): string {
  if (alpha === 1) return `#${(1 << 24 | red << 16 | green << 8 | blue).toString(16).slice(1)}`;
  const short = Number(alpha.toFixed(2));
  const shown = Math.round(short * 255) === Math.round(alpha * 255) ? short : Number(alpha.toFixed(3));
  return `rgba(${red}, ${green}, ${blue}, ${shown})`;
}

function fromWord(word: string): Rgba | undefined {
  if (word === "transparent") return TRANSPARENT;
  if (word === "currentcolor") return BLACK;
  if (/^#([0-9a-f]{3,4}|[0-9a-f]{6}|[0-9a-f]{8})$/.test(word)) {
    const digits = word.length > 5 ? word : word.replace(/\w/g, "$&$&");
    const [red, green, blue, alpha = 255] = digits.match(/\w\w/g)!.map((pair) => parseInt(pair, 16));
    return { red, green, blue, alpha: alpha / 255 };
  }
  if (!/^[a-z]+$/.test(word) || X11_ONLY.includes(word)) return undefined;
  try {
    const color = parseColor(word);
    return { red: color >> 16, green: color >> 8 & 255, blue: color & 255, alpha: 1 };
  } catch {
    return undefined;
  }
}

function fromFunction(spec: string): Rgba | undefined {
  // CSS closes a bracket that is still open at the end.
  const call = /^([a-z]+)\(([^()]*)\)?$/.exec(spec.replace(/^(rgb|hsl)a/, "$1"));
  if (!call) return undefined;
  const hasCommas = call[2].includes(",");
  const [body, ...afterSlash] = call[2].split("/").map((part) => part.trim());
  const words = body.split(hasCommas ? "," : /\s+/).map((word) => word.trim());
  const name = call[1] === "color" ? `color ${words.shift()}` : call[1];
  if (!Object.hasOwn(SPACES, name)) return undefined;
  if (hasCommas ? afterSlash.length > 0 || !suitsCommas(name, words) : words.length !== 3) return undefined;
  const { ranges, toSrgb } = SPACES[name];
  const values = [...words, ...afterSlash].map((word, i) => component(word, ranges[i] ?? 1));
  if (values.length < 3 || values.length > 4 || values.some(Number.isNaN)) return undefined;
  const [red, green, blue] = toSrgb(values[0], values[1], values[2])
    .map((channel) => Math.round(clamp(channel || 0, 0, 1) * 255 + 1e-9));
  return { red, green, blue, alpha: clamp(values[3] ?? 1, 0, 1) };
}

/** The older form with commas is stricter about percentages. */
function suitsCommas(name: string, words: string[]): boolean {
  if (words.includes("none")) return false;
  const [first, second, third] = words.map((word) => word.endsWith("%"));
  if (name === "rgb") return first === second && second === third;
  return name === "hsl" && second && third;
}

function component(word: string, range: number | "hue"): number {
  if (word === "none") return 0;
  const [, digits, unit = ""] = COMPONENT.exec(word) ?? [];
  if (range === "hue") return Number(digits) * DEGREES[unit];
  if (unit === "%") return Number(digits) * range / 100;
  return unit === "" ? Number(digits) : NaN;
}

function fromHsl(hue: number, saturation: number, lightness: number): number[] {
  const middle = clamp(lightness / 100, 0, 1);
  const spread = clamp(saturation / 100, 0, 1) * Math.min(middle, 1 - middle);
  return [0, 120, 240].map((own) => {
    const distance = Math.abs(((hue - own) % 360 + 540) % 360 - 180);
    return middle + spread * clamp(3 - distance / 30, -1, 1);
  });
}

function fromHwb(hue: number, whiteness: number, blackness: number): number[] {
  const white = Math.max(0, whiteness);
  const black = Math.max(0, blackness);
  const whole = Math.max(100, white + black);
  return fromHsl(hue, 100, 50).map((channel) => (channel * (whole - white - black) + white) / whole);
}

function polar(fromAxes: Space["toSrgb"]): Space["toSrgb"] {
  return (lightness, chroma, hue) => {
    const radians = hue * Math.PI / 180;
    return fromAxes(lightness, Math.max(0, chroma) * Math.cos(radians), Math.max(0, chroma) * Math.sin(radians));
  };
}

function encodeGamma(linear: number): number {
  return linear <= 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055;
}

function fromLab(lightness: number, a: number, b: number): number[] {
  const expand = (value: number) => value > 6 / 29 ? value ** 3 : (value - 4 / 29) * 108 / 841;
  const middle = (clamp(lightness, 0, 100) + 16) / 116;
  const x = 0.9642957 * expand(middle + a / 500);
  const y = expand(middle);
  const z = 0.8251046 * expand(middle - b / 200);
  return [
    3.134136 * x - 1.617386 * y - 0.490662 * z,
    -0.978795 * x + 1.916254 * y + 0.033443 * z,
    0.071955 * x - 0.228977 * y + 1.405386 * z,
  ].map(encodeGamma);
}

function fromOklab(lightness: number, a: number, b: number): number[] {
  const level = clamp(lightness, 0, 1);
  const long = (level + 0.3963378 * a + 0.2158038 * b) ** 3;
  const medium = (level - 0.1055613 * a - 0.0638542 * b) ** 3;
  const short = (level - 0.0894842 * a - 1.2914855 * b) ** 3;
  return [
    4.0767417 * long - 3.3077116 * medium + 0.2309699 * short,
    -1.268438 * long + 2.6097574 * medium - 0.3413194 * short,
    -0.0041961 * long - 0.7034186 * medium + 1.7076147 * short,
  ].map(encodeGamma);
}
