import { refusal } from "../../base/checks.ts";
import { Image } from "../../raster/image.ts";
import type { ListOptions } from "./list.ts";
import type { RowCore } from "./row_core.ts";

const LOADS_AT_ONCE = 4;
/** How many pixels of pictures are kept for tiles that have left the view. */
const KEPT_PIXELS = 8_000_000;

/** What came for an item, which may be no picture. */
interface Entry<Item> {
  readonly item: Item;
  readonly side: number;
  readonly image: Image | undefined;
  /** Whether the items have been refreshed since it was last compared with its own. */
  unchecked: boolean;
}

function fitted(image: Image, side: number): Image {
  const factor = side / Math.max(image.width, image.height);
  if (factor >= 1) return image;
  return image.scaled(Math.max(1, Math.round(image.width * factor)), Math.max(1, Math.round(image.height * factor)));
}

/** Asks for the pictures of the tiles in view, a few at a time, and keeps the latest. */
export class Thumbnails<Item> {
  readonly #core: RowCore<Item>;
  readonly #load: NonNullable<ListOptions<Item>["thumbnail"]>;
  readonly #report: (error: unknown) => void;
  /** By the identity of their items, those seen longest ago first. */
  readonly #entries = new Map<unknown, Entry<Item>>();
  readonly #loading = new Map<unknown, AbortController>();
  /** The tiles in view, by the identity of their items. */
  #shown = new Map<unknown, { row: number; item: Item }>();
  /** What `#shown` was worked out for. */
  #range = "";
  #refreshes = 0;

  constructor(
    core: RowCore<Item>,
    load: NonNullable<ListOptions<Item>["thumbnail"]>,
    report: (error: unknown) => void,
  ) {
    this.#core = core;
    this.#load = load;
    this.#report = report;
    core.cells.pictureOf = (row, item) => this.#entries.get(core.model.identityOf(row, item))?.image;
    core.view.on("dispose", () => this.clear());
  }

  clear(): void {
    this.#range = "";
    this.#shown.clear();
    this.#entries.clear();
    this.#dropLoadsOutOfView();
  }

  /** After a refresh, an item that is another object than before gets a new picture. */
  itemsChanged(): void {
    this.#range = "";
    this.#refreshes++;
    for (const entry of this.#entries.values()) entry.unchecked = true;
  }

  /** Looks at which tiles are in view. */
  update(): void {
    const { geometry, model } = this.#core;
    const { start, end } = geometry.tiled ? geometry.shown : { start: 0, end: 0 };
    const range = `${start} ${end} ${this.#side}`;
    if (range === this.#range) return;
    this.#range = range;
    this.#shown = new Map();
    for (let row = start; row < end; row++) {
      const item = model.itemAt(row);
      const identity = model.identityOf(row, item);
      const entry = this.#entries.get(identity);
      this.#shown.set(identity, { row, item });
      if (!entry) continue;
      this.#entries.delete(identity);
      if (entry.item === item) entry.unchecked = false;
      // Without a key, another item is another thing, whose tile must not show the old picture meanwhile.
      if (!entry.unchecked || model.key) this.#entries.set(identity, entry);
    }
    this.#dropLoadsOutOfView();
    this.#startLoads();
  }

  get #side(): number {
    return this.#core.view.style.px(this.#core.geometry.pictureSize ?? 0);
  }

  #dropLoadsOutOfView(): void {
    for (const [identity, controller] of this.#loading) {
      if (this.#shown.has(identity)) continue;
      // It gives up its place at once: a load that ignores the signal and never ends must not block the others.
      this.#loading.delete(identity);
      controller.abort();
    }
  }

  #startLoads(): void {
    for (const [identity, { item }] of this.#shown) {
      if (this.#loading.size >= LOADS_AT_ONCE) return;
      const entry = this.#entries.get(identity);
      const isCurrent = entry?.side === this.#side && !entry.unchecked;
      if (!isCurrent && !this.#loading.has(identity)) this.#fetch(identity, item);
    }
  }

  async #fetch(identity: unknown, item: Item): Promise<void> {
    const controller = new AbortController();
    const { signal } = controller;
    const side = this.#side;
    const refreshes = this.#refreshes;
    let image: Image | undefined;
    this.#loading.set(identity, controller);
    try {
      // A turn of its own for each, so that pictures that are made at once do not hold up the interface together.
      await new Promise((resolve) => setTimeout(resolve));
      const given = signal.aborted ? undefined : await this.#load(item, { width: side, height: side, signal });
      if (given && !(given instanceof Image)) throw refusal(given, "show the thumbnail", "an Image");
      image = given && !signal.aborted ? fitted(given, side) : undefined;
    } catch (error) {
      if (!signal.aborted) this.#report(error);
    }
    if (signal.aborted) return;
    this.#loading.delete(identity);
    this.#keep(identity, { item, side, image, unchecked: refreshes !== this.#refreshes });
    if (refreshes !== this.#refreshes) this.#range = "";
    this.update();
    this.#startLoads();
  }

  #keep(identity: unknown, entry: Entry<Item>): void {
    const { view, geometry } = this.#core;
    const most = this.#shown.size + KEPT_PIXELS / entry.side ** 2;
    this.#entries.set(identity, entry);
    for (const oldest of this.#entries.keys()) {
      if (this.#entries.size <= most) break;
      if (!this.#shown.has(oldest)) this.#entries.delete(oldest);
    }
    const tile = this.#shown.get(identity);
    if (tile) view.invalidate(geometry.bounds(tile.row));
  }
}
