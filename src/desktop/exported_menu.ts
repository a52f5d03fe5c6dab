// A menu that a panel draws, served as com.canonical.dbusmenu.

import type { Bus } from "../dbus/bus.ts";
import { method, property } from "../dbus/objects.ts";
import { BusError, Variant } from "../dbus/values.ts";
import type { Menu, MenuItem } from "../menu/menu.ts";
import { type Entry, findSuccessor, runs } from "../menu/menu_entries.ts";
import { MAX_DEPTH } from "../menu/menu_resource.ts";
import type { Icon } from "../ui/icons/icons.ts";
import { parseLabel } from "../ui/mnemonic.ts";
import type { TrayEntries } from "./tray_entries.ts";

/** Where the menu is. */
export const MENU_OBJECT = { path: "/MenuBar", interface: "com.canonical.dbusmenu" };

const PROTOCOL_VERSION = 3;
const ROOT_ID = 0;

type Properties = Map<string, Variant>;
type Layout = readonly [id: number, properties: Properties, children: readonly Variant[]];

/** An item as the panel knows it. Its number is never given to another, so a late click cannot run the wrong command. */
interface Node {
  readonly id: number;
  /** The root has none. */
  readonly entry: Entry | undefined;
  readonly properties: Properties;
  readonly children: readonly Node[];
}

/** GTK's panels lose the underscores of a label that also has a mnemonic, so such a label goes without. */
function labelFor(label: string): string {
  const { text, mnemonic, index } = parseLabel(label);
  if (mnemonic === "" || text.includes("_")) return text.replaceAll("_", "__");
  return `${text.slice(0, index)}_${text.slice(index)}`;
}

function hasSubmenu({ item }: Entry): boolean {
  return item.kind === "submenu" || (item.kind === "dynamic" && item.label !== "");
}

/** What stays the same when `Menu.update` gives an item another label. */
function coreOf(item: MenuItem): unknown {
  if (item.kind === "command") return item.command;
  if (item.kind === "dynamic") return item.dynamic;
  return item.kind === "submenu" ? item.submenu : undefined;
}

/** The nodes that the entries had before, where they had any. */
function predecessors(entries: readonly Entry[], before: readonly Node[]): (Node | undefined)[] {
  const itemOf = (node: Node): MenuItem => node.entry!.item;
  const byItem = new Map(before.map((node) => [itemOf(node), node]));
  const found = entries.map(({ item }) => byItem.get(item));
  const left = new Set(before).difference(new Set(found));
  const matchRest = (find: (item: MenuItem) => Node | undefined): void => {
    entries.forEach(({ item }, index) => {
      found[index] ??= find(item);
      left.delete(found[index]!);
    });
  };
  matchRest((item) => findSuccessor([...left], item, itemOf));
  matchRest((item) => left.values().find((node) => coreOf(itemOf(node)) === coreOf(item)));
  return found;
}

function only(names: readonly string[], properties: Properties): Properties {
  return names.length === 0 ? properties : new Map([...properties].filter(([name]) => names.includes(name)));
}

function layoutOf(node: Node, depth: number, names: readonly string[]): Layout {
  const children = depth === 0 ? [] : node.children;
  const layouts = children.map((child) => new Variant("(ia{sv}av)", layoutOf(child, depth - 1, names)));
  return [node.id, only(names, node.properties), layouts];
}

/** Serves a menu, and tells the panel of its changes. */
export class ExportedMenu {
  readonly #bus: Bus;
  readonly #entries: TrayEntries;
  readonly #menu: () => Menu | undefined;
  readonly #pngOf: (icon: Icon) => Uint8Array | undefined;
  readonly #onChoice: () => void;
  #nodes = new Map<number, Node>();
  #lastId = ROOT_ID;
  #revision = 0;

  /** `pngOf` must give the same array for an icon each time. `onChoice` is called before an item's command runs. */
  constructor(
    bus: Bus,
    entries: TrayEntries,
    hooks: { menu(): Menu | undefined; pngOf(icon: Icon): Uint8Array | undefined; onChoice(): void },
  ) {
    this.#bus = bus;
    this.#entries = entries;
    this.#menu = hooks.menu;
    this.#pngOf = hooks.pngOf;
    this.#onChoice = hooks.onChoice;
    this.#export();
  }

  /** Looks at the menu and its commands again, tells the panel what has changed, and returns whether the layout has. */
  refresh(): boolean {
    const before = this.#nodes;
    const root = this.#build(undefined, before.get(ROOT_ID), 0);
    this.#nodes = new Map();
    this.#register(root);
    const updated: [number, Properties][] = [];
    const removed: [number, string[]][] = [];
    const idsIn = (node: Node | undefined): string | undefined => node?.children.map(({ id }) => id).join();
    let hasNewLayout = false;
    for (const [id, node] of this.#nodes) {
      const old = before.get(id);
      hasNewLayout ||= idsIn(old) !== idsIn(node);
      if (!old) continue;
      const changed = [...node.properties].filter(([name, { value }]) => old.properties.get(name)?.value !== value);
      const gone = [...old.properties.keys()].filter((name) => !node.properties.has(name));
      if (changed.length > 0) updated.push([id, new Map(changed)]);
      if (gone.length > 0) removed.push([id, gone]);
    }
    if (updated.length + removed.length > 0) {
      this.#bus.emit(MENU_OBJECT, "ItemsPropertiesUpdated", "a(ia{sv})a(ias)", [updated, removed]);
    }
    if (hasNewLayout) {
      this.#revision++;
      this.#bus.emit(MENU_OBJECT, "LayoutUpdated", "ui", [this.#revision, ROOT_ID]);
    }
    return hasNewLayout;
  }

  #build(entry: Entry | undefined, old: Node | undefined, depth: number): Node {
    if (entry && !old) this.#lastId++;
    const id = entry ? old?.id ?? this.#lastId : ROOT_ID;
    const isMenu = entry ? hasSubmenu(entry) && depth < MAX_DEPTH : this.#menu() !== undefined;
    const entries = isMenu ? this.#entries.of(entry ? entry.submenu : this.#menu()) : [];
    const olds = predecessors(entries, old?.children ?? []);
    const children = entries.map((child, index) => this.#build(child, olds[index], depth + 1));
    const properties: Properties = entry ? this.#propertiesOf(entry) : new Map();
    if (isMenu) properties.set("children-display", new Variant("s", "submenu"));
    return { id, entry, properties, children };
  }

  #register(node: Node): void {
    this.#nodes.set(node.id, node);
    for (const child of node.children) this.#register(child);
  }

  #propertiesOf({ item, label, enabled, checked, icon }: Entry): Properties {
    if (item.kind === "separator") return new Map([["type", new Variant("s", "separator")]]);
    const properties = new Map([["label", new Variant("s", labelFor(label))], ["enabled", new Variant("b", enabled)]]);
    const png = icon && this.#pngOf(icon);
    if (png) properties.set("icon-data", new Variant("ay", png));
    if (item.kind === "command" && checked !== undefined) {
      properties.set("toggle-type", new Variant("s", item.radio ? "radio" : "checkmark"));
      properties.set("toggle-state", new Variant("i", Number(checked)));
    }
    return properties;
  }

  #find(id: number): Node {
    const node = this.#nodes.get(id);
    if (!node) throw new BusError("InvalidArgs", `The menu has no item ${id}`);
    return node;
  }

  /** Brings menus that are about to show up to date, and returns whether the layout has changed. */
  #prepare(ids: readonly number[]): boolean {
    for (const id of ids) this.#entries.renew(id === ROOT_ID ? this.#menu() : this.#nodes.get(id)?.entry?.submenu);
    return this.refresh();
  }

  #handle(id: number, event: string): void {
    const entry = this.#nodes.get(id)?.entry;
    // Some panels say that a menu is about to show, and some only that it has opened.
    if (event === "opened") this.#prepare([id]);
    if (event !== "clicked" || !entry || !runs(entry)) return;
    this.#onChoice();
    this.#entries.run(entry.item.command);
  }

  #export(): void {
    const unknown = (ids: readonly number[]): number[] => ids.filter((id) => !this.#nodes.has(id));
    const methods = {
      GetLayout: method("iias", "u(ia{sv}av)", (id, depth, names) => {
        return [this.#revision, layoutOf(this.#find(id), depth, names)];
      }),
      GetGroupProperties: method("aias", "a(ia{sv})", (ids, names) => {
        const nodes = ids.length === 0 ? [...this.#nodes.values()] : ids.flatMap((id) => this.#nodes.get(id) ?? []);
        return [nodes.map(({ id, properties }) => [id, only(names, properties)] as const)];
      }),
      GetProperty: method("is", "v", (id, name) => {
        const value = this.#find(id).properties.get(name);
        if (!value) throw new BusError("InvalidArgs", `The item ${id} has no ${name}`);
        return [value];
      }),
      Event: method("isvu", "", (id, event) => this.#handle(this.#find(id).id, event)),
      EventGroup: method("a(isvu)", "ai", (events) => {
        const missing = unknown(events.map(([id]) => id));
        for (const [id, event] of events) this.#handle(id, event);
        return [missing];
      }),
      AboutToShow: method("i", "b", (id) => [this.#prepare([this.#find(id).id])]),
      AboutToShowGroup: method("ai", "aiai", (ids) => {
        const missing = unknown(ids);
        return [this.#prepare(ids) ? ids.filter((id) => this.#nodes.has(id)) : [], missing];
      }),
    };
    const properties = {
      Version: property("u", () => PROTOCOL_VERSION),
      TextDirection: property("s", () => "ltr"),
      Status: property("s", () => "normal"),
      IconThemePath: property("as", () => []),
    };
    const signals = { ItemsPropertiesUpdated: "a(ia{sv})a(ias)", LayoutUpdated: "ui" };
    this.#bus.export(MENU_OBJECT.path, { [MENU_OBJECT.interface]: { methods, properties, signals } });
  }
}
