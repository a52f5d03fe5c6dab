import { Emitter } from "../app/emitter.ts";
import { KeyEvent } from "../app/events.ts";
import { checkArray, checkOptions, checkString, refusal, show } from "../base/checks.ts";
import { checkCommand, type CommandRef } from "../ui/commands.ts";
import { checkIcon, type Icon } from "../ui/icons/icons.ts";
import { parseHotkey } from "../x11/keys.ts";
import { MAX_DEPTH, MAX_ID, MAX_ITEMS, parseItemLines, parseResource } from "./menu_resource.ts";

/** What every item but a separator has. */
export interface LabeledItem {
  /** Its text. The first `_` marks the mnemonic, and `__` is an underscore. */
  readonly label: string;
  /** Shown in the status bar while the item is selected. */
  readonly tooltip?: string;
  /** Shown before its label. */
  readonly icon?: Icon;
}

/** An item that runs a command. */
export interface CommandItem extends LabeledItem {
  /** Tells the kinds of item apart. */
  readonly kind: "command";
  /** What it runs. */
  readonly command: CommandRef;
  /** The key that runs it, such as `"Ctrl+Shift+S"`, in that standard spelling. By default its command's is shown. */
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
  #madeAsPopup = false;
  /** Items here and in all submenus. */
  #count = 0;

  /** Makes a menu of copies of the items. With its submenus it holds at most 10,000 items, in at most 16 levels. */
  constructor(items: readonly MenuItemOptions[] = [], options: { id?: number } = {}) {
    super();
    const { id } = checkOptions(options, "make a Menu");
    if (id !== undefined && !(Number.isInteger(id) && id >= 1 && id <= MAX_ID)) {
      throw refusal(id, "give a menu the ID", `an integer from 1 to ${MAX_ID}`, RangeError);
    }
    this.id = id;
    this.#fill(items);
  }

  /** Reads resource text. The root is its first menu unless `root` gives another ID. Throws a SyntaxError naming the line. */
  static parse(text: string, options?: { root?: number }): Menu;
  /** The same. `id` replaces the ID in the text, and `popup` marks the menu as one that pops up: see `isPopup`. */
  static parse(text: string, options: { root?: number; id?: number; popup?: boolean }): Menu;
  static parse(text: string, options: { root?: number; id?: number; popup?: boolean } = {}): Menu {
    const { id, items } = parseResource(text, checkOptions(options, "parse a menu resource").root);
    const menu = new Menu(items, { id: options.id ?? id });
    menu.#madeAsPopup = options.popup === true;
    return menu;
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

  /** Whether it is a submenu, or was parsed with `popup` to become one or to be a context menu. */
  get isPopup(): boolean {
    return this.#madeAsPopup || this.isSubmenu;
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

  /** Changes the label, icon or tooltip of the item at an index. */
  update(index: number, changes: Partial<LabeledItem>): void {
    this.#checkIndex(index, this.#items.length - 1, "update");
    checkOptions(changes, "update a menu item");
    const item = this.#items[index];
    if (item.kind === "separator") throw new TypeError(`Cannot update the menu item at ${index}: it is a separator`);
    const { label, icon, tooltip, ...rest } = item;
    const updated = Object.freeze({ ...rest, ...toLabeled({ label, icon, tooltip, ...changes }) });
    this.#items = Object.freeze(this.#items.with(index, updated));
    for (const menu of this.#lineage()) menu.emit("change", undefined);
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
    return hotkeys.flatMap((hotkey) => items.filter((item) => hasHotkey(item, hotkey)));
  }

  /** A copy that shares no menu with this one. */
  clone(): Menu {
    const copy = new Menu(this.#items, { id: this.id });
    copy.#madeAsPopup = this.#madeAsPopup;
    return copy;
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
    throw new RangeError(`Cannot ${action} a menu item at ${show(index)}: the menu has ${this.#items.length} items`);
  }

  #fill(items: readonly MenuItemOptions[], budget?: Budget): void {
    this.#items = Object.freeze(this.#build(items, budget));
    this.#count = Menu.#countOf(this.#items);
  }

  /** Checks and copies items for this menu, which does not change. */
  #build(items: readonly MenuItemOptions[], budget?: Budget): MenuItem[] {
    checkArray(items, "make a menu of");
    const lineage = this.#lineage();
    if (lineage.length > MAX_DEPTH) {
      throw new RangeError(`Cannot nest menus more than ${MAX_DEPTH} deep. Does one hold itself?`);
    }
    budget ??= { items: MAX_ITEMS - lineage.at(-1)!.#count };
    budget.items -= items.length;
    if (budget.items < 0) {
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

/** A command that was given whole brings its own hotkeys. */
function hasHotkey({ hotkey, command }: CommandItem, wanted: string): boolean {
  if (hotkey === wanted) return true;
  return typeof command === "object" && [command.hotkey ?? []].flat().map(parseHotkey).includes(wanted);
}

/** Checks and copies what every item but a separator has, leaving out what is not given. */
function toLabeled({ label, tooltip, icon }: Partial<LabeledItem>): LabeledItem {
  return {
    label: checkString(label!, "make a menu item with the label"),
    ...tooltip !== undefined && { tooltip: String(tooltip) },
    ...icon !== undefined && { icon: checkIcon(icon, "make a menu item with the icon") },
  };
}

function toItem(
  item: MenuItemOptions,
  makeSubmenu: (items: readonly MenuItemOptions[], id: number | undefined) => Menu,
): MenuItem {
  if (item === "separator") return { kind: "separator" };
  if (typeof item !== "object" || item === null) {
    throw refusal(item, "make a menu item of", 'an object, or "separator"');
  }
  if ("kind" in item && item.kind === "separator") return { kind: "separator" };
  const { label = "dynamic" in item ? "" : undefined, tooltip, icon } = item;
  const common = toLabeled({ label, tooltip, icon });
  const action = `make the menu item ${show(label)}`;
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
