// Measures a program from outside: through probe.c, and through /proc.
import { median } from "../../support/median.js";
import { compileC } from "../../support/programs.js";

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
  const input = probe.stdin.getWriter();
  const output = probe.stdout.pipeThrough(new TextDecoderStream()).getReader();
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

/**
 * Takes samples of each program in turn, so that a change in the machine's load falls on all alike.
 * For each key of the samples, the result has a function from a program's name to its median.
 */
export async function interleave(names, rounds, sample) {
  const samples = [];
  for (let round = 0; round < rounds; round++) {
    for (const name of names) samples.push({ name, values: await sample(name) });
  }
  const medianOf = (key) => (name) => median(samples.flatMap((each) => each.name === name ? each.values[key] : []));
  return Object.fromEntries(Object.keys(samples[0].values).map((key) => [key, medianOf(key)]));
}
