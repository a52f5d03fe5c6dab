import type { KeyEvent, PointerEvent } from "../app/events.ts";
import type { SizeHint } from "../app/window_geometry.ts";
import { showsFocus } from "../controls/button_base.ts";
import { Label } from "../controls/label.ts";
import { TextInput } from "../controls/text/text_input.ts";
import { checkColor, contrastRatio, formatColor, parseColor } from "../base/color.ts";
import { Image } from "../raster/image.ts";
import type { Rect } from "../base/rect.ts";
import { Column, Grid, Row } from "../ui/layout.ts";
import type { Painter } from "../ui/painter.ts";
import { Widget, type WidgetOptions } from "../ui/widget.ts";
import type { Dialog } from "./dialog.ts";
import type { ColorDialogOptions } from "./standard_dialogs.ts";

/** Hue, saturation and value, each from 0 to 1. */
type Hsv = readonly [hue: number, saturation: number, value: number];

// deno-fmt-ignore
const PRESETS = [
  0x000000, 0x6b7280, 0xd1d5db, 0xffffff, 0xdc2626, 0xf97316, 0xfacc15, 0x84cc16,
  0x16a34a, 0x14b8a6, 0x0ea5e9, 0x2563eb, 0x7c3aed, 0xdb2777, 0x92400e,
];

const CHANNELS = [["_Red", 16], ["_Green", 8], ["_Blue", 0]] as const;

function clamp(share: number): number {
  return Math.max(0, Math.min(1, share));
}

function fromHsv(hue: number, saturation: number, value: number): number {
  const channel = (centre: number): number => {
    const distance = Math.abs((hue * 6 - centre + 9) % 6 - 3);
    return Math.round(255 * value * (1 - saturation * clamp(distance - 1)));
  };
  return channel(0) << 16 | channel(2) << 8 | channel(4);
}

/** A grey has no hue and black no saturation, so those stay as they were. */
function toHsv(color: number, before: Hsv): Hsv {
  const [r, g, b] = CHANNELS.map(([, shift]) => color >> shift & 0xff);
  const most = Math.max(r, g, b);
  const range = most - Math.min(r, g, b);
  const sixths = most === r ? (g - b) / range : most === g ? 2 + (b - r) / range : 4 + (r - g) / range;
  return [range === 0 ? before[0] : (sixths + 6) % 6 / 6, most === 0 ? before[1] : range / most, most / 255];
}

/** A gradient with a marker that the pointer and the arrow keys move. Positions run from 0 to 1, `y` upwards. */
class Gradient extends Widget<{ change: { x: number; y: number } }> {
  #x = 0;
  #y = 0;
  #colorAt: (x: number, y: number) => number = () => 0;
  #key: number | undefined;
  #image: Image | undefined;
  readonly #upright: boolean;

  /** An upright one is a strip on which only `y` counts. */
  constructor(upright: boolean, options: WidgetOptions) {
    super(options);
    this.role = "slider";
    this.focusable = true;
    this.#upright = upright;
  }

  /** Moves the marker. The gradient is worked out again only when `key` changes. */
  show(x: number, y: number, key: number, colorAt: (x: number, y: number) => number): void {
    if (key !== this.#key) this.#image = undefined;
    [this.#x, this.#y, this.#key, this.#colorAt] = [x, y, key, colorAt];
    this.invalidate();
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
    const [dx, dy] = [Number(key === "Right") - Number(key === "Left"), Number(key === "Up") - Number(key === "Down")];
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
        const [dx, dy] = [past(x, width), past(y, height)];
        const alpha = dx && dy ? Math.round(255 * clamp(radius + 0.5 - Math.hypot(dx, dy))) : 255;
        image.setPixel(x, y, this.#colorAt(x / (width - 1), 1 - y / (height - 1)), alpha);
      }
    }
    return image;
  }
}

/** Colours side by side, one stop for Tab. A click or the arrow keys pick one. */
class Swatches extends Widget<{ change: number }> {
  #colors: readonly number[];
  #chosen = -1;

  constructor(colors: readonly number[], options: WidgetOptions) {
    super(options);
    this.role = "listbox";
    this.focusable = true;
    this.#colors = colors;
  }

  show(color: number): void {
    this.#chosen = this.#colors.indexOf(color);
    this.invalidate();
  }

  protected override measure(): SizeHint {
    return { width: this.style.px(28) * this.#colors.length, height: this.style.px(28) };
  }

  protected override paint(painter: Painter): void {
    const { width, height } = this.bounds;
    const inset = this.style.px(3);
    const size = height - 2 * inset;
    this.#colors.forEach((fill, i) => {
      const x = Math.round(i * (width - height) / (this.#colors.length - 1));
      const disc = { x: x + inset, y: inset, width: size, height: size };
      const { background, strongBorder } = this.style.colors;
      painter.box(disc, {
        fill,
        border: contrastRatio(fill, background) < 1.5 ? strongBorder : undefined,
        radius: size,
      });
      if (i === this.#chosen) painter.icon("check", disc, contrastRatio(fill, 0xffffff) > 3 ? 0xffffff : 0x000000);
      if (showsFocus(this) && i === Math.max(0, this.#chosen)) {
        painter.focusRing({ x, y: 0, width: height, height }, height);
      }
    });
  }

  protected override onKey({ hotkey }: KeyEvent): boolean {
    const step = ["Left", "Space", "Right"].indexOf(hotkey) - 1;
    if (step >= -1) this.#pick(Math.max(0, this.#chosen) + step);
    return step >= -1;
  }

  protected override onPointer({ type, button, x }: PointerEvent): boolean {
    if (type !== "pointerdown" || button !== "left") return false;
    this.#pick(Math.floor(x / this.bounds.width * this.#colors.length));
    return true;
  }

  #pick(index: number): void {
    this.notify("change", this.#colors[Math.max(0, Math.min(this.#colors.length - 1, index))]);
  }
}

/** The colour that the dialog started with, beside the present one. */
class Comparison extends Widget {
  readonly #before: number;
  now: number;

  constructor(before: number) {
    super({ name: "Preview", height: 40, grow: 1 });
    this.role = "img";
    this.#before = this.now = before;
  }

  protected override paint(painter: Painter): void {
    const whole = { ...this.bounds, x: 0, y: 0 };
    const half = whole.width >> 1;
    painter.clipped({ ...whole, width: half }, () => painter.box(whole, { fill: this.#before }));
    painter.clipped({ ...whole, x: half }, () => painter.box(whole, { fill: this.now }));
    painter.box(whole, { border: this.style.colors.border });
  }
}

function readColor(text: string): number | undefined {
  try {
    return parseColor(text.trim().replace(/^(?=([\da-f]{3}){1,2}$)/i, "#"));
  } catch {
    return undefined;
  }
}

/** Makes a dialog a colour picker. */
export function fillColorDialog(dialog: Dialog<number>, options: ColorDialogOptions): void {
  let color = checkColor(options.color ?? dialog.style.colors.accent, "start a colour dialog with");
  let hsv = toHsv(color, [0, 0, 0]);
  const square = new Gradient(false, { name: "Saturation and brightness", width: 240, height: 216, grow: 1 });
  const hues = new Gradient(true, { name: "Hue", width: 20, height: 216 });
  const presets = new Swatches(PRESETS, { name: "Presets" });
  const comparison = new Comparison(color);
  const hex = new TextInput("", { width: 96, tooltip: "A value such as #3366cc, or a name such as teal" });
  const channels = CHANNELS.map(() => new TextInput("", { width: 96, maxLength: 3 }));
  const inputs = [hex, ...channels];

  /** The field that is being typed in keeps its text. */
  const update = (next: number | Hsv, typedIn?: TextInput): void => {
    [color, hsv] = typeof next === "number" ? [next, toHsv(next, hsv)] : [fromHsv(...next), next];
    const [hue, saturation, value] = hsv;
    square.show(saturation, value, hue, (x, y) => fromHsv(hue, x, y));
    hues.show(0.5, hue, 0, (_, y) => fromHsv(y, 1, 1));
    presets.show(color);
    comparison.now = color;
    comparison.invalidate();
    const texts = [formatColor(color), ...CHANNELS.map(([, shift]) => String(color >> shift & 0xff))];
    inputs.forEach((input, i) => {
      input.invalid = false;
      if (input !== typedIn) input.text = texts[i];
    });
  };
  const follow = (input: TextInput, read: (text: string) => number | undefined): void => {
    input.on("change", (text) => {
      const next = read(text);
      if (next === undefined) input.invalid = true;
      else update(next, input);
    });
  };
  square.on("change", ({ x, y }) => update([hsv[0], x, y]));
  hues.on("change", ({ y }) => update([y, hsv[1], hsv[2]]));
  presets.on("change", (preset) => update(preset));
  follow(hex, readColor);
  CHANNELS.forEach(([, shift], i) =>
    follow(
      channels[i],
      (text) => /^\d+$/.test(text) && Number(text) < 256 ? color & ~(0xff << shift) | Number(text) << shift : undefined,
    )
  );
  update(color);

  const labels = ["He_x", ...CHANNELS.map(([label]) => label)];
  const fields = new Grid(inputs.flatMap((input, i) => [new Label(labels[i], { for: input }), input]), {
    columns: [0, 1],
  });
  const side = new Column([comparison, fields], { gap: 12, padding: [3, 3], align: "stretch" });
  dialog.content = new Column([new Row([square, hues, side]), presets], { gap: 12 });
  hex.focus();
  dialog.buttons = [{ label: "_Cancel", cancel: true }, {
    label: "_Select",
    default: true,
    command: { run: () => dialog.finish(color), enabled: () => !inputs.some(({ invalid }) => invalid) },
  }];
}
