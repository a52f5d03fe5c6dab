import assert from "node:assert/strict";
import { Image } from "../../src/raster/image.ts";
import { VirtualDisplay } from "../../src/testing/virtual_display.ts";
import { Connection } from "../../src/x11/connection.ts";
import { Dice } from "../support/dice.js";

/** A private server and a connection to it. Disposing it fails the test if any request raised an X error. */
export async function openServer(options = {}, host = "") {
  const display = await VirtualDisplay.start(options);
  const connection = new Connection(host + display.name);
  const errors = [];
  connection.onError = (error) => errors.push(error.message);
  return {
    display,
    connection,
    async [Symbol.asyncDispose]() {
      if (!connection.closed) {
        connection.sync();
        while (connection.pending() > 0) connection.dispatch();
        connection.close();
      }
      await display.dispose();
      assert.deepEqual(errors.slice(0, 3), []);
    },
  };
}

/** An image of seeded noise. */
export function noise(width, height, format = "rgb", seed = 1) {
  const image = new Image(width, height, { format });
  const { data } = image;
  const dice = new Dice(seed);
  const max = { bitmap: 1, rgb: 0xffffff, rgba: 0xffffffff }[format];
  for (let i = 0; i < data.length; i++) data[i] = dice.int(0, max);
  return image;
}

/** Asserts that no channel of any pixel differs by more than `tolerance`. */
export function assertSamePixels(actual, expected, message = "", tolerance = 0) {
  assert.deepEqual([actual.width, actual.height], [expected.width, expected.height], message);
  const a = actual.data;
  const b = expected.data;
  for (let i = 0; i < a.length; i++) {
    if (a[i] === b[i]) continue;
    if ([0, 8, 16].every((shift) => Math.abs((a[i] >> shift & 255) - (b[i] >> shift & 255)) <= tolerance)) continue;
    const place = `(${i % actual.width}, ${Math.floor(i / actual.width)})`;
    assert.fail(`${message}: ${place} is ${a[i].toString(16)}, not ${b[i].toString(16)}`);
  }
}

/** Runs a program to its end and returns its output. */
export async function output(command, args, input) {
  const child = new Deno.Command(command, { args, stdin: input ? "piped" : "null", stdout: "piped", stderr: "piped" })
    .spawn();
  const [result] = await Promise.all([child.output(), input && ReadableStream.from([input]).pipeTo(child.stdin)]);
  assert.ok(result.success, `${command}: ${result.signal ?? result.code} ${new TextDecoder().decode(result.stderr)}`);
  return result.stdout;
}

/** The command line that runs a script of this folder's fixtures in a process of its own. */
export function fixture(name, ...args) {
  return [Deno.execPath(), "run", "-A", "--no-check", `${import.meta.dirname}/fixtures/${name}`, ...args];
}
