// Numbers as people type and read them.

/** More significant digits than this are the dust of binary fractions. */
const EXACT_DIGITS = 15;
const MOST_DECIMALS = 100;
/** The zeros of the Arabic, Persian, Devanagari, Bengali and Thai digits. */
const ZEROS = [0x660, 0x6f0, 0x966, 0x9e6, 0xe50];

function decimalsOf(value: number): number {
  const [digits, exponent] = Math.abs(value).toExponential().split("e");
  return Math.max(0, Math.min(MOST_DECIMALS, digits.replace(".", "").length - 1 - Number(exponent)));
}

/** Takes the dust off a number, so that `0.1 + 0.2` is 0.3. */
export function withoutDust(value: number): number {
  return Number.isInteger(value) ? value : Number(value.toPrecision(EXACT_DIGITS));
}

/** Adds a whole number of steps as it is done on paper: the sum has no more decimals than its terms. */
export function addSteps(value: number, step: number, count: number): number {
  return Number((value + step * count).toFixed(Math.max(decimalsOf(value), decimalsOf(step))));
}

/** A number with a decimal point, and with an exponent only if it is huge or tiny. */
export function formatNumber(value: number): string {
  const text = String(value);
  return text.includes("e-") && decimalsOf(value) <= EXACT_DIGITS ? value.toFixed(decimalsOf(value)) : text;
}

function toAscii(character: string): string {
  const code = character.charCodeAt(0);
  const zero = ZEROS.find((zero) => code >= zero && code <= zero + 9);
  if (zero !== undefined) return String(code - zero);
  return { "\u2212": "-", "\u2013": "-", "\u066b": ".", "\u066c": " ", "\u2019": "'" }[character] ?? character;
}

/**
 * Reads a number with a decimal point or comma, spaces round it, and thousands set apart. A lone comma is the decimal
 * one. Gives `undefined` for anything else.
 */
export function parseNumber(typed: string): number | undefined {
  const text = [...typed.normalize("NFKC")].map(toAscii).join("").trim();
  const plain = /^([-+]?) ?(\d+(?:[.,]\d*)?|[.,]\d+)(e[-+]?\d+)?$/i.exec(text);
  const grouped = /^([-+]?) ?([1-9]\d{0,2}([ .,'])\d{3}(?:\3\d{3})*)(?:(?!\3)[.,](\d*))?$/.exec(text);
  let value = NaN;
  if (plain) value = Number(plain[1] + plain[2].replace(",", ".") + (plain[3] ?? ""));
  else if (grouped) value = Number(`${grouped[1]}${grouped[2].replace(/\D/g, "")}.${grouped[4] ?? ""}`);
  return Number.isFinite(value) ? value : undefined;
}
