import { checkColor, type Color } from "../base/color.ts";
import { Font } from "../font/font.ts";
import type {
  ArcMode,
  CapStyle,
  Clip,
  FillRule,
  FillStyle,
  GCFunction,
  GCOptions,
  GCState,
  GCValues,
  JoinStyle,
  LineStyle,
} from "./gc_values.ts";
import { checkImage, Image } from "./image.ts";
import { Region } from "./region.ts";
import { checkCoordinate, checkOptions, checkRect, disposedError, show } from "./surface.ts";

/** @internal The key of a GC's state. */
export const GC_STATE: unique symbol = Symbol("state");

/** @internal Indexed by the protocol's codes. */
export const GC_FUNCTIONS: readonly GCFunction[] = [
  "clear",
  "and",
  "andReverse",
  "copy",
  "andInverted",
  "noop",
  "xor",
  "or",
  "nor",
  "equiv",
  "invert",
  "orReverse",
  "copyInverted",
  "orInverted",
  "nand",
  "set",
];
/** @internal Indexed by the protocol's codes. */
export const LINE_STYLES: readonly LineStyle[] = ["solid", "onOffDash", "doubleDash"];
/** @internal Indexed by the protocol's codes. */
export const CAP_STYLES: readonly CapStyle[] = ["notLast", "butt", "round", "projecting"];
/** @internal Indexed by the protocol's codes. */
export const JOIN_STYLES: readonly JoinStyle[] = ["miter", "round", "bevel"];
/** @internal Indexed by the protocol's codes. */
export const FILL_RULES: readonly FillRule[] = ["evenOdd", "winding"];
/** @internal Indexed by the protocol's codes. */
export const ARC_MODES: readonly ArcMode[] = ["chord", "pieSlice"];
/** @internal Indexed by the protocol's codes. */
export const FILL_STYLES: readonly FillStyle[] = ["solid", "tiled", "stippled", "opaqueStippled"];

const KEYS: readonly (keyof GCValues)[] = [
  "foreground",
  "background",
  "function",
  "planeMask",
  "lineWidth",
  "lineStyle",
  "capStyle",
  "joinStyle",
  "dashes",
  "dashOffset",
  "fillRule",
  "arcMode",
  "fillStyle",
  "tile",
  "stipple",
  "patternX",
  "patternY",
  "clip",
  "clipX",
  "clipY",
  "font",
];
const DEFAULT_DASHES = Object.freeze([4, 4]);

/** A graphics context: the colours, line attributes, patterns, clip and font to draw with. It suits every surface. */
export class GC implements Disposable {
  /** @internal What drawing code reads. */
  readonly [GC_STATE]: GCState = {
    foreground: 0,
    background: 0xffffff,
    function: "copy",
    planeMask: 0xffffff,
    lineWidth: 0,
    lineStyle: "solid",
    capStyle: "butt",
    joinStyle: "miter",
    dashes: DEFAULT_DASHES,
    dashOffset: 0,
    fillRule: "evenOdd",
    arcMode: "pieSlice",
    fillStyle: "solid",
    tile: undefined,
    stipple: undefined,
    patternX: 0,
    patternY: 0,
    clip: undefined,
    clipX: 0,
    clipY: 0,
    font: undefined,
    version: 0,
    styleVersion: 0,
    clipRegion: undefined,
    tilePixels: undefined,
    stipplePixels: undefined,
    disposed: false,
    onDispose: undefined,
  };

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
    this.#change("function", checkChoice(value, GC_FUNCTIONS, "function"));
  }

  /** The bits of `0xRRGGBB` that drawing may change. All by default. */
  get planeMask(): number {
    return this.#state.planeMask;
  }
  set planeMask(value: number) {
    this.#change("planeMask", checkNumber(value, 0xffffffff, "plane mask") & 0xffffff);
  }

  /** Up to 65535 pixels. The default, 0, draws the fastest one-pixel line. */
  get lineWidth(): number {
    return this.#state.lineWidth;
  }
  set lineWidth(value: number) {
    this.#change("lineWidth", checkNumber(value, 65535, "line width"));
  }

  /** Whether lines are dashed. `"solid"` by default. */
  get lineStyle(): LineStyle {
    return this.#state.lineStyle;
  }
  set lineStyle(value: LineStyle) {
    this.#change("lineStyle", checkChoice(value, LINE_STYLES, "line style"));
  }

  /** How lines and dashes end. `"butt"` by default. */
  get capStyle(): CapStyle {
    return this.#state.capStyle;
  }
  set capStyle(value: CapStyle) {
    this.#change("capStyle", checkChoice(value, CAP_STYLES, "cap style"));
  }

  /** How wide lines meet. `"miter"` by default. */
  get joinStyle(): JoinStyle {
    return this.#state.joinStyle;
  }
  set joinStyle(value: JoinStyle) {
    this.#change("joinStyle", checkChoice(value, JOIN_STYLES, "join style"));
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
    this.#change("dashOffset", checkNumber(value, 65535, "dash offset"));
  }

  /** Which parts of a polygon that crosses itself are inside. `"evenOdd"` by default. */
  get fillRule(): FillRule {
    return this.#state.fillRule;
  }
  set fillRule(value: FillRule) {
    this.#change("fillRule", checkChoice(value, FILL_RULES, "fill rule"));
  }

  /** How a filled arc is closed. `"pieSlice"` by default. */
  get arcMode(): ArcMode {
    return this.#state.arcMode;
  }
  set arcMode(value: ArcMode) {
    this.#change("arcMode", checkChoice(value, ARC_MODES, "arc mode"));
  }

  /** What lines and fills are painted with. `"solid"` by default, and while the pattern named is unset. */
  get fillStyle(): FillStyle {
    return this.#state.fillStyle;
  }
  set fillStyle(value: FillStyle) {
    this.#change("fillStyle", checkChoice(value, FILL_STYLES, "fill style"));
  }

  /** The picture that `"tiled"` repeats. Its pixels are copied when it is set, and its alpha is ignored. */
  get tile(): Image | undefined {
    return this.#state.tile;
  }
  set tile(value: Image | undefined) {
    this.#change(
      "tilePixels",
      value === undefined ? value : checkPattern(value, "set the tile").clone({ format: "rgb" }),
    );
    this.#change("tile", value);
  }

  /** The bitmap that the stippled fill styles repeat. Its pixels are copied when it is set. */
  get stipple(): Image | undefined {
    return this.#state.stipple;
  }
  set stipple(value: Image | undefined) {
    const action = "set the stipple";
    this.#change(
      "stipplePixels",
      value === undefined ? value : checkBitmap(checkPattern(value, action), action).clone(),
    );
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
    let region;
    if (value === undefined || value instanceof Region) region = value;
    else if (value instanceof Image) region = Region.fromImage(checkBitmap(value, action));
    else region = new Region(value = Object.freeze(checkRect(value, action)));
    if (!region || !state.clipRegion?.equals(region)) this.#change("clipRegion", region);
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
      throw new TypeError(`Cannot set the font to ${show(font)}: it must be a Font or a fontconfig name`);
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
    if (!Array.isArray(keys)) throw new TypeError(`Cannot ${action}: the keys are ${show(keys)}, but must be an array`);
    for (const key of Array.from(keys, (key) => checkKey(key, action))) {
      if (key === "foreground") this.foreground = source.foreground;
      else if (key === "font") this.font = source.font;
      else if (key === "dashes") this.dashes = source.dashes;
      else if (key === "clip") state.clip = source.clip;
      else this.#change(key, source[key]);
      if (key === "tile") this.#change("tilePixels", source.tilePixels);
      if (key === "stipple") this.#change("stipplePixels", source.stipplePixels);
      if (key === "clip") this.#change("clipRegion", source.clipRegion);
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
    state.onDispose =
      state.tilePixels =
      state.stipplePixels =
      state.clipRegion =
        undefined;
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
      const key = checkKey(name, "set a GC's values");
      const value = values[key];
      const canBeUnset = key === "tile" || key === "stipple" || key === "clip" || key === "font";
      if (value !== undefined || canBeUnset) (this as Record<keyof GCValues, unknown>)[key] = value;
    }
  }
}

/** @internal The state of a caller's GC. Throws "Cannot `action`: ..." if it is not a GC or has been disposed. */
export function gcState(gc: GC, action: string): GCState {
  const state = gc?.[GC_STATE];
  if (state !== undefined && !state.disposed) return state;
  throw state ? disposedError(action, "the GC") : new TypeError(`Cannot ${action}: expected a GC, but got ${show(gc)}`);
}

let lastNamed: { name: string; font: Font } | undefined;

/** Spares a program that names its font before every draw call from opening it each time. */
function namedFont(name: string): Font {
  if (lastNamed?.name !== name) lastNamed = { name, font: new Font(name) };
  return lastNamed.font;
}

function checkKey(key: string, action: string): keyof GCValues {
  if ((KEYS as readonly string[]).includes(key)) return key as keyof GCValues;
  throw new TypeError(`Cannot ${action}: ${show(key)} is not one of ${KEYS.join(", ")}`);
}

function checkChoice<Choice extends string>(value: Choice, choices: readonly Choice[], name: string): Choice {
  if (choices.includes(value)) return value;
  throw new TypeError(`Cannot set the ${name} to ${show(value)}: it must be one of ${choices.map(show).join(", ")}`);
}

function checkNumber(value: number, max: number, name: string, min = 0): number {
  if (typeof value === "number" && value >= min && value <= max) return Math.abs(Math.round(value));
  const Failure = typeof value === "number" ? RangeError : TypeError;
  throw new Failure(`Cannot set the ${name} to ${show(value)}: it must be a number from ${min} to ${max}`);
}

function checkDashes(dashes: ArrayLike<number>): readonly number[] {
  if (!Array.isArray(dashes) && (!ArrayBuffer.isView(dashes) || dashes instanceof DataView)) {
    throw new TypeError(`Cannot set the dashes to ${show(dashes)}: they must be an array of lengths`);
  }
  if (dashes.length === 0 || dashes.length > 1024) {
    throw new RangeError(`Cannot set ${dashes.length} dashes: there must be from 1 to 1024`);
  }
  return Object.freeze(Array.from(dashes, (length: number) => checkNumber(length, 255, "length of a dash", 1)));
}

function checkPattern(image: Image, action: string): Image {
  if (checkImage(image, action).data.length > 0) return image;
  throw new RangeError(`Cannot ${action}: the image has no pixels`);
}

function checkBitmap(image: Image, action: string): Image {
  if (image.format === "bitmap") return image;
  throw new TypeError(`Cannot ${action}: the image's format is "${image.format}", but must be "bitmap"`);
}
