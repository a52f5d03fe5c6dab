import { type DragData, type DropOptions, type DropSite, setSiteFinder } from "../app/drag/drop_sites.ts";
import { type Subscription, subscription } from "../app/emitter.ts";
import { Window } from "../app/window.ts";
import { CORE, type WindowCore } from "../app/window_core.ts";
import {
  checkArray,
  checkChoice,
  checkFunction,
  checkOptionalFunction,
  checkOptions,
  checkString,
  refusal,
} from "../base/checks.ts";
import { intersect, type Point, type Rect } from "../base/rect.ts";
import { checkImage } from "../raster/image.ts";
import { checkType, copyItems } from "../x11/clipboard.ts";
import type { DragAction } from "../x11/drag/xdnd.ts";
import { Widget } from "./widget.ts";
import { NODE, type WidgetNode } from "./widget_node.ts";
import { WidgetTree } from "./widget_tree.ts";

/** How to start a drag. */
export interface DragOptions {
  /** What a target may do. The first is the usual one; Ctrl asks for a copy and Shift for a move. `["copy"]` by default. */
  actions?: readonly DragAction[];
}

const ACTIONS: readonly DragAction[] = ["copy", "move"];
const KINDS = ["files", "text", "image"];

/** What each window and widget takes, the latest call first. */
const accepted = new WeakMap<object, readonly DropOptions[]>();

function checkPlace(place: Window | Widget, action: string): void {
  if ((place instanceof Window || place instanceof Widget) && !place.disposed) return;
  throw refusal(place, action, "a Window or Widget that is not disposed");
}

function checkActions(actions: readonly DragAction[] = ["copy"]): DragAction[] {
  if (checkArray(actions, "allow the actions").length === 0) {
    throw refusal(actions, "allow the actions", 'an array with "copy", "move" or both');
  }
  return actions.map((action) => checkChoice(action, "allow the action", ACTIONS));
}

function checkTypes(types: readonly string[]): string[] {
  if (checkArray(types, "accept the types").length === 0) throw refusal(types, "accept the types", "at least one");
  for (const type of types) {
    if (KINDS.includes(type)) continue;
    // X's own names, such as UTF8_STRING, have no small letters. A word that has is a misspelt kind.
    if (typeof type !== "string" || /^[a-z]+$|\*/.test(type)) {
      throw refusal(type, "accept the type", '"files", "text", "image" or a whole MIME type such as "text/html"');
    }
    checkType("accept", type);
  }
  return [...types];
}

/** Returns a copy, so that the program may change its own during the drag. */
function checkData(data: DragData): DragData {
  const { files = [], text, image, bytes } = data ?? {};
  for (const path of checkArray(files, "drag the files")) {
    if (typeof path !== "string" || !/^\/[^\0]*$/.test(path)) throw refusal(path, "drag the file", "an absolute path");
  }
  if (files.length === 0 && text === undefined && image === undefined && bytes === undefined) {
    throw refusal(data, "drag", "an object with files, text, an image or bytes");
  }
  return {
    files: [...files],
    text: text === undefined ? text : checkString(text, "drag the text"),
    image: image === undefined ? image : checkImage(image, "drag").clone(),
    bytes: bytes === undefined ? bytes : Object.fromEntries(copyItems("drag", bytes)),
  };
}

function shownPart(node: WidgetNode): Rect {
  const bounds = node.windowBounds;
  return node.parent ? intersect(bounds, shownPart(node.parent)) ?? bounds : bounds;
}

function findSites(core: WindowCore, { x, y }: Point): DropSite[] {
  const sites: DropSite[] = [];
  let node = core.delegate instanceof WidgetTree ? core.delegate.root.nodeAt(x, y) : undefined;
  for (; node; node = node.parent) {
    if (!node.isEnabled) continue;
    for (const options of accepted.get(node.widget) ?? []) {
      sites.push({ options, bounds: node.windowBounds, shown: shownPart(node) });
    }
  }
  const whole = { x: 0, y: 0, ...core.geometry.size };
  for (const options of accepted.get(core.window) ?? []) sites.push({ options, bounds: whole, shown: whole });
  return sites;
}

/**
 * Has a window or widget take what is dropped on it, from this program or any other, until the subscription is disposed.
 * What a widget refuses is offered to its parents, and last to its window.
 */
export function acceptDrops(target: Window | Widget, options: DropOptions): Subscription {
  checkPlace(target, "accept drops on");
  const { types, actions, onDrop } = checkOptions(options, "accept drops");
  checkFunction(onDrop, "set onDrop to");
  for (const name of ["onHover", "onLeave", "onError"] as const) checkOptionalFunction(options[name], `set ${name} to`);
  const own: DropOptions = {
    ...options,
    types: checkTypes(types),
    actions: checkActions(actions),
    // The data takes a while to come.
    onDrop: (drop) => !target.disposed && accepted.get(target)!.includes(own) && onDrop(drop),
    onLeave: () => !target.disposed && options.onLeave?.(),
  };
  setSiteFinder(findSites);
  accepted.set(target, [own, ...accepted.get(target) ?? []]);
  return subscription(() => accepted.set(target, accepted.get(target)!.filter((other) => other !== own)));
}

/**
 * Lets the user drag data to any window of any program. Call it while a button is down, as in a `dragstart` handler.
 * Resolves to what the target did, or to `undefined` if nothing took the drop. After a `"move"`, remove the original.
 */
export async function startDrag(
  source: Window | Widget,
  data: DragData,
  options: DragOptions = {},
): Promise<DragAction | undefined> {
  checkPlace(source, "start a drag from");
  const copy = checkData(data);
  const actions = checkActions(checkOptions(options, "start a drag").actions);
  const core = source instanceof Window ? source[CORE] : source[NODE].tree?.core;
  if (!core) throw refusal(source, "start a drag from", "in a window");
  const beginning = import("../app/drag/drag_session.ts").then(({ beginDrag }) =>
    beginDrag(core, source, copy, actions)
  );
  core.input.keys.hold(beginning);
  // The press ends for the window as it would by Escape, but only once all its handlers have seen the present event.
  core.runtime.loop.yieldToPromises();
  queueMicrotask(() => {
    if (!core.router.closed) core.interrupt();
  });
  return await (await beginning)?.result;
}
