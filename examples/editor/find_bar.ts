import {
  Button,
  CheckBox,
  Column,
  type HighlightLine,
  type HighlightRange,
  Label,
  Row,
  Separator,
  type TextEditor,
  TextInput,
  type TextMatch,
  type TextScanOptions,
  TextSearch,
  type Timer,
} from "../../mod.ts";
import type { Document } from "./document.ts";

/** The colour behind matches. */
export const MARK_COLORS = { light: 0xffe999, dark: 0x54451a } as const;
/** A longer selection is not taken as the text to find. */
const LONGEST_SUGGESTION = 200;
/** How long after the last edit the matches are counted again. */
const RECOUNT_MS = 150;

/** What was last searched for. All tabs share it, so that F3 goes on in any of them. */
const query = { pattern: "", matchCase: false, wholeWord: false, regex: false };

/** The bar under a tab's text that finds and replaces. */
export class FindBar extends Column {
  /** The last Replace All that was asked for, until it is over. */
  replacing: Promise<void> | undefined;
  readonly #document: Document;
  readonly #editor: TextEditor;
  readonly #pattern = new TextInput("", { name: "Find", placeholder: "Find" });
  readonly #replacement = new TextInput("", { name: "Replace with", placeholder: "Replace with" });
  readonly #result = new Label("", { color: "mutedText", width: 120, grow: 1 });
  readonly #problem = new Label("", { color: "danger", wrap: true, visible: false });
  readonly #options = {
    matchCase: new CheckBox("Match _case"),
    wholeWord: new CheckBox("_Whole word"),
    regex: new CheckBox("Re_gex", { tooltip: "Read the text to find as a regular expression" }),
  };
  readonly #replaceButtons = new Row([
    new Button("_Replace", { grow: 1, command: () => this.#enqueue((scan) => this.#replace(scan)) }),
    new Button("Replace _All", { grow: 1, command: () => this.#replaceAll() }),
  ]);
  /** Undefined while the pattern is empty, wrong or too slow. */
  #search: TextSearch | undefined;
  /** The match that was last selected, for as long as the text and the query stay as they were. */
  #match: TextMatch | undefined;
  /** Searches and replacements run one after another, in the order of the keys that asked for them. */
  #queue: Promise<void> = Promise.resolve();
  #working = new AbortController();
  #previewing = new AbortController();
  #counting = new AbortController();
  #recount: Timer | undefined;
  /** Whether the work at the head of the queue has gone on long enough to show its progress. */
  #slow = false;

  /** Makes a hidden bar. */
  constructor(document: Document) {
    super([new Separator()], { gap: 0, visible: false });
    this.#document = document;
    this.#editor = document.editor;
    this.#result.role = "status";
    this.#problem.role = "alert";
    const steps = new Row([
      new Button("", { icon: "up", name: "Previous", tooltip: "Previous match (Shift+F3)", command: "findPrevious" }),
      new Button("", { icon: "down", name: "Next", tooltip: "Next match (F3)", command: "findNext" }),
      this.#result,
      new Button("", { icon: "close", name: "Close", tooltip: "Close (Escape)", command: () => this.dismiss() }),
    ]);
    // The fields share a column so that Tab goes from one straight to the other.
    const fields = new Column([this.#pattern, this.#replacement], { grow: 1, minWidth: 100 });
    const form = new Row([fields, new Column([steps, this.#replaceButtons])], { alignItems: "start" });
    // The options have a row of their own, so that the bar works in a narrow window.
    this.add(
      new Column([form, new Row(Object.values(this.#options), { gap: 16 }), this.#problem], { padding: [8, 12] }),
    );

    this.#pattern.on("change", () => this.#queryEdited());
    for (const box of Object.values(this.#options)) {
      box.on("change", () => {
        // A check box would swallow the rest of what is being typed, and Enter too.
        const { anchor, caret } = this.#pattern.selection;
        this.#pattern.focus();
        this.#pattern.select(anchor, caret);
        this.#queryEdited();
      });
    }
    this.#pattern.on("char", (event) => {
      if (event.hotkey !== "Enter" && event.hotkey !== "Shift+Enter") return;
      event.preventDefault();
      this.findNext({ backward: event.shift });
    });
    this.#replacement.on("activate", () => this.#enqueue((scan) => this.#replace(scan)));
    this.on("dispose", () => [this.#working, this.#previewing, this.#counting].forEach((work) => work.abort()));
  }

  /** Shows the bar, with the keyboard in the text to find. A short selection becomes that text. */
  open({ replace }: { replace: boolean }): void {
    const { start, end } = this.#editor.selection;
    const selected = this.#editor.focused && end - start <= LONGEST_SUGGESTION ? this.#editor.selectedText : "";
    if (selected !== "" && !/[\r\n]/.test(selected) && !query.regex) query.pattern = selected;
    this.visible = true;
    this.#replacement.visible = replace;
    this.#replaceButtons.visible = replace;
    this.refresh();
    this.#pattern.focus();
    this.#pattern.selectAll();
  }

  /** Stops a long search, or else hides the bar and goes back to the text. */
  dismiss(): void {
    if (this.#slow) {
      this.#working.abort();
      this.#previewing.abort();
      this.#working = new AbortController();
      return this.#document.note("Stopped");
    }
    if (!this.visible) return;
    this.#enqueue(() => {
      this.#editor.focus();
      this.visible = false;
      this.refresh();
    });
  }

  /** Selects the next match, or the previous one. With nothing to find, it shows the bar. */
  findNext({ backward = false } = {}): void {
    if (!this.#showsQuery() || !this.#search) this.refresh();
    if (!this.#search) return this.open({ replace: this.visible && this.#replacement.visible });
    this.#enqueue((scan) => {
      const { start, end } = this.#editor.selection;
      return this.#find(backward ? start : end, { ...scan, backward });
    });
  }

  /** Has the matches counted again once the typing pauses. */
  textChanged(): void {
    this.#match = undefined;
    if (!this.visible || !this.#search) return;
    this.#counting.abort();
    this.#recount?.dispose();
    this.#recount = this.after(RECOUNT_MS, () => this.#count());
  }

  /** Applies the shared query to the editor's present buffer. */
  refresh(): void {
    if (this.#pattern.text !== query.pattern) this.#pattern.text = query.pattern;
    for (const key of ["matchCase", "wholeWord", "regex"] as const) this.#options[key].checked = query[key];
    this.#search = undefined;
    this.#match = undefined;
    let problem = "";
    try {
      if (query.pattern !== "") this.#search = new TextSearch(this.#editor.buffer, query.pattern, query);
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      problem = `${error.message}.`;
    }
    this.#showProblem(problem);
    this.#editor.marks = this.visible && this.#search ? (line) => this.#marks(line) : undefined;
    this.#count();
  }

  #showProblem(problem: string): void {
    this.#problem.text = problem;
    this.#problem.visible = problem !== "";
    this.#pattern.invalid = problem !== "";
  }

  /** An expression that backtracks without end is the user's to mend. Any other failure is the editor's fault. */
  #showFailure(error: unknown): void {
    if (!(error instanceof DOMException && error.name === "TimeoutError")) {
      this.#document.owner.showFault(error);
      return;
    }
    this.#search = undefined;
    this.#editor.marks = undefined;
    this.#result.text = "";
    this.#showProblem(`${error.message}.`);
    if (!this.visible) this.#document.note(error.message);
  }

  #shownQuery(): typeof query {
    const { matchCase, wholeWord, regex } = this.#options;
    return {
      pattern: this.#pattern.text,
      matchCase: matchCase.checked === true,
      wholeWord: wholeWord.checked === true,
      regex: regex.checked === true,
    };
  }

  #showsQuery(): boolean {
    return JSON.stringify(this.#shownQuery()) === JSON.stringify(query);
  }

  /** Selects the first match from the selection on, without holding up the typing. */
  #queryEdited(): void {
    Object.assign(query, this.#shownQuery());
    this.refresh();
    this.#previewing.abort();
    this.#previewing = new AbortController();
    this.#append(this.#previewing.signal, async (scan) => {
      const { start, caret } = this.#editor.selection;
      if (await this.#find(start, scan) === undefined && this.#editor.selection.caret === caret) {
        this.#editor.select(start, start, { reveal: false });
      }
    });
  }

  #marks({ text, offset }: HighlightLine): HighlightRange[] {
    const color = MARK_COLORS[this.style.dark ? "dark" : "light"];
    return this.#search!.matchesIn(offset, offset + text.length)
      .map(({ start, end }) => ({ start: start - offset, end: end - offset, color }));
  }

  async #count(): Promise<void> {
    this.#counting.abort();
    this.#counting = new AbortController();
    const { signal } = this.#counting;
    const result = this.#result;
    if (!this.visible || !this.#search) {
      result.text = "";
      return;
    }
    try {
      const onProgress = (fraction: number) => result.text = `Counting… ${Math.floor(fraction * 100)}%`;
      const count = await this.#search.count({ signal, onProgress });
      if (!signal.aborted) result.text = describeCount(count);
    } catch (error) {
      if (!signal.aborted) this.#showFailure(error);
    }
  }

  /** Queues work that the keys typed after it depend on. */
  #enqueue(work: (scan: TextScanOptions) => unknown): void {
    this.#append(this.#working.signal, work);
    this.window?.deferKeys(this.#queue);
  }

  #append(signal: AbortSignal, work: (scan: TextScanOptions) => unknown): void {
    const onProgress = (fraction: number): void => {
      this.#slow = true;
      this.#document.showProgress("Searching (Escape stops it)", fraction);
    };
    this.#queue = this.#queue.then(async () => {
      try {
        if (!signal.aborted) await work({ signal, onProgress });
      } catch (error) {
        if (!signal.aborted) this.#showFailure(error);
      }
      if (this.#slow) this.#document.showProgress();
      this.#slow = false;
    });
  }

  async #find(offset: number, options: TextScanOptions & { backward?: boolean }): Promise<TextMatch | undefined> {
    const editor = this.#editor;
    const { buffer, selection } = editor;
    const search = this.#search;
    const match = await search?.find(offset, options);
    options.signal?.throwIfAborted();
    // The user has gone back to work in the text, and the next key would replace a match that was selected now.
    if (!search || editor.buffer !== buffer || editor.selection.caret !== selection.caret) return undefined;
    if (search === this.#search) this.#match = match;
    if (match) editor.select(match.start, match.end);
    const wrapped = `Went on from the ${options.backward ? "end" : "top"}`;
    this.#document.note(!match ? "No matches" : match.wrapped ? wrapped : "");
    return match;
  }

  /** Replaces the selection if it is a match, and selects the next one. */
  async #replace(scan: TextScanOptions): Promise<void> {
    const editor = this.#editor;
    const { start, end } = editor.selection;
    const isSelected = (match: TextMatch | undefined): match is TextMatch =>
      match?.start === start && match.end === end;
    // A search from an empty match passes it by.
    const match = isSelected(this.#match) ? this.#match : await this.#find(start, scan);
    if (!isSelected(match)) return;
    editor.insert(match.expand(this.#replacement.text));
    await this.#find(editor.selection.end, scan);
  }

  #replaceAll(): void {
    this.#enqueue(async (scan) => {
      const selectionBefore = this.#editor.selection;
      const count = await this.#search?.replaceAll(this.#replacement.text, { ...scan, selectionBefore });
      if (count !== undefined) this.#document.note(count > 0 ? `Replaced ${describeCount(count)}` : "No matches");
    });
    const replacing = this.#queue.then(() => {
      if (this.replacing === replacing) this.replacing = undefined;
    });
    this.replacing = replacing;
  }
}

function describeCount(count: number): string {
  return count === 1 ? "1 match" : `${count === 0 ? "No" : String(count).replace(/\B(?=(\d{3})+$)/g, ",")} matches`;
}
