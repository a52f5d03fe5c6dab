import type { Struct } from "../../../ffi/memory.ts";
import { X, XPropertyEvent, XSelectionEvent } from "../../../ffi/xlib_types.ts";
import { ClipboardError, type ReadLimits } from "../clipboard.ts";
import { deleteProperty, readPropertyPart } from "../properties.ts";
import { disconnected, type HiddenWindow, type Peer, type Wait } from "./peer.ts";

/** A selection in one form. */
export interface Answer {
  /** The name of the type that the owner gave it. */
  readonly type: string;
  readonly bytes: Uint8Array<ArrayBuffer>;
}

const PART_BYTES = 1024 * 1024;
const SLICE_BYTES = 2 * PART_BYTES;
/** How long an abandoned transfer's window is kept for its owner to finish with. */
const LINGER_MS = 30_000;
/** How long a refusal waits for the owner to finish, so that one that serves a reader at a time is free again. */
const REFUSAL_DELAY_MS = 1000;

/** The error for data past the reader's limit. */
export function tooLarge(selection: string, maxBytes: number): ClipboardError {
  return new ClipboardError("tooLarge", `Cannot read ${selection}: it holds more than maxBytes, ${maxBytes} bytes`);
}

/**
 * One request to a selection's owner. Each has a window of its own, so a late answer cannot be taken for another's.
 *
 * A transfer that is given up goes on discarding what arrives, unread: simple owners such as xclip die if the window
 * vanishes under them, and never serve again if it stops taking data.
 */
export class IncomingTransfer {
  readonly #peer: Peer;
  readonly #selection: string;
  readonly #limits: ReadLimits;
  readonly #result = Promise.withResolvers<Answer | undefined>();
  readonly #window: HiddenWindow;
  #wait: Wait;
  #incremental = false;
  #type: string | undefined;
  /** The data so far; `undefined` once it is being discarded. */
  #parts: Uint8Array[] | undefined = [];
  #size = 0;
  #refusal: ClipboardError | undefined;

  /** Asks for `selection` as `target`. */
  constructor(peer: Peer, selection: string, target: string, time: number, limits: ReadLimits) {
    limits.signal?.throwIfAborted();
    if (!peer.connected) throw disconnected();
    this.#peer = peer;
    this.#selection = selection;
    this.#limits = limits;
    this.#window = peer.createWindow((type, event) => this.#handle(type, event));
    // The selection's name serves for the property too, which saves making an atom.
    peer.requestConversion(selection, target, this.#window.id, selection, time);
    this.#wait = this.#waitToAbandon(
      limits.timeout,
      () => new ClipboardError("timeout", `Cannot read ${selection}: its owner was silent for ${limits.timeout} ms`),
    );
    limits.signal?.addEventListener("abort", this.#abort);
  }

  /** The answer; `undefined` if there is no owner, or it has no such form. */
  get result(): Promise<Answer | undefined> {
    return this.#result.promise;
  }

  #handle(type: number, event: Struct): void {
    const property = this.#peer.connection.atoms.id(this.#selection);
    if (type === X.SelectionNotify && !this.#incremental) {
      if (event.uint(XSelectionEvent.property) === 0) this.#finish();
      else this.#takeAnswer();
    } else if (type === X.PropertyNotify && this.#incremental) {
      const isNew = event.int(XPropertyEvent.state) !== X.PropertyDelete;
      if (isNew && event.uint(XPropertyEvent.atom) === property) this.#takeChunk();
    }
  }

  #takeAnswer(): void {
    const head = this.#peek();
    if (head?.type !== "INCR") {
      if (head) this.#take(head);
      return this.#finish();
    }
    // The value is a lower bound on the size. Deleting it starts the transfer.
    if (this.#parts && head.firstItem > this.#limits.maxBytes) {
      this.#refuse();
      return this.#finish();
    }
    this.#incremental = true;
    if (this.#parts) this.#wait.renew();
    deleteProperty(this.#peer.connection, this.#window.id, this.#selection);
  }

  #takeChunk(): void {
    const head = this.#peek();
    if (!head) return;
    const wasReading = this.#parts !== undefined;
    this.#take(head);
    if (head.size === 0) return this.#finish();
    if (this.#parts) return this.#wait.renew();
    if (!wasReading) return;
    this.#wait.end();
    this.#wait = this.#waitToAbandon(REFUSAL_DELAY_MS, () => this.#refusal);
  }

  #peek(): Head | undefined {
    const part = readPropertyPart(this.#peer.connection, this.#window.id, this.#selection, { length: 4 });
    return part && { type: part.type, size: part.data.byteLength + part.bytesAfter, firstItem: part.data[0] ?? 0 };
  }

  /** Removes the property, and keeps its data if that is wanted and within the limit. */
  #take({ type, size }: Head): void {
    const { connection } = this.#peer;
    this.#type ??= type;
    let left = size;
    for (let offset = 0; this.#parts && left > 0; offset += PART_BYTES) {
      if (this.#size + left > this.#limits.maxBytes) {
        this.#refuse();
        break;
      }
      const options = { offset, length: PART_BYTES, delete: true };
      const part = readPropertyPart(connection, this.#window.id, this.#selection, options);
      if (!part) return;
      this.#parts.push(new Uint8Array(part.data.buffer));
      this.#size += part.data.byteLength;
      left = part.bytesAfter;
      if (left === 0) return;
    }
    deleteProperty(connection, this.#window.id, this.#selection);
  }

  #refuse(): void {
    this.#parts = undefined;
    this.#refusal = tooLarge(this.#selection, this.#limits.maxBytes);
  }

  #finish(): void {
    if (!this.#peer.connected) this.#result.reject(disconnected());
    else if (this.#refusal) this.#result.reject(this.#refusal);
    else if (!this.#parts || this.#type === undefined) this.#result.resolve(undefined);
    else this.#result.resolve(assemble(this.#type, this.#parts, this.#size));
    this.#stopReading();
    this.#window.destroy();
  }

  #waitToAbandon(timeout: number, reason: () => unknown): Wait {
    return this.#peer.wait(timeout, (failure) => {
      if (failure === "timeout") return this.#abandon(reason());
      this.#result.reject(disconnected());
      this.#stopReading();
    });
  }

  readonly #abort = (): void => this.#abandon(this.#limits.signal!.reason);

  #abandon(reason: unknown): void {
    this.#result.reject(reason);
    this.#stopReading();
    this.#wait = this.#peer.wait(LINGER_MS, () => this.#window.destroy(), { background: true });
  }

  #stopReading(): void {
    this.#parts = undefined;
    this.#wait.end();
    this.#limits.signal?.removeEventListener("abort", this.#abort);
  }
}

/** What can be learnt of a property without fetching its data. */
interface Head {
  readonly type: string;
  readonly size: number;
  readonly firstItem: number;
}

/** Joins the parts a slice at a time: filling many megabytes of fresh memory at once would freeze the interface. */
async function assemble(type: string, parts: readonly Uint8Array[], size: number): Promise<Answer> {
  const bytes = new Uint8Array(size);
  let offset = 0;
  let sliceEnd = SLICE_BYTES;
  for (const part of parts) {
    if (offset >= sliceEnd) {
      await new Promise((resolve) => setImmediate(resolve));
      sliceEnd = offset + SLICE_BYTES;
    }
    bytes.set(part, offset);
    offset += part.length;
  }
  return { type, bytes };
}
