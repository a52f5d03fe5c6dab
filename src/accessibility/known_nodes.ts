import type { Subscription } from "../app/emitter.ts";
import type { Bus } from "../dbus/bus.ts";
import { Variant } from "../dbus/values.ts";
import type { AccessibleTextChange } from "../ui/accessible.ts";
import { WidgetNode } from "./app_tree.ts";
import { type Description, type Node, PartNode, StandIn } from "./node.ts";
import type { Reference } from "./request.ts";
import { bullets, countCodePoints, selectionOf, textOf } from "./text.ts";
import { type Role, roleNumber, roleOf, type State, statesOf } from "./vocabulary.ts";

/** Below this path lies every object. */
export const OBJECTS = "/org/a11y/atspi/accessible";

/** The reference to no object. */
export const NOBODY: Reference = ["", "/org/a11y/atspi/null"];

const CACHE = { path: "/org/a11y/atspi/cache", interface: "org.a11y.atspi.Cache" };

/** How many rows, cells and messages stay known. Beyond that, the one that was asked about longest ago has gone. */
const MOST_TRANSIENT = 5000;

/** The most characters that an event holds. */
const LONGEST_TOLD = 4096;

/** More changes of a text than this in one turn are told as one. */
const MOST_CHANGES = 64;

/** A text that cannot be watched is compared whole, up to this length. */
const LONGEST_COMPARED = 1 << 16;

/** What the reader was last able to know of a node. */
interface Snapshot {
  role: Role;
  name: string;
  description: string;
  states: State[];
  parent: Node | undefined;
  children: Node[];
  partCount: number;
  /** Changes when the selection of its children does. */
  selection: string;
  value: number | undefined;
  caret: number | undefined;
  selectedText: string;
  /** Only of a text that cannot be watched. */
  content: string;
}

type TextChange = AccessibleTextChange & { insertedText: string };

interface Known {
  readonly name: string;
  told: Snapshot;
  changes: TextChange[];
  watch?: Subscription;
}

function selectionMark({ role, info }: Description, children: Node[]): string {
  const selection = info.parts?.selection;
  if (selection?.count) return `${selection.count} ${selection.get(0)} ${selection.get(selection.count - 1)}`;
  if (role === "combobox" && typeof info.text === "string") return info.text;
  if (role !== "tablist" && role !== "menubar") return "";
  return `${children.findIndex((child) => child.describe()?.info.selected)}`;
}

function hasFocus(node: Node): boolean {
  return node instanceof WidgetNode && node.widget.focused;
}

function takeSnapshot(node: Node, description: Description): Snapshot {
  const { name, info } = description;
  const { parent, children } = node;
  const text = textOf(description);
  const caret = text?.caret;
  const { start, end } = selectionOf({ caret, anchor: text?.anchor });
  return {
    role: roleOf(description),
    name,
    description: info.description ?? "",
    states: statesOf(description),
    parent,
    children,
    partCount: info.parts?.count ?? 0,
    selection: selectionMark(description, children),
    value: info.value?.current,
    caret,
    selectedText: start < end ? `${start} ${end}` : "",
    content: text && !text.watch ? text.read(0, Math.min(text.length, LONGEST_COMPARED)) : "",
  };
}

/** The one change that turns a text into another. */
function difference(before: string, after: string): TextChange {
  const old = Array.from(before);
  const now = Array.from(after);
  const shorter = Math.min(old.length, now.length);
  let start = 0;
  while (start < shorter && old[start] === now[start]) start++;
  let tail = 0;
  while (start + tail < shorter && old.at(-1 - tail) === now.at(-1 - tail)) tail++;
  const removedText = old.slice(start, old.length - tail).join("");
  const insertedText = now.slice(start, now.length - tail).join("");
  return {
    start,
    removedText,
    insertedText,
    removed: countCodePoints(removedText),
    inserted: countCodePoints(insertedText),
  };
}

/** One change that covers two in a row. It has no text. */
function merged(first: TextChange, second: TextChange): TextChange {
  const start = Math.min(first.start, second.start);
  const span = Math.max(first.start + first.inserted, second.start + second.removed) - start;
  const removed = span - first.inserted + first.removed;
  return { start, removed, inserted: span - second.removed + second.inserted, removedText: "", insertedText: "" };
}

/** The nodes that the reader has been given, and the events that keep what it knows of them true. */
export class KnownNodes {
  readonly #bus: Bus;
  readonly #onTextChange: (node: Node) => void;
  readonly #known = new Map<Node, Known>();
  readonly #byName = new Map<string, Node>();
  /** Least recently asked about first. */
  readonly #transient = new Set<Node>();
  #lastNumber = 0;

  constructor(bus: Bus, root: Node, onTextChange: (node: Node) => void) {
    this.#bus = bus;
    this.#onTextChange = onTextChange;
    this.#add(root, "root");
  }

  /** Those that last as long as a window or a widget does. */
  get lasting(): Node[] {
    return [...this.#known.keys()].filter((node) => !this.#transient.has(node));
  }

  /** The node that the last part of a path names. */
  find(name: string): Node | undefined {
    const node = this.#byName.get(name);
    if (node) this.keep(node);
    return node;
  }

  /** The reference to a node, which is known from now on. */
  refer(node: Node | undefined): Reference {
    if (node && !this.#known.has(node)) {
      this.#lastNumber++;
      this.#add(node, `${this.#lastNumber}`);
    }
    return this.#referenceTo(node);
  }

  /** Puts a transient node last in the line of those to be forgotten. */
  keep(node: Node): void {
    if (!this.#transient.delete(node)) return;
    this.#transient.add(node);
    this.keep(node.parent!);
  }

  /** Sends an event about a node, if the reader knows of it. */
  emit(node: Node, kind: string, detail = "", first = 0, second = 0, data: Variant = new Variant("i", 0)): void {
    const known = this.#known.get(node);
    if (!known) return;
    const [group, member] = kind.split(".");
    const source = { path: `${OBJECTS}/${known.name}`, interface: `org.a11y.atspi.Event.${group}` };
    this.#bus.emit(source, member, "siiva{sv}", [detail, first, second, data, {}]);
  }

  /** Tells that a state has come or gone. */
  emitState(node: Node, state: State | "defunct", holds: boolean): void {
    this.emit(node, "Object.StateChanged", state, Number(holds));
  }

  /**
   * Describes a known node again, with those of its parts that are in view, and tells what differs. Returns whether
   * other nodes may have changed with it.
   */
  update(node: Node): boolean {
    const known = this.#known.get(node);
    const description = known && node.describe();
    if (!known || !description) return false;
    const before = known.told;
    const now = takeSnapshot(node, description);
    known.told = now;
    this.#tellProperties(node, before, now);
    this.#tellChildren(node, before, now);
    this.#tellText(node, known, before);
    for (const state of before.states) if (!now.states.includes(state)) this.emitState(node, state, false);
    for (const state of now.states) if (!before.states.includes(state)) this.emitState(node, state, true);
    const { start = 0, end = Infinity } = description.info.parts?.shown ?? {};
    for (const part of [...node.knownParts.values()]) {
      const wasShowing = this.#known.get(part)?.told.states.includes("showing");
      if (wasShowing || (part.index >= start && part.index < end)) this.#updateOrForget(part);
    }
    // Orca reads a combo box's new choice even if the user is elsewhere, or has just heard it in the list.
    const isNews = now.role !== "combo box" || (hasFocus(node) && !before.states.includes("expanded"));
    if (before.selection !== now.selection && isNews) this.emit(node, "Object.SelectionChanged");
    const isRenamedLabel = now.role === "label" && before.name !== now.name;
    return isRenamedLabel || before.states.includes("enabled") !== description.enabled;
  }

  /** Tells that a node has gone, with its parts. A call about it is an error from now on. */
  forget(node: Node): void {
    for (const part of [...node.knownParts.values()]) this.forget(part);
    if (node instanceof PartNode) node.leave();
    const known = this.#known.get(node);
    if (!known) return;
    if (known.told.role === "tool tip") this.emitState(node, "showing", false);
    this.emitState(node, "defunct", true);
    this.#bus.emit(CACHE, "RemoveAccessible", "(so)", [this.#referenceTo(node)]);
    known.watch?.dispose();
    this.#known.delete(node);
    this.#byName.delete(known.name);
    this.#transient.delete(node);
  }

  /** Stops watching texts. */
  dispose(): void {
    for (const { watch } of this.#known.values()) watch?.dispose();
    this.#known.clear();
  }

  #referenceTo(node: Node | undefined): Reference {
    const known = node && this.#known.get(node);
    return known ? [this.#bus.name, `${OBJECTS}/${known.name}`] : NOBODY;
  }

  #add(node: Node, name: string): void {
    const description = node.describe();
    if (!description) return;
    const known: Known = { name, told: takeSnapshot(node, description), changes: [] };
    known.watch = textOf(description)?.watch?.((change) => this.#noteChange(node, known, change));
    this.#known.set(node, known);
    this.#byName.set(name, node);
    if (!(node instanceof PartNode || node instanceof StandIn)) return;
    // Parts are described again, and forgotten, by way of their parent.
    this.refer(node.parent);
    this.#transient.add(node);
    this.keep(node);
    while (this.#transient.size > MOST_TRANSIENT) this.forget(this.#transient.values().next().value!);
  }

  #updateOrForget(part: PartNode): void {
    if (part.describe()) this.update(part);
    else this.forget(part);
  }

  /** The inserted text is read at once, as the next change may move it. */
  #noteChange(node: Node, { changes }: Known, change: AccessibleTextChange): void {
    this.#onTextChange(node);
    if (changes.length >= MOST_CHANGES) {
      changes.push(merged(changes.pop()!, { ...change, insertedText: "" }));
      return;
    }
    const description = node.describe();
    if (!description) return;
    const { start, removed, inserted } = change;
    const insertedText = textOf(description)?.read(start, start + Math.min(inserted, LONGEST_TOLD)) ?? "";
    const removedText = description.info.secret ? bullets(Math.min(removed, LONGEST_TOLD)) : change.removedText;
    changes.push({ start, removed, inserted, removedText, insertedText });
  }

  #tellProperties(node: Node, before: Snapshot, now: Snapshot): void {
    const tell = (name: string, signature: string, value: unknown) => {
      this.emit(node, "Object.PropertyChange", `accessible-${name}`, 0, 0, new Variant(signature, value));
    };
    if (before.role !== now.role) tell("role", "u", roleNumber(now.role));
    if (before.name !== now.name) tell("name", "s", now.name.slice(0, LONGEST_COMPARED));
    if (before.description !== now.description) tell("description", "s", now.description);
    if (before.parent !== now.parent) tell("parent", "(so)", this.refer(now.parent));
    if (!Object.is(before.value, now.value)) tell("value", "d", now.value ?? 0);
  }

  #tellChildren(node: Node, before: Snapshot, now: Snapshot): void {
    const tell = (change: string, index: number, child: Reference) => {
      this.emit(node, "Object.ChildrenChanged", change, index, 0, new Variant("(so)", child));
    };
    // A million rows may have come or gone, so they are not told one by one.
    if (before.partCount !== now.partCount) this.emit(node, "Object.VisibleDataChanged");
    const had = new Set(before.children);
    const has = new Set(now.children);
    for (const [index, child] of [...before.children.entries()].reverse()) {
      if (!has.has(child)) tell("remove", before.partCount + index, this.#referenceTo(child));
    }
    for (const [index, child] of now.children.entries()) {
      if (had.has(child)) continue;
      const isNew = !this.#known.has(child);
      tell("add", now.partCount + index, this.refer(child));
      if (isNew) this.emitState(child, "showing", true);
    }
  }

  #tellText(node: Node, known: Known, before: Snapshot): void {
    const now = known.told;
    const changes = known.changes.splice(0);
    if (before.content !== now.content) changes.push(difference(before.content, now.content));
    const tell = (change: string, start: number, count: number, text: string) => {
      const told = now.role === "password text" ? bullets(Math.min(count, LONGEST_TOLD)) : text;
      if (count > 0) this.emit(node, "Object.TextChanged", change, start, count, new Variant("s", told));
    };
    for (const { start, removed, removedText, inserted, insertedText } of changes) {
      tell("delete", start, removed, removedText);
      tell("insert", start, inserted, insertedText);
    }
    if (before.caret !== now.caret) this.emit(node, "Object.TextCaretMoved", "", now.caret ?? 0);
    if (before.selectedText !== now.selectedText) this.emit(node, "Object.TextSelectionChanged");
  }
}
