import type { Struct } from "../../../ffi/memory.ts";
import { X } from "../../../ffi/xlib_types.ts";
import type { Point } from "../../base/rect.ts";
import { type RawProperty, readClientMessage, writeAtoms, writeProperty } from "../properties.ts";
import { Offer } from "../selection/offer.ts";
import type { OutgoingTransfers } from "../selection/outgoing_transfers.ts";
import { Owner } from "../selection/owner.ts";
import type { Peer, Wait } from "../selection/peer.ts";
import { type Target, TargetFinder } from "./target_finder.ts";
import { ACCEPTS, actionAtom, actionOf, type DragAction, HAS_TYPE_LIST, SELECTION, tell } from "./xdnd.ts";

/** How long the target may stay silent once the button is up. */
const SILENCE_MS = 10_000;
const TYPES_IN_ENTER = 3;
/** From this version on, `XdndFinished` says what became of the drop. */
const VERSION_WITH_OUTCOME = 5;

/** Where the pointer is, and what the user allows there. */
export interface Aim {
  readonly point: Point;
  readonly time: number;
  /** The first is the one to propose. */
  readonly actions: readonly DragAction[];
}

/** Contents in the forms that XDND gives them. */
export class DragOffer extends Offer {
  override convert(target: string): RawProperty | undefined {
    // The program removes what was moved once the drag has ended, so there is only a yes to give.
    if (target === "DELETE") return { type: "NULL", data: new Uint32Array(0) };
    if (target !== "text/plain" || this.contents.items?.has(target)) return super.convert(target);
    // In a drag, text that names no encoding is Latin-1.
    const latin1 = super.convert("STRING");
    return latin1 && { type: target, data: latin1.data };
  }
}

/** One drag of ours: the source's end of XDND. */
export class OutgoingDrag {
  /** Hears what a drop would now do. */
  onStatus: (action: DragAction | undefined) => void = () => {};
  readonly #peer: Peer;
  readonly #transfers: OutgoingTransfers;
  readonly #window: number;
  readonly #offer: Offer;
  readonly #owner: Owner;
  readonly #finder: TargetFinder;
  readonly #result = Promise.withResolvers<DragAction | undefined>();
  readonly #stopListening: () => void;
  #phase: "dragging" | "released" | "dropped" | "ended" = "dragging";
  #aim: Aim | undefined;
  /** What the target was last told. It hears nothing more until it has answered. */
  #sent: Aim | undefined;
  #awaitsStatus = false;
  #target: Target | undefined;
  #stopWatchingTarget: (() => void) | undefined;
  #accepted: DragAction | undefined;
  #wait: Wait;

  /** `window` stands for the drag, and must serve no other: a late answer is then never taken for the wrong one's. */
  constructor(peer: Peer, transfers: OutgoingTransfers, window: number, offer: DragOffer, time: number) {
    const { connection } = peer;
    this.#peer = peer;
    this.#transfers = transfers;
    this.#window = window;
    this.#offer = offer;
    this.#finder = new TargetFinder(connection);
    this.#owner = new Owner(peer, transfers, SELECTION, window);
    this.#wait = peer.wait(Infinity, () => this.cancel());
    this.#stopListening = connection.listen(window, (type, event) => {
      if (type === X.ClientMessage) this.#takeMessage(event);
    });
    writeAtoms(connection, window, "XdndTypeList", offer.targets);
    if (!this.#owner.acquire(offer, time)) this.cancel();
  }

  /** What the target did; `undefined` if nothing took the drop. */
  get result(): Promise<DragAction | undefined> {
    return this.#result.promise;
  }

  /** Follows the pointer and the modifiers. */
  moveTo(aim: Aim): void {
    if (this.#phase !== "dragging") return;
    const target = this.#finder.at(aim.point);
    this.#aim = aim;
    if (target !== this.#target) {
      this.#leave();
      if (target) this.#enter(target);
    }
    this.#advance();
  }

  /** Drops, once the target has said that it takes a drop at this last place. */
  release(aim: Aim): void {
    this.moveTo(aim);
    if (this.#phase !== "dragging") return;
    this.#phase = "released";
    this.#wait.end();
    this.#wait = this.#peer.wait(SILENCE_MS, () => this.cancel());
    this.#transfers.progressListeners.add(this.#wait.renew);
    this.#advance();
  }

  /** Ends the drag with nothing taken. */
  cancel(): void {
    this.#end(undefined);
  }

  #enter(target: Target): void {
    const { connection } = this.#peer;
    const types = this.#offer.targets;
    const firstTypes = types.slice(0, TYPES_IN_ENTER).map((type) => connection.atoms.id(type));
    const watch = (type: number): void => {
      if (type === X.DestroyNotify) this.#lose(target);
    };
    this.#target = target;
    this.#stopWatchingTarget = connection.listen(target.destination, watch, X.StructureNotifyMask);
    this.#tell("XdndEnter", target.version << 24 | (types.length > TYPES_IN_ENTER ? HAS_TYPE_LIST : 0), ...firstTypes);
  }

  #leave(): void {
    if (!this.#target) return;
    if (this.#phase !== "dropped") this.#tell("XdndLeave");
    this.#stopWatchingTarget!();
    this.#target = undefined;
    this.#sent = undefined;
    this.#awaitsStatus = false;
    this.#accepted = undefined;
    this.onStatus(undefined);
  }

  #lose(target: Target): void {
    if (target !== this.#target) return;
    if (this.#phase === "dragging") this.#leave();
    else this.cancel();
  }

  /** Sends the next message, if the target is ready for one. */
  #advance(): void {
    if (this.#awaitsStatus) return;
    const aim = this.#aim!;
    if (this.#target && !isSameAim(aim, this.#sent)) return this.#sendPosition(aim);
    if (this.#phase !== "released") return;
    if (!this.#accepted) return this.cancel();
    this.#phase = "dropped";
    this.#wait.renew();
    this.#tell("XdndDrop", 0, aim.time);
  }

  #sendPosition(aim: Aim): void {
    const { connection } = this.#peer;
    const actions = Uint32Array.from(aim.actions, (action) => actionAtom(connection, action));
    if (aim.actions.join() !== this.#sent?.actions.join()) {
      writeProperty(connection, this.#window, "XdndActionList", "ATOM", actions);
    }
    this.#sent = aim;
    this.#awaitsStatus = true;
    this.#tell("XdndPosition", 0, aim.point.x << 16 | aim.point.y & 0xffff, aim.time, actions[0]);
  }

  #takeMessage(event: Struct): void {
    const message = readClientMessage(this.#peer.connection, event);
    const target = this.#target;
    if (message?.format !== 32 || !target) return;
    const [from, flags, finalAction, , offeredAction] = message.data;
    // A window that the pointer has left may still be answering.
    if (from !== target.window && from !== target.destination) return;
    if (message.messageType === "XdndStatus" && this.#phase !== "dropped") {
      this.#awaitsStatus = false;
      this.#accepted = flags & ACCEPTS ? this.#permitted(offeredAction) : undefined;
      this.onStatus(this.#accepted);
      this.#advance();
    } else if (message.messageType === "XdndFinished" && this.#phase === "dropped") {
      if (target.version < VERSION_WITH_OUTCOME) this.#end(this.#accepted);
      else this.#end(flags & ACCEPTS ? this.#permitted(finalAction) : undefined);
    }
  }

  /** A target cannot make a move of a drag that does not allow one. */
  #permitted(atom: number): DragAction {
    return this.#sent?.actions.includes("move") ? actionOf(this.#peer.connection, atom) : "copy";
  }

  #tell(messageType: string, ...words: number[]): void {
    const target = this.#target!;
    tell(this.#peer.connection, target, messageType, [this.#window, ...words], () => this.#lose(target));
  }

  #end(taken: DragAction | undefined): void {
    if (this.#phase === "ended") return;
    this.#leave();
    this.#phase = "ended";
    this.#wait.end();
    this.#transfers.progressListeners.delete(this.#wait.renew);
    this.#stopListening();
    this.#owner.dispose();
    this.#result.resolve(taken);
  }
}

function isSameAim(aim: Aim, other: Aim | undefined): boolean {
  return aim.point.x === other?.point.x && aim.point.y === other.point.y && aim.actions.join() === other.actions.join();
}
