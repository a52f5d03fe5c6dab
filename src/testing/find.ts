import type { App } from "../app/app.ts";
import { RUNTIME } from "../app/runtime.ts";
import type { AccessiblePart, AccessibleParts } from "../ui/accessible.ts";
import { infoOf } from "../ui/observer.ts";
import type { Widget } from "../ui/widget.ts";
import { shownIn } from "../ui/widget_access.ts";
import { WidgetTree } from "../ui/widget_tree.ts";
import { PartWidget } from "./part_widget.ts";

/** A name to look for: all of it, a pattern, or any. */
export type NamePattern = string | RegExp | undefined;

/** In a longer list than this, the first part is taken to show which roles there are. */
const FEW_PARTS = 200;

/** The widget trees of an app's visible windows, newest first. */
export function shownTrees(app: App): WidgetTree[] {
  return [...app[RUNTIME].windows.values()].reverse()
    .flatMap(({ delegate, visible }) => visible && delegate instanceof WidgetTree ? [delegate] : []);
}

/** The visible widgets of an app, those of the newest window first. */
export function shownWidgets(app: App): Widget[] {
  return shownTrees(app).flatMap(({ root }) => [...shownIn(root.widget)]);
}

/** Whether something has a name. */
export function isNamed(thing: { name: string }, name: NamePattern): boolean {
  return name === undefined || (typeof name === "string" ? thing.name === name : thing.name.search(name) >= 0);
}

function hasRoleWithin(part: AccessiblePart, role: string): boolean {
  const { parts } = part;
  if (part.role === role) return true;
  for (let index = 0; parts && index < Math.min(parts.count, FEW_PARTS); index++) {
    if (hasRoleWithin(parts.get(index), role)) return true;
  }
  return false;
}

function* findParts(
  parent: () => Widget,
  parts: AccessibleParts | undefined,
  role: string,
  name: NamePattern,
): Generator<Widget> {
  if (!parts || (parts.count > FEW_PARTS && !hasRoleWithin(parts.get(0), role))) return;
  for (let index = 0; index < parts.count; index++) {
    const part = parts.get(index);
    const standIn = (): Widget => new PartWidget(parent(), index, part);
    if (part.role === role && isNamed(part, name)) yield standIn();
    if (part.role !== role) yield* findParts(standIn, part.parts, role, name);
  }
}

/** The visible widgets with a role and a name, and then the like among the parts that widgets paint. */
export function* findByRole(app: App, role: string, name: NamePattern): Generator<Widget> {
  for (const { root } of shownTrees(app)) {
    const widgets = [...shownIn(root.widget)];
    yield* widgets.filter((widget) => widget.role === role && isNamed(widget, name));
    for (const widget of widgets) yield* findParts(() => widget, infoOf(widget).parts, role, name);
  }
}

/** A widget as an error names it. */
export function nameOf({ role, name }: { role: string; name: string }): string {
  return name === "" ? `a ${role} with no name` : `the ${role} "${name}"`;
}

/** What is on the screen, for the error of a search that failed. */
export function inventory(app: App): string[] {
  return shownWidgets(app).filter(({ role }) => role !== "window").flatMap((widget) => {
    const { parts } = infoOf(widget);
    const { start = 0, end = parts?.count ?? 0 } = parts?.shown ?? {};
    const painted = Array.from({ length: Math.min(end - start, 5) }, (_, i) => parts!.get(start + i));
    return [widget, ...painted].filter(({ name }) => name !== "").map(({ role, name }) => `${role} "${name}"`);
  });
}
