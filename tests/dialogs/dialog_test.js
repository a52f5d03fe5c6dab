import assert from "node:assert/strict";
import { App, colorDialog, Dialog, fontDialog, inputBox, Label, messageBox, TextInput, Window } from "../../mod.ts";
import { TestApp, VirtualDisplay, waitFor } from "../../src/testing/mod.ts";
import { runOn } from "../support/programs.js";
import { complaint, frontDialog, openOwner, outcome } from "./support.js";

const BUTTONS = [{ label: "_Cancel", cancel: true, result: "cancelled" }, {
  label: "_OK",
  default: true,
  result: "ok",
}];

for (const windowManager of [false, true]) {
  Deno.test(`dialogs, ${windowManager ? "under openbox" : "with no window manager"}`, async (t) => {
    await using ui = await TestApp.start({ windowManager });
    const { window, button, input } = await openOwner(ui);
    const step = (name, body) =>
      t.step(name, async () => {
        try {
          await body();
          await ui.waitFor(() => window.focused && ui.app.windows.length === 1);
          assert.ok(input.focused);
        } finally {
          for (const other of ui.app.windows.slice(1)) other.dispose();
        }
      });

    await step("a modal dialog is transient, centred, and blocks its owner", async () => {
      const field = new TextInput();
      const dialog = new Dialog(window, { content: field, buttons: BUTTONS });
      await frontDialog(ui);
      const properties = await runOn(ui.display, "xprop", "-id", String(dialog.id));
      assert.match(properties, new RegExp(`WM_TRANSIENT_FOR.*0x${window.id.toString(16)}`));
      assert.match(properties, /_NET_WM_STATE_MODAL/);
      assert.match(properties, /_NET_WM_WINDOW_TYPE_DIALOG/);
      const inner = ui.screenBounds(dialog);
      const outer = ui.screenBounds(window);
      assert.ok(Math.abs(inner.x + inner.width / 2 - outer.x - outer.width / 2) <= 4);
      assert.ok(Math.abs(inner.y + inner.height / 2 - outer.y - outer.height / 2) <= 30);
      let clicks = 0;
      using _ = button.on("click", () => clicks++);
      await ui.click(button);
      await ui.type("abc\n");
      assert.deepEqual([await outcome(ui, dialog.result), field.text, input.text, clicks], ["ok", "abc", "", 0]);
    });

    await step("Escape and the window manager's close cancel, unless canClose objects", async () => {
      const bare = new Dialog(window, { content: new Label("No buttons") });
      await frontDialog(ui);
      await ui.press("Escape");
      assert.equal(await outcome(ui, bare.result), undefined);
      const dialog = new Dialog(window, { buttons: BUTTONS, canClose: () => false });
      await frontDialog(ui);
      await ui.press("Escape");
      assert.ok(!dialog.disposed);
      dialog.canClose = undefined;
      ui.app.sendClientMessage(dialog.id, "WM_PROTOCOLS", Uint32Array.of(ui.app.atoms.id("WM_DELETE_WINDOW")));
      assert.equal(await outcome(ui, dialog.result), "cancelled");
    });

    await step("a message box resolves to the chosen button", async () => {
      const options = { message: "Sure?", kind: "question", buttons: ["yes", "no", { id: "all", label: "_All" }] };
      for (
        const [keys, id] of [[["Enter"], "yes"], [["Right", "Space"], "no"], [["Alt+A"], "all"], [["Escape"], "cancel"]]
      ) {
        const answer = messageBox(window, options);
        await frontDialog(ui);
        ui.find("img", "question");
        await ui.press(...keys);
        assert.equal(await outcome(ui, answer), id);
      }
    });

    await step("a very long message leaves its buttons on the screen", async () => {
      const answer = messageBox(window, { message: "Failed", detail: "at some line\n".repeat(300) });
      await frontDialog(ui);
      await ui.click(ui.find("button", "OK"));
      assert.equal(await outcome(ui, answer), "ok");
    });

    await step("keys typed ahead go to the dialog, then back to the owner", async () => {
      let answer;
      using _ = window.on("char", ({ hotkey }) => {
        if (hotkey === "F2") answer = inputBox(window, { message: "Name", value: "old" });
      });
      ui.robot.press("F2");
      ui.robot.type("new\nrest");
      await ui.waitFor(() => input.text === "rest");
      assert.equal(await answer, "new");
      input.text = "";
    });

    await step("keys that were on their way to a dialog as it closed go to its owner", async () => {
      const answer = messageBox(window, { message: "Done" });
      await frontDialog(ui);
      await ui.type("\nrest");
      await ui.waitFor(() => input.text.length >= 4);
      assert.deepEqual([await answer, input.text], ["ok", "rest"]);
      input.text = "";
    });

    await step("an input box stays open until its text is valid", async () => {
      const validate = (text) => Promise.resolve(/^\d+$/.test(text) ? undefined : "Digits only");
      const answer = inputBox(window, { message: "Age", validate });
      await frontDialog(ui);
      await ui.type("x\n");
      await complaint(ui, "Digits only");
      await ui.press("Backspace");
      await ui.type("42\n");
      assert.equal(await outcome(ui, answer), "42");
    });

    await step("an input box does not validate a text again while it waits for the verdict", async () => {
      const verdict = Promise.withResolvers();
      const asked = [];
      const validate = (text) => (asked.push(text), verdict.promise);
      const answer = inputBox(window, { message: "Code", value: "7", validate });
      await frontDialog(ui);
      const ok = ui.find("button", "OK");
      ok.activate();
      ok.activate();
      verdict.resolve();
      assert.deepEqual([await outcome(ui, answer), asked], ["7", ["7"]]);
    });

    await step("of two asked at once, the later is in front, and both settle", async () => {
      const first = inputBox(window, { message: "First" });
      const second = messageBox(window, { message: "Second" });
      await ui.waitFor(() => ui.app.windows.every(({ visible }) => visible));
      await ui.press("Enter");
      assert.equal(await outcome(ui, second), "ok");
      await frontDialog(ui);
      await ui.type("one\n");
      assert.equal(await outcome(ui, first), "one");
    });

    await step("the keyboard comes back when nested dialogs close together", async () => {
      for (let round = 0; round < 4; round++) {
        const outer = new Dialog(window, { buttons: BUTTONS });
        await frontDialog(ui);
        messageBox(outer, { message: "Sure?" }).then((answer) => outer.finish(answer));
        await frontDialog(ui, 3);
        await ui.press("Enter");
        assert.equal(await outer.result, "ok");
        await ui.waitFor(() => window.focused);
      }
    });

    await step("the colour dialog takes text, channels and the pointer", async () => {
      const typed = colorDialog(window, { color: "#123456" });
      await frontDialog(ui);
      await ui.type("nonsense\n");
      assert.ok(!ui.find("button", "Select").enabled);
      await ui.press("Ctrl+A");
      await ui.type("ff8000");
      assert.equal(ui.find("textbox", "Green").text, "128");
      await ui.press("Alt+B");
      await ui.type("16\n");
      assert.equal(await outcome(ui, typed), 0xff8010);

      const picked = colorDialog(window, { color: 0x204020 });
      await frontDialog(ui);
      const square = ui.find("slider", "Saturation and brightness");
      await ui.drag(square, square, { to: { x: square.bounds.width + 5, y: -5 } });
      await ui.press("Enter");
      assert.equal(await outcome(ui, picked), 0x00ff00);
    });

    await step("the font dialog searches, sizes and styles", async () => {
      const answer = fontDialog(window, { font: "serif-12:italic" });
      await frontDialog(ui);
      await ui.type("monospace");
      await ui.press("Alt+B", "Alt+Z");
      await ui.type("13.5\n");
      const { family, size, bold, italic } = await outcome(ui, answer);
      assert.deepEqual([family, size, bold, italic], ["monospace", 13.5, true, true]);
    });

    await step("bad options reject and leave no window", async () => {
      await assert.rejects(messageBox(window, "Hello"), /must be an object/);
      await assert.rejects(messageBox(window, { message: "A", kind: "fatal" }), TypeError);
      await assert.rejects(messageBox(window, { message: "A", default: "yes" }), /no button has that id/);
      await assert.rejects(messageBox(undefined, { message: "A" }), TypeError);
      await assert.rejects(colorDialog(window, { color: -1 }), RangeError);
      assert.throws(() => new Dialog(window, { buttons: [{}] }), TypeError);
    });

    await t.step("dialogs settle when their owner goes, shown or still loading", async () => {
      const shown = inputBox(window, { message: "Shown" });
      await frontDialog(ui);
      const loading = messageBox(window, { message: "Loading" });
      window.dispose();
      assert.deepEqual(await Promise.all([shown, loading]), [undefined, "cancel"]);
    });
  });
}

Deno.test("dialogs of the app keep it running, and settle when it is disposed", async () => {
  await using ui = await TestApp.start();
  let ended = false;
  ui.app.run().then(() => ended = true);
  const second = messageBox(ui.app, { message: "One" }).then(() => inputBox(ui.app, { message: "Two" }));
  await frontDialog(ui, 1);
  await ui.press("Enter");
  await ui.waitFor(() => ui.findAll("textbox", "Two").length > 0);
  assert.ok(!ended);
  await ui.app.dispose();
  assert.equal(await second, undefined);
});

Deno.test("a dialog settles when the server is lost", async () => {
  await using display = await VirtualDisplay.start();
  await using app = await App.open({ display: display.name });
  const answer = messageBox(app, { message: "Still there?" });
  await waitFor(() => app.windows[0].focused);
  await display.dispose();
  assert.equal(await answer, "cancel");
});

for (const windowManager of [false, true]) {
  Deno.test(`a dialog made with its owner is centred, and ${windowManager ? "not " : ""}outlined`, async () => {
    await using ui = await TestApp.start({ windowManager });
    const owner = new Window(ui.app, { width: 600, height: 400 });
    const dialog = new Dialog(owner, { width: 200, height: 100 });
    await frontDialog(ui);
    await ui.idle();
    assert.deepEqual(dialog.position, { x: owner.position.x + 200, y: owner.position.y + 150 });
    const { background, strongBorder } = dialog.style.colors;
    assert.equal((await ui.screenshot(dialog)).getPixel(0, 50), windowManager ? background : strongBorder);
  });
}
