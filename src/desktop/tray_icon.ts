import { LibraryError } from "../../ffi/library.ts";
import type { App } from "../app/app.ts";
import { Emitter, REPORT, type Subscription } from "../app/emitter.ts";
import { RUNTIME } from "../app/runtime.ts";
import { checkOptions, checkString, refusal } from "../base/checks.ts";
import { Bus } from "../dbus/bus.ts";
import { sessionAddress } from "../dbus/session.ts";
import { BusError } from "../dbus/values.ts";
import { type Menu, type MenuSource, toMenu } from "../menu/menu.ts";
import { encodePng } from "../pictures/png.ts";
import type { Image } from "../raster/image.ts";
import { checkCommands, type Commands } from "../ui/commands.ts";
import { checkIcon, type Icon, ICON_SIZE } from "../ui/icons/icons.ts";
import { checkApp } from "./check_app.ts";
import { type DesktopError, toDesktopError } from "./desktop_error.ts";
import { ExportedMenu } from "./exported_menu.ts";
import { badgePixels, menuIconPixels, naturalSize } from "./icon_pixels.ts";
import { TrayEntries } from "./tray_entries.ts";
import { expectAnswer, exportItem, ITEM_OBJECT, keepInTray } from "./tray_item.ts";

/** How to make a {@linkcode TrayIcon}. */
export interface TrayIconOptions {
  /** A picture, or a built-in icon, which is shown on a tile of the accent colour. */
  icon: Icon;
  /** Plain text that shows while the pointer rests on the icon. By default the app's name. */
  tooltip?: string;
  /** What a right click opens. None by default. */
  menu?: MenuSource;
  /** The commands that the menu's items name. */
  commands?: Commands;
}

/** The events of a {@linkcode TrayIcon}. */
export interface TrayIconEvents {
  /** The user clicked the icon. Without a handler, a click opens the menu. */
  activate: void;
  /** A tray shows the icon, for the first time or again. */
  available: void;
  /** There is no tray, or it has gone, so the user cannot reach the icon. The error says why. */
  unavailable: DesktopError;
}

/** The sizes that panels usually want, besides the largest. */
const SMALL_SIZES = [16, 22, 24, 32, 48];
const BUILT_IN_SIZE = 64;
const LARGEST_PICTURE = 128;

function checkTrayIcon(icon: Icon): Icon {
  if (icon === undefined) throw refusal(icon, "set a tray icon to", "an Image, or the name of a built-in icon");
  return checkIcon(icon, "set a tray icon to");
}

/** An icon in the desktop's tray, with a menu. Like a window, it keeps `app.run()` pending until it is disposed. */
export class TrayIcon extends Emitter<TrayIconEvents> implements Disposable {
  /** The app that it belongs to. */
  readonly app: App;
  readonly #entries: TrayEntries;
  readonly #cleanups: (() => void)[] = [];
  #icon: Icon;
  #tooltip: string;
  #menu: Menu | undefined;
  #menuChanges: Subscription | undefined;
  /** A connection of its own, as the only way to leave a tray is to leave the bus. */
  #bus: Bus | undefined;
  #exportedMenu: ExportedMenu | undefined;
  #images: Image[] | undefined;
  readonly #builtInPngs = new Map<string, Uint8Array>();
  readonly #picturePngs = new WeakMap<Image, Uint8Array>();
  #available: boolean | undefined;
  #refreshAsked = false;
  #renewalAsked = false;
  #disposed = false;

  /** Puts an icon in the tray, or in the first that comes. An `available` or `unavailable` event follows. */
  constructor(app: App, options: TrayIconOptions) {
    super();
    const runtime = checkApp(app, "make a TrayIcon");
    const { icon, tooltip = runtime.group.name, menu, commands = {} } = checkOptions(options, "make a TrayIcon");
    this.app = app;
    this.#icon = checkTrayIcon(icon);
    this.#tooltip = checkString(tooltip, "set a tray icon's tooltip to");
    this.#entries = new TrayEntries(app, () => this.#refreshSoon());
    this.commands = commands;
    this.menu = menu;
    this.#cleanups.push(
      runtime.keepRunning(),
      runtime.beforeShutdown(() => this.dispose()),
      app.on("themechange", () => typeof this.#icon === "string" && this.#redraw()).dispose,
    );
    runtime.afterFirstPaint(() => this.#connect());
    // An app that lives in the tray has no first paint to wait for.
    runtime.loop.settled().then(() => app.windows.some(({ visible }) => visible) || runtime.started());
  }

  /** What it shows. After drawing in a picture, set it again. */
  get icon(): Icon {
    return this.#icon;
  }
  set icon(icon: Icon) {
    this.#checkOpen("set the icon");
    if (typeof icon === "string" && icon === this.#icon) return;
    this.#icon = checkTrayIcon(icon);
    this.#redraw();
  }

  /** The text that shows while the pointer rests on it. */
  get tooltip(): string {
    return this.#tooltip;
  }
  set tooltip(tooltip: string) {
    this.#checkOpen("set the tooltip");
    if (checkString(tooltip, "set a tray icon's tooltip to") === this.#tooltip) return;
    this.#tooltip = tooltip;
    this.#bus?.emit(ITEM_OBJECT, "NewToolTip", "", []);
    this.#refreshSoon();
  }

  /** Its menu, whose changes show at once. It can be set to any form of menu. */
  get menu(): Menu | undefined {
    return this.#menu;
  }
  set menu(source: MenuSource | undefined) {
    this.#checkOpen("set the menu");
    this.#menu = source === undefined ? undefined : toMenu(source);
    this.#menuChanges?.dispose();
    this.#menuChanges = this.#menu?.on("change", () => this.#refreshSoon({ renew: true }));
    this.#refreshSoon({ renew: true });
  }

  /** The commands that the menu's items name. */
  get commands(): Commands {
    return this.#entries.commands;
  }
  set commands(commands: Commands) {
    this.#checkOpen("set the commands");
    this.#entries.commands = checkCommands(commands);
    this.#refreshSoon({ renew: true });
  }

  /** Whether a tray shows it now. */
  get available(): boolean {
    return this.#available === true;
  }

  /** Whether it has been disposed. */
  get disposed(): boolean {
    return this.#disposed;
  }

  /** Asks the menu's commands for their states and items now. That happens anyway whenever the menu opens. */
  refreshCommands(): void {
    this.#checkOpen("refresh the menu");
    this.#refreshSoon({ renew: true });
  }

  /** Takes it out of the tray. If no window is open either, `app.run()` settles. Disposing twice is harmless. */
  dispose(): void {
    if (this.#disposed) return;
    this.#disposed = true;
    this.#available = false;
    this.#menuChanges?.dispose();
    for (const cleanup of this.#cleanups) cleanup();
  }

  /** Calls {@linkcode TrayIcon.dispose}. */
  [Symbol.dispose](): void {
    this.dispose();
  }

  /** @internal */
  override [REPORT](error: unknown): void {
    this.app[REPORT](error);
  }

  #checkOpen(action: string): void {
    if (this.#disposed) throw new Error(`Cannot ${action}: the TrayIcon has been disposed`);
  }

  async #connect(): Promise<void> {
    if (this.#disposed) return;
    const stopWaiting = expectAnswer((obstacle) => this.#noteObstacle(obstacle));
    try {
      const { loop } = this.app[RUNTIME];
      const address = sessionAddress(loop);
      if (address === undefined) throw new BusError("NoServer", "Cannot connect to D-Bus: there is no session bus");
      const bus = new Bus(loop, address);
      // Later, so that a click whose command disposes the icon gets its answer.
      this.#cleanups.push(() => queueMicrotask(() => bus.close()));
      // A message that is sent during the handshake can stall it.
      await bus.ready;
      if (!this.#disposed) this.#serve(bus);
    } catch (error) {
      this.#noteObstacle(error);
    } finally {
      stopWaiting();
    }
  }

  #serve(bus: Bus): void {
    const { group } = this.app[RUNTIME];
    this.#bus = bus;
    // The click came with no time, and an older one would keep the focus from a window that it opens.
    const noteClick = (): void => {
      group.userTime = undefined;
    };
    exportItem(bus, {
      name: group.name,
      tooltip: () => this.#tooltip,
      images: () => this.#drawnImages(),
      isMenu: () => this.#menu !== undefined && !this.hasListeners("activate"),
      activate: () => {
        noteClick();
        if (!this.#disposed) this.emit("activate", undefined);
        this.#refreshSoon();
      },
    });
    this.#exportedMenu = new ExportedMenu(bus, this.#entries, {
      menu: () => this.#disposed ? undefined : this.#menu,
      pngOf: (icon) => this.#pngOf(icon),
      onChoice: noteClick,
    });
    this.#refreshSoon({ renew: true });
    keepInTray(bus, (obstacle) => this.#noteObstacle(obstacle));
  }

  #noteObstacle(obstacle: unknown): void {
    const available = obstacle === undefined;
    if (this.#disposed || this.app.disposed || available === this.#available) return;
    this.#available = available;
    if (available) this.emit("available", undefined);
    else this.emit("unavailable", toDesktopError(obstacle, "show a tray icon", "tray") as DesktopError);
  }

  #redraw(): void {
    this.#images = undefined;
    this.#bus?.emit(ITEM_OBJECT, "NewIcon", "", []);
    this.#refreshSoon();
  }

  #drawnImages(): Image[] {
    const icon = this.#icon;
    const largest = typeof icon === "string" ? BUILT_IN_SIZE : naturalSize(icon, LARGEST_PICTURE);
    const sizes = [...SMALL_SIZES.filter((size) => size < largest), largest];
    this.#images ??= sizes.map((size) => badgePixels(this.app, icon, size));
    return this.#images;
  }

  #pngOf(icon: Icon): Uint8Array | undefined {
    const known = typeof icon === "string" ? this.#builtInPngs.get(icon) : this.#picturePngs.get(icon);
    if (known) return known;
    try {
      const png = encodePng(menuIconPixels(this.app, icon, Math.round(ICON_SIZE * this.app.scale)));
      if (typeof icon === "string") this.#builtInPngs.set(icon, png);
      else this.#picturePngs.set(icon, png);
      return png;
    } catch (error) {
      // Without libpng the menu has no icons.
      if (!(error instanceof LibraryError)) throw error;
    }
  }

  /** Looks at the menu once after a run of changes. `renew` asks its dynamic items too. */
  #refreshSoon({ renew = false } = {}): void {
    this.#renewalAsked ||= renew;
    if (this.#refreshAsked || !this.#exportedMenu) return;
    this.#refreshAsked = true;
    queueMicrotask(() => {
      try {
        if (this.#disposed || this.app.disposed) return;
        if (this.#renewalAsked) this.#entries.renew(this.#menu);
        this.#exportedMenu!.refresh();
      } catch (error) {
        this[REPORT](error);
      } finally {
        // Only now, as a command that changes the icon when it is asked would be asked again without end.
        this.#refreshAsked = false;
        this.#renewalAsked = false;
      }
    });
  }
}
