import type { Color } from "../base/color.ts";
import type { Font } from "../font/font.ts";
import type { Image } from "./image.ts";
import type { Rect } from "../base/rect.ts";
import type { Region } from "./region.ts";

/** X's sixteen ways to combine the bits of a drawn colour with those of the pixel under it. */
export type GCFunction =
  | "clear"
  | "and"
  | "andReverse"
  | "copy"
  | "andInverted"
  | "noop"
  | "xor"
  | "or"
  | "nor"
  | "equiv"
  | "invert"
  | "orReverse"
  | "copyInverted"
  | "orInverted"
  | "nand"
  | "set";

/** Whether a line is whole, dashed, or dashed with its gaps in the background colour. */
export type LineStyle = "solid" | "onOffDash" | "doubleDash";

/** How a line ends. `"notLast"` is `"butt"` without the last pixel of a thin line. */
export type CapStyle = "notLast" | "butt" | "round" | "projecting";

/** How wide lines meet. A miter sharper than 11 degrees becomes a bevel. */
export type JoinStyle = "miter" | "round" | "bevel";

/** Whether a point is inside when the outline circles it an odd number of times, or any number but zero. */
export type FillRule = "evenOdd" | "winding";

/** Whether a filled arc is closed by a straight line or through its centre. */
export type ArcMode = "chord" | "pieSlice";

/** The paint: the foreground, the tile, the foreground through the stipple, or that over the background. */
export type FillStyle = "solid" | "tiled" | "stippled" | "opaqueStippled";

/** What can limit drawing: a region, a rectangle, or the set pixels of a bitmap. */
export type Clip = Region | Rect | Image;

/** Every value of a GC, as it reads back. */
export interface GCValues {
  /** The colour of what is drawn. Black by default. */
  foreground: number;
  /** The colour of the gaps in double dashes and opaque stipples. White by default. */
  background: number;
  /** How a drawn colour combines with the pixel under it. `"copy"` by default. */
  function: GCFunction;
  /** The bits of `0xRRGGBB` that drawing may change. All by default. */
  planeMask: number;
  /** Up to 65535 pixels. The default, 0, draws the fastest one-pixel line. */
  lineWidth: number;
  /** Whether lines are dashed. `"solid"` by default. */
  lineStyle: LineStyle;
  /** How lines and dashes end. `"butt"` by default. */
  capStyle: CapStyle;
  /** How wide lines meet. `"miter"` by default. */
  joinStyle: JoinStyle;
  /** Lengths of dashes and gaps in turn, each from 1 to 255. `[4, 4]` by default. */
  dashes: readonly number[];
  /** How far into the dash pattern a line starts, up to 65535. 0 by default. */
  dashOffset: number;
  /** Which parts of a polygon that crosses itself are inside. `"evenOdd"` by default. */
  fillRule: FillRule;
  /** How a filled arc is closed. `"pieSlice"` by default. */
  arcMode: ArcMode;
  /** What lines and fills are painted with. `"solid"` by default, and while the pattern named is unset. */
  fillStyle: FillStyle;
  /** The picture that `"tiled"` repeats. Its pixels are copied when it is set, and its alpha is ignored. */
  tile: Image | undefined;
  /** The bitmap that the stippled fill styles repeat. Its pixels are copied when it is set. */
  stipple: Image | undefined;
  /** Where the left edge of the tile or stipple lies. 0 by default. */
  patternX: number;
  /** Where the top edge of the tile or stipple lies. 0 by default. */
  patternY: number;
  /** The only pixels that drawing may change. A rectangle or mask is copied when it is set. */
  clip: Clip | undefined;
  /** How far the clip is moved right. 0 by default. */
  clipX: number;
  /** How far the clip is moved down. 0 by default. */
  clipY: number;
  /** The font of text, or its fontconfig name. Unset, text is drawn in `Font.default`. */
  font: Font | undefined;
}

/** Values to give a GC. Colours and the font may be named. */
export interface GCOptions extends Partial<Omit<GCValues, "foreground" | "background" | "dashes" | "font">> {
  /** The colour of what is drawn. Black by default. */
  foreground?: Color;
  /** The colour of the gaps in double dashes and opaque stipples. White by default. */
  background?: Color;
  /** Lengths of dashes and gaps in turn, each from 1 to 255. `[4, 4]` by default. */
  dashes?: ArrayLike<number>;
  /** The font of text, or its fontconfig name. Unset, text is drawn in `Font.default`. */
  font?: Font | string;
}
