import type { SizeHint } from "../app/window_geometry.ts";
import type { Rect } from "../base/rect.ts";
import { type Alignment, checkAlignment, checkAmount, checkPlacement, Widget, type WidgetOptions } from "./widget.ts";
import { NODE } from "./widget_node.ts";

/** How to make a {@linkcode Row}, {@linkcode Column} or {@linkcode Grid}. Lengths are in logical pixels. */
export interface ContainerOptions extends WidgetOptions {
  /** Between the children. 8 by default. */
  gap?: number;
  /** Round the children: one length, or one for top and bottom and one for the sides. 0 by default. */
  padding?: number | readonly [vertical: number, horizontal: number];
  /** Where children sit across the row, column or cell. By default `"center"` in a row and `"stretch"` elsewhere. */
  alignItems?: Alignment;
}

/** How to make a {@linkcode Row}. */
export interface RowOptions extends ContainerOptions {
  /** Where the children sit along it when none grows. `"start"` by default. */
  justify?: "start" | "center" | "end";
}

/** How to make a {@linkcode Column}. */
export type ColumnOptions = RowOptions;

/** How to make a {@linkcode Grid}. */
export interface GridOptions extends ContainerOptions {
  /** How many columns, or each column's share of the spare width, such as `[0, 1]` for labels and fields. */
  columns: number | readonly number[];
}

/** A stretch of one axis to be shared out. */
interface Track {
  size: number;
  min: number;
  grow: number;
}

function sum(values: readonly number[], gap = 0): number {
  return values.reduce((total, value) => total + value, gap * Math.max(0, values.length - 1));
}

function most(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, value), 0);
}

/** Shares out `room`: what is spare by `grow`; what is lacking by how far each can shrink, taking from growers first. */
function distribute(tracks: readonly Track[], room: number, gap: number): number[] {
  const sizes = tracks.map(({ size }) => size);
  const share = (weights: number[], limited: boolean): void => {
    const total = sum(weights);
    const spare = room - sum(sizes, gap);
    const amount = limited ? Math.max(spare, -total) : spare;
    // Rounding the running total keeps the parts whole and their sum exact.
    for (let i = 0, weight = 0, given = 0; i < sizes.length && total > 0; i++) {
      const due = Math.round(amount * (weight += weights[i]) / total);
      sizes[i] += due - given;
      given = due;
    }
  };
  if (room >= sum(sizes, gap)) {
    share(tracks.map(({ grow }) => grow), false);
  } else {
    share(tracks.map(({ size, min, grow }) => grow > 0 ? size - min : 0), true);
    share(tracks.map(({ min }, i) => sizes[i] - min), true);
  }
  return sizes;
}

function aligned(align: Alignment, start: number, room: number, wanted: number): [start: number, size: number] {
  const size = align === "stretch" ? room : Math.min(room, wanted);
  return [start + (align === "center" ? (room - size) >> 1 : align === "end" ? room - size : 0), size];
}

function widthTrack({ sizeHint, grow }: Widget): Track {
  return { size: sizeHint.width, min: sizeHint.minWidth, grow };
}

/** A widget that wraps cannot do with less than its height at the width that it has. */
function heightTrack(widget: Widget, width: number): Track {
  const size = widget.heightForWidth(width);
  const { height, minHeight } = widget.sizeHint;
  return { size, min: minHeight === height ? size : Math.min(size, minHeight), grow: widget.grow };
}

/** The base of the widgets that lay others out. */
export abstract class Container extends Widget {
  readonly #gap: number;
  readonly #padding: readonly number[];
  readonly #alignItems: Alignment;

  /** @internal */
  constructor(children: readonly Widget[], options: ContainerOptions, alignItems: Alignment) {
    super(options);
    const { gap = 8, padding = 0 } = options;
    this.#gap = checkAmount(gap, "gap");
    this.#padding = [0, 1].map((i) => checkAmount(typeof padding === "object" ? padding[i] : padding, "padding"));
    this.#alignItems = checkAlignment(options.alignItems ?? alignItems, "alignItems");
    if (!Array.isArray(children)) {
      throw new TypeError(`Cannot make a ${new.target.name}: its first argument is an array of widgets`);
    }
    for (const child of children) this.adopt(child);
  }

  /** Adds widgets at the end. */
  add(...children: Widget[]): void {
    for (const child of children) this.adopt(child);
  }

  /** Adds a widget at an index. */
  insert(index: number, child: Widget): void {
    const count = this.children.length;
    if (!Number.isInteger(index) || index < 0 || index > count) {
      throw new RangeError(`Cannot insert a widget at ${index}: it must be a whole number from 0 to ${count}`);
    }
    this.adopt(child, index);
  }

  /** Takes a widget out without disposing it. */
  remove(child: Widget): void {
    this.release(child);
  }

  /** Disposes all its children. */
  clear(): void {
    for (const child of this.children.toReversed()) child.dispose();
  }

  /** The height that its children need at a width. */
  override heightForWidth(width: number): number {
    const [vertical, horizontal] = this.#paddingPx();
    const { height } = this.sizeHint;
    // A height given in the options stands, whatever the children need.
    if (this[NODE].asked?.height !== undefined) return height;
    const least = this.style.px(this[NODE].asked?.minHeight ?? 0);
    return Math.max(
      least,
      this.innerHeight(this.#shown(), width - 2 * horizontal, this.style.px(this.#gap)) + 2 * vertical,
    );
  }

  /** The size of its children, with the gaps and padding. */
  protected override measure(): SizeHint {
    const [vertical, horizontal] = this.#paddingPx();
    const inner = this.innerHint(this.#shown(), this.style.px(this.#gap));
    return {
      width: inner.width + 2 * horizontal,
      minWidth: inner.minWidth + 2 * horizontal,
      height: inner.height + 2 * vertical,
      minHeight: inner.minHeight + 2 * vertical,
    };
  }

  /** Places its children inside the padding. */
  protected override arrange(): void {
    const [y, x] = this.#paddingPx();
    const area = {
      x,
      y,
      width: Math.max(0, this.bounds.width - 2 * x),
      height: Math.max(0, this.bounds.height - 2 * y),
    };
    this.arrangeIn(this.#shown(), area, this.style.px(this.#gap));
  }

  /** @internal */
  protected alignOf(child: Widget): Alignment {
    return child.align ?? this.#alignItems;
  }

  /** @internal */
  protected abstract innerHint(children: Widget[], gap: number): Required<SizeHint>;
  /** @internal */
  protected abstract innerHeight(children: Widget[], width: number, gap: number): number;
  /** @internal */
  protected abstract arrangeIn(children: Widget[], area: Rect, gap: number): void;

  #shown(): Widget[] {
    return this.children.filter((child) => child.visible);
  }

  #paddingPx(): number[] {
    return this.#padding.map((length) => this.style.px(length));
  }
}

function hints(children: Widget[], key: keyof SizeHint): number[] {
  return children.map((child) => child.sizeHint[key]);
}

function lead(justify: Alignment, start: number, room: number, sizes: number[], gap: number): number {
  return aligned(justify, start, room, sum(sizes, gap))[0];
}

/** Lays widgets out from left to right. */
export class Row extends Container {
  readonly #justify: Alignment;

  /** Makes a row of widgets. */
  constructor(children: readonly Widget[] = [], options: RowOptions = {}) {
    super(children, options, "center");
    this.#justify = checkPlacement(options.justify ?? "start", "justify");
  }

  /** @internal */
  protected override innerHint(children: Widget[], gap: number): Required<SizeHint> {
    const [width, minWidth] = [sum(hints(children, "width"), gap), sum(hints(children, "minWidth"), gap)];
    return { width, minWidth, height: most(hints(children, "height")), minHeight: most(hints(children, "minHeight")) };
  }

  /** @internal */
  protected override innerHeight(children: Widget[], width: number, gap: number): number {
    return most(distribute(children.map(widthTrack), width, gap).map((width, i) => children[i].heightForWidth(width)));
  }

  /** @internal */
  protected override arrangeIn(children: Widget[], area: Rect, gap: number): void {
    const widths = distribute(children.map(widthTrack), area.width, gap);
    let x = lead(this.#justify, area.x, area.width, widths, gap);
    children.forEach((child, i) => {
      // What can shrink in height, as a list can, is a pane and not a control, and fills the row unless told otherwise.
      const { height: natural, minHeight } = child.sizeHint;
      const align = minHeight < natural && !child.align ? "stretch" : this.alignOf(child);
      const [y, height] = aligned(align, area.y, area.height, child.heightForWidth(widths[i]));
      child.place({ x, y, width: widths[i], height });
      x += widths[i] + gap;
    });
  }
}

/** Lays widgets out from top to bottom. */
export class Column extends Container {
  readonly #justify: Alignment;

  /** Makes a column of widgets. */
  constructor(children: readonly Widget[] = [], options: ColumnOptions = {}) {
    super(children, options, "stretch");
    this.#justify = checkPlacement(options.justify ?? "start", "justify");
  }

  /** @internal */
  protected override innerHint(children: Widget[], gap: number): Required<SizeHint> {
    const [height, minHeight] = [sum(hints(children, "height"), gap), sum(hints(children, "minHeight"), gap)];
    return { width: most(hints(children, "width")), minWidth: most(hints(children, "minWidth")), height, minHeight };
  }

  /** @internal */
  protected override innerHeight(children: Widget[], width: number, gap: number): number {
    return sum(children.map((child) => child.heightForWidth(this.#across(child, 0, width)[1])), gap);
  }

  /** @internal */
  protected override arrangeIn(children: Widget[], area: Rect, gap: number): void {
    const across = children.map((child) => this.#across(child, area.x, area.width));
    const heights = distribute(children.map((child, i) => heightTrack(child, across[i][1])), area.height, gap);
    let y = lead(this.#justify, area.y, area.height, heights, gap);
    children.forEach((child, i) => {
      child.place({ x: across[i][0], y, width: across[i][1], height: heights[i] });
      y += heights[i] + gap;
    });
  }

  #across(child: Widget, start: number, room: number): [start: number, size: number] {
    return aligned(this.alignOf(child), start, room, child.sizeHint.width);
  }
}

/**
 * Lays widgets out in columns, filling row after row. A row grows if one of its widgets does. A hidden widget keeps its
 * cell, and a row of hidden widgets takes no room.
 */
export class Grid extends Container {
  readonly #columns: readonly number[];

  /** Makes a grid of widgets. */
  constructor(children: readonly Widget[], options: GridOptions) {
    super(children, options ?? {}, "stretch");
    const columns = options?.columns;
    const count = Array.isArray(columns) ? columns.length : columns as number;
    if (!Number.isInteger(count) || count < 1 || count > 1000) {
      throw new RangeError(`Cannot make a Grid of ${count} columns: there must be from 1 to 1000`);
    }
    this.#columns = Array.isArray(columns)
      ? columns.map((grow) => checkAmount(grow, "a column's share"))
      : Array(count).fill(1);
  }

  /** @internal */
  protected override innerHint(_children: Widget[], gap: number): Required<SizeHint> {
    const rows = this.#rows();
    const columns = this.#columnTracks(rows);
    const heights = (key: keyof SizeHint): number =>
      sum(rows.map((row) => most(row.map((cell) => cell?.sizeHint[key] ?? 0))), gap);
    const [width, minWidth] = [sum(columns.map(({ size }) => size), gap), sum(columns.map(({ min }) => min), gap)];
    return { width, minWidth, height: heights("height"), minHeight: heights("minHeight") };
  }

  /** @internal */
  protected override innerHeight(_children: Widget[], width: number, gap: number): number {
    const rows = this.#rows();
    return sum(this.#rowTracks(rows, distribute(this.#columnTracks(rows), width, gap)).map(({ size }) => size), gap);
  }

  /** @internal */
  protected override arrangeIn(_children: Widget[], area: Rect, gap: number): void {
    const rows = this.#rows();
    const widths = distribute(this.#columnTracks(rows), area.width, gap);
    const heights = distribute(this.#rowTracks(rows, widths), area.height, gap);
    for (let row = 0, top = area.y; row < rows.length; top += heights[row++] + gap) {
      for (let column = 0, left = area.x; column < widths.length; left += widths[column++] + gap) {
        const cell = rows[row][column];
        if (!cell) continue;
        const [x, width] = aligned(this.alignOf(cell), left, widths[column], cell.sizeHint.width);
        const [y, height] = aligned(
          cell.grow > 0 ? "stretch" : "center",
          top,
          heights[row],
          cell.heightForWidth(width),
        );
        cell.place({ x, y, width, height });
      }
    }
  }

  #rows(): (Widget | undefined)[][] {
    const cells = this.children.map((child) => child.visible ? child : undefined);
    const count = this.#columns.length;
    return Array.from(
      { length: Math.ceil(cells.length / count) },
      (_, row) => cells.slice(row * count, (row + 1) * count),
    )
      .filter((row) => row.some(Boolean));
  }

  #columnTracks(rows: (Widget | undefined)[][]): Track[] {
    const widest = (column: number, key: keyof SizeHint): number =>
      most(rows.map((row) => row[column]?.sizeHint[key] ?? 0));
    return this.#columns.map((grow, column) => ({
      size: widest(column, "width"),
      min: widest(column, "minWidth"),
      grow,
    }));
  }

  #rowTracks(rows: (Widget | undefined)[][], widths: number[]): Track[] {
    return rows.map((row) => {
      const tracks = row.flatMap((cell, column) => cell ? [heightTrack(cell, widths[column])] : []);
      const largest = (key: keyof Track): number => most(tracks.map((track) => track[key]));
      return { size: largest("size"), min: largest("min"), grow: largest("grow") };
    });
  }
}
