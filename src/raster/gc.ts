import { checkArray, checkChoice, checkNumber, checkOptions, refusal } from "../base/checks.ts";
import { checkColor, type Color } from "../base/color.ts";
import { Font } from "../font/font.ts";
import { type Band, rectangleBands, sameBands } from "./bands.ts";
import {
  ARC_MODES,
  CAP_STYLES,
  defaultState,
  FILL_RULES,
  FILL_STYLES,
  GC_FUNCTIONS,
  GC_STATE,
  type GCState,
  gcState,
  JOIN_STYLES,
  LINE_STYLES,
} from "./gc_state.ts";
import type {
  ArcMode,
  CapStyle,
  Clip,
  FillRule,
  FillStyle,
  GCFunction,
  GCOptions,
  GCValues,
  JoinStyle,
  LineStyle,
} from "./gc_values.ts";
import { checkImage, Image } from "./image.ts";
import { bandsOf, Region } from "./region.ts";
import { checkCoordinate, checkRect, isList } from "./surface.ts";

// deno-fmt-ignore
const KEYS: readonly (keyof GCValues)[] = [
  "foreground", "background", "function", "planeMask", "lineWidth", "lineStyle", "capStyle", "joinStyle", "dashes",
  "dashOffset", "fillRule", "arcMode", "fillStyle", "tile", "stipple", "patternX", "patternY", "clip", "clipX", "clipY",
  "font",
];
const MAX_DASHES = 1024;

/** A graphics context: the colours, line attributes, patterns, clip and font to draw with. It suits every surface. */
export class GC implements Disposable {
  /** @internal What drawing code reads. */
  readonly [GC_STATE]: GCState = defaultState();

  /** Makes a GC that draws thin, solid, black lines, except where `values` says otherwise. */
  constructor(values?: GCOptions) {
    if (values !== undefined) this.#assign(values);
  }

  /** The colour of what is drawn. Black by default. */
  get foreground(): number {
    return this.#state.foreground;
  }
  set foreground(value: Color) {
    const state = gcState(this, "set the foreground");
    const color = checkColor(value, "set the foreground to");
    if (color === state.foreground) return;
    state.foreground = color;
    state.version++;
  }

  /** The colour of the gaps in double dashes and opaque stipples. White by default. */
  get background(): number {
    return this.#state.background;
  }
  set background(value: Color) {
    this.#change("background", checkColor(value, "set the background to"));
  }

  /** How a drawn colour combines with the pixel under it. `"copy"` by default. */
  get function(): GCFunction {
    return this.#state.function;
  }
  set function(value: GCFunction) {
    this.#change("function", checkChoice(value, "set the function to", GC_FUNCTIONS));
  }

  /** The bits of `0xRRGGBB` that drawing may change. All by default. */
  get planeMask(): number {
    return this.#state.planeMask;
  }
  set planeMask(value: number) {
    this.#change("planeMask", checkRounded(value, "set the plane mask to", 0, 0xffffffff) & 0xffffff);
  }

  /** Up to 65535 pixels. The default, 0, draws the fastest one-pixel line. */
  get lineWidth(): number {
    return this.#state.lineWidth;
  }
  set lineWidth(value: number) {
    this.#change("lineWidth", checkRounded(value, "set the line width to", 0, 65535));
  }

  /** Whether lines are dashed. `"solid"` by default. */
  get lineStyle(): LineStyle {
    return this.#state.lineStyle;
  }
  set lineStyle(value: LineStyle) {
    this.#change("lineStyle", checkChoice(value, "set the line style to", LINE_STYLES));
  }

  /** How lines and dashes end. `"butt"` by default. */
  get capStyle(): CapStyle {
    return this.#state.capStyle;
  }
  set capStyle(value: CapStyle) {
    this.#change("capStyle", checkChoice(value, "set the cap style to", CAP_STYLES));
  }

  /** How wide lines meet. `"miter"` by default. */
  get joinStyle(): JoinStyle {
    return this.#state.joinStyle;
  }
  set joinStyle(value: JoinStyle) {
    this.#change("joinStyle", checkChoice(value, "set the join style to", JOIN_STYLES));
  }

  /** Lengths of dashes and gaps in turn, each from 1 to 255. `[4, 4]` by default. */
  get dashes(): readonly number[] {
    return this.#state.dashes;
  }
  set dashes(value: ArrayLike<number>) {
    const state = gcState(this, "set the dashes");
    const dashes = checkDashes(value);
    if (dashes.length !== state.dashes.length || dashes.some((length, i) => length !== state.dashes[i])) {
      this.#change("dashes", dashes);
    }
  }

  /** How far into the dash pattern a line starts, up to 65535. 0 by default. */
  get dashOffset(): number {
    return this.#state.dashOffset;
  }
  set dashOffset(value: number) {
    this.#change("dashOffset", checkRounded(value, "set the dash offset to", 0, 65535));
  }

  /** Which parts of a polygon that crosses itself are inside. `"evenOdd"` by default. */
  get fillRule(): FillRule {
    return this.#state.fillRule;
  }
  set fillRule(value: FillRule) {
    this.#change("fillRule", checkChoice(value, "set the fill rule to", FILL_RULES));
  }

  /** How a filled arc is closed. `"pieSlice"` by default. */
  get arcMode(): ArcMode {
    return this.#state.arcMode;
  }
  set arcMode(value: ArcMode) {
    this.#change("arcMode", checkChoice(value, "set the arc mode to", ARC_MODES));
  }

  /** What lines and fills are painted with. `"solid"` by default, and while the pattern named is unset. */
  get fillStyle(): FillStyle {
    return this.#state.fillStyle;
  }
  set fillStyle(value: FillStyle) {
    this.#change("fillStyle", checkChoice(value, "set the fill style to", FILL_STYLES));
  }

  /** The picture that `"tiled"` repeats. Its pixels are copied when it is set, and its alpha is ignored. */
  get tile(): Image | undefined {
    return this.#state.tile;
  }
  set tile(value: Image | undefined) {
    if (value !== undefined) checkPattern(value, "set the tile");
    this.#change("tilePixels", value?.clone({ format: "rgb" }));
    this.#change("tile", value);
  }

  /** The bitmap that the stippled fill styles repeat. Its pixels are copied when it is set. */
  get stipple(): Image | undefined {
    return this.#state.stipple;
  }
  set stipple(value: Image | undefined) {
    if (value !== undefined) {
      checkPattern(value, "set the stipple");
      checkBitmap(value, "set the stipple");
    }
    this.#change("stipplePixels", value?.clone());
    this.#change("stipple", value);
  }

  /** Where the left edge of the tile or stipple lies. 0 by default. */
  get patternX(): number {
    return this.#state.patternX;
  }
  set patternX(value: number) {
    this.#change("patternX", checkCoordinate(value, "set the pattern origin", "x"));
  }

  /** Where the top edge of the tile or stipple lies. 0 by default. */
  get patternY(): number {
    return this.#state.patternY;
  }
  set patternY(value: number) {
    this.#change("patternY", checkCoordinate(value, "set the pattern origin", "y"));
  }

  /** The only pixels that drawing may change. A rectangle or mask is copied when it is set. */
  get clip(): Clip | undefined {
    return this.#state.clip;
  }
  set clip(value: Clip | undefined) {
    const action = "set the clip";
    const state = gcState(this, action);
    let bands: readonly Band[] | undefined;
    if (value instanceof Region) {
      bands = bandsOf(value, action);
    } else if (value instanceof Image) {
      bands = bandsOf(Region.fromImage(checkBitmap(value, action)), action);
    } else if (value !== undefined) {
      value = Object.freeze(checkRect(value, action));
      bands = rectangleBands(value);
    }
    const isSame = bands && state.clipBands && sameBands(bands, state.clipBands);
    if (!isSame) this.#change("clipBands", bands);
    state.clip = value;
  }

  /** How far the clip is moved right. 0 by default. */
  get clipX(): number {
    return this.#state.clipX;
  }
  set clipX(value: number) {
    this.#change("clipX", checkCoordinate(value, "set the clip origin", "x"));
  }

  /** How far the clip is moved down. 0 by default. */
  get clipY(): number {
    return this.#state.clipY;
  }
  set clipY(value: number) {
    this.#change("clipY", checkCoordinate(value, "set the clip origin", "y"));
  }

  /** The font of text, or its fontconfig name. Unset, text is drawn in `Font.default`. */
  get font(): Font | undefined {
    return this.#state.font;
  }
  set font(value: Font | string | undefined) {
    const state = gcState(this, "set the font");
    const font = typeof value === "string" ? namedFont(value) : value;
    if (font === state.font) return;
    if (font !== undefined && !(font instanceof Font)) {
      throw refusal(font, "set the font to", "a Font or a fontconfig name");
    }
    state.font = font;
    state.version++;
  }

  /** A snapshot of every value. */
  get values(): GCValues {
    const state = this.#state;
    return Object.fromEntries(KEYS.map((key) => [key, state[key]])) as unknown as GCValues;
  }

  /** Whether the GC has been disposed. */
  get disposed(): boolean {
    return this[GC_STATE].disposed;
  }

  /**
   * Changes several values, or none if one is refused. `undefined` unsets the tile, stipple, clip or font, and leaves
   * any other value alone.
   */
  set(values: GCOptions): void {
    const state = gcState(this, "change a GC");
    const before = { ...state };
    try {
      this.#assign(values);
    } catch (error) {
      Object.assign(state, before);
      throw error;
    }
  }

  /** Makes an independent GC with the same values. */
  clone(): GC {
    const copy = new GC();
    Object.assign(copy[GC_STATE], gcState(this, "clone a GC"), { onDispose: undefined });
    return copy;
  }

  /** Takes the named values, or all of them, from another GC. */
  copyFrom(other: GC, keys: readonly (keyof GCValues)[] = KEYS): void {
    const action = "copy a GC";
    const state = gcState(this, action);
    const source = gcState(other, action);
    for (const key of checkArray(keys, "copy a GC by the keys")) checkChoice(key, "copy a GC's value", KEYS);
    for (const key of keys) {
      if (key === "foreground") this.foreground = source.foreground;
      else if (key === "font") this.font = source.font;
      else if (key === "dashes") this.dashes = source.dashes;
      else if (key === "clip") state.clip = source.clip;
      else this.#change(key, source[key]);
      if (key === "tile") this.#change("tilePixels", source.tilePixels);
      if (key === "stipple") this.#change("stipplePixels", source.stipplePixels);
      if (key === "clip") this.#change("clipBands", source.clipBands);
    }
  }

  /** Frees what any display holds for this GC. Its font and images are left alone. Disposing twice is harmless. */
  dispose(): void {
    const state = this[GC_STATE];
    if (state.disposed) return;
    state.disposed = true;
    state.version++;
    state.styleVersion++;
    state.onDispose?.();
    state.onDispose = undefined;
    state.tilePixels = undefined;
    state.stipplePixels = undefined;
    state.clipBands = undefined;
  }

  /** Calls {@linkcode GC.dispose}. */
  [Symbol.dispose](): void {
    this.dispose();
  }

  get #state(): GCState {
    return gcState(this, "use a GC");
  }

  #change<Key extends keyof GCState>(key: Key, value: GCState[Key]): void {
    const state = this.#state;
    if (state[key] === value) return;
    state[key] = value;
    state.version++;
    state.styleVersion++;
  }

  #assign(values: GCOptions): void {
    checkOptions(values, "set a GC's values");
    for (const name of Object.keys(values instanceof GC ? values.values : values)) {
      const key = checkChoice(name, "set a GC's value", KEYS);
      const value = values[key];
      const canBeUnset = key === "tile" || key === "stipple" || key === "clip" || key === "font";
      if (value !== undefined || canBeUnset) (this as Record<keyof GCValues, unknown>)[key] = value;
    }
  }
}

let lastNamed: { name: string; font: Font } | undefined;

/** Spares a program that names its font before every draw call from opening it each time. */
function namedFont(name: string): Font {
  if (lastNamed?.name !== name) lastNamed = { name, font: new Font(name) };
  return lastNamed.font;
}

function checkRounded(value: number, action: string, min: number, max: number): number {
  // The absolute value turns -0 into 0.
  return Math.abs(Math.round(checkNumber(value, action, min, max)));
}

function checkDashes(dashes: ArrayLike<number>): readonly number[] {
  if (!isList(dashes)) throw refusal(dashes, "set the dashes to", "an array of lengths");
  checkNumber(dashes.length, "set the number of dashes to", 1, MAX_DASHES);
  return Object.freeze(Array.from(dashes, (length) => checkRounded(length, "set the length of a dash to", 1, 255)));
}

function checkPattern(image: Image, action: string): Image {
  if (checkImage(image, action).data.length > 0) return image;
  throw new RangeError(`Cannot ${action}: the image has no pixels`);
}

function checkBitmap(image: Image, action: string): Image {
  if (image.format === "bitmap") return image;
  throw refusal(image.format, `${action} to an image of the format`, '"bitmap"');
}
