import assert from "node:assert/strict";
import { Button, Column, Row, ScrollView, TextInput, WidgetWindow } from "../../mod.ts";
import { TestApp } from "../../src/testing/mod.ts";

const WAYS_TO_GO = {
  disabled: (widget) => widget.enabled = false,
  hidden: (widget) => widget.visible = false,
  removed: (widget) => widget.parent.remove(widget),
  disposed: (widget) => widget.dispose(),
  "made unfocusable": (widget) => widget.focusable = false,
};

Deno.test("the focus keeps its place in the order of Tab", async (t) => {
  await using ui = await TestApp.start();
  const open = (...groups) => {
    const content = new Column(groups.map((names) => new Row(names.map((name) => new Button(name)))));
    return new WidgetWindow(ui.app, { content });
  };

  for (const [way, go] of Object.entries(WAYS_TO_GO)) {
    await t.step(
      `a control that is ${way} leaves it to the next, or at the end of its row to the previous`,
      async () => {
        using form = open(["Delete all", "Previous", "Next", "Help"], ["Quit"]);
        for (const [name, heir] of [["Next", "Help"], ["Help", "Previous"]]) {
          await ui.click(ui.find("button", name));
          go(ui.find("button", name));
          assert.equal(form.focusedWidget.name, heir);
        }
      },
    );
  }

  await t.step("when its neighbours go in the same turn, it goes to what followed them", async () => {
    using form = open(["First"], ["A", "B", "C", "D"], ["After"], ["Last"]);
    await ui.click(ui.find("button", "C"));
    for (const name of ["C", "A"]) ui.find("button", name).dispose();
    assert.equal(form.focusedWidget.name, "D");
    const row = form.focusedWidget.parent;
    row.clear();
    row.dispose();
    assert.equal(form.focusedWidget.name, "After");
  });

  await t.step("a form that is disabled while it works gets the focus back where it was", async () => {
    using form = open(["Delete all", "Send", "Help"]);
    await ui.click(ui.find("button", "Send"));
    form.content.enabled = false;
    await ui.idle();
    assert.equal(form.focusedWidget, undefined);
    form.content.enabled = true;
    assert.equal(form.focusedWidget.name, "Send");
  });

  await t.step("a held key does not type into the control that inherits it, and a new press does", async () => {
    const input = new TextInput();
    const next = new Button("Next", { command: () => next.enabled = false });
    using form = new WidgetWindow(ui.app, { content: new Row([next, input]) });
    let repeats = 0;
    form.on("keydown", ({ repeat }) => repeats += Number(repeat));
    await ui.waitFor(() => form.focused);
    ui.robot.keyDown("Space");
    await ui.waitFor(() => repeats >= 2);
    ui.robot.keyUp("Space");
    await ui.press("x");
    assert.equal(input.text, "x");
  });

  await t.step("nothing scrolls for it", async () => {
    const apply = new Button("Apply", { command: () => apply.enabled = false });
    const content = new Column([new TextInput("first"), new Column([], { height: 900 }), apply]);
    const view = new ScrollView(content);
    using _form = new WidgetWindow(ui.app, { content: view, width: 300, height: 200 });
    await ui.hover(apply);
    const before = view.scrollY;
    await ui.click(apply);
    assert.ok(before > 600);
    assert.equal(view.scrollY, before);
  });
});
