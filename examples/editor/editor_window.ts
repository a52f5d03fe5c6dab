import {
  acceptDrops,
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
import { absolutePath, folderOf, nameOf, realPathIfKnown, withoutClimbs } from "./files/paths.ts";
import { findRescues, type Rescue } from "./files/rescue.ts";
import type { Settings, SettingValues } from "./files/settings.ts";
import { type Place, TextFile } from "./files/text_file.ts";
import { MENU } from "./menu.ts";

const NAME = "x11wb editor";
/** How long the window waits for its files and settings before it appears without them. */
const START_PATIENCE_MS = 300;
/** A file that takes longer than this to open is not brought to the front: the user has gone on working. */
const SLOW_OPEN_MS = 1000;
const MOST_REFUSALS_SHOWN = 8;
/** Half the time for which one call of `deferKeys` holds keys back. */
const HOLD_KEYS_AGAIN_MS = 500;
/** In a window narrower than this, all but a short message have the status bar to themselves. */
const ROOMY_WIDTH = 700;
const SHORT_MESSAGE = 12;
const FONT_SIZES = [6, 7, 8, 9, 10, 10.5, 11, 12, 13, 14, 16, 18, 20, 24, 28, 32, 40, 48];

/** What came of opening some paths. */
interface Opened {
  readonly added: { document: Document; rescues: Rescue[] }[];
  readonly refusals: string[];
}

/** The editor's window: its tabs, and the commands that belong to no one of them. */
export class EditorWindow extends FrameWindow {
  /** What is remembered between runs. */
  readonly settings: Settings;
  /** Names the file that is being opened. */
  #opening = "";
  #untitledCount = 0;
  #showingFault = false;
  /** What the wheel has turned with Ctrl that is not yet a whole notch. */
  #zoomNotches = 0;

  /** Makes a hidden window with no tabs. */
  constructor(app: App, icon: Image, settings: Settings) {
    super(app, {
      title: NAME,
      width: 900,
      height: 640,
      minWidth: 360,
      minHeight: 240,
      visible: false,
      icon,
      menu: MENU,
      newTab: "new",
      statusBar: true,
      statusStops: [{ at: 0 }, { at: 54, fromRight: true }, { at: 28, fromRight: true }, { at: 7, fromRight: true }],
    });
    this.settings = settings;
    const enabled = (): boolean => this.current !== undefined;
    this.commands = {
      new: () => this.add(new TextFile()),
      open: () => this.#chooseFiles(),
      recentFiles: () => this.#recentItems(),
      saveAll: { run: () => this.#saveAll(), enabled: () => this.documents.some(({ modified }) => modified) },
      quit: () => this.close(),
      largerText: { run: () => this.#stepFontSize(1), enabled },
      smallerText: { run: () => this.#stepFontSize(-1), enabled },
      usualText: { run: () => this.#changeSettings({ fontSize: undefined }), enabled },
      wrap: { run: () => this.#changeSettings({ wrap: !this.view.wrap }), checked: () => this.view.wrap },
      lineNumbers: {
        run: () => this.#changeSettings({ lineNumbers: !this.view.lineNumbers }),
        checked: () => this.view.lineNumbers,
      },
      darkTheme: {
        run: () => this.#changeSettings({ theme: this.style.dark ? "light" : "dark" }),
        checked: () => this.style.dark,
      },
    };
    this.canClose = () => this.documents.every(({ settled }) => settled) || this.#askAgain();
    // On many layouts + needs Shift, and people press its key without.
    this.on("char", ({ hotkey }) => hotkey === "Ctrl+=" && this.#stepFontSize(1));
    this.on("wheel", ({ ctrl, deltaY }) => ctrl && this.#zoomByWheel(-deltaY));
    this.on("focus", () => this.current?.checkDisk());
    this.on("resize", () => this.status = this.#statusText());
    this.on("childfocus", () => this.#showCurrent());
    acceptDrops(this, {
      types: ["files"],
      // The other program is not kept waiting for the files to open, which may take questions.
      onDrop: ({ files }) => {
        this.focus();
        this.open(files).catch((error) => this.showFault(error));
      },
      onError: (error) => this.showError("Nothing was opened.", error.message),
    });
  }

  /** How every tab shows its text. */
  get view(): Pick<SettingValues, "fontSize" | "wrap" | "lineNumbers"> {
    const { fontSize, wrap, lineNumbers } = this.settings.values;
    return { fontSize, wrap, lineNumbers };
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
    const path = this.current?.file.path ?? this.settings.values.recent[0];
    return path && folderOf(path);
  }

  /**
   * Opens the files of the command line, or else an untitled tab. Resolves once it has shown the window, and
   * then offers any text that was rescued.
   */
  async start(paths: readonly string[]): Promise<void> {
    const applying = this.settings.loaded.then(() => this.#applySettings());
    const opening = this.#openTabs(paths).then((opened) => {
      if (!this.disposed && this.documents.length === 0) this.add(new TextFile());
      return opened;
    });
    const ready = Promise.all([opening, findRescues(), applying]);
    // The first paint should have the text and the theme, but must not wait for a disk that hangs. A signal serves as
    // the timer, and keys are held only if need be, because a process's first `setTimeout` takes many milliseconds.
    const patience = new Promise((resolve) => AbortSignal.timeout(START_PATIENCE_MS).onabort = () => resolve(false));
    const inTime = await Promise.race([ready, patience]);
    if (this.disposed) return;
    this.visible = true;
    // Not awaited, as these go on for as long as the user is being asked things.
    (inTime ? ready : this.deferKeysFor(ready)).then(async ([opened, untitledRescues]) => {
      await this.#followUp(opened);
      await this.#offerRescues(untitledRescues, undefined);
    });
  }

  /** Opens files, with the first at the front. Resolves once refusals and rescues have been dealt with. */
  async open(paths: readonly string[]): Promise<void> {
    await this.#followUp(await this.deferKeysFor(this.#openTabs(paths)));
  }

  /** The tab that holds the file at a place, if there is one. */
  async findDocument(place: Place): Promise<Document | undefined> {
    for (const document of this.documents) if (await document.file.isAt(place) && !document.disposed) return document;
  }

  /** Shows a file in a new tab. One with a name or some text takes the place of a lone blank tab. */
  add(file: TextFile, { focus = true } = {}): Document {
    const [only, second] = this.documents;
    const replaced = !second && only?.blank && (file.path !== undefined || file.buffer.modified);
    if (replaced) this.#untitledCount = 0;
    if (file.path === undefined) this.#untitledCount++;
    const number = file.path === undefined ? this.#untitledCount : 1;
    const document = new Document(this, file, number === 1 ? "Untitled" : `Untitled ${number}`);
    this.addChild(document, { focus });
    if (replaced) only.dispose();
    return document;
  }

  /** Brings the title and the status bar up to date, if `document` is the tab at the front. */
  showState(document: Document): void {
    if (document !== this.current || this.disposed) return;
    const title = `${document.modified ? "*" : ""}${document.title} - ${NAME}`;
    if (title !== this.title) this.title = title;
    this.status = this.#statusText();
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
    const timer = this.every(HOLD_KEYS_AGAIN_MS, () => this.deferKeys(loading));
    const stop = (): void => timer.dispose();
    loading.then(stop, stop);
    return loading;
  }

  /** Waits for the disk, so that keys typed ahead keep their order. A disk that hangs holds them for a second only. */
  deferKeysFor<Result>(work: Promise<Result>): Promise<Result> {
    if (!this.disposed) this.deferKeys(work);
    return work;
  }

  /** Loads the code that asks the user things. */
  loadQuestions(): Promise<typeof import("./questions.ts")> {
    return this.holdKeysFor(import("./questions.ts"));
  }

  /** Loads the code that shows and asks about encodings. */
  loadEncodings(): Promise<typeof import("./encodings.ts")> {
    return this.holdKeysFor(import("./encodings.ts"));
  }

  async #openTabs(paths: readonly string[]): Promise<Opened> {
    const opened: Opened = { added: [], refusals: [] };
    const began = performance.now();
    let first: Document | undefined;
    for (const path of paths) {
      this.#showOpening(`Opening ${nameOf(path)}…`);
      try {
        const finding = withoutClimbs(absolutePath(path)).then(realPathIfKnown).then(findRescues);
        const [file, rescues] = await Promise.all([TextFile.open(path), finding]);
        const holder = await this.findDocument(file.place!);
        if (holder || this.disposed) file[Symbol.dispose]();
        if (this.disposed) return opened;
        const focus = !first && (performance.now() - began < SLOW_OPEN_MS || (this.current?.blank ?? true));
        const document = holder ?? this.add(file, { focus });
        if (!holder) opened.added.push({ document, rescues });
        if (focus) document.focus();
        first ??= document;
        this.settings.remember(document.file.path!);
      } catch (error) {
        opened.refusals.push(FileError.from(`open "${path}"`, error).message);
      } finally {
        this.#showOpening("");
      }
    }
    return opened;
  }

  #showOpening(message: string): void {
    if (this.disposed) return;
    this.#opening = message;
    this.status = this.#statusText();
  }

  #statusText(): string {
    const [note, ...details] = (this.current?.status ?? "").split("\t");
    const message = this.#opening || note;
    const crowded = this.width < ROOMY_WIDTH && message.length > SHORT_MESSAGE;
    return crowded ? message : [message, ...details].join("\t");
  }

  async #followUp({ added, refusals }: Opened): Promise<void> {
    if (refusals.length > 0) await this.#showRefusals(refusals);
    for (const { document, rescues } of added) await this.#offerRescues(rescues, document);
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
    const lines = refusals.slice(0, MOST_REFUSALS_SHOWN);
    const rest = refusals.length - lines.length;
    if (rest > 0) lines.push(`And ${rest} more.`);
    const count = refusals.length === 1 ? "The file was" : `${refusals.length} files were`;
    await this.showError(`${count} not opened.`, lines.join("\n"));
  }

  async #offerRescues(rescues: readonly Rescue[], document: Document | undefined): Promise<void> {
    if (rescues.length > 0) await (await this.loadQuestions()).offerRescues(this, rescues, document);
  }

  async #chooseFiles(): Promise<void> {
    await this.open(await openFileDialog(this, { multiple: true, folder: this.folder }) ?? []);
  }

  #recentItems(): MenuItemOptions[] {
    return this.settings.values.recent.map((path, index) => ({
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
    while (true) {
      const document = this.documents.find(({ settled }) => !settled);
      if (!document) return true;
      if (!await document.canClose!()) return false;
    }
  }

  #stepFontSize(direction: 1 | -1): void {
    const now = this.current?.editor.fontSize;
    if (now === undefined) return;
    const next = direction > 0 ? FONT_SIZES.find((size) => size > now) : FONT_SIZES.findLast((size) => size < now);
    this.#changeSettings({ fontSize: next ?? now });
  }

  #zoomByWheel(notches: number): void {
    this.#zoomNotches += notches;
    while (Math.abs(this.#zoomNotches) >= 1) {
      const direction = this.#zoomNotches > 0 ? 1 : -1;
      this.#zoomNotches -= direction;
      this.#stepFontSize(direction);
    }
  }

  #changeSettings(changes: Partial<SettingValues>): void {
    this.settings.set(changes);
    this.#applySettings();
  }

  #applySettings(): void {
    if (this.disposed) return;
    const { theme } = this.settings.values;
    if (theme !== undefined && this.style.dark !== (theme === "dark")) this.app.theme = theme;
    for (const { editor } of this.documents) Object.assign(editor, this.view);
  }
}
