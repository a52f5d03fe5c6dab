import type { WidgetNode } from "./widget_node.ts";
import type { WidgetTree } from "./widget_tree.ts";

function canHaveFocus(node: WidgetNode): boolean {
  return node.widget.focusable && node.takesInput;
}

function takesFocusUnasked(node: WidgetNode): boolean {
  return canHaveFocus(node) && !node.focusOnRequest;
}

function inheritsFocus(node: WidgetNode): boolean {
  return takesFocusUnasked(node) && !node.neverInheritsFocus;
}

function firstFocusable(node: WidgetNode): WidgetNode | undefined {
  return node.active().find(takesFocusUnasked);
}

/** The controls that could inherit the focus, in the order of Tab. Their parts, such as a table's titles, do not count. */
function* heirsIn(node: WidgetNode): Generator<WidgetNode> {
  if (inheritsFocus(node)) yield node;
  else for (const child of node.children) yield* heirsIn(child);
}

/** A gap in the order of Tab: before the child of `parent` that has this index. */
interface Gap {
  readonly parent: WidgetNode;
  readonly index: number;
}

/** The widget nearest to a gap that can have the focus: the next or else the previous, in the smallest container. */
function nearestTo({ parent, index }: Gap): WidgetNode | undefined {
  if (inheritsFocus(parent)) return parent;
  for (const sibling of parent.children.slice(index)) {
    const [next] = heirsIn(sibling);
    if (next) return next;
  }
  for (const sibling of parent.children.slice(0, index).reverse()) {
    const previous = [...heirsIn(sibling)].at(-1);
    if (previous) return previous;
  }
  return parent.parent && nearestTo(gapBefore(parent));
}

function gapBefore(node: WidgetNode): Gap {
  const parent = node.parent!;
  return { parent, index: parent.children.indexOf(node) };
}

/** Which widget of a window gets the keys. */
export class Focus {
  /** Whether the focused widget got the focus unasked: as the first in its window, or because another lost it. */
  inherited = false;
  readonly #tree: WidgetTree;
  #current: WidgetNode | undefined;
  /** The last focused widget that takes the focus unasked. */
  #before: WidgetNode | undefined;
  /** Where the focused widget was, from its removal until another has the focus. */
  #gap: Gap | undefined;

  constructor(tree: WidgetTree) {
    this.#tree = tree;
  }

  get current(): WidgetNode | undefined {
    return this.#current;
  }

  /** The widget that the user is working in: the focused one, or while that is a toolbar or the like, the one before. */
  get subject(): WidgetNode | undefined {
    return this.#current?.focusOnRequest && this.#before ? this.#before : this.#current;
  }

  /** Takes the focus from a widget that is about to leave, or from inside it, while a blur handler can do no harm. */
  leave(node: WidgetNode): void {
    const current = this.#current;
    if (!current || !node.contains(current)) return;
    this.forget(current);
    this.#gap = node.parent && gapBefore(node);
    current.widget["emit"]("blur", undefined);
  }

  /** Keeps the gap in its place while the widgets round it leave too. */
  beforeUnlinking(node: WidgetNode): void {
    const gap = this.#gap;
    if (!gap) return;
    const before = gapBefore(node);
    if (node.contains(gap.parent)) this.#gap = before;
    else if (before.parent === gap.parent && before.index < gap.index) this.#gap = { ...gap, index: gap.index - 1 };
  }

  /** Notes that a widget is leaving the window. */
  forget(node: WidgetNode): void {
    if (node === this.#before) this.#before = undefined;
    if (node === this.#current) this.#current = undefined;
  }

  /** Makes sure that the focus is on a widget that can have it, if there is one: the nearest to where it was. */
  settle(): void {
    const current = this.#current;
    if (current && canHaveFocus(current)) return;
    const gap = current?.parent ? gapBefore(current) : this.#gap;
    // With nobody to inherit it, the gap stays, and the focus comes back there when somebody can.
    this.#gap = gap;
    this.#move(gap ? nearestTo(gap) : firstFocusable(this.#tree.root), true);
  }

  /** Focuses a widget, or the first inside it that can have the focus. */
  moveInto(node: WidgetNode): void {
    const next = canHaveFocus(node) ? node : firstFocusable(node);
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

  /** Gives a widget the focus, as the user or the program chose. */
  set(next: WidgetNode): void {
    this.#move(next, false);
  }

  #move(next: WidgetNode | undefined, inherited: boolean): void {
    const previous = this.#current;
    this.inherited = inherited;
    if (next) this.#gap = undefined;
    if (next === previous) return;
    this.#current = next;
    if (!next?.focusOnRequest) this.#before = next;
    previous?.stateChanged();
    previous?.widget["emit"]("blur", undefined);
    // A blur handler may have moved the focus again.
    if (this.#current !== next) return;
    next?.stateChanged();
    next?.widget["emit"]("focus", undefined);
  }
}
