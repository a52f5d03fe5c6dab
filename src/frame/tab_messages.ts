// FW_TAB_MESSAGE, by which all that the user does to a frame's tabs reaches the frame.
import type { ToolkitMessages } from "../app/messages.ts";
import { refusal } from "../base/checks.ts";
import { pageTurnOf } from "../controls/tabs/tab_strip.ts";
import type { FrameWindow } from "./frame_window.ts";

/** What is to be done with a frame's tabs. */
export type TabMessage = ToolkitMessages["FW_TAB_MESSAGE"];

/** The message that a key stands for, if any. */
export function tabMessageFor({ children, focusedChild }: FrameWindow, hotkey: string): TabMessage | undefined {
  if (!focusedChild) return undefined;
  const turn = pageTurnOf(hotkey);
  if (turn !== 0) return { action: turn > 0 ? "next" : "previous" };
  const index = children.indexOf(focusedChild);
  if (hotkey === "Ctrl+Shift+PageDown") return { action: "reorder", index, newIndex: index + 1 };
  if (hotkey === "Ctrl+Shift+PageUp") return { action: "reorder", index, newIndex: Math.max(0, index - 1) };
}

/** Whether the tabs that a message speaks of exist. */
export function knowsTabMessage({ children }: FrameWindow, { action, index = 0, newIndex = 0 }: TabMessage): boolean {
  if (action === "new") return true;
  if (action === "next" || action === "previous") return children.length > 0;
  return children[index] !== undefined && (action !== "reorder" || newIndex >= 0);
}

/** Does what a message asks of the tabs that there are, and returns its answer. */
export function actOnTabMessage(frame: FrameWindow, message: TabMessage): unknown {
  if (!knowsTabMessage(frame, message)) return undefined;
  const { action, index = 0, newIndex = 0 } = message;
  const { children, focusedChild } = frame;
  switch (action) {
    case "next":
    case "previous": {
      const step = action === "next" ? 1 : -1;
      return frame.focusChild((children.indexOf(focusedChild!) + step + children.length) % children.length);
    }
    case "select":
      frame.focusChild(index);
      // The tab may have been at the front already, with the focus in a side pane.
      return frame.focusedChild?.focus();
    case "close":
      return children[index].closable ? children[index].close() : Promise.resolve(false);
    case "reorder":
      return frame.moveChild(index, newIndex);
    default:
      throw refusal(action, "act on the tab action", '"new", "next", "previous", "select", "close" or "reorder"');
  }
}
