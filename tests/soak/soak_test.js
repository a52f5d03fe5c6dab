import assert from "node:assert/strict";
import { VirtualDisplay } from "../../src/testing/mod.ts";
import { Monkey, PROGRAMS } from "./programs.js";

for (const name of Object.keys(PROGRAMS)) {
  Deno.test(`random input to the ${name} raises no error, and leaves no grab or window behind`, async () => {
    await using display = await VirtualDisplay.start();
    await using monkey = await Monkey.start(name, 7, display.name);
    for (let round = 0; round < 3; round++) {
      const state = await monkey.work(300);
      // The main window, and the hidden ones of the window group, the two selections and the input method.
      assert.ok(state.WINDOW <= 5, JSON.stringify(state));
    }
  });
}
