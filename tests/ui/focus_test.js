import assert from "node:assert/strict";
import {
  Button,
  CheckBox,
  Column,
  GroupBox,
  Label,
  RadioGroup,
  Row,
  Slider,
  TextInput,
  WidgetWindow,
} from "../../mod.ts";
import { TestApp } from "../../src/testing/mod.ts";

for (const windowManager of [false, true]) {
  Deno.test(`focus and tooltips, ${windowManager ? "under openbox" : "with no window manager"}`, async (t) => {
    await using ui = await TestApp.start({ windowManager });
    const input = new TextInput();
    const content = new Column([
      new Row([new Label("_Name", { for: input }), input]),
      new Button("_Off", { enabled: false }),
      new GroupBox("Group", new Row([new CheckBox("_Check"), new CheckBox("_Hidden", { visible: false })])),
      new RadioGroup(["A", "B"], { name: "Radios" }),
      new Slider({ name: "Slider", tooltip: "How loud" }),
    ], { padding: 8 });
    const window = new WidgetWindow(ui.app, { content });
    await ui.waitFor(() => window.focused);
    const visit = async (...keys) => {
      const names = [];
      for (const key of keys) names.push(await ui.press(key).then(() => window.focusedWidget.name));
      return names;
    };

    await t.step("Tab goes round what takes input, and Shift+Tab goes back", async () => {
      assert.deepEqual(await visit("Tab", "Tab", "Tab", "Tab"), ["Check", "Radios", "Slider", "Name"]);
      assert.deepEqual(await visit("Shift+Tab", "Shift+Tab"), ["Slider", "Radios"]);
    });

    await t.step("mnemonics skip what is disabled or hidden, and type nothing", async () => {
      assert.deepEqual(await visit("Alt+N", "Alt+O", "Alt+H", "Alt+C"), ["Name", "Name", "Name", "Check"]);
      assert.equal(input.text, "");
    });

    await t.step("mnemonics are underlined while Alt is down", async () => {
      const look = async () => (await ui.screenshot(ui.find("label", "Name"))).data;
      const plain = await look();
      ui.robot.keyDown("Alt");
      assert.notDeepEqual(await look(), plain);
      ui.robot.keyUp("Alt");
      assert.deepEqual(await look(), plain);
    });

    await t.step("the focus goes on from a control that is disabled to the next", async () => {
      ui.find("checkbox", "Check").enabled = false;
      await ui.idle();
      assert.ok(ui.find("radiogroup").focused);
    });

    await t.step("a tooltip comes when the pointer rests, and goes when it leaves", async () => {
      await ui.hover(ui.find("slider"));
      await ui.waitFor(() => ui.findAll("tooltip", "How loud").length === 1);
      assert.ok(window.focused);
      await ui.hover(input);
      assert.deepEqual(ui.findAll("tooltip"), []);
    });
  });
}

Deno.test("a blur handler may dispose or remove what is already being taken out", async () => {
  await using ui = await TestApp.start();
  const ways = [({ input }) => input.dispose(), ({ input }) => input.parent?.remove(input), ({ row }) => row.dispose()];
  for (const start of [...ways, ({ input }) => new Row([input])]) {
    for (const answer of ways) {
      const [input, sibling, last] = [new TextInput(), new Button("Sibling"), new Button("Last")];
      const row = new Row([input, sibling]), content = new Column([row, last]), what = `${start}, then ${answer}`;
      using owner = new WidgetWindow(ui.app, { content, visible: false });
      const heard = [];
      input.focus();
      input.on("blur", () => (heard.push("blur"), answer({ input, row })));
      input.on("dispose", () => heard.push("dispose"));
      start({ input, row });
      assert.deepEqual(heard, input.disposed ? ["blur", "dispose"] : ["blur"], what);
      assert.deepEqual(content.children.map(({ id }) => id), row.disposed ? [last.id] : [row.id, last.id], what);
      assert.deepEqual(row.children.map(({ name }) => name), row.disposed ? [] : ["Sibling"], what);
      assert.ok(owner.focusedWidget === (row.disposed ? last : sibling), what);
      assert.ok(!input.disposed || !input.parent, what);
    }
  }
});

Deno.test("a tooltip goes with a widget that is hidden", async () => {
  await using ui = await TestApp.start();
  const button = new Button("Go", { tooltip: "Start" }), row = new Row([button]);
  new WidgetWindow(ui.app, { content: row, width: 200, height: 100 });
  await ui.hover(button);
  await ui.waitFor(() => ui.findAll("tooltip").length === 1);
  row.visible = false;
  assert.equal(ui.findAll("tooltip").length, 0);
});
