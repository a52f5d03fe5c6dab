import assert from "node:assert/strict";
import fc from "fast-check";
import { Table } from "../../../mod.ts";
import { rowsOf } from "./rows_support.js";

function sorted(items, column = { text: String }) {
  return rowsOf(new Table({ items, columns: [{ title: "", ...column }], sort: { column: 0 } }));
}

Deno.test("text sorts as a person would, and numbers in it by value", () => {
  const orders = [
    ["-10", "-2", "1.25", "1.5", "30"],
    ["−3 °C", "-0.5 °C", "0 °C", "+2.25 °C", "2.5 °C", "11 °C"],
    ["-$1,200.50", "-$3", "$0.99", "$999.00", "$1,000.00", "$1,000,000"],
    ["-1,5", "1,25", "1,5", "999,9", "1.000,5"],
    ["1e-7", "0.5", "1e+21"],
    ["1.2.3", "1.2.10", "1.10.1", "10.0.0.2", "10.0.0.10"],
    ["2023-12-31", "2024-02-09", "2024-10-01"],
    ["", "_draft", "1.txt", "2 b 3.txt", "10.txt", "a", "File2", "file10"],
  ];
  for (const order of orders) assert.deepEqual(sorted(order.toReversed()), order);
});

Deno.test("numbers sort the same as text and as numbers, mixed or not", () => {
  const numbers = fc.uniqueArray(fc.integer({ min: -1e6, max: 1e6 }).map((n) => n / 100));
  const property = fc.property(numbers, (values) => {
    const expected = values.toSorted((a, b) => a - b);
    assert.deepEqual(sorted(values), expected);
    const mixed = values.map((value, index) => ({ value: index % 2 ? value : String(value) }));
    assert.deepEqual(sorted(mixed, { field: "value" }).map(({ value }) => Number(value)), expected);
  });
  fc.assert(property, { seed: 7, numRuns: 100 });
});

Deno.test("a large table that the program sorts", async (t) => {
  const ITEMS = Array.from({ length: 12_000 }, (_, id) => ({ id, rank: id * 7919 % 12_007 }));
  const byRank = (a, b) => a.rank - b.rank;
  const ids = (items) => items.map(({ id }) => id).join();
  const make = () => {
    const calls = { count: 0 };
    const compare = (a, b) => {
      calls.count++;
      return byRank(a, b);
    };
    const columns = [{ title: "Rank", field: "rank", compare }];
    return { calls, table: new Table({ items: ITEMS, key: ({ id }) => id, columns }) };
  };

  await t.step("compares nothing before the call returns, and the selection follows", async () => {
    const { table, calls } = make();
    table.selectedIndex = 5;
    const changes = [
      () => table.sort = { column: 0 },
      () => table.refresh(structuredClone(ITEMS.slice(1))),
    ];
    for (const change of changes) {
      calls.count = 0;
      change();
      assert.deepEqual([table.count, table.sort.column, calls.count], [table.items.length, 0, 0]);
      await table.whenSorted();
      assert.equal(ids(rowsOf(table)), ids(table.items.toSorted(byRank)));
      assert.equal(table.selectedItem.id, 5);
    }
  });

  await t.step("is in order for code that reads it straight away", async () => {
    const { table } = make();
    table.sort = { column: 0, descending: true };
    assert.equal(table.itemAt(0), ITEMS.toSorted(byRank).at(-1));
    await table.whenSorted();
  });

  await t.step("shows the latest of several refreshes", async () => {
    const { table, calls } = make();
    table.sort = { column: 0 };
    while (calls.count === 0) await new Promise((resolve) => setTimeout(resolve));
    table.refresh(ITEMS.slice(10));
    table.refresh(ITEMS.slice(20));
    await table.whenSorted();
    assert.equal(ids(rowsOf(table)), ids(ITEMS.slice(20).sort(byRank)));
  });
});
