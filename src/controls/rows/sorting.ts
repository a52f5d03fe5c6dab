import { inOrder, type Snapshot } from "./items.ts";
import type { TableColumn } from "./row_options.ts";

/** What a column sorts an array by: a value for each index, and how two of those compare. */
export interface Ordering {
  valueAt(index: number): unknown;
  compare(a: unknown, b: unknown): number;
}

/** Text that sorts by the number that it starts with. */
class NumberedText {
  readonly number: number;
  readonly text: string;

  constructor(number: number, text: string) {
    this.number = number;
    this.text = text;
  }
}

/** A sign and a currency symbol in either order, digits with any separators, and an exponent. */
const LEADING_NUMBER = /^\s*([-+−]?\p{Sc}?\s?[-−]?)(\d+(?:(?:[.,]\d|['’\u00a0\u202f]\d{3})\d*)*)(e[-+]?\d+\b)?/iu;
const GROUPED_BY_COMMAS = /^[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d+)?$/;
const GROUPED_BY_POINTS = /^[1-9]\d{0,2}(\.\d{3})+(,\d+)?$/;

let collator: Intl.Collator | undefined;
let localeHasDecimalComma: boolean | undefined;

function compareTexts(a: string, b: string): number {
  collator ??= new Intl.Collator(undefined, { numeric: true });
  return collator.compare(a, b);
}

/** Digits with separators as JavaScript writes them. The locale decides only what could be either, such as 1,234. */
function plainDigits(digits: string): string {
  const separators = digits.match(/[.,]/g)?.join("") ?? "";
  if (separators === "") return digits;
  localeHasDecimalComma ??= (0.5).toLocaleString().includes(",");
  if (GROUPED_BY_COMMAS.test(digits) && (separators !== "," || !localeHasDecimalComma)) {
    return digits.replaceAll(",", "");
  }
  if (GROUPED_BY_POINTS.test(digits) && (separators.includes(",") || localeHasDecimalComma)) {
    return digits.replaceAll(".", "").replace(",", ".");
  }
  // With more separators it is a version, an address or a date, whose later parts are compared as text.
  return separators.length === 1 ? digits.replace(",", ".") : digits.split(/[.,]/)[0];
}

/** A value in the form that {@linkcode compareKeys} takes, worked out once for each row. */
function sortKey(value: unknown): unknown {
  if (typeof value !== "string") {
    const plain = value instanceof Date ? value.getTime() : value;
    return plain === null || Number.isNaN(plain) ? undefined : plain;
  }
  if (/^\p{L}/u.test(value)) return value;
  const [, sign, digits, exponent = ""] = LEADING_NUMBER.exec(value) ?? [];
  if (digits === undefined) return compareTexts(value, "0") < 0 ? new NumberedText(-Infinity, value) : value;
  const size = Number(plainDigits(digits.replace(/[^\d.,]/g, "")) + exponent);
  return new NumberedText(/[-−]/.test(sign) ? -size : size, value);
}

/** Missing values come first, then text that starts with a mark, then numbers, then other text. */
function compareKeys(a: unknown, b: unknown): number {
  if (typeof a === "string") return typeof b === "string" ? compareTexts(a, b) : 1;
  if (typeof b === "string") return -1;
  if (a === undefined || b === undefined) return Number(b === undefined) - Number(a === undefined);
  const first = (a instanceof NumberedText ? a.number : a) as number;
  const second = (b instanceof NumberedText ? b.number : b) as number;
  if (first < second) return -1;
  if (first > second) return 1;
  if (a instanceof NumberedText) return b instanceof NumberedText ? compareTexts(a.text, b.text) : 1;
  return b instanceof NumberedText ? -1 : 0;
}

/** How a column orders an array. */
export function ordering<Item>(array: readonly Item[], column: TableColumn<Item>, descending: boolean): Ordering {
  const { compare, field, text } = column;
  const ascending = compare as Ordering["compare"] | undefined ?? compareKeys;
  return {
    valueAt(index) {
      const item = array[index];
      if (compare) return item;
      return sortKey(field === undefined ? text?.(item) : item?.[field]);
    },
    compare: descending ? (a, b) => -ascending(a, b) : ascending,
  };
}

/** An array's rows sorted by a column, or with none in their own order. A callback's rows stay as they are. */
export function sortedBy<Item>(
  rows: Snapshot<Item>,
  column: TableColumn<Item> | undefined,
  descending = false,
): Snapshot<Item> {
  const { array } = rows;
  if (!array) return rows;
  if (!column) return inOrder(array);
  const { valueAt, compare } = ordering(array, column, descending);
  const order = [...array.keys()];
  const values = order.map(valueAt);
  return inOrder(array, order.sort((a, b) => compare(values[a], values[b])));
}
