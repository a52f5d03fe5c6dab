// Menu resource text: numbered menus, one item a line, fields separated by tabs.
import { parseHotkey } from "../x11/keys.ts";
import type { MenuItemOptions } from "./menu.ts";

/** The most items in a menu with all its submenus. */
export const MAX_ITEMS = 10_000;
/** The most levels in a menu, itself included. */
export const MAX_DEPTH = 16;
const MAX_TEXT_LENGTH = 1 << 20;
const MAX_ID = 0x3fffffff;

/** A submenu item whose menu is still to be looked up. */
export interface PopupReference {
  readonly label: string;
  readonly popup: number;
  readonly tooltip: string | undefined;
}

interface Line {
  readonly number: number;
  readonly item: MenuItemOptions | PopupReference;
}

interface Expansion {
  readonly items: MenuItemOptions[];
  readonly count: number;
  readonly depth: number;
}

function fault(line: number, cause: string): SyntaxError {
  return new SyntaxError(`Menu resource, line ${line}: ${cause}`);
}

function parseId(text: string, line: number): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MAX_ID) return Number(text);
  throw fault(line, `"${text}" is not a menu ID, which is a whole number from 1 to ${MAX_ID}`);
}

/** The lines of a text that are not blank, each with its number. */
export function* linesOf(text: string): Generator<[text: string, number: number]> {
  if (typeof text !== "string") throw new TypeError(`Cannot parse ${text} as a menu resource: it must be a string`);
  if (text.length > MAX_TEXT_LENGTH) {
    throw fault(1, `the text has ${text.length} characters, and the limit is ${MAX_TEXT_LENGTH}`);
  }
  for (const [index, line] of text.split(/\r\n|\r|\n/).entries()) {
    if (line.trim() !== "") yield [line.trimEnd(), index + 1];
  }
}

/** Reads one line as an item. */
export function parseLine(text: string, line: number): MenuItemOptions | PopupReference {
  const fields = text.split("\t").map((field) => field.trim());
  const [label, action, ...rest] = fields;
  const spaced = (field: string): SyntaxError =>
    fault(line, `"${field}" has spaces where tabs belong: fields are separated by tabs`);
  if (fields.length === 1) {
    throw /\s/.test(text) ? spaced(text) : fault(line, `"${label}" needs a tab and then its command`);
  }
  if (/\s/.test(action)) throw spaced(action);
  if (/\s(popup|dynamic)$/i.test(label) && /^\d+$/.test(action)) throw spaced(label);
  const keyword = action.toLowerCase();
  const allowed = keyword === "separator" ? 0 : 2;
  if (rest.length > allowed) {
    throw fault(line, `there are ${fields.length} fields, but this item has at most ${allowed + 2}`);
  }
  if (keyword === "separator") return { kind: "separator" };
  if (keyword === "dynamic") {
    if (!rest[0]) throw fault(line, "a dynamic item needs the name of its handler");
    if (/\s/.test(rest[0])) throw spaced(rest[0]);
    return { label, dynamic: rest[0], tooltip: rest[1] || undefined };
  }
  if (label === "") throw fault(line, "the item has no label");
  if (keyword === "popup") {
    if (/^\d+\s/.test(rest[0] ?? "")) throw spaced(rest[0]);
    return { label, popup: parseId(rest[0] ?? "", line), tooltip: rest[1] || undefined };
  }
  if (action === "") throw fault(line, "the item has no command; is there a tab too many?");
  const command = /^\d+$/.test(action) ? Number(action) : action;
  if (typeof command === "number" && command > 0xffffffff) {
    throw fault(line, `the command ${action} does not fit 32 bits`);
  }
  try {
    return { label, command, tooltip: rest[0] || undefined, hotkey: rest[1] ? parseHotkey(rest[1]) : undefined };
  } catch (error) {
    throw fault(line, (error as Error).message.replace(/^U/, "u"));
  }
}

/** Says that a line's submenu is not there. */
export function missingSubmenu(line: number, id: number): SyntaxError {
  return fault(line, `the submenu ${id} is missing`);
}

function readMenus(text: string): Map<number, Line[]> {
  const menus = new Map<number, Line[]>();
  let lines: Line[] | undefined;
  for (const [line, number] of linesOf(text)) {
    if (/^\d+$/.test(line.trim())) {
      const id = parseId(line.trim(), number);
      if (menus.has(id)) throw fault(number, `there is already a menu ${id}`);
      menus.set(id, lines = []);
      continue;
    }
    const item = parseLine(line, number);
    if (!lines) throw fault(number, "an item comes before the first menu ID, which is a line with only a number");
    lines.push({ number, item });
  }
  return menus;
}

/** Reads a whole resource, and returns the ID and items of its root menu. Every menu in it is checked. */
export function parseResource(text: string, root: number | undefined): { id: number; items: MenuItemOptions[] } {
  const menus = readMenus(text);
  const expanded = new Map<number, Expansion>();
  const expand = (id: number, path: number[]): Expansion => {
    const result = { items: [] as MenuItemOptions[], count: 0, depth: 1 };
    for (const { number, item } of menus.get(id)!) {
      if (typeof item === "object" && "popup" in item) {
        const { popup, ...rest } = item;
        if (!menus.has(popup)) throw missingSubmenu(number, popup);
        if (path.includes(popup)) throw fault(number, `the menus form a cycle: ${[...path, popup].join(" > ")}`);
        const inner = path.length < MAX_DEPTH ? expanded.get(popup) ?? expand(popup, [...path, popup]) : undefined;
        if (!inner || path.length + inner.depth > MAX_DEPTH) {
          throw fault(number, `menus nest deeper than the limit of ${MAX_DEPTH}`);
        }
        result.items.push({ ...rest, id: popup, items: inner.items });
        result.count += inner.count;
        result.depth = Math.max(result.depth, inner.depth + 1);
      } else {
        result.items.push(item);
      }
      if (++result.count > MAX_ITEMS) {
        throw fault(number, `with its submenus, the menu passes the limit of ${MAX_ITEMS} items`);
      }
    }
    expanded.set(id, result);
    return result;
  };
  for (const id of menus.keys()) if (!expanded.has(id)) expand(id, [id]);
  const id = root ?? menus.keys().next().value;
  if (id === undefined) throw fault(1, "there is no menu in the text");
  if (!menus.has(id)) throw new RangeError(`Cannot take menu ${id} as the root: the resource has no such menu`);
  return { id, items: expanded.get(id)!.items };
}
