import assert from "node:assert/strict";
import { ROOT } from "../support/project.js";
import { countResources } from "../support/resource_counter.js";
import { scratchFolder } from "../support/scratch.js";

/** The module and the arguments of each program that is soaked. */
export const PROGRAMS = {
  editor: ["examples/editor/main.ts", "code.ts", "notes.txt"],
  gallery: ["examples/gallery.ts"],
  monitor: ["tests/soak/monitor.js"],
  pictures: ["examples/pictures/main.ts"],
};

/** A program that takes longer than this over its steps has hung. */
const PATIENCE_MS = 300_000;

async function fill(folder) {
  await Deno.copyFile(`${ROOT}src/app/window.ts`, `${folder}/code.ts`);
  await Deno.writeTextFile(`${folder}/notes.txt`, "Plain, עברית, العربية, 漢字, 👩‍👩‍👧\r\n".repeat(200));
  for (let i = 0; i < 40; i++) await Deno.copyFile(`${ROOT}docs/images/editor.png`, `${folder}/picture ${i}.png`);
}

/** A program under monkey.js, in a scratch folder. */
export class Monkey {
  #name;
  #display;
  #folder = scratchFolder();
  #process;
  #input;
  #output;

  static async start(name, seed, display, sessionBus = "disabled:") {
    const monkey = new Monkey();
    const { path } = monkey.#folder;
    await fill(path);
    const [module, ...files] = PROGRAMS[name];
    // Random input reaches the file dialogs, so Deno's permissions keep the program inside its scratch folder.
    const permissions = [
      "--allow-ffi",
      "--allow-env",
      "--allow-sys=uid",
      `--allow-read=${ROOT},${path}`,
      `--allow-write=${path}`,
    ];
    const run = ["run", "--no-prompt", "--v8-flags=--expose-gc", ...permissions];
    monkey.#name = name;
    monkey.#display = display;
    monkey.#process = new Deno.Command(Deno.execPath(), {
      args: [...run, `${ROOT}tests/soak/monkey.js`, ROOT + module, `${seed}`, ...files],
      cwd: path,
      env: {
        DISPLAY: display,
        DBUS_SESSION_BUS_ADDRESS: sessionBus,
        HOME: path,
        XDG_STATE_HOME: path,
        DENO_DIR: `${path}/.deno`,
      },
      stdin: "piped",
      stdout: "piped",
    }).spawn();
    monkey.#input = monkey.#process.stdin.getWriter();
    monkey.#output = monkey.#process.stdout.pipeThrough(new TextDecoderStream()).getReader();
    return monkey;
  }

  get pid() {
    return this.#process.pid;
  }

  /** Takes random steps, checks for errors and grabs, and resolves to the program's memory and server resources. */
  async work(steps) {
    await this.#input.write(new TextEncoder().encode(`${steps}\n`));
    const watchdog = setTimeout(() => this.#process.kill("SIGKILL"), PATIENCE_MS);
    const { errors, grabIsFree, xid, heap, rss } = JSON.parse(
      await this.#readLine().finally(() => clearTimeout(watchdog)),
    );
    assert.equal(errors.join("\n\n"), "");
    assert.ok(grabIsFree, `the ${this.#name} left a grab behind`);
    return { heap, rss, ...await countResources(this.#display, xid) };
  }

  async [Symbol.asyncDispose]() {
    await this.#input.close().catch(() => {});
    await this.#process.status;
    this.#folder[Symbol.dispose]();
  }

  async #readLine() {
    let line = "";
    while (!line.endsWith("\n")) {
      line += (await this.#output.read()).value ?? assert.fail(`the ${this.#name} ended or hung`);
    }
    return line;
  }
}
