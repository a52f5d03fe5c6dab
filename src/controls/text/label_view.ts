import { contains, type Point, type Rect } from "../../base/rect.ts";
import type { Font } from "../../font/font.ts";
import type { TextRange } from "../../text/boundaries.ts";
import { baselineIn, type Painter } from "../../ui/painter.ts";
import { Widget } from "../../ui/widget.ts";
import type { PlacedRow } from "./caret_moves.ts";
import type { TextGeometry } from "./interaction.ts";
import { LabelLayout, type LabelRow, type Run } from "./label_layout.ts";
import { type LabelColor, type LabelSpan, resolveColor } from "./spans.ts";

/** How a label shows its text, as far as that never changes. */
export interface LabelLook {
  readonly wrap?: boolean;
  readonly bold?: boolean;
  readonly fontScale?: number;
  readonly textAlign?: "start" | "center" | "end";
}

/** Neighbouring spans that lead to one place. */
export interface Link extends TextRange {
  readonly target: string;
}

/** Where a label's text is, and how it is drawn. */
export class LabelView implements TextGeometry {
  readonly wrap: boolean;
  color: LabelColor = "text";
  links: readonly Link[] = [];
  readonly #widget: Widget;
  readonly #look: LabelLook;
  #spans: readonly LabelSpan[] = [];
  /** The offset of the character to underline as the mnemonic, or -1. */
  #mnemonicAt = -1;
  #layout: LabelLayout | undefined;
  #fonts: (Font | undefined)[] = [];

  constructor(widget: Widget, { wrap, bold, fontScale, textAlign }: LabelLook) {
    this.#widget = widget;
    this.#look = { bold, fontScale, textAlign };
    this.wrap = Boolean(wrap);
  }

  /** The font of text that has no look of its own. */
  get font(): Font {
    return this.#fontOf({ text: "" });
  }

  get layout(): LabelLayout {
    this.#layout ??= new LabelLayout(this.#spans, (span) => this.#fontOf(span), this.wrap);
    return this.#layout;
  }

  /** Whether some of the text does not show. */
  get isCut(): boolean {
    const rows = this.#rows;
    return rows.some((row) => row.isCut) || (rows.length - 0.5) * this.font.height > this.#widget.bounds.height;
  }

  /** Takes what to show from now on. */
  show(spans: readonly LabelSpan[], mnemonicAt: number): void {
    const links: { start: number; end: number; target: string }[] = [];
    let start = 0;
    for (const { text, link } of spans) {
      const last = links.at(-1);
      const end = start + text.length;
      if (last?.end === start && last.target === link) last.end = end;
      else if (link !== undefined && start < end) links.push({ start, end, target: link });
      start = end;
    }
    this.links = links;
    this.#spans = spans;
    this.#mnemonicAt = mnemonicAt;
    this.#layout = undefined;
  }

  forgetFonts(): void {
    this.#fonts = [];
    this.#layout = undefined;
  }

  /** What a range of the text covers in the widget. */
  rectsOf({ start, end }: TextRange): Rect[] {
    return this.#rows.flatMap((row, index) => {
      if (row.start >= end || row.shownEnd <= start) return [];
      const place = this.#placeOf(index);
      return row.covered(start, end).map(({ x, width }) => ({ ...place, x: place.x + x, width }));
    });
  }

  /** The link at a point of the widget. */
  linkAt({ x, y }: Point): Link | undefined {
    return this.links.find((link) => this.rectsOf(link).some((rect) => contains(rect, x, y)));
  }

  rowAt(offset: number): PlacedRow {
    const row = this.#rows[this.#rowIndexAt(offset)];
    return { start: row.start, shape: row };
  }

  offsetAt(x: number, y: number, under: boolean): number {
    const rows = this.#rows;
    const index = Math.max(0, Math.min(rows.length - 1, Math.floor((y - this.#placeOf(0).y) / this.font.height)));
    return rows[index].offsetAt(x - this.#placeOf(index).x, under);
  }

  boundsOf(start: number, end: number): Rect | undefined {
    const index = this.#rowIndexAt(start);
    const row = this.#rows[index];
    const place = this.#placeOf(index);
    const [span = { x: row.caretX(start), width: 0 }] = row.covered(start, end);
    return { ...place, x: place.x + span.x, width: span.width };
  }

  textArea(): Rect {
    return { ...this.#widget.bounds, x: 0, y: 0 };
  }

  invalidateCaret(): void {
    this.#widget.invalidate();
  }

  /** Draws the rows that need it. */
  paint(painter: Painter): void {
    const { damage } = painter;
    this.#rows.forEach((row, index) => {
      const place = this.#placeOf(index);
      // Accents can reach into the next row.
      if (place.y - place.height > damage.y + damage.height || place.y + 2 * place.height < damage.y) return;
      for (const run of row.runs) this.#paintRun(painter, row, run, place);
      if (this.links.length > 0) this.#underlineLinks(painter, row, place);
    });
  }

  get #rows(): LabelRow[] {
    const { bounds, sizeHint } = this.#widget;
    return this.layout.rows(bounds.width || sizeHint.width);
  }

  #rowIndexAt(offset: number): number {
    return Math.max(0, this.#rows.findLastIndex(({ start }) => start <= offset));
  }

  #fontOf({ bold = this.#look.bold, italic }: LabelSpan): Font {
    const { font } = this.#widget.style;
    const { fontScale = 1 } = this.#look;
    if (!bold && !italic && fontScale === 1) return font;
    const kind = (bold ? 1 : 0) + (italic ? 2 : 0);
    const changes = { bold: bold ? true : undefined, italic: italic ? true : undefined, size: font.size * fontScale };
    this.#fonts[kind] ??= font.with(changes);
    return this.#fonts[kind];
  }

  /** A row's rectangle. The rows together are in the label's vertical middle. */
  #placeOf(index: number): Rect {
    const { bounds, parent } = this.#widget;
    const rows = this.#rows;
    const { width, rightToLeft } = rows[index];
    const { height } = this.font;
    const align = this.#look.textAlign ?? (isWholePage(parent) ? "center" : "start");
    const spare = bounds.width - width;
    const atRight = (align === "end") !== rightToLeft;
    const x = align === "center" ? Math.floor(spare / 2) : atRight ? spare : 0;
    const top = Math.max(0, Math.floor((bounds.height - rows.length * height) / 2));
    return { x, y: top + index * height, width, height };
  }

  #colorOf(span: LabelSpan | undefined): number {
    const { style, enabled } = this.#widget;
    if (!enabled) return style.colors.disabledText;
    return resolveColor(span?.color ?? (span?.link === undefined ? this.color : "accent"), style);
  }

  #paintRun(painter: Painter, row: LabelRow, run: Run, place: Rect): void {
    const rect = { ...place, x: place.x + run.x, width: run.width };
    const at = this.#mnemonicAt - run.start;
    const mnemonic = at >= 0 && at < run.end - run.start;
    const escape = (text: string): string => text.replaceAll("_", "__");
    const text = run.mark + (mnemonic ? `${escape(run.text.slice(0, at))}_${escape(run.text.slice(at))}` : run.text);
    const draw = (span: LabelSpan | undefined): void =>
      painter.text(text, rect, { font: run.font, color: this.#colorOf(span), mnemonic });
    const spans = row.spans.filter(({ start, end }) => end > run.start && start < run.end);
    if (spans.length < 2) return draw((spans[0] ?? row.spans.at(-1))?.span);
    // Cutting the string would change its shapes and its order.
    for (const { start, end, span } of spans) {
      for (const { x, width } of row.covered(Math.max(start, run.start), Math.min(end, run.end))) {
        painter.clipped({ ...place, x: place.x + x, width }, () => draw(span));
      }
    }
  }

  #underlineLinks(painter: Painter, row: LabelRow, place: Rect): void {
    const { line } = painter.style;
    const y = place.y + baselineIn(place.height, this.font) + line;
    for (const { start, end, span } of row.spans) {
      if (span.link === undefined) continue;
      for (const { x, width } of row.covered(start, end)) {
        painter.fill({ x: place.x + x, y, width, height: line }, this.#colorOf(span));
      }
    }
  }
}

/** Whether a parent is a tab's page or a window itself, whose only content is centred. */
function isWholePage(parent: Widget | undefined): boolean {
  return parent !== undefined && (parent.role === "tabpanel" || parent.constructor === Widget);
}
