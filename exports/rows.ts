export { ScrollBar, type ScrollBarEvents, type ScrollBarOptions } from "../src/controls/scrolling/scroll_bar.ts";
export { Scrollable, type ScrollableEvents } from "../src/controls/scrolling/scrollable.ts";
export { ScrollView } from "../src/controls/scrolling/scroll_view.ts";
export type { Items, ItemSource } from "../src/controls/rows/items.ts";
export type {
  CellStyle,
  RowViewEvents,
  RowViewOptions,
  TableColumn,
  TableSort,
} from "../src/controls/rows/row_options.ts";
export type { RowView } from "../src/controls/rows/row_view.ts";
export { List, type ListOptions } from "../src/controls/rows/list.ts";
export { Table, type TableEvents, type TableOptions } from "../src/controls/rows/table.ts";
export { Tree, type TreeEvents, type TreeOptions } from "../src/controls/rows/tree.ts";
export { ComboBox, type ComboBoxEvents, type ComboBoxOptions } from "../src/controls/rows/combo_box.ts";
export type { DragData, DragHover, Drop, DropOptions } from "../src/app/drag/drop_sites.ts";
export { acceptDrops, type DragOptions, startDrag } from "../src/ui/dragging.ts";
export type { DragAction } from "../src/x11/drag/xdnd.ts";
