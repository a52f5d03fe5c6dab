import { mixColors } from "../../base/color.ts";
import type { Font, TextLayout, TextSpan } from "../../font/font.ts";
import { directionOf, isRightToLeft } from "../../font/direction.ts";
import { GC } from "../../raster/gc.ts";
import { baselineIn, type Painter } from "../../ui/painter.ts";
import { orderOnScreen, type RowShape } from "./caret_moves.ts";

/** A stretch of a row that is set in one go: ordinary text, a tab, or the placeholder of one character. */
interface Piece {
  readonly start: number;
  readonly end: number;
  /** How far it is from the edge at which the row starts. */
  readonly advance: number;
  readonly width: number;
  readonly kind: "text" | "tab" | "placeholder";
  /** What is drawn. */
  readonly text: string;
  layout: TextLayout | undefined;
}

/** Tabs, controls, lone surrogates, and the separators and overrides that would hide or disguise text. */
// deno-lint-ignore no-control-regex
const SPECIAL = /[\0-\x1f\x7f-\x9f\u2028\u2029\u202d\u202e\ud800-\udfff]/gu;
const NOT_SIMPLE = /[^\t -~\xa0-\u017f]/;
const RIGHT_TO_LEFT_OVERRIDE = 0x202e;
const PLACEHOLDER_SCALE = 0.75;

let sharedGC: GC | undefined;
const smallFonts = new WeakMap<Font, Font>();

function smallFont(font: Font): Font {
  const small = smallFonts.get(font) ?? font.with({ size: Math.max(0.1, font.size * PLACEHOLDER_SCALE) });
  smallFonts.set(font, small);
  return small;
}

function gcFor(font: Font, color: number): GC {
  sharedGC ??= new GC();
  sharedGC.font = font;
  sharedGC.foreground = color;
  return sharedGC;
}

/** A character's value in hexadecimal. A lone surrogate stands for the invalid byte in its low bits. */
function placeholderOf(unit: number): string {
  return (unit >= 0xd800 ? unit & 0xff : unit).toString(16).toUpperCase().padStart(2, "0");
}

/** Whether a row may break before a UTF-16 unit although no space is there. */
export function isIdeograph(unit: number): boolean {
  return unit >= 0x3040 && unit <= 0x9fff;
}

/** Whether any character runs right to left. The override does not count, as an editor shows it by a placeholder. */
export function hasRightToLeft(text: string): boolean {
  if (!/[\u0590-\uffff]/.test(text)) return false;
  for (let i = 0; i < text.length; i++) {
    const code = text.codePointAt(i)!;
    if (isRightToLeft(code) && code !== RIGHT_TO_LEFT_OVERRIDE) return true;
  }
  return false;
}

/** A paragraph's direction, if it has a letter. Most texts are spared `directionOf`, whose first use is slow. */
export function paragraphDirection(text: string): "ltr" | "rtl" | undefined {
  if (hasRightToLeft(text)) return directionOf(text);
  return /[A-Za-z\u00c0-\u1fff\u200e\u3040-\ud7ff]/.test(text) ? "ltr" : undefined;
}

/** The invisible letter that, put before a text, gives it a direction whatever its own first letter is. */
export function directionMark(rightToLeft: boolean): string {
  return rightToLeft ? "\u200f" : "\u200e";
}

/** Text laid out on one row, with tab stops and placeholders. Offsets count from its start, and `x` from its left end. */
export class TextRow implements RowShape {
  readonly text: string;
  readonly width: number;
  readonly rightToLeft: boolean;
  readonly reordered: boolean;
  /** Whether each unit is a grapheme that runs left to right and looks the same whatever its neighbours are. */
  readonly simple: boolean;
  readonly #font: Font;
  /** What each piece of ordinary text is drawn with before it. */
  readonly #mark: string;
  readonly #pieces: Piece[] = [];
  #order: number[] | undefined;

  /** `tabStop` is the distance between tab stops, and `rightToLeft` the direction of the row's paragraph. */
  constructor(text: string, font: Font, tabStop: number, rightToLeft: boolean) {
    this.text = text;
    this.#font = font;
    this.rightToLeft = rightToLeft;
    this.simple = !rightToLeft && !NOT_SIMPLE.test(text);
    this.reordered = rightToLeft || (!this.simple && hasRightToLeft(text));
    this.#mark = this.reordered ? directionMark(rightToLeft) : "";
    let advance = 0;
    for (let start = 0; start < text.length;) {
      const piece = this.#pieceAt(start, advance, tabStop);
      this.#pieces.push(piece);
      advance += piece.width;
      start = piece.end;
    }
    this.width = advance;
  }

  order(): readonly number[] | undefined {
    if (this.reordered) this.#order ??= orderOnScreen(this, (offset) => this.caretX(offset));
    return this.#order;
  }

  /** Where the caret stands at an offset. */
  caretX(offset: number): number {
    if (offset >= this.text.length) return this.rightToLeft ? 0 : this.width;
    const piece = this.#pieces.find(({ end }) => offset < end)!;
    const inPiece = Math.max(0, offset - piece.start);
    if (piece.kind !== "text") return this.rightToLeft ? this.width - piece.advance : piece.advance;
    if (this.simple) return piece.advance + this.#font.measure(piece.text.slice(0, inPiece));
    return this.#leftOf(piece) + this.#layout(piece).caretX(this.#mark.length + inPiece);
  }

  /** The grapheme boundary nearest to `x`; or with `under`, an offset in the grapheme that `x` is on. */
  offsetAt(x: number, under = false): number {
    if (under) {
      const offset = this.offsetAt(x);
      const before = offset > 0 ? this.spans(offset - 1, offset) : [];
      return before.some((span) => x >= span.x && x < span.x + span.width) ? offset - 1 : offset;
    }
    const advance = this.rightToLeft ? this.width - x : x;
    const piece = this.#pieces.find((piece) => advance < piece.advance + piece.width) ?? this.#pieces.at(-1);
    if (!piece) return 0;
    if (piece.kind !== "text") return advance < piece.advance + piece.width / 2 ? piece.start : piece.end;
    return piece.start + Math.max(0, this.#layout(piece).offsetAt(x - this.#leftOf(piece)) - this.#mark.length);
  }

  /** How many units fit in a width, in the order of the text. The count may end inside the grapheme that does not. */
  fit(width: number): number {
    const piece = this.#pieces.find((piece) => piece.advance + piece.width > width);
    if (piece?.kind !== "text") return piece?.start ?? this.text.length;
    const room = width - piece.advance;
    const widthOf = (count: number): number =>
      this.simple
        ? this.#font.measure(piece.text.slice(0, count))
        : this.#spansIn(piece, piece.start, piece.start + count).reduce((sum, span) => sum + span.width, 0);
    let low = 0;
    let high = piece.end - piece.start - 1;
    // In a monospaced font the first guess is right, and the second shows it.
    let guess = Math.floor(room / this.#font.averageWidth);
    for (let tries = 0; low < high; tries++) {
      if (tries >= 2 || guess <= low || guess > high) guess = Math.ceil((low + high) / 2);
      const fits = widthOf(guess) <= room;
      if (fits) low = guess;
      else high = guess - 1;
      guess += fits ? 1 : -1;
    }
    return piece.start + low;
  }

  /** What the text between two offsets covers. */
  spans(start: number, end: number): TextSpan[] {
    if (start <= 0 && end >= this.text.length) return [{ x: 0, width: this.width }];
    if (this.simple) {
      const x = this.caretX(start);
      return [{ x, width: this.caretX(end) - x }];
    }
    const touched = this.#pieces.filter((piece) => piece.end > start && piece.start < end);
    return touched.flatMap((piece) => this.#spansIn(piece, start, end));
  }

  /** What one grapheme covers, or else the caret's place with no width. */
  spanOf(start: number, end: number): TextSpan {
    const spans = start < Math.min(end, this.text.length) ? this.spans(start, end) : [];
    return spans[0] ?? { x: this.caretX(start), width: 0 };
  }

  /** Fills behind the text between two offsets, with the row's corner at `x`, `y`. */
  fill(painter: Painter, x: number, y: number, height: number, color: number, start: number, end: number): void {
    const { damage } = painter;
    for (const span of this.spans(start, end)) {
      const left = Math.max(x + span.x, damage.x);
      const right = Math.min(x + span.x + span.width, damage.x + damage.width);
      painter.fill({ x: left, y, width: right - left, height }, color);
    }
  }

  /** Draws the text between two offsets, in the middle of a row whose corner is at `x`, `y`. */
  draw(painter: Painter, x: number, y: number, height: number, color: number, start: number, end: number): void {
    const { canvas, damage } = painter;
    const pieces = this.#pieces;
    const baseline = y + baselineIn(height, this.#font);
    for (let i = 0; i < pieces.length && pieces[i].start < end; i++) {
      const piece = pieces[i];
      const left = x + this.#leftOf(piece);
      const isOutside = left + piece.width + height < damage.x || left - height > damage.x + damage.width;
      if (piece.end <= start || piece.kind === "tab" || isOutside) continue;
      if (piece.kind === "placeholder") {
        this.#drawPlaceholder(painter, piece, left, baseline);
        continue;
      }
      const gc = gcFor(this.#font, color);
      if (start <= piece.start && end >= piece.end) canvas.drawString(gc, left, baseline, piece.text);
      else if (this.simple) {
        const from = Math.max(start, piece.start);
        canvas.drawString(gc, x + this.caretX(from), baseline, this.text.slice(from, Math.min(end, piece.end)));
      } else {
        // Cutting the string would change its shapes and its order.
        for (const span of this.#spansIn(piece, start, end)) {
          const rect = { x: x + span.x, y, width: span.width, height };
          painter.clipped(rect, () => canvas.drawString(gc, left, baseline, piece.text));
        }
      }
    }
  }

  #pieceAt(start: number, advance: number, tabStop: number): Piece {
    const { text } = this;
    const font = this.#font;
    SPECIAL.lastIndex = start;
    const special = this.simple ? text.indexOf("\t", start) : SPECIAL.exec(text)?.index ?? -1;
    if (special !== start) {
      const end = special < 0 ? text.length : special;
      const shown = this.#mark + text.slice(start, end);
      return { start, end, advance, width: font.measure(shown), kind: "text", text: shown, layout: undefined };
    }
    const end = start + 1;
    if (text[start] === "\t") {
      return { start, end, advance, width: tabStop - advance % tabStop, kind: "tab", text: "", layout: undefined };
    }
    const shown = placeholderOf(text.charCodeAt(start));
    const width = Math.max(shown.length * font.averageWidth, smallFont(font).measure(shown) + 4);
    return { start, end, advance, width, kind: "placeholder", text: shown, layout: undefined };
  }

  #leftOf(piece: Piece): number {
    return this.rightToLeft ? this.width - piece.advance - piece.width : piece.advance;
  }

  #layout(piece: Piece): TextLayout {
    piece.layout ??= this.#font.layout(piece.text);
    return piece.layout;
  }

  /** What a piece has of the text between two offsets. */
  #spansIn(piece: Piece, start: number, end: number): TextSpan[] {
    const left = this.#leftOf(piece);
    if (piece.kind !== "text") return [{ x: left, width: piece.width }];
    const shift = this.#mark.length - piece.start;
    return this.#layout(piece).ranges(start + shift, end + shift).map(({ x, width }) => ({ x: left + x, width }));
  }

  /** Square, because a binary file has thousands on the screen. */
  #drawPlaceholder(painter: Painter, { text, width }: Piece, x: number, baseline: number): void {
    const { colors, line } = painter.style;
    const { ascent, height } = this.#font;
    const font = smallFont(this.#font);
    const box = { x, y: baseline - ascent + line, width: width - line, height: height - 2 * line };
    painter.fill(box, mixColors(colors.surface, colors.danger, 0.14));
    const left = x + Math.floor((box.width - font.measure(text)) / 2);
    painter.canvas.drawString(gcFor(font, colors.danger), left, box.y + baselineIn(box.height, font), text);
  }
}
