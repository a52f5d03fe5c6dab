import assert from "node:assert/strict";
import fc from "fast-check";
import { Column, Grid, Label, Row, Widget, WidgetWindow } from "../../mod.ts";
import { intersect } from "../../src/base/rect.ts";
import { TestApp } from "../../src/testing/mod.ts";
import { runOn } from "../support/programs.js";

const box = (width, height, options) => new Widget({ width, height, minWidth: width, minHeight: height, ...options });
const places = ({ children }) => children.map(({ bounds }) => [bounds.x, bounds.y, bounds.width, bounds.height]);

function placed(container, width, height) {
  container.place({ x: 0, y: 0, width, height });
  return places(container);
}

Deno.test("a row shares spare width by grow, and aligns across", () => {
  const children = [box(20, 10), box(20, 10, { grow: 1, align: "end" }), box(20, 10, { grow: 3, align: "stretch" })];
  assert.deepEqual(placed(new Row(children, { gap: 5, padding: [2, 10] }), 170, 44), [
    [10, 17, 20, 10],
    [35, 32, 40, 10],
    [80, 2, 80, 40],
  ]);
});

Deno.test("a column justifies, and leaves no gap for a hidden child", () => {
  const column = new Column([box(20, 10), box(20, 10, { visible: false }), box(20, 10)], { justify: "end" });
  assert.deepEqual(placed(column, 50, 100).toSpliced(1, 1), [[0, 72, 50, 10], [0, 90, 50, 10]]);
});

Deno.test("a grid lines its columns up", () => {
  const grid = new Grid([box(10, 10), box(20, 20), box(30, 10), box(20, 10)], { columns: [0, 1], gap: 4 });
  assert.deepEqual(placed(grid, 100, 34), [[0, 5, 30, 10], [34, 0, 66, 20], [0, 24, 30, 10], [34, 24, 66, 10]]);
});

Deno.test("growing children fill a row exactly, and none goes below its least width", () => {
  const child = fc.record({ minWidth: fc.nat(40), extra: fc.nat(40), grow: fc.integer({ min: 1, max: 7 }) });
  fc.assert(
    fc.property(fc.array(child, { minLength: 1, maxLength: 8 }), fc.nat(300), (children, spare) => {
      const row = new Row(children.map((each) => new Widget({ ...each, width: each.minWidth + each.extra })));
      const width = row.sizeHint.minWidth + spare;
      const result = placed(row, width, 10);
      assert.equal(result.at(-1)[0] + result.at(-1)[2], width);
      result.forEach((place, i) => assert.ok(place[2] >= children[i].minWidth));
    }),
    { seed: 7 },
  );
});

Deno.test("a wrapping label grows taller as it narrows", () => {
  const column = new Column([new Label("word ".repeat(30), { wrap: true })]);
  assert.ok(placed(column, 150, 900)[0][3] >= 2 * placed(column, 600, 900)[0][3]);
});

Deno.test("a window's least size follows its content and the scale", async () => {
  await using ui = await TestApp.start({ windowManager: true, dpi: 144 });
  const content = new Column([box(200, 100)], { padding: 10 });
  const window = new WidgetWindow(ui.app, { content });
  const hints = () => runOn(ui.display, "xprop", "-id", String(window.id), "WM_NORMAL_HINTS");
  await ui.waitFor(() => window.focused);
  assert.match(await hints(), /minimum size: 330 by 180/);
  content.add(box(300, 40));
  await ui.waitFor(() => window.width === 320);
  assert.match(await hints(), /minimum size: 480 by 252/);
  await runOn(ui.display, "xdotool", "windowsize", String(window.id), "50", "50");
  await ui.idle();
  assert.deepEqual([window.width, window.height], [320, 168]);
});

Deno.test("a grid's widget can span columns and rows, and later ones flow round it", () => {
  const children = [box(10, 50, { rowSpan: 2 }), box(20, 10), box(20, 10), box(70, 10, { columnSpan: 9 })];
  const grid = new Grid(children, { columns: [0, 1], gap: 4 });
  assert.deepEqual([grid.sizeHint.width, grid.sizeHint.height], [70, 64]);
  assert.deepEqual(placed(grid, 70, 64), [[0, 0, 10, 50], [14, 6, 56, 10], [14, 33, 56, 10], [0, 54, 70, 10]]);
  assert.throws(() => new Widget({ columnSpan: "2" }), /TypeError: Cannot set columnSpan to "2"/);
});

Deno.test("whatever the spans, a grid gives each widget its size and no two overlap", () => {
  const span = fc.integer({ min: 1, max: 3 });
  const cell = fc.record({
    columnSpan: span,
    rowSpan: span,
    visible: fc.boolean(),
    side: fc.integer({ min: 1, max: 60 }),
  });
  fc.assert(
    fc.property(fc.array(cell, { maxLength: 12 }), fc.integer({ min: 1, max: 4 }), (cells, columns) => {
      const grid = new Grid(cells.map((each) => box(each.side, each.side, each)), { columns });
      placed(grid, grid.sizeHint.width, grid.sizeHint.height);
      const shown = grid.children.filter(({ visible }) => visible);
      for (const [i, { bounds, sizeHint }] of shown.entries()) {
        assert.ok(bounds.width >= sizeHint.width && bounds.height >= sizeHint.height);
        assert.ok(bounds.x + bounds.width <= grid.bounds.width && bounds.y + bounds.height <= grid.bounds.height);
        for (const other of shown.slice(0, i)) assert.equal(intersect(bounds, other.bounds), undefined);
      }
    }),
    { seed: 11 },
  );
});

Deno.test("containers skip false and undefined, and refuse anything else", () => {
  const row = new Row([false, box(1, 1), undefined]);
  row.add(undefined, box(1, 1), false);
  assert.equal(row.children.length, 2);
  assert.equal(new Grid([false, box(1, 1)], { columns: 2 }).children.length, 1);
  assert.throws(() => new Column(["text"]), /TypeError.*"text": it must be a Widget/);
});

Deno.test("wrapped text keeps its height beside a pane that could shrink", () => {
  const label = new Label("word ".repeat(60), { wrap: true });
  const pane = new Widget({ height: 400, minHeight: 20, grow: 1 });
  const inner = new Column([label, pane], { gap: 0 });
  const outer = new Column([inner, new Widget({ height: 400, minHeight: 0 })], { gap: 0 });
  const needed = label.heightForWidth(150);
  assert.ok(needed > label.sizeHint.height);
  placed(outer, 150, needed + 20);
  assert.deepEqual([label.bounds.height, inner.bounds.height], [needed, needed + 20]);
});
