import type { PointerEvent } from "../app/events.ts";
import type { SizeHint } from "../app/window_geometry.ts";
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

/** Shows the mark of unsaved changes until the pointer is over it. */
class CloseButton extends TabButton {
  protected override paint(painter: Painter): void {
    const tab = this.parent as Tab;
    const size = this.style.px(8);
    const at = (this.bounds.width - size + 1) >> 1;
    if (tab.child.modified && !this.hovered) {
      painter.box({ x: at, y: at, width: size, height: size }, { fill: this.style.colors.accent, radius: size });
    } else if (tab.selected || tab.hovered) {
      super.paint(painter);
    }
  }
}

/** The tab of one child frame. */
export class Tab extends Widget {
  readonly child: ChildFrame;
  selected = false;
  /** Whether a line parts it from the next tab. */
  divided = false;
  readonly #close: CloseButton;

  constructor(child: ChildFrame, onClose: () => void) {
    super();
    this.role = "tab";
    this.child = child;
    this.adopt(this.#close = new CloseButton("close", "Close tab", onClose));
    this.refresh();
  }

  /** Catches up with its child. */
  refresh(): void {
    const { title } = this.child;
    if (title !== this.name) {
      this.name = title;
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
    const size = this.style.px(CLOSE_SIZE);
    const { width, height } = this.bounds;
    this.#close.place({ x: width - size - this.style.px(6), y: (height - size) >> 1, width: size, height: size });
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
    painter.text(this.name, text, { color: this.selected || this.hovered ? colors.text : colors.mutedText });
  }

  protected override onStateChange(): void {
    const isCut = this.hovered && this.style.font.measure(this.name) + this.#trim > this.bounds.width;
    this.tooltip = this.child.tabTooltip ?? (isCut ? this.name : undefined);
    this.invalidate();
  }

  /** The width that is not text. */
  get #trim(): number {
    return this.style.px(PADDING) + this.style.px(CLOSE_SIZE) + 2 * this.style.px(6);
  }
}
