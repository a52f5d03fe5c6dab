import assert from "node:assert/strict";
import { Window } from "../../src/app/window.ts";
import { waitFor } from "../../src/testing/wait_for.ts";
import { compileC } from "../support/programs.js";
import { scratch } from "../support/scratch.js";

let programs = 0;

/** The path of message_peer.c's program. */
export function messagePeer() {
  return compileC(`${import.meta.dirname}/message_peer.c`, "-lXfixes", "-lX11");
}

/** Returns a function that runs a step of `t` with a window of its own, on screen and idle. */
export function windowSteps(t, ui) {
  return (name, body) =>
    t.step(name, async () => {
      using win = new Window(ui.app, { width: 300, height: 200 });
      await ui.idle();
      await body(win);
      await ui.idle();
    });
}

/** A running process. It is killed on disposal. */
export class Child {
  output = "";
  errors = "";
  #process;
  #status;
  #ended;

  constructor(command, args, env, more = {}) {
    const options = { args, env: { NO_COLOR: "1", ...env }, stdin: "null", stdout: "piped", stderr: "piped", ...more };
    const process = this.#process = new Deno.Command(command, options).spawn();
    const collect = async (stream, field) => {
      for await (const text of stream.pipeThrough(new TextDecoderStream())) this[field] += text;
    };
    this.#ended = Promise.all([process.status, collect(process.stdout, "output"), collect(process.stderr, "errors")])
      .then(([status]) => this.#status = status);
  }

  /** The whole lines that it has printed. */
  get lines() {
    return this.output.split("\n").slice(0, -1);
  }

  get pid() {
    return this.#process.pid;
  }

  signal(signal) {
    this.#process.kill(signal);
  }

  /** Resolves to the first line that is or matches `wanted`. */
  line(wanted) {
    const find = () => this.lines.find((line) => wanted.test?.(line) ?? line === wanted);
    return this.#until(find, `the line ${wanted}`);
  }

  /** Waits for it to end by itself, with success and no complaint, and returns its lines. */
  async finish() {
    const { code } = await this.#until(() => this.#status, "the process to end");
    assert.deepEqual({ code, errors: this.errors }, { code: 0, errors: "" });
    return this.lines;
  }

  async [Symbol.asyncDispose]() {
    try {
      this.signal("SIGKILL");
    } catch {
      // It has ended already.
    }
    await this.#ended;
  }

  #until(condition, what) {
    return waitFor(() => condition() || (this.#status && assert.fail(`It ended before ${what}`)), { what })
      .catch((error) => assert.fail(`${error.message}. It printed:\n${this.output}${this.errors}`));
  }
}

/** Runs a file as a user would, by default with `--allow-ffi` alone. */
export function runFile(display, path, { args = [], flags = ["--allow-ffi"], env } = {}) {
  const all = ["run", "--quiet", "--no-config", ...flags, path, ...args];
  return new Child(Deno.execPath(), all, { DISPLAY: display.name, XMODIFIERS: "", ...env });
}

/** Runs a program that has App, Window, GC and Image in scope. */
export function runProgram(display, source, options) {
  const imports = Object.entries({ App: "app/app", Window: "app/window", GC: "raster/gc", Image: "raster/image" })
    .map(([name, file]) => `import { ${name} } from "${import.meta.resolve(`../../src/${file}.ts`)}";\n`);
  const path = `${scratch()}/program${++programs}.js`;
  Deno.writeTextFileSync(path, imports.join("") + source);
  return runFile(display, path, options);
}

/** The list to which `describe` of each of some events is added. */
export function record(target, types, describe = (_event, type) => type) {
  const log = [];
  for (const type of types) target.on(type, (event) => void log.push(describe(event, type)));
  return log;
}

/** The colour that the screen shows at a point. */
export function pixelAt(display, x, y) {
  return display.robot.screenshot({ x, y, width: 1, height: 1 }).getPixel(0, 0);
}
