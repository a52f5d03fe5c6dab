import assert from "node:assert/strict";
import { Button, Column, Label, setWords, Tabs, Widget } from "../../../mod.ts";
import { Field, testSteps } from "../../menu/support.js";
import { areaOf, eventsOf, PARAGRAPH, plainImage, show } from "../support.js";

const pagesOf = (titles) => Array.from(titles, (title) => ({ title, content: new Field() }));

/** The titles on screen from left to right, with the selected one in brackets. */
function order(ui) {
  const tabs = ui.findAll("tab").sort((a, b) => a.bounds.x - b.bounds.x);
  return tabs.map((tab) => ui.accessibleInfo(tab).selected ? `[${tab.name}]` : tab.name).join("");
}

testSteps("Tabs", {
  async "turn by pointer, key and action, and report only what the user did"(ui) {
    const tabs = new Tabs(pagesOf("ABC"));
    const changes = eventsOf(tabs, "change");
    await show(ui, new Column([tabs, new Button("OK")]));
    await ui.click(ui.find("tab", "B"));
    assert.deepEqual([order(ui), ui.findAll("tabpanel").map(({ name }) => name)], ["A[B]C", ["B"]]);
    await ui.press("Right", "Right", "Left", "Home", "Home", "End");
    ui.find("button", "OK").focus();
    await ui.press("Ctrl+PageDown", "Ctrl+Shift+Tab");
    ui.accessibleInfo(ui.find("tab", "B")).actions.click();
    tabs.selectedIndex = 0;
    assert.deepEqual([changes, order(ui)], [[1, 2, 0, 2, 0, 2, 0, 2, 1], "[A]BC"]);
  },

  async "show the focus on the selected tab"(ui) {
    await show(ui, new Tabs(pagesOf("AB")));
    const { accent } = ui.app.theme;
    const focused = await areaOf(ui, ui.find("tab", "A"), accent);
    await ui.press("Tab");
    assert.ok(focused > await areaOf(ui, ui.find("tab", "A"), accent) + 100);
  },

  async "give the keys back to where they were in each page"(ui) {
    const fields = [new Field(), new Field(), new Field()];
    const tabs = new Tabs([
      { title: "A", content: new Column(fields.slice(0, 2)) },
      { title: "B", content: fields[2] },
      { title: "C", content: new Label("Nothing to focus") },
    ]);
    await show(ui, tabs);
    await ui.press("Tab", "Tab", "1", "Ctrl+Tab", "2", "Ctrl+Shift+Tab", "3", "Ctrl+PageUp");
    assert.deepEqual([fields.map(({ typed }) => typed), ui.find("tablist").focused], [["", "13", "2"], true]);
  },

  async "are as large as their largest page, also for text that wraps"(ui) {
    const wide = new Widget({ width: 420, height: 20 });
    const tall = new Widget({ width: 50, height: 210 });
    const tabs = new Tabs([{ title: "A", content: new Label("Small") }, { title: "B", content: wide }], {
      padding: 10,
    });
    tabs.add({ title: "C", content: tall });
    const window = await show(ui, tabs);
    assert.deepEqual([window.width, window.height], [440, 230 + ui.find("tablist").bounds.height]);

    const text = new Label(PARAGRAPH, { wrap: true });
    const narrow = new Tabs([{ title: "A", content: new Label() }, { title: "B", content: text }]);
    await show(ui, new Column([narrow, new Button("OK")]), { width: 240 });
    narrow.selectedIndex = 1;
    await ui.idle();
    assert.ok(text.heightForWidth(240) > text.sizeHint.height);
    assert.equal(text.bounds.height, text.heightForWidth(240));
  },

  async "are a stack without their strip"(ui) {
    const tabs = new Tabs(pagesOf("AB"), { strip: false });
    await show(ui, tabs, { width: 200, height: 100 });
    await ui.press("1", "Ctrl+Tab");
    tabs.selectedIndex = 1;
    await ui.press("2");
    assert.deepEqual([order(ui), tabs.pages.map(({ content }) => content.typed)], ["", ["1", "2"]]);
    assert.deepEqual(tabs.pages[1].content.windowBounds, { x: 0, y: 0, width: 200, height: 100 });
  },

  async "keep the page and the focus while the program changes the others"(ui) {
    const [a, b, c, d] = pagesOf("ABCD");
    const tabs = new Tabs([a, b], { selectedIndex: 1 });
    const changes = eventsOf(tabs, "change");
    await show(ui, tabs, { width: 500, height: 100 });
    await ui.press("Tab");
    tabs.add(c, 0);
    tabs.pages = [{ ...b, title: "b" }, d, c];
    await ui.press("1");
    assert.deepEqual([order(ui), b.content.typed, a.content.parent, a.content.disposed], [
      "[b]DC",
      "1",
      undefined,
      false,
    ]);
    assert.equal(tabs.remove(0).content, b.content);
    await ui.press("2");
    assert.deepEqual([order(ui), d.content.typed], ["[D]C", "2"]);
    d.content.dispose();
    await ui.idle();
    assert.equal(order(ui), "[C]");
    tabs.remove(0);
    await ui.press("Right", "Ctrl+Tab");
    assert.deepEqual([tabs.selectedIndex, changes], [-1, []]);
  },

  async "show an icon of any size, which can change"(ui) {
    const tabs = new Tabs([{ title: "A", content: new Field(), icon: plainImage(0xff0000, 200, 100) }]);
    await show(ui, tabs, { width: 300 });
    assert.equal(await areaOf(ui, ui.find("tab"), 0xff0000), 32 * 16);
    tabs.update(0, { icon: plainImage(0x00ff00, 4), title: "B" });
    assert.deepEqual([await areaOf(ui, ui.find("tab", "B"), 0x00ff00), await areaOf(ui, tabs, 0xff0000)], [256, 0]);
  },

  async "scroll when they do not fit, and name their buttons in the app's words"(ui) {
    setWords({ "All tabs": "Alle Reiter" });
    const tabs = new Tabs(pagesOf("ABCDEFGHIJ"));
    setWords({});
    await show(ui, tabs, { width: 320, height: 100 });
    await ui.click(ui.find("button", "Alle Reiter"));
    await ui.pickMenu("J");
    const { x, width } = ui.find("tab", "J").windowBounds;
    assert.deepEqual([tabs.selectedIndex, x > 0 && x + width < 320], [9, true]);
    await ui.click(ui.find("tab", "B"));
    assert.equal(tabs.selectedIndex, 1);
  },
}, { managers: [false] });

Deno.test("Tabs refuse bad arguments and stay as they were", () => {
  const pages = pagesOf("AB");
  const tabs = new Tabs(pages);
  assert.throws(() => new Tabs("A"), /pages to "A": it must be an array/);
  assert.throws(() => new Tabs([new Label()]), /an object with a title and content/);
  assert.throws(() => new Tabs(pagesOf("A"), { selectedIndex: 1 }), RangeError);
  assert.throws(() => tabs.add({ title: 4, content: new Label() }), /title to 4/);
  assert.throws(() => tabs.add({ title: "C" }), /content to undefined/);
  assert.throws(() => tabs.add(pages[0]), /same content/);
  assert.throws(() => tabs.add({ title: "C", content: tabs }), /holds the Tabs itself/);
  assert.throws(() => tabs.update(0, { icon: "nope" }), /icon to "nope"/);
  assert.throws(() => tabs.selectedIndex = "1", TypeError);
  assert.throws(() => tabs.remove(2), RangeError);
  assert.deepEqual([tabs.pages.map(({ title }) => title), tabs.selectedIndex], [["A", "B"], 0]);
  tabs.dispose();
  assert.ok(pages[1].content.disposed);
  assert.throws(() => tabs.selectedIndex = 1, /disposed/);
});
