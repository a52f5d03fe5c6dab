import type { App } from "../app/app.ts";
import type { AccessibleInfo } from "../ui/accessible.ts";
import { infoOf } from "../ui/observer.ts";
import type { Widget } from "../ui/widget.ts";
import { shownIn } from "../ui/widget_access.ts";
import { nameOf, shownTrees } from "./find.ts";

/** Things that are of no use without a name, whether or not they can have the focus. */
const NEED_NAME = [
  "button",
  "checkbox",
  "dialog",
  "img",
  "link",
  "menuitem",
  "menuitemcheckbox",
  "menuitemradio",
  "progressbar",
  "radio",
  "switch",
  "tab",
];

/** What a reader expects to be told of things with these roles. */
const NEED_INFO: Record<string, keyof AccessibleInfo> = {
  checkbox: "checked",
  radio: "checked",
  switch: "checked",
  slider: "value",
  spinbutton: "value",
  textbox: "text",
};

function holdsNothingToFocus(widget: Widget): boolean {
  return !shownIn(widget).some(({ focusable }) => focusable);
}

/** Whether only a pointer can work it: the program listens for presses on it, and the keyboard cannot get there. */
function isPointerOnly(widget: Widget, info: AccessibleInfo): boolean {
  const listens = widget["hasListeners"]("pointerdown") || widget["hasListeners"]("pointerup");
  return listens && !info.actions && holdsNothingToFocus(widget);
}

function* faultsOf(widget: Widget): Generator<string> {
  const { role, name, focusable } = widget;
  const info = infoOf(widget);
  if (name.trim() === "" && (focusable || NEED_NAME.includes(role))) {
    yield "needs a name: give it the option `name`, or a Label that is `for` it";
  }
  if (focusable && role === "group") yield "can have the focus, but its `role` does not say what it is";
  const needed = NEED_INFO[role];
  if (needed && info[needed] === undefined) yield `gives no \`${needed}\` in its accessibleInfo`;
  if (isPointerOnly(widget, info)) yield "takes clicks, but the keyboard cannot reach it";
}

/** A sentence for each thing on the screen that someone with a screen reader could not use. */
export function accessibilityProblems(app: App): string[] {
  return shownTrees(app).flatMap(({ root, window }) =>
    [...shownIn(root.widget)].flatMap((widget) => {
      const { x, y } = widget.windowBounds;
      return Array.from(faultsOf(widget), (fault) => `In "${window.title}" at ${x}, ${y}, ${nameOf(widget)} ${fault}`);
    })
  );
}
