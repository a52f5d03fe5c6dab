// AT-SPI's Accessible, Component, Action and Value.

import { contains } from "../base/rect.ts";
import { type Interface, method, property } from "../dbus/objects.ts";
import { BusError } from "../dbus/values.ts";
import { WidgetNode, WindowNode } from "./app_tree.ts";
import { isLong, type Node, PartNode, shownIndexes } from "./node.ts";
import { asUser, extents, found, outOfRange, type Reference, shiftTo, type Subject } from "./request.ts";
import { roleNumber, roleOf, statesOf, stateWords } from "./vocabulary.ts";

const LABEL_FOR = 1;
const LABELLED_BY = 2;
const MEMBER_OF = 5;
const NODE_CHILD_OF = 7;

const WIDGET_LAYER = 3;
const POPUP_LAYER = 5;
const WINDOW_LAYER = 7;

/** More children than this are to be asked for one by one. */
const MOST_CHILDREN_AT_ONCE = 1000;

/** Orca finds the level of a tree's row by following this relation up to the tree. */
function treeParentOf(row: PartNode, level: number): Node | undefined {
  const { parentIndex = -1 } = row.parent.parts!.get(row.index);
  return level <= 1 ? row.parent : row.parent.partAt(parentIndex);
}

function relationsOf({ node, description, directory }: Subject): [number, Reference[]][] {
  const relations = new Map<number, (Node | undefined)[]>();
  if (node instanceof WidgetNode) {
    relations.set(LABELLED_BY, [node.label]);
    relations.set(LABEL_FOR, node.labelled);
  }
  if (description.role === "radio") {
    relations.set(MEMBER_OF, node.parent!.children.filter((other) => other.describe()?.role === "radio"));
  }
  const { level } = description.info;
  if (node instanceof PartNode && level !== undefined) relations.set(NODE_CHILD_OF, [treeParentOf(node, level)]);
  const present = [...relations].filter(([, targets]) => targets[0]);
  return present.map(([kind, targets]) => [kind, targets.map((target) => directory.refer(target))]);
}

function attributesOf({ node, description }: Subject): Record<string, string> {
  const { level, placeholder, hotkey, value } = description.info;
  const isRow = node instanceof PartNode && level === undefined;
  const all = {
    toolkit: "x11wb",
    level,
    "placeholder-text": placeholder,
    keyshortcuts: hotkey,
    valuetext: value?.text,
    posinset: isRow ? node.index + 1 : undefined,
    setsize: isRow ? node.parent.parts?.count : undefined,
  };
  const given = Object.entries(all).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([name, value]) => [name, String(value)]));
}

/** What every object has. `names` gives the names of all its interfaces. */
export function accessibleInterface(subject: Subject, names: () => string[]): Interface {
  const { node, description, directory } = subject;
  const role = roleOf(description);
  return {
    properties: {
      Name: property("s", () => description.name),
      Description: property("s", () => description.info.description ?? ""),
      Parent: property("(so)", () => node.parent ? directory.refer(node.parent) : directory.desktop),
      ChildCount: property("i", () => node.childCount),
      Locale: property("s", () => ""),
      AccessibleId: property("s", () => ""),
      HelpText: property("s", () => ""),
    },
    methods: {
      GetChildAtIndex: method("i", "(so)", (index) => [directory.refer(found(node.childAt(index), "child", index))]),
      GetChildren: method("", "a(so)", () => {
        const length = node.childCount;
        if (length > MOST_CHILDREN_AT_ONCE) throw new BusError("LimitsExceeded", "Ask for these children by index");
        return [Array.from({ length }, (_, index) => directory.refer(node.childAt(index)))];
      }),
      GetIndexInParent: method("", "i", () => [node.indexInParent]),
      GetRelationSet: method("", "a(ua(so))", () => [relationsOf(subject)]),
      GetRole: method("", "u", () => [roleNumber(role)]),
      GetRoleName: method("", "s", () => [role]),
      GetLocalizedRoleName: method("", "s", () => [role]),
      GetState: method("", "au", () => {
        const states = statesOf(description);
        return [stateWords(node === directory.focused ? [...states, "focused"] : states)];
      }),
      GetAttributes: method("", "a{ss}", () => [attributesOf(subject)]),
      GetApplication: method("", "(so)", () => [directory.application]),
      GetInterfaces: method("", "as", () => [names()]),
    },
  };
}

/** The topmost child at a point, which is given in the coordinates of the node's window. */
function childAtPoint(node: Node, x: number, y: number): Node | undefined {
  const child = node.children.findLast((child) => {
    if (child.core === node.core) return contains(child.bounds, x, y);
    const own = shiftTo(node, 0);
    const popup = shiftTo(child, 0);
    return contains(child.bounds, x + own.x - popup.x, y + own.y - popup.y);
  });
  return child ?? (contains(node.bounds, x, y) ? partAtPoint(node, x, y, isLong(node.parts)) : undefined);
}

/** The cell or other part at a point. Orca goes through all rows unless it finds one at a table's very corners. */
function partAtPoint(node: Node, x: number, y: number, orNearest: boolean): Node | undefined {
  const { parts, origin } = node;
  if (!parts) return undefined;
  const shown = shownIndexes(parts).map((index) => ({ index, bounds: parts.get(index).bounds }));
  let hit = shown.find(({ bounds }) => contains(bounds, x - origin.x, y - origin.y));
  if (orNearest) hit ??= shown.findLast(({ bounds }) => bounds.y <= y - origin.y) ?? shown[0];
  const part = node.partAt(hit?.index ?? -1);
  return part && parts.columns ? partAtPoint(part, x, y, true) ?? part : part;
}

/** Where a thing is. */
export function componentInterface(subject: Subject): Interface {
  const { node, directory } = subject;
  const place = (kind: number) => extents(node, node.bounds, kind);
  function inWindow(x: number, y: number, kind: number): [number, number] {
    const shift = shiftTo(node, kind);
    return [x - shift.x, y - shift.y];
  }
  const layer = node instanceof WindowNode ? WINDOW_LAYER : node.core?.isPopup ? POPUP_LAYER : WIDGET_LAYER;
  return {
    methods: {
      Contains: method("iiu", "b", (...point) => [contains(node.bounds, ...inWindow(...point))]),
      GetAccessibleAtPoint: method("iiu", "(so)", (...at) => [directory.refer(childAtPoint(node, ...inWindow(...at)))]),
      GetExtents: method("u", "(iiii)", (kind) => [place(kind)]),
      GetPosition: method("u", "ii", (kind) => place(kind).slice(0, 2) as [number, number]),
      GetSize: method("", "ii", () => place(1).slice(2) as [number, number]),
      GetLayer: method("", "u", () => [layer]),
      GetMDIZOrder: method("", "n", () => [0]),
      GetAlpha: method("", "d", () => [1]),
      GrabFocus: method("", "b", () => asUser(subject, () => node.focus())),
      ScrollTo: method("u", "b", () => asUser(subject, () => node.reveal())),
    },
  };
}

/** A hotkey as "mnemonic;path;accelerator" in GTK's spelling: "Ctrl+S" is ";;<Control>S". */
function keyBinding(hotkey: string | undefined): string {
  if (!hotkey) return "";
  const spelled = hotkey.replace(/(\w+)\+/g, (_, name) => `<${name === "Ctrl" ? "Control" : name}>`);
  const binding = spelled.replace(";", "semicolon");
  return /^(Alt\+)?.$/u.test(hotkey) ? `${binding};;` : `;;${binding}`;
}

/** What can be done with a thing. */
export function actionInterface(subject: Subject): Interface {
  const { actions = {}, hotkey } = subject.description.info;
  const names = Object.keys(actions);
  const nameAt = (index: number) => found(names[index], "action", index);
  const bindingOf = (name: string) => name === names[0] ? keyBinding(hotkey) : "";
  const getName = method("i", "s", (index) => [nameAt(index)]);
  return {
    properties: { NActions: property("i", () => names.length) },
    methods: {
      GetName: getName,
      GetLocalizedName: getName,
      GetDescription: getName,
      GetKeyBinding: method("i", "s", (index) => [bindingOf(nameAt(index))]),
      GetActions: method("", "a(sss)", () => [names.map((name) => [name, name, bindingOf(name)] as const)]),
      DoAction: method("i", "b", (index) => asUser(subject, actions[nameAt(index)])),
    },
  };
}

/** A number in a range. A progress bar that does not know how far it has come has a range of nothing. */
export function valueInterface(subject: Subject): Interface {
  const value = subject.description.info.value ?? { current: 0, min: 0, max: 0 };
  function set(wanted: number): void {
    if (Number.isNaN(wanted)) throw outOfRange("value", wanted);
    asUser(subject, () => value.set?.(Math.max(value.min, Math.min(value.max, wanted))));
  }
  return {
    properties: {
      MinimumValue: property("d", () => value.min),
      MaximumValue: property("d", () => value.max),
      MinimumIncrement: property("d", () => value.step ?? 0),
      CurrentValue: property("d", () => value.current, set),
      Text: property("s", () => value.text ?? ""),
    },
  };
}
