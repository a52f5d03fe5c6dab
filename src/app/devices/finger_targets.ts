// Decides what a finger's drag is for, from the widgets that lie under it.
import type { Point } from "../../base/rect.ts";
import type { Window } from "../window.ts";

/** Across or down. */
export type Axis = "x" | "y";

/** Content that a finger can move. Lengths are device pixels. */
export interface Pannable {
  /** How much is hidden before and after what is in view. */
  hidden(axis: Axis): { before: number; after: number };
  scrollBy(axis: Axis, distance: number): void;
}

/** One of the widgets under a finger. */
export interface Layer {
  readonly window: Window;
  readonly role: string;
  readonly content: Pannable | undefined;
  /** Whether it has an `onPointer` of its own, or listens to the pointer's moves. */
  readonly followsPointer: boolean;
  /** Whether it listens for `contextmenu`. */
  readonly hasMenu: boolean;
  orientation(): "horizontal" | "vertical" | undefined;
  takesInput(): boolean;
}

/** What a finger needs to know of a window's widgets. */
export interface FingerTargets {
  /** Whether popups have the window's pointer. */
  readonly hasPopups: boolean;
  /** The widgets at a place in the window, or in one of its popups, innermost first. */
  layersAt(at: Point & { rootX: number; rootY: number }): Layer[];
  /** Sends `contextmenu` for a finger that rests at a place. */
  offerMenu(at: Point): void;
  /** Ends a press without a click. */
  release(): void;
}

/** The roles of text, which has a context menu that a press should not take the selection from. */
const TEXT_ROLES = ["textbox", "searchbox", "spinbutton", "combobox"];

/** The roles of what is worked by taps, and leaves a drag to whatever scrolls round it. */
const TAPPED_ROLES = [...TEXT_ROLES, "button", "checkbox", "radio", "switch", "link", "label", "heading", "tab"];

function keepsDrags(layer: Layer, axis: Axis): boolean {
  if (layer.content || !layer.followsPointer || TAPPED_ROLES.includes(layer.role)) return false;
  // A swipe through a form must not change the sliders that it happens to start on.
  return layer.role !== "slider" || layer.orientation() !== (axis === "y" ? "horizontal" : "vertical");
}

function hasRoom({ content }: Layer, axis: Axis, side?: "before" | "after"): boolean {
  const hidden = content?.hidden(axis) ?? { before: 0, after: 0 };
  return (side ? hidden[side] : hidden.before + hidden.after) > 0;
}

/** The widget that a drag in a direction scrolls, or `undefined` if it should come as pointer events. */
export function scrolledBy(layers: readonly Layer[], direction: Point): Layer | undefined {
  const axis = Math.abs(direction.x) > Math.abs(direction.y) ? "x" : "y";
  const keeper = layers.findIndex((layer) => keepsDrags(layer, axis));
  const reached = keeper < 0 ? layers : layers.slice(0, keeper);
  const along = reached.find((layer) => hasRoom(layer, axis, direction[axis] > 0 ? "before" : "after")) ??
    reached.find((layer) => hasRoom(layer, axis));
  // Along a row of tabs that all fit, a drag moves a tab.
  if (along || (axis === "x" && reached.some(({ role }) => role === "tablist"))) return along;
  return reached.find((layer) => hasRoom(layer, axis === "x" ? "y" : "x"));
}

/** Whether a finger may mean something other than a press, which then has to wait. */
export function isAmbiguous(layers: readonly Layer[]): boolean {
  if (layers.some(({ hasMenu, role }) => hasMenu || TEXT_ROLES.includes(role))) return true;
  return scrolledBy(layers, { x: 1, y: 0 }) !== undefined || scrolledBy(layers, { x: 0, y: 1 }) !== undefined;
}
