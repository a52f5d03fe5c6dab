import type { Rope } from "./rope.ts";

/** A selection, or a caret when both offsets are equal. */
export interface TextSelection {
  /** The end that stays put when the selection is extended. */
  readonly anchor: number;
  /** The end at which the caret is. */
  readonly caret: number;
}

/** The selections that belong to an undo step. */
export interface UndoOptions {
  /** What `undo()` returns. By default, the text that it brings back is selected. */
  selectionBefore?: TextSelection;
  /** What `redo()` returns. By default, the caret is after the last text that it inserts. */
  selectionAfter?: TextSelection;
}

/** What the text widgets can say of an edit besides. */
export interface RecordOptions extends UndoOptions {
  /** Whether it corrects the last step, as a program does that reformats what was typed, and so is undone with that. */
  amends?: boolean;
}

/** One replacement. Long text is a rope, which shares its memory with the file. */
export interface Edit {
  /** Where it starts. */
  offset: number;
  /** The text before. */
  removed: string | Rope;
  /** The text after. */
  inserted: string | Rope;
}

/** What one undo takes back. */
export interface UndoStep {
  /** Its edits, oldest first. */
  edits: Edit[];
  /** Names the state of the text after it. */
  state: number;
  /** The selection before it, if given. */
  before: TextSelection | undefined;
  /** The selection after it, if given. */
  after: TextSelection | undefined;
}

/** The steps that can be undone and redone. */
export class UndoHistory {
  #done: UndoStep[] = [];
  #undone: UndoStep[] = [];
  #baseState = 0;
  #lastState = 0;
  #typing = false;
  #groupDepth = 0;
  #groupOptions: UndoOptions | undefined;
  #groupStep: UndoStep | undefined;

  /** A number that is the same whenever undo and redo lead back to the same text. */
  get state(): number {
    return this.#done.length === 0 ? this.#baseState : this.#done[this.#done.length - 1].state;
  }

  /** Whether there is a step to undo. */
  get canUndo(): boolean {
    return this.#done.length > 0;
  }

  /** Whether there is a step to redo. */
  get canRedo(): boolean {
    return this.#undone.length > 0;
  }

  /** Whether a group is open. */
  get grouping(): boolean {
    return this.#groupDepth > 0;
  }

  /** Adds an edit to the open group, to the run of typing that it continues, or as a new step. */
  record(edit: Edit, typing: boolean, options: RecordOptions | undefined): void {
    const last = this.#done[this.#done.length - 1];
    const amends = options?.amends && this.#undone.length === 0;
    let step = this.#groupStep ?? (amends ? last : undefined);
    if (this.#undone.length > 0) this.#undone = [];
    if (step !== undefined) step.edits.push(edit);
    else if (typing && this.#typing && extendRun(last.edits[0], edit)) step = last;
    else {
      const before = this.#groupOptions?.selectionBefore ?? options?.selectionBefore;
      step = { edits: [edit], state: 0, before: before && { ...before }, after: undefined };
      this.#done.push(step);
      if (this.#groupDepth > 0) this.#groupStep = step;
    }
    const after = this.#groupOptions?.selectionAfter ?? options?.selectionAfter;
    step.after = after && { ...after };
    step.state = ++this.#lastState;
    this.#typing = typing && this.#groupDepth === 0;
  }

  /** Makes the next edit start a step of its own, even if it is typing. */
  endRun(): void {
    this.#typing = false;
  }

  /** Records all that `action` does as one step. */
  group<T>(action: () => T, options: UndoOptions | undefined): T {
    this.#typing = false;
    if (this.#groupDepth === 0) this.#groupOptions = options;
    this.#groupDepth++;
    try {
      return action();
    } finally {
      this.#groupDepth--;
      if (this.#groupDepth === 0) {
        this.#groupStep = undefined;
        this.#groupOptions = undefined;
      }
    }
  }

  /** Moves one step back or forward, and gives it for the caller to apply. */
  move(direction: "undo" | "redo"): UndoStep | undefined {
    this.#typing = false;
    const step = (direction === "undo" ? this.#done : this.#undone).pop();
    if (step !== undefined) (direction === "undo" ? this.#undone : this.#done).push(step);
    return step;
  }

  /** Forgets every step. */
  clear(): void {
    this.#baseState = this.state;
    this.#done = [];
    this.#undone = [];
    this.#typing = false;
    this.#groupStep = undefined;
  }
}

/** Merges `next` into `run` if it goes on typing the same word, or deleting from the same place in the same line. */
function extendRun(run: Edit, next: Edit): boolean {
  if (typeof run.removed !== "string" || typeof run.inserted !== "string") return false;
  if (typeof next.removed !== "string" || typeof next.inserted !== "string") return false;
  if (next.inserted !== "") {
    if (run.inserted === "" || next.offset !== run.offset + run.inserted.length) return false;
    const first = next.inserted.charCodeAt(0);
    if (first === 10 || first === 13) return false;
    if (first > 32 && run.inserted.charCodeAt(run.inserted.length - 1) <= 32) return false;
    run.removed += next.removed;
    run.inserted += next.inserted;
    return true;
  }
  if (run.inserted !== "" || next.removed.includes("\n") || next.removed.includes("\r")) return false;
  if (next.offset === run.offset) run.removed += next.removed;
  else if (next.offset + next.removed.length === run.offset) {
    run.offset = next.offset;
    run.removed = next.removed + run.removed;
  } else return false;
  return true;
}
