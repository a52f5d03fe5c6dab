import { checkChoice, checkFunction, checkInteger, checkString } from "../base/checks.ts";
import { nextGrapheme, nextWord, previousGrapheme, previousWord, type TextRange, wordAt } from "./boundaries.ts";
import { checkEncoding, isUnicode } from "./encoding.ts";
import { Load, type TextLoadOptions } from "./loading.ts";
import * as ropes from "./rope.ts";
import type { Rope } from "./rope.ts";
import { encodeRope, type TextFormat, type TextSnapshot, verifyRope } from "./transcoding.ts";
import { type TextSelection, UndoHistory, type UndoOptions } from "./undo_history.ts";

/** One replacement in a {@linkcode TextBuffer}, reported just after it is made. */
export interface TextChange {
  /** Where it starts. */
  readonly offset: number;
  /** How many units went. */
  readonly removedLength: number;
  /** How many came in their place. */
  readonly insertedLength: number;
  /** The first line affected. Those before it are as they were. */
  readonly line: number;
  /** How many lines after `line` the old text reached into. */
  readonly removedLines: number;
  /** How many lines after `line` the new text reaches into. Those further on have only moved. */
  readonly insertedLines: number;
  /** What made it. A load appends text, or decodes it anew at the same length, and should move no caret. */
  readonly cause: "edit" | "undo" | "redo" | "load";
}

/** What the handlers of a {@linkcode TextBuffer} receive. */
export interface TextBufferEvents {
  /** The text changed. The handler may read the buffer, but not edit it. */
  change: TextChange;
  /** `modified`, `format`, `loading` or `loadProgress` may have changed other than by an edit, undo or redo. */
  statuschange: void;
}

/** Options of {@linkcode TextBuffer.replace}. */
export interface TextEditOptions extends UndoOptions {
  /** Marks a keystroke. Those that type one word, or delete on from one place, are undone together. */
  typing?: boolean;
}

/** @internal Gives a buffer's current rope. */
export const ropeOf: unique symbol = Symbol("ropeOf");
/** @internal Replaces a range of a buffer with a rope. */
export const replaceWithRope: unique symbol = Symbol("replaceWithRope");
/** @internal Listens for changes ahead of a program's handlers. */
export const onChangeFirst: unique symbol = Symbol("onChangeFirst");

/** Removed text longer than this is kept as a rope. */
const LONGEST_COPY = 1024;
const NEW_TEXT_FORMAT: TextFormat = Object.freeze({ encoding: "utf-8", bom: false });

function checkFormat(format: TextFormat): TextFormat {
  const encoding = checkEncoding(format?.encoding);
  return { encoding, bom: Boolean(format.bom) && isUnicode(encoding) };
}

/**
 * Editable text of any size, with undo. It needs no display and no permission.
 *
 * Offsets count UTF-16 units, as in a string, and lines count from 0. Line ends stay as they are: LF, CR and CRLF
 * are one break each. A byte that is invalid in the encoding appears as one lone surrogate, whose low eight bits are
 * that byte, and is saved as it was.
 */
export class TextBuffer implements Disposable {
  #rope: Rope;
  readonly #history = new UndoHistory();
  #handlers: { [K in keyof TextBufferEvents]: ((event: TextBufferEvents[K]) => void)[] } = {
    change: [],
    statuschange: [],
  };
  #notifying = false;
  #handlerErrors: unknown[] = [];
  #chosenFormat: TextFormat | undefined;
  #savedFormat: TextFormat | undefined;
  #savedState = 0;
  #lastLineEnding: "\n" | "\r\n" | "\r" = "\n";
  #load: Load | undefined;

  /** Makes an unmodified buffer that holds `text` and saves as UTF-8. */
  constructor(text: string = "") {
    this.#rope = ropes.fromText(checkString(text, "make a buffer of"));
  }

  /**
   * Makes a buffer of a file's bytes, given whole or as blocks that are asked for one by one. The buffer keeps the
   * arrays, which must not change afterwards. The start of the text is there at once; the rest is appended in time
   * slices, during which the buffer can be edited.
   *
   * A byte-order mark decides the encoding, or else the zero bytes of UTF-16. Other text is UTF-8, unless invalid
   * bytes outnumber the valid sequences where those first occur: then it is Windows-1252. For any other
   * encoding, give its name, which `guessEncoding` can suggest.
   */
  static fromBytes(bytes: Uint8Array | Iterable<Uint8Array>, options: TextLoadOptions = {}): TextBuffer {
    const buffer = new TextBuffer();
    buffer.#load = new Load(bytes, options, {
      append: (part, decodedAnew) => {
        if (decodedAnew) buffer.#apply(0, buffer.length, buffer.#rope, "load");
        if (part.length > 0) buffer.#apply(buffer.length, 0, part, "load");
      },
      progressed: () => {
        buffer.#notify("statuschange", undefined);
        for (const error of buffer.#handlerErrors.splice(0)) reportError(error);
      },
    });
    buffer.#load.start();
    return buffer;
  }

  /** The length in UTF-16 units. */
  get length(): number {
    return this.#rope.length;
  }

  /** The number of lines: one more than the number of breaks. */
  get lineCount(): number {
    return this.#rope.breaks + 1;
  }

  /** The commonest line end, which new lines should use. With no break left, the one that last was. */
  get lineEnding(): "\n" | "\r\n" | "\r" {
    const { breaks, crlfs, crs } = this.#rope;
    if (breaks === 0) return this.#lastLineEnding;
    const feeds = breaks - crlfs - crs;
    return feeds >= crlfs && feeds >= crs ? "\n" : crlfs >= crs ? "\r\n" : "\r";
  }

  /** Whether the text has more than one kind of line end. */
  get mixedLineEndings(): boolean {
    const { breaks, crlfs, crs } = this.#rope;
    return crlfs + crs > 0 && crlfs < breaks && crs < breaks;
  }

  /** How the text is saved; at first, as it was read. Setting it leaves the text alone and counts as a modification. */
  get format(): TextFormat {
    return this.#chosenFormat ?? this.#readFormat;
  }

  set format(format: TextFormat) {
    this.#chosenFormat = checkFormat(format);
    this.#notifyStatus();
  }

  /** Whether the text or its format differs from what was loaded or last saved. Undoing back to there clears it. */
  get modified(): boolean {
    const now = this.format;
    const saved = this.#savedFormat ?? this.#readFormat;
    return this.#history.state !== this.#savedState || now.encoding !== saved.encoding || now.bom !== saved.bom;
  }

  set modified(modified: boolean) {
    this.#history.endRun();
    this.#markSaved(modified ? -1 : this.#history.state, this.#chosenFormat);
  }

  /** Whether text is still being appended. */
  get loading(): boolean {
    return this.#load?.running ?? false;
  }

  /** How far the load is, from 0 to 1. */
  get loadProgress(): number {
    return this.#load?.progress ?? 1;
  }

  /** Resolves when all the text is there. Rejects if reading fails, or if the buffer is disposed first. */
  get loaded(): Promise<void> {
    return this.#load?.done ?? Promise.resolve();
  }

  /** Whether there is a step to undo. */
  get canUndo(): boolean {
    return this.#history.canUndo;
  }

  /** Whether there is a step to redo. */
  get canRedo(): boolean {
    return this.#history.canRedo;
  }

  /** The text of a range; by default, all of it. */
  slice(start: number = 0, end: number = this.#rope.length): string {
    this.#checkRange(start, end);
    return ropes.slice(this.#rope, start, end);
  }

  /** The offset at which a line starts. */
  lineStart(line: number): number {
    checkInteger(line, "find the line", 0, this.#rope.breaks);
    return ropes.lineStart(this.#rope, line);
  }

  /** The offset at which a line ends, before its break. */
  lineEnd(line: number): number {
    const rope = this.#rope;
    checkInteger(line, "find the line", 0, rope.breaks);
    if (line === rope.breaks) return rope.length;
    const last = ropes.lineStart(rope, line + 1) - 1;
    return rope.crlfs > 0 && ropes.unitAt(rope, last) === 10 && ropes.unitAt(rope, last - 1) === 13 ? last - 1 : last;
  }

  /** The line that holds an offset. A break belongs to the line that it ends. */
  lineAt(offset: number): number {
    return ropes.lineAt(this.#rope, this.#checked(offset));
  }

  /** The first grapheme boundary after `offset`, or the end of the text. CRLF is one grapheme. */
  nextGrapheme(offset: number): number {
    return nextGrapheme(this.#rope, this.#checked(offset));
  }

  /** The last grapheme boundary before `offset`, or 0. */
  previousGrapheme(offset: number): number {
    return previousGrapheme(this.#rope, this.#checked(offset));
  }

  /** Where Ctrl+Right goes: the end of the next word or run of symbols, stopping on both sides of a break. */
  nextWord(offset: number): number {
    return nextWord(this.#rope, this.#checked(offset));
  }

  /** Where Ctrl+Left goes: the start of the previous word or run of symbols, stopping on both sides of a break. */
  previousWord(offset: number): number {
    return previousWord(this.#rope, this.#checked(offset));
  }

  /** What a double click selects: the word, blanks or symbols at `offset`. Empty on an empty line. */
  wordAt(offset: number): TextRange {
    return wordAt(this.#rope, this.#checked(offset));
  }

  /** Replaces a range with `text`. An empty range inserts, and empty text deletes. */
  replace(start: number, end: number, text: string, options?: TextEditOptions): void {
    this[replaceWithRope](start, end, checkString(text, "insert"), options);
  }

  /** Runs `action`, which must be synchronous, and makes its edits one undo step. Groups may nest. */
  group<T>(action: () => T, options?: UndoOptions): T {
    return this.#history.group(action, options);
  }

  /** Takes back the last step and gives the selection to show, or undefined if there is no step. */
  undo(): TextSelection | undefined {
    const step = this.#move("undo");
    if (step === undefined) return undefined;
    for (const edit of step.edits.toReversed()) this.#apply(edit.offset, edit.inserted.length, edit.removed, "undo");
    this.#throwHandlerError();
    const { offset, removed } = step.edits[0];
    return step.before ?? { anchor: offset, caret: offset + removed.length };
  }

  /** Repeats the step last undone and gives the selection to show, or undefined if there is no step. */
  redo(): TextSelection | undefined {
    const step = this.#move("redo");
    if (step === undefined) return undefined;
    for (const edit of step.edits) this.#apply(edit.offset, edit.removed.length, edit.inserted, "redo");
    this.#throwHandlerError();
    const { offset, inserted } = step.edits.at(-1)!;
    return step.after ?? { anchor: offset + inserted.length, caret: offset + inserted.length };
  }

  /** Forgets all that could be undone or redone. */
  clearHistory(): void {
    this.#history.clear();
  }

  /**
   * The text as it is now, for saving while editing goes on. It copies nothing. A load still under way is finished
   * first, without a pause, so await `loaded` where there is time to.
   */
  snapshot(): TextSnapshot {
    if (this.loading) this.#checkNotNotifying("finish loading");
    this.#load?.finish();
    this.#throwHandlerError();
    this.#history.endRun();
    const rope = this.#rope;
    const format = this.format;
    const state = this.#history.state;
    return {
      length: rope.length,
      format,
      complete: !this.#load?.failed,
      verify: () => verifyRope(rope, format),
      encode: (wanted = format) => encodeRope(rope, checkFormat(wanted), this.#load?.oddUnit),
      markSaved: () => this.#markSaved(state, format),
    };
  }

  /** Calls `handler` on each event of a type, until the resulting subscription is disposed. */
  on<K extends keyof TextBufferEvents>(
    type: K,
    handler: (event: TextBufferEvents[K]) => void,
  ): Disposable & { dispose(): void } {
    checkChoice(type, "listen for", Object.keys(this.#handlers));
    checkFunction(handler, `listen for "${type}" with`);
    let active = true;
    const call = (event: TextBufferEvents[K]) => active && handler(event);
    this.#handlers = { ...this.#handlers, [type]: [...this.#handlers[type], call] };
    const dispose = (): void => {
      active = false;
      this.#handlers = { ...this.#handlers, [type]: this.#handlers[type].filter((other) => other !== call) };
    };
    return { dispose, [Symbol.dispose]: dispose };
  }

  /** Cancels a load that is under way. The text read so far stays. */
  dispose(): void {
    if (this.loading) this.#load!.fail(new DOMException("The load was cancelled", "AbortError"));
  }

  /** Calls {@linkcode TextBuffer.dispose}. */
  [Symbol.dispose](): void {
    this.dispose();
  }

  /** @internal A view must have caught up before a program's handler can ask it anything. */
  [onChangeFirst](handler: (change: TextChange) => void): Disposable {
    const subscription = this.on("change", handler);
    const { change } = this.#handlers;
    change.unshift(change.pop()!);
    return subscription;
  }

  /** @internal */
  get [ropeOf](): Rope {
    return this.#rope;
  }

  /** @internal */
  [replaceWithRope](start: number, end: number, inserted: string | Rope, options?: TextEditOptions): void {
    this.#checkRange(start, end);
    this.#checkNotNotifying("edit");
    if (start === end && inserted.length === 0) return;
    this.#load?.keepGuess();
    const removed = this.#keepForUndo(start, end);
    this.#history.record({ offset: start, removed, inserted }, options?.typing === true, options);
    this.#apply(start, end - start, inserted, "edit");
    this.#throwHandlerError();
  }

  get #readFormat(): TextFormat {
    return this.#load?.format ?? NEW_TEXT_FORMAT;
  }

  /** A string would not bring back the bytes of an unusual spelling. */
  #keepForUndo(start: number, end: number): string | Rope {
    const rope = this.#rope;
    const asRope = end - start > LONGEST_COPY || (rope.spellings > 0 && ropes.subrope(rope, start, end).spellings > 0);
    return asRope ? ropes.subrope(rope, start, end) : ropes.slice(rope, start, end);
  }

  #checkRange(start: number, end: number): void {
    checkInteger(start, "start a range at", 0, this.#rope.length);
    checkInteger(end, "end a range at", start, this.#rope.length);
  }

  #checked(offset: number): number {
    return checkInteger(offset, "use the offset", 0, this.#rope.length);
  }

  #checkNotNotifying(action: string): void {
    if (this.#notifying) throw new TypeError(`Cannot ${action} from within a change handler of the same buffer`);
  }

  #move(direction: "undo" | "redo") {
    this.#checkNotNotifying(direction);
    if (this.#history.grouping) throw new TypeError(`Cannot ${direction} from within a group`);
    return this.#history.move(direction);
  }

  #apply(offset: number, removedLength: number, inserted: string | Rope, cause: TextChange["cause"]): void {
    const old = this.#rope;
    const rope = ropes.splice(old, offset, offset + removedLength, inserted);
    if (rope.breaks === 0) this.#lastLineEnding = this.lineEnding;
    this.#rope = rope;
    if (this.#handlers.change.length === 0) return;
    let line = ropes.lineAt(old, offset);
    // An LF that comes to follow a CR joins the break of the line before.
    if (old.crs > 0) line = Math.min(line, ropes.lineAt(rope, offset));
    const removedLines = ropes.lineAt(old, offset + removedLength) - line;
    const insertedLines = removedLines + rope.breaks - old.breaks;
    this.#notifying = true;
    this.#notify("change", {
      offset,
      removedLength,
      insertedLength: inserted.length,
      line,
      removedLines,
      insertedLines,
      cause,
    });
    this.#notifying = false;
  }

  /** A handler's error waits until the operation is over, so that it cannot leave an undo half done. */
  #notify<K extends keyof TextBufferEvents>(type: K, event: TextBufferEvents[K]): void {
    const handlers = this.#handlers[type];
    for (let index = 0; index < handlers.length; index++) {
      try {
        handlers[index](event);
      } catch (error) {
        this.#handlerErrors.push(error);
      }
    }
  }

  #throwHandlerError(): void {
    if (this.#handlerErrors.length > 0) throw this.#handlerErrors.splice(0)[0];
  }

  #notifyStatus(): void {
    this.#notify("statuschange", undefined);
    this.#throwHandlerError();
  }

  #markSaved(state: number, format: TextFormat | undefined): void {
    this.#savedState = state;
    this.#savedFormat = format;
    this.#notifyStatus();
  }
}
