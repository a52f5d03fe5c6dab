import type { App } from "../app/app.ts";
import { Emitter, guarded, REPORT } from "../app/emitter.ts";
import { RUNTIME } from "../app/runtime.ts";
import { checkArray, checkChoice, checkFunction, checkNumber, checkOptions, checkString } from "../base/checks.ts";
import { sessionBus } from "../dbus/session.ts";
import { checkIcon, type Icon } from "../ui/icons/icons.ts";
import { checkApp } from "./check_app.ts";
import { toDesktopError } from "./desktop_error.ts";
import { badgePixels, naturalSize } from "./icon_pixels.ts";
import { type Content, type Listener, NotificationServer } from "./notification_server.ts";

/** Something that the user can do from a notification. */
export interface NotificationAction {
  /** The text of its button. */
  label: string;
  /** Does it, and may be async. */
  run(): void;
  /** Whether a click on the notification itself runs it. Most desktops then show no button for it. */
  default?: boolean;
}

/** What {@linkcode notify} shows. */
export interface NotificationOptions {
  /** One line of plain text. */
  title: string;
  /** More plain text, which may have several lines. */
  body?: string;
  /** Shown beside the text. */
  icon?: Icon;
  /** None by default. Some desktops show none. */
  actions?: readonly NotificationAction[];
  /** `"normal"` by default. A critical one usually stays until it is dismissed. */
  urgency?: "low" | "normal" | "critical";
  /** How long it should show, in milliseconds, or `Infinity`. By default the desktop decides. */
  timeout?: number;
}

/** The events of a {@linkcode DesktopNotification}. */
export interface NotificationEvents {
  /** It has gone: its time was up, the user dismissed it, the program closed it, or the desktop did not say. */
  close: "expired" | "dismissed" | "closed" | "unknown";
}

const URGENCIES = ["low", "normal", "critical"] as const;
const BUILT_IN_ICON_SIZE = 48;
const LARGEST_PICTURE = 256;
const LONGEST_TIMEOUT = 0x7fffffff;

/** Tells `notify` from a program that uses `new`. */
const FROM_NOTIFY = Symbol("fromNotify");

function checkAction(action: NotificationAction): NotificationAction {
  checkString(action?.label, "label a notification's action with");
  checkFunction(action.run, "have a notification's action run");
  return action;
}

function checkNotification(options: NotificationOptions): NotificationOptions {
  const { title, body = "", icon, actions = [], urgency = "normal", timeout } = options;
  return {
    title: checkString(title, "show a notification with the title"),
    body: checkString(body, "show a notification with the body"),
    icon: checkIcon(icon, "show a notification with the icon"),
    actions: Array.from(checkArray(actions, "show a notification with the actions"), checkAction),
    urgency: checkChoice(urgency, "show a notification with the urgency", URGENCIES),
    timeout: timeout === undefined ? undefined : checkNumber(timeout, "show a notification with the timeout", 1),
  };
}

/** A key comes from the label, so that a click that crosses an update cannot run what has taken the button's place. */
function actionsByKey(actions: readonly NotificationAction[] = []): Map<string, NotificationAction> {
  const byKey = new Map<string, NotificationAction>();
  actions.forEach((action, index) => {
    const key = action.default && !byKey.has("default")
      ? "default"
      : `${index} ${encodeURI(action.label.toWellFormed())}`;
    byKey.set(key, action);
  });
  return byKey;
}

function contentOf(app: App, options: NotificationOptions): Content {
  const { title, body = "", icon, actions, urgency = "normal", timeout = -1 } = options;
  const size = typeof icon === "object" ? naturalSize(icon, LARGEST_PICTURE) : BUILT_IN_ICON_SIZE;
  return {
    appName: app[RUNTIME].group.name,
    title,
    body,
    image: icon && badgePixels(app, icon, size),
    actions: new Map(Array.from(actionsByKey(actions), ([key, { label }]) => [key, label])),
    urgency: URGENCIES.indexOf(urgency),
    timeout: timeout > LONGEST_TIMEOUT ? 0 : Math.round(timeout),
  };
}

/** A notification that {@linkcode notify} has shown. It does not keep the app running. */
export class DesktopNotification extends Emitter<NotificationEvents> {
  readonly #app: App;
  #options: NotificationOptions = { title: "" };
  #server: NotificationServer | undefined;
  /** Settles when all that has been asked is done. A replacement has to wait for the number of what it replaces. */
  #queue: Promise<unknown> = Promise.resolve();
  /** The showing at the end of the queue, while it has not begun and so will include further changes. */
  #nextShowing: Promise<void> | undefined;
  #stopWatchingApp: (() => void) | undefined;
  readonly #listener: Listener = {
    actionChosen: (key) => this.#run(key),
    closed: (reason) => {
      this.#stopWatchingApp?.();
      if (!this.#app.disposed) this.emit("close", reason);
    },
  };

  /** @internal */
  constructor(app: App, key: symbol) {
    if (key !== FROM_NOTIFY) throw new TypeError("Cannot construct a DesktopNotification: use await notify()");
    super();
    this.#app = app;
  }

  /** Whether it has gone. */
  get closed(): boolean {
    return !this.#server?.shows(this.#listener);
  }

  /** Replaces it in place, keeping what `changes` leaves out. One that has gone shows again. It rejects as `notify` does. */
  async update(changes: Partial<NotificationOptions>): Promise<void> {
    checkApp(this.#app, "show a notification");
    this.#options = checkNotification({ ...this.#options, ...checkOptions(changes, "show a notification") });
    const showing: Promise<void> = this.#nextShowing ?? this.#enqueue(() => {
      if (this.#nextShowing === showing) this.#nextShowing = undefined;
      return this.#show();
    });
    this.#nextShowing = showing;
    await showing;
  }

  /** Takes it off the screen. Closing one that has gone is harmless, and it never rejects. */
  close(): Promise<void> {
    this.#nextShowing = undefined;
    return this.#enqueue(() => this.#server?.close(this.#listener));
  }

  #enqueue(work: () => void | Promise<void>): Promise<void> {
    const done = this.#queue.then(work);
    this.#queue = done.catch(() => {});
    return done;
  }

  async #show(): Promise<void> {
    const runtime = checkApp(this.#app, "show a notification");
    const content = contentOf(this.#app, this.#options);
    try {
      this.#server = NotificationServer.on(await sessionBus(runtime.loop));
      await this.#server.show(this.#listener, content);
    } catch (error) {
      throw toDesktopError(error, "show a notification", "notification service");
    }
    this.#stopWatchingApp?.();
    // Its buttons would outlive the program, and do nothing.
    if (content.actions.size > 0 && !this.closed) {
      this.#stopWatchingApp = runtime.beforeShutdown(() => this.#server?.close(this.#listener));
    }
  }

  #run(key: string): void {
    const action = actionsByKey(this.#options.actions).get(key);
    if (!action || this.#app.disposed) return;
    this.#app[RUNTIME].group.userTime = undefined;
    guarded(this, () => action.run(), undefined);
  }

  /** @internal */
  override [REPORT](error: unknown): void {
    this.#app[REPORT](error);
  }
}

/**
 * Shows a notification, and resolves once the desktop has it. Rejects with a {@linkcode DesktopError} if the desktop
 * has no notification service, or that does not answer in ten seconds.
 */
export async function notify(app: App, options: NotificationOptions): Promise<DesktopNotification> {
  checkNotification(checkOptions(options, "show a notification"));
  const notification = new DesktopNotification(app, FROM_NOTIFY);
  await notification.update(options);
  return notification;
}
