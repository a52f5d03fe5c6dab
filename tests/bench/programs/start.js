// From starting an editor until its text shows.
import { mustRun } from "../../support/programs.js";
import { interleave } from "./probe.js";
import { DENO, EDITORS, row, setting } from "./setting.js";

const BUNDLE = ["bundle", "--quiet", "--minify", "--code-splitting", "examples/editor/main.ts"];

async function bundleInto(folder) {
  await mustRun(Deno.execPath(), [...BUNDLE, "--outdir", folder]);
  return `${folder}/main.js`;
}

export default async function (displayName) {
  using home = setting(displayName);
  const editors = {
    ...EDITORS,
    bundled: [...DENO, await bundleInto(`${home.folder}/bundled`)],
    // A copy of its own, as Deno keeps one compiled form of each file.
    eager: [...DENO, "--v8-flags=--no-lazy", await bundleInto(`${home.folder}/eager`)],
  };
  for (const command of Object.values(editors)) await home.warmUp(command);
  const { start } = await interleave(Object.keys(editors), 21, async (name) => {
    await using editor = await home.open(editors[name]);
    return { start: editor.start };
  });
  return [
    row("Editor, bundled: start to text", "ms", start, ["Tk", "floor", "GTK"], 1, "bundled"),
    row("The same, with `--v8-flags=--no-lazy`", "ms", start, ["Tk"], undefined, "eager"),
    row("Editor, from source: start to text", "ms", start, ["Tk"], 1.5),
  ];
}
