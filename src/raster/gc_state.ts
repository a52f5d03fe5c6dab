import { refusal } from "../base/checks.ts";
import type { Band } from "./bands.ts";
import type { GC } from "./gc.ts";
import type {
  ArcMode,
  CapStyle,
  FillRule,
  FillStyle,
  GCFunction,
  GCValues,
  JoinStyle,
  LineStyle,
} from "./gc_values.ts";
import type { Image } from "./image.ts";
import { disposedError } from "./surface.ts";

/**
 * The key of a GC's state. A GC holds images and an image draws with a GC, so one of them must know the other without
 * importing its class. Reading the key also checks a caller's GC, in one step.
 */
export const GC_STATE: unique symbol = Symbol("state");

/** What drawing code reads from a GC. Only the GC writes to it, except for `onDispose`. */
export interface GCState extends GCValues {
  /** Grows whenever a value really changes. */
  version: number;
  /** Like `version`, but blind to the foreground and the font, which change most often. */
  styleVersion: number;
  /** The clip, whatever its kind, before `clipX` and `clipY` move it. */
  clipBands: readonly Band[] | undefined;
  /** A private "rgb" copy of the tile. It never changes, so it can key a cache. */
  tilePixels: Image | undefined;
  /** A private copy of the stipple. It never changes, so it can key a cache. */
  stipplePixels: Image | undefined;
  /** Whether the GC has been disposed. */
  disposed: boolean;
  /** Runs once, at disposal. It is not cloned. */
  onDispose: (() => void) | undefined;
}

// Each of these lists is in the order of the protocol's codes.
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
export const LINE_STYLES: readonly LineStyle[] = ["solid", "onOffDash", "doubleDash"];
export const CAP_STYLES: readonly CapStyle[] = ["notLast", "butt", "round", "projecting"];
export const JOIN_STYLES: readonly JoinStyle[] = ["miter", "round", "bevel"];
export const FILL_RULES: readonly FillRule[] = ["evenOdd", "winding"];
export const ARC_MODES: readonly ArcMode[] = ["chord", "pieSlice"];
export const FILL_STYLES: readonly FillStyle[] = ["solid", "tiled", "stippled", "opaqueStippled"];

const DEFAULT_DASHES = Object.freeze([4, 4]);

/** The state of a new GC. */
export function defaultState(): GCState {
  return {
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
    clipBands: undefined,
    tilePixels: undefined,
    stipplePixels: undefined,
    disposed: false,
    onDispose: undefined,
  };
}

/** The state of a caller's GC. Throws if it is not a GC or has been disposed. `action` is as in "draw a line". */
export function gcState(gc: GC, action: string): GCState {
  const state = gc?.[GC_STATE];
  if (state !== undefined && !state.disposed) return state;
  throw state ? disposedError(action, "the GC") : refusal(gc, `${action} with`, "a GC");
}

/** The tile or stipple that the fill style calls for, if it has been set. */
export function patternOf(state: GCState): Image | undefined {
  if (state.fillStyle === "solid") return undefined;
  return state.fillStyle === "tiled" ? state.tilePixels : state.stipplePixels;
}
