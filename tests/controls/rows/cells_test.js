import assert from "node:assert/strict";
import { List, Table, Tree } from "../../../mod.ts";
import { TestApp } from "../../../src/testing/mod.ts";
import { counted, filled, record, show } from "./rows_support.js";

const LONG = "A name that is much too long for a narrow list, and ends here";

function countPixels(image, color, { x, y, width, height }) {
  let count = 0;
  for (let row = y; row < y + height; row++) {
    for (let column = x; column < x + width; column++) if (image.getPixel(column, row) === color) count++;
  }
  return count;
}

Deno.test("the look of cells", async (t) => {
  await using ui = await TestApp.start();
  const tooltip = () => ui.waitFor(() => ui.findAll("tooltip")[0]?.name);

  await t.step("a column's style lies over the row's, and a hook paints inside its cell", async () => {
    const table = new Table({
      items: [{ text: "████" }],
      rowHeight: 40,
      cellStyle: () => ({ color: 0xff0000, background: 0xffff00 }),
      columns: [
        { title: "A", field: "text", width: 80 },
        { title: "B", field: "text", width: 80, cellStyle: () => ({ color: "#0000ff" }) },
        {
          title: "C",
          width: 80,
          paintCell: (painter) => painter.fill({ x: 0, y: 0, width: 999, height: 999 }, 0x00ff00),
        },
      ],
    });
    using _window = await show(ui, table);
    const image = await ui.screenshot(table);
    const row = table.rowBounds(0);
    const colorsIn = (column) =>
      [0xff0000, 0x0000ff, 0xffff00, 0x00ff00].filter((color) =>
        countPixels(image, color, { ...row, x: row.x + 80 * column, width: 80 }) > 50
      );
    assert.deepEqual([0, 1, 2].map(colorsIn), [[0xff0000, 0xffff00], [0x0000ff, 0xffff00], [0x00ff00]]);
    assert.equal(countPixels(image, 0x00ff00, table.bounds), 80 * 40);
  });

  await t.step("bold text is wider, and a named icon is drawn", async () => {
    const shots = [];
    const widths = [];
    for (const style of [{ icon: undefined }, { icon: "star" }, { icon: undefined, bold: true }]) {
      const list = new List({ items: [LONG], cellStyle: () => style });
      using _window = await show(ui, list);
      shots.push((await ui.screenshot(list)).data);
      widths.push(list.contentSize.width);
    }
    assert.notDeepEqual(shots[1], shots[0]);
    assert.ok(widths[1] === widths[0] && widths[2] > widths[0], `${widths}`);
  });

  await t.step("a large icon is scaled, not cropped", async () => {
    const icon = filled(128, 128, 0xff00ff);
    icon.drawImage(filled(64, 64, 0x00ffff), 32, 32);
    const list = new List({ items: ["a"], icon: () => icon });
    using _window = await show(ui, list);
    const image = await ui.screenshot(list);
    const inner = countPixels(image, 0x00ffff, list.bounds);
    assert.ok(inner >= 36 && inner <= 64 && countPixels(image, 0xff00ff, list.bounds) > 100, `${inner}`);
  });

  await t.step("a long row can be scrolled to its end, by keyboard too", async () => {
    for (const [Kind, hotkey] of [[List, "Right"], [Tree, "Ctrl+Right"]]) {
      const view = new Kind({ items: [...Array(50).fill("short"), LONG] });
      using _window = await show(ui, view);
      assert.deepEqual(ui.findAll("scrollbar", "horizontal"), []);
      await ui.press("End", hotkey);
      const { y, height } = view.rowBounds(50);
      assert.ok(view.contentSize.width > view.style.font.measure(LONG) && view.scrollX > 0);
      assert.ok(y + height <= view.viewport.y + view.viewport.height, "the new bar covers the row");
      const { scrollX } = view;
      view.refresh();
      await ui.idle();
      assert.equal(view.scrollX, scrollX);
      view.items = ["short"];
      await ui.idle();
      assert.deepEqual(ui.findAll("scrollbar"), []);
    }
  });

  await t.step("a cell's tooltip is its own, or its cut text, or the table's", async () => {
    const table = new Table({
      tooltip: "People",
      items: [{ a: LONG, b: "b", c: "c" }],
      columns: [
        { title: "A", field: "a" },
        { title: "B", field: "b", cellStyle: () => ({ tooltip: "Own" }) },
        { title: "C", field: "c" },
      ],
    });
    using _window = await show(ui, table);
    for (const [name, expected] of [[LONG, LONG], ["b", "Own"], ["c", "People"]]) {
      await ui.hover(ui.find("cell", name));
      assert.equal(await tooltip(), expected);
    }
  });

  await t.step("the gap between rows is found from a point", async () => {
    const list = new List({ items: ["a", "b", "c"], rowHeight: 20 });
    using _window = await show(ui, list);
    const gaps = [-30, 9, 11, 49, 200].map((y) => list.gapAt({ x: 50, y: list.viewport.y + y }));
    assert.deepEqual(gaps, [0, 0, 1, 2, 3]);
  });
});

Deno.test("what rows tell a screen reader", async (t) => {
  await using ui = await TestApp.start();

  await t.step("a table has rows of cells, and a million cost nothing until asked for", async () => {
    const items = counted(1e6, (id) => ({ id, name: `Person ${id}` }));
    const columns = [{ title: "Name", field: "name", editable: true }, { title: "ID", field: "id" }];
    const table = new Table({ items, columns, multiple: true });
    using _window = await show(ui, table);
    const changes = record(table, "change");
    await ui.press("Down", "Down", "Shift+End");
    items.calls = 0;
    const { parts } = ui.accessibleInfo(table);
    assert.deepEqual([parts.count, parts.active, parts.shown.end, parts.columns], [1e6, 999_999, 1e6, ["Name", "ID"]]);
    assert.deepEqual([parts.selection.count, parts.selection.get(10), items.calls], [999_999, 11, 0]);
    const row = parts.get(7);
    assert.deepEqual([row.role, row.name, row.selected, items.calls], ["row", "Person 7 7", true, 1]);
    assert.deepEqual([row.parts.get(1).name, row.parts.get(1).readOnly], ["7", true]);
    parts.select(7, false);
    assert.deepEqual([table.isSelected(7), changes.length], [false, 4]);
    row.parts.get(0).actions.edit();
    await ui.idle();
    assert.equal(ui.find("textbox").text, "Person 7");
    assert.deepEqual(ui.accessibilityProblems().filter((problem) => !problem.includes("grid with no name")), []);
  });

  await t.step("a tree has levels, and its rows expand by their actions", async () => {
    const tree = new Tree({ items: [{ name: "a", children: [{ name: "b" }] }], key: ({ name }) => name });
    using _window = await show(ui, tree);
    const expanded = record(tree, "expand");
    ui.accessibleInfo(tree).parts.get(0).actions.expand();
    const { parts } = ui.accessibleInfo(tree);
    const told = [0, 1].map(parts.get).map(({ role, key, level, expanded }) => [role, key, level, expanded]);
    assert.deepEqual(told, [["treeitem", "a", 1, true], ["treeitem", "b", 2, undefined]]);
    assert.deepEqual([expanded.length, parts.get(0).parentIndex, parts.get(1).parentIndex], [1, undefined, 0]);
  });
});
