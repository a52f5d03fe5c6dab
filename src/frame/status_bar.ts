import type { PointerEvent } from "../app/events.ts";
import type { SizeHint } from "../app/window_geometry.ts";
import type { AccessibleInfo } from "../ui/accessible.ts";
import type { Painter } from "../ui/painter.ts";
import { Widget } from "../ui/widget.ts";
import { checkAmount, checkPlacement } from "../ui/widget_options.ts";

/** Where a column of the status bar starts. It ends at the next stop. */
export interface StatusStop {
  /** The distance from the bar's left edge, in average character widths. */
  readonly at: number;
  /** Whether `at` counts from the right edge instead. */
  readonly fromRight?: boolean;
  /** Where the text sits in the column. `"start"` by default. */
  readonly align?: "start" | "center" | "end";
  /** Whether this only ends the column before it, leaving a blank that takes no text. */
  readonly break?: boolean;
}

/** The stops of a status bar: each one, or the distance between evenly spaced ones. */
export type StatusStops = number | readonly StatusStop[];

/** A piece of the status text, and where it goes. */
export interface StatusColumn {
  readonly text: string;
  readonly x: number;
  readonly width: number;
  readonly align: "start" | "center" | "end";
}

/** Returns a copy of a caller's stops if they make sense. */
export function checkStops(stops: StatusStops): StatusStops {
  if (!Array.isArray(stops)) return Math.max(1, checkAmount(stops as number, "the status bar's spacing"));
  return stops.map((stop: StatusStop) => {
    checkAmount(stop?.at, "a status stop");
    checkPlacement(stop.align ?? "start", "a status stop's align");
    return { ...stop };
  });
}

/** Puts tab-separated text into columns that never overlap. `unit` is the width of an average character. */
export function layOutStatus(text: string, stops: StatusStops, width: number, unit: number): StatusColumn[] {
  const fields = text.split("\t");
  const all: StatusStop[] = typeof stops === "number"
    ? fields.slice(0, Math.ceil(width / (stops * unit))).map((_, i) => ({ at: i * stops }))
    : [...stops];
  // As with tab stops, the text before the first tab starts at the left edge.
  if (!all.some(({ at, fromRight }) => at === 0 && !fromRight)) all.unshift({ at: 0 });
  const places = all.map(({ at, fromRight }) =>
    Math.round(Math.max(0, Math.min(fromRight ? width - at * unit : at * unit, width)))
  );
  const used = all.flatMap((stop, i) => stop.break ? [] : [i]).slice(0, fields.length);
  return used.map((index, field) => {
    const { align = "start" } = all[index];
    const x = places[index];
    // Text on the left may run on over stops that have no text; other text needs its column's true end.
    const ends = places.filter((place, i) =>
      (place > x || (place === x && i > index)) && (align !== "start" || all[i].break || used.includes(i))
    );
    const text = field === used.length - 1 ? fields.slice(field).join("  ") : fields[field];
    return { text, x, width: Math.min(width, ...ends) - x, align };
  });
}

/** The line of text along the bottom of a frame. */
export class StatusBar extends Widget {
  #stops: StatusStops = 16;
  #text = "";
  #hint: string | undefined;
  /** Kept until what they depend on changes, as an editor sets the text at every key. */
  #laidOut: { width: number; columns: StatusColumn[] } | undefined;

  constructor() {
    super({ visible: false });
    this.role = "status";
  }

  get stops(): StatusStops {
    return this.#stops;
  }
  set stops(stops: StatusStops) {
    this.#stops = stops;
    this.#laidOut = undefined;
    this.invalidate();
  }

  get text(): string {
    return this.#text;
  }
  set text(text: string) {
    if (text === this.#text) return;
    const before = this.#columns();
    this.#text = text;
    this.#laidOut = undefined;
    const after = this.#columns();
    if (before.length !== after.length) this.invalidate();
    const { line: y, rowHeight: height } = this.style;
    for (let i = 0; i < after.length; i++) {
      const { x, width, text } = after[i];
      if (text !== before[i]?.text) this.invalidate({ x: x + this.#margin, y, width, height });
    }
  }

  /** A menu item's tooltip, which stands in for the text while it is set. */
  set hint(hint: string | undefined) {
    if (hint === this.#hint) return;
    this.#hint = hint;
    this.#laidOut = undefined;
    this.invalidate();
  }

  protected override defaultName(): string {
    return this.#hint ?? this.#text;
  }

  protected override accessibleInfo(): AccessibleInfo {
    return { readOnly: true, text: this.defaultName().replaceAll("\t", "  "), description: "" };
  }

  /** A column that is cut shows whole as the tooltip. */
  protected override onPointer({ x }: PointerEvent): boolean {
    const at = x - this.#margin;
    const column = this.#columns().find((column) => at >= column.x && at < column.x + column.width);
    const isCut = column && this.style.font.measure(column.text) > this.#textWidth(column);
    this.tooltip = isCut ? column.text : undefined;
    return false;
  }

  protected override measure(): SizeHint {
    return { width: 0, height: this.style.rowHeight + this.style.line };
  }

  protected override paint(painter: Painter): void {
    const { style, bounds } = this;
    const { damage } = painter;
    if (damage.y < style.line) {
      painter.fill({ x: 0, y: 0, width: bounds.width, height: style.line }, style.colors.border);
    }
    for (const column of this.#columns()) {
      const { text, x, width, align } = column;
      const rect = { x: x + this.#margin, y: style.line, width: this.#textWidth(column), height: style.rowHeight };
      if (rect.x >= damage.x + damage.width || rect.x + width <= damage.x) continue;
      painter.text(text, rect, { color: style.colors.mutedText, align });
    }
  }

  protected override onStyleChange(): void {
    this.#laidOut = undefined;
  }

  get #margin(): number {
    return this.style.px(12);
  }

  /** A column that another follows leaves a gap. */
  #textWidth({ x, width }: StatusColumn): number {
    const isLast = x + width >= this.bounds.width - 2 * this.#margin;
    return isLast ? width : width - Math.round(this.style.font.averageWidth);
  }

  #columns(): StatusColumn[] {
    const width = this.bounds.width - 2 * this.#margin;
    if (this.#laidOut?.width !== width) this.#laidOut = { width, columns: this.#columnsIn(width) };
    return this.#laidOut.columns;
  }

  #columnsIn(width: number): StatusColumn[] {
    if (width <= 0) return [];
    if (this.#hint !== undefined) return [{ text: this.#hint, x: 0, width, align: "start" }];
    return layOutStatus(this.#text, this.stops, width, this.style.font.averageWidth);
  }
}
