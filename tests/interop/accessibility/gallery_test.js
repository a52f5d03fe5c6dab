// Every control of the gallery, as pyatspi sees and works it.
import assert from "node:assert/strict";
import { openGallery } from "../../../examples/gallery/window.ts";
import { waitFor } from "../../../src/testing/wait_for.ts";
import { startScene } from "./support.js";

function widgetsIn(widget) {
  return [widget, ...widget.children.flatMap(widgetsIn)];
}

Deno.test("the gallery", async (t) => {
  await using scene = await startScene();
  const { desktop, app, reader, press, type } = scene;
  const frame = openGallery(app);
  await reader.hears("window:create", "window:activate", "focused 1 0 [push button: Apply]");

  const node = (role, name) => `find("${role}", "${name}")`;
  const step = (name, body) => t.step(name, () => reader.hears().then(body));
  const focus = (expression) => reader.sees(`${expression}.queryComponent().grabFocus()`, true);
  const saysStatus = (text) => waitFor(() => frame.status === text, { what: `the status ${text}` });
  /** `wanted` lists states, and with a "!" those that must not hold. */
  const has = (expression, wanted) => {
    const names = wanted.split(" ");
    const list = JSON.stringify(names.map((name) => name.replace("!", "")));
    return reader.sees(`(lambda all: [s if s in all else "!" + s for s in ${list}])(states(${expression}))`, names);
  };

  await step("the window is the one child of the application, and every child knows its parent", async () => {
    assert.deepEqual(await reader.get("[app().name, app().toolkitName, list(app())]"), ["scene", "x11wb", [
      "frame: Gallery",
    ]]);
    await has(node("frame", "Gallery"), "active showing !modal");
    const astray = "[c for n in walk(app()) for i, c in enumerate(n) if c.parent != n or c.getIndexInParent() != i]";
    assert.deepEqual(await reader.get(astray), []);
  });

  await step("buttons", async () => {
    await has(node("push button", "Apply"), "focused focusable enabled sensitive is-default");
    await has(node("push button", "Disabled"), "!enabled !sensitive");
    assert.equal(await reader.get(`act(${node("push button", "Disabled")})`), false);
    const reset = node("push button", "Reset");
    assert.equal(await reader.get(`${reset}.description`), "A button with a tooltip");
    assert.equal(await reader.get(`${reset}.queryAction().getKeyBinding(0)`), "<Alt>R;;");
    await reader.get(`act(${reset})`);
    await saysStatus("Reset");
    await reader.get(`act(${node("toggle button", "Dark theme")})`);
    await reader.hears("pressed 1 0 [toggle button: Dark theme]");
    await press("ctrl+d");
    await has(node("toggle button", "Dark theme"), "!pressed");
  });

  await step("a place on the screen is where a click hits, and what is found there", async () => {
    const { x, y, width, height } = await reader.get(`box(${node("push button", "Add")})`);
    await desktop.run("xdotool", "mousemove", x + width - 3, y + height - 3, "click", 1);
    await saysStatus("Added");
    const parent = `${node("push button", "Add")}.parent.queryComponent()`;
    assert.equal(await reader.get(`${parent}.getAccessibleAtPoint(${x}, ${y}, 0)`), "push button: Add");
    const add = widgetsIn(frame.focusedChild.content).find(({ name }) => name === "Add");
    assert.deepEqual(await reader.get(`box(${node("push button", "Add")}, pyatspi.WINDOW_COORDS)`), add.windowBounds);
  });

  await step("a tooltip", async () => {
    const { x, y } = await reader.get(`box(${node("push button", "Reset")})`);
    await desktop.run("xdotool", "mousemove", x + 9, y + 9);
    await reader.hears("showing 1 0 [tool tip: A button with a tooltip]");
    await desktop.run("xdotool", "mousemove", 9999, 9999);
    await reader.hears("children-changed:remove", "showing 0");
  });

  await step("the status bar", async () => {
    frame.status = "Ready 😀";
    await reader.hears("text-changed:delete", "text-changed:insert");
    assert.match(await reader.get(`find("status bar").queryText().getText(0, -1)`), /Ready 😀/);
  });

  await step("check boxes and radio buttons", async () => {
    await has(node("check box", "All toppings"), "checkable indeterminate !checked");
    await reader.get(`act(${node("check box", "Basil")})`);
    await reader.hears("checked 1 0 [check box: Basil]");
    await has(node("check box", "All toppings"), "!indeterminate checked");
    await focus(node("radio button", "Medium"));
    await press("Down");
    await reader.hears("focused 1 0 [radio button: Medium]", "focused 1 0 [radio button: Large]");
    await has(node("radio button", "Large"), "checked !selected");
    await has(node("radio button", "Medium"), "!checked !focused");
    assert.equal(await reader.get(`len(relations(${node("radio button", "Small")})["member-of"])`), 4);
  });

  await step("labels, links and pictures", async () => {
    assert.deepEqual(await reader.get(`relations(${node("entry", "Name")})`), { "labelled-by": ["label: Name"] });
    assert.deepEqual(await reader.get(`relations(${node("label", "Name")})`), { "label-for": ["entry: Name"] });
    await has(node("image", "Sunset"), "showing");
    await reader.get(`act(${node("link", "links")})`);
    await saysStatus("Followed a link");
  });

  await step("text fields", async () => {
    const name = node("entry", "Name");
    await has(name, "editable single-line");
    assert.ok((await reader.get(`${name}.getAttributes()`)).includes("placeholder-text:Ada Lovelace"));
    await focus(name);
    await type("Ad");
    await reader.hears("insert 0 1 [entry: Name] A", "insert 1 1 [entry: Name] d", "caret-moved 2");
    assert.equal(await reader.get(`${node("password text", "Password")}.queryText().getText(0, -1)`), "••••••••••");
  });

  await step("combo boxes", async () => {
    const country = node("combo box", "Country");
    await focus(country);
    await reader.get(`act(${country})`);
    await reader.hears("expanded 1 0 [combo box: Country]", "focused 1 0 [list item: Finland]");
    assert.equal(await reader.get(`${node("list item", "Japan")}.parent.parent`), "combo box: Country");
    await press("Down", "Return");
    await reader.hears("focused 1 0 [combo box: Country]");
    assert.equal(await reader.get(`${country}.queryText().getText(0, -1)`), "Japan");
    await press("Down");
    await reader.hears("selection-changed 0 0 [combo box: Country]");
    assert.equal(await reader.get(`${country}.querySelection().getSelectedChild(0).name`), "Kenya");
    const city = node("combo box", "City");
    await focus(city);
    await type("Ou");
    await reader.hears("insert 1 1 [combo box: City] u", "caret-moved 2");
    await press("alt+Down");
    await reader.hears("expanded 1 0 [combo box: City]");
    await press("Escape");
    await has(city, "editable collapsed");
  });

  await step("numbers in a range", async () => {
    const set = (expression, value) => reader.get(`setattr(${expression}.queryValue(), "currentValue", ${value})`);
    const quantity = node("spin button", "Quantity");
    assert.deepEqual(await reader.get(`value(${quantity})`), [0, 2.5, 10]);
    await set(quantity, 4);
    await reader.sees(`${quantity}.queryText().getText(0, -1)[0]`, "4");
    await set(node("slider", "Volume"), 1e9);
    await reader.hears("accessible-value 0 0 [progress bar: Done]");
    assert.deepEqual(await reader.get(`value(${node("progress bar", "Done")})`), [0, 100, 100]);
    await has(node("slider", "Upright"), "vertical");
    await has(node("progress bar", "Busy"), "indeterminate");
    await set(node("scroll bar", "Scroll"), 5);
    await reader.sees(`value(${node("scroll bar", "Scroll")})[1]`, 5);
    await set(node("slider", "Rating"), 5);
    await saysStatus("5 of 5 stars");
  });

  await step("menus", async () => {
    await press("alt+v");
    await reader.hears("focused 1 0 [menu item: Next Page]");
    const next = node("menu item", "Next Page");
    assert.deepEqual(await reader.get(`[${next}.parent, ${next}.parent.parent.getRoleName()]`), [
      "menu: View",
      "menu bar",
    ]);
    assert.equal(await reader.get(`${next}.queryAction().getKeyBinding(0)`), ";;<Alt>Right");
    await has(node("menu item", "Previous Page"), "!enabled");
    await has(node("check menu item", "Events"), "checked");
    await reader.get(`act([n for n in ${node("menu", "View")} if n.name == "Theme"][0])`);
    await reader.sees(`list(${node("menu", "Theme")})`, ["radio menu item: Light", "radio menu item: Dark"]);
    const { x, y } = await reader.get(`box(${node("radio menu item", "Dark")})`);
    await desktop.run("xdotool", "mousemove", x + 20, y + 8, "click", 1, "mousemove", 9999, 9999);
    await waitFor(() => frame.style.dark);
    await reader.sees(`${node("menu", "View")}.childCount`, 0);
    await reader.get(`act(${node("push button", "Export")})`);
    await reader.sees(`act(${node("menu item", "SVG")})`, true);
    await saysStatus("SVG");
  });

  await step("the toolbar and tabs", async () => {
    assert.equal(await reader.get(`${node("push button", "Next page")}.parent.getRoleName()`), "tool bar");
    await reader.get(`keep("apply", ${node("push button", "Apply")})`);
    await reader.get(`act(${node("push button", "Next page")})`);
    await reader.hears("selected 1 0 [page tab: Panels]");
    await has(`kept["apply"]`, "!showing !visible");
    assert.equal(await reader.get(`act(kept["apply"])`), false);
    const album = `${node("page tab list", "Album")}.querySelection()`;
    await reader.get(`${album}.selectChild(1)`);
    await saysStatus("Page: Sharing");
    await reader.hears("selection-changed 0 0 [page tab list: Album]");
    assert.equal(await reader.get(`${album}.getSelectedChild(0)`), "page tab: Sharing");
  });

  await step("a tree", async () => {
    await reader.get(`act(${node("page tab", "Lists")})`);
    const mars = node("table row", "Mars 3390");
    await has(mars, "expandable collapsed");
    await focus(mars);
    await press("Right", "Down");
    await reader.hears("expanded 1 0 [table row: Mars 3390]", "[tree table: Moons] table row: Phobos 11");
    const phobos = node("table row", "Phobos 11");
    assert.ok((await reader.get(`${phobos}.getAttributes()`)).includes("level:2"));
    assert.deepEqual(await reader.get(`relations(${phobos})`), { "node-child-of": ["table row: Mars 3390"] });
  });

  await step("a table", async () => {
    const table = `${node("table", "Planets")}.queryTable()`;
    assert.deepEqual(await reader.get(`[${table}.nRows, ${table}.nColumns]`), [8, 4]);
    assert.equal(await reader.get(`${table}.getAccessibleAt(2, 2)`), "table cell: 15 °C");
    assert.equal(
      await reader.get(`${table}.getAccessibleAt(2, 2).queryTableCell().columnHeaderCells[0].name`),
      "Temperature",
    );
    await reader.get(`act(${table}.getAccessibleAt(0, 0), "toggle")`);
    await has(`${table}.getAccessibleAt(0, 0)`, "checked");
    await reader.get(`[${table}.addRowSelection(1), ${table}.addRowSelection(3)]`);
    await reader.hears("selection-changed 0 0 [table: Planets]");
    assert.deepEqual((await reader.get(`${table}.getSelectedRows()`)).slice(-2), [1, 3]);
    await reader.get(`act(${table}.getColumnHeader(1))`);
    await reader.sees(`[${table}.getColumnHeader(1).description, ${table}.getAccessibleAt(0, 1).name]`, [
      "Sorted ascending",
      "Earth",
    ]);
    await focus(`${table}.getColumnHeader(0)`);
    await press("Right");
    await reader.hears("focused 1 0 [table column header: Planet]");
  });

  await step("lists and splitters", async () => {
    assert.equal(await reader.get(`${node("list box", "Events")}[0].getRoleName()`), "list item");
    assert.equal(await reader.get(`${node("table", "Worlds")}[499999].name`), "World 500000");
    const before = await reader.get(`value(find("split pane"))[1]`);
    await reader.get(`setattr(find("split pane").queryValue(), "currentValue", ${before - 10})`);
    await reader.sees(`value(find("split pane"))[1]`, before - 10);
  });

  await step("the text editor", async () => {
    await reader.get(`act(${node("page tab", "Text")})`);
    await has(node("text", "Editor"), "editable multi-line");
    const word = `${node("text", "Editor")}.queryText().getStringAtOffset(51, pyatspi.TEXT_GRANULARITY_WORD)[0]`;
    assert.equal(await reader.get(word), "Καλημέρα · ");
  });

  await step("a dialog, behind which nothing can be worked", async () => {
    await reader.get(`act(${node("page tab", "Dialogs")})`);
    await reader.sees(`act(${node("push button", "Question")})`, true);
    await reader.hears("window:create", "window:activate", "focused 1 0 [push button: Save]");
    await has("app()[1]", "modal active");
    await has("app()[0]", "!active");
    assert.equal(await reader.get(`act(${node("push button", "Warning")})`), false);
    await reader.get(`act([n for n in walk(app()[1]) if n.name == "Don't Save"][0])`);
    await saysStatus("Result: discard");
    await reader.hears("window:destroy", "window:activate 0 0 [frame: Gallery]");
  });

  for (const name of ["Text", "Colour", "Font", "Open"]) {
    await step(`in the dialog behind ${name}, all that takes the focus has a name`, async () => {
      await reader.sees(`act(${node("push button", name)})`, true);
      await reader.hears("window:create", "window:activate", "focused 1");
      const focusable = `[n for n in walk(app()[1]) if "focusable" in states(n) and n.getRoleName() != "table cell"]`;
      const found = await reader.get(focusable);
      assert.ok(found.length >= 3);
      assert.deepEqual(found.filter((label) => label.endsWith(": ")), []);
      await press("Escape");
      await reader.hears("window:destroy", "window:activate");
    });
  }
});
