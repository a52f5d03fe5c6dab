import { guarded } from "../app/emitter.ts";
import { ROUTER } from "../app/message_target.ts";
import { RUNTIME } from "../app/runtime.ts";
import type { Window } from "../app/window.ts";
import { word } from "../base/words.ts";
import { commandHotkey, commandState, runDirectly } from "../ui/commands.ts";
import type { Icon } from "../ui/icons/icons.ts";
import { type CommandItem, type DynamicItem, Menu, type MenuItem } from "./menu.ts";
import { MAX_DEPTH } from "./menu_resource.ts";

/** An item as it is at the moment that its menu opens. */
export interface Entry {
  readonly item: MenuItem;
  readonly label: string;
  readonly enabled: boolean;
  readonly checked?: boolean;
  readonly submenu?: Menu;
  readonly icon?: Icon;
  /** The item's own, or else its command's. */
  readonly hotkey?: string;
}

/** Whether choosing an entry runs a command. */
export function runs(entry: Entry): entry is Entry & { item: CommandItem } {
  return entry.item.kind === "command";
}

/** Among things that each show an item, the one that shows `item`, or else a new version of it: the same kind and label. */
export function findSuccessor<Shown>(
  candidates: readonly Shown[],
  item: MenuItem,
  itemOf: (shown: Shown) => MenuItem,
): Shown | undefined {
  const labelOf = (item: MenuItem): string => item.kind === "separator" ? "" : item.label;
  return candidates.find((shown) => itemOf(shown) === item) ??
    candidates.find((shown) => itemOf(shown).kind === item.kind && labelOf(itemOf(shown)) === labelOf(item));
}

/** The menu that a dynamic item's command has answered with, if any. */
export function toDynamicMenu(answer: unknown): Menu | undefined {
  if (answer instanceof Menu) return answer;
  if (typeof answer === "string") return new Menu(Menu.parseItems(answer));
  return Array.isArray(answer) ? new Menu(answer) : undefined;
}

/** Leaves out the separators that would separate nothing. There is always at least one entry left. */
export function tidyEntries(all: readonly Entry[]): Entry[] {
  const isItem = (entry: Entry | undefined): boolean => entry !== undefined && entry.item.kind !== "separator";
  const last = all.findLastIndex(isItem);
  if (last < 0) return [{ item: { kind: "dynamic", label: "", dynamic: 0 }, label: word("(empty)"), enabled: false }];
  return all.filter((entry, i) => isItem(entry) || (i < last && isItem(all[i - 1])));
}

/** Works out how the items of one opening of a menu look, by asking its window. */
export class EntryResolver {
  readonly #window: Window;
  readonly #sourceId: number;
  readonly #onLateItems: () => void;
  /** Each dynamic item is asked once an opening. */
  readonly #supplied = new Map<DynamicItem, Menu | undefined>();

  /** `onLateItems` is called when a dynamic item's promise has given its items. */
  constructor(window: Window, sourceId: number, onLateItems: () => void) {
    this.#window = window;
    this.#sourceId = sourceId;
    this.#onLateItems = onLateItems;
  }

  /** The entries of a popup, without separators that would separate nothing. There is always at least one. */
  entries(menu: Menu): Entry[] {
    return tidyEntries(this.#itemsOf(menu, 1).map((item) => this.#entry(item)));
  }

  /** A menu's items, with each dynamic item that has no label replaced by what it supplies. */
  #itemsOf(menu: Menu | undefined, depth: number): MenuItem[] {
    if (!menu || depth > MAX_DEPTH) return [];
    return menu.items.flatMap((item) =>
      item.kind === "dynamic" && item.label === "" ? this.#itemsOf(this.#supply(item), depth + 1) : [item]
    );
  }

  #entry(item: MenuItem): Entry {
    if (item.kind === "separator") return { item, label: "", enabled: false };
    const { label, icon } = item;
    if (item.kind === "command") {
      const hotkey = item.hotkey ??
        guarded(this.#window, (window) => commandHotkey(window, item.command), this.#window);
      return { item, label, icon, hotkey, ...commandState(this.#window, item.command, this.#sourceId) };
    }
    const submenu = (item.kind === "submenu" ? item.submenu : this.#supply(item)) ?? new Menu();
    return { item, label, icon, submenu, enabled: submenu.items.length > 0 };
  }

  #supply(item: DynamicItem): Menu | undefined {
    if (this.#supplied.has(item)) return this.#supplied.get(item);
    const window = this.#window;
    const command = item.dynamic;
    const answer = typeof command === "string" || typeof command === "number"
      ? window[ROUTER].deliver({ type: "MENU_UI_COMMAND", command, sourceId: this.#sourceId, dynamic: true })
      : runDirectly(window, command);
    this.#supplied.set(item, guarded(window, toDynamicMenu, answer));
    // A rejection has been reported already, where the handler was called.
    if (answer instanceof Promise) {
      // Items that are as good as ready should be there for a key that was typed ahead.
      window.app[RUNTIME].loop.yieldToPromises();
      answer.then((late) => {
        this.#supplied.set(item, guarded(window, toDynamicMenu, late));
        this.#onLateItems();
      }, () => {});
    }
    return this.#supplied.get(item);
  }
}
