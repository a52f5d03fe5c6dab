import assert from "node:assert/strict";
import { VirtualDisplay } from "../../src/testing/mod.ts";
import { samplesOf } from "../../tools/pictures/samples.ts";
import { mustRun } from "../support/programs.js";
import { ROOT } from "../support/project.js";
import { mustStart } from "../support/samples.js";
import { scratchFolder } from "../support/scratch.js";

Deno.test("the tutorial works when it is followed from top to bottom", async (t) => {
  await using display = await VirtualDisplay.start({ width: 800, height: 600 });
  using folder = scratchFolder();
  const cwd = folder.path;
  // In place of the clone, which would lack what is not committed yet.
  await Deno.symlink(ROOT, `${cwd}/x11wb`);

  const commands = [];
  for (const { language, code, file } of samplesOf("docs/tutorial.md")) {
    if (language !== "sh") {
      await Deno.writeTextFile(`${cwd}/${language === "json" ? "deno.json" : file}`, code);
      continue;
    }
    for (const [line] of code.matchAll(/^deno [^#\n]+/gm)) {
      const args = line.trim().split(" ").slice(1);
      commands.push(args[0]);
      await t.step(line.trim(), async () => {
        if (args[0] === "run") return assert.ok((await mustStart(display, args, cwd)).showedWindow);
        const output = await mustRun(Deno.execPath(), args, { cwd });
        if (args[0] === "test") assert.match(output, /1 passed \| 0 failed/);
        if (args.includes("--filter")) assert.match(output, /class Table/);
      });
    }
  }
  assert.deepEqual(new Set(commands), new Set(["run", "test", "bundle", "doc"]));
});
