import assert from "node:assert/strict";
import { ChildFrame, FrameWindow, Widget, WidgetWindow } from "../../mod.ts";
import { TestApp } from "../../src/testing/mod.ts";

Deno.test("padding goes round the content of a window, a frame and a child frame", async () => {
  await using ui = await TestApp.start({ dpi: 192 });
  const box = () => new Widget({ width: 100, height: 50 });
  for (const Class of [WidgetWindow, FrameWindow]) {
    using win = new Class(ui.app, { content: box(), padding: 10 });
    await ui.idle();
    assert.deepEqual([win.width, win.height], [120, 70]);
    assert.deepEqual(win.content.windowBounds, { x: 20, y: 20, width: 200, height: 100 });
  }
  const child = new ChildFrame({ content: box(), padding: 5 });
  new FrameWindow(ui.app, { width: 200, height: 100, tabs: false, padding: 30 }).addChild(child);
  await ui.idle();
  assert.deepEqual(child.content.windowBounds, { x: 10, y: 10, width: 380, height: 180 });
});
