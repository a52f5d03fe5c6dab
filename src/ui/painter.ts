import { type Canvas, setViewport } from "../graphics/canvas.ts";
import type { Color } from "../base/color.ts";
import type { Font } from "../font/font.ts";
import { GC } from "../raster/gc.ts";
import { intersect, type Rect } from "../base/rect.ts";
import { parseLabel } from "./mnemonic.ts";
import type { Style } from "./style.ts";

/** The marks that {@linkcode Painter.icon} draws. */
export type IconName = "check" | "close" | "plus" | "minus" | "up" | "down" | "left" | "right";

/** How {@linkcode Painter.box} fills and outlines. */
export interface PaintBoxOptions {
  /** The colour inside. By default none. */
  fill?: Color;
  /** The colour of the outline, which lies inside the rectangle. By default none. */
  border?: Color;
  /** By default the style's thin line. */
  borderWidth?: number;
  /** By default the style's. */
  radius?: number;
}

/** How {@linkcode Painter.text} sets a line of text in a rectangle. */
export interface PaintTextOptions {
  /** By default the theme's text colour. */
  color?: Color;
  /** By default the interface's font. */
  font?: Font;
  /** By default `"start"`. */
  align?: "start" | "center" | "end";
  /** Whether `_` marks a mnemonic, which is underlined while the keyboard is being used to pick one. */
  mnemonic?: boolean;
}

/** Strokes on a 16 by 16 grid. */
// deno-fmt-ignore
const ICONS: Record<IconName, readonly (readonly number[])[]> = {
  check: [[4, 8.4, 6.8, 11.2, 12, 5]],
  close: [[4.5, 4.5, 11.5, 11.5], [11.5, 4.5, 4.5, 11.5]],
  plus: [[8, 3.5, 8, 12.5], [3.5, 8, 12.5, 8]],
  minus: [[4, 8, 12, 8]],
  up: [[4, 10, 8, 6, 12, 10]],
  down: [[4, 6, 8, 10, 12, 6]],
  left: [[10, 4, 6, 8, 10, 12]],
  right: [[6, 4, 10, 8, 6, 12]],
};

/** Every {@linkcode IconName}, for checking one. */
export const ICON_NAMES = Object.keys(ICONS) as readonly IconName[];

/** How far below the top of a box the baseline lies of a line of text in its middle. */
export function baselineIn(height: number, font: Font): number {
  return (height - font.height >> 1) + font.ascent;
}

/** What a widget draws with. Coordinates are device pixels from the widget's corner, and drawing is clipped to it. */
export class Painter {
  /** The window's back buffer, moved and clipped to the widget, for what the methods here do not cover. */
  readonly canvas: Canvas;
  /** The widget's style. */
  readonly style: Style;
  readonly #gc: GC;
  readonly #showsMnemonics: boolean;
  #x = 0;
  #y = 0;
  #clip: Rect;

  /** @internal */
  constructor(canvas: Canvas, style: Style, clip: Rect, showsMnemonics: boolean) {
    this.canvas = canvas;
    this.style = style;
    this.#gc = scratch ??= new GC();
    this.#clip = clip;
    this.#showsMnemonics = showsMnemonics;
  }

  /** The part of the widget that needs drawing. Drawing outside it is harmless, but wasted. */
  get damage(): Rect {
    const { x, y, width, height } = this.#clip;
    return { x: x - this.#x, y: y - this.#y, width, height };
  }

  /** Fills a rectangle. */
  fill({ x, y, width, height }: Rect, color: Color): void {
    if (width <= 0 || height <= 0) return;
    this.#gc.foreground = color;
    this.canvas.fillRectangle(this.#gc, x, y, width, height);
  }

  /** Draws a rectangle with anti-aliased corners. */
  box({ x, y, width, height }: Rect, options: PaintBoxOptions): void {
    if (width <= 0 || height <= 0) return;
    const gc = this.#gc;
    const { fill, border, borderWidth = this.style.line, radius = this.style.radius } = options;
    if (fill !== undefined) {
      gc.foreground = fill;
      this.canvas.fillRoundedRectangle(gc, x, y, width, height, radius);
    }
    if (border === undefined) return;
    gc.foreground = border;
    gc.lineWidth = borderWidth;
    this.canvas.drawRoundedRectangle(gc, x, y, width, height, radius);
  }

  /** Draws the ring that shows the keyboard's focus, just inside a rectangle. */
  focusRing(rect: Rect, radius: number = this.style.radius): void {
    this.box(rect, { border: this.style.colors.accent, borderWidth: this.style.px(2), radius });
  }

  /** Draws one line of text in the vertical middle of a rectangle, cut with an ellipsis if it is too wide. */
  text(text: string, rect: Rect, options: PaintTextOptions = {}): void {
    if (rect.width <= 0 || text === "") return;
    const { color = this.style.colors.text, font = this.style.font, align = "start" } = options;
    const label = options.mnemonic ? parseLabel(text) : undefined;
    const shown = font.truncate(label?.text ?? text, rect.width);
    const spare = align === "start" ? 0 : rect.width - font.measure(shown);
    const x = rect.x + Math.floor(align === "center" ? spare / 2 : spare);
    const baseline = rect.y + baselineIn(rect.height, font);
    this.#gc.foreground = color;
    this.#gc.font = font;
    this.canvas.drawString(this.#gc, x, baseline, shown);
    if (!this.#showsMnemonics || !label?.mnemonic || !shown.startsWith(label.mnemonic, label.index)) return;
    const [span] = font.layout(shown).ranges(label.index, label.index + label.mnemonic.length);
    if (span) {
      this.fill({ x: x + span.x, y: baseline + this.style.px(2), width: span.width, height: this.style.line }, color);
    }
  }

  /** Draws a mark, 16 logical pixels square, in the middle of a rectangle. */
  icon(name: IconName, rect: Rect, color: Color): void {
    const { scale } = this.style;
    const width = Math.round(scale * (name === "check" ? 1.8 : 1.4));
    // A line of odd width is crisp when it runs through the middle of its pixels.
    const middle = (start: number, length: number): number => start + (length >> 1) + width % 2 / 2;
    const centre = [middle(rect.x, rect.width), middle(rect.y, rect.height)];
    this.#gc.foreground = color;
    this.#gc.lineWidth = width;
    for (const points of ICONS[name]) {
      this.canvas.drawSmoothLines(this.#gc, points.map((value, i) => centre[i % 2] + (value - 8) * scale));
    }
  }

  /** Runs `draw` with drawing confined to a rectangle, unless none of it needs drawing. */
  clipped(rect: Rect, draw: () => void): void {
    this.within(rect, 0, 0, draw);
  }

  /** @internal As `clipped`, with the origin moved too. */
  within(rect: Rect, dx: number, dy: number, draw: () => void): void {
    const [x, y, outer] = [this.#x, this.#y, this.#clip];
    const clip = intersect(outer, { x: x + rect.x, y: y + rect.y, width: rect.width, height: rect.height });
    if (!clip) return;
    setViewport(this.canvas, this.#x = x + dx, this.#y = y + dy, this.#clip = clip);
    try {
      draw();
    } finally {
      setViewport(this.canvas, this.#x = x, this.#y = y, this.#clip = outer);
    }
  }
}

let scratch: GC | undefined;
