import type { SizeHint } from "../../app/window_geometry.ts";
import { refusal } from "../../base/checks.ts";
import type { Rect } from "../../base/rect.ts";
import { type Child, Container, type ContainerOptions, type HeightOf } from "./container.ts";
import { aligned, distribute, heightTrack, sum, type Track, widthTrack } from "./tracks.ts";
import type { Widget } from "../widget.ts";
import { NODE } from "../widget_node.ts";
import { checkAmount } from "../widget_options.ts";

/** How to make a {@linkcode Grid}. */
export interface GridOptions extends ContainerOptions {
  /** How many columns, or each column's share of the spare width, such as `[0, 1]` for labels and fields. */
  columns: number | readonly number[];
}

/** A run of columns or rows. The one at `end` lies outside it. */
interface Span {
  readonly start: number;
  readonly end: number;
}

interface Cell {
  readonly widget: Widget;
  readonly columns: Span;
  readonly rows: Span;
}

const MOST_COLUMNS = 1000;

/** Gives each widget the next place that is free and wide enough, filling row after row. */
function placeCells(widgets: readonly Widget[], columnCount: number): Cell[] {
  /** For each column, the first row that is not taken. */
  const freeFrom = Array<number>(columnCount).fill(0);
  let row = 0;
  let column = 0;
  return widgets.map((widget) => {
    const width = Math.min(widget[NODE].columnSpan, columnCount);
    while (column + width > columnCount || freeFrom.slice(column, column + width).some((free) => free > row)) {
      column++;
      if (column + width <= columnCount) continue;
      column = 0;
      row++;
    }
    const columns = { start: column, end: column + width };
    const rows = { start: row, end: row + widget[NODE].rowSpan };
    freeFrom.fill(rows.end, columns.start, columns.end);
    column = columns.end;
    return { widget, columns, rows };
  });
}

/** The visible cells, with the rows that none of them covers taken out. */
function withoutHidden(cells: readonly Cell[]): Cell[] {
  let skipped = 0;
  let covered = 0;
  return cells.filter(({ widget }) => widget.visible).map((cell) => {
    const { start, end } = cell.rows;
    skipped += Math.max(0, start - covered);
    covered = Math.max(covered, end);
    return { ...cell, rows: { start: start - skipped, end: end - skipped } };
  });
}

/** Widens tracks until they hold something that spans them all. Those that grow take it, or else all alike. */
function widen(tracks: readonly Track[], need: Track, gap: number): void {
  const growing = tracks.filter(({ grow }) => grow > 0);
  const takers = growing.length > 0 ? growing : tracks;
  for (const key of ["min", "size"] as const) {
    let lacking = Math.max(0, need[key] - sum(tracks.map((track) => track[key]), gap));
    takers.forEach((track, i) => {
      const share = Math.ceil(lacking / (takers.length - i));
      track[key] += share;
      track.size = Math.max(track.size, track.min);
      lacking -= share;
    });
  }
}

/** Tracks with these shares that hold all that is needed. Narrow needs go first, as they may leave wide ones nothing to add. */
function tracksFor(shares: readonly number[], needs: [Span, Track][], gap: number): Track[] {
  const tracks = shares.map((grow) => ({ size: 0, min: 0, grow }));
  needs.sort(([a], [b]) => (a.end - a.start) - (b.end - b.start));
  for (const [{ start, end }, need] of needs) widen(tracks.slice(start, end), need, gap);
  return tracks;
}

/** A row grows if one of its own widgets does. One that spans rows has its last grow, unless another of them does. */
function rowShares(cells: readonly Cell[]): number[] {
  const shares = Array<number>(cells.reduce((count, { rows }) => Math.max(count, rows.end), 0)).fill(0);
  const spansRows = ({ rows }: Cell): boolean => rows.end - rows.start > 1;
  for (const { widget, rows } of cells.filter((cell) => !spansRows(cell))) {
    shares[rows.start] = Math.max(shares[rows.start], widget.grow);
  }
  for (const { widget, rows } of cells.filter(spansRows)) {
    if (sum(shares.slice(rows.start, rows.end)) === 0) shares[rows.end - 1] = widget.grow;
  }
  return shares;
}

function rowTracks(cells: readonly Cell[], gap: number, needOf: (cell: Cell) => Track): Track[] {
  return tracksFor(rowShares(cells), cells.map((cell) => [cell.rows, needOf(cell)]), gap);
}

function total(tracks: readonly Track[], key: "size" | "min", gap: number): number {
  return sum(tracks.map((track) => track[key]), gap);
}

/** The columns or rows of a grid, once they have their sizes. */
class Axis {
  /** Where each begins, and where one more would. */
  readonly #starts: number[];
  readonly #gap: number;

  constructor(tracks: readonly Track[], start: number, room: number, gap: number) {
    this.#gap = gap;
    this.#starts = [start];
    for (const size of distribute(tracks, room, gap)) this.#starts.push(this.#starts.at(-1)! + size + gap);
  }

  start(span: Span): number {
    return this.#starts[span.start];
  }

  size(span: Span): number {
    return this.#starts[span.end] - this.#starts[span.start] - this.#gap;
  }
}

/**
 * Lays widgets out in columns, filling row after row. A widget's `columnSpan` and `rowSpan` make it cover several cells.
 * A row grows if one of its widgets does. A hidden widget keeps its cell, and a row of hidden widgets takes no room.
 */
export class Grid extends Container {
  readonly #shares: readonly number[];

  /** Makes a grid of widgets. */
  constructor(children: readonly Widget[], options: GridOptions);
  /** Makes a grid, skipping `false` and `undefined`, which take no cell. */
  constructor(children: readonly Child[], options: GridOptions);
  constructor(children: readonly Child[], options: GridOptions) {
    super(children, options ?? {}, "stretch");
    const columns = options?.columns;
    const count = Array.isArray(columns) ? columns.length : columns as number;
    if (!Number.isInteger(count) || count < 1 || count > MOST_COLUMNS) {
      throw refusal(
        columns,
        "set a Grid's columns to",
        `a count from 1 to ${MOST_COLUMNS}, or that many shares`,
        RangeError,
      );
    }
    this.#shares = Array.isArray(columns)
      ? columns.map((grow) => checkAmount(grow, "a column's share"))
      : Array(count).fill(1);
  }

  /** @internal */
  protected override innerHint(_children: Widget[], gap: number): Required<SizeHint> {
    const cells = this.#cells();
    const columns = this.#columnTracks(cells, gap);
    const rows = rowTracks(
      cells,
      gap,
      ({ widget: { sizeHint } }) => ({ size: sizeHint.height, min: sizeHint.minHeight, grow: 0 }),
    );
    return {
      width: total(columns, "size", gap),
      minWidth: total(columns, "min", gap),
      height: total(rows, "size", gap),
      minHeight: total(rows, "min", gap),
    };
  }

  /** @internal */
  protected override innerHeight(_children: Widget[], width: number, gap: number, heightOf: HeightOf): number {
    const cells = this.#cells();
    const columns = new Axis(this.#columnTracks(cells, gap), 0, width, gap);
    const needOf = (cell: Cell): Track => ({
      size: heightOf(cell.widget, this.#across(cell, columns)[1]),
      min: 0,
      grow: 0,
    });
    return total(rowTracks(cells, gap, needOf), "size", gap);
  }

  /** @internal */
  protected override arrangeIn(_children: Widget[], area: Rect, gap: number): void {
    const cells = this.#cells();
    const columns = new Axis(this.#columnTracks(cells, gap), area.x, area.width, gap);
    const needOf = (cell: Cell): Track => heightTrack(cell.widget, this.#across(cell, columns)[1]);
    const rows = new Axis(rowTracks(cells, gap, needOf), area.y, area.height, gap);
    for (const cell of cells) {
      const { widget } = cell;
      const [x, width] = this.#across(cell, columns);
      const fills = widget.grow > 0 || widget[NODE].rowSpan > 1;
      const [y, height] = aligned(
        fills ? "stretch" : "center",
        rows.start(cell.rows),
        rows.size(cell.rows),
        widget.heightForWidth(width),
      );
      widget.place({ x, y, width, height });
    }
  }

  #cells(): Cell[] {
    return withoutHidden(placeCells(this.children, this.#shares.length));
  }

  #columnTracks(cells: readonly Cell[], gap: number): Track[] {
    return tracksFor(this.#shares, cells.map((cell) => [cell.columns, widthTrack(cell.widget)]), gap);
  }

  #across(cell: Cell, columns: Axis): [start: number, size: number] {
    const { widget } = cell;
    return aligned(
      this.alignOf(widget),
      columns.start(cell.columns),
      columns.size(cell.columns),
      widget.sizeHint.width,
    );
  }
}
