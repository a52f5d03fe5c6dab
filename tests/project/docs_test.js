import assert from "node:assert/strict";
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

Deno.test("links in the docs lead somewhere, and the README lists every page", () => {
  const linked = new Set();
  for (const page of pages) {
    for (const [, target] of Deno.readTextFileSync(ROOT + page).matchAll(/\]\(([^):#]+)(?:#[^)]*)?\)/g)) {
      const path = new URL(target, `file:///${page}`).pathname.slice(1);
      assert.doesNotThrow(() => Deno.statSync(ROOT + path), `${page} links to ${target}`);
      if (page === "README.md") linked.add(path);
    }
  }
  assert.deepEqual(pages.slice(1).filter((page) => !linked.has(page)), []);
});
