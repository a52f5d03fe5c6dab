import type { KeyEvent } from "../app/events.ts";
import type { SizeHint } from "../app/window_geometry.ts";
import { checkString } from "../base/checks.ts";
import { mixColors } from "../base/color.ts";
import type { Point } from "../base/rect.ts";
import { type AskedHeight, heightAsAsked, leastHeightAsAsked } from "../ui/layout/asked_height.ts";
import { isMnemonicKey, parseLabel } from "../ui/mnemonic.ts";
import type { Painter } from "../ui/painter.ts";
import { Widget } from "../ui/widget.ts";
import { checkAmount, type WidgetOptions } from "../ui/widget_options.ts";

/** How to make a {@linkcode GroupBox}. */
export interface GroupBoxOptions extends WidgetOptions {
  /** Between the frame and the content, in logical pixels. 12 by default. */
  padding?: number;
}

/** A heading over a frame that holds related controls. */
export class GroupBox extends Widget {
  /** The widget in the frame. */
  readonly content: Widget;
  readonly #padding: number;
  readonly #asked: AskedHeight;
  #label: string;

  /** Makes a group. In the label, `_` marks a mnemonic that focuses the first control inside. */
  constructor(label: string, content: Widget, options: GroupBoxOptions = {}) {
    super(options);
    this.#label = checkString(label, "set the label to");
    this.#padding = checkAmount(options.padding ?? 12, "padding");
    this.#asked = { height: options.height, minHeight: options.minHeight };
    this.content = content;
    this.adopt(content);
  }

  /** The heading. */
  get label(): string {
    return this.#label;
  }
  set label(label: string) {
    this.requestLayout();
    this.#label = checkString(label, "set the label to");
  }

  /** The height that its content needs at a width, with the heading and frame. */
  override heightForWidth(width: number): number {
    const padding = 2 * this.style.px(this.#padding);
    const content = this.#shown?.heightForWidth(Math.max(0, width - padding)) ?? 0;
    return heightAsAsked(this, this.#asked, this.#headingHeight + padding + content);
  }

  /** @internal */
  override minHeightForWidth(width: number): number {
    const padding = 2 * this.style.px(this.#padding);
    const content = this.#shown?.minHeightForWidth(Math.max(0, width - padding)) ?? 0;
    return leastHeightAsAsked(this, this.#asked, this.#headingHeight + padding + content);
  }

  /** @internal */
  protected override defaultName(): string {
    return parseLabel(this.#label).text;
  }

  /** @internal */
  protected override measure(): SizeHint {
    const { width, height, minWidth = 0, minHeight = 0 } = super.measure();
    const padding = 2 * this.style.px(this.#padding);
    const heading = this.style.boldFont.measure(this.defaultName());
    return {
      width: Math.max(heading, width + padding),
      minWidth: minWidth + padding,
      height: this.#headingHeight + height + padding,
      minHeight: this.#headingHeight + minHeight + padding,
    };
  }

  /** @internal */
  protected override arrange(): void {
    const padding = this.style.px(this.#padding);
    const y = this.#headingHeight + padding;
    const { width, height } = this.bounds;
    this.#shown?.place({ x: padding, y, width: width - 2 * padding, height: height - y - padding });
  }

  /** @internal */
  protected override paint(painter: Painter): void {
    const { colors, boldFont: font, radius } = this.style;
    const { width, height } = this.bounds;
    const y = this.#headingHeight;
    const color = this.enabled ? colors.text : colors.disabledText;
    painter.text(this.#label, { x: 0, y: 0, width, height: font.height }, { font, color, mnemonic: true });
    painter.box({ x: 0, y, width, height: height - y }, {
      fill: mixColors(colors.background, colors.surface, this.style.dark ? 0.3 : 0.6),
      border: mixColors(colors.border, colors.background, 0.35),
      radius: Math.round(radius * 4 / 3),
    });
  }

  /** @internal */
  protected override onWindowKey(event: KeyEvent): boolean {
    if (!isMnemonicKey(event, parseLabel(this.#label).mnemonic)) return false;
    this.activate();
    return true;
  }

  /** @internal */
  protected override tooltipAt({ y }: Point): string | undefined {
    const text = this.defaultName();
    const isCut = this.style.boldFont.measure(text) > this.bounds.width;
    return this.tooltip ?? (isCut && y < this.#headingHeight ? text : undefined);
  }

  get #shown(): Widget | undefined {
    return this.children.find(({ visible }) => visible);
  }

  get #headingHeight(): number {
    return this.#label === "" ? 0 : this.style.font.height + this.style.px(6);
  }
}
