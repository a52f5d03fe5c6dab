// The desktop's style, which GNOME publishes through the settings portal alone.

import type { PortalStyle } from "../x11/desktop_settings.ts";
import type { EventLoop } from "../x11/event_loop.ts";
import type { Remote } from "./bus.ts";
import { sessionBus } from "./session.ts";
import type { Variant } from "./values.ts";

const SETTINGS: Remote = {
  service: "org.freedesktop.portal.Desktop",
  path: "/org/freedesktop/portal/desktop",
  interface: "org.freedesktop.portal.Settings",
};

const APPEARANCE = "org.freedesktop.appearance";
/** Portals older than 1.18 have no `contrast`, but pass on GNOME's own setting. */
const GNOME_ACCESSIBILITY = "org.gnome.desktop.a11y.interface";
const NAMESPACES = [APPEARANCE, GNOME_ACCESSIBILITY];

const PREFER_DARK = 1;
const PREFER_LIGHT = 2;
const HIGHER_CONTRAST = 1;

type Settings = Map<string, Map<string, Variant>>;

function styleOf(settings: Settings): PortalStyle {
  const appearance = settings.get(APPEARANCE);
  const scheme = appearance?.get("color-scheme")?.as("u");
  const channels = appearance?.get("accent-color")?.as("(ddd)");
  const hasAccent = channels?.every((channel) => channel >= 0 && channel <= 1);
  return {
    dark: scheme === PREFER_DARK || scheme === PREFER_LIGHT ? scheme === PREFER_DARK : undefined,
    highContrast: appearance?.get("contrast")?.as("u") === HIGHER_CONTRAST ||
      settings.get(GNOME_ACCESSIBILITY)?.get("high-contrast")?.as("b"),
    accent: hasAccent ? channels!.reduce((color, channel) => color << 8 | Math.round(channel * 255), 0) : undefined,
  };
}

/** Tells of the desktop's style, and of each change. If the portal or the bus goes, the last style stands. */
export async function followPortalStyle(loop: EventLoop, adopt: (style: PortalStyle) => void): Promise<void> {
  const bus = await sessionBus(loop, { background: true }).catch(() => undefined);
  if (!bus) return;
  let isReading = false;
  let isStale = false;

  /** Reads everything at each change, as an answer and a signal that arrive together are not handled in their order. */
  async function read(): Promise<void> {
    isStale = true;
    if (isReading) return;
    isReading = true;
    const options = { takes: "as", args: [NAMESPACES], returns: "a{sa{sv}}", background: true } as const;
    let settings: Settings | undefined;
    while (isStale) {
      isStale = false;
      const answer = await bus!.call(SETTINGS, "ReadAll", { ...options, timeout: Infinity }).catch(() => undefined);
      settings = answer?.[0] ?? settings;
    }
    isReading = false;
    if (settings && !bus!.closed) adopt(styleOf(settings));
  }

  bus.onSignal(SETTINGS, "SettingChanged", "ssv", (namespace) => NAMESPACES.includes(namespace) && read());
  let isFirst = true;
  bus.watchName(SETTINGS.service, (owner) => {
    // The first question starts the portal if it is not running. One that has ended is left in peace.
    const asks = isFirst || owner !== undefined;
    isFirst = false;
    return asks && read();
  });
}
