import type { Widget } from "../ui/widget.ts";

/** The widget that has the focus, if that is `container` or lies inside it. */
export function focusWithin(container: Widget): Widget | undefined {
  if (container.focused) return container;
  for (const child of container.children) {
    const focused = focusWithin(child);
    if (focused) return focused;
  }
}

/** Brings the focus into a container: to where it `last` was, if that can still have it, or else to the first control. */
export function restoreFocus(container: Widget, last: Widget | undefined, focusFirst: () => void): void {
  if (focusWithin(container)) return;
  let holder = last;
  while (holder && holder !== container) holder = holder.parent;
  if (holder) last!.focus();
  if (!container.disposed && !last?.focused) focusFirst();
}
