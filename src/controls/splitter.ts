import type { KeyEvent, PointerEvent } from "../app/events.ts";
import type { SizeHint } from "../app/window_geometry.ts";
import type { Rect } from "../base/rect.ts";
import type { Painter } from "../ui/painter.ts";
import { checkAmount, Widget, type WidgetOptions } from "../ui/widget.ts";
import { NODE } from "../ui/widget_node.ts";
import { checkOrientation } from "./scrolling/scroll_bar.ts";

/** How to make a {@linkcode Splitter}. */
export interface SplitterOptions extends WidgetOptions {
  /** `"horizontal"`, the default, puts the panes side by side; `"vertical"` puts the first above the second. */
  orientation?: "horizontal" | "vertical";
  /** The first pane's length in logical pixels. By default it follows from the panes' natural sizes. */
  position?: number;
}

/** The events of a {@linkcode Splitter}. */
export interface SplitterEvents {
  /** The user moved the divider to this position. */
  change: number;
}

/** In logical pixels: how far the divider can be taken hold of on each side of its line, and how far a key moves it. */
const [REACH, KEY_STEP] = [3, 16];

/** The line between the panes. It lies over the edge of each, to be easier to hit. */
class Divider extends Widget {
  readonly #sideBySide: boolean;
  readonly #moveTo: (length: number) => void;
  #grip: { offset: number; start: number } | undefined;

  constructor(sideBySide: boolean, moveTo: (length: number) => void) {
    super();
    this.role = "separator";
    this.focusable = true;
    this.cursor = sideBySide ? "col-resize" : "row-resize";
    this.#sideBySide = sideBySide;
    this.#moveTo = moveTo;
  }

  get #start(): number {
    return (this.#sideBySide ? this.bounds.x : this.bounds.y) + this.style.px(REACH);
  }

  protected override defaultName(): string {
    return this.parent?.name ?? "";
  }

  protected override paint(painter: Painter): void {
    const { style, style: { colors }, bounds: { width, height } } = this;
    const strong = this.focused || this.#grip !== undefined, hovered = this.hovered && this.enabled;
    const thickness = strong || hovered ? style.line + 2 * style.px(1) : style.line;
    const rect = this.#sideBySide
      ? { x: (width - thickness) >> 1, y: 0, width: thickness, height }
      : { x: 0, y: (height - thickness) >> 1, width, height: thickness };
    painter.fill(rect, strong ? colors.accent : colors.border);
  }

  protected override onKey({ hotkey }: KeyEvent): boolean {
    const step = this.style.px(KEY_STEP);
    const index = [...this.#sideBySide ? ["Left", "Right"] : ["Up", "Down"], "Home", "End"].indexOf(hotkey);
    if (index >= 0) this.#moveTo([this.#start - step, this.#start + step, 0, Infinity][index]);
    return index >= 0;
  }

  protected override onPointer({ type, button, x, y }: PointerEvent): boolean {
    const offset = this.#sideBySide ? x : y, grip = this.#grip;
    if (type === "pointerdown" && button === "left") this.#grip = { offset, start: this.#start };
    else if (type === "pointermove" && grip) this.#moveTo(this.#start + offset - grip.offset);
    else if (type === "dragcancel" && grip) {
      this.#grip = undefined;
      this.#moveTo(grip.start);
    }
    return type !== "wheel";
  }

  protected override onStateChange(): void {
    if (this[NODE].tree?.pointer.captured !== this[NODE]) this.#grip = undefined;
    this.invalidate();
  }
}

/**
 * Two panes with a divider that the user can move. The panes share a change in its size by their `grow`; if neither
 * has any, the second takes it all. While one is hidden, the other has all the room.
 */
export class Splitter extends Widget<SplitterEvents> {
  readonly #panes: readonly [Widget, Widget];
  readonly #divider: Divider;
  readonly #sideBySide: boolean;
  /** The first pane's length as last chosen, and the room that both had then. In logical pixels. */
  #chosen: { length: number; room?: number } | undefined;

  /** Makes a splitter. */
  constructor(first: Widget, second: Widget, options: SplitterOptions = {}) {
    super(options);
    this.#sideBySide = checkOrientation(options.orientation ?? "horizontal") === "horizontal";
    if (!(first instanceof Widget && second instanceof Widget) || first === second) {
      throw new TypeError("Cannot make a splitter: its panes must be two different Widgets");
    }
    if (options.position !== undefined) this.position = options.position;
    this.#panes = [first, second];
    this.#divider = new Divider(this.#sideBySide, (length) => this.#moveTo(length));
    for (const child of [first, second, this.#divider]) this.adopt(child);
  }

  /** The first pane's length in logical pixels. The panes' least sizes limit it. */
  get position(): number {
    return this.#room > 0 ? this.#length / this.style.scale : this.#chosen?.length ?? 0;
  }
  set position(position: number) {
    this.#chosen = { length: checkAmount(position, "a splitter's position") };
    this.requestLayout();
  }

  /** @internal */
  protected override measure(): SizeHint {
    const hints = this.#shown.map(({ sizeHint }) => sizeHint);
    const side = (key: keyof SizeHint, along: boolean): number => {
      const lengths = hints.map((hint) => hint[key]);
      if (!along || hints.length < 2) return Math.max(0, ...lengths);
      if (this.#chosen && (key === "width" || key === "height")) lengths[0] = this.style.px(this.#chosen.length);
      return lengths[0] + lengths[1] + this.style.line;
    };
    const row = this.#sideBySide;
    const [width, minWidth] = [side("width", row), side("minWidth", row)];
    const [height, minHeight] = [side("height", !row), side("minHeight", !row)];
    return { width: Math.max(width, minWidth), height: Math.max(height, minHeight), minWidth, minHeight };
  }

  /** @internal */
  protected override arrange(): void {
    const shown = this.#shown, { width, height } = this.bounds;
    this.#divider.visible = shown.length === 2;
    if (shown.length < 2) return shown[0]?.place({ x: 0, y: 0, width, height });
    const span = (start: number, length: number): Rect =>
      this.#sideBySide ? { x: start, y: 0, width: length, height } : { x: 0, y: start, width, height: length };
    const length = this.#length, { line } = this.style, reach = this.style.px(REACH);
    if (this.#chosen && this.#room > 0) this.#chosen.room ??= this.#room / this.style.scale;
    shown[0].place(span(0, length));
    this.#divider.place(span(length - reach, line + 2 * reach));
    shown[1].place(span(length + line, this.#room - length));
  }

  get #shown(): Widget[] {
    return this.#panes.filter((pane) => pane.parent === this && pane.visible);
  }

  get #room(): number {
    return Math.max(0, (this.#sideBySide ? this.bounds.width : this.bounds.height) - this.style.line);
  }

  /** The first pane's length in device pixels. */
  get #length(): number {
    const [first, second] = this.#panes, { scale } = this.style, chosen = this.#chosen;
    const key = this.#sideBySide ? "width" : "height";
    const share = first.grow / (first.grow + second.grow || 1);
    const length = chosen ? chosen.length * scale : first.sizeHint[key];
    const room = chosen ? (chosen.room ?? this.#room / scale) * scale : length + second.sizeHint[key];
    return this.#limit(length + (this.#room - room) * share);
  }

  #limit(length: number): number {
    const [first, second] = this.#panes.map(({ sizeHint }) => sizeHint[this.#sideBySide ? "minWidth" : "minHeight"]);
    return Math.round(Math.min(this.#room, Math.max(first, Math.min(length, this.#room - second))));
  }

  #moveTo(wanted: number): void {
    const length = this.#limit(wanted);
    if (length === this.#length) return;
    this.#chosen = { length: length / this.style.scale };
    this.arrange();
    this.notify("change", this.position);
  }
}
