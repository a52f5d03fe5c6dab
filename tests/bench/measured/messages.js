// Prints the nanoseconds for a message to be posted and handled, a thousand at a time.
import { App, Window } from "../../../mod.ts";

const [BATCH, BATCHES] = [1000, 1000];
await using app = await App.open();
const window = new Window(app, { visible: false });
let batchDone;
window.handle("PING", ({ index }) => index === BATCH - 1 && batchDone());
await app.sync();
const start = performance.now();
for (let batch = 0; batch < BATCHES; batch++) {
  for (let index = 0; index < BATCH; index++) window.post({ type: "PING", index });
  await new Promise((resolve) => batchDone = resolve);
}
console.log((performance.now() - start) * 1e6 / (BATCH * BATCHES));
