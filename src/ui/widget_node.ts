import { guarded, type Reporter } from "../app/emitter.ts";
import { LIGHT_THEME, type LocalTheme } from "../app/theme.ts";
import type { Timer } from "../app/timers.ts";
import type { SizeHint } from "../app/window_geometry.ts";
import { contains, intersect, type Rect } from "../base/rect.ts";
import { checkCursor, type Cursor } from "../x11/screen.ts";
import type { Painter } from "./painter.ts";
import { type Style, styleOf } from "./style.ts";
import type { Widget } from "./widget.ts";
import type { Alignment } from "./widget_options.ts";
import type { WidgetTree } from "./widget_tree.ts";

/** @internal The key of a widget's node. */
export const NODE: unique symbol = Symbol("node");

const NOWHERE: Rect = Object.freeze({ x: 0, y: 0, width: 0, height: 0 });

/**
 * A widget's place in its tree: parent, children, rectangle, and what follows when those change. It calls the widget's
 * protected methods by index, which TypeScript allows for just this.
 * @internal
 */
export class WidgetNode {
  readonly widget: Widget;
  parent: WidgetNode | undefined;
  readonly children: WidgetNode[] = [];
  tree: WidgetTree | undefined;
  /** Outlives `tree`, for a handler that disposes its widget and then throws. */
  reporter: Reporter | undefined;
  bounds = NOWHERE;
  visible = true;
  enabled = true;
  disposed = false;
  /** Whether only Tab and its own `focus()` give it the focus, and not a click, a neighbour's loss or a new window. */
  focusOnRequest = false;
  /** Whether it is passed over for the focus that another widget loses. */
  neverInheritsFocus = false;
  grow = 0;
  columnSpan = 1;
  rowSpan = 1;
  theme: LocalTheme | undefined;
  /** What the default `measure` and `arrange` leave round the children, in logical pixels. */
  padding = 0;
  align: Alignment | undefined;
  cursor: Cursor | undefined;
  /** Sizes from the widget's options, in logical pixels. */
  asked: { -readonly [Key in keyof SizeHint]?: number } | undefined;
  /** The label that names the widget. */
  labelledBy: Widget | undefined;
  /** Takes what the user has typed in it as its value, in a field that otherwise waits for Enter or the focus to leave. */
  commitTyping: (() => void) | undefined;
  #hint: Required<SizeHint> | undefined;
  #style: Style | undefined;
  #arranged = false;
  #wantsFocus = false;
  #timers: Set<Timer> | undefined;

  constructor(widget: Widget) {
    this.widget = widget;
  }

  get isEnabled(): boolean {
    return this.enabled && (this.parent?.isEnabled ?? true);
  }

  /** Whether it and all its parents are visible and enabled. */
  get takesInput(): boolean {
    return this.visible && this.enabled && (this.parent?.takesInput ?? this.tree !== undefined);
  }

  get style(): Style {
    if (this.#style) return this.#style;
    const inherited = this.parent?.style ?? this.tree?.style ?? styleOf(LIGHT_THEME, 1);
    const style = this.theme ? inherited.with(this.theme) : inherited;
    // Outside a window, nothing says when the parents change.
    if (this.tree) this.#style = style;
    return style;
  }

  /** All the tokens that it and its parents set, for a popup that should look the same. */
  inheritedTheme(): LocalTheme | undefined {
    const outer = this.parent?.inheritedTheme();
    if (!outer || !this.theme) return outer ?? this.theme;
    return { ...outer, ...this.theme, fontScale: (outer.fontScale ?? 1) * (this.theme.fontScale ?? 1) };
  }

  get windowBounds(): Rect {
    let { x, y } = this.bounds;
    for (let parent = this.parent; parent; parent = parent.parent) {
      x += parent.bounds.x;
      y += parent.bounds.y;
    }
    return { x, y, width: this.bounds.width, height: this.bounds.height };
  }

  get sizeHint(): Required<SizeHint> {
    if (this.#hint) return this.#hint;
    const { widget, asked } = this;
    const natural = guarded(widget, measure, widget) ?? NOWHERE as SizeHint;
    const side = (size: "width" | "height", least: "minWidth" | "minHeight"): [number, number] => {
      const wanted = asked?.[size] === undefined ? Math.ceil(natural[size]) || 0 : widget.style.px(asked[size]);
      const min = asked?.[least] === undefined
        ? Math.min(wanted, Math.ceil(natural[least] ?? wanted) || 0)
        : widget.style.px(asked[least]);
      return [Math.max(wanted, min), min];
    };
    const [width, minWidth] = side("width", "minWidth");
    const [height, minHeight] = side("height", "minHeight");
    this.#hint = { width, height, minWidth, minHeight };
    return this.#hint;
  }

  /** The height of the tallest child when each fills a width, with the padding round it. */
  paddedHeight(width: number, heightOf: (child: WidgetNode, width: number) => number): number {
    const edges = 2 * this.style.px(this.padding);
    const shown = this.children.filter((child) => child.visible);
    return edges + shown.reduce((most, child) => Math.max(most, heightOf(child, Math.max(0, width - edges))), 0);
  }

  /** Returns itself, or throws if the widget has been disposed. */
  alive(action: string): this {
    if (!this.disposed) return this;
    throw new TypeError(`Cannot ${action} a ${this.widget.constructor.name} that has been disposed`);
  }

  /** Whether `node` is this one or lies inside it. */
  contains(node: WidgetNode | undefined): boolean {
    while (node && node !== this) node = node.parent;
    return node === this;
  }

  /** Itself and all that is inside it and takes input, depth first. */
  *active(): Generator<WidgetNode> {
    if (!this.visible || !this.enabled) return;
    yield this;
    for (const child of [...this.children]) yield* child.active();
  }

  /** The topmost visible widget at a point in the parent's coordinates. */
  nodeAt(x: number, y: number): WidgetNode | undefined {
    if (!this.visible || !contains(this.bounds, x, y)) return undefined;
    for (let i = this.children.length - 1; i >= 0; i--) {
      const found = this.children[i].nodeAt(x - this.bounds.x, y - this.bounds.y);
      if (found) return found;
    }
    return this;
  }

  adopt(child: WidgetNode, index = Infinity): void {
    if (child.contains(this)) throw new TypeError(`Cannot put a ${child.widget.constructor.name} inside itself`);
    // Moving among the same children keeps the focus.
    if (child.parent === this) this.children.splice(this.children.indexOf(child), 1);
    else child.detach();
    // A blur handler may have disposed either.
    if (this.disposed || child.disposed) return;
    this.children.splice(index, 0, child);
    child.parent = this;
    child.setTree(this.tree);
    this.tree?.observer?.childrenChanged(this.widget);
    this.requestLayout();
  }

  detach(): void {
    this.tree?.focus.leave(this);
    this.#unlink();
  }

  #unlink(): void {
    const { parent } = this;
    if (!parent) return;
    this.invalidate();
    this.tree?.focus.beforeUnlinking(this);
    this.setTree(undefined);
    parent.children.splice(parent.children.lastIndexOf(this), 1);
    this.parent = undefined;
    this.bounds = NOWHERE;
    parent.tree?.observer?.childrenChanged(parent.widget);
    parent.requestLayout();
  }

  setTree(tree: WidgetTree | undefined): void {
    if (tree === this.tree) return;
    for (const timer of this.#timers ?? []) timer.dispose();
    this.tree?.left(this);
    this.tree = tree;
    this.#forgetStyle();
    for (const child of this.children) child.setTree(tree);
    if (!tree) return;
    this.reporter = tree.core.runtime;
    tree.joined(this);
    this.widget["onStyleChange"]();
    if (this.#wantsFocus) this.focus();
  }

  #forgetStyle(): void {
    this.#style = undefined;
    this.#hint = undefined;
    this.#arranged = false;
  }

  restyle(): void {
    this.#forgetStyle();
    for (const child of this.children) child.restyle();
    if (this.tree) this.widget["onStyleChange"]();
  }

  setTheme(theme: LocalTheme | undefined): void {
    this.theme = theme;
    this.restyle();
    this.widget.requestLayout();
  }

  /** Tells a screen reader, if one listens, to look at the widget again. */
  tellObserver(): void {
    this.tree?.observer?.changed(this.widget);
  }

  setVisible(visible: boolean): void {
    if (visible === this.visible) return;
    this.invalidate();
    this.visible = visible;
    if (this.contains(this.tree?.pointer.hovered)) this.tree?.pointer.tooltips.hide();
    this.invalidate();
    this.requestLayout();
    this.tree?.inputChanged();
    this.tellObserver();
    if (this.parent) this.tree?.observer?.childrenChanged(this.parent.widget);
  }

  setEnabled(enabled: boolean): void {
    if (enabled === this.enabled) return;
    this.enabled = enabled;
    this.invalidate();
    this.tree?.inputChanged();
    this.stateChanged();
  }

  setCursor(cursor: Cursor | undefined): void {
    this.cursor = cursor && checkCursor(cursor);
    this.tree?.pointer.updateCursor();
  }

  stateChanged(): void {
    this.tellObserver();
    if (!this.disposed) guarded(this.widget, (widget) => widget["onStateChange"](), this.widget);
  }

  focus(): void {
    this.#wantsFocus = !this.tree;
    this.tree?.focus.moveInto(this);
  }

  reveal(rect: Rect | undefined): void {
    this.tree?.core.layOutIfAsked();
    const { x, y, width, height } = rect ?? { ...this.bounds, x: 0, y: 0 };
    const inParent = (): Rect => ({ x: x + this.bounds.x, y: y + this.bounds.y, width, height });
    this.parent?.widget["onReveal"](inParent());
    this.parent?.reveal(inParent());
  }

  invalidate(rect?: Rect): void {
    this.tellObserver();
    this.#damage(rect);
  }

  #damage(rect?: Rect): void {
    if (!this.tree || !this.visible) return;
    const { bounds } = this;
    const area = rect
      ? intersect(bounds, { x: rect.x + bounds.x, y: rect.y + bounds.y, width: rect.width, height: rect.height })
      : bounds;
    if (!area || area.width === 0) return;
    if (this.parent) this.parent.#damage(area);
    else this.tree.core.buffer.damage(area);
  }

  requestLayout(): void {
    this.#hint = undefined;
    this.#arranged = false;
    if (this.parent) this.parent.requestLayout();
    else this.tree?.layoutChanged();
  }

  place(rect: Rect): void {
    const old = this.bounds;
    const x = Math.round(rect.x);
    const y = Math.round(rect.y);
    const width = Math.max(0, Math.round(rect.width));
    const height = Math.max(0, Math.round(rect.height));
    if (!Number.isFinite(x + y + width + height)) {
      throw new RangeError(`Cannot place a ${this.widget.constructor.name} at ${x}, ${y}, ${width} by ${height}`);
    }
    const resized = width !== old.width || height !== old.height;
    if (resized || x !== old.x || y !== old.y) {
      this.#damage();
      this.bounds = { x, y, width, height };
      this.#damage();
    }
    if (this.#arranged && !resized) return;
    this.#arranged = true;
    guarded(this.widget, arrange, this.widget);
  }

  paint(painter: Painter): void {
    if (!this.visible) return;
    const { widget, bounds } = this;
    painter.within(bounds, bounds.x, bounds.y, this.style, () => {
      if (this.theme?.background !== undefined) painter.fill(painter.damage, this.style.colors.background);
      guarded(widget, widget["paint"].bind(widget), painter);
      if (this.tree) widget["emit"]("paint", painter);
      for (let i = 0; i < this.children.length && this.tree; i++) this.children[i].paint(painter);
      if (this.tree) guarded(widget, widget["paintOver"].bind(widget), painter);
    });
  }

  startTimer(delay: number, periodic: boolean, handler: () => unknown): Timer | undefined {
    this.#timers ??= new Set();
    const timers = this.#timers;
    const inner = this.tree?.core.timers.start(delay, periodic, () => {
      if (!periodic) timers.delete(timer);
      return handler();
    });
    if (!inner) return undefined;
    const dispose = (): void => {
      inner.dispose();
      timers.delete(timer);
    };
    const timer: Timer = { id: inner.id, dispose, [Symbol.dispose]: dispose };
    timers.add(timer);
    return timer;
  }

  dispose(): void {
    this.tree?.focus.leave(this);
    if (this.disposed) return;
    const router = this.tree?.core.router;
    this.#unlink();
    this.setTree(undefined);
    this.disposed = true;
    for (let i = this.children.length - 1; i >= 0; i--) this.children[i]?.widget.dispose();
    this.widget["emit"]("dispose", undefined);
    router?.deliver({ type: "DESTROY_NOTIFY", childId: this.widget.id });
  }
}

function measure(widget: Widget): SizeHint {
  return widget["measure"]();
}

function arrange(widget: Widget): void {
  widget["arrange"]();
}
