import { REPORT } from "../../app/emitter.ts";
import { checkNumber } from "../../base/checks.ts";
import type { Image } from "../../raster/image.ts";
import { checkCallbacks, type Snapshot } from "./items.ts";
import type { RowDetails } from "./row_description.ts";
import type { RowViewOptions } from "./row_options.ts";
import { RowView } from "./row_view.ts";
import { Thumbnails } from "./thumbnails.ts";

/** How to make a {@linkcode List}. */
export interface ListOptions<Item> extends RowViewOptions<Item> {
  /** An item's text. By default its `label` or `name`, or the item itself as a string. */
  text?: (item: Item) => string;
  /** Makes it a grid of tiles, whose pictures fit a square with this side in logical pixels. */
  thumbnailSize?: number;
  /**
   * Gets the picture of a tile that has come into view, which shows its icon meanwhile. The size is in device pixels,
   * and the signal says that the picture is no longer wanted. With this, `thumbnailSize` is 96 by default.
   */
  thumbnail?: (
    item: Item,
    request: { width: number; height: number; signal: AbortSignal },
  ) => Image | undefined | Promise<Image | undefined>;
}

const DEFAULT_THUMBNAIL_SIZE = 96;

/** Items to select from, in one column or as a grid of thumbnails. */
export class List<Item = string> extends RowView<Item> {
  readonly #thumbnails: Thumbnails<Item> | undefined;

  /** Makes a list. */
  constructor(options: ListOptions<Item> = {}) {
    super(options);
    checkCallbacks(options, "text", "thumbnail");
    const { thumbnail } = options;
    this.role = "listbox";
    this.#thumbnails = thumbnail && new Thumbnails(this.rowCore, thumbnail, (error) => this[REPORT](error));
    this.thumbnailSize = options.thumbnailSize ?? (thumbnail && DEFAULT_THUMBNAIL_SIZE);
    this.items = options.items ?? [];
  }

  /** The side of a tile's picture in logical pixels, or `undefined` for a plain list. */
  get thumbnailSize(): number | undefined {
    return this.rowCore.geometry.pictureSize;
  }
  set thumbnailSize(size: number | undefined) {
    if (size !== undefined) checkNumber(size, "set the thumbnail size to", 16, 512);
    if (size === this.thumbnailSize) return;
    this.requestLayout();
    this.rowCore.geometry.pictureSize = size;
    this.rowCore.rowsChanged();
  }

  /** @internal */
  protected override describeRow(): RowDetails {
    return { role: "option" };
  }

  /** @internal */
  protected override putInOrder(rows: Snapshot<Item>, afresh: boolean): Snapshot<Item> {
    if (afresh) this.#thumbnails?.clear();
    else this.#thumbnails?.itemsChanged();
    return rows;
  }

  /** @internal */
  protected override arrange(): void {
    super.arrange();
    // Other tiles may have come into view, after this turn's look at them.
    if (this.#thumbnails) this.requestTurn();
  }

  /** @internal */
  protected override onTurn(): void {
    super.onTurn();
    this.#thumbnails?.update();
  }
}
