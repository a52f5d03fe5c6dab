import { addressOf, cString, pointerTo, readCString } from "../../ffi/memory.ts";
import { refusal } from "../base/checks.ts";
import type { Connection } from "./connection.ts";

/** Every atom that the toolkit itself uses. They are interned in one round trip when the connection opens. */
// deno-fmt-ignore
const KNOWN_ATOMS = [
  // Types.
  "ATOM", "CARDINAL", "INTEGER", "STRING", "UTF8_STRING", "WINDOW",
  // ICCCM.
  "WM_CLASS", "WM_CLIENT_MACHINE", "WM_DELETE_WINDOW", "WM_HINTS", "WM_NAME", "WM_NORMAL_HINTS", "WM_PROTOCOLS",
  "WM_SIZE_HINTS", "WM_TRANSIENT_FOR", "WM_CLIENT_LEADER", "WM_CHANGE_STATE", "WM_STATE", "MANAGER", "RESOURCE_MANAGER",
  // Input methods.
  "XIM_SERVERS", "_XIM_PROTOCOL",
  // EWMH.
  "_NET_ACTIVE_WINDOW", "_NET_WM_ICON", "_NET_WM_NAME", "_NET_WM_PID", "_NET_WM_PING", "_NET_WM_STATE",
  "_NET_WM_STATE_FULLSCREEN", "_NET_WM_STATE_MODAL", "_NET_WM_WINDOW_TYPE", "_NET_WM_WINDOW_TYPE_DIALOG",
  "_NET_WM_WINDOW_TYPE_NORMAL", "_NET_WM_WINDOW_TYPE_POPUP_MENU", "_NET_WM_WINDOW_TYPE_TOOLTIP",
  "_NET_WM_STATE_ABOVE", "_NET_WM_STATE_DEMANDS_ATTENTION", "_NET_WM_STATE_HIDDEN", "_NET_WM_STATE_MAXIMIZED_HORZ",
  "_NET_WM_STATE_MAXIMIZED_VERT", "_NET_WM_STATE_SHADED", "_NET_WM_SYNC_REQUEST", "_NET_WM_SYNC_REQUEST_COUNTER",
  "_NET_WM_USER_TIME", "_NET_CURRENT_DESKTOP", "_NET_FRAME_EXTENTS", "_NET_SUPPORTED", "_NET_WORKAREA",
  // What window managers have beyond EWMH.
  "_GTK_WORKAREAS_D0", "_MOTIF_WM_HINTS",
  // Startup notification.
  "_NET_STARTUP_ID", "_NET_STARTUP_INFO", "_NET_STARTUP_INFO_BEGIN",
  // XSETTINGS. The selection has the screen's number in its name; other screens cost a round trip.
  "_XSETTINGS_S0", "_XSETTINGS_SETTINGS",
  // Selections.
  "CLIPBOARD", "CLIPBOARD_MANAGER", "INCR", "MULTIPLE", "PRIMARY", "SAVE_TARGETS", "TARGETS", "TEXT", "TIMESTAMP",
  "text/plain", "text/plain;charset=utf-8",
  // Drag and drop. The rest wait for the first drag.
  "XdndAware",
  // The toolkit's messages.
  "CONTROL_NOTIFY", "DESTROY_NOTIFY", "DLG_FOCUS", "FW_TAB_MESSAGE", "MENU_COMMAND", "MENU_UI_COMMAND", "QUERY_CLOSE",
  "RECALC_LAYOUT", "RESIZE_NOTIFY", "SCROLL_NOTIFY", "SET_FOCUS", "WB_CHAR", "WB_POINTER", "WB_TIMER",
];

const MAX_NAME_BYTES = 0xffff;

/** A display's atoms, cached in both directions. */
export class Atoms {
  readonly #connection: Connection;
  readonly #ids = new Map<string, number>();
  readonly #names = new Map<number, string>();

  /** @internal */
  constructor(connection: Connection) {
    this.#connection = connection;
    this.#intern(KNOWN_ATOMS);
  }

  /** The atom with this name, created if need be. Only the first call for a name asks the server. */
  id(name: string): number {
    if (!this.#ids.has(name)) this.#intern([name]);
    return this.#ids.get(name) ?? 0;
  }

  /** The name of an atom, or `undefined` if the server has no such atom. Only the first call asks the server. */
  name(id: number): string | undefined {
    if (!Number.isInteger(id) || id < 0 || id > 0xffffffff) {
      throw refusal(id, "look up the atom", "an unsigned 32-bit integer", RangeError);
    }
    if (id === 0 || this.#names.has(id)) return this.#names.get(id);
    const { x } = this.#connection;
    const text = this.#connection.ignoringErrors((display) => x.XGetAtomName(display, BigInt(id)));
    if (!text) return undefined;
    const name = readCString(text);
    x.XFree(text);
    this.#remember(name, id);
    return name;
  }

  #intern(names: readonly string[]): void {
    for (const name of names) {
      if (typeof name !== "string" || name === "" || name.includes("\0")) {
        throw refusal(name, "make an atom of", "a string with text in it");
      }
    }
    const bytes = cString(names.join("\x01"));
    if (bytes.length > MAX_NAME_BYTES) {
      throw new RangeError(`Cannot make an atom of a name of ${bytes.length} bytes: the limit is ${MAX_NAME_BYTES}`);
    }
    // One buffer holds every name, behind the table of pointers to them, so that C's whole input stays reachable.
    const tableBytes = names.length * 8;
    const memory = new Uint8Array(tableBytes + bytes.length);
    const table = new BigUint64Array(memory.buffer, 0, names.length);
    const base = addressOf(pointerTo(memory)) + BigInt(tableBytes);
    let start = 0;
    for (let i = 0; i < names.length; i++) {
      table[i] = base + BigInt(start);
      if (i + 1 === names.length) break;
      const end = bytes.indexOf(1, start);
      bytes[end] = 0;
      start = end + 1;
    }
    memory.set(bytes, tableBytes);
    const ids = new Uint32Array(names.length * 2);
    this.#connection.x.XInternAtoms(this.#connection.display, memory, names.length, 0, ids);
    for (const [i, name] of names.entries()) {
      if (ids[i * 2] !== 0) this.#remember(name, ids[i * 2]);
    }
  }

  #remember(name: string, id: number): void {
    this.#ids.set(name, id);
    this.#names.set(id, name);
  }
}
