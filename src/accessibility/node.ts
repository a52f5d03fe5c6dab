import type { WindowCore } from "../app/window_core.ts";
import type { Rect } from "../base/rect.ts";
import type { AccessibleInfo, AccessiblePart, AccessibleParts } from "../ui/accessible.ts";
import type { State } from "./vocabulary.ts";

/** What something is at this moment. */
export interface Description {
  /** Its ARIA name. */
  readonly role: string;
  readonly name: string;
  readonly info: AccessibleInfo;
  readonly enabled: boolean;
  /** States that do not follow from `info`. */
  readonly states?: Partial<Record<State, boolean>>;
}

const NOWHERE: Rect = { x: 0, y: 0, width: 0, height: 0 };

/** The most parts that a reader goes through without a delay that can be heard. */
const MOST_WALKED = 300;

/** The most parts that are searched for one that has moved. */
const MOST_SEARCHED = 200;

/** Something that a reader can ask about. It keeps no description, but asks its widget each time. */
export abstract class Node {
  /** The nodes of the parts that have been asked for, each by the index that it last had. */
  readonly knownParts: Map<number, PartNode> = new Map();
  readonly #standIns = new Map<number, StandIn>();

  abstract get parent(): Node | undefined;

  /** What it is now, or nothing if it has gone. */
  abstract describe(): Description | undefined;

  /** The window that it is drawn in. */
  get core(): WindowCore | undefined {
    return this.parent?.core;
  }

  /** Where it is in that window. */
  get bounds(): Rect {
    return NOWHERE;
  }

  /** What the coordinates of its text and parts count from. */
  get origin(): Rect {
    return this.bounds;
  }

  /** Its children that are not parts. They come after the parts, so that a row's index is its own. */
  get children(): Node[] {
    return [];
  }

  get parts(): AccessibleParts | undefined {
    return this.describe()?.info.parts;
  }

  get childCount(): number {
    return (this.parts?.count ?? 0) + this.children.length;
  }

  get indexInParent(): number {
    const index = this.parent?.children.indexOf(this) ?? -1;
    return index < 0 ? index : index + (this.parent!.parts?.count ?? 0);
  }

  childAt(index: number): Node | undefined {
    const count = this.parts?.count ?? 0;
    return index < count ? this.partAt(index) : this.children[index - count];
  }

  /** The node of a part: the same one as before, if the part was known at this index or has moved here. */
  partAt(index: number): PartNode | undefined {
    const { parts, knownParts } = this;
    if (!parts || !(index >= 0 && index < parts.count)) return undefined;
    const key = keyOf(parts.get(index), index);
    const known = knownParts.get(index);
    if (known && Object.is(known.key, key)) return known;
    const moved = knownParts.values().find((node) => Object.is(node.key, key) && !node.partIn(parts, node.index));
    const node = moved ?? new PartNode(this, key);
    node.moveTo(index);
    return node;
  }

  /** One of its stand-ins, which is the same one for as long as it has the same name. */
  standIn(index: number, role: string, name: string): StandIn {
    if (this.#standIns.get(index)?.describe()?.name !== name) this.#standIns.set(index, new StandIn(this, role, name));
    return this.#standIns.get(index)!;
  }

  /** Gives it the keyboard, and returns whether it could. */
  focus(): boolean {
    return false;
  }

  /** Scrolls it into view. */
  reveal(): void {}
}

function keyOf(part: AccessiblePart, index: number): unknown {
  return part.key ?? index;
}

/** Whether there are too many parts for a reader to go through them all. */
export function isLong(parts: AccessibleParts | undefined): boolean {
  return parts !== undefined && parts.count > MOST_WALKED;
}

/** The indexes of the parts that are in view. */
export function shownIndexes(parts: AccessibleParts): number[] {
  const { start, end } = parts.shown ?? { start: 0, end: parts.count };
  const length = Math.min(end, parts.count, start + MOST_SEARCHED) - start;
  return Array.from({ length }, (_, offset) => start + offset);
}

/** A row, a cell or a link. When its list changes, it follows its part if that is in view or active, and else has gone. */
export class PartNode extends Node {
  readonly parent: Node;
  readonly key: unknown;
  index = -1;

  constructor(parent: Node, key: unknown) {
    super();
    this.parent = parent;
    this.key = key;
  }

  override get origin(): Rect {
    return this.parent.origin;
  }

  override get bounds(): Rect {
    const { x, y } = this.origin;
    const bounds = this.#find(this.parent.parts)?.bounds ?? NOWHERE;
    return { ...bounds, x: x + bounds.x, y: y + bounds.y };
  }

  override get indexInParent(): number {
    return this.index;
  }

  describe(): Description | undefined {
    const owner = this.parent.describe();
    const part = this.#find(owner?.info.parts);
    if (!owner || !part) return undefined;
    const { shown, select } = owner.info.parts!;
    const isInView = !shown || (this.index >= shown.start && this.index < shown.end);
    const states = {
      visible: owner.states?.visible !== false,
      showing: isInView && owner.states?.showing !== false,
      focusable: select !== undefined || owner.states?.focusable === true,
      // A reader keeps no copy of what is transient, so parts that are out of view need no events.
      transient: true,
    };
    const role = owner.role === "listbox" && isLong(owner.info.parts) ? "cell" : part.role;
    return { role, name: part.name, info: part, enabled: owner.enabled, states };
  }

  override focus(): boolean {
    if (!this.parent.focus()) return false;
    this.parent.parts?.select?.(this.index, true);
    this.reveal();
    return true;
  }

  override reveal(): void {
    this.parent.reveal();
    this.parent.parts?.reveal?.(this.index);
  }

  /** The part at an index, if it is this node's. */
  partIn(parts: AccessibleParts, index: number): AccessiblePart | undefined {
    if (!(index >= 0 && index < parts.count)) return undefined;
    const part = parts.get(index);
    return Object.is(keyOf(part, index), this.key) ? part : undefined;
  }

  moveTo(index: number): void {
    this.leave();
    this.index = index;
    this.parent.knownParts.set(index, this);
  }

  /** Has its parent forget it. */
  leave(): void {
    if (this.parent.knownParts.get(this.index) === this) this.parent.knownParts.delete(this.index);
  }

  #find(parts: AccessibleParts | undefined): AccessiblePart | undefined {
    if (!parts) return undefined;
    const here = this.partIn(parts, this.index);
    if (here) return here;
    const index = [parts.active ?? -1, ...shownIndexes(parts)].find((other) => this.partIn(parts, other));
    if (index === undefined) return undefined;
    this.moveTo(index);
    return parts.get(index);
  }
}

/** Something that exists only for the reader, and lasts as long as its parent: a title, a choice or a message. */
export class StandIn extends Node {
  readonly parent: Node;
  readonly #role: string;
  readonly #name: string;

  constructor(parent: Node, role: string, name: string) {
    super();
    this.parent = parent;
    this.#role = role;
    this.#name = name;
  }

  /** It is no child of its parent's, but Orca takes an index of -1 to mean that it has gone. */
  override get indexInParent(): number {
    return this.parent.childCount;
  }

  describe(): Description | undefined {
    const states = { transient: true };
    const info = this.#role === "option" ? { selected: true } : {};
    return this.parent.describe() && { role: this.#role, name: this.#name, info, enabled: true, states };
  }
}
