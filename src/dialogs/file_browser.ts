import type { SizeHint } from "../app/window_geometry.ts";
import { Widget } from "../ui/widget.ts";
import { showWithoutLayout } from "../ui/widget_access.ts";

// In logical pixels.
const GAP = 8;
/** The places make way unless the files have this much. */
const ROOM_FOR_FILES = 420;

/** The places beside the files; or in a narrow dialog, the files alone. */
export class FileBrowser extends Widget {
  readonly #places: Widget;
  readonly #files: Widget;

  constructor(places: Widget, files: Widget) {
    super({ grow: 1 });
    this.#places = places;
    this.#files = files;
    this.adopt(places);
    this.adopt(files);
  }

  protected override measure(): SizeHint {
    const files = this.#files.sizeHint;
    return { ...files, width: this.#placesSpan + files.width };
  }

  protected override arrange(): void {
    const { width, height } = this.bounds;
    const roomy = width - this.#placesSpan >= this.style.px(ROOM_FOR_FILES);
    const x = roomy ? this.#placesSpan : 0;
    showWithoutLayout(this.#places, roomy);
    if (roomy) this.#places.place({ x: 0, y: 0, width: this.#places.sizeHint.width, height });
    else if (this.#places.focused) this.#files.focus();
    this.#files.place({ x, y: 0, width: width - x, height });
  }

  get #placesSpan(): number {
    return this.#places.sizeHint.width + this.style.px(GAP);
  }
}
