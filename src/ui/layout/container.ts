import type { SizeHint } from "../../app/window_geometry.ts";
import type { Rect } from "../../base/rect.ts";
import { checkArray, checkInteger, refusal } from "../../base/checks.ts";
import { heightAsAsked, leastHeightAsAsked } from "./asked_height.ts";
import { Widget } from "../widget.ts";
import { type Alignment, checkAlignment, checkAmount, type WidgetOptions } from "../widget_options.ts";
import { NODE } from "../widget_node.ts";

/** How to make a {@linkcode Row}, {@linkcode Column} or {@linkcode Grid}. Lengths are in logical pixels. */
export interface ContainerOptions extends WidgetOptions {
  /** Between the children. 8 by default. */
  gap?: number;
  /** Round the children: one length, or one for top and bottom and one for the sides. 0 by default. */
  padding?: number | readonly [vertical: number, horizontal: number];
  /** Where children sit across the row, column or cell. By default `"center"` in a row and `"stretch"` elsewhere. */
  alignItems?: Alignment;
}

/** A child of a container. `false` and `undefined` stand for none, so that `isAdmin && button` can be written. */
export type Child = Widget | false | undefined;

/** @internal One of the heights of a child at a width: its natural one, or its least. */
export type HeightOf = (child: Widget, width: number) => number;

/** The base of the widgets that lay others out. */
export abstract class Container extends Widget {
  readonly #gap: number;
  readonly #padding: readonly number[];
  readonly #alignItems: Alignment;

  /** @internal */
  constructor(children: readonly Child[], options: ContainerOptions, alignItems: Alignment) {
    super(options);
    const { gap = 8, padding = 0 } = options;
    this.#gap = checkAmount(gap, "gap");
    this.#padding = [0, 1].map((i) => checkAmount(typeof padding === "object" ? padding[i] : padding, "padding"));
    this.#alignItems = checkAlignment(options.alignItems ?? alignItems, "alignItems");
    this.#addAll(checkArray(children, `make a ${new.target.name} of`));
  }

  /** Adds widgets at the end. */
  add(...children: Widget[]): void;
  /** Adds widgets at the end, skipping `false` and `undefined`. */
  add(...children: Child[]): void;
  add(...children: Child[]): void {
    this.#addAll(children);
  }

  /** Adds a widget at an index. */
  insert(index: number, child: Widget): void {
    const count = this.children.length;
    if (typeof index !== "number") {
      throw refusal(index, "insert a widget at", `an integer from 0 to ${count}`, RangeError);
    }
    this.adopt(child, checkInteger(index, "insert a widget at", 0, count));
  }

  /** Takes a widget out without disposing it. */
  remove(child: Widget): void {
    this.release(child);
  }

  /** Disposes all its children. */
  clear(): void {
    for (const child of this.children.toReversed()) child.dispose();
  }

  /** The height that its children need at a width. */
  override heightForWidth(width: number): number {
    const needed = this.#heightAt(width, (child, inner) => child.heightForWidth(inner));
    return heightAsAsked(this, this[NODE].asked ?? {}, needed);
  }

  /** @internal */
  override minHeightForWidth(width: number): number {
    const needed = this.#heightAt(width, (child, inner) => child.minHeightForWidth(inner));
    return leastHeightAsAsked(this, this[NODE].asked ?? {}, needed);
  }

  /** The size of its children, with the gaps and padding. */
  protected override measure(): SizeHint {
    const [vertical, horizontal] = this.#paddingPx();
    const inner = this.innerHint(this.#shown(), this.style.px(this.#gap));
    return {
      width: inner.width + 2 * horizontal,
      minWidth: inner.minWidth + 2 * horizontal,
      height: inner.height + 2 * vertical,
      minHeight: inner.minHeight + 2 * vertical,
    };
  }

  /** Places its children inside the padding. */
  protected override arrange(): void {
    const [y, x] = this.#paddingPx();
    const area = {
      x,
      y,
      width: Math.max(0, this.bounds.width - 2 * x),
      height: Math.max(0, this.bounds.height - 2 * y),
    };
    this.arrangeIn(this.#shown(), area, this.style.px(this.#gap));
  }

  /** @internal */
  protected alignOf(child: Widget): Alignment {
    return child.align ?? this.#alignItems;
  }

  /** @internal */
  protected abstract innerHint(children: Widget[], gap: number): Required<SizeHint>;
  /** @internal */
  protected abstract innerHeight(children: Widget[], width: number, gap: number, heightOf: HeightOf): number;
  /** @internal */
  protected abstract arrangeIn(children: Widget[], area: Rect, gap: number): void;

  #addAll(children: readonly Child[]): void {
    for (const child of children) if (child !== false && child !== undefined) this.adopt(child);
  }

  #heightAt(width: number, heightOf: HeightOf): number {
    const [vertical, horizontal] = this.#paddingPx();
    const inner = Math.max(0, width - 2 * horizontal);
    return this.innerHeight(this.#shown(), inner, this.style.px(this.#gap), heightOf) + 2 * vertical;
  }

  #shown(): Widget[] {
    return this.children.filter((child) => child.visible);
  }

  #paddingPx(): number[] {
    return this.#padding.map((length) => this.style.px(length));
  }
}
