import assert from "node:assert/strict";
import { Button, Column, ComboBox } from "../../../mod.ts";
import { TestApp } from "../../../src/testing/mod.ts";
import { clickRow, counted, record, rowsOf, show, typeAtOnce } from "./rows_support.js";

const items = ["Amber", "Blue", "Brown", "Cyan"];

Deno.test("ComboBox", async (t) => {
  await using ui = await TestApp.start();
  const isOpen = () => ui.findAll("listbox").length > 0;

  await t.step("picks by pointer, and a click elsewhere only closes it", async () => {
    const combo = new ComboBox({ items, value: "Blue" });
    using window = await show(ui, new Column([combo]));
    const changes = record(combo, "change");
    await ui.click(combo);
    assert.equal(ui.find("listbox").selectedItem, "Blue");
    await clickRow(ui, ui.find("listbox"), 3);
    await ui.click(combo);
    await ui.click(window, { at: { x: 5, y: 230 } });
    assert.deepEqual([changes, combo.value, isOpen()], [["Cyan"], "Cyan", false]);
  });

  await t.step("works by keyboard, closed and open", async () => {
    const combo = new ComboBox({ items });
    const next = new Button("Next");
    using _window = await show(ui, new Column([combo, next]));
    const changes = record(combo, "change");
    await typeAtOnce(ui, "br");
    await ui.press("Up", "Space", "End", "Escape", "Alt+Down", "A", "Enter", "F4", "Down", "Tab");
    assert.deepEqual(changes, ["Blue", "Brown", "Blue", "Amber", "Blue"]);
    assert.ok(next.focused && !isOpen());
  });

  await t.step("a held key opens the list, and does not go on to close it", async () => {
    const combo = new ComboBox({ items });
    using owner = await show(ui, new Column([combo]));
    for (const key of ["Space", "F4"]) {
      const seen = [];
      using _ = owner.on("char", ({ repeat }) => void (repeat && seen.push(isOpen())));
      ui.robot.keyDown(key);
      await ui.waitFor(() => seen.length > 1).finally(() => ui.robot.keyUp(key));
      await ui.idle();
      assert.deepEqual([...new Set(seen), isOpen()], [true, true], key);
      await ui.press("Escape");
    }
  });

  await t.step("a long list scrolls by its bar and stays open", async () => {
    const source = counted(1e6);
    const combo = new ComboBox({ items: source });
    using _window = await show(ui, new Column([combo]));
    await ui.click(combo);
    const bar = ui.find("scrollbar");
    await ui.drag(bar, bar, { from: { x: 6, y: 10 }, to: { x: -40, y: bar.bounds.height - 2 } });
    await clickRow(ui, ui.find("listbox"), 999_999);
    assert.equal(combo.value, "Row 999999");
    assert.ok(source.calls < 1000, `${source.calls}`);
  });

  await t.step("an editable one takes any text, or an item", async () => {
    const combo = new ComboBox({ items, editable: true, name: "Colour" });
    using _window = await show(ui, new Column([combo]));
    const changes = record(combo, "change");
    await ui.type("x y");
    await ui.click(combo, { at: { x: combo.bounds.width - 12, y: 12 } });
    await clickRow(ui, ui.find("listbox"), 1);
    await ui.press("Down", "Alt+Down");
    await ui.type("C");
    await ui.press("Enter");
    assert.deepEqual(changes, ["x", "x ", "x y", "Blue", "Brown", "C"]);
    assert.deepEqual([ui.find("textbox", "Colour").text, combo.selectedIndex, isOpen()], ["C", -1, false]);
  });

  await t.step("an open list takes new items, and keeps the highlight on its item", async () => {
    const ports = (...ids) => ids.map((id) => ({ id, name: `ttyS${id}` }));
    const combo = new ComboBox({ items: ports(0, 1, 2), key: ({ id }) => id, value: { id: 1 } });
    using _window = await show(ui, new Column([combo]));
    await ui.press("Space", "Down");
    combo.value = { id: 1 };
    combo.items = ports(7, 8, 0, 1, 2);
    await ui.idle();
    const list = ui.find("listbox");
    assert.deepEqual([combo.value, list.selectedItem.id], [combo.items[3], 2]);
    assert.equal(list.viewport.height, 5 * list.style.rowHeight);
    const { text, expanded } = ui.accessibleInfo(combo);
    assert.deepEqual([text, expanded], ["ttyS1", true]);
    combo.items = ports(7, 8, 0, 1, 9, 5);
    combo.value = { id: 5 };
    await ui.idle();
    assert.equal(list.viewport.height, 6 * list.style.rowHeight);
    await ui.press("Up", "Enter");
    assert.deepEqual([combo.value.id, ui.accessibleInfo(combo).expanded], [9, false]);
  });

  await t.step("a program may filter the open list itself, even down to nothing", async () => {
    const combo = new ComboBox({ items, editable: true });
    combo.on("change", (text) => combo.items = items.filter((item) => item.startsWith(text)));
    using _window = await show(ui, new Column([combo]));
    const counts = [];
    await ui.press("Alt+Down");
    for (const hotkey of ["Shift+B", "x", "Backspace", "r"]) {
      await ui.press(hotkey);
      counts.push(ui.find("listbox").count);
    }
    await ui.press("Down", "Enter");
    assert.deepEqual([counts, combo.value], [[2, 0, 2, 1], "Brown"]);
  });

  await t.step("with a filter, typing lists the matches and costs no extra Enter", async () => {
    const combo = new ComboBox({ items: ["Zürich", "Bern", "Turin", "Paris"], editable: true, filter: true });
    const button = new Button("OK", { default: true });
    using _window = await show(ui, new Column([combo, button]));
    const clicks = record(button, "click");
    await ui.type("URI");
    assert.deepEqual(rowsOf(ui.find("listbox")), ["Zürich", "Turin"]);
    await ui.type("x");
    assert.ok(!isOpen());
    await ui.press("Backspace", "Down", "Down", "Enter");
    assert.deepEqual([combo.value, combo.selectedIndex, clicks.length], ["Turin", 2, 0]);
    await ui.press("Alt+Down");
    assert.equal(ui.find("listbox").count, 4);
    await ui.press("b", "Enter");
    assert.deepEqual([combo.value, clicks.length, isOpen()], ["b", 1, false]);
    assert.throws(() => new ComboBox({ filter: true }), /without the option "editable"/);
  });

  await t.step("the list is as wide as its items, and scrolls sideways where the monitor is not", async () => {
    const long = "Built-in Audio Controller, Digital Stereo Output over HDMI or DisplayPort";
    const combo = new ComboBox({ items: [...Array(300).fill("a"), long, "b"] });
    using _window = await show(ui, new Column([combo]));
    await ui.press("Space", "End");
    const list = ui.find("listbox");
    await ui.waitFor(() => list.viewport.width > list.style.font.measure(long));
    combo.items = [long.repeat(5)];
    await ui.waitFor(() => ui.findAll("scrollbar", "horizontal")[0] && list.viewport.height === list.style.rowHeight);
    await ui.press("Right");
    assert.ok(list.scrollX > 0);
  });

  await t.step("new items keep the value, and a stranger is refused", async () => {
    const combo = new ComboBox({ items, value: "Cyan" });
    using _window = await show(ui, new Column([combo]));
    await ui.click(combo);
    combo.items = ["Cyan", "Red"];
    assert.throws(() => combo.value = "Blue", RangeError);
    assert.deepEqual([combo.selectedIndex, isOpen()], [0, true]);
    combo.dispose();
    await ui.idle();
    assert.ok(!isOpen());
  });
});
