// Usage: main.ts [NAME...]
// Makes the pictures in docs/images, by running the manual's own samples and the examples.
import * as toolkit from "../../mod.ts";
import { TestApp } from "../../src/testing/mod.ts";
import { filesUnder } from "../../tests/support/project.js";
import { scratchFolder } from "../../tests/support/scratch.js";
import { photographProgram, save, whenStill } from "./camera.ts";
import { moveToMadeUpHome } from "./home.ts";
import { glances, samplesOf, writeImportMap } from "./samples.ts";
import { type Scene, SCENES } from "./scenes.ts";

/** Lists and editors ask for more room than a row of a table should have. */
const LARGEST_CONTROL = { width: 240, height: 120 };
/** The key to press in a sample before its picture is taken. */
const KEYS: Record<string, string> = { menu: "F10" };
const AsyncFunction = (async () => {}).constructor;

/** Shows a control, or the dialog that the expression opens. */
function expressionScene(code: string): Scene {
  return async (ui) => {
    // The array keeps a dialog's promise from being awaited.
    const evaluate = AsyncFunction("app", ...Object.keys(toolkit), `return [${code}]`);
    const [made] = await evaluate(ui.app, ...Object.values(toolkit));
    if (!(made instanceof toolkit.Widget)) return await whenStill(ui.display);
    const window = new toolkit.WidgetWindow(ui.app, { content: made, padding: 12 });
    await ui.idle();
    const { width, height } = ui.screenBounds(window);
    window.resize(Math.min(width, LARGEST_CONTROL.width), Math.min(height, LARGEST_CONTROL.height));
    // A second window takes the focus, so that the control shows at rest.
    new toolkit.Window(ui.app, { x: 600, y: 600, width: 10, height: 10 });
    return await ui.screenshot(window);
  };
}

function programScene(code: string, key: string | undefined): Scene {
  return (ui, folder) => {
    Deno.writeTextFileSync(`${folder}/sample.ts`, code);
    return photographProgram(ui.display, [`${folder}/sample.ts`], { key });
  };
}

const scenes = new Map(Object.entries(SCENES));
for (const { picture, code } of glances()) scenes.set(picture, expressionScene(code));
for (const page of filesUnder("docs").filter((path: string) => path.endsWith(".md"))) {
  for (const { language, code, picture } of samplesOf(page)) {
    if (language === "ts" && picture) scenes.set(picture, programScene(code, KEYS[picture]));
  }
}

using folder = scratchFolder();
writeImportMap(folder.path);
moveToMadeUpHome(folder.path);
for (const name of Deno.args.length > 0 ? Deno.args : scenes.keys()) {
  const scene = scenes.get(name);
  if (!scene) throw new Error(`There is no picture "${name}". There are: ${[...scenes.keys()].join(", ")}`);
  await using ui = await TestApp.start({ theme: "light" });
  await save(name, await scene(ui, folder.path));
}
