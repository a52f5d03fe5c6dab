import assert from "node:assert/strict";
import { Button, Column, Dialog, Label, ScrollView, Table, TextInput, Widget, WidgetWindow } from "../../mod.ts";
import { TestApp } from "../../src/testing/mod.ts";

Deno.test("a click reveals its target, and never lands on anything else", async () => {
  await using ui = await TestApp.start();
  const clicked = [];
  const button = (label, height) => new Button(label, { height, command: () => clicked.push(label) });
  const rows = new Column(Array.from({ length: 8 }, (_, i) => button(`Row ${i}`)));
  const content = new Column([new ScrollView(rows, { height: 100 }), button("Delete all", 200)]);
  const window = new WidgetWindow(ui.app, { content });
  const target = ui.find("button", "Row 5");
  await ui.click(target);
  assert.deepEqual(clicked.splice(0), ["Row 5"]);

  const cover = new WidgetWindow(ui.app, {
    title: "Cover",
    x: 0,
    y: 0,
    width: 400,
    height: 400,
    content: button("Other"),
  });
  await assert.rejects(ui.click(target), /Cannot point at the button "Row 5": the window "Cover" covers it/);
  cover.dispose();
  target.visible = false;
  await assert.rejects(ui.click(target), /Cannot point at the button "Row 5"/);
  const under = button("Under");
  window.content = new (class extends Widget {
    constructor() {
      super();
      this.adopt(under);
      this.adopt(button("Over"));
    }
  })();
  await assert.rejects(ui.click(under), /the button "Over" is in its place/);
  assert.deepEqual(clicked, []);
});

Deno.test("dialogs, rows and cells are found by role and name", async () => {
  await using ui = await TestApp.start();
  const people = Array.from({ length: 500 }, (_, id) => ({ id, name: id === 400 ? "Grace" : `Person ${id}` }));
  const columns = [{ title: "Name", field: "name" }, { title: "Number", field: "id" }];
  const table = new Table({ items: people, columns, key: ({ id }) => id });
  const dialog = new Dialog(ui.app, { title: "People", content: table });
  await ui.idle();
  assert.equal(ui.find("dialog", "People").window, dialog);
  const row = ui.find("row", /Grace/);
  assert.match(row.name, /Grace.*400/);
  table.refresh(people.toReversed());
  await ui.click(row);
  assert.equal(table.selectedItem.name, "Grace");
  assert.equal(ui.accessibleInfo(row).selected, true);
  await ui.click(ui.find("cell", "Person 499"));
  assert.equal(table.selectedItem.id, 499);
  table.refresh([]);
  await assert.rejects(ui.click(row), /that row: it has gone/);
});

Deno.test("what a screen reader could not use is listed", async () => {
  await using ui = await TestApp.start();
  const input = new TextInput();
  const knob = new Widget({ name: "Knob", focusable: true, height: 20 });
  const picture = new Widget({ name: "Map", height: 20 });
  picture.on("pointerdown", () => {});
  const content = new Column([input, new Button("", { icon: "save" }), knob, picture]);
  new WidgetWindow(ui.app, { title: "Form", content });
  await ui.idle();
  const problems = ui.accessibilityProblems();
  const expected = [
    /"Form".*textbox with no name needs a name/,
    /button with no name/,
    /"Knob".*`role`/,
    /"Map".*keyboard/,
  ];
  assert.equal(problems.length, expected.length, problems.join("\n"));
  expected.forEach((pattern, i) => assert.match(problems[i], pattern));

  content.add(new Label("Name", { for: input }));
  ui.find("button").tooltip = "Save";
  knob.role = "slider";
  picture.dispose();
  assert.match(ui.accessibilityProblems().join("\n"), /^[^\n]*"Knob" gives no `value`[^\n]*$/);
});
