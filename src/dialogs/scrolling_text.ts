import type { SizeHint } from "../app/window_geometry.ts";
import { word } from "../base/words.ts";
import { ScrollView } from "../controls/scrolling/scroll_view.ts";
import type { Widget } from "../ui/widget.ts";

// In logical pixels.
const TALLEST = 320;
const LEAST_HEIGHT = 64;

/** A dialog's message. It scrolls if it is very long or the screen is small, so that the buttons stay in sight. */
export class ScrollingText extends ScrollView {
  constructor(text: Widget) {
    super(text, { grow: 1 });
    this.role = "group";
  }

  override heightForWidth(width: number): number {
    return Math.min(this.content!.heightForWidth(width), this.style.px(TALLEST));
  }

  override minHeightForWidth(width: number): number {
    return Math.min(this.heightForWidth(width), this.style.px(LEAST_HEIGHT));
  }

  protected override measure(): SizeHint {
    const { width, minWidth } = this.content!.sizeHint;
    return { width, minWidth, height: this.heightForWidth(width), minHeight: this.minHeightForWidth(width) };
  }

  protected override arrange(): void {
    super.arrange();
    // While all the text shows, a screen reader should hear of the labels alone.
    this.role = this.focusable ? "region" : "group";
  }

  protected override defaultName(): string {
    return this.focusable ? word("Message") : "";
  }
}
