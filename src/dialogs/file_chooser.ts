import type { KeyEvent } from "../app/events.ts";
import { Button } from "../controls/button.ts";
import { CheckBox } from "../controls/check_box.ts";
import { ComboBox } from "../controls/rows/combo_box.ts";
import { Label } from "../controls/label.ts";
import { List } from "../controls/rows/list.ts";
import { TextInput } from "../controls/text/text_input.ts";
import { Column, Row } from "../ui/layout.ts";
import { checkString } from "../ui/widget.ts";
import type { Dialog } from "./dialog.ts";
import { fileIcon, FileTable } from "./file_table.ts";
import {
  commonStart,
  describeError,
  displayName,
  type Entry,
  findPlaces,
  joinPath,
  mayRead,
  nameOf,
  parentOf,
  readFolder,
  resolvePath,
  workingFolder,
} from "./folders.ts";
import { PathBar } from "./path_bar.ts";
import {
  type FileFilter,
  inputBox,
  messageBox,
  type OpenFileDialogOptions,
  type SaveFileDialogOptions,
} from "./standard_dialogs.ts";

type Mode = "open" | "save" | "folder";

/** A folder that has been read, or is being read. */
interface Listing {
  readonly path: string;
  readonly reading: AbortController;
  /** Never rejects. */
  done?: Promise<void>;
  entries?: Entry[];
  problem?: string;
}

const ACCEPT_LABELS: Record<Mode, string> = { open: "_Open", save: "_Save", folder: "_Select" };

function checkFilters(filters: readonly FileFilter[]): readonly FileFilter[] {
  const valid = (filter: FileFilter): boolean =>
    typeof filter?.name === "string" && Array.isArray(filter.extensions) &&
    filter.extensions.every((extension) => typeof extension === "string");
  if (Array.isArray(filters) && filters.every(valid)) return filters;
  throw new TypeError('Cannot use those filters: they must be like [{ name: "Images", extensions: ["png", "jpg"] }]');
}

function quoted(path: string): string {
  return `“${displayName(nameOf(path))}”`;
}

/** Makes a dialog choose files or a folder. The list follows what is typed: its folder, and the names that it starts. */
export class FileChooser {
  readonly #dialog: Dialog<string[]>;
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

  constructor(dialog: Dialog<string[]>, mode: Mode, options: OpenFileDialogOptions & SaveFileDialogOptions) {
    this.#dialog = dialog;
    this.#mode = mode;
    this.#filters = mode === "folder" ? [] : checkFilters(options.filters ?? []);
    this.#folder = resolvePath(checkString(options.folder ?? ".", "the folder"), workingFolder());
    this.#saveName = mode === "save" ? checkString(options.name ?? "", "the name") : "";
    const table = this.#table = new FileTable(mode === "open" && options.multiple === true);
    const input = this.#input = new TextInput("", { grow: 1, placeholder: "Type a name or a path" });
    const hidden = this.#hidden = new CheckBox("Show _hidden files", { checked: Boolean(options.showHidden) });
    const items = this.#filters.map(({ name }) => name);
    const filter = this.#filter = new ComboBox({ name: "File type", items, visible: items.length > 0 });
    if (items.length > 0) filter.selectedIndex = 0;
    const places = this.#places = new List({
      name: "Places",
      width: 150,
      icon: () => fileIcon(dialog.style, "folder"),
    });
    const up = { run: () => this.#browse(parentOf(this.#listing.path)), enabled: () => this.#listing.path !== "/" };
    this.#problem.role = "alert";
    dialog.on("dispose", () => this.#listing.reading.abort());
    this.#go(this.#folder);

    dialog.content = new Column([
      new Row([
        new Button("", { name: "Up", icon: "up", tooltip: "Go to the parent folder (Alt+Up)", command: up }),
        this.#pathBar,
        new Button("New _Folder", { icon: "plus", command: () => this.#newFolder(), visible: mode !== "open" }),
      ]),
      new Row([places, table], { grow: 1 }),
      new Row([new Label("_Name", { for: input }), input, filter]),
      new Row([hidden, this.#problem]),
    ], { gap: 12 });
    dialog.buttons = [
      { label: "_Cancel", cancel: true },
      { label: options.acceptLabel ?? ACCEPT_LABELS[mode], default: true, command: () => this.#accept() },
    ];
    input.focus();

    input.on("change", () => this.#typed());
    input.on("char", (event) => this.#inputKey(event));
    table.on("change", () => this.#picked());
    table.on(
      "activate",
      ({ name, isFolder }) => isFolder ? this.#browse(joinPath(this.#listing.path, name)) : this.#accept(),
    );
    places.on("change", (place) => place && this.#browse(place.path));
    this.#pathBar.on("activate", (path) => this.#browse(path));
    hidden.on("change", () => this.#showEntries());
    filter.on("change", () => this.#showEntries());
    dialog.content.on("char", (event) => {
      if (event.hotkey === "Alt+Up" || (event.hotkey === "Backspace" && table.focused)) up.run();
      else if (event.hotkey === "Ctrl+L") input.focus();
      else if (event.hotkey === "Ctrl+H") {
        hidden.checked = !hidden.checked;
        this.#showEntries();
      } else return;
      event.preventDefault();
    });
    findPlaces(this.#folder).then((found) => {
      if (dialog.disposed) return;
      places.items = found;
      this.#markPlace();
    });
  }

  /** Goes to a folder, taking along a name that was typed to save under. */
  #browse(folder: string): void {
    if (this.#mode === "save") this.#saveName = this.#input.text.slice(this.#input.text.lastIndexOf("/") + 1);
    this.#go(folder);
  }

  /** Makes a folder the current one, and reads it afresh. */
  #go(folder: string): void {
    this.#folder = folder;
    this.#prefix = "";
    this.#completes = false;
    this.#input.text = this.#saveName;
    this.#input.selectAll();
    this.#complain("");
    this.#list(folder);
  }

  #list(path: string): void {
    this.#listing?.reading.abort();
    const listing: Listing = this.#listing = { path, reading: new AbortController() };
    const read = async (): Promise<void> => {
      try {
        listing.entries = await readFolder(path, listing.reading.signal);
      } catch (error) {
        listing.problem = `Cannot show this folder: ${describeError(error, path)}.`;
      }
      if (!listing.reading.signal.aborted) this.#showEntries();
    };
    // Deno would otherwise stop the whole program to ask in the terminal, at every slash that is typed.
    if (mayRead(path)) listing.done = read();
    else listing.problem = "This program may not read this folder. It needs --allow-read.";
    this.#pathBar.path = path;
    this.#markPlace();
    this.#showEntries();
  }

  #markPlace(): void {
    const places = this.#places.items as readonly { path: string }[];
    this.#places.selectedIndex = places.findIndex(({ path }) => path === this.#listing.path);
  }

  /** The entries on offer whose names start with a prefix, in any case. */
  #matches(prefix: string, allFolders = false): Entry[] {
    const extensions = this.#filters[this.#filter.selectedIndex]?.extensions ?? ["*"];
    const endings = extensions.map((text) => text === "*" ? "" : `.${text.replace(/^\*?\./, "").toLowerCase()}`);
    const showsHidden = this.#hidden.checked || prefix.startsWith(".");
    const start = prefix.toLowerCase();
    return (this.#listing.entries ?? []).filter(({ name, isFolder, isLink, details }) => {
      if (name.startsWith(".") && !showsHidden) return false;
      const lower = name.toLowerCase();
      if (!lower.startsWith(start) && !(isFolder && allFolders)) return false;
      // A link that has not been followed yet may be a folder.
      if (isFolder || (isLink && !details)) return true;
      return this.#mode !== "folder" && endings.some((ending) => lower.endsWith(ending));
    });
  }

  #showEntries(): void {
    const { path, entries, problem } = this.#listing;
    const none = this.#mode === "folder" ? "No folders here" : "No matching files";
    this.#table.emptyText = problem ?? (!entries ? "" : entries.length > 0 ? none : "This folder is empty");
    // Whoever has typed a name to save under may still want to go into a folder.
    this.#table.show(path, this.#matches(this.#prefix, this.#mode === "save"));
  }

  #typed(): void {
    const { text } = this.#input;
    const cut = text.lastIndexOf("/") + 1;
    const folder = resolvePath(text.slice(0, cut), this.#folder);
    this.#prefix = text.slice(cut);
    this.#completes = text !== "";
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
    if (this.#mode !== "save") this.#input.text = entries.length === 1 ? displayName(entries[0].name) : "";
    else if (!entries[0].isFolder) this.#input.text = this.#saveName = displayName(entries[0].name);
    else this.#input.text = this.#saveName = this.#input.text.slice(this.#input.text.lastIndexOf("/") + 1);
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
      return void this.#dialog.send({ type: "DLG_FOCUS", direction: "next" });
    }
    this.#input.text = text.slice(0, text.length - prefix.length) + start;
    this.#typed();
  }

  #complain(text: string): undefined {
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
    const doubt = await checking;
    if (!doubt || this.#dialog.disposed) return;
    const answer = await messageBox(this.#dialog, {
      title: this.#dialog.title,
      kind: "warning",
      message: `Replace ${quoted(doubt.path)}?`,
      detail: doubt.detail,
      buttons: ["cancel", { id: "replace", label: "_Replace" }],
      default: "cancel",
    });
    if (answer === "replace") this.#dialog.finish([doubt.path]);
  }

  /** Finishes, enters a folder or complains; or returns a file to ask about before it is replaced. */
  async #check(): Promise<{ path: string; detail: string } | undefined> {
    const mode = this.#mode;
    const { text } = this.#input;
    // Rows come first, as an odd name does not survive being shown as text.
    const picked = this.#table.selectedItems;
    const files = picked.length > 1 ? picked.filter(({ isFolder }) => !isFolder) : picked;
    if (picked.length === 0 && text === "" && mode !== "folder") return void this.#input.focus();
    const paths = picked.length === 0
      ? [resolvePath(text, this.#folder)]
      : (files.length > 0 ? files : [picked[0]]).map(({ name }) => joinPath(this.#listing.path, name));
    for (const path of paths) {
      let info;
      try {
        info = await Deno.stat(path);
      } catch (error) {
        const isNew = error instanceof Deno.errors.NotFound && (picked.length === 0 || picked[0].isLink);
        if (mode === "save" && !text.endsWith("/")) {
          if (isNew) return this.#checkNew(path);
          if (error instanceof Deno.errors.NotCapable) {
            return { path, detail: "This program may not look in that folder, so a file of that name may be there." };
          }
        }
        return this.#complain(
          `Cannot ${mode === "save" ? "save" : "open"} ${quoted(path)}: ${describeError(error, path)}.`,
        );
      }
      if (this.#dialog.disposed) return;
      if (mode === "folder") {
        if (!info.isDirectory) return this.#complain(`${quoted(path)} is not a folder.`);
      } else if (info.isDirectory) {
        if (paths.length === 1) return void this.#go(path);
        return this.#complain(`${quoted(path)} is a folder.`);
      } else if (mode === "save") {
        return { path, detail: `It already exists in ${quoted(parentOf(path))}, and what it holds will be lost.` };
      }
    }
    this.#dialog.finish(paths);
  }

  async #checkNew(path: string): Promise<{ path: string; detail: string } | undefined> {
    if (await Deno.lstat(path).catch(() => false)) {
      return { path, detail: "It is a link to a file that does not exist." };
    }
    const folder = parentOf(path);
    const missing = mayRead(folder) && await Deno.stat(folder).then(() => false, () => true);
    if (missing) return this.#complain(`Cannot save in ${quoted(folder)}: there is no such folder.`);
    this.#dialog.finish([path]);
  }

  async #newFolder(): Promise<void> {
    const parent = this.#listing.path;
    await inputBox(this.#dialog, {
      title: "New Folder",
      message: "Folder name",
      acceptLabel: "C_reate",
      validate: async (name) => {
        if (name.trim() === "") return "Enter a name.";
        if (name.includes("/")) return "A name cannot contain “/”.";
        const path = joinPath(parent, name);
        try {
          await Deno.mkdir(path);
        } catch (error) {
          return `Cannot create it: ${describeError(error, path)}.`;
        }
        if (this.#dialog.disposed) return;
        this.#browse(path);
        this.#input.focus();
      },
    });
  }
}
