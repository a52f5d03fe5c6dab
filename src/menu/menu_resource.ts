// Menu resource text: numbered menus, one item a line, fields separated by tabs.
import { checkString, show } from "../base/checks.ts";
import { parseHotkey } from "../x11/keys.ts";
import type { Menu, MenuItemOptions } from "./menu.ts";

/** The most items in a menu with all its submenus. */
export const MAX_ITEMS = 10_000;
/** The most levels in a menu, itself included. */
export const MAX_DEPTH = 16;
const MAX_TEXT_LENGTH = 1 << 20;
const MAX_LINE_LENGTH = 4096;
/** The highest ID of a menu. */
export const MAX_ID = 0x3fffffff;

/** A submenu item whose menu is still to be looked up. */
interface PopupReference {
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

function spaced(line: number, field: string): SyntaxError {
  return fault(line, `"${field}" has spaces where tabs belong: fields are separated by tabs`);
}

function parseCommand(text: string, line: number): string | number {
  if (/\s/.test(text)) throw spaced(line, text);
  if (!/^\d+$/.test(text)) return text;
  if (Number(text) <= 0xffffffff) return Number(text);
  throw fault(line, `the command ${text} does not fit 32 bits`);
}

function parseId(text: string, line: number): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MAX_ID) return Number(text);
  throw fault(line, `"${text}" is not a menu ID, which is a whole number from 1 to ${MAX_ID}`);
}

/** The lines of a text that are not blank, each with its number. */
function* linesOf(text: string): Generator<[text: string, number: number]> {
  checkString(text, "parse the menu resource");
  // Read byte by byte, UTF-16 has a zero beside every tab and line end.
  if (/\0[\t\n]|[\t\n]\0/.test(text)) {
    throw fault(1, 'the text is UTF-16: save it as UTF-8, or decode it with new TextDecoder("utf-16")');
  }
  if (text.length > MAX_TEXT_LENGTH) {
    throw fault(1, `the text has ${text.length} characters, and the limit is ${MAX_TEXT_LENGTH}`);
  }
  for (const [index, line] of text.split(/\r\n|\r|\n/).entries()) {
    if (line.length > MAX_LINE_LENGTH) {
      throw fault(index + 1, `the line passes the limit of ${MAX_LINE_LENGTH} characters`);
    }
    if (line.trim() !== "") yield [line.trimEnd(), index + 1];
  }
}

/** Reads one line as an item. */
function parseLine(text: string, line: number): MenuItemOptions | PopupReference {
  const fields = text.split("\t").map((field) => field.trim());
  const [label, action, ...rest] = fields;
  if (fields.length === 1) {
    throw /\s/.test(text) ? spaced(line, text) : fault(line, `"${label}" needs a tab and then its command`);
  }
  const command = parseCommand(action, line);
  const keyword = action.toLowerCase();
  const allowed = keyword === "separator" ? 0 : 2;
  if (rest.length > allowed) {
    throw fault(line, `there are ${fields.length} fields, but this item has at most ${allowed + 2}`);
  }
  if (keyword === "separator") return { kind: "separator" };
  if (keyword === "dynamic") {
    if (!rest[0]) throw fault(line, "a dynamic item needs the name of its handler");
    return { label, dynamic: parseCommand(rest[0], line), tooltip: rest[1] || undefined };
  }
  if (label === "") throw fault(line, "the item has no label");
  if (keyword === "popup") {
    if (/^\d+\s/.test(rest[0] ?? "")) throw spaced(line, rest[0]);
    return { label, popup: parseId(rest[0] ?? "", line), tooltip: rest[1] || undefined };
  }
  if (action === "") throw fault(line, "the item has no command; is there a tab too many?");
  try {
    return { label, command, tooltip: rest[0] || undefined, hotkey: rest[1] ? parseHotkey(rest[1]) : undefined };
  } catch (error) {
    throw fault(line, (error as Error).message.replace(/^U/, "u"));
  }
}

function missingSubmenu(line: number, id: number): SyntaxError {
  return fault(line, `the submenu ${id} is missing`);
}

/** Reads lines that are only items. A `popup` line names one of `popups`. */
export function parseItemLines(text: string, popups: readonly Menu[]): MenuItemOptions[] {
  return Array.from(linesOf(text), ([line, number], index) => {
    if (index >= MAX_ITEMS) throw fault(number, `the text passes the limit of ${MAX_ITEMS} items`);
    const item = parseLine(line, number);
    if (typeof item === "string" || !("popup" in item)) return item;
    const submenu = popups.find(({ id }) => id === item.popup);
    if (!submenu) throw missingSubmenu(number, item.popup);
    return { label: item.label, tooltip: item.tooltip, items: submenu };
  });
}

function readMenus(text: string): Map<number, Line[]> {
  const menus = new Map<number, Line[]>();
  let lines: Line[] | undefined;
  for (const [line, number] of linesOf(text)) {
    if (/^\d+$/.test(line.trim())) {
      const id = parseId(line.trim(), number);
      if (menus.has(id)) throw fault(number, `there is already a menu ${id}`);
      lines = [];
      menus.set(id, lines);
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
        // "File popup" is a fair label, unless its command is the ID of a menu.
        const { label, command } = item as { label: string; command?: number };
        if (menus.has(command!) && /\spopup$/i.test(label)) throw spaced(number, label);
        result.items.push(item);
      }
      result.count++;
      if (result.count > MAX_ITEMS) {
        throw fault(number, `with its submenus, the menu passes the limit of ${MAX_ITEMS} items`);
      }
    }
    expanded.set(id, result);
    return result;
  };
  for (const id of menus.keys()) if (!expanded.has(id)) expand(id, [id]);
  const id = root ?? menus.keys().next().value;
  if (id === undefined) throw fault(1, "there is no menu in the text");
  if (!menus.has(id)) throw new RangeError(`Cannot take menu ${show(id)} as the root: the resource has no such menu`);
  return { id, items: expanded.get(id)!.items };
}
