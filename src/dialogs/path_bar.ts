import type { PointerEvent } from "../app/events.ts";
import type { SizeHint } from "../app/window_geometry.ts";
import type { Rect } from "../base/rect.ts";
import { word } from "../base/words.ts";
import type { AccessibleInfo } from "../ui/accessible.ts";
import type { Painter } from "../ui/painter.ts";
import { Widget } from "../ui/widget.ts";
import { parentOf, shownName } from "./folders.ts";

/** In logical pixels: at each end of a name, and for the arrow between two. */
const PADDING = 8;
const ARROW = 12;

/** The folders that lead to the one being shown, each of which can be clicked. Those that do not fit go from the left. */
export class PathBar extends Widget<{ activate: string }> {
  #path = "/";
  #hot: string | undefined;

  constructor() {
    super({ grow: 1 });
    this.role = "navigation";
  }

  set path(path: string) {
    this.#path = path;
    this.name = path;
    this.invalidate();
  }

  protected override accessibleInfo(): AccessibleInfo {
    const crumbs = this.#crumbs();
    const get = (index: number) => {
      const { path, label, rect } = crumbs[index];
      return {
        role: "link",
        name: label,
        bounds: rect,
        key: path,
        actions: { click: () => this.notify("activate", path) },
      };
    };
    return { description: word("Current folder"), parts: { count: crumbs.length, get } };
  }

  protected override measure(): SizeHint {
    return { width: this.style.px(120), height: this.style.controlHeight, minWidth: this.style.px(60) };
  }

  protected override paint(painter: Painter): void {
    const { style, style: { colors } } = this;
    for (const { path, label, rect } of this.#crumbs()) {
      const last = path === this.#path;
      if (this.hovered && path === this.#hot) painter.box(rect, { fill: colors.hover });
      painter.text(label, rect, {
        align: "center",
        font: last ? style.boldFont : style.font,
        color: last ? colors.text : colors.mutedText,
      });
      if (!last) {
        painter.icon("right", { ...rect, x: rect.x + rect.width, width: style.px(ARROW) }, colors.strongBorder);
      }
    }
  }

  protected override onPointer({ type, button, x }: PointerEvent): boolean {
    const path = this.#crumbs().find(({ rect }) => x >= rect.x && x < rect.x + rect.width)?.path;
    if (path !== this.#hot || type === "pointerleave" || type === "pointerenter") this.invalidate();
    this.#hot = path;
    if (type === "pointerdown" && button === "left" && path) this.notify("activate", path);
    return false;
  }

  #crumbs(): { path: string; label: string; rect: Rect }[] {
    const { style, bounds } = this;
    const crumbs = [];
    let used = 0;
    for (let path = this.#path; crumbs[0]?.path !== "/"; path = parentOf(path)) {
      const label = shownName(path);
      const font = crumbs.length === 0 ? style.boldFont : style.font;
      const width = Math.min(bounds.width, font.measure(label) + 2 * style.px(PADDING));
      if (used + width > bounds.width) break;
      used += width + style.px(ARROW);
      crumbs.unshift({ path, label, width, used });
    }
    return crumbs.map(({ path, label, width, used: fromEnd }) => ({
      path,
      label,
      rect: { x: used - fromEnd, y: 0, width, height: bounds.height },
    }));
  }
}
