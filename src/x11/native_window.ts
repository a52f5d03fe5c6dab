import { libc } from "../../ffi/libc.ts";
import { Struct, utf8 } from "../../ffi/memory.ts";
import { X, XSetWindowAttributes } from "../../ffi/xlib_types.ts";
import type { Image } from "../raster/image.ts";
import type { Point, Size } from "../base/rect.ts";
import type { Connection } from "./connection.ts";
import {
  deleteProperty,
  sendClientMessage,
  TO_WINDOW_MANAGER,
  writeAtoms,
  writeProperty,
  writeText,
} from "./properties.ts";
import { type Cursor, cursorId } from "./screen.ts";

/** What a window is for. Popups and tooltips bypass the window manager. */
export type WindowKind = "normal" | "dialog" | "popup" | "tooltip";

/** What the window manager is told about a window's size and place, in device pixels. */
export interface SizeHints {
  readonly size: Size;
  readonly minimum: Size;
  readonly resizable: boolean;
  /** Set when the program chose the place. */
  readonly position: Point | undefined;
}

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
const FROM_APPLICATION = 1;

/** ICCCM's STRING is Latin-1. Text beyond that gives `undefined`. */
function latin1(text: string): Uint8Array | undefined {
  return /[^\0-\xff]/.test(text) ? undefined : Uint8Array.from(text, (character) => character.charCodeAt(0));
}

function hostName(): Uint8Array {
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
  readonly #connection: Connection;
  readonly #unmanaged: boolean;
  readonly #states = new Set<string>();
  #shown = false;
  #cursor: Cursor | undefined;
  #sizeHints = "";
  #resizedAt: number | undefined;

  constructor(connection: Connection, kind: WindowKind, size: Size, appName: string, owner: NativeWindow | undefined) {
    this.#connection = connection;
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
    const id = this.id = Number(this.xid);

    const names = `${appName}\0${appName[0].toUpperCase()}${appName.slice(1)}\0`;
    writeProperty(connection, id, "WM_CLASS", "STRING", latin1(names) ?? utf8(names));
    writeAtoms(connection, id, "_NET_WM_WINDOW_TYPE", [WINDOW_TYPES[kind]]);
    if (owner) writeProperty(connection, id, "WM_TRANSIENT_FOR", "WINDOW", Uint32Array.of(owner.id));
    if (this.#unmanaged) return;
    writeAtoms(connection, id, "WM_PROTOCOLS", ["WM_DELETE_WINDOW", "_NET_WM_PING"]);
    const hints = Uint32Array.of(X.InputHint | X.StateHint, 1, X.NormalState, 0, 0, 0, 0, 0, 0);
    writeProperty(connection, id, "WM_HINTS", "WM_HINTS", hints);
    writeProperty(connection, id, "WM_CLIENT_MACHINE", "STRING", hostName());
    writeProperty(connection, id, "_NET_WM_PID", "CARDINAL", Uint32Array.of(Deno.pid));
  }

  /** Whether a window manager looks after this window. Some do so without framing it. */
  get managed(): boolean {
    return this.reparented || this.#connection.screen.managed;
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

  setSizeHints({ size, minimum, resizable, position }: SizeHints): void {
    if (this.#unmanaged) return;
    const least = resizable ? minimum : size;
    const words = new Uint32Array(18);
    words[0] = X.PMinSize | (resizable ? 0 : X.PMaxSize) | X.PWinGravity | (position ? X.USPosition | X.PPosition : 0);
    words.set([least.width, least.height], 5);
    if (!resizable) words.set([size.width, size.height], 7);
    // Static gravity makes a position that of the window itself, whatever frame is put round it.
    words[17] = position ? X.StaticGravity : X.NorthWestGravity;
    if (this.#sizeHints === (this.#sizeHints = words.join())) return;
    writeProperty(this.#connection, this.id, "WM_NORMAL_HINTS", "WM_SIZE_HINTS", words);
  }

  /** Adds or removes an atom of `_NET_WM_STATE`. Once the window is shown, that property is the window manager's. */
  setState(state: string, on: boolean): void {
    if (on) this.#states.add(state);
    else this.#states.delete(state);
    if (!this.#shown) return;
    this.#askManager(
      "_NET_WM_STATE",
      Uint32Array.of(Number(on), this.#connection.atoms.id(state), 0, FROM_APPLICATION),
    );
  }

  setCursor(cursor: Cursor): void {
    if (cursor === (this.#cursor ?? "default")) return;
    this.#cursor = cursor;
    const id = cursorId(this.#connection, cursor);
    this.#connection.x.XDefineCursor(this.#connection.display, this.xid, id);
  }

  show(): void {
    this.#shown = true;
    if (this.#states.size > 0) writeAtoms(this.#connection, this.id, "_NET_WM_STATE", [...this.#states]);
    this.#connection.x.XMapRaised(this.#connection.display, this.xid);
  }

  hide(): void {
    this.#shown = false;
    this.#connection.x.XWithdrawWindow(this.#connection.display, this.xid, this.#connection.screen.number);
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
    const [left, top] = [new Int32Array(1), new Int32Array(1)];
    this.#connection.ignoringErrors((display) =>
      x.XTranslateCoordinates(display, this.xid, BigInt(screen.root), 0, 0, left, top, new Uint8Array(8))
    );
    return { x: left[0], y: top[0] };
  }

  /** Raises the window. A window manager, if there is one, also gives it the keyboard. */
  activate(): void {
    if (this.managed) {
      return this.#askManager("_NET_ACTIVE_WINDOW", Uint32Array.of(FROM_APPLICATION, this.#connection.time));
    }
    this.#connection.x.XRaiseWindow(this.#connection.display, this.xid);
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
    const pointer = x.XGrabPointer(display, this.xid, 0, POINTER_EVENTS, async, async, 0n, 0n, 0n);
    const keyboard = x.XGrabKeyboard(display, this.xid, 0, async, async, 0n);
    return pointer === X.GrabSuccess && keyboard === X.GrabSuccess;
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
    sendClientMessage(this.#connection, this.#connection.screen.root, "WM_PROTOCOLS", data, {
      mask: TO_WINDOW_MANAGER,
    });
  }

  /** Destroys the window. Another client may have done so already. */
  destroy(): void {
    this.#connection.ignoringErrors((display) => this.#connection.x.XDestroyWindow(display, this.xid));
  }

  #askManager(messageType: string, data: Uint32Array): void {
    const destination = this.#connection.screen.root;
    sendClientMessage(this.#connection, this.id, messageType, data, { destination, mask: TO_WINDOW_MANAGER });
  }
}
