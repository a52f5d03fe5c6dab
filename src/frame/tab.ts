import type { PointerEvent } from "../app/events.ts";
import type { SizeHint } from "../app/window_geometry.ts";
import type { Rect } from "../base/rect.ts";
import type { IconName, Painter } from "../ui/painter.ts";
import { Widget } from "../ui/widget.ts";
import type { ChildFrame } from "./child_frame.ts";

/** Logical pixels. */
const [PADDING, CLOSE_SIZE, MIN_WIDTH, MAX_WIDTH] = [13, 20, 88, 240];

/** A small button in the tab bar. It takes no focus, as the keyboard has other ways to do what it does. */
export class TabButton extends Widget {
  readonly #icon: IconName;
  readonly #onClick: () => void;

  constructor(icon: IconName, name: string, onClick: () => void) {
    super({ name, tooltip: name });
    this.role = "button";
    this.#icon = icon;
    this.#onClick = onClick;
  }

  override activate(): void {
    this.#onClick();
  }

  protected override measure(): SizeHint {
    return { width: this.style.px(26), height: this.style.px(26) };
  }

  protected override paint(painter: Painter): void {
    const { colors } = this.style;
    const rect = { ...this.bounds, x: 0, y: 0 };
    const lit = this.hovered && this.enabled;
    if (lit) painter.box(rect, { fill: this.pressed ? colors.border : colors.pressed });
    painter.icon(this.#icon, rect, !this.enabled ? colors.disabledText : lit ? colors.text : colors.mutedText);
  }

  protected override onPointer({ type, button }: PointerEvent): boolean {
    if (type === "pointerup" && button === "left" && this.pressed) this.activate();
    return button === "left";
  }

  protected override onStateChange(): void {
    this.invalidate();
  }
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
    if (tab.child.modified && !this.hovered) paintMark(painter, { ...this.bounds, x: 0, y: 0 });
    else if (tab.selected || tab.hovered) super.paint(painter);
  }
}

/** The tab of one child frame. */
export class Tab extends Widget {
  readonly child: ChildFrame;
  selected = false;
  /** Whether a line parts it from the next tab. */
  divided = false;
  readonly #close: CloseButton;
  /** Whether it keeps room for the close button or the mark of unsaved changes. */
  #hasCorner = true;

  constructor(child: ChildFrame, onClose: () => void) {
    super();
    this.role = "tab";
    this.child = child;
    this.adopt(this.#close = new CloseButton("close", "Close tab", onClose));
    this.refresh();
  }

  /** Catches up with its child. */
  refresh(): void {
    const { title, closable, modified } = this.child;
    this.#close.visible = closable;
    if (title !== this.name || this.#hasCorner !== (closable || modified)) {
      this.name = title;
      this.#hasCorner = closable || modified;
      this.requestLayout();
    }
    this.onStateChange();
  }

  protected override measure(): SizeHint {
    const { style } = this;
    const width = style.font.measure(this.name) + this.#trim;
    return {
      width: Math.max(style.px(MIN_WIDTH), Math.min(width, style.px(MAX_WIDTH))),
      height: style.font.height + 2 * style.px(8),
    };
  }

  protected override arrange(): void {
    this.#close.place(this.#corner);
  }

  protected override paint(painter: Painter): void {
    const { style, bounds: { width, height } } = this;
    const { colors, radius } = style;
    const fill = this.selected ? colors.control : this.hovered ? colors.hover : undefined;
    // Taller than the tab, so that only its top corners are round.
    painter.box({ x: 0, y: 0, width, height: height + radius + style.line }, {
      fill,
      border: this.selected ? colors.border : undefined,
    });
    if (this.divided && fill === undefined) {
      const inset = style.px(9);
      painter.fill({ x: width - style.line, y: inset, width: style.line, height: height - 2 * inset }, colors.border);
    }
    const thickness = this.selected ? style.px(2) : style.line;
    painter.fill(
      { x: 0, y: height - thickness, width, height: thickness },
      this.selected ? colors.accent : colors.border,
    );
    const text = { x: style.px(PADDING), y: 0, width: width - this.#trim, height };
    const color = this.selected || this.hovered ? colors.text : colors.mutedText;
    painter.text(this.name, text, { color, align: this.#hasCorner ? "start" : "center" });
    if (this.child.modified && !this.child.closable) paintMark(painter, this.#corner);
  }

  protected override onStateChange(): void {
    const isCut = this.hovered && this.style.font.measure(this.name) + this.#trim > this.bounds.width;
    this.tooltip = this.child.tabTooltip ?? (isCut ? this.name : undefined);
    this.invalidate();
  }

  get #corner(): Rect {
    const size = this.style.px(CLOSE_SIZE);
    const { width, height } = this.bounds;
    return { x: width - size - this.style.px(6), y: (height - size) >> 1, width: size, height: size };
  }

  /** The width that is not text. */
  get #trim(): number {
    if (!this.#hasCorner) return 2 * this.style.px(PADDING);
    return this.style.px(PADDING) + this.style.px(CLOSE_SIZE) + 2 * this.style.px(6);
  }
}
