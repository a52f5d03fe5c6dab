/**
 * Messages from any thread to one, through a queue in shared memory. Deno's own channels cannot do this job: a
 * MessagePort must be transferred, so it cannot sit inside a cloned value, and a BroadcastChannel drops messages once
 * its receiver is 256 behind.
 */

import { AbandonedMutexError, Mutex } from "./mutex.ts";
import { reasonOf } from "./refusals.ts";
import { register, revive, share } from "./shared.ts";
import { exitIfTerminated, reserve } from "./waiting.ts";

/** The cell with the number of bytes queued, which the receiver sleeps on. */
const LENGTH = 0;
const CLOSED = 1;
/** Each message follows its length in bytes. */
const HEADER_BYTES = 4;
const MAX_QUEUED_BYTES = 1 << 30;
/** Milliseconds of delivery after which a flood of messages gives the event loop a turn. */
const TIME_SLICE = 4;
/** Milliseconds that a terminated sender has to finish its post, before it is taken to have died in it. */
const SENDER_PATIENCE = 10_000;

interface Queue {
  cells: Int32Array;
  buffer: SharedArrayBuffer;
  mutex: Mutex;
}

interface Serializer {
  serialize(value: unknown): Uint8Array;
  deserialize(bytes: Uint8Array): unknown;
}

/** What Deno's `postMessage` is made of. */
interface DenoCore {
  serialize?(value: unknown): Uint8Array;
  deserialize?(bytes: Uint8Array, options: object): unknown;
  getCloneableDeserializers?(): unknown;
}

let serializer: Serializer | undefined;

/** The serializer behind `postMessage`, if Deno shows it. No public one carries shared memory, or a `Blob`. */
function findFullSerializer(): Serializer | undefined {
  const deno = Deno as unknown as { internal: symbol; [key: symbol]: { core?: DenoCore } | undefined };
  const { serialize, deserialize, getCloneableDeserializers } = deno[deno.internal]?.core ?? {};
  if (!serialize || !deserialize) return undefined;
  const options = { deserializers: getCloneableDeserializers?.() };
  return { serialize, deserialize: (bytes) => deserialize(bytes, options) };
}

/** A serializer made of public parts, which refuses whatever it cannot carry. */
function makePublicSerializer(): Serializer {
  const v8 = process.getBuiltinModule("node:v8");
  const { isDeepStrictEqual } = process.getBuiltinModule("node:util");
  const deserialize = (bytes: Uint8Array): unknown => {
    const reader = new v8.Deserializer(bytes);
    reader.readHeader();
    return reader.readValue();
  };
  const serialize = (value: unknown): Uint8Array => {
    const clone = structuredClone(value);
    // Not `v8.serialize`, which would copy a view of shared memory and say nothing.
    const writer = new v8.Serializer();
    let cause: unknown;
    try {
      writer.writeHeader();
      writer.writeValue(clone);
      const bytes = writer.releaseBuffer();
      if (isDeepStrictEqual(deserialize(bytes), clone)) return bytes;
    } catch (error) {
      cause = error;
    }
    throw new TypeError(
      `on Deno ${Deno.version.deno} a port cannot carry shared memory, or web objects such as a Blob; ` +
        "pass them in the thread's argument or result instead",
      { cause },
    );
  };
  return { serialize, deserialize };
}

function getSerializer(): Serializer {
  serializer ??= findFullSerializer() ?? makePublicSerializer();
  return serializer;
}

function lockQueue({ cells, mutex }: Queue): void {
  let deadline: number | undefined;
  for (;;) {
    try {
      mutex.lock();
      return;
    } catch (error) {
      if (!(error instanceof AbandonedMutexError)) throw error;
    }
    deadline ??= performance.now() + SENDER_PATIENCE;
    // A sender stores the length last, so one that died has left nothing to repair.
    if (performance.now() >= deadline && mutex.recover()) return;
    Atomics.wait(cells, CLOSED, Atomics.load(cells, CLOSED), 1);
  }
}

/** The queue for the Port that an Inbox is constructing. */
let opening: Queue | undefined;

/** The sending end of a stream of messages to a window. It can be passed to any thread. */
export class Port<T = unknown> {
  static {
    register("Port", () => new Port());
  }

  readonly #queue: Queue;
  readonly #bytes: Uint8Array;
  readonly #view: DataView;

  /** @internal Ports come from `window.port`; calling this throws. */
  constructor() {
    this.#queue = revive(share(this, "Port", () => {
      if (!opening) throw new TypeError("Cannot construct a Port: take one from window.port");
      return opening;
    }));
    this.#bytes = new Uint8Array(this.#queue.buffer);
    this.#view = new DataView(this.#queue.buffer);
  }

  /**
   * Sends a structured clone of `value`, without waiting for the receiver. Messages arrive in the order of posting.
   * They are dropped once the receiver has closed.
   */
  post(value: T): void {
    const { cells, buffer, mutex } = this.#queue;
    exitIfTerminated();
    if (Atomics.load(cells, CLOSED) !== 0) return;
    let message: Uint8Array;
    try {
      message = getSerializer().serialize(value);
    } catch (cause) {
      throw new TypeError(`Cannot post the message: ${reasonOf(cause)}`, { cause });
    }
    lockQueue(this.#queue);
    const start = Atomics.load(cells, LENGTH);
    try {
      const end = start + HEADER_BYTES + message.length;
      if (!reserve(buffer, end)) {
        throw new RangeError(`Cannot post ${message.length} bytes: a port holds at most 1 GiB of unread messages`);
      }
      this.#view.setUint32(start, message.length);
      this.#bytes.set(message, start + HEADER_BYTES);
      Atomics.store(cells, LENGTH, end);
    } finally {
      mutex.unlock();
    }
    // Every time, not only when the queue was empty: the sender who filled it may have been terminated just here.
    Atomics.notify(cells, LENGTH);
  }
}

const openInboxes = new Set<Pick<Inbox<unknown>, "flush">>();

/** Resolves when this thread's inboxes have delivered everything posted so far. */
export async function flushInboxes(): Promise<void> {
  await Promise.all(Array.from(openInboxes, (inbox) => inbox.flush()));
}

/**
 * The receiving end of a {@linkcode Port}. Waiting for messages does not keep the process alive.
 *
 * @internal
 */
export class Inbox<T> {
  /** What senders post to. */
  readonly port: Port<T>;
  readonly #deliver: (value: T) => void;
  readonly #queue: Queue;
  /** Settles when the messages taken from the queue so far have been delivered. */
  #delivered: Promise<void> = Promise.resolve();
  #closed = false;

  /** Calls `deliver` with each message, never from inside `post`. What it throws is reported as uncaught. */
  constructor(deliver: (value: T) => void) {
    this.#deliver = deliver;
    this.#queue = {
      cells: new Int32Array(new SharedArrayBuffer(8)),
      buffer: new SharedArrayBuffer(4096, { maxByteLength: MAX_QUEUED_BYTES }),
      mutex: new Mutex(),
    };
    opening = this.#queue;
    this.port = new Port();
    opening = undefined;
    openInboxes.add(this);
    this.#listen();
  }

  /** Resolves when everything posted so far has been delivered. */
  flush(): Promise<void> {
    const { cells, buffer, mutex } = this.#queue;
    if (Atomics.load(cells, LENGTH) === 0) return this.#delivered;
    lockQueue(this.#queue);
    try {
      const batch = new Uint8Array(buffer, 0, Atomics.load(cells, LENGTH)).slice();
      Atomics.store(cells, LENGTH, 0);
      this.#delivered = this.#delivered.then(() => this.#deliverAll(batch));
      return this.#delivered;
    } finally {
      mutex.unlock();
    }
  }

  /** Drops all undelivered and future messages. Closing twice is harmless. */
  close(): void {
    this.#closed = true;
    openInboxes.delete(this);
    Atomics.store(this.#queue.cells, CLOSED, 1);
    Atomics.notify(this.#queue.cells, LENGTH);
  }

  async #listen(): Promise<void> {
    const { cells } = this.#queue;
    while (!this.#closed) {
      const wait = Atomics.waitAsync(cells, LENGTH, 0);
      // With messages already waiting, wake through the event loop all the same, or a busy sender would starve it.
      await (wait.async ? wait.value : nextTurn());
      if (!this.#closed) await this.flush();
    }
  }

  async #deliverAll(batch: Uint8Array): Promise<void> {
    const codec = getSerializer();
    const view = new DataView(batch.buffer);
    let sliceEnd = performance.now() + TIME_SLICE;
    for (let offset = 0; offset < batch.length && !this.#closed;) {
      const start = offset + HEADER_BYTES;
      offset = start + view.getUint32(offset);
      try {
        this.#deliver(revive(codec.deserialize(batch.subarray(start, offset)) as T));
      } catch (error) {
        reportError(error);
      }
      if (performance.now() < sliceEnd) continue;
      await nextTurn();
      sliceEnd = performance.now() + TIME_SLICE;
    }
  }
}

function nextTurn(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}
