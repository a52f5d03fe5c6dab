import { guarded, type Reporter } from "../app/emitter.ts";
import { KeyEvent } from "../app/events.ts";
import { ROUTER } from "../app/message_target.ts";
import type { CommandId, CommandState, ToolkitMessage } from "../app/messages.ts";
import { RUNTIME } from "../app/runtime.ts";
import type { Window } from "../app/window.ts";
import { CORE } from "../app/window_core.ts";
import { refusal } from "../base/checks.ts";
import { parseHotkey } from "../x11/keys.ts";
import type { WidgetTree } from "./widget_tree.ts";

/** One action, behind any number of menu items, hotkeys and buttons. */
export interface Command {
  /** Does it, and may be async. For a dynamic menu item, returns the items instead. */
  run(): void;
  /** Whether it can run now. True by default. */
  enabled?: boolean | (() => boolean);
  /** Whether it is on. Giving this makes its menu item a check item. */
  checked?: boolean | (() => boolean);
  /** The key that runs it, such as `"Ctrl+Z"`, or several. Menus and toolbars show the first. */
  hotkey?: string | readonly string[];
}

/** Commands by name or number. A bare function is a command that is always enabled. */
export type Commands = Record<CommandId, Command | (() => void)>;

/** What a menu item or button runs: a command that its window looks up, or the command itself. */
export type CommandRef = CommandId | Command | (() => void);

const DISABLED: CommandState = { enabled: false };

const leavingTyping = new WeakSet<object>();

function checkRunnable(command: Command | (() => void), action: string, expected: string): void {
  if (typeof asCommand(command)?.run !== "function") throw refusal(command, action, expected);
  hotkeysOf(asCommand(command));
}

/** Returns `command` if it could be run. `action` is whole, as in "make a button". */
export function checkCommand(command: CommandRef, action: string): CommandRef {
  const isId = typeof command === "number" ? command === command >>> 0 : typeof command === "string" && command !== "";
  if (isId) return command;
  const expected = "a name, a whole number, a function or an object with a run function";
  checkRunnable(command as Command, `${action} with the command`, expected);
  return command;
}

/** Returns a copy of `commands` if every one could be run. */
export function checkCommands(commands: Commands): Commands {
  if (typeof commands !== "object" || commands === null) {
    throw refusal(commands, "set the commands to", "an object of commands by name");
  }
  for (const [name, command] of Object.entries(commands)) {
    checkRunnable(command, `set the command "${name}" to`, "a function, or an object with a run function");
  }
  return { ...commands };
}

/** A command out of a table, which inherits none. */
export function commandIn(commands: Commands | undefined, id: CommandId): Command | undefined {
  return commands && Object.hasOwn(commands, id) ? asCommand(commands[id]) : undefined;
}

/** A bare function as a command. */
export function asCommand(command: Command | (() => void)): Command {
  return typeof command === "function" ? { run: command } : command;
}

function hotkeysOf(command: Command | undefined): string[] {
  return [command?.hotkey ?? []].flat().map(parseHotkey);
}

/** Whether a key is one of a command's hotkeys. */
export function isHotkeyOf(command: Command | (() => void), event: KeyEvent): boolean {
  return hotkeysOf(asCommand(command)).some((hotkey) => KeyEvent.hotkeysOf(event).includes(hotkey));
}

/** The hotkey that a menu item or button should show for a command, if the command has one. */
export function commandHotkey(window: Window, command: CommandRef): string | undefined {
  if (typeof command === "object" || typeof command === "function") return hotkeysOf(asCommand(command))[0];
  return hotkeysOf((window[CORE].delegate as WidgetTree | undefined)?.findCommand(command))[0];
}

/** The enabled command in a window's tables that a key runs. The key's best reading wins, and then the first table. */
export function commandForKey(window: Window, tables: readonly Commands[], event: KeyEvent): CommandId | undefined {
  const names = [...new Set(tables.flatMap(Object.keys))];
  for (const hotkey of KeyEvent.hotkeysOf(event)) {
    for (const name of names) {
      const command = commandInTables(tables, name)!;
      if (hotkeysOf(command).includes(hotkey) && stateOf(window, command).enabled) {
        return /^\d+$/.test(name) ? Number(name) : name;
      }
    }
  }
}

/** A command out of the first table that has it. */
export function commandInTables(tables: readonly Commands[], id: CommandId): Command | undefined {
  return commandIn(tables.find((table) => Object.hasOwn(table, id)), id);
}

function readState(command: Command): CommandState {
  const enabled = typeof command.enabled === "function" ? command.enabled() : command.enabled ?? true;
  const checked = typeof command.checked === "function" ? command.checked() : command.checked;
  return { enabled: Boolean(enabled), checked: command.checked === undefined ? undefined : Boolean(checked) };
}

/** How a command is now. One whose functions throw is disabled. */
export function stateOf(reporter: Reporter, command: Command): CommandState {
  return guarded(reporter, readState, command) ?? DISABLED;
}

/** Runs a command that needs no looking up, and returns its result, or false if it is disabled. */
export function runDirectly(reporter: Reporter, given: Command | (() => void)): unknown {
  const command = asCommand(given);
  return stateOf(reporter, command).enabled && guarded(reporter, () => command.run(), undefined);
}

/** Asks a window how a command's menu item or button should look. */
export function commandState(window: Window, command: CommandRef, sourceId: number): CommandState {
  if (typeof command === "object" || typeof command === "function") return stateOf(window, asCommand(command));
  const answer = window[ROUTER].deliver({ type: "MENU_UI_COMMAND", command, sourceId });
  if (typeof answer !== "object" || answer === null || answer instanceof Promise) return { enabled: answer === true };
  const { enabled = true, checked } = answer as Partial<CommandState>;
  return { enabled: Boolean(enabled), checked: checked === undefined ? undefined : Boolean(checked) };
}

/** Marks a command that acts on the text being typed, or passes on to another, so that nothing is committed for it. */
export function leavesTyping(command: Command): Command {
  leavingTyping.add(command);
  return command;
}

/** Commits what the user is typing in a window, so that a command finds what the user sees. A handler may close the window. */
export function commitTyping(window: Window | undefined, command?: CommandRef): void {
  if (typeof command === "object" && leavingTyping.has(command)) return;
  const id = typeof command === "string" || typeof command === "number" ? command : undefined;
  (window?.[CORE].delegate as WidgetTree | undefined)?.commitTyping(id);
}

/** Runs a command in a window, if it is enabled. */
export function runCommand(window: Window, command: CommandRef, sourceId: number): void {
  commitTyping(window, command);
  if (window.disposed) return;
  // What an async handler does first should happen before the next key is read.
  window.app[RUNTIME].loop.yieldToPromises();
  if (typeof command === "object" || typeof command === "function") runDirectly(window, command);
  else window[ROUTER].deliver({ type: "MENU_COMMAND", command, sourceId, windowId: window.id });
}

/** Has a window answer the two command messages: from `find` first, then from the program's message handlers. */
export function routeCommands(
  window: Window,
  find: (id: CommandId) => Command | undefined,
  hasSource: (id: number) => boolean,
  onMissing: (id: CommandId) => void,
): void {
  const router = window[ROUTER];
  const ask = <M>(handlers: ((message: M) => unknown)[], message: M): unknown => {
    for (const handler of handlers) {
      const answer = guarded(window, handler, message);
      if (answer !== undefined) return answer;
    }
  };
  const knows = ({ command, sourceId }: ToolkitMessage<"MENU_COMMAND" | "MENU_UI_COMMAND">): boolean =>
    (!sourceId || hasSource(sourceId)) && commandState(window, command, 0).enabled;
  router.define("MENU_COMMAND", {
    route(message, handlers) {
      const command = find(message.command);
      if (!command) return ask(handlers, message);
      if (!stateOf(window, command).enabled) return false;
      guarded(window, () => command.run(), undefined);
      return true;
    },
    knows,
  });
  router.define("MENU_UI_COMMAND", {
    route(message, handlers) {
      const command = find(message.command);
      if (command) return message.dynamic ? runDirectly(window, command) : stateOf(window, command);
      const answer = ask(handlers, message);
      if (answer !== undefined) return answer;
      const handled = !message.dynamic && router.handles("MENU_COMMAND");
      if (!handled && message.sourceId) onMissing(message.command);
      return handled;
    },
    knows: (message) => !message.dynamic && knows(message),
  });
}
