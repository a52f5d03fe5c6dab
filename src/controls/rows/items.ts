import { checkOptionalFunction, refusal } from "../../base/checks.ts";

/** Items that are made or looked up only when they are needed. */
export interface ItemSource<Item> {
  /** How many there are. It is read again by `refresh`. */
  readonly count: number;
  /** The item at an index from 0. */
  get(index: number): Item;
}

/** What a list, table, tree or combo box shows: an array, which is never changed, or a count and a callback. */
export type Items<Item> = readonly Item[] | ItemSource<Item>;

/** @internal Items as they were when read: changes to the caller's array or count do not show through. */
export interface Snapshot<Item> extends ItemSource<Item> {
  /** Of an array: the items in their own order. */
  readonly array?: readonly Item[];
  /** Of a sorted array: the index there of each row. */
  readonly order?: ArrayLike<number>;
}

export const NO_ITEMS: Snapshot<never> = inOrder([]);

/** Beyond this, a position in pixels would not be exact. */
const MAX_COUNT = 1e12;

/** Reads a caller's items. */
export function snapshot<Item>(items: Items<Item>): Snapshot<Item> {
  if (Array.isArray(items)) return inOrder(items.slice());
  const source = items as ItemSource<Item>;
  if (typeof source?.get !== "function") {
    throw refusal(items, "show the items", "an array, or an object with a count and a get");
  }
  const { count } = source;
  if (Number.isInteger(count) && count >= 0 && count <= MAX_COUNT) return { count, get: (index) => source.get(index) };
  throw refusal(count, "show items with the count", `an integer from 0 to ${MAX_COUNT}`, RangeError);
}

/** An array in an order, which has the index of each row; by default in its own. */
export function inOrder<Item>(array: readonly Item[], order?: ArrayLike<number>): Snapshot<Item> {
  const get = order ? (row: number) => array[order[row]] : (row: number) => array[row];
  return { count: array.length, get, array, order };
}

/** Returns the index of one of `count` rows or columns. `action` ends in what they are, as in "select row". */
export function checkIndex(index: number, action: string, count: number): number {
  if (Number.isInteger(index) && index >= 0 && index < count) return index;
  const expected = count > 0 ? `an integer from 0 to ${count - 1}` : "one that exists, and there are none";
  throw refusal(index, action, expected, RangeError);
}

/** Throws unless each of a caller's optional callbacks is a function. */
export function checkCallbacks<Options>(options: Options, ...names: (keyof Options & string)[]): void {
  for (const name of names) checkOptionalFunction(options[name], `set the option "${name}" to`);
}

/** Longer than any row is wide; measuring the rest would be wasted. */
const MAX_TEXT = 1000;

/** A value as one line of text. */
export function lineOf(value: unknown): string {
  return String(value ?? "").slice(0, MAX_TEXT).replace(/\p{Cc}/gu, " ");
}

/** The text of an item that the program gave no `text` for. */
export function defaultText(item: unknown): string {
  const { label, name } = Object(item);
  return String((typeof item === "object" ? label ?? name ?? item : item) ?? "");
}

const TYPE_AHEAD_MS = 1000;
/** How far typing looks where each row costs a call to the program. */
export const SEARCH_LIMIT = 100_000;

/** Finds a row by the first letters of its text. */
export class TypeAhead {
  #typed = "";
  #time = -Infinity;

  /** Whether a space now would be part of a name. */
  get active(): boolean {
    return performance.now() - this.#time < TYPE_AHEAD_MS;
  }

  reset(): void {
    this.#time = -Infinity;
  }

  /** Adds typed text, and returns the next row that matches, or -1. Repeating a letter steps through its rows. */
  find(text: string, current: number, count: number, limit: number, textAt: (row: number) => string): number {
    const letter = text.toLowerCase();
    const typed = (this.active ? this.#typed : "") + letter;
    this.#typed = typed;
    const search = (prefix: string, from: number): number => {
      for (let i = 0; i < Math.min(count, limit); i++) {
        const row = (from + i) % count;
        if (textAt(row).toLowerCase().startsWith(prefix)) return row;
      }
      return -1;
    };
    let found = typed === letter ? -1 : search(typed, Math.max(0, current));
    if (found < 0 && typed.replaceAll(letter, "") === "") found = search(letter, current + 1);
    this.#time = performance.now();
    return found;
  }
}
