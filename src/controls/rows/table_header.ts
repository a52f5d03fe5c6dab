import type { KeyEvent, PointerEvent } from "../../app/events.ts";
import { mixColors } from "../../base/color.ts";
import type { Point, Rect } from "../../base/rect.ts";
import { word } from "../../base/words.ts";
import type { AccessibleInfo } from "../../ui/accessible.ts";
import { ICON_SIZE } from "../../ui/icons/icons.ts";
import type { Painter } from "../../ui/painter.ts";
import { Widget } from "../../ui/widget.ts";
import { showsFocus } from "../../ui/widget_access.ts";
import { PADDING } from "./row_geometry.ts";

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

// In logical pixels: how near an edge the pointer must be to take it, and how far a key moves it.
const GRIP = 5;
const KEY_STEP = 16;
const FACE_INSET = 3;
const FACE_RADIUS = 4;
const ARROW_GAP = 2;

/** One title. It is a widget so that tests and screen readers can find and click it. */
class Title extends Widget {
  column: HeaderColumn | undefined;
  readonly #sort: () => void;
  readonly #hasKeyboard: () => boolean;

  constructor(sort: () => void, hasKeyboard: () => boolean) {
    super();
    this.role = "columnheader";
    this.#sort = sort;
    this.#hasKeyboard = hasKeyboard;
  }

  protected override defaultName(): string {
    return this.column?.title ?? "";
  }

  protected override accessibleInfo(): AccessibleInfo {
    const actions = this.column?.sortable ? { click: this.#sort } : undefined;
    const selected = this.#hasKeyboard() || undefined;
    if (!this.column?.sorted) return { actions, selected };
    const description = this.column.sorted === "up" ? word("Sorted ascending") : word("Sorted descending");
    return { actions, selected, description };
  }

  protected override tooltipAt(_point: Point): string {
    const { style, bounds, column, name } = this;
    const arrow = column?.sorted ? style.px(ICON_SIZE) + style.px(ARROW_GAP) : 0;
    return style.boldFont.measure(name) > bounds.width - 2 * style.px(PADDING) - arrow ? name : "";
  }

  protected override paint(painter: Painter): void {
    if (!this.column) return;
    const { title, sorted, align } = this.column;
    const { style, bounds } = this;
    const font = style.boldFont;
    const padding = style.px(PADDING);
    const arrowWidth = style.px(ICON_SIZE);
    const gap = style.px(ARROW_GAP);
    const arrowRoom = sorted ? arrowWidth + gap : 0;
    const inner = bounds.width - 2 * padding;
    const width = Math.max(0, Math.min(font.measure(title), inner - arrowRoom));
    let x = padding;
    if (align === "end") x += inner - width;
    else if (align === "center") x += Math.min((inner - width) >> 1, inner - width - arrowRoom);
    let color = sorted ? style.colors.text : style.colors.mutedText;
    if (!this.enabled) color = style.colors.disabledText;
    const line = { x, y: 0, width, height: bounds.height - style.line };
    painter.text(title, line, { color, font });
    // The arrow goes on the inner side of the title, so that the title stays in line with its cells.
    const arrowX = align === "end" ? x - arrowRoom : x + width + gap;
    if (sorted) painter.icon(sorted, { ...line, x: arrowX, width: arrowWidth }, color);
  }
}

/** The titles above a table: one stop for Tab, in which the arrow keys pick a column. */
export class TableHeader extends Widget {
  readonly #actions: HeaderActions;
  readonly #titles: Title[] = [];
  #columns: readonly HeaderColumn[] = [];
  /** Where the content starts. */
  #origin = 0;
  #current = 0;
  #hot = -1;
  /** The column that was pressed, and if by its edge, where the pointer was and how wide the column. */
  #held: { column: number; edge?: { x: number; width: number } } | undefined;

  constructor(actions: HeaderActions) {
    super();
    this.role = "row";
    this.#actions = actions;
  }

  /** Shows columns, and paints again only if they look different. */
  show(columns: readonly HeaderColumn[], origin: number): void {
    if (origin === this.#origin && JSON.stringify(columns) === JSON.stringify(this.#columns)) return;
    this.#columns = columns;
    this.#origin = origin;
    this.focusable = columns.some(({ sortable, resizable }) => sortable || resizable);
    for (const title of this.#titles.splice(columns.length)) title.dispose();
    columns.forEach((column, index) => {
      if (index === this.#titles.length) {
        this.#titles.push(new Title(() => this.#actions.sort(index), () => this.focused && this.#current === index));
        this.adopt(this.#titles[index]);
      }
      this.#titles[index].column = column;
      this.#titles[index].invalidate();
    });
    this.arrange();
    this.invalidate();
  }

  /** Keeps the keyboard and a drag with their columns. `places` has the new index of each column, or -1. */
  followColumns(places: readonly number[]): void {
    this.#current = Math.max(0, places[this.#current] ?? 0);
    const column = this.#held ? places[this.#held.column] ?? -1 : -1;
    this.#held = column < 0 ? undefined : { ...this.#held, column };
  }

  protected override defaultName(): string {
    return word("Column titles");
  }

  protected override arrange(): void {
    const { height } = this.bounds;
    this.#columns.forEach(({ x, width }, i) => this.#titles[i].place({ x: this.#origin + x, y: 0, width, height }));
  }

  protected override paint(painter: Painter): void {
    const { style } = this;
    const { colors, line } = style;
    const { width, height } = this.bounds;
    const padding = style.px(PADDING);
    const radius = style.px(FACE_RADIUS);
    painter.fill({ x: 0, y: height - line, width, height: line }, colors.border);
    this.#columns.forEach((column, i) => {
      const face = this.#faceOf(column);
      if (i === this.#hot && column.sortable && this.hovered && this.enabled) {
        painter.box(face, { fill: mixColors(colors.surface, colors.text, this.pressed ? 0.12 : 0.05), radius });
      }
      const right = face.x + face.width;
      if (i < this.#columns.length - 1 || right < width - style.px(20)) {
        const divider = { x: right - line, y: padding, width: line, height: height - line - 2 * padding };
        painter.fill(divider, this.#held?.edge && this.#held.column === i ? colors.accent : colors.border);
      }
      if (showsFocus(this) && i === this.#current) painter.focusRing(face, radius);
    });
  }

  protected override onKey({ hotkey, key }: KeyEvent): boolean {
    const column = this.#columns[this.#current];
    const direction = key === "Left" ? -1 : 1;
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
    this.#showCurrent();
    this.#actions.reveal(this.#current);
    return true;
  }

  protected override onPointer(event: PointerEvent): boolean {
    const { type, button } = event;
    if (type === "pointerdown") this.#press(event);
    else if (type === "pointermove") this.#move(event);
    else if (type === "dragcancel" || (type === "pointerup" && button === "left")) this.#letGo(event);
    // A menu for the rows makes no sense here, so only the wheel goes on.
    return type !== "wheel" && !(type === "contextmenu" && button === undefined);
  }

  protected override onStateChange(): void {
    this.#showCurrent();
  }

  /** The titles say which of them has the keyboard, so they change too. */
  #showCurrent(): void {
    this.invalidate();
    for (const title of this.#titles) title.invalidate();
  }

  #faceOf({ x, width }: HeaderColumn): Rect {
    const inset = this.style.px(FACE_INSET);
    return { x: this.#origin + x, y: inset, width, height: this.bounds.height - this.style.line - 2 * inset };
  }

  /** The column whose right edge can be taken at a point, or -1. */
  #edgeAt(point: Point): number {
    const grip = this.style.px(GRIP);
    const at = point.x - this.#origin;
    return this.#columns.findIndex(({ resizable, x, width }) => resizable && Math.abs(x + width - at) <= grip);
  }

  #titleAt(point: Point): number {
    const at = point.x - this.#origin;
    return this.#edgeAt(point) >= 0 ? -1 : this.#columns.findIndex(({ x, width }) => at >= x && at < x + width);
  }

  #press(event: PointerEvent): void {
    this.parent?.focus();
    if (event.button !== "left") return;
    const edge = this.#edgeAt(event);
    if (edge < 0) this.#held = { column: this.#titleAt(event) };
    else if (event.clickCount === 2) this.#actions.resize(edge);
    else this.#held = { column: edge, edge: { x: event.x, width: this.#columns[edge].width } };
  }

  #move(event: PointerEvent): void {
    const held = this.#held;
    if (held?.edge && event.button === "left") {
      return this.#actions.resize(held.column, held.edge.width + event.x - held.edge.x);
    }
    const hot = this.#titleAt(event);
    this.cursor = this.#edgeAt(event) >= 0 ? "col-resize" : undefined;
    if (hot !== this.#hot) this.invalidate();
    this.#hot = hot;
  }

  #letGo(event: PointerEvent): void {
    if (!this.#held) return;
    const { column, edge } = this.#held;
    this.#held = undefined;
    this.invalidate();
    if (event.type === "dragcancel") {
      if (edge) this.#actions.resize(column, edge.width);
    } else if (!edge && column === this.#titleAt(event) && this.hovered && this.#columns[column]?.sortable) {
      this.#actions.sort(column);
    }
  }
}
