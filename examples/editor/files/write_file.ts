/**
 * Writes a file so that a failure leaves its old content.
 * @module
 */
import { explain, FileError } from "./file_error.ts";
import { derivedName, folderOf, prepareFolder, removeQuietly, stateFolders } from "./paths.ts";

/** One file to write. */
export interface WriteRequest {
  /** The file, with no symbolic link left to follow. */
  path: string;
  /** What is there now, if anything. */
  old: Deno.FileInfo | undefined;
  /** Whether the file itself may be opened for writing. */
  writable: boolean;
  /** Gives the content. It may be called again. */
  content(): Iterable<Uint8Array>;
  /** Called last before the old content goes, and throws to keep it. */
  confirm(): void;
}

const BLOCK = 1 << 18;
let sizeLimitHandled = false;

/** Makes a write past `ulimit -f` fail, where by default it would end the process with the text unsaved. */
export function surviveSizeLimit(): void {
  if (!sizeLimitHandled) Deno.addSignalListener("SIGXFSZ", () => {});
  sizeLimitHandled = true;
}

/** Gathers pieces into blocks, each valid until the next is asked for. */
export function* inBlocks(pieces: Iterable<Uint8Array>): Generator<Uint8Array> {
  const block = new Uint8Array(BLOCK);
  let filled = 0;
  for (const piece of pieces) {
    if (filled + piece.length > BLOCK) {
      yield block.subarray(0, filled);
      filled = 0;
    }
    if (piece.length > BLOCK) yield piece;
    else {
      block.set(piece, filled);
      filled += piece.length;
    }
  }
  yield block.subarray(0, filled);
}

/**
 * Writes and syncs a file, and gives its new state. A new file is renamed over the old one, which is atomic. Where
 * that would break hard links or change the owner, or the folder forbids it, the file is written in place instead.
 */
export async function writeFile(request: WriteRequest): Promise<Deno.FileInfo> {
  surviveSizeLimit();
  const { old, writable } = request;
  if (old !== undefined && old.nlink! > 1) return await writeInPlace(request);
  try {
    return await writeAndRename(request);
  } catch (error) {
    // A file that is a mount point, as in a container, is "busy" and may lie in a read-only folder.
    const busy = error instanceof Deno.errors.Busy || explain(error)[1].includes("resource busy");
    if (old === undefined || !writable || !(busy || explain(error)[0] === "permission")) throw error;
    return await writeInPlace(request);
  }
}

async function writeAndRename({ path, old, writable, content, confirm }: WriteRequest): Promise<Deno.FileInfo> {
  const temporary = `${folderOf(path)}/${derivedName(path, ".", ".tmp")}`;
  using file = Deno.openSync(temporary, { write: true, createNew: true, mode: old ? 0o600 : 0o666 });
  const clearUp = () => removeQuietly(temporary);
  addEventListener("unload", clearUp);
  try {
    const created = await file.stat();
    if (old && (created.uid !== old.uid || created.gid !== old.gid)) {
      // If the owner cannot be set, writing in place keeps it; a read-only file leaves no such choice.
      await Deno.chown(temporary, old.uid, old.gid).catch((error) => writable && Promise.reject(error));
    }
    await fill(file, inBlocks(content()));
    // Last, because both writing and a change of owner clear the set-user-ID bit.
    if (old && created.mode !== old.mode) await Deno.chmod(temporary, old.mode! & 0o7777);
    await file.sync();
    const written = await file.stat();
    confirm();
    Deno.renameSync(temporary, path);
    await syncFolder(folderOf(path));
    return written;
  } catch (error) {
    clearUp();
    throw error;
  } finally {
    removeEventListener("unload", clearUp);
  }
}

async function writeInPlace({ path, old, content, confirm }: WriteRequest): Promise<Deno.FileInfo> {
  using file = await Deno.open(path, { read: true, write: true });
  const copy = await makeSafetyCopy(path, file);
  try {
    confirm();
  } catch (error) {
    removeQuietly(copy);
    throw error;
  }
  try {
    await fill(file, inBlocks(content()));
    await file.sync();
  } catch (cause) {
    await putBack(file, copy, old!).catch(() => {
      const [reason, explanation] = explain(cause);
      throw new FileError(`save "${path}"`, reason, `${explanation}. Its old content is in "${copy}"`, { cause });
    });
    removeQuietly(copy);
    throw cause;
  }
  removeQuietly(copy);
  const written = await file.stat();
  // Writing clears the set-user-ID bit, which only the owner may set again.
  if (written.mode !== old!.mode) await Deno.chmod(path, old!.mode! & 0o7777).catch(() => {});
  return written;
}

/** Copies a file to its own folder, where it is easiest to find after a crash, or else to a state folder. */
async function makeSafetyCopy(path: string, file: Deno.FsFile): Promise<string> {
  let failure: unknown;
  for (const folder of [folderOf(path), ...stateFolders()]) {
    const copy = `${folder}/${derivedName(path, "", ".before-save")}`;
    let created = false;
    try {
      if (folder !== folderOf(path)) prepareFolder(folder);
      using target = await Deno.open(copy, { write: true, createNew: true, mode: 0o600 });
      created = true;
      await fill(target, readBlocks(file));
      await target.sync();
      await syncFolder(folder);
      return copy;
    } catch (error) {
      if (created) removeQuietly(copy);
      failure = error;
    }
  }
  const [reason, explanation] = explain(failure);
  throw new FileError(`save "${path}"`, reason, `no safety copy can be made, as ${explanation}`, { cause: failure });
}

async function putBack(file: Deno.FsFile, copy: string, old: Deno.FileInfo): Promise<void> {
  using source = await Deno.open(copy);
  await fill(file, readBlocks(source));
  await file.sync();
  // Only the owner may set the times back.
  if (old.atime && old.mtime) await file.utime(old.atime, old.mtime).catch(() => {});
}

/** Replaces a file's content. It is cut to length last, so that the old content's space stays its own till then. */
async function fill(file: Deno.FsFile, blocks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): Promise<void> {
  await file.seek(0, Deno.SeekMode.Start);
  let length = 0;
  for await (const block of blocks) {
    for (let done = 0; done < block.length;) done += await file.write(block.subarray(done));
    length += block.length;
  }
  await file.truncate(length);
}

async function* readBlocks(file: Deno.FsFile): AsyncGenerator<Uint8Array> {
  await file.seek(0, Deno.SeekMode.Start);
  const block = new Uint8Array(BLOCK);
  for (let count; (count = await file.read(block)) !== null;) yield block.subarray(0, count);
}

/** Makes a change of names durable, as far as can be: some folders cannot be read, and some systems sync none. */
async function syncFolder(path: string): Promise<void> {
  try {
    using folder = await Deno.open(path);
    await folder.sync();
  } catch { /* The file itself is written and synced. */ }
}
