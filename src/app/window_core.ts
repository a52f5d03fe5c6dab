import type { Struct } from "../../ffi/memory.ts";
import { X, XAnyEvent, XConfigureEvent, XExposeEvent, XReparentEvent } from "../../ffi/xlib_types.ts";
import { type Canvas, setViewport } from "../graphics/canvas.ts";
import { GC } from "../raster/gc.ts";
import { enclose, type Point, type Rect, type Size } from "../base/rect.ts";
import { NativeWindow, type WindowKind } from "../x11/native_window.ts";
import type { WindowState } from "../x11/window_states.ts";
import { AnimationFrames } from "./animation_frames.ts";
import { BackBuffer } from "./back_buffer.ts";
import { receiveClientMessage } from "./client_messages.ts";
import type { FingerTargets } from "./devices/finger_targets.ts";
import { EMIT_WHILE_OPEN } from "./emitter.ts";
import type { KeyEvent, PointerEvent } from "./events.ts";
import { ROUTER, type Router } from "./message_target.ts";
import type { RawPointer } from "./pointer_gestures.ts";
import type { Runtime } from "./runtime.ts";
import { Timers } from "./timers.ts";
import type { Window, WindowEvents } from "./window.ts";
import { clampSize, type Content, isSameSize, WindowGeometry } from "./window_geometry.ts";
import { WindowInput } from "./window_input.ts";

/** @internal The key of a window's core. */
export const CORE: unique symbol = Symbol("core");

/** What fills a window with widgets. */
export interface WindowDelegate extends Content {
  readonly pointer: FingerTargets;
  /** Whether keys should go through the input method. Without this, they do. */
  wantsComposition?(): boolean;
  arrange(size: Size): void;
  /** Runs once a turn, before layout and paint. */
  refresh(): void;
  paint(canvas: Canvas, damage: Rect): void;
  key(type: "keydown" | "keyup" | "char", event: KeyEvent): void;
  pointerEvent(event: PointerEvent): void;
  /** Sees pointer events before gestures are made of them, and returns true to take one. */
  interceptPointer(raw: RawPointer): boolean;
  focusChanged(): void;
  /** The window was hidden, moved or resized, or a dialog blocked it: what is in progress there should end. */
  interrupt(): void;
  themeChanged(): void;
  hasCommand(id: number): boolean;
  dispose(): void;
}

/**
 * The workings of a {@linkcode Window}: its X events, and the layout, paint and mapping at the end of a turn.
 * @internal
 */
export class WindowCore {
  readonly window: Window;
  readonly runtime: Runtime;
  readonly router: Router;
  readonly native: NativeWindow;
  readonly id: number;
  readonly geometry: WindowGeometry;
  readonly buffer: BackBuffer;
  readonly input: WindowInput;
  readonly timers: Timers;
  readonly frames: AnimationFrames;
  readonly owner: WindowCore | undefined;
  readonly owned: Set<WindowCore> = new Set();
  readonly isPopup: boolean;
  isApplication = false;
  modal = false;
  /** Whether, though hidden, it blocks its owner as a modal window does, on behalf of another program's dialog. */
  standsIn = false;
  focused = false;
  background: number | undefined;
  delegate: WindowDelegate | undefined;
  /** Draws over all else, to show where a drop would land. */
  overlay: ((canvas: Canvas) => void) | undefined;
  #visible = false;
  #mapAsked = false;
  readonly #isDialog: boolean;
  #statesChanged = false;
  /** Where the window was when its latest popup was placed. */
  #originOfPopups: Point | undefined;
  /** Whether the server has exposed the window since it was mapped. Painting sooner would be at a size that may not last. */
  #exposed = false;
  #layoutAsked = true;
  #layingOut = false;
  #announced: Size | undefined;
  readonly #gc = new GC();
  readonly #unlisten: () => void;

  constructor(window: Window, kind: WindowKind, size: Size, owner: WindowCore | undefined) {
    this.window = window;
    this.router = window[ROUTER];
    const { runtime } = this.router;
    this.runtime = runtime;
    this.owner = owner;
    this.isPopup = kind === "popup" || kind === "tooltip";
    this.#isDialog = kind === "dialog";
    this.native = new NativeWindow(runtime.connection, kind, size, runtime.group, owner?.native);
    this.native.states.onChange = () => this.#noteStateChange();
    this.id = this.native.id;
    this.geometry = new WindowGeometry(runtime, this.native, size);
    this.buffer = new BackBuffer(runtime.connection, this.id, size, () => runtime.loop.request());
    this.input = new WindowInput(this);
    this.timers = new Timers(this.router);
    this.frames = new AnimationFrames(runtime);
    this.#unlisten = runtime.connection.listenToOwn(this.id, (type, event) => this.#handle(type, event));
    this.router.define("RECALC_LAYOUT", { act: () => this.#layOut(), knows: () => true });
    this.router.define("RESIZE_NOTIFY", {
      act: () => this.emit("resize", { width: window.width, height: window.height }),
      knows: ({ right, bottom }) => right === this.geometry.size.width && bottom === this.geometry.size.height,
    });
    this.router.define("SET_FOCUS", { act: () => this.focus(), knows: ({ targetId }) => !targetId });
    owner?.owned.add(this);
    if (owner && this.isPopup) owner.#originOfPopups = owner.native.lastOrigin;
    runtime.windows.set(this.id, this);
    runtime.devices?.watch(this.id);
    if (!this.isPopup) runtime.events.windowOpened();
  }

  /** The window that takes this one's input: itself, or the modal dialog in front of it. */
  get front(): WindowCore {
    if (this.owned.size === 0) return this;
    return [...this.owned].findLast((other) => other.modal && (other.#visible || other.standsIn))?.front ?? this;
  }

  get visible(): boolean {
    return this.#visible;
  }
  set visible(visible: boolean) {
    if (visible === this.#visible) return;
    this.#visible = visible;
    if (visible) {
      if (this.modal) this.owner?.interrupt();
      // Mapped at the end of the turn, by when it has its content and so its size.
      this.runtime.loop.request();
      return;
    }
    this.interrupt();
    this.runtime.focus.beforeLeaving(this);
    if (this.#mapAsked) this.native.hide();
    this.#mapAsked = false;
    this.#exposed = false;
    this.runtime.focus.afterLeaving(this);
  }

  emit<Type extends keyof WindowEvents>(type: Type, event: WindowEvents[Type]): void {
    this.window[EMIT_WHILE_OPEN](this.router, type, event);
  }

  interrupt(): void {
    this.input.gestures.cancel();
    this.delegate?.interrupt();
  }

  focus(): void {
    if (this.front.#mapAsked) this.runtime.focus.activate(this.front);
  }

  takeFocus(): void {
    if (this.native.reparented) this.focus();
    else this.runtime.focus.take(this);
  }

  themeChanged(): void {
    this.delegate?.themeChanged();
    this.requestLayout();
    this.buffer.damage();
  }

  /** Keeps the logical size at a new scale. `themeChanged` follows. */
  rescale(from: number, to: number): void {
    if (this.isPopup) return;
    this.interrupt();
    this.geometry.rescale(from, to);
    // A window that fills the screen keeps its pixels, but has a new logical size.
    this.#announced = undefined;
  }

  setState(state: WindowState, on: boolean): void {
    const { geometry, native } = this;
    // Nothing but a window manager could bring a minimised window back.
    if (state === "minimized" && !native.managed) return;
    if (state === "fullscreen" && on) geometry.limitsLifted = true;
    native.states.set(state, on);
    this.#noteStateChange();
    if (native.managed || (state !== "fullscreen" && state !== "maximized")) return;
    geometry.fillMonitor(native.states.has("fullscreen") || native.states.has("maximized"));
    this.requestLayout();
  }

  /** Requests made while laying out are dropped, so that no handler can make it loop. */
  requestLayout(): void {
    if (this.#layingOut || this.#layoutAsked) return;
    this.#layoutAsked = true;
    this.runtime.loop.request();
  }

  layOutIfAsked(): void {
    if (!this.#layoutAsked) return;
    this.#layoutAsked = false;
    this.#layingOut = true;
    try {
      this.router.deliver({ type: "RECALC_LAYOUT" });
    } finally {
      this.#layingOut = false;
    }
    // A resize handler that resizes the window gets its way in the next turn.
    if (this.#announced && !isSameSize(this.geometry.size, this.#announced)) this.requestLayout();
  }

  /** Does at the end of a turn all that was asked for during it. */
  update(): void {
    if (this.#statesChanged) this.#followStates();
    // A compositor may keep a minimised window mapped, for its previews.
    if (this.frames.waiting && this.#exposed && !this.native.states.has("minimized")) this.frames.runIfDue();
    if (this.router.closed) return;
    this.delegate?.refresh();
    this.layOutIfAsked();
    if (this.router.closed) return;
    if (this.#visible && !this.#mapAsked) this.#map();
    if (this.#exposed) {
      this.buffer.flush(this.#paint);
      this.runtime.started();
    }
    if (!this.router.closed) this.native.turnEnded();
  }

  /** Frees everything. The window has already closed its messages. */
  dispose(): void {
    this.#visible = false;
    for (const other of [...this.owned]) other.window.dispose();
    this.delegate?.dispose();
    this.timers.stopAll();
    this.frames.dispose();
    this.#unlisten();
    const { runtime, owner } = this;
    runtime.windows.delete(this.id);
    owner?.owned.delete(this);
    runtime.keyboard.release(this.id, owner?.id);
    this.buffer.dispose();
    runtime.focus.beforeLeaving(this);
    this.native.destroy();
    runtime.focus.afterLeaving(this);
    if (this.isPopup) return;
    // Whoever awaits this window gets to act before the next key does.
    runtime.loop.yieldToPromises();
    if (owner) owner.router.deliver({ type: "DESTROY_NOTIFY", childId: this.id });
    else runtime.events.windowClosed(this);
  }

  #map(): void {
    const { geometry, native, owner } = this;
    // The window manager has yet to say where the owner goes. Its MapNotify brings another turn.
    const awaitsOwner = owner && owner.#visible && !owner.native.mapped && owner.native.managed;
    if (awaitsOwner && !this.isPopup && !geometry.position) return;
    if (this.#isDialog) {
      geometry.placeDialog(this.delegate, owner?.geometry);
      if (!isSameSize(geometry.size, this.#announced)) this.requestLayout();
      this.layOutIfAsked();
      if (this.router.closed || !this.#visible) return;
    }
    geometry.opened = true;
    this.#mapAsked = true;
    native.show();
  }

  #noteStateChange(): void {
    this.#statesChanged = true;
    this.runtime.loop.request();
  }

  /** Reading the states is a round trip, so it is done only for a window that needs to know. */
  #followStates(): void {
    const { geometry, native } = this;
    this.#statesChanged = false;
    if (geometry.limitsLifted) geometry.limitsLifted = native.states.has("fullscreen");
    if (this.window["hasListeners"]("statechange") && native.states.takeChange()) this.emit("statechange", undefined);
  }

  #layOut(): void {
    const { geometry } = this;
    if (!this.isPopup) geometry.fit(this.delegate);
    const { size } = geometry;
    const resized = !isSameSize(size, this.#announced);
    this.#announced = size;
    if (resized) {
      this.buffer.resize(size);
      this.router.deliver({ type: "RESIZE_NOTIFY", left: 0, top: 0, right: size.width, bottom: size.height });
    }
    if (!this.router.closed) this.delegate?.arrange(size);
  }

  readonly #paint = (canvas: Canvas, damage: Rect[]): void => {
    const hasHandlers = this.window["hasListeners"]("paint");
    for (const rect of hasHandlers ? [damage.reduce(enclose)] : damage) {
      setViewport(canvas, 0, 0, rect);
      this.#gc.foreground = this.background ?? this.runtime.theme.background;
      canvas.fillRectangle(this.#gc, rect.x, rect.y, rect.width, rect.height);
      if (hasHandlers) {
        damage.splice(0, damage.length, rect);
        this.emit("paint", { canvas, damage: rect });
      }
      if (!this.router.closed) this.delegate?.paint(canvas, rect);
      if (this.router.closed) return;
      this.overlay?.(canvas);
    }
  };

  #handle(type: number, event: Struct): void {
    if (type <= X.KeyRelease) return this.input.key(event, type === X.KeyPress);
    if (type <= X.LeaveNotify) return this.input.pointer(type, event);
    switch (type) {
      case X.Expose:
        this.#exposed = this.#mapAsked;
        return this.buffer.expose({
          x: event.int(XExposeEvent.x),
          y: event.int(XExposeEvent.y),
          width: event.int(XExposeEvent.width),
          height: event.int(XExposeEvent.height),
        });
      case X.ConfigureNotify:
        return this.#configured(event);
      case X.FocusIn:
      case X.FocusOut:
        return this.#focusChanged(type === X.FocusIn, event);
      case X.ReparentNotify:
        this.native.reparented = event.uint(XReparentEvent.parent) !== this.runtime.connection.screen.root;
        return;
      case X.MapNotify:
        this.native.mapped = this.#mapAsked;
        if (this.#visible && !this.isPopup && !this.native.managed) this.runtime.focus.take(this.front);
        return;
      case X.UnmapNotify:
        this.#exposed = false;
        return this.interrupt();
      case X.PropertyNotify:
        return this.native.propertyChanged(event);
      case X.DestroyNotify:
        // One that another client merely sent would close the window without asking.
        return event.int(XAnyEvent.send_event) ? undefined : this.window.dispose();
      case X.ClientMessage:
        return receiveClientMessage(this, event);
    }
  }

  #configured(event: Struct): void {
    // Nobody else sizes a popup, so its news can only be out of date.
    if (this.isPopup) return;
    const { geometry, native } = this;
    native.resizeSync?.configured();
    this.runtime.keyboard.windowMoved(this.id);
    if (this.#hasLeftPopups()) this.delegate?.interrupt();
    if (native.isOutdated(event.int(XAnyEvent.serial))) return;
    const size = clampSize({ width: event.int(XConfigureEvent.width), height: event.int(XConfigureEvent.height) });
    if (isSameSize(size, geometry.size)) return;
    geometry.size = size;
    this.delegate?.interrupt();
    this.requestLayout();
  }

  /** Whether the window has moved since it opened the popups that it has. An event's own position may be the frame's. */
  #hasLeftPopups(): boolean {
    const before = this.#originOfPopups;
    if (!before || ![...this.owned].some(({ isPopup }) => isPopup)) return false;
    const { x, y } = this.native.origin();
    return x !== before.x || y !== before.y;
  }

  #focusChanged(focused: boolean, event: Struct): void {
    if (!this.runtime.focus.notice(this, focused, event) || focused === this.focused) return;
    this.focused = focused;
    this.native.states.focusChanged(focused);
    this.runtime.keyboard.focusChanged(this.id, focused);
    this.delegate?.focusChanged();
    if (!focused) this.interrupt();
    if (focused && this.front !== this) this.window.app.post({ type: "SET_FOCUS", targetId: this.front.id });
    this.emit(focused ? "focus" : "blur", undefined);
  }
}
