import { checkFinite, checkNumber, refusal } from "../base/checks.ts";
import type { Point, Rect, Size } from "../base/rect.ts";
import type { NativeWindow, SizeHints } from "../x11/native_window.ts";
import { monitorAt, monitors, workArea } from "../x11/screen.ts";
import type { Runtime } from "./runtime.ts";

/** The largest window side in device pixels. Its back buffer takes four bytes a pixel in the server. */
const MAX_SIDE = 16384;
/** The most of the screen that content may ask for, where the window's monitor is not known. */
const SCREEN_SHARE = 0.95;
/** In logical pixels, for a frame that cannot be measured yet. */
const LIKELY_FRAME = { left: 6, right: 6, top: 40, bottom: 6 };

/** What a window's content would like, and the least that it can do with, in device pixels. */
export interface SizeHint extends Size {
  /** The least width. By default `width`. */
  readonly minWidth?: number;
  /** The least height. By default `height`. */
  readonly minHeight?: number;
}

/** What a window is sized for. */
export interface Content {
  measure(): SizeHint | undefined;
  /** The heights that it has at a width, where text wraps. */
  heightForWidth?(width: number): { height: number; minHeight: number } | undefined;
}

/** Turns a caller's logical length into device pixels. */
export function checkLength(value: number, scale: number, name: string): number {
  checkNumber(value, `set the ${name} to`, 1, Math.floor(MAX_SIDE / scale));
  return Math.max(1, Math.round(value * scale));
}

/** Turns a caller's logical position into device pixels. */
export function checkPosition(x: number, y: number, scale: number): Point {
  const toDevice = (value: number, name: string): number => {
    const action = `move a window to the ${name}`;
    if (typeof value !== "number") throw refusal(value, action, "a finite number", RangeError);
    return Math.round(checkFinite(value, action) * scale);
  };
  return { x: toDevice(x, "x"), y: toDevice(y, "y") };
}

/** The nearest size that a window can have. */
export function clampSize({ width, height }: Size): Size {
  return { width: Math.max(1, Math.min(width, MAX_SIDE)), height: Math.max(1, Math.min(height, MAX_SIDE)) };
}

/** Whether two sizes are equal. */
export function isSameSize(a: Size, b: Size | undefined): boolean {
  return a.width === b?.width && a.height === b.height;
}

/** The nearest place at which a window lies within an area, or if it is too large, has its top left corner there. */
function placeWithin(area: Rect, { x, y }: Point, { width, height }: Size): Point {
  return {
    x: Math.max(area.x, Math.min(x, area.x + area.width - width)),
    y: Math.max(area.y, Math.min(y, area.y + area.height - height)),
  };
}

function rescaled({ width, height }: Size, from: number, to: number): Size {
  return clampSize({
    width: Math.round(Math.round(width / from) * to),
    height: Math.round(Math.round(height / from) * to),
  });
}

function lower(a: Rect, b: Rect): Rect {
  return b.height < a.height || (b.height === a.height && b.width < a.width) ? b : a;
}

function middleOf(origin: Point, { width, height }: Size): Point {
  return { x: origin.x + (width >> 1), y: origin.y + (height >> 1) };
}

/** The size and place of a window in device pixels, and the hints that follow from them. */
export class WindowGeometry {
  size: Size;
  /** Set when the program, not the window manager, chose the place. */
  position: Point | undefined;
  resizable = true;
  /** The least size that the program asked for, in logical pixels. */
  least: Size = { width: 1, height: 1 };
  /** The sides that the program has not chosen, and that are taken from the content. */
  automatic = { width: false, height: false };
  /** Whether the window has been shown. From then on its content can only make it grow. */
  opened = false;
  readonly #runtime: Runtime;
  readonly #native: NativeWindow;
  /** The size that the window last asked for, whatever the user or the window manager has made of it since. */
  #ownSize: Size;
  /** The largest that the window can be on its monitor, once that is known. */
  #room: Size | undefined;
  #minimum: Size | undefined;
  #hints: SizeHints | undefined;
  #limitsLifted = false;
  /** Where the window was before it filled a screen that has no window manager. */
  #restored: Rect | undefined;
  /** Set if the scale changed while the window filled the screen: its size then, and the scale of the size that it left. */
  #rescaledWhileFull: { size: Size; from: number } | undefined;

  constructor(runtime: Runtime, native: NativeWindow, size: Size) {
    this.#runtime = runtime;
    this.#native = native;
    this.size = size;
    this.#ownSize = size;
  }

  /** Whether a window that cannot be resized is let grow, as window managers demand before it may fill the screen. */
  get limitsLifted(): boolean {
    return this.#limitsLifted;
  }
  set limitsLifted(lifted: boolean) {
    this.#limitsLifted = lifted && !this.resizable;
    this.#hint({});
  }

  resize(wanted: Size): void {
    const size = clampSize(wanted);
    if (isSameSize(size, this.size)) return;
    this.size = size;
    this.#native.resize(size);
  }

  /** Resizes at the program's wish. */
  request(size: Size): void {
    this.automatic = { width: false, height: false };
    this.#rescaledWhileFull = undefined;
    this.#resizeAnew(size);
  }

  /** Keeps the logical size when the scale changes. */
  rescale(from: number, to: number): void {
    const scaled = (size: Size): Size => rescaled(size, from, to);
    this.#room = undefined;
    if (this.#restored) this.#restored = { ...this.#restored, ...scaled(this.#restored) };
    // The old minimum would keep the window from shrinking.
    if (this.#hints) this.#hint({ minimum: scaled(this.#hints.minimum) });
    if (!this.#fillsScreen) return this.#resizeAnew(scaled(this.#current));
    this.#ownSize = scaled(this.#ownSize);
    if (this.resizable && this.#native.managed) this.#rescaledWhileFull ??= { size: this.size, from };
  }

  move(position: Point): void {
    this.position = position;
    // Hints first, as they say whether the place is the window's own or its frame's.
    this.#hint({});
    this.#native.move(position);
  }

  /** Sizes the window for its content, and tells the window manager the limits. */
  fit(content: Content | undefined): void {
    this.#rescaleOnReturn();
    let plan = this.#plan(content);
    const before = this.#current;
    const grows = plan.size.width > before.width || plan.size.height > before.height;
    const frozen = this.opened && grows && this.#fillsScreen;
    let place: Point | undefined;
    if (grows && !frozen && this.#native.mapped) {
      const origin = this.#native.origin();
      const area = this.#useMonitor(monitorAt(this.#runtime.connection, middleOf(origin, this.size)), this.#native);
      plan = this.#plan(content);
      // A window that lay within the work area stays there, and one that the user has put elsewhere is left alone.
      const isAtOrigin = ({ x, y }: Point): boolean => x === origin.x && y === origin.y;
      const within = placeWithin(area, origin, plan.size);
      if (isAtOrigin(placeWithin(area, origin, this.size)) && !isAtOrigin(within)) place = within;
    }
    this.#minimum = plan.minimum;
    const changes = !frozen && !isSameSize(plan.size, before);
    if (changes || !this.resizable) this.#ownSize = plan.size;
    // Hints first, or the window manager would hold a window that cannot be resized to its old size.
    this.#hint({ minimum: plan.minimum });
    if (place) this.move(place);
    if (changes) this.resize(plan.size);
  }

  /** Fits a dialog that is about to be shown to its monitor, and unless it has a place, centres it on its owner. */
  placeDialog(content: Content | undefined, owner: WindowGeometry | undefined): void {
    const { connection } = this.#runtime;
    const middle = this.position ?? (owner && middleOf(owner.#native.origin(), owner.size));
    // Where the window manager chooses the place, it may choose any monitor.
    const monitor = middle ? monitorAt(connection, middle) : monitors(connection).reduce(lower);
    const area = this.#useMonitor(monitor, owner ? owner.#native : this.#native);
    this.#resizeAnew({ width: Math.min(this.size.width, area.width), height: Math.min(this.size.height, area.height) });
    this.fit(content);
    if (this.position || !middle) return;
    const corner = { x: middle.x - (this.size.width >> 1), y: middle.y - (this.size.height >> 1) };
    this.move(placeWithin(area, corner, this.size));
  }

  /** Does what a window manager would, as a kiosk often has none: has the window fill the primary monitor, or go back. */
  fillMonitor(fills: boolean): void {
    const place = fills ? monitors(this.#runtime.connection)[0] : this.#restored;
    if (!place) return;
    const before = this.#restored ?? { ...this.#native.origin(), ...this.size };
    this.#restored = fills ? before : undefined;
    this.move({ x: place.x, y: place.y });
    this.request({ width: place.width, height: place.height });
  }

  /** The size that changes start from. */
  get #current(): Size {
    return this.resizable ? this.size : this.#ownSize;
  }

  get #fillsScreen(): boolean {
    const { states } = this.#native;
    return states.has("fullscreen") || states.has("maximized");
  }

  /** The window manager brings a window back to the pixels that it had, whatever the scale has become. */
  #rescaleOnReturn(): void {
    const full = this.#rescaledWhileFull;
    if (!full || isSameSize(this.size, full.size) || this.#fillsScreen) return;
    this.#rescaledWhileFull = undefined;
    const wanted = rescaled(this.size, full.from, this.#runtime.desktop.scale);
    // A side that it has had to bring up to the new minimum is at the new scale already.
    const side = (name: keyof Size): number =>
      this.size[name] === this.#minimum?.[name] ? this.size[name] : wanted[name];
    this.#resizeAnew({ width: side("width"), height: side("height") });
  }

  /** Resizes, and has the next `fit` check the size against the content. */
  #resizeAnew(size: Size): void {
    this.#ownSize = size;
    this.#minimum = undefined;
    this.#hint({});
    this.resize(size);
  }

  /** The least size for the content, and the size that the window should have now. */
  #plan(content: Content | undefined): { size: Size; minimum: Size } {
    const { scale } = this.#runtime.desktop;
    const { screen } = this.#runtime.connection;
    const current = this.#current;
    const followsContent = !this.opened || isSameSize(current, this.#ownSize);
    const side = (
      name: keyof Size,
      liked: number | undefined,
      needed = liked ?? 0,
    ): [size: number, minimum: number] => {
      const room = this.#room?.[name] ?? Math.floor(screen[name] * SCREEN_SHARE);
      const minimum = Math.max(Math.round(this.least[name] * scale), Math.min(needed, room), 1);
      const natural = followsContent && this.automatic[name] && liked !== undefined ? Math.min(liked, room) : undefined;
      if (!this.opened) return [Math.max(minimum, natural ?? current[name]), minimum];
      const before = this.#minimum?.[name];
      // Only a minimum that has changed makes the window grow: a tiling window manager may insist on less.
      if (minimum === before) return [current[name], minimum];
      // New content gets the room that it likes. A label's new text is no reason for a window to widen, though.
      const hasMore = minimum > current[name] || (name === "height" && minimum > (before ?? Infinity));
      return [Math.max(minimum, current[name], hasMore ? natural ?? 0 : 0), minimum];
    };
    const hint = content?.measure();
    const [width, minWidth] = side("width", hint?.width, hint?.minWidth);
    const heights = (hint && content?.heightForWidth?.(width)) ?? hint;
    const [height, minHeight] = side("height", heights?.height, heights?.minHeight);
    return { size: clampSize({ width, height }), minimum: { width: minWidth, height: minHeight } };
  }

  /** Limits the window to a monitor. Returns where its inside may lie there, with a frame like that of `framed`. */
  #useMonitor(monitor: Rect, framed: NativeWindow): Rect {
    const { connection, desktop } = this.#runtime;
    const { x, y, width, height } = workArea(connection, monitor);
    const hasFrame = this.#native.managed && this.#native.decorated;
    const measured = hasFrame ? framed.frame() : undefined;
    const edge = (name: keyof typeof LIKELY_FRAME): number =>
      hasFrame ? measured?.[name] ?? Math.round(LIKELY_FRAME[name] * desktop.scale) : 0;
    this.#room = clampSize({
      width: width - edge("left") - edge("right"),
      height: height - edge("top") - edge("bottom"),
    });
    return { x: x + edge("left"), y: y + edge("top"), ...this.#room };
  }

  #hint({ minimum = this.#hints?.minimum }: { minimum?: Size }): void {
    if (!minimum) return;
    const fixed = this.resizable || this.#limitsLifted ? undefined : this.#ownSize;
    this.#hints = { minimum, fixed, positioned: this.position !== undefined };
    this.#native.setSizeHints(this.#hints);
  }
}
