// The colour dialog's own controls.

import type { KeyEvent, PointerEvent } from "../app/events.ts";
import type { SizeHint } from "../app/window_geometry.ts";
import { contrastRatio, formatColor } from "../base/color.ts";
import type { Rect } from "../base/rect.ts";
import { word } from "../base/words.ts";
import { Image } from "../raster/image.ts";
import type { AccessibleInfo, AccessiblePart, AccessibleValue } from "../ui/accessible.ts";
import type { Painter } from "../ui/painter.ts";
import { Widget } from "../ui/widget.ts";
import { showsFocus } from "../ui/widget_access.ts";
import type { WidgetOptions } from "../ui/widget_options.ts";

/** A colour on offer. */
export interface Swatch {
  readonly color: number;
  readonly name: string;
}

/** The nearest share from 0 to 1. */
export function clamp(share: number): number {
  return Math.max(0, Math.min(1, share));
}

/** A gradient with a marker that the pointer and the arrow keys move. Positions run from 0 to 1, `y` upwards. */
export class Gradient extends Widget<{ change: { x: number; y: number } }> {
  #x = 0;
  #y = 0;
  #colorAt: (x: number, y: number) => number = () => 0;
  #key: number | undefined;
  #image: Image | undefined;
  readonly #upright: boolean;

  /** An upright one is a strip of hues, on which only `y` counts. The other has saturation and brightness. */
  constructor(upright: boolean, options: WidgetOptions) {
    super(options);
    this.role = "slider";
    this.focusable = true;
    this.#upright = upright;
  }

  /** Moves the marker. The gradient is worked out again only when `key` changes. */
  show(x: number, y: number, key: number, colorAt: (x: number, y: number) => number): void {
    if (key !== this.#key) this.#image = undefined;
    this.#x = x;
    this.#y = y;
    this.#key = key;
    this.#colorAt = colorAt;
    this.invalidate();
  }

  protected override accessibleInfo(): AccessibleInfo {
    if (this.#upright) return { orientation: "vertical", value: this.#valueOf("y", 360) };
    const saturation = this.#valueOf("x", 100);
    const brightness = this.#valueOf("y", 100);
    const values = { saturation: saturation.current, brightness: brightness.current };
    const bounds = this.#area;
    const parts: AccessiblePart[] = [
      { role: "slider", name: word("Saturation"), bounds, orientation: "horizontal", value: saturation },
      { role: "slider", name: word("Brightness"), bounds, orientation: "vertical", value: brightness },
    ];
    return {
      value: { ...saturation, text: word("Saturation {saturation}%, brightness {brightness}%", values) },
      parts: { count: parts.length, get: (index) => parts[index] },
    };
  }

  #valueOf(axis: "x" | "y", max: number): AccessibleValue {
    const position = { x: this.#x, y: this.#y };
    const set = (value: number): void => this.notify("change", { x: this.#x, y: this.#y, [axis]: clamp(value / max) });
    return { current: Math.round(position[axis] * max), min: 0, max, step: max / 100, set };
  }

  protected override paint(painter: Painter): void {
    const { style } = this;
    const area = this.#area;
    if (area.width < 2 || area.height < 2) return;
    if (this.#image?.width !== area.width || this.#image.height !== area.height) this.#image = this.#render(area);
    painter.canvas.drawImage(this.#image, area.x, area.y);
    if (showsFocus(this)) painter.focusRing({ ...this.bounds, x: 0, y: 0 }, style.radius + area.x);
    const size = style.px(14);
    const within = (share: number, start: number, length: number): number =>
      start + Math.round(Math.max(0, Math.min(length - size, share * length - size / 2)));
    const x = within(this.#x, area.x, area.width);
    const marker = { x, y: within(1 - this.#y, area.y, area.height), width: size, height: size };
    const fill = this.#colorAt(this.#x, this.#y);
    const border = contrastRatio(fill, 0xffffff) > 1.6 ? 0xffffff : 0x000000;
    painter.box(marker, { fill, border, borderWidth: style.px(2), radius: size / 2 });
  }

  protected override onKey({ key, ctrl, alt, shift }: KeyEvent): boolean {
    const step = shift ? 0.1 : 0.01;
    const dx = Number(key === "Right") - Number(key === "Left");
    const dy = Number(key === "Up") - Number(key === "Down");
    if (ctrl || alt || (dx === 0 && dy === 0)) return false;
    this.notify("change", { x: clamp(this.#x + dx * step), y: clamp(this.#y + (this.#upright ? dx + dy : dy) * step) });
    return true;
  }

  protected override onPointer({ type, button, x, y }: PointerEvent): boolean {
    if (button !== "left" || (type !== "pointerdown" && type !== "pointermove")) return false;
    const area = this.#area;
    this.notify("change", {
      x: clamp((x - area.x) / (area.width - 1)),
      y: 1 - clamp((y - area.y) / (area.height - 1)),
    });
    return true;
  }

  /** What the focus ring leaves. */
  get #area(): Rect {
    const inset = this.style.px(3);
    return { x: inset, y: inset, width: this.bounds.width - 2 * inset, height: this.bounds.height - 2 * inset };
  }

  #render({ width, height }: Rect): Image {
    const image = new Image(width, height, { format: "rgba" });
    const radius = Math.min(this.style.radius, width / 2);
    const past = (at: number, length: number): number => Math.max(0, radius - Math.min(at + 0.5, length - at - 0.5));
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        const dx = past(x, width);
        const dy = past(y, height);
        const alpha = dx && dy ? Math.round(255 * clamp(radius + 0.5 - Math.hypot(dx, dy))) : 255;
        image.setPixel(x, y, this.#colorAt(x / (width - 1), 1 - y / (height - 1)), alpha);
      }
    }
    return image;
  }
}

/** Colours side by side, one stop for Tab. A click or the arrow keys pick one. */
export class Swatches extends Widget<{ change: number }> {
  readonly #swatches: readonly Swatch[];
  #chosen = -1;

  constructor(swatches: readonly Swatch[], options: WidgetOptions) {
    super(options);
    this.role = "listbox";
    this.focusable = true;
    this.#swatches = swatches;
  }

  show(color: number): void {
    this.#chosen = this.#swatches.findIndex((swatch) => swatch.color === color);
    this.invalidate();
  }

  protected override accessibleInfo(): AccessibleInfo {
    const chosen = this.#chosen;
    const get = (index: number): AccessiblePart => ({
      role: "option",
      name: this.#swatches[index].name,
      bounds: this.#cell(index),
      selected: index === chosen,
      actions: { click: () => this.#pick(index) },
    });
    const parts = {
      count: this.#swatches.length,
      get,
      active: Math.max(0, chosen),
      selection: { count: chosen < 0 ? 0 : 1, get: () => chosen },
      select: (index: number, selected: boolean) => selected && this.#pick(index),
    };
    return { orientation: "horizontal", parts };
  }

  protected override measure(): SizeHint {
    const count = this.#swatches.length;
    return { width: this.style.px(28) * count, minWidth: this.style.px(18) * count, height: this.style.px(28) };
  }

  protected override paint(painter: Painter): void {
    const inset = this.style.px(3);
    this.#swatches.forEach(({ color: fill }, i) => {
      const cell = this.#cell(i);
      const size = cell.width - 2 * inset;
      const disc = { x: cell.x + inset, y: cell.y + inset, width: size, height: size };
      const { background, strongBorder } = this.style.colors;
      painter.box(disc, {
        fill,
        border: contrastRatio(fill, background) < 1.5 ? strongBorder : undefined,
        radius: size,
      });
      if (i === this.#chosen) painter.icon("check", disc, contrastRatio(fill, 0xffffff) > 3 ? 0xffffff : 0x000000);
      if (showsFocus(this) && i === Math.max(0, this.#chosen)) painter.focusRing(cell, cell.width);
    });
  }

  protected override onKey({ hotkey }: KeyEvent): boolean {
    const step = ["Left", "Space", "Right"].indexOf(hotkey) - 1;
    if (step >= -1) this.#pick(Math.max(0, this.#chosen) + step);
    return step >= -1;
  }

  protected override onPointer({ type, button, x }: PointerEvent): boolean {
    if (type !== "pointerdown" || button !== "left") return false;
    this.#pick(Math.floor(x / this.bounds.width * this.#swatches.length));
    return true;
  }

  #cell(index: number): Rect {
    const { width, height } = this.bounds;
    const count = this.#swatches.length;
    const side = Math.min(height, Math.floor(width / count));
    return { x: Math.round(index * (width - side) / (count - 1)), y: (height - side) >> 1, width: side, height: side };
  }

  #pick(index: number): void {
    this.notify("change", this.#swatches[Math.max(0, Math.min(this.#swatches.length - 1, index))].color);
  }
}

/** The colour that the dialog started with, beside the present one. */
export class Comparison extends Widget {
  readonly #before: number;
  now: number;

  constructor(before: number) {
    super({ name: word("Preview"), height: 40, minHeight: 16, grow: 1 });
    this.role = "img";
    this.#before = before;
    this.now = before;
  }

  protected override accessibleInfo(): AccessibleInfo {
    return {
      description: word("{now}, was {before}", { now: formatColor(this.now), before: formatColor(this.#before) }),
    };
  }

  protected override paint(painter: Painter): void {
    const whole = { ...this.bounds, x: 0, y: 0 };
    const half = whole.width >> 1;
    painter.clipped({ ...whole, width: half }, () => painter.box(whole, { fill: this.#before }));
    painter.clipped({ ...whole, x: half }, () => painter.box(whole, { fill: this.now }));
    painter.box(whole, { border: this.style.colors.border });
  }
}
