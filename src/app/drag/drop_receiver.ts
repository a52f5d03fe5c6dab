import { IncomingDrag, sendFinished } from "../../x11/drag/incoming_drag.ts";
import { type DragAction, OLDEST_VERSION } from "../../x11/drag/xdnd.ts";
import { XDND_VERSION } from "../../x11/native_window.ts";
import type { Peer } from "../../x11/selection/peer.ts";
import { partiesOf } from "../../x11/selection/selection.ts";
import { guarded, REPORT } from "../emitter.ts";
import type { Runtime } from "../runtime.ts";
import type { WindowCore } from "../window_core.ts";
import { decodeDrop, typeToRead } from "./drag_formats.ts";
import { DropHover, type Landing } from "./drop_hover.ts";
import type { Drop } from "./drop_sites.ts";

/** How long a source may stay silent while its data is read. */
const SILENCE_MS = 5000;
/** How long a source is kept waiting for `onDrop`. */
const HANDLER_MS = 3000;
/** X gives the IDs below this a meaning of their own. */
const FIRST_WINDOW_ID = 2;

const receivers = new WeakMap<Runtime, DropReceiver>();

/** Takes an XDND message for a window, and resolves once it has been dealt with. */
export function receive(core: WindowCore, messageType: string, words: Uint32Array): Promise<void> {
  const { runtime } = core;
  if (!receivers.has(runtime)) receivers.set(runtime, new DropReceiver(runtime));
  return receivers.get(runtime)!.enqueue(core, messageType, words);
}

/** Follows the drags that come to an app's windows, and delivers their drops. */
class DropReceiver {
  readonly #runtime: Runtime;
  readonly #peer: Peer;
  #queue: Promise<void> = Promise.resolve();
  #current: DropHover | undefined;
  #stopWatchingWindow: (() => void) | undefined;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.#peer = partiesOf(runtime.connection, runtime.loop).peer;
  }

  /** A position may have to wait for the source's data, and what follows it then waits too. */
  enqueue(core: WindowCore, messageType: string, words: Uint32Array): Promise<void> {
    this.#queue = this.#queue.then(() => this.#take(core, messageType, words))
      .catch((error) => this.#runtime[REPORT](error));
    return this.#queue;
  }

  async #take(core: WindowCore, messageType: string, words: Uint32Array): Promise<void> {
    const [source] = words;
    if (!this.#peer.connected || source < FIRST_WINDOW_ID) return;
    const current = this.#current?.core === core && this.#current.drag.source === source ? this.#current : undefined;
    if (messageType === "XdndEnter") {
      this.#enter(core, words);
    } else if (messageType === "XdndPosition") {
      current?.drag.moveTo(words);
      await current?.update();
    } else if (messageType === "XdndLeave") {
      if (current) this.#leave();
    } else if (messageType === "XdndDrop") {
      if (current) this.#drop(current, words[2]);
      else sendFinished(this.#peer, source, core.id);
    }
  }

  #enter(core: WindowCore, words: Uint32Array): void {
    const version = words[1] >>> 24;
    this.#leave();
    if (version < OLDEST_VERSION || version > XDND_VERSION || core.router.closed) return;
    const hover = new DropHover(core, new IncomingDrag(this.#peer, core.id, words));
    const leave = (): void => {
      if (this.#current === hover) this.#leave();
    };
    this.#current = hover;
    this.#stopWatchingWindow = core.window.on("dispose", leave).dispose;
    hover.drag.vanished.addEventListener("abort", leave);
  }

  #leave(): void {
    this.#current?.drag.dispose();
    this.#endHover();
  }

  #endHover(): void {
    const hover = this.#current;
    this.#current = undefined;
    this.#stopWatchingWindow?.();
    hover?.end();
  }

  #drop({ core, drag, landing }: DropHover, time: number): void {
    drag.time = time;
    // A dialog that the drop opens is the user's doing, and must get the keyboard.
    if (time !== 0) core.native.noteUserAction(time);
    this.#endHover();
    this.#deliver(core, drag, landing).catch((error) => {
      this.#runtime[REPORT](error);
      return undefined;
    }).then((taken) => {
      sendFinished(this.#peer, drag.source, drag.window, taken);
      drag.dispose();
    });
  }

  /** Resolves to what the source is to be told. */
  async #deliver(core: WindowCore, drag: IncomingDrag, landing: Landing | undefined): Promise<DragAction | undefined> {
    if (!landing) return undefined;
    const reading = this.#read(drag, landing);
    core.input.keys.hold(reading);
    const drop = await reading;
    if (!drop || core.router.closed) return undefined;
    const taken = await this.#outcome(landing.site.options.onDrop(drop), drop.action);
    // This is what has a GTK source remove its own. Files are for the target to move.
    if (taken === "move" && drop.type !== "files") await drag.read("DELETE", SILENCE_MS).catch(() => {});
    return taken;
  }

  async #read(drag: IncomingDrag, { site, hover }: Landing): Promise<Drop | undefined> {
    try {
      const answer = await drag.read(typeToRead(hover.type, drag.types)!, SILENCE_MS);
      if (!answer) throw new Error("the program that it came from gave no data");
      return { ...hover, ...await decodeDrop(hover.type, answer) };
    } catch (cause) {
      const { onError } = site.options;
      const error = new Error(`Cannot take the drop: ${(cause as Error).message}`, { cause });
      if (onError && !this.#runtime.disposed) guarded(this.#runtime, onError, error);
    }
  }

  /** A handler that takes long, perhaps to ask the user, counts as a copy: the source goes on, and keeps its own. */
  #outcome(result: unknown, action: DragAction): Promise<DragAction | undefined> {
    return new Promise((resolve) => {
      const wait = this.#peer.wait(HANDLER_MS, () => resolve("copy"));
      Promise.resolve(result).then((value) => resolve(value === false ? undefined : action), (error) => {
        resolve(undefined);
        this.#runtime[REPORT](error);
      }).finally(wait.end);
    });
  }
}
