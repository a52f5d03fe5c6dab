import assert from "node:assert/strict";
import { List, Table, Tree } from "../../../mod.ts";
import { TestApp } from "../../../src/testing/mod.ts";
import { letGo, moveTo, pickUp } from "../../dragging/support.js";
import { clickRow, record, rowsOf, show } from "./rows_support.js";

/** Has a list or table follow its `reorder` events, as a program would. */
function obeying(view) {
  view.on("reorder", ({ items, index }) => {
    view.refresh(view.items.filter((item) => !items.includes(item)).toSpliced(index, 0, ...items));
  });
  return view;
}

/** A tree that follows its `reorder` events: a(b c) d() e. */
async function makeTree() {
  const top = [{ name: "a", children: [{ name: "b" }, { name: "c" }] }, { name: "d", children: [] }, { name: "e" }];
  const tree = new Tree({ items: top, reorderable: true, multiple: true });
  tree.on("reorder", ({ items, parent, index }) => {
    for (const item of items) {
      const siblings = tree.parentOf(item)?.children ?? top;
      siblings.splice(siblings.indexOf(item), 1);
    }
    (parent?.children ?? top).splice(index, 0, ...items);
    tree.refresh();
  });
  await tree.expand(0);
  return tree;
}

function outline(items) {
  return items.map(({ name, children }) => children ? `${name}(${outline(children)})` : name).join(" ");
}

/** A point in a row, `down` of the way from its top to its bottom. */
function inRow(view, row, down = 0.5, x = 100) {
  const bounds = view.rowBounds(row);
  return { x: bounds.x + x, y: bounds.y + Math.floor(bounds.height * down) };
}

Deno.test("reordering rows", async (t) => {
  await using ui = await TestApp.start();
  const dragRow = (view, row, to) => ui.drag(view, view, { from: inRow(view, row), to });

  await t.step("a row is dragged to a gap, which a line marks", async () => {
    const list = obeying(new List({ items: [..."abcde"], reorderable: true }));
    using _window = await show(ui, list);
    const events = record(list, "reorder");
    const isMarked = async () =>
      (await ui.screenshot(list)).getPixel(200, list.rowBounds(3).y) === list.style.colors.accent;
    await pickUp(ui, list, inRow(list, 0));
    await moveTo(ui, list, inRow(list, 2, 0.9));
    assert.ok(await isMarked());
    await letGo(ui);
    assert.deepEqual(events, [{ items: ["a"], rows: [0], parent: undefined, index: 2 }]);
    assert.deepEqual([rowsOf(list).join(""), list.selectedItem, await isMarked()], ["bcade", "a", false]);
    assert.equal(list.cursor, undefined);
  });

  await t.step("Escape, a drop in place or beside the view, a sort and no option all ask for nothing", async () => {
    const columns = [{ title: "Letter", text: String }];
    const table = new Table({ items: [..."abcde"], columns, reorderable: true });
    const list = new List({ items: [..."abcde"] });
    const events = [record(table, "reorder"), record(list, "reorder")];
    using holder = await show(ui, table);
    await pickUp(ui, table, inRow(table, 0));
    await moveTo(ui, table, inRow(table, 3));
    await ui.press("Escape");
    await letGo(ui);
    await dragRow(table, 1, inRow(table, 2, 0.1));
    await dragRow(table, 1, inRow(table, 4, 0.5, 500));
    table.sort = { column: 0 };
    for (const view of [table, list]) {
      holder.content = view;
      await ui.idle();
      await dragRow(view, 0, inRow(view, 3));
      await ui.press("Alt+Down");
    }
    assert.deepEqual(events, [[], []]);
  });

  await t.step("several rows go together, and a mere click selects one", async () => {
    const table = obeying(
      new Table({
        items: [..."abcde"],
        columns: [{ title: "Letter", text: String }],
        reorderable: true,
        multiple: true,
      }),
    );
    using _window = await show(ui, table);
    table.selectedIndices = [0, 3];
    await dragRow(table, 3, inRow(table, 2, 0.1));
    assert.deepEqual([rowsOf(table).join(""), table.selectedItems], ["badce", ["a", "d"]]);
    await clickRow(ui, table, 2);
    assert.deepEqual(table.selectedItems, ["d"]);
  });

  await t.step("the rows scroll at the edges", async () => {
    const list = obeying(new List({ items: Array.from({ length: 30 }, (_, index) => index), reorderable: true }));
    using _window = await show(ui, list);
    await pickUp(ui, list, inRow(list, 1));
    await moveTo(ui, list, { x: 100, y: list.bounds.height + 100 });
    await ui.waitFor(() => list.scrollY + list.viewport.height === list.contentSize.height);
    await letGo(ui);
    assert.equal(list.itemAt(29), 1);
  });

  await t.step("Alt and an arrow key move rows and tiles, as far as the ends", async () => {
    const list = obeying(new List({ items: [..."abcde"], reorderable: true }));
    using _window = await show(ui, list);
    const events = record(list, "reorder");
    await clickRow(ui, list, 1);
    await ui.press("Alt+Up", "Alt+Up", "Alt+Right");
    assert.deepEqual([rowsOf(list).join(""), events.length], ["bacde", 1]);
    await ui.press("Alt+Down", "Alt+Down");
    assert.equal(rowsOf(list).join(""), "acbde");
    list.thumbnailSize = 64;
    await ui.press("Alt+Left", "Alt+Down");
    assert.equal(rowsOf(list).join(""), "acdeb");
    await ui.drag(list, list, { from: inRow(list, 0, 0.5, 40), to: inRow(list, 2, 0.5, 85) });
    assert.equal(rowsOf(list).join(""), "cdaeb");
  });

  await t.step("in a tree, rows go between others at any level, or into one, and stay selected", async () => {
    const cases = [
      [4, [1, 0.1], "a(e b c) d()"],
      [4, [3, 0.5], "a(b c) d(e)"],
      [4, [2, 0.9], "a(b c e) d()"],
      [4, [2, 0.9, 10], "a(b c) e d()"],
      [1, [4, 0.9], "a(c) d() e b"],
      [0, [1, 0.9], "a(b c) d() e"],
    ];
    for (const [row, to, expected] of cases) {
      const tree = await makeTree();
      using _window = await show(ui, tree);
      const item = tree.itemAt(row);
      await dragRow(tree, row, inRow(tree, ...to));
      assert.deepEqual([outline(tree.items), tree.selectedItems], [expected, [item]]);
    }
  });

  await t.step("in a tree, keys move rows among their siblings, out and in, with what they hold", async () => {
    const tree = await makeTree();
    using _window = await show(ui, tree);
    await clickRow(ui, tree, 1);
    const steps = [["Down", "a(c b) d() e"], ["Left", "a(c) b d() e"], ["Down", "a(c) d() b e"], [
      "Right",
      "a(c) d(b) e",
    ]];
    for (const [key, expected] of steps) {
      await ui.press(`Alt+${key}`);
      assert.equal(outline(tree.items), expected);
    }
    tree.selectedIndices = [0, 1];
    await ui.press("Alt+Down");
    assert.equal(outline(tree.items), "d(b) a(c) e");
  });
});
