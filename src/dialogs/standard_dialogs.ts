// The standard dialogs' front door. Each one's code loads at its first use, so that no program starts slower for it.

import type { App } from "../app/app.ts";
import { Window } from "../app/window.ts";
import { CORE } from "../app/window_core.ts";
import { checkOptions } from "../base/checks.ts";
import type { Color } from "../base/color.ts";
import { word } from "../base/words.ts";
import type { Font } from "../font/font.ts";
import { checkOwner, Dialog } from "./dialog.ts";

/** A button of a message box: an id with a label, or a string that is both. */
export type MessageButton<Id extends string> = Id | { id: Id; label: string };

/** What {@linkcode messageBox} shows. */
export interface MessageBoxOptions<Id extends string = "ok"> {
  /** By default the app's name. */
  title?: string;
  /** The statement or question. */
  message: string;
  /** More about it, in plainer type. */
  detail?: string;
  /** Chooses the icon. `"info"` by default. */
  kind?: "info" | "question" | "warning" | "error";
  /**
   * From left to right; `["ok"]` by default. The ids `"ok"`, `"cancel"`, `"yes"`, `"no"`, `"save"`, `"discard"`,
   * `"retry"` and `"close"` come with labels.
   */
  buttons?: readonly MessageButton<Id>[];
  /** The button that Enter clicks. By default the first that is not `"cancel"`. */
  default?: NoInfer<Id>;
}

/** What {@linkcode inputBox} asks. */
export interface InputBoxOptions {
  /** By default the app's name. */
  title?: string;
  /** The prompt above the field. */
  message: string;
  /** The text that the field starts with, selected. */
  value?: string;
  /** Shown while the field is empty. */
  placeholder?: string;
  /** Whether the text shows as dots. */
  password?: boolean;
  /** The label of the button that accepts. `"_OK"` by default. */
  acceptLabel?: string;
  /** Returns what is wrong with the text, which keeps the dialog open, or nothing if it will do. */
  validate?: (text: string) => string | undefined | Promise<string | undefined>;
}

/** How {@linkcode colorDialog} starts. */
export interface ColorDialogOptions {
  /** The window's title. */
  title?: string;
  /** By default the theme's accent. */
  color?: Color;
}

/** How {@linkcode fontDialog} starts. */
export interface FontDialogOptions {
  /** The window's title. */
  title?: string;
  /** A font or its name. By default the interface's. */
  font?: Font | string;
  /** The text of the preview. */
  sample?: string;
}

/** A kind of file that a file dialog can be narrowed to. */
export interface FileFilter {
  /** What the user sees, such as `"Images"`. */
  name: string;
  /** Endings without the dot, such as `["png", "tar.gz"]`, in any case. `"*"` is every file. */
  extensions: readonly string[];
}

/** How {@linkcode folderDialog} starts, and the file dialogs too. */
export interface FolderDialogOptions {
  /** The window's title. */
  title?: string;
  /** The folder to show first. By default the working directory. */
  folder?: string;
  /** Whether names that start with a dot are listed at first. False by default. */
  showHidden?: boolean;
  /** The label of the button that accepts. */
  acceptLabel?: string;
  /** Whether to show the desktop's own dialog, where it has one. False by default. */
  native?: boolean;
}

/** How {@linkcode openFileDialog} starts. */
export interface OpenFileDialogOptions extends FolderDialogOptions {
  /** The kinds of file on offer. The first applies at first. */
  filters?: readonly FileFilter[];
  /** Whether several files can be chosen, which makes the result an array. */
  multiple?: boolean;
}

/** How {@linkcode saveFileDialog} starts. */
export interface SaveFileDialogOptions extends FolderDialogOptions {
  /** The kinds of file on offer. The first applies at first. */
  filters?: readonly FileFilter[];
  /** The name to suggest. It starts selected without its extension, which then follows the chosen filter. */
  name?: string;
}

/** Half the time for which one call of `deferKeys` holds keys back. */
const DEFER_AGAIN_MS = 500;

/** For each owner, settles once the last dialog asked of it has appeared. */
const appearing = new WeakMap<Window | App, Promise<unknown>>();

/** Makes the window at once, so that it keeps the app running and goes with its owner, and fills it once loaded. */
async function showDialog<Result, Options extends { title?: string }>(
  owner: Window | App,
  options: Options,
  window: { title?: string; resizable: boolean },
  load: () => Promise<(dialog: Dialog<Result>, options: Options) => void>,
): Promise<Result | undefined> {
  checkOwner(owner);
  checkOptions(options, "show a dialog");
  const dialog = new Dialog<Result>(owner, { ...window, title: options.title ?? window.title, visible: false });
  const shown = Promise.all([load(), appearing.get(owner)]).then(([fill]) => {
    if (dialog.disposed) return;
    fill(dialog, options);
    dialog.visible = true;
  });
  appearing.set(owner, shown.catch(() => {}));
  const holdKeys = (): void => {
    if (owner instanceof Window && !owner.disposed) owner.deferKeys(shown);
  };
  holdKeys();
  // Code that comes over a network can take longer than keys are held for.
  const timer = owner instanceof Window ? setInterval(holdKeys, DEFER_AGAIN_MS) : undefined;
  try {
    await shown;
  } catch (error) {
    dialog.dispose();
    throw error;
  } finally {
    clearInterval(timer);
  }
  return dialog.result;
}

/** Shows a message. Resolves to the id of the button that was chosen, or to `"cancel"` if the box was dismissed. */
export async function messageBox<const Id extends string = "ok">(
  owner: Window | App,
  options: MessageBoxOptions<Id>,
): Promise<Id | "cancel"> {
  const load = async () => (await import("./message_box.ts")).fillMessageBox<Id>;
  return await showDialog(owner, options, { resizable: false }, load) ?? "cancel";
}

/** Asks for a line of text. Resolves to it, or to undefined if cancelled. */
export function inputBox(owner: Window | App, options: InputBoxOptions): Promise<string | undefined> {
  return showDialog(owner, options, { resizable: false }, async () => (await import("./input_box.ts")).fillInputBox);
}

/** Asks for a colour. Resolves to it as `0xRRGGBB`, or to undefined if cancelled. */
export function colorDialog(owner: Window | App, options: ColorDialogOptions = {}): Promise<number | undefined> {
  const load = async () => (await import("./color_dialog.ts")).fillColorDialog;
  return showDialog(owner, options, { title: word("Choose a Colour"), resizable: false }, load);
}

/** Asks for a font. Resolves to it at the app's scale, or to undefined if cancelled. */
export function fontDialog(owner: Window | App, options: FontDialogOptions = {}): Promise<Font | undefined> {
  const load = async () => (await import("./font_dialog.ts")).fillFontDialog;
  return showDialog(owner, options, { title: word("Choose a Font"), resizable: true }, load);
}

/** Has the desktop ask for files. Resolves to undefined if it cannot. */
async function chooseNatively(
  owner: Window | App,
  options: OpenFileDialogOptions & SaveFileDialogOptions,
  mode: "open" | "save" | "folder",
  title: string,
): Promise<{ paths: string[] | undefined } | undefined> {
  // It is never shown, but blocks its owner, goes with it, and keeps the app running.
  using standIn = new Dialog<string[]>(owner, { title: options.title ?? title, visible: false });
  standIn[CORE].standsIn = true;
  standIn[CORE].owner?.interrupt();
  // What is typed ahead should reach the toolkit's dialog, if it comes to that.
  if (owner instanceof Window) owner.deferKeys(standIn.result);
  const { chooseOnDesktop } = await import("./desktop_chooser.ts");
  await chooseOnDesktop(standIn, mode, options);
  return standIn.disposed ? { paths: await standIn.result } : undefined;
}

/** Every file dialog comes through here. It resolves to absolute paths, or to undefined if cancelled. */
async function chooseFiles(
  owner: Window | App,
  options: OpenFileDialogOptions & SaveFileDialogOptions,
  mode: "open" | "save" | "folder",
  title: string,
): Promise<string[] | undefined> {
  const answer = options?.native ? await chooseNatively(owner, options, mode, title) : undefined;
  if (answer) return answer.paths;
  return await showDialog<string[], typeof options>(owner, options, { title, resizable: true }, async () => {
    const { FileChooser } = await import("./file_chooser.ts");
    return (dialog) => new FileChooser(dialog, mode, options);
  });
}

/** Asks for files that exist. Resolves to their absolute paths, or to undefined if cancelled. */
export function openFileDialog(
  owner: Window | App,
  options: OpenFileDialogOptions & { multiple: true },
): Promise<string[] | undefined>;
/** Asks for a file that exists. Resolves to its absolute path, or to undefined if cancelled. */
export function openFileDialog(
  owner: Window | App,
  options?: OpenFileDialogOptions & { multiple?: false },
): Promise<string | undefined>;
/** Asks for one file or several, as `multiple` says. */
export function openFileDialog(
  owner: Window | App,
  options: OpenFileDialogOptions,
): Promise<string | string[] | undefined>;
export async function openFileDialog(
  owner: Window | App,
  options: OpenFileDialogOptions = {},
): Promise<string | string[] | undefined> {
  const paths = await chooseFiles(owner, options, "open", options?.multiple ? word("Open Files") : word("Open File"));
  return options.multiple ? paths : paths?.[0];
}

/**
 * Asks where to save a file, and whether to replace one that is there. Resolves to the absolute path, or to undefined
 * if cancelled. It writes no file.
 */
export async function saveFileDialog(
  owner: Window | App,
  options: SaveFileDialogOptions = {},
): Promise<string | undefined> {
  return (await chooseFiles(owner, options, "save", word("Save As")))?.[0];
}

/** Asks for a folder. Resolves to its absolute path, or to undefined if cancelled. */
export async function folderDialog(
  owner: Window | App,
  options: FolderDialogOptions = {},
): Promise<string | undefined> {
  return (await chooseFiles(owner, options, "folder", word("Choose a Folder")))?.[0];
}
