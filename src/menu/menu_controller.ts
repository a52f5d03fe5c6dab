import type { Subscription } from "../app/emitter.ts";
import type { KeyEvent, PointerEvent } from "../app/events.ts";
import type { Timer } from "../app/timers.ts";
import type { Window } from "../app/window.ts";
import type { Point, Rect } from "../base/rect.ts";
import { runCommand } from "../ui/commands.ts";
import { isMnemonicKey, parseLabel } from "../ui/mnemonic.ts";
import { type Placement, PopupSession, type PopupWindow } from "../ui/popup.ts";
import type { Widget } from "../ui/widget.ts";
import { NODE } from "../ui/widget_node.ts";
import type { WidgetTree } from "../ui/widget_tree.ts";
import type { CommandItem, Menu } from "./menu.ts";
import { EntryResolver, runs } from "./menu_entries.ts";
import { MenuList, type MenuListener } from "./menu_list.ts";
import type { MenuRow } from "./menu_row.ts";

/** What a menu bar adds to its menus. */
export interface MenuHost {
  /** Takes a key that the open menus had no use for. */
  onKey?(event: KeyEvent): void;
  /** Runs once, when the menus have closed, with the item that was chosen. */
  onEnd(chosen: CommandItem | undefined): void;
  readonly passThrough?: Widget;
}

/** How a menu is opened. */
export interface MenuOpening {
  /** What a screen reader calls it. */
  readonly name: string;
  readonly byKeyboard: boolean;
  /** Shows in the status bar until an item is selected. */
  readonly hint?: string;
}

/** One open menu. */
interface Level {
  readonly list: MenuList;
  readonly popup: PopupWindow;
  readonly resolver: EntryResolver;
  menu: Menu;
  changes: Subscription;
  /** Whether its menu has changed since the list was filled. */
  stale: boolean;
}

const SUBMENU_DELAY_MS = 120;
/** How long a pointer that is heading for a submenu may pause over another item. */
const AIM_MS = 300;
/** How far a hand strays, in logical pixels. */
const SLACK = 8;

/** Whether `to` lies in the wedge from a little behind `from` to the near edge of a rectangle. */
function aimsAt(from: Point, to: Point, target: Rect, slack: number): boolean {
  const rightwards = from.x < target.x;
  const start = rightwards ? from.x - slack : from.x + slack;
  const edge = rightwards ? target.x : target.x + target.width;
  const progress = (to.x - start) / (edge - start);
  if (!(progress > 0 && progress <= 1)) return false;
  const y = from.y + (to.y - from.y) / progress;
  return y >= target.y - 3 * slack && y <= target.y + target.height + 3 * slack;
}

/** Works a stack of popup menus by pointer and keyboard, from the first one's opening until one item is chosen. */
export class MenuController implements MenuListener {
  readonly #source: Widget;
  readonly #tree: WidgetTree;
  readonly #window: Window;
  readonly #host: MenuHost;
  readonly #session: PopupSession;
  readonly #levels: Level[] = [];
  #chosen: CommandItem | undefined;
  #pending: Timer | undefined;
  /** Where the pointer last was on a selected row. */
  #lastPoint: Point | undefined;
  /** False until the pointer has moved or been pressed: the release of the click that opened a menu chooses nothing. */
  #armed = false;
  #byKeyboard = false;

  constructor(source: Widget, host: MenuHost) {
    this.#source = source;
    this.#host = host;
    this.#session = new PopupSession(source, {
      passThrough: host.passThrough,
      onKey: (event) => {
        this.#onKey(event);
        return true;
      },
      onReleaseOutside: () => {
        if (this.#armed || host.passThrough) this.end();
      },
      onEnd: () => this.#ended(),
    });
    this.#tree = source[NODE].tree!;
    this.#window = this.#tree.window;
  }

  /** Shows a menu in place of any that are open; with none, only closes them. */
  show(menu: Menu | undefined, placement: Placement, { name, byKeyboard, hint }: MenuOpening): void {
    this.#byKeyboard = byKeyboard;
    this.#tree.showsMnemonics = byKeyboard;
    this.#close(0);
    this.#tree.showHint(hint);
    if (menu) this.#open(name, menu, placement, byKeyboard);
  }

  /** Has the first popup show a new version of its menu, and stay as the user has it. */
  replaceMenu(menu: Menu | undefined): void {
    if (menu && this.#levels.length > 0) this.#follow(this.#levels[0], menu);
  }

  /** Closes the menus, then runs an item's command. */
  choose(item: CommandItem): void {
    this.#chosen = item;
    this.end();
    runCommand(this.#window, item.command, this.#source.id);
  }

  end(): void {
    this.#session.end();
  }

  pointer(list: MenuList, row: MenuRow | undefined, event: PointerEvent): void {
    const depth = this.#depthOf(list);
    if (depth < 0) return;
    if (event.type === "pointermove") this.#hover(depth, row);
    else if (event.type === "pointerleave") this.#leave(depth);
    else if (event.type === "pointerdown") this.#press(depth, row);
    else if (event.type === "pointerup" && this.#armed && row && runs(row.entry)) this.choose(row.entry.item);
  }

  scrolled(list: MenuList): void {
    this.#select(this.#depthOf(list), undefined);
  }

  activated(list: MenuList, row: MenuRow): void {
    const depth = this.#depthOf(list);
    if (depth < 0) return;
    this.#reach(depth, row);
    this.#activate(row);
  }

  catchUp(list: MenuList): void {
    const level = this.#levels[this.#depthOf(list)];
    if (!level?.stale) return;
    const entries = level.resolver.entries(level.menu);
    level.stale = false;
    // Asking for the items' states ran the program's code, which may have closed the menu.
    const depth = this.#depthOf(list);
    if (depth < 0) return;
    list.setEntries(entries);
    level.popup.fit();
    const next = this.#levels[depth + 1];
    const submenu = list.selected?.entry.submenu;
    if (!next) return;
    if (!submenu) return this.#select(depth, list.selected);
    list.markExpanded(true);
    this.#follow(next, submenu);
  }

  /** Changes wait for the end of the turn or the next key: they come in runs, and from the code that is being asked. */
  #markStale(level: Level | undefined): void {
    if (!level) return;
    level.stale = true;
    level.list.askToCatchUp();
  }

  #follow(level: Level, menu: Menu): void {
    if (menu === level.menu) return;
    level.changes.dispose();
    level.menu = menu;
    level.changes = menu.on("change", () => this.#markStale(level));
    this.#markStale(level);
  }

  #open(name: string, menu: Menu, placement: Placement, selectFirst: boolean): void {
    const depth = this.#levels.length;
    const changed = (): void => this.#markStale(this.#levels.find((level) => level.resolver === resolver));
    const resolver: EntryResolver = new EntryResolver(this.#window, this.#source.id, changed);
    const list = new MenuList(name, resolver.entries(menu), this);
    // Asking for the items' states ran the program's code, which may have closed the window.
    if (!this.#session.active) return;
    const popup = this.#session.open(list, placement);
    popup.tree.showsMnemonics = this.#byKeyboard;
    this.#levels.at(-1)?.list.markExpanded(true);
    this.#levels.push({ list, popup, resolver, menu, changes: menu.on("change", changed), stale: false });
    // A list of choices that scrolls opens at the current one.
    const current = list.overflows &&
      list.rows.find((row) => row.role === "menuitemradio" && row.checked && row.enabled);
    if (current) this.#reach(depth, current);
    else if (selectFirst) this.#step(1);
  }

  #depthOf(list: MenuList): number {
    return this.#levels.findIndex((level) => level.list === list);
  }

  #close(keep: number): void {
    this.#pending?.dispose();
    for (const { changes } of this.#levels.splice(keep)) changes.dispose();
    this.#session.close(keep);
    this.#levels.at(-1)?.list.markExpanded(false);
  }

  #ended(): void {
    this.#close(0);
    this.#tree.showsMnemonics = false;
    this.#tree.showHint(undefined);
    this.#host.onEnd(this.#chosen);
  }

  #select(depth: number, row: MenuRow | undefined): void {
    this.#close(depth + 1);
    this.#levels[depth].list.selected = row;
    const item = row?.entry.item;
    this.#tree.showHint(item && "tooltip" in item ? item.tooltip : undefined);
  }

  #openSubmenu(selectFirst: boolean): boolean {
    const list = this.#levels.at(-1)?.list;
    const row = list?.selected;
    if (!list || !row?.entry.submenu) return false;
    this.#pending?.dispose();
    this.#open(row.name, row.entry.submenu, { anchor: list.anchorOf(row), side: "beside" }, selectFirst);
    return true;
  }

  #hover(depth: number, row: MenuRow | undefined): void {
    const from = this.#lastPoint;
    const to = this.#session.pointer!;
    const slack = this.#tree.style.px(SLACK);
    const { anchor } = this.#levels[0].popup;
    this.#armed ||= anchor.height > 0 || Math.hypot(to.x - anchor.x, to.y - anchor.y) > slack;
    const submenu = this.#levels[depth + 1]?.popup;
    const arrive = (): void => {
      this.#lastPoint = to;
      // The menu may have changed during a pause, which makes its rows anew.
      if (row?.disposed) row = this.#levels[depth].list.rowOf(row.entry.item);
      this.#select(depth, row);
      if (row?.entry.submenu) this.#pending = this.#window.after(SUBMENU_DELAY_MS, () => this.#openSubmenu(false));
    };
    if (row === this.#levels[depth].list.selected && (from || submenu)) {
      this.#lastPoint = to;
      if (submenu) this.#pending?.dispose();
    } else if (submenu && from && aimsAt(from, to, submenu.bounds, slack)) {
      this.#pending?.dispose();
      this.#pending = this.#window.after(AIM_MS, arrive);
    } else arrive();
  }

  #leave(depth: number): void {
    this.#pending?.dispose();
    if (depth === this.#levels.length - 1) this.#select(depth, undefined);
  }

  #press(depth: number, row: MenuRow | undefined): void {
    this.#armed = true;
    if (row && row === this.#levels[depth].list.selected && depth + 1 < this.#levels.length) return;
    this.#select(depth, row);
    this.#openSubmenu(false);
  }

  #onKey(event: KeyEvent): void {
    for (const { list } of [...this.#levels]) this.catchUp(list);
    if (!this.#session.active) return;
    const depth = this.#levels.length - 1;
    const { hotkey } = event;
    this.#lastPoint = undefined;
    this.#byKeyboard = true;
    this.#tree.showsMnemonics = true;
    for (const { popup } of this.#levels) popup.tree.showsMnemonics = true;
    // The key that opened a menu may still be held, and must not go on to choose from it or close it.
    if (event.repeat && !["Up", "Down", "Left", "Right", "Tab"].includes(event.key)) return;
    if (hotkey === "F10" || hotkey === "Menu" || (hotkey === "Escape" && depth <= 0)) return this.end();
    if (depth < 0 || !this.#navigate(event, depth)) this.#host.onKey?.(event);
  }

  #navigate(event: KeyEvent, depth: number): boolean {
    const { list } = this.#levels[depth];
    const { hotkey } = event;
    const enters = hotkey === "Enter" || hotkey === "Space";
    // A submenu that the pointer opened has nothing selected yet.
    const arrives = depth > 0 && !list.selected && (enters || hotkey === "Right");
    if (hotkey === "Down" || hotkey === "Tab" || arrives) this.#step(1);
    else if (hotkey === "Up" || hotkey === "Shift+Tab") this.#step(-1);
    else if (hotkey === "Home" || hotkey === "PageUp") this.#reach(depth, list.rows.find((row) => row.enabled));
    else if (hotkey === "End" || hotkey === "PageDown") this.#reach(depth, list.rows.findLast((row) => row.enabled));
    else if (enters) this.#activate(list.selected);
    else if (hotkey === "Right") return this.#openSubmenu(true);
    else if (hotkey === "Left" || hotkey === "Escape") {
      if (depth === 0) return false;
      this.#select(depth - 1, this.#levels[depth - 1].list.selected);
    } else return this.#pickByLetter(event, list);
    return true;
  }

  #reach(depth: number, row: MenuRow | undefined): void {
    this.#select(depth, row);
    row?.scrollIntoView();
  }

  /** Selects the next of `rows` in the last menu, by default of all that are enabled, going round at the ends. */
  #step(direction: 1 | -1, rows?: MenuRow[]): void {
    const depth = this.#levels.length - 1;
    const { list } = this.#levels[depth];
    const choices = rows ?? list.rows.filter((row) => row.enabled);
    const index = choices.indexOf(list.selected!);
    this.#reach(depth, choices.at((index < 0 && direction < 0 ? -1 : index + direction) % choices.length));
  }

  /** A mnemonic that one item has chooses it. Any other letter goes round the items that have it or start with it. */
  #pickByLetter(event: KeyEvent, list: MenuList): boolean {
    const matching = (letter: (row: MenuRow) => string): MenuRow[] =>
      list.rows.filter((row) => row.enabled && isMnemonicKey(event, letter(row), true));
    const marked = matching((row) => parseLabel(row.entry.label).mnemonic);
    const rows = marked.length > 0 || event.alt ? marked : matching((row) => row.name.slice(0, 1));
    if (rows.length > 0) this.#step(1, rows);
    if (marked.length === 1) this.#activate(marked[0]);
    return rows.length > 0;
  }

  #activate(row: MenuRow | undefined): void {
    if (row && runs(row.entry)) this.choose(row.entry.item);
    else this.#openSubmenu(true);
  }
}
