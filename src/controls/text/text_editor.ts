import type { KeyEvent, PointerEvent } from "../../app/events.ts";
import type { CommandId } from "../../app/messages.ts";
import type { SizeHint } from "../../app/window_geometry.ts";
import { checkInteger, checkOptionalFunction, checkOptions, checkString, refusal } from "../../base/checks.ts";
import { intersect, type Point, type Rect } from "../../base/rect.ts";
import type { Font } from "../../font/font.ts";
import type { TextRange } from "../../text/boundaries.ts";
import { TextBuffer } from "../../text/text_buffer.ts";
import type { TextSelection } from "../../text/undo_history.ts";
import type { AccessibleInfo } from "../../ui/accessible.ts";
import type { Command } from "../../ui/commands.ts";
import type { Painter } from "../../ui/painter.ts";
import type { Widget } from "../../ui/widget.ts";
import { layOutNow } from "../../ui/widget_access.ts";
import { Scrollable } from "../scrolling/scrollable.ts";
import { describeText } from "./accessible_text.ts";
import type { Highlighter } from "./editor/coloring.ts";
import { Editing, selected, type UserAct } from "./editing.ts";
import { EditorKeys } from "./editor/editor_keys.ts";
import { EditorView, type Reveal } from "./editor/editor_view.ts";
import { Interaction } from "./interaction.ts";
import { checkLabelColor } from "./spans.ts";
import type { TextAppendOptions, TextEditorEvents, TextEditorOptions, TextPosition } from "./text_editor_options.ts";

const MOST_TAB_WIDTH = 32;

function checkBuffer(buffer: TextBuffer): TextBuffer {
  if (buffer instanceof TextBuffer) return buffer;
  throw refusal(buffer, "edit", "a TextBuffer");
}

/** An editor for text of any size. Its cost depends on what is in view, not on the length of the text or of a line. */
export class TextEditor extends Scrollable<TextEditorEvents> {
  readonly #editing: Editing;
  readonly #view: EditorView;
  readonly #interaction: Interaction;
  readonly #keys: EditorKeys;
  readonly #border: boolean;
  #fontChanges: { family?: string; size?: number } = {};
  #reported: TextSelection;
  /** The states that it was last painted for. Hovering is not among them, and so paints nothing. */
  #look = "";

  /** Makes an editor with the caret at the top. */
  constructor(options: TextEditorOptions = {}) {
    super(options);
    if (options.buffer !== undefined && options.text !== undefined) {
      throw new TypeError("Cannot make a TextEditor with both a buffer and a text: give one of them");
    }
    const widget = this as Widget;
    const buffer = checkBuffer(options.buffer ?? new TextBuffer(options.text));
    this.#editing = new Editing(widget, new TextBuffer(), true, {
      textChanged: (change) => this.#view.follow(change),
      settled: (act) => this.#settled(act),
    });
    this.#view = new EditorView(this.#editing, {
      widget: this as Scrollable,
      font: () => this.#font,
      scrollArea: () => this.scrollArea(),
      requestTurn: () => this.requestTurn(),
      scrollTo: (position) => super.scrollTo(position),
      setContentSize: (size) => this.contentSize = size,
      setLineStep: (step) => this.lineStep = step,
    });
    this.#interaction = new Interaction(
      {
        widget,
        every: (milliseconds, handler) => this.every(milliseconds, handler),
        holdsPointer: () => this.holdsPointer,
      },
      this.#editing,
      this.#view,
    );
    this.#keys = new EditorKeys(this.#editing, this.#view);
    this.#reported = this.#editing.selection;
    this.#border = Boolean(options.border);
    this.role = "textbox";
    this.focusable = options.focusable ?? true;
    this.cursor = options.cursor ?? "text";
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
    this.checkNotDisposed("change");
    if (checkBuffer(buffer) === this.buffer) return;
    this.#editing.buffer = buffer;
    this.#view.restart();
    this.select(0);
  }

  /**
   * All the text. Setting it is one edit, which can be undone. A new version of the same text keeps the caret, the
   * selection and the view in their places; another text altogether starts at the top.
   */
  get text(): string {
    return this.buffer.slice();
  }
  set text(text: string) {
    this.checkNotDisposed("change");
    checkString(text, "set an editor's text to");
    const { top } = this.#view;
    const rewriting = this.#editing.rewrite(text);
    if (rewriting) this.#view.keepTop(rewriting.follow(top));
    else if (!this.disposed) this.#view.restart();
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
    return this.#view.tabWidth;
  }
  set tabWidth(tabWidth: number) {
    this.#view.tabWidth = checkInteger(tabWidth, "set the tab width to", 1, MOST_TAB_WIDTH);
    this.#view.reset();
  }

  /** Whether Tab types spaces. */
  get insertSpaces(): boolean {
    return this.#keys.insertSpaces;
  }
  set insertSpaces(insertSpaces: boolean) {
    this.#keys.insertSpaces = Boolean(insertSpaces);
  }

  /** Whether the user can only select and copy. The program can still edit. */
  get readOnly(): boolean {
    return this.#editing.readOnly;
  }
  set readOnly(readOnly: boolean) {
    this.#editing.readOnly = Boolean(readOnly);
    this.#view.markStale();
  }

  /** Whether typing replaces the characters after the caret. */
  get overwrite(): boolean {
    return this.#editing.overwrite;
  }
  set overwrite(overwrite: boolean) {
    this.#editing.overwrite = Boolean(overwrite);
    this.#view.markStale();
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
    return this.#view.coloring.hooks.colors;
  }
  set highlight(highlight: Highlighter | undefined) {
    this.#view.coloring.hooks.colors = checkOptionalFunction(highlight, "set highlight to");
    this.refreshHighlight();
  }

  /** Gives the colours behind a line's text, such as those of search matches. It is asked when `highlight` is. */
  get marks(): Highlighter | undefined {
    return this.#view.coloring.hooks.marks;
  }
  set marks(marks: Highlighter | undefined) {
    this.#view.coloring.hooks.marks = checkOptionalFunction(marks, "set marks to");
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
    const { buffer, selection: { caret } } = this.#editing;
    const line = buffer.lineAt(caret);
    return { line, column: caret - buffer.lineStart(line) };
  }

  /** Selects from `anchor` to `caret`, or only places the caret, and scrolls to it unless `reveal` is false. */
  select(anchor: number, caret: number = anchor, options: { reveal?: boolean } = {}): void {
    this.checkNotDisposed("select in");
    this.#editing.select(anchor, caret);
    if (options.reveal ?? true) this.#reveal("center");
  }

  /** Selects all the text, without scrolling. */
  selectAll(): void {
    this.select(0, this.buffer.length, { reveal: false });
  }

  /** Puts the caret at a line and column, both from 0, and scrolls to it. One past the last counts as the last. */
  goTo(line: number, column = 0): void {
    checkInteger(line, "go to the line", 0);
    checkInteger(column, "go to the column", 0);
    const { buffer } = this;
    const index = Math.min(line, buffer.lineCount - 1);
    this.select(Math.min(buffer.lineStart(index) + column, buffer.lineEnd(index)));
  }

  /** Replaces the selection with exactly this text, as one step to undo, and scrolls to the caret after it. */
  insert(text: string): void {
    this.checkNotDisposed("insert into");
    checkString(text, "insert");
    const { start, end } = this.#editing.selection;
    this.#editing.replace(start, end, text, selected(start + text.length), "program");
    this.#reveal("nearest");
  }

  /** Adds text at the end, as to a log. The selection stays, and the view follows the end only if it showed it. */
  append(text: string, options: TextAppendOptions = {}): void {
    this.checkNotDisposed("append to");
    checkString(text, "append");
    const { color, maxLines = Infinity } = checkOptions(options, "append text");
    if (color !== undefined) checkLabelColor(color, "append text in the colour");
    if (maxLines !== Infinity) checkInteger(maxLines, "set maxLines to", 1);
    const { buffer } = this;
    // A snapshot finishes the load, whose rest would otherwise come after this text.
    if (buffer.loading) buffer.snapshot();
    const hadHistory = buffer.canUndo || buffer.canRedo;
    if (!this.holdsPointer) this.#view.followEnd();
    const start = buffer.length;
    buffer.replace(start, start, text);
    if (color !== undefined) this.#view.coloring.paintLast(start, start + text.length, color);
    this.#view.uncolor(buffer.lineAt(start));
    const lastLineIsEmpty = buffer.lineStart(buffer.lineCount - 1) === buffer.length;
    const surplus = buffer.lineCount - (lastLineIsEmpty ? 1 : 0) - maxLines;
    if (surplus > 0) buffer.replace(0, buffer.lineStart(surplus), "");
    // A log that nobody edits must not fill the memory with steps to undo.
    if (!hadHistory) buffer.clearHistory();
  }

  /** Has `highlight` and `marks` asked again from a line on, as when an edit opens a comment that runs further down. */
  refreshHighlight(fromLine = 0): void {
    this.#view.uncolor(checkInteger(fromLine, "refresh the colours from the line", 0));
  }

  /** Scrolls as near to a position as the text allows. With `wrap`, distances down are estimates. */
  override scrollTo(position: Partial<Point>): void {
    layOutNow(this as Widget);
    this.#view.update();
    super.scrollTo(position);
    if (this.bounds.height === 0) this.#view.scrollOnceArranged(position);
  }

  /** Room for a few lines of a form. */
  protected override measure(): SizeHint {
    return { ...super.measure(), width: this.style.px(400), height: this.style.px(200) };
  }

  /** Leaves room for the border, or a little above the first line. */
  protected override scrollArea(): Rect {
    const { style, bounds: { width, height } } = this;
    const top = style.px(4);
    const edge = this.#border ? style.px(3) : 0;
    return { x: edge, y: top, width: Math.max(0, width - 2 * edge), height: Math.max(0, height - top - edge) };
  }

  /** Fits the text and the bars to its size. */
  protected override arrange(): void {
    this.#view.arrange(() => super.arrange());
  }

  /** @internal */
  protected override onViewportChange(): void {
    this.#view.markStale();
  }

  /** @internal */
  protected override onScrollChange(): void {
    this.#view.scrolled();
  }

  /** Draws the text, the selection, the caret and the line numbers. */
  protected override paint(painter: Painter): void {
    const view = this.#view;
    const { colors } = this.style;
    const { active } = this.#interaction;
    const fill = this.enabled ? colors.surface : colors.background;
    if (this.#border) {
      const whole = { ...this.bounds, x: 0, y: 0 };
      painter.box(whole, { fill, border: colors.border });
      if (active) painter.focusRing(whole);
    } else painter.fill(painter.damage, fill);
    // Among marks the selection is the current match, which must stand out while a search field has the focus.
    view.screen.paint(painter, active || this.marks ? colors.selection : colors.inactiveSelection);
    const { x, y, width, height } = view.caret;
    const thickness = this.overwrite ? Math.min(height, this.style.px(2)) : height;
    const bar = intersect({ x, y: y + height - thickness, width, height: thickness }, view.textArea());
    this.#interaction.paintCarets(painter, bar ?? undefined);
  }

  /** Its text, caret and selection, which are read only as far as they are asked for. */
  protected override accessibleInfo(): AccessibleInfo {
    return { readOnly: this.readOnly, text: describeText(this.#editing, this.#view) };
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
    const used = this.#interaction.key(event) || this.#keys.key(event) || this.#switchOverwrite(event);
    // Damage that is found only at the end of the turn would cost another.
    this.#view.update();
    return used;
  }

  /** Selects, pastes, scrolls and shows the context menu. A press on a line's number selects the line. */
  protected override onPointer(event: PointerEvent): boolean {
    const { type, x, y } = event;
    const { viewport } = this;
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

  /** Brings the view up to date, once for all the changes of a turn. */
  protected override onTurn(): void {
    this.#view.update();
  }

  /** Forgets what depended on the font and the colours. */
  protected override onStyleChange(): void {
    this.#look = "";
    this.#view.reset();
  }

  get #font(): Font {
    const { family, size } = this.#fontChanges;
    const { monoFont } = this.style;
    return family === undefined && size === undefined ? monoFont : monoFont.with(this.#fontChanges);
  }

  #changeFont(changes: { family?: string; size?: number }): void {
    if (changes.family === this.#fontChanges.family && changes.size === this.#fontChanges.size) return;
    // This throws for a bad value while the old one is still in place.
    this.style.monoFont.with(changes);
    this.#fontChanges = changes;
    this.#view.reset();
  }

  #switchOverwrite({ hotkey }: KeyEvent): boolean {
    if (hotkey !== "Insert" || this.readOnly) return false;
    this.overwrite = !this.overwrite;
    this.notify("overwritechange", this.overwrite);
    return true;
  }

  #reveal(how: Reveal): void {
    this.#interaction.wake();
    this.#view.markStale(how);
    this.#view.update();
  }

  #settled(act: UserAct | undefined): void {
    const { selection } = this.#editing;
    const old = this.#reported;
    if (act) this.#interaction.wake();
    this.#view.markStale(act === "move" || act === "edit" ? "nearest" : undefined);
    this.#reported = selection;
    if (act === "edit") this.notify("change", undefined);
    const moved = selection.anchor !== old.anchor || selection.caret !== old.caret;
    if (moved && !this.disposed && this.hasListeners("selectionchange")) this.emit("selectionchange", this.selection);
  }
}
