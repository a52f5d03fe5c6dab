import { X, XClientMessageEvent, XPropertyEvent } from "../../ffi/xlib_types.ts";
import type { TextRendering } from "../font/rendering.ts";
import type { Connection } from "./connection.ts";
import { readProperty } from "./properties.ts";
import { fontconfigName, parseSettings, type Settings, xftResource } from "./settings_formats.ts";

const BASE_DPI = 96;
/** XSETTINGS counts dots per inch in these parts. */
const DPI_PARTS = 1024;
/** No desktop shrinks its text below this, so a DPI that would mean as much does not include the scaling factor. */
const LEAST_TEXT_SCALE = 0.75;

/** The least scale that makes sense. */
export const LEAST_SCALE = 0.5;
/** The greatest scale that makes sense. */
export const MOST_SCALE = 5;

function isScale(scale: number): boolean {
  return scale >= LEAST_SCALE && scale <= MOST_SCALE;
}

/** What the settings portal says of how programs should look. What it has no opinion on is left out. */
export interface PortalStyle {
  readonly dark?: boolean;
  readonly highContrast?: boolean;
  /** As `0xRRGGBB`. */
  readonly accent?: number;
}

/** What the desktop asks of its programs, through XSETTINGS or else the resources. It follows changes to both. */
export class DesktopSettings {
  /** Device pixels to a logical one. */
  scale = 1;
  /** Called when the settings change, or their daemon comes or goes. */
  onChange: () => void = () => {};
  readonly #connection: Connection;
  readonly #selection: number;
  readonly #fixedScale: number | undefined;
  #settings: Settings = new Map();
  #resources: string;
  #portalStyle: PortalStyle = {};
  #unwatch: (() => void) | undefined;

  /** A `fixedScale` holds whatever the desktop says. */
  constructor(connection: Connection, fixedScale?: number) {
    const { atoms, screen } = connection;
    this.#connection = connection;
    this.#fixedScale = fixedScale;
    this.#resources = connection.resources;
    this.#selection = atoms.id(`_XSETTINGS_S${screen.number}`);
    connection.listen(screen.root, (type, event) => {
      const isNewDaemon = type === X.ClientMessage &&
        event.uint(XClientMessageEvent.message_type) === atoms.id("MANAGER") &&
        event.uint(XClientMessageEvent.data + 8) === this.#selection;
      if (isNewDaemon) this.#findDaemon();
      if (type === X.PropertyNotify && event.uint(XPropertyEvent.atom) === atoms.id("RESOURCE_MANAGER")) {
        this.#readResources();
      }
    }, X.StructureNotifyMask | X.PropertyChangeMask);
    this.#findDaemon();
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
    return this.#portalStyle.dark ?? /dark|inverse|black|night/i.test(this.#text("Net/ThemeName") ?? "");
  }

  /** Whether the desktop's theme is one of high contrast. */
  get highContrast(): boolean {
    return this.#portalStyle.highContrast || /high.?contrast|contrast.?high/i.test(this.#text("Net/ThemeName") ?? "");
  }

  /** The desktop's accent colour, if it has one. */
  get accent(): number | undefined {
    return this.#portalStyle.accent;
  }

  /** Takes the settings portal's word, which goes before the name of the theme. */
  adoptPortalStyle(style: PortalStyle): void {
    this.#portalStyle = style;
    this.#changed();
  }

  /** The name of the desktop's icon theme, if it has chosen one. */
  get iconTheme(): string | undefined {
    return this.#text("Net/IconThemeName");
  }

  /** The desktop's font as a fontconfig name, if it has chosen one. */
  get font(): string | undefined {
    const name = this.#text("Gtk/FontName");
    return name && fontconfigName(name);
  }

  /** How the desktop wants text drawn. */
  get textRendering(): TextRendering {
    return {
      antialias: this.#flag("Xft/Antialias", "antialias"),
      hinting: this.#flag("Xft/Hinting", "hinting"),
      hintStyle: this.#text("Xft/HintStyle") ?? xftResource(this.#resources, "hintstyle"),
      rgba: this.#text("Xft/RGBA") ?? xftResource(this.#resources, "rgba"),
      lcdFilter: this.#text("Xft/Lcdfilter") ?? xftResource(this.#resources, "lcdfilter"),
    };
  }

  #number(name: string, fallback: number): number {
    const value = this.#settings.get(name);
    return typeof value === "number" && value > 0 ? value : fallback;
  }

  #text(name: string): string | undefined {
    const value = this.#settings.get(name);
    return typeof value === "string" && value !== "" ? value : undefined;
  }

  #flag(setting: string, resource: string): boolean | undefined {
    const value = this.#settings.get(setting);
    // A daemon says -1 when it has no opinion.
    if (typeof value === "number" && value >= 0) return value !== 0;
    const word = xftResource(this.#resources, resource) ?? "";
    if (/^(1|true|yes|on)$/i.test(word)) return true;
    return /^(0|false|no|off)$/i.test(word) ? false : undefined;
  }

  #desktopScale(): number {
    const stated = this.#number("Gdk/WindowScalingFactor", 1);
    const factor = isScale(stated) ? stated : 1;
    const dpis = [this.#number("Xft/DPI", 0) / DPI_PARTS, Number(xftResource(this.#resources, "dpi"))];
    const byDpi = dpis.map((dpi) => dpi / BASE_DPI).find(isScale);
    if (byDpi === undefined) return factor;
    const includesFactor = byDpi >= factor * LEAST_TEXT_SCALE || this.#settings.has("Gdk/UnscaledDPI");
    return includesFactor ? byDpi : Math.min(byDpi * factor, MOST_SCALE);
  }

  #findDaemon(): void {
    const connection = this.#connection;
    this.#unwatch?.();
    const owner = Number(connection.x.XGetSelectionOwner(connection.display, BigInt(this.#selection)));
    this.#unwatch = owner === 0 ? undefined : connection.listen(owner, (type) => {
      if (type === X.PropertyNotify) this.#readSettings(owner);
      else if (type === X.DestroyNotify) this.#findDaemon();
    }, X.PropertyChangeMask | X.StructureNotifyMask);
    this.#readSettings(owner);
  }

  #readSettings(owner: number): void {
    const data = owner === 0 ? undefined : readProperty(this.#connection, owner, "_XSETTINGS_SETTINGS")?.data;
    this.#settings = data instanceof Uint8Array ? parseSettings(data) : new Map();
    this.#changed();
  }

  #readResources(): void {
    const data = readProperty(this.#connection, this.#connection.screen.root, "RESOURCE_MANAGER")?.data;
    this.#resources = data instanceof Uint8Array ? new TextDecoder().decode(data) : "";
    this.#changed();
  }

  #changed(): void {
    this.scale = this.#fixedScale ?? this.#desktopScale();
    this.onChange();
  }
}
