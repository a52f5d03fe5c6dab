import assert from "node:assert/strict";
import * as base from "../../src/base/checks.ts";
import { numberRefusal } from "../../src/threads/refusals.ts";
import { scratchFolder } from "../support/scratch.js";
import { MOD_URL, runDeno, runProgram } from "./jobs.js";

const FOLDER = decodeURIComponent(new URL(".", MOD_URL).pathname);

const mainSource = (toolkit) =>
  `import { AtomicUint32, Thread } from "${toolkit}";
const counter = new AtomicUint32(6);
console.log(await Thread.spawn(Deno.args[0], counter).join(), counter.read());`;
const jobSource = (toolkit) =>
  `import { AtomicUint32 } from "${toolkit}";
export default (counter: AtomicUint32) => counter instanceof AtomicUint32 && counter.increment();`;
const SUCCESS = { code: 0, stdout: "7 7", stderr: "" };

async function project(toolkit) {
  const folder = scratchFolder();
  const { path } = folder;
  await Deno.writeTextFile(`${path}/main.ts`, mainSource(toolkit));
  await Deno.writeTextFile(`${path}/job.ts`, jobSource(toolkit));
  return {
    job: `${path}/job.ts`,
    run: (flags, module) => runDeno([...flags, `${path}/main.ts`, module], { env: { DENO_DIR: `${path}/cache` } }),
    [Symbol.dispose]: folder[Symbol.dispose],
  };
}

Deno.test("spawning needs only to read the modules, and names the flag when it cannot", async () => {
  using local = await project(MOD_URL);
  const refused = await local.run([], local.job);
  assert.match(refused.stderr, /NotCapable: Cannot spawn a thread/);
  const flag = refused.stderr.match(/--allow-read=\S+/)[0];
  assert.equal(flag, `--allow-read=${local.job},${FOLDER}`);
  assert.deepEqual(await local.run([flag], local.job), SUCCESS);
});

Deno.test("a toolkit imported over http runs local and remote modules", async () => {
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async ({ url }) => {
    const name = url.split("/").pop();
    const source = name === "job.ts" ? jobSource("./mod.ts") : await Deno.readTextFile(FOLDER + name);
    return new Response(source, { headers: { "content-type": "application/typescript" } });
  });
  const host = `127.0.0.1:${server.addr.port}`;
  using remote = await project(`http://${host}/mod.ts`);
  const flag = `--allow-import=${host}`;
  assert.deepEqual(await remote.run([flag], `http://${host}/job.ts`), SUCCESS);
  assert.deepEqual(await remote.run([flag, `--allow-read=${remote.job}`], remote.job), SUCCESS);
});

Deno.test("threads word a refusal as the rest of the toolkit does", () => {
  for (const value of [-1, NaN, "4", 4n, null, undefined, true, [1], { a: 1 }, () => {}]) {
    assert.deepEqual(numberRefusal(value, "use", "good"), base.numberRefusal(value, "use", "good"));
  }
});

Deno.test("on a Deno too old to start a thread, the error names the version that is needed", async () => {
  const { stderr } = await runProgram(() => {
    // This is how Deno 2.5 and 2.6 behave.
    Object.defineProperty(Deno, "version", { value: { deno: "2.5.7" } });
    process.getBuiltinModule("node:worker_threads").Worker = class {
      constructor() {
        JSON.parse("undefined");
      }
    };
    spawn(() => {});
  });
  assert.match(stderr, /Cannot spawn a thread on Deno 2\.5\.7: it needs Deno 2\.9 or later/);
});
