import assert from "node:assert/strict";
import * as toolkit from "../../mod.ts";
import { VirtualDisplay } from "../../src/testing/mod.ts";
import { glances, samplesOf, writeImportMap } from "../../tools/pictures/samples.ts";
import { mustRun } from "../support/programs.js";
import { filesUnder, ROOT } from "../support/project.js";
import { mustStart } from "../support/samples.js";
import { scratchFolder } from "../support/scratch.js";

const pages = ["README.md", ...filesUnder("docs").filter((path) => path.endsWith(".md"))];

Deno.test("the first sample on each page is a whole program", async (t) => {
  await using display = await VirtualDisplay.start({ width: 640, height: 480 });
  using folder = scratchFolder();
  writeImportMap(folder.path);
  const start = (code) => {
    Deno.writeTextFileSync(`${folder.path}/sample.ts`, code);
    const command = code.includes("Deno.test(")
      ? "test -A --no-check"
      : "run --allow-ffi --allow-read --allow-write=. --allow-env";
    return mustStart(display, [...command.split(" "), "sample.ts"], folder.path);
  };

  for (const page of pages) {
    const first = samplesOf(page).find(({ language }) => language === "ts");
    if (!first) continue;
    await t.step(page, async () => {
      const { showedWindow, stdout } = await start(first.code);
      assert.ok(showedWindow || stdout !== "", "it neither shows nor prints anything");
    });
  }

  await t.step("a sample that fails, or only warns, is noticed", async () => {
    await assert.rejects(start("missing();"), /missing is not defined/);
    const misspelt = `
      import { App, Button, WidgetWindow } from "@x11wb/toolkit";
      new WidgetWindow(await App.open(), { content: new Button("Go", { command: "og" }), commands: { go() {} } });`;
    await assert.rejects(start(misspelt), /Nothing defines the command "og"/);
  });
});

Deno.test("no sample rests on a stand-in", () => {
  assert.deepEqual(pages.filter((page) => samplesOf(page).some(({ code }) => /^declare /m.test(code))), []);
});

Deno.test("the code beside each picture type-checks, and every control and dialog has a picture", async () => {
  using folder = scratchFolder();
  const lines = glances().map(({ code }) => `${code};`);
  const imports = `import { ${Object.keys(toolkit).join(", ")} } from "${ROOT}mod.ts";`;
  await Deno.writeTextFile(`${folder.path}/all.ts`, [imports, "const app = await App.open();", ...lines].join("\n"));
  await mustRun(Deno.execPath(), ["check", "--quiet", `${folder.path}/all.ts`]);

  const shown = lines.flatMap((line) => line.match(/\w+(?=\()/g));
  const wanted = Object.keys(toolkit).filter((name) =>
    toolkit[name].prototype instanceof toolkit.Widget || /^[a-z]\w+(Box|Dialog)$/.test(name)
  );
  // A ChildFrame is in the picture on the page about frames, and a Scrollable has no look of its own.
  assert.deepEqual(wanted.filter((name) => !shown.includes(name)), ["ChildFrame", "Scrollable"]);
});
