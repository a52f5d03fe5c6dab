import { checkColor, formatColor, parseColor } from "../base/color.ts";
import { word } from "../base/words.ts";
import { Label } from "../controls/label.ts";
import { TextInput } from "../controls/text/text_input.ts";
import { Grid } from "../ui/layout/grid.ts";
import { Column, Row } from "../ui/layout/row_and_column.ts";
import { clamp, Comparison, Gradient, type Swatch, Swatches } from "./color_controls.ts";
import type { Dialog } from "./dialog.ts";
import type { ColorDialogOptions } from "./standard_dialogs.ts";

/** Hue, saturation and value, each from 0 to 1. */
type Hsv = readonly [hue: number, saturation: number, value: number];

/** Where red, green and blue are in a colour. */
const CHANNEL_SHIFTS = [16, 8, 0];

function presetColors(): Swatch[] {
  return [
    { color: 0x000000, name: word("Black") },
    { color: 0x6b7280, name: word("Grey") },
    { color: 0xd1d5db, name: word("Light grey") },
    { color: 0xffffff, name: word("White") },
    { color: 0xdc2626, name: word("Red") },
    { color: 0xf97316, name: word("Orange") },
    { color: 0xfacc15, name: word("Yellow") },
    { color: 0x84cc16, name: word("Lime") },
    { color: 0x16a34a, name: word("Green") },
    { color: 0x14b8a6, name: word("Teal") },
    { color: 0x0ea5e9, name: word("Sky blue") },
    { color: 0x2563eb, name: word("Blue") },
    { color: 0x7c3aed, name: word("Violet") },
    { color: 0xdb2777, name: word("Pink") },
    { color: 0x92400e, name: word("Brown") },
  ];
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
  const [r, g, b] = CHANNEL_SHIFTS.map((shift) => color >> shift & 0xff);
  const most = Math.max(r, g, b);
  const range = most - Math.min(r, g, b);
  const sixths = most === r ? (g - b) / range : most === g ? 2 + (b - r) / range : 4 + (r - g) / range;
  return [range === 0 ? before[0] : (sixths + 6) % 6 / 6, most === 0 ? before[1] : range / most, most / 255];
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
  const square = new Gradient(false, {
    name: word("Saturation and brightness"),
    width: 240,
    height: 216,
    minWidth: 80,
    minHeight: 80,
    grow: 1,
  });
  const hues = new Gradient(true, { name: word("Hue"), width: 20, height: 216, minHeight: 80 });
  const presets = new Swatches(presetColors(), { name: word("Presets") });
  const comparison = new Comparison(color);
  const hex = new TextInput("", { width: 96, tooltip: word("A value such as #3366cc, or a name such as teal") });
  const channels = CHANNEL_SHIFTS.map(() => new TextInput("", { width: 96, maxLength: 3 }));
  const inputs = [hex, ...channels];

  /** The field that is being typed in keeps its text. */
  const update = (next: number | Hsv, typedIn?: TextInput): void => {
    color = typeof next === "number" ? next : fromHsv(...next);
    hsv = typeof next === "number" ? toHsv(next, hsv) : next;
    const [hue, saturation, value] = hsv;
    square.show(saturation, value, hue, (x, y) => fromHsv(hue, x, y));
    hues.show(0.5, hue, 0, (_, y) => fromHsv(y, 1, 1));
    presets.show(color);
    comparison.now = color;
    comparison.invalidate();
    const texts = [formatColor(color), ...CHANNEL_SHIFTS.map((shift) => String(color >> shift & 0xff))];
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
  CHANNEL_SHIFTS.forEach((shift, i) =>
    follow(
      channels[i],
      (text) => /^\d+$/.test(text) && Number(text) < 256 ? color & ~(0xff << shift) | Number(text) << shift : undefined,
    )
  );
  update(color);

  const labels = [word("He_x"), word("_Red"), word("_Green"), word("_Blue")];
  const fields = new Grid(inputs.flatMap((input, i) => [new Label(labels[i], { for: input }), input]), {
    columns: [0, 1],
    gap: 6,
  });
  const side = new Column([comparison, fields], { gap: 6, padding: [3, 3], align: "stretch" });
  dialog.content = new Column([new Row([square, hues, side]), presets], { gap: 12 });
  hex.focus();
  dialog.buttons = [{ label: word("_Cancel"), cancel: true }, {
    label: word("_Select"),
    default: true,
    command: { run: () => dialog.finish(color), enabled: () => !inputs.some(({ invalid }) => invalid) },
  }];
}
