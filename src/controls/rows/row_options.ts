// What programs give to lists, tables and trees, and hear from them.
import type { Color } from "../../base/color.ts";
import type { Rect } from "../../base/rect.ts";
import type { Image } from "../../raster/image.ts";
import type { Icon } from "../../ui/icons/icons.ts";
import type { Painter } from "../../ui/painter.ts";
import type { Palette } from "../../ui/style.ts";
import type { WidgetOptions } from "../../ui/widget_options.ts";
import type { CheckState } from "../check_box.ts";
import type { Items } from "./items.ts";

/** How one cell looks, and what it has besides its text. Leave out what is as usual. */
export interface CellStyle {
  /** The colour of its text. */
  color?: Color;
  /** The colour behind it while its row is not selected. */
  background?: Color;
  /** Whether its text is bold. */
  bold?: boolean;
  /** Whether its text is italic. */
  italic?: boolean;
  /** Shown before its text. With `icon: undefined` the room is kept, so that the text lines up with other rows. */
  icon?: Icon;
  /** The colour of an icon that has none of its own. By default that of the text. */
  iconColor?: Color;
  /** The icon's side in logical pixels, as far as the row has room. 16 by default. */
  iconSize?: number;
  /** Gives it a check box in this state. The `check` event asks the program to change it. */
  checked?: CheckState;
  /** Shown when the pointer rests on it. By default its text, if that is cut. */
  tooltip?: string;
}

/** What a list, table or tree can be given. */
export interface RowViewOptions<Item> extends WidgetOptions {
  /** What it shows. None by default. */
  items?: Items<Item>;
  /** Whether several rows can be selected. */
  multiple?: boolean;
  /** A picture before an item's text, scaled to fit a square of 16 logical pixels. `cellStyle` takes names too. */
  icon?: (item: Item) => Image | undefined;
  /** What tells items apart when `refresh` looks for where they went. By default the item itself. */
  key?: (item: Item) => unknown;
  /** Shown while there are no rows. */
  emptyText?: string;
  /** False for one that fills a pane to its edges. True by default. */
  border?: boolean;
  /** The height of every row, in logical pixels. By default it suits the font. */
  rowHeight?: number;
  /** How the cells of an item's row look, under what each column says. The icon and check box are the first cell's. */
  cellStyle?: (item: Item, colors: Palette) => CellStyle | undefined;
  /** Draws a cell in place of its text, in each column that has no `paintCell` of its own. */
  paintCell?: (painter: Painter, item: Item, rect: Rect) => void;
  /** Whether the user can edit an item's text, in each column that does not say. False by default. */
  editable?: boolean | ((item: Item) => boolean);
  /** Whether the user can move rows, by dragging or by Alt and an arrow key, while they are not sorted. False by default. */
  reorderable?: boolean;
}

/** The events of a list, table or tree. A `column` is an index, and 0 where there are no columns. */
export interface RowViewEvents<Item> {
  /** The user changed the selection. This is the new `selectedItem`. */
  change: Item | undefined;
  /** The user double-clicked this item, or pressed Enter on it. */
  activate: Item;
  /** The user changed the text of a cell. The program changes its own data, or leaves it to refuse. */
  edit: { item: Item; column: number; text: string };
  /** The user wants a cell's check box in this state. The program changes its own data, or leaves it to refuse. */
  check: { item: Item; column: number; checked: boolean };
  /**
   * The user wants the `items` of these `rows` moved. Once they are taken out, they go in at `index` among the children
   * of `parent`, or with no parent at the top level. The program changes its own data and calls `refresh`.
   */
  reorder: { items: Item[]; rows: number[]; parent: Item | undefined; index: number };
}

/** One column of a table or tree. It needs a `field`, a `text`, or both. Lengths are in logical pixels. */
export interface TableColumn<Item> {
  /** Its heading. */
  title: string;
  /** The property of each item that it shows and sorts by. */
  field?: keyof Item;
  /** A cell's text, in place of the field's. With no field, the column sorts by this. */
  text?: (item: Item) => string;
  /** Orders two items, ascending. By default numbers and dates go by value, and text as a person would sort it. */
  compare?: (a: Item, b: Item) => number;
  /** `"start"` by default. */
  align?: "start" | "center" | "end";
  /** Its width before it grows. */
  width?: number;
  /** Its share of the spare width. By default 1 if it has no `width`, else 0. */
  grow?: number;
  /** By default true for an array. With a callback for items, the program sorts, on the `sort` event. */
  sortable?: boolean;
  /** True by default. */
  resizable?: boolean;
  /** How a cell looks. A column with this, or with `paintCell`, can do without text. */
  cellStyle?: (item: Item, colors: Palette) => CellStyle | undefined;
  /** Draws a cell in place of its text. `rect` is where the text would be, in device pixels. */
  paintCell?: (painter: Painter, item: Item, rect: Rect) => void;
  /** Whether the user can edit a cell, by F2 or a double click. False by default. */
  editable?: boolean | ((item: Item) => boolean);
}

/** How a table or tree is sorted. */
export interface TableSort {
  /** The column's index. */
  readonly column: number;
  /** False by default. */
  readonly descending?: boolean;
}
