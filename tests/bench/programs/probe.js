// Measures a program from outside: through probe.c, and through /proc.
import { median } from "../../support/median.js";
import { compileC } from "../../support/programs.js";

/** The caret blinks for ten seconds, and V8 tidies its heap a few times in the half minute after. */
export const SETTLE_MS = 45_000;
const IDLE_MS = 10_000;

export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

function statusField(path, name) {
  return Number(new RegExp(`^${name}:\\s*(\\d+)`, "m").exec(Deno.readTextFileSync(`${path}/status`))[1]);
}

function contextSwitches(pid) {
  const threads = Array.from(Deno.readDirSync(`/proc/${pid}/task`), ({ name }) => name);
  return new Map(threads.map((id) => [id, statusField(`/proc/${pid}/task/${id}`, "voluntary_ctxt_switches")]));
}

/** How often a second any thread of a process wakes. */
export async function wakeUps(pid) {
  const before = contextSwitches(pid);
  await pause(IDLE_MS);
  let count = 0;
  for (const [thread, switches] of contextSwitches(pid)) count += switches - (before.get(thread) ?? 0);
  return count * 1000 / IDLE_MS;
}

/** Starts a command under the probe, and resolves once its text is on the screen. */
export async function launch(env, command) {
  const probe = new Deno.Command(compileC(`${import.meta.dirname}/probe.c`, "-lX11", "-lXtst", "-lXdamage"), {
    args: command,
    env,
    stdin: "piped",
    stdout: "piped",
    stderr: "null",
  }).spawn();
  const [input, output] = [probe.stdin.getWriter(), probe.stdout.pipeThrough(new TextDecoderStream()).getReader()];
  const readNumbers = async () => {
    let line = "";
    while (!line.endsWith("\n")) {
      const { value } = await output.read();
      if (value === undefined) throw new Error(`${command.join(" ")} showed no text`);
      line += value;
    }
    return line.trim().split(" ").map(Number);
  };
  const [pid, start] = await readNumbers();
  return {
    pid,
    start,
    time: (what, count) => input.write(new TextEncoder().encode(`${what} ${count}\n`)).then(readNumbers),
    megabytes: () => statusField(`/proc/${pid}`, "VmRSS") / 1024,
    async [Symbol.asyncDispose]() {
      await input.close();
      await probe.status;
    },
  };
}

/** Takes samples of each program in turn, so that a change in the machine's load falls on all alike. */
export async function interleave(names, rounds, sample) {
  const results = Object.fromEntries(names.map((name) => [name, {}]));
  for (let round = 0; round < rounds; round++) {
    for (const name of names) {
      for (const [key, values] of Object.entries(await sample(name))) {
        (results[name][key] ??= []).push(...[values].flat());
      }
    }
  }
  return (key, name) => median(results[name][key]);
}
