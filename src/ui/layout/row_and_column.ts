import type { SizeHint } from "../../app/window_geometry.ts";
import type { Rect } from "../../base/rect.ts";
import { type Child, Container, type ContainerOptions, type HeightOf } from "./container.ts";
import { aligned, distribute, heightTrack, most, sum, widthTrack } from "./tracks.ts";
import type { Widget } from "../widget.ts";
import { type Alignment, checkPlacement } from "../widget_options.ts";

/** How to make a {@linkcode Row}. */
export interface RowOptions extends ContainerOptions {
  /** Where the children sit along it when none grows. `"start"` by default. */
  justify?: "start" | "center" | "end";
}

/** How to make a {@linkcode Column}. */
export type ColumnOptions = RowOptions;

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
  constructor(children?: readonly Widget[], options?: RowOptions);
  /** Makes a row, skipping `false` and `undefined`. */
  constructor(children?: readonly Child[], options?: RowOptions);
  constructor(children: readonly Child[] = [], options: RowOptions = {}) {
    super(children, options, "center");
    this.#justify = checkPlacement(options.justify ?? "start", "justify");
  }

  /** @internal */
  protected override innerHint(children: Widget[], gap: number): Required<SizeHint> {
    const width = sum(hints(children, "width"), gap);
    const minWidth = sum(hints(children, "minWidth"), gap);
    return { width, minWidth, height: most(hints(children, "height")), minHeight: most(hints(children, "minHeight")) };
  }

  /** @internal */
  protected override innerHeight(children: Widget[], width: number, gap: number, heightOf: HeightOf): number {
    return most(distribute(children.map(widthTrack), width, gap).map((width, i) => heightOf(children[i], width)));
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
  constructor(children?: readonly Widget[], options?: ColumnOptions);
  /** Makes a column, skipping `false` and `undefined`. */
  constructor(children?: readonly Child[], options?: ColumnOptions);
  constructor(children: readonly Child[] = [], options: ColumnOptions = {}) {
    super(children, options, "stretch");
    this.#justify = checkPlacement(options.justify ?? "start", "justify");
  }

  /** @internal */
  protected override innerHint(children: Widget[], gap: number): Required<SizeHint> {
    const height = sum(hints(children, "height"), gap);
    const minHeight = sum(hints(children, "minHeight"), gap);
    return { width: most(hints(children, "width")), minWidth: most(hints(children, "minWidth")), height, minHeight };
  }

  /** @internal */
  protected override innerHeight(children: Widget[], width: number, gap: number, heightOf: HeightOf): number {
    return sum(children.map((child) => heightOf(child, this.#across(child, 0, width)[1])), gap);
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
