import type { WindowCore } from "../app/window_core.ts";
import type { Point, Rect } from "../base/rect.ts";
import { BusError } from "../dbus/values.ts";
import type { Description, Node } from "./node.ts";

/** How AT-SPI names an object: the connection that serves it, and its path. */
export type Reference = readonly [busName: string, path: string];

/** What the interfaces need of the bridge. */
export interface Directory {
  /** The reference to a node, which the reader knows of from now on. No node has a reference of its own. */
  refer(node: Node | undefined): Reference;
  readonly application: Reference;
  /** The registry's root, which is the parent of every application. */
  readonly desktop: Reference;
  readonly focused: Node | undefined;
}

/** What a reader's call is about. */
export interface Subject {
  readonly node: Node;
  readonly description: Description;
  readonly directory: Directory;
}

const SCREEN = 0;
const WINDOW = 1;
const PARENT = 2;

/** The error for an argument of the reader's that is out of range. */
export function outOfRange(what: string, value: number): BusError {
  return new BusError("InvalidArgs", `There is no ${what} ${value}`);
}

/** Returns what was found at an index or offset of the reader's. */
export function found<Value>(value: Value | undefined, what: string, index: number): Value {
  if (value === undefined) throw outOfRange(what, index);
  return value;
}

function topLevelOf(core: WindowCore): WindowCore {
  return core.isPopup ? topLevelOf(core.owner!) : core;
}

/** Does what the user could do, and returns whether it did: nothing that is disabled, hidden or behind a dialog is worked. */
export function asUser({ node, description }: Subject, act: (() => unknown) | undefined): [boolean] {
  const window = node.core && topLevelOf(node.core);
  const isInReach = description.enabled && description.states?.visible !== false;
  if (!act || !isInReach || !window || window.front !== window) return [false];
  return [act() !== false];
}

function cornerOnScreen(core: WindowCore | undefined): Point {
  return core?.native.origin() ?? { x: 0, y: 0 };
}

/** What to add to a point of a node's window to have it in one of AT-SPI's kinds of coordinates. */
export function shiftTo(node: Node, kind: number): Point {
  if (kind !== SCREEN && kind !== WINDOW && kind !== PARENT) throw outOfRange("kind of coordinates", kind);
  const { core, parent } = node;
  if (kind === SCREEN) return cornerOnScreen(core);
  const base = kind === WINDOW ? core && topLevelOf(core) : parent?.core;
  const { x, y } = kind === PARENT && parent ? parent.bounds : { x: 0, y: 0 };
  if (base === core) return { x: -x, y: -y };
  const own = cornerOnScreen(core);
  const other = cornerOnScreen(base);
  return { x: own.x - other.x - x, y: own.y - other.y - y };
}

function toInt32(value: number): number {
  return Math.max(-0x80000000, Math.min(0x7fffffff, Math.round(value) || 0));
}

/** A rectangle of a node's window as it is sent. */
export function extents(node: Node, rect: Rect, kind: number): [number, number, number, number] {
  const { x, y } = shiftTo(node, kind);
  return [toInt32(rect.x + x), toInt32(rect.y + y), toInt32(rect.width), toInt32(rect.height)];
}
