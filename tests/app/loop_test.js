import assert from "node:assert/strict";
import { RUNTIME } from "../../src/app/runtime.ts";
import { Window } from "../../src/app/window.ts";
import { GC } from "../../src/raster/gc.ts";
import { TestApp } from "../../src/testing/test_app.ts";
import { waitFor } from "../../src/testing/wait_for.ts";
import { Thread } from "../../src/threads/mod.ts";
import { XError } from "../../src/x11/errors.ts";
import { runOn } from "../support/programs.js";
import { pixelAt, record, windowSteps } from "./support.js";

Deno.test("the loop", async (t) => {
  await using ui = await TestApp.start();
  const { app, display, robot } = ui;
  const step = windowSteps(t, ui);

  await step("shows what timers and promises draw and send, with no input", async (win) => {
    const fill = (foreground) => win.canvas.fillRectangle(new GC({ foreground }), 0, 0, 9, 9);
    const sources = [(f) => setTimeout(f, 5), (f) => win.after(5, f), (f) => Deno.stat(".").then(f)];
    const received = record(win, ["clientmessage"], ({ data }) => data[0]);
    for (const [i, later] of sources.entries()) {
      later(() => fill(i + 1));
      await waitFor(() => pixelAt(display, 4, 4) === i + 1);
      later(() => app.sendClientMessage(win.id, "NOTE", Uint8Array.of(i)));
      await waitFor(() => received[i] === i);
      await ui.idle();
      assert.equal(pixelAt(display, 4, 4), i + 1);
    }
  });

  await step("handles events that a round trip in a timer has read from the socket", async (win) => {
    const keys = record(win, ["char"]);
    setTimeout(() => {
      robot.type("a");
      void win.position;
    });
    await waitFor(() => keys.length === 1);
  });

  await step("reads keys while a message that closes a window keeps posting itself", async (win) => {
    const keys = record(win, ["char"]);
    win.handle("AGAIN", (message) => {
      new Window(app, { owner: win, visible: false }).dispose();
      if (keys.length === 0) win.post(message);
    });
    win.post({ type: "AGAIN" });
    robot.type("a");
    await waitFor(() => keys.length === 1);
  });

  await step("drops a click that was on its way to a window that has been hidden", async (win) => {
    const presses = record(win, ["pointerdown"]);
    win.on("pointerdown", () => win.visible = false);
    await ui.hover(win);
    for (let i = 0; i < 2; i++) robot.buttonDown(), robot.buttonUp();
    await ui.idle();
    assert.equal(presses.length, 1);
  });

  await step("takes no turn while idle", async () => {
    const { connection } = app[RUNTIME];
    await ui.idle();
    let turns = 0;
    connection.flush = () => (turns++, Object.getPrototypeOf(connection).flush.call(connection));
    // An absence can only be seen over time. A slow machine makes this see less, and never fail.
    await new Promise((resolve) => setTimeout(resolve, 300));
    assert.equal(turns, 0);
    await app.sync();
    delete connection.flush;
    assert.ok(turns > 0);
  });

  await step("syncs, and gives back deferred keys, while a window animates", async (win) => {
    const keys = record(win, ["char"], ({ text }) => text);
    win.on("paint", () => win.invalidate());
    win.invalidate();
    const work = Promise.withResolvers();
    win.deferKeys(work.promise.then(() => keys.push("work")));
    robot.type("ab");
    await app.sync();
    work.resolve();
    await waitFor(() => keys.length === 3);
    assert.deepEqual(keys, ["work", "a", "b"]);
  });

  await step("loses no key, keeps order and runs timers in a flood of 100,000 events", async (win) => {
    const text = Array.from({ length: 12_500 }, (_, i) => i.toString(36).padStart(4, "z")).join("");
    const typed = record(win, ["char"], (event) => event.text);
    const released = record(win, ["keyup"]);
    let ticksInFlood = 0;
    win.every(1, () => ticksInFlood += typed.length > 0 && typed.length < text.length);
    robot.type(text);
    await waitFor(() => released.length === text.length, { timeout: 60_000 });
    assert.ok(typed.join("") === text);
    assert.ok(ticksInFlood > 0);
  });

  await step("runs timers beside a message that posts itself for ever", async (win) => {
    win.handle("AGAIN", (message) => win.post(message));
    win.post({ type: "AGAIN" });
    await new Promise((resolve) => win.after(5, resolve));
    win.dispose();
    assert.deepEqual(await ui.takeErrors(), []);
  });

  await step("lets every pending promise run before a turn", async (win) => {
    let turns = 0;
    win.handle("TURN", () => turns++);
    for (let round = 0; round < 200; round++) {
      win.post({ type: "TURN" });
      for (let i = 0; i < 20; i++) await undefined;
      assert.equal(turns, round);
      await app.sync();
    }
  });

  await step("reports X errors by name, and goes on", async (win) => {
    const gone = 0x1234567;
    app.sendClientMessage(gone, "NOTE", new Uint8Array(0));
    await app.sync();
    app.properties(gone).setText("NOTE", "x");
    assert.equal(app.properties(gone).get("NOTE"), undefined);
    const errors = await ui.takeErrors();
    assert.ok(errors.every((error) => error instanceof XError));
    assert.deepEqual(errors.map(({ code, request, resourceId }) => [code, request, resourceId]), [
      ["BadWindow", "SendEvent", gone],
      ["BadWindow", "ChangeProperty", gone],
    ]);
    assert.match(errors[0].message, /SendEvent with BadWindow/);
    win.title = "Alive";
    await ui.idle();
    assert.match(await runOn(display, "xprop", "-id", win.id, "WM_NAME"), /Alive/);
  });

  await step("reports handlers that throw or reject, and calls the next", async (win) => {
    win.on("char", () => assert.fail("thrown"));
    win.on("char", () => Promise.reject("rejected"));
    win.on("paint", () => assert.fail("in paint"));
    win.after(0, () => assert.fail("in a timer"));
    const keys = record(win, ["char"]);
    await new Promise((resolve) => win.after(1, resolve));
    robot.type("a");
    const messages = (await ui.takeErrors()).map(({ message }) => message).sort();
    assert.deepEqual(messages, ['A handler threw "rejected"', "in a timer", "in paint", "thrown"]);
    assert.equal(keys.length, 1);
  });

  for (const type of ["keydown", "char", "pointerdown", "dragstart", "drop", "paint", "resize", "message", "focus"]) {
    await t.step(`survives a ${type} handler that disposes its window`, async () => {
      using win = new Window(app, { width: 300, height: 200 });
      win.on(type, () => win.dispose());
      const types = [type, "keyup", "pointerup", "dragmove", "dispose"];
      const log = record(win, types, (_, type) => `${type} ${win.disposed}`);
      await ui.idle();
      robot.type("a");
      robot.move(10, 10);
      robot.buttonDown();
      robot.move(50, 50);
      robot.buttonUp();
      await ui.idle();
      assert.deepEqual(log.filter((line) => line.endsWith("true")), ["dispose true"]);
    });
  }

  await step("takes messages from a thread through a port, in order", async (win) => {
    const seen = [];
    win.handle("STEP", ({ index }) => void seen.push(index));
    win.handle("FAIL", () => Promise.reject(new Error("once")));
    const source = `export default (port) => {
      for (let index = 0; index < 1000; index++) port.post({ type: "STEP", index });
      port.post({ type: "FAIL" });
      port.post(5);
    }`;
    await Thread.spawn(`data:text/javascript,${encodeURIComponent(source)}`, win.port).join();
    assert.deepEqual(seen, Array.from({ length: 1000 }, (_, i) => i));
    const errors = (await ui.takeErrors()).map(({ message }) => message.slice(0, 11)).sort();
    assert.deepEqual(errors, ["Cannot send", "once"]);
  });

  await step("fires a one-shot timer once and not early, through WB_TIMER", async (win) => {
    const messages = record(win, ["message"], (message) => message);
    const start = performance.now();
    const times = [];
    const timer = win.after(20, () => times.push(performance.now() - start));
    win.after(1, () => assert.fail("it was disposed")).dispose();
    await new Promise((resolve) => win.after(70, resolve));
    assert.ok(times.length === 1 && times[0] >= 20);
    assert.deepEqual(messages[0], { type: "WB_TIMER", timerId: timer.id });
  });

  await step("drops the ticks that a periodic timer missed, and ends it with its window", async (win) => {
    const start = performance.now();
    const ticks = [];
    win.every(20, () => {
      ticks.push(performance.now() - start);
      if (ticks.length === 1) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 110);
      if (ticks.length === 4) win.dispose();
    });
    await waitFor(() => win.disposed);
    // The first ends at 130 or later, so in phase the rest are not due before 140, 160 and 180.
    assert.ok(ticks[1] >= 140 && ticks[2] >= 160 && ticks[3] >= 180, `${ticks}`);
    await new Promise((resolve) => setTimeout(resolve, 45));
    assert.equal(ticks.length, 4);
  });

  await t.step("keeps running when one window closes and the next opens", async () => {
    const first = new Window(app);
    let settled = false;
    const running = app.run().then(() => settled = true);
    await first.close();
    const second = new Window(app);
    await ui.idle();
    assert.equal(settled, false);
    second.close();
    await running;
  });

  await t.step("refuses use after disposal", async () => {
    const win = new Window(app);
    const { properties } = win;
    const uses = (list) => list.forEach((use) => assert.throws(use, /^TypeError.*disposed/, `${use}`));
    win.dispose();
    win.dispose();
    uses([
      ...["title", "icon", "cursor", "visible", "fullscreen"].map((name) => () => win[name] = "text"),
      ...["position", "canvas", "properties", "port"].map((name) => () => win[name]),
      ...["resize", "move", "focus", "invalidate", "requestLayout", "after", "every", "handle", "send", "post"]
        .map((name) => () => win[name](5, 5)),
    ]);
    assert.equal(await win.close(), true);
    await Promise.all([app.dispose(), app.dispose(), app.run()]);
    uses([
      () => new Window(app),
      () => app.monitors(),
      () => app.createCanvas(1, 1),
      () => app.atoms.id("FRESH"),
      () => app.sendClientMessage(win.id, "ATOM", new Uint8Array(0)),
      () => app.properties(app.rootId),
      () => properties.get("WM_NAME"),
      () => app.post({ type: "X" }),
    ]);
    await assert.rejects(app.sync(), /disposed/);
  });
});
