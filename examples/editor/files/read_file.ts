/**
 * Reads a file in blocks, without blocking.
 * @module
 */
import type { BackgroundFile } from "../../../mod.ts";
import { FileError } from "./file_error.ts";
import { type Disk, disk } from "./paths.ts";

/** The size in bytes of the largest file that opens. */
export const LARGEST_FILE = 1024 ** 3;
const BLOCK = 1024 ** 2;
/** More than a buffer takes at a time. */
const ENOUGH = BLOCK / 4;

/** A regular file's blocks, for `TextBuffer.fromBytes`. They go on to its real end: files in /proc claim a size of 0. */
export class FileBlocks implements IterableIterator<Uint8Array> {
  readonly #path: string;
  readonly #info: Deno.FileInfo;
  readonly #limit: number;
  readonly #ready: Uint8Array[] = [];
  #file: BackgroundFile | undefined;
  #openedOn: Disk | undefined;
  #position = 0;
  #ended = false;

  /** Reads nothing yet. More bytes than `limit` are an error. */
  constructor(path: string, info: Deno.FileInfo, limit = LARGEST_FILE) {
    this.#path = path;
    this.#info = info;
    this.#limit = limit;
  }

  /** The next block, if it has been read. */
  get upcoming(): Uint8Array | undefined {
    return this.#ready[0];
  }

  /** Resolves once the next block can be had at once. */
  async readAhead(): Promise<void> {
    try {
      while (!this.#ended && this.#ready.reduce((sum, block) => sum + block.length, 0) < ENOUGH) await this.#read();
    } catch (error) {
      this.#end();
      throw FileError.from(`read "${this.#path}"`, error);
    }
  }

  /** The next block. Only a rescue asks for one that has not been read ahead, and then this blocks. */
  next(): IteratorResult<Uint8Array> {
    if (this.#ready.length === 0 && !this.#ended) this.#readRestAtOnce();
    const value = this.#ready.shift();
    return value ? { done: false, value } : { done: true, value };
  }

  /** Gives up the rest. */
  return(): IteratorResult<Uint8Array> {
    this.#end();
    this.#ready.length = 0;
    return this.next();
  }

  [Symbol.iterator](): this {
    return this;
  }

  async #read(): Promise<void> {
    if (this.#info.size > 0 && this.#info.size <= BLOCK) {
      // One trip to another thread, in place of four.
      this.#ready.push(await disk.readFile(this.#path));
      return this.#end();
    }
    if (this.#openedOn !== disk) await this.#open();
    const block = new Uint8Array(BLOCK);
    let filled = 0;
    while (filled < BLOCK && !this.#ended) {
      const count = await this.#file!.read(block.subarray(filled));
      if (!count) break;
      filled += count;
    }
    if (!this.#ended) this.#add(block, filled);
  }

  /** A file of the command line is opened a second time once the window shows, to be read in the background. */
  async #open(): Promise<void> {
    this.#file?.close();
    this.#file = undefined;
    this.#openedOn = disk;
    const file = await disk.open(this.#path);
    if (this.#ended) return file.close();
    this.#file = file;
    if (this.#position === 0) return;
    this.#checkSame(await file.stat());
    await file.seek(this.#position, Deno.SeekMode.Start);
  }

  #checkSame({ ino }: Deno.FileInfo): void {
    if (ino !== this.#info.ino) {
      throw new FileError(`read "${this.#path}"`, "changed", "another program has replaced it");
    }
  }

  /** The open file may be in the middle of a read, so this opens it again. */
  #readRestAtOnce(): void {
    using file = Deno.openSync(this.#path);
    this.#checkSame(file.statSync());
    file.seekSync(this.#position, Deno.SeekMode.Start);
    while (!this.#ended) {
      const block = new Uint8Array(BLOCK);
      let filled = 0;
      while (filled < BLOCK) {
        const count = file.readSync(block.subarray(filled));
        if (!count) break;
        filled += count;
      }
      this.#add(block, filled);
    }
  }

  #add(block: Uint8Array, filled: number): void {
    this.#position += filled;
    if (this.#position > this.#limit) {
      throw new FileError(`read "${this.#path}"`, "tooLarge", "it has grown past the limit of 1 GB");
    }
    this.#ready.push(filled < BLOCK ? block.slice(0, filled) : block);
    if (filled < BLOCK) this.#end();
  }

  #end(): void {
    this.#ended = true;
    this.#file?.close();
    this.#file = undefined;
  }
}

/** Some lines of a file, from where it stops being plain ASCII: the part that tells encodings apart. */
export async function readSample(path: string, length: number): Promise<Uint8Array> {
  const blocks = new FileBlocks(path, await disk.stat(path));
  let start: Uint8Array | undefined;
  try {
    while (true) {
      await blocks.readAhead();
      const { done, value: block } = blocks.next();
      if (done) return start ?? new Uint8Array(0);
      start ??= block.subarray(0, length);
      let first = 0;
      while (first < block.length && block[first] < 0x80 && block[first] !== 0x1b) first++;
      if (first === block.length) continue;
      // An even offset keeps UTF-16 in step.
      const from = Math.max(block.lastIndexOf(10, first) + 1, first - 40) & ~1;
      return block.subarray(from, from + length);
    }
  } finally {
    blocks.return();
  }
}
