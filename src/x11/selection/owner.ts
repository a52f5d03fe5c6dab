import { Struct } from "../../../ffi/memory.ts";
import { X, XEvent, XSelectionClearEvent, XSelectionEvent, XSelectionRequestEvent } from "../../../ffi/xlib_types.ts";
import { type RawProperty, readPropertyPart, writeAtoms, writeProperty } from "../properties.ts";
import type { Offer } from "./offer.ts";
import type { OutgoingTransfers } from "./outgoing_transfers.ts";
import type { Peer } from "./peer.ts";

/** Room for 1024 conversions in one MULTIPLE request. */
const MAX_PAIR_BYTES = 8192;
/** How long a clipboard manager may stay silent, and how long it may take in all. */
const MANAGER_SILENCE_MS = 2000;
const MANAGER_TOTAL_MS = 10_000;
/** Server times wrap at 32 bits, so only those less than this far apart can be ordered. */
const COMPARABLE_MS = 2 ** 31;

/** Takes one selection and answers the requests for it. */
export class Owner {
  /** What is served; `undefined` while this process is not the owner. */
  offer: Offer | undefined;
  readonly #peer: Peer;
  readonly #transfers: OutgoingTransfers;
  readonly #selection: string;
  /** The server time of the latest acquisition. */
  #time = 0;
  /** When this unbroken spell of ownership began, by the server's clock and by ours. */
  #since = { server: 0, local: 0 };
  readonly #givenWindow: number | undefined;
  #stopListening: (() => void) | undefined;

  /** It owns the selection through `window`, by default the peer's. */
  constructor(peer: Peer, transfers: OutgoingTransfers, selection: string, window?: number) {
    this.#givenWindow = window;
    this.#peer = peer;
    this.#transfers = transfers;
    this.#selection = selection;
  }

  /**
   * Becomes the owner as of a server time; false if another client has a later claim. An owner acquires anew for each new
   * value, which is how clipboard managers learn of it. That costs no round trip, as a loss would come as an event.
   */
  acquire(offer: Offer, asOf: number): boolean {
    // The server ignores a time before that of the last change, even if that change was our own.
    const isBehind = (asOf - this.#time | 0) < 0 && performance.now() - this.#since.local < COMPARABLE_MS;
    const time = this.offer && isBehind ? this.#time : asOf;
    const { connection } = this.#peer;
    const window = this.#window;
    this.#stopListening ??= connection.listen(window, (type, event) => this.#handle(type, event));
    const selection = BigInt(connection.atoms.id(this.#selection));
    connection.x.XSetSelectionOwner(connection.display, selection, BigInt(window), BigInt(time));
    if (!this.offer) {
      if (this.#peer.ownerOf(this.#selection) !== window) return false;
      this.#since = { server: time, local: performance.now() };
    }
    this.offer = offer;
    this.#time = time;
    return true;
  }

  /** Asks the clipboard manager, if there is one, to copy the offer. Resolves when it has, or has taken too long. */
  saveToManager(time: number): Promise<void> | undefined {
    const peer = this.#peer;
    const { connection, window } = peer;
    if (!this.offer || peer.ownerOf("CLIPBOARD_MANAGER") === 0) return undefined;
    writeAtoms(connection, window, "SAVE_TARGETS", this.offer.targets);
    peer.requestConversion("CLIPBOARD_MANAGER", "SAVE_TARGETS", window, "SAVE_TARGETS", time);
    return new Promise((resolve) => {
      const finish = (): void => {
        silence.end();
        total.end();
        stopListening();
        this.#transfers.progressListeners.delete(silence.renew);
        resolve();
      };
      const silence = peer.wait(MANAGER_SILENCE_MS, finish);
      const total = peer.wait(MANAGER_TOTAL_MS, finish);
      const stopListening = connection.listen(window, (type) => type === X.SelectionNotify && finish());
      this.#transfers.progressListeners.add(silence.renew);
    });
  }

  /** Stops answering. The selection itself goes with its window. */
  dispose(): void {
    this.offer = undefined;
    this.#stopListening?.();
  }

  get #window(): number {
    return this.#givenWindow ?? this.#peer.window;
  }

  #handle(type: number, event: Struct): void {
    const selection = this.#peer.connection.atoms.id(this.#selection);
    if (type === X.SelectionRequest && event.uint(XSelectionRequestEvent.selection) === selection) {
      this.#answer(event);
    } else if (type === X.SelectionClear && event.uint(XSelectionClearEvent.selection) === selection) {
      // The selection may have been taken back since the event was sent.
      if (this.#peer.ownerOf(this.#selection) !== this.#window) this.offer = undefined;
    }
  }

  #answer(request: Struct): void {
    const { connection } = this.#peer;
    const requestor = request.uint(XSelectionRequestEvent.requestor);
    const target = request.uint(XSelectionRequestEvent.target);
    const named = request.uint(XSelectionRequestEvent.property);
    const time = request.uint(XSelectionRequestEvent.time);
    // Clients from before ICCCM name no property, and expect the target's name to be used.
    const property = named || target;
    const reply = new Struct(XEvent.sizeof)
      .setInt(XEvent.type, X.SelectionNotify)
      .setLong(XSelectionEvent.requestor, requestor)
      .setLong(XSelectionEvent.selection, request.uint(XSelectionRequestEvent.selection))
      .setLong(XSelectionEvent.target, target)
      .setLong(XSelectionEvent.time, time);
    try {
      if (!this.#ownedAt(time)) return;
      const stored = target === connection.atoms.id("MULTIPLE")
        ? named !== 0 && this.#storeEach(requestor, named)
        : this.#store(requestor, target, property);
      if (stored) reply.setLong(XSelectionEvent.property, property);
    } finally {
      // Even if the program's function threw, the requestor is not left waiting.
      if (this.#peer.connected) {
        connection.ignoringErrors((display) => connection.x.XSendEvent(display, BigInt(requestor), 0, 0n, reply.bytes));
      }
    }
  }

  #ownedAt(time: number): boolean {
    if (!this.offer) return false;
    const { server, local } = this.#since;
    return time === 0 || (time - server | 0) >= 0 || performance.now() - local >= COMPARABLE_MS;
  }

  /** Serves MULTIPLE: the property holds pairs of a target and the property to put it in. */
  #storeEach(requestor: number, property: number): boolean {
    const { connection } = this.#peer;
    const name = connection.atoms.name(property);
    if (!name) return false;
    const list = readPropertyPart(connection, requestor, name, { length: MAX_PAIR_BYTES });
    if (!(list?.data instanceof Uint32Array) || list.bytesAfter > 0 || list.data.length % 2 !== 0) return false;
    const pairs = list.data;
    for (let i = 0; i < pairs.length; i += 2) {
      if (!this.#store(requestor, pairs[i], pairs[i + 1])) pairs[i] = 0;
    }
    if (!this.#peer.connected) return false;
    connection.ignoringErrors(() => writeProperty(connection, requestor, name, list.type, pairs));
    return true;
  }

  #store(requestor: number, target: number, property: number): boolean {
    if (!this.#peer.connected) return false;
    const { atoms } = this.#peer.connection;
    const targetName = atoms.name(target);
    const propertyName = atoms.name(property);
    if (!targetName || !propertyName) return false;
    const answer = this.#convert(targetName);
    return answer !== undefined && this.#peer.connected && this.#transfers.send(requestor, propertyName, answer);
  }

  #convert(target: string): RawProperty | undefined {
    const offer = this.offer!;
    // Listing SAVE_TARGETS tells a manager that it will be asked at exit, and need not copy every value at once.
    const saves = this.#selection === "CLIPBOARD";
    if (target === "SAVE_TARGETS" && saves) return { type: "NULL", data: new Uint32Array(0) };
    if (target === "TIMESTAMP") return { type: "INTEGER", data: Uint32Array.of(this.#time) };
    if (target !== "TARGETS") return offer.convert(target);
    const names = ["TARGETS", "TIMESTAMP", "MULTIPLE", ...saves ? ["SAVE_TARGETS"] : [], ...offer.targets];
    return { type: "ATOM", data: Uint32Array.from(names, (name) => this.#peer.connection.atoms.id(name)) };
  }
}
