import { checkString } from "../base/checks.ts";

/** A file that {@linkcode BackgroundFiles} has opened. Closing it does not wait. */
export type BackgroundFile = Pick<
  Deno.FsFile,
  "read" | "write" | "seek" | "truncate" | "sync" | "stat" | "utime" | "close" | typeof Symbol.dispose
>;

/** How long a call waits for a thread that is busy in another folder, before a new one is started for it. */
const PATIENCE_MS = 200;

/** A worker's whole program. It is text, so that it needs no file of its own and survives bundling. */
const PROGRAM = `
const files = new Map();
async function perform({ id, file, name, args }) {
  if (name === "open") return void files.set(id, await Deno.open(...args));
  if (name === "readDir") return await Array.fromAsync(Deno.readDir(...args));
  if (file === undefined) return await Deno[name](...args);
  const open = files.get(file);
  if (!open) throw new Deno.errors.BadResource("The file has been closed");
  if (name === "close") files.delete(file);
  if (name !== "read") return await open[name](...args);
  const bytes = new Uint8Array(args[0]);
  const count = await open.read(bytes);
  return count === null ? null : bytes.subarray(0, count);
}
onmessage = ({ data }) => perform(data).then(
  (value) => postMessage({ id: data.id, value }, value instanceof Uint8Array ? [value.buffer] : []),
  ({ name, message }) => postMessage({ id: data.id, error: { name, message } }),
);`;

interface Reply {
  id: number;
  value?: unknown;
  error?: { name: string; message: string };
}

function rebuild({ name, message }: NonNullable<Reply["error"]>): Error {
  const classes: Record<string, new (message: string) => Error> = { ...Deno.errors, TypeError, RangeError };
  return new (classes[name] ?? Error)(message);
}

function disposedError(): Error {
  return new TypeError("Cannot use a BackgroundFiles that has been disposed");
}

/** One worker. While it has calls under way or files open, it serves one folder only. */
class FileThread {
  folder = "";
  readonly #worker = new Worker(`data:text/javascript,${encodeURIComponent(PROGRAM)}`, { type: "module" });
  readonly #pending = new Map<number, PromiseWithResolvers<unknown>>();
  #lastId = 0;
  #openFiles = 0;
  #ended = false;

  constructor(answered: () => void) {
    this.#worker.onmessage = ({ data: { id, value, error } }: MessageEvent<Reply>) => {
      const outcome = this.#pending.get(id);
      this.#pending.delete(id);
      if (error) outcome?.reject(rebuild(error));
      else outcome?.resolve(value);
      answered();
    };
  }

  get idle(): boolean {
    return this.#pending.size === 0 && this.#openFiles === 0;
  }

  call<Result>(name: string, args: unknown[], file?: number): Promise<Result> {
    if (this.#ended) return Promise.reject(disposedError());
    const outcome = Promise.withResolvers<unknown>();
    this.#lastId++;
    this.#worker.postMessage({ id: this.#lastId, file, name, args });
    this.#pending.set(this.#lastId, outcome);
    return outcome.promise as Promise<Result>;
  }

  async open(path: string, options: Deno.OpenOptions | undefined): Promise<BackgroundFile> {
    const opening = this.call("open", [path, options]);
    const file = this.#lastId;
    this.#openFiles++;
    try {
      await opening;
    } catch (error) {
      this.#openFiles--;
      throw error;
    }
    let closed = false;
    const close = (): void => {
      if (closed) return;
      closed = true;
      this.#openFiles--;
      this.call("close", [], file).catch(() => {});
    };
    return {
      read: async (room) => {
        const bytes = await this.call<Uint8Array | null>("read", [room.length], file);
        if (bytes) room.set(bytes);
        return bytes && bytes.length;
      },
      // A view would be sent with all of the memory behind it.
      write: (bytes) => this.call("write", [Uint8Array.prototype.slice.call(bytes)], file),
      seek: (...args) => this.call("seek", args, file),
      truncate: (...args) => this.call("truncate", args, file),
      sync: () => this.call("sync", [], file),
      stat: () => this.call("stat", [], file),
      utime: (...args) => this.call("utime", args, file),
      close,
      [Symbol.dispose]: close,
    };
  }

  end(): void {
    this.#ended = true;
    this.#worker.terminate();
    for (const outcome of this.#pending.values()) outcome.reject(disposedError());
    this.#pending.clear();
  }
}

interface Job {
  readonly path: string;
  readonly start: (thread: FileThread) => void;
  readonly fail: (error: unknown) => void;
}

function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

/**
 * Deno's file functions, run wholly on other threads. Deno's own asynchronous ones still look up each path, and close
 * each file, on the calling thread, so a slow mount freezes the interface.
 *
 * The methods take, give and throw what their namesakes in `Deno` do, with the same permissions. A folder that hangs
 * holds up no other. The first call starts a thread, which keeps the process alive until this is disposed.
 */
export class BackgroundFiles implements Disposable {
  readonly #threads: FileThread[] = [];
  #waiting: Job[] = [];
  #patience: ReturnType<typeof setTimeout> | undefined;
  #disposed = false;

  /** What is at a path. */
  stat(path: string): Promise<Deno.FileInfo> {
    return this.#call("stat", path);
  }

  /** What is at a path, without following a symbolic link there. */
  lstat(path: string): Promise<Deno.FileInfo> {
    return this.#call("lstat", path);
  }

  /** A path with its symbolic links followed. */
  realPath(path: string): Promise<string> {
    return this.#call("realPath", path);
  }

  /** Where a symbolic link leads. */
  readLink(path: string): Promise<string> {
    return this.#call("readLink", path);
  }

  /** The entries of a folder. */
  async *readDir(path: string): AsyncIterable<Deno.DirEntry> {
    yield* await this.#call<Deno.DirEntry[]>("readDir", path);
  }

  /** All of a file's bytes. */
  readFile(path: string): Promise<Uint8Array<ArrayBuffer>> {
    return this.#call("readFile", path);
  }

  /** Opens a file, by default for reading. */
  open(path: string, options?: Deno.OpenOptions): Promise<BackgroundFile> {
    return this.#run(path, (thread) => thread.open(path, options));
  }

  /** Makes a folder. */
  mkdir(path: string, options?: Deno.MkdirOptions): Promise<void> {
    return this.#call("mkdir", path, options);
  }

  /** Removes a file or a folder. */
  remove(path: string, options?: Deno.RemoveOptions): Promise<void> {
    return this.#call("remove", path, options);
  }

  /** Renames or moves a file or a folder. */
  rename(from: string, to: string): Promise<void> {
    return this.#call("rename", from, to);
  }

  /** Changes a file's mode. */
  chmod(path: string, mode: number): Promise<void> {
    return this.#call("chmod", path, mode);
  }

  /** Changes a file's owner and group. `null` leaves one as it is. */
  chown(path: string, uid: number | null, gid: number | null): Promise<void> {
    return this.#call("chown", path, uid, gid);
  }

  /** Ends the threads. Calls that are under way reject. */
  dispose(): void {
    this.#disposed = true;
    if (this.#patience !== undefined) clearTimeout(this.#patience);
    for (const thread of this.#threads.splice(0)) thread.end();
    for (const job of this.#waiting.splice(0)) job.fail(disposedError());
  }

  /** Calls {@linkcode BackgroundFiles.dispose}. */
  [Symbol.dispose](): void {
    this.dispose();
  }

  #call<Result>(name: string, path: string, ...rest: unknown[]): Promise<Result> {
    return this.#run(path, (thread) => thread.call(name, [path, ...rest]));
  }

  #run<Result>(path: string, work: (thread: FileThread) => Promise<Result>): Promise<Result> {
    return new Promise((resolve, fail) => {
      if (this.#disposed) throw disposedError();
      checkString(path, "use the path");
      const job = { path, start: (thread: FileThread) => resolve(Promise.try(work, thread)), fail };
      if (this.#threads.length === 0) this.#addThread();
      if (!this.#start(job)) this.#wait([job]);
    });
  }

  #addThread(): void {
    this.#threads.push(new FileThread(() => this.#startWaiting()));
  }

  /** Returns false if every thread is busy in another folder. */
  #start({ path, start }: Job): boolean {
    const serving = this.#threads.find(({ idle, folder }) => !idle && (folder === folderOf(path) || folder === path));
    const thread = serving ?? this.#threads.find(({ idle }) => idle);
    if (!thread) return false;
    if (!serving) thread.folder = folderOf(path);
    start(thread);
    return true;
  }

  #startWaiting(): void {
    if (this.#waiting.length === 0) return;
    const left = this.#waiting.splice(0).filter((job) => !this.#start(job));
    if (left.length > 0) return this.#wait(left);
    clearTimeout(this.#patience);
    this.#patience = undefined;
  }

  #wait(jobs: Job[]): void {
    this.#waiting = this.#waiting.concat(jobs);
    this.#patience ??= setTimeout(() => {
      this.#patience = undefined;
      this.#addThread();
      this.#startWaiting();
    }, PATIENCE_MS);
  }
}
