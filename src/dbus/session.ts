// The one connection to the session bus that the parts of an app share. The rest of this folder loads when it is made.

import { getEnvironment } from "../../ffi/libc.ts";
import type { EventLoop } from "../x11/event_loop.ts";
import type { Bus, WaitOptions } from "./bus.ts";

/** A daemon that is well answers in a millisecond. */
const CONNECT_TIMEOUT_MS = 5000;

const chosenAddresses = new WeakMap<EventLoop, string | false>();
const connections = new WeakMap<EventLoop, Bus>();

/** Has an app join the bus at `address`, or none, instead of the desktop's. Call it before the first paint. */
export function chooseSessionBus(loop: EventLoop, address: string | false): void {
  chosenAddresses.set(loop, address);
}

/** Where an app's session bus would be, if it can have one. */
export function sessionAddress(loop: EventLoop): string | undefined {
  const address = chosenAddresses.get(loop) ?? getEnvironment("DBUS_SESSION_BUS_ADDRESS");
  if (address === false) return undefined;
  if (address) return address.includes("unix:") ? address : undefined;
  const folder = getEnvironment("XDG_RUNTIME_DIR");
  return folder ? `unix:path=${folder.replace(/[%,;]/g, encodeURIComponent)}/bus` : undefined;
}

/**
 * Resolves to an app's session bus, connecting if it is not connected. Rejects with a `BusError` if there is none or it
 * does not answer, and with a `LibraryError` without libdbus. What the program did not ask for calls this after the first
 * paint, and with `background`, which waits for a frozen bus without end and without a timer.
 */
export async function sessionBus(loop: EventLoop, { background }: Pick<WaitOptions, "background"> = {}): Promise<Bus> {
  const address = sessionAddress(loop);
  if (address === undefined) {
    const { BusError } = await import("./values.ts");
    throw new BusError("NoServer", "Cannot connect to D-Bus: there is no session bus");
  }
  const { Bus, waitOn } = await import("./bus.ts");
  let bus = connections.get(loop);
  if (!bus || bus.closed) {
    bus = new Bus(loop, address);
    connections.set(loop, bus);
  }
  await waitOn(loop, bus.ready, "connect to D-Bus", {
    background,
    timeout: background ? Infinity : CONNECT_TIMEOUT_MS,
  });
  return bus;
}
