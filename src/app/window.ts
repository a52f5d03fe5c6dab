import type { Canvas } from "../graphics/canvas.ts";
import { checkFunction, checkOptionalFunction, checkOptions, checkString, refusal } from "../base/checks.ts";
import { checkColor } from "../base/color.ts";
import { checkImage, type Image } from "../raster/image.ts";
import type { Point, Rect } from "../base/rect.ts";
import { checkRect } from "../raster/surface.ts";
import { checkCursor, type Cursor } from "../x11/screen.ts";
import { WINDOW_STATES } from "../x11/window_states.ts";
import type { App } from "./app.ts";
import { type CanClose, CloseGuard, closeIf } from "./close_guard.ts";
import type { Subscription } from "./emitter.ts";
import { type MessageEvents, MessageTarget, ROUTER } from "./message_target.ts";
import type { Message, Sendable } from "./messages.ts";
import { RUNTIME, type Runtime } from "./runtime.ts";
import type { Timer } from "./timers.ts";
import { CORE, WindowCore } from "./window_core.ts";
import { checkLength, checkPosition } from "./window_geometry.ts";
import { WindowProperties } from "./window_properties.ts";
import type { WindowEvents, WindowOptions } from "./window_types.ts";

export type { KeyEvents, PaintEvent, WindowEvents, WindowOptions } from "./window_types.ts";

/** @internal The key under which the toolkit's own popups say what kind of window they are. */
export const KIND: unique symbol = Symbol("kind");

function runtimeOf(app: App): Runtime {
  if (!app?.[RUNTIME]) {
    throw refusal(app, "make a window in", "an App, from await App.open()");
  }
  if (app.disposed) throw new TypeError("Cannot make a window: the App has been disposed");
  return app[RUNTIME];
}

function checkIcon(icon: Image | readonly Image[]): readonly Image[] {
  return (Array.isArray(icon) ? icon : [icon]).map((image) => checkImage(image, "set the icon"));
}

/** A top-level window that a program paints itself. For one with widgets, see {@linkcode WidgetWindow}. */
export class Window<Events = unknown> extends MessageTarget<WindowEvents & Events> implements Disposable {
  /** @internal */
  readonly [CORE]: WindowCore;
  /** The app that it belongs to. */
  readonly app: App;
  /** Its X ID. */
  readonly id: number;
  /** Asked before the window closes, whichever way that was requested. */
  canClose: CanClose | undefined;
  #title = "";
  #icon: readonly Image[] = [];
  #cursor: Cursor = "default";

  /** Makes a window. It appears at the end of this turn of the event loop, unless `visible` is false. */
  constructor(app: App, options: WindowOptions = {}) {
    super(runtimeOf(app));
    // Everything is checked first, so that bad options leave no window behind.
    const { owner, modal = false, x, y } = checkOptions(options, `make a ${new.target.name}`);
    const { scale } = app;
    const size = {
      width: checkLength(options.width ?? 640, scale, "width"),
      height: checkLength(options.height ?? 480, scale, "height"),
    };
    const least = { width: options.minWidth ?? 1, height: options.minHeight ?? 1 };
    checkLength(least.width, scale, "least width");
    checkLength(least.height, scale, "least height");
    const position = x === undefined && y === undefined ? undefined : checkPosition(x ?? 0, y ?? 0, scale);
    const title = checkString(options.title ?? app[RUNTIME].group.name, "set the title to");
    const icon = checkIcon(options.icon ?? owner?.icon ?? []);
    const background = options.background === undefined
      ? undefined
      : checkColor(options.background, "set the background to");
    checkOptionalFunction(options.canClose, "set canClose to");
    if (owner !== undefined && (owner?.app !== app || owner.disposed)) {
      throw refusal(owner, "make a window with the owner", "an open window of the same app");
    }

    this.app = app;
    this.canClose = options.canClose;
    const kind = options[KIND] ?? (owner ? "dialog" : "normal");
    const core = new WindowCore(this as Window, kind, size, owner?.[CORE]);
    this[CORE] = core;
    this.id = core.id;
    core.background = background;
    core.modal = modal;
    core.isApplication = options.application === true;
    core.geometry.least = least;
    core.geometry.resizable = options.resizable ?? true;
    core.geometry.automatic = { width: options.width === undefined, height: options.height === undefined };
    if (position) core.geometry.move(position);
    if (!core.isPopup) this.title = title;
    if (!core.isPopup && icon.length > 0) this.icon = icon;
    core.native.decorated = Boolean(options.decorated ?? true);
    core.native.states.modal = modal;
    for (const state of WINDOW_STATES) if (options[state]) core.setState(state, true);
    core.visible = options.visible ?? true;

    const guard = new CloseGuard(this);
    core.router.define("QUERY_CLOSE", {
      route: (message, handlers) => {
        const asking = handlers.map((handler) => () => handler(message));
        return closeIf(guard.ask(this.#withOtherWindows(this.closeQuestions(asking))), () => {
          if (message.destroy) this.dispose();
        });
      },
      knows: () => true,
    });
  }

  /** The window that owns this one. */
  get owner(): Window | undefined {
    return this[CORE].owner?.window;
  }

  /** The text in the title bar. */
  get title(): string {
    return this.#title;
  }
  set title(title: string) {
    const { native } = this.#liveCore("set the title");
    if (checkString(title, "set the title to") === this.#title) return;
    this.#title = title;
    native.setTitle(title);
  }

  /** The icon, in each size that it was given in. */
  get icon(): readonly Image[] {
    return this.#icon;
  }
  set icon(icon: Image | readonly Image[]) {
    const { native } = this.#liveCore("set the icon");
    this.#icon = checkIcon(icon);
    native.setIcon(this.#icon);
  }

  /** The pointer's shape, where no widget has one of its own. */
  get cursor(): Cursor {
    return this.#cursor;
  }
  set cursor(cursor: Cursor) {
    const { native } = this.#liveCore("set the cursor");
    this.#cursor = checkCursor(cursor);
    native.setCursor(cursor);
  }

  /** Whether the window is shown. */
  get visible(): boolean {
    return this[CORE].visible;
  }
  set visible(visible: boolean) {
    this.#liveCore("show or hide a window").visible = Boolean(visible);
  }

  /** Whether the window fills its monitor, with no frame. Like the states below, it follows the window manager. */
  get fullscreen(): boolean {
    return this[CORE].native.states.has("fullscreen");
  }
  set fullscreen(on: boolean) {
    this.#liveCore("set fullscreen").setState("fullscreen", Boolean(on));
  }

  /** Whether the window is maximised. */
  get maximized(): boolean {
    return this[CORE].native.states.has("maximized");
  }
  set maximized(on: boolean) {
    this.#liveCore("set maximized").setState("maximized", Boolean(on));
  }

  /** Whether the window is minimised. It still counts as `visible`. */
  get minimized(): boolean {
    return this[CORE].native.states.has("minimized");
  }
  set minimized(on: boolean) {
    this.#liveCore("set minimized").setState("minimized", Boolean(on));
  }

  /** Whether the window stays above others. */
  get alwaysOnTop(): boolean {
    return this[CORE].native.states.has("alwaysOnTop");
  }
  set alwaysOnTop(on: boolean) {
    this.#liveCore("set alwaysOnTop").setState("alwaysOnTop", Boolean(on));
  }

  /** Whether the taskbar calls the user to the window. The window manager ends that when the window gets the keyboard. */
  get demandsAttention(): boolean {
    return this[CORE].native.states.has("demandsAttention");
  }
  set demandsAttention(on: boolean) {
    this.#liveCore("set demandsAttention").setState("demandsAttention", Boolean(on));
  }

  /** Whether the window manager is asked to give the window a title bar and a border. */
  get decorated(): boolean {
    return this[CORE].native.decorated;
  }
  set decorated(decorated: boolean) {
    this.#liveCore("set decorated").native.decorated = Boolean(decorated);
  }

  /** Whether the window has the keyboard. */
  get focused(): boolean {
    return this[CORE].focused;
  }

  /** The width in logical pixels. */
  get width(): number {
    return Math.round(this[CORE].geometry.size.width / this.app.scale);
  }

  /** The height in logical pixels. */
  get height(): number {
    return Math.round(this[CORE].geometry.size.height / this.app.scale);
  }

  /** Where the window's corner is on the screen, in logical pixels. It asks the server. */
  get position(): Point {
    const { x, y } = this.#liveCore("read the position").native.origin();
    return { x: Math.round(x / this.app.scale), y: Math.round(y / this.app.scale) };
  }

  /** The back buffer. What is drawn on it outside `paint` shows too, until that area is next painted. */
  get canvas(): Canvas {
    return this.#liveCore("reach the canvas").buffer.canvas;
  }

  /** The window's X properties. */
  get properties(): WindowProperties {
    return new WindowProperties(this.#liveCore("reach the properties").runtime, this.id);
  }

  /** @internal A paint handler that comes after the first paint would otherwise wait for damage. */
  override on<Type extends keyof (WindowEvents & Events & MessageEvents)>(
    type: Type,
    handler: (event: (WindowEvents & Events & MessageEvents)[Type]) => unknown,
  ): Subscription {
    // Changes from before the first handler are no news.
    if (type === "statechange" && !this.hasListeners(type)) this[CORE].native.states.takeChange();
    const subscription = super.on(type, handler);
    if (type === "paint" && !this.disposed) this.invalidate();
    return subscription;
  }

  /** Asks for a size in logical pixels. The window manager and the content's least size have the last word. */
  resize(width: number, height: number): void {
    const { scale } = this.app;
    const size = { width: checkLength(width, scale, "width"), height: checkLength(height, scale, "height") };
    const core = this.#liveCore("resize a window");
    core.geometry.request(size);
    core.requestLayout();
  }

  /** Asks for a place on the screen, in logical pixels. */
  move(x: number, y: number): void {
    const core = this.#liveCore("move a window");
    core.geometry.move(checkPosition(x, y, this.app.scale));
    core.requestLayout();
  }

  /** Raises the window and asks for the keyboard. */
  focus(): void {
    this.#liveCore("focus a window").focus();
  }

  /** Has an area in device pixels, by default the whole window, painted at the end of this turn. */
  invalidate(rect?: Rect): void {
    this.#liveCore("invalidate a window").buffer.damage(rect && checkRect(rect, "invalidate a window"));
  }

  /** Has the window laid out at the end of this turn. Requests merge. */
  requestLayout(): void {
    this.#liveCore("lay out a window").requestLayout();
  }

  /** Tells the input method where the caret is, in device pixels. Text widgets do this themselves. */
  setCaret(caret: Rect): void {
    const { x, y, height } = checkRect(caret, "set the caret");
    this.#liveCore("set the caret").runtime.keyboard.moveCaret(this.id, x, y + height);
  }

  /** Holds key presses back until `work` settles, or for a second at most, so that what is typed ahead keeps its order. */
  deferKeys(work: Promise<unknown>): void {
    this.#liveCore("defer keys").input.keys.hold(Promise.resolve(work));
  }

  /** Starts a timer that is due once. */
  after(milliseconds: number, handler?: () => unknown): Timer {
    return this.#liveCore("start a timer").timers.start(milliseconds, false, handler);
  }

  /** Starts a periodic timer. It keeps its phase, and drops ticks that it was too late for. */
  every(milliseconds: number, handler?: () => unknown): Timer {
    return this.#liveCore("start a timer").timers.start(milliseconds, true, handler);
  }

  /**
   * Calls `callback` once, just before the next paint, with the time of `performance.now()`. Frames come about 60 times a
   * second, and wait while the window is hidden or minimised. Returns an ID for `cancelAnimationFrame`.
   */
  requestAnimationFrame(callback: (time: number) => unknown): number {
    const { frames } = this.#liveCore("request an animation frame");
    return frames.request(checkFunction(callback, "request an animation frame for"));
  }

  /** Takes back a request for an animation frame. An ID that is not waiting is ignored. */
  cancelAnimationFrame(id: number): void {
    this[CORE].frames.cancel(id);
  }

  /** Delivers a message soon, after all that were posted before it. RECALC_LAYOUT merges, as `requestLayout` does. */
  override post<const M extends Message>(message: M & Sendable<M>): void {
    if (message?.type === "RECALC_LAYOUT") this.requestLayout();
    else super.post<M>(message);
  }

  /** Asks whether the window may close, and disposes it if so. Resolves to whether it has closed. */
  close(): Promise<boolean> {
    const verdict = this[ROUTER].deliver({ type: "QUERY_CLOSE", destroy: true });
    return Promise.resolve(verdict).then(() => this.disposed);
  }

  /** Destroys the window, its widgets, its timers and the windows that it owns, asking nobody. */
  dispose(): void {
    if (this.disposed) return;
    this.closeMessages();
    this[CORE].dispose();
    (this as Window).emit("dispose", undefined);
  }

  /** Calls {@linkcode Window.dispose}. */
  [Symbol.dispose](): void {
    this.dispose();
  }

  /** @internal All that has a say in closing, in the order of asking. */
  protected *closeQuestions(handlers: (() => unknown)[]): Iterable<() => unknown> {
    for (const { router, isPopup } of [...this[CORE].owned]) {
      if (!isPopup) yield () => router.deliver({ type: "QUERY_CLOSE", destroy: false });
    }
    yield* handlers;
    yield () => this.disposed || this.canClose?.();
  }

  /** The application's window takes the others with it. Two such windows do not ask each other: both would wait. */
  *#withOtherWindows(questions: Iterable<() => unknown>): Iterable<() => unknown> {
    yield* questions;
    if (!this[CORE].isApplication) return;
    for (const { router, owner, isApplication } of [...this.app[RUNTIME].windows.values()]) {
      if (!owner && !isApplication) yield () => router.deliver({ type: "QUERY_CLOSE", destroy: false });
    }
  }

  /** Throws if the window has been disposed. */
  #liveCore(action: string): WindowCore {
    this.checkOpen(action);
    return this[CORE];
  }
}
