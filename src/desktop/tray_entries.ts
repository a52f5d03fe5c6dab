import { guarded, REPORT, type Reporter } from "../app/emitter.ts";
import type { DynamicItem, Menu, MenuItem } from "../menu/menu.ts";
import { type Entry, tidyEntries, toDynamicMenu } from "../menu/menu_entries.ts";
import { MAX_DEPTH } from "../menu/menu_resource.ts";
import {
  asCommand,
  type Command,
  commandIn,
  type CommandRef,
  type Commands,
  runDirectly,
  stateOf,
} from "../ui/commands.ts";
import { MissingCommands } from "../ui/missing_commands.ts";

/** Works out how the items of a tray icon's menu look, and runs them. There is no window to ask. */
export class TrayEntries implements Reporter {
  commands: Commands = {};
  readonly #app: Reporter;
  readonly #onChange: () => void;
  /** What each dynamic item last gave, and the number of the question whose answer is wanted. */
  readonly #supplies = new WeakMap<DynamicItem, { menu?: Menu; question: number }>();
  readonly #missing = new MissingCommands({
    names: () => Object.keys(this.commands),
    defines: (name) => Object.hasOwn(this.commands, name),
    mayChange: () => false,
  });

  /** `onChange` is called when a command has run or has given items late, so that the entries may be others. */
  constructor(app: Reporter, onChange: () => void) {
    this.#app = app;
    this.#onChange = onChange;
  }

  /** The entries of a menu as they are now, with the items that its dynamic ones last gave. */
  of(menu: Menu | undefined): Entry[] {
    const entries = tidyEntries(this.#itemsOf(menu, 1).map((item) => this.#entry(item)));
    this.#missing.warn();
    return entries;
  }

  /** Asks a menu's dynamic items anew. Those in the submenus that they give wait until these open, as they may not end. */
  renew(menu: Menu | undefined, depth = 1): void {
    if (!menu || depth > MAX_DEPTH) return;
    for (const item of menu.items) {
      if (item.kind === "submenu") this.renew(item.submenu, depth + 1);
      if (item.kind === "dynamic") this.#ask(item, depth);
    }
  }

  /** Runs a command, if it is enabled. */
  run(reference: CommandRef): void {
    const command = this.#find(reference);
    const result = command && runDirectly(this, command);
    if (result instanceof Promise) result.then(this.#onChange, this.#onChange);
    this.#onChange();
  }

  [REPORT](error: unknown): void {
    this.#app[REPORT](error);
  }

  #find(reference: CommandRef): Command | undefined {
    if (typeof reference === "object" || typeof reference === "function") return asCommand(reference);
    const command = commandIn(this.commands, reference);
    if (!command) this.#missing.note(reference);
    return command;
  }

  #itemsOf(menu: Menu | undefined, depth: number): MenuItem[] {
    if (!menu || depth > MAX_DEPTH) return [];
    return menu.items.flatMap((item) =>
      item.kind === "dynamic" && item.label === "" ? this.#itemsOf(this.#supplies.get(item)?.menu, depth + 1) : [item]
    );
  }

  #entry(item: MenuItem): Entry {
    if (item.kind === "separator") return { item, label: "", enabled: false };
    const { label, icon } = item;
    if (item.kind === "command") {
      const command = this.#find(item.command);
      return { item, label, icon, ...command ? stateOf(this, command) : { enabled: false } };
    }
    const submenu = item.kind === "submenu" ? item.submenu : this.#supplies.get(item)?.menu;
    const isUnasked = item.kind === "dynamic" && !this.#supplies.has(item);
    return { item, label, icon, submenu, enabled: isUnasked || (submenu?.items.length ?? 0) > 0 };
  }

  #ask(item: DynamicItem, depth: number): void {
    const supply = this.#supplies.get(item) ?? { question: 0 };
    this.#supplies.set(item, supply);
    supply.question++;
    const { question } = supply;
    const take = (answer: unknown): void => {
      supply.menu = guarded(this, toDynamicMenu, answer);
      if (item.label === "") this.renew(supply.menu, depth + 1);
    };
    const command = this.#find(item.dynamic);
    const answer = command && runDirectly(this, command);
    if (!(answer instanceof Promise)) return take(answer);
    // A rejection has been reported already, where the command was run.
    answer.catch(() => undefined).then((late) => {
      if (question !== supply.question) return;
      take(late);
      this.#onChange();
    });
  }
}
