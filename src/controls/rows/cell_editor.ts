import type { KeyEvent, PointerEvent } from "../../app/events.ts";
import { intersect, type Rect } from "../../base/rect.ts";
import { Widget } from "../../ui/widget.ts";
import { commitsTypingBy } from "../../ui/widget_access.ts";
import { TextInput } from "../text/text_input.ts";
import type { Cell } from "./cells.ts";
import type { RowCore } from "./row_core.ts";
import { PADDING } from "./row_geometry.ts";

// In logical pixels. A field may reach over the cells beside it.
const LEAST_WIDTH = 72;
const LEAST_WIDTH_IN_TILE = 168;

class CellField extends TextInput {
  readonly #takeKey: (event: KeyEvent) => boolean;

  constructor(text: string, name: string, takeKey: (event: KeyEvent) => boolean) {
    super(text, { name });
    this.#takeKey = takeKey;
  }

  protected override onKey(event: KeyEvent): boolean {
    return this.#takeKey(event) || this.disposed || super.onKey(event);
  }

  /** Only the wheel is for the rows behind it. */
  protected override onPointer(event: PointerEvent): boolean {
    return super.onPointer(event) || event.type !== "wheel";
  }
}

/** Holds the field, and cuts it off where its cell scrolls out of the viewport. */
class FieldFrame extends Widget {
  readonly field: CellField;

  constructor(field: CellField) {
    super();
    this.field = field;
    this.adopt(field);
  }

  show(rect: Rect, viewport: Rect): void {
    const seen = intersect(rect, viewport) ?? { ...viewport, width: 0, height: 0 };
    this.place(seen);
    this.field.place({ ...rect, x: rect.x - seen.x, y: rect.y - seen.y });
  }

  protected override arrange(): void {}
}

/** Edits one cell at a time, in a text input laid over it. The model keeps track of which row that is. */
export class CellEditor<Item> {
  readonly #core: RowCore<Item>;
  #edit: { frame: FieldFrame; column: number; original: string; key: unknown } | undefined;

  constructor(core: RowCore<Item>) {
    this.#core = core;
    // A field that could not take the focus, as in a hidden view, must not stay open behind it.
    core.view.on("focus", () => this.commit());
  }

  /** Whether the field is open, and at least partly in view. */
  get isInView(): boolean {
    return (this.#edit?.frame.bounds.height ?? 0) > 0;
  }

  /** Opens the field over a cell, with its text selected. */
  start({ row, column, item }: Cell<Item>): void {
    // The handler of the last edit has begun another, as to have a wrong value typed again.
    if (this.#edit) return;
    const { model, cells, columns, host, view } = this.#core;
    const original = cells.fullText(item, column);
    const field = new CellField(original, columns.list[column]?.title || original, (event) => this.#key(event));
    const frame = new FieldFrame(field);
    this.#edit = { frame, column, original: field.text, key: model.keyOf(item) };
    this.#core.currentColumn = column;
    model.edited = row;
    host.adopt(frame);
    field.on("blur", () => {
      if (this.#edit?.frame === frame) this.commit();
    });
    commitsTypingBy(field as Widget, () => this.commit());
    field.selectAll();
    field.focus();
    if (view.disposed) return;
    this.arrange();
    this.#core.revealCell(row, column);
  }

  /** Closes the field, and tells the program if the text has changed. */
  commit(): void {
    if (!this.#edit) return;
    const { frame, column, original } = this.#edit;
    const { text } = frame.field;
    const item = this.#core.model.itemAt(this.#core.model.edited);
    this.cancel();
    if (text !== original) this.#core.ask("edit", { item, column, text });
  }

  /** Closes the field. */
  cancel(): void {
    if (!this.#edit) return;
    const { frame } = this.#edit;
    const { view, model } = this.#core;
    this.#edit = undefined;
    model.edited = -1;
    if (frame.field.focused) view.focus();
    frame.dispose();
    if (!view.disposed) view.invalidate();
  }

  /** Cancels unless its row still holds the item that the edit began on. */
  cancelIfItemChanged(): void {
    const { model } = this.#core;
    if (model.edited < 0 || model.keyOf(model.itemAt(model.edited)) !== this.#edit?.key) this.cancel();
  }

  /** Stays with its column. `places` has the new index of each, or -1. */
  followColumns(places: readonly number[]): void {
    if (!this.#edit) return;
    this.#edit.column = places.length > 0 ? places[this.#edit.column] : 0;
    if (this.#edit.column < 0) this.cancel();
  }

  /** Puts the field where its cell now is, or closes it if the row has gone. */
  arrange(): void {
    if (!this.#edit) return;
    const { model, cells, geometry, view: { style, viewport } } = this.#core;
    if (model.edited < 0) return this.cancel();
    const { bounds, label } = cells.of(model.edited)[this.#edit.column];
    const height = Math.min(Math.max(label.height, style.rowHeight), style.controlHeight);
    const y = label.y + ((label.height - height) >> 1);
    const viewRight = viewport.x + viewport.width;
    const textStart = label.x - style.px(PADDING);
    const room = Math.min(bounds.x + bounds.width, viewRight) - textStart;
    const width = Math.max(
      room,
      Math.min(style.px(geometry.tiled ? LEAST_WIDTH_IN_TILE : LEAST_WIDTH), viewport.width),
    );
    const start = geometry.tiled ? Math.max(viewport.x, textStart - ((width - room) >> 1)) : textStart;
    const x = room > 0 ? Math.min(start, viewRight - width) : start;
    this.#edit.frame.show({ x, y, width, height }, viewport);
  }

  #key({ hotkey }: KeyEvent): boolean {
    if (hotkey === "Escape") this.cancel();
    else if (hotkey === "Enter") this.commit();
    else if (hotkey === "Tab" || hotkey === "Shift+Tab") this.#editNext(hotkey === "Tab" ? 1 : -1);
    else return this.#revealField(hotkey);
    return true;
  }

  /** Brings a field that was scrolled away back for a key, and takes the keys that would scroll it away again. */
  #revealField(hotkey: string): boolean {
    if (this.#edit && !this.isInView) this.#core.revealCell(this.#core.model.edited, this.#edit.column);
    return ["Up", "Down", "PageUp", "PageDown"].includes(hotkey);
  }

  /** Commits, and goes on to the next cell of the row that can be edited, if there is one. */
  #editNext(direction: 1 | -1): void {
    const { model, cells, view } = this.#core;
    const from = this.#edit!.column;
    const hasCursor = model.cursor === model.edited;
    this.commit();
    // The handler may have sorted the row to another place, where the cursor has followed it.
    if (!hasCursor || !view.focused || !model.selection.has(model.cursor)) return;
    const ahead = cells.of(model.cursor).filter((cell) =>
      (cell.column - from) * direction > 0 && cells.isEditable(cell)
    );
    const next = direction > 0 ? ahead.at(0) : ahead.at(-1);
    if (next) this.start(next);
  }
}
