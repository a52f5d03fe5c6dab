import { ChildFrame, Column, type MenuItemOptions, TextEditor, type TextFormat, type TextPosition } from "../../mod.ts";
import type { EditorWindow } from "./editor_window.ts";
import { discardRescue, type Rescue, writeRescue } from "./files/rescue.ts";
import type { SaveOptions, TextFile } from "./files/text_file.ts";
import type { FindBar } from "./find_bar.ts";

const FORMATS: readonly TextFormat[] = [
  { encoding: "utf-8", bom: false },
  { encoding: "utf-8", bom: true },
  { encoding: "utf-16le", bom: true },
  { encoding: "utf-16le", bom: false },
  { encoding: "utf-16be", bom: true },
  { encoding: "utf-16be", bom: false },
  { encoding: "windows-1252", bom: false },
];
const LINE_END_NAMES = { "\n": "LF", "\r\n": "CRLF", "\r": "CR" };
const COLORED_NAME = /\.(?:[cm]?[jt]s|[jt]sx|jsonc?)$/i;
/** Further along a line than this, the column counts UTF-16 units, which needs no look at the text. */
const LONGEST_COUNTED = 4096;

/** What the user knows a format as. */
export function formatName({ encoding, bom }: TextFormat): string {
  return (encoding === "windows-1252" ? "Windows-1252" : encoding.toUpperCase()) + (bom ? " with BOM" : "");
}

/** One tab: a file, the editor that shows it, and the commands that act on it. */
export class Document extends ChildFrame {
  /** The window that it is a tab of. */
  readonly owner: EditorWindow;
  /** The text widget. */
  readonly editor: TextEditor;
  /** The write to disk that is under way, if any. */
  writing: Promise<void> | undefined;
  /** The rescue that the text came from, which stays on disk until the text is saved or discarded. */
  restoredFrom: Rescue | undefined;
  readonly #column: Column;
  readonly #untitledName: string;
  #file!: TextFile;
  #subscriptions: Disposable[] = [];
  #colors: { name: string; subscription?: Disposable } | undefined;
  #findBar: FindBar | undefined;
  /** The last save that was asked for, with its questions, until it is over. */
  #saving: Promise<boolean> | undefined;
  /** Whether the user has agreed to lose the text as it is now. */
  #discarded = false;
  #note = "";
  #progress = "";

  /** Makes a tab for `file`, which is called `untitledName` for as long as it has no path. */
  constructor(owner: EditorWindow, file: TextFile, untitledName: string) {
    super();
    this.owner = owner;
    this.#untitledName = untitledName;
    this.editor = new TextEditor({ ...owner.view, buffer: file.buffer, grow: 1, name: "Text" });
    this.content = this.#column = new Column([this.editor], { gap: 0 });
    this.canClose = () => this.#askToClose();
    this.commands = {
      save: () => this.save(),
      saveAs: () => this.save({ askForName: true }),
      saveEncodings: () => this.#saveEncodingItems(),
      reload: { run: () => this.#reload(), enabled: () => this.#file.path !== undefined },
      reloadEncodings: () => this.#reloadEncodingItems(),
      close: () => this.close(),
      find: () => this.#withFindBar((bar) => bar.open({ replace: false })),
      replace: () => this.#withFindBar((bar) => bar.open({ replace: true })),
      findNext: () => this.#withFindBar((bar) => bar.findNext()),
      findPrevious: () => this.#withFindBar((bar) => bar.findNext({ backward: true })),
      goToLine: async () => (await owner.loadQuestions()).goToLine(this),
    };
    this.editor.on("selectionchange", () => owner.showCaret(this));
    this.editor.on("overwritechange", () => owner.showState(this));
    this.on("char", ({ hotkey }) => hotkey === "Escape" && this.#findBar?.dismiss());
    this.on("dispose", () => {
      if (this.#discarded) this.#forgetRescue();
      this.#releaseFile();
    });
    this.setFile(file);
  }

  /** The text and where it is kept. */
  get file(): TextFile {
    return this.#file;
  }

  /** Whether it is untitled and has never held any text, so that another tab may take its place. */
  get blank(): boolean {
    const { path, buffer } = this.#file;
    return path === undefined && !buffer.modified && buffer.length === 0 && !buffer.canUndo && !buffer.canRedo;
  }

  /** Whether closing it now would lose nothing that the user wants. */
  get settled(): boolean {
    return this.#saving === undefined && (this.#discarded || !this.#file.buffer.modified);
  }

  /** The caret's line and column from 0, the column in code points. */
  get caretPlace(): TextPosition {
    const { buffer, caretPosition: { line, column }, selection: { caret } } = this.editor;
    return { line, column: column > LONGEST_COUNTED ? column : countCharacters(buffer.slice(caret - column, caret)) };
  }
  set caretPlace({ line, column }: TextPosition) {
    const { buffer } = this.editor, start = buffer.lineStart(Math.min(line, buffer.lineCount - 1));
    const head = [...buffer.slice(start, Math.min(buffer.length, start + LONGEST_COUNTED))];
    this.editor.goTo(line, column > LONGEST_COUNTED ? column : head.slice(0, column).join("").length);
  }

  /** The status bar's text: a message, the caret's place, the encoding and the line ends. */
  get status(): string {
    const { buffer } = this.#file, { editor, caretPlace: { line, column } } = this;
    const message = buffer.loading ? describeProgress("Loading", buffer.loadProgress) : this.#progress || this.#note;
    const place = `Line ${line + 1}, Column ${column + 1}${editor.overwrite ? ", Overwrite" : ""}`;
    const lineEnds = buffer.mixedLineEndings ? "Mixed" : LINE_END_NAMES[buffer.lineEnding];
    return `${message}\t${place}\t${formatName(buffer.format)}\t${lineEnds}`;
  }

  /** Shows a message in the status bar until the next edit. */
  note(message: string): void {
    this.#note = message;
    this.owner.showState(this);
  }

  /** Shows how far some long work is, from 0 to 1. With no arguments, shows that it is over. */
  showProgress(work?: string, fraction = 0): void {
    this.#progress = work === undefined ? "" : describeProgress(work, fraction);
    this.owner.showState(this);
  }

  /** Shows another file in place of this one, whose text is dropped. */
  setFile(file: TextFile, restoredFrom?: Rescue): void {
    this.#releaseFile();
    this.#forgetRescue();
    this.#file = file;
    this.restoredFrom = restoredFrom;
    const { buffer } = file;
    // The marks are those of a search in the old buffer.
    this.editor.marks = undefined;
    this.editor.buffer = buffer;
    this.#subscriptions = [
      buffer.on("change", ({ cause }) => {
        if (cause === "load") return;
        this.#note = "";
        this.#discarded = false;
        this.#showState();
        this.#findBar?.textChanged();
      }),
      buffer.on("statuschange", () => this.#showState()),
    ];
    buffer.loaded.catch((error) => {
      if (this.disposed || file !== this.#file) return;
      this.owner.showError(`Only a part of "${this.title}" could be read.`, error.message);
    });
    this.#note = file.path !== undefined && file.version === undefined ? "New file" : "";
    this.#findBar?.refresh();
    this.#showName();
  }

  /** Whether `path` leads to this tab's file, by any symbolic or hard link. */
  holds(path: string): boolean {
    if (this.#file.path === undefined) return false;
    try {
      const [own, other] = [Deno.statSync(this.#file.path), Deno.statSync(path)];
      return own.ino === other.ino && own.dev === other.dev;
    } catch {
      return this.#file.isAt(path);
    }
  }

  /** Says so if another program has changed or removed the file. */
  checkDisk(): void {
    const state = this.#saving ? "unchanged" : this.#file.checkDisk();
    if (state === "changed") this.note("Changed on disk by another program");
    if (state === "missing") this.note("No longer on disk");
  }

  /** Saves after any earlier save, asking what needs asking. Resolves to whether the text was saved. */
  save({ askForName = false } = {}): Promise<boolean> {
    const saving = this.#saving?.then(() => this.#save(askForName)) ?? this.#save(askForName);
    const queued = this.#saving = saving.catch((error) => {
      this.owner.showFault(error);
      return false;
    }).finally(() => {
      if (this.#saving === queued) this.#saving = undefined;
    });
    return queued;
  }

  /** Writes the file, asking nothing. It rejects as {@linkcode TextFile.save} does. */
  async write(options: SaveOptions = {}): Promise<void> {
    this.showProgress("Saving");
    try {
      const onProgress = (fraction: number): void => this.showProgress("Saving", fraction);
      await (this.writing = this.#file.save({ ...options, onProgress }));
    } finally {
      this.writing = undefined;
      this.showProgress();
    }
    this.#forgetRescue();
    if (this.disposed) return;
    this.#note = this.#file.buffer.modified ? "" : "Saved";
    this.owner.remember(this.#file.path!);
    this.#showName();
  }

  /** Resolves once no save is under way. */
  async finishSaving(): Promise<void> {
    while (this.#saving) await this.#saving;
  }

  /** Writes any unsaved text to a rescue file at once, and returns a line that tells of it. It never throws. */
  rescue(): string | undefined {
    if (!this.#file.buffer.modified) return undefined;
    try {
      const { path } = writeRescue(this.#file);
      // The new rescue carries on from the one that the text came from.
      this.#forgetRescue();
      return `The unsaved text of "${this.title}" is in ${path}`;
    } catch (error) {
      return (error as Error).message;
    }
  }

  async #save(askForName: boolean): Promise<boolean> {
    // A long replacement lets keys through, so that Escape can stop it, but a save that follows it must include it.
    if (this.#findBar?.replacing) await this.#findBar.replacing;
    if (this.disposed) return false;
    if (askForName || this.#file.path === undefined) return (await this.owner.loadQuestions()).saveAs(this);
    try {
      // With nothing to load first, this takes the text as it is at the key press.
      await this.write();
      return true;
    } catch (error) {
      return (await this.owner.loadQuestions()).resolveFailedSave(this, error);
    }
  }

  #askToClose(): boolean | Promise<boolean> {
    this.#discarded = false;
    return this.settled || this.#settle();
  }

  /** Text can be typed while a save runs, so a save that ends does not itself settle the matter. */
  async #settle(): Promise<boolean> {
    while (!this.disposed && !this.settled) {
      if (this.#saving) {
        this.owner.deferKeys(this.#saving);
        await this.finishSaving();
        continue;
      }
      const answer = await (await this.owner.loadQuestions()).askAboutUnsaved(this);
      if (answer === "cancel" || (answer === "save" && !await this.save())) return false;
      this.#discarded = answer === "discard";
    }
    return true;
  }

  async #reload(encoding?: TextFormat["encoding"]): Promise<void> {
    await (await this.owner.loadQuestions()).reload(this, encoding);
  }

  #saveEncodingItems(): MenuItemOptions[] {
    const { buffer } = this.#file;
    return FORMATS.map((format) => ({
      label: formatName(format),
      radio: true,
      command: { run: () => buffer.format = format, checked: formatName(format) === formatName(buffer.format) },
    }));
  }

  #reloadEncodingItems(): MenuItemOptions[] {
    if (this.#file.path === undefined) return [];
    const formats = FORMATS.filter(({ bom }) => !bom);
    return formats.map((format) => ({ label: formatName(format), command: () => this.#reload(format.encoding) }));
  }

  async #withFindBar(action: (bar: FindBar) => void): Promise<void> {
    if (!this.#findBar) {
      const { FindBar } = await this.owner.holdKeysFor(import("./find_bar.ts"));
      if (this.disposed) return;
      this.#column.add(this.#findBar ??= new FindBar(this));
    }
    action(this.#findBar);
  }

  #showName(): void {
    const { name, path } = this.#file;
    this.title = name ?? this.#untitledName;
    this.tabTooltip = path;
    this.#showState();
    if (this.title !== this.#colors?.name) this.#color(this.title);
  }

  #showState(): void {
    this.modified = this.#file.buffer.modified;
    this.owner.showState(this);
  }

  async #color(name: string): Promise<void> {
    this.#colors?.subscription?.[Symbol.dispose]();
    const colors: { name: string; subscription?: Disposable } = this.#colors = { name };
    if (!COLORED_NAME.test(name)) return;
    // The text goes on screen first.
    await this.owner.app.sync();
    const { colorSyntax } = await import("./syntax.ts");
    if (this.disposed || this.#colors !== colors) return;
    colors.subscription = colorSyntax(this.editor, /\.jsonc?$/i.test(name) ? "json" : "typescript");
  }

  #forgetRescue(): void {
    if (this.restoredFrom) discardRescue(this.restoredFrom);
    this.restoredFrom = undefined;
  }

  #releaseFile(): void {
    for (const held of [...this.#subscriptions, this.#colors?.subscription, this.#file]) held?.[Symbol.dispose]();
    this.#colors = undefined;
  }
}

function describeProgress(work: string, fraction: number): string {
  return fraction > 0 ? `${work}… ${Math.floor(fraction * 100)}%` : `${work}…`;
}

function countCharacters(text: string): number {
  return text.length - (text.match(/[\ud800-\udbff][\udc00-\udfff]/g)?.length ?? 0);
}
