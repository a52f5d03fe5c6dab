import type { SizeHint } from "../app/window_geometry.ts";
import { checkString } from "../base/checks.ts";
import { word } from "../base/words.ts";
import { CheckBox } from "../controls/check_box.ts";
import { Label } from "../controls/label.ts";
import { List } from "../controls/rows/list.ts";
import { TextInput } from "../controls/text/text_input.ts";
import { Font } from "../font/font.ts";
import type { AccessibleInfo } from "../ui/accessible.ts";
import { Column, Row } from "../ui/layout/row_and_column.ts";
import type { Painter } from "../ui/painter.ts";
import { Widget } from "../ui/widget.ts";
import type { Dialog } from "./dialog.ts";
import type { FontDialogOptions } from "./standard_dialogs.ts";

const GENERIC_FAMILIES = ["sans-serif", "serif", "monospace"];
const SIZES = [8, 9, 10, 11, 12, 13, 14, 16, 18, 20, 24, 28, 32, 36, 48, 72].map(String);
const LEAST_SIZE = 1;
const MOST_SIZE = 500;

class Preview extends Widget {
  font: Font;
  readonly #sample: string;

  constructor(font: Font, sample: string) {
    super({ name: word("Preview") });
    this.role = "img";
    this.font = font;
    this.#sample = sample;
  }

  protected override accessibleInfo(): AccessibleInfo {
    return { description: word("{family}, {size} points", { family: this.font.family, size: this.font.size }) };
  }

  protected override measure(): SizeHint {
    return { width: 0, height: this.style.px(72), minHeight: this.style.px(32) };
  }

  protected override paint(painter: Painter): void {
    const { style, style: { colors }, bounds: { width, height } } = this;
    painter.box({ x: 0, y: 0, width, height }, { fill: colors.surface, border: colors.border });
    const inner = { x: style.px(12), y: style.line, width: width - style.px(24), height: height - 2 * style.line };
    painter.clipped(inner, () => painter.text(this.#sample, inner, { font: this.font, align: "center" }));
  }
}

/** Has Up and Down in a field move through the list under it. */
function steer(input: TextInput, list: List, moved: () => void): void {
  input.on("char", (event) => {
    if ((event.hotkey !== "Up" && event.hotkey !== "Down") || list.count === 0) return;
    event.preventDefault();
    list.selectedIndex = Math.max(0, Math.min(list.count - 1, list.selectedIndex + (event.hotkey === "Up" ? -1 : 1)));
    moved();
  });
  list.on("change", moved);
}

/** Makes a dialog a font picker. */
export function fillFontDialog(dialog: Dialog<Font>, options: FontDialogOptions): void {
  const { font: given = dialog.style.font, sample = word("Sphinx of black quartz, judge my vow") } = options;
  const first = new Font(given instanceof Font ? given.name : given, { scale: dialog.app.scale });
  const all = [...new Set([...GENERIC_FAMILIES, ...Font.families()])];
  if (!all.includes(first.family)) all.unshift(first.family);

  const search = new TextInput("", { placeholder: word("Search") });
  const families = new List({
    name: word("Families"),
    items: all,
    emptyText: word("No such font"),
    width: 320,
    minWidth: 120,
    minHeight: 48,
    grow: 1,
  });
  const size = new TextInput(String(first.size), { width: 88 });
  const sizes = new List({ name: word("Sizes"), items: SIZES, width: 88, minHeight: 48, grow: 1 });
  const bold = new CheckBox(word("_Bold"), { checked: first.bold });
  const italic = new CheckBox(word("_Italic"), { checked: first.italic });
  const preview = new Preview(first, checkString(sample, "show the sample"));
  families.selectedItem = first.family;
  sizes.selectedItem = size.text;

  const update = (): void => {
    const points = Number(size.text.replace(",", "."));
    size.invalid = !(points >= LEAST_SIZE && points <= MOST_SIZE);
    if (size.invalid || families.selectedItem === undefined) return;
    // What the user left alone stays as it was, such as a weight between regular and bold.
    preview.font = first.with({
      family: families.selectedItem,
      size: points,
      bold: bold.checked === first.bold ? undefined : bold.checked === true,
      italic: italic.checked === first.italic ? undefined : italic.checked === true,
    });
    preview.invalidate();
  };
  search.on("change", (text) => {
    const wanted = text.trim().toLowerCase();
    const found = all.filter((family) => family.toLowerCase().includes(wanted));
    families.items = found;
    const best = found.find((family) => family.toLowerCase() === wanted);
    families.selectedItem = best ?? (found.includes(preview.font.family) ? preview.font.family : found[0]);
    update();
  });
  size.on("change", (text) => {
    sizes.selectedItem = text;
    update();
  });
  steer(search, families, update);
  steer(size, sizes, () => {
    size.text = sizes.selectedItem ?? size.text;
    update();
  });
  bold.on("change", update);
  italic.on("change", update);

  dialog.content = new Column([
    new Row([
      new Column([new Label(word("_Family"), { for: search }), search, families], { grow: 1 }),
      new Column([new Label(word("Si_ze"), { for: size }), size, sizes]),
    ], { grow: 1, gap: 12 }),
    new Row([bold, italic], { gap: 12 }),
    preview,
  ], { gap: 12 });
  const enabled = (): boolean => !size.invalid && families.selectedIndex >= 0;
  const select = { run: () => dialog.finish(preview.font), enabled };
  families.on("activate", () => enabled() && select.run());
  dialog.buttons = [{ label: word("_Cancel"), cancel: true }, {
    label: word("_Select"),
    default: true,
    command: select,
  }];
}
