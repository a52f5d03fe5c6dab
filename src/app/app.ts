import { xft } from "../../ffi/drawing.ts";
import { fontconfig } from "../../ffi/font.ts";
import { type LibraryLocations, locateLibraries } from "../../ffi/library.ts";
import { xlib } from "../../ffi/xlib.ts";
import { type Canvas, createCanvas } from "../graphics/canvas.ts";
import { checkNumber, checkOptions, refusal, show } from "../base/checks.ts";
import type { Rect } from "../base/rect.ts";
import type { Atoms } from "../x11/atoms.ts";
import { Clipboard, handOver } from "../x11/clipboard.ts";
import { CLIENT_MESSAGE_BYTES, type FormatData, sendClientMessage, TO_WINDOW_MANAGER } from "../x11/properties.ts";
import { LEAST_SCALE, MOST_SCALE } from "../x11/desktop_settings.ts";
import { monitors } from "../x11/screen.ts";
import { REPORT } from "./emitter.ts";
import { MessageTarget, ROUTER } from "./message_target.ts";
import type { Message, MessageCodec, Sendable, ToolkitMessage } from "./messages.ts";
import { RUNTIME, Runtime } from "./runtime.ts";
import type { Theme, ThemeChoice } from "./theme.ts";
import type { Window } from "./window.ts";
import { checkFormatData, checkWindowId, WindowProperties } from "./window_properties.ts";
import { encodeMessage, isToolkitType, toWords, wireContext } from "./wire.ts";

/** How to open an {@linkcode App}. */
export interface AppOptions {
  /** The X display. By default the one that `DISPLAY` names. */
  display?: string;
  /** Builds of native libraries to use instead of the system's. The first choice holds for the whole process. */
  libraries?: LibraryLocations;
  /** The name that the desktop knows the program by (`WM_CLASS`). By default that of the main module. */
  name?: string;
  /** By default `"system"`. */
  theme?: ThemeChoice;
  /** Device pixels to a logical pixel, from 0.5 to 5, whatever the desktop says. By default the desktop's. */
  scale?: number;
  /** Whether windows act on the toolkit's messages from other processes. By default they do not. */
  remoteMessages?: boolean;
}

/** The events of an {@linkcode App}. */
export interface AppEvents {
  /** A handler threw or rejected, or the X server refused a request. With no handler, it is logged. The app goes on. */
  error: Error;
  /** The X server has gone. Widgets can still be read; afterwards the windows are disposed and `run` settles. */
  disconnect: void;
  /** The theme changed. */
  themechange: Theme;
  /** {@linkcode App.scale} changed. Every window keeps its logical size, and is laid out and painted anew. */
  scalechange?: void;
}

function programName(): string {
  const parts = (Deno.mainModule ?? "").replace(/\.\w+([?#].*)?$/, "").split("/");
  return parts.findLast((part) => /^\w[\w.-]*$/.test(part) && !["main", "mod", "index", "src"].includes(part)) ??
    "x11wb";
}

/** The bridge lies above the widgets, and loads only once a reader is on. */
async function serveScreenReaders(app: App): Promise<void> {
  const { whileScreenReaderIsOn } = await import("../dbus/screen_reader.ts");
  await whileScreenReaderIsOn(app[RUNTIME].loop, async (address) => {
    const { startBridge } = await import("../accessibility/bridge.ts");
    return startBridge(app, address);
  });
}

async function followDesktopStyle({ loop, desktop }: Runtime): Promise<void> {
  const { sessionAddress } = await import("../dbus/session.ts");
  if (sessionAddress(loop) === undefined) return;
  const { followPortalStyle } = await import("../dbus/portal_settings.ts");
  await followPortalStyle(loop, (style) => desktop.adoptPortalStyle(style));
}

/** A connection to an X display, with the event loop that serves its windows. */
export class App extends MessageTarget<AppEvents> implements AsyncDisposable {
  /** @internal */
  readonly [RUNTIME]: Runtime;
  /** The clipboard of Copy and Paste. */
  readonly clipboard: Clipboard;
  /** The selection that the middle button pastes. */
  readonly primarySelection: Clipboard;
  #running: PromiseWithResolvers<void> | undefined;
  /** Whether the app has finished with nobody waiting in `run`, which then returns at once. */
  #finished = false;
  /** Whether the last window has closed, which holds for every `run` until another opens. */
  #allClosed = false;
  #disposal: Promise<void> | undefined;

  private constructor(runtime: Runtime) {
    if (!(runtime instanceof Runtime)) throw new TypeError("Cannot construct an App: use await App.open()");
    super(runtime);
    this[RUNTIME] = runtime;
    this.clipboard = new Clipboard(runtime.connection, runtime.loop, "CLIPBOARD");
    this.primarySelection = new Clipboard(runtime.connection, runtime.loop, "PRIMARY");
    runtime.events = {
      error: (error) => this.#report(error),
      disconnect: () => {
        this.emit("disconnect", undefined);
        this.dispose();
      },
      themeChanged: () => this.emit("themechange", runtime.theme),
      scaleChanged: () => this.emit("scalechange", undefined),
      windowOpened: () => {
        this.#finished = false;
        this.#allClosed = false;
        runtime.listening = true;
      },
      windowClosed: (window) => {
        this[ROUTER].deliver({ type: "DESTROY_NOTIFY", childId: window.id });
        this.#allClosed = runtime.isEmpty;
        if (window.isApplication) this.quit();
        else this.#quitIfEmpty();
      },
      keeperGone: () => this.#quitIfEmpty(),
    };
    this[ROUTER].define("SET_FOCUS", { act: ({ targetId = 0 }) => runtime.windows.get(targetId)?.focus() });
  }

  /** Loads the libraries and opens the display. Rejects with a {@linkcode LibraryError} or {@linkcode DisplayError}. */
  static async open(options: AppOptions = {}): Promise<App> {
    const { display, libraries, name = programName(), theme, scale, remoteMessages } = checkOptions(
      options,
      "open an App",
    );
    if (typeof name !== "string" || !/^[^\0]+$/.test(name)) {
      throw refusal(name, "name the app", "a string with text in it");
    }
    if (scale !== undefined) checkNumber(scale, "set the scale to", LEAST_SCALE, MOST_SCALE);
    if (libraries) await locateLibraries(libraries);
    // Now, so that a missing one is an error here and not in the first paint.
    for (const load of [xlib, xft, fontconfig]) load();
    const app = new App(new Runtime(display, name, scale));
    app[RUNTIME].acceptsRemoteMessages = remoteMessages === true;
    try {
      if (theme !== undefined) app.theme = theme;
    } catch (error) {
      await app.dispose();
      throw error;
    }
    app[RUNTIME].afterFirstPaint(() => followDesktopStyle(app[RUNTIME]));
    app[RUNTIME].afterFirstPaint(() => serveScreenReaders(app));
    return app;
  }

  /** The name of the display. */
  get display(): string {
    return this[RUNTIME].connection.name;
  }

  /** Device pixels to a logical pixel. It follows the desktop, with a `scalechange` event. */
  get scale(): number {
    return this[RUNTIME].desktop.scale;
  }

  /** The tokens that widgets are drawn with. Setting it repaints every window. */
  get theme(): Theme {
    return this[RUNTIME].theme;
  }
  set theme(choice: ThemeChoice) {
    this.checkOpen("set the theme");
    this[RUNTIME].chooseTheme(choice);
  }

  /** The display's atoms. */
  get atoms(): Atoms {
    return this[RUNTIME].connection.atoms;
  }

  /** The X ID of the root window. */
  get rootId(): number {
    return this[RUNTIME].connection.screen.root;
  }

  /** The open windows, oldest first, not counting popups. */
  get windows(): Window[] {
    return [...this[RUNTIME].windows.values()].filter((core) => !core.isPopup).map((core) => core.window);
  }

  /** The window of this app with an X ID. */
  windowById(id: number): Window | undefined {
    return this[RUNTIME].windows.get(id)?.window;
  }

  /** The monitors in device pixels, primary first. It asks the server. */
  monitors(): Rect[] {
    return monitors(this[RUNTIME].connection);
  }

  /** Rings the display's bell, which the desktop may have silenced. */
  beep(): void {
    this.checkOpen("beep");
    const { connection } = this[RUNTIME];
    connection.x.XBell(connection.display, 0);
  }

  /** The properties of any window on the display. */
  properties(windowId: number): WindowProperties {
    this.checkOpen("reach a window's properties");
    return new WindowProperties(this[RUNTIME], windowId);
  }

  /** Makes a black off-screen canvas, sized in device pixels. */
  createCanvas(width: number, height: number): Canvas {
    return createCanvas(this[RUNTIME].connection, width, height);
  }

  /**
   * Sends a ClientMessage to any window on the display. The array's type gives the format, and it holds at most 20
   * bytes. With `toRoot`, the message is about the window but goes to the root, as EWMH requests do.
   */
  sendClientMessage(windowId: number, messageType: string, data: FormatData, options: { toRoot?: boolean } = {}): void {
    const action = `send ${messageType}`;
    if (checkFormatData(data, action).byteLength > CLIENT_MESSAGE_BYTES) {
      throw new RangeError(
        `Cannot ${action}: ${data.byteLength} bytes do not fit a ClientMessage's ${CLIENT_MESSAGE_BYTES}`,
      );
    }
    const route = options.toRoot ? { destination: this.rootId, mask: TO_WINDOW_MANAGER } : {};
    sendClientMessage(this[RUNTIME].connection, checkWindowId(windowId, `${action} to`), messageType, data, route);
  }

  /** Gives one of the program's own messages a wire form, and lets other processes send it to this app's windows. */
  defineMessage<M extends Message>(type: M["type"], codec: MessageCodec<M>): void {
    this.checkOpen(`define ${type}`);
    if (isToolkitType(type)) throw new TypeError(`Cannot define ${type}: it is one of the toolkit's own messages`);
    if (typeof codec?.encode !== "function" || typeof codec.decode !== "function") {
      throw new TypeError(`Cannot define ${type}: its codec needs an encode and a decode function`);
    }
    this.atoms.id(type);
    this[RUNTIME].codecs.set(type, codec);
  }

  /** Posts a message through the X server to a window of any process. */
  postRemote<const M extends Message>(windowId: number, message: M & Sendable<M>): void {
    const type = message?.type;
    const codec = this[RUNTIME].codecs.get(type);
    if (!codec && !isToolkitType(type)) {
      throw new TypeError(`Cannot post ${show(type)} to another process: give it a wire form with app.defineMessage`);
    }
    const words = codec
      ? toWords(codec.encode(message), type)
      : encodeMessage(message as unknown as ToolkitMessage, wireContext(this.atoms));
    this.sendClientMessage(windowId, type, words);
  }

  /** Resolves once all that was asked so far is painted, the server has done it, and its answers have been handled. */
  async sync(): Promise<void> {
    const { connection, loop } = this[RUNTIME];
    this.checkOpen("sync");
    await loop.settled();
    if (this.disposed) return;
    connection.sync();
    await loop.settled();
  }

  /** Settles after {@linkcode App.quit}, when the last window closes, or when the X server is lost. */
  run(): Promise<void> {
    if (this.#disposal) return this.#disposal;
    if (this.#finished) {
      this.#finished = this.#allClosed;
      return this.#leaveClipboard();
    }
    const runtime = this[RUNTIME];
    runtime.listening = true;
    if (![...runtime.windows.values()].some((core) => core.visible)) runtime.started();
    this.#running ??= Promise.withResolvers();
    return this.#running.promise;
  }

  /** Makes `run` settle and lets the process end, asking nobody. To let windows object, call their `close`. */
  quit(): void {
    const running = this.#running;
    this.#running = undefined;
    this.#finished = !running || this.#allClosed;
    this[RUNTIME].listening = false;
    if (running) this.#leaveClipboard().then(running.resolve);
  }

  /** Disposes every window, leaves the clipboard to its manager, and closes the display. */
  dispose(): Promise<void> {
    this.#disposal ??= this.#shutDown();
    return this.#disposal;
  }

  /** Calls {@linkcode App.dispose}. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }

  #quitIfEmpty(): void {
    const runtime = this[RUNTIME];
    this.#allClosed = runtime.isEmpty;
    // Checked a moment later, so that closing one window and then opening the next does not end the app.
    if (runtime.isEmpty) runtime.loop.settled().then(() => runtime.isEmpty && this.quit());
  }

  async #leaveClipboard(): Promise<void> {
    await Promise.all([handOver(this.clipboard), handOver(this.primarySelection)]);
  }

  async #shutDown(): Promise<void> {
    const { connection, loop, windows, fontsListed } = this[RUNTIME];
    const running = this.#running;
    this.#running = undefined;
    this[RUNTIME].disposed = true;
    this.closeMessages();
    for (const core of [...windows.values()]) core.window.dispose();
    await Promise.all([this.#leaveClipboard(), this[RUNTIME].cleanUp()]);
    await loop.stop();
    await fontsListed;
    connection.close();
    running?.resolve();
  }

  #report(thrown: unknown): void {
    const error = thrown instanceof Error
      ? thrown
      : new Error(`A handler threw ${Deno.inspect(thrown)}`, { cause: thrown });
    if (this.hasListeners("error")) this.emit("error", error);
    else console.error(error);
  }

  /** @internal An error handler that fails must not be called with its own error, for ever. */
  override [REPORT](error: unknown, event?: PropertyKey): void {
    if (event === "error") console.error(error);
    else this.#report(error);
  }
}
