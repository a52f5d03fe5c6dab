import assert from "node:assert/strict";
import { VirtualDisplay } from "../../src/testing/mod.ts";
import { mustRun } from "../support/programs.js";

Deno.test("apps on several threads open and close without harming each other's memory", async () => {
  await using display = await VirtualDisplay.start();
  // Freed memory is overwritten at once, so that any use of it crashes.
  const env = { GLIBC_TUNABLES: "glibc.malloc.tcache_count=0:glibc.malloc.perturb=165" };
  const args = ["run", "-A", `${import.meta.dirname}/parallel_apps.js`, display.name];
  assert.equal((await mustRun(Deno.execPath(), args, { env })).trim(), "done");
});
