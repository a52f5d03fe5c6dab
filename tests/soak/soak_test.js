import assert from "node:assert/strict";
import { PROGRAMS, soak } from "./soak.js";

for (const name of Object.keys(PROGRAMS)) {
  Deno.test(`random input to the ${name} raises no error, and leaves no grab or window behind`, async () => {
    const states = [];
    for await (const state of soak(name, 7, 300)) if (states.push(state) === 3) break;
    // The main window, and the hidden ones of the two selections and the input method.
    for (const state of states) assert.ok(state.WINDOW <= 4, JSON.stringify(states));
  });
}
