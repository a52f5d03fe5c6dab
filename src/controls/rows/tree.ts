import { REPORT } from "../../app/emitter.ts";
import type { KeyEvent, PointerEvent } from "../../app/events.ts";
import { checkArray, refusal } from "../../base/checks.ts";
import { contains, type Rect } from "../../base/rect.ts";
import type { Painter } from "../../ui/painter.ts";
import { Branch } from "./branch.ts";
import { checkCallbacks, checkIndex, type Items, NO_ITEMS, SEARCH_LIMIT, type Snapshot, snapshot } from "./items.ts";
import type { RowDetails } from "./row_description.ts";
import type { RowViewOptions, TableColumn, TableSort } from "./row_options.ts";
import { RowView } from "./row_view.ts";
import { sortedBy } from "./sorting.ts";

/** How to make a {@linkcode Tree}. Its `items` are the top level. */
export interface TreeOptions<Item> extends RowViewOptions<Item> {
  /** An item's text, if there are no columns. By default its `label` or `name`, or the item itself as a string. */
  text?: (item: Item) => string;
  /** An item's children, or a promise of them, or `undefined` for a leaf. By default its `children` property. */
  children?: (item: Item) => Items<Item> | undefined | Promise<Items<Item> | undefined>;
  /** Whether an item can be expanded. With this, `children` is called only to expand; without, for each row in view. */
  hasChildren?: (item: Item) => boolean;
  /** Columns as in a table. The first shows the levels. None by default. */
  columns?: readonly TableColumn<Item>[];
  /** How the children of each item are sorted. By default they are in their own order. */
  sort?: TableSort;
}

/** The events that a {@linkcode Tree} adds. */
export interface TreeEvents<Item> {
  /** The user expanded this item. */
  expand: Item;
  /** The user collapsed this item. */
  collapse: Item;
  /** The user chose this order. Arrays are already shown in it. */
  sort: Required<TableSort>;
}

// In logical pixels: the width of one level, and the room on each side of its arrow.
const INDENT = 20;
const ARROW_GAP = 2;

/** Items that expand to show their children. Its methods take an item or a row's index; a number is always an index. */
export class Tree<Item = unknown> extends RowView<Item, TreeEvents<Item>> {
  readonly #children: NonNullable<TreeOptions<Item>["children"]>;
  readonly #hasChildren: TreeOptions<Item>["hasChildren"];
  /** Set once `children` has given a promise: asking again just to draw an arrow would start the work each time. */
  #slow: boolean;

  /** Makes a tree with everything collapsed. */
  constructor(options: TreeOptions<Item> = {}) {
    super(options);
    checkCallbacks(options, "text", "children", "hasChildren");
    this.#children = options.children ?? ((item) => Object(item).children);
    this.#hasChildren = options.hasChildren;
    this.#slow = Object(this.#children)[Symbol.toStringTag] === "AsyncFunction";
    this.columns = options.columns ?? [];
    this.sort = options.sort;
    this.items = options.items ?? [];
  }

  /** Its columns, if any. They change as a table's do. */
  get columns(): readonly TableColumn<Item>[] {
    return this.rowCore.columns.given;
  }
  set columns(columns: readonly TableColumn<Item>[]) {
    this.checkNotDisposed("set the columns of");
    const wasSorted = this.sort !== undefined;
    this.rowCore.setColumns(checkArray(columns, "give a tree the columns"));
    this.role = columns.length > 0 ? "treegrid" : "tree";
    if (wasSorted && !this.disposed) this.#sortBranches();
  }

  /** The column that each item's children are sorted by, if any. What is selected or expanded stays so. */
  get sort(): TableSort | undefined {
    return this.rowCore.columns.sort;
  }
  set sort(sort: TableSort | undefined) {
    this.checkNotDisposed("sort");
    const { columns } = this.rowCore;
    const before = columns.sort;
    columns.sort = columns.checkSort(sort);
    try {
      this.#sortBranches();
    } catch (error) {
      columns.sort = before;
      throw error;
    }
  }

  /** The text of a cell. */
  cellText(row: number, column: number): string {
    const { cells } = this.rowCore;
    return cells.text(this.itemAt(row), checkIndex(column, "read column", cells.columnCount));
  }

  /** Whether a row is expanded. */
  isExpanded(index: number): boolean;
  /** Whether an item is shown and expanded. */
  isExpanded(item: Item): boolean;
  isExpanded(target: number | Item): boolean {
    return this.#branchOf(this.#rowOf(target, "look at")) !== undefined;
  }

  /** The row of a row's parent, or -1 at the top level. */
  parentOf(index: number): number;
  /** The parent of an item that is shown, or `undefined`. */
  parentOf(item: Item): Item | undefined;
  parentOf(target: number | Item): number | Item | undefined {
    const row = this.#rowOf(target, "look at");
    const parent = row < 0 ? -1 : this.#root.locate(row).branch.start - 1;
    if (typeof target === "number") return parent;
    return parent < 0 ? undefined : this.itemAt(parent);
  }

  /** Shows a row's children: at once, unless they come as a promise. It resolves when they are shown. */
  expand(index: number): Promise<void>;
  /** Shows an item's children. If it is hidden, its parents are expanded too, unless their children load on demand. */
  expand(item: Item): Promise<void>;
  expand(target: number | Item): Promise<void> {
    this.checkNotDisposed("expand a row of");
    let row = this.#rowOf(target, "expand");
    if (row < 0) {
      for (const parent of this.#parentsOf(target as Item)) this.#expandRow(this.indexOf(parent));
      row = this.indexOf(target as Item);
    }
    if (row < 0) throw refusal(target, "expand", "an item of the tree, or the index of a row", RangeError);
    return this.#expandRow(row) ?? Promise.resolve();
  }

  /** Hides a row's children, and forgets them and what was selected among them. */
  collapse(index: number): void;
  /** The same for an item. It does nothing if that is not shown. */
  collapse(item: Item): void;
  collapse(target: number | Item): void {
    const branch = this.#branchOf(this.#rowOf(target, "collapse"));
    if (branch) this.#close(branch);
  }

  /** Shows changed data, asking again for the children of all that is expanded. */
  override refresh(items?: Items<Item>): void {
    super.refresh(items);
    this.#reloadInside(this.#root);
  }

  /** @internal */
  protected override putInOrder(rows: Snapshot<Item>): Snapshot<Item> {
    const { list, sort } = this.rowCore.columns;
    return sortedBy(rows, sort && list[sort.column], sort?.descending);
  }

  /** @internal */
  protected override sortByUser(sort: Required<TableSort>): void {
    this.sort = sort;
    if (!this.disposed && this.selectedIndex >= 0) this.scrollToRow(this.selectedIndex);
    this.notify("sort", sort);
  }

  /** @internal */
  protected override describeRow(row: number): RowDetails {
    const { branch, own } = this.#root.locate(row);
    const parentIndex = branch.parent ? branch.start - 1 : undefined;
    const details = { role: this.columns.length > 0 ? "row" : "treeitem", level: branch.depth + 1, parentIndex };
    if (!own && !this.#expandable(this.itemAt(row))) return details;
    const actions = { [own ? "collapse" : "expand"]: () => this.#toggle(row) };
    return { ...details, expanded: own !== undefined, actions };
  }

  /** @internal */
  protected override indentOf(row: number): number {
    const { depth } = this.#root.locate(row).branch;
    return (depth + 1) * this.style.px(INDENT) + 2 * this.style.px(ARROW_GAP);
  }

  /** @internal */
  protected override hasLevels(): boolean {
    return true;
  }

  /** @internal An item with an empty array of children cannot be expanded, but can be given some. */
  protected override canHoldRows(row: number): boolean {
    const item = this.itemAt(row);
    return this.#expandable(item) || (!this.#hasChildren && this.#children(item) !== undefined);
  }

  /** @internal */
  protected override showChildren(row: number): void {
    if (!this.isExpanded(row)) this.#toggle(row);
  }

  /** @internal */
  protected override paintRow(painter: Painter, row: number, hovered: boolean): void {
    super.paintRow(painter, row, hovered);
    const { colors } = this.style;
    const own = this.#branchOf(row);
    const arrow = this.#arrowOf(row);
    if (!arrow || (!own && !this.#expandable(this.itemAt(row)))) return;
    painter.icon(own ? "down" : "right", arrow, own?.pending || !this.enabled ? colors.disabledText : colors.mutedText);
  }

  /** @internal */
  protected override activateRow(row: number): boolean {
    if (this.hasListeners("activate") || !this.#expandable(this.itemAt(row))) return super.activateRow(row);
    this.#toggle(row);
    return true;
  }

  /** @internal */
  protected override onKey(event: KeyEvent): boolean {
    const { hotkey } = event;
    const { cursor, edited } = this.rowCore.model;
    if (this.count === 0 || edited >= 0 || (hotkey !== "Left" && hotkey !== "Right")) return super.onKey(event);
    const row = Math.max(0, cursor);
    const own = this.#branchOf(row);
    this.rowInput.typeAhead.reset();
    if (hotkey === "Left" ? own : !own) this.#toggle(row);
    else if (own && own.size > 0) this.rowCore.goTo(row + 1);
    else if (!own && this.parentOf(row) >= 0) this.rowCore.goTo(this.parentOf(row));
    return true;
  }

  /** @internal */
  protected override onPointer(event: PointerEvent): boolean {
    const row = event.type === "pointerdown" && event.button === "left" ? this.rowAt(event) : -1;
    const arrow = row < 0 ? undefined : this.#arrowOf(row);
    if (arrow && contains(arrow, event.x, event.y) && this.#toggle(row)) return true;
    return super.onPointer(event);
  }

  get #root(): Branch<Item> {
    return this.rowCore.model.root;
  }

  /** The row of a caller's index or item, or -1 for an item that is not shown. */
  #rowOf(target: number | Item, action: string): number {
    return typeof target === "number" ? this.rowCore.model.checkRow(target, action) : this.indexOf(target);
  }

  /** The children of a row, if it is expanded. */
  #branchOf(row: number): Branch<Item> | undefined {
    return row < 0 ? undefined : this.#root.locate(row).own;
  }

  /** The items from the top level down to a hidden item's parent, as far as they can be found without loading. */
  #parentsOf(target: Item): Item[] {
    const { model } = this.rowCore;
    const wanted = model.keyOf(target);
    const groups = [{ items: this.#root.items, parents: [] as Item[] }];
    let looks = 0;
    for (const { items, parents } of groups) {
      for (let index = 0; index < items.count && looks < SEARCH_LIMIT; index++) {
        looks++;
        const item = items.get(index);
        if (model.keyOf(item) === wanted) return parents;
        if (this.#hasChildren || !this.#expandable(item) || this.#slow) continue;
        groups.push({ items: snapshot(this.#children(item) as Items<Item>), parents: [...parents, item] });
      }
    }
    return [];
  }

  /** Where a row's arrow goes, unless the first column is too narrow for it. */
  #arrowOf(row: number): Rect | undefined {
    const width = this.style.px(INDENT);
    const right = this.indentOf(row) - this.style.px(ARROW_GAP);
    if (right > (this.rowCore.columns.spans[0]?.width ?? Infinity)) return undefined;
    return { ...this.rowBounds(row), x: this.viewport.x - this.scrollX + right - width, width };
  }

  #expandable(item: Item): boolean {
    if (this.#hasChildren || this.#slow) return Boolean(this.#hasChildren?.(item) ?? true);
    const children = this.#children(item);
    if (!(children instanceof Promise)) {
      return Boolean(children && ("count" in children ? children.count : children.length));
    }
    // If it fails, it will again when the row is expanded, and be reported then.
    children.catch(() => {});
    this.#slow = true;
    return true;
  }

  #expandRow(row: number): Promise<void> | undefined {
    if (row < 0) return undefined;
    const { branch, index, own } = this.#root.locate(row);
    if (own) return own.pending;
    if (!this.#expandable(this.itemAt(row))) return undefined;
    const opened = new Branch(branch, index);
    this.rowCore.model.rememberKeys();
    return this.#load(opened);
  }

  /** Expands or collapses a row for the user. Returns false for a leaf. */
  #toggle(row: number): boolean {
    const item = this.itemAt(row);
    const expanded = this.isExpanded(row);
    const { selectedCount } = this;
    if (!expanded && !this.#expandable(item)) return false;
    if (expanded) this.collapse(row);
    else this.#expandRow(row)?.catch((error) => this[REPORT](error));
    // What was selected inside has gone, so the row that hid it takes its place.
    if (this.selectedCount < selectedCount) {
      if (this.selectedCount === 0) this.rowCore.goTo(row);
      else this.notify("change", this.selectedItem);
    }
    this.notify(expanded ? "collapse" : "expand", item);
    return true;
  }

  #close(branch: Branch<Item>): void {
    if (this.disposed || !branch.attached) return;
    this.rowCore.model.replace(branch, NO_ITEMS);
    branch.parent!.open = branch.parent!.open.filter((other) => other !== branch);
    this.rowCore.rowsChanged();
  }

  #sortBranches(): void {
    const branches = this.#root.all;
    // All are sorted before any is shown, in case a comparison throws.
    const sorted = branches.map(({ items }) => this.putInOrder(items));
    branches.forEach((branch, index) => this.rowCore.model.replace(branch, sorted[index]));
    this.rowCore.rowsChanged();
  }

  #reloadInside(branch: Branch<Item>): void {
    for (const inner of [...branch.open]) this.#load(inner)?.catch((error) => this[REPORT](error));
  }

  #showChildren(branch: Branch<Item>, children: Items<Item> | undefined): void {
    const rows = this.putInOrder(snapshot(children ?? []));
    branch.pending = undefined;
    this.rowCore.replaceRows(branch, rows);
    this.#reloadInside(branch);
  }

  /** Asks for a branch's children, and then for those of what is expanded in it. On a failure the branch closes. */
  #load(branch: Branch<Item>): Promise<void> | undefined {
    try {
      const children = this.#children(branch.parent!.items.get(branch.index));
      if (children instanceof Promise) return this.#awaitChildren(branch, children);
      this.#showChildren(branch, children);
    } catch (error) {
      this.#close(branch);
      throw error;
    }
  }

  #awaitChildren(branch: Branch<Item>, coming: Promise<Items<Item> | undefined>): Promise<void> {
    const pending: Promise<void> = coming.then((children) => {
      if (branch.pending === pending && branch.attached && !this.disposed) this.#showChildren(branch, children);
    }).catch((error) => {
      if (branch.pending === pending) this.#close(branch);
      throw error;
    });
    branch.pending = pending;
    this.invalidate();
    return pending;
  }
}
