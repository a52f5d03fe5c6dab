import { libc } from "../../ffi/libc.ts";
import { Struct, utf8 } from "../../ffi/memory.ts";
import { X, XAnyEvent, XPropertyEvent, XSetWindowAttributes } from "../../ffi/xlib_types.ts";
import type { Image } from "../raster/image.ts";
import type { Point, Size } from "../base/rect.ts";
import type { Connection } from "./connection.ts";
import {
  askWindowManager,
  deleteProperty,
  FROM_APPLICATION,
  readProperty,
  writeAtoms,
  writeProperty,
  writeText,
} from "./properties.ts";
import { ResizeSync } from "./resize_sync.ts";
import { type Cursor, cursorId } from "./screen.ts";
import type { WindowGroup } from "./window_group.ts";
import { WindowStates } from "./window_states.ts";

/** What a window is for. Popups and tooltips bypass the window manager. */
export type WindowKind = "normal" | "dialog" | "popup" | "tooltip";

/** What the window manager is told about a window's size and place, in device pixels. */
export interface SizeHints {
  readonly minimum: Size;
  /** The one size of a window that cannot be resized. */
  readonly fixed: Size | undefined;
  /** Whether the program chose the place. */
  readonly positioned: boolean;
}

/** How thick each edge of a window's frame is, in device pixels. */
export type Frame = Readonly<Record<"left" | "right" | "top" | "bottom", number>>;

/** The version of the drag-and-drop protocol that windows speak. */
export const XDND_VERSION = 5;

const WINDOW_TYPES: Record<WindowKind, string> = {
  normal: "_NET_WM_WINDOW_TYPE_NORMAL",
  dialog: "_NET_WM_WINDOW_TYPE_DIALOG",
  popup: "_NET_WM_WINDOW_TYPE_POPUP_MENU",
  tooltip: "_NET_WM_WINDOW_TYPE_TOOLTIP",
};

const POINTER_EVENTS = X.ButtonPressMask | X.ButtonReleaseMask | X.PointerMotionMask | X.EnterWindowMask |
  X.LeaveWindowMask;
const WINDOW_EVENTS = POINTER_EVENTS | X.KeyPressMask | X.KeyReleaseMask | X.FocusChangeMask | X.ExposureMask |
  X.KeymapStateMask | X.StructureNotifyMask | X.PropertyChangeMask;
/** Each new user time wakes the window manager, so typing tells it of one only this often. */
const USER_TIME_STEP_MS = 1000;
const PROTOCOLS = ["WM_DELETE_WINDOW", "_NET_WM_PING"];
/** In `_MOTIF_WM_HINTS`, says that the third word gives the decorations. */
const MOTIF_DECORATIONS = 2;

/** ICCCM's STRING is Latin-1. Text beyond that gives `undefined`. */
function latin1(text: string): Uint8Array | undefined {
  return /[^\0-\xff]/.test(text) ? undefined : Uint8Array.from(text, (character) => character.charCodeAt(0));
}

/** The name of this machine. */
export function hostName(): Uint8Array {
  const name = new Uint8Array(256);
  libc().gethostname(name, BigInt(name.length - 1));
  return name.subarray(0, name.indexOf(0));
}

/** A top-level X window, and what ICCCM and EWMH have it tell the window manager. */
export class NativeWindow {
  readonly id: number;
  readonly xid: bigint;
  /** Whether a window manager has framed the window. */
  reparented = false;
  /** Whether the window has been on the screen since it was last shown, and so has its place. */
  mapped = false;
  readonly states: WindowStates;
  resizeSync: ResizeSync | undefined;
  readonly #connection: Connection;
  readonly #group: WindowGroup;
  readonly #unmanaged: boolean;
  #decorated = true;
  /** The latest action of the user's that the window manager is told of. */
  #actedAt: number | undefined;
  #userTimeChanged = false;
  #lastOrigin: Point | undefined;
  /** The request that last showed the window, until it is hidden. */
  #shownAt: number | undefined;
  #cursor: Cursor | undefined;
  #sizeHints = "";
  #resizedAt: number | undefined;

  constructor(
    connection: Connection,
    kind: WindowKind,
    size: Size,
    group: WindowGroup,
    owner: NativeWindow | undefined,
  ) {
    this.#connection = connection;
    this.#group = group;
    this.#unmanaged = kind === "popup" || kind === "tooltip";
    // With no background and its contents kept in place, the server clears nothing on a resize, so nothing flickers.
    const attributes = new Struct(XSetWindowAttributes.sizeof)
      .setInt(XSetWindowAttributes.bit_gravity, X.NorthWestGravity)
      .setInt(XSetWindowAttributes.override_redirect, Number(this.#unmanaged))
      .setLong(XSetWindowAttributes.event_mask, WINDOW_EVENTS);
    const mask = BigInt(X.CWBitGravity | X.CWOverrideRedirect | X.CWEventMask);
    const { x, display, screen } = connection;
    const { width, height } = size;
    this.xid = x.XCreateWindow(
      display,
      BigInt(screen.root),
      0,
      0,
      width,
      height,
      0,
      0,
      X.InputOutput,
      null,
      mask,
      attributes.bytes,
    );
    const id = Number(this.xid);
    this.id = id;
    this.states = new WindowStates(connection, id);

    const { name } = group;
    const names = `${name}\0${name[0].toUpperCase()}${name.slice(1)}\0`;
    writeProperty(connection, id, "WM_CLASS", "STRING", latin1(names) ?? utf8(names));
    writeAtoms(connection, id, "_NET_WM_WINDOW_TYPE", [WINDOW_TYPES[kind]]);
    if (owner) writeProperty(connection, id, "WM_TRANSIENT_FOR", "WINDOW", Uint32Array.of(owner.id));
    if (this.#unmanaged) return;
    writeAtoms(connection, id, "WM_PROTOCOLS", PROTOCOLS);
    writeProperty(connection, id, "XdndAware", "ATOM", Uint32Array.of(XDND_VERSION));
    writeProperty(connection, id, "WM_CLIENT_LEADER", "WINDOW", Uint32Array.of(group.leader));
    writeProperty(connection, id, "WM_CLIENT_MACHINE", "STRING", hostName());
    writeProperty(connection, id, "_NET_WM_PID", "CARDINAL", Uint32Array.of(Deno.pid));
  }

  /** Whether a window manager looks after this window. Some do so without framing it. */
  get managed(): boolean {
    return this.reparented || this.#connection.screen.managed;
  }

  /** Whether the window manager is to put a frame round the window. */
  get decorated(): boolean {
    return this.#decorated;
  }
  set decorated(decorated: boolean) {
    if (decorated === this.#decorated) return;
    this.#decorated = decorated;
    const hints = Uint32Array.of(MOTIF_DECORATIONS, 0, Number(decorated), 0, 0);
    writeProperty(this.#connection, this.id, "_MOTIF_WM_HINTS", "_MOTIF_WM_HINTS", hints);
  }

  setTitle(title: string): void {
    writeText(this.#connection, this.id, "_NET_WM_NAME", title);
    const bytes = latin1(title);
    // For other titles, UTF8_STRING is what Xlib and today's window managers read.
    writeProperty(this.#connection, this.id, "WM_NAME", bytes ? "STRING" : "UTF8_STRING", bytes ?? utf8(title));
  }

  setIcon(images: readonly Image[]): void {
    if (images.length === 0) return deleteProperty(this.#connection, this.id, "_NET_WM_ICON");
    const words = new Uint32Array(images.reduce((sum, { width, height }) => sum + 2 + width * height, 0));
    let at = 0;
    for (const image of images) {
      words.set([image.width, image.height], at);
      words.set((image.format === "rgba" ? image : image.clone({ format: "rgba" })).data, at + 2);
      at += 2 + image.width * image.height;
    }
    writeProperty(this.#connection, this.id, "_NET_WM_ICON", "CARDINAL", words);
  }

  setSizeHints({ minimum, fixed, positioned }: SizeHints): void {
    if (this.#unmanaged) return;
    const least = fixed ?? minimum;
    const words = new Uint32Array(18);
    words[0] = X.PMinSize | (fixed ? X.PMaxSize : 0) | X.PWinGravity | (positioned ? X.USPosition | X.PPosition : 0);
    words.set([least.width, least.height], 5);
    if (fixed) words.set([fixed.width, fixed.height], 7);
    // Static gravity makes a position that of the window itself, whatever frame is put round it.
    words[17] = positioned ? X.StaticGravity : X.NorthWestGravity;
    const key = words.join();
    if (key === this.#sizeHints) return;
    this.#sizeHints = key;
    writeProperty(this.#connection, this.id, "WM_NORMAL_HINTS", "WM_SIZE_HINTS", words);
  }

  /** Notes that the user has just acted in this window. */
  noteUserAction(time: number): void {
    this.#group.userTime = time;
    if (this.#unmanaged || (this.#actedAt !== undefined && time - this.#actedAt >>> 0 < USER_TIME_STEP_MS)) return;
    this.#actedAt = time;
    this.#userTimeChanged = true;
  }

  /** Tells the window manager what has had to wait for the turn's paint. */
  turnEnded(): void {
    this.resizeSync?.painted();
    if (!this.#userTimeChanged) return;
    this.#userTimeChanged = false;
    // Another client may have destroyed the window since.
    this.#connection.ignoringErrors(() => this.#writeUserTime());
  }

  /** Offers to tell the window manager when a resize has been painted. */
  offerResizeSync(): void {
    if (this.#unmanaged || this.resizeSync) return;
    this.resizeSync = ResizeSync.create(this.#connection);
    if (!this.resizeSync) return;
    const counter = Uint32Array.of(Number(this.resizeSync.counter));
    writeProperty(this.#connection, this.id, "_NET_WM_SYNC_REQUEST_COUNTER", "CARDINAL", counter);
    writeAtoms(this.#connection, this.id, "WM_PROTOCOLS", [...PROTOCOLS, "_NET_WM_SYNC_REQUEST"]);
  }

  setCursor(cursor: Cursor): void {
    if (cursor === (this.#cursor ?? "default")) return;
    this.#cursor = cursor;
    const id = cursorId(this.#connection, cursor);
    this.#connection.x.XDefineCursor(this.#connection.display, this.xid, id);
  }

  show(): void {
    const connection = this.#connection;
    if (this.#unmanaged) return connection.x.XMapRaised(connection.display, this.xid);
    // Window managers look for the counter when they take the window on. Without one, start-up is spared the round trips.
    if (this.managed) this.offerResizeSync();
    const flags = X.InputHint | X.StateHint | X.WindowGroupHint;
    const first = this.states.has("minimized") ? X.IconicState : X.NormalState;
    const hints = Uint32Array.of(flags, 1, first, 0, 0, 0, 0, 0, this.#group.leader);
    writeProperty(connection, this.id, "WM_HINTS", "WM_HINTS", hints);
    this.#writeUserTime();
    this.#group.claimLaunch(this.id);
    this.states.beforeShow();
    connection.x.XMapRaised(connection.display, this.xid);
    this.#shownAt = connection.serial;
    if (this.managed) this.states.afterShow();
    this.#group.finishLaunch();
  }

  hide(): void {
    this.states.beforeHide();
    this.mapped = false;
    this.#shownAt = undefined;
    this.#connection.x.XWithdrawWindow(this.#connection.display, this.xid, this.#connection.screen.number);
  }

  /** Takes a PropertyNotify. */
  propertyChanged(event: Struct): void {
    const { atoms } = this.#connection;
    const atom = event.uint(XPropertyEvent.atom);
    if (atom === atoms.id("WM_HINTS")) this.#group.noteOpening(event.uint(XPropertyEvent.time));
    if (atom === atoms.id("_NET_WM_STATE")) this.states.propertyChanged();
    if (atom !== atoms.id("WM_STATE") || event.int(XPropertyEvent.state) === X.PropertyDelete) return;
    if (this.#shownAt !== undefined && (event.int(XAnyEvent.serial) - this.#shownAt | 0) >= 0) this.states.accepted();
  }

  move({ x, y }: Point): void {
    const clamp = (value: number): number => Math.max(-0x8000, Math.min(value, 0x7fff));
    this.#connection.x.XMoveWindow(this.#connection.display, this.xid, clamp(x), clamp(y));
  }

  resize({ width, height }: Size): void {
    this.#connection.x.XResizeWindow(this.#connection.display, this.xid, width, height);
    this.#resizedAt = this.#connection.serial;
  }

  /** Whether a ConfigureNotify with this serial was sent before the latest resize, whose answer is still to come. */
  isOutdated(serial: number): boolean {
    if (this.#resizedAt !== undefined && (serial - this.#resizedAt | 0) < 0) return true;
    this.#resizedAt = undefined;
    return false;
  }

  /** Where the window's corner is on the screen. It asks the server. */
  origin(): Point {
    const { x, screen } = this.#connection;
    const left = new Int32Array(1);
    const top = new Int32Array(1);
    this.#connection.ignoringErrors((display) =>
      x.XTranslateCoordinates(display, this.xid, BigInt(screen.root), 0, 0, left, top, new Uint8Array(8))
    );
    this.#lastOrigin = { x: left[0], y: top[0] };
    return this.#lastOrigin;
  }

  /** Where {@linkcode origin} last found the window. */
  get lastOrigin(): Point | undefined {
    return this.#lastOrigin;
  }

  /** The window's frame, if it has one with a title bar. It asks the server. */
  frame(): Frame | undefined {
    const [left, right, top, bottom] = readProperty(this.#connection, this.id, "_NET_FRAME_EXTENTS")?.data ?? [];
    return top > bottom ? { left, right, top, bottom } : undefined;
  }

  /** Raises the window. A window manager, if there is one, also gives it the keyboard. */
  activate(): void {
    const connection = this.#connection;
    if (this.managed) askWindowManager(connection, this.id, "_NET_ACTIVE_WINDOW", [FROM_APPLICATION, connection.time]);
    else connection.x.XRaiseWindow(connection.display, this.xid);
  }

  /** Takes the keyboard directly. The window may be unmapped by the time that the server hears of it. */
  takeFocus(): void {
    const { x } = this.#connection;
    // CurrentTime, because a window that has just been mapped has seen no event late enough to be obeyed.
    this.#connection.ignoringErrors((display) => x.XSetInputFocus(display, this.xid, X.RevertToParent, 0n));
  }

  /** Tries to have all pointer and key events come here. It fails while another client holds a grab. */
  grab(): boolean {
    const { x, display } = this.#connection;
    const async = X.GrabModeAsync;
    const hasPointer = this.#connection.grabPointer?.(this.xid) ??
      x.XGrabPointer(display, this.xid, 0, POINTER_EVENTS, async, async, 0n, 0n, 0n) === X.GrabSuccess;
    const keyboard = x.XGrabKeyboard(display, this.xid, 0, async, async, 0n);
    return hasPointer && keyboard === X.GrabSuccess;
  }

  /** Ends both grabs now, not at the end of the turn: the handler that runs next may take long. */
  ungrab(): void {
    const { x, display } = this.#connection;
    x.XUngrabKeyboard(display, 0n);
    x.XUngrabPointer(display, 0n);
    x.XFlush(display);
  }

  /** Tells the window manager that the program is alive. */
  answerPing(data: Uint32Array): void {
    askWindowManager(this.#connection, this.#connection.screen.root, "WM_PROTOCOLS", [...data]);
  }

  /** Destroys the window. Another client may have done so already. */
  destroy(): void {
    this.states.stop();
    this.resizeSync?.destroy();
    this.#connection.ignoringErrors((display) => this.#connection.x.XDestroyWindow(display, this.xid));
  }

  #writeUserTime(): void {
    const connection = this.#connection;
    const time = this.#group.userTime;
    if (time === undefined) deleteProperty(connection, this.id, "_NET_WM_USER_TIME");
    else writeProperty(connection, this.id, "_NET_WM_USER_TIME", "CARDINAL", Uint32Array.of(time));
  }
}
