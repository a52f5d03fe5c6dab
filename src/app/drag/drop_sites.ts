// All of drag and drop that a window needs before a drag comes.
import type { Point, Rect } from "../../base/rect.ts";
import type { Image } from "../../raster/image.ts";
import type { DragAction } from "../../x11/drag/xdnd.ts";
import { REPORT } from "../emitter.ts";
import type { WindowCore } from "../window_core.ts";

/** What a drag carries: one thing, in one or more forms. */
export interface DragData {
  /** Absolute paths. */
  files?: readonly string[];
  /** Plain text. */
  text?: string;
  /** A picture. It travels as a PNG. */
  image?: Image;
  /** Data by MIME type. Strings are sent as UTF-8. */
  bytes?: Readonly<Record<string, string | Uint8Array>>;
}

/** A drag that is over a target. */
export interface DragHover {
  /** Distance from the target's left, in device pixels. */
  readonly x: number;
  /** Distance from the target's top, in device pixels. */
  readonly y: number;
  /** The first of the target's `types` that the drag has. */
  readonly type: string;
  /** What a drop does. */
  readonly action: DragAction;
  /** The window or widget that started the drag, if it is in this app. */
  readonly source: object | undefined;
}

/** What was dropped. `type` says which field has it. */
export interface Drop extends DragHover {
  /** The absolute paths, for `"files"`. Otherwise empty. */
  readonly files: string[];
  /** The text, for `"text"`. Otherwise empty. */
  readonly text: string;
  /** The picture, for `"image"`. */
  readonly image: Image | undefined;
  /** The data as it came, for a MIME type. For `"text/plain"` it is always UTF-8. */
  readonly bytes: Uint8Array;
}

/** What a window or widget takes, and what it does with it. */
export interface DropOptions {
  /** What it takes, best first: `"files"`, `"text"`, `"image"` or any MIME type. */
  types: readonly string[];
  /** The actions that it can do. `["copy"]` by default. */
  actions?: readonly DragAction[];
  /** Whether it is outlined and tinted while it would take a drop. True by default. */
  highlight?: boolean;
  /** Runs as a drag moves over it. It returns false to refuse a drop there, or an action to prefer to the user's. */
  onHover?: (hover: DragHover) => boolean | DragAction | void;
  /** Runs when a drag that `onHover` saw has gone or was dropped. */
  onLeave?: () => unknown;
  /** Takes the data. If it returns false, throws or rejects, the source hears that nothing was taken. */
  onDrop: (drop: Drop) => unknown;
  /** Runs in place of `onDrop` when the data does not come or cannot be decoded. By default nothing happens. */
  onError?: (error: Error) => unknown;
}

/** A window or widget that takes drops. Rectangles are in its window. */
export interface DropSite {
  /** The same object for as long as it takes them. */
  readonly options: DropOptions;
  readonly bounds: Rect;
  /** The part of it that is in view. */
  readonly shown: Rect;
}

/** Gives the sites at a point of a window, innermost first. */
export type SiteFinder = (core: WindowCore, point: Point) => DropSite[];

let findSites: SiteFinder = () => [];

/** Says how to find sites, which takes a knowledge of widgets that windows lack. */
export function setSiteFinder(finder: SiteFinder): void {
  findSites = finder;
}

/** The sites at a point of a window, innermost first. One that a dialog blocks has none. */
export function sitesAt(core: WindowCore, point: Point): DropSite[] {
  return core.visible && core.front === core ? findSites(core, point) : [];
}

let receiving: Promise<typeof import("./drop_receiver.ts")> | undefined;

/** Takes an XDND message. Each awaits the one promise exactly once, which keeps them in order. */
export function receiveDragMessage(core: WindowCore, messageType: string, words: Uint32Array): void {
  receiving ??= import("./drop_receiver.ts");
  const handled = receiving.then(({ receive }) => receive(core, messageType, words));
  // What is typed after a drop belongs after what was dropped.
  core.input.keys.hold(handled.catch((error) => core.runtime[REPORT](error)));
}
