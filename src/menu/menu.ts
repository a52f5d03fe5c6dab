import { Emitter } from "../app/emitter.ts";
import { KeyEvent } from "../app/events.ts";
import { checkCommand, type CommandRef } from "../ui/commands.ts";
import { parseHotkey } from "../x11/keys.ts";
import { MAX_DEPTH, MAX_ID, MAX_ITEMS, parseItemLines, parseResource } from "./menu_resource.ts";

/** What every item but a separator has. */
export interface LabeledItem {
  /** Its text. The first `_` marks the mnemonic, and `__` is an underscore. */
  readonly label: string;
  /** Shown in the status bar while the item is selected. */
  readonly tooltip?: string;
}

/** An item that runs a command. */
export interface CommandItem extends LabeledItem {
  /** Tells the kinds of item apart. */
  readonly kind: "command";
  /** What it runs. */
  readonly command: CommandRef;
  /** The key that runs it, such as `"Ctrl+Shift+S"`. A menu holds it in that standard spelling. */
  readonly hotkey?: string;
  /** Whether the command's `checked` shows as one choice among several, and not as a tick. */
  readonly radio?: boolean;
}

/** An item that opens another menu. */
export interface SubmenuItem extends LabeledItem {
  /** Tells the kinds of item apart. */
  readonly kind: "submenu";
  /** What it opens. */
  readonly submenu: Menu;
}

/** Items that are made each time their menu opens: a submenu if there is a label, and otherwise in place. */
export interface DynamicItem extends LabeledItem {
  /** Tells the kinds of item apart. */
  readonly kind: "dynamic";
  /** The command that returns the items, as objects or lines of resource text, or a promise of them. */
  readonly dynamic: CommandRef;
}

/** A line between items, or in a menu bar, a gap. */
export interface SeparatorItem {
  /** Tells the kinds of item apart. */
  readonly kind: "separator";
}

/** An item in a {@linkcode Menu}. */
export type MenuItem = CommandItem | SubmenuItem | DynamicItem | SeparatorItem;

/** How to write an item. Any {@linkcode MenuItem} will do too. */
export type MenuItemOptions =
  | MenuItem
  | Omit<CommandItem, "kind">
  | (LabeledItem & { readonly items: readonly MenuItemOptions[] | Menu; readonly id?: number })
  | (Partial<LabeledItem> & { readonly dynamic: CommandRef })
  | "separator";

/** A menu in any of its forms: a {@linkcode Menu}, its items, or resource text. */
export type MenuSource = Menu | readonly MenuItemOptions[] | string;

/** A list of items, with its submenus. It needs no display, and a change shows at once wherever it is on screen. */
export class Menu extends Emitter<{ change: void }> {
  /** Its number in resource text, which `findSubmenu` finds it by. */
  readonly id: number | undefined;
  #items: readonly MenuItem[] = Object.freeze([]);
  #parent: Menu | undefined;
  /** Items here and in all submenus. */
  #count = 0;

  /** Makes a menu of copies of the items. With its submenus it holds at most 10,000 items, in at most 16 levels. */
  constructor(items: readonly MenuItemOptions[] = [], options: { id?: number } = {}) {
    super();
    const id = this.id = options.id;
    if (id !== undefined && !(Number.isInteger(id) && id >= 1 && id <= MAX_ID)) {
      throw new RangeError(`Cannot give a menu the ID ${id}: it must be a whole number from 1 to ${MAX_ID}`);
    }
    this.#fill(items);
  }

  /** Reads resource text. The root is its first menu unless `root` gives another ID. Throws a SyntaxError naming the line. */
  static parse(text: string, options: { root?: number } = {}): Menu {
    const { id, items } = parseResource(text, options.root);
    return new Menu(items, { id });
  }

  /** Reads lines of resource text that are only items. A `popup` line names one of `submenus` by its ID. */
  static parseItems(text: string, options: { submenus?: readonly Menu[] } = {}): MenuItem[] {
    return [...new Menu(parseItemLines(text, options.submenus ?? [])).items];
  }

  /** Its items. The array does not change; a change to the menu makes a new one. */
  get items(): readonly MenuItem[] {
    return this.#items;
  }

  /** Whether it is a submenu of another menu. */
  get isSubmenu(): boolean {
    return this.#parent !== undefined;
  }

  /** Adds a copy of an item, by default at the end, and returns its index. */
  add(item: MenuItemOptions, index: number = this.#items.length): number {
    this.#checkIndex(index, this.#items.length, "add");
    this.#splice(index, 0, this.#build([item]));
    return index;
  }

  /** Removes the item at an index, and returns it. */
  remove(index: number): MenuItem {
    this.#checkIndex(index, this.#items.length - 1, "remove");
    const item = this.#items[index];
    this.#splice(index, 1, []);
    return item;
  }

  /** Adds a copy of a menu as a submenu, by default at the end, and returns that copy. */
  addSubmenu(label: string, menu: Menu, index?: number): Menu {
    const added = this.add({ label, items: menu }, index);
    return (this.#items[added] as SubmenuItem).submenu;
  }

  /** The first submenu with an ID, at any depth. */
  findSubmenu(id: number): Menu | undefined {
    for (const item of this.#all()) if (item.kind === "submenu" && item.submenu.id === id) return item.submenu;
  }

  /** Removes every submenu with an ID, at any depth, with its item. Returns whether there was one. */
  removeSubmenu(id: number): boolean {
    let found = false;
    for (const item of this.#items) {
      if (item.kind !== "submenu") continue;
      if (item.submenu.id === id) this.remove(this.#items.indexOf(item));
      found = item.submenu.id === id || item.submenu.removeSubmenu(id) || found;
    }
    return found;
  }

  /** The items, at any depth, that have a hotkey, best match first. The first of them that is enabled is the one to run. */
  findHotkey(key: string | KeyEvent): CommandItem[] {
    const hotkeys = key instanceof KeyEvent ? KeyEvent.hotkeysOf(key) : [parseHotkey(key)];
    const items = [...this.#all()].filter((item) => item.kind === "command");
    return hotkeys.flatMap((hotkey) => items.filter((item) => item.hotkey === hotkey));
  }

  /** A copy that shares no menu with this one. */
  clone(): Menu {
    return new Menu(this.#items, { id: this.id });
  }

  *#all(): Generator<MenuItem> {
    for (const item of this.#items) {
      yield item;
      if (item.kind === "submenu") yield* item.submenu.#all();
    }
  }

  /** This menu, then each one above it. */
  #lineage(): Menu[] {
    return this.#parent ? [this, ...this.#parent.#lineage()] : [this];
  }

  #checkIndex(index: number, last: number, action: string): void {
    if (Number.isInteger(index) && index >= 0 && index <= last) return;
    throw new RangeError(`Cannot ${action} a menu item at ${index}: the menu has ${this.#items.length} items`);
  }

  #fill(items: readonly MenuItemOptions[], budget?: Budget): void {
    this.#items = Object.freeze(this.#build(items, budget));
    this.#count = Menu.#countOf(this.#items);
  }

  /** Checks and copies items for this menu, which does not change. */
  #build(items: readonly MenuItemOptions[], budget?: Budget): MenuItem[] {
    if (!Array.isArray(items)) throw new TypeError(`Cannot make a menu of ${items}: its items must be an array`);
    const lineage = this.#lineage();
    if (lineage.length > MAX_DEPTH) {
      throw new RangeError(`Cannot nest menus more than ${MAX_DEPTH} deep. Does one hold itself?`);
    }
    budget ??= { items: MAX_ITEMS - lineage.at(-1)!.#count };
    if ((budget.items -= items.length) < 0) {
      throw new RangeError(`Cannot put more than ${MAX_ITEMS} items in a menu and its submenus`);
    }
    return Array.from(items, (item) =>
      Object.freeze(toItem(item, (source, id) => {
        const submenu = new Menu([], { id });
        submenu.#parent = this;
        submenu.#fill(source, budget);
        return submenu;
      })));
  }

  #splice(index: number, removing: number, added: MenuItem[]): void {
    const removed = this.#items.slice(index, index + removing);
    for (const item of removed) if (item.kind === "submenu") item.submenu.#parent = undefined;
    this.#items = Object.freeze(this.#items.toSpliced(index, removing, ...added));
    const lineage = this.#lineage();
    for (const menu of lineage) menu.#count += Menu.#countOf(added) - Menu.#countOf(removed);
    for (const menu of lineage) menu.emit("change", undefined);
  }

  static #countOf(items: readonly MenuItem[]): number {
    return items.reduce((count, item) => count + 1 + (item.kind === "submenu" ? item.submenu.#count : 0), 0);
  }
}

interface Budget {
  items: number;
}

function toItem(
  item: MenuItemOptions,
  makeSubmenu: (items: readonly MenuItemOptions[], id: number | undefined) => Menu,
): MenuItem {
  if (item === "separator") return { kind: "separator" };
  if (typeof item !== "object" || item === null) {
    throw new TypeError(`Cannot make a menu item of ${item}: it must be an object, or "separator"`);
  }
  if ("kind" in item && item.kind === "separator") return { kind: "separator" };
  const { label = "dynamic" in item ? "" : undefined, tooltip } = item;
  if (typeof label !== "string") {
    throw new TypeError(`Cannot make a menu item with the label ${label}: it must be a string`);
  }
  const action = `make the menu item "${label}"`;
  const common = { label, ...tooltip !== undefined && { tooltip: String(tooltip) } };
  if ("dynamic" in item) return { kind: "dynamic", ...common, dynamic: checkCommand(item.dynamic, action) };
  if ("submenu" in item || "items" in item) {
    const source = "submenu" in item ? item.submenu : item.items;
    const id = ("id" in item ? item.id : undefined) ?? (source instanceof Menu ? source.id : undefined);
    return { kind: "submenu", ...common, submenu: makeSubmenu(source instanceof Menu ? source.items : source, id) };
  }
  const { command, hotkey, radio } = item;
  const extras = { ...hotkey !== undefined && { hotkey: parseHotkey(hotkey) }, ...radio && { radio } };
  return { kind: "command", ...common, command: checkCommand(command, action), ...extras };
}

/** A menu from any of its forms. A Menu is taken as it is, so that later changes to it show. */
export function toMenu(source: MenuSource): Menu {
  return source instanceof Menu ? source : typeof source === "string" ? Menu.parse(source) : new Menu(source);
}
