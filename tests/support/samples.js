import assert from "node:assert/strict";
import { waitFor } from "../../src/testing/mod.ts";

const STOPPED = 42;
/** A listener runs between turns of the loop, so whatever the first paint has to complain of is written before it. */
const STOP_ON_SIGNAL = `data:text/javascript,Deno.addSignalListener("SIGTERM", () => Deno.exit(${STOPPED}))`;

/**
 * Runs Deno on a display with no window manager, until it shows a window or ends by itself. It must write nothing on
 * stderr, and if it ends, succeed.
 */
export async function mustStart(display, [command, ...rest], cwd) {
  const isBlank = () => display.robot.screenshot().data.every((pixel) => pixel === 0);
  await waitFor(isBlank, { what: "the last program's window to go" });
  const args = command === "run" ? [command, "--preload", STOP_ON_SIGNAL, ...rest] : [command, ...rest];
  const env = { DISPLAY: display.name, DBUS_SESSION_BUS_ADDRESS: "disabled:", NO_COLOR: "1" };
  const options = { args, cwd, env, stdin: "null", stdout: "piped", stderr: "piped" };
  const program = new Deno.Command(Deno.execPath(), options).spawn();
  let ended = false;
  const output = program.output().finally(() => ended = true);
  try {
    await waitFor(() => ended || !isBlank(), { timeout: 40_000, what: "a window, or the program's end" });
  } finally {
    if (!ended) program.kill("SIGTERM");
  }
  const { code, ...streams } = await output;
  const stdout = new TextDecoder().decode(streams.stdout);
  assert.equal(new TextDecoder().decode(streams.stderr), "");
  assert.ok(code === STOPPED || code === 0, `It exited with ${code}:\n${stdout}`);
  return { showedWindow: code === STOPPED, stdout };
}
