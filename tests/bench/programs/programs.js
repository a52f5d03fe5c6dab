// Whole programs beside their peers, each measured from outside in the same way.
import { median } from "../../support/median.js";
import { compileC, mustRun } from "../../support/programs.js";
import { ROOT } from "../../support/project.js";
import { scratchFolder } from "../../support/scratch.js";
import { roundTrips, traced } from "../../support/xtrace.js";

const HERE = `${ROOT}tests/bench/programs`;
const DENO = [Deno.execPath(), "run", "-A"];
const EDITORS = {
  ours: [...DENO, `${ROOT}examples/editor/main.ts`],
  floor: [...DENO, `${HERE}/floor.js`],
  Tk: ["wish", `${HERE}/editor.tcl`],
  GTK: ["mousepad", "--disable-server"],
};
/** The caret blinks for ten seconds, and V8 tidies its heap a few times in the half minute after. */
const SETTLE_MS = 45_000;
const IDLE_MS = 10_000;
/** The first keys after starting, before V8 has optimised anything. */
const KEYS = 60;

const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

function sampleText(bytes) {
  const lines = Array.from(
    { length: 100 },
    (_, i) => `${i} The quick brown fox jumps over the lazy dog, ${"again ".repeat(i % 7)}\n`,
  );
  const block = lines.join("");
  return `${"m".repeat(70)}\n${block.repeat(Math.ceil(bytes / block.length))}`;
}

/** Starts a command under the probe, and resolves once its text is on the screen. */
async function launch(env, command) {
  const probe = new Deno.Command(compileC(`${HERE}/probe.c`, "-lX11", "-lXtst", "-lXdamage"), {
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
  const field = (file, name) =>
    Number(new RegExp(`^${name}:\\s*(\\d+)`, "m").exec(Deno.readTextFileSync(`/proc/${pid}/${file}`))[1]);
  return {
    start,
    time: (what, count) => input.write(new TextEncoder().encode(`${what} ${count}\n`)).then(readNumbers),
    megabytes: () => field("status", "VmRSS") / 1024,
    switches: () =>
      new Map(
        [...Deno.readDirSync(`/proc/${pid}/task`)].map((
          { name },
        ) => [name, field(`task/${name}/status`, "voluntary_ctxt_switches")]),
      ),
    async [Symbol.asyncDispose]() {
      await input.close();
      await probe.status;
    },
  };
}

/** Takes samples of each program in turn, so that a change in the machine's load falls on all alike. */
async function interleave(names, rounds, sample) {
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

export default async function (displayName) {
  using scratch = scratchFolder();
  const folder = scratch.path;
  const env = {
    DISPLAY: displayName,
    XDG_STATE_HOME: folder,
    XDG_CONFIG_HOME: folder,
    XDG_DATA_HOME: folder,
    GSETTINGS_BACKEND: "memory",
    NO_AT_BRIDGE: "1",
  };
  for (const [name, bytes] of [["small", 4e3], ["long", 1e6], ["huge", 1e8]]) {
    await Deno.writeTextFile(`${folder}/${name}.txt`, sampleText(bytes));
  }
  const bundling = ["bundle", "--quiet", "--minify", "--code-splitting", "--outdir", `${folder}/bundle`];
  await mustRun(Deno.execPath(), [...bundling, "examples/editor/main.ts"]);
  const editors = { ...EDITORS, bundled: [...DENO, `${folder}/bundle/main.js`] };
  const open = (name, file) => launch(env, [...editors[name], `${folder}/${file}.txt`]);
  const rows = [];
  const add = (measure, unit, results, key, [peerName, ...others], target, ours = "ours") => {
    const also = others.map((name) => `${name} ${Number(results(key, name).toPrecision(3)).toLocaleString("en")}`).join(
      ", ",
    );
    rows.push({ measure, unit, ours: results(key, ours), peer: results(key, peerName), peerName, target, also });
  };
  const everyone = Object.keys(editors);

  // Deno fills its caches of compiled code after the first text is up.
  await interleave(everyone, 2, async (name) => {
    await using editor = await open(name, "small");
    return { key: await editor.time("type", 20) };
  });
  const starts = await interleave(everyone, 21, async (name) => {
    await using editor = await open(name, "small");
    return { start: editor.start };
  });
  add("Editor, bundled: start to text", "ms", starts, "start", ["Tk", "floor", "GTK"], 1, "bundled");
  add("Editor, from source: start to text", "ms", starts, "start", ["Tk"], 1.5);

  const small = await interleave(Object.keys(EDITORS), 7, async (name) => {
    await using editor = await open(name, "small");
    await pause(500);
    const memory = editor.megabytes();
    return { memory, key: await editor.time("type", KEYS) };
  });
  add("A key, until settled, small file", "ms", small, "key", ["Tk", "floor", "GTK"], 1.5);
  add("Memory, small file", "MB", small, "memory", ["floor", "Tk", "GTK"], 2);

  const huge = await interleave(["ours", "Tk", "GTK"], 5, async (name) => {
    await using editor = await open(name, "huge");
    await pause(3000);
    return {
      start: editor.start,
      key: await editor.time("type", name === "GTK" ? 10 : KEYS),
      memory: editor.megabytes(),
    };
  });
  add("A key, until settled, 100 MB file", "ms", huge, "key", ["Tk", "GTK"], 1.5);
  add("Open 100 MB, until text shows", "ms", huge, "start", ["Tk", "GTK"], 0.25);
  add("Memory, 100 MB file", "MB", huge, "memory", ["Tk", "GTK"], 0.55);

  const paging = await interleave(["ours", "Tk"], 3, async (name) => {
    await using editor = await open(name, "long");
    await pause(500);
    return { page: await editor.time("page", 100) };
  });
  add("Page through a long file", "ms", paging, "page", ["Tk"], 1);

  const idle = await interleave(["ours", "floor", "Tk"], 1, async (name) => {
    await using editor = await open(name, "small");
    await pause(name === "Tk" ? 1000 : SETTLE_MS);
    const before = editor.switches();
    await pause(IDLE_MS);
    const count = [...editor.switches()].reduce(
      (sum, [thread, switches]) => sum + switches - (before.get(thread) ?? 0),
      0,
    );
    return { wakeUps: count * 1000 / IDLE_MS };
  });
  add("Wake-ups when idle", "/s", idle, "wakeUps", ["Tk", "floor"], 0);

  const trips = await interleave(["ours", "Tk"], 1, async (name) => {
    await using trace = await traced(displayName, folder);
    await using editor = await launch(env, [
      "env",
      `DISPLAY=${trace.display}`,
      ...EDITORS[name],
      `${folder}/long.txt`,
    ]);
    await pause(1000);
    const start = roundTrips(trace.read());
    await editor.time("type", 40);
    await editor.time("page", 20);
    return { start, working: roundTrips(trace.read()) - start };
  });
  add("Round trips at start", "", trips, "start", ["Tk"], 0.99);
  add("Round trips in 40 keys and 20 pages", "", trips, "working", ["Tk"], 0);

  const selfTimed = (commands) =>
    interleave(
      Object.keys(commands),
      7,
      async (name) => ({ time: Number(await mustRun(commands[name][0], commands[name].slice(1), { env })) }),
    );
  const controls = await selfTimed({ ours: [...DENO, `${HERE}/controls.js`], Tk: ["wish", `${HERE}/controls.tcl`] });
  add("Build and show 1,000 controls", "ms", controls, "time", ["Tk"], 0.5);
  const messages = await selfTimed({
    ours: [...DENO, `${HERE}/messages.js`],
    C: [compileC(`${HERE}/messages.c`, "-lX11")],
  });
  add("A posted message, delivered", "ns", messages, "time", ["C"], 0.1);
  return rows;
}
