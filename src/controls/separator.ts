import type { SizeHint } from "../app/window_geometry.ts";
import { checkOptions } from "../base/checks.ts";
import type { AccessibleInfo } from "../ui/accessible.ts";
import type { Painter } from "../ui/painter.ts";
import { Widget } from "../ui/widget.ts";
import type { WidgetOptions } from "../ui/widget_options.ts";

/** A thin line between groups of controls: upright in a row, and level in a column. */
export class Separator extends Widget {
  /** Makes a separator. */
  constructor(options: WidgetOptions = {}) {
    super({ align: "stretch", ...checkOptions(options, "make a Separator") });
    this.role = "separator";
  }

  /** @internal */
  protected override accessibleInfo(): AccessibleInfo {
    return { orientation: this.bounds.width >= this.bounds.height ? "horizontal" : "vertical" };
  }

  /** @internal */
  protected override measure(): SizeHint {
    return { width: this.style.line, height: this.style.line };
  }

  /** @internal */
  protected override paint(painter: Painter): void {
    const { line, colors } = this.style;
    const { width, height } = this.bounds;
    const rect = width >= height
      ? { x: 0, y: (height - line) >> 1, width, height: line }
      : { x: (width - line) >> 1, y: 0, width: line, height };
    painter.fill(rect, colors.border);
  }
}
