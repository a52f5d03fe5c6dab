import { X, XClientMessageEvent } from "../../ffi/xlib_types.ts";
import type { Connection } from "./connection.ts";
import { readProperty } from "./properties.ts";

type Settings = ReadonlyMap<string, number | string>;

const BASE_DPI = 96;
const [LEAST_DPI, MOST_DPI] = [48, 480];
const [INTEGER, STRING, COLOR] = [0, 1, 2];

/** Reads the XSETTINGS format. Another program wrote it, so whatever is well formed counts and the rest is dropped. */
function parseSettings(bytes: Uint8Array): Settings {
  const settings = new Map<string, number | string>();
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const little = bytes[0] === 0;
  let at = 12;
  const text = (length: number): string => {
    const value = new TextDecoder().decode(bytes.subarray(at, at + length));
    at += Math.ceil(length / 4) * 4;
    return value;
  };
  while (at + 4 <= bytes.length) {
    const type = bytes[at];
    const name = text(view.getUint16((at += 4) - 2, little));
    at += 8;
    if (at > bytes.length) break;
    if (type === INTEGER) settings.set(name, view.getInt32(at - 4, little));
    else if (type === STRING) settings.set(name, text(view.getUint32(at - 4, little)));
    else if (type === COLOR) at += 4;
    else break;
  }
  return settings;
}

/** What the desktop asks of its programs, through XSETTINGS and `Xft.dpi`. */
export class DesktopSettings {
  /** Device pixels to a logical one. It is fixed when the connection opens. */
  readonly scale: number;
  /** Called when the settings change, or their daemon comes or goes. */
  onChange: () => void = () => {};
  readonly #connection: Connection;
  readonly #selection: number;
  #settings: Settings = new Map();
  #unwatch: (() => void) | undefined;

  constructor(connection: Connection) {
    this.#connection = connection;
    this.#selection = connection.atoms.id(`_XSETTINGS_S${connection.screen.number}`);
    connection.listen(connection.screen.root, (type, event) => {
      const isNewDaemon = type === X.ClientMessage &&
        event.uint(XClientMessageEvent.message_type) === connection.atoms.id("MANAGER") &&
        event.uint(XClientMessageEvent.data + 8) === this.#selection;
      if (isNewDaemon) this.#findDaemon();
    }, X.StructureNotifyMask);
    this.#findDaemon();
    const dpi = [Number(/^Xft\.dpi:\s*(\S+)/m.exec(connection.resources)?.[1]), this.#number("Xft/DPI", 0) / 1024]
      .find((dpi) => dpi >= LEAST_DPI && dpi <= MOST_DPI);
    this.scale = (dpi ?? BASE_DPI) / BASE_DPI;
  }

  /** The longest pause within a double click, in milliseconds. */
  get doubleClickTime(): number {
    return this.#number("Net/DoubleClickTime", 400);
  }

  /** How far apart the clicks of a double click may be, in device pixels. */
  get doubleClickDistance(): number {
    return this.#number("Net/DoubleClickDistance", 5) * this.scale;
  }

  /** How far a pressed pointer moves before it drags, in device pixels. */
  get dragThreshold(): number {
    return this.#number("Net/DndDragThreshold", 4) * this.scale;
  }

  /** Whether the desktop's theme is a dark one. */
  get dark(): boolean {
    return /dark|inverse|black|night/i.test(String(this.#settings.get("Net/ThemeName")));
  }

  /** The desktop's font as a fontconfig name, if it has chosen one. */
  get font(): string | undefined {
    const [, description, size] = /^(.+?),? (\d+(?:\.\d+)?)$/.exec(String(this.#settings.get("Gtk/FontName"))) ?? [];
    if (!(Number(size) >= 4 && Number(size) <= 72)) return undefined;
    const family = description.replace(/( (Regular|Book|Medium|Light|Bold|Italic|Oblique))+$/i, "");
    return `${family.replace(/[^\w .\u0080-\uffff]/g, (mark) => mark < " " ? "" : `\\${mark}`)}-${size}`;
  }

  #number(name: string, fallback: number): number {
    const value = this.#settings.get(name);
    return typeof value === "number" && value > 0 ? value : fallback;
  }

  #findDaemon(): void {
    const connection = this.#connection;
    this.#unwatch?.();
    const owner = Number(connection.x.XGetSelectionOwner(connection.display, BigInt(this.#selection)));
    this.#unwatch = owner === 0 ? undefined : connection.listen(owner, (type) => {
      if (type === X.PropertyNotify) this.#read(owner);
      else if (type === X.DestroyNotify) this.#findDaemon();
    }, X.PropertyChangeMask | X.StructureNotifyMask);
    this.#read(owner);
  }

  #read(owner: number): void {
    const data = owner === 0 ? undefined : readProperty(this.#connection, owner, "_XSETTINGS_SETTINGS")?.data;
    this.#settings = data instanceof Uint8Array ? parseSettings(data) : new Map();
    this.onChange();
  }
}
