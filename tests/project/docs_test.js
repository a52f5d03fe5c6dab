import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { ICON_NAMES } from "../../src/ui/icons/icons.ts";
import { readPage } from "../../tools/pictures/samples.ts";
import { mustRun } from "../support/programs.js";
import { filesUnder, ROOT } from "../support/project.js";
import { scratchFolder } from "../support/scratch.js";

const pages = ["README.md", ...filesUnder("docs").filter((path) => path.endsWith(".md"))];
const entryPoints = Object.values(JSON.parse(Deno.readTextFileSync(`${ROOT}deno.json`)).exports);

Deno.test("the code in the docs and in doc comments type-checks", async () => {
  await mustRun(Deno.execPath(), ["check", "--quiet", "--doc-only", ...pages]);
  await mustRun(Deno.execPath(), ["check", "--quiet", "--doc", "mod.ts", "ffi", "src"]);
});

Deno.test("that check fails on a wrong example", async () => {
  using folder = scratchFolder();
  await Deno.writeTextFile(
    `${folder.path}/page.md`,
    '```ts\nimport { App } from "@x11wb/toolkit";\nApp.opne();\n```\n',
  );
  const args = ["check", "--config", `${ROOT}deno.json`, "--doc-only", `${folder.path}/page.md`];
  await assert.rejects(mustRun(Deno.execPath(), args), /'opne' does not exist/);
});

Deno.test("every export is documented", async () => {
  await mustRun(Deno.execPath(), ["doc", "--lint", ...entryPoints]);
});

/** A page without its code, in which brackets and number signs mean something else. */
function proseOf(page) {
  return readPage(page).replace(/^```[^]*?^```$/gm, "");
}

/** The anchors that GitHub gives to a page's headings. */
function anchorsOf(page) {
  const headings = Array.from(proseOf(page).matchAll(/^#+ (.+)/gm), ([, heading]) => heading);
  return headings.map((heading) => heading.toLowerCase().replace(/[^\p{L}\d _-]/gu, "").replaceAll(" ", "-"));
}

/** Where a page's links and pictures lead within the project. */
function linksOf(page) {
  return Array.from(proseOf(page).matchAll(/(?:\]\(|\b(?:src|srcset|href)=")([^):"]+)[)"]/g), ([, target]) => {
    const { pathname, hash } = new URL(target, `file:///${page}`);
    return { page, target, path: pathname.slice(1), anchor: hash.slice(1) };
  });
}

function leadsSomewhere({ path, anchor }) {
  return existsSync(ROOT + path) && (anchor === "" || anchorsOf(path).includes(anchor));
}

Deno.test("links in the docs lead to files and headings that exist", () => {
  const broken = pages.flatMap(linksOf).filter((link) => !leadsSomewhere(link));
  assert.deepEqual(broken.map(({ page, target }) => `${page} links to ${target}`), []);
  assert.equal(leadsSomewhere({ path: "docs/menus.md", anchor: "no-such-heading" }), false);
});

Deno.test("the README lists every page, and every picture is shown on some page", () => {
  const listed = linksOf("README.md").map(({ path }) => path);
  assert.deepEqual(pages.slice(1).filter((page) => !listed.includes(page)), []);
  const shown = pages.flatMap(linksOf).map(({ path }) => path);
  assert.deepEqual(filesUnder("docs/images").filter((picture) => !shown.includes(picture)), []);
});

/** The pieces of code in a page from a heading to its end. */
function listedUnder(page, heading) {
  return Array.from(readPage(page).split(`\n## ${heading}\n`)[1].matchAll(/`([^`]+)`/g), ([, text]) => text);
}

Deno.test("the page on languages lists exactly the toolkit's words", () => {
  const calls = filesUnder("src").flatMap((path) => [...readPage(path).matchAll(/\bword\(\s*("(?:[^"\\]|\\.)*")/g)]);
  const used = new Set(calls.map(([, literal]) => JSON.parse(literal)));
  const listed = new Set(listedUnder("docs/languages.md", "The words"));
  const differences = { missing: [...used.difference(listed)], unused: [...listed.difference(used)] };
  assert.deepEqual(differences, { missing: [], unused: [] });
});

Deno.test("the list of icons names them all", () => {
  const listed = listedUnder("docs/pictures.md", "Icons");
  assert.deepEqual(listed.slice(listed.indexOf(ICON_NAMES[0]), listed.indexOf("decodeImage")), ICON_NAMES);
});
