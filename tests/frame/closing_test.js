import assert from "node:assert/strict";
import { ChildFrame } from "../../src/frame/child_frame.ts";
import { WidgetWindow } from "../../src/ui/widget_window.ts";
import { Field, shown, testSteps } from "../menu/support.js";
import { closeButton, open, order, sendFromOutside } from "./support.js";

/** A frame whose children A, B and C note being asked, and give what `answers` has for them. */
async function asking(ui, answers, options) {
  const items = [
    { label: "_Close", command: () => frame.focusedChild.close() },
    { label: "_Quit", command: () => frame.close(), hotkey: "Ctrl+Q" },
  ];
  const frame = await open(ui, "ABC", { menu: [{ label: "_File", items }], ...options });
  const asked = [];
  for (const child of frame.children) {
    child.canClose = () => (asked.push(child.title), answers[child.title]?.() ?? true);
  }
  return { frame, asked: () => asked.splice(0).join("") };
}

const deleteWindow = (ui, frame) => sendFromOutside(ui, frame, "WM_PROTOCOLS WM_DELETE_WINDOW");

testSteps("closing", {
  async "every way asks, and a refusal or an error changes nothing"(ui) {
    const answers = {};
    const { frame, asked } = await asking(ui, answers);
    const ways = [
      ["ABC", () => deleteWindow(ui, frame)],
      ["ABC", () => ui.pickMenu("File", "Quit")],
      ["ABC", () => ui.press("Ctrl+Q")],
      ["C", () => ui.pickMenu("File", "Close")],
      ["C", () => ui.click(closeButton(ui, "C"))],
      ["C", () => ui.click(ui.find("tab", "C"), { button: "middle" })],
    ];
    for (answers.C of [() => false, () => Promise.resolve(false)]) {
      for (const [expected, close] of ways) {
        await close();
        assert.deepEqual([asked(), order(frame), frame.disposed], [expected, "AB[C]", false]);
      }
    }
    for (answers.C of [() => assert.fail("thrown"), () => Promise.reject(new Error("rejected"))]) {
      assert.deepEqual([await frame.close(), await frame.focusedChild.close()], [false, false]);
      assert.deepEqual([(await ui.takeErrors()).length, asked(), order(frame)], [2, "ABCC", "AB[C]"]);
    }
    const { children } = frame;
    delete answers.C;
    await deleteWindow(ui, frame);
    assert.deepEqual([frame.disposed, frame.children], [true, []]);
    assert.ok(children.every((child) => child.disposed && !child.frame));
  },

  async "requests while one is pending ask nothing twice"(ui) {
    const answer = Promise.withResolvers();
    const { frame, asked } = await asking(ui, { B: () => answer.promise });
    const closing = frame.close();
    await deleteWindow(ui, frame);
    await ui.press("Ctrl+Q");
    await ui.click(closeButton(ui, "B"));
    await ui.click(closeButton(ui, "A"));
    assert.deepEqual([asked(), order(frame)], ["AB", "B[C]"]);
    answer.resolve(true);
    assert.deepEqual([await closing, asked()], [true, "C"]);
  },

  async "a child that is added meanwhile is asked, and then the frame"(ui) {
    const answer = Promise.withResolvers();
    let agrees = false;
    const { frame } = await asking(ui, { C: () => answer.promise }, { canClose: () => agrees });
    const closing = frame.close();
    const late = new ChildFrame({ canClose: () => agrees = true });
    frame.addChild(late, { index: 0 });
    answer.resolve(true);
    assert.deepEqual([await closing, late.disposed], [true, true]);
  },

  async "a child may ask the user in a modal window"(ui) {
    let dialog;
    const confirm = () =>
      new Promise((resolve) => {
        dialog = new WidgetWindow(ui.app, { owner: frame, modal: true, width: 90, height: 60, content: new Field() });
        dialog.on("char", ({ text }) => (dialog.dispose(), resolve(text === "y")));
      });
    const { frame, asked } = await asking(ui, { A: confirm, C: confirm });
    await ui.pickMenu("File", "Quit");
    await shown(ui, dialog);
    await deleteWindow(ui, frame);
    await ui.click(closeButton(ui, "A"));
    const second = frame.close();
    await ui.press("N");
    assert.deepEqual([await second, asked(), order(frame)], [false, "A", "AB[C]"]);
    await shown(ui, frame);
    ui.robot.press("Ctrl+Q", "Y", "Y");
    await ui.waitFor(() => frame.disposed);
    assert.equal(asked(), "ABC");
  },

  async "the application's window asks the frames that would go with it"(ui) {
    const answers = { B: () => false };
    const { asked } = await asking(ui, answers);
    const main = await open(ui, "", { application: true });
    assert.deepEqual([await main.close(), asked()], [false, "AB"]);
    delete answers.B;
    assert.deepEqual([await main.close(), asked()], [true, "ABC"]);
  },

  async "a child's dispose handler finds it gone, and may dispose the frame"(ui) {
    const { frame } = await asking(ui, {});
    for (const child of frame.children) child.on("dispose", () => frame.children.length === 0 && frame.dispose());
    for (const title of "BCA") await ui.click(closeButton(ui, title));
    assert.ok(frame.disposed);
  },
});
