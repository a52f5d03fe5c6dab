import type { Rect } from "../../base/rect.ts";
import type { Painter } from "../../ui/painter.ts";
import { checkCallbacks, defaultText, lineOf } from "./row_model.ts";
import { PADDING, RowView, type RowViewOptions } from "./row_view.ts";

/** How to make a {@linkcode List}. */
export interface ListOptions<Item> extends RowViewOptions<Item> {
  /** An item's text. By default its `label` or `name`, or the item itself as a string. */
  text?: (item: Item) => string;
}

/** One column of items to select from. */
export class List<Item = string> extends RowView<Item> {
  readonly #text: (item: Item) => string;

  /** Makes a list. */
  constructor(options: ListOptions<Item> = {}) {
    super(options);
    checkCallbacks(options, "text");
    this.role = "listbox";
    this.#text = options.text ?? defaultText;
    this.items = options.items ?? [];
  }

  /** @internal */
  protected override textOf(item: Item): string {
    return lineOf(this.#text(item));
  }

  /** @internal */
  protected override paintRow(painter: Painter, index: number, rect: Rect, color: number): void {
    const item = this.itemAt(index), padding = this.style.px(PADDING);
    const inner = { ...rect, x: rect.x + padding, width: rect.width - 2 * padding };
    this.paintLabel(painter, item, this.textOf(item), inner, { color });
  }
}
