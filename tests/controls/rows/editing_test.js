import assert from "node:assert/strict";
import { Button, Column, List, Table, Tree } from "../../../mod.ts";
import { TestApp } from "../../../src/testing/mod.ts";
import { clickRow, record, show } from "./rows_support.js";

const people = () => [{ id: 1, name: "Ada", town: "London" }, { id: 2, name: "Grace", town: "New York" }];
const columns = [
  { title: "ID", field: "id", width: 50 },
  { title: "Name", field: "name", editable: true },
  { title: "Town", field: "town", editable: ({ id }) => id !== 2 },
];
const key = ({ id }) => id;
const summary = (edits) => edits.map(({ item, column, text }) => `${item.id} ${column} ${text}`);

Deno.test("editing in place", async (t) => {
  await using ui = await TestApp.start();
  const field = () => ui.findAll("textbox")[0];

  await t.step("F2 edits, Enter commits, Escape cancels, and neither reaches a button", async () => {
    const items = people();
    const table = new Table({ items, columns });
    const button = new Button("OK", { default: true });
    using _window = await show(ui, new Column([table, button]), {});
    const edits = record(table, "edit");
    const clicks = record(button, "click");
    await ui.press("Down", "F2");
    assert.deepEqual([field().text, field().name, field().focused], ["Ada", "Name", true]);
    await ui.type("Ada L");
    await ui.press("Down", "Enter", "F2", "x", "Escape", "F2", "Enter");
    assert.deepEqual(edits, [{ item: items[0], column: 1, text: "Ada L" }]);
    assert.deepEqual([items, field(), table.focused, clicks], [people(), undefined, true, []]);
  });

  await t.step("the arrow keys and Tab reach every editable cell", async () => {
    const table = new Table({ items: people(), columns });
    using _window = await show(ui, table);
    const edits = record(table, "edit");
    await ui.press("Down", "Right", "F2", "a", "Shift+Tab", "b", "Tab", "c", "Tab", "Down", "F2", "d", "Enter");
    assert.deepEqual(summary(edits), ["1 2 a", "1 1 b", "1 2 c", "2 1 d"]);
  });

  await t.step("a double click edits or activates, by its cell, and a click elsewhere commits", async () => {
    const table = new Table({ items: people(), columns });
    using _window = await show(ui, table);
    const edits = record(table, "edit");
    const activations = record(table, "activate");
    await ui.click(ui.find("cell", "New York"), { count: 2 });
    await ui.click(ui.find("cell", "London"), { count: 2 });
    await ui.type("Paris");
    await ui.click(field());
    assert.deepEqual(edits, []);
    await clickRow(ui, table, 1);
    assert.deepEqual([summary(edits), activations.map(key), table.selectedIndex], [["1 2 Paris"], [2], 1]);
  });

  await t.step("an edit follows its item through a refresh, a sort, new columns and new items", async () => {
    const table = new Table({ items: people(), columns, key });
    using _window = await show(ui, table);
    const edits = record(table, "edit");
    const more = () => [...Array.from({ length: 50 }, (_, i) => ({ id: 10 + i, name: "A" })), ...people()];
    const updates = [
      () => table.refresh(more()),
      () => table.sort = { column: 0 },
      () => table.columns = columns.slice(1),
      () => table.items = more(),
    ];
    table.editCell(1, 1);
    for (const update of updates) {
      await ui.type("x");
      update();
      await ui.idle();
      const row = table.rowBounds(table.indexOf({ id: 2 }));
      assert.equal(field().windowBounds.y, row.y, `${update}`);
      assert.equal(table.rowAt(row), table.indexOf({ id: 2 }));
    }
    await ui.press("Enter");
    assert.deepEqual(summary(edits), ["2 0 xxxx"]);
    assert.equal(edits[0].item, table.items.at(-1));
  });

  await t.step("it never lands on another item", async () => {
    const others = () => people().map((person) => ({ ...person, id: person.id + 2 }));
    for (const [options, update] of [[{ key }, "refresh"], [{ key }, "items"], [{}, "items"]]) {
      const table = new Table({ items: people(), columns, ...options });
      using _window = await show(ui, table);
      const edits = record(table, "edit");
      await ui.press("Down", "F2", "x");
      if (update === "refresh") table.refresh(others());
      else table.items = others();
      await ui.press("Enter");
      assert.deepEqual([edits, field(), table.focused], [[], undefined, true]);
    }
  });

  await t.step("a handler may refuse a text by editing the cell again", async () => {
    const table = new Table({ items: people(), columns });
    using _window = await show(ui, table);
    table.on("edit", ({ item, column }) => table.editCell(table.indexOf(item), column));
    await ui.press("Down", "F2");
    for (const leave of [() => ui.press("Enter"), () => ui.press("Tab"), () => table.editCell(0, 2)]) {
      await ui.press("x");
      await leave();
      await ui.idle();
      assert.deepEqual(ui.findAll("textbox").map(({ text, focused }) => [text, focused]), [["Ada", true]]);
    }
  });

  await t.step("the field scrolls with its row, under the header, and comes back for a key", async () => {
    const items = Array.from({ length: 99 }, (_, id) => ({ id, name: `n${id}` }));
    const table = new Table({ items, columns });
    using _window = await show(ui, table);
    await ui.press("Down", "F2");
    table.scrollY = 10;
    assert.equal(field().parent.bounds.y, table.viewport.y);
    table.scrollY = 1000;
    await ui.type("z");
    assert.deepEqual([table.scrollY, field().text], [0, "z"]);
  });

  await t.step("lists and trees edit the whole text, and a handler may dispose them", async () => {
    const name = "long ".repeat(300);
    for (const Kind of [List, Tree]) {
      const view = new Kind({ items: [{ id: 1, name }], editable: true });
      using _window = await show(ui, view);
      const edits = record(view, "edit");
      view.on("edit", () => view.dispose());
      await ui.press("Down", "F2", "End", "Left", "Right", "x", "Tab");
      assert.deepEqual([summary(edits), view.disposed], [[`1 0 ${name}x`], true]);
    }
  });

  await t.step("a check box asks the program, by click or Space, and keeps the selection", async () => {
    const items = people();
    const table = new Table({
      items,
      multiple: true,
      columns: [
        { title: "A", cellStyle: ({ a = false }) => ({ checked: a }) },
        { title: "B", field: "name", cellStyle: () => ({ checked: "mixed" }) },
      ],
    });
    using _window = await show(ui, table);
    const checks = [];
    table.on("check", ({ item, column, checked }) => {
      checks.push(`${item.id} ${column} ${checked}`);
      if (column === 0) item.a = checked;
    });
    await ui.press("Ctrl+A");
    await clickRow(ui, table, 1, { x: 16 });
    const { x, y, height } = table.rowBounds(1);
    assert.equal((await ui.screenshot(table)).getPixel(x + 10, y + (height >> 1) + 4), table.style.colors.accent);
    await ui.press("Space", "Right", "Space");
    assert.deepEqual([checks, table.selectedCount], [["2 0 true", "2 0 false", "2 1 true"], 2]);
  });
});

Deno.test("bad options for cells are refused", () => {
  assert.throws(() => new List({ editable: "yes" }), /"editable" to "yes"/);
  assert.throws(() => new List({ rowHeight: "20" }), /row height to "20"/);
  assert.throws(() => new List({ thumbnailSize: 0 }), RangeError);
  assert.throws(() => new Table({ columns: [{ title: "A", field: "a", cellStyle: {} }] }), /"cellStyle"/);
  assert.throws(() => new Table({ columns, items: people() }).editCell(0, 3), /edit column 3/);
});
