import type { App } from "../app/app.ts";
import { guarded } from "../app/emitter.ts";
import type { Window } from "../app/window.ts";
import { checkString, refusal } from "../base/checks.ts";
import type { AccessibleInfo } from "./accessible.ts";
import type { Widget } from "./widget.ts";

/** Follows the widgets of an app, as the screen-reader bridge does. It should only take notes, and act after the turn. */
export interface TreeObserver {
  /** A widget was invalidated, renamed, shown or hidden, or its state changed. */
  changed(widget: Widget): void;
  /** A widget gained or lost a child, or one of them was shown or hidden. */
  childrenChanged(widget: Widget): void;
  /** The program has something to say. */
  announce(message: string, urgent: boolean): void;
}

const observers = new WeakMap<App, TreeObserver>();

/** Gives an app's widgets an observer, or takes it away. */
export function observeTrees(app: App, observer: TreeObserver | undefined): void {
  if (observer) observers.set(app, observer);
  else observers.delete(app);
}

/** The observer of an app, if it has one. */
export function observerOf(app: App): TreeObserver | undefined {
  return observers.get(app);
}

/** What a widget says of itself. What it throws goes to the app's `error` event. */
export function infoOf(widget: Widget): AccessibleInfo {
  const info = guarded(widget, () => widget["accessibleInfo"](), undefined) ?? {};
  const { tooltip } = widget;
  return info.description === undefined && tooltip && tooltip !== widget.name
    ? { ...info, description: tooltip }
    : info;
}

/** Has a screen reader say something, such as "Saved". An urgent message interrupts. With no reader it does nothing. */
export function announce(from: Widget | Window, message: string, options: { urgent?: boolean } = {}): void {
  if (typeof from?.id !== "number") throw refusal(from, "announce from", "a widget or a window");
  checkString(message, "announce");
  const window = "app" in from && "owner" in from ? from : from.window;
  if (window && !window.disposed) observerOf(window.app)?.announce(message, options.urgent === true);
}
