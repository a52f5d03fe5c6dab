import type { KeyEvent, PointerEvent } from "../../app/events.ts";
import type { CommandId } from "../../app/messages.ts";
import type { SizeHint } from "../../app/window_geometry.ts";
import type { Font } from "../../font/font.ts";
import { intersect, type Point, type Rect } from "../../base/rect.ts";
import type { TextRange } from "../../text/boundaries.ts";
import { checkRange, TextBuffer } from "../../text/text_buffer.ts";
import type { TextSelection } from "../../text/undo_history.ts";
import type { Command } from "../../ui/commands.ts";
import type { Painter } from "../../ui/painter.ts";
import { checkString, type Widget, type WidgetOptions } from "../../ui/widget.ts";
import { NODE } from "../../ui/widget_node.ts";
import { Scrollable } from "../scrolling/scrollable.ts";
import { Editing } from "./editing.ts";
import { EditorView, type Reveal } from "./editor_view.ts";
import { Interaction } from "./interaction.ts";
import type { Highlighter } from "./row_screen.ts";

export type { Highlighter, HighlightLine, HighlightRange } from "./row_screen.ts";

/** How to make a {@linkcode TextEditor}. Each of these but `border` is also a property. */
export interface TextEditorOptions extends WidgetOptions {
  /** The text to edit. Several editors can share one buffer, and none disposes it. */
  buffer?: TextBuffer;
  /** The text of a new buffer, in place of `buffer`. */
  text?: string;
  /** Whether lines are numbered. False by default. */
  lineNumbers?: boolean;
  /** Whether long lines break between words to fit. False by default. */
  wrap?: boolean;
  /** Columns from one tab stop to the next. 4 by default. */
  tabWidth?: number;
  /** Whether Tab types spaces. False by default. */
  insertSpaces?: boolean;
  /** Whether the user can only select and copy. */
  readOnly?: boolean;
  /** By default that of the theme's monospaced font. */
  fontFamily?: string;
  /** In points. By default that of the theme's monospaced font. */
  fontSize?: number;
  /** Gives the colours of a line's text. */
  highlight?: Highlighter;
  /** Gives the colours behind a line's text, such as those of search matches. */
  marks?: Highlighter;
  /** Whether it has an outline and a focus ring, as suits a form. False by default. */
  border?: boolean;
}

/** A place in a text. Both numbers count from 0. */
export interface TextPosition {
  /** The line. */
  readonly line: number;
  /** How many UTF-16 units of the line come before it. */
  readonly column: number;
}

/** The events of a {@linkcode TextEditor}. */
export interface TextEditorEvents {
  /** The user edited the text. The buffer's own `change` event tells of every edit, and what it was. */
  change: void;
  /** The caret or the selection moved, whoever moved it. */
  selectionchange: TextSelection & TextRange;
  /** The user pressed Insert, which set `overwrite` to this. */
  overwritechange: boolean;
}

// deno-fmt-ignore
const VERTICAL_MOVES: Record<string, readonly [count: number, unit: "row" | "page"] | undefined> = {
  Up: [-1, "row"], Down: [1, "row"], PageUp: [-1, "page"], PageDown: [1, "page"],
};

function checkHook(hook: Highlighter | undefined, name: string): Highlighter | undefined {
  if (hook === undefined || typeof hook === "function") return hook;
  throw new TypeError(`Cannot set ${name} to ${hook}: it must be a function, or undefined`);
}

function checkBuffer(buffer: TextBuffer): TextBuffer {
  if (buffer instanceof TextBuffer) return buffer;
  throw new TypeError(`Cannot edit ${buffer}: it must be a TextBuffer`);
}

/** An editor for text of any size. Its cost depends on what is in view, not on the length of the text or of a line. */
export class TextEditor extends Scrollable<TextEditorEvents> {
  readonly #editing: Editing;
  readonly #view: EditorView;
  readonly #interaction: Interaction;
  readonly #border: boolean;
  #fontChanges: { family?: string; size?: number } = {};
  #reported: TextSelection;
  #look = "";

  /** Makes an editor with the caret at the top. */
  constructor(options: TextEditorOptions = {}) {
    super(options);
    if (options.buffer !== undefined && options.text !== undefined) {
      throw new TypeError("Cannot make a TextEditor with both a buffer and a text: give one of them");
    }
    const widget = this as Widget, buffer = checkBuffer(options.buffer ?? new TextBuffer(options.text));
    this.#editing = new Editing(widget, new TextBuffer(), true, {
      textChanged: (change) => this.#view.follow(change),
      settled: (act) => this.#settled(act),
    });
    this.#view = new EditorView(this as Scrollable, this.#editing, () => this.#font);
    this.#interaction = new Interaction(widget, this.#editing, this.#view);
    this.#reported = this.#editing.selection;
    this.#border = Boolean(options.border);
    this.cursor = "text";
    this.lineNumbers = options.lineNumbers ?? false;
    this.wrap = options.wrap ?? false;
    this.tabWidth = options.tabWidth ?? 4;
    this.insertSpaces = options.insertSpaces ?? false;
    this.readOnly = options.readOnly ?? false;
    this.fontFamily = options.fontFamily;
    this.fontSize = options.fontSize;
    this.highlight = options.highlight;
    this.marks = options.marks;
    // Last, so that a bad option leaves no listener on the caller's buffer.
    this.buffer = buffer;
  }

  /** The text being edited. Setting another buffer puts the caret at the top. */
  get buffer(): TextBuffer {
    return this.#editing.buffer;
  }
  set buffer(buffer: TextBuffer) {
    this[NODE].open("change");
    if (checkBuffer(buffer) === this.buffer) return;
    this.#editing.buffer = buffer;
    this.#view.reset(true);
    this.select(0);
  }

  /** All the text. Setting it is one edit, which can be undone, and puts the caret at the top. */
  get text(): string {
    return this.buffer.slice();
  }
  set text(text: string) {
    this[NODE].open("change");
    checkString(text, "an editor's text");
    // A snapshot finishes any load, whose rest would otherwise come after the new text.
    this.buffer.replace(0, this.buffer.snapshot().length, text);
    this.#view.reset(true);
    this.select(0);
  }

  /** Whether lines are numbered. */
  get lineNumbers(): boolean {
    return this.#view.lineNumbers;
  }
  set lineNumbers(lineNumbers: boolean) {
    this.#view.lineNumbers = Boolean(lineNumbers);
    this.#view.reset();
  }

  /** Whether long lines break between words to fit. */
  get wrap(): boolean {
    return this.#view.wrap;
  }
  set wrap(wrap: boolean) {
    this.#view.wrap = Boolean(wrap);
    this.#view.reset();
  }

  /** Columns from one tab stop to the next, from 1 to 32. */
  get tabWidth(): number {
    return this.#editing.tabWidth;
  }
  set tabWidth(tabWidth: number) {
    checkRange("the tab width", tabWidth, 1, 32);
    this.#editing.tabWidth = tabWidth;
    this.#view.reset();
  }

  /** Whether Tab types spaces. */
  get insertSpaces(): boolean {
    return this.#editing.insertSpaces;
  }
  set insertSpaces(insertSpaces: boolean) {
    this.#editing.insertSpaces = Boolean(insertSpaces);
  }

  /** Whether the user can only select and copy. The program can still edit. */
  get readOnly(): boolean {
    return this.#editing.readOnly;
  }
  set readOnly(readOnly: boolean) {
    this.#editing.readOnly = Boolean(readOnly);
  }

  /** Whether typing replaces the characters after the caret. */
  get overwrite(): boolean {
    return this.#editing.overwrite;
  }
  set overwrite(overwrite: boolean) {
    this.#editing.overwrite = Boolean(overwrite);
    this.#view.touch();
  }

  /** The font's family. Setting `undefined` goes back to the theme's. */
  get fontFamily(): string {
    return this.#font.family;
  }
  set fontFamily(family: string | undefined) {
    this.#changeFont({ ...this.#fontChanges, family });
  }

  /** The font's size in points. Setting `undefined` goes back to the theme's. */
  get fontSize(): number {
    return this.#font.size;
  }
  set fontSize(size: number | undefined) {
    this.#changeFont({ ...this.#fontChanges, size });
  }

  /** Gives the colours of a line's text. It is asked again when the line is edited or the theme changes. */
  get highlight(): Highlighter | undefined {
    return this.#view.screen.hooks.colors;
  }
  set highlight(highlight: Highlighter | undefined) {
    this.#view.screen.hooks.colors = checkHook(highlight, "highlight");
    this.refreshHighlight();
  }

  /** Gives the colours behind a line's text, such as those of search matches. It is asked when `highlight` is. */
  get marks(): Highlighter | undefined {
    return this.#view.screen.hooks.marks;
  }
  set marks(marks: Highlighter | undefined) {
    this.#view.screen.hooks.marks = checkHook(marks, "marks");
    this.refreshHighlight();
  }

  /** What is selected, as offsets in the buffer. With nothing selected, all four are the caret's. */
  get selection(): TextSelection & TextRange {
    return { ...this.#editing.selection };
  }

  /** The text that is selected. */
  get selectedText(): string {
    return this.buffer.slice(this.#editing.selection.start, this.#editing.selection.end);
  }

  /** The caret's line and column. */
  get caretPosition(): TextPosition {
    const { buffer, selection: { caret } } = this.#editing, line = buffer.lineAt(caret);
    return { line, column: caret - buffer.lineStart(line) };
  }

  /** Selects from `anchor` to `caret`, or only places the caret, and scrolls to it unless `reveal` is false. */
  select(anchor: number, caret: number = anchor, options: { reveal?: boolean } = {}): void {
    this[NODE].open("select in");
    this.#editing.select(anchor, caret);
    if (options.reveal ?? true) this.#reveal("center");
  }

  /** Selects all the text, without scrolling. */
  selectAll(): void {
    this.select(0, this.buffer.length, { reveal: false });
  }

  /** Puts the caret at a line and column, both from 0, and scrolls to it. One past the last counts as the last. */
  goTo(line: number, column = 0): void {
    checkRange("a line", line, 0, Number.MAX_SAFE_INTEGER);
    checkRange("a column", column, 0, Number.MAX_SAFE_INTEGER);
    const { buffer } = this, index = Math.min(line, buffer.lineCount - 1);
    this.select(Math.min(buffer.lineStart(index) + column, buffer.lineEnd(index)));
  }

  /** Replaces the selection with exactly this text, as one step to undo, and scrolls to the caret after it. */
  insert(text: string): void {
    this[NODE].open("insert into");
    if (typeof text !== "string") throw new TypeError(`Cannot insert ${text}: it must be a string`);
    this.#editing.insert(text);
    this.#reveal("nearest");
  }

  /** Has `highlight` and `marks` asked again from a line on, as when an edit opens a comment that runs further down. */
  refreshHighlight(fromLine = 0): void {
    checkRange("a line", fromLine, 0, Number.MAX_SAFE_INTEGER);
    this.#view.uncolor(fromLine);
  }

  /** Scrolls as near to a position as the text allows. With `wrap`, distances down are estimates. */
  override scrollTo(position: Partial<Point>): void {
    this.#view.update();
    super.scrollTo(position);
  }

  /** Room for a few lines of a form. */
  protected override measure(): SizeHint {
    return { ...super.measure(), width: this.style.px(400), height: this.style.px(200) };
  }

  /** Leaves room for the border, or a little above the first line. */
  protected override scrollArea(): Rect {
    const { style, bounds: { width, height } } = this, top = style.px(4), edge = this.#border ? style.px(3) : 0;
    return { x: edge, y: top, width: Math.max(0, width - 2 * edge), height: Math.max(0, height - top - edge) };
  }

  /** Fits the text and the bars to its size. */
  protected override arrange(): void {
    this.#view.arrange(() => super.arrange());
  }

  /** @internal */
  protected override onViewportChange(): void {
    this.#view.touch();
  }

  /** @internal */
  protected override onScrollChange(): void {
    this.#view.scrolled();
  }

  /** Draws the text, the selection, the caret and the line numbers. */
  protected override paint(painter: Painter): void {
    const view = this.#view, { colors } = this.style, { active } = this.#interaction;
    const fill = this.enabled ? colors.surface : colors.background;
    if (this.#border) {
      const whole = { ...this.bounds, x: 0, y: 0 };
      painter.box(whole, { fill, border: colors.border });
      if (this.focused) painter.focusRing(whole);
    } else painter.fill(painter.damage, fill);
    // Among marks the selection is the current match, which must stand out while a search field has the focus.
    view.screen.paint(painter, active || this.marks ? colors.selection : colors.inactiveSelection);
    if (!this.#interaction.paintsCaret()) return;
    const { caret } = view, height = this.overwrite ? this.style.px(2) : caret.height;
    const bar = intersect(
      { x: caret.x, y: caret.y + caret.height - height, width: caret.width, height },
      view.textArea(),
    );
    if (bar) painter.fill(bar, active ? colors.text : colors.mutedText);
  }

  /** Where its caret is, if that is in view. */
  protected override caretBounds(): Rect | undefined {
    this.#view.update();
    return intersect(this.#view.caret, this.viewport) ?? undefined;
  }

  /** Undo, redo, cut, copy, paste, delete and selectAll. */
  protected override findCommand(id: CommandId): Command | undefined {
    return this.#editing.command(id);
  }

  /** Types, moves and edits. */
  protected override onKey(event: KeyEvent): boolean {
    const used = this.#interaction.key(event) || this.#editorKey(event);
    // Damage that is found only at the end of the turn would cost another.
    this.#view.update();
    return used;
  }

  /** Selects, pastes, scrolls and shows the context menu. A press on a line's number selects the line. */
  protected override onPointer(event: PointerEvent): boolean {
    const { type, x, y } = event, { viewport } = this;
    const onBar = x >= viewport.x + viewport.width || y >= viewport.y + viewport.height;
    if (onBar && type === "pointerdown") return false;
    return this.#interaction.pointer(event, x < this.#view.textArea().x ? 3 : event.clickCount) ||
      super.onPointer(event);
  }

  /** Starts or stops the caret's blinking. */
  protected override onStateChange(): void {
    const look = `${this.focused} ${this.#interaction.active} ${this.enabled}`;
    if (look === this.#look) return;
    this.#look = look;
    this.#interaction.focusChanged();
    this.invalidate();
  }

  /** Forgets what depended on the font and the colours. */
  protected override onStyleChange(): void {
    this.#look = "";
    this[NODE].tree?.watchers.set(this[NODE], () => this.#view.update());
    this.#view.reset();
  }

  get #font(): Font {
    const { family, size } = this.#fontChanges, { monoFont } = this.style;
    return family === undefined && size === undefined ? monoFont : monoFont.with(this.#fontChanges);
  }

  #changeFont(changes: { family?: string; size?: number }): void {
    if (changes.family === this.#fontChanges.family && changes.size === this.#fontChanges.size) return;
    // This throws for a bad value while the old one is still in place.
    this.style.monoFont.with(changes);
    this.#fontChanges = changes;
    this.#view.reset();
  }

  #editorKey(event: KeyEvent): boolean {
    const editing = this.#editing, { hotkey, key, shift } = event;
    const move = VERTICAL_MOVES[shift ? hotkey.replace("Shift+", "") : hotkey];
    if (move) this.#view.moveVertically(move[0], move[1], shift);
    else if (hotkey === "Ctrl+Up" || hotkey === "Ctrl+Down") this.#view.scrollRows(key === "Up" ? -1 : 1);
    else if (editing.readOnly) return false;
    else if (hotkey === "Enter" || hotkey === "Shift+Enter") editing.type(editing.buffer.lineEnding);
    else if (hotkey === "Tab") editing.tab(() => this.#view.columnAt(editing.selection.start));
    else if (hotkey === "Shift+Tab") editing.shiftLines(false);
    else if (hotkey === "Insert") this.notify("overwritechange", this.overwrite = !this.overwrite);
    else return false;
    return true;
  }

  #reveal(how: Reveal): void {
    this.#interaction.wake();
    this.#view.touch(how);
    this.#view.update();
  }

  #settled(act: "move" | "edit" | "selectAll" | undefined): void {
    const { selection } = this.#editing, old = this.#reported;
    if (act) this.#interaction.wake();
    this.#view.touch(act === "move" || act === "edit" ? "nearest" : undefined);
    this.#reported = selection;
    if (act === "edit") this.notify("change", undefined);
    const moved = selection.anchor !== old.anchor || selection.caret !== old.caret;
    if (moved && !this.disposed && this.hasListeners("selectionchange")) this.emit("selectionchange", this.selection);
  }
}
