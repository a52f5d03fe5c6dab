// Threads that each open an app, use one library with process-wide state, and close it, over and over.
import { App, Image } from "../../mod.ts";
import { RUNTIME } from "../../src/app/runtime.ts";
import { Robot } from "../../src/testing/robot.ts";
import { Thread } from "../../src/threads/mod.ts";

const USES = [
  (app) => app.monitors(),
  (app) => app.createCanvas(400, 400).drawImage(new Image(400, 400), 0, 0),
  (app) => new Robot(app[RUNTIME].connection).move(1, 1),
];

export default async function ({ display, first }) {
  for (let round = first; round < first + 250; round++) {
    await using app = await App.open({ display });
    USES[round % USES.length](app);
    if (round % 25 === 0) app[RUNTIME].keyboard.prepare();
  }
}

if (import.meta.main) {
  const threads = [0, 1, 2, 3].map((first) => Thread.spawn(import.meta.url, { display: Deno.args[0], first }));
  await Promise.all(threads.map((thread) => thread.join()));
  console.log("done");
}
