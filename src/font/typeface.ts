import { FC, FcFontSet, fontconfig } from "../../ffi/font.ts";
import { cString, type NonNullPointer, type Pointer, readCString, Struct } from "../../ffi/memory.ts";
import { show } from "../base/checks.ts";
import { Face, type Glyph } from "./face.ts";
import { renderingProperties } from "./rendering.ts";

/** An installed font that may supply what the chosen one lacks. The pointers belong to fontconfig's configuration. */
interface Candidate {
  readonly pattern: NonNullPointer;
  readonly characters: Pointer;
  readonly colored: boolean;
}

/** Below this, every character is one UTF-16 unit and needs no shaping. */
export const FIRST_COMBINING = 0x300;

const SETTINGS = "%{index}\n%{antialias}\n%{hinting}\n%{hintstyle}\n%{autohint}\n%{embolden}\n%{matrix}\n%{rgba}\n" +
  "%{lcdfilter}\n%{file}";
const MAX_CACHED_STYLES = 32;
const TAB = 9;
const SPACE = 0x20;
const REPLACEMENT_CHARACTER = 0xfffd;
const AS_TEXT = 0xfe0e;
const AS_EMOJI = 0xfe0f;

const candidatesByStyle = new Map<string, readonly Candidate[]>();
let configuration: Pointer = null;
let emojiByDefault: RegExp | undefined;

/** Holding the configuration keeps its fonts in memory even if another library loads a new one. */
function heldConfiguration(): Pointer {
  configuration ??= fontconfig().FcConfigReference(null);
  return configuration;
}

function format(pattern: NonNullPointer, template: string): string {
  const result = fontconfig().FcPatternFormat(pattern, cString(template));
  if (!result) return "";
  try {
    return readCString(result);
  } finally {
    fontconfig().FcStrFree(result);
  }
}

function patternsOf(set: Pointer): NonNullPointer[] {
  const fonts = set && Struct.at(set, FcFontSet.sizeof);
  const length = fonts?.int(FcFontSet.nfont);
  if (!fonts || !length) return [];
  const list = Struct.at(fonts.pointer(FcFontSet.fonts)!, length * 8);
  return Array.from({ length }, (_, i) => list.pointer(i * 8)!);
}

/** The name of every installed family, once each. */
export function installedFamilies(): Set<string> {
  const patterns = patternsOf(fontconfig().FcConfigGetFonts(heldConfiguration(), FC.FcSetSystem));
  return new Set(patterns.map((pattern) => format(pattern, "%{family[0]}")).filter((family) => family !== ""));
}

/** Escapes text for use as a family or a value in a fontconfig name. */
export function escapeName(text: string): string {
  return text.replace(/[\\\-:,=_]/g, "\\$&");
}

function isInvisible(code: number): boolean {
  if (code < 0x2000) return code < 0x20 || (code >= 0x7f && code < 0xa0) || code === 0xad || code === 0x61c;
  return (code >= 0x200b && code <= 0x200f) || (code >= 0x2028 && code <= 0x202e) ||
    (code >= 0x2060 && code < 0x2070) ||
    (code >= 0xfe00 && code < 0xfe10) || code === 0xfeff || (code >= 0xe0000 && code < 0xe1000);
}

/** The face that fontconfig chooses for a name at one size, and the faces that stand in where it lacks a character. */
export class Typeface {
  readonly primary: Face;
  readonly ascent: number;
  readonly descent: number;
  /** The glyphs found so far for characters below {@linkcode FIRST_COMBINING}. */
  readonly basic: (Glyph | undefined)[] = new Array(FIRST_COMBINING).fill(undefined);
  readonly #style: string;
  readonly #size: number;
  readonly #rendering: string;
  readonly #glyphs = new Map<number, Glyph>();
  readonly #fallbacks = new Map<Candidate, Face | undefined>();
  #candidates: readonly Candidate[] | undefined;

  /** Loads a fontconfig name that has no size, at a size in 64ths of a pixel, with the desktop's properties. */
  constructor(style: string, size: number, rendering = renderingProperties()) {
    this.#rendering = rendering;
    this.#style = style;
    this.#size = size;
    let primary = this.#open((request) => fontconfig().FcFontMatch(null, request, new Uint8Array(4)));
    for (let i = 0; !primary && i < this.#sorted().length; i++) primary = this.#fallback(this.#sorted()[i]);
    if (!primary) {
      throw new Error(
        `Cannot load the font ${show(style)}: no usable font is installed. ` +
          "Install one (Debian and Ubuntu: apt install fonts-dejavu-core)",
      );
    }
    this.primary = primary;
    const { ascent, descent } = primary.extents();
    this.ascent = ascent;
    this.descent = descent;
  }

  /** The glyph that shows a character on its own. Misses are remembered too, as the primary face's box. */
  glyph(code: number): Glyph {
    const known = code < FIRST_COMBINING ? this.basic[code] : this.#glyphs.get(code);
    if (known) return known;
    const glyph = this.#find(code);
    if (code < FIRST_COMBINING) this.basic[code] = glyph;
    else this.#glyphs.set(code, glyph);
    return glyph;
  }

  /** The face to shape a grapheme with: the first that has all of it, or else the one that has its base. */
  faceFor(grapheme: string): Face {
    const all = Array.from(grapheme, (character) => character.codePointAt(0)!);
    const base = this.glyph(all[0]).face;
    if (all.length === 1) return base;
    const codes = all.filter((code) => !isInvisible(code));
    const colored = !all.includes(AS_TEXT) && (all.includes(AS_EMOJI) || all.some(isEmoji));
    if (base.colored === colored && base.canDraw(codes)) return base;
    return this.#covering(codes, colored) ?? base;
  }

  #find(code: number): Glyph {
    if (code === TAB) return this.glyph(SPACE);
    if (isInvisible(code)) return { face: this.primary, index: -1, advance: 0 };
    if (code >= 0xd800 && code < 0xe000) return this.glyph(REPLACEMENT_CHARACTER);
    const face = this.#covering([code], isEmoji(code));
    if (face) return face.glyph(face.indexOf(code));
    // A colour font's box may be as blank as the glyphs that could not be drawn.
    if (this.primary.colored && code !== REPLACEMENT_CHARACTER) return this.glyph(REPLACEMENT_CHARACTER);
    return this.primary.glyph(0);
  }

  /** The best face that can draw all of `codes`, of the wanted kind if there is one. */
  #covering(codes: readonly number[], colored: boolean): Face | undefined {
    const inPrimary = this.primary.canDraw(codes);
    if (inPrimary && (this.primary.colored || !colored)) return this.primary;
    const fc = fontconfig();
    for (const wanted of [colored, !colored]) {
      for (const candidate of this.#sorted()) {
        if (candidate.colored !== wanted) continue;
        if (!codes.every((code) => fc.FcCharSetHasChar(candidate.characters, code))) continue;
        const face = this.#fallback(candidate);
        if (face?.canDraw(codes)) return face;
      }
      if (inPrimary) return this.primary;
    }
    return undefined;
  }

  #fallback(candidate: Candidate): Face | undefined {
    if (!this.#fallbacks.has(candidate)) {
      const prepare = fontconfig().FcFontRenderPrepare;
      this.#fallbacks.set(candidate, this.#open((request) => prepare(heldConfiguration(), request, candidate.pattern)));
    }
    return this.#fallbacks.get(candidate);
  }

  /** Sorting every installed font is slow, so it waits for the first miss and then serves all sizes. */
  #sorted(): readonly Candidate[] {
    this.#candidates ??= candidatesByStyle.get(this.#style);
    if (this.#candidates) return this.#candidates;
    const fc = fontconfig();
    const result = new Struct(8);
    const charset = cString("charset");
    const color = cString("color");
    // Untrimmed, as trimming drops a colour font whose emoji some earlier font has in black and white.
    const set = this.#request((request) => fc.FcFontSort(heldConfiguration(), request, 0, null, result.bytes));
    const candidates: Candidate[] = [];
    for (const pattern of patternsOf(set)) {
      const colored = fc.FcPatternGetBool(pattern, color, 0, result.bytes) === FC.FcResultMatch && result.int(0) === 1;
      if (fc.FcPatternGetCharSet(pattern, charset, 0, result.bytes) !== FC.FcResultMatch) continue;
      candidates.push({ pattern, characters: result.pointer(0), colored });
    }
    if (set) fc.FcFontSetDestroy(set);
    if (candidatesByStyle.size >= MAX_CACHED_STYLES) candidatesByStyle.clear();
    candidatesByStyle.set(this.#style, candidates);
    this.#candidates = candidates;
    return candidates;
  }

  #request(use: (request: NonNullPointer) => Pointer): Pointer {
    const fc = fontconfig();
    // The first value of a property counts: the name's, else the desktop's, else the configuration's default.
    const request = fc.FcNameParse(cString(`${this.#style}${this.#rendering}:pixelsize=${this.#size / 64}`));
    if (!request) {
      throw new SyntaxError(`Cannot load the font ${show(this.#style)}: fontconfig does not accept its name`);
    }
    fc.FcConfigSubstitute(null, request, FC.FcMatchPattern);
    // Added last, this counts only where none of those has a say.
    fc.FcPatternAddInteger(request, cString("hintstyle"), FC.FC_HINT_SLIGHT);
    fc.FcDefaultSubstitute(request);
    const result = use(request);
    fc.FcPatternDestroy(request);
    return result;
  }

  #open(choose: (request: NonNullPointer) => Pointer): Face | undefined {
    const match = this.#request(choose);
    if (!match) return undefined;
    const lines = format(match, SETTINGS).split("\n");
    fontconfig().FcPatternDestroy(match);
    const [index, antialias, hinting, hintStyle, autohint, embolden, matrix, rgba, lcdFilter, ...path] = lines;
    if (path.length === 0) return undefined;
    const first = (values: string) => values.split(",")[0];
    return Face.open({
      path: path.join("\n"),
      index: parseInt(index) || 0,
      antialias: first(antialias) !== "False",
      hintStyle: first(hinting) === "False" ? FC.FC_HINT_NONE : parseInt(hintStyle) || 0,
      autohint: first(autohint) === "True",
      embolden: first(embolden) === "True",
      slant: Math.max(-1, Math.min(1, parseFloat(matrix.split(" ")[1]) || 0)),
      rgba: first(rgba),
      lcdFilter: first(lcdFilter),
    }, this.#size);
  }
}

function isEmoji(code: number): boolean {
  if (code < 0x231a || (code > 0x2b55 && code < 0x1f000)) return false;
  emojiByDefault ??= new RegExp("\\p{Emoji_Presentation}", "u");
  return emojiByDefault.test(String.fromCodePoint(code));
}
