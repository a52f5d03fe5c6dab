import assert from "node:assert/strict";
import { ChildFrame } from "../../src/frame/child_frame.ts";
import { TestApp } from "../../src/testing/mod.ts";
import { testSteps } from "../menu/support.js";
import { closeButton, open, order } from "./support.js";

const numbered = (count) => Array.from({ length: count }, (_, i) => `File ${i}`);

function inView(tab) {
  return tab.bounds.x >= 0 && tab.bounds.x + tab.bounds.width <= tab.parent.bounds.width;
}

testSteps("tabs", {
  async "select, close and open by pointer"(ui) {
    const frame = await open(ui, "ABCD", { newTab: () => frame.addChild(new ChildFrame({ title: "N" })) });
    const tab = (title) => ui.find("tab", title);
    await ui.click(tab("B"));
    assert.equal(order(frame), "A[B]CD");
    await ui.click(closeButton(ui, "A"));
    await ui.click(tab("D"), { button: "middle" });
    assert.equal(order(frame), "[B]C");
    await ui.click(ui.find("button", "New tab"));
    await ui.drag(closeButton(ui, "B"), frame.focusedChild);
    await ui.hover(tab("B"));
    ui.robot.buttonDown("middle");
    await ui.hover(tab("C"));
    ui.robot.buttonUp("middle");
    await ui.idle();
    assert.equal(order(frame), "BC[N]");
  },

  async "are worked by key"(ui) {
    const frame = await open(ui, "ABC");
    // deno-fmt-ignore
    const walk = [
      ["Ctrl+Tab", "[A]BC"], ["Ctrl+PageDown", "A[B]C"], ["Ctrl+Shift+Tab", "[A]BC"], ["Ctrl+PageUp", "AB[C]"],
      ["Ctrl+Shift+PageDown", "AB[C]"], ["Ctrl+Shift+PageUp", "A[C]B"], ["Ctrl+Shift+PageDown", "AB[C]"],
    ];
    for (const [key, expected] of walk) {
      await ui.press(key);
      assert.equal(order(frame), expected, key);
    }
  },

  async "show the modified mark, the title, and a long title in a tooltip"(ui) {
    const frame = await open(ui, "AB");
    const mark = async () => (await ui.screenshot(closeButton(ui, "A"))).getPixel(10, 10) === frame.style.colors.accent;
    assert.equal(await mark(), false);
    frame.children[0].modified = true;
    assert.equal(await mark(), true);
    const title = frame.children[0].title = "A very long name ".repeat(5);
    await ui.hover(ui.find("tab", title));
    await ui.waitFor(() => ui.findAll("tooltip", title).length === 1);
  },

  async "are dragged into order, unless Escape cancels or the child goes"(ui) {
    const frame = await open(ui, ["A", "B, which is much wider", "C"]);
    const short = () => order(frame).replace(/,[^\]AC]*/, "");
    await ui.drag(ui.find("tab", "A"), ui.find("tab", "C"));
    assert.equal(short(), "BC[A]");
    const endings = [[() => ui.robot.press("Escape"), "BC[A]"], [() => frame.focusedChild.dispose(), "[B]C"]];
    for (const [end, expected] of endings) {
      await ui.hover(ui.find("tab", "A"));
      ui.robot.buttonDown();
      await ui.hover(ui.find("tablist"), { at: { x: 10, y: 10 } });
      assert.equal(short(), "[A]BC");
      end();
      await ui.hover(ui.find("tablist"));
      ui.robot.buttonUp();
      await ui.idle();
      assert.equal(short(), expected);
    }
  },

  async "stay usable at 500"(ui) {
    const frame = await open(ui, numbered(500));
    const tab = (index) => ui.find("tab", `File ${index}`);
    assert.deepEqual([frame.width, inView(tab(499))], [600, true]);
    await ui.press("Ctrl+Tab");
    assert.deepEqual([inView(tab(0)), ui.find("button", "Scroll tabs left").enabled], [true, false]);
    await ui.click(ui.find("button", "Scroll tabs right"));
    assert.equal(inView(tab(0)), false);
    await ui.wheel(ui.find("tablist"), -2);
    assert.equal(inView(tab(0)), true);
    await ui.click(ui.find("button", "All tabs"));
    await ui.pickMenu("File 250");
    assert.deepEqual([frame.focusedChild.title, inView(tab(250))], ["File 250", true]);
    await ui.click(ui.find("button", "All tabs"));
    await ui.press("Up", "Enter");
    await ui.click(closeButton(ui, "File 249"));
    assert.deepEqual([frame.children.length, frame.focusedChild.title], [499, "File 250"]);
  },

  async "scroll while one is held past an end"(ui) {
    const frame = await open(ui, numbered(20));
    const child = frame.focusedChild;
    await ui.hover(ui.find("tab", child.title));
    ui.robot.buttonDown();
    await ui.hover(ui.find("tablist"), { at: { x: -40, y: 10 } });
    await ui.waitFor(() => frame.children[0] === child).finally(() => ui.robot.buttonUp());
    await ui.idle();
    assert.ok(inView(ui.find("tab", child.title)));
  },
});

Deno.test("a tab that is not closable has no button, and closes only by the program", async () => {
  await using ui = await TestApp.start();
  const frame = await open(ui, "ab");
  const [fixed] = frame.children;
  fixed.closable = false;
  await ui.idle();
  assert.equal(ui.findAll("button", "Close tab").length, 1);
  const tab = ui.find("tab", "a");
  await ui.click(tab, { button: "middle" });
  assert.equal(await frame.send({ type: "FW_TAB_MESSAGE", action: "close", index: 0 }), false);
  assert.equal(order(frame), "a[b]");

  const hasMark = async () => (await ui.screenshot(tab)).data.includes(ui.app.theme.accent);
  assert.ok(!await hasMark());
  fixed.modified = true;
  assert.ok(await hasMark());
  assert.ok(await fixed.close());
});
