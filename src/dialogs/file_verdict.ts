// Whether the paths that the user has chosen in a file dialog will do.

import { mayRead } from "../base/permissions.ts";
import { word } from "../base/words.ts";
import type { BackgroundFiles } from "../files/background_files.ts";
import { describeError, parentOf, shownName } from "./folders.ts";

/** What a file dialog asks for. */
export type Mode = "open" | "save" | "folder";

/** What the user has chosen. */
export interface Choice {
  readonly paths: readonly string[];
  /** Whether it may name a file to create: it is not a listed file, and does not end in a slash. */
  readonly mayBeNew: boolean;
}

/** What the dialog does next: finish, go into a folder, say what is wrong, or ask before a file is replaced. */
export type Verdict =
  | { type: "accept" }
  | { type: "enter"; folder: string }
  | { type: "refuse"; problem: string }
  | { type: "ask"; detail: string };

async function judgeNew(disk: BackgroundFiles, path: string): Promise<Verdict> {
  if (await disk.lstat(path).catch(() => false)) {
    return { type: "ask", detail: word("It is a link to a file that does not exist.") };
  }
  const folder = parentOf(path);
  const missing = mayRead(folder) && await disk.stat(folder).then(() => false, () => true);
  if (!missing) return { type: "accept" };
  return {
    type: "refuse",
    problem: word("Cannot save in “{name}”: there is no such folder.", { name: shownName(folder) }),
  };
}

async function judgeUnseen(
  disk: BackgroundFiles,
  mode: Mode,
  path: string,
  mayBeNew: boolean,
  error: unknown,
): Promise<Verdict> {
  const values = { name: shownName(path), reason: describeError(error, path) };
  if (mode !== "save") return { type: "refuse", problem: word("Cannot open “{name}”: {reason}.", values) };
  if (mayBeNew && error instanceof Deno.errors.NotFound) return await judgeNew(disk, path);
  if (mayBeNew && error instanceof Deno.errors.NotCapable) {
    return {
      type: "ask",
      detail: word("This program may not look in that folder, so a file of that name may be there."),
    };
  }
  return { type: "refuse", problem: word("Cannot save “{name}”: {reason}.", values) };
}

/** Looks at the disk. It never rejects. */
export async function judge(disk: BackgroundFiles, mode: Mode, { paths, mayBeNew }: Choice): Promise<Verdict> {
  for (const path of paths) {
    let info;
    try {
      info = await disk.stat(path);
    } catch (error) {
      return await judgeUnseen(disk, mode, path, mayBeNew, error);
    }
    const name = shownName(path);
    if (mode === "folder") {
      if (!info.isDirectory) return { type: "refuse", problem: word("“{name}” is not a folder.", { name }) };
    } else if (info.isDirectory) {
      if (paths.length === 1) return { type: "enter", folder: path };
      return { type: "refuse", problem: word("“{name}” is a folder.", { name }) };
    } else if (mode === "save") {
      const folder = shownName(parentOf(path));
      return {
        type: "ask",
        detail: word("It already exists in “{folder}”, and what it holds will be lost.", { folder }),
      };
    }
  }
  return { type: "accept" };
}
