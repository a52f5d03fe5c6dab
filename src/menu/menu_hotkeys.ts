import type { KeyEvent } from "../app/events.ts";
import { commandState, commitTyping, runCommand } from "../ui/commands.ts";
import type { Widget } from "../ui/widget.ts";
import type { Menu } from "./menu.ts";

/** Runs the first enabled item that has a key as its hotkey, in the menu of a bar or button. True if the key is spent. */
export function runMenuHotkey(source: Widget, menu: Menu | undefined, event: KeyEvent): boolean {
  const window = source.window!;
  const items = menu?.findHotkey(event) ?? [];
  // What is typed may be just what enables the command.
  for (const { command } of items) commitTyping(window, command);
  if (window.disposed) return true;
  const item = items.find(({ command }) => commandState(window, command, source.id).enabled);
  if (item) runCommand(window, item.command, source.id);
  return item !== undefined;
}
