import { checkOptions, checkString } from "./checks.ts";

let replacements = new Map<string, string>();

/**
 * Replaces the toolkit's own words, such as `{ "_Cancel": "_Abbrechen" }`, in all that is made from now on. Each key is
 * the English text. What is left out stays in English.
 */
export function setWords(words: Readonly<Record<string, string>>): void {
  const entries = Object.entries(checkOptions(words, "set the words"));
  for (const [english, text] of entries) checkString(text, `replace "${english}" with`);
  replacements = new Map(entries);
}

/** One of the toolkit's own texts in the app's language, with each `{name}` in it filled from `values`. */
export function word(english: string, values: Readonly<Record<string, string | number>> = {}): string {
  const text = replacements.get(english) ?? english;
  return text.replace(/\{(\w+)\}/g, (whole, name) => Object.hasOwn(values, name) ? String(values[name]) : whole);
}
