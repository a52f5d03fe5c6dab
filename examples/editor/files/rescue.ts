/**
 * Keeps unsaved text when the editor must end at once, and offers it again.
 *
 * Rescues go to `$XDG_STATE_HOME/x11wb-editor` (by default under `~/.local/state`) or, failing that, to
 * `x11wb-editor-UID` in `$TMPDIR`, or else in `/var/tmp` or `/tmp`. Later versions of the editor must keep opening
 * this format. A rescue is two files of mode 0600:
 *
 * - `KEY-NAME.RANDOM.txt` holds the whole text and nothing else, so any program can read it. KEY is `untitled`, or
 *   eight hexadecimal digits: the 32-bit FNV-1a hash of the UTF-16 units of the original's real path.
 * - `KEY-NAME.RANDOM.txt.json` is written once the text is whole. Readers ignore fields that they do not know.
 *
 * | Field      | Meaning                                                                                    |
 * | ---------- | ------------------------------------------------------------------------------------------ |
 * | `rescue`   | the version of the format: 1 or 2                                                          |
 * | `original` | the original's real path; absent if untitled                                               |
 * | `version`  | `INODE:SIZE:MTIME_MS` of the original when last read or saved; absent if it did not exist  |
 * | `time`     | when the rescue was made, in milliseconds since 1970                                       |
 * | `format`   | `{ encoding, bom }` in which the text is to be saved                                       |
 * | `stored`   | `{ encoding, bom }` of the .txt file: `format`, or UTF-8 or UTF-16 if that cannot hold it  |
 * | `complete` | false if the original could not be read to its end                                         |
 * | `guessed`  | since version 2: whether the encoding in `format` is a guess                               |
 *
 * Version 1 knows only UTF-8, UTF-16 and Windows-1252, the last of which was always a guess. A rescue of Unicode text
 * is still written as version 1, so that an older editor offers it too.
 * @module
 */
import { type TextFormat, type TextSnapshot, UnencodableError } from "../../../mod.ts";
import { FileError } from "./file_error.ts";
import { checkOwnFolder, derivedName, isOwnFolder, removeAtOnce, removeQuietly, stateFolders } from "./paths.ts";
import { FileBlocks } from "./read_file.ts";
import { loadBuffer, TextFile } from "./text_file.ts";
import { inBlocks, surviveSizeLimit } from "./write_file.ts";

/** Rescued text on disk. */
export interface Rescue {
  /** The plain file that holds the text. */
  readonly path: string;
  /** The real path of the file that was being edited; undefined if it was untitled. */
  readonly original?: string;
  /** What was on disk when the original was last read or saved. */
  readonly version?: string;
  /** When it was rescued, in milliseconds since 1970. */
  readonly time: number;
  /** How the text is to be saved. */
  readonly format: TextFormat;
  /** How the plain file is encoded. */
  readonly stored: TextFormat;
  /** False if the original could not be read to its end. */
  readonly complete: boolean;
  /** Whether the encoding for saving is a guess. */
  readonly guessed: boolean;
}

/** Options of {@linkcode writeRescue} and {@linkcode findRescues}. */
export interface RescueOptions {
  /** The folders to use, best first, in place of the usual ones. */
  folders?: string[];
}

/** Writes a file's text to a new rescue, without returning to the event loop. Throws if no folder takes it. */
export function writeRescue(file: TextFile, { folders = stateFolders() }: RescueOptions = {}): Rescue {
  surviveSizeLimit();
  const snapshot = file.buffer.snapshot();
  const original = file.place?.realPath;
  const { format, complete } = snapshot;
  const version = file.place?.version;
  const record = {
    original,
    version,
    time: Date.now(),
    format,
    stored: holding(snapshot),
    complete,
    guessed: file.guessed,
  };
  const rescue = format.encoding.startsWith("utf-") ? 1 : 2;
  let failure: unknown;
  for (const folder of folders) {
    const path = `${folder}/${derivedName(original ?? "text", keyOf(original), ".txt")}`;
    let written = false;
    try {
      Deno.mkdirSync(folder, { recursive: true, mode: 0o700 });
      checkOwnFolder(folder, Deno.lstatSync(folder));
      create(path, inBlocks(snapshot.encode(record.stored)));
      written = true;
      create(`${path}.json`, [new TextEncoder().encode(JSON.stringify({ rescue, ...record }) + "\n")]);
      syncFolder(folder);
      return { ...record, path };
    } catch (error) {
      if (written) removeAtOnce(path);
      failure ??= error;
    }
  }
  throw FileError.from(`rescue "${file.path ?? "untitled text"}"`, failure);
}

/** The rescues of the file with a real path, or with none those of untitled text, newest first. It never rejects. */
export async function findRescues(
  original?: string,
  { folders = stateFolders() }: RescueOptions = {},
): Promise<Rescue[]> {
  const found: Rescue[] = [];
  await Promise.all(folders.map(async (folder) => {
    try {
      if (!isOwnFolder(folder, await Deno.lstat(folder))) return;
      const key = keyOf(original);
      for await (const { name } of Deno.readDir(folder)) {
        if (!name.startsWith(key) || !name.endsWith(".txt")) continue;
        const rescue = await readRecord(`${folder}/${name}`);
        if (rescue !== undefined && rescue.original === original) found.push(rescue);
      }
    } catch { /* A folder that cannot be read has nothing to offer. */ }
  }));
  return found.sort((first, second) => second.time - first.time);
}

/**
 * The rescued text as a modified file, whose save notices if the original has changed since it was first read. Text
 * that is not `complete` comes back untitled, so that it does not replace the whole. The rescue stays on disk.
 */
export async function restoreRescue(rescue: Rescue): Promise<TextFile> {
  try {
    const info = await Deno.stat(rescue.path);
    const blocks = new FileBlocks(rescue.path, info, Infinity);
    await blocks.readAhead();
    const buffer = loadBuffer(blocks, { ...rescue.stored, size: info.size });
    buffer.format = rescue.format;
    buffer.modified = true;
    const { original, version, complete } = rescue;
    const file = new TextFile(
      buffer,
      original && complete ? { path: original, realPath: original, version } : undefined,
    );
    if (rescue.guessed) file.encodingSource = "guessed";
    return file;
  } catch (cause) {
    const action = `restore "${rescue.path}"`;
    if (cause instanceof Deno.errors.NotFound) throw new FileError(action, "other", "it is no longer there", { cause });
    throw FileError.from(action, cause);
  }
}

/** Deletes a rescue: once its text is saved, or the user declines it. */
export async function discardRescue(rescue: Rescue): Promise<void> {
  await Promise.all([removeQuietly(rescue.path, Deno), removeQuietly(`${rescue.path}.json`, Deno)]);
}

/** Like {@linkcode discardRescue}, for when the process is ending. */
export function discardRescueAtOnce(rescue: Rescue): void {
  removeAtOnce(rescue.path);
  removeAtOnce(`${rescue.path}.json`);
}

function keyOf(original: string | undefined): string {
  if (original === undefined) return "untitled-";
  let hash = 0x811c9dc5;
  for (let index = 0; index < original.length; index++) hash = Math.imul(hash ^ original.charCodeAt(index), 0x1000193);
  return `${(hash >>> 0).toString(16).padStart(8, "0")}-`;
}

/** A format that holds all of the text. UTF-16 holds any. */
function holding(snapshot: TextSnapshot): TextFormat {
  for (const format of [snapshot.format, { encoding: "utf-8", bom: false } as const]) {
    try {
      snapshot.encode(format).forEach(() => {});
      return format;
    } catch (error) {
      if (!(error instanceof UnencodableError)) throw error;
    }
  }
  return { encoding: "utf-16le", bom: true };
}

function create(path: string, blocks: Iterable<Uint8Array>): void {
  using file = Deno.openSync(path, { write: true, createNew: true, mode: 0o600 });
  try {
    for (const block of blocks) for (let done = 0; done < block.length;) done += file.writeSync(block.subarray(done));
    file.syncSync();
  } catch (error) {
    removeAtOnce(path);
    throw error;
  }
}

function syncFolder(path: string): void {
  try {
    using folder = Deno.openSync(path);
    folder.syncSync();
  } catch { /* Some file systems sync no folders. */ }
}

/** Undefined for a record that is missing, damaged or of a later format; its text is left for the user to find. */
async function readRecord(path: string): Promise<Rescue | undefined> {
  try {
    const { rescue, original, version, time, format, stored, complete, guessed } = JSON.parse(
      await Deno.readTextFile(`${path}.json`),
    );
    if (![1, 2].includes(rescue) || typeof time !== "number" || !format.encoding || !stored.encoding) return undefined;
    const isGuess = rescue === 1 ? format.encoding === "windows-1252" : guessed === true;
    return { path, original, version, time, format, stored, complete: complete !== false, guessed: isGuess };
  } catch {
    return undefined;
  }
}
