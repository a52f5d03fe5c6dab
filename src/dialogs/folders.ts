// Paths and folder listings for the file dialogs.

import { mayRead } from "../base/permissions.ts";
import { getEnvironment } from "../../ffi/libc.ts";
import { word } from "../base/words.ts";
import type { BackgroundFiles } from "../files/background_files.ts";

/** One name in a folder. */
export interface Entry {
  readonly name: string;
  readonly isLink: boolean;
  /** For a link, whether what it leads to is one. */
  isFolder: boolean;
  /** Orders names without regard to case or accents, and numbers by value. */
  readonly key: string;
  /** Missing until it is asked for, and null while it is being read. */
  details?: Details | null;
}

/** What takes a `stat` to learn. */
export interface Details {
  readonly size?: number;
  readonly modified?: Date;
  /** Why it cannot be opened. */
  readonly problem?: string;
}

/** Links to folders sort with folders, which takes a `stat` each. Beyond this many, they wait until they are in view. */
const MAX_LINKS_FOLLOWED = 2000;
const LINKS_AT_ONCE = 64;
/** Reading a folder gives the interface a turn this often. */
const SLICE_MS = 8;

/** The user's home folder, if the environment names one. */
function homeFolder(): string | undefined {
  const home = getEnvironment("HOME");
  return home?.startsWith("/") ? normalize(home) : undefined;
}

/** The working directory; or if that has been removed, the home folder or the root. */
export function workingFolder(): string {
  try {
    return Deno.cwd();
  } catch {
    return homeFolder() ?? "/";
  }
}

function normalize(path: string): string {
  const parts: string[] = [];
  for (const part of path.split("/")) {
    if (part === "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return `/${parts.join("/")}`;
}

/** The absolute path that typed text stands for: itself, or from the home folder after `~`, or from `base`. */
export function resolvePath(text: string, base: string): string {
  const home = text === "~" || text.startsWith("~/") ? homeFolder() : undefined;
  return normalize(home ? home + text.slice(1) : text.startsWith("/") ? text : `${base}/${text}`);
}

/** The folder that a program's path leads to. After a symbolic link, only the disk knows what `..` means. */
export async function findFolder(disk: BackgroundFiles, path: string): Promise<string> {
  let folder = path.startsWith("/") ? "/" : workingFolder();
  const parts = path.split("/");
  if (!parts.includes("..")) return resolvePath(path, folder);
  // Step by step, because unless it has every permission Deno takes `..` out of a path before the system sees it.
  for (const [index, part] of parts.entries()) {
    if (part !== "..") folder = resolvePath(index === 0 ? part : `./${part}`, folder);
    else if (!mayRead(folder)) folder = parentOf(folder);
    else folder = parentOf(await disk.realPath(folder).catch(() => folder));
  }
  return folder;
}

/** The path of a name in a folder. */
export function joinPath(folder: string, name: string): string {
  return folder === "/" ? `/${name}` : `${folder}/${name}`;
}

/** The folder that holds a path. The root holds itself. */
export function parentOf(path: string): string {
  return path.slice(0, path.lastIndexOf("/")) || "/";
}

/** The last part of a path. */
export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1) || path;
}

/** A name made safe to show on one line: control characters, and those that reverse the text, become visible. */
export function displayName(name: string): string {
  return name.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (character) => character === "\n" ? "↵" : "\ufffd");
}

/** The last part of a path, safe to show. */
export function shownName(path: string): string {
  return displayName(nameOf(path));
}

/** Says in a user's words why a file operation failed. */
export function describeError(error: unknown, path: string): string {
  const { errors } = Deno;
  if (error instanceof errors.NotCapable) return word("this program has not been given access to it");
  if (error instanceof errors.PermissionDenied) return word("permission denied");
  if (error instanceof errors.AlreadyExists) return word("that name is taken");
  if (error instanceof errors.NotADirectory) return word("part of the path is not a folder");
  if (error instanceof errors.FilesystemLoop) return word("its links go round in a circle");
  // Deno lists such a name with U+FFFD in it, and has no way to open it.
  if (error instanceof errors.NotFound) {
    return path.includes("\ufffd") ? word("its name is not valid UTF-8") : word("it does not exist");
  }
  const message = error instanceof Error ? error.message.replace(/ \(os error[^]*/, "") : String(error);
  return message.charAt(0).toLowerCase() + message.slice(1);
}

function sortKey(name: string): string {
  return name.normalize("NFD").toLowerCase().replace(
    /\p{M}|\d+/gu,
    (part) => part <= "9~" ? part.padStart(12, "0") : "",
  );
}

/** Folders first, then by name. */
export function compareEntries(a: Entry, b: Entry): number {
  if (a.isFolder !== b.isFolder) return a.isFolder ? -1 : 1;
  return (a.key === b.key ? a.name < b.name : a.key < b.key) ? -1 : 1;
}

/** Fills in an entry's details. It never rejects. */
export async function readDetails(disk: BackgroundFiles, folder: string, entry: Entry): Promise<void> {
  entry.details = null;
  try {
    const { isDirectory, size, mtime } = await disk.stat(joinPath(folder, entry.name));
    entry.isFolder = isDirectory;
    entry.details = { size: isDirectory ? undefined : size, modified: mtime ?? undefined };
  } catch (error) {
    const missing = error instanceof Deno.errors.NotFound || error instanceof Deno.errors.FilesystemLoop;
    entry.details = { problem: missing && entry.isLink ? word("Broken link") : word("Unreadable") };
  }
}

/** Lists a folder in order, without holding up the interface. It stops early, with part of the list, if aborted. */
export async function readFolder(disk: BackgroundFiles, folder: string, signal: AbortSignal): Promise<Entry[]> {
  const entries: Entry[] = [];
  let pauseAt = performance.now() + SLICE_MS;
  for await (const { name, isDirectory, isSymlink } of disk.readDir(folder)) {
    entries.push({ name, isLink: isSymlink, isFolder: isDirectory, key: sortKey(name) });
    if (entries.length % 256 > 0 || performance.now() < pauseAt) continue;
    await new Promise((resolve) => setTimeout(resolve));
    if (signal.aborted) return entries;
    pauseAt = performance.now() + SLICE_MS;
  }
  const links = entries.filter(({ isLink }) => isLink).slice(0, MAX_LINKS_FOLLOWED);
  for (let i = 0; i < links.length && !signal.aborted; i += LINKS_AT_ONCE) {
    await Promise.all(links.slice(i, i + LINKS_AT_ONCE).map((link) => readDetails(disk, folder, link)));
  }
  return entries.sort(compareEntries);
}

/** The longest start that some names share, in whole characters. */
export function commonStart(names: readonly string[]): string {
  let start = names[0] ?? "";
  for (const name of names) while (!name.startsWith(start)) start = start.slice(0, -1);
  return start.replace(/[\ud800-\udbff]$/, "");
}

/** The usual folders that exist, by their labels. Looking for them never makes Deno ask for a permission. */
export async function findPlaces(disk: BackgroundFiles, start: string): Promise<{ label: string; path: string }[]> {
  const home = homeFolder();
  const places = home ? [{ label: word("Home"), path: home }] : [];
  if (home) {
    // The desktop keeps the translated names of these folders here.
    const file = `${getEnvironment("XDG_CONFIG_HOME") || joinPath(home, ".config")}/user-dirs.dirs`;
    const names = mayRead(file)
      ? await disk.readFile(file).then((bytes) => new TextDecoder().decode(bytes), () => "")
      : "";
    for (const usual of ["Desktop", "Documents", "Downloads", "Music", "Pictures", "Videos"]) {
      const key = usual === "Downloads" ? "DOWNLOAD" : usual.toUpperCase();
      const named = new RegExp(`^XDG_${key}_DIR="(.+)"`, "m").exec(names);
      const path = resolvePath(named?.[1].replace("$HOME", "~") ?? usual, home);
      const exists = mayRead(path) && await disk.stat(path).then(({ isDirectory }) => isDirectory, () => false);
      if (exists) places.push({ label: shownName(path), path });
    }
  }
  if (start !== "/") places.push({ label: shownName(start), path: start });
  places.push({ label: word("File System"), path: "/" });
  return places.filter(({ path }, i) => places.findIndex((other) => other.path === path) === i);
}
