import type { KeyEvent, PointerEvent } from "../app/events.ts";
import type { SizeHint } from "../app/window_geometry.ts";
import { refusal } from "../base/checks.ts";
import type { Rect } from "../base/rect.ts";
import { word } from "../base/words.ts";
import type { AccessibleInfo, AccessibleValue } from "../ui/accessible.ts";
import { type AskedHeight, heightAsAsked, leastHeightAsAsked } from "../ui/layout/asked_height.ts";
import type { Painter } from "../ui/painter.ts";
import { Widget } from "../ui/widget.ts";
import { checkAmount, type WidgetOptions } from "../ui/widget_options.ts";
import { neverInheritFocus, showsFocus } from "../ui/widget_access.ts";
import { checkOrientation } from "./orientation.ts";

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

/** How far the divider can be taken hold of on each side of its line, in logical pixels. */
const REACH = 3;
/** How far a key moves it, in logical pixels. */
const KEY_STEP = 16;

/** What a divider asks of its splitter. */
interface DividerHost {
  /** Gives the first pane a length in device pixels, as the user wants. */
  moveTo(length: number): void;
  value(): AccessibleValue;
}

/** The line between the panes. It lies over the edge of each, to be easier to hit. */
class Divider extends Widget {
  /** While it is dragged: where the pointer took hold of it, and the length that Escape goes back to. */
  grip: { readonly offset: number; from: number } | undefined;
  readonly #sideBySide: boolean;
  readonly #host: DividerHost;

  constructor(sideBySide: boolean, host: DividerHost) {
    super();
    this.role = "separator";
    this.focusable = true;
    neverInheritFocus(this);
    this.cursor = sideBySide ? "col-resize" : "row-resize";
    this.#sideBySide = sideBySide;
    this.#host = host;
  }

  get #start(): number {
    return (this.#sideBySide ? this.bounds.x : this.bounds.y) + this.style.px(REACH);
  }

  protected override defaultName(): string {
    return this.parent?.name || word("Divider");
  }

  protected override accessibleInfo(): AccessibleInfo {
    return { orientation: this.#sideBySide ? "vertical" : "horizontal", value: this.#host.value() };
  }

  protected override paint(painter: Painter): void {
    const { style } = this;
    const { width, height } = this.bounds;
    const strong = showsFocus(this) || this.grip !== undefined;
    const thickness = strong || (this.hovered && this.enabled) ? style.line + 2 * style.px(1) : style.line;
    const rect = this.#sideBySide
      ? { x: (width - thickness) >> 1, y: 0, width: thickness, height }
      : { x: 0, y: (height - thickness) >> 1, width, height: thickness };
    painter.fill(rect, strong ? style.colors.accent : style.colors.border);
  }

  protected override onKey({ hotkey }: KeyEvent): boolean {
    const step = this.style.px(KEY_STEP);
    const lengths: Record<string, number | undefined> = {
      [this.#sideBySide ? "Left" : "Up"]: this.#start - step,
      [this.#sideBySide ? "Right" : "Down"]: this.#start + step,
      Home: 0,
      End: Infinity,
    };
    const length = lengths[hotkey];
    if (length !== undefined) this.#host.moveTo(length);
    return length !== undefined;
  }

  protected override onPointer({ type, button, x, y }: PointerEvent): boolean {
    const offset = this.#sideBySide ? x : y;
    const { grip } = this;
    if (type === "pointerdown" && button === "left") {
      this.grip = { offset, from: this.#start };
    } else if (type === "pointermove" && grip) {
      this.#host.moveTo(this.#start + offset - grip.offset);
    } else if (type === "dragcancel" && grip) {
      this.grip = undefined;
      this.#host.moveTo(grip.from);
    }
    return type !== "wheel";
  }

  protected override onStateChange(): void {
    if (!this.holdsPointer) this.grip = undefined;
    this.invalidate();
  }
}

/**
 * Two panes with a divider that the user can move. The panes share a change in its size by their `grow`; if neither
 * has any, the second takes it all. While one is hidden, the other has all the room.
 */
export class Splitter extends Widget<SplitterEvents> {
  readonly #panes: [Widget, Widget];
  readonly #divider: Divider;
  readonly #sideBySide: boolean;
  readonly #asked: AskedHeight;
  /** The first pane's length as last chosen, and the room that both had then. In logical pixels. */
  #chosen: { length: number; room?: number } | undefined;
  /** The position that the program set. Unlike the user's, it counts towards the splitter's natural size. */
  #given: number | undefined;
  /** Whether `change` handlers are running. What they set corrects the user's position. */
  #reporting = false;

  /** Makes a splitter. */
  constructor(first: Widget, second: Widget, options: SplitterOptions = {}) {
    super(options);
    this.#sideBySide = checkOrientation(options.orientation ?? "horizontal") === "horizontal";
    for (const pane of [first, second]) {
      if (!(pane instanceof Widget)) throw refusal(pane, "make a splitter's pane of", "a Widget");
    }
    if (first === second) throw new TypeError("Cannot make a splitter: its panes must be two different Widgets");
    this.#asked = { height: options.height, minHeight: options.minHeight };
    this.#panes = [first, second];
    this.#divider = new Divider(this.#sideBySide, {
      moveTo: (length) => this.#moveTo(length),
      value: () => this.#value(),
    });
    if (options.position !== undefined) this.position = options.position;
    for (const child of [first, second, this.#divider]) this.adopt(child);
    this.#divider.visible = this.#shown.length === 2;
  }

  /**
   * The first pane's length in logical pixels. The panes' least sizes limit it. While the user drags the divider,
   * setting it only says where Escape goes back to.
   */
  get position(): number {
    return this.#room > 0 ? this.#length / this.style.scale : this.#chosen?.length ?? 0;
  }
  set position(position: number) {
    checkAmount(position, "a splitter's position");
    this.requestLayout();
    const { grip } = this.#divider;
    if (grip && !this.#reporting) {
      grip.from = this.style.px(position);
      return;
    }
    this.#chosen = { length: position };
    if (!this.#reporting) this.#given = position;
  }

  /** @internal Puts a widget in the place of a pane, which is taken out without being disposed. */
  replacePane(index: 0 | 1, pane: Widget): void {
    const previous = this.#panes[index];
    // The first pane is the first child, and the divider stays the last.
    this.adopt(pane, index === 0 ? 0 : this.children.length - 1);
    this.#panes[index] = pane;
    if (previous.parent === this && previous !== pane) this.release(previous);
    if (!this.disposed) this.#divider.visible = this.#shown.length === 2;
  }

  /** The height that its panes need at a width. */
  override heightForWidth(width: number): number {
    const given = this.#shown.length === 2 && !this.#sideBySide ? this.#given : undefined;
    const needed = this.#heightAt(width, (pane, inner) => {
      if (given === undefined || pane !== this.#panes[0]) return pane.heightForWidth(inner);
      return Math.max(this.style.px(given), pane.minHeightForWidth(inner));
    });
    return heightAsAsked(this, this.#asked, needed);
  }

  /** @internal */
  override minHeightForWidth(width: number): number {
    const needed = this.#heightAt(width, (pane, inner) => pane.minHeightForWidth(inner));
    return leastHeightAsAsked(this, this.#asked, needed);
  }

  /** @internal */
  protected override measure(): SizeHint {
    const hints = this.#shown.map(({ sizeHint }) => sizeHint);
    const side = (key: keyof SizeHint, along: boolean): number => {
      const lengths = hints.map((hint) => hint[key]);
      if (!along || hints.length < 2) return Math.max(0, ...lengths);
      if (this.#given !== undefined && (key === "width" || key === "height")) lengths[0] = this.style.px(this.#given);
      return lengths[0] + lengths[1] + this.style.line;
    };
    const minWidth = side("minWidth", this.#sideBySide);
    const minHeight = side("minHeight", !this.#sideBySide);
    const width = Math.max(minWidth, side("width", this.#sideBySide));
    const height = Math.max(minHeight, side("height", !this.#sideBySide));
    return { width, height, minWidth, minHeight };
  }

  /** @internal */
  protected override arrange(): void {
    const shown = this.#shown;
    const { width, height } = this.bounds;
    this.#divider.visible = shown.length === 2;
    if (shown.length < 2) return shown[0]?.place({ x: 0, y: 0, width, height });
    const span = (start: number, length: number): Rect =>
      this.#sideBySide ? { x: start, y: 0, width: length, height } : { x: 0, y: start, width, height: length };
    const length = this.#length;
    const { line } = this.style;
    const reach = this.style.px(REACH);
    if (this.#chosen && this.#room > 0) this.#chosen.room ??= this.#room / this.style.scale;
    shown[0].place(span(0, length));
    this.#divider.place(span(length - reach, line + 2 * reach));
    shown[1].place(span(length + line, this.#room - length));
  }

  get #shown(): Widget[] {
    return this.#panes.filter((pane) => pane.parent === this && pane.visible);
  }

  /** What the two panes share, in device pixels. */
  get #room(): number {
    return Math.max(0, (this.#sideBySide ? this.bounds.width : this.bounds.height) - this.style.line);
  }

  /** The first pane's length in device pixels. */
  get #length(): number {
    return this.#lengthIn(this.#room);
  }

  #heightAt(width: number, heightOf: (pane: Widget, width: number) => number): number {
    const [first, second] = this.#shown;
    if (!second) return first ? heightOf(first, width) : 0;
    if (!this.#sideBySide) return heightOf(first, width) + this.style.line + heightOf(second, width);
    const room = Math.max(0, width - this.style.line);
    const length = this.#lengthIn(room);
    return Math.max(heightOf(first, length), heightOf(second, room - length));
  }

  #lengthIn(room: number): number {
    const [first, second] = this.#panes;
    const { scale } = this.style;
    const chosen = this.#chosen;
    const share = first.grow / (first.grow + second.grow || 1);
    const length = chosen ? chosen.length * scale : this.#natural(first);
    const roomThen = chosen ? (chosen.room ?? room / scale) * scale : length + this.#natural(second);
    return this.#limit(length + (room - roomThen) * share, room);
  }

  #natural(pane: Widget): number {
    return this.#sideBySide ? pane.sizeHint.width : pane.heightForWidth(this.bounds.width);
  }

  #least(pane: Widget, width: number = this.bounds.width): number {
    return this.#sideBySide ? pane.sizeHint.minWidth : pane.minHeightForWidth(width);
  }

  #limit(length: number, room: number = this.#room): number {
    const [first, second] = this.#panes;
    return Math.round(Math.min(room, Math.max(this.#least(first), Math.min(length, room - this.#least(second)))));
  }

  #value(): AccessibleValue {
    const { scale } = this.style;
    return {
      current: this.position,
      min: this.#limit(0) / scale,
      max: this.#limit(Infinity) / scale,
      step: KEY_STEP,
      set: (position) => this.#moveTo(position * scale || 0),
    };
  }

  #moveTo(wanted: number): void {
    const length = this.#limit(wanted);
    if (length === this.#length) return;
    this.#chosen = { length: length / this.style.scale };
    this.arrange();
    this.#divider.invalidate();
    // Text in the panes wraps anew, which can change the height that the splitter needs.
    this.requestLayout();
    this.#reporting = true;
    this.notify("change", this.position);
    this.#reporting = false;
  }
}
