import type { SizeHint } from "../app/window_geometry.ts";
import type { Rect } from "../base/rect.ts";
import type { AccessibleInfo } from "../ui/accessible.ts";
import { parseLabel } from "../ui/mnemonic.ts";
import type { Painter } from "../ui/painter.ts";
import { iconSizeIn, textZoom } from "../ui/icons/text_zoom.ts";
import { Widget } from "../ui/widget.ts";
import { type Entry, runs } from "./menu_entries.ts";

// In logical pixels.
const MARK_WIDTH = 28;
const ICON_WIDTH = 24;
const END_WIDTH = 12;
const HOTKEY_GAP = 28;
const SEPARATOR_MARGIN = 4;

/** What a row asks of its menu. */
export interface RowHost {
  /** Whether icons have a column beside that of the ticks, as they must once an item has both. */
  readonly hasIconColumn: boolean;
  /** Does what a click on a row does. */
  activate(row: MenuRow): void;
}

function roleOf(entry: Entry): string {
  if (entry.item.kind === "separator") return "separator";
  if (entry.checked === undefined) return "menuitem";
  return runs(entry) && entry.item.radio ? "menuitemradio" : "menuitemcheckbox";
}

/** One line of a popup menu. */
export class MenuRow extends Widget {
  readonly entry: Entry;
  selected = false;
  /** Whether its submenu is open. */
  expanded = false;
  readonly #host: RowHost;

  constructor(entry: Entry, host: RowHost) {
    super({ name: parseLabel(entry.label).text, enabled: entry.enabled });
    this.entry = entry;
    this.role = roleOf(entry);
    this.#host = host;
  }

  get checked(): boolean | undefined {
    return this.entry.checked;
  }

  override activate(): void {
    if (this.enabled) this.#host.activate(this);
  }

  protected override accessibleInfo(): AccessibleInfo {
    const { item, checked, hotkey, submenu, label } = this.entry;
    if (item.kind === "separator") return { orientation: "horizontal" };
    return {
      description: item.tooltip,
      selected: this.selected,
      checked,
      expanded: submenu && this.expanded,
      hotkey: hotkey ?? (parseLabel(label).mnemonic.toUpperCase() || undefined),
      actions: { click: () => this.activate() },
    };
  }

  protected override measure(): SizeHint {
    const { style } = this;
    if (this.role === "separator") return { width: 0, height: 2 * style.px(SEPARATOR_MARGIN) + style.line };
    return {
      width: this.#textStart + style.font.measure(this.name) + this.#hotkeyWidth + style.px(END_WIDTH),
      height: style.rowHeight + style.px(2),
    };
  }

  /** A menu is as wide as its items, so only the monitor's edge cuts one. */
  protected override arrange(): void {
    this.tooltip = this.bounds.width < this.sizeHint.width ? this.name : undefined;
  }

  protected override paint(painter: Painter): void {
    const { entry, style } = this;
    const { colors } = style;
    const { width, height } = this.bounds;
    if (this.role === "separator") {
      const margin = style.px(SEPARATOR_MARGIN);
      return painter.fill({ x: margin, y: margin, width: width - 2 * margin, height: style.line }, colors.border);
    }
    const color = !entry.enabled ? colors.disabledText : this.selected ? colors.accentText : colors.text;
    if (this.selected) {
      painter.box({ x: 0, y: 0, width, height }, { fill: colors.accent, radius: Math.min(style.radius, style.px(5)) });
    }
    const mark = { x: 0, y: 0, width: this.#zoomed(MARK_WIDTH), height };
    const iconSize = iconSizeIn(style);
    if (entry.checked) this.#paintMark(painter, mark, color);
    if (entry.icon) {
      const x = this.#textStart - ((mark.width + iconSize) >> 1);
      const y = (height - iconSize + 1) >> 1;
      painter.icon(entry.icon, { x, y, width: iconSize, height: iconSize }, color, iconSize);
    }
    const text = { x: this.#textStart, y: 0, width: width - this.#textStart - style.px(END_WIDTH), height };
    painter.text(entry.label, { ...text, width: text.width - this.#hotkeyWidth }, { color, mnemonic: true });
    if (entry.submenu) painter.icon("right", { ...mark, x: width - mark.width }, color, iconSize);
    const hotkeyColor = color === colors.text ? colors.mutedText : color;
    if (entry.hotkey) painter.text(entry.hotkey, text, { color: hotkeyColor, align: "end" });
  }

  get #textStart(): number {
    return this.#zoomed(MARK_WIDTH) + (this.#host.hasIconColumn ? this.#zoomed(ICON_WIDTH) : 0);
  }

  /** The room for a hotkey, or for a submenu's arrow. */
  get #hotkeyWidth(): number {
    const { submenu, hotkey } = this.entry;
    if (submenu) return this.#zoomed(HOTKEY_GAP);
    return hotkey ? this.#zoomed(HOTKEY_GAP) + this.style.font.measure(hotkey) : 0;
  }

  #zoomed(length: number): number {
    return this.style.px(length * textZoom(this.style));
  }

  #paintMark(painter: Painter, mark: Rect, color: number): void {
    if (this.role !== "menuitemradio") return painter.icon("check", mark, color, iconSizeIn(this.style));
    const size = this.#zoomed(7);
    const dot = { x: (mark.width - size + 1) >> 1, y: (mark.height - size + 1) >> 1, width: size, height: size };
    painter.box(dot, { fill: color, radius: size });
  }
}
