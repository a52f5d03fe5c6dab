import { X } from "../../../ffi/xlib_types.ts";
import type { Point } from "../../base/rect.ts";
import { readPropertyPart } from "../properties.ts";
import { type Answer, IncomingTransfer } from "../selection/incoming_transfer.ts";
import type { Peer } from "../selection/peer.ts";
import { ACCEPTS, actionAtom, actionOf, type DragAction, HAS_TYPE_LIST, SELECTION, tell } from "./xdnd.ts";

/** In `XdndStatus`, asks for every move: the answer differs from widget to widget. */
const WANTS_POSITIONS = 2;
/** Each name that is new to us costs a round trip, so an endless list is cut short. */
const MAX_LISTED_ATOMS = 256;
const MAX_BYTES = 256 * 1024 * 1024;

/** Answers a drop. Sources wait for this, and some cannot drag again without it. */
export function sendFinished({ connection }: Peer, source: number, window: number, taken?: DragAction): void {
  if (connection.closed) return;
  tell(connection, { window: source }, "XdndFinished", [window, taken ? ACCEPTS : 0, actionAtom(connection, taken)]);
}

/** A drag that has entered one of our windows: the target's end of XDND. */
export class IncomingDrag {
  readonly source: number;
  readonly window: number;
  /** The names of the forms that the source offers. */
  readonly types: readonly string[];
  /** Where the pointer is on the screen. */
  position: Point = { x: 0, y: 0 };
  /** What the user asks for. */
  proposed: DragAction = "copy";
  /** The time stamp of the latest message. Asked as of any other, a source may give an earlier drag's data. */
  time = 0;
  readonly #peer: Peer;
  readonly #vanished = new AbortController();
  readonly #stopWatching: () => void;

  /** Takes the words of an `XdndEnter`. */
  constructor(peer: Peer, window: number, [source, flags, ...firstTypes]: Uint32Array) {
    const { connection } = peer;
    this.#peer = peer;
    this.source = source;
    this.window = window;
    const atoms = flags & HAS_TYPE_LIST ? this.#readAtoms("XdndTypeList") : firstTypes;
    this.types = atoms.flatMap((atom) => connection.atoms.name(atom) ?? []);
    const watch = (type: number): void => {
      if (type === X.DestroyNotify) this.#vanish();
    };
    this.#stopWatching = connection.listen(source, watch, X.StructureNotifyMask);
  }

  /** Aborts if the source's window is destroyed. */
  get vanished(): AbortSignal {
    return this.#vanished.signal;
  }

  /** Takes the words of an `XdndPosition`. */
  moveTo([, , place, time, action]: Uint32Array): void {
    this.position = { x: place >> 16, y: place << 16 >> 16 };
    this.time = time;
    this.proposed = actionOf(this.#peer.connection, action);
  }

  /** Whether the target may choose an action. The protocol always allows a copy. */
  allows(action: DragAction): boolean {
    if (action === this.proposed || action === "copy") return true;
    return this.#readAtoms("XdndActionList").includes(actionAtom(this.#peer.connection, action));
  }

  /** Answers a position with what a drop there would do. */
  sendStatus(action: DragAction | undefined): void {
    const { connection } = this.#peer;
    const words = [this.window, WANTS_POSITIONS | (action ? ACCEPTS : 0), 0, 0, actionAtom(connection, action)];
    tell(connection, { window: this.source }, "XdndStatus", words, () => this.#vanish());
  }

  /** The data in one form. It rejects if the source vanishes, or is silent for `timeout` milliseconds. */
  async read(type: string, timeout: number): Promise<Answer | undefined> {
    const limits = { timeout, maxBytes: MAX_BYTES, signal: this.vanished };
    return await new IncomingTransfer(this.#peer, SELECTION, type, this.time, limits).result;
  }

  /** Stops watching the source. */
  dispose(): void {
    this.#stopWatching();
  }

  #vanish(): void {
    this.#vanished.abort(new Error("the program that it came from has gone"));
  }

  #readAtoms(property: string): number[] {
    const list = readPropertyPart(this.#peer.connection, this.source, property, { length: MAX_LISTED_ATOMS * 4 });
    return list?.data instanceof Uint32Array ? [...list.data] : [];
  }
}
