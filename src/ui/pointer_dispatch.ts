import type { FingerTargets, Layer, Pannable } from "../app/devices/finger_targets.ts";
import { guarded } from "../app/emitter.ts";
import { type PointerDetails, PointerEvent } from "../app/events.ts";
import { contains, type Point } from "../base/rect.ts";
import { infoOf } from "./observer.ts";
import { Tooltips } from "./tooltips.ts";
import { Widget } from "./widget.ts";
import type { WidgetNode } from "./widget_node.ts";
import type { WidgetTree } from "./widget_tree.ts";

const pannables = new WeakMap<Widget, Pannable>();

/** Has a finger's drag in a widget move its content, with momentum. */
export function letFingersPan(widget: Widget, content: Pannable): void {
  pannables.set(widget, content);
}

function layerOf(node: WidgetNode, tree: WidgetTree): Layer {
  const { widget } = node;
  return {
    window: tree.window,
    role: widget.role,
    content: pannables.get(widget),
    followsPointer: widget["onPointer"] !== Widget.prototype["onPointer"] ||
      (["pointermove", "dragstart", "dragmove"] as const).some((type) => widget["hasListeners"](type)),
    hasMenu: widget["hasListeners"]("contextmenu"),
    orientation: () => infoOf(widget).orientation,
    takesInput: () => node.tree === tree && node.takesInput && tree.core.visible && tree.core.front === tree.core,
  };
}

/** Takes a window's pointer events to its widgets, and keeps track of which is hovered and which is held. */
export class PointerDispatch implements FingerTargets {
  hovered: WidgetNode | undefined;
  /** The widget that a button went down on. It gets the pointer's events until that button goes up. */
  captured: WidgetNode | undefined;
  readonly tooltips: Tooltips;
  readonly #tree: WidgetTree;
  #capturingButton: PointerEvent["button"];

  constructor(tree: WidgetTree) {
    this.#tree = tree;
    this.tooltips = new Tooltips(tree);
  }

  dispatch(event: PointerEvent): void {
    const { type } = event;
    const hit = type === "pointerleave" ? undefined : this.#tree.root.nodeAt(event.x, event.y);
    this.#hover(this.captured && !this.captured.contains(hit) ? undefined : hit, event);
    const rests = type === "pointermove" && !this.captured && !event.touch;
    if (!rests && type !== "pointerenter") this.tooltips.hide();
    if (type === "pointerdown") return this.#press(hit, event);
    if (type !== "pointerenter" && type !== "pointerleave") {
      this.bubble(type === "wheel" ? hit : this.captured ?? hit, type, event, event);
    }
    // After the handlers, which may set a tooltip by the position.
    if (rests) this.tooltips.restOn(hit?.tree && hit, event);
    if (type !== "pointerup" || event.button !== this.#capturingButton) return;
    this.#capture(undefined);
    this.#hover(this.#tree.root.nodeAt(event.x, event.y), event);
  }

  /** Offers an event to a widget and then its parents, and returns the one that took it. */
  bubble(
    from: WidgetNode | undefined,
    type: PointerEvent["type"],
    at: Point,
    details: PointerDetails,
  ): WidgetNode | undefined {
    for (let node = from; node?.tree; node = node.parent) if (this.#offer(node, type, at, details)) return node;
  }

  get hasPopups(): boolean {
    return (this.#tree.popups ?? this.#tree.session) !== undefined;
  }

  layersAt({ x, y, rootX, rootY }: Point & { rootX: number; rootY: number }): Layer[] {
    const session = this.#tree.popups ?? this.#tree.session;
    const popup = session?.popups.findLast(({ bounds }) => contains(bounds, rootX, rootY));
    if (session && !popup) return [];
    const tree = popup?.tree ?? this.#tree;
    let node = popup ? tree.root.nodeAt(rootX - popup.bounds.x, rootY - popup.bounds.y) : tree.root.nodeAt(x, y);
    const layers: Layer[] = [];
    for (; node; node = node.parent) {
      if (node.isEnabled) layers.push(layerOf(node, tree));
    }
    return layers;
  }

  offerMenu(at: Point): void {
    this.bubble(this.#tree.root.nodeAt(at.x, at.y), "contextmenu", at, { button: "right", touch: true });
  }

  /** Ends a press whose release will not come here. */
  release(): void {
    this.#tree.core.input.gestures.cancel();
    this.#capture(undefined);
    this.tooltips.hide();
  }

  /** Notes that a widget is leaving the window. */
  forget(node: WidgetNode): void {
    if (this.captured === node) this.captured = undefined;
    if (this.hovered !== node) return;
    this.hovered = undefined;
    this.tooltips.hide();
  }

  updateCursor(): void {
    let node = this.captured ?? this.hovered;
    while (node && !(node.cursor && node.isEnabled)) node = node.parent;
    const { core, window } = this.#tree;
    if (!window.disposed) core.native.setCursor(node?.cursor ?? window.cursor);
  }

  #press(hit: WidgetNode | undefined, event: PointerEvent): void {
    let focusable = hit;
    while (focusable && !focusable.widget.focusable) focusable = focusable.parent;
    if (focusable?.takesInput && !focusable.focusOnRequest) this.#tree.focus.set(focusable);
    const popups = this.#tree.popups;
    this.#capturingButton = event.button;
    this.#capture(hit);
    const taker = this.bubble(hit, "pointerdown", event, event);
    // A press that opened a popup has given the pointer to it.
    if (taker?.tree && this.captured && this.#tree.popups === popups) this.#capture(taker);
    if (event.button === "right") this.bubble(hit, "contextmenu", event, event);
  }

  #capture(node: WidgetNode | undefined): void {
    const previous = this.captured;
    if (node === previous) return;
    this.captured = node?.tree && node;
    previous?.stateChanged();
    this.captured?.stateChanged();
    this.updateCursor();
  }

  #hover(next: WidgetNode | undefined, event: PointerEvent): void {
    const previous = this.hovered;
    if (next === previous) return;
    this.hovered = next;
    const cross = (from: WidgetNode | undefined, other: WidgetNode | undefined, type: PointerEvent["type"]): void => {
      for (let node = from; node?.tree && !node.contains(other); node = node.parent) {
        node.stateChanged();
        this.#offer(node, type, event, event);
      }
    };
    cross(previous, next, "pointerleave");
    cross(next, previous, "pointerenter");
    this.updateCursor();
  }

  #offer(node: WidgetNode, type: PointerEvent["type"], at: Point, details: PointerDetails): boolean {
    if (!node.isEnabled) return false;
    const { widget, windowBounds } = node;
    const event = new PointerEvent(type, at.x - windowBounds.x, at.y - windowBounds.y, details);
    widget["emit"](type, event);
    return event.defaultPrevented || node.disposed ||
      guarded(widget, widget["onPointer"].bind(widget), event) !== false;
  }
}
