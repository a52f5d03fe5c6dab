import { REPORT } from "../../app/emitter.ts";
import type { KeyEvent, PointerEvent } from "../../app/events.ts";
import type { Rect, Size } from "../../base/rect.ts";
import type { Painter } from "../../ui/painter.ts";
import { Branch, checkCallbacks, defaultText, type Items, lineOf, NO_ITEMS, snapshot } from "./row_model.ts";
import { MARGIN, PADDING, RowView, type RowViewOptions } from "./row_view.ts";

/** How to make a {@linkcode Tree}. Its `items` are the top level. */
export interface TreeOptions<Item> extends RowViewOptions<Item> {
  /** An item's text. By default its `label` or `name`, or the item itself as a string. */
  text?: (item: Item) => string;
  /** An item's children, or a promise of them, or `undefined` for a leaf. By default its `children` property. */
  children?: (item: Item) => Items<Item> | undefined | Promise<Items<Item> | undefined>;
  /** Whether an item can be expanded. With this, `children` is called only to expand; without, for each row in view. */
  hasChildren?: (item: Item) => boolean;
}

/** The events that a {@linkcode Tree} adds. */
export interface TreeEvents<Item> {
  /** The user expanded this item. */
  expand: Item;
  /** The user collapsed this item. */
  collapse: Item;
}

/** In logical pixels: one level, and the room kept for the text of the deepest. */
const [INDENT, LEAST_TEXT] = [20, 80];

/** Items that expand to show their children. */
export class Tree<Item = unknown> extends RowView<Item, TreeEvents<Item>> {
  readonly #text: (item: Item) => string;
  readonly #children: NonNullable<TreeOptions<Item>["children"]>;
  readonly #hasChildren: TreeOptions<Item>["hasChildren"];
  /** Set once `children` has given a promise: asking again just to draw an arrow would start the work each time. */
  #slow: boolean;

  /** Makes a tree with everything collapsed. */
  constructor(options: TreeOptions<Item> = {}) {
    super(options);
    checkCallbacks(options, "text", "children", "hasChildren");
    this.role = "tree";
    this.#text = options.text ?? defaultText;
    this.#children = options.children ?? ((item) => Object(item).children);
    this.#hasChildren = options.hasChildren;
    this.#slow = this.#children.constructor.name === "AsyncFunction";
    this.items = options.items ?? [];
  }

  /** Whether a row is expanded. */
  isExpanded(index: number): boolean {
    return this.root.locate(this.checkRow(index, "look at")).own !== undefined;
  }

  /** The row of a row's parent, or -1 at the top level. */
  parentOf(index: number): number {
    return this.root.locate(this.checkRow(index, "look at")).branch.start - 1;
  }

  /** Shows a row's children: at once, unless they come as a promise. It resolves when they are shown. */
  expand(index: number): Promise<void> {
    const place = this.root.locate(this.checkRow(index, "expand"));
    if (place.own) return place.own.pending ?? Promise.resolve();
    if (!this.#expandable(this.itemAt(index))) return Promise.resolve();
    return this.#load(new Branch(place.branch, place.index)) ?? Promise.resolve();
  }

  /** Hides a row's children, and forgets them and what was selected among them. */
  collapse(index: number): void {
    const { own } = this.root.locate(this.checkRow(index, "collapse"));
    if (own) this.#close(own);
  }

  /** Shows changed data, asking again for the children of all that is expanded. */
  override refresh(items?: Items<Item>): void {
    super.refresh(items);
    for (const branch of [...this.root.open]) this.#load(branch)?.catch((error) => this[REPORT](error));
  }

  /** @internal */
  protected override textOf(item: Item): string {
    return lineOf(this.#text(item));
  }

  /** @internal */
  protected override paintRow(painter: Painter, index: number, rect: Rect, color: number): void {
    const { style } = this, { own } = this.root.locate(index), item = this.itemAt(index);
    const arrow = { ...rect, x: this.#arrowX(index), width: style.px(INDENT) };
    if (own || this.#expandable(item)) {
      const faint = own?.pending || !this.enabled;
      painter.icon(own ? "down" : "right", arrow, faint ? style.colors.disabledText : style.colors.mutedText);
    }
    const x = arrow.x + arrow.width + style.px(2);
    const label = { ...rect, x, width: rect.x + rect.width - x - style.px(PADDING) };
    this.paintLabel(painter, item, this.textOf(item), label, { color });
  }

  /** @internal */
  protected override measureContent(viewport: Size): Size {
    const { deepest } = this.root, { style } = this;
    const least = deepest === 0 ? 0 : (deepest + 1) * style.px(INDENT) + style.px(LEAST_TEXT);
    return { ...super.measureContent(viewport), width: Math.max(viewport.width, least) };
  }

  /** @internal */
  protected override activateRow(index: number): boolean {
    if (this.hasListeners("activate") || !this.#expandable(this.itemAt(index))) return super.activateRow(index);
    this.#toggle(index);
    return true;
  }

  /** @internal */
  protected override onKey(event: KeyEvent): boolean {
    const { hotkey } = event, index = Math.max(0, this.cursorRow);
    if (this.count === 0 || (hotkey !== "Left" && hotkey !== "Right")) return super.onKey(event);
    const { own } = this.root.locate(index);
    this.resetTypeAhead();
    if (hotkey === "Left" ? own : !own) this.#toggle(index);
    else if (own && own.size > 0) this.goTo(index + 1);
    else if (!own && this.parentOf(index) >= 0) this.goTo(this.parentOf(index));
    return true;
  }

  /** @internal */
  protected override onPointer(event: PointerEvent): boolean {
    const index = event.type === "pointerdown" && event.button === "left" ? this.rowAt(event) : -1;
    const offset = index < 0 ? -1 : event.x - this.#arrowX(index);
    if (offset < 0 || offset >= this.style.px(INDENT)) return super.onPointer(event);
    return this.#toggle(index) || super.onPointer(event);
  }

  #arrowX(index: number): number {
    const { depth } = this.root.locate(index).branch;
    return this.viewport.x - this.scrollX + this.style.px(MARGIN / 2) + depth * this.style.px(INDENT);
  }

  #expandable(item: Item): boolean {
    if (this.#hasChildren || this.#slow) return Boolean(this.#hasChildren?.(item) ?? true);
    const children = this.#children(item);
    if (!(children instanceof Promise)) {
      return Boolean(children && ("count" in children ? children.count : children.length));
    }
    // If it fails, it will again when the row is expanded, and be reported then.
    children.catch(() => {});
    return this.#slow = true;
  }

  /** Expands or collapses a row for the user. Returns false for a leaf. */
  #toggle(index: number): boolean {
    const item = this.itemAt(index), expanded = this.isExpanded(index), selected = this.selectedCount;
    if (!expanded && !this.#expandable(item)) return false;
    if (expanded) this.collapse(index);
    else this.expand(index).catch((error) => this[REPORT](error));
    // What was selected inside has gone, so the row that hid it takes its place.
    if (this.selectedCount < selected) {
      if (this.selectedCount === 0) this.goTo(index);
      else this.notify("change", this.selectedItem);
    }
    this.notify(expanded ? "collapse" : "expand", item);
    return true;
  }

  #close(branch: Branch<Item>): void {
    if (this.disposed || !branch.attached) return;
    this.replaceRows(branch, NO_ITEMS);
    branch.parent!.open = branch.parent!.open.filter((other) => other !== branch);
    this.updateViewport();
  }

  /** Asks for a branch's children, and then for those of what is expanded in it. On a failure the branch closes. */
  #load(branch: Branch<Item>): Promise<void> | undefined {
    const show = (children: Items<Item> | undefined): void => {
      const rows = snapshot(children ?? []);
      branch.pending = undefined;
      this.replaceRows(branch, rows);
      for (const inner of [...branch.open]) this.#load(inner)?.catch((error) => this[REPORT](error));
    };
    try {
      const children = this.#children(branch.parent!.items.get(branch.index));
      if (!(children instanceof Promise)) return void show(children);
      const pending: Promise<void> = children.then((children) => {
        if (branch.pending === pending && branch.attached && !this.disposed) show(children);
      }).catch((error) => {
        if (branch.pending === pending) this.#close(branch);
        throw error;
      });
      this.invalidate();
      return branch.pending = pending;
    } catch (error) {
      this.#close(branch);
      throw error;
    }
  }
}
