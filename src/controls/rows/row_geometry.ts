import { contains, type Point, type Rect } from "../../base/rect.ts";
import type { Scrollable } from "../scrolling/scrollable.ts";

/** In logical pixels, round the rows. */
export const MARGIN = 4;
/** In logical pixels, at each end of a cell's text and round a tile's picture. */
export const PADDING = 8;

/** Where rows are: one below another, or as tiles that fill line after line. Results are in device pixels. */
export class RowGeometry {
  /** In logical pixels, if not the style's. */
  rowHeight: number | undefined;
  /** The side of a tile's picture in logical pixels, if the rows are tiles. */
  pictureSize: number | undefined;
  readonly #view: Scrollable;
  readonly #rows: { readonly count: number };

  constructor(view: Scrollable, rows: { readonly count: number }) {
    this.#view = view;
    this.#rows = rows;
  }

  get tiled(): boolean {
    return this.pictureSize !== undefined;
  }

  /** The height of a row, or of a tile's caption. */
  get textHeight(): number {
    const { style } = this.#view;
    return this.rowHeight === undefined ? style.rowHeight : Math.max(1, style.px(this.rowHeight));
  }

  /** The least width of a tile. Tiles share what is left over in their line. */
  get tileWidth(): number {
    const { style } = this.#view;
    return style.px(Math.max(this.pictureSize ?? 0, 8 * PADDING)) + 2 * style.px(PADDING);
  }

  get lineHeight(): number {
    if (this.pictureSize === undefined) return this.textHeight;
    const { style } = this.#view;
    return style.px(this.pictureSize) + 2 * style.px(PADDING) + this.textHeight;
  }

  /** The rows that are at least partly in view. */
  get shown(): { start: number; end: number } {
    return this.rowsIn(this.#view.viewport);
  }

  /** How many rows lie side by side. */
  perLine(width: number = this.#view.viewport.width): number {
    return this.tiled ? Math.max(1, Math.floor(width / this.tileWidth)) : 1;
  }

  contentHeight(width: number): number {
    return Math.ceil(this.#rows.count / this.perLine(width)) * this.lineHeight;
  }

  /** Where a row is in the widget: across the viewport, however that is scrolled sideways. */
  bounds(row: number): Rect {
    const { viewport, scrollY } = this.#view;
    const perLine = this.perLine();
    const width = Math.floor(viewport.width / perLine);
    const height = this.lineHeight;
    const y = viewport.y + Math.floor(row / perLine) * height - scrollY;
    return { x: viewport.x + row % perLine * width, y, width, height };
  }

  /** The rows on the lines that an area of the widget touches. */
  rowsIn({ y, height }: Rect): { start: number; end: number } {
    const perLine = this.perLine();
    const end = height > 0 ? Math.min(this.#rows.count, (this.#lineAt(y + height - 1) + 1) * perLine) : 0;
    return { start: Math.min(end, Math.max(0, this.#lineAt(y)) * perLine), end };
  }

  /** The row at a point in the widget, or -1. */
  rowAt({ x, y }: Point): number {
    if (!contains(this.#view.viewport, x, y)) return -1;
    const place = Math.floor(this.#placeAt(x));
    const row = this.#lineAt(y) * this.perLine() + place;
    return place < this.perLine() && row < this.#rows.count ? row : -1;
  }

  /** The gap between rows that is nearest to a point, as the index of the row after it: from 0 to the count. */
  gapAt({ x, y }: Point): number {
    const perLine = this.perLine();
    const place = Math.max(0, Math.min(Math.round(this.#placeAt(x)), perLine));
    const gap = this.tiled ? this.#lineAt(y) * perLine + place : this.#lineAt(y + this.lineHeight / 2);
    return Math.max(0, Math.min(gap, this.#rows.count));
  }

  #lineAt(y: number): number {
    return Math.floor((y - this.#view.viewport.y + this.#view.scrollY) / this.lineHeight);
  }

  #placeAt(x: number): number {
    const { viewport } = this.#view;
    return (x - viewport.x) / Math.max(1, Math.floor(viewport.width / this.perLine()));
  }
}
