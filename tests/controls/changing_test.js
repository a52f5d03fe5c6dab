import assert from "node:assert/strict";
import { Image, ImageView, Label, List, ScrollView, Slider, Table, Tree, WidgetWindow } from "../../mod.ts";
import { TestApp } from "../../src/testing/mod.ts";

Deno.test("a slider's value stays on a step within a range that changes", () => {
  const slider = new Slider({ value: 80 });
  slider.max = 50;
  assert.equal(slider.value, 50);
  slider.max = 200;
  slider.step = 20;
  assert.equal(slider.value, 60);
  assert.throws(() => slider.min = 200, RangeError);
  assert.deepEqual([slider.min, slider.max], [0, 200]);
});

Deno.test("refresh takes a new array, and the selection follows its key", () => {
  const rows = (...ids) => ids.map((id) => ({ id }));
  for (const Class of [List, Table, Tree]) {
    const view = new Class({ items: rows(1, 2, 3), key: ({ id }) => id, columns: [{ title: "ID", field: "id" }] });
    view.selectedIndex = 1;
    const next = rows(5, 4, 3, 2);
    view.refresh(next);
    assert.equal(view.items, next);
    assert.equal(view.selectedItem, next[3]);
    assert.throws(() => view.refresh(7), TypeError);
    assert.equal(view.items, next);
  }
});

Deno.test("a picture in a scroll view fits its width, and zooms far beyond what an Image can hold", async () => {
  await using ui = await TestApp.start();
  const image = new Image(2000, 1000);
  image.data.forEach((_, i) => image.data[i] = i);
  const view = new ImageView(image);
  const scroller = new ScrollView(view);
  const window = new WidgetWindow(ui.app, { width: 300, height: 200, content: scroller });
  await ui.idle();
  assert.equal(scroller.contentSize.height, 200);

  Object.assign(view, { fit: "none", filter: "nearest", zoom: 32 });
  await ui.idle();
  scroller.scrollTo({ x: 1500 * 32 + 10, y: 700 * 32 });
  const shot = await ui.screenshot(window);
  const first = image.getPixel(1500, 700);
  assert.deepEqual([shot.getPixel(21, 31), shot.getPixel(22, 31), shot.getPixel(21, 32)], [
    first,
    first + 1,
    first + 2000,
  ]);
  assert.throws(() => view.zoom = 0, RangeError);
});

Deno.test("a label takes a colour of its own", async () => {
  await using ui = await TestApp.start();
  const label = new Label("H", { fontScale: 8, color: 0x008040 });
  new WidgetWindow(ui.app, { content: label });
  assert.ok((await ui.screenshot(label)).data.includes(0x008040));
  assert.throws(() => label.color = -1, RangeError);
});
