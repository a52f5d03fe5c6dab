// Runs functions written in a test as threads and Workers. They are sent as source, so they cannot capture variables;
// the toolkit's names are in scope.

import { Thread } from "../../src/threads/mod.ts";

export const MOD_URL = new URL("../../src/threads/mod.ts", import.meta.url).href;
const IMPORTS = `import { AtomicUint32, Condition, Mutex, Port, revive, Thread, ThreadLocal } from "${MOD_URL}";
import { Gate } from "${import.meta.resolve("./gate.js")}";
import { inWorker, job, spawn } from "${import.meta.url}";`;

function moduleUrl(source) {
  return `data:text/javascript,${encodeURIComponent(`${IMPORTS}\n${source}`)}`;
}

/** The URL of a module whose default export is `run`. */
export function job(run) {
  return moduleUrl(`export default ${run};`);
}

export function spawn(run, argument) {
  return Thread.spawn(job(run), argument);
}

/** Calls `run` in a plain Worker, and resolves to the raw clone of its result. */
export function inWorker(run, argument) {
  const source = `onmessage = async ({ data }) => { postMessage(await (${run})(revive(data))); close(); };`;
  const worker = new Worker(moduleUrl(source), { type: "module" });
  worker.postMessage(argument);
  return new Promise((resolve) => worker.onmessage = ({ data }) => resolve(data));
}

/** Runs a program in a process of its own, which is killed if it fails to end by itself. */
export async function runDeno(args, options = {}) {
  const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "--quiet", "--no-config", "--no-prompt", ...args],
    signal: AbortSignal.timeout(60_000),
    ...options,
    env: { NO_COLOR: "1", ...options.env },
  }).output();
  const decoder = new TextDecoder();
  return { code, stdout: decoder.decode(stdout).trim(), stderr: decoder.decode(stderr).trim() };
}

/** Runs `main` as a whole program. */
export async function runProgram(main) {
  const path = await Deno.makeTempFile({ suffix: ".js" });
  try {
    const inbox = `import { Inbox } from "${new URL("port.ts", MOD_URL)}";`;
    await Deno.writeTextFile(path, `${IMPORTS}\n${inbox}\nawait (${main})();`);
    return await runDeno(["-A", path]);
  } finally {
    await Deno.remove(path);
  }
}
