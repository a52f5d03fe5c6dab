import { mixColors } from "../../base/color.ts";
import type { Font, TextLayout, TextSpan } from "../../font/font.ts";
import { isRightToLeft } from "../../font/shaping.ts";
import { GC } from "../../raster/gc.ts";
import { baselineIn, type Painter } from "../../ui/painter.ts";

/** A stretch of a row that is set in one go: ordinary text, a tab, or the placeholder of one character. */
interface Piece {
  readonly start: number;
  readonly end: number;
  readonly x: number;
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

let textGC: GC | undefined;
let labelGC: GC | undefined;
let smallFonts: WeakMap<Font, Font> | undefined;

function smallFont(font: Font): Font {
  let small = (smallFonts ??= new WeakMap()).get(font);
  if (!small) smallFonts.set(font, small = font.with({ size: Math.max(0.1, font.size * PLACEHOLDER_SCALE) }));
  return small;
}

/** The override does not count, as it is shown by a placeholder and so turns nothing round. */
function hasRightToLeft(text: string): boolean {
  for (let i = 0; i < text.length; i++) {
    const code = text.codePointAt(i)!;
    if (isRightToLeft(code) && code !== RIGHT_TO_LEFT_OVERRIDE) return true;
  }
  return false;
}

/** Text laid out on one row, with tab stops and placeholders. Offsets and distances count from its start. */
export class TextRow {
  readonly text: string;
  readonly width: number;
  /** Whether each unit is a grapheme that runs left to right and looks the same whatever its neighbours are. */
  readonly simple: boolean;
  /** Whether any of it may run right to left. */
  readonly reordered: boolean;
  readonly #font: Font;
  readonly #pieces: Piece[] = [];
  #order: number[] | undefined;

  /** `tabStop` is the distance between tab stops. */
  constructor(text: string, font: Font, tabStop: number) {
    this.text = text;
    this.#font = font;
    this.simple = !NOT_SIMPLE.test(text);
    this.reordered = !this.simple && hasRightToLeft(text);
    let x = 0;
    for (let start = 0; start < text.length;) {
      SPECIAL.lastIndex = start;
      const special = this.simple ? text.indexOf("\t", start) : SPECIAL.exec(text)?.index ?? -1;
      const end = special === start ? start + 1 : special < 0 ? text.length : special;
      let kind: Piece["kind"] = "text", shown = text.slice(start, end), width;
      if (special !== start) width = font.measure(shown);
      else if (shown === "\t") {
        kind = "tab";
        width = tabStop - x % tabStop;
      } else {
        kind = "placeholder";
        // A lone surrogate stands for the invalid byte in its low bits.
        const code = shown.charCodeAt(0);
        shown = (code >= 0xd800 ? code & 0xff : code).toString(16).toUpperCase().padStart(2, "0");
        width = Math.max(shown.length * font.averageWidth, smallFont(font).measure(shown) + 4);
      }
      this.#pieces.push({ start, end, x, width, kind, text: shown, layout: undefined });
      x += width;
      start = end;
    }
    this.width = x;
  }

  /** Whether it starts to the right of where it ends. */
  get rightToLeft(): boolean {
    return this.reordered && this.caretX(0) > this.caretX(this.text.length);
  }

  /** Every offset, from left to right by where its caret stands; undefined if the text is not reordered. */
  order(): readonly number[] | undefined {
    if (this.#order || !this.reordered) return this.#order;
    const xs = Array.from({ length: this.text.length + 1 }, (_, offset) => this.caretX(offset));
    const sign = this.rightToLeft ? -1 : 1;
    return this.#order = [...xs.keys()].sort((a, b) => xs[a] - xs[b] || sign * (a - b));
  }

  /** Where the caret stands at an offset. */
  caretX(offset: number): number {
    const pieces = this.#pieces;
    for (let i = 0; i < pieces.length; i++) {
      const piece = pieces[i];
      if (offset >= piece.end && (i < pieces.length - 1 || this.simple)) continue;
      if (piece.kind !== "text") return offset > piece.start ? piece.x + piece.width : piece.x;
      if (this.simple) return piece.x + this.#font.measure(piece.text.slice(0, Math.max(0, offset - piece.start)));
      return piece.x + this.#layout(piece).caretX(offset - piece.start);
    }
    return this.width;
  }

  /** The grapheme boundary nearest to `x`; or with `under`, an offset in the grapheme that `x` is on. */
  offsetAt(x: number, under = false): number {
    if (under) {
      const offset = this.offsetAt(x), before = offset > 0 ? this.spans(offset - 1, offset) : [];
      return before.some((span) => x >= span.x && x < span.x + span.width) ? offset - 1 : offset;
    }
    const piece = this.#pieces.find((piece) => x < piece.x + piece.width) ?? this.#pieces.at(-1);
    if (!piece) return 0;
    if (piece.kind === "text") return piece.start + this.#layout(piece).offsetAt(x - piece.x);
    return x < piece.x + piece.width / 2 ? piece.start : piece.end;
  }

  /** How many units fit in a width, in the order of the text. The count may end inside the grapheme that does not. */
  fit(width: number): number {
    const piece = this.#pieces.find((piece) => piece.x + piece.width > width);
    if (piece?.kind !== "text") return piece?.start ?? this.text.length;
    const room = width - piece.x;
    const widthOf = (count: number): number =>
      this.simple
        ? this.#font.measure(piece.text.slice(0, count))
        : this.#layout(piece).ranges(0, count).reduce((sum, span) => sum + span.width, 0);
    let low = 0, high = piece.text.length - 1;
    // In a monospaced font the first guess is right.
    for (let guess = Math.floor(room / this.#font.averageWidth), tries = 0; low < high; tries++) {
      guess = tries < 2 && guess > low && guess <= high ? guess : low + high + 1 >> 1;
      if (widthOf(guess) <= room) low = guess++;
      else high = --guess;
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
    const spans: TextSpan[] = [];
    for (const piece of this.#pieces) {
      if (piece.end <= start || piece.start >= end) continue;
      if (piece.kind !== "text") spans.push(piece);
      else {
        for (const { x, width } of this.#layout(piece).ranges(start - piece.start, end - piece.start)) {
          spans.push({ x: piece.x + x, width });
        }
      }
    }
    return spans;
  }

  /** Fills behind the text between two offsets, with the row's corner at `x`, `y`. */
  fill(painter: Painter, x: number, y: number, height: number, color: number, start: number, end: number): void {
    const { damage } = painter;
    for (const span of this.spans(start, end)) {
      const left = Math.max(x + span.x, damage.x), right = Math.min(x + span.x + span.width, damage.x + damage.width);
      painter.fill({ x: left, y, width: right - left, height }, color);
    }
  }

  /** Draws the text between two offsets, in the middle of a row whose corner is at `x`, `y`. */
  draw(painter: Painter, x: number, y: number, height: number, color: number, start: number, end: number): void {
    const gc = textGC ??= new GC(), font = this.#font, pieces = this.#pieces, { canvas, damage } = painter;
    const baseline = y + baselineIn(height, font);
    gc.foreground = color;
    gc.font = font;
    for (let i = 0; i < pieces.length && pieces[i].start < end; i++) {
      const piece = pieces[i], left = x + piece.x;
      if (piece.end <= start || piece.kind === "tab" || left + piece.width + height < damage.x) continue;
      if (left - height > damage.x + damage.width) break;
      if (piece.kind === "placeholder") this.#drawPlaceholder(painter, piece, left, baseline);
      else if (start <= piece.start && end >= piece.end) canvas.drawString(gc, left, baseline, piece.text);
      else if (this.simple) {
        const from = Math.max(start, piece.start);
        canvas.drawString(gc, x + this.caretX(from), baseline, this.text.slice(from, Math.min(end, piece.end)));
      } else {
        // Cutting the string would change its shapes and its order.
        for (const span of this.#layout(piece).ranges(start - piece.start, end - piece.start)) {
          const rect = { x: left + span.x, y, width: span.width, height };
          painter.clipped(rect, () => canvas.drawString(gc, left, baseline, piece.text));
        }
      }
    }
  }

  #layout(piece: Piece): TextLayout {
    return piece.layout ??= this.#font.layout(piece.text);
  }

  /** Square, because a binary file has thousands on the screen. */
  #drawPlaceholder(painter: Painter, { text, width }: Piece, x: number, baseline: number): void {
    const { colors, line } = painter.style, { ascent, height } = this.#font, font = smallFont(this.#font);
    const box = { x, y: baseline - ascent + line, width: width - line, height: height - 2 * line };
    painter.fill(box, mixColors(colors.surface, colors.danger, 0.14));
    const gc = labelGC ??= new GC();
    gc.font = font;
    gc.foreground = colors.danger;
    const left = x + (box.width - font.measure(text) >> 1);
    painter.canvas.drawString(gc, left, box.y + baselineIn(box.height, font), text);
  }
}
