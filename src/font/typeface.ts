import { FC, FcFontSet, fontconfig } from "../../ffi/font.ts";
import { cString, type NonNullPointer, type Pointer, readCString, Struct } from "../../ffi/memory.ts";
import { Face, type Glyph } from "./face.ts";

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
const candidatesByStyle = new Map<string, readonly Candidate[]>();
let configuration: Pointer = null;
let emojiByDefault: RegExp | undefined;

/** Holding the configuration keeps its fonts in memory even if another library loads a new one. */
function heldConfiguration(): Pointer {
  return configuration ??= fontconfig().FcConfigReference(null);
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
  readonly #glyphs = new Map<number, Glyph>();
  readonly #fallbacks = new Map<Candidate, Face | undefined>();
  #candidates: readonly Candidate[] | undefined;

  /** Loads a fontconfig name that has no size, at a size in 64ths of a pixel. */
  constructor(style: string, size: number) {
    this.#style = style;
    this.#size = size;
    let primary = this.#open((request) => fontconfig().FcFontMatch(null, request, new Uint8Array(4)));
    for (let i = 0; !primary && i < this.#sorted().length; i++) primary = this.#fallback(this.#sorted()[i]);
    if (!primary) {
      throw new Error(
        `Cannot load the font "${style}": no usable font is installed. ` +
          "Install one (Debian and Ubuntu: apt install fonts-dejavu-core)",
      );
    }
    this.primary = primary;
    ({ ascent: this.ascent, descent: this.descent } = primary.extents());
  }

  /** The glyph that shows a character on its own. Misses are remembered too, as the primary face's box. */
  glyph(code: number): Glyph {
    if (code < FIRST_COMBINING) return this.basic[code] ??= this.#find(code);
    let glyph = this.#glyphs.get(code);
    if (!glyph) this.#glyphs.set(code, glyph = this.#find(code));
    return glyph;
  }

  /** The face to shape a grapheme with: the first that has all of it, or else the one that has its base. */
  faceFor(grapheme: string): Face {
    const all = Array.from(grapheme, (character) => character.codePointAt(0)!);
    const base = this.glyph(all[0]).face;
    if (all.length === 1) return base;
    const codes = all.filter((code) => !isInvisible(code));
    const colored = !all.includes(0xfe0e) && (all.includes(0xfe0f) || all.some(isEmoji));
    if (base.colored === colored && codes.every((code) => base.indexOf(code) !== 0)) return base;
    return this.#covering(codes, colored) ?? base;
  }

  #find(code: number): Glyph {
    if (code === 9) return this.glyph(0x20);
    if (isInvisible(code)) return { face: this.primary, index: -1, advance: 0 };
    if (code >= 0xd800 && code < 0xe000) return this.glyph(0xfffd);
    const face = this.#covering([code], isEmoji(code)) ?? this.primary;
    return face.glyph(face.indexOf(code));
  }

  /** The best face with all of `codes`, of the wanted kind if there is one. */
  #covering(codes: readonly number[], colored: boolean): Face | undefined {
    const inPrimary = codes.every((code) => this.primary.indexOf(code) !== 0);
    if (inPrimary && (this.primary.colored || !colored)) return this.primary;
    const fc = fontconfig();
    for (const wanted of [colored, !colored]) {
      for (const candidate of this.#sorted()) {
        if (candidate.colored !== wanted) continue;
        if (!codes.every((code) => fc.FcCharSetHasChar(candidate.characters, code))) continue;
        const face = this.#fallback(candidate);
        if (face) return face;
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
    const fc = fontconfig(), result = new Struct(8), charset = cString("charset"), color = cString("color");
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
    return this.#candidates = candidates;
  }

  #request(use: (request: NonNullPointer) => Pointer): Pointer {
    const fc = fontconfig();
    const request = fc.FcNameParse(cString(`${this.#style}:pixelsize=${this.#size / 64}`));
    if (!request) throw new SyntaxError(`Cannot load the font "${this.#style}": fontconfig does not accept its name`);
    fc.FcConfigSubstitute(null, request, FC.FcMatchPattern);
    // Added last, this counts only where neither the name nor the configuration has a say.
    fc.FcPatternAddInteger(request, cString("hintstyle"), FC.FC_HINT_SLIGHT);
    fc.FcDefaultSubstitute(request);
    const result = use(request);
    fc.FcPatternDestroy(request);
    return result;
  }

  #open(choose: (request: NonNullPointer) => Pointer): Face | undefined {
    const match = this.#request(choose);
    if (!match) return undefined;
    const [index, antialias, hinting, hintStyle, autohint, embolden, matrix, rgba, lcdFilter, ...path] = format(
      match,
      SETTINGS,
    ).split("\n");
    fontconfig().FcPatternDestroy(match);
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
  return (emojiByDefault ??= new RegExp("\\p{Emoji_Presentation}", "u")).test(String.fromCodePoint(code));
}
