import type { DragHover, Drop } from "../../app/drag/drop_sites.ts";
import { REPORT } from "../../app/emitter.ts";
import type { Timer } from "../../app/timers.ts";
import { contains, type Point, type Rect } from "../../base/rect.ts";
import type { TextRange } from "../../text/boundaries.ts";
import { acceptDrops, startDrag } from "../../ui/dragging.ts";
import { type Editing, selected, type TextVersion } from "./editing.ts";
import type { TextGeometry, TextHost } from "./interaction.ts";

/** In logical pixels: how near the top or bottom a drag makes the text scroll. */
const SCROLL_EDGE = 12;
const SCROLL_MS = 60;
/** A drag that only crosses the edge on its way in should not scroll. */
const TICKS_BEFORE_SCROLLING = 5;

/** Drags a text widget's selection, and takes text that is dropped on it. */
export class TextDragging {
  /** Where dropped text would land. */
  caret: Rect | undefined;
  readonly #host: TextHost;
  readonly #editing: Editing;
  readonly #geometry: TextGeometry;
  /** The text that is being dragged from here. */
  #dragged: TextRange & { version: TextVersion } | undefined;
  #hover: DragHover | undefined;
  #scroller: Timer | undefined;
  #justFocused = false;

  constructor(host: TextHost, editing: Editing, geometry: TextGeometry) {
    this.#host = host;
    this.#editing = editing;
    this.#geometry = geometry;
    acceptDrops(host.widget, {
      types: ["text"],
      actions: ["copy", "move"],
      highlight: false,
      onHover: (hover) => this.#hoverAt(hover) && (hover.source !== host.widget || "move"),
      onLeave: () => this.#hoverAt(undefined),
      onDrop: (drop) => this.#take(drop),
    });
    // Only an editor shows its selection without the focus, and the press that gives the focus cannot be aimed at another.
    host.widget.on("focus", () => {
      this.#justFocused = !editing.multiline || host.widget.role === "label";
      queueMicrotask(() => this.#justFocused = false);
    });
  }

  /** Whether a press at a point is on selected text that can be dragged. */
  canStartAt({ x, y }: Point): boolean {
    const { selection, secret, buffer } = this.#editing;
    if (secret || this.#justFocused || selection.start === selection.end) return false;
    const offset = this.#geometry.offsetAt(x, y, true);
    if (offset < selection.start || offset >= selection.end) return false;
    const bounds = this.#geometry.boundsOf(offset, buffer.nextGrapheme(offset));
    return bounds !== undefined && contains({ ...bounds, width: bounds.width + 1 }, x, y);
  }

  /** Drags the selection. Elsewhere it is copied, unless Shift asks for a move. */
  start(): void {
    const { widget } = this.#host;
    const editing = this.#editing;
    const { start, end } = editing.selection;
    if (editing.secret || start === end) return;
    const dragged = { start, end, version: editing.version };
    this.#dragged = dragged;
    const text = editing.buffer.slice(start, end);
    startDrag(widget, { text }, { actions: editing.readOnly ? ["copy"] : ["copy", "move"] }).then((action) => {
      if (this.#dragged === dragged) this.#dragged = undefined;
      // After any edit, that of a move within this text included, the range is no longer what was dragged.
      const isIntact = editing.version === dragged.version && !widget.disposed;
      if (action === "move" && isIntact) editing.enter(start, end, "", false);
    }).catch((error) => widget[REPORT](error));
  }

  /** The range that a drag has come from, if it is this widget's own and still holds the same text. */
  #originOf({ source }: DragHover): TextRange | undefined {
    return source === this.#host.widget && this.#dragged?.version === this.#editing.version ? this.#dragged : undefined;
  }

  /** Where a drop would go: never into text that is read-only, nor into the dragged text itself. */
  #offsetFor(hover: DragHover): number | undefined {
    if (this.#editing.readOnly || !this.#host.widget.enabled) return undefined;
    const offset = this.#geometry.offsetAt(hover.x, hover.y, false);
    const origin = this.#originOf(hover);
    return origin && offset >= origin.start && offset <= origin.end ? undefined : offset;
  }

  /** Shows the drop caret, and returns whether text can be dropped there. */
  #hoverAt(hover: DragHover | undefined): boolean {
    const { widget } = this.#host;
    const offset = hover && this.#offsetFor(hover);
    const place = offset === undefined ? undefined : this.#geometry.boundsOf(offset, offset);
    this.#hover = hover;
    this.#scrollWhileAtEdge();
    if (!this.caret && !place) return offset !== undefined;
    if (this.caret) widget.invalidate(this.caret);
    this.caret = place && { ...place, width: widget.style.px(2) };
    if (this.caret) widget.invalidate(this.caret);
    this.#geometry.invalidateCaret();
    return offset !== undefined;
  }

  get #scrollDirection(): number {
    if (!this.#hover || !this.#geometry.scrollRows || this.#editing.readOnly) return 0;
    const { y, height } = this.#geometry.textArea();
    const edge = this.#host.widget.style.px(SCROLL_EDGE);
    return Number(this.#hover.y >= y + height - edge) - Number(this.#hover.y < y + edge);
  }

  #scrollWhileAtEdge(): void {
    if (this.#scrollDirection === 0) {
      this.#scroller?.dispose();
      this.#scroller = undefined;
      return;
    }
    let ticks = 0;
    this.#scroller ??= this.#host.every(SCROLL_MS, () => {
      ticks++;
      if (ticks < TICKS_BEFORE_SCROLLING) return;
      this.#geometry.scrollRows!(this.#scrollDirection);
      this.#hoverAt(this.#hover);
    });
  }

  /** Returns whether all the text went in. If not, a source must keep its own. */
  #take(drop: Drop): boolean {
    const { widget } = this.#host;
    const editing = this.#editing;
    const offset = this.#offsetFor(drop);
    const origin = drop.action === "move" ? this.#originOf(drop) : undefined;
    const text = editing.adapt(drop.text);
    if (offset === undefined || text === "") return false;
    const fits = origin !== undefined || editing.buffer.length + text.length <= editing.maxLength;
    if (origin) this.#move(origin, offset);
    else editing.enter(offset, offset, text, false);
    if (widget.disposed) return fits;
    // A field that gets the focus selects all its text.
    const { selection, version } = editing;
    widget.focus();
    if (!widget.disposed && editing.version === version) editing.select(selection.anchor, selection.caret);
    return fits;
  }

  /** One replacement does it, so that handlers see one change and it is one step to undo. */
  #move({ start, end }: TextRange, to: number): void {
    const editing = this.#editing;
    const { buffer } = editing;
    const text = buffer.slice(start, end);
    if (to < start) editing.replace(to, end, text + buffer.slice(to, start), selected(to, to + text.length), "user");
    else editing.replace(start, to, buffer.slice(end, to) + text, selected(to - text.length, to), "user");
  }
}
