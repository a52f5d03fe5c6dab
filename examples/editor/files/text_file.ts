import { guessEncoding, TextBuffer, type TextEncoding, type TextLoadOptions, type TextSnapshot } from "../../../mod.ts";
import { checkRegularFile, explain, FileError } from "./file_error.ts";
import { absolutePath, disk, nameOf, realPath, realPathIfKnown, statIfPresent, withoutClimbs } from "./paths.ts";
import { FileBlocks, LARGEST_FILE, readSample } from "./read_file.ts";
import { writeFile } from "./write_file.ts";

const PROGRESS_STEP = 1024 ** 2;
const GUESSING_SAMPLE = 64 * 1024;
/** As a share of the characters outside ASCII. */
const MOST_STRAYS = 0.25;
const EAST_ASIAN: readonly TextEncoding[] = ["big5", "euc-jp", "euc-kr", "gb18030", "gbk", "iso-2022-jp", "shift_jis"];

/** Options of {@linkcode TextFile.open}. */
export interface OpenOptions {
  /** The encoding, in place of detecting or guessing it. */
  encoding?: TextEncoding;
  /** Whether that encoding is itself a guess. */
  guessed?: boolean;
}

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

/** Where a file was when it was last read or saved. */
export interface Place {
  /** The absolute path, with symbolic links as they were given. */
  readonly path: string;
  /** The path with its links followed. */
  readonly realPath: string;
  /** Identifies what was on disk; undefined if nothing was. */
  readonly version: string | undefined;
}

/** Tells versions of a file apart. The time of the last change of status is left out, as `chmod` alters no text. */
function versionOf(info: Deno.FileInfo | undefined): string | undefined {
  return info && `${info.ino}:${info.size}:${info.mtime?.getTime()}`;
}

function checkPath(action: string, path: string): void {
  if (typeof path !== "string" || path === "") throw new TypeError(`Cannot ${action}: a path must be given`);
  if (path.endsWith("/")) throw new FileError(action, "notAFile", "it names a folder, not a text file");
}

/** Makes a buffer of blocks whose first has been read ahead. The rest load in the background. */
export function loadBuffer(blocks: FileBlocks, options: TextLoadOptions): TextBuffer {
  return TextBuffer.fromBytes(blocks, { ...options, readAhead: () => blocks.readAhead() });
}

/** A legacy encoding for a file whose start shows that it is not Unicode. */
async function guessFromStart(buffer: TextBuffer, start: Uint8Array): Promise<TextEncoding | undefined> {
  const { encoding, bom } = buffer.format;
  if (encoding === "windows-1252") {
    // A few stray bytes at the start of a long file may yet be followed by UTF-8.
    const plenty = start.subarray(0, GUESSING_SAMPLE).filter((byte) => byte >= 0x80).length >= 256;
    return plenty || !buffer.loading ? await guessEncoding(start) : undefined;
  }
  if (encoding !== "utf-8" || bom) return undefined;
  // ISO-2022-JP is all ASCII, so it passes for UTF-8. So do many pairs of bytes in Chinese and Korean.
  const escape = start.indexOf(0x1b);
  const sample = start.subarray(0, GUESSING_SAMPLE);
  if ((escape < 0 || start[escape + 1] !== 0x24) && !isDoubtfulUtf8(sample)) return undefined;
  const guess = await guessEncoding(start);
  return EAST_ASIAN.includes(guess) && isValid(sample, guess) ? guess : undefined;
}

function isValid(sample: Uint8Array, encoding: TextEncoding): boolean {
  try {
    new TextDecoder(encoding, { fatal: true }).decode(sample, { stream: sample.length === GUESSING_SAMPLE });
    return true;
  } catch {
    return false;
  }
}

/** Whether too much of it is invalid to be put down to strays. */
function isDoubtfulUtf8(sample: Uint8Array): boolean {
  if (isValid(sample, "utf-8")) return false;
  const characters = new TextDecoder().decode(sample).match(/\P{ASCII}/gu)!;
  return characters.filter((character) => character === "\ufffd").length >= characters.length * MOST_STRAYS;
}

/** A buffer and the file that it belongs to. */
export class TextFile implements Disposable {
  /** The text. It may still be loading. */
  readonly buffer: TextBuffer;
  /** How the encoding was arrived at. The buffer detects Unicode, and takes all else for Windows-1252. */
  encodingSource: "detected" | "guessed" | "chosen" = "chosen";
  readonly #readFrom: Place | undefined;
  #place: Place | undefined;
  /** The encoding of what is on disk. */
  #storedEncoding: TextEncoding;
  #lastSave: Promise<unknown> = Promise.resolve();

  /** Makes a file, which is untitled unless it has a place. */
  constructor(buffer: TextBuffer = new TextBuffer(), place?: Place) {
    this.buffer = buffer;
    this.#place = place;
    this.#readFrom = place;
    this.#storedEncoding = buffer.format.encoding;
  }

  /**
   * Opens a file, and resolves once its start is in the buffer. A path that does not exist gives an empty buffer.
   * Rejects with a {@linkcode FileError} for anything but a readable regular file of up to 1 GB.
   */
  static async open(given: string, { encoding, guessed = false }: OpenOptions = {}): Promise<TextFile> {
    const action = `open "${given}"`;
    checkPath(action, given);
    try {
      const path = await withoutClimbs(absolutePath(given));
      // Looked at before it is opened, which for a named pipe would never end.
      const [info, realPath] = await Promise.all([statIfPresent(path), realPathIfKnown(path)]);
      const place = { path, realPath, version: versionOf(info) };
      if (info === undefined) return new TextFile(TextBuffer.fromBytes([], { encoding }), place);
      checkRegularFile(action, info);
      if (info.size > LARGEST_FILE) {
        const megabytes = Math.ceil(info.size / 1024 ** 2);
        throw new FileError(action, "tooLarge", `it has ${megabytes} MB, and the limit is 1 GB (1024 MB)`);
      }
      const blocks = new FileBlocks(path, info);
      await blocks.readAhead();
      const start = blocks.upcoming!;
      const file = new TextFile(loadBuffer(blocks, { encoding, size: info.size }), place);
      if (encoding) {
        file.encodingSource = guessed ? "guessed" : "chosen";
        return file;
      }
      file.encodingSource = "detected";
      const guess = await guessFromStart(file.buffer, start);
      if (!guess) return file;
      file[Symbol.dispose]();
      return await TextFile.open(path, { encoding: guess, guessed: true });
    } catch (error) {
      throw FileError.from(action, error);
    }
  }

  /** Where it is; undefined while untitled. */
  get place(): Place | undefined {
    return this.#place;
  }

  /** The absolute path, with symbolic links as they were given; undefined while untitled. */
  get path(): string | undefined {
    return this.#place?.path;
  }

  /** The last part of the path; undefined while untitled. */
  get name(): string | undefined {
    return this.#place && nameOf(this.#place.path);
  }

  /** Whether the text turned out not to be Unicode only further into the file than `open` looked. */
  get awaitsGuess(): boolean {
    return this.encodingSource === "detected" && this.buffer.format.encoding === "windows-1252";
  }

  /** Whether the encoding is a guess that the user has not confirmed. */
  get guessed(): boolean {
    return this.encodingSource === "guessed" || this.awaitsGuess;
  }

  /** The legacy encoding of the file on disk, if the user has chosen it. A reload must not guess again. */
  get chosenEncoding(): TextEncoding | undefined {
    return this.encodingSource === "chosen" && !this.#storedEncoding.startsWith("utf-")
      ? this.#storedEncoding
      : undefined;
  }

  /** Opens the file again, in the likeliest legacy encoding. */
  async openWithGuess(): Promise<TextFile> {
    const encoding = await guessEncoding(await readSample(this.path!, GUESSING_SAMPLE));
    return await TextFile.open(this.path!, { encoding, guessed: true });
  }

  /** Whether it is the file at a place, by any symbolic or hard link. */
  async isAt(place: Place): Promise<boolean> {
    const own = this.#place;
    if (own === undefined) return false;
    if (own.path === place.path || own.realPath === place.realPath) return true;
    // The disk is asked only if the inode numbers agree, so that a tab on a mount that hangs holds up no other.
    if (own.version === undefined || own.version.split(":")[0] !== place.version?.split(":")[0]) return false;
    const [first, second] = await Promise.all([own, place].map(({ path }) => disk.stat(path).catch(() => undefined)));
    return first !== undefined && first.ino === second?.ino && first.dev === second.dev;
  }

  /** How the file on disk compares with when it was last read or saved. One that has appeared counts as changed. */
  async checkDisk(): Promise<"unchanged" | "changed" | "missing"> {
    const place = this.#place;
    if (place === undefined) return "unchanged";
    const version = versionOf(await statIfPresent(place.path).catch(() => undefined));
    if (version === place.version) return "unchanged";
    return version === undefined ? "missing" : "changed";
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
    const given = options.path ?? this.path ?? "";
    const action = `save "${given}"`;
    checkPath(action, given);
    // A failed load shows below, as an incomplete snapshot.
    await this.buffer.loaded.catch(() => {});
    const snapshot = this.buffer.snapshot();
    await snapshot.verify();
    try {
      this.#place = await this.#write(snapshot, absolutePath(given), action, options);
    } catch (error) {
      throw FileError.from(action, error);
    }
    this.#storedEncoding = snapshot.format.encoding;
    snapshot.markSaved();
  }

  async #write(snapshot: TextSnapshot, given: string, action: string, options: SaveOptions): Promise<Place> {
    const path = await realPath(given);
    const leadsTo = (place: Place | undefined): boolean => place?.path === given || place?.realPath === path;
    if (!snapshot.complete && leadsTo(this.#readFrom)) {
      throw new FileError(action, "incomplete", "only a part of it was read. Save it under another name");
    }
    const own = leadsTo(this.#place) ? this.#place : undefined;
    const old = await statIfPresent(path);
    const expected = options.overwrite ? versionOf(old) : own?.version;
    const check = (now: Deno.FileInfo | undefined): void => {
      if (now === undefined || versionOf(now) === expected) return;
      if (!own) throw new FileError(action, "exists", "a file of that name exists");
      const what = own.version === undefined ? "created it since it was opened" : "changed it since it was read";
      throw new FileError(action, "changed", `another program has ${what}`);
    };
    if (old) checkRegularFile(action, old);
    check(old);
    const writable = old === undefined || await isWritable(path, old);
    if (!writable && !options.replaceReadOnly) throw new FileError(action, "readOnly", "the file is read-only");
    let touched = false;
    const confirm = async (): Promise<void> => {
      // A refused rename, which touched nothing, leads to a second call.
      touched = false;
      check(await statIfPresent(path));
      touched = true;
    };
    try {
      const content = () => contentOf(snapshot, options.onProgress);
      const written = await writeFile({ path, old, writable, content, confirm });
      return { path: given, realPath: path, version: versionOf(written) };
    } catch (error) {
      // Putting the old content back gives a new version, which is not another program's.
      if (touched && own && !options.overwrite) {
        this.#place = { ...own, version: await statIfPresent(path).then(versionOf, () => own.version) };
      }
      throw error;
    }
  }
}

/** The place that a path stands for now. */
export async function placeOf(path: string): Promise<Place> {
  const info = await statIfPresent(path).catch(() => undefined);
  return { path, realPath: await realPathIfKnown(path), version: versionOf(info) };
}

/** The mode is looked at too, since root may write even what is marked read-only. */
async function isWritable(path: string, info: Deno.FileInfo): Promise<boolean> {
  if ((info.mode! & 0o222) === 0) return false;
  try {
    (await disk.open(path, { write: true })).close();
    return true;
  } catch (error) {
    return explain(error)[0] !== "permission";
  }
}

function* contentOf(snapshot: TextSnapshot, onProgress: SaveOptions["onProgress"]): Generator<Uint8Array> {
  const estimate = snapshot.length * (snapshot.format.encoding.startsWith("utf-16") ? 2 : 1);
  let written = 0;
  let reported = 0;
  for (const piece of snapshot.encode()) {
    yield piece;
    written += piece.length;
    if (written - reported < PROGRESS_STEP) continue;
    reported = written;
    onProgress?.(Math.min(1, written / estimate));
  }
}
