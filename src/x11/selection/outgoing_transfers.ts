import type { Struct } from "../../../ffi/memory.ts";
import { X, XPropertyEvent } from "../../../ffi/xlib_types.ts";
import { deleteProperty, type RawProperty, writeProperty } from "../properties.ts";
import type { Peer } from "./peer.ts";

/** Small enough for `writeProperty` to send as one request, so that a requestor never sees half a chunk. */
const CHUNK_BYTES = 192 * 1024;
/** How long a requestor may leave a chunk unread before its transfer is dropped. */
const STALL_MS = 10_000;

/** Puts answers on requestors' windows: small ones whole, large ones a chunk at a time (INCR). */
export class OutgoingTransfers {
  /** Each is called whenever data is sent. */
  readonly progressListeners: Set<() => void> = new Set();
  readonly #peer: Peer;
  /** What ends each transfer under way, by window and property. */
  readonly #transfers = new Map<string, () => void>();

  constructor(peer: Peer) {
    this.#peer = peer;
  }

  /** Stores an answer, or starts its transfer. Returns false if the window has gone or the server has no room. */
  send(window: number, property: string, answer: RawProperty): boolean {
    const { connection } = this.#peer;
    const key = `${window} ${property}`;
    // A requestor that uses a property again has given up on what was coming there.
    this.#transfers.get(key)?.();
    const error = connection.check(() => {
      if (answer.data.byteLength > CHUNK_BYTES) this.#start(key, window, property, answer);
      else writeProperty(connection, window, property, answer.type, answer.data);
    });
    if (error) {
      this.#transfers.get(key)?.();
      connection.ignoringErrors(() => deleteProperty(connection, window, property));
    }
    this.#reportProgress();
    return !error;
  }

  #start(key: string, window: number, property: string, { type, data }: RawProperty): void {
    const { connection } = this.#peer;
    let sent = 0;
    const end = (): void => {
      if (this.#transfers.get(key) !== end) return;
      this.#transfers.delete(key);
      wait.end();
      stopListening();
    };
    const listener = (eventType: number, event: Struct): void => {
      if (eventType === X.DestroyNotify) return end();
      if (eventType !== X.PropertyNotify || event.int(XPropertyEvent.state) !== X.PropertyDelete) return;
      if (event.uint(XPropertyEvent.atom) !== connection.atoms.id(property)) return;
      const chunk = data.subarray(sent, sent + CHUNK_BYTES / data.BYTES_PER_ELEMENT);
      sent += chunk.length;
      connection.ignoringErrors(() => writeProperty(connection, window, property, type, chunk, "append"), end);
      if (chunk.length === 0) end();
      else wait.renew();
      this.#reportProgress();
    };
    const wait = this.#peer.wait(STALL_MS, end);
    const stopListening = connection.listen(window, listener, X.PropertyChangeMask | X.StructureNotifyMask);
    this.#transfers.set(key, end);
    writeProperty(connection, window, property, "INCR", Uint32Array.of(Math.min(data.byteLength, 0x7fffffff)));
  }

  #reportProgress(): void {
    for (const listener of this.progressListeners) listener();
  }
}
