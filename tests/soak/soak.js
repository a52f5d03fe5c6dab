// Usage: soak.js [MINUTES [SEED]]. Works the editor and the gallery with random input, ten minutes by default.
import assert from "node:assert/strict";
import { VirtualDisplay } from "../../src/testing/mod.ts";
import { ROOT } from "../support/project.js";
import { countResources } from "../support/resource_counter.js";
import { scratchFolder } from "../support/scratch.js";

export const PROGRAMS = {
  editor: ["examples/editor/main.ts", "code.ts", "notes.txt"],
  gallery: ["examples/gallery.ts"],
};

/** Yields the program's memory and server resources after each `steps` of input, having checked for errors and grabs. */
export async function* soak(name, seed, steps) {
  await using display = await VirtualDisplay.start();
  using folder = scratchFolder();
  await Deno.copyFile(`${ROOT}src/app/window.ts`, `${folder.path}/code.ts`);
  await Deno.writeTextFile(`${folder.path}/notes.txt`, "Plain, עברית, العربية, 漢字, 👩‍👩‍👧\r\n".repeat(200));
  const [module, ...files] = PROGRAMS[name];
  // Random input reaches the file dialogs, so Deno's permissions keep the program inside its scratch folder.
  const permissions = [
    "--allow-ffi",
    "--allow-env",
    "--allow-sys=uid",
    `--allow-read=${ROOT},${folder.path}`,
    `--allow-write=${folder.path}`,
  ];
  const monkey = new Deno.Command(Deno.execPath(), {
    args: [
      "run",
      "--no-prompt",
      "--v8-flags=--expose-gc",
      ...permissions,
      `${ROOT}tests/soak/monkey.js`,
      ROOT + module,
      `${seed}`,
      ...files,
    ],
    cwd: folder.path,
    env: { DISPLAY: display.name, HOME: folder.path, XDG_STATE_HOME: folder.path, DENO_DIR: `${folder.path}/.deno` },
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  const [input, output] = [monkey.stdin.getWriter(), monkey.stdout.pipeThrough(new TextDecoderStream()).getReader()];
  try {
    for (;;) {
      await input.write(new TextEncoder().encode(`${steps}\n`));
      let line = "";
      while (!line.endsWith("\n")) line += (await output.read()).value ?? assert.fail(`the ${name} ended`);
      const { errors, grabIsFree, xid, heap, rss } = JSON.parse(line);
      assert.equal(errors.join("\n\n"), "");
      assert.ok(grabIsFree, "a grab was left behind");
      yield { heap, rss, ...await countResources(display.name, xid) };
    }
  } finally {
    await input.close().catch(() => {});
    await monkey.status;
  }
}

if (import.meta.main) {
  const [minutes = 10, seed = 1] = Deno.args.map(Number);
  const [STEPS, end] = [2000, performance.now() + minutes * 60_000];
  await Promise.all(
    Object.keys(PROGRAMS).map(async (name) => {
      let steps = 0;
      for await (const state of soak(name, seed, STEPS)) {
        console.log(name, steps += STEPS, JSON.stringify(state));
        if (performance.now() > end) break;
      }
    }),
  );
}
