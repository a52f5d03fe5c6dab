// The desktop's notification service, as one connection sees it.

import type { Bus, Remote } from "../dbus/bus.ts";
import { SERVICE_TIMEOUT_MS } from "../dbus/portal.ts";
import { Variant } from "../dbus/values.ts";
import type { Image } from "../raster/image.ts";

const NOTIFICATIONS: Remote = {
  service: "org.freedesktop.Notifications",
  path: "/org/freedesktop/Notifications",
  interface: "org.freedesktop.Notifications",
};

const CLOSE_REASONS = [undefined, "expired", "dismissed", "closed"] as const;

/** Why a notification has gone. */
export type CloseReason = "expired" | "dismissed" | "closed" | "unknown";

/** What a notification shows. Every text is plain. */
export interface Content {
  readonly appName: string;
  readonly title: string;
  readonly body: string;
  readonly image: Image | undefined;
  /** Each action's label by its key. The key `"default"` stands for a click on the notification itself. */
  readonly actions: ReadonlyMap<string, string>;
  /** 0, 1 or 2, from low to critical. */
  readonly urgency: number;
  /** In milliseconds; 0 is for ever, and -1 leaves it to the server. */
  readonly timeout: number;
}

/** One notification, which hears what becomes of it. */
export interface Listener {
  actionChosen(key: string): void;
  closed(reason: CloseReason): void;
}

const servers = new WeakMap<Bus, NotificationServer>();

function escapeMarkup(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

function hintsFor({ appName, urgency, image }: Content): Record<string, Variant> {
  const hints = { urgency: new Variant("y", urgency), "desktop-entry": new Variant("s", appName) };
  if (!image) return hints;
  const { width, height, data } = image.toImageData();
  const pixels = [width, height, width * 4, true, 8, 4, new Uint8Array(data.buffer)];
  return { ...hints, "image-data": new Variant("(iiibiiay)", pixels) };
}

/** Shows notifications, and passes the server's signals on to them. */
export class NotificationServer {
  readonly #bus: Bus;
  /** Those that are showing, by the server's number. */
  readonly #listeners = new Map<number, Listener>();
  /** A signal can be handled ahead of the answer that gives its number, so one for no known number waits for those. */
  readonly #unanswered = new Set<(() => void)[]>();

  /** The one for a connection. */
  static on(bus: Bus): NotificationServer {
    const server = servers.get(bus) ?? new NotificationServer(bus);
    servers.set(bus, server);
    return server;
  }

  private constructor(bus: Bus) {
    this.#bus = bus;
    bus.onSignal(NOTIFICATIONS, "ActionInvoked", "us", (id, key) => {
      this.#whenKnown(id, (listener) => listener.actionChosen(key));
    });
    bus.onSignal(NOTIFICATIONS, "NotificationClosed", "uu", (id, reason) => {
      this.#whenKnown(id, () => this.#forget(id, CLOSE_REASONS[reason] ?? "unknown"));
    });
    let lastOwner: string | undefined;
    // A new server counts from 1 again, so an old number would mean another program's notification.
    bus.watchName(NOTIFICATIONS.service, (owner) => {
      if (lastOwner !== undefined) this.#forgetAll();
      lastOwner = owner;
    });
    bus.onClose(() => this.#forgetAll());
  }

  /** Whether a listener's notification is showing. */
  shows(listener: Listener): boolean {
    return this.#idOf(listener) !== undefined;
  }

  /** Shows a notification, in place of the listener's last if that is still there. */
  async show(listener: Listener, content: Content): Promise<void> {
    const timeout = SERVICE_TIMEOUT_MS;
    const [abilities] = await this.#bus.call(NOTIFICATIONS, "GetCapabilities", { returns: "as", timeout });
    const body = abilities.includes("body-markup") ? escapeMarkup(content.body) : content.body;
    // A server that has no actions may turn a notification with some into a dialog.
    const actions = abilities.includes("actions") ? [...content.actions].flat() : [];
    const replaced = this.#idOf(listener) ?? 0;
    const early: (() => void)[] = [];
    this.#unanswered.add(early);
    const [id] = await this.#bus.call(NOTIFICATIONS, "Notify", {
      takes: "susssasa{sv}i",
      args: [content.appName, replaced, "", content.title, body, actions, hintsFor(content), content.timeout],
      returns: "u",
      timeout,
    }).finally(() => this.#unanswered.delete(early));
    this.#listeners.delete(replaced);
    this.#listeners.set(id, listener);
    for (const handle of early) handle();
  }

  /** Takes a listener's notification away, if it is showing. */
  close(listener: Listener): void {
    const id = this.#idOf(listener);
    if (id === undefined) return;
    this.#bus.tell(NOTIFICATIONS, "CloseNotification", "u", [id]);
    this.#forget(id, "closed");
  }

  #idOf(wanted: Listener): number | undefined {
    for (const [id, listener] of this.#listeners) if (listener === wanted) return id;
  }

  #whenKnown(id: number, tell: (listener: Listener) => void): void {
    const known = this.#listeners.get(id);
    if (known) return tell(known);
    let isTold = false;
    for (const early of this.#unanswered) {
      early.push(() => {
        const listener = this.#listeners.get(id);
        if (!listener || isTold) return;
        isTold = true;
        tell(listener);
      });
    }
  }

  #forget(id: number, reason: CloseReason): void {
    const listener = this.#listeners.get(id);
    this.#listeners.delete(id);
    listener?.closed(reason);
  }

  #forgetAll(): void {
    for (const id of [...this.#listeners.keys()]) this.#forget(id, "unknown");
  }
}
