import { utf8 } from "../../../ffi/memory.ts";
import { ClipboardError, type Contents, PROTOCOL_TARGETS, type ReadLimits, UTF8_TARGETS } from "../clipboard.ts";
import type { Connection } from "../connection.ts";
import type { EventLoop } from "../event_loop.ts";
import { type Answer, IncomingTransfer, tooLarge } from "./incoming_transfer.ts";
import { Offer } from "./offer.ts";
import { OutgoingTransfers } from "./outgoing_transfers.ts";
import { Owner } from "./owner.ts";
import { disconnected, Peer } from "./peer.ts";

/** The targets to try for text. Bare text/plain is last, as nothing states its encoding. */
const TEXT_TARGETS = ["UTF8_STRING", "text/plain;charset=utf-8", "STRING", "text/plain"];
/** Each name that is new to us costs a round trip, so an endless list of targets is cut short. */
const MAX_TARGETS = 1024;

const parties = new WeakMap<Connection, { peer: Peer; transfers: OutgoingTransfers }>();

/** What a connection's selections share, since a requestor may use one property for all. */
export function partiesOf(connection: Connection, loop: EventLoop): { peer: Peer; transfers: OutgoingTransfers } {
  if (!parties.has(connection)) {
    const peer = new Peer(connection, loop);
    parties.set(connection, { peer, transfers: new OutgoingTransfers(peer) });
  }
  return parties.get(connection)!;
}

function isPlainText(type: string): boolean {
  return TEXT_TARGETS.includes(type) || type === "TEXT" || type === "C_STRING";
}

/** The server refuses a time that is still to come, as that of a forged event may be. */
function earlier(now: number, time: number | undefined): number {
  return time !== undefined && (time - now | 0) < 0 ? time : now;
}

/** One X selection, read and written by the conventions of ICCCM section 2. */
export class Selection {
  readonly #name: string;
  readonly #peer: Peer;
  readonly #owner: Owner;
  /** How many calls are waiting for their time stamp. */
  #waiting = 0;
  /** The latest offer that replaced another in place, until the server has been told. */
  #unannounced: { offer: Offer; inputTime: number | undefined } | undefined;

  constructor(connection: Connection, loop: EventLoop, name: "CLIPBOARD" | "PRIMARY") {
    const { peer, transfers } = partiesOf(connection, loop);
    this.#name = name;
    this.#peer = peer;
    this.#owner = new Owner(peer, transfers, name);
  }

  /** What this process serves, while it is the owner. */
  get contents(): Contents | undefined {
    return this.#owner.offer?.contents;
  }

  /** Takes the selection: as of the key or click that asked for it if there was one, so that a later copy elsewhere wins. */
  async write(contents: Contents, inputTime: number | undefined): Promise<void> {
    const offer = new Offer(contents);
    const canReplace = this.#name === "PRIMARY" && this.#owner.offer && this.#waiting === 0 && this.#peer.connected;
    if (canReplace) return this.#replace(offer, inputTime);
    if (await this.#inTurn((now) => this.#owner.acquire(offer, earlier(now, inputTime)))) return;
    if (!this.#peer.connected) throw disconnected();
    throw new ClipboardError("taken", `Cannot write ${this.#name}: another program has copied something since`);
  }

  /** The selection as one type, if it has that form. */
  read(type: string, limits: ReadLimits): Promise<Uint8Array | undefined> {
    return this.#inTurn(async (time) => {
      if (UTF8_TARGETS.includes(type)) return await this.#readText(time, limits);
      const isOurs = this.#owner.offer !== undefined;
      const answer = await this.#convert(type, time, limits);
      if (!answer || answer.type === type || isOurs) return answer?.bytes;
      // Some owners label their answers loosely (Tk). Others send the one thing they have whatever is asked (xclip).
      const targets = await this.#targets(time, { ...limits, maxBytes: Math.max(limits.maxBytes, MAX_TARGETS * 4) });
      return targets?.includes(type) === false ? undefined : answer.bytes;
    });
  }

  /** The types that {@linkcode read} can give. */
  types(limits: ReadLimits): Promise<string[]> {
    return this.#inTurn(async (time) => {
      const targets = (await this.#targets(time, limits) ?? []).filter((name) => !PROTOCOL_TARGETS.includes(name));
      if (targets.some((name) => TEXT_TARGETS.includes(name))) targets.push("text/plain");
      return [...new Set(targets)];
    });
  }

  /** Lets earlier calls take effect, then has a clipboard manager copy the clipboard if it is ours. */
  async handOver(): Promise<void> {
    const saves = this.#name === "CLIPBOARD";
    if (this.#waiting === 0 && !(saves && this.#owner.offer)) return;
    await this.#inTurn((time) => saves ? this.#owner.saveToManager(time) : undefined);
  }

  /** Starts `action` after every earlier call's, and when any earlier change of owner is known. */
  #inTurn<T>(action: (time: number) => T | Promise<T>): Promise<T> {
    this.#waiting++;
    return this.#peer.atServerTime((time) => {
      this.#waiting--;
      return action(time);
    });
  }

  /**
   * Serves a new offer at once. The selection is acquired anew later, once for a burst of changes, which also takes
   * it back if it had just been lost.
   */
  #replace(offer: Offer, inputTime: number | undefined): void {
    const isScheduled = this.#unannounced !== undefined;
    this.#owner.offer = offer;
    this.#unannounced = { offer, inputTime };
    if (isScheduled) return;
    this.#peer.atServerTime((now) => {
      const latest = this.#unannounced!;
      this.#unannounced = undefined;
      this.#owner.acquire(latest.offer, earlier(now, latest.inputTime));
    }).catch(() => {/* The display has gone, and the selection with it. */});
  }

  async #readText(time: number, limits: ReadLimits): Promise<Uint8Array | undefined> {
    for (const target of TEXT_TARGETS) {
      const answer = await this.#convert(target, time, limits);
      if (!answer) continue;
      if (answer.type === "STRING") return utf8(new TextDecoder("latin1").decode(answer.bytes));
      return isPlainText(answer.type) ? answer.bytes : undefined;
    }
    return undefined;
  }

  async #targets(time: number, limits: ReadLimits): Promise<string[] | undefined> {
    limits.signal?.throwIfAborted();
    if (this.#owner.offer) return this.#owner.offer.targets;
    const answer = await this.#convert("TARGETS", time, limits);
    if (answer?.type !== "ATOM" && answer?.type !== "TARGETS") return undefined;
    if (!this.#peer.connected) throw disconnected();
    const atoms = new Uint32Array(answer.bytes.buffer, 0, Math.min(answer.bytes.length >> 2, MAX_TARGETS));
    return [...atoms].flatMap((atom) => this.#peer.connection.atoms.name(atom) ?? []);
  }

  #convert(target: string, time: number, limits: ReadLimits): Promise<Answer | undefined> | Answer | undefined {
    const { offer } = this.#owner;
    if (!offer) return new IncomingTransfer(this.#peer, this.#name, target, time, limits).result;
    limits.signal?.throwIfAborted();
    const answer = offer.convert(target);
    if (answer && answer.data.length > limits.maxBytes) throw tooLarge(this.#name, limits.maxBytes);
    return answer && { type: answer.type, bytes: new Uint8Array(answer.data) };
  }
}
