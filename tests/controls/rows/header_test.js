import assert from "node:assert/strict";
import { Table } from "../../../mod.ts";
import { TestApp } from "../../../src/testing/mod.ts";
import { observeTrees } from "../../../src/ui/observer.ts";
import { show } from "./rows_support.js";

Deno.test("the title that has the keyboard says that it is selected, and readers hear when that moves", async () => {
  await using ui = await TestApp.start();
  const columns = [{ title: "Name", field: "name" }, { title: "Born", field: "born" }];
  const table = new Table({ items: [{ name: "Ada", born: 1815 }], columns });
  using _window = await show(ui, table);
  const titles = ui.findAll("columnheader");
  const selected = () => titles.filter((title) => ui.accessibleInfo(title).selected).map(({ name }) => name);
  const changed = new Set();
  observeTrees(ui.app, { changed: (widget) => changed.add(widget), childrenChanged() {}, announce() {} });
  for (const [key, expected] of [["Tab", ["Name"]], ["Right", ["Born"]], ["Tab", []]]) {
    changed.clear();
    await ui.press(key);
    assert.deepEqual([selected(), titles[0].parent.name], [expected, "Column titles"]);
    assert.ok(titles.every((title) => changed.has(title)));
  }
});
