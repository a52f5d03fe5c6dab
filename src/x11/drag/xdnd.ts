// What both ends of the XDND protocol share.
import type { Connection } from "../connection.ts";
import { sendClientMessage } from "../properties.ts";

/** What a drop does with the data. After a move, the source removes its own. */
export type DragAction = "copy" | "move";

export const OLDEST_VERSION = 3;
export const SELECTION = "XdndSelection";

/** In `XdndEnter`, says that the types are in the source's `XdndTypeList`. */
export const HAS_TYPE_LIST = 1;
/** In `XdndStatus` and `XdndFinished`, says that the target takes the drop. */
export const ACCEPTS = 1;

const MESSAGE_WORDS = 5;

/** The atom for an action, or 0 for none. */
export function actionAtom({ atoms }: Connection, action: DragAction | undefined): number {
  if (!action) return 0;
  return atoms.id(action === "move" ? "XdndActionMove" : "XdndActionCopy");
}

/** The action that an atom stands for. All others, such as a link, leave the original in place as a copy does. */
export function actionOf(connection: Connection, atom: number): DragAction {
  return atom === actionAtom(connection, "move") ? "move" : "copy";
}

/** Sends a message to the other end, by way of `destination` if that is its proxy. `onGone` hears if it has vanished. */
export function tell(
  connection: Connection,
  { window, destination = window }: { window: number; destination?: number },
  messageType: string,
  words: readonly number[],
  onGone?: () => void,
): void {
  if (connection.closed || connection.lost) return;
  const data = new Uint32Array(MESSAGE_WORDS);
  data.set(words);
  connection.ignoringErrors(() => sendClientMessage(connection, window, messageType, data, { destination }), onGone);
}
