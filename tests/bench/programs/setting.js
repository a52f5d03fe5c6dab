// What the benchmarks of whole programs share: a scratch home, the editors, and texts for them to open.
import { ROOT } from "../../support/project.js";
import { scratchFolder } from "../../support/scratch.js";
import { launch, pause } from "./probe.js";

export const MEASURED = `${ROOT}tests/bench/measured`;
export const DENO = [Deno.execPath(), "run", "-A"];
export const EDITORS = {
  ours: [...DENO, `${ROOT}examples/editor/main.ts`],
  floor: [...DENO, `${MEASURED}/floor.js`],
  Tk: ["wish", `${MEASURED}/editor.tcl`],
  GTK: ["mousepad", "--disable-server"],
};

function sampleText(bytes) {
  const lines = Array.from(
    { length: 100 },
    (_, i) => `${i} The quick brown fox jumps over the lazy dog, ${"again ".repeat(i % 7)}\n`,
  );
  const block = lines.join("");
  return `${"m".repeat(70)}\n${block.repeat(Math.ceil(bytes / block.length))}`;
}

/** A scratch home with a text of some size in it, and the environment that keeps programs there. */
export function setting(displayName, textBytes = 4e3) {
  const scratch = scratchFolder();
  const folder = scratch.path;
  const file = `${folder}/text.txt`;
  Deno.writeTextFileSync(file, sampleText(textBytes));
  const env = {
    DISPLAY: displayName,
    XDG_STATE_HOME: folder,
    XDG_CONFIG_HOME: folder,
    XDG_DATA_HOME: folder,
    GSETTINGS_BACKEND: "memory",
    NO_AT_BRIDGE: "1",
    DBUS_SESSION_BUS_ADDRESS: "disabled:",
  };
  const open = (command) => launch(env, [...command, file]);
  return {
    folder,
    env,
    open,
    /** Deno writes its caches of compiled code a while after the first text is up. */
    async warmUp(command) {
      for (let run = 0; run < 2; run++) {
        await using editor = await open(command);
        await editor.time("type", 5);
        await pause(300);
      }
    },
    [Symbol.dispose]: () => scratch[Symbol.dispose](),
  };
}

/** A row of the table. `result` gives the figure of a program by name, and the first peer makes the ratio. */
export function row(measure, unit, result, [peerName, ...others], target, ours = "ours") {
  const also = others.map((name) => [name, result(name)]);
  return { measure, unit, ours: result(ours), peer: result(peerName), peerName, target, also };
}
