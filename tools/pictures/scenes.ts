// The pictures that take more than running a sample.
import { openGallery } from "../../examples/gallery/window.ts";
import { HISTORY } from "../../examples/monitor/chart.ts";
import { openMonitor } from "../../examples/monitor/window.ts";
import { openPictures } from "../../examples/pictures/window.ts";
import { Grid, type Image, Label, Row, Widget, WidgetWindow } from "../../mod.ts";
import type { TestApp } from "../../src/testing/mod.ts";
import { ICON_NAMES } from "../../src/ui/icons/icons.ts";
import { madeUpSystem } from "../../tests/support/made_up_system.js";
import { ROOT } from "../../tests/support/project.js";
import { photographProgram, whenStill } from "./camera.ts";
import { samplesOf } from "./samples.ts";

/** Sets something up on an empty display, and photographs it. Programs that it writes in `folder` can import the toolkit. */
export type Scene = (ui: TestApp, folder: string) => Promise<Image>;

function gallery(ui: TestApp, theme: "light" | "dark"): Promise<Image> {
  ui.app.theme = theme;
  return ui.screenshot(openGallery(ui.app));
}

async function monitor(ui: TestApp): Promise<Image> {
  const system = madeUpSystem();
  let samples = 0;
  const frame = openMonitor(ui.app, { ...system, sample: () => system.sample().finally(() => samples++) });
  await ui.click(ui.find("button", "Settings"));
  await ui.waitFor(() => ui.findAll("dialog", "Settings")[0]?.window?.focused);
  await ui.press("Alt+S");
  await ui.type("0.2\n");
  await ui.waitFor(() => samples > HISTORY, { timeout: 120_000 });
  await ui.click(ui.find("row", /rustc/));
  ui.robot.move(0x7fff, 0x7fff);
  return await ui.screenshot(frame);
}

function editor(ui: TestApp): Promise<Image> {
  const args = [`${ROOT}examples/editor/main.ts`, "examples/gallery/rating.ts", "README.md", "deno.json"];
  return photographProgram(ui.display, args, { cwd: ROOT });
}

async function pictures(ui: TestApp): Promise<Image> {
  openPictures(ui.app, Deno.cwd());
  await ui.click(await ui.waitFor(() => ui.findAll("treeitem", "Photos")[0]));
  await ui.click(await ui.waitFor(() => ui.findAll("option", "Dusk.png")[0]));
  ui.robot.move(0x7fff, 0x7fff);
  return await whenStill(ui.display);
}

async function tutorial(ui: TestApp, folder: string): Promise<Image> {
  for (const { file, code } of samplesOf("docs/tutorial.md")) {
    // This process resolves the toolkit's name only for the project's own files.
    const source = code.replaceAll('"@x11wb/toolkit"', JSON.stringify(import.meta.resolve("../../mod.ts")));
    if (file) Deno.writeTextFileSync(`${folder}/${file}`, source);
  }
  const { openWindow } = await import(`file://${folder}/window.ts`);
  openWindow(ui.app);
  await ui.press("Ctrl+O");
  await ui.type(`${Deno.cwd()}\n`);
  await ui.waitFor(() => ui.findAll("label", /^Measured/)[0]);
  return await whenStill(ui.display);
}

function icons(ui: TestApp): Promise<Image> {
  const cells = ICON_NAMES.map((name) => {
    const icon = new Widget({ width: 20, height: 20 });
    icon.on("paint", (painter) => painter.icon(name, { ...icon.bounds, x: 0, y: 0 }, icon.style.colors.text));
    return new Row([icon, new Label(name)], { width: 96, gap: 6 });
  });
  return ui.screenshot(new WidgetWindow(ui.app, { content: new Grid(cells, { columns: 7 }), padding: 12 }));
}

/** By the name of the picture. */
export const SCENES: Record<string, Scene> = {
  "gallery-light": (ui) => gallery(ui, "light"),
  "gallery-dark": (ui) => gallery(ui, "dark"),
  monitor,
  editor,
  pictures,
  tutorial,
  icons,
};
