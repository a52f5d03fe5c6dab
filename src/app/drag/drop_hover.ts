import type { Point, Rect } from "../../base/rect.ts";
import type { Canvas } from "../../graphics/canvas.ts";
import { GC } from "../../raster/gc.ts";
import { Image } from "../../raster/image.ts";
import type { IncomingDrag } from "../../x11/drag/incoming_drag.ts";
import type { DragAction } from "../../x11/drag/xdnd.ts";
import { guarded } from "../emitter.ts";
import type { Runtime } from "../runtime.ts";
import type { WindowCore } from "../window_core.ts";
import { filesIn, isText, typeToRead, URI_LIST } from "./drag_formats.ts";
import { sourceOf } from "./drag_session.ts";
import { type DragHover, type DropOptions, type DropSite, sitesAt } from "./drop_sites.ts";

/** How long a source may take to show its URIs while it waits for our answer. */
const LOOK_MS = 1000;
/** In logical pixels. */
const OUTLINE_WIDTH = 2;
const TINT_OPACITY = 0.12;
const TILE_SIZE = 256;

/** A site that would take the drop. */
export interface Landing {
  readonly site: DropSite;
  readonly hover: DragHover;
}

/** A drag while it is over a window: which site would take it, and the feedback for that. */
export class DropHover {
  readonly core: WindowCore;
  readonly drag: IncomingDrag;
  #landing: Landing | undefined;
  #point: Point = { x: 0, y: 0 };
  /** The sites that have heard of the drag, and are owed an `onLeave`. */
  #told = new Set<DropOptions>();
  /** Whether the drag's URIs are files and not links, once that has mattered. */
  #hasFiles: boolean | undefined;
  #ended = false;

  constructor(core: WindowCore, drag: IncomingDrag) {
    this.core = core;
    this.drag = drag;
  }

  /** Where a drop would land, if the site that last accepted is still there. */
  get landing(): Landing | undefined {
    const options = this.#landing?.site.options;
    return sitesAt(this.core, this.#point).some((site) => site.options === options) ? this.#landing : undefined;
  }

  /** Asks the sites at the drag's position, and answers the source. */
  async update(): Promise<void> {
    const { core, drag } = this;
    const origin = core.native.origin();
    this.#point = { x: drag.position.x - origin.x, y: drag.position.y - origin.y };
    if (sitesAt(core, this.#point).some(({ options }) => options.types.includes("files"))) await this.#lookForFiles();
    if (this.#ended || core.runtime.connection.closed) return;
    const before = this.#told;
    this.#told = new Set();
    this.#show(this.#choose());
    for (const options of before) if (!this.#told.has(options)) this.#tellLeft(options);
    if (!core.runtime.connection.closed) drag.sendStatus(this.#landing?.hover.action);
  }

  /** Takes the feedback away. */
  end(): void {
    const told = this.#told;
    this.#ended = true;
    this.#told = new Set();
    this.#show(undefined);
    for (const options of told) this.#tellLeft(options);
  }

  /** Links come under the same type as files, so only the data tells them apart. Some sources give none before the drop. */
  async #lookForFiles(): Promise<void> {
    const type = typeToRead("files", this.drag.types);
    if (this.#hasFiles !== undefined || !type) return;
    const answer = await this.drag.read(URI_LIST, LOOK_MS).catch(() => undefined);
    this.#hasFiles = !answer?.bytes.length || filesIn(answer).length > 0;
  }

  #choose(): Landing | undefined {
    const matches = sitesAt(this.core, this.#point).flatMap((site) => {
      const type = site.options.types.find((type) => this.#offers(type));
      return type ? [{ site, type }] : [];
    });
    // File managers offer the names as text too. A text field must not take those from a window that wants the files.
    if (matches.some(({ type }) => type === "files")) {
      matches.sort((a, b) => Number(isText(a.type)) - Number(isText(b.type)));
    }
    for (const { site, type } of matches) {
      const hover = this.#ask(site, type);
      if (hover) return { site, hover };
    }
  }

  #offers(type: string): boolean {
    return typeToRead(type, this.drag.types) !== undefined && (type !== "files" || this.#hasFiles === true);
  }

  #ask({ options, bounds }: DropSite, type: string): DragHover | undefined {
    const { drag, core: { runtime } } = this;
    const { actions = ["copy"], onHover } = options;
    const isPossible = (action: unknown): action is DragAction =>
      actions.some((own) => own === action && drag.allows(own));
    const action = [drag.proposed, ...actions].find(isPossible);
    if (!action) return undefined;
    const source = sourceOf(runtime, drag.source);
    const hover = { x: this.#point.x - bounds.x, y: this.#point.y - bounds.y, type, action, source };
    this.#told.add(options);
    // One that throws refuses.
    const verdict = guarded(runtime, () => onHover?.(hover) ?? true, undefined);
    if (!verdict) return undefined;
    return isPossible(verdict) ? { ...hover, action: verdict } : hover;
  }

  #tellLeft({ onLeave }: DropOptions): void {
    if (onLeave && !this.core.runtime.disposed) guarded(this.core.runtime, () => onLeave(), undefined);
  }

  #show(landing: Landing | undefined): void {
    const { core } = this;
    const [before, now] = [this.#landing, landing].map((each) =>
      each?.site.options.highlight === false ? undefined : each?.site.shown
    );
    this.#landing = landing;
    if (core.router.closed || JSON.stringify(before) === JSON.stringify(now)) return;
    if (before) core.buffer.damage(before);
    if (now) core.buffer.damage(now);
    core.overlay = now && highlighter(core.runtime, now);
  }
}

/** An outline alone would look like the focus ring, so the inside is tinted too. */
function highlighter({ theme, desktop }: Runtime, { x, y, width, height }: Rect): (canvas: Canvas) => void {
  const lineWidth = Math.round(OUTLINE_WIDTH * desktop.scale);
  const gc = new GC({ foreground: theme.accent, lineWidth });
  const tile = new Image(TILE_SIZE, TILE_SIZE);
  tile.fillRectangle(gc, 0, 0, TILE_SIZE, TILE_SIZE);
  const right = x + width - lineWidth;
  const bottom = y + height - lineWidth;
  return (canvas) => {
    for (let top = y + lineWidth; top < bottom; top += TILE_SIZE) {
      for (let left = x + lineWidth; left < right; left += TILE_SIZE) {
        const source = {
          x: 0,
          y: 0,
          width: Math.min(TILE_SIZE, right - left),
          height: Math.min(TILE_SIZE, bottom - top),
        };
        canvas.drawImage(tile, left, top, { source, opacity: TINT_OPACITY });
      }
    }
    canvas.drawRoundedRectangle(gc, x, y, width, height, Math.round(theme.radius * desktop.scale));
  };
}
