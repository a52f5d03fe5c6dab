import { flushInboxes } from "./port.ts";
import { canClone, reasonOf, refusal } from "./refusals.ts";
import { revive } from "./shared.ts";
import { type AbortOptions, checkSignal, current, IdSet, markEnded, shareRecords, until } from "./waiting.ts";

/** A thread's phase while its function runs. */
export const RUNNING = 0;
/** Its function has ended, but its worker stays for the sake of the threads that it spawned. */
export const ENDED = 1;
/** Its worker is going too. */
export const GONE = 2;

/** What a new thread is told. */
export interface Launch {
  bootstrapUrl: string;
  moduleUrl: string;
  /** Whether the toolkit has been through a bundler. */
  bundled: boolean;
  /** In a map, as Deno would otherwise search it for ports, visiting every element of every typed array. */
  boxed: Map<"argument", unknown>;
  /** One cell: RUNNING, ENDED or GONE. */
  phase: Int32Array;
  records: SharedArrayBuffer[];
  /** The sets of descendants of this thread and of each ancestor. */
  families: SharedArrayBuffer[];
  terminations: Int32Array[];
}

/** How a thread ended. Cloning keeps only a few of an error's fields, so the others travel beside it. */
export type Outcome = { value: unknown } | { error: unknown; fields?: Record<string, unknown> };

/** The calling thread's side of things, which the bootstrap fills in on a spawned thread. */
export const running: {
  families: SharedArrayBuffer[];
  /** The phases of the threads that it spawned and has not seen go. */
  children: Set<Int32Array>;
} = { families: [], children: new Set() };

// A worker cannot start from an http URL, and a failed static import would print an error of its own.
const ENTRY = `
const { workerData, parentPort, threadId } = process.getBuiltinModule("node:worker_threads");
import(workerData.bootstrapUrl).then(
  ({ runThread }) => runThread(workerData, threadId + 1, parentPort, (url) => import(url)),
  (error) => {
    parentPort.postMessage({ outcome: { error } });
    Atomics.store(workerData.phase, 0, ${GONE});
    Atomics.notify(workerData.phase, 0);
  },
);`;

/** The oldest Deno that the toolkit supports. Before 2.7, it cannot start the kind of worker that a thread is. */
const NEEDED_DENO = { major: 2, minor: 9 };

/**
 * The path from this module to the bootstrap, which a bundler moves and renames. The bundler corrects the import
 * below, which is read and not run: running it would answer too late for a spawner that blocks straight away.
 */
function findBootstrap(): string {
  const path = /import\(\s*["'`]([^"'`]+)/.exec(String(() => import("./bootstrap.ts")))?.[1];
  if (path !== undefined) return path;
  throw new Error("Cannot spawn a thread from a program bundled into one file: bundle it with --code-splitting");
}

/** Explains why a worker could not be made. */
function startError(argument: unknown, cause: unknown): Error {
  const [major, minor] = Deno.version.deno.split(".").map(Number);
  const isOld = major < NEEDED_DENO.major || (major === NEEDED_DENO.major && minor < NEEDED_DENO.minor);
  if (isOld && canClone(argument)) {
    const needed = `${NEEDED_DENO.major}.${NEEDED_DENO.minor}`;
    return new TypeError(`Cannot spawn a thread on Deno ${Deno.version.deno}: it needs Deno ${needed} or later`, {
      cause,
    });
  }
  return new TypeError(`Cannot pass the argument to a thread: ${reasonOf(cause)}`, { cause });
}

function resolveModule(moduleUrl: URL | string): URL {
  if (moduleUrl instanceof URL) return moduleUrl;
  if (typeof moduleUrl === "string") {
    const isPath = moduleUrl.startsWith("/");
    const url = URL.parse(isPath ? `file://${moduleUrl.split("/").map(encodeURIComponent).join("/")}` : moduleUrl);
    if (url) return url;
  }
  const expected = 'an absolute URL or path, such as new URL("./job.ts", import.meta.url)';
  throw refusal(moduleUrl, "spawn a thread from", expected);
}

/** Fails in the spawner, which may be about to block waiting for the thread and so never hear of it otherwise. */
function requireReadable(urls: URL[]): void {
  if (Deno.build.standalone) return;
  const paths = urls
    .filter((url) => url.protocol === "file:")
    .filter((path) => Deno.permissions.requestSync({ name: "read", path }).state !== "granted")
    .map((url) => decodeURIComponent(url.pathname));
  if (paths.length === 0) return;
  throw new Deno.errors.NotCapable(
    `Cannot spawn a thread: Deno needs read access to load its modules; run again with --allow-read=${paths.join(",")}`,
  );
}

function restoreError(error: unknown, fields: Record<string, unknown> = {}): unknown {
  if (!(error instanceof Error) || error instanceof DOMException) return error;
  const { name, ...rest } = fields;
  if (typeof name === "string" && name !== error.name) {
    if (Object.hasOwn(Deno.errors, name)) {
      Object.setPrototypeOf(error, Deno.errors[name as keyof typeof Deno.errors].prototype);
    }
    error.name = name;
  }
  return Object.assign(error, rest);
}

/** A function running in parallel with its spawner, in a worker of its own. `T` is the type of its result. */
export class Thread<T = unknown> {
  /** The number that {@linkcode Thread.currentId} has on this thread. */
  readonly id: number;
  readonly #worker: { unref(): void };
  readonly #phase = new Int32Array(new SharedArrayBuffer(4));
  readonly #descendants = new IdSet();
  readonly #ended = Promise.withResolvers<void>();
  readonly #terminated = new Int32Array(new SharedArrayBuffer(4));
  #outcome: Outcome | undefined;
  #detached = false;

  private constructor(moduleUrl: URL, argument: unknown) {
    const bootstrapPath = findBootstrap();
    const bootstrapUrl = new URL(bootstrapPath, import.meta.url);
    requireReadable([moduleUrl, new URL(".", bootstrapUrl)]);
    const workerData: Launch = {
      bootstrapUrl: bootstrapUrl.href,
      moduleUrl: moduleUrl.href,
      bundled: !/^\.\/bootstrap\.[jt]s$/.test(bootstrapPath),
      boxed: new Map([["argument", argument]]),
      phase: this.#phase,
      records: shareRecords(),
      families: [...running.families, this.#descendants.buffer],
      terminations: [...current.terminations, this.#terminated],
    };
    // Unlike a Web Worker, this kind says when it has exited, and can be told not to keep the process alive.
    // It is fetched here because loading it takes milliseconds that a program without threads should not pay.
    const { Worker, SHARE_ENV } = process.getBuiltinModule("node:worker_threads");
    // Copying the environment, the default, would ask for --allow-env. The lookup widens the symbol's type.
    const options = { workerData, env: SHARE_ENV } as ConstructorParameters<typeof Worker>[1];
    let worker: InstanceType<typeof Worker>;
    try {
      worker = new Worker(new URL(`data:text/javascript,${encodeURIComponent(ENTRY)}`), options);
    } catch (cause) {
      throw startError(argument, cause);
    }
    this.id = worker.threadId + 1;
    this.#worker = worker;
    running.children.add(this.#phase);

    worker.on("message", (message?: { outcome?: Outcome }) => {
      if (message?.outcome) this.#settle(message.outcome);
    });
    worker.on("error", (error) => this.#settle({ error }));
    worker.on("exit", (code) => this.#end(`Thread ${this.id} exited with code ${code} before it had a result`));
  }

  /**
   * Starts a thread that calls the default export of the module at `moduleUrl` with a structured clone of `argument`.
   * The thread ends when that function returns or throws, or its promise settles.
   */
  static spawn<T = unknown>(moduleUrl: URL | string, argument?: unknown): Thread<T> {
    return new Thread<T>(resolveModule(moduleUrl), argument);
  }

  /** The calling thread's ID, a positive integer. The main thread's is 1. */
  static get currentId(): number {
    return current.id;
  }

  /** Ends the calling thread at once with `value` as its result. No `finally` block or `using` disposal runs. */
  static exit(value?: unknown): never {
    if (!current.exit) throw new Error("Cannot exit this thread: it was not started by Thread.spawn");
    return current.exit(value);
  }

  /** Whether the thread has yet to end. It is up to date even if the caller never yields to its event loop. */
  get running(): boolean {
    return Atomics.load(this.#phase, 0) === RUNNING;
  }

  /**
   * Resolves to the thread's result, or rejects with its error, after what it posted to this thread's ports has been
   * delivered. It may be called more than once. Aborting gives up the wait and leaves the thread running.
   */
  async join(options: AbortOptions = {}): Promise<T> {
    const signal = checkSignal(options, "join a thread");
    if (this.#detached) throw new Error(`Cannot join thread ${this.id}: it has been detached`);
    while (!await until(this.#ended.promise, Infinity, signal)) signal?.throwIfAborted();
    const outcome = this.#outcome!;
    if ("error" in outcome) throw outcome.error;
    return outcome.value as T;
  }

  /** Gives up the result and lets the thread run to its end. If it fails, the error is printed. */
  detach(): void {
    if (this.#detached) return;
    this.#detached = true;
    this.#ended.promise.then(() => {
      const outcome = this.#outcome!;
      if (!("error" in outcome) || this.#terminated[0]) return;
      console.error(`Detached thread ${this.id} failed:`, outcome.error);
    });
  }

  /**
   * Ends the thread, and the threads that it spawned: `join` rejects, and mutexes that they hold are abandoned. One that
   * is computing runs on until it next awaits an event, locks, waits, signals, posts or uses an `AtomicUint32`. Does
   * nothing if the thread has ended.
   */
  terminate(): void {
    if (Atomics.compareExchange(this.#phase, 0, RUNNING, GONE) !== RUNNING) return;
    Atomics.store(this.#terminated, 0, 1);
    Atomics.notify(this.#terminated, 0);
    // Not the worker's own `terminate`, which stops only an idle one and leaves a busy one unable to exit.
    this.#worker.unref();
    this.#end(`Thread ${this.id} was terminated`);
  }

  #settle(outcome: Outcome): void {
    if (this.#outcome) return;
    outcome = revive(outcome);
    this.#outcome = "error" in outcome ? { error: restoreError(outcome.error, outcome.fields) } : outcome;
    Atomics.compareExchange(this.#phase, 0, RUNNING, ENDED);
    Promise.resolve().then(flushInboxes).then(this.#ended.resolve, this.#ended.resolve);
  }

  /** Gives up on the worker. `reason` is the thread's error, unless it has an outcome already. */
  #end(reason: string): void {
    Atomics.store(this.#phase, 0, GONE);
    running.children.delete(this.#phase);
    for (const id of [this.id, ...this.#descendants.read()]) markEnded(id);
    this.#settle({ error: new Error(reason) });
  }
}
