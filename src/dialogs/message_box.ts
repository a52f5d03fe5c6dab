import type { SizeHint } from "../app/window_geometry.ts";
import { Label } from "../controls/label.ts";
import { checkChoice, checkString, refusal, show } from "../base/checks.ts";
import { word } from "../base/words.ts";
import { mixColors } from "../base/color.ts";
import { GC } from "../raster/gc.ts";
import { Column, Row } from "../ui/layout/row_and_column.ts";
import type { Painter } from "../ui/painter.ts";
import { Widget } from "../ui/widget.ts";
import type { Dialog } from "./dialog.ts";
import { ScrollingText } from "./scrolling_text.ts";
import type { MessageBoxOptions } from "./standard_dialogs.ts";

type Kind = NonNullable<MessageBoxOptions["kind"]>;

// In logical pixels.
const ICON_SIZE = 40;
const LEAST_WIDTH = 324;

/** The label of a button that has only an id. */
function labelOf(id: string): string {
  const labels = new Map([
    ["ok", word("_OK")],
    ["cancel", word("_Cancel")],
    ["yes", word("_Yes")],
    ["no", word("_No")],
    ["save", word("_Save")],
    ["discard", word("_Don't Save")],
    ["retry", word("_Retry")],
    ["close", word("C_lose")],
  ]);
  return labels.get(id) ?? id;
}

function nameOfKind(kind: Kind): string {
  return { info: word("info"), question: word("question"), warning: word("warning"), error: word("error") }[kind];
}

/** Strokes on the icon's grid. A very short one is a dot. */
// deno-fmt-ignore
const SIGNS: Record<Kind, number[][]> = {
  info: [[20, 12.5, 20, 12.9], [20, 18.5, 20, 28]],
  question: [
    [15, 15.6, 15.6, 13.6, 17.2, 12, 20, 11.2, 22.8, 11.9, 24.5, 13.6, 25, 15.8, 24.3, 17.9, 22.6, 19.4, 20.8, 20.8, 20, 23],
    [20, 28.3, 20, 28.7],
  ],
  warning: [[20, 11.5, 20, 22], [20, 27.8, 20, 28.2]],
  error: [[14, 14, 26, 26], [26, 14, 14, 26]],
};

class KindIcon extends Widget {
  readonly #kind: Kind;

  constructor(kind: Kind) {
    super({ name: nameOfKind(kind), align: "start" });
    this.role = "img";
    this.#kind = kind;
  }

  protected override measure(): SizeHint {
    return { width: this.style.px(ICON_SIZE), height: this.style.px(ICON_SIZE) };
  }

  protected override paint(painter: Painter): void {
    const { colors, scale } = this.style;
    const kind = this.#kind;
    const tone = kind === "warning" || kind === "error" ? colors.danger : colors.accent;
    const fill = kind === "error" ? tone : mixColors(colors.background, tone, 0.16);
    painter.box({ ...this.bounds, x: 0, y: 0 }, { fill, radius: this.bounds.width / 2 });
    const gc = new GC({ foreground: kind === "error" ? colors.surface : tone, lineWidth: this.style.px(3) });
    for (const points of SIGNS[kind]) painter.canvas.drawSmoothLines(gc, points.map((value) => value * scale));
  }
}

/** Makes a dialog a message box. */
export function fillMessageBox<Id extends string>(dialog: Dialog<Id>, options: MessageBoxOptions<Id>): void {
  const { message, detail, kind = "info", buttons = ["ok" as Id] } = options;
  if (!Array.isArray(buttons) || buttons.length === 0) {
    throw refusal(buttons, "show a message box with the buttons", "an array of at least one");
  }
  const all: { id: Id; label: string }[] = buttons.map((button) =>
    typeof button === "string" ? { id: button, label: labelOf(button) } : button
  );
  const ids = all.map((button) => checkString(button?.id, "give a message box's button the id"));
  const chosen = options.default ?? ids.find((id) => id !== "cancel") ?? "cancel";
  if (!ids.includes(chosen)) {
    throw new TypeError(`Cannot make ${show(chosen)} the default button: no button has that id`);
  }

  const icon = new KindIcon(checkChoice(kind, "set a message box's kind to", ["info", "question", "warning", "error"]));
  const text = new Column([], { gap: 6, justify: "center" });
  text.add(new Label(checkString(message, "show the message"), { wrap: true, bold: Boolean(detail), fontScale: 1.1 }));
  if (detail) text.add(new Label(detail, { wrap: true, color: "mutedText" }));
  dialog.content = new Row([icon, new ScrollingText(text)], { gap: 16, padding: 4, minWidth: LEAST_WIDTH });
  dialog.buttons = all.map(({ id, label }) => ({ label, result: id, default: id === chosen, cancel: id === "cancel" }));
}
