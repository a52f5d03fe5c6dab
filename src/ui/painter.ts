import { type Canvas, setViewport } from "../graphics/canvas.ts";
import { checkNumber, refusal } from "../base/checks.ts";
import { checkColor, type Color } from "../base/color.ts";
import type { Font } from "../font/font.ts";
import { GC } from "../raster/gc.ts";
import { intersect, type Rect } from "../base/rect.ts";
import type { Image } from "../raster/image.ts";
import { iconImage } from "./icons/icon_images.ts";
import { checkIcon, type Icon, ICON_SIZE, iconLines, type IconName, iconWidth } from "./icons/icons.ts";
import { parseLabel } from "./mnemonic.ts";
import type { Style } from "./style.ts";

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

/** Where the widget that is being painted lies in its window, and how it looks. */
interface View {
  readonly x: number;
  readonly y: number;
  readonly clip: Rect;
  readonly style: Style;
}

const MOST_ICON_SIZE = 8192;
const DISABLED_OPACITY = 0.4;

let sharedGC: GC | undefined;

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
  #view: View;

  /** @internal */
  constructor(canvas: Canvas, style: Style, clip: Rect, showsMnemonics: boolean) {
    this.canvas = canvas;
    this.style = style;
    sharedGC ??= new GC();
    this.#gc = sharedGC;
    this.#view = { x: 0, y: 0, clip, style };
    this.#showsMnemonics = showsMnemonics;
  }

  /** The part of the widget that needs drawing. Drawing outside it is harmless, but wasted. */
  get damage(): Rect {
    const { x, y, clip } = this.#view;
    return { x: clip.x - x, y: clip.y - y, width: clip.width, height: clip.height };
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

  /** Draws a built-in icon, 16 logical pixels square, in the middle of a rectangle. */
  icon(name: IconName, rect: Rect, color: Color): void;
  /**
   * Draws any icon in the middle of a rectangle, `size` device pixels high. A picture keeps its proportions, shrinks to
   * fit the rectangle's width, and is faint if `color` is that of disabled text.
   */
  icon(icon: Icon, rect: Rect, color: Color, size?: number): void;
  icon(icon: Icon, rect: Rect, color: Color, size: number = this.style.px(ICON_SIZE)): void {
    if (!checkIcon(icon, "draw the icon")) throw refusal(icon, "draw the icon", "an Image, or the name of an icon");
    checkNumber(size, "draw an icon of the size", 0, MOST_ICON_SIZE);
    if (typeof icon !== "string") return this.#picture(icon, rect, checkColor(color, "draw an icon in"), size);
    const { width, lines } = iconLines(icon, rect, size);
    this.#gc.foreground = color;
    this.#gc.lineWidth = width;
    for (const points of lines) this.canvas.drawSmoothLines(this.#gc, points);
  }

  /** Runs `draw` with drawing confined to a rectangle, unless none of it needs drawing. */
  clipped(rect: Rect, draw: () => void): void {
    this.within(rect, 0, 0, this.style, draw);
  }

  /** @internal As `clipped`, with the origin moved and another style. */
  within(rect: Rect, dx: number, dy: number, style: Style, draw: () => void): void {
    const outer = this.#view;
    const clip = intersect(outer.clip, {
      x: outer.x + rect.x,
      y: outer.y + rect.y,
      width: rect.width,
      height: rect.height,
    });
    if (!clip) return;
    this.#look({ x: outer.x + dx, y: outer.y + dy, clip, style });
    try {
      draw();
    } finally {
      this.#look(outer);
    }
  }

  #look(view: View): void {
    this.#view = view;
    (this as { style: Style }).style = view.style;
    setViewport(this.canvas, view.x, view.y, view.clip);
  }

  #picture(source: Image, rect: Rect, color: number, size: number): void {
    const natural = iconWidth(source, size);
    const width = Math.floor(Math.min(natural, rect.width));
    const height = Math.round(size * width / natural);
    if (width < 1 || height < 1 || source.data.length === 0) return;
    const { colors } = this.style;
    const faint = color === colors.disabledText;
    const image = iconImage(source, width, height, faint ? colors.text : color);
    const x = rect.x + (rect.width - width >> 1);
    const y = rect.y + (rect.height - height >> 1);
    this.canvas.drawImage(image, x, y, { opacity: faint ? DISABLED_OPACITY : 1 });
  }
}
