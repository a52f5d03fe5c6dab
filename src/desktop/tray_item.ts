// An icon that a panel draws, served as org.kde.StatusNotifierItem, and its place on the panel's list.

import type { Bus, Remote } from "../dbus/bus.ts";
import { method, property } from "../dbus/objects.ts";
import { BusError } from "../dbus/values.ts";
import type { Image } from "../raster/image.ts";
import { MENU_OBJECT } from "./exported_menu.ts";

/** Where the icon is. */
export const ITEM_OBJECT = { path: "/StatusNotifierItem", interface: "org.kde.StatusNotifierItem" };

const WATCHER: Remote = {
  service: "org.kde.StatusNotifierWatcher",
  path: "/StatusNotifierWatcher",
  interface: "org.kde.StatusNotifierWatcher",
};

/** The program hears after this long that there is no tray. A later answer still counts. */
const PATIENCE_MS = 5000;
const WITHOUT_END = { timeout: Infinity, background: true, autoStart: false };

/** What the panel asks of an icon. */
export interface TrayItem {
  readonly name: string;
  tooltip(): string;
  /** The icon at several sizes, as `"rgba"` images. */
  images(): readonly Image[];
  /** Whether a click should open the menu, as it would do nothing else. */
  isMenu(): boolean;
  activate(): void;
}

/** The bytes are in the order alpha, red, green, blue. */
function toPixmap({ width, height, data }: Image): [number, number, Uint8Array] {
  const view = new DataView(new ArrayBuffer(data.length * 4));
  data.forEach((pixel, index) => view.setUint32(index * 4, pixel));
  return [width, height, new Uint8Array(view.buffer)];
}

/** Serves an icon for as long as the connection lasts. */
export function exportItem(bus: Bus, item: TrayItem): void {
  const noName = property("s", () => "");
  const noPixmap = property("a(iiay)", () => []);
  const methods = {
    Activate: method("ii", "", () => {
      // On this error a panel that does not read ItemIsMenu opens the menu.
      if (item.isMenu()) throw new BusError("UnknownMethod", "The icon has only a menu");
      item.activate();
    }),
    SecondaryActivate: method("ii", "", () => {}),
    ContextMenu: method("ii", "", () => {}),
    Scroll: method("is", "", () => {}),
  };
  const properties = {
    Category: property("s", () => "ApplicationStatus"),
    Id: property("s", () => item.name),
    Title: property("s", () => item.name),
    Status: property("s", () => "Active"),
    WindowId: property("i", () => 0),
    IconName: noName,
    IconPixmap: property("a(iiay)", () => item.images().map(toPixmap)),
    OverlayIconName: noName,
    OverlayIconPixmap: noPixmap,
    AttentionIconName: noName,
    AttentionIconPixmap: noPixmap,
    AttentionMovieName: noName,
    // The tooltip's title is plain text, while its description is markup.
    ToolTip: property("(sa(iiay)ss)", () => ["", [], item.tooltip(), ""]),
    ItemIsMenu: property("b", () => item.isMenu()),
    Menu: property("o", () => MENU_OBJECT.path),
  };
  const signals = { NewIcon: "", NewToolTip: "" };
  bus.export(ITEM_OBJECT.path, { [ITEM_OBJECT.interface]: { methods, properties, signals } });
}

/** Tells that the tray does not answer, unless the returned function is called in time. */
export function expectAnswer(tell: (obstacle: unknown) => void): () => void {
  const timer = setTimeout(() => tell(new BusError("NoReply", "The tray does not answer")), PATIENCE_MS);
  return () => clearTimeout(timer);
}

/** Keeps the connection's icon on the list of every tray that comes. `tell` gets what hinders that, or `undefined`. */
export function keepInTray(bus: Bus, tell: (obstacle: unknown) => void): void {
  const noTray = new BusError("ServiceUnknown", "No tray is running");
  let registration: Promise<unknown> | undefined;
  let checks = 0;
  let stopWaiting = expectAnswer(tell);

  async function findHost(): Promise<void> {
    if (!registration) throw noTray;
    await registration;
    // Not every watcher has the property.
    const hasHost = await bus.getProperty(WATCHER, "IsStatusNotifierHostRegistered", "b", WITHOUT_END)
      .catch((error) => !/NoReply|ServiceUnknown|NameHasNoOwner|Disconnected/.test(error.code));
    if (!hasHost) throw noTray;
  }

  async function check(): Promise<void> {
    checks++;
    const number = checks;
    stopWaiting();
    stopWaiting = expectAnswer(tell);
    const obstacle = await findHost().catch((error) => error);
    if (number !== checks) return;
    stopWaiting();
    tell(obstacle);
  }

  bus.onClose(() => {
    registration = Promise.reject(new BusError("Disconnected", "The connection has closed"));
    return check();
  });
  for (const member of ["StatusNotifierHostRegistered", "StatusNotifierHostUnregistered"]) {
    bus.onSignal(WATCHER, member, "", check);
  }
  bus.watchName(WATCHER.service, (owner) => {
    const options = { ...WITHOUT_END, takes: "s", args: [bus.name] } as const;
    registration = owner === undefined ? undefined : bus.call(WATCHER, "RegisterStatusNotifierItem", options);
    return check();
  });
}
