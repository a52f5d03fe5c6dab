import type { SizeHint } from "../app/window_geometry.ts";
import type { Painter } from "../ui/painter.ts";
import { Widget, type WidgetOptions } from "../ui/widget.ts";

/** A thin line between groups of controls: upright in a row, and level in a column. */
export class Separator extends Widget {
  /** Makes a separator. */
  constructor(options: WidgetOptions = {}) {
    super({ align: "stretch", ...options });
    this.role = "separator";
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
