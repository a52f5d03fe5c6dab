import type { SizeHint } from "../../app/window_geometry.ts";
import type { Rect } from "../../base/rect.ts";
import { TextBuffer } from "../../text/text_buffer.ts";
import type { AccessibleInfo } from "../../ui/accessible.ts";
import type { Painter } from "../../ui/painter.ts";
import type { Widget } from "../../ui/widget.ts";
import { BULLET, describeText } from "./accessible_text.ts";
import type { PlacedRow } from "./caret_moves.ts";
import { Editing } from "./editing.ts";
import { Interaction, type TextGeometry, type TextHost } from "./interaction.ts";
import { paragraphDirection, TextRow } from "./text_row.ts";

/** The widget that a {@linkcode LineField} works for. */
export interface FieldHost extends TextHost {
  /** The width at its right end that it keeps free of text. */
  trailingWidth(): number;
  /** The user changed the text. */
  edited(): void;
}

const PADDING = 8;
/** In average characters. */
const LEAST_WIDTH = 4;
const TAB_WIDTH = 4;
/** A drag above or below the line does not scroll it. */
const ENDLESS = 1e6;

/** The framed line of editable text that is the body of a `TextInput` and of a `NumberInput`. */
export class LineField implements TextGeometry {
  readonly wrap = false;
  readonly editing: Editing;
  readonly interaction: Interaction;
  placeholder = "";
  invalid = false;
  readonly #host: FieldHost;
  readonly #widget: Widget;
  /** What is drawn, and for a password the offset that each bullet stands for. */
  #shown: { row: TextRow; offsets: number[] | undefined } | undefined;
  /** How much is out of view at the edge where the text starts. */
  #scroll = 0;
  /** Whether the program has chosen the selection that the field is to have when it gets the focus. */
  #keepsSelection = false;

  constructor(host: FieldHost) {
    const { widget } = host;
    this.#host = host;
    this.#widget = widget;
    this.editing = new Editing(widget, new TextBuffer(), false, {
      textChanged: () => this.forgetLayout(),
      settled: (act) => {
        if (act) this.interaction.wake();
        widget.invalidate();
        if (act === "edit") host.edited();
      },
    });
    this.interaction = new Interaction(host, this.editing, this);
    widget.on("focus", () => {
      if (!this.#keepsSelection) this.editing.select(0, this.editing.buffer.length);
    });
    widget.on("blur", () => {
      this.#keepsSelection = false;
    });
  }

  get text(): string {
    return this.editing.buffer.slice();
  }
  set text(text: string) {
    const { editing } = this;
    if (text === this.text) return;
    this.#widget.invalidate();
    if (this.#widget.focused || editing.reportsEdit) editing.rewrite(text);
    else {
      this.forgetLayout();
      this.#keepsSelection = false;
      editing.buffer = new TextBuffer(text);
      editing.select(text.length, text.length);
    }
    if (!editing.reportsEdit) editing.buffer.clearHistory();
  }

  /** Where the caret is in the widget. */
  get caret(): Rect {
    const { y, height } = this.#area;
    const x = this.#origin() + this.#row.caretX(this.#indexOf(this.editing.selection.caret));
    return { x, y, width: this.#widget.style.line, height };
  }

  /** Selects on the program's behalf. Getting the focus next does not then select all. */
  select(anchor: number, caret: number): void {
    this.editing.select(anchor, caret);
    this.#keepsSelection = true;
  }

  /** Has the text laid out again, for another font or way of showing it. */
  forgetLayout(): void {
    this.#shown = undefined;
  }

  /** The size of a field with room for a text of some width. */
  measure(textWidth: number): SizeHint {
    const { style } = this.#widget;
    const frame = 2 * style.px(PADDING) + this.#host.trailingWidth();
    const minWidth = LEAST_WIDTH * style.font.averageWidth + frame;
    return { width: Math.max(minWidth, textWidth + frame), minWidth, height: style.controlHeight };
  }

  accessibleInfo(): AccessibleInfo {
    const { readOnly, secret } = this.editing;
    const { invalid, placeholder } = this;
    return { readOnly, secret, invalid, placeholder: placeholder || undefined, text: describeText(this.editing, this) };
  }

  /** Draws the frame, the selection, the text and the caret. */
  paint(painter: Painter): void {
    const { style, enabled, focused, hovered, bounds } = this.#widget;
    const { colors } = style;
    const { active } = this.interaction;
    const whole = { ...bounds, x: 0, y: 0 };
    const restingBorder = hovered && enabled ? colors.strongBorder : colors.border;
    painter.box(whole, {
      fill: enabled && !this.editing.readOnly ? colors.surface : colors.background,
      border: this.invalid ? colors.danger : active ? colors.accent : restingBorder,
      borderWidth: active ? style.px(2) : style.line,
    });
    const area = this.#area;
    const row = this.#row;
    const x = this.#origin();
    if (row.text === "") {
      const color = enabled ? colors.mutedText : colors.disabledText;
      painter.text(this.placeholder, area, { color, align: row.rightToLeft ? "end" : "start" });
    }
    painter.clipped({ ...whole, x: area.x - style.line, width: area.width + 3 * style.line }, () => {
      const { start, end } = this.editing.selection;
      if (focused && start < end) {
        const color = active ? colors.selection : colors.inactiveSelection;
        row.fill(painter, x, area.y, area.height, color, this.#indexOf(start), this.#indexOf(end));
      }
      row.draw(painter, x, area.y, area.height, enabled ? colors.text : colors.disabledText, 0, row.text.length);
      this.interaction.paintCarets(painter, this.caret);
    });
  }

  rowAt(): PlacedRow {
    return { start: 0, shape: this.#row };
  }

  offsetAt(x: number, _y: number, under: boolean): number {
    const index = this.#row.offsetAt(x - this.#origin(), under);
    return this.#shown!.offsets?.[index] ?? index;
  }

  boundsOf(start: number, end: number): Rect | undefined {
    const area = this.#area;
    const span = this.#row.spanOf(this.#indexOf(start), this.#indexOf(end));
    const x = this.#origin() + span.x;
    if (x + span.width < area.x || x > area.x + area.width) return undefined;
    return { x, y: area.y, width: span.width, height: area.height };
  }

  textArea(): Rect {
    return { ...this.#area, y: -ENDLESS, height: 2 * ENDLESS };
  }

  invalidateCaret(): void {
    this.#widget.invalidate(this.caret);
  }

  get #area(): Rect {
    const { style, bounds } = this.#widget;
    const { height } = style.font;
    const padding = style.px(PADDING);
    const width = Math.max(0, bounds.width - 2 * padding - this.#host.trailingWidth());
    return { x: padding, y: Math.floor((bounds.height - height) / 2), width, height };
  }

  get #row(): TextRow {
    if (this.#shown) return this.#shown.row;
    const { font } = this.#widget.style;
    const offsets = this.editing.secret ? this.#graphemeOffsets() : undefined;
    const text = offsets ? BULLET.repeat(offsets.length - 1) : this.text;
    const rightToLeft = paragraphDirection(text || this.placeholder) === "rtl";
    const row = new TextRow(text, font, TAB_WIDTH * font.averageWidth, rightToLeft);
    this.#shown = { row, offsets };
    return row;
  }

  #graphemeOffsets(): number[] {
    const { buffer } = this.editing;
    const offsets = [0];
    while (offsets.at(-1)! < buffer.length) offsets.push(buffer.nextGrapheme(offsets.at(-1)!));
    return offsets;
  }

  /** The place in the row, once that is laid out, that shows an offset in the text. */
  #indexOf(offset: number): number {
    return this.#shown?.offsets?.findLastIndex((start) => start <= offset) ?? offset;
  }

  /** Where the row's left end is, once it is scrolled to show the caret; or without the focus, to show its start. */
  #origin(): number {
    const { x, width } = this.#area;
    const row = this.#row;
    const caretX = row.caretX(this.#widget.focused ? this.#indexOf(this.editing.selection.caret) : 0);
    const advance = row.rightToLeft ? row.width - caretX : caretX;
    this.#scroll = Math.max(0, advance - width, Math.min(this.#scroll, advance, row.width - width));
    return row.rightToLeft ? x + width - row.width + this.#scroll : x - this.#scroll;
  }
}
