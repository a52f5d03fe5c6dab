import assert from "node:assert/strict";
import { RUNTIME } from "../../src/app/runtime.ts";
import { Window } from "../../src/app/window.ts";
import { TestApp } from "../../src/testing/test_app.ts";
import { waitFor } from "../../src/testing/wait_for.ts";
import { record } from "./support.js";

Deno.test("what waits for the first paint runs after it, and clean-ups are awaited latest first", async () => {
  const log = [];
  {
    await using ui = await TestApp.start();
    const runtime = ui.app[RUNTIME];
    runtime.afterFirstPaint(() => log.push("started"));
    runtime.beforeShutdown(() => log.push("first"));
    runtime.beforeShutdown(() => log.push("withdrawn"))();
    runtime.beforeShutdown(() => runtime.loop.settled().then(() => log.push("second")));
    await ui.idle();
    new Window(ui.app).on("paint", () => log.push("paint"));
    await ui.idle();
  }
  assert.deepEqual(log, ["paint", "started", "second", "first"]);
});

Deno.test("something that is no window keeps run pending", async () => {
  await using ui = await TestApp.start();
  const log = [];
  const release = ui.app[RUNTIME].keepRunning();
  ui.app[RUNTIME].afterFirstPaint(() => log.push("started"));
  const running = ui.app.run().then(() => log.push("ended"));
  await ui.idle();
  new Window(ui.app).dispose();
  await ui.idle();
  assert.deepEqual(log, ["started"]);
  release();
  await running;
});

Deno.test("a key filter sees each key first, and may drop it later without changing the order", async () => {
  await using ui = await TestApp.start();
  const typed = record(new Window(ui.app), ["char"], ({ text }) => text);
  const seen = [];
  ui.app[RUNTIME].keyFilter = ({ pressed, text, keysymName, modifiers }) => {
    seen.push(`${pressed ? "+" : "-"}${text || keysymName}${modifiers}`);
    if (text === "c") return false;
    if (text === "d" && pressed) return Promise.reject(new Error("broken"));
    return new Promise((resolve) => setTimeout(resolve, text === "A" ? 30 : 0, text === "b"));
  };
  await ui.idle();
  ui.robot.type("Abcde");
  await waitFor(() => seen.length === 12);
  assert.equal(seen.join(" "), "+Shift_L0 +A1 -A1 -Shift_L1 +b0 -b0 +c0 -c0 +d0 -d0 +e0 -e0");
  assert.deepEqual([typed.join(""), (await ui.takeErrors()).length], ["Acde", 1]);
});
