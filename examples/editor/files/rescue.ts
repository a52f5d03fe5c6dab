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
 * | `rescue`   | 1, the version of the format                                                               |
 * | `original` | the original's real path; absent if untitled                                               |
 * | `version`  | `INODE:SIZE:MTIME_MS` of the original when last read or saved; absent if it did not exist  |
 * | `time`     | when the rescue was made, in milliseconds since 1970                                       |
 * | `format`   | `{ encoding, bom }` in which the text is to be saved                                       |
 * | `stored`   | `{ encoding, bom }` of the .txt file: `format`, or UTF-8 or UTF-16 if that cannot hold it  |
 * | `complete` | false if the original could not be read to its end                                         |
 *
 * @module
 */
import { type TextFormat, type TextSnapshot, UnencodableError } from "../../../mod.ts";
import { FileError } from "./file_error.ts";
import { derivedName, isOwnFolder, prepareFolder, realPath, removeQuietly, stateFolders } from "./paths.ts";
import { loadBuffer, TextFile } from "./text_file.ts";
import { inBlocks, surviveSizeLimit } from "./write_file.ts";

/** Rescued text on disk. */
export interface Rescue {
  /** The plain file that holds the text. */
  readonly path: string;
  /** The real path of the file that was being edited; undefined if it was untitled. */
  readonly original?: string;
  /** The original's {@linkcode TextFile.version}. */
  readonly version?: string;
  /** When it was rescued, in milliseconds since 1970. */
  readonly time: number;
  /** How the text is to be saved. */
  readonly format: TextFormat;
  /** How the plain file is encoded. */
  readonly stored: TextFormat;
  /** False if the original could not be read to its end. */
  readonly complete: boolean;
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
  const original = file.path && resolve(file.path);
  const { format, complete } = snapshot;
  const record = { original, version: file.version, time: Date.now(), format, stored: holding(snapshot), complete };
  let failure: unknown;
  for (const folder of folders) {
    const path = `${folder}/${derivedName(original ?? "text", keyOf(original), ".txt")}`;
    let written = false;
    try {
      prepareFolder(folder);
      create(path, inBlocks(snapshot.encode(record.stored)));
      written = true;
      create(`${path}.json`, [new TextEncoder().encode(JSON.stringify({ rescue: 1, ...record }) + "\n")]);
      syncFolder(folder);
      return { ...record, path };
    } catch (error) {
      if (written) removeQuietly(path);
      failure ??= error;
    }
  }
  throw FileError.from(`rescue "${file.path ?? "untitled text"}"`, failure);
}

/** The rescues of the file at `path`, or with no path those of untitled text, newest first. It never throws. */
export function findRescues(path?: string, { folders = stateFolders() }: RescueOptions = {}): Rescue[] {
  const found: Rescue[] = [];
  for (const folder of folders) {
    try {
      if (!isOwnFolder(folder)) continue;
      const original = path && resolve(path), key = keyOf(original);
      for (const { name } of Deno.readDirSync(folder)) {
        if (!name.startsWith(key) || !name.endsWith(".txt")) continue;
        const rescue = readRecord(`${folder}/${name}`);
        if (rescue !== undefined && rescue.original === original) found.push(rescue);
      }
    } catch { /* A folder that cannot be read has nothing to offer. */ }
  }
  return found.sort((first, second) => second.time - first.time);
}

/**
 * The rescued text as a modified file, whose save notices if the original has changed since it was first read. Text
 * that is not `complete` comes back untitled, so that it does not replace the whole. The rescue stays on disk.
 */
export function restoreRescue(rescue: Rescue): TextFile {
  try {
    const buffer = loadBuffer(rescue.path, { ...rescue.stored, size: Deno.statSync(rescue.path).size });
    buffer.format = rescue.format;
    buffer.modified = true;
    return rescue.complete ? new TextFile(buffer, rescue.original, rescue.version) : new TextFile(buffer);
  } catch (cause) {
    const action = `restore "${rescue.path}"`;
    if (cause instanceof Deno.errors.NotFound) throw new FileError(action, "other", "it is no longer there", { cause });
    throw FileError.from(action, cause);
  }
}

/** Deletes a rescue: once its text is saved, or the user declines it. */
export function discardRescue(rescue: Rescue): void {
  removeQuietly(rescue.path);
  removeQuietly(`${rescue.path}.json`);
}

/** The real path, or the path as it is if its folder is out of reach, which must not stop a rescue. */
function resolve(path: string): string {
  try {
    return realPath(path);
  } catch {
    return path;
  }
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
    removeQuietly(path);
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
function readRecord(path: string): Rescue | undefined {
  try {
    const { rescue, original, version, time, format, stored, complete } = JSON.parse(
      Deno.readTextFileSync(`${path}.json`),
    );
    if (rescue !== 1 || typeof time !== "number" || !format.encoding || !stored.encoding) return undefined;
    return { path, original, version, time, format, stored, complete: complete !== false };
  } catch {
    return undefined;
  }
}
