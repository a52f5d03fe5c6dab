import assert from "node:assert/strict";
import { VirtualDisplay } from "../../src/testing/mod.ts";
import { mustRun } from "../support/programs.js";
import { ROOT } from "../support/project.js";
import { scratchFolder } from "../support/scratch.js";
import { runDeno } from "./jobs.js";

const SPLIT = ["--code-splitting", "--outdir=out"];

/** Bundles some sources, deletes them, and returns a function that runs the bundle with nothing else to read. */
async function bundle(folder, sources, args) {
  await Deno.mkdir(`${folder}/source`);
  for (const [name, text] of Object.entries(sources)) await Deno.writeTextFile(`${folder}/source/${name}`, text);
  await mustRun(Deno.execPath(), ["bundle", "--quiet", "--no-config", "--minify", ...args], {
    cwd: `${folder}/source`,
  });
  await Deno.rename(`${folder}/source/out`, `${folder}/shipped`);
  await Deno.remove(`${folder}/source`, { recursive: true });
  return (flags = [], env = {}) => runDeno(["--allow-read=.", ...flags, "main.js"], { cwd: `${folder}/shipped`, env });
}

const SMALL = {
  "main.ts": `import { AtomicUint32, Thread } from "${ROOT}src/threads/mod.ts";
    console.log("started");
    console.log(await Thread.spawn(new URL("./job.ts", import.meta.url), new AtomicUint32(41)).join());`,
  "job.ts": "export default (counter: { increment(): number }) => counter.increment();",
};

Deno.test("a bundled program's threads share objects, spawn threads and post to its window", async () => {
  using folder = scratchFolder();
  await using display = await VirtualDisplay.start();
  const run = await bundle(folder.path, {
    "main.ts": `import { App, Condition, Mutex, Thread, Window } from "${ROOT}mod.ts";
      await using app = await App.open();
      const window = new Window(app);
      window.on("message", (message) => message.type === "HELLO" && console.log(message.mutex instanceof Mutex));
      const ready = new Condition();
      const thread = Thread.spawn(new URL("./job.ts", import.meta.url), { port: window.port, ready, depth: 1 });
      console.log(ready.wait({ timeout: 50_000 }));
      console.log(await thread.join() === thread.id);`,
    "job.ts": `import { Condition, Mutex, Thread } from "${ROOT}src/threads/mod.ts";
      export default async function ({ port, ready, depth }) {
        if (depth > 0) await Thread.spawn(import.meta.url, { port, ready, depth: 0 }).join();
        else port.post({ type: "HELLO", mutex: new Mutex() });
        if (ready instanceof Condition) ready.signal();
        return Thread.currentId;
      }`,
  }, [...SPLIT, "main.ts", "job.ts"]);
  assert.deepEqual(await run(["--allow-ffi"], { DISPLAY: display.name }), {
    code: 0,
    stdout: "true\ntrue\ntrue",
    stderr: "",
  });
});

Deno.test("a thread that imports nothing gets its argument's classes, and the main module runs once", async () => {
  using folder = scratchFolder();
  const run = await bundle(folder.path, SMALL, [...SPLIT, "main.ts", "job.ts"]);
  assert.deepEqual(await run(), { code: 0, stdout: "started\n42", stderr: "" });
});

Deno.test("a bundle that lacks the thread's module says how to add it", async () => {
  using folder = scratchFolder();
  const run = await bundle(folder.path, SMALL, [...SPLIT, "main.ts"]);
  assert.match((await run()).stderr, /job\.ts as a thread: the module was not found.*deno bundle/);
});

Deno.test("a bundle in one file says that threads need code splitting", async () => {
  using folder = scratchFolder();
  const run = await bundle(folder.path, SMALL, ["--output=out/main.js", "main.ts"]);
  assert.match((await run()).stderr, /Cannot spawn a thread.*--code-splitting/);
});
