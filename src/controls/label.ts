import type { KeyEvent, PointerEvent } from "../app/events.ts";
import type { SizeHint } from "../app/window_geometry.ts";
import { checkColor } from "../base/color.ts";
import type { Font } from "../font/font.ts";
import { isMnemonicKey, parseLabel } from "../ui/mnemonic.ts";
import type { Painter } from "../ui/painter.ts";
import { checkPlacement, checkString, Widget, type WidgetOptions } from "../ui/widget.ts";
import { NODE } from "../ui/widget_node.ts";

/** One of the theme's colours for text, or `0xRRGGBB`, which does not follow the theme. */
export type LabelColor = "text" | "mutedText" | "accent" | "danger" | number;

/** How to make a {@linkcode Label}. */
export interface LabelOptions extends WidgetOptions {
  /** Whether long lines break to fit. Otherwise they are cut with an ellipsis. */
  wrap?: boolean;
  /** The control that it names. With this, `_` in the text marks a mnemonic; that key, or a click, focuses the control. */
  for?: Widget;
  /** `"text"` by default. */
  color?: LabelColor;
  /** False by default. */
  bold?: boolean;
  /** A multiple of the interface font's size. 1 by default. */
  fontScale?: number;
  /** By default `"start"`; but a label that is the whole content of a window or tab is centred in it. */
  textAlign?: "start" | "center" | "end";
}

/** How wide a wrapping label likes to be, and can be squeezed to, in average characters. */
const [WRAP_WIDTH, LEAST_WRAP_WIDTH] = [56, 16];

/** Breaks one paragraph into lines no wider than `width`: at spaces, and inside a word only where it must. */
function wrapParagraph(text: string, font: Font, width: number): string[] {
  const lines: string[] = [];
  while (text.length > 1 && font.measure(text) > width) {
    // No more than this can fit, and laying out the whole rest for each line would take quadratic time.
    const layout = font.layout(text.slice(0, Math.max(width, 16)));
    let fits = layout.offsetAt(layout.caretX(0) > 0 ? layout.width - width : width);
    if (font.measure(text.slice(0, fits)) > width) fits = layout.offsetAt(layout.caretX(fits - 1));
    const space = text.lastIndexOf(" ", fits);
    const end = space > 0 ? space : Math.max(fits, String.fromCodePoint(text.codePointAt(0)!).length);
    lines.push(text.slice(0, end).trimEnd());
    text = text.slice(end).trimStart();
  }
  return text === "" && lines.length > 0 ? lines : [...lines, text];
}

/** Text that is only read. */
export class Label extends Widget {
  readonly #options: LabelOptions;
  #text: string;
  #color: LabelColor;
  #font: Font | undefined;
  #wrapped: { width: number; lines: string[] } | undefined;

  /** Makes a label. Line feeds in the text start new lines. */
  constructor(text = "", options: LabelOptions = {}) {
    super(options);
    this.role = "label";
    this.#options = { ...options };
    this.#text = checkString(text, "a label's text");
    this.#color = checkTone(options.color ?? "text");
    checkPlacement(options.textAlign ?? "start", "textAlign");
    if (!((options.fontScale ?? 1) > 0 && (options.fontScale ?? 1) <= 50)) {
      throw new RangeError(`Cannot set fontScale to ${options.fontScale}: it must be above 0 and at most 50`);
    }
    if (options.for) options.for[NODE].labelledBy = this;
  }

  /** What it shows. */
  get text(): string {
    return this.#text;
  }
  set text(text: string) {
    if (checkString(text, "a label's text") === this.#text) return;
    this.requestLayout();
    this.#text = text;
    this.#wrapped = undefined;
  }

  /** What it is drawn in. */
  get color(): LabelColor {
    return this.#color;
  }
  set color(color: LabelColor) {
    this.#color = checkTone(color);
    this.invalidate();
  }

  /** Focuses the control that it names. */
  override activate(): void {
    if (this.#options.for?.window) this.#options.for.focus();
  }

  /** The height of its lines at a width. */
  override heightForWidth(width: number): number {
    const { wrap, height } = this.#options;
    return wrap && height === undefined ? this.#lines(width).length * this.#currentFont.height : this.sizeHint.height;
  }

  /** Its text. */
  protected override defaultName(): string {
    return this.#plain(this.#text);
  }

  /** The size of its text. */
  protected override measure(): SizeHint {
    const font = this.#currentFont;
    const { wrap, width: asked } = this.#options;
    const lines = this.#lines(asked === undefined ? Math.ceil(WRAP_WIDTH * font.averageWidth) : this.style.px(asked));
    const width = lines.reduce((most, line) => Math.max(most, font.measure(this.#plain(line))), 0);
    // A long line may be cut rather than force its window to be that wide.
    return {
      width,
      height: lines.length * font.height,
      minWidth: (wrap ? LEAST_WRAP_WIDTH : WRAP_WIDTH) * font.averageWidth,
    };
  }

  /** Draws its lines in its vertical middle. */
  protected override paint(painter: Painter): void {
    const { style: { colors }, bounds: { width, height }, parent } = this;
    const font = this.#currentFont;
    const lines = this.#lines(width);
    const fillsPage = parent?.role === "tabpanel" || parent?.constructor === Widget;
    const options = {
      font,
      color: !this.enabled ? colors.disabledText : typeof this.#color === "number" ? this.#color : colors[this.#color],
      align: this.#options.textAlign ?? (fillsPage ? "center" : "start"),
      mnemonic: this.#options.for !== undefined,
    };
    const top = Math.max(0, (height - lines.length * font.height) >> 1);
    lines.forEach((line, i) =>
      painter.text(line, { x: 0, y: top + i * font.height, width, height: font.height }, options)
    );
  }

  /** Acts on its mnemonic. */
  protected override onWindowKey(event: KeyEvent): boolean {
    if (!this.#options.for?.enabled || !isMnemonicKey(event, parseLabel(this.#text).mnemonic)) return false;
    this.activate();
    return true;
  }

  /** Acts on a click. */
  protected override onPointer({ type }: PointerEvent): boolean {
    if (type === "pointerdown") this.activate();
    return false;
  }

  /** Forgets what depended on the font. */
  protected override onStyleChange(): void {
    this.#font = this.#wrapped = undefined;
  }

  get #currentFont(): Font {
    const { font } = this.style;
    const { bold, fontScale = 1 } = this.#options;
    return this.#font ??= bold || fontScale !== 1 ? font.with({ bold, size: font.size * fontScale }) : font;
  }

  #plain(text: string): string {
    return this.#options.for ? parseLabel(text).text : text;
  }

  #lines(width: number): string[] {
    if (!this.#options.wrap) width = 0;
    if (this.#wrapped?.width === width) return this.#wrapped.lines;
    const paragraphs = this.#text.split(/\r?\n/);
    const lines = width > 0 ? paragraphs.flatMap((text) => wrapParagraph(text, this.#currentFont, width)) : paragraphs;
    return (this.#wrapped = { width, lines }).lines;
  }
}

function checkTone(color: LabelColor): LabelColor {
  if (typeof color === "number") return checkColor(color, "set a label's colour to");
  if (["text", "mutedText", "accent", "danger"].includes(color)) return color;
  throw new TypeError(
    `Cannot set a label's colour to "${color}": it must be "text", "mutedText", "accent", "danger" or 0xRRGGBB`,
  );
}
