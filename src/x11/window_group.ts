import { getEnvironment, libc } from "../../ffi/libc.ts";
import { cString, utf8 } from "../../ffi/memory.ts";
import { exclusively } from "../../ffi/process_lock.ts";
import { X } from "../../ffi/xlib_types.ts";
import type { Connection } from "./connection.ts";
import { CLIENT_MESSAGE_BYTES, sendClientMessage, writeProperty, writeText } from "./properties.ts";

/** The ID that a launcher left for this process. It is taken out of the environment, so that no child inherits it. */
function takeStartupId(connection: Connection): string | undefined {
  const id = getEnvironment("DESKTOP_STARTUP_ID");
  if (!id) return undefined;
  const withoutScreen = (name: string | undefined): string | undefined => name?.replace(/\.\d+$/, "");
  if (withoutScreen(connection.name) !== withoutScreen(getEnvironment("DISPLAY"))) return undefined;
  exclusively(() => libc().unsetenv(cString("DESKTOP_STARTUP_ID")));
  return id;
}

/** What the window manager is told of an app as a whole: which windows are its, how it was launched and when it was used. */
export class WindowGroup {
  /** The program's name, for WM_CLASS. */
  readonly name: string;
  /**
   * The server time of the user's latest action in the app, or until there is one, of its launch. A window manager gives
   * a new window the keyboard unless the user has acted elsewhere since. Set it to `undefined` after an action that came
   * with no time, such as a click on a notification.
   */
  userTime: number | undefined;
  readonly #connection: Connection;
  #startupId: string | undefined;
  #leader: number | undefined;
  #hasOpened = false;

  constructor(connection: Connection, name: string) {
    this.#connection = connection;
    this.name = name;
    this.#startupId = takeStartupId(connection);
    this.userTime = Number(/_TIME(\d+)$/.exec(this.#startupId ?? "")?.[1]) >>> 0 || undefined;
  }

  /** A window that stands for the group. It is never shown, so the user cannot close it. */
  get leader(): number {
    if (this.#leader === undefined) {
      this.#leader = this.#connection.createHiddenWindow();
      writeProperty(this.#connection, this.#leader, "WM_CLIENT_LEADER", "WINDOW", Uint32Array.of(this.#leader));
    }
    return this.#leader;
  }

  /** Takes the time of the first window's opening for that of the launch, if no launcher gave one. */
  noteOpening(time: number): void {
    if (!this.#hasOpened) this.userTime ??= time;
    this.#hasOpened = true;
  }

  /** Ties a window that is about to be shown to the launch, so that it opens on the workspace where that was. */
  claimLaunch(window: number): void {
    if (this.#startupId) writeText(this.#connection, window, "_NET_STARTUP_ID", this.#startupId);
  }

  /** Tells the desktop that the launch is over, which ends its busy cursor. */
  finishLaunch(): void {
    if (!this.#startupId) return;
    const bytes = utf8(`remove: ID="${this.#startupId.replace(/["\\]/g, "\\$&")}"\0`);
    this.#startupId = undefined;
    const route = { destination: this.#connection.screen.root, mask: X.PropertyChangeMask };
    for (let at = 0; at < bytes.length; at += CLIENT_MESSAGE_BYTES) {
      const type = at === 0 ? "_NET_STARTUP_INFO_BEGIN" : "_NET_STARTUP_INFO";
      sendClientMessage(this.#connection, this.leader, type, bytes.subarray(at, at + CLIENT_MESSAGE_BYTES), route);
    }
  }
}
