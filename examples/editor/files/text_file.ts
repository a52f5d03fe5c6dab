import { TextBuffer, type TextLoadOptions, type TextSnapshot } from "../../../mod.ts";
import { checkRegularFile, explain, FileError } from "./file_error.ts";
import { absolutePath, nameOf, realPath, statIfPresent } from "./paths.ts";
import { writeFile } from "./write_file.ts";

/** The size in bytes of the largest file that opens. */
export const LARGEST_FILE = 1024 ** 3;
const BLOCK = 1024 ** 2;

/** Options of {@linkcode TextFile.save}. */
export interface SaveOptions {
  /** Saves under this name, which is the file's from then on. */
  path?: string;
  /** Goes ahead after a {@linkcode FileError} for the reason "changed" or "exists". */
  overwrite?: boolean;
  /** Goes ahead after a {@linkcode FileError} for the reason "readOnly". The file stays read-only. */
  replaceReadOnly?: boolean;
  /** Called with how much is written, from 0 to 1. */
  onProgress?: (fraction: number) => void;
}

/** Tells versions of a file apart. The time of the last change of status is left out, as `chmod` alters no text. */
function versionOf(info: Deno.FileInfo | undefined): string | undefined {
  return info && `${info.ino}:${info.size}:${info.mtime?.getTime()}`;
}

function checkPath(action: string, path: string): void {
  if (typeof path !== "string" || path === "") throw new TypeError(`Cannot ${action}: a path must be given`);
  if (path.endsWith("/")) throw new FileError(action, "notAFile", "it names a folder, not a text file");
}

/** Reads to the file's real end: those in /proc give their size as 0. */
function* readBlocks(path: string, size: number, limit: number): Generator<Uint8Array> {
  const action = `read "${path}"`;
  try {
    using file = Deno.openSync(path);
    for (let total = 0; total <= limit;) {
      // One byte to spare shows the end without another block.
      const block = new Uint8Array(total <= size ? Math.min(BLOCK, size - total + 1) : BLOCK / 16);
      let filled = 0;
      for (let count; filled < block.length && (count = file.readSync(block.subarray(filled)));) filled += count;
      yield block.subarray(0, filled);
      if (filled < block.length) return;
      total += filled;
    }
    throw new FileError(action, "tooLarge", "it has grown past the limit of 1 GB");
  } catch (error) {
    throw FileError.from(action, error);
  }
}

/** Starts to load a regular file of about `size` bytes. */
export function loadBuffer(path: string, options: TextLoadOptions & { size: number }, limit = Infinity): TextBuffer {
  return TextBuffer.fromBytes(readBlocks(path, options.size, limit), options);
}

/** A buffer and the file that it belongs to. */
export class TextFile implements Disposable {
  /** The text. It may still be loading. */
  readonly buffer: TextBuffer;
  readonly #readFrom: string | undefined;
  #path: string | undefined;
  #version: string | undefined;
  #lastSave: Promise<unknown> = Promise.resolve();

  /** Makes an untitled file, or else one for an absolute path that was last seen at `version`. */
  constructor(buffer: TextBuffer = new TextBuffer(), path?: string, version?: string) {
    this.buffer = buffer;
    this.#path = this.#readFrom = path;
    this.#version = version;
  }

  /**
   * Opens a file, whose start is in the buffer at once. A path that does not exist gives an empty buffer. Throws a
   * {@linkcode FileError} for anything but a readable regular file within {@linkcode LARGEST_FILE}.
   */
  static open(path: string, options: Pick<TextLoadOptions, "encoding"> = {}): TextFile {
    const action = `open "${path}"`;
    checkPath(action, path);
    let info;
    try {
      path = absolutePath(path);
      // Looked at before it is opened, which for a named pipe would block.
      info = statIfPresent(path);
    } catch (error) {
      throw FileError.from(action, error);
    }
    if (info === undefined) return new TextFile(TextBuffer.fromBytes([], options), path);
    checkRegularFile(action, info);
    if (info.size > LARGEST_FILE) {
      const megabytes = Math.ceil(info.size / 1024 ** 2);
      throw new FileError(action, "tooLarge", `it has ${megabytes} MB, and the limit is 1 GB (1024 MB)`);
    }
    return new TextFile(loadBuffer(path, { ...options, size: info.size }, LARGEST_FILE), path, versionOf(info));
  }

  /** The absolute path, with symbolic links as they were given; undefined while untitled. */
  get path(): string | undefined {
    return this.#path;
  }

  /** The last part of the path; undefined while untitled. */
  get name(): string | undefined {
    return this.#path && nameOf(this.#path);
  }

  /** Identifies what was on disk when the file was last read or saved; undefined if nothing was. */
  get version(): string | undefined {
    return this.#version;
  }

  /** Whether `path` leads to this file, by whatever symbolic links. */
  isAt(path: string): boolean {
    return this.#path !== undefined && samePlace(path, this.#path);
  }

  /** How the file on disk compares with when it was last read or saved. One that has appeared counts as changed. */
  checkDisk(): "unchanged" | "changed" | "missing" {
    if (this.#path === undefined) return "unchanged";
    try {
      const version = versionOf(statIfPresent(this.#path));
      return version === this.#version ? "unchanged" : version === undefined ? "missing" : "changed";
    } catch {
      return "missing";
    }
  }

  /**
   * Saves the text as it is once the load and any earlier save are over. Editing may go on meanwhile.
   *
   * Rejects with a {@linkcode FileError}, or an `UnencodableError` if `buffer.format` cannot hold the text. The file
   * then has its old content, and the buffer stays modified.
   */
  save(options: SaveOptions = {}): Promise<void> {
    const saving = this.#lastSave.then(() => this.#save(options));
    this.#lastSave = saving.catch(() => {});
    return saving;
  }

  /** Stops a load that is under way. */
  [Symbol.dispose](): void {
    this.buffer[Symbol.dispose]();
  }

  async #save(options: SaveOptions): Promise<void> {
    const given = options.path ?? this.#path ?? "";
    const action = `save "${given}"`;
    checkPath(action, given);
    // A failed load shows below, as an incomplete snapshot.
    await this.buffer.loaded.catch(() => {});
    const snapshot = this.buffer.snapshot();
    await snapshot.verify();
    const own = this.isAt(given);
    if (!snapshot.complete && this.#readFrom !== undefined && samePlace(given, this.#readFrom)) {
      throw new FileError(action, "incomplete", "only a part of it was read. Save it under another name");
    }
    let path = given, touched = false;
    try {
      path = realPath(given);
      const old = statIfPresent(path);
      const expected = options.overwrite ? versionOf(old) : own ? this.#version : undefined;
      const check = (now: Deno.FileInfo | undefined) => {
        if (now === undefined || versionOf(now) === expected) return;
        if (!own) throw new FileError(action, "exists", "a file of that name exists");
        const what = this.#version === undefined ? "created it since it was opened" : "changed it since it was read";
        throw new FileError(action, "changed", `another program has ${what}`);
      };
      if (old) checkRegularFile(action, old);
      check(old);
      const writable = old === undefined || isWritable(path, old);
      if (!writable && !options.replaceReadOnly) throw new FileError(action, "readOnly", "the file is read-only");
      const content = () => contentOf(snapshot, options.onProgress);
      const confirm = () => {
        // A refused rename, which touched nothing, leads to a second call.
        touched = false;
        check(statIfPresent(path));
        touched = true;
      };
      this.#version = versionOf(await writeFile({ path, old, writable, content, confirm }));
      this.#path = absolutePath(given);
    } catch (error) {
      // Putting the old content back gives a new version, which is not another program's.
      if (touched && own && !options.overwrite) this.#adoptVersion(path);
      throw FileError.from(action, error);
    }
    snapshot.markSaved();
  }

  #adoptVersion(path: string): void {
    try {
      this.#version = versionOf(statIfPresent(path));
    } catch { /* The next save asks, which is safe. */ }
  }
}

function samePlace(first: string, second: string): boolean {
  try {
    return realPath(first) === realPath(second);
  } catch {
    return absolutePath(first) === absolutePath(second);
  }
}

/** The mode is looked at too, since root may write even what is marked read-only. */
function isWritable(path: string, info: Deno.FileInfo): boolean {
  if ((info.mode! & 0o222) === 0) return false;
  try {
    Deno.openSync(path, { write: true }).close();
    return true;
  } catch (error) {
    return explain(error)[0] !== "permission";
  }
}

function* contentOf(snapshot: TextSnapshot, onProgress: SaveOptions["onProgress"]): Generator<Uint8Array> {
  const estimate = snapshot.length * (snapshot.format.encoding.startsWith("utf-16") ? 2 : 1);
  let written = 0, reported = 0;
  for (const piece of snapshot.encode()) {
    yield piece;
    written += piece.length;
    if (written - reported < BLOCK) continue;
    reported = written;
    onProgress?.(Math.min(1, written / estimate));
  }
}
