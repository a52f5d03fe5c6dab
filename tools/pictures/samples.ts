// Reads the code out of the manual's pages, for the pictures and for the tests that run it.
import { ROOT } from "../../tests/support/project.js";

/** A fenced block of a page. */
export interface Sample {
  readonly language: string;
  readonly code: string;
  /** The file that its first line names, as in `// main.ts`. */
  readonly file: string | undefined;
  /** The name of the picture that comes straight after it. */
  readonly picture: string | undefined;
}

/** The text of a page, by its path from the project's root. */
export function readPage(page: string): string {
  return Deno.readTextFileSync(ROOT + page);
}

/** Every fenced block of a page, in order. */
export function samplesOf(page: string): Sample[] {
  const blocks = readPage(page).matchAll(/^```(\w+).*\n([^]*?)^```$(?:\n\n!\[[^\]]+\]\(images\/([\w-]+)\.png\))?/gm);
  return Array.from(blocks, ([, language, code, picture]) => {
    return { language, code, file: /^\/\/ ([\w.]+\.ts)\n/.exec(code)?.[1], picture };
  });
}

/** The rows of at-a-glance.md: a picture's name, and the expression that it shows. */
export function glances(): { picture: string; code: string }[] {
  const rows = readPage("docs/at-a-glance.md").matchAll(/\(images\/([\w-]+)\.png\) *\| `(.+)` *\|$/gm);
  return Array.from(rows, ([, picture, code]) => ({ picture, code }));
}

/** Writes a deno.json with which the programs in a folder import this copy of the toolkit by its name. */
export function writeImportMap(folder: string): void {
  const { name, exports } = JSON.parse(Deno.readTextFileSync(`${ROOT}deno.json`));
  const imports = Object.entries<string>(exports).map(([entry, path]) => {
    return [name + entry.slice(1), new URL(`../../${path}`, import.meta.url).href];
  });
  Deno.writeTextFileSync(`${folder}/deno.json`, JSON.stringify({ imports: Object.fromEntries(imports) }));
}
