import type { ToolkitMessage } from "../app/messages.ts";
import type { SizeHint } from "../app/window_geometry.ts";
import type { Size } from "../base/rect.ts";
import { ScrollView } from "../controls/scrolling/scroll_view.ts";
import { Widget } from "../ui/widget.ts";

/** Holds the content, which fills it. */
class Holder extends Widget {}

/** The part of a dialog above its buttons. It asks for all that its content needs, and scrolls if the screen has less. */
export class DialogPage extends ScrollView {
  readonly holder: Widget = new Holder();

  constructor() {
    super(undefined, { grow: 1 });
    this.role = "none";
    this.content = this.holder;
  }

  override heightForWidth(width: number): number {
    return this.holder.heightForWidth(width);
  }

  override minHeightForWidth(width: number): number {
    return this.holder.minHeightForWidth(width);
  }

  protected override measure(): SizeHint {
    return this.holder.sizeHint;
  }

  /** Content that can shrink does that first. */
  protected override measureContent(viewport: Size): Size {
    const width = Math.max(viewport.width, this.holder.sizeHint.minWidth);
    return { width, height: Math.max(viewport.height, this.holder.minHeightForWidth(width)) };
  }

  protected override arrange(): void {
    super.arrange();
    this.role = this.focusable ? "region" : "none";
  }

  protected override defaultName(): string {
    return this.focusable ? this.window?.title ?? "" : "";
  }

  /** While everything fits, a message that names no control is for one inside. */
  protected override onScroll(message: ToolkitMessage<"SCROLL_NOTIFY">): boolean {
    const { contentSize, viewport } = this;
    return (contentSize.height > viewport.height || contentSize.width > viewport.width) && super.onScroll(message);
  }
}
