// An app's windows and widgets as the tree that a reader sees.

import type { Runtime } from "../app/runtime.ts";
import type { WindowCore } from "../app/window_core.ts";
import type { Rect } from "../base/rect.ts";
import { infoOf } from "../ui/observer.ts";
import type { Widget } from "../ui/widget.ts";
import { shownIn } from "../ui/widget_access.ts";
import { NODE } from "../ui/widget_node.ts";
import { WidgetTree } from "../ui/widget_tree.ts";
import { type Description, Node } from "./node.ts";

/** While one of these has the focus, the keyboard is on the item in it that is `selected`. */
const GROUPS_WITH_ONE_STOP = ["radiogroup", "tablist", "toolbar", "row"];
/** These get the keyboard although their widgets may not be `focusable`. */
const FOCUSED_THROUGH_OTHERS = ["radio", "tab", "button", "combobox", "menuitem", "menuitemcheckbox", "menuitemradio"];
const POPUP_OPENERS = ["menuitem", "combobox", "button"];

/** The widgets of a window, unless it is a plain one. */
export function treeOf(core: WindowCore): WidgetTree | undefined {
  return core.delegate instanceof WidgetTree ? core.delegate : undefined;
}

/** Whether a widget is visible, in visible parents in a visible window. */
export function isShown(widget: Widget): boolean {
  return widget.visible && (widget.parent ? isShown(widget.parent) : widget[NODE].tree?.core.visible === true);
}

function selectedIn(group: Widget | undefined): Widget | undefined {
  return shownIn(group).find((widget) => infoOf(widget).selected);
}

/** The widget that has the focus when the keyboard is on this one: itself, its field or its group. */
function focusTakerOf(widget: Widget): Widget | undefined {
  if (widget.focusable) return widget;
  if (widget.role === "combobox") return widget.children.find(({ focusable }) => focusable);
  let group = widget.parent;
  while (group?.role === "none") group = group.parent;
  return group?.focusable && GROUPS_WITH_ONE_STOP.includes(group.role) ? group : undefined;
}

/** Orca reads all the labels of an alert, but in a dialog only those of three words or more. */
function windowRoleOf(root: Widget): string {
  const onlyAsks = root.role === "dialog" &&
    shownIn(root).every(({ focusable, role }) => !focusable || role === "button");
  return onlyAsks ? "alertdialog" : root.role;
}

/** The root of the tree. */
export class AppNode extends Node {
  readonly parent = undefined;
  readonly #runtime: Runtime;
  readonly #widgets = new WeakMap<Widget, WidgetNode>();
  readonly #windows = new WeakMap<WindowCore, WindowNode>();
  readonly #openers = new WeakMap<WindowCore, Node>();

  constructor(runtime: Runtime) {
    super();
    this.#runtime = runtime;
  }

  override get children(): WindowNode[] {
    const cores = [...this.#runtime.windows.values()].filter((core) => core.visible && !core.isPopup);
    return cores.map((core) => this.windowNode(core));
  }

  /** The window that has the keyboard. One that a dialog blocks is about to lose it. */
  get activeWindow(): WindowNode | undefined {
    return this.children.find(({ core }) => core.focused && core.front === core);
  }

  /** The one thing that the keyboard is on. */
  get focused(): Node | undefined {
    const core = this.activeWindow?.core;
    const tree = core && treeOf(core);
    let widget = tree && (this.#currentInPopups(tree) ?? tree.focus.current?.widget);
    if (!widget || !isShown(widget)) return undefined;
    if (GROUPS_WITH_ONE_STOP.includes(widget.role)) widget = selectedIn(widget) ?? widget;
    let node = this.nodeFor(widget);
    while (true) {
      const active: Node | undefined = node.partAt(node.parts?.active ?? -1);
      if (!active) return node;
      node = active;
    }
  }

  describe(): Description {
    return { role: "application", name: this.#runtime.group.name, info: {}, enabled: true };
  }

  widgetNode(widget: Widget): WidgetNode {
    if (!this.#widgets.has(widget)) this.#widgets.set(widget, new WidgetNode(this, widget));
    return this.#widgets.get(widget)!;
  }

  windowNode(core: WindowCore): WindowNode {
    if (!this.#windows.has(core)) this.#windows.set(core, new WindowNode(this, core));
    return this.#windows.get(core)!;
  }

  /** The node of a widget that is in a window, or if the widget is left out, the node that holds its children. */
  nodeFor(widget: Widget): Node {
    if (!widget.parent) return this.#holderOf(widget[NODE].tree!.core);
    return this.#isLeftOut(widget) ? this.nodeFor(widget.parent) : this.widgetNode(widget);
  }

  /** The children of `holder`: those of its widget, then the content of the popups that it has opened. */
  childrenOf(holder: Node, widget: Widget | undefined): Node[] {
    const popups = [...holder.core?.owned ?? []].filter((core) => core.isPopup && this.#holderOf(core) === holder);
    const contents = popups.flatMap((core) => treeOf(core)?.root.widget.children ?? []);
    return this.#nodesOf([...widget?.children ?? [], ...contents]);
  }

  #nodesOf(widgets: readonly Widget[]): Node[] {
    return widgets.filter((widget) => widget.visible).flatMap((widget) => {
      return this.#isLeftOut(widget) ? this.#nodesOf(widget.children) : [this.widgetNode(widget)];
    });
  }

  /** A combo box speaks for its field. The item that opens a menu is that menu, with the items as its children. */
  #isLeftOut(widget: Widget): boolean {
    if (widget.role === "textbox") return widget.parent?.role === "combobox";
    if (widget.role !== "menu") return widget.role === "none" && !widget.focusable;
    const holder = this.#holderOf(widget[NODE].tree!.core);
    return holder instanceof WidgetNode && holder.widget.role === "menuitem";
  }

  /** A popup is no window to a reader. Its content lies in the control that opened it, or else in its owner. */
  #holderOf(core: WindowCore): Node {
    if (!core.isPopup) return this.windowNode(core);
    let opener = this.#openers.get(core);
    if (opener) return opener;
    const isTooltip = treeOf(core)?.session === undefined;
    const candidates = isTooltip ? [] : [...shownIn(treeOf(core.owner!)?.root.widget)];
    const open = candidates.filter((widget) => POPUP_OPENERS.includes(widget.role) && infoOf(widget).expanded);
    const widget = open.find(({ role }) => role !== "button") ?? open[0];
    opener = widget ? this.widgetNode(widget) : this.#holderOf(core.owner!);
    this.#openers.set(core, opener);
    return opener;
  }

  /** Menus and lists of choices take the keys while the focus stays where it was. */
  #currentInPopups(tree: WidgetTree): Widget | undefined {
    if (!tree.popups) return undefined;
    const contents = tree.popups.popups.map(({ content }) => content).reverse();
    for (const widget of contents.flatMap((content) => [...shownIn(content)])) {
      const { selected, parts } = infoOf(widget);
      if (selected || parts?.active !== undefined) return widget;
    }
    const title = selectedIn(shownIn(tree.root.widget).find(({ role }) => role === "menubar"));
    return title ?? contents.find(({ role }) => role === "menu");
  }
}

/** A top-level window, which also stands for its root widget. */
export class WindowNode extends Node {
  readonly parent: AppNode;
  readonly #core: WindowCore;

  constructor(app: AppNode, core: WindowCore) {
    super();
    this.parent = app;
    this.#core = core;
  }

  override get core(): WindowCore {
    return this.#core;
  }

  override get bounds(): Rect {
    return { x: 0, y: 0, ...this.#core.geometry.size };
  }

  override get children(): Node[] {
    return this.parent.childrenOf(this, treeOf(this.#core)?.root.widget);
  }

  describe(): Description | undefined {
    const core = this.#core;
    if (!core.visible) return undefined;
    const root = treeOf(core)?.root.widget;
    return {
      role: root ? windowRoleOf(root) : "window",
      name: root?.name ?? core.window.title,
      info: root ? infoOf(root) : {},
      enabled: true,
      states: { active: core.focused && core.front === core, modal: core.modal },
    };
  }

  override focus(): boolean {
    this.#core.focus();
    return true;
  }
}

/** A widget. */
export class WidgetNode extends Node {
  readonly widget: Widget;
  readonly #app: AppNode;

  constructor(app: AppNode, widget: Widget) {
    super();
    this.#app = app;
    this.widget = widget;
  }

  get parent(): Node | undefined {
    return this.core && this.widget.parent && this.#app.nodeFor(this.widget.parent);
  }

  override get core(): WindowCore | undefined {
    return this.widget[NODE].tree?.core;
  }

  override get bounds(): Rect {
    return this.widget.windowBounds;
  }

  /** Rows and text are scrolled by moving through them, and their bars would be counted among the rows. */
  override get children(): Node[] {
    const children = this.#app.childrenOf(this, this.widget);
    const isBar = (child: Node) => child instanceof WidgetNode && child.widget.role === "scrollbar";
    if (!children.some(isBar)) return children;
    const { parts, text } = infoOf(this.widget);
    return parts || text ? children.filter((child) => !isBar(child)) : children;
  }

  /** The label that names it. */
  get label(): Node | undefined {
    const label = this.widget[NODE].labelledBy;
    return label && isShown(label) ? this.#app.widgetNode(label) : undefined;
  }

  /** What it names, if it is a label. */
  get labelled(): Node[] {
    if (this.widget.role !== "label") return [];
    const all = [...shownIn(this.widget[NODE].tree?.root.widget)];
    return all.filter((other) => other[NODE].labelledBy === this.widget).map((other) => this.#app.widgetNode(other));
  }

  describe(): Description | undefined {
    const { widget } = this;
    if (!this.core?.visible) return undefined;
    const { role, name, enabled } = widget;
    const focusable = widget.focusable || FOCUSED_THROUGH_OTHERS.includes(role);
    // One that is hidden is nobody's child, but still answers: Orca asks about where the focus was.
    const showing = isShown(widget);
    return { role, name, info: infoOf(widget), enabled, states: { focusable, showing, visible: showing } };
  }

  override focus(): boolean {
    const target = focusTakerOf(this.widget);
    if (!target) return false;
    target.focus();
    if (!this.core?.focused) this.core?.focus();
    return target.focused;
  }

  override reveal(): void {
    this.widget.scrollIntoView();
  }
}
