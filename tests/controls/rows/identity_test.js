import assert from "node:assert/strict";
import fc from "fast-check";
import { List, Table, Tree } from "../../../mod.ts";
import { TestApp } from "../../../src/testing/mod.ts";
import { counted, record, show } from "./rows_support.js";

const key = ({ id }) => id;
const rows = (...ids) => ids.map((id) => ({ id, name: `process ${id}` }));
const columns = [{ title: "Name", field: "name" }];

Deno.test("with a key, the selection follows the key alone, from an array or a callback", () => {
  const ids = fc.uniqueArray(fc.nat(9), { maxLength: 6 });
  const property = fc.property(ids, ids, ids, fc.boolean(), (before, after, picked, byCallback) => {
    const data = rows(...before);
    const source = {
      get count() {
        return data.length;
      },
      get: (index) => ({ ...data[index] }),
    };
    const list = new List({ items: byCallback ? source : data, key, multiple: true });
    list.selectedIndices = picked.map((id) => before.indexOf(id)).filter((index) => index >= 0);
    data.splice(0, Infinity, ...rows(...after));
    list.refresh();
    assert.deepEqual(list.selectedItems.map(key), after.filter((id) => before.includes(id) && picked.includes(id)));
  });
  fc.assert(property, { seed: 7, numRuns: 600 });
});

Deno.test("a keyed callback of a million rows is asked for few of them by a refresh", () => {
  let first = 0;
  const source = counted(1e6, (index) => ({ id: first + index }));
  const list = new List({ items: source, key });
  list.selectedIndex = 500_000;
  first = 3;
  source.calls = 0;
  list.refresh();
  assert.deepEqual([list.selectedIndex, list.selectedItem.id], [499_997, 500_000]);
  assert.ok(source.calls < 30, `${source.calls}`);
});

Deno.test("in a keyed tree, an item that takes another's place is neither expanded nor selected", () => {
  const folder = (id) => ({ id, children: rows(10 * id) });
  const tree = new Tree({ items: [folder(1), folder(2)], key });
  tree.expand(0);
  tree.selectedIndex = 1;
  tree.refresh([folder(2), folder(1)]);
  assert.deepEqual([tree.isExpanded(1), tree.selectedItem.id], [true, 10]);
  tree.refresh([folder(2), folder(9)]);
  assert.deepEqual([tree.count, tree.selectedItem], [2, undefined]);
});

Deno.test("an update from the program", async (t) => {
  await using ui = await TestApp.start();

  await t.step("selects no other item when the selected one leaves", async () => {
    const table = new Table({ items: rows(1, 2, 3), key, columns });
    using _window = await show(ui, table);
    const activations = record(table, "activate");
    await ui.press("End");
    table.refresh(rows(3, 1, 2));
    assert.equal(table.selectedItem.id, 3);
    table.refresh(rows(9, 1, 2));
    await ui.press("Enter");
    assert.deepEqual([table.selectedItem, activations], [undefined, []]);
  });

  await t.step("leaves the cursor in the gap, so that the next key skips nothing", async () => {
    const list = new List({ key });
    using _window = await show(ui, list);
    const cases = [
      { picked: 3, after: [1, 2, 4, 5], Down: 4, Up: 2 },
      { picked: 3, after: [7, 8, 9, 1, 2, 4, 5], Down: 4, Up: 2 },
      { picked: 5, after: [1, 2, 3, 4], Down: 4, Up: 4 },
      { picked: 1, after: [2, 3, 4, 5], Down: 2, Up: 2 },
    ];
    for (const each of cases) {
      for (const hotkey of ["Down", "Up"]) {
        list.items = rows(1, 2, 3, 4, 5);
        list.selectedIndex = each.picked - 1;
        list.refresh(rows(...each.after));
        await ui.press(hotkey);
        assert.equal(list.selectedItem.id, each[hotkey], `${hotkey} in ${each.after}`);
      }
    }
  });

  await t.step("that hands the selection back does not stop Shift from extending it", async () => {
    const list = new List({ items: rows(1, 2, 3, 4, 5), multiple: true });
    list.on("change", () => list.selectedIndices = [...list.selectedIndices]);
    using _window = await show(ui, list);
    await ui.press("Down", "Shift+Down", "Shift+Down", "Shift+Down");
    assert.deepEqual(list.selectedIndices, [0, 1, 2, 3]);
  });

  await t.step("does not end the drag of a column's edge, or lose its width and sort", async () => {
    const id = () => ({ title: "ID", field: "id", width: 80 });
    const name = () => ({ title: "Name", field: "name", width: 100 });
    const table = new Table({ items: rows(1, 2, 3), columns: [id(), name()], sort: { column: 0, descending: true } });
    using _window = await show(ui, table);
    const edge = table.viewport.x + 80;
    await ui.hover(table, { at: { x: edge, y: 12 } });
    ui.robot.buttonDown();
    await ui.hover(table, { at: { x: edge + 10, y: 12 } });
    table.refresh(rows(4, 5));
    table.columns = [id(), name()];
    await ui.hover(table, { at: { x: edge + 40, y: 12 } });
    ui.robot.buttonUp();
    table.columns = [name(), id()];
    await ui.idle();
    assert.deepEqual(ui.findAll("columnheader").map(({ name, bounds }) => `${name} ${bounds.width}`), [
      "Name 100",
      "ID 120",
    ]);
    assert.deepEqual([table.sort, table.cellText(0, 1)], [{ column: 1, descending: true }, "5"]);
    table.columns = [name()];
    assert.deepEqual([table.sort, table.cellText(0, 0)], [undefined, "process 4"]);
    assert.throws(() => table.columns = [name(), { title: "Bad" }], /field or a text/);
    assert.equal(table.columns.length, 1);
  });
});
