import { checkColor, mixColors } from "../../base/color.ts";
import { contains, type Point, type Rect } from "../../base/rect.ts";
import type { Font } from "../../font/font.ts";
import type { Image } from "../../raster/image.ts";
import type { Painter } from "../../ui/painter.ts";
import { iconSizeIn } from "../../ui/icons/text_zoom.ts";
import { showsFocus } from "../../ui/widget_access.ts";
import { paintToggleMark } from "../toggle_look.ts";
import { lineOf } from "./items.ts";
import type { RowCore } from "./row_core.ts";
import { PADDING } from "./row_geometry.ts";
import type { CellStyle, TableColumn } from "./row_options.ts";

// In logical pixels.
const CORNER_RADIUS = 4;
const TILE_GAP = 2;

/** How much of a cell's spare width lies before its text. */
const SHARE_BEFORE = { start: 0, center: 0.5, end: 1 };

/** What a cell shows. */
interface CellContent<Item> {
  readonly row: number;
  readonly column: number;
  readonly item: Item;
  readonly text: string;
  readonly style: CellStyle;
}

/** Where a cell and its parts are in the widget. */
interface CellParts {
  readonly bounds: Rect;
  readonly checkBox: Rect | undefined;
  readonly icon: Rect | undefined;
  /** The width that its indent and marks take before the text. */
  readonly lead: number;
  /** Where the text goes. */
  readonly label: Rect;
}

/** One cell, worked out for a moment. */
export interface Cell<Item> extends CellContent<Item>, CellParts {}

function inset({ x, y, width, height }: Rect, by: number): Rect {
  return { x: x + by, y: y + by, width: width - 2 * by, height: height - 2 * by };
}

/** What the cells of a list, table or tree hold, where their parts are, and how they are drawn. */
export class Cells<Item> {
  /** The picture of a tile, once it has come. */
  pictureOf: ((row: number, item: Item) => Image | undefined) | undefined;
  readonly #core: RowCore<Item>;
  /** Stands in while there are no columns. */
  readonly #plain: readonly TableColumn<Item>[];
  #fonts: { plain: Font; variants: Map<string, Font> } | undefined;

  constructor(core: RowCore<Item>, text: (item: Item) => string) {
    this.#core = core;
    this.#plain = [{ title: "", text }];
  }

  get columnCount(): number {
    return this.#columns.length;
  }

  /** The column that typing searches. */
  get firstTextColumn(): number {
    return Math.max(0, this.#columns.findIndex(({ field, text }) => (field ?? text) !== undefined));
  }

  /** A cell's whole text, as it is edited. */
  fullText(item: Item, column: number): string {
    const { text, field } = this.#columns[column];
    let value: unknown;
    if (text) value = text(item);
    else if (field !== undefined) value = item?.[field];
    return value instanceof Date ? value.toLocaleString() : String(value ?? "");
  }

  /** A cell's text, as it is shown. */
  text(item: Item, column: number): string {
    return lineOf(this.fullText(item, column));
  }

  isEditable({ item, column }: Cell<Item>): boolean {
    const editable = this.#columns[column].editable ?? this.#core.options.editable;
    return Boolean(typeof editable === "function" ? editable(item) : editable);
  }

  /** The cells of a row. */
  of(row: number): Cell<Item>[] {
    const { model, geometry, view, options } = this.#core;
    const { colors } = view.style;
    const item = model.itemAt(row);
    const rowBounds = geometry.bounds(row);
    const rowStyle = options.cellStyle?.(item, colors) ?? {};
    const { icon: _icon, checked: _checked, ...sharedStyle } = rowStyle;
    const firstStyle = options.icon ? { icon: options.icon(item), ...rowStyle } : rowStyle;
    return this.#columns.map((definition, column) => {
      const style = { ...column === 0 ? firstStyle : sharedStyle, ...definition.cellStyle?.(item, colors) };
      const content = { row, column, item, text: this.text(item, column), style };
      return { ...content, ...geometry.tiled ? this.#tileParts(rowBounds, style) : this.#rowParts(rowBounds, content) };
    });
  }

  at(point: Point): Cell<Item> | undefined {
    const row = this.#core.geometry.rowAt(point);
    return row < 0 ? undefined : this.of(row).find(({ bounds }) => contains(bounds, point.x, point.y));
  }

  /** The cells of a row that the user can edit or check. */
  workable(cells: readonly Cell<Item>[]): Cell<Item>[] {
    return cells.filter((cell) => cell.checkBox || this.isEditable(cell));
  }

  /** The cell that F2 and Space act on, where a row has several to choose from. */
  current(cells: readonly Cell<Item>[]): Cell<Item> | undefined {
    const workable = this.workable(cells);
    if (workable.length < 2) return undefined;
    return workable.find(({ column }) => column >= this.#core.currentColumn) ?? workable.at(-1);
  }

  /** How wide a cell must be to show all its text. */
  neededWidth(cell: Cell<Item>): number {
    return cell.lead + this.#textWidth(cell) + this.#core.view.style.px(PADDING);
  }

  /** A cell's own tooltip, or else its text if some of that is out of sight. */
  tooltipOf(cell: Cell<Item>): string | undefined {
    if (cell.style.tooltip !== undefined) return String(cell.style.tooltip);
    const { viewport } = this.#core.view;
    const { label } = cell;
    const width = this.#textWidth(cell);
    const share = SHARE_BEFORE[this.#alignOf(cell)];
    const x = label.x + share * (label.width - width);
    const isCut = width > label.width || x < viewport.x || x + width > viewport.x + viewport.width;
    return isCut && width > 0 ? cell.text : undefined;
  }

  /** Draws a row with its highlight. */
  paintRow(painter: Painter, row: number, hovered: boolean): void {
    const { view, model, geometry } = this.#core;
    const cells = this.of(row);
    const whole = geometry.bounds(row);
    const rect = geometry.tiled ? inset(whole, view.style.px(TILE_GAP)) : whole;
    const radius = Math.min(view.style.radius, view.style.px(CORNER_RADIUS));
    if (model.selection.has(row)) this.#paintSelection(painter, row, rect, radius);
    else this.#paintGround(painter, cells, rect, radius, hovered);
    if (showsFocus(view) && row === Math.max(0, model.cursor)) this.#paintCursor(painter, cells, rect, radius);
    const { x, width } = painter.damage;
    for (const cell of cells) {
      if (cell.bounds.x < x + width && cell.bounds.x + cell.bounds.width > x) this.#paintCell(painter, cell);
    }
  }

  get #columns(): readonly TableColumn<Item>[] {
    const { list } = this.#core.columns;
    return list.length > 0 ? list : this.#plain;
  }

  #alignOf({ column }: CellContent<Item>): "start" | "center" | "end" {
    return this.#core.geometry.tiled ? "center" : this.#columns[column].align ?? "start";
  }

  #paintHookOf({ column }: CellContent<Item>): TableColumn<Item>["paintCell"] {
    return this.#columns[column].paintCell ?? this.#core.options.paintCell;
  }

  #textWidth(cell: CellContent<Item>): number {
    return this.#paintHookOf(cell) ? 0 : this.#fontOf(cell.style).measure(cell.text);
  }

  #fontOf({ bold, italic }: CellStyle): Font {
    const plain = this.#core.view.style.font;
    if (!bold && !italic) return plain;
    if (this.#fonts?.plain !== plain) this.#fonts = { plain, variants: new Map() };
    const name = `${!bold} ${!italic}`;
    const font = this.#fonts.variants.get(name) ?? plain.with({ bold: Boolean(bold), italic: Boolean(italic) });
    this.#fonts.variants.set(name, font);
    return font;
  }

  #rowParts({ y, height }: Rect, content: CellContent<Item>): CellParts {
    const { row, column } = content;
    const { view, columns, host } = this.#core;
    const { style } = view;
    const span = columns.spans[column] ?? { x: 0, width: view.contentSize.width };
    const bounds = { x: view.viewport.x - view.scrollX + span.x, y, width: span.width, height };
    const padding = style.px(PADDING);
    const { checked, iconSize } = content.style;
    const usualSide = Math.min(iconSizeIn(style), height);
    const iconSide = iconSize === undefined ? usualSide : Math.min(style.px(iconSize), height);
    const checkRoom = checked === undefined ? 0 : usualSide + padding;
    const iconRoom = "icon" in content.style ? iconSide + padding : 0;
    const right = bounds.x + bounds.width - padding;
    const indent = column === 0 ? host.indentOf(row) : padding;
    const lead = indent + checkRoom + iconRoom;
    let x = bounds.x + indent;
    const share = SHARE_BEFORE[this.#alignOf(content)];
    // The marks stay beside their text, wherever that is aligned.
    const movesMarks = share > 0 && checkRoom + iconRoom > 0 && !this.#paintHookOf(content);
    const textWidth = movesMarks ? this.#textWidth(content) : 0;
    const spare = movesMarks ? right - bounds.x - lead - (textWidth || -padding) : 0;
    const shift = Math.max(0, Math.floor(share * spare));
    x += shift;
    const square = (left: number, side: number): Rect => (
      { x: left, y: y + ((height - side + 1) >> 1), width: side, height: side }
    );
    const checkBox = checkRoom > 0 ? square(x, usualSide) : undefined;
    const icon = iconRoom > 0 ? square(x + checkRoom, iconSide) : undefined;
    x += checkRoom + iconRoom;
    return { bounds, checkBox, icon, lead, label: { x, y, width: shift > 0 ? textWidth : right - x, height } };
  }

  #tileParts(bounds: Rect, cellStyle: CellStyle): CellParts {
    const { view: { style }, geometry } = this.#core;
    const padding = style.px(PADDING);
    const side = style.px(geometry.pictureSize!);
    const icon = { x: bounds.x + ((bounds.width - side) >> 1), y: bounds.y + padding, width: side, height: side };
    const check = iconSizeIn(style);
    const checkBox = cellStyle.checked === undefined ? undefined : { ...icon, width: check, height: check };
    const y = icon.y + side + (padding >> 1);
    const label = { x: bounds.x + padding, y, width: bounds.width - 2 * padding, height: geometry.textHeight };
    return { bounds, checkBox, icon, lead: padding, label };
  }

  #paintSelection(painter: Painter, row: number, rect: Rect, radius: number): void {
    const { view, model, geometry } = this.#core;
    const { colors } = view.style;
    // A list in a popup never has the focus, but is what the keys work.
    const isActive = view.focused || !view.focusable || model.edited >= 0;
    const fill = isActive ? colors.selection : colors.inactiveSelection;
    painter.box(rect, { fill, radius });
    if (geometry.tiled) return;
    // Neighbours join into one block.
    const joint = { ...rect, height: radius };
    if (model.selection.has(row - 1)) painter.fill(joint, fill);
    if (model.selection.has(row + 1)) painter.fill({ ...joint, y: rect.y + rect.height - radius }, fill);
  }

  #paintGround(painter: Painter, cells: Cell<Item>[], rect: Rect, radius: number, hovered: boolean): void {
    const { colors } = this.#core.view.style;
    const shaded = (color: number): number => hovered ? mixColors(color, colors.text, 0.05) : color;
    if (hovered) painter.box(rect, { fill: shaded(colors.surface), radius });
    for (const { bounds, style: { background } } of cells) {
      if (background !== undefined) painter.fill(bounds, shaded(checkColor(background, "give a cell the background")));
    }
  }

  #paintCursor(painter: Painter, cells: Cell<Item>[], rect: Rect, radius: number): void {
    const { view, model: { cursor, selection }, options } = this.#core;
    const current = cursor < 0 ? undefined : this.current(cells);
    const isObvious = options.border !== false && (cursor < 0 || (selection.has(cursor) && selection.size === 1));
    if (current || !isObvious) painter.box(current?.bounds ?? rect, { border: view.style.colors.accent, radius });
  }

  #paintCell(painter: Painter, cell: Cell<Item>): void {
    const { view, geometry } = this.#core;
    const { colors } = view.style;
    const { style, label, checkBox, icon } = cell;
    const color = view.enabled ? style.color ?? colors.text : colors.disabledText;
    const hook = this.#paintHookOf(cell);
    const paintMarks = (): void => {
      if (icon && geometry.tiled) this.#paintPicture(painter, cell, icon);
      else if (icon && style.icon) {
        painter.icon(style.icon, icon, view.enabled ? style.iconColor ?? color : color, icon.height);
      }
      if (checkBox) paintToggleMark(painter, checkBox, { state: style.checked ?? false, enabled: view.enabled });
    };
    // In a narrow column they would reach into the next.
    if (label.width < 0) painter.clipped(cell.bounds, paintMarks);
    else paintMarks();
    if (hook) painter.clipped(cell.bounds, () => hook(painter, cell.item, label));
    else painter.text(cell.text, label, { color, font: this.#fontOf(style), align: this.#alignOf(cell) });
  }

  /** Draws a tile's thumbnail, or without one, its icon. */
  #paintPicture(painter: Painter, { row, item, style }: Cell<Item>, square: Rect): void {
    const { enabled, style: { colors } } = this.#core.view;
    const picture = this.pictureOf?.(row, item);
    if (picture) {
      const x = square.x + ((square.width - picture.width) >> 1);
      const y = square.y + ((square.height - picture.height) >> 1);
      painter.clipped(square, () => painter.canvas.drawImage(picture, x, y, { opacity: enabled ? 1 : 0.45 }));
      return;
    }
    const icon = style.icon ?? "image";
    const color = enabled ? style.iconColor ?? colors.strongBorder : colors.disabledText;
    painter.icon(icon, square, color, typeof icon === "string" ? square.height >> 1 : square.height);
  }
}
