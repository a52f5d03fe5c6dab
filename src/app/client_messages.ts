import type { Struct } from "../../ffi/memory.ts";
import { readClientMessage } from "../x11/properties.ts";
import { receiveDragMessage } from "./drag/drop_sites.ts";
import type { WindowCore } from "./window_core.ts";
import { decodeMessage, wireContext, withoutSource } from "./wire.ts";

/** Takes a ClientMessage for a window: from the window manager, from a drag, or from another program. */
export function receiveClientMessage(core: WindowCore, event: Struct): void {
  const { connection, codecs, acceptsRemoteMessages } = core.runtime;
  const { router } = core;
  const message = readClientMessage(connection, event);
  if (!message) return;
  if (message.messageType === "WM_PROTOCOLS" && message.format === 32) return obeyManager(core, message.data);
  core.emit("clientmessage", message);
  if (message.format !== 32 || router.closed) return;
  if (message.messageType.startsWith("Xdnd")) return receiveDragMessage(core, message.messageType, message.data);
  const own = codecs.get(message.messageType)?.decode(message.data);
  if (own?.type === message.messageType) router.deliver(own);
  if (!acceptsRemoteMessages || core.front !== core) return;
  const context = wireContext(connection.atoms, (id) => core.delegate?.hasCommand(id) ?? false);
  const decoded = decodeMessage(message.messageType, message.data, context);
  const readings = decoded ? [decoded, withoutSource(decoded, message.data)] : [];
  const known = readings.find((reading) => reading && router.knows(reading));
  if (known) router.deliver(known);
}

function obeyManager(core: WindowCore, data: Uint32Array): void {
  const { connection, group } = core.runtime;
  const { atoms } = connection;
  const [protocol, time] = data;
  if (protocol === atoms.id("_NET_WM_PING")) core.native.answerPing(data);
  if (protocol === atoms.id("_NET_WM_SYNC_REQUEST")) core.native.resizeSync?.announce(data);
  if (protocol !== atoms.id("WM_DELETE_WINDOW")) return;
  connection.time = time || connection.time;
  // A question that follows is the answer to the user's click, and must get the keyboard.
  group.userTime = time || undefined;
  if (core.front === core) core.window.close();
  else core.focus();
}
