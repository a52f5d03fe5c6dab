import assert from "node:assert/strict";
import { Window } from "../../mod.ts";
import { RUNTIME } from "../../src/app/runtime.ts";
import { TestApp } from "../../src/testing/mod.ts";

Deno.test("a keymap change is seen even if it comes just as the keymap is first read", async () => {
  await using ui = await TestApp.start();
  ui.robot.press("Escape");
  const typed = [];
  new Window(ui.app).on("char", ({ text }) => typed.push(text));
  // The robot puts the letter on a spare key before the app has flushed again, or has shown its window.
  ui.app[RUNTIME].keyboard.prepare();
  ui.robot.type("λ");
  await ui.type("λ");
  assert.deepEqual(typed, ["λ"]);
});
