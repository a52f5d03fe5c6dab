import {
  announce,
  ChildFrame,
  Column,
  type MenuItemOptions,
  TextEditor,
  type TextEncoding,
  type TextFormat,
  type TextPosition,
  type Widget,
} from "../../mod.ts";
import type { EditorWindow } from "./editor_window.ts";
import { discardRescue, discardRescueAtOnce, type Rescue, writeRescue } from "./files/rescue.ts";
import type { SaveOptions, TextFile } from "./files/text_file.ts";
import type { FindBar } from "./find_bar.ts";
import { formatName, USUAL_FORMATS } from "./formats.ts";

/** For this long after a file was read, the disk is not asked whether it has changed. */
const FRESH_MS = 1000;
const LINE_END_NAMES = { "\n": "LF", "\r\n": "CRLF", "\r": "CR" };
const COLORED_NAME = /\.(?:[cm]?[jt]s|[jt]sx|jsonc?)$/i;
/** Further along a line than this, the column counts UTF-16 units, which needs no look at the text. */
const LONGEST_COUNTED = 4096;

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
  #stateIsStale = false;
  #checkingDisk = false;
  #readAt = 0;
  #shownGuess: TextEncoding | undefined;
  #guessBar: Widget | undefined;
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
      reloadWithPreview: {
        run: async () => (await owner.loadEncodings()).reloadWithPreview(this),
        enabled: () => this.#file.path !== undefined,
      },
      close: () => this.close(),
      find: () => this.#withFindBar((bar) => bar.open({ replace: false })),
      replace: () => this.#withFindBar((bar) => bar.open({ replace: true })),
      findNext: () => this.#withFindBar((bar) => bar.findNext()),
      findPrevious: () => this.#withFindBar((bar) => bar.findNext({ backward: true })),
      goToLine: async () => (await owner.loadQuestions()).goToLine(this),
    };
    this.editor.on("selectionchange", () => this.#stateChanged());
    this.editor.on("overwritechange", () => this.#stateChanged());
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
    const { buffer } = this.editor;
    const start = buffer.lineStart(Math.min(line, buffer.lineCount - 1));
    const head = [...buffer.slice(start, Math.min(buffer.length, start + LONGEST_COUNTED))];
    this.editor.goTo(line, column > LONGEST_COUNTED ? column : head.slice(0, column).join("").length);
  }

  /** The status bar's text: a message, the caret's place, the encoding and the line ends. */
  get status(): string {
    const { buffer } = this.#file;
    const { editor, caretPlace: { line, column } } = this;
    const message = buffer.loading ? describeProgress("Loading", buffer.loadProgress) : this.#progress || this.#note;
    const place = `Line ${line + 1}, Column ${column + 1}${editor.overwrite ? ", Overwrite" : ""}`;
    const lineEnds = buffer.mixedLineEndings ? "Mixed" : LINE_END_NAMES[buffer.lineEnding];
    const format = formatName(buffer.format) + (this.#file.guessed ? " (guess)" : "");
    return `${message}\t${place}\t${format}\t${lineEnds}`;
  }

  /** Shows a message in the status bar until the next edit, and has a screen reader say it. */
  note(message: string): void {
    if (message !== "" && message !== this.#note) announce(this, message);
    this.#note = message;
    this.#stateChanged();
  }

  /** Shows how far some long work is, from 0 to 1. With no arguments, shows that it is over. */
  showProgress(work?: string, fraction = 0): void {
    this.#progress = work === undefined ? "" : describeProgress(work, fraction);
    this.#stateChanged();
  }

  /** Shows another file in place of this one, whose text is dropped. */
  setFile(file: TextFile, restoredFrom?: Rescue): void {
    this.#releaseFile();
    this.#forgetRescue();
    this.#file = file;
    this.#readAt = performance.now();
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
    buffer.loaded.then(() => this.#guessLate(file), (error) => {
      if (this.disposed || file !== this.#file) return;
      this.owner.showError(`Only a part of "${this.title}" could be read.`, error.message);
    });
    this.#note = file.place && file.place.version === undefined ? "New file" : "";
    this.#findBar?.refresh();
    this.#showName();
  }

  /** Says so if another program has changed or removed the file. */
  async checkDisk(): Promise<void> {
    // On a mount that hangs, questions must not pile up.
    if (this.#saving || this.#checkingDisk || performance.now() - this.#readAt < FRESH_MS) return;
    const { place } = this.#file;
    this.#checkingDisk = true;
    const state = await this.#file.checkDisk();
    this.#checkingDisk = false;
    if (this.disposed || this.#saving || place !== this.#file.place) return;
    if (state === "changed") this.note("Changed on disk by another program");
    if (state === "missing") this.note("No longer on disk");
  }

  /** Takes it that the text reads as it should, and has it saved in `format`. */
  confirmEncoding(format: TextFormat = this.#file.buffer.format): void {
    this.#file.encodingSource = "chosen";
    this.#file.buffer.format = format;
    this.editor.focus();
  }

  /** Saves after any earlier save, asking what needs asking. Resolves to whether the text was saved. */
  save({ askForName = false } = {}): Promise<boolean> {
    const saving = this.#saving?.then(() => this.#save(askForName)) ?? this.#save(askForName);
    const queued = saving.catch((error) => {
      this.owner.showFault(error);
      return false;
    }).finally(() => {
      if (this.#saving === queued) this.#saving = undefined;
    });
    this.#saving = queued;
    return queued;
  }

  /** Writes the file, asking nothing. It rejects as {@linkcode TextFile.save} does. */
  async write(options: SaveOptions = {}): Promise<void> {
    this.showProgress("Saving");
    try {
      const onProgress = (fraction: number): void => this.showProgress("Saving", fraction);
      this.writing = this.#file.save({ ...options, onProgress });
      await this.writing;
    } finally {
      this.writing = undefined;
      this.showProgress();
    }
    this.#forgetRescue();
    if (this.disposed) return;
    this.note(this.#file.buffer.modified ? "" : "Saved");
    this.owner.settings.remember(this.#file.path!);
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
      if (this.restoredFrom) discardRescueAtOnce(this.restoredFrom);
      return `The unsaved text of "${this.title}" is in ${path}`;
    } catch (error) {
      return (error as Error).message;
    }
  }

  /** Tells the window of a new state once in a turn, before it paints. One key changes the state several times. */
  protected override onTurn(): void {
    super.onTurn();
    if (!this.#stateIsStale) return;
    this.#stateIsStale = false;
    this.owner.showState(this);
  }

  #stateChanged(): void {
    this.#stateIsStale = true;
    this.requestTurn();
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

  async #reload(encoding?: TextEncoding): Promise<void> {
    await (await this.owner.loadQuestions()).reload(this, encoding);
  }

  #saveEncodingItems(): MenuItemOptions[] {
    const present = this.#file.buffer.format;
    const isPresent = (format: TextFormat): boolean => formatName(format) === formatName(present);
    const formats = USUAL_FORMATS.some(isPresent) ? USUAL_FORMATS : [...USUAL_FORMATS, present];
    const items = formats.map((format) => ({
      label: formatName(format),
      radio: true,
      command: {
        run: async () => (await this.owner.loadEncodings()).convert(this, format),
        checked: isPresent(format),
      },
    }));
    const other = async () => (await this.owner.loadEncodings()).chooseEncodingForSaving(this);
    return [...items, { label: "_Other…", command: other }];
  }

  #reloadEncodingItems(): MenuItemOptions[] {
    if (this.#file.path === undefined) return [];
    const items = USUAL_FORMATS.filter(({ bom }) => !bom)
      .map((format) => ({ label: formatName(format), command: () => this.#reload(format.encoding) }));
    return [{ label: "_Choose by Preview…", command: "reloadWithPreview" }, ...items];
  }

  /** A file can turn out not to be Unicode only far into it. Unless it has been edited by then, it is read again. */
  async #guessLate(file: TextFile): Promise<void> {
    const untouched = (): boolean =>
      !this.disposed && file === this.#file && !file.buffer.canUndo && !file.buffer.canRedo;
    if (!file.awaitsGuess || !untouched()) return;
    const guessed = await file.openWithGuess().catch(() => undefined);
    await guessed?.buffer.loaded.catch(() => {});
    if (!guessed || !untouched() || !file.awaitsGuess || this.#saving || guessed.path !== file.path) return;
    const { caretPlace, editor: { scrollY } } = this;
    this.setFile(guessed);
    this.caretPlace = caretPlace;
    this.editor.scrollTo({ y: scrollY });
  }

  /** Shows the bar that says that the encoding is a guess, for as long as it is one. */
  async #showGuess(): Promise<void> {
    const guess = this.#file.guessed ? this.#file.buffer.format.encoding : undefined;
    if (guess === this.#shownGuess) return;
    this.#shownGuess = guess;
    const encodings = guess && await import("./encodings.ts");
    if (this.disposed || guess !== this.#shownGuess) return;
    this.#guessBar?.dispose();
    this.#guessBar = encodings?.makeGuessBar(this);
    if (this.#guessBar) this.#column.insert(1, this.#guessBar);
  }

  async #withFindBar(action: (bar: FindBar) => void): Promise<void> {
    if (!this.#findBar) {
      const { FindBar } = await this.owner.holdKeysFor(import("./find_bar.ts"));
      if (this.disposed) return;
      this.#findBar ??= new FindBar(this);
      this.#column.add(this.#findBar);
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
    this.#showGuess();
    this.#stateChanged();
  }

  async #color(name: string): Promise<void> {
    this.#colors?.subscription?.[Symbol.dispose]();
    const colors: { name: string; subscription?: Disposable } = { name };
    this.#colors = colors;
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
