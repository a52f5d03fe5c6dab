import assert from "node:assert/strict";
import { waitFor } from "../../src/testing/mod.ts";

/**
 * Runs Deno on a display with no window manager, until it shows a window or has ended by itself. It must write
 * nothing on stderr, and if it ends, succeed.
 */
export async function mustStart(display, args, cwd) {
  const isBlank = () => display.robot.screenshot().data.every((pixel) => pixel === 0);
  await waitFor(isBlank, { what: "the last program's window to go" });
  const env = { DISPLAY: display.name, DBUS_SESSION_BUS_ADDRESS: "disabled:", NO_COLOR: "1" };
  const options = { args, cwd, env, stdin: "null", stdout: "piped", stderr: "piped" };
  const program = new Deno.Command(Deno.execPath(), options).spawn();
  let ended = false;
  const output = program.output().finally(() => ended = true);
  try {
    await waitFor(() => ended || !isBlank(), { what: "a window, or the program's end" });
  } finally {
    if (!ended) program.kill("SIGKILL");
  }
  const { code, signal, ...streams } = await output;
  const stdout = new TextDecoder().decode(streams.stdout);
  assert.equal(new TextDecoder().decode(streams.stderr), "");
  const showedWindow = signal === "SIGKILL";
  assert.ok(showedWindow || code === 0, `It exited with ${code}:\n${stdout}`);
  return { showedWindow, stdout };
}
