import assert from "node:assert/strict";
import fc from "fast-check";
import { Button, Column, GC, Image, List, Table } from "../../../mod.ts";
import { TestApp } from "../../../src/testing/mod.ts";
import { clickRow, counted, record, rowsOf, show, typeAtOnce } from "./rows_support.js";

const FRUIT = ["apple", "banana", "blood orange", "blueberry", "cherry", "date"];

Deno.test("List", async (t) => {
  await using ui = await TestApp.start();

  await t.step("selects and activates by pointer and keyboard", async () => {
    const list = new List({ items: FRUIT });
    using _window = await show(ui, list);
    const changes = record(list, "change");
    const activations = record(list, "activate");
    await ui.press("Down", "Down", "End", "Down", "Enter");
    await clickRow(ui, list, 4, { count: 2 });
    list.selectedIndex = 0;
    assert.deepEqual(changes, ["apple", "banana", "date", "cherry"]);
    assert.deepEqual(activations, ["date", "cherry"]);
  });

  await t.step("Enter goes to the default button when nothing listens", async () => {
    const list = new List({ items: FRUIT });
    const button = new Button("OK", { default: true });
    using _window = await show(ui, new Column([list, button]));
    const clicks = record(button, "click");
    await ui.press("Down", "Enter");
    assert.equal(clicks.length, 1);
  });

  await t.step("typing finds a row, and a repeated letter steps", async () => {
    const list = new List({ items: FRUIT });
    using _window = await show(ui, list);
    const changes = record(list, "change");
    await typeAtOnce(ui, "bbbb");
    await ui.press("Home");
    await typeAtOnce(ui, "Blood o");
    assert.deepEqual(changes, ["banana", "blood orange", "blueberry", "banana", "apple", "banana", "blood orange"]);
  });

  await t.step("selects several, and a context menu is for the row under the pointer", async () => {
    const list = new List({ items: FRUIT, multiple: true });
    using _window = await show(ui, list);
    const menus = [];
    list.on("contextmenu", () => menus.push(list.selectedIndices));
    await clickRow(ui, list, 1);
    await clickRow(ui, list, 3, { modifiers: ["Shift"] });
    await clickRow(ui, list, 2, { modifiers: ["Ctrl"] });
    await clickRow(ui, list, 3, { button: "right" });
    await clickRow(ui, list, 0, { button: "right" });
    assert.deepEqual(menus, [[1, 3], [0]]);
    await ui.press("Shift+Down", "Ctrl+Down", "Ctrl+Down", "Ctrl+Space");
    assert.deepEqual(list.selectedItems, ["apple", "banana", "blueberry"]);
  });

  await t.step("a million rows cost as many calls as a hundred", async () => {
    const calls = [];
    for (const count of [100, 1e6]) {
      const items = counted(count);
      const list = new List({ items, multiple: true });
      using _window = await show(ui, list);
      items.calls = 0;
      await ui.press("End", "PageUp", "Ctrl+A");
      list.refresh();
      await ui.idle();
      assert.equal(list.selectedCount, count);
      assert.ok(list.scrollY > (count - 20) * list.style.rowHeight);
      calls.push(items.calls);
    }
    assert.ok(calls[0] > 0 && calls[1] <= 2 * calls[0] && calls[1] < 100, `${calls}`);
  });

  await t.step("refresh keeps the scroll position and the selected item", async () => {
    const items = Array.from({ length: 100 }, (_, id) => ({ id, name: `Item ${id}` }));
    const list = new List({ items, key: ({ id }) => id });
    list.selectedIndex = 50;
    using _window = await show(ui, list);
    const { scrollY } = list;
    assert.equal(list.rowAt(list.rowBounds(50)), 50);
    items.splice(0, 100, { id: -1 }, ...structuredClone(items));
    list.refresh();
    assert.deepEqual([list.scrollY, list.selectedIndex, list.selectedItem.id], [scrollY, 51, 50]);
    list.items = items;
    assert.deepEqual([list.scrollY, list.selectedIndex], [0, -1]);
  });

  await t.step("draws the icon, the selection and the empty text", async () => {
    const icon = new Image(16, 16);
    icon.fillRectangle(new GC({ foreground: 0xff00ff }), 0, 0, 16, 16);
    const list = new List({ items: FRUIT, icon: () => icon });
    using _window = await show(ui, list);
    await ui.press("End");
    const { x, y, width, height } = list.rowBounds(5);
    const image = await ui.screenshot(list);
    assert.equal(image.getPixel(x + 16, y + (height >> 1)), 0xff00ff);
    assert.equal(image.getPixel(x + width - 10, y + (height >> 1)), list.style.colors.selection);
    list.items = [];
    const blank = await ui.screenshot(list);
    list.emptyText = "Nothing here";
    assert.notDeepEqual((await ui.screenshot(list)).data, blank.data);
  });

  await t.step("the selection turns grey without the focus", async () => {
    const list = new List({ items: FRUIT });
    using _window = await show(ui, new Column([list, new Button("Next")]), {});
    await ui.press("Down", "Tab");
    const { x, y, width, height } = list.rowBounds(0);
    const image = await ui.screenshot(list);
    assert.equal(image.getPixel(x + width - 10, y + (height >> 1)), list.style.colors.inactiveSelection);
  });

  await t.step("a handler may dispose the list", async () => {
    const list = new List({ items: FRUIT });
    using _window = await show(ui, list);
    list.on("change", () => list.dispose());
    await clickRow(ui, list, 1, { count: 2 });
    assert.ok(list.disposed);
  });
});

Deno.test("a list refuses bad input and keeps what it had", () => {
  const list = new List({ items: FRUIT });
  list.selectedIndex = 2;
  assert.throws(() => list.items = "abc", TypeError);
  assert.throws(() => list.items = { count: -1, get: String }, RangeError);
  assert.throws(() => list.selectedIndex = 6, /row 6/);
  assert.throws(() => list.selectedIndices = [0, 1], /multiple/);
  assert.throws(() => new List({ text: "name" }), TypeError);
  assert.equal(list.selectedItem, "blood orange");
});

Deno.test("with no key a swapped item keeps its row, but one that slid into its place is not selected", () => {
  const items = ["a", "b", "c"];
  const list = new List({ items });
  list.selectedItem = "b";
  items[1] = "B";
  list.refresh();
  assert.equal(list.selectedItem, "B");
  items.splice(1, 2, "c", "d");
  list.refresh();
  assert.equal(list.selectedItem, undefined);
});

Deno.test("the selection follows its items through any change to the array", () => {
  const ids = fc.uniqueArray(fc.nat(15));
  const property = fc.property(ids, ids, ids, (before, after, picked) => {
    // With equal lengths and no key, a swapped item would keep its row.
    fc.pre(before.length !== after.length);
    const items = [...before];
    const list = new List({ items, multiple: true });
    list.selectedIndices = picked.map((id) => before.indexOf(id)).filter((index) => index >= 0);
    items.splice(0, Infinity, ...after);
    list.refresh();
    assert.deepEqual(list.selectedItems, after.filter((id) => before.includes(id) && picked.includes(id)));
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
});

Deno.test("Table", async (t) => {
  await using ui = await TestApp.start();
  const items = Object.freeze([{ name: "file10", size: 9 }, { name: "File2", size: 100 }, { name: "a", size: null }]);
  const columns = [{ title: "Name", field: "name" }, {
    title: "Size",
    field: "size",
    width: 90,
    align: "end",
    text: ({ size }) => `${size ?? 0} B`,
  }];
  const names = (table) => rowsOf(table).map(({ name }) => name);
  const widthOf = (title) => ui.find("columnheader", title).bounds.width;

  await t.step("sorts by a click on a title, and the selection stays with its item", async () => {
    const table = new Table({ items, columns });
    using _window = await show(ui, table);
    const sorts = record(table, "sort");
    await clickRow(ui, table, 0);
    await ui.click(ui.find("columnheader", "Name"));
    assert.deepEqual(names(table), ["a", "File2", "file10"]);
    await ui.click(ui.find("columnheader", "Size"));
    await ui.click(ui.find("columnheader", "Size"));
    assert.deepEqual([0, 1, 2].map((row) => table.cellText(row, 1)), ["100 B", "9 B", "0 B"]);
    assert.deepEqual([table.selectedItem, table.focused], [items[0], true]);
    assert.deepEqual(sorts.at(-1), { column: 1, descending: true });
  });

  await t.step("columns grow, and resize by pointer and keyboard", async () => {
    const table = new Table({ items, columns });
    using _window = await show(ui, table);
    assert.equal(widthOf("Name"), table.viewport.width - 90);
    const edge = table.viewport.x + widthOf("Name");
    await ui.drag(table, table, { from: { x: edge, y: 12 }, to: { x: edge + 50, y: 12 } });
    assert.equal(widthOf("Name"), table.viewport.width - 40);
    assert.deepEqual([table.sort, ui.findAll("scrollbar", "horizontal").length], [undefined, 1]);
    await ui.press("Tab", "Right", "Shift+Right", "Space");
    assert.deepEqual([widthOf("Size"), table.scrollX, table.sort.column], [106, 66, 1]);
    await ui.press("Down");
    assert.ok(table.focused);
  });

  await t.step("a double click on a column's edge fits it to the rows in view", async () => {
    const name = "A name of some length";
    const table = new Table({ items: [{ name }], columns: [{ ...columns[0], width: 60 }, columns[1]] });
    using _window = await show(ui, table);
    await ui.click(table, { at: { x: table.viewport.x + 60, y: 12 }, count: 2 });
    assert.equal(widthOf("Name"), table.style.font.measure(name) + 16);
  });

  await t.step("with a callback, the program sorts", async () => {
    const source = counted(1e6, (index) => ({ name: table.sort?.descending ? 999_999 - index : index }));
    const table = new Table({ items: source, columns: [{ ...columns[0], sortable: true }, columns[1]] });
    using _window = await show(ui, table);
    for (const title of ["Name", "Name", "Size"]) await ui.click(ui.find("columnheader", title));
    assert.equal(table.cellText(0, 0), "999999");
    assert.ok(source.calls < 200, `${source.calls}`);
  });

  await t.step("bad columns are refused", () => {
    assert.throws(() => new Table({ items }), /at least one column/);
    assert.throws(() => new Table({ columns: [{ title: "A" }] }), /field or a text/);
    assert.throws(() => new Table({ columns, sort: { column: 2 } }), RangeError);
  });
});
