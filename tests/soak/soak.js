// Usage: soak.js [MINUTES [SEED]]. Works the examples with random input, for ten minutes by default, while a screen reader
// listens to their keys and events and reads their widgets. It needs the packages of `./dev interop`.
import assert from "node:assert/strict";
import { Reader } from "../interop/accessibility/support.js";
import { Desktop } from "../interop/support/desktop.js";
import { Monkey, PROGRAMS } from "./programs.js";

const STEPS = 500;
const [minutes = 10, seed = 1] = Deno.args.map(Number);
const end = performance.now() + minutes * 60_000;

/** Reads every widget again and again until `work` settles, and resolves to how many it read. */
async function readDuring(reader, work) {
  let working = true;
  work.catch(() => {}).then(() => working = false);
  let count = 0;
  while (working) {
    // A widget may well go while it is being read.
    count += await reader.get("len([(label(node), states(node)) for node in walk(app())])").catch(() => 0);
    await new Promise((resolve) => setTimeout(resolve, 250));
  }
  return count;
}

async function soak(name) {
  await using desktop = await Desktop.start({ windowManager: false, accessibility: true });
  await using monkey = await Monkey.start(name, seed, desktop.display.name, desktop.env.DBUS_SESSION_BUS_ADDRESS);
  await using reader = new Reader(desktop, monkey.pid);
  await reader.get("listen_to_keys([])");
  for (let steps = STEPS; performance.now() < end; steps += STEPS) {
    const work = monkey.work(STEPS);
    const read = await readDuring(reader, work);
    const state = await work;
    const heard = await reader.get("(len(events), events.clear(), keys.clear())[0]");
    assert.ok(heard > 0, `the reader heard nothing from the ${name}`);
    // On a busy machine a call can time out, and the reader then refuses others until it has heard from the program.
    await reader.sees("app()[0].getRoleName()", "frame");
    console.log(name, steps, JSON.stringify({ ...state, read, heard }));
  }
}

await Promise.all(Object.keys(PROGRAMS).map(soak));
