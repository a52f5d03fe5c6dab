import type { KeyEvent, PointerEvent } from "../../app/events.ts";
import type { CommandId } from "../../app/messages.ts";
import type { SizeHint } from "../../app/window_geometry.ts";
import type { Rect } from "../../base/rect.ts";
import type { TextRange } from "../../text/boundaries.ts";
import { checkRange, TextBuffer } from "../../text/text_buffer.ts";
import type { TextSelection } from "../../text/undo_history.ts";
import type { Command } from "../../ui/commands.ts";
import type { Painter } from "../../ui/painter.ts";
import { checkString, Widget, type WidgetOptions } from "../../ui/widget.ts";
import { Editing } from "./editing.ts";
import { Interaction } from "./interaction.ts";
import { TextRow } from "./text_row.ts";

/** How to make a {@linkcode TextInput}. */
export interface TextInputOptions extends WidgetOptions {
  /** A hint that shows while it is empty. */
  placeholder?: string;
  /** Whether the text shows as dots and cannot be copied. */
  password?: boolean;
  /** Whether the user can only select and copy. */
  readOnly?: boolean;
  /** The most UTF-16 units that the user can enter. No limit by default. */
  maxLength?: number;
  /** Whether it is outlined as holding a wrong value. */
  invalid?: boolean;
}

/** The events of a {@linkcode TextInput}. Each carries the text. */
export interface TextInputEvents {
  /** The user changed the text. */
  change: string;
  /** The user pressed Enter, which then goes on to the default button. */
  activate: string;
}

/** Its natural and least width, in average characters. */
const [WIDTH, LEAST_WIDTH] = [24, 4];

/** A field for one line of text. */
export class TextInput<Events = unknown> extends Widget<TextInputEvents & Events> {
  readonly #editing: Editing;
  readonly #interaction: Interaction;
  #placeholder = "";
  #invalid = false;
  /** What is drawn, and for a password the offset that each dot stands for. */
  #shown: { row: TextRow; offsets: number[] | undefined } | undefined;
  #scroll = 0;
  #keepsSelection = false;

  /** Makes a field, with the caret after the text. */
  constructor(text = "", options: TextInputOptions = {}) {
    super(options);
    const widget = this as Widget;
    this.#editing = new Editing(widget, new TextBuffer(), false, {
      textChanged: () => this.#shown = undefined,
      settled: (act) => {
        if (act) this.#interaction.wake();
        this.invalidate();
        if (act === "edit") (this as TextInput).notify("change", this.text);
      },
    });
    this.#interaction = new Interaction(widget, this.#editing, {
      wrap: false,
      rowAt: () => ({ start: 0, shape: this.#row }),
      offsetAt: (x, _y, under) => {
        const index = this.#row.offsetAt(x - this.#origin(), under);
        return this.#shown!.offsets?.[index] ?? index;
      },
      textArea: () => ({ ...this.#area, y: -1e6, height: 2e6 }),
      invalidateCaret: () => this.invalidate(this.caretBounds()),
    });
    this.cursor = "text";
    this.text = text;
    this.placeholder = options.placeholder ?? "";
    this.password = options.password ?? false;
    this.readOnly = options.readOnly ?? false;
    this.maxLength = options.maxLength ?? Infinity;
    this.invalid = options.invalid ?? false;
    widget.on("focus", () => this.#keepsSelection || this.#editing.select(0, this.#editing.buffer.length));
    widget.on("blur", () => this.#keepsSelection = false);
  }

  /** What it holds. Setting other text puts the caret at the end, and forgets what could be undone. */
  get text(): string {
    return this.#editing.buffer.slice();
  }
  set text(text: string) {
    if (checkString(text, "an input's text") === this.text) return;
    this.invalidate();
    this.#editing.buffer = new TextBuffer(text);
    this.#shown = undefined;
    this.#keepsSelection = false;
    this.#editing.select(text.length, text.length);
  }

  /** A hint that shows while it is empty. */
  get placeholder(): string {
    return this.#placeholder;
  }
  set placeholder(placeholder: string) {
    this.#placeholder = checkString(placeholder, "the placeholder");
    this.invalidate();
  }

  /** Whether the text shows as dots and cannot be copied. */
  get password(): boolean {
    return this.#editing.secret;
  }
  set password(password: boolean) {
    this.#editing.secret = Boolean(password);
    this.#shown = undefined;
    this.invalidate();
  }

  /** Whether the user can only select and copy. */
  get readOnly(): boolean {
    return this.#editing.readOnly;
  }
  set readOnly(readOnly: boolean) {
    this.#editing.readOnly = Boolean(readOnly);
    this.invalidate();
  }

  /** The most UTF-16 units that the user can enter, or `Infinity`. It does not cut text that the program sets. */
  get maxLength(): number {
    return this.#editing.maxLength;
  }
  set maxLength(maxLength: number) {
    if (maxLength !== Infinity) checkRange("maxLength", maxLength, 0, Number.MAX_SAFE_INTEGER);
    this.#editing.maxLength = maxLength;
  }

  /** Whether it is outlined as holding a wrong value. */
  get invalid(): boolean {
    return this.#invalid;
  }
  set invalid(invalid: boolean) {
    this.#invalid = Boolean(invalid);
    this.invalidate();
  }

  /** What is selected, as offsets in the text. With nothing selected, all four are the caret's. */
  get selection(): TextSelection & TextRange {
    return { ...this.#editing.selection };
  }

  /** Selects from `anchor` to `caret`, or only places the caret. Getting the focus next does not then select all. */
  select(anchor: number, caret: number = anchor): void {
    this.#editing.select(anchor, caret);
    this.#keepsSelection = true;
  }

  /** Selects all the text. */
  selectAll(): void {
    this.select(0, this.#editing.buffer.length);
  }

  /** @internal The width at its right end that a subclass keeps free of text, for a button of its own. */
  protected trailingWidth(): number {
    return 0;
  }

  /** The text of its label, or else its placeholder. */
  protected override defaultName(): string {
    return super.defaultName() || this.#placeholder;
  }

  /** Room for a few words. */
  protected override measure(): SizeHint {
    const { font, controlHeight } = this.style, padding = 2 * this.style.px(8) + this.trailingWidth();
    return {
      width: WIDTH * font.averageWidth + padding,
      minWidth: LEAST_WIDTH * font.averageWidth + padding,
      height: controlHeight,
    };
  }

  /** Draws the field, the selection, the text and the caret. */
  protected override paint(painter: Painter): void {
    const { style, enabled, focused } = this, { colors } = style;
    const whole = { ...this.bounds, x: 0, y: 0 }, area = this.#area, row = this.#row, x = this.#origin();
    const plainBorder = this.hovered && enabled ? colors.strongBorder : colors.border;
    painter.box(whole, {
      fill: enabled && !this.readOnly ? colors.surface : colors.background,
      border: this.#invalid ? colors.danger : focused ? colors.accent : plainBorder,
      borderWidth: focused ? style.px(2) : style.line,
    });
    if (row.text === "") {
      painter.text(this.#placeholder, area, { color: colors[enabled ? "mutedText" : "disabledText"] });
    }
    painter.clipped({ ...whole, x: area.x - style.line, width: area.width + 2 * style.line }, () => {
      const { start, end } = this.#editing.selection, { active } = this.#interaction;
      if (focused && start < end) {
        const color = active ? colors.selection : colors.inactiveSelection;
        row.fill(painter, x, area.y, area.height, color, this.#index(start), this.#index(end));
      }
      row.draw(painter, x, area.y, area.height, enabled ? colors.text : colors.disabledText, 0, row.text.length);
      if (this.#interaction.paintsCaret()) painter.fill(this.caretBounds(), active ? colors.text : colors.mutedText);
    });
  }

  /** Where its caret is. */
  protected override caretBounds(): Rect {
    const { y, height } = this.#area;
    return { x: this.#origin() + this.#caretX, y, width: this.style.line, height };
  }

  /** Undo, redo, cut, copy, paste, delete and selectAll. */
  protected override findCommand(id: CommandId): Command | undefined {
    return this.#editing.command(id);
  }

  /** Types, moves and edits. */
  protected override onKey(event: KeyEvent): boolean {
    if (event.hotkey !== "Enter") return this.#interaction.key(event);
    (this as TextInput).notify("activate", this.text);
    return this.disposed;
  }

  /** Selects, pastes and shows the context menu. */
  protected override onPointer(event: PointerEvent): boolean {
    return this.#interaction.pointer(event);
  }

  /** Starts or stops the caret's blinking. */
  protected override onStateChange(): void {
    this.#interaction.focusChanged();
    this.invalidate();
  }

  /** Forgets what depended on the font. */
  protected override onStyleChange(): void {
    this.#shown = undefined;
  }

  get #area(): Rect {
    const { style, bounds } = this, { height } = style.font, padding = style.px(8);
    const width = Math.max(0, bounds.width - 2 * padding - this.trailingWidth());
    return { x: padding, y: bounds.height - height >> 1, width, height };
  }

  get #row(): TextRow {
    if (this.#shown) return this.#shown.row;
    const { font } = this.style, { buffer, secret } = this.#editing;
    const offsets = secret ? [0] : undefined;
    for (let at = 0; offsets && at < buffer.length;) offsets.push(at = buffer.nextGrapheme(at));
    const row = new TextRow(offsets ? "•".repeat(offsets.length - 1) : this.text, font, 4 * font.averageWidth);
    return (this.#shown = { row, offsets }).row;
  }

  get #caretX(): number {
    return this.#row.caretX(this.#index(this.#editing.selection.caret));
  }

  /** The place in the row that shows an offset in the text. */
  #index(offset: number): number {
    return this.#shown?.offsets?.findLastIndex((start) => start <= offset) ?? offset;
  }

  /** Where the row starts, once it is scrolled to show the caret; or without the focus, to show its beginning. */
  #origin(): number {
    const { x, width } = this.#area, row = this.#row, caret = this.focused ? this.#caretX : row.caretX(0);
    this.#scroll = Math.max(0, caret - width, Math.min(this.#scroll, caret, row.width - width));
    return x - this.#scroll;
  }
}
