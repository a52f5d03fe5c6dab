import { checkChoice, checkFinite, checkNumber, checkOptions, checkString, refusal, show } from "../base/checks.ts";
import type { GlyphRun } from "./shaping.ts";
import { GraphemeLayout, type TextLayout } from "./text_layout.ts";
import { escapeName, installedFamilies } from "./typeface.ts";
import { Typesetter } from "./typesetter.ts";

export type { TextLayout, TextSpan } from "./text_layout.ts";

/** Options for making a {@linkcode Font}. */
export interface FontOptions {
  /** Device pixels to a logical pixel. At the default, 1, a point is 1/72 inch at 96 dots to the inch. */
  scale?: number;
}

/** What {@linkcode Font.with} can change. */
export interface FontChanges extends FontOptions {
  /** The family, or several in order of preference with commas between them. */
  family?: string;
  /** The size in points. */
  size?: number;
  /** Whether the weight is bold. */
  bold?: boolean;
  /** Whether the letters lean. */
  italic?: boolean;
}

const DEFAULT_FAMILY = "sans-serif";
const DEFAULT_SIZE = 10;
const PIXELS_PER_POINT = 96 / 72;
const MAX_PIXELS = 1024;
const MAX_NAME_LENGTH = 1024;
// Only these reach fontconfig: the rest either change the size behind our back or mean nothing in a request.
const PROPERTY =
  /^(\w+$|(weight|slant|width|style|spacing|foundry|lang|antialias|hinting|hintstyle|autohint|embolden|rgba|lcdfilter)=[^\\]*$)/;
const WEIGHT = /^(weight=.*|thin|(extra|ultra|semi|demi)?(light|bold|black)|book|regular|normal|medium|heavy)$/i;
const SLANT = /^(slant=.*|roman|italic|oblique)$/i;
const BOLD = /^((weight=)?(\w*(bold|black)|heavy)|weight=(1[89]\d|2\d\d)|style=.*(bold|black|heavy).*)$/i;
const ITALIC = /^((slant=)?(italic|oblique)|slant=1\d\d|style=.*(italic|oblique).*)$/i;

/** The family and size that start a name: all before the first colon that is not escaped. */
const HEAD = /^(\\.?|[^\\:])*/s;
const FAMILY_AND_SIZE = /^((?:\\.|[^\\])*?)-(-?[\d.]+(?:e[-+]?\d+)?)\s*$/s;
const WIDTH_SAMPLE = "Abcdefghijklmnopqrstuvwxyz0123";

let defaultFont: Font | undefined;
let loadTypesetter: (font: Font) => Typesetter;

/**
 * A typeface at one size. It is immutable, needs no display and has nothing to free. Characters that it lacks come from
 * other installed fonts. All its measures are whole device pixels.
 */
export class Font {
  readonly #family: string;
  readonly #size: number;
  readonly #scale: number;
  readonly #properties: readonly string[];
  #typesetter: Typesetter | undefined;
  #averageWidth = 0;

  static {
    loadTypesetter = (font) => font.#load();
  }

  /**
   * Takes a fontconfig name: a family, a size in points (10 if left out) and properties, as in `"DejaVu Sans-12:bold"`.
   * An unknown family gets the nearest installed one. Nothing is loaded until the font is measured or drawn.
   */
  constructor(name: string, options: FontOptions = {}) {
    if (typeof name !== "string" || name.includes("\0") || name.length > MAX_NAME_LENGTH) {
      throw refusal(name, "make the font", 'a name such as "DejaVu Sans-12:bold"');
    }
    const action = `make the font ${show(name)}`;
    const { scale = 1 } = checkOptions(options, action);
    const { family, size, properties } = parseName(name);
    this.#family = family;
    this.#properties = properties;
    this.#scale = checkNumber(scale, `${action} with the scale`, 1 / 16, 16);
    this.#size = checkNumber(size, `${action} with the size`, 0.1, MAX_PIXELS / PIXELS_PER_POINT / scale);
  }

  /** The font of a GC that names none: the system's sans-serif at 10 points. */
  static get default(): Font {
    defaultFont ??= new Font(DEFAULT_FAMILY);
    return defaultFont;
  }

  /** The names of the installed families, in alphabetical order. */
  static families(): string[] {
    return [...installedFamilies()].sort((a, b) => a.toLowerCase() < b.toLowerCase() ? -1 : 1);
  }

  /** The family, size and properties, in the form that the constructor takes. */
  get name(): string {
    return nameOf(this.#family, this.#size, this.#properties);
  }

  /** The family that was asked for. */
  get family(): string {
    return this.#family;
  }

  /** The size in points. */
  get size(): number {
    return this.#size;
  }

  /** Device pixels to a logical pixel. */
  get scale(): number {
    return this.#scale;
  }

  /** Whether the name asks for a bold weight. */
  get bold(): boolean {
    return this.#properties.some((property) => BOLD.test(property));
  }

  /** Whether the name asks for italic or oblique letters. */
  get italic(): boolean {
    return this.#properties.some((property) => ITALIC.test(property));
  }

  /** How far a line reaches above its baseline. */
  get ascent(): number {
    return this.#load().typeface.ascent;
  }

  /** How far a line reaches below its baseline. */
  get descent(): number {
    return this.#load().typeface.descent;
  }

  /** The distance from one baseline to the next: `ascent + descent`. */
  get height(): number {
    return this.ascent + this.descent;
  }

  /** The width of a typical character, and in a monospaced font that of every character. */
  get averageWidth(): number {
    const typesetter = this.#load();
    this.#averageWidth ||= Math.max(1, Math.round(typesetter.measure(WIDTH_SAMPLE) / WIDTH_SAMPLE.length));
    return this.#averageWidth;
  }

  /** A font like this one, but for the given changes. */
  with(changes: FontChanges): Font {
    checkOptions(changes, "change a font");
    const { family = this.#family, size = this.#size, scale = this.#scale, bold, italic } = changes;
    checkString(family, "change a font's family to");
    checkFinite(size, "change a font's size to");
    if (bold !== undefined) checkChoice(bold, "change a font's bold to", [true, false]);
    if (italic !== undefined) checkChoice(italic, "change a font's italic to", [true, false]);
    let properties = this.#properties;
    // A style names both the weight and the slant, so changing either replaces it.
    const losesStyle = (bold ?? italic) !== undefined && properties.some(isStyle);
    if (bold !== undefined || losesStyle) properties = restyled(properties, WEIGHT, "bold", bold ?? this.bold);
    if (italic !== undefined || losesStyle) properties = restyled(properties, SLANT, "italic", italic ?? this.italic);
    const name = nameOf(family, size, properties);
    return name === this.name && scale === this.#scale ? this : new Font(name, { scale });
  }

  /** The width of one line of text. A tab counts as a space, and other control characters as nothing. */
  measure(text: string): number {
    checkString(text, "measure the text");
    return this.#load().measure(text);
  }

  /** Lays out one line of text, for placing a caret and a selection in it. */
  layout(text: string): TextLayout {
    checkString(text, "lay out the text");
    return new GraphemeLayout(text, this.#load().graphemes(text));
  }

  /** The text if it fits in `width`, else as many of its graphemes as fit before an ellipsis, else `""`. */
  truncate(text: string, width: number): string {
    checkNumber(width, "truncate text to a width of");
    if (this.measure(checkString(text, "truncate the text")) <= width) return text;
    const { starts, lefts, rights } = this.#load().graphemes(text);
    let room = width - this.measure("…");
    let count = 0;
    for (; count < lefts.length; count++) {
      room -= rights[count] - lefts[count];
      if (room < 0) break;
    }
    // The last letter kept may take another shape, and so another width, once it is last.
    for (; count >= 0; count--) {
      const shortened = text.slice(0, starts[count]).trimEnd() + "…";
      if (this.measure(shortened) <= width) return shortened;
    }
    return "";
  }

  /** The font's {@linkcode Font.name}. */
  toString(): string {
    return this.name;
  }

  #load(): Typesetter {
    if (this.#typesetter?.isCurrent) return this.#typesetter;
    const families = this.#family.split(",").map((family) => escapeName(family.trim()));
    const style = [families.join(), ...this.#properties].join(":");
    const size = Math.max(64, Math.round(this.#size * PIXELS_PER_POINT * this.#scale * 64));
    this.#typesetter = Typesetter.for(style, size);
    this.#averageWidth = 0;
    return this.#typesetter;
  }
}

/** @internal What places and renders a font's glyphs. It is replaced when the desktop's settings change. */
export function typesetterOf(font: Font): Typesetter {
  return loadTypesetter(font);
}

/** @internal The glyphs of a line whose ink may lie between `left` and `right`. The next call reuses the result. */
export function placeGlyphs(font: Font, text: string, left = -Infinity, right = Infinity): GlyphRun {
  return loadTypesetter(font).place(text, left, right);
}

function parseName(name: string): { family: string; size: number; properties: string[] } {
  const head = HEAD.exec(name)![0];
  const sized = FAMILY_AND_SIZE.exec(head);
  let family = sized ? sized[1] : head;
  let size = sized ? Number(sized[2]) : DEFAULT_SIZE;
  const properties: string[] = [];
  for (const part of name.slice(head.length).split(":")) {
    const property = part.trim();
    const [key, value] = property.split("=");
    if (key === "family") family = value ?? "";
    else if (key === "size") size = Number(value);
    else if (key === "pixelsize") size = Number(value) / PIXELS_PER_POINT;
    else if (PROPERTY.test(property)) properties.push(property);
  }
  return { family: family.replace(/\\(.)/gs, "$1").trim() || DEFAULT_FAMILY, size, properties };
}

/** The properties without a style or any of one kind, and then with `word` if that is wanted. */
function restyled(properties: readonly string[], kind: RegExp, word: string, wanted: boolean): string[] {
  const others = properties.filter((property) => !kind.test(property) && !isStyle(property));
  return wanted ? [...others, word] : others;
}

function nameOf(family: string, size: number, properties: readonly string[]): string {
  return [`${family.replace(/[\\:]|-$/g, "\\$&")}-${size}`, ...properties].join(":");
}

function isStyle(property: string): boolean {
  return property.startsWith("style=");
}
