import assert from "node:assert/strict";
import fc from "fast-check";
import { Table } from "../../../mod.ts";
import { sortInSlices } from "../../../src/controls/rows/sliced_sort.ts";
import { TestApp, waitFor } from "../../../src/testing/mod.ts";
import { record, rowsOf, show } from "./rows_support.js";

const COUNT = 20_000;
const ITEMS = Array.from({ length: COUNT }, (_, id) => ({ id, group: id * 7919 % 101, name: `n${id * 31 % 997}` }));
const byGroup = (a, b) => a.group - b.group;
const ids = (items) => items.map(({ id }) => id).join();

Deno.test("a sort in slices gives the order of Array's own", async () => {
  const property = fc.asyncProperty(fc.array(fc.nat(9), { maxLength: 70, size: "max" }), async (values) => {
    const compare = (a, b) => values[a] - values[b];
    const order = await sortInSlices(values.length, { valueAt: (index) => index, compare }, () => true);
    assert.deepEqual([...order], [...values.keys()].sort(compare));
  });
  await fc.assert(property, { seed: 7, numRuns: 200 });
});

Deno.test("a click on the title of a large table", async (t) => {
  await using ui = await TestApp.start();
  const clickTitle = (title) => ui.click(ui.find("columnheader", title));
  /** While `gate.slow` is set, comparing takes so long that the sort by group cannot end. */
  const open = async () => {
    const gate = { slow: true, calls: 0 };
    const compare = (a, b) => {
      gate.calls++;
      if (gate.error) throw gate.error;
      for (const end = performance.now() + 0.1; gate.slow && performance.now() < end;);
      return byGroup(a, b);
    };
    const columns = [{ title: "Group", field: "group", compare }, { title: "Name", field: "name" }];
    const table = new Table({ items: ITEMS, columns, multiple: true });
    const window = await show(ui, table);
    const sorts = record(table, "sort");
    await clickTitle("Group");
    await ui.waitFor(() => gate.calls > 0);
    return { table, gate, sorts, [Symbol.dispose]: () => window.dispose() };
  };
  const assertStopped = async (gate) => {
    const { calls } = gate;
    // The next slice's timer is ahead of this one.
    await new Promise((resolve) => setTimeout(resolve));
    await ui.idle();
    assert.equal(gate.calls, calls);
  };

  await t.step("leaves it working in the old order, and then the selection follows its items", async () => {
    using setup = await open();
    const { table, gate, sorts } = setup;
    await ui.press("Down", "Down", "Shift+Down");
    assert.deepEqual([table.selectedItems, table.sort, sorts], [ITEMS.slice(1, 3), undefined, []]);
    let shown;
    table.on("sort", () => shown ??= rowsOf(table));
    gate.slow = false;
    await ui.waitFor(() => shown);
    assert.equal(ids(shown), ids(ITEMS.toSorted(byGroup)));
    assert.deepEqual([table.selectedItems, table.selectedItem], [ITEMS.slice(1, 3).sort(byGroup), ITEMS[2]]);
    assert.equal(table.rowAt(table.rowBounds(table.selectedIndex)), table.selectedIndex);

    table.selectedIndices = Array.from({ length: 5000 }, (_, i) => 3 * i);
    const selected = new Set(table.selectedItems);
    await clickTitle("Name");
    await ui.waitFor(() => sorts.length === 2);
    const expected = rowsOf(new Table({ items: ITEMS, columns: [{ title: "", field: "name" }], sort: { column: 0 } }));
    assert.equal(ids(rowsOf(table)), ids(expected));
    assert.equal(ids(table.selectedItems), ids(expected.filter((item) => selected.has(item))));
  });

  await t.step("is overtaken by a second click", async () => {
    using setup = await open();
    await clickTitle("Group");
    setup.gate.slow = false;
    await ui.waitFor(() => setup.sorts.length > 0);
    await assertStopped(setup.gate);
    assert.deepEqual(setup.sorts, [{ column: 0, descending: true }]);
    assert.equal(ids(rowsOf(setup.table)), ids(ITEMS.toSorted((a, b) => byGroup(b, a))));
  });

  await t.step("starts again with new items", async () => {
    for (const count of [15_000, 3]) {
      using setup = await open();
      setup.table.items = ITEMS.slice(-count);
      setup.gate.slow = false;
      await ui.waitFor(() => setup.sorts.length > 0);
      assert.equal(ids(rowsOf(setup.table)), ids(ITEMS.slice(-count).sort(byGroup)));
    }
  });

  await t.step("is dropped when the program sorts, or disposes the table", async () => {
    for (const end of [(table) => table.sort = undefined, (table) => table.dispose()]) {
      using setup = await open();
      end(setup.table);
      await assertStopped(setup.gate);
      assert.deepEqual([setup.sorts, setup.table.sort], [[], undefined]);
    }
  });

  await t.step("reports a comparison that throws, and keeps its order", async () => {
    using setup = await open();
    const errors = record(ui.app, "error");
    setup.gate.error = new Error("incomparable");
    await waitFor(() => errors.length > 0);
    assert.deepEqual(await ui.takeErrors(), [setup.gate.error]);
    assert.deepEqual([setup.table.sort, setup.table.itemAt(1)], [undefined, ITEMS[1]]);
  });
});
