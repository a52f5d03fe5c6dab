import type { KeyEvent, PointerEvent } from "../../app/events.ts";
import { mixColors } from "../../base/color.ts";
import type { Painter } from "../../ui/painter.ts";
import { Widget } from "../../ui/widget.ts";
import { ICON, PADDING } from "./row_view.ts";

/** What the header knows of a column. Lengths are in device pixels from the start of the content. */
export interface HeaderColumn {
  readonly title: string;
  readonly align: "start" | "center" | "end";
  readonly sortable: boolean;
  readonly resizable: boolean;
  readonly x: number;
  readonly width: number;
  readonly sorted: "up" | "down" | undefined;
}

/** What the header asks of its table. */
export interface HeaderActions {
  sort(column: number): void;
  /** With no width, fits the rows in view. */
  resize(column: number, width?: number): void;
  reveal(column: number): void;
}

/** In logical pixels: how near an edge the pointer must be to take it, and how far a key moves it. */
const [GRIP, KEY_STEP] = [5, 16];

/** One title. It is a widget so that tests can find and click it. */
class HeaderCell extends Widget {
  constructor(title: string) {
    super({ name: title });
    this.role = "columnheader";
  }
}

/** The titles above a table: one stop for Tab, in which the arrow keys pick a column. */
export class TableHeader extends Widget {
  readonly #actions: HeaderActions;
  #columns: readonly HeaderColumn[] = [];
  /** Where the content starts. */
  #origin = 0;
  #current = 0;
  #hot = -1;
  #held: { column: number; edge?: { x: number; width: number } } | undefined;

  constructor(titles: string[], actions: HeaderActions) {
    super();
    this.role = "row";
    this.#actions = actions;
    for (const title of titles) this.adopt(new HeaderCell(title));
  }

  get columns(): readonly HeaderColumn[] {
    return this.#columns;
  }

  show(columns: readonly HeaderColumn[], origin: number): void {
    this.#columns = columns;
    this.#origin = origin;
    this.focusable = columns.some(({ sortable, resizable }) => sortable || resizable);
    this.arrange();
    this.invalidate();
  }

  protected override arrange(): void {
    const { children, bounds: { height } } = this;
    this.#columns.forEach(({ x, width }, i) => children[i].place({ x: this.#origin + x, y: 0, width, height }));
  }

  protected override paint(painter: Painter): void {
    const { style, style: { colors, line }, bounds: { width, height }, enabled } = this;
    const [padding, icon, inset, radius] = [PADDING, ICON, 3, 4].map((length) => style.px(length));
    painter.fill({ x: 0, y: height - line, width, height: line }, colors.border);
    this.#columns.forEach((column, i) => {
      const x = this.#origin + column.x, { sorted, align } = column;
      const face = { x, y: inset, width: column.width, height: height - line - 2 * inset };
      if (i === this.#hot && column.sortable && this.hovered && enabled) {
        painter.box(face, { fill: mixColors(colors.surface, colors.text, this.pressed ? 0.12 : 0.05), radius });
      }
      const color = !enabled ? colors.disabledText : sorted ? colors.text : colors.mutedText;
      // The arrow goes on the inner side of the title, so that the title stays in line with its cells.
      const gap = style.px(2), room = sorted ? icon + gap : 0, inner = column.width - 2 * padding;
      const length = Math.max(0, Math.min(style.boldFont.measure(column.title), inner - room));
      const spare = inner - length;
      const left = x + padding + (align === "start" ? 0 : align === "end" ? spare : Math.min(spare >> 1, spare - room));
      painter.text(column.title, { ...face, x: left, width: length }, { color, font: style.boldFont });
      const arrow = { ...face, x: align === "end" ? left - room : left + length + gap, width: icon };
      if (sorted) painter.icon(sorted, arrow, color);
      if (i < this.#columns.length - 1 || x + column.width < width - style.px(20)) {
        const divider = { x: x + column.width - line, y: padding, width: line, height: height - line - 2 * padding };
        painter.fill(divider, this.#held?.edge && this.#held.column === i ? colors.accent : colors.border);
      }
      if (this.focused && i === this.#current) painter.focusRing(face, radius);
    });
  }

  protected override onKey({ hotkey, key }: KeyEvent): boolean {
    const column = this.#columns[this.#current], direction = key === "Left" ? -1 : 1;
    if (hotkey === "Left" || hotkey === "Right") {
      this.#current = Math.max(0, Math.min(this.#current + direction, this.#columns.length - 1));
    } else if (hotkey === "Shift+Left" || hotkey === "Shift+Right") {
      if (column.resizable) this.#actions.resize(this.#current, column.width + direction * this.style.px(KEY_STEP));
    } else if (hotkey === "Space" || hotkey === "Enter") {
      if (column.sortable) this.#actions.sort(this.#current);
      return true;
    } else {
      if (hotkey === "Down") this.parent?.focus();
      return false;
    }
    this.#actions.reveal(this.#current);
    this.invalidate();
    return true;
  }

  protected override onPointer({ type, x: pointerX, button, clickCount }: PointerEvent): boolean {
    const x = pointerX - this.#origin, held = this.#held, grip = this.style.px(GRIP);
    const edge = this.#columns.findIndex((column) => column.resizable && Math.abs(column.x + column.width - x) <= grip);
    const under = edge >= 0 ? -1 : this.#columns.findIndex((column) => x >= column.x && x < column.x + column.width);
    if (type === "pointerdown") {
      this.parent?.focus();
      if (button !== "left") return true;
      if (edge < 0) this.#held = { column: under };
      else if (clickCount === 2) this.#actions.resize(edge);
      else this.#held = { column: edge, edge: { x: pointerX, width: this.#columns[edge].width } };
    } else if (type === "pointermove" && held?.edge && button === "left") {
      this.#actions.resize(held.column, held.edge.width + pointerX - held.edge.x);
    } else if (type === "pointermove") {
      this.cursor = edge >= 0 ? "col-resize" : undefined;
      if (under !== this.#hot) this.invalidate();
      this.#hot = under;
    } else if (held && (type === "dragcancel" || (type === "pointerup" && button === "left"))) {
      this.#held = undefined;
      this.invalidate();
      const clicked = type === "pointerup" && !held.edge && held.column === under && this.hovered;
      if (clicked && this.#columns[under]?.sortable) this.#actions.sort(under);
      if (type === "dragcancel" && held.edge) this.#actions.resize(held.column, held.edge.width);
    }
    // A menu for the rows makes no sense here, so only the wheel goes on.
    return type !== "wheel" && !(type === "contextmenu" && button === undefined);
  }

  protected override onStateChange(): void {
    this.invalidate();
  }
}
