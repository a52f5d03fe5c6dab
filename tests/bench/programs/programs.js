// Whole programs beside their peers, each measured from outside in the same way.
import { startPanel } from "../../interop/desktop/support.js";
import { Desktop } from "../../interop/support/desktop.js";
import { compileC, mustRun } from "../../support/programs.js";
import { ROOT } from "../../support/project.js";
import { scratchFolder } from "../../support/scratch.js";
import { roundTrips, traced } from "../../support/xtrace.js";
import { interleave, launch, pause, SETTLE_MS, wakeUps } from "./probe.js";

const HERE = `${ROOT}tests/bench/programs`;
const DENO = [Deno.execPath(), "run", "-A"];
const EDITORS = {
  ours: [...DENO, `${ROOT}examples/editor/main.ts`],
  floor: [...DENO, `${HERE}/floor.js`],
  Tk: ["wish", `${HERE}/editor.tcl`],
  GTK: ["mousepad", "--disable-server"],
};
/** The first keys after starting, before V8 has optimised anything. */
const KEYS = 60;

function sampleText(bytes) {
  const lines = Array.from(
    { length: 100 },
    (_, i) => `${i} The quick brown fox jumps over the lazy dog, ${"again ".repeat(i % 7)}\n`,
  );
  const block = lines.join("");
  return `${"m".repeat(70)}\n${block.repeat(Math.ceil(bytes / block.length))}`;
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
    DBUS_SESSION_BUS_ADDRESS: "disabled:",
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
    return { wakeUps: await wakeUps(editor.pid) };
  });
  add("Wake-ups when idle", "/s", idle, "wakeUps", ["Tk", "floor"], 0);

  const idleInTray = await interleave(["ours", "Tk"], 1, async (name) => {
    if (name === "Tk") return { wakeUps: idle("wakeUps", "Tk") };
    await using desktop = await Desktop.start();
    await startPanel(desktop);
    const program = desktop.spawnDeno(`${HERE}/tray.js`);
    await program.line(/^available/);
    await pause(SETTLE_MS);
    return { wakeUps: await wakeUps(program.pid) };
  });
  add("Wake-ups when idle, on the bus with a tray icon", "/s", idleInTray, "wakeUps", ["Tk"], 0);

  const galleries = { ours: [...DENO, `${HERE}/gallery.js`], GTK: ["/usr/bin/python3", `${HERE}/gallery.py`] };
  const resizing = await interleave(Object.keys(galleries), 3, async (name) => {
    await using gallery = await launch({ ...env, ANY_WINDOW: "1" }, galleries[name]);
    await pause(1500);
    return { step: await gallery.time("resize", 40) };
  });
  add("A step of resizing the gallery, until settled", "ms", resizing, "step", ["GTK"], 1);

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
  const tables = await selfTimed({ ours: [...DENO, `${HERE}/live_table.js`], Tk: ["wish", `${HERE}/live_table.tcl`] });
  add("1,000 rows replaced, sorted and shown", "ms", tables, "time", ["Tk"], 1);
  const messages = await selfTimed({
    ours: [...DENO, `${HERE}/messages.js`],
    C: [compileC(`${HERE}/messages.c`, "-lX11")],
  });
  add("A posted message, delivered", "ns", messages, "time", ["C"], 0.1);
  return rows;
}
