import type { KeyEvent, PointerEvent } from "../../../app/events.ts";
import type { SizeHint } from "../../../app/window_geometry.ts";
import { word } from "../../../base/words.ts";
import type { Painter } from "../../../ui/painter.ts";
import { BAR_THICKNESS } from "../../scrolling/scroll_bar.ts";
import { List, type ListOptions } from "../list.ts";
import { MARGIN, PADDING } from "../row_geometry.ts";

/** How many rows a combo box's popup shows. */
export const SHOWN_ROWS = 12;

/** The list in a combo box's popup, whose selection follows the pointer. It is as wide as its items need. */
export class ComboList<Item> extends List<Item> {
  readonly #pick: (index: number) => void;
  /** The width of the widest row so far. It never shrinks, so that the popup holds still while it is filtered. */
  #rowWidth = 0;
  /** Whether even the monitor is too narrow, so that there is a bar below the rows. */
  #overflows = false;
  #needsFit = false;

  constructor(options: ListOptions<Item>, pick: (index: number) => void) {
    super({ ...options, border: false, focusable: false, emptyText: word("No choices") });
    this.#pick = pick;
  }

  /** Makes room for text of a width, and for as many rows as it now has. */
  fit(textWidth: number): void {
    this.#rowWidth = Math.max(this.#rowWidth, textWidth);
    this.#needsFit = true;
    this.requestLayout();
  }

  override onKey(event: KeyEvent): boolean {
    return super.onKey(event);
  }

  protected override activateRow(row: number): boolean {
    this.#pick(row);
    return true;
  }

  protected override measure(): SizeHint {
    const { style, count } = this;
    const bar = style.px(BAR_THICKNESS);
    const margins = 2 * style.px(MARGIN);
    const textWidth = Math.max(this.#rowWidth, count === 0 ? style.font.measure(this.emptyText) : 0);
    return {
      width: textWidth + 2 * style.px(PADDING) + margins + (count > SHOWN_ROWS ? bar : 0),
      height: Math.max(1, Math.min(count, SHOWN_ROWS)) * style.rowHeight + margins + (this.#overflows ? bar : 0),
    };
  }

  protected override onTurn(): void {
    super.onTurn();
    const textWidth = this.rowCore.widestRow - 2 * this.style.px(PADDING);
    const overflows = this.bounds.width < this.sizeHint.width && this.contentSize.width > this.viewport.width;
    if (!this.#needsFit && textWidth <= this.#rowWidth && overflows === this.#overflows) return;
    this.#overflows = overflows;
    // The popup fits itself only to a layout that is still asked for now, and a scroll may have done the first early.
    this.fit(textWidth);
    this.#needsFit = false;
    this.requestTurn();
  }

  protected override paintOver(painter: Painter): void {
    painter.box(this.bounds, { border: this.style.colors.border, radius: 0 });
  }

  protected override onPointer(event: PointerEvent): boolean {
    if (event.type === "wheel") return super.onPointer(event);
    const index = this.rowAt(event);
    if (index < 0) return true;
    if (event.type === "pointermove" || event.type === "pointerdown") this.selectedIndex = index;
    else if (event.type === "pointerup" && event.button === "left") this.#pick(index);
    return true;
  }
}
