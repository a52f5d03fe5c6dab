import type { Point, Size } from "../base/rect.ts";
import type { Connection } from "../x11/connection.ts";
import type { NativeWindow, SizeHints } from "../x11/native_window.ts";
import { monitorAt } from "../x11/screen.ts";

/** The largest window side in device pixels. Its back buffer takes four bytes a pixel in the server. */
const MAX_SIDE = 16384;

/** What a window's content would like, and the least that it can do with, in device pixels. */
export interface SizeHint extends Size {
  /** The least width. By default `width`. */
  readonly minWidth?: number;
  /** The least height. By default `height`. */
  readonly minHeight?: number;
}

/** Turns a caller's logical length into device pixels. */
export function checkLength(value: number, scale: number, name: string, least = 1): number {
  const most = Math.floor(MAX_SIDE / scale);
  if (typeof value === "number" && value >= least && value <= most) return Math.max(least, Math.round(value * scale));
  const Failure = typeof value === "number" ? RangeError : TypeError;
  throw new Failure(`Cannot set the ${name} to ${value}: it must be a number from ${least} to ${most}`);
}

/** Turns a caller's logical position into device pixels. */
export function checkPosition(x: number, y: number, scale: number): Point {
  if (Number.isFinite(x) && Number.isFinite(y)) return { x: Math.round(x * scale), y: Math.round(y * scale) };
  throw new RangeError(`Cannot move a window to ${x}, ${y}: both must be finite numbers`);
}

/** The nearest size that a window can have. */
export function clampSize({ width, height }: Size): Size {
  return { width: Math.max(1, Math.min(width, MAX_SIDE)), height: Math.max(1, Math.min(height, MAX_SIDE)) };
}

/** The size and place of a window in device pixels, and the hints that follow from them. */
export class WindowGeometry {
  size: Size;
  /** Set when the program, not the window manager, chose the place. */
  position: Point | undefined;
  resizable = true;
  /** The least size that the program asked for. */
  least: Size = { width: 1, height: 1 };
  /** The sides that are still to be taken from the content. */
  readonly automatic = { width: false, height: false };
  readonly #native: NativeWindow;
  #minimum: Size | undefined;
  #hints: SizeHints | undefined;

  constructor(native: NativeWindow, size: Size) {
    this.#native = native;
    this.size = size;
  }

  resize(wanted: Size): void {
    const size = clampSize(wanted);
    if (size.width === this.size.width && size.height === this.size.height) return;
    this.#native.resize(this.size = size);
  }

  /** Resizes at the program's wish, which a window manager grants to a fixed window only after new hints. */
  request(size: Size): void {
    if (!this.resizable) this.#hint({ size, minimum: size, resizable: false, position: this.position });
    this.#minimum = undefined;
    this.resize(size);
  }

  move(position: Point): void {
    // Hints first, as they say whether the place is the window's own or its frame's.
    if (this.#hints) this.#hint({ ...this.#hints, position });
    this.#native.move(this.position = position);
  }

  /** Takes the automatic sides from the content, and tells the window manager the limits. */
  fit(hint: SizeHint | undefined, screen: Size): void {
    const limit = (wanted: number, side: keyof Size): number => Math.min(wanted, Math.floor(screen[side] * 0.95));
    const minimum = {
      width: Math.max(this.least.width, limit(hint?.minWidth ?? hint?.width ?? 0, "width")),
      height: Math.max(this.least.height, limit(hint?.minHeight ?? hint?.height ?? 0, "height")),
    };
    // Only a minimum that has changed makes the window grow: a tiling window manager may insist on less.
    const side = (name: keyof Size): number => {
      const wanted = hint && this.automatic[name] ? limit(hint[name], name) : this.size[name];
      return minimum[name] !== this.#minimum?.[name] || this.automatic[name] ? Math.max(minimum[name], wanted) : wanted;
    };
    const size = { width: side("width"), height: side("height") };
    this.#minimum = minimum;
    // Hints first, or the window manager would hold a window that cannot be resized to its old size.
    this.#hint({ size, minimum, resizable: this.resizable, position: this.position });
    this.resize(size);
  }

  /** Moves the window over the middle of another, as far as its monitor allows. */
  centerOn(connection: Connection, other: WindowGeometry): void {
    const origin = other.#native.origin();
    const middle = { x: origin.x + (other.size.width >> 1), y: origin.y + (other.size.height >> 1) };
    const monitor = monitorAt(connection, middle);
    const { width, height } = this.size;
    this.move({
      x: Math.max(monitor.x, Math.min(middle.x - (width >> 1), monitor.x + monitor.width - width)),
      y: Math.max(monitor.y, Math.min(middle.y - (height >> 1), monitor.y + monitor.height - height)),
    });
  }

  #hint(hints: SizeHints): void {
    this.#native.setSizeHints(this.#hints = hints);
  }
}
