import { REPORT, type Subscription, subscription } from "../../app/emitter.ts";
import type { CommandId } from "../../app/messages.ts";
import { checkInteger } from "../../base/checks.ts";
import { backspaceStart, type TextRange } from "../../text/boundaries.ts";
import { inseparable, type Rope, slice, unitAt } from "../../text/rope.ts";
import { onChangeFirst, ropeOf, type TextBuffer, type TextChange } from "../../text/text_buffer.ts";
import type { TextSelection } from "../../text/undo_history.ts";
import type { Command } from "../../ui/commands.ts";
import type { Widget } from "../../ui/widget.ts";
import { type Clipboard, ownText } from "../../x11/clipboard.ts";
import { Rewriting } from "./rewriting.ts";

/** A selection, both by its direction and by its extent. */
export type Selected = TextSelection & TextRange;

/** What a user did. */
export type UserAct = "move" | "edit" | "selectAll";

/** How far the caret moves in one step. */
export type TextUnit = "grapheme" | "word" | "line" | "text";

/** What a text widget hears from its {@linkcode Editing}. */
export interface EditingListener {
  /** The buffer changed, whoever changed it. The selection has followed, and is reported later. */
  textChanged(change: TextChange): void;
  /** An operation is over. `act` says what the user did, if it was the user. */
  settled(act: UserAct | undefined): void;
}

/** A text as it was at one moment. */
export interface TextVersion {
  readonly rope: Rope;
  readonly secret: boolean;
}

/** Hears that a range of one version was replaced, which gave the next. */
export type VersionWatcher = (before: TextVersion, after: TextVersion, replaced: TextRange) => void;

/** The selection from an anchor to a caret. */
export function selected(anchor: number, caret: number = anchor): Selected {
  return { anchor, caret, start: anchor < caret ? anchor : caret, end: anchor < caret ? caret : anchor };
}

/** A selection in a buffer, and all that a user can do to the two. It knows nothing of pixels. */
export class Editing {
  readonly multiline: boolean;
  selection: Selected = selected(0);
  readOnly = false;
  overwrite = false;
  maxLength = Infinity;
  readonly #widget: Widget;
  readonly #listener: EditingListener;
  #buffer: TextBuffer;
  #version: TextVersion;
  #watchers: readonly VersionWatcher[] = [];
  #subscriptions: Disposable[] = [];
  /** Whether the change under way is this object's own, and if it is known, the selection that it leaves. */
  #ownChange: Selected | boolean = false;
  /** What the program is being told of, while it is. */
  #reporting: "edit" | "history" | undefined;
  #editCount = 0;
  /** The selection, if any, whose caret shows at the end of a wrapped row and not at the start of the next. */
  #atRowEnd: Selected | undefined;

  constructor(widget: Widget, buffer: TextBuffer, multiline: boolean, listener: EditingListener) {
    this.#widget = widget;
    this.#buffer = buffer;
    this.#version = { rope: buffer[ropeOf], secret: false };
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
    this.selection = selected(0);
    this.#editCount++;
    this.#advanceVersion(0, this.#version.rope.length);
  }

  /** Whether the text must not leave the widget, nor its words be told apart, nor what was deleted come back. */
  get secret(): boolean {
    return this.#version.secret;
  }
  set secret(secret: boolean) {
    if (secret === this.secret) return;
    this.#buffer.clearHistory();
    this.#advanceVersion(0, this.#buffer.length, secret);
  }

  /** The text as it is now. */
  get version(): TextVersion {
    return this.#version;
  }

  /** Whether the program is just now being told of the user's edit. */
  get reportsEdit(): boolean {
    return this.#reporting !== undefined;
  }

  /** An offset in the row that shows the caret. */
  get caretRowOffset(): number {
    return this.selection.caret - (this.selection === this.#atRowEnd ? 1 : 0);
  }

  /** Tells of each new version, whichever buffer it is in. */
  watch(watcher: VersionWatcher): Subscription {
    this.#watchers = [...this.#watchers, watcher];
    return subscription(() => {
      this.#watchers = this.#watchers.filter((other) => other !== watcher);
    });
  }

  /** Selects on the program's behalf. */
  select(anchor: number, caret: number): void {
    checkInteger(anchor, "select from", 0, this.#buffer.length);
    checkInteger(caret, "select to", 0, this.#buffer.length);
    this.selection = selected(this.#whole(anchor, -1), this.#whole(caret, -1));
    this.#listener.settled(undefined);
  }

  /** Selects on the user's behalf, which also offers the text to the middle button. */
  pick(anchor: number, caret: number, act: "move" | "selectAll" = "move", atRowEnd = false): void {
    const old = this.selection;
    this.selection = selected(this.#whole(anchor, -1), this.#whole(caret, -1));
    const { start, end } = this.selection;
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
  move(unit: TextUnit, forward: boolean, extend: boolean): void {
    const offset = this.step(unit, forward);
    if (!this.#buffer.loading || offset < this.#buffer.length) this.moveTo(offset, extend);
    else this.#onceLoaded(() => this.moveTo(this.step(unit, forward), extend));
  }

  /** Where one step of the caret leads. */
  step(unit: TextUnit, forward: boolean): number {
    const buffer = this.#buffer;
    const { caret } = this.selection;
    if (unit === "grapheme") return forward ? buffer.nextGrapheme(caret) : buffer.previousGrapheme(caret);
    if (unit === "word" && !this.secret) return forward ? buffer.nextWord(caret) : buffer.previousWord(caret);
    if (unit !== "line" || !this.multiline) return forward ? buffer.length : 0;
    return forward ? buffer.lineEnd(buffer.lineAt(caret)) : buffer.lineStart(buffer.lineAt(caret));
  }

  /** Replaces the selection with what a key typed. */
  type(text: string): void {
    const buffer = this.#buffer;
    const { start } = this.selection;
    let { end } = this.selection;
    if (this.overwrite && start === end && text !== buffer.lineEnding) {
      const lineEnd = buffer.lineEnd(buffer.lineAt(start));
      // A combining mark joins the letter before it, and takes no other's place.
      for (let count = text.match(/\P{M}/gu)?.length ?? 0; count > 0 && end < lineEnd; count--) {
        end = buffer.nextGrapheme(end);
      }
    }
    this.enter(start, end, text, true);
  }

  /** Deletes the selection, or else one step from the caret. */
  erase(unit: "grapheme" | "word", forward: boolean): void {
    const { start, end } = this.selection;
    if (start < end) this.enter(start, end, "", false);
    else if (forward) this.enter(start, this.step(unit, true), "", unit === "grapheme");
    else if (unit === "word") this.enter(this.step(unit, false), end, "", false);
    else this.enter(backspaceStart(this.#buffer[ropeOf], end), end, "", true);
  }

  /** Makes a user's edit, as far as it is allowed. A run of `typing` is undone in one step. */
  enter(start: number, end: number, text: string, typing: boolean): void {
    if (this.readOnly || !this.#widget.enabled) return;
    const room = Math.max(0, this.maxLength - this.#buffer.length + end - start);
    if (text.length > room) {
      text = text.slice(0, inseparable(text.charCodeAt(room - 1), text.charCodeAt(room)) ? room - 1 : room);
      if (text === "") return;
    }
    if (start === end && text === "") return this.#listener.settled("move");
    this.replace(start, end, text, selected(start + text.length), typing ? "typing" : "user");
  }

  /** Text from elsewhere, with line ends that suit the widget. In one line, those at the end add nothing. */
  adapt(text: string): string {
    if (this.multiline) return text.replace(/\r\n?|\n/g, this.#buffer.lineEnding);
    let end = text.length;
    while (text[end - 1] === "\n" || text[end - 1] === "\r") end--;
    return text.slice(0, end).replace(/\r\n?|\n/g, " ");
  }

  /** Replaces a range with exactly this text, and leaves the selection `after`. */
  replace(start: number, end: number, text: string, after: Selected, by: "typing" | "user" | "program"): void {
    // What a handler makes of the user's edit is part of that edit, or undo could never get past it.
    const amends = by === "program" && this.#reporting === "edit";
    const options = { typing: by === "typing", amends, selectionBefore: this.selection, selectionAfter: after };
    this.#ownChange = after;
    try {
      this.#buffer.replace(start, end, text, options);
    } finally {
      if (this.secret) this.#buffer.clearHistory();
      this.#endOwnChange(by === "program" ? undefined : "edit");
    }
  }

  /**
   * Makes this the whole text, on the program's behalf, and keeps the user's place in it. Gives how places moved; or
   * nothing if it is another text altogether, in which the caret starts afresh.
   */
  rewrite(text: string): Rewriting | undefined {
    const buffer = this.#buffer;
    // A snapshot finishes the load, whose rest would otherwise come after the new text.
    if (buffer.loading) buffer.snapshot();
    const rewriting = new Rewriting(buffer[ropeOf], text);
    const { anchor, caret, start, end } = this.selection;
    const keepsEnd = this.reportsEdit || !this.multiline || start < end;
    const follow = (offset: number): number =>
      keepsEnd && offset === buffer.length ? text.length : rewriting.follow(offset);
    const isWholeField = !this.multiline && start === 0 && end === buffer.length;
    const keepsPlace = this.reportsEdit || isWholeField || rewriting.isRevision;
    const after = keepsPlace ? selected(follow(anchor), follow(caret)) : selected(this.multiline ? 0 : text.length);
    this.replace(rewriting.start, rewriting.end, rewriting.inserted, after, "program");
    return keepsPlace ? rewriting : undefined;
  }

  /** Replaces the selection with a clipboard's text, before any key that is typed next. */
  paste(source: "clipboard" | "primarySelection"): void {
    const { window } = this.#widget;
    const buffer = this.#buffer;
    if (!window || this.readOnly) return;
    const enter = (pasted: string): void => {
      const text = this.adapt(pasted);
      if (text === "" || buffer !== this.#buffer || this.#widget.disposed) return;
      this.enter(this.selection.start, this.selection.end, text, false);
    };
    const clipboard: Clipboard = window.app[source];
    const text = ownText(clipboard);
    if (text !== undefined) enter(text);
    else this.#await(clipboard.readText().then(enter), true);
  }

  /** One of the standard commands of an Edit menu. */
  command(id: CommandId): Command | undefined {
    const buffer = this.#buffer;
    const writable = !this.readOnly;
    const hasSelection = this.selection.start < this.selection.end;
    switch (id) {
      case "undo":
        return { enabled: writable && buffer.canUndo, run: () => this.#walkHistory("undo") };
      case "redo":
        return { enabled: writable && buffer.canRedo, run: () => this.#walkHistory("redo") };
      case "cut":
        return { enabled: writable && hasSelection && !this.secret, run: () => this.#copy(true) };
      case "copy":
        return { enabled: hasSelection && !this.secret, run: () => this.#copy(false) };
      case "paste":
        return { enabled: writable, run: () => this.paste("clipboard") };
      case "delete":
        return { enabled: writable && hasSelection, run: () => this.erase("grapheme", true) };
      case "selectAll":
        return {
          enabled: buffer.length > 0,
          run: () => this.#onceLoaded(() => this.pick(0, this.#buffer.length, "selectAll")),
        };
    }
  }

  /** Every widget on a buffer follows a change before any of them tells the program. */
  #listenTo(buffer: TextBuffer | undefined): void {
    for (const old of this.#subscriptions) old[Symbol.dispose]();
    this.#subscriptions = !buffer ? [] : [
      buffer[onChangeFirst]((change) => this.#follow(change)),
      buffer.on("change", () => this.#ownChange || this.#listener.settled(undefined)),
    ];
  }

  /** Acts on the whole text, before any key that is typed next, unless the caret is put elsewhere meanwhile. */
  #onceLoaded(action: () => void): void {
    const buffer = this.#buffer;
    const { caret } = this.selection;
    if (!buffer.loading || !this.#widget.window) return action();
    const wanted = (): boolean => buffer === this.#buffer && caret === this.selection.caret && !this.#widget.disposed;
    // Keys are held for a second at most, so each slice of the load holds them anew.
    const holding = buffer.on("statuschange", () => wanted() && this.#widget.window?.deferKeys(work));
    const work = buffer.loaded.catch(() => {}).then(() => {
      holding.dispose();
      if (wanted()) action();
    });
    this.#await(work, true);
  }

  #copy(cut: boolean): void {
    const { window } = this.#widget;
    const { start, end } = this.selection;
    const editCount = this.#editCount;
    if (!window) return;
    const written = window.app.clipboard.writeText(this.#buffer.slice(start, end));
    const remove = (): void => {
      if (editCount === this.#editCount && !this.#widget.disposed) this.enter(start, end, "", false);
    };
    // A newer copy in another program has the better right, and a cut then leaves the text where it is.
    const unlessOutrun = (error: { code?: string }): void => {
      if (error.code !== "taken") throw error;
    };
    this.#await(written.then(cut ? remove : undefined, unlessOutrun), cut);
  }

  #await(work: Promise<void>, holdsKeys: boolean): void {
    const window = this.#widget.window!;
    if (holdsKeys) window.deferKeys(work);
    work.catch((error) => window.disposed || this.#widget[REPORT](error));
  }

  #walkHistory(direction: "undo" | "redo"): void {
    this.#ownChange = true;
    try {
      const { anchor, caret } = this.#buffer[direction]() ?? this.selection;
      const { length } = this.#buffer;
      this.selection = selected(this.#whole(Math.min(anchor, length), 1), this.#whole(Math.min(caret, length), 1));
    } finally {
      this.#endOwnChange("history");
    }
  }

  #endOwnChange(report: "edit" | "history" | undefined): void {
    const outer = this.#reporting;
    this.#ownChange = false;
    if (this.#widget.disposed) return;
    this.#reporting = report ?? outer;
    try {
      this.#listener.settled(report && "edit");
    } finally {
      this.#reporting = outer;
    }
  }

  #follow(change: TextChange): void {
    const { offset, removedLength, insertedLength, cause } = change;
    const own = this.#ownChange;
    let { anchor, caret } = typeof own === "object" ? own : this.selection;
    if (cause !== "load") this.#editCount++;
    if (typeof own !== "object" && cause !== "load") {
      const moved = (at: number): number =>
        at <= offset || at < offset + removedLength
          ? Math.min(at, offset + insertedLength)
          : at + insertedLength - removedLength;
      anchor = moved(anchor);
      caret = moved(caret);
    }
    const wholeCaret = this.#whole(caret, 1);
    anchor = anchor === caret ? wholeCaret : this.#whole(anchor, 1);
    // What a run of moves remembers lasts as long as the selection object, which a load must therefore keep.
    const kept = cause === "load" && anchor === this.selection.anchor && wholeCaret === this.selection.caret;
    if (!kept) this.selection = selected(anchor, wholeCaret);
    this.#listener.textChanged(change);
    this.#advanceVersion(offset, offset + removedLength);
  }

  #advanceVersion(start: number, end: number, secret: boolean = this.secret): void {
    const before = this.#version;
    this.#version = { rope: this.#buffer[ropeOf], secret };
    for (const watcher of this.#watchers) watcher(before, this.#version, { start, end });
  }

  /** Moves an offset out of the middle of a CRLF or a surrogate pair. */
  #whole(offset: number, direction: 1 | -1): number {
    const rope = this.#buffer[ropeOf];
    const next = unitAt(rope, offset);
    return (next === 10 || next >= 0xdc00) && inseparable(unitAt(rope, offset - 1), next) ? offset + direction : offset;
  }
}
