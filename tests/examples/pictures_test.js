import assert from "node:assert/strict";
import { openPictures } from "../../examples/pictures/window.ts";
import { Label, startDrag, WidgetWindow } from "../../mod.ts";
import { TestApp } from "../../src/testing/mod.ts";
import { areaOf } from "../controls/support.js";
import { convert } from "../pictures/support.js";
import { scratchFolder } from "../support/scratch.js";

const RED = 0xfe0000;
const BLUE = 0x0000fe;
const GREEN = 0x00ff00;

Deno.test("the picture browser works on a folder of 1,000 photos", async (t) => {
  await using ui = await TestApp.start({ width: 1500, height: 900 });
  using folder = scratchFolder();
  const red = await convert("-size 1600x1200 xc:red jpeg:-");
  const blue = await convert("-size 1200x1600 xc:blue jpeg:-");
  for (let i = 1; i <= 1000; i++) Deno.writeFileSync(`${folder.path}/photo ${i}.jpg`, i <= 900 ? red : blue);
  Deno.writeTextFileSync(`${folder.path}/notes.txt`, "Not a picture");
  Deno.mkdirSync(`${folder.path}/Trip`);
  Deno.writeFileSync(`${folder.path}/Trip/broken.jpg`, red.subarray(0, 500));
  Deno.writeFileSync(`${folder.path}/Trip/green.png`, await convert("-size 64x64 xc:lime png:-"));
  const frame = openPictures(ui.app, folder.path);
  const grid = ui.find("listbox", "Pictures");
  const preview = ui.find("img", "Preview");
  const shows = (widget, color, least) => ui.waitFor(async () => await areaOf(ui, widget, color) >= least);

  await t.step("the thumbnails in view load, wherever the user goes", async () => {
    await shows(grid, RED, 12 * 112 * 84);
    assert.equal(grid.count, 1000);
    await ui.hover(grid);
    await ui.press("End");
    assert.equal(grid.selectedItem.name, "photo 1000.jpg");
    await shows(grid, BLUE, 12 * 112 * 84);
    await shows(preview, BLUE, 100_000);
    assert.match(frame.status, /^1000 of 1000\t1200 × 1600/);
    assert.deepEqual(ui.accessibilityProblems(), []);
  });

  await t.step("the preview zooms, and can be copied", async () => {
    const fitted = preview.magnification;
    await ui.click(ui.find("button", "Zoom In"));
    await ui.wheel(preview, -1);
    assert.ok(preview.magnification > 1.8 * fitted);
    assert.ok(frame.status.endsWith(` ${Math.round(100 * preview.magnification)} %`), frame.status);
    await ui.press("Ctrl+0", "Ctrl+C");
    assert.equal(preview.magnification, fitted);
    assert.equal((await ui.app.clipboard.readImage()).getPixel(9, 9), BLUE);
  });

  await t.step("a picture is renamed in place, but never over another", async () => {
    await ui.press("F2", "Ctrl+A");
    await ui.type("Sea\n");
    await ui.waitFor(() => ui.findAll("option", "Sea.jpg").length === 1);
    assert.deepEqual(Deno.readFileSync(`${folder.path}/Sea.jpg`), blue);
    for (const [name, reason] of [["photo 1.jpg", /already a file/], ["Trip/Sea.jpg", /slash/]]) {
      await ui.hover(grid);
      await ui.press("F2", "Ctrl+A");
      await ui.type(`${name}\n`);
      await ui.waitFor(() => ui.findAll("label", reason).length > 0);
      await ui.click(ui.find("button", "OK"));
    }
    assert.deepEqual(Deno.readFileSync(`${folder.path}/photo 1.jpg`), red);
    assert.equal([...Deno.readDirSync(folder.path)].length, 1002);
  });

  await t.step("dropped files are shown", async () => {
    const label = new Label("Drag me");
    label.on("dragstart", () => startDrag(label, { files: [`${folder.path}/Trip/green.png`] }));
    using _ = new WidgetWindow(ui.app, { x: 1300, y: 750, content: label });
    await ui.drag(label, grid);
    await shows(preview, GREEN, 64 * 64);
    await shows(grid, GREEN, 64 * 64);
    assert.equal(grid.count, 1001);
  });

  await t.step("another folder is chosen in the tree, and a broken file says what is wrong", async () => {
    await ui.click(ui.find("treeitem", "Trip"));
    await ui.waitFor(() => /cut short/.test(frame.status));
    assert.deepEqual([frame.title, grid.count, preview.image], ["Trip – Pictures", 2, undefined]);
    assert.deepEqual(ui.accessibilityProblems(), []);
  });
});
