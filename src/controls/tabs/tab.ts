import type { SizeHint } from "../../app/window_geometry.ts";
import type { Rect } from "../../base/rect.ts";
import { word } from "../../base/words.ts";
import type { AccessibleInfo } from "../../ui/accessible.ts";
import { type Icon, iconWidth } from "../../ui/icons/icons.ts";
import type { Painter } from "../../ui/painter.ts";
import type { Style } from "../../ui/style.ts";
import { iconSizeIn, textZoom } from "../../ui/icons/text_zoom.ts";
import { Widget } from "../../ui/widget.ts";
import { TabButton } from "./tab_button.ts";

// In logical pixels.
const PADDING = 13;
const GAP = 6;
const MIN_WIDTH = 88;
const MAX_WIDTH = 240;

/** What a tab shows. */
export interface TabLook {
  readonly title: string;
  readonly icon?: Icon;
  readonly tooltip?: string;
  /** Whether it has a close button. */
  readonly closable?: boolean;
  /** Whether it carries the mark of unsaved changes. */
  readonly modified?: boolean;
}

/** What a tab asks of its strip. */
export interface TabHost {
  ask(action: "select" | "close", tab: Tab): void;
  showsFocus(): boolean;
}

/** The height of a tab, in device pixels. */
export function tabHeight(style: Style): number {
  return style.font.height + 2 * style.px(8 * textZoom(style));
}

/** Draws the mark of unsaved changes in the middle of a square. */
function paintMark(painter: Painter, { x, y, width }: Rect): void {
  const size = painter.style.px(8);
  const at = (width - size + 1) >> 1;
  painter.box({ x: x + at, y: y + at, width: size, height: size }, { fill: painter.style.colors.accent, radius: size });
}

/** Shows the mark of unsaved changes until the pointer is over it. */
class CloseButton extends TabButton {
  protected override paint(painter: Painter): void {
    const tab = this.parent as Tab;
    if (tab.look.modified && !this.hovered) paintMark(painter, { ...this.bounds, x: 0, y: 0 });
    else if (tab.selected || tab.hovered) super.paint(painter);
  }
}

/** One tab of a strip. */
export class Tab extends Widget {
  /** Whether a line parts it from the next tab. */
  divided = false;
  readonly #host: TabHost;
  readonly #close: CloseButton;
  #look: TabLook;
  #selected = false;

  constructor(look: TabLook, host: TabHost) {
    super();
    this.role = "tab";
    this.#host = host;
    this.#look = look;
    this.#close = new CloseButton("close", word("Close tab"), () => host.ask("close", this));
    this.adopt(this.#close);
    this.look = look;
  }

  get look(): TabLook {
    return this.#look;
  }
  set look(look: TabLook) {
    const old = this.#look;
    const hadCorner = this.#hasCorner;
    this.#look = look;
    this.#close.visible = look.closable === true;
    if (look.title !== old.title || look.icon !== old.icon || this.#hasCorner !== hadCorner) this.requestLayout();
    this.onStateChange();
  }

  get selected(): boolean {
    return this.#selected;
  }
  set selected(selected: boolean) {
    if (selected !== this.#selected) this.invalidate();
    this.#selected = selected;
  }

  override activate(): void {
    if (this.enabled) this.#host.ask("select", this);
  }

  protected override defaultName(): string {
    return this.#look.title || (this.#look.tooltip ?? "");
  }

  protected override accessibleInfo(): AccessibleInfo {
    const { tooltip, modified, closable } = this.#look;
    const close = (): void => this.#host.ask("close", this);
    return {
      description: [modified && word("Modified"), tooltip].filter(Boolean).join(", "),
      selected: this.#selected,
      actions: { click: () => this.activate(), ...closable && { close } },
    };
  }

  protected override measure(): SizeHint {
    const { style } = this;
    const zoom = textZoom(style);
    const least = this.#look.title === "" && this.#look.icon ? 0 : style.px(MIN_WIDTH * zoom);
    return { width: Math.max(least, Math.min(this.#wholeWidth, style.px(MAX_WIDTH * zoom))), height: tabHeight(style) };
  }

  protected override arrange(): void {
    this.#close.place(this.#corner);
  }

  protected override paint(painter: Painter): void {
    const { style, selected } = this;
    const { colors, radius } = style;
    const { width, height } = this.bounds;
    const lit = this.hovered && this.enabled;
    const fill = selected ? colors.control : lit ? colors.hover : undefined;
    // Taller than the tab, so that only its top corners are round.
    painter.box({ x: 0, y: 0, width, height: height + radius + style.line }, {
      fill,
      border: selected ? colors.border : undefined,
    });
    if (this.divided && fill === undefined) {
      const inset = style.px(9);
      painter.fill({ x: width - style.line, y: inset, width: style.line, height: height - 2 * inset }, colors.border);
    }
    const thickness = selected ? style.px(2) : style.line;
    const underline = selected && this.enabled ? colors.accent : colors.border;
    painter.fill({ x: 0, y: height - thickness, width, height: thickness }, underline);
    this.#paintTitle(painter, !this.enabled ? colors.disabledText : selected || lit ? colors.text : colors.mutedText);
    if (this.#look.modified && !this.#look.closable) paintMark(painter, this.#corner);
    if (!selected || !this.#host.showsFocus()) return;
    const inset = style.px(3);
    const ring = { x: inset, y: inset, width: width - 2 * inset, height: height - 2 * inset - thickness + style.line };
    painter.focusRing(ring, Math.max(0, radius - style.px(2)));
  }

  protected override onStateChange(): void {
    const isCut = this.hovered && this.#wholeWidth > this.bounds.width;
    this.tooltip = this.#look.tooltip ?? (isCut ? this.name : undefined);
    this.invalidate();
  }

  /** Whether it keeps room for the close button or the mark of unsaved changes. */
  get #hasCorner(): boolean {
    return Boolean(this.#look.closable || this.#look.modified);
  }

  get #corner(): Rect {
    const size = iconSizeIn(this.style) + this.style.px(4);
    const { width, height } = this.bounds;
    return { x: width - size - this.style.px(GAP), y: (height - size) >> 1, width: size, height: size };
  }

  /** The room after the title. */
  get #endWidth(): number {
    return this.#hasCorner ? this.#corner.width + 2 * this.style.px(GAP) : this.style.px(PADDING);
  }

  /** The room for the icon, and for the gap after it. */
  get #iconRoom(): number {
    const { icon, title } = this.#look;
    if (!icon) return 0;
    return iconWidth(icon, iconSizeIn(this.style)) + (title === "" ? 0 : this.style.px(GAP));
  }

  /** The width at which nothing is cut. */
  get #wholeWidth(): number {
    return this.style.px(PADDING) + this.#iconRoom + this.style.font.measure(this.#look.title) + this.#endWidth;
  }

  #paintTitle(painter: Painter, color: number): void {
    const { icon, title } = this.#look;
    const { width, height } = this.bounds;
    const spare = this.#hasCorner ? 0 : Math.max(0, width - this.#wholeWidth);
    const start = this.style.px(PADDING) + (spare >> 1);
    const size = iconSizeIn(this.style);
    const y = (height - size + 1) >> 1;
    if (icon) painter.icon(icon, { x: start, y, width: iconWidth(icon, size), height: size }, color, size);
    const x = start + this.#iconRoom;
    painter.text(title, { x, y: 0, width: width - x - this.#endWidth, height }, { color });
  }
}
