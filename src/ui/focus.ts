import type { WidgetNode } from "./widget_node.ts";
import type { WidgetTree } from "./widget_tree.ts";

function firstFocusable(node: WidgetNode): WidgetNode | undefined {
  for (const each of node.active()) if (each.widget.focusable) return each;
}

/** Which widget of a window gets the keys. */
export class Focus {
  readonly #tree: WidgetTree;
  #current: WidgetNode | undefined;
  /** Set when the focused widget may no longer be able to have the focus: where to look for another. */
  #doubt: { near: WidgetNode | undefined } | undefined = { near: undefined };

  constructor(tree: WidgetTree) {
    this.#tree = tree;
  }

  get current(): WidgetNode | undefined {
    return this.#current;
  }

  /** Notes that widgets came, went, or changed whether they take input. */
  doubt(): void {
    this.#doubt ??= { near: undefined };
  }

  /** Takes the focus from a widget that is about to leave, or from inside it, while a blur handler can do no harm. */
  leave(node: WidgetNode): void {
    const current = this.#current;
    if (!current || !node.contains(current)) return;
    this.forget(current);
    this.#doubt = { near: node.parent };
    current.widget["emit"]("blur", undefined);
  }

  /** Notes that a widget is leaving the window. */
  forget(node: WidgetNode): void {
    if (node !== this.#current) return;
    this.#current = undefined;
    this.doubt();
  }

  /** Makes sure that the focus is on a widget that can have it, if there is one: the nearest to where it was. */
  settle(): void {
    if (!this.#doubt) return;
    let near: WidgetNode | undefined = this.#current ?? this.#doubt.near ?? this.#tree.root;
    this.#doubt = undefined;
    if (this.#current?.takesInput) return;
    if (near.tree !== this.#tree) near = this.#tree.root;
    let next;
    for (; near && !next; near = near.parent) next = near.takesInput ? firstFocusable(near) : undefined;
    this.set(next);
  }

  /** Focuses a widget, or the first inside it that can have the focus. */
  moveInto(node: WidgetNode): void {
    const next = node.takesInput ? firstFocusable(node) : undefined;
    if (next) this.set(next);
  }

  /** Moves on to the next or previous widget in the order of Tab, going round at the ends. */
  step(direction: 1 | -1): void {
    const nodes = [...this.#tree.root.active()].filter((node) => node.widget.focusable || node === this.#current);
    const index = nodes.indexOf(this.#current!);
    const next = nodes.at((Math.max(index, direction < 0 ? 0 : -1) + direction) % nodes.length);
    if (!next) return;
    this.set(next);
    next.reveal(undefined);
  }

  set(next: WidgetNode | undefined): void {
    const previous = this.#current;
    if (next === previous) return;
    this.#current = next;
    previous?.stateChanged();
    previous?.widget["emit"]("blur", undefined);
    // A blur handler may have moved the focus again.
    if (this.#current !== next) return;
    next?.stateChanged();
    next?.widget["emit"]("focus", undefined);
  }
}
