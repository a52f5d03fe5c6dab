import assert from "node:assert/strict";
import { App } from "../../src/app/app.ts";
import { Window } from "../../src/app/window.ts";
import { TestApp } from "../../src/testing/test_app.ts";
import { Dice } from "../support/dice.js";
import { runOn } from "../support/programs.js";

const SIZE = { width: 120, height: 80 };

for (const windowManager of [false, true]) {
  Deno.test(`the keyboard stays with the app ${windowManager ? "with" : "without"} openbox`, async (t) => {
    await using ui = await TestApp.start({ windowManager });
    const { app, display } = ui;
    const serverFocus = async () => Number(await runOn(display, "xdotool", "getwindowfocus", "-f"));
    const expectFocus = (win, what) =>
      ui.waitFor(async () => await serverFocus() === win.id && win.focused, { what: `the keyboard ${what}` });
    using main = new Window(app, SIZE);
    await expectFocus(main, "at the start");

    await t.step("when a dialog goes before it has heard that it has the keyboard", async () => {
      for (const end of [(dialog) => dialog.dispose(), (dialog) => dialog.visible = false]) {
        using dialog = new Window(app, { ...SIZE, owner: main, modal: true });
        await new Promise((resolve) => dialog.on("paint", () => resolve(end(dialog))));
        await expectFocus(main, `after ${end}`);
      }
    });

    await t.step("when a window is focused and goes in one turn", async () => {
      const other = new Window(app, SIZE);
      await expectFocus(other, "in the new window");
      main.focus();
      await expectFocus(main, "back in the first");
      other.focus();
      other.dispose();
      await expectFocus(main, "after the other has gone");
    });

    await t.step("when the window that had it goes just after another was focused", async () => {
      using _second = new Window(app, SIZE), third = new Window(app, SIZE);
      await expectFocus(third, "in the newest window");
      main.focus();
      third.dispose();
      await expectFocus(main, "where it was sent");
    });

    await t.step("when a dialog goes just after a third window was focused", async () => {
      using third = new Window(app, SIZE);
      await expectFocus(third, "in the new window");
      main.focus();
      await expectFocus(main, "back in the first");
      using dialog = new Window(app, { ...SIZE, owner: main, modal: true });
      await expectFocus(dialog, "in the dialog");
      third.focus();
      dialog.dispose();
      await ui.idle();
      assert.equal(await serverFocus(), third.id);
    });

    await t.step("when another program destroys the window that has it", async () => {
      const dialog = new Window(app, { ...SIZE, owner: main, modal: true });
      await expectFocus(dialog, "in the dialog");
      await runOn(display, "xdotool", "windowclose", dialog.id);
      await expectFocus(main, "in the owner");
    });

    await t.step("however fast nested dialogs come and go", async () => {
      const dice = new Dice(7);
      for (let round = 0; round < 25; round++) {
        const stack = [main];
        for (let step = 0; step < 8; step++) {
          if (stack.length > 1 && dice.int(0, 1)) stack.pop().dispose();
          else stack.push(new Window(app, { ...SIZE, owner: stack.at(-1), modal: true }));
          for (let turns = dice.int(0, 2); turns > 0; turns--) await new Promise(setImmediate);
        }
        await expectFocus(stack.at(-1), `in the front dialog, round ${round}`);
        stack[1]?.dispose();
        await expectFocus(main, `in the owner, round ${round}`);
      }
    });

    await t.step("but is not taken from another program when a window goes", async () => {
      const dialog = new Window(app, { ...SIZE, owner: main, modal: true });
      await expectFocus(dialog, "in the dialog");
      await using other = await App.open({ display: display.name });
      const theirs = new Window(other, SIZE);
      await expectFocus(theirs, "in the other program");
      await ui.idle();
      dialog.dispose();
      new Window(app, { visible: false }).dispose();
      await ui.idle();
      assert.equal(await serverFocus(), theirs.id);
    });
  });
}
