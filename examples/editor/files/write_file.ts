/**
 * Writes a file so that a failure leaves its old content.
 * @module
 */
import { type BackgroundFile, copyFileAttributes } from "../../../mod.ts";
import { explain, FileError } from "./file_error.ts";
import { checkOwnFolder, derivedName, disk, folderOf, removeAtOnce, removeQuietly, stateFolders } from "./paths.ts";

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
  confirm(): Promise<void>;
}

const BLOCK = 1 << 18;
let sizeLimitHandled = false;

/** A new file cannot be given the old one's owner, group or attributes. */
class UnlikeError extends Error {}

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
 * that would break hard links, change the owner or lose attributes, or the folder forbids it,
 * the file is written in place instead.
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
    const refused = busy || error instanceof UnlikeError || explain(error)[0] === "permission";
    if (old === undefined || !writable || !refused) throw error;
    return await writeInPlace(request);
  }
}

async function writeAndRename({ path, old, writable, content, confirm }: WriteRequest): Promise<Deno.FileInfo> {
  const temporary = `${folderOf(path)}/${derivedName(path, ".", ".tmp")}`;
  using file = await disk.open(temporary, { write: true, createNew: true, mode: old ? 0o600 : 0o666 });
  const clearUp = () => removeAtOnce(temporary);
  addEventListener("unload", clearUp);
  try {
    const created = await file.stat();
    if (old) await copyOwner(temporary, created, old, writable);
    await fill(file, inBlocks(content()));
    if (old) {
      await copyFileAttributes(path, temporary).catch((cause) => {
        if (cause instanceof Deno.errors.NotFound) return;
        throw new UnlikeError("its access rights and attributes cannot be kept", { cause });
      });
      // Last, because both writing and a change of owner clear the set-user-ID bit.
      if ((await file.stat()).mode !== old.mode) await disk.chmod(temporary, old.mode! & 0o7777);
    }
    await file.sync();
    const written = await file.stat();
    await confirm();
    await disk.rename(temporary, path);
    await syncFolder(folderOf(path));
    return written;
  } catch (error) {
    await removeQuietly(temporary);
    throw error;
  } finally {
    removeEventListener("unload", clearUp);
  }
}

/** Gives a new file the old one's owner and group. */
async function copyOwner(path: string, created: Deno.FileInfo, old: Deno.FileInfo, writable: boolean): Promise<void> {
  if (created.uid === old.uid && created.gid === old.gid) return;
  const setOwner = (uid: number | null): Promise<boolean> =>
    disk.chown(path, uid, old.gid).then(() => true, () => false);
  if (await setOwner(old.uid)) return;
  if (writable) throw new UnlikeError("its owner cannot be kept");
  // A read-only file cannot be written in place, so it becomes the user's. That must let no other group in.
  const groupHasOwnRights = (old.mode! >> 3 & 7) !== (old.mode! & 7);
  if (created.gid === old.gid || await setOwner(null) || !groupHasOwnRights) return;
  throw new UnlikeError("its group cannot be kept, so other people could read it");
}

async function writeInPlace({ path, old, content, confirm }: WriteRequest): Promise<Deno.FileInfo> {
  using file = await disk.open(path, { read: true, write: true });
  const copy = await makeSafetyCopy(path, file);
  try {
    await confirm();
  } catch (error) {
    await removeQuietly(copy);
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
    await removeQuietly(copy);
    throw cause;
  }
  await removeQuietly(copy);
  const written = await file.stat();
  // Writing clears the set-user-ID bit, which only the owner may set again.
  if (written.mode !== old!.mode) await disk.chmod(path, old!.mode! & 0o7777).catch(() => {});
  return written;
}

/** Copies a file to its own folder, where it is easiest to find after a crash, or else to a state folder. */
async function makeSafetyCopy(path: string, file: BackgroundFile): Promise<string> {
  let failure: unknown;
  for (const folder of [folderOf(path), ...stateFolders()]) {
    const copy = `${folder}/${derivedName(path, "", ".before-save")}`;
    let created = false;
    try {
      if (folder !== folderOf(path)) {
        await disk.mkdir(folder, { recursive: true, mode: 0o700 });
        checkOwnFolder(folder, await disk.lstat(folder));
      }
      using target = await disk.open(copy, { write: true, createNew: true, mode: 0o600 });
      created = true;
      await fill(target, readBlocks(file));
      await target.sync();
      await syncFolder(folder);
      return copy;
    } catch (error) {
      if (created) await removeQuietly(copy);
      failure = error;
    }
  }
  const [reason, explanation] = explain(failure);
  throw new FileError(`save "${path}"`, reason, `no safety copy can be made, as ${explanation}`, { cause: failure });
}

async function putBack(file: BackgroundFile, copy: string, old: Deno.FileInfo): Promise<void> {
  using source = await disk.open(copy);
  await fill(file, readBlocks(source));
  await file.sync();
  // Only the owner may set the times back.
  if (old.atime && old.mtime) await file.utime(old.atime, old.mtime).catch(() => {});
}

/** Replaces a file's content. It is cut to length last, so that the old content's space stays its own till then. */
async function fill(file: BackgroundFile, blocks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): Promise<void> {
  await file.seek(0, Deno.SeekMode.Start);
  let length = 0;
  for await (const block of blocks) {
    for (let done = 0; done < block.length;) done += await file.write(block.subarray(done));
    length += block.length;
  }
  await file.truncate(length);
}

async function* readBlocks(file: BackgroundFile): AsyncGenerator<Uint8Array> {
  await file.seek(0, Deno.SeekMode.Start);
  const block = new Uint8Array(BLOCK);
  while (true) {
    const count = await file.read(block);
    if (count === null) return;
    yield block.subarray(0, count);
  }
}

/** Makes a change of names durable, as far as can be: some folders cannot be read, and some systems sync none. */
async function syncFolder(path: string): Promise<void> {
  try {
    using folder = await disk.open(path);
    await folder.sync();
  } catch { /* The file itself is written and synced. */ }
}
