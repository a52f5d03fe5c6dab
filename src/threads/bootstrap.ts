/** The part of a thread that runs in its worker. Only workers load it. */

// Every shareable class must be loaded before the argument is revived.
import { revive } from "./mod.ts";
import { canClone, reasonOf, show } from "./refusals.ts";
import { ENDED, GONE, type Launch, type Outcome, RUNNING, running } from "./thread.ts";
import { adoptRecords, current, exitIfTerminated, IdSet, markEnded } from "./waiting.ts";

type Load = (url: string) => Promise<{ default?: unknown }>;

interface Spawner {
  postMessage(message: { outcome: Outcome }): void;
}

/** As much of a thrown value as can be cloned. */
function failure(error: unknown): Outcome {
  if (!(error instanceof Error)) {
    return { error: canClone(error) ? error : new Error(`The thread threw ${show(error)}`) };
  }
  const fields = Object.fromEntries(Object.entries(error).filter(([, value]) => canClone(value)));
  fields.name = error.name;
  if (error instanceof AggregateError && canClone(error.errors)) fields.errors = error.errors;
  return { error: canClone(error) ? error : Object.assign(new Error(error.message), { stack: error.stack }), fields };
}

function report(spawner: Spawner, outcome: Outcome): void {
  try {
    spawner.postMessage({ outcome });
  } catch (cause) {
    spawner.postMessage({ outcome: { error: new TypeError(`Cannot return the thread's result: ${reasonOf(cause)}`) } });
  }
}

/** Blocks, so that none of the ended thread's timers run. Deno would stop its children along with its worker. */
function outliveChildren(): void {
  for (const child of running.children) {
    for (let phase = Atomics.load(child, 0); phase !== GONE; phase = Atomics.load(child, 0)) {
      Atomics.wait(child, 0, phase);
    }
  }
}

/** Once its spawner has gone a worker cannot exit, and `process.exit` would spin for ever. This has it sleep instead. */
function sleepIfExitFails(): void {
  const hooks = process as unknown as { reallyExit(code: number): void };
  const { reallyExit } = hooks;
  hooks.reallyExit = (code) => {
    reallyExit(code);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  };
}

/** Whether an import failed for want of the module itself, and not of one that it imports. */
function isMissing(url: string, error: unknown): boolean {
  return (error as { code?: string } | undefined)?.code === "ERR_MODULE_NOT_FOUND" && reasonOf(error).includes(url);
}

/** Loads the thread's module. A bundled program still names it by its source, though it has become JavaScript. */
async function loadModule({ moduleUrl, bundled }: Launch, load: Load): Promise<{ default?: unknown }> {
  if (!bundled) return await load(moduleUrl);
  for (const url of new Set([moduleUrl, moduleUrl.replace(/\.(tsx?|mts|jsx|mjs)$/, ".js")])) {
    try {
      return await load(url);
    } catch (error) {
      if (!isMissing(url, error)) throw error;
    }
  }
  throw new TypeError(
    `Cannot run ${moduleUrl} as a thread: the module was not found. Name it after the main module in the command ` +
      "`deno bundle`, so that it becomes a file of the bundle",
  );
}

/**
 * Runs the thread's function and reports how it ended. `load` is the entry module's `import()`, so that this file
 * holds no import that a publishing tool cannot analyse.
 */
export async function runThread(
  launch: Launch,
  id: number,
  spawner: Spawner,
  load: Load,
): Promise<void> {
  const { moduleUrl, phase } = launch;
  current.id = id;
  adoptRecords(launch.records);
  current.terminations = launch.terminations;
  running.families = launch.families;
  // Before anything runs: an ancestor that is terminated later finds this thread there, and an earlier one is seen below.
  for (const family of launch.families.slice(0, -1)) new IdSet(family).add(id);

  // The thread does all this itself because its spawner may be blocked, waiting for a mutex that it holds.
  let finished = false;
  const finish = (outcome: Outcome) => {
    if (finished) return;
    finished = true;
    markEnded(id);
    Atomics.compareExchange(phase, 0, RUNNING, ENDED);
    report(spawner, outcome);
    outliveChildren();
    Atomics.store(phase, 0, GONE);
    Atomics.notify(phase, 0);
  };
  const exit = (outcome: Outcome): never => {
    finish(outcome);
    // In a worker, this ends the worker alone.
    return process.exit();
  };
  current.exit = (value) => exit({ value });
  process.on("uncaughtException", (error) => exit(failure(error)));
  process.on("unhandledRejection", (reason) => exit(failure(reason)));
  const finishEmpty = (reason: string) =>
    finish({ error: new Error(`Thread ${id} ended without a result: ${reason}`) });
  process.on("beforeExit", () => finishEmpty("it awaited a promise that nothing was left to settle"));
  process.on("exit", (code) => finishEmpty(`it exited with code ${code}`));
  // Deno.exit announces itself by this event alone, and close() not at all.
  addEventListener("unload", () => finishEmpty(`it exited with code ${Deno.exitCode}`));
  globalThis.close = () => process.exit();
  sleepIfExitFails();

  for (const cell of launch.terminations) Promise.resolve(Atomics.waitAsync(cell, 0, 0).value).then(exitIfTerminated);
  exitIfTerminated();
  let outcome: Outcome;
  try {
    const { default: run } = await loadModule(launch, load);
    if (typeof run !== "function") {
      throw new TypeError(`Cannot run ${moduleUrl} as a thread: its default export is ${show(run)}, not a function`);
    }
    outcome = { value: await run(revive(launch.boxed.get("argument"))) };
  } catch (error) {
    outcome = failure(error);
  }
  exit(outcome);
}
