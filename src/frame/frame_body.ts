import type { SizeHint } from "../app/window_geometry.ts";
import { Widget } from "../ui/widget.ts";
import type { ChildFrame } from "./child_frame.ts";

/** Logical pixels. */
const DEFAULT_SIZE = { width: 640, height: 400 };

/** The middle of a frame: its child frames, one showing at a time, or with none, the frame's own content. */
export class FrameBody extends Widget {
  /** Holds the frame's content. */
  readonly placeholder = new Widget();
  /** Children that have not been given a size yet. */
  readonly #added = new Set<ChildFrame>();

  constructor() {
    super({ grow: 1 });
    this.role = "none";
    this.adopt(this.placeholder);
  }

  add(child: ChildFrame): void {
    child.visible = false;
    this.adopt(child);
    this.#added.add(child);
  }

  remove(child: ChildFrame): void {
    this.#added.delete(child);
    if (child.parent !== this) return;
    this.release(child);
    if (!child.disposed) child.visible = true;
  }

  override heightForWidth(width: number): number {
    const least = this.#showsContent ? 0 : this.style.px(DEFAULT_SIZE.height);
    return Math.max(least, this.#shown.heightForWidth(width));
  }

  override minHeightForWidth(width: number): number {
    return this.#shown.minHeightForWidth(width);
  }

  protected override measure(): SizeHint {
    const hint = super.measure();
    if (this.#showsContent) return hint;
    const { width, height } = DEFAULT_SIZE;
    return {
      ...hint,
      width: Math.max(hint.width, this.style.px(width)),
      height: Math.max(hint.height, this.style.px(height)),
    };
  }

  protected override arrange(): void {
    for (const child of this.#added) child.place({ ...this.bounds, x: 0, y: 0 });
    this.#added.clear();
    super.arrange();
  }

  get #showsContent(): boolean {
    return this.placeholder.visible && this.placeholder.children.length > 0;
  }

  get #shown(): Widget {
    return this.children.find(({ visible }) => visible) ?? this.placeholder;
  }
}
