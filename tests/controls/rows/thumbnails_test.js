import assert from "node:assert/strict";
import { List } from "../../../mod.ts";
import { TestApp, waitFor } from "../../../src/testing/mod.ts";
import { counted, filled, record, show } from "./rows_support.js";

/** Three tiles of 64 fit across it. */
const SIZE = { width: 300, height: 240 };

Deno.test("a list of thumbnails", async (t) => {
  await using ui = await TestApp.start();
  const colorOf = async (list, index, dy = 40) => {
    const { x, y, width } = list.rowBounds(index);
    return (await ui.screenshot(list)).getPixel(x + (width >> 1), y + dy);
  };

  await t.step("the keys move across and down, and stop at the edges", async () => {
    const list = new List({ items: [0, 1, 2, 3, 4, 5, 6, 7], thumbnailSize: 64, multiple: true });
    using _window = await show(ui, list, SIZE);
    const changes = record(list, "change");
    await ui.press("Down", "Right", "Up", "Down", "Right", "Down", "Down", "Left", "Left", "PageUp", "Shift+Down");
    assert.deepEqual(changes, [0, 1, 4, 5, 7, 6, 5, 2, 5]);
    assert.deepEqual(list.selectedIndices, [2, 3, 4, 5]);
  });

  await t.step("pictures are asked for only in view, come later, and are dropped when scrolled away", async () => {
    const requests = new Map();
    const items = counted(1e6, (index) => ({ index }));
    const thumbnail = ({ index }, request) => {
      requests.set(index, { ...request, ...Promise.withResolvers() });
      return requests.get(index).promise;
    };
    const list = new List({ items, thumbnailSize: 64, thumbnail });
    using _window = await show(ui, list, SIZE);
    await ui.waitFor(() => requests.size === 4);
    requests.get(1).resolve(filled(640, 320, 0xff0000));
    await ui.waitFor(async () => await colorOf(list, 1) === 0xff0000);
    assert.equal(await colorOf(list, 1, 12), list.style.colors.surface, "the picture lost its proportions");
    await ui.waitFor(() => requests.has(4));
    await ui.press("End");
    await ui.waitFor(() => requests.size === 9);
    assert.deepEqual([0, 1].map((index) => requests.get(index).signal.aborted), [true, false]);
    assert.ok([...requests.keys()].slice(5).every((index) => index > 999_980));
    await ui.press("Home");
    assert.equal(await colorOf(list, 1), 0xff0000);
    assert.ok(items.calls < 200, `${items.calls}`);
    list.dispose();
    assert.ok([...requests].every(([index, { signal }]) => index === 1 || signal.aborted));
  });

  await t.step("a refresh asks again only for a changed item, and a failure is reported once", async () => {
    const asked = [];
    const items = [{ id: 1, color: 0xff0000 }, { id: 2, color: 0x00ff00 }, { id: 3 }];
    const thumbnail = ({ id, color }) => {
      asked.push(id);
      if (!color) throw new Error("unreadable");
      return filled(64, 64, color);
    };
    const list = new List({ key: ({ id }) => id, thumbnailSize: 64, thumbnail });
    using _window = await show(ui, list, SIZE);
    list.items = items;
    await waitFor(() => asked.length === 3);
    assert.deepEqual((await ui.takeErrors()).map(({ message }) => message), ["unreadable"]);
    list.refresh([items[1], { id: 1, color: 0x0000ff }, items[2]]);
    await ui.waitFor(async () => await colorOf(list, 1) === 0x0000ff);
    assert.deepEqual([asked, await colorOf(list, 0)], [[1, 2, 3, 1], 0x00ff00]);
  });

  await t.step("a double click opens the picture and renames the caption", async () => {
    const list = new List({ items: ["a", "b"], thumbnailSize: 64, editable: true });
    using _window = await show(ui, list, SIZE);
    const activations = record(list, "activate");
    const edits = record(list, "edit");
    const { x, y, height } = list.rowBounds(1);
    await ui.click(list, { at: { x: x + 40, y: y + 30 }, count: 2 });
    await ui.click(list, { at: { x: x + 40, y: y + height - 14 }, count: 2 });
    await ui.press("c", "Enter");
    assert.deepEqual([activations, edits], [["b"], [{ item: "b", column: 0, text: "c" }]]);
  });

  await t.step("the top item stays at the top when the tiles change size", async () => {
    const list = new List({ items: counted(1000), thumbnailSize: 64 });
    using _window = await show(ui, list, SIZE);
    list.scrollY = 200 * list.rowBounds(0).height;
    for (const size of [110, undefined, 64]) {
      list.thumbnailSize = size;
      await ui.idle();
      assert.equal(list.rowAt(list.viewport), 600, `${size}`);
    }
  });
});
