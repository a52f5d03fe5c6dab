import type { KeyEvent } from "../../../app/events.ts";
import { inseparable } from "../../../text/rope.ts";
import { type Editing, selected } from "../editing.ts";
import type { EditorView } from "./editor_view.ts";

const VERTICAL_MOVES: Record<string, { count: number; unit: "row" | "page" } | undefined> = {
  Up: { count: -1, unit: "row" },
  Down: { count: 1, unit: "row" },
  PageUp: { count: -1, unit: "page" },
  PageDown: { count: 1, unit: "page" },
};

/** The keys that an editor has and a one-line field has not: moves up and down, Enter, and indenting. */
export class EditorKeys {
  /** Whether Tab types spaces. */
  insertSpaces = false;
  readonly #editing: Editing;
  readonly #view: EditorView;

  constructor(editing: Editing, view: EditorView) {
    this.#editing = editing;
    this.#view = view;
  }

  /** Acts on a key, and returns whether it was one of ours. */
  key({ hotkey, key, shift }: KeyEvent): boolean {
    const editing = this.#editing;
    const move = VERTICAL_MOVES[shift ? hotkey.replace("Shift+", "") : hotkey];
    if (move) this.#view.moveVertically(move.count, move.unit, shift);
    else if (hotkey === "Ctrl+Up" || hotkey === "Ctrl+Down") this.#view.scrollRows(key === "Up" ? -1 : 1);
    else if (editing.readOnly) return false;
    else if (hotkey === "Enter" || hotkey === "Shift+Enter") editing.type(editing.buffer.lineEnding);
    else if (hotkey === "Tab") this.#tab();
    else if (hotkey === "Shift+Tab") this.#shiftLines(false);
    else return false;
    return true;
  }

  /** Indents the lines of a selection that spans several, and otherwise types a tab. */
  #tab(): void {
    const { buffer, selection: { start, end } } = this.#editing;
    const { tabWidth } = this.#view;
    if (buffer.lineAt(start) !== buffer.lineAt(end)) return this.#shiftLines(true);
    const text = this.insertSpaces ? " ".repeat(tabWidth - this.#view.columnAt(start) % tabWidth) : "\t";
    this.#editing.enter(start, end, text, true);
  }

  /** Indents or outdents the lines that the selection touches. Empty lines stay empty. */
  #shiftLines(inward: boolean): void {
    const { buffer, selection: { start, end, anchor, caret } } = this.#editing;
    const from = buffer.lineStart(buffer.lineAt(start));
    const lastLine = buffer.lineAt(start < end ? end - 1 : end);
    // Of the last line, only as much as can be indentation.
    let before = buffer.slice(
      from,
      Math.min(buffer.lineEnd(lastLine), buffer.lineStart(lastLine) + this.#view.tabWidth + 2),
    );
    if (inseparable(before.charCodeAt(before.length - 1), 0xdc00)) before = before.slice(0, -1);
    const to = from + before.length;
    const after = this.#shift(before, inward);
    if (after.length === before.length) return;
    const moved = (offset: number): number =>
      offset >= to
        ? offset + after.length - before.length
        : from + this.#shift(before.slice(0, offset - from), inward).length;
    this.#editing.replace(from, to, after, selected(moved(anchor), moved(caret)), "user");
  }

  #shift(text: string, inward: boolean): string {
    const { tabWidth } = this.#view;
    if (inward) return text.replace(/(?<![^\r\n])(?=[^\r\n])/g, this.insertSpaces ? " ".repeat(tabWidth) : "\t");
    return text.replace(new RegExp(`(?<![^\\r\\n])(?: {0,${tabWidth - 1}}\\t| {1,${tabWidth}})`, "g"), "");
  }
}
