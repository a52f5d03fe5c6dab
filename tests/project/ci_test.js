import assert from "node:assert/strict";
import { run } from "../support/programs.js";
import { ROOT } from "../support/project.js";
import { scratchFolder } from "../support/scratch.js";

/** Runs .ci/run beside a `dev` that does the given things, and returns its exit code and its lines of totals. */
async function runCi(test, interop) {
  using folder = scratchFolder();
  Deno.mkdirSync(`${folder.path}/.ci`);
  Deno.copyFileSync(`${ROOT}.ci/run`, `${folder.path}/.ci/run`);
  const script = `#!/bin/sh\ncase $1 in test) ${test} ;; interop) ${interop} ;; esac`;
  Deno.writeTextFileSync(`${folder.path}/dev`, script, { mode: 0o755 });
  const { code, stdout } = await run("sh", [`${folder.path}/.ci/run`]);
  assert.match(stdout, /failed\n$/);
  return [code, ...stdout.match(/\d+ passed.*/g)];
}

Deno.test("CI runs both suites, and ends with their sum", async () => {
  const passes = "echo 30 passed, 0 failed";
  assert.deepEqual(await runCi(passes, "echo 4 passed, 0 failed"), [0, "34 passed, 0 failed"]);
  assert.deepEqual(await runCi("echo 5 passed, 2 failed; exit 1", passes), [1, "35 passed, 2 failed"]);
  assert.deepEqual(await runCi(passes, "echo No such package >&2; exit 100"), [1, "30 passed, 1 failed"]);
});
