import assert from "node:assert/strict";
import { createInterface } from "node:readline";
import { spawn } from "node:child_process";
import { App } from "../../../mod.ts";
import { RUNTIME } from "../../../src/app/runtime.ts";
import { chooseSessionBus } from "../../../src/dbus/session.ts";
import { waitFor } from "../../../src/testing/wait_for.ts";
import { Desktop } from "../support/desktop.js";

const PATIENCE_MS = 30_000;

/** pyatspi in a process of its own, looking at one program. reader.py has the functions that expressions can use. */
export class Reader {
  #process;
  #lines;
  #ended;
  #errors = "";
  #isRunning = true;

  constructor(desktop, pid = Deno.pid) {
    this.#process = spawn("/usr/bin/python3", [`${import.meta.dirname}/reader.py`, pid], { env: desktop.env });
    this.#process.stderr.on("data", (text) => this.#errors += text);
    this.#lines = createInterface({ input: this.#process.stdout })[Symbol.asyncIterator]();
    this.#process.on("exit", () => this.#isRunning = false);
    this.#ended = new Promise((resolve) => this.#process.on("close", resolve));
  }

  /** The value of a Python expression. An accessible object comes as "role: name". */
  async get(expression) {
    this.#process.stdin.write(`${JSON.stringify(expression)}\n`);
    const timer = setTimeout(() => this.signal("SIGKILL"), PATIENCE_MS);
    const { value: line, done } = await this.#lines.next();
    clearTimeout(timer);
    assert.ok(!done, `The reader ended at ${expression}: ${this.#errors}`);
    const { value, error } = JSON.parse(line);
    if (error) throw new Error(`${expression} raised ${error}`);
    return value;
  }

  /** Waits until an expression has a value. */
  async sees(expression, expected) {
    let actual;
    const matches = async () => {
      actual = await this.get(expression).catch((error) => error.message);
      return JSON.stringify(actual) === JSON.stringify(expected);
    };
    await waitFor(matches).catch(() =>
      assert.fail(`${expression} is ${JSON.stringify(actual)}, not ${JSON.stringify(expected)}`)
    );
  }

  /** Waits for events that hold these texts, in this order, and resolves to all events since the last call. */
  async hears(...wanted) {
    const heard = [];
    const allHeard = async () => {
      heard.push(...await this.get("(events[:], events.clear())[0]"));
      let next = 0;
      for (const event of heard) if (next < wanted.length && event.includes(wanted[next])) next++;
      return next === wanted.length;
    };
    await waitFor(allHeard).catch(() => assert.fail(`Wanted:\n${wanted.join("\n")}\nHeard:\n${heard.join("\n")}`));
    return heard;
  }

  signal(signal) {
    // The child's own `kill` sends only the first signal.
    if (this.#isRunning) Deno.kill(this.#process.pid, signal);
  }

  async [Symbol.asyncDispose]() {
    this.signal("SIGKILL");
    await this.#ended;
  }
}

/** A desktop with an accessibility bus, an app of this process on it, and a reader. An error of the app's fails the test. */
export async function startScene() {
  await using stack = new AsyncDisposableStack();
  const desktop = stack.use(await Desktop.start({ accessibility: true }));
  const errors = [];
  stack.defer(() => assert.deepEqual(errors, []));
  const app = stack.use(await App.open({ display: desktop.display.name, name: "scene" }));
  chooseSessionBus(app[RUNTIME].loop, desktop.env.DBUS_SESSION_BUS_ADDRESS);
  app.on("error", (error) => errors.push(error));
  const reader = stack.use(new Reader(desktop));
  await reader.get("True");
  const cleanups = stack.move();
  return {
    desktop,
    app,
    reader,
    errors,
    press: (...keys) => desktop.run("xdotool", "key", ...keys),
    type: (text) => desktop.run("xdotool", "type", text),
    [Symbol.asyncDispose]: () => cleanups.disposeAsync(),
  };
}

/** The address of a desktop's accessibility bus. */
export async function accessibilityBusOf(desktop) {
  const call = ["--print-reply=literal", "--dest=org.a11y.Bus", "/org/a11y/bus", "org.a11y.Bus.GetAddress"];
  return (await desktop.run("dbus-send", ...call)).trim();
}
