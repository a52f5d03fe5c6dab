import assert from "node:assert/strict";
import { openPaint } from "../../examples/paint.ts";
import { decodePng } from "../../mod.ts";
import { TestApp } from "../../src/testing/mod.ts";
import { assertSamePixels } from "../graphics/support.js";
import { scratchFolder } from "../support/scratch.js";

const [WHITE, RED, BLUE] = [0xffffff, 0xe5484d, 0x0090ff];

Deno.test("the paint example", async (t) => {
  await using ui = await TestApp.start();
  const frame = openPaint(ui.app);
  await ui.idle();
  const paper = ui.find("img", "Paper");
  const drag = (x1, y1, x2, y2) => ui.drag(paper, paper, { from: { x: x1, y: y1 }, to: { x: x2, y: y2 } });
  const colorAt = async (x, y) => (await ui.screenshot(paper)).getPixel(x, y);

  await t.step("the pen follows the pointer, and a click leaves a dot", async () => {
    await drag(20, 20, 120, 70);
    await ui.click(paper, { at: { x: 200, y: 20 } });
    assert.deepEqual([await colorAt(70, 45), await colorAt(70, 55), await colorAt(200, 20)], [BLUE, WHITE, BLUE]);
  });

  await t.step("shapes take the colour, width and fill", async () => {
    await ui.click(ui.find("radio", "Red"));
    await ui.click(ui.find("button", "Box"));
    await ui.press("Alt+W", "End");
    await drag(300, 300, 100, 100);
    assert.deepEqual([await colorAt(139, 200), await colorAt(140, 200)], [RED, WHITE]);
    await ui.pickMenu("Tools", "Ellipse");
    await ui.click(ui.find("checkbox", "Filled"));
    await drag(400, 100, 600, 300);
    assert.deepEqual([await colorAt(500, 200), await colorAt(405, 105)], [RED, WHITE]);
  });

  await t.step("undo, redo and clear", async () => {
    const before = await ui.screenshot(paper);
    await ui.press("Ctrl+Z");
    assert.deepEqual([await colorAt(500, 200), await colorAt(139, 200)], [WHITE, RED]);
    await ui.press("Ctrl+Shift+Z");
    await ui.pickMenu("Edit", "Clear");
    assert.ok((await ui.screenshot(paper)).data.every((pixel) => pixel === WHITE));
    await ui.press("Ctrl+Z");
    assertSamePixels(await ui.screenshot(paper), before);
  });

  await t.step("Escape abandons a mark", async () => {
    const { x, y } = ui.screenBounds(paper);
    await ui.hover(paper, { at: { x: 600, y: 350 } });
    ui.robot.buttonDown();
    ui.robot.move(x + 700, y + 450);
    assert.equal(await colorAt(650, 400), RED);
    await ui.press("Escape");
    ui.robot.buttonUp();
    assert.equal(await colorAt(650, 400), WHITE);
  });

  await t.step("quitting offers to export, and the file holds what the screen showed", async () => {
    using folder = scratchFolder();
    const shown = await ui.screenshot(paper);
    await ui.press("Ctrl+Q");
    await ui.click(await ui.waitFor(() => ui.findAll("button", "Save")[0]));
    await ui.waitFor(() => ui.findAll("textbox").length > 0);
    await ui.press("Ctrl+A");
    await ui.type(`${folder.path}/picture.png\n`);
    await ui.waitFor(() => frame.disposed);
    assertSamePixels(decodePng(await Deno.readFile(`${folder.path}/picture.png`)), shown);
  });
});
