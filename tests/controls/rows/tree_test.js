import assert from "node:assert/strict";
import fc from "fast-check";
import { Tree } from "../../../mod.ts";
import { TestApp } from "../../../src/testing/mod.ts";
import { clickRow, counted, record, rowsOf, show } from "./rows_support.js";

const node = (name, ...children) => ({ name, children });
const names = (items) => items.map(({ name }) => name).join(" ");

Deno.test("Tree", async (t) => {
  await using ui = await TestApp.start();

  await t.step("expands and collapses by keyboard and pointer", async () => {
    const tree = new Tree({ items: [node("a", node("b", node("c")), node("d")), node("e")] });
    using _window = await show(ui, tree);
    const [changes, expanded, collapsed] = ["change", "expand", "collapse"].map((type) => record(tree, type));
    await ui.press("Down", "Right", "Right", "Right", "Right", "Right");
    assert.equal(names(rowsOf(tree)), "a b c d e");
    await ui.press("Left", "Left");
    await clickRow(ui, tree, 0, { x: 10 });
    assert.equal(names(rowsOf(tree)), "a e");
    await clickRow(ui, tree, 0, { count: 2 });
    assert.deepEqual([changes, expanded, collapsed].map(names), ["a b c b a", "a b a", "b a"]);
  });

  await t.step("a million children are asked for late, and only those in view", async () => {
    const source = counted(1e6);
    const asked = [];
    const tree = new Tree({
      items: ["big", "last"],
      multiple: true,
      hasChildren: (item) => item === "big",
      children: (item) => (asked.push(item), source),
    });
    using _window = await show(ui, tree);
    assert.deepEqual(asked, []);
    await ui.press("Down", "Right", "End", "Up");
    assert.equal(tree.selectedItem, "Row 999999");
    await ui.press("Ctrl+A");
    tree.refresh();
    assert.equal(tree.selectedCount, 1e6 + 2);
    await ui.press("Left", "Left");
    assert.deepEqual([tree.count, asked], [2, ["big", "big"]]);
    assert.ok(source.calls < 200, `${source.calls}`);
  });

  await t.step("children may come later, too late, or fail", async () => {
    let answer;
    const children = () => (answer = Promise.withResolvers()).promise;
    const tree = new Tree({ items: ["a", "b"], hasChildren: () => true, children });
    using _window = await show(ui, tree);
    tree.selectedIndex = 1;
    const shown = tree.expand(0);
    answer.resolve(["x", "y"]);
    await shown;
    assert.deepEqual([rowsOf(tree), tree.selectedItem], [["a", "x", "y", "b"], "b"]);
    const late = tree.expand(1);
    tree.collapse(0);
    answer.resolve(["late"]);
    await late;
    await ui.press("Right");
    answer.reject(new Error("unreadable"));
    assert.deepEqual((await ui.takeErrors()).map(({ message }) => message), ["unreadable"]);
    assert.deepEqual([rowsOf(tree), tree.isExpanded(1)], [["a", "b"], false]);
  });

  await t.step("with columns, a click on a title sorts each item's children and keeps them expanded", async () => {
    const items = [node("b", node("z"), node("y", node("x"))), node("a")];
    const columns = [{ title: "Name", field: "name" }, { title: "Size", text: ({ children }) => children.length }];
    const tree = new Tree({ items, columns });
    using _window = await show(ui, tree);
    const sorts = record(tree, "sort");
    await ui.press("Down", "Right", "Down", "Down", "Right");
    await ui.click(ui.find("columnheader", "Name"));
    assert.deepEqual([names(rowsOf(tree)), tree.selectedItem.name, sorts.length], ["a b y x z", "y", 1]);
    assert.deepEqual([tree.role, tree.cellText(1, 1), ui.find("row", /^y/).name], ["treegrid", "2", "y 1"]);
    tree.columns = [];
    await ui.idle();
    assert.deepEqual([names(rowsOf(tree)), ui.findAll("columnheader"), tree.role], ["b z y x a", [], "tree"]);
  });

  await t.step("it takes items as well as indices", () => {
    const deep = node("c", node("d"));
    const items = [node("a", node("b", deep)), node("e")];
    const tree = new Tree({ items });
    assert.equal(tree.isExpanded(deep), false);
    tree.expand(deep);
    assert.equal(names(rowsOf(tree)), "a b c d e");
    assert.deepEqual([tree.isExpanded(deep), tree.parentOf(deep).name, tree.parentOf(items[1])], [
      true,
      "b",
      undefined,
    ]);
    tree.collapse(items[0]);
    assert.equal(names(rowsOf(tree)), "a e");
    assert.throws(() => tree.expand(node("stranger")), /an item of the tree/);
  });

  await t.step("a failure that a refresh has overtaken leaves the newer children", async () => {
    const answers = [Promise.withResolvers(), Promise.withResolvers()];
    const promises = answers.map(({ promise }) => promise);
    const tree = new Tree({ items: ["a"], hasChildren: (item) => item === "a", children: () => promises.shift() });
    const first = tree.expand(0);
    tree.refresh();
    answers[1].resolve(["new"]);
    await tree.expand(0);
    answers[0].reject(new Error("stale"));
    await assert.rejects(first, /stale/);
    assert.deepEqual(rowsOf(tree), ["a", "new"]);
  });
});

Deno.test("a tree's rows and selection match a plain model through any edits", () => {
  const step = fc.tuple(
    fc.constantFrom("expand", "expand", "collapse", "select", "reverse", "add", "remove"),
    fc.nat(99),
  );
  const property = fc.property(fc.array(step, { minLength: 30, maxLength: 60 }), (steps) => {
    const grow = (name, depth) => node(name, ...depth > 0 ? [0, 1, 2].map((i) => grow(`${name}.${i}`, depth - 1)) : []);
    const root = grow("", 4);
    const tree = new Tree({ items: root.children, multiple: true });
    const flatten = ({ children }) => children.flatMap((child) => [child, ...child.open ? flatten(child) : []]);
    for (const [action, number] of steps) {
      const before = flatten(root);
      const index = number % before.length;
      const item = before[index];
      if (action === "expand") item.open ||= item.children.length > 0;
      else if (action === "collapse") item.open = false;
      else if (action === "select") item.selected = true;
      else if (action === "reverse") (number % 2 ? item : root).children.reverse();
      else if (action === "add") item.children.unshift(node(`new ${number}`));
      else item.children.shift();
      if (action === "expand" || action === "collapse") tree[action](index);
      else if (action === "select") tree.selectedIndices = [index, ...tree.selectedIndices];
      else tree.refresh();
      const after = flatten(root);
      for (const gone of before) if (!after.includes(gone)) gone.open = gone.selected = false;
      assert.equal(names(rowsOf(tree)), names(after));
      assert.equal(names(tree.selectedItems), names(after.filter(({ selected }) => selected)));
    }
  });
  fc.assert(property, { seed: 7, numRuns: 100 });
});
