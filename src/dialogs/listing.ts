import { mayRead } from "../base/permissions.ts";
import { word } from "../base/words.ts";
import type { BackgroundFiles } from "../files/background_files.ts";
import { describeError, type Entry, readFolder } from "./folders.ts";

/** Which entries to offer. */
export interface EntryQuery {
  /** What their names start with, in any case. A dot also brings hidden ones. */
  prefix: string;
  /** What the names of files end with. */
  endings: readonly string[];
  /** Whether folders are offered whatever the prefix. */
  allFolders: boolean;
  showHidden: boolean;
}

/** A folder that has been read, or is being read. */
export class Listing {
  readonly path: string;
  /** Resolves when the reading is over. It never rejects. */
  readonly done: Promise<void> | undefined;
  entries: Entry[] | undefined;
  /** Why there are no entries. */
  problem: string | undefined;
  readonly #reading = new AbortController();

  /** Starts to read, and calls `finished` later unless it is aborted. */
  constructor(disk: BackgroundFiles, path: string, finished: () => void) {
    this.path = path;
    // Deno would otherwise stop the whole program to ask in the terminal, at every slash that is typed.
    if (mayRead(path)) this.done = this.#read(disk, finished);
    else this.problem = word("This program may not read this folder. It needs --allow-read.");
  }

  abort(): void {
    this.#reading.abort();
  }

  /** The entries that have been read and fit a query. */
  select({ prefix, endings, allFolders, showHidden }: EntryQuery): Entry[] {
    const start = prefix.toLowerCase();
    return (this.entries ?? []).filter(({ name, isFolder, isLink, details }) => {
      if (name.startsWith(".") && !showHidden && !prefix.startsWith(".")) return false;
      const lower = name.toLowerCase();
      if (!lower.startsWith(start) && !(isFolder && allFolders)) return false;
      // A link that has not been followed yet may be a folder.
      return isFolder || (isLink && !details) || endings.some((ending) => lower.endsWith(ending));
    });
  }

  async #read(disk: BackgroundFiles, finished: () => void): Promise<void> {
    try {
      this.entries = await readFolder(disk, this.path, this.#reading.signal);
    } catch (error) {
      this.problem = word("Cannot show this folder: {reason}.", { reason: describeError(error, this.path) });
    }
    if (!this.#reading.signal.aborted) finished();
  }
}
