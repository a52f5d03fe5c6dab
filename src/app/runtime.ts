import { fontconfig } from "../../ffi/font.ts";
import { setTextRendering } from "../font/rendering.ts";
import { Connection } from "../x11/connection.ts";
import { DesktopSettings } from "../x11/desktop_settings.ts";
import { EventLoop } from "../x11/event_loop.ts";
import { Keyboard, type RawKey } from "../x11/keyboard.ts";
import { WindowGroup } from "../x11/window_group.ts";
import type { PointerDevices } from "./devices/pointer_devices.ts";
import { guarded, REPORT, subscription } from "./emitter.ts";
import type { Router } from "./message_target.ts";
import type { Message, MessageCodec } from "./messages.ts";
import { resolveTheme, type Theme, type ThemeChoice } from "./theme.ts";
import type { WindowCore } from "./window_core.ts";
import { WindowFocus } from "./window_focus.ts";

/** @internal The key of an app's runtime. */
export const RUNTIME: unique symbol = Symbol("runtime");

/** What the runtime tells its app. */
export interface RuntimeEvents {
  error(error: unknown): void;
  disconnect(): void;
  themeChanged(): void;
  scaleChanged(): void;
  windowOpened(): void;
  /** A window has gone that no other owned. */
  windowClosed(window: WindowCore): void;
  /** Something that kept the app running, and was no window, has gone. */
  keeperGone(): void;
}

/** @internal What an app's windows share: the connection, the loop, the message queue and the desktop's settings. */
export class Runtime {
  readonly connection: Connection;
  readonly loop: EventLoop;
  readonly keyboard: Keyboard;
  readonly focus: WindowFocus = new WindowFocus();
  readonly desktop: DesktopSettings;
  readonly group: WindowGroup;
  /** By X ID, oldest first. */
  readonly windows: Map<number, WindowCore> = new Map();
  /** The wire forms of the program's own messages. */
  readonly codecs: Map<string, MessageCodec<Message>> = new Map();
  /** Fontconfig reads its configuration on another thread, while the program builds its windows. Fonts need not wait. */
  readonly fontsListed: Promise<unknown>;
  theme: Theme;
  acceptsRemoteMessages = false;
  /** Whether the app's disposal has begun. */
  disposed = false;
  events!: RuntimeEvents;
  /** Sees each key before it is handled, and answers true to drop it. Later keys wait for a promise, a second at most. */
  keyFilter: ((key: RawKey) => boolean | Promise<boolean>) | undefined;
  /** Touchpads and touch screens, from soon after the first paint, where the server has XInput 2.2. */
  devices: PointerDevices | undefined;
  /** Called at the end of each turn, after painting. */
  afterTurn: (() => void) | undefined;
  /** How many things other than windows keep the app running. */
  keepers = 0;
  /** What waits for the first paint; `undefined` once that is over. */
  #waitingForPaint: (() => unknown)[] | undefined = [];
  #painted = false;
  readonly #cleanups = new Set<() => unknown>();
  #themeChoice: ThemeChoice = "system";
  /** Posted messages, each after its target. */
  #queue: (Router | Message)[] = [];
  /** The scale and text rendering that the windows are laid out for. */
  #scale: number;
  #rendering = "";
  #release: (() => void) | undefined;

  constructor(display: string | undefined, name: string, scale: number | undefined) {
    const connection = new Connection(display);
    this.connection = connection;
    this.group = new WindowGroup(connection, name);
    connection.onError = (error) => this[REPORT](error);
    this.keyboard = new Keyboard(connection, {
      targetOf: (id) => this.windows.get(id)?.input.keyTarget(),
      type: (id, text) => this.windows.get(id)?.input.typeComposed(text),
    });
    this.desktop = new DesktopSettings(connection, scale);
    this.desktop.onChange = () => this.#followDesktop();
    this.#scale = this.desktop.scale;
    this.#adoptRendering();
    this.theme = resolveTheme("system", this.desktop);
    this.loop = new EventLoop(connection, {
      deliver: () => this.#queue.length > 0 && this.#deliverPosted(),
      paint: () => this.#updateWindows(),
      error: (error) => this[REPORT](error),
      disconnect: () => this.events.disconnect(),
    });
    this.afterFirstPaint(() => {
      this.group.finishLaunch();
      if (this.windows.size > 0) this.keyboard.prepare();
    });
    this.afterFirstPaint(async () => {
      const { followDevices } = await import("./devices/pointer_devices.ts");
      await followDevices(this);
    });
    // Last, as it reads the environment and the locale, which the connection and the keyboard set.
    this.fontsListed = fontconfig().FcInit();
  }

  /** Whether the loop listens for events, which keeps the process alive. */
  set listening(listening: boolean) {
    if (listening) {
      this.#release ??= this.loop.hold();
      return;
    }
    this.#release?.();
    this.#release = undefined;
  }

  /** Runs `callback` once the first window has painted, or soon after `run` if none shows. If that is past, it runs soon. */
  afterFirstPaint(callback: () => unknown): void {
    if (this.#waitingForPaint) this.#waitingForPaint.push(callback);
    else this.loop.settled().then(() => this.#callUnlessDisposed(callback));
  }

  /** Notes that a window has painted, or that the app runs with none to paint. */
  started(): void {
    if (!this.#waitingForPaint || this.#painted) return;
    this.#painted = true;
    this.loop.settled().then(() => {
      const waiting = this.#waitingForPaint!;
      this.#waitingForPaint = undefined;
      for (const callback of waiting) this.#callUnlessDisposed(callback);
    });
  }

  /** Has the app's disposal await `cleanup`, after the windows have gone and while the loop runs. Returns how to undo that. */
  beforeShutdown(cleanup: () => unknown): () => void {
    this.#cleanups.add(cleanup);
    return subscription(() => this.#cleanups.delete(cleanup)).dispose;
  }

  /** Runs the clean-ups one after another, latest first. */
  async cleanUp(): Promise<void> {
    while (this.#cleanups.size > 0) {
      const cleanup = [...this.#cleanups].at(-1)!;
      this.#cleanups.delete(cleanup);
      try {
        await cleanup();
      } catch (error) {
        this[REPORT](error);
      }
    }
  }

  /** Keeps `app.run()` pending and the process alive, as a window does, until the returned function is called. */
  keepRunning(): () => void {
    this.keepers++;
    this.events.windowOpened();
    return subscription(() => {
      this.keepers--;
      this.events.keeperGone();
    }).dispose;
  }

  /** Whether no window or other thing keeps the app running. */
  get isEmpty(): boolean {
    return this.windows.size === 0 && this.keepers === 0;
  }

  [REPORT](error: unknown): void {
    this.events.error(error);
  }

  chooseTheme(choice: ThemeChoice): void {
    const theme = resolveTheme(choice, this.desktop);
    this.#themeChoice = typeof choice === "string" ? choice : { ...choice };
    if (JSON.stringify(theme) === JSON.stringify(this.theme)) return;
    this.theme = theme;
    for (const window of this.windows.values()) window.themeChanged();
    this.events.themeChanged();
  }

  #followDesktop(): void {
    const before = { scale: this.#scale, theme: this.theme };
    this.#scale = this.desktop.scale;
    const rescaled = this.#scale !== before.scale;
    const rendersAnew = this.#adoptRendering();
    const theme = resolveTheme(this.#themeChoice, this.desktop);
    if (JSON.stringify(theme) !== JSON.stringify(this.theme)) this.theme = theme;
    if (!rescaled && !rendersAnew && this.theme === before.theme) return;
    for (const window of this.windows.values()) {
      if (rescaled) window.rescale(before.scale, this.#scale);
      window.themeChanged();
    }
    if (rescaled) this.events.scaleChanged();
    if (this.theme !== before.theme) this.events.themeChanged();
  }

  /** Has fonts follow the desktop's text settings, and returns whether those have changed. */
  #adoptRendering(): boolean {
    const rendering = this.desktop.textRendering;
    const before = this.#rendering;
    this.#rendering = JSON.stringify(rendering);
    if (this.#rendering === before) return false;
    setTextRendering(rendering);
    return true;
  }

  post(target: Router, message: Message): void {
    if (this.#queue.push(target, message) === 2) this.loop.request();
  }

  /** Delivers what was posted so far. What those handlers post waits, so that they cannot starve the loop. */
  #deliverPosted(): boolean {
    const batch = this.#queue;
    this.#queue = [];
    for (let i = 0; i < batch.length; i += 2) {
      try {
        (batch[i] as Router).deliver(batch[i + 1] as Message);
      } catch (error) {
        this[REPORT](error);
      }
    }
    return this.#queue.length > 0;
  }

  #updateWindows(): void {
    this.connection.inputTime = undefined;
    for (const window of this.windows.values()) guarded(this, update, window);
    guarded(this, () => this.keyboard.followFocus(), undefined);
    if (this.afterTurn) guarded(this, this.afterTurn, undefined);
  }

  #callUnlessDisposed(callback: () => unknown): void {
    if (!this.disposed) guarded(this, callback, undefined);
  }
}

function update(window: WindowCore): void {
  window.update();
}
