import type { Window } from "../app/window.ts";
import type { Rect } from "../base/rect.ts";
import type { AccessibleInfo, AccessiblePart, AccessibleParts } from "../ui/accessible.ts";
import { infoOf } from "../ui/observer.ts";
import { Widget } from "../ui/widget.ts";

/** Stands, in a test, for something that a widget paints: a row, a cell or a link. It follows its part when that moves. */
export class PartWidget extends Widget {
  /** The real widget that paints it. */
  readonly painter: Widget;
  readonly #parent: Widget;
  readonly #key: unknown;
  #index: number;

  constructor(parent: Widget, index: number, part: AccessiblePart) {
    super();
    this.role = part.role;
    this.painter = parent instanceof PartWidget ? parent.painter : parent;
    this.#parent = parent;
    this.#key = part.key;
    this.#index = index;
  }

  override get parent(): Widget {
    return this.#parent;
  }

  override get window(): Window | undefined {
    return this.painter.window;
  }

  override get enabled(): boolean {
    return this.painter.enabled;
  }

  override get bounds(): Rect {
    return this.#part().bounds;
  }

  override get windowBounds(): Rect {
    const { x, y } = this.painter.windowBounds;
    const { bounds } = this;
    return { ...bounds, x: x + bounds.x, y: y + bounds.y };
  }

  override scrollIntoView(): void {
    if (this.#parent instanceof PartWidget) this.#parent.scrollIntoView();
    this.#part();
    infoOf(this.#parent).parts?.reveal?.(this.#index);
    this.painter.scrollIntoView(this.bounds);
  }

  protected override defaultName(): string {
    return this.#part().name;
  }

  protected override accessibleInfo(): AccessibleInfo {
    return this.#part();
  }

  #part(): AccessiblePart {
    const { parts } = infoOf(this.#parent);
    const index = parts ? this.#indexIn(parts) : -1;
    if (index < 0) throw new Error(`Cannot use that ${this.role}: it has gone from its ${this.painter.role}`);
    this.#index = index;
    return parts!.get(index);
  }

  #indexIn(parts: AccessibleParts): number {
    const isIt = (index: number): boolean => this.#key === undefined || parts.get(index).key === this.#key;
    if (this.#index < parts.count && isIt(this.#index)) return this.#index;
    for (let index = 0; index < parts.count && this.#key !== undefined; index++) if (isIt(index)) return index;
    return -1;
  }
}
