// Requests to the desktop's portal, which answers a call at once and sends the outcome later, when the user has decided.

import type { EventLoop } from "../x11/event_loop.ts";
import type { Bus, Remote } from "./bus.ts";
import { BusError, Variant } from "./values.ts";

/** How long a service of the desktop has to answer a call, which includes the time that it takes to start. */
export const SERVICE_TIMEOUT_MS = 10_000;

/** The user may take any time, so only this check tells a request that is open from a portal that has frozen. */
const PING_EVERY_MS = 5000;

const SERVICE = "org.freedesktop.portal.Desktop";
const PATH = "/org/freedesktop/portal/desktop";
const PEER: Remote = { service: SERVICE, path: PATH, interface: "org.freedesktop.DBus.Peer" };
const OUTCOMES = ["done", "cancelled"] as const;

let requests = 0;

/** How a request ended. */
export interface Response {
  readonly outcome: "done" | "cancelled" | "failed";
  readonly results: ReadonlyMap<string, Variant>;
}

/** What to ask of the portal. */
export interface Request {
  readonly remote: Remote;
  readonly member: string;
  /** The X ID of the window that the portal's dialog belongs over. */
  readonly parent: number | undefined;
  /** The argument between the parent and the options: a text, or a file descriptor. */
  readonly subject: string | number;
  readonly options?: Readonly<Record<string, Variant>>;
  /** When this resolves, the request is withdrawn and counts as cancelled. */
  readonly withdrawn?: Promise<unknown>;
}

/** One of the portal's interfaces, such as `"OpenURI"`. */
export function portal(name: string): Remote {
  return { service: SERVICE, path: PATH, interface: `org.freedesktop.portal.${name}` };
}

/** Makes a request, and resolves when it has ended. Rejects with a `BusError` if the portal is absent, frozen or dies. */
export async function askPortal(loop: EventLoop, bus: Bus, request: Request): Promise<Response> {
  requests++;
  const token = `x11wb${requests}`;
  const path = `${PATH}/request/${bus.name.slice(1).replaceAll(".", "_")}/${token}`;
  const handle: Remote = { service: SERVICE, path, interface: "org.freedesktop.portal.Request" };
  const { promise, resolve, reject } = Promise.withResolvers<Response>();
  let hasResponded = false;
  let firstOwner: string | undefined;

  const ping = () => bus.call(PEER, "Ping", { timeout: SERVICE_TIMEOUT_MS, autoStart: false, background: true });
  const pings = setInterval(() => ping().catch(reject), PING_EVERY_MS);
  const stops = [
    loop.hold(),
    bus.onClose(() => reject(new BusError("Disconnected", "Cannot use D-Bus: the connection has closed"))),
    // Before the call, as the response can come ahead of its answer.
    bus.onSignal(handle, "Response", "ua{sv}", (code, results) => {
      hasResponded = true;
      resolve({ outcome: OUTCOMES[code] ?? "failed", results });
    }),
    bus.watchName(SERVICE, (owner) => {
      firstOwner ??= owner;
      if (owner !== firstOwner) reject(new BusError("NoReply", "Cannot use the portal: it has ended"));
    }),
  ];
  request.withdrawn?.then(() => resolve({ outcome: "cancelled", results: new Map() }));
  call(bus, request, token).catch(reject);
  try {
    return await promise;
  } finally {
    if (!hasResponded) bus.tell(handle, "Close", "", []);
    clearInterval(pings);
    for (const stop of stops) stop();
  }
}

function call(bus: Bus, { remote, member, parent, subject, options }: Request, token: string): Promise<unknown> {
  const window = parent === undefined ? "" : `x11:${parent.toString(16)}`;
  const all = { ...options, handle_token: new Variant("s", token) };
  // The request holds the loop, for only as long as it lasts.
  const waiting = { timeout: SERVICE_TIMEOUT_MS, background: true };
  return typeof subject === "string"
    ? bus.call(remote, member, { ...waiting, takes: "ssa{sv}", args: [window, subject, all] })
    : bus.call(remote, member, { ...waiting, takes: "sha{sv}", args: [window, subject, all] });
}
