import { REPORT } from "../../app/emitter.ts";
import type { CommandId } from "../../app/messages.ts";
import type { TextRange } from "../../text/boundaries.ts";
import { inseparable, slice, unitAt } from "../../text/rope.ts";
import { checkRange, onChangeFirst, ropeOf, type TextBuffer, type TextChange } from "../../text/text_buffer.ts";
import type { TextSelection } from "../../text/undo_history.ts";
import type { Command } from "../../ui/commands.ts";
import type { Widget } from "../../ui/widget.ts";
import { type Clipboard, ownText } from "../../x11/clipboard.ts";

/** A selection, both by its direction and by its extent. */
export type Selected = TextSelection & TextRange;

/** What a text widget hears from its {@linkcode Editing}. */
export interface EditingListener {
  /** The buffer changed, whoever changed it. The selection has followed, and is reported later. */
  textChanged(change: TextChange): void;
  /** An operation is over. `act` says what the user did, if it was the user. */
  settled(act: "move" | "edit" | "selectAll" | undefined): void;
}

function selected(anchor: number, caret: number): Selected {
  return { anchor, caret, start: anchor < caret ? anchor : caret, end: anchor < caret ? caret : anchor };
}

/** A selection in a buffer, and all that a user can do to the two. It knows nothing of pixels. */
export class Editing {
  readonly multiline: boolean;
  selection: Selected = selected(0, 0);
  readOnly = false;
  /** Whether the text must not leave the widget, nor its words be told apart. */
  secret = false;
  overwrite = false;
  maxLength = Infinity;
  tabWidth = 4;
  insertSpaces = false;
  readonly #widget: Widget;
  readonly #listener: EditingListener;
  #buffer: TextBuffer;
  #subscriptions: Disposable[] = [];
  /** Whether the change under way is this object's own, and if it is known, the selection that it leaves. */
  #own: Selected | boolean = false;
  #edits = 0;
  /** The selection, if any, whose caret shows at the end of a wrapped row and not at the start of the next. */
  #atRowEnd: Selected | undefined;

  constructor(widget: Widget, buffer: TextBuffer, multiline: boolean, listener: EditingListener) {
    this.#widget = widget;
    this.#buffer = buffer;
    this.multiline = multiline;
    this.#listener = listener;
    this.#listenTo(buffer);
    widget.on("dispose", () => this.#listenTo(undefined));
  }

  get buffer(): TextBuffer {
    return this.#buffer;
  }
  set buffer(buffer: TextBuffer) {
    this.#listenTo(buffer);
    this.#buffer = buffer;
    this.selection = selected(0, 0);
    this.#edits++;
  }

  /** An offset in the row that shows the caret. */
  get caretRowOffset(): number {
    return this.selection.caret - (this.selection === this.#atRowEnd ? 1 : 0);
  }

  /** Selects on the program's behalf. */
  select(anchor: number, caret: number): void {
    checkRange("the anchor of a selection", anchor, 0, this.#buffer.length);
    checkRange("the caret", caret, 0, this.#buffer.length);
    this.selection = selected(this.#whole(anchor, -1), this.#whole(caret, -1));
    this.#listener.settled(undefined);
  }

  /** Selects on the user's behalf, which also offers the text to the middle button. */
  pick(anchor: number, caret: number, act: "move" | "selectAll" = "move", atRowEnd = false): void {
    const old = this.selection;
    const { start, end } = this.selection = selected(this.#whole(anchor, -1), this.#whole(caret, -1));
    if (atRowEnd) this.#atRowEnd = this.selection;
    if (start < end && !this.secret && (start !== old.start || end !== old.end || act === "selectAll")) {
      // A rope never changes, so nothing need be copied unless somebody pastes.
      const rope = this.#buffer[ropeOf];
      // Losing this selection to another program is no failure.
      this.#widget.window?.app.primarySelection.writeText(() => slice(rope, start, end)).catch(() => {});
    }
    this.#listener.settled(act);
  }

  /** Moves the caret, taking the anchor along unless `extend` is set. `atRowEnd` keeps it on the earlier of two rows. */
  moveTo(offset: number, extend: boolean, atRowEnd = false): void {
    this.pick(extend ? this.selection.anchor : offset, offset, "move", atRowEnd);
  }

  /** Moves the caret by one step. The end of what has loaded so far is not the end that the user means. */
  move(unit: "grapheme" | "word" | "line" | "text", forward: boolean, extend: boolean): void {
    const offset = this.step(unit, forward);
    if (!this.#buffer.loading || offset < this.#buffer.length) this.moveTo(offset, extend);
    else this.#onceLoaded(() => this.moveTo(this.step(unit, forward), extend));
  }

  /** Where one step of the caret leads. */
  step(unit: "grapheme" | "word" | "line" | "text", forward: boolean): number {
    const buffer = this.#buffer, { caret } = this.selection;
    if (unit === "grapheme") return forward ? buffer.nextGrapheme(caret) : buffer.previousGrapheme(caret);
    if (unit === "word" && !this.secret) return forward ? buffer.nextWord(caret) : buffer.previousWord(caret);
    if (unit !== "line" || !this.multiline) return forward ? buffer.length : 0;
    return forward ? buffer.lineEnd(buffer.lineAt(caret)) : buffer.lineStart(buffer.lineAt(caret));
  }

  /** What one, two or three clicks at an offset select. */
  rangeAt(offset: number, clicks: number): TextRange {
    const buffer = this.#buffer;
    if (clicks < 2) return { start: offset, end: offset };
    if (clicks === 2 && !this.secret) return buffer.wordAt(offset);
    if (!this.multiline) return { start: 0, end: buffer.length };
    const line = buffer.lineAt(offset);
    const end = line + 1 < buffer.lineCount ? buffer.lineStart(line + 1) : buffer.length;
    return { start: buffer.lineStart(line), end };
  }

  /** Replaces the selection with what a key typed. */
  type(text: string): void {
    const buffer = this.#buffer, { start } = this.selection;
    let { end } = this.selection;
    if (this.overwrite && start === end && text !== buffer.lineEnding) {
      const lineEnd = buffer.lineEnd(buffer.lineAt(start));
      // A combining mark joins the letter before it, and takes no other's place.
      for (let count = text.match(/\P{M}/gu)?.length ?? 0; count > 0 && end < lineEnd; count--) {
        end = buffer.nextGrapheme(end);
      }
    }
    this.#enter(start, end, text, true);
  }

  /** Deletes the selection, or else one step from the caret. */
  erase(unit: "grapheme" | "word", forward: boolean): void {
    const { start, end, caret } = this.selection;
    const range = start < end ? this.selection : selected(caret, this.step(unit, forward));
    this.#enter(range.start, range.end, "", start === end && unit === "grapheme");
  }

  /** Does what Tab does: indents the lines of a selection that spans several, and otherwise types a tab. */
  tab(column: () => number): void {
    const buffer = this.#buffer, { start, end } = this.selection;
    if (buffer.lineAt(start) !== buffer.lineAt(end)) return this.shiftLines(true);
    this.#enter(start, end, this.insertSpaces ? " ".repeat(this.tabWidth - column() % this.tabWidth) : "\t", true);
  }

  /** Indents or outdents the lines that the selection touches. Empty lines stay empty. */
  shiftLines(inward: boolean): void {
    const buffer = this.#buffer, { start, end, anchor, caret } = this.selection;
    const from = buffer.lineStart(buffer.lineAt(start)), last = buffer.lineAt(start < end ? end - 1 : end);
    const lastStart = buffer.lineStart(last);
    const to = Math.min(buffer.lineEnd(last), this.#whole(lastStart + this.tabWidth, 1));
    const unit = this.insertSpaces ? " ".repeat(this.tabWidth) : "\t";
    const indentation = new RegExp(`(?<![^\\r\\n])(?: {0,${this.tabWidth - 1}}\\t| {1,${this.tabWidth}})`, "g");
    const shift = (text: string): string =>
      inward ? text.replace(/(?<![^\r\n])(?=[^\r\n])/g, unit) : text.replace(indentation, "");
    const before = buffer.slice(from, to), after = shift(before);
    if (after.length === before.length) return;
    const moved = (offset: number): number =>
      offset >= to ? offset + after.length - before.length : from + shift(before.slice(0, offset - from)).length;
    this.#replace(from, to, after, false, selected(moved(anchor), moved(caret)), "edit");
  }

  /** Replaces the selection on the program's behalf, with exactly this text. */
  insert(text: string): void {
    const { start, end } = this.selection;
    this.#replace(start, end, text, false, selected(start + text.length, start + text.length), undefined);
  }

  /** Replaces the selection with a clipboard's text, before any key that is typed next. */
  paste(source: "clipboard" | "primarySelection"): void {
    const { window } = this.#widget, buffer = this.#buffer;
    if (!window || this.readOnly) return;
    const enter = (text: string): void => {
      if (text === "" || buffer !== this.#buffer || this.#widget.disposed) return;
      const { start, end } = this.selection;
      this.#enter(start, end, text.replace(/\r\n?|\n/g, this.multiline ? buffer.lineEnding : " "), false);
    };
    const clipboard: Clipboard = window.app[source], text = ownText(clipboard);
    if (text !== undefined) enter(text);
    else this.#finish(clipboard.readText().then(enter), true);
  }

  /** One of the standard commands of an Edit menu. */
  command(id: CommandId): Command | undefined {
    const buffer = this.#buffer, writable = !this.readOnly, some = this.selection.start < this.selection.end;
    switch (id) {
      case "undo":
        return { enabled: writable && buffer.canUndo, run: () => this.#travel("undo") };
      case "redo":
        return { enabled: writable && buffer.canRedo, run: () => this.#travel("redo") };
      case "cut":
        return { enabled: writable && some && !this.secret, run: () => this.#copy(true) };
      case "copy":
        return { enabled: some && !this.secret, run: () => this.#copy(false) };
      case "paste":
        return { enabled: writable, run: () => this.paste("clipboard") };
      case "delete":
        return { enabled: writable && some, run: () => this.erase("grapheme", true) };
      case "selectAll":
        return {
          enabled: buffer.length > 0,
          run: () => this.#onceLoaded(() => this.pick(0, this.#buffer.length, "selectAll")),
        };
    }
  }

  /** Every widget on a buffer follows a change before any of them tells the program. */
  #listenTo(buffer: TextBuffer | undefined): void {
    for (const subscription of this.#subscriptions) subscription[Symbol.dispose]();
    this.#subscriptions = !buffer ? [] : [
      buffer[onChangeFirst]((change) => this.#follow(change)),
      buffer.on("change", () => this.#own || this.#listener.settled(undefined)),
    ];
  }

  /** Acts on the whole text, before any key that is typed next, unless the caret is put elsewhere meanwhile. */
  #onceLoaded(action: () => void): void {
    const buffer = this.#buffer, { caret } = this.selection;
    if (!buffer.loading || !this.#widget.window) return action();
    const wanted = (): boolean => buffer === this.#buffer && caret === this.selection.caret && !this.#widget.disposed;
    // Keys are held for a second at most, so each slice of the load holds them anew.
    const holding = buffer.on("statuschange", () => wanted() && this.#widget.window?.deferKeys(work));
    const work = buffer.loaded.catch(() => {}).then(() => {
      holding.dispose();
      if (wanted()) action();
    });
    this.#finish(work, true);
  }

  #copy(cut: boolean): void {
    const { window } = this.#widget, { start, end } = this.selection, edits = this.#edits;
    if (!window) return;
    const written = window.app.clipboard.writeText(this.#buffer.slice(start, end));
    const remove = (): void => {
      if (edits === this.#edits && !this.#widget.disposed) this.#enter(start, end, "", false);
    };
    this.#finish(cut ? written.then(remove) : written, cut);
  }

  #finish(work: Promise<void>, holdsKeys: boolean): void {
    const window = this.#widget.window!;
    if (holdsKeys) window.deferKeys(work);
    work.catch((error) => window.disposed || this.#widget[REPORT](error));
  }

  #travel(direction: "undo" | "redo"): void {
    this.#own = true;
    try {
      const { anchor, caret } = this.#buffer[direction]() ?? this.selection, { length } = this.#buffer;
      this.selection = selected(this.#whole(Math.min(anchor, length), 1), this.#whole(Math.min(caret, length), 1));
    } finally {
      this.#own = false;
      if (!this.#widget.disposed) this.#listener.settled("edit");
    }
  }

  /** Makes a user's edit, as far as it is allowed. */
  #enter(start: number, end: number, text: string, typing: boolean): void {
    if (this.readOnly) return;
    const room = Math.max(0, this.maxLength - this.#buffer.length + end - start);
    if (text.length > room) {
      text = text.slice(0, inseparable(text.charCodeAt(room - 1), text.charCodeAt(room)) ? room - 1 : room);
      if (text === "") return;
    }
    if (start === end && text === "") return this.#listener.settled("move");
    this.#replace(start, end, text, typing, selected(start + text.length, start + text.length), "edit");
  }

  #replace(start: number, end: number, text: string, typing: boolean, after: Selected, act: "edit" | undefined): void {
    this.#own = after;
    try {
      this.#buffer.replace(start, end, text, { typing, selectionBefore: this.selection, selectionAfter: after });
    } finally {
      this.#own = false;
      if (!this.#widget.disposed) this.#listener.settled(act);
    }
  }

  #follow(change: TextChange): void {
    const { offset, removedLength, insertedLength, cause } = change, own = this.#own;
    let { anchor, caret } = typeof own === "object" ? own : this.selection;
    if (cause !== "load") this.#edits++;
    if (typeof own !== "object" && cause !== "load") {
      const moved = (at: number): number =>
        at <= offset || at < offset + removedLength
          ? Math.min(at, offset + insertedLength)
          : at + insertedLength - removedLength;
      anchor = moved(anchor);
      caret = moved(caret);
    }
    const whole = this.#whole(caret, 1);
    anchor = anchor === caret ? whole : this.#whole(anchor, 1);
    // What a run of moves remembers lasts as long as the selection object, which a load must therefore keep.
    const kept = cause === "load" && anchor === this.selection.anchor && whole === this.selection.caret;
    if (!kept) this.selection = selected(anchor, whole);
    this.#listener.textChanged(change);
  }

  /** Moves an offset out of the middle of a CRLF or a surrogate pair. */
  #whole(offset: number, direction: 1 | -1): number {
    const rope = this.#buffer[ropeOf], next = unitAt(rope, offset);
    return (next === 10 || next >= 0xdc00) && inseparable(unitAt(rope, offset - 1), next) ? offset + direction : offset;
  }
}
