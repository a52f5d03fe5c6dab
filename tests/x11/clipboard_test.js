import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { Struct } from "../../ffi/memory.ts";
import { VirtualDisplay } from "../../src/testing/virtual_display.ts";
import { waitFor } from "../../src/testing/wait_for.ts";
import { Clipboard, ClipboardError, handOver, ownText } from "../../src/x11/clipboard.ts";
import { Connection } from "../../src/x11/connection.ts";
import { EventLoop } from "../../src/x11/event_loop.ts";
import { compileC, runOn } from "../support/programs.js";

const MB = 1024 * 1024;
const LARGE_TEXT = "x".repeat(MB) + "ended";
const encode = (text) => new TextEncoder().encode(text);
const decode = (bytes) => new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
const failure = (code) => (error) => error instanceof ClipboardError && error.code === code;

/** Bytes with no period, so that a chunk lost, repeated or out of place shows. */
function noise(length) {
  const words = new Uint32Array(length / 4);
  for (let i = 0; i < words.length; i++) words[i] = Math.imul(i, 0x9e3779b1);
  return new Uint8Array(words.buffer);
}

/** A display, both selections on a running loop, and the programs to try them against. */
class Desktop {
  errors = [];
  /** How many holds the clipboard code has on the loop. */
  holds = 0;
  #children = [];

  static async start() {
    return new Desktop(await VirtualDisplay.start());
  }

  constructor(display) {
    this.display = display;
    this.connection = new Connection(display.name);
    const error = this.connection.onError = (error) => this.errors.push(error);
    this.loop = new EventLoop(this.connection, { deliver: () => false, paint() {}, error, disconnect() {} });
    this.loop.hold();
    const hold = this.loop.hold.bind(this.loop);
    this.loop.hold = () => {
      const release = hold();
      let held = 1;
      this.holds++;
      return () => {
        this.holds -= held;
        held = 0;
        release();
      };
    };
    this.clipboard = new Clipboard(this.connection, this.loop, "CLIPBOARD");
    this.primary = new Clipboard(this.connection, this.loop, "PRIMARY");
  }

  ownerOf(selection) {
    const { connection } = this;
    return connection.x.XGetSelectionOwner(connection.display, BigInt(connection.atoms.id(selection)));
  }

  /** What xclip pastes; `undefined` if it is refused. */
  async paste(target = "UTF8_STRING", selection = "CLIPBOARD") {
    const args = ["-display", this.display.name, "-selection", selection.toLowerCase(), "-o", "-t", target];
    const { success, stdout } = await new Deno.Command("xclip", { args }).output();
    return success ? stdout : undefined;
  }

  /** Has xclip take a selection. */
  async copy(data, target = "UTF8_STRING", selection = "CLIPBOARD") {
    const before = this.ownerOf(selection);
    const args = ["-quiet", "-selection", selection.toLowerCase(), "-i", "-t", target];
    const writer = this.#spawn("xclip", args, "null").stdin.getWriter();
    await writer.write(typeof data === "string" ? encode(data) : data);
    await writer.close();
    await waitFor(() => this.ownerOf(selection) !== before);
    await this.loop.settled();
  }

  /** Runs selection_peer.c in a role. */
  async peer(role) {
    const child = this.#spawn(compileC(`${import.meta.dirname}/selection_peer.c`, "-lX11"), [role], "piped");
    let output = "";
    child.stdout.pipeTo(new WritableStream({ write: (chunk) => void (output += decode(chunk)) }));
    const peer = {
      async says(...expected) {
        await waitFor(() => output.split("\n").length > expected.length);
        const lines = output.split("\n");
        assert.deepEqual(lines.splice(0, expected.length), expected);
        output = lines.join("\n");
      },
      resume: () => child.stdin.close(),
      kill: () => child.kill("SIGKILL"),
    };
    if (!role.startsWith("requestor")) await peer.says("ready");
    return peer;
  }

  /** How many windows the display has. */
  async countWindows() {
    this.connection.sync();
    return Number((await runOn(this.display, "xwininfo", "-root", "-children")).match(/(\d+) child/)[1]);
  }

  #spawn(program, args, stdout) {
    const env = { DISPLAY: this.display.name };
    const child = new Deno.Command(program, { args, env, stdin: "piped", stdout, stderr: "null" }).spawn();
    this.#children.push(child);
    return child;
  }

  async [Symbol.asyncDispose]() {
    if (!this.connection.closed) this.connection.sync();
    await this.loop.settled();
    await this.loop.stop();
    this.connection.close();
    await this.display.dispose();
    for (const child of this.#children) {
      await child.stdin.close().catch(() => {});
      await child[Symbol.asyncDispose]();
    }
    assert.deepEqual(this.errors, []);
    assert.equal(this.holds, 0);
  }
}

function test(name, body) {
  Deno.test({ name, sanitizeOps: true }, async () => {
    await using desktop = await Desktop.start();
    await body(desktop, desktop.clipboard);
  });
}

test("a selection with no owner reads as empty", async (_, clipboard) => {
  assert.equal(await clipboard.readText(), "");
  assert.equal(await clipboard.read("image/png"), undefined);
  assert.deepEqual(await clipboard.types(), []);
  assert.equal(ownText(clipboard), undefined);
});

test("xclip pastes our text under each of its names", async (desktop, clipboard) => {
  const text = "café Ж😀\n";
  await clipboard.writeText(text);
  assert.equal(desktop.holds, 0, "owning must not keep the process alive");
  const utf8Targets = ["UTF8_STRING", "text/plain;charset=utf-8", "text/plain", "TEXT"];
  for (const target of utf8Targets) assert.equal(decode(await desktop.paste(target)), text, target);
  assert.deepEqual([...await desktop.paste("STRING")], [...Buffer.from("café ??\n", "latin1")]);
  assert.deepEqual(
    decode(await desktop.paste("TARGETS")).trim().split("\n").sort(),
    [...utf8Targets, "STRING", "TARGETS", "TIMESTAMP", "MULTIPLE", "SAVE_TARGETS"].sort(),
  );
  assert.equal(await desktop.paste("image/png"), undefined);
  assert.equal(await desktop.paste("UTF8_STRING", "PRIMARY"), undefined);
});

test("any text survives the trip to xclip and back", async (desktop, clipboard) => {
  const property = fc.asyncProperty(fc.string({ unit: "binary", minLength: 1 }), async (text) => {
    await clipboard.writeText(text);
    await desktop.copy(await desktop.paste());
    assert.equal(ownText(clipboard), undefined);
    assert.equal(await clipboard.readText(), text);
  });
  await fc.assert(property, { seed: 1, numRuns: 10, examples: [["\ufeffmark"], ["a\0b\r\n"]] });
});

test("data is offered and found by MIME type", async (desktop, clipboard) => {
  const png = Buffer.from([137, 0, 255]);
  const writing = clipboard.write({ "image/png": png, "text/html": "<b>é</b>", "text/plain": "é" });
  png.fill(0);
  await writing;
  (await clipboard.read("image/png")).fill(0);
  assert.deepEqual([...await desktop.paste("image/png")], [137, 0, 255]);
  assert.equal(decode(await desktop.paste("text/html")), "<b>é</b>");
  assert.equal(decode(await desktop.paste()), "é");
  assert.deepEqual((await clipboard.types()).slice(0, 3), ["image/png", "text/html", "text/plain"]);

  // xclip sends its data whichever target is asked for.
  await desktop.copy(Uint8Array.of(1, 2), "image/png");
  assert.deepEqual(await clipboard.types(), ["image/png"]);
  assert.deepEqual(await clipboard.read("image/png"), Uint8Array.of(1, 2));
  assert.equal(await clipboard.read("image/jpeg"), undefined);
  assert.equal(await clipboard.readText(), "");
  await desktop.copy("plain");
  assert.deepEqual(await clipboard.types(), ["UTF8_STRING", "text/plain"]);
  assert.equal(decode(await clipboard.read("text/plain")), "plain");
});

test("an old owner's Latin-1 and loosely typed answers are read", async (desktop, clipboard) => {
  await desktop.peer("owner-latin1");
  assert.equal(await clipboard.readText(), "café");
  assert.equal(decode(await clipboard.read("text/html")), "<b>");
});

test("20 MB goes to several xclips at once, and comes from one", async (desktop, clipboard) => {
  const data = noise(20 * MB);
  await clipboard.write({ "image/png": data });
  for (const pasted of await Promise.all([1, 2, 3].map(() => desktop.paste("image/png")))) {
    assert.equal(Buffer.compare(pasted, data), 0);
  }
  const text = "añ€😀".repeat(2 * MB);
  await desktop.copy(text);
  const windows = await desktop.countWindows();
  assert.ok(await clipboard.readText() === text);
  assert.equal(await desktop.countWindows(), windows);
});

test("sizes around a chunk's arrive whole", async (desktop, clipboard) => {
  await using other = new Desktop({ name: desktop.display.name, dispose() {} });
  for (const size of [0, 1, 196_607, 196_608, 196_609, 393_216, 393_217]) {
    const data = noise(400_000).subarray(0, size);
    await clipboard.write({ "a/b": data });
    for (const copy of await Promise.all([1, 2].map(() => other.clipboard.read("a/b", { maxBytes: size })))) {
      assert.equal(Buffer.compare(copy, data), 0, `${size} bytes`);
    }
  }
});

test("calls keep their order, from the first", async (desktop, clipboard) => {
  await desktop.copy("theirs");
  const calls = [clipboard.readText(), clipboard.writeText("one"), clipboard.readText(), clipboard.writeText("two")];
  assert.equal(ownText(clipboard), "two");
  calls.push(clipboard.readText());
  assert.deepEqual(await Promise.all(calls), ["theirs", undefined, "one", undefined, "two"]);
  assert.equal(ownText(clipboard), "two");

  const { primary } = desktop;
  await primary.writeText("zero");
  const texts = ["a", "b", "c"].map((text) => (primary.writeText(text), primary.readText()));
  assert.deepEqual(await Promise.all(texts), ["a", "b", "c"]);
});

test("a function is asked only at a paste, and its failure refuses the paste", async (desktop) => {
  let asked = 0;
  await desktop.primary.writeText(() => `paste ${++asked}`);
  await desktop.paste("TARGETS", "PRIMARY");
  await desktop.primary.types();
  assert.equal(decode(await desktop.paste("UTF8_STRING", "PRIMARY")), "paste 1");
  assert.equal(await desktop.primary.readText(), "paste 2");
  await desktop.primary.writeText(() => 5);
  assert.equal(await desktop.paste("text/plain", "PRIMARY"), undefined);
  assert.match(desktop.errors.pop().message, /must return a string/);
});

test("rewriting PRIMARY waits for nothing from the server", async (desktop) => {
  const { primary, connection } = desktop;
  await primary.writeText("first");
  // Xlib notes the last request that it has heard of from the server, which any reply or event would advance.
  const display = Struct.at(connection.display, 160);
  const [lastHeard, lastSent] = [144, 152];
  const before = [display.long(lastHeard), display.long(lastSent)];
  for (let i = 0; i < 1000; i++) await primary.writeText(`text ${i}`);
  assert.deepEqual([display.long(lastHeard), display.long(lastSent)], [before[0], before[1] + 1]);
  assert.equal(decode(await desktop.paste("UTF8_STRING", "PRIMARY")), "text 999");
});

test("rewriting PRIMARY takes it back from an owner that we have not yet heard of", async (desktop) => {
  await desktop.primary.writeText("first");
  const thief = new Connection(desktop.display.name);
  thief.x.XSetSelectionOwner(thief.display, BigInt(thief.atoms.id("PRIMARY")), BigInt(thief.screen.root), 0n);
  thief.sync();
  await desktop.primary.writeText("second");
  await waitFor(() => desktop.holds === 0);
  thief.close();
  assert.equal(decode(await desktop.paste("UTF8_STRING", "PRIMARY")), "second");
});

test("time stamps are real and respected; obsolete and malformed requests are answered", async (desktop, clipboard) => {
  await clipboard.writeText("text");
  await (await desktop.peer("requestor-times")).says("INTEGER real", "None", "FIRST", "UTF8_STRING", "None", "None");
});

test("MULTIPLE converts each pair on its own", async (desktop, clipboard) => {
  await clipboard.write({ "text/html": "<p>", "text/plain": LARGE_TEXT });
  const peer = await desktop.peer("requestor-multiple");
  await peer.says("text/html 3 <p>", "None", "None", `UTF8_STRING ${LARGE_TEXT.length} ended`);
});

test("a transfer outlives the ownership", async (desktop, clipboard) => {
  await clipboard.writeText(LARGE_TEXT);
  const peer = await desktop.peer("requestor-pausing");
  await peer.says("paused");
  await clipboard.writeText("newer");
  await desktop.copy("theirs");
  await peer.resume();
  await peer.says(`UTF8_STRING ${LARGE_TEXT.length} ended`);
});

test("a requestor that vanishes leaves nothing behind", async (desktop, clipboard) => {
  for (const text of ["small", LARGE_TEXT]) {
    await clipboard.writeText(text);
    await (await desktop.peer("requestor-gone")).says("gone");
    assert.ok(decode(await desktop.paste()) === text);
    assert.equal(desktop.holds, 0);
  }
  const peer = await desktop.peer("requestor-pausing");
  await peer.says("paused");
  assert.equal(desktop.holds, 1);
  const owned = await desktop.countWindows();
  peer.kill();
  while (await desktop.countWindows() === owned);
  await clipboard.types();
  assert.equal(desktop.holds, 0);
});

test("a requestor that stalls delays no other, and is dropped", async (desktop, clipboard) => {
  await clipboard.writeText(LARGE_TEXT);
  await (await desktop.peer("requestor-pausing")).says("paused");
  assert.ok(decode(await desktop.paste()) === LARGE_TEXT);
  await waitFor(() => desktop.holds === 0);
});

test("a stalled owner times out while the loop serves others", async (desktop, clipboard) => {
  await desktop.primary.writeText("live");
  const owner = await desktop.peer("owner-silent");
  const abort = new AbortController();
  const patient = clipboard.readText({ timeout: Infinity, signal: abort.signal });
  await owner.says("asked");
  assert.equal(decode(await desktop.paste("UTF8_STRING", "PRIMARY")), "live");
  await assert.rejects(clipboard.types({ timeout: 20 }), failure("timeout"));
  abort.abort("enough");
  await assert.rejects(patient, (reason) => reason === "enough");
  await assert.rejects(clipboard.readText({ signal: abort.signal }), (reason) => reason === "enough");
  assert.equal(desktop.holds, 0);

  await desktop.peer("owner-halting");
  await assert.rejects(clipboard.readText({ timeout: 200 }), failure("timeout"));
});

test("a late answer is not taken for the next read's, and does its owner no harm", async (desktop, clipboard) => {
  await desktop.peer("owner-late");
  const windows = await desktop.countWindows();
  await assert.rejects(clipboard.readText({ timeout: 20 }), failure("timeout"));
  assert.equal(await clipboard.readText(), "fresh");
  assert.equal(await desktop.countWindows(), windows + 1);
});

test("data past the limit is refused, and its owner can be read again", async (desktop, clipboard) => {
  await clipboard.writeText("ours");
  await assert.rejects(clipboard.readText({ maxBytes: 3 }), failure("tooLarge"));
  for (const text of ["small", "x".repeat(3 * MB)]) {
    await desktop.copy(text);
    await assert.rejects(clipboard.readText({ maxBytes: text.length >> 1 }), failure("tooLarge"));
    await assert.rejects(clipboard.readText({ maxBytes: text.length - 1 }), failure("tooLarge"));
    assert.ok(await clipboard.readText({ maxBytes: text.length }) === text);
  }
  const huge = await desktop.peer("owner-huge");
  await assert.rejects(clipboard.readText(), failure("tooLarge"));
  await huge.says("dropped");
  await desktop.peer("owner-endless");
  await assert.rejects(clipboard.readText({ maxBytes: MB }), failure("tooLarge"));
});

test("a first write followed at once by the hand-over reaches the manager", async (desktop, clipboard) => {
  const manager = await desktop.peer("manager");
  await handOver(clipboard);
  desktop.primary.writeText("not saved");
  await handOver(desktop.primary);
  clipboard.writeText(LARGE_TEXT);
  await handOver(clipboard);
  await desktop.loop.stop();
  desktop.connection.close();
  await manager.says("SAVE_TARGETS", `UTF8_STRING ${LARGE_TEXT.length} ended`);
});

test("the hand-over ends with no manager, and with a silent one", async (desktop, clipboard) => {
  await clipboard.writeText("text");
  await handOver(clipboard);
  const manager = await desktop.peer("manager-silent");
  await handOver(clipboard);
  await manager.says("SAVE_TARGETS");
  assert.equal(desktop.holds, 0);
});

for (const ending of ["closed", "lost"]) {
  test(`a ${ending} connection rejects pending and later calls`, async (desktop, clipboard) => {
    await desktop.primary.writeText("text");
    const owner = await desktop.peer("owner-silent");
    const pending = assert.rejects(clipboard.readText({ timeout: Infinity }), failure("disconnected"));
    await owner.says("asked");
    if (ending === "lost") await desktop.display.dispose();
    else await desktop.loop.stop().then(() => desktop.connection.close());
    await pending;
    await assert.rejects(clipboard.types(), failure("disconnected"));
    await assert.rejects(desktop.primary.writeText("more"), failure("disconnected"));
    assert.equal(ownText(desktop.primary), undefined);
    await handOver(clipboard);
  });
}

test("bad input is refused and the contents are kept", async (_, clipboard) => {
  await clipboard.writeText("kept");
  await assert.rejects(clipboard.writeText(5), { name: "TypeError", message: /Cannot write 5 as text/ });
  for (const items of [null, "text", {}, ["a"], new Map([["a/b", ""]]), { "a/b": 1 }, { "": "" }, { TARGETS: "" }]) {
    await assert.rejects(clipboard.write(items), { name: "TypeError", message: /^Cannot write/ });
  }
  for (const type of [undefined, "a\0b", "DELETE"]) await assert.rejects(clipboard.read(type), TypeError);
  for (const options of [null, { timeout: "1" }, { signal: {} }]) {
    await assert.rejects(clipboard.types(options), { name: "TypeError", message: /^Cannot read/ });
  }
  for (const options of [{ timeout: -1 }, { maxBytes: NaN }]) {
    await assert.rejects(clipboard.readText(options), RangeError);
  }
  assert.equal(await clipboard.readText(), "kept");
});

test("a program with only --allow-ffi lives through a read, and exits though it owns", async (desktop) => {
  await desktop.copy("theirs");
  const from = (name) => JSON.stringify(import.meta.resolve(`../../src/x11/${name}.ts`));
  const program = `
    import { Clipboard } from ${from("clipboard")};
    import { Connection } from ${from("connection")};
    import { EventLoop } from ${from("event_loop")};
    const connection = new Connection("${desktop.display.name}");
    const loop = new EventLoop(connection, { deliver: () => false, paint() {}, error: reportError, disconnect() {} });
    const clipboard = new Clipboard(connection, loop, "CLIPBOARD");
    console.log(await clipboard.readText());
    await clipboard.writeText("ours");`;
  const args = ["run", "--no-config", "--allow-ffi", "-"];
  const child = new Deno.Command(Deno.execPath(), { args, stdin: "piped", stdout: "piped" }).spawn();
  await ReadableStream.from([encode(program)]).pipeTo(child.stdin);
  const { code, stdout } = await child.output();
  assert.deepEqual([code, decode(stdout)], [0, "theirs\n"]);
});
