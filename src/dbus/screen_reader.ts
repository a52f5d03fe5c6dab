import type { EventLoop } from "../x11/event_loop.ts";
import type { Bus, Remote } from "./bus.ts";
import { sessionAddress, sessionBus } from "./session.ts";

const LAUNCHER: Remote = { service: "org.a11y.Bus", path: "/org/a11y/bus", interface: "org.a11y.Bus" };
const STATUS: Remote = { ...LAUNCHER, interface: "org.a11y.Status" };
const PROPERTIES: Remote = { ...LAUNCHER, interface: "org.freedesktop.DBus.Properties" };

/** The launcher is not started for our sake: a reader starts it. */
const QUIETLY = { background: true, autoStart: false, timeout: Infinity };

/** The address of the accessibility bus, if the desktop says that a reader is on. */
async function addressIfOn(session: Bus): Promise<string | undefined> {
  if (!await session.getProperty(STATUS, "IsEnabled", "b", QUIETLY)) return undefined;
  const [address] = await session.call(LAUNCHER, "GetAddress", { ...QUIETLY, returns: "s" });
  return address;
}

/**
 * Calls `serve` with the address of the accessibility bus whenever a screen reader comes on, and calls what that resolves
 * to when it goes off. With no session bus it does nothing.
 */
export async function whileScreenReaderIsOn(
  loop: EventLoop,
  serve: (address: string) => Promise<() => void>,
): Promise<void> {
  if (sessionAddress(loop) === undefined) return;
  const session = await sessionBus(loop, { background: true }).catch(() => undefined);
  if (!session) return;
  let served: { address: string; stop: Promise<() => void> } | undefined;
  let questions = 0;

  async function update(isRunning: boolean): Promise<void> {
    questions++;
    const question = questions;
    const address = isRunning ? await addressIfOn(session!).catch(() => undefined) : undefined;
    if (question !== questions || address === served?.address) return;
    const stopping = served?.stop.then((stop) => stop(), () => {});
    served = address === undefined
      ? undefined
      : { address, stop: Promise.resolve(stopping).then(() => serve(address)) };
    await (served?.stop ?? stopping);
  }

  session.onSignal(PROPERTIES, "PropertiesChanged", "sa{sv}as", () => update(true));
  session.watchName(LAUNCHER.service, (owner) => update(owner !== undefined));
}
