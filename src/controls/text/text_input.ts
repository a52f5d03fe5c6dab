import type { KeyEvent, PointerEvent } from "../../app/events.ts";
import type { CommandId } from "../../app/messages.ts";
import type { SizeHint } from "../../app/window_geometry.ts";
import { checkInteger, checkString } from "../../base/checks.ts";
import type { Rect } from "../../base/rect.ts";
import type { TextRange } from "../../text/boundaries.ts";
import type { TextSelection } from "../../text/undo_history.ts";
import type { AccessibleInfo } from "../../ui/accessible.ts";
import type { Command } from "../../ui/commands.ts";
import type { Painter } from "../../ui/painter.ts";
import { Widget } from "../../ui/widget.ts";
import type { WidgetOptions } from "../../ui/widget_options.ts";
import { LineField } from "./line_field.ts";

/** How to make a {@linkcode TextInput}. */
export interface TextInputOptions extends WidgetOptions {
  /** A hint that shows while it is empty. */
  placeholder?: string;
  /** Whether the text shows as dots, cannot be copied and has no undo. */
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

/** In average characters. */
const NATURAL_WIDTH = 24;

/** A field for one line of text. */
export class TextInput<Events = unknown> extends Widget<TextInputEvents & Events> {
  readonly #field: LineField;

  /** Makes a field, with the caret after the text. */
  constructor(text = "", options: TextInputOptions = {}) {
    super(options);
    this.#field = new LineField({
      widget: this as Widget,
      every: (milliseconds, handler) => this.every(milliseconds, handler),
      holdsPointer: () => this.holdsPointer,
      trailingWidth: () => this.trailingWidth(),
      edited: () => (this as TextInput).notify("change", this.text),
    });
    this.role = "textbox";
    this.focusable = options.focusable ?? true;
    this.cursor = options.cursor ?? "text";
    this.text = text;
    this.placeholder = options.placeholder ?? "";
    this.password = options.password ?? false;
    this.readOnly = options.readOnly ?? false;
    this.maxLength = options.maxLength ?? Infinity;
    this.invalid = options.invalid ?? false;
  }

  /**
   * What it holds. While the field has the focus, setting a new version of the text keeps the caret and the selection
   * in their places; otherwise the caret goes to the end. Outside a `change` handler it forgets what could be undone.
   */
  get text(): string {
    return this.#field.text;
  }
  set text(text: string) {
    this.#field.text = checkString(text, "set an input's text to");
  }

  /** A hint that shows while it is empty. */
  get placeholder(): string {
    return this.#field.placeholder;
  }
  set placeholder(placeholder: string) {
    this.#field.placeholder = checkString(placeholder, "set the placeholder to");
    this.#field.forgetLayout();
    this.invalidate();
  }

  /** Whether the text shows as dots, cannot be copied and has no undo. */
  get password(): boolean {
    return this.#field.editing.secret;
  }
  set password(password: boolean) {
    this.#field.editing.secret = Boolean(password);
    this.#field.forgetLayout();
    this.invalidate();
  }

  /** Whether the user can only select and copy. */
  get readOnly(): boolean {
    return this.#field.editing.readOnly;
  }
  set readOnly(readOnly: boolean) {
    this.#field.editing.readOnly = Boolean(readOnly);
    this.invalidate();
  }

  /** The most UTF-16 units that the user can enter, or `Infinity`. It does not cut text that the program sets. */
  get maxLength(): number {
    return this.#field.editing.maxLength;
  }
  set maxLength(maxLength: number) {
    if (maxLength !== Infinity) checkInteger(maxLength, "set maxLength to", 0);
    this.#field.editing.maxLength = maxLength;
  }

  /** Whether it is outlined as holding a wrong value. */
  get invalid(): boolean {
    return this.#field.invalid;
  }
  set invalid(invalid: boolean) {
    this.#field.invalid = Boolean(invalid);
    this.invalidate();
  }

  /** What is selected, as offsets in the text. With nothing selected, all four are the caret's. */
  get selection(): TextSelection & TextRange {
    return { ...this.#field.editing.selection };
  }

  /** Selects from `anchor` to `caret`, or only places the caret. Getting the focus next does not then select all. */
  select(anchor: number, caret: number = anchor): void {
    this.#field.select(anchor, caret);
  }

  /** Selects all the text. */
  selectAll(): void {
    this.select(0, this.#field.editing.buffer.length);
  }

  /** @internal The width at its right end that a subclass keeps free of text, for a button of its own. */
  protected trailingWidth(): number {
    return 0;
  }

  /** The text of its label, or else its placeholder. */
  protected override defaultName(): string {
    return super.defaultName() || this.placeholder;
  }

  /** Its text, caret and selection. A password gives only its dots. */
  protected override accessibleInfo(): AccessibleInfo {
    return this.#field.accessibleInfo();
  }

  /** Room for a few words. */
  protected override measure(): SizeHint {
    return this.#field.measure(NATURAL_WIDTH * this.style.font.averageWidth);
  }

  /** Draws the field, the selection, the text and the caret. */
  protected override paint(painter: Painter): void {
    this.#field.paint(painter);
  }

  /** Where its caret is. */
  protected override caretBounds(): Rect {
    return this.#field.caret;
  }

  /** Undo, redo, cut, copy, paste, delete and selectAll. */
  protected override findCommand(id: CommandId): Command | undefined {
    return this.#field.editing.command(id);
  }

  /** Types, moves and edits. */
  protected override onKey(event: KeyEvent): boolean {
    if (event.hotkey !== "Enter") return this.#field.interaction.key(event);
    (this as TextInput).notify("activate", this.text);
    return this.disposed;
  }

  /** Selects, pastes and shows the context menu. */
  protected override onPointer(event: PointerEvent): boolean {
    return this.#field.interaction.pointer(event);
  }

  /** Starts or stops the caret's blinking. */
  protected override onStateChange(): void {
    this.#field.interaction.focusChanged();
    this.invalidate();
  }

  /** Forgets what depended on the font. */
  protected override onStyleChange(): void {
    this.#field.forgetLayout();
  }
}
