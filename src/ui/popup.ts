import type { KeyEvent } from "../app/events.ts";
import { isWheel, type RawPointer } from "../app/pointer_gestures.ts";
import type { Timer } from "../app/timers.ts";
import type { Window } from "../app/window.ts";
import { contains, type Point, type Rect, type Size } from "../base/rect.ts";
import { monitorAt } from "../x11/screen.ts";
import type { Widget } from "./widget.ts";
import { NODE } from "./widget_node.ts";
import type { WidgetTree } from "./widget_tree.ts";

/** Where a popup goes. */
export interface Placement {
  /** What it belongs to, in device pixels from the corner of the window that it opens from. */
  readonly anchor: Rect;
  /** Below the anchor by default, else to its right. It flips to the other side where there is more room. */
  readonly side?: "below" | "beside";
  /** The least width, in device pixels. */
  readonly minWidth?: number;
  readonly kind?: "popup" | "tooltip";
}

/** The rectangle of a popup of a wanted size next to `anchor`, all on `monitor`, and cut short if it must be. */
export function placePopup(anchor: Rect, wanted: Size, monitor: Rect, side: "below" | "beside"): Rect {
  const right = monitor.x + monitor.width;
  const bottom = monitor.y + monitor.height;
  const width = Math.min(wanted.width, monitor.width);
  let height = Math.min(wanted.height, monitor.height);
  let { x, y } = anchor;
  if (side === "beside") {
    const after = anchor.x + anchor.width;
    x = after + width <= right || right - after >= anchor.x - monitor.x ? after : anchor.x - width;
  } else {
    const above = anchor.y - monitor.y;
    const below = bottom - anchor.y - anchor.height;
    const flips = height > below && above > below;
    const room = flips ? above : below;
    // It slides over a point, which has nothing to leave uncovered, and over an anchor that leaves too little room.
    if (anchor.height > 0 && room >= monitor.height / 4) height = Math.min(height, room);
    if (anchor.width === 0 && x + width > right) x -= width;
    y = flips ? anchor.y - height : anchor.y + anchor.height;
  }
  return {
    x: Math.max(monitor.x, Math.min(x, right - width)),
    y: Math.max(monitor.y, Math.min(y, bottom - height)),
    width,
    height,
  };
}

/** A window without a frame that shows one widget next to something: a menu, a list of choices, a tooltip. */
export class PopupWindow {
  readonly window: Window;
  readonly tree: WidgetTree;
  readonly content: Widget;
  /** Where it is on the screen. */
  bounds!: Rect;
  /** What it belongs to, on the screen. */
  readonly anchor: Rect;
  readonly #placement: Placement;
  readonly #monitor: Rect;

  constructor(from: WidgetTree, content: Widget, placement: Placement) {
    const { core } = from;
    const origin = core.isPopup ? core.geometry.position! : core.native.origin();
    const { anchor } = placement;
    this.#placement = placement;
    this.anchor = { ...anchor, x: anchor.x + origin.x, y: anchor.y + origin.y };
    const middle = { x: this.anchor.x + (anchor.width >> 1), y: this.anchor.y + (anchor.height >> 1) };
    this.#monitor = monitorAt(core.runtime.connection, middle);
    this.content = content;
    this.tree = from.createPopupTree(placement.kind ?? "popup");
    this.window = this.tree.window;
    this.tree.root.adopt(content[NODE]);
    this.fit();
  }

  /** Follows what it belongs to. */
  moveBy(dx: number, dy: number): void {
    this.anchor.x += dx;
    this.anchor.y += dy;
    this.fit();
  }

  /** Sizes and places it for what its content now needs. */
  fit(): void {
    const { width, height } = this.content.sizeHint;
    const { minWidth = 1, side = "below" } = this.#placement;
    const wanted = { width: Math.max(width, minWidth), height: Math.max(height, 1) };
    this.bounds = placePopup(this.anchor, wanted, this.#monitor, side);
    const { x, y, ...size } = this.bounds;
    const { core } = this.tree;
    core.geometry.move({ x, y });
    core.geometry.resize(size);
    core.requestLayout();
    core.layOutIfAsked();
  }
}

/** How a {@linkcode PopupSession} behaves. */
export interface PopupSessionOptions {
  /** Sees each key before the owner's widgets do, and returns true to take it. */
  onKey(event: KeyEvent): boolean;
  /** Runs once when the session has ended, for whatever reason. The grab has gone by then. */
  onEnd(): void;
  /** Runs when a button goes up away from the popups and from `passThrough`. */
  onReleaseOutside?(): void;
  /** A widget of the owner that goes on getting the pointer, as a menu bar does. */
  readonly passThrough?: Widget;
  /** Whether a press in a popup keeps the pointer there until its release, as a scroll bar needs. Menus do without. */
  readonly holdsPointer?: boolean;
  /** Whether the user can go on typing into the widget, as into a combo box. Menus take every key. */
  readonly allowsTyping?: boolean;
}

/** Another client may hold the grab, as a window manager does for a moment after a click. */
const GRAB_RETRY_MS = 20;

/**
 * Popups that have the pointer and the keyboard until the user picks something or clicks elsewhere. The grab is the
 * owner window's, which is already on the screen, and pointer events are passed to the popups by position; so they work
 * as far as they can even while another client holds the grab.
 */
export class PopupSession {
  readonly options: PopupSessionOptions;
  /** Bottom first. */
  readonly popups: PopupWindow[] = [];
  /** Where the pointer last was on the screen. */
  pointer: Point | undefined;
  readonly #owner: WidgetTree;
  readonly #source: Widget;
  #target: WidgetTree | undefined;
  /** Where the widget was in its window when the popups were last placed, if they follow it. */
  #sourceAt: Point | undefined;
  #holding = false;
  #retry: Timer | undefined;

  /** Starts a session for a widget, ending any other of its app. It ends if that widget stops taking input. */
  constructor(source: Widget, options: PopupSessionOptions) {
    const owner = source[NODE].tree;
    if (!owner) throw new TypeError(`Cannot open a popup from a ${source.constructor.name} that is in no window`);
    this.#owner = owner;
    this.#source = source;
    this.options = options;
    // A connection has one grab, which two sessions would take from each other.
    for (const { delegate } of owner.core.isPopup ? [owner.core] : [...owner.core.runtime.windows.values()]) {
      (delegate as WidgetTree | undefined)?.popups?.end();
    }
    owner.popups = this;
    owner.pointer.release();
    this.#target = owner;
    this.#grab();
    // So that `checkSource` runs even if nothing opens.
    owner.core.runtime.loop.request();
  }

  get active(): boolean {
    return this.#owner.popups === this;
  }

  /** Opens a popup on top. Its anchor is in the coordinates of the popup below it, or for the first, of the owner. */
  open(content: Widget, placement: Placement): PopupWindow {
    try {
      content.theme ??= this.#source[NODE].inheritedTheme();
      const popup = new PopupWindow(this.popups.at(-1)?.tree ?? this.#owner, content, placement);
      popup.tree.session = this;
      this.popups.push(popup);
      return popup;
    } catch (error) {
      this.end();
      throw error;
    }
  }

  /** Closes all but the lowest `keep` popups. */
  close(keep = 0): void {
    for (const popup of this.popups.splice(keep).reverse()) popup.window.dispose();
  }

  /** Lets go of the pointer and keyboard, and closes every popup. Ending twice is harmless. */
  end(): void {
    if (!this.active) return;
    this.#owner.popups = undefined;
    this.#retry?.dispose();
    this.#owner.core.native.ungrab();
    this.close();
    this.options.onEnd();
  }

  /** Has the popups keep their place beside the widget when a layout moves that. */
  followSource(): void {
    this.#sourceAt = this.#source.windowBounds;
  }

  /** Ends the session if its widget can get no input: nothing could then release the grab. */
  checkSource(): void {
    const { core } = this.#owner;
    const { tree, takesInput, windowBounds } = this.#source[NODE];
    const moved = this.#sourceAt && (windowBounds.x !== this.#sourceAt.x || windowBounds.y !== this.#sourceAt.y);
    if (moved) this.#follow(windowBounds);
    if (tree !== this.#owner || !takesInput || !core.visible || core.front !== core) this.end();
  }

  /** Passes on a pointer event that came to `from`, which is the owner or one of the popups. */
  route(from: WidgetTree, raw: RawPointer): void {
    if (raw.kind === "enter" || raw.kind === "leave") return;
    const { rootX: x, rootY: y } = raw;
    this.pointer = { x, y };
    const { passThrough, holdsPointer = false } = this.options;
    const popup = this.popups.findLast(({ tree, bounds }) =>
      this.#holding ? tree === this.#target : contains(bounds, x, y)
    );
    const passes = !popup && from === this.#owner && passThrough && contains(passThrough.windowBounds, raw.x, raw.y);
    const target = popup?.tree ?? (passes ? this.#owner : undefined);
    const previous = this.#target;
    this.#target = target;
    if (previous !== target && previous && !previous.window.disposed) {
      previous.pointer.release();
      previous.core.input.gestures.handle({ ...raw, kind: "leave" });
    }
    if (raw.kind !== "move" && !isWheel(raw)) {
      this.#holding = holdsPointer && raw.kind === "press";
      if (!target) return raw.kind === "press" ? this.end() : this.options.onReleaseOutside?.();
    }
    target?.core.input.gestures.handle(popup ? { ...raw, x: x - popup.bounds.x, y: y - popup.bounds.y } : raw);
  }

  #follow(to: Point): void {
    for (const popup of this.popups) popup.moveBy(to.x - this.#sourceAt!.x, to.y - this.#sourceAt!.y);
    this.#sourceAt = to;
  }

  #grab(): void {
    const { core, window } = this.#owner;
    if (!core.native.grab()) this.#retry = window.after(GRAB_RETRY_MS, () => this.#grab());
  }
}

/** How to open a {@linkcode Popup}. */
export interface PopupOptions {
  /** Sees each key first, and returns true to take it. Escape, if it is not taken, closes the popup. */
  onKey?(event: KeyEvent): boolean;
  /** Runs once when the popup has closed, for whatever reason. */
  onClose?(): void;
}

/** A widget shown below another, at least as wide. It keeps fitting its content, and closes at a click elsewhere. */
export interface Popup {
  /** Closes it. Closing twice is harmless. */
  close(): void;
}

/** In logical pixels, between a widget and its popup. */
const POPUP_GAP = 2;

/** What `Widget.openPopup` does. */
export function openPopup(source: Widget, content: Widget, options: PopupOptions): Popup {
  const session = new PopupSession(source, {
    holdsPointer: true,
    allowsTyping: true,
    onKey(event) {
      if (options.onKey?.(event)) return true;
      if (event.hotkey === "Escape") session.end();
      return event.hotkey === "Escape";
    },
    onEnd: () => options.onClose?.(),
  });
  const { x, y, width, height } = source.windowBounds;
  const gap = source.style.px(POPUP_GAP);
  const popup = session.open(content, { anchor: { x, y: y - gap, width, height: height + 2 * gap }, minWidth: width });
  popup.tree.onContentChange = () => popup.fit();
  session.followSource();
  return { close: () => session.end() };
}
