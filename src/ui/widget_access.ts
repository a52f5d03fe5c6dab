// What a few controls need of the widget tree, and that is too particular to promise as a member of Widget.
import type { Widget } from "./widget.ts";
import { NODE } from "./widget_node.ts";

/** Has a label name a control. */
export function linkLabel(label: Widget, control: Widget): void {
  control[NODE].labelledBy = label;
}

/** Shows or hides a child that its parent places at once, such as a scroll bar, without laying the window out. */
export function showWithoutLayout(child: Widget, visible: boolean): void {
  child[NODE].visible = visible;
}

/** Does now the layout that waits for the end of the turn, so that sizes can be read. During a layout it does nothing. */
export function layOutNow(widget: Widget): void {
  widget[NODE].tree?.core.layOutIfAsked();
}

/** Whether a press or a popup has the pointer of a widget's window. Nothing should then move from under it. */
export function isPointerBusy(widget: Widget): boolean {
  const { tree } = widget[NODE];
  return tree?.pointer.captured !== undefined || tree?.popups !== undefined;
}

/**
 * The widget inside `container` that the user or the program gave the focus. One that only inherited it, from a widget
 * that was disabled, hidden or removed, does not count: nothing should scroll for that.
 */
export function chosenFocusIn(container: Widget): Widget | undefined {
  const focus = container[NODE].tree?.focus;
  if (!focus || focus.inherited || !container[NODE].contains(focus.current)) return undefined;
  return focus.current?.widget;
}

/** Whether a control should show its focus ring: it has the focus, and its window has the keyboard. */
export function showsFocus(widget: Widget): boolean {
  return widget.focused && widget.enabled && widget.window!.focused;
}

/** Has a field commit what is typed in it before a command runs or its window closes, as it does on losing the focus. */
export function commitsTypingBy(field: Widget, commit: () => void): void {
  field[NODE].commitTyping = commit;
}

/** Has a focusable widget get the focus only by Tab or its own `focus()`, as a toolbar does. */
export function focusOnlyOnRequest(widget: Widget): void {
  widget[NODE].focusOnRequest = true;
}

/** Gives the focus back from such a widget to the one that had it before, and returns false if there is none. */
export function returnFocus(widget: Widget): boolean {
  const focus = widget[NODE].tree?.focus;
  const subject = focus?.subject;
  if (!focus || !subject?.takesInput || subject === focus.current) return false;
  focus.set(subject);
  return true;
}

/** Has a focusable widget that nobody works in, such as a divider, be passed over when the focus needs a new place. */
export function neverInheritFocus(widget: Widget): void {
  widget[NODE].neverInheritsFocus = true;
}

/** A widget and all inside it that is visible. */
export function* shownIn(widget: Widget | undefined): Generator<Widget> {
  if (!widget?.visible) return;
  yield widget;
  for (const child of widget.children) yield* shownIn(child);
}
