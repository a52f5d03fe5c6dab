// From starting an editor until its text shows.
import { mustRun } from "../../support/programs.js";
import { interleave } from "./probe.js";
import { DENO, EDITORS, row, setting } from "./setting.js";

const BUNDLE = ["bundle", "--quiet", "--minify", "--code-splitting", "examples/editor/main.ts"];

export default async function (displayName) {
  using home = setting(displayName);
  await mustRun(Deno.execPath(), [...BUNDLE, "--outdir", `${home.folder}/bundle`]);
  const editors = { ...EDITORS, bundled: [...DENO, `${home.folder}/bundle/main.js`] };
  for (const command of Object.values(editors)) await home.warmUp(command);
  const { start } = await interleave(Object.keys(editors), 21, async (name) => {
    await using editor = await home.open(editors[name]);
    return { start: editor.start };
  });
  return [
    row("Editor, bundled: start to text", "ms", start, ["Tk", "floor", "GTK"], 1, "bundled"),
    row("Editor, from source: start to text", "ms", start, ["Tk"], 1.5),
  ];
}
