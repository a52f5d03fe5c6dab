import assert from "node:assert/strict";
import { openGallery } from "../../examples/gallery/window.ts";
import { openPaint } from "../../examples/paint.ts";
import { colorDialog, Window } from "../../mod.ts";
import { shownWidgets } from "../../src/testing/find.ts";
import { TestApp } from "../../src/testing/mod.ts";
import { frontDialog } from "../dialogs/support.js";

/** The widgets of an inactive window that have more of the accent colour when they have its focus. */
async function showingFocus(ui, window) {
  using other = new Window(ui.app, { x: 1200, y: 0, width: 20, height: 20 });
  await ui.waitFor(() => other.focused && !window.focused);
  const widgets = shownWidgets(ui.app).filter((widget) =>
    widget.window === window && widget.focusable && widget.enabled
  );
  assert.ok(widgets.length > 1);
  const countAccent = async (widget) =>
    (await ui.screenshot(widget)).data.filter((pixel) => pixel === widget.style.colors.accent).length;
  const showing = [];
  for (const [index, widget] of widgets.entries()) {
    widget.focus();
    const withFocus = await countAccent(widget);
    widgets.at(index - 1).focus();
    if (withFocus > await countAccent(widget)) showing.push(`${widget.role} ${widget.name}`);
  }
  return showing;
}

Deno.test("no control shows the focus in an inactive window", async (t) => {
  await using ui = await TestApp.start({ width: 1280, height: 1000 });
  await t.step("the gallery", async () => {
    using frame = openGallery(ui.app);
    for (const page of frame.children.keys()) {
      frame.focusChild(page);
      await ui.idle();
      assert.deepEqual(await showingFocus(ui, frame), []);
    }
  });
  await t.step("the paint example and the colour dialog", async () => {
    using frame = openPaint(ui.app);
    await ui.idle();
    assert.deepEqual(await showingFocus(ui, frame), []);
    colorDialog(frame);
    assert.deepEqual(await showingFocus(ui, await frontDialog(ui)), []);
  });
});
