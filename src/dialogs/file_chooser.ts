import type { KeyEvent } from "../app/events.ts";
import { checkString } from "../base/checks.ts";
import { word } from "../base/words.ts";
import { Button } from "../controls/button.ts";
import { CheckBox } from "../controls/check_box.ts";
import { Label } from "../controls/label.ts";
import { ComboBox } from "../controls/rows/combo/combo_box.ts";
import { List } from "../controls/rows/list.ts";
import { TextInput } from "../controls/text/text_input.ts";
import { BackgroundFiles } from "../files/background_files.ts";
import { Column, Row } from "../ui/layout/row_and_column.ts";
import type { Dialog } from "./dialog.ts";
import { FileBrowser } from "./file_browser.ts";
import { checkFilters, endingsOf, extensionOf, pathOfUrl, withExtensionOf } from "./file_names.ts";
import { FileTable, folderStyle } from "./file_table.ts";
import { type Choice, judge, type Mode } from "./file_verdict.ts";
import {
  commonStart,
  displayName,
  type Entry,
  findFolder,
  findPlaces,
  joinPath,
  parentOf,
  resolvePath,
  shownName,
  workingFolder,
} from "./folders.ts";
import { Listing } from "./listing.ts";
import { askForNewFolder } from "./new_folder.ts";
import { PathBar } from "./path_bar.ts";
import {
  type FileFilter,
  messageBox,
  type OpenFileDialogOptions,
  type SaveFileDialogOptions,
} from "./standard_dialogs.ts";

function acceptLabelFor(mode: Mode): string {
  return { open: word("_Open"), save: word("_Save"), folder: word("_Select") }[mode];
}

/** Makes a dialog choose files or a folder. The list follows what is typed: its folder, and the names that it starts. */
export class FileChooser {
  readonly #dialog: Dialog<string[]>;
  readonly #disk = new BackgroundFiles();
  readonly #mode: Mode;
  readonly #filters: readonly FileFilter[];
  readonly #filter: ComboBox<string>;
  readonly #hidden: CheckBox;
  readonly #table: FileTable;
  readonly #input: TextInput;
  readonly #pathBar = new PathBar();
  readonly #problem = new Label("", { color: "danger", grow: 1, width: 0, textAlign: "end" });
  readonly #places: List<{ label: string; path: string }>;
  /** What a typed relative path starts from. */
  #folder: string;
  #listing!: Listing;
  /** The start of a name that the user has typed. */
  #prefix = "";
  /** The name to save under, which outlasts going to another folder. */
  #saveName: string;
  /** Whether Tab should try to complete the text before it moves the focus. */
  #completes = false;
  #accepting = false;
  /** The field's text before the user's last change to it. */
  #textBefore = "";
  /** Resolves once it is known which folder the dialog starts in. */
  readonly #started: Promise<void>;

  constructor(dialog: Dialog<string[]>, mode: Mode, options: OpenFileDialogOptions & SaveFileDialogOptions) {
    const folder = checkString(options.folder ?? ".", "start in the folder");
    this.#dialog = dialog;
    this.#mode = mode;
    this.#filters = mode === "folder" ? [] : checkFilters(options.filters ?? []);
    this.#folder = resolvePath(folder, workingFolder());
    this.#saveName = mode === "save" ? checkString(options.name ?? "", "suggest the name") : "";
    this.#table = new FileTable(this.#disk, mode === "open" && options.multiple === true);
    this.#input = new TextInput("", { grow: 1, minWidth: 80, placeholder: word("Type a name or a path") });
    this.#hidden = new CheckBox(word("Show _hidden files"), { checked: Boolean(options.showHidden) });
    const items = this.#filters.map(({ name }) => name);
    this.#filter = new ComboBox({ name: word("File type"), items, visible: items.length > 0, minWidth: 100 });
    if (items.length > 0) this.#filter.selectedIndex = 0;
    this.#places = new List({ name: word("Places"), width: 150, cellStyle: (_, colors) => folderStyle(colors) });
    this.#problem.role = "alert";
    dialog.on("dispose", () => {
      this.#listing.abort();
      this.#disk.dispose();
    });
    this.#go(this.#folder);
    this.#build(options.acceptLabel ?? acceptLabelFor(mode));
    this.#listen();
    this.#started = this.#start(folder);
  }

  #build(acceptLabel: string): void {
    const dialog = this.#dialog;
    dialog.commands = {
      up: { run: () => this.#goUp(), enabled: () => this.#listing.path !== "/", hotkey: "Alt+Up" },
      typeName: { run: () => this.#input.focus(), hotkey: "Ctrl+L" },
      toggleHidden: { run: () => this.#toggleHidden(), hotkey: "Ctrl+H" },
    };
    const tooltip = word("Go to the parent folder (Alt+Up)");
    dialog.content = new Column([
      new Row([
        new Button("", { name: word("Up"), icon: "up", tooltip, command: "up" }),
        this.#pathBar,
        this.#mode !== "open" && new Button(word("New _Folder"), { icon: "plus", command: () => this.#newFolder() }),
      ]),
      new FileBrowser(this.#places, this.#table),
      new Row([new Label(word("_Name"), { for: this.#input }), this.#input, this.#filter]),
      new Row([this.#hidden, this.#problem]),
    ], { gap: 12 });
    dialog.buttons = [
      { label: word("_Cancel"), cancel: true },
      { label: acceptLabel, default: true, command: () => this.#accept() },
    ];
    this.#input.focus();
    this.#selectStem();
  }

  #listen(): void {
    this.#input.on("change", () => this.#typed());
    this.#input.on("char", (event) => this.#inputKey(event));
    this.#table.on("change", () => this.#picked());
    this.#table.on(
      "activate",
      ({ name, isFolder }) => isFolder ? this.#browse(joinPath(this.#listing.path, name)) : this.#accept(),
    );
    this.#places.on("change", (place) => place && this.#browse(place.path));
    this.#pathBar.on("activate", (path) => this.#browse(path));
    this.#hidden.on("change", () => this.#showEntries(this.#table.selectedItems));
    this.#filter.on("change", () => this.#filterChanged());
    this.#dialog.content!.on("char", (event) => {
      // The drop-down would take Alt+Up for itself.
      if (event.hotkey !== "Alt+Up" && !(event.hotkey === "Backspace" && this.#table.focused)) return;
      event.preventDefault();
      this.#goUp();
    });
  }

  async #start(given: string): Promise<void> {
    const assumed = this.#folder;
    const folder = await findFolder(this.#disk, given);
    if (this.#dialog.disposed) return;
    if (folder !== assumed && this.#folder === assumed) {
      this.#folder = folder;
      this.#list(this.#typedFolder());
    }
    findPlaces(this.#disk, folder).then((found) => {
      if (this.#dialog.disposed) return;
      this.#places.items = found;
      this.#markPlace();
    });
  }

  #goUp(): void {
    this.#browse(parentOf(this.#listing.path));
  }

  #toggleHidden(): void {
    this.#hidden.checked = !this.#hidden.checked;
    this.#showEntries(this.#table.selectedItems);
  }

  #filterChanged(): void {
    const chosen = this.#filters[this.#filter.selectedIndex];
    const name = this.#mode === "save" ? withExtensionOf(chosen, this.#input.text, this.#filters) : this.#input.text;
    if (name === this.#input.text) return this.#showEntries(this.#table.selectedItems);
    this.#setText(name);
    this.#saveName = this.#typedName();
    this.#prefix = "";
    this.#selectStem();
    this.#showEntries();
  }

  #setText(text: string): void {
    this.#input.text = text;
    this.#input.select(this.#input.text.length);
    this.#textBefore = text;
  }

  /** Selects the name without its extension, so that typing over it keeps that. */
  #selectStem(): void {
    const { text } = this.#input;
    this.#input.select(0, text.length - extensionOf(text, this.#filters).length);
  }

  #typedPath(): string {
    return pathOfUrl(this.#input.text) ?? this.#input.text;
  }

  #typedName(): string {
    const path = this.#typedPath();
    return path.slice(path.lastIndexOf("/") + 1);
  }

  #typedFolder(): string {
    const path = this.#typedPath();
    return resolvePath(path.slice(0, path.lastIndexOf("/") + 1), this.#folder);
  }

  /** Goes to a folder, taking along a name that was typed to save under. */
  #browse(folder: string): void {
    if (this.#mode === "save") this.#saveName = this.#typedName();
    this.#go(folder);
  }

  /** Makes a folder the current one, and reads it afresh. */
  #go(folder: string): void {
    this.#folder = folder;
    this.#prefix = "";
    this.#completes = false;
    this.#setText(this.#saveName);
    this.#selectStem();
    this.#complain("");
    this.#list(folder);
  }

  #list(path: string): void {
    this.#listing?.abort();
    this.#listing = new Listing(this.#disk, path, () => this.#showEntries());
    this.#pathBar.path = path;
    this.#markPlace();
    this.#showEntries();
  }

  #markPlace(): void {
    const places = this.#places.items as readonly { path: string }[];
    this.#places.selectedIndex = places.findIndex(({ path }) => path === this.#listing.path);
  }

  /** The entries on offer whose names start with a prefix. */
  #matches(prefix: string, allFolders = false): Entry[] {
    const endings = this.#mode === "folder" ? [] : endingsOf(this.#filters[this.#filter.selectedIndex]);
    return this.#listing.select({ prefix, endings, allFolders, showHidden: this.#hidden.checked === true });
  }

  #showEntries(selected: readonly Entry[] = []): void {
    const { path, entries, problem } = this.#listing;
    const none = this.#mode === "folder" ? word("No folders here") : word("No matching files");
    this.#table.emptyText = problem ?? (!entries ? "" : entries.length > 0 ? none : word("This folder is empty"));
    // Whoever has typed a name to save under may still want to go into a folder.
    this.#table.show(path, this.#matches(this.#prefix, this.#mode === "save"), selected);
  }

  #typed(): void {
    const { text, selection } = this.#input;
    // A URL that comes all at once was pasted. It replaces the extension that was left after the caret too.
    const pasted = /^file:/i.test(this.#textBefore) ? undefined : pathOfUrl(text.slice(0, selection.caret));
    this.#textBefore = text;
    if (pasted !== undefined && pasted === displayName(pasted)) this.#setText(pasted);
    const folder = this.#typedFolder();
    this.#prefix = this.#typedName();
    this.#completes = text !== "" && pathOfUrl(this.#input.text) === undefined;
    this.#complain("");
    if (folder === this.#listing.path) this.#showEntries();
    else this.#list(folder);
  }

  #picked(): void {
    const entries = this.#table.selectedItems;
    if (entries.length === 0) return;
    this.#folder = this.#listing.path;
    this.#completes = false;
    this.#complain("");
    if (this.#mode !== "save") return this.#setText(entries.length === 1 ? displayName(entries[0].name) : "");
    this.#saveName = entries[0].isFolder ? this.#typedName() : displayName(entries[0].name);
    this.#setText(this.#saveName);
  }

  #inputKey(event: KeyEvent): void {
    if (event.hotkey === "Tab" && this.#completes) this.#dialog.deferKeys(this.#complete());
    else if (event.hotkey === "Down") this.#dialog.deferKeys(this.#enterList());
    else return;
    event.preventDefault();
  }

  async #enterList(): Promise<void> {
    await this.#listing.done;
    if (this.#dialog.disposed || this.#table.count === 0) return;
    this.#table.focus();
    if (this.#table.selectedIndex < 0) this.#table.selectedIndex = 0;
    this.#picked();
  }

  /** Adds what all the matching names share. With nothing to add, Tab moves on as usual. */
  async #complete(): Promise<void> {
    const { text } = this.#input;
    await this.#listing.done;
    if (this.#dialog.disposed || this.#input.text !== text) return;
    const prefix = this.#prefix;
    const loose = this.#matches(prefix);
    const exact = loose.filter(({ name }) => name.startsWith(prefix));
    const matches = exact.length > 0 ? exact : loose;
    let start = commonStart(matches.map(({ name }) => name));
    if (matches.length === 1 && matches[0].isFolder) start += "/";
    if (text === "~") start = "~/";
    if (start.length < prefix.length || start === prefix || start !== displayName(start)) {
      this.#completes = false;
      this.#dialog.send({ type: "DLG_FOCUS", direction: "next" });
      return;
    }
    this.#setText(text.slice(0, text.length - prefix.length) + start);
    this.#typed();
  }

  #complain(text: string): void {
    if (this.#dialog.disposed) return;
    this.#problem.text = text;
    this.#problem.tooltip = text || undefined;
    this.#input.invalid = text !== "";
  }

  async #accept(): Promise<void> {
    if (this.#accepting) return;
    this.#accepting = true;
    try {
      await this.#checkAndConfirm();
    } finally {
      this.#accepting = false;
    }
  }

  async #checkAndConfirm(): Promise<void> {
    const checking = this.#check();
    this.#dialog.deferKeys(checking);
    const question = await checking;
    if (!question || this.#dialog.disposed) return;
    const answer = await messageBox(this.#dialog, {
      title: this.#dialog.title,
      kind: "warning",
      message: word("Replace “{name}”?", { name: shownName(question.path) }),
      detail: question.detail,
      buttons: ["cancel", { id: "replace", label: word("_Replace") }],
      default: "cancel",
    });
    if (answer === "replace") this.#dialog.finish([question.path]);
  }

  /** Finishes, enters a folder or complains; or returns a file to ask about before it is replaced. */
  async #check(): Promise<{ path: string; detail: string } | undefined> {
    await this.#started;
    const choice = this.#dialog.disposed ? undefined : this.#choice();
    if (!choice) return;
    const verdict = await judge(this.#disk, this.#mode, choice);
    // On a slow disk the user may have gone on to choose something else.
    if (this.#dialog.disposed || String(this.#choice()?.paths) !== String(choice.paths)) return;
    if (verdict.type === "ask") return { path: choice.paths[0], detail: verdict.detail };
    if (verdict.type === "enter") this.#go(verdict.folder);
    else if (verdict.type === "refuse") this.#complain(verdict.problem);
    else this.#dialog.finish([...choice.paths]);
  }

  #choice(): Choice | undefined {
    // Rows come first, as an odd name does not survive being shown as text.
    const picked = this.#table.selectedItems;
    if (picked.length > 0) {
      const files = picked.filter(({ isFolder }) => !isFolder);
      const paths = (files.length > 0 ? files : [picked[0]]).map(({ name }) => joinPath(this.#listing.path, name));
      return { paths, mayBeNew: picked[0].isLink };
    }
    let path = this.#typedPath();
    if (path === "" && this.#mode !== "folder") {
      this.#input.focus();
      return undefined;
    }
    // Whoever types a whole name over the selected part does not want its extension twice.
    const left = this.#input.text.slice(this.#input.selection.end);
    if (left === extensionOf(this.#saveName, this.#filters) && path.endsWith(left + left) && path !== this.#saveName) {
      path = path.slice(0, path.length - left.length);
    }
    return { paths: [resolvePath(path, this.#folder)], mayBeNew: !path.endsWith("/") };
  }

  async #newFolder(): Promise<void> {
    const path = await askForNewFolder(this.#dialog, this.#disk, this.#listing.path);
    if (path === undefined || this.#dialog.disposed) return;
    this.#browse(path);
    this.#input.focus();
  }
}
