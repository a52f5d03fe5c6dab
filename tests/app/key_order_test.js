import assert from "node:assert/strict";
import { RUNTIME } from "../../src/app/runtime.ts";
import { Window } from "../../src/app/window.ts";
import { TestApp } from "../../src/testing/test_app.ts";
import { record } from "./support.js";

const SIZE = { width: 120, height: 80 };

Deno.test("keys that were held back", async (t) => {
  await using ui = await TestApp.start();
  const { app, robot } = ui;
  using main = new Window(app, SIZE);
  await ui.waitFor(() => main.focused);
  const hold = (win) => {
    const { promise, resolve } = Promise.withResolvers();
    win.deferKeys(promise);
    return resolve;
  };

  await t.step("for an owner stay ahead of later ones for its dialog", async () => {
    const release = hold(main);
    robot.type("a");
    using dialog = new Window(app, { ...SIZE, owner: main, modal: true });
    const keys = record(dialog, ["char"], ({ text }) => text);
    await new Promise((resolve) => dialog.on("focus", resolve));
    robot.type("b");
    await app.sync();
    release();
    await ui.idle();
    assert.deepEqual(keys, ["a", "b"]);
  });

  await t.step("for a dialog that closes stay ahead of later ones for its owner", async () => {
    const dialog = new Window(app, { ...SIZE, owner: main, modal: true });
    await ui.waitFor(() => dialog.focused);
    const keys = record(main, ["char"], ({ text }) => text), release = hold(dialog);
    robot.type("a");
    await app.sync();
    dialog.dispose();
    robot.type("b");
    await app.sync();
    release();
    await ui.idle();
    assert.deepEqual(keys, ["a", "b"]);
  });

  await t.step("for a dialog that hides go to its owner", async () => {
    using dialog = new Window(app, { ...SIZE, owner: main, modal: true });
    await ui.waitFor(() => dialog.focused);
    const logs = [dialog, main].map((win) => record(win, ["char"], ({ text }) => text)), release = hold(dialog);
    dialog.on("char", () => dialog.visible = false);
    robot.type("ab");
    await app.sync();
    release();
    await ui.idle();
    assert.deepEqual(logs, [["a"], ["b"]]);
  });

  await t.step("each come after the messages that the one before posted", async () => {
    const log = [], release = hold(main);
    using _keys = main.on("char", ({ text }) => (log.push(text), main.post({ type: "NOTE" })));
    using _notes = main.handle("NOTE", () => log.push("note"));
    robot.type("ab");
    await app.sync();
    release();
    await ui.idle();
    assert.deepEqual(log, ["a", "note", "b", "note"]);
  });

  await t.step("each wait for all the promises that the closing of a dialog sets off", async () => {
    const rounds = 60;
    let finished = 0;
    const seen = [];
    using _handler = main.on("char", async () => {
      seen.push(finished);
      new Window(app, { owner: main, visible: false }).dispose();
      for (const end = performance.now() + 2; performance.now() < end;);
      for (let i = 0; i < 200; i++) await undefined;
      finished++;
    });
    const release = hold(main);
    robot.type("x".repeat(rounds));
    await app.sync();
    // An event just after each turn, and a slow handler: the loop's sleep is then over before the promises are.
    const { connection } = app[RUNTIME];
    let moves = 0;
    connection.flush = () => {
      const waiting = Object.getPrototypeOf(connection).flush.call(connection);
      if (finished < rounds) robot.move(10 + moves++ % 2, 10);
      return waiting;
    };
    release();
    await ui.waitFor(() => finished === rounds);
    delete connection.flush;
    assert.deepEqual(seen, Array.from({ length: rounds }, (_, i) => i));
  });
});
