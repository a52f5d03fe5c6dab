import {
  type App,
  Column,
  FrameWindow,
  type Image,
  Label,
  type MenuItemOptions,
  messageBox,
  openFileDialog,
} from "../../mod.ts";
import { Document } from "./document.ts";
import { FileError } from "./files/file_error.ts";
import { folderOf, nameOf } from "./files/paths.ts";
import { findRescues } from "./files/rescue.ts";
import { TextFile } from "./files/text_file.ts";
import { MENU } from "./menu.ts";

const NAME = "x11wb editor";
const MOST_RECENT_FILES = 10;
const MOST_REFUSALS_SHOWN = 8;
/** Half the time for which one call of `deferKeys` holds keys back. */
const HOLD_KEYS_AGAIN_MS = 500;
const FONT_SIZES = [6, 7, 8, 9, 10, 10.5, 11, 12, 13, 14, 16, 18, 20, 24, 28, 32, 40, 48];

/** How every tab shows its text. */
export interface ViewSettings {
  /** In points; undefined for the theme's. */
  fontSize: number | undefined;
  /** Whether long lines break to fit. */
  wrap: boolean;
  /** Whether lines are numbered. */
  lineNumbers: boolean;
}

/** The editor's window: its tabs, and the commands that belong to no one of them. */
export class EditorWindow extends FrameWindow {
  /** How every tab shows its text. */
  readonly view: ViewSettings = { fontSize: undefined, wrap: false, lineNumbers: true };
  /** Paths, latest first. */
  #recent: string[] = [];
  #untitledCount = 0;
  #showingFault = false;
  #stateIsStale = false;

  /** Makes a window with no tabs. */
  constructor(app: App, icon: Image) {
    super(app, {
      title: NAME,
      width: 900,
      height: 640,
      minWidth: 360,
      minHeight: 240,
      icon,
      menu: MENU,
      newTab: "new",
      statusBar: true,
      statusStops: [{ at: 0 }, { at: 62, fromRight: true }, { at: 28, fromRight: true }, { at: 7, fromRight: true }],
    });
    const { view } = this, enabled = (): boolean => this.current !== undefined;
    this.commands = {
      new: () => this.add(new TextFile()),
      open: () => this.#chooseFiles(),
      recentFiles: () => this.#recentItems(),
      saveAll: { run: () => this.#saveAll(), enabled: () => this.documents.some(({ modified }) => modified) },
      quit: () => this.close(),
      largerText: { run: () => this.#stepFontSize(1), enabled },
      smallerText: { run: () => this.#stepFontSize(-1), enabled },
      usualText: { run: () => this.#changeView({ fontSize: undefined }), enabled },
      wrap: { run: () => this.#changeView({ wrap: !view.wrap }), checked: () => view.wrap },
      lineNumbers: { run: () => this.#changeView({ lineNumbers: !view.lineNumbers }), checked: () => view.lineNumbers },
      darkTheme: { run: () => app.theme = this.style.dark ? "light" : "dark", checked: () => this.style.dark },
    };
    this.canClose = () => this.documents.every(({ settled }) => settled) || this.#askAgain();
    // On many layouts + needs Shift, and people press its key without.
    this.on("char", ({ hotkey }) => hotkey === "Ctrl+=" && this.#stepFontSize(1));
    this.on("focus", () => this.current?.checkDisk());
    this.on("childfocus", () => this.#showCurrent());
  }

  /** The tabs, from left to right. */
  get documents(): readonly Document[] {
    return this.children as readonly Document[];
  }

  /** The tab at the front. */
  get current(): Document | undefined {
    return this.focusedChild as Document | undefined;
  }

  /** The folder in which file dialogs start; undefined for the working directory. */
  get folder(): string | undefined {
    const path = this.current?.file.path ?? this.#recent[0];
    return path && folderOf(path);
  }

  /** Opens the files of the command line, or else an untitled tab, and offers any untitled text that was rescued. */
  async start(paths: readonly string[]): Promise<void> {
    const opening = this.open(paths);
    if (this.documents.length === 0) this.add(new TextFile());
    await opening;
    await this.#offerRescues(undefined);
  }

  /** Opens files at once, with the first at the front. Resolves once refusals and rescues have been dealt with. */
  async open(paths: readonly string[]): Promise<void> {
    const refusals: string[] = [], added: Document[] = [];
    let first: Document | undefined;
    for (const path of paths) {
      try {
        let document = this.documents.find((document) => document.holds(path));
        if (!document) added.push(document = this.add(TextFile.open(path), { focus: first === undefined }));
        first ??= document;
        this.remember(document.file.path!);
      } catch (error) {
        refusals.push(FileError.from(`open "${path}"`, error).message);
      }
    }
    first?.focus();
    if (refusals.length > 0) await this.#showRefusals(refusals);
    for (const document of added) await this.#offerRescues(document);
  }

  /** Shows a file in a new tab. One with a name or some text takes the place of a lone blank tab. */
  add(file: TextFile, { focus = true } = {}): Document {
    const [only, second] = this.documents;
    const replaced = !second && only?.blank && (file.path !== undefined || file.buffer.modified);
    if (replaced) this.#untitledCount = 0;
    const number = file.path === undefined ? ++this.#untitledCount : 1;
    const document = new Document(this, file, number === 1 ? "Untitled" : `Untitled ${number}`);
    this.addChild(document, { focus });
    if (replaced) only.dispose();
    return document;
  }

  /** Puts a path at the top of the recent files. */
  remember(path: string): void {
    this.#recent = [path, ...this.#recent.filter((other) => other !== path)].slice(0, MOST_RECENT_FILES);
  }

  /** Brings the title and the status bar up to date, if `document` is the tab at the front. */
  showState(document: Document): void {
    if (document !== this.current || this.#stateIsStale) return;
    this.#stateIsStale = true;
    // After this turn of the event loop, so that a typed letter reaches the screen first.
    queueMicrotask(() => {
      this.#stateIsStale = false;
      const { current } = this;
      if (!current || current.disposed || this.disposed) return;
      this.title = `${current.modified ? "*" : ""}${current.title} - ${NAME}`;
      const { status } = current;
      if (status !== this.status) this.status = status;
    });
  }

  /** Has a move of the caret reach the status bar in the same paint, unless an edit has put that off. */
  showCaret(document: Document): void {
    if (document === this.current && !this.#stateIsStale) this.status = document.status;
  }

  /** Tells the user of a failure. */
  async showError(message: string, detail?: string): Promise<void> {
    if (!this.disposed) await messageBox(this, { title: "Error", kind: "error", message, detail });
  }

  /** Tells the user of an error that nothing expected. Those that come while one is showing are only logged. */
  async showFault(error: unknown): Promise<void> {
    console.error(error);
    if (this.#showingFault) return;
    this.#showingFault = true;
    const detail = `${error instanceof Error ? error.message : error}\n\nYour text is still here, and can be saved.`;
    // A failure to show this must not be reported in its turn.
    await this.showError("Something went wrong in the editor.", detail).catch(console.error);
    this.#showingFault = false;
  }

  /** Waits for something to load, so that keys typed meanwhile go to what it shows and not into the text. */
  holdKeysFor<Loaded>(loading: Promise<Loaded>): Promise<Loaded> {
    if (this.disposed) return loading;
    this.deferKeys(loading);
    const timer = this.every(HOLD_KEYS_AGAIN_MS, () => this.deferKeys(loading)), stop = (): void => timer.dispose();
    loading.then(stop, stop);
    return loading;
  }

  /** Loads the code that asks the user things. */
  loadQuestions(): Promise<typeof import("./questions.ts")> {
    return this.holdKeysFor(import("./questions.ts"));
  }

  #showCurrent(): void {
    const { current } = this;
    if (current) {
      current.checkDisk();
      return this.showState(current);
    }
    this.title = NAME;
    this.status = "";
    this.content ??= new Column([
      new Label("Ctrl+N starts a new text, and Ctrl+O opens a file.", { color: "mutedText" }),
    ], {
      justify: "center",
      alignItems: "center",
    });
  }

  async #showRefusals(refusals: readonly string[]): Promise<void> {
    console.error(refusals.join("\n"));
    const lines = refusals.slice(0, MOST_REFUSALS_SHOWN), rest = refusals.length - lines.length;
    if (rest > 0) lines.push(`And ${rest} more.`);
    const count = refusals.length === 1 ? "The file was" : `${refusals.length} files were`;
    await this.showError(`${count} not opened.`, lines.join("\n"));
  }

  async #offerRescues(document: Document | undefined): Promise<void> {
    const rescues = findRescues(document?.file.path);
    if (rescues.length > 0) await (await this.loadQuestions()).offerRescues(this, rescues, document);
  }

  async #chooseFiles(): Promise<void> {
    await this.open(await openFileDialog(this, { multiple: true, folder: this.folder }) ?? []);
  }

  #recentItems(): MenuItemOptions[] {
    return this.#recent.map((path, index) => ({
      label: `_${(index + 1) % 10}  ${nameOf(path).replaceAll("_", "__")}`,
      tooltip: path,
      command: () => this.open([path]),
    }));
  }

  /** One at a time, as each may have a question to ask. */
  async #saveAll(): Promise<void> {
    for (const document of this.documents) if (document.modified) await document.save();
  }

  /** A tab that has agreed to close can be edited while the window waits for another's save. */
  async #askAgain(): Promise<boolean> {
    for (let document; (document = this.documents.find(({ settled }) => !settled));) {
      if (!await document.canClose!()) return false;
    }
    return true;
  }

  #stepFontSize(direction: 1 | -1): void {
    const now = this.current?.editor.fontSize;
    if (now === undefined) return;
    const next = direction > 0 ? FONT_SIZES.find((size) => size > now) : FONT_SIZES.findLast((size) => size < now);
    this.#changeView({ fontSize: next ?? now });
  }

  #changeView(changes: Partial<ViewSettings>): void {
    Object.assign(this.view, changes);
    for (const { editor } of this.documents) Object.assign(editor, changes);
  }
}
