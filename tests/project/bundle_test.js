import { mustRun } from "../support/programs.js";
import { scratchFolder } from "../support/scratch.js";
import { PROGRAMS, testFeatures } from "./shipped/features.js";

Deno.test("a program that is bundled, split and minified runs from a folder that holds nothing else", async (t) => {
  using folder = scratchFolder();
  await testFeatures(t, async (name) => {
    const output = `${folder.path}/${name}`;
    const args = ["bundle", "--minify", "--code-splitting", `--outdir=${output}`, ...PROGRAMS[name]];
    await mustRun(Deno.execPath(), args, { cwd: `${import.meta.dirname}/shipped` });
    return output;
  }, ["--no-remote", "--no-npm"]);
});
