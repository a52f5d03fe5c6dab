import { DragGrab, type PointerState } from "../../x11/drag/drag_grab.ts";
import { type Aim, DragOffer, OutgoingDrag } from "../../x11/drag/outgoing_drag.ts";
import type { DragAction } from "../../x11/drag/xdnd.ts";
import { partiesOf } from "../../x11/selection/selection.ts";
import type { Runtime } from "../runtime.ts";
import type { WindowCore } from "../window_core.ts";
import { encodeDrag } from "./drag_formats.ts";
import type { DragData } from "./drop_sites.ts";

/** A drag that has begun. */
export interface DragSession {
  /** The window that stands for it in the protocol. */
  readonly window: number;
  /** The window or widget that started it. */
  readonly source: object;
  readonly result: Promise<DragAction | undefined>;
  /** Whether the button is still down. */
  holdsPointer: boolean;
}

const latest = new WeakMap<Runtime, DragSession>();

/** What started a drag, if this app did. */
export function sourceOf(runtime: Runtime, window: number): object | undefined {
  const session = latest.get(runtime);
  return session?.window === window ? session.source : undefined;
}

/** Takes over the pointer for a drag, unless its window has gone or another drag has the pointer. */
export async function beginDrag(
  core: WindowCore,
  source: object,
  data: DragData,
  actions: readonly DragAction[],
): Promise<DragSession | undefined> {
  const offer = new DragOffer(await encodeDrag(data));
  const { runtime } = core;
  const { connection, keyboard } = runtime;
  if (core.router.closed || connection.lost || latest.get(runtime)?.holdsPointer) return undefined;
  const { peer, transfers } = partiesOf(connection, runtime.loop);
  const grab = new DragGrab(connection, keyboard);
  const drag = new OutgoingDrag(peer, transfers, grab.window, offer, connection.time);
  const session = { window: grab.window, source, result: drag.result, holdsPointer: true };
  latest.set(runtime, session);

  const aimOf = ({ point, mask, time }: PointerState): Aim => {
    const { ctrl, shift } = keyboard.modifiers(mask);
    const forced = actions.filter((action) => action === "copy" ? ctrl : shift && !ctrl);
    return { point, time, actions: forced.length > 0 ? forced : actions };
  };
  const letGo = (): void => {
    session.holdsPointer = false;
    grab.stop();
    for (const each of subscriptions) each.dispose();
  };
  const cancel = (): void => {
    letGo();
    drag.cancel();
  };
  const subscriptions = [
    core.window.on("dispose", cancel),
    // An Escape from before the grab comes to the window.
    core.window.on("keydown", (event) => {
      if (event.key !== "Escape") return;
      event.preventDefault();
      cancel();
    }),
  ];
  drag.onStatus = (action) => grab.setCursor(action ?? "not-allowed");
  drag.result.then(() => {
    letGo();
    grab.dispose();
    if (latest.get(runtime) === session) latest.delete(runtime);
  });
  grab.start({
    move: (state) => drag.moveTo(aimOf(state)),
    release: (state) => {
      letGo();
      drag.release(aimOf(state));
    },
    cancel,
  });
  return session;
}
