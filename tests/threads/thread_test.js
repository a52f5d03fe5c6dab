import assert from "node:assert/strict";
import { AtomicUint32, Condition, Mutex, Thread, ThreadLocal } from "../../src/threads/mod.ts";
import { inWorker, job, runProgram, spawn } from "./jobs.js";

Deno.test("a thread gets its argument, runs until it returns, and can be joined twice", async () => {
  const go = new Condition();
  const thread = spawn(({ go, n }) => go.wait() && [n * 2, Thread.currentId], { go, n: 21 });
  assert.equal(thread.running, true);
  go.signal();
  while (thread.running);
  assert.deepEqual(await thread.join(), [42, thread.id]);
  assert.equal(await thread.join(), await thread.join());
  assert.notEqual(thread.id, Thread.currentId);
});

Deno.test("the module may be a URL, its text or an absolute path", async () => {
  const path = await Deno.makeTempFile({ prefix: "a #% b", suffix: ".ts" });
  try {
    await Deno.writeTextFile(path, "export default (n: number) => n + 1;");
    const threads = [path, job((n) => n + 1), new URL(job((n) => n + 1))].map((url) => Thread.spawn(url, 1));
    assert.deepEqual(await Promise.all(threads.map((thread) => thread.join())), [2, 2, 2]);
  } finally {
    await Deno.remove(path);
  }
  assert.throws(() => Thread.spawn("./job.ts"), { name: "TypeError", message: /"\.\/job\.ts".*absolute/ });
  assert.throws(() => Thread.spawn(() => {}), TypeError);
});

Deno.test("values and shared objects survive the way there and back", async () => {
  const pixels = new Uint16Array(new SharedArrayBuffer(16), 4, 2);
  const counter = new AtomicUint32(1);
  const plain = [new Date(5), /a/g, 7n, NaN, -0, new Array(3), new Float64Array([1.5]), new Set([{ a: 1 }])];
  const argument = { pixels, plain, map: new Map([["a", 1], [counter, new Set([0, counter])], ["z", 2]]) };
  argument.self = argument;
  argument.error = new Error("with a cause", { cause: new Mutex() });
  const result = await spawn((argument) => {
    argument.pixels[1] = 9;
    [...argument.map.keys()][1].increment();
    argument.made = [[new Condition()]];
    return argument;
  }, argument).join();
  const [a, key, z] = result.map.keys();
  assert.deepEqual([a, z, counter.read(), key.increment(), counter.read()], ["a", "z", 2, 3, 3]);
  assert.equal([...result.map.get(key)][1], key);
  assert.equal(result.self, result);
  assert.deepEqual(result.plain, plain);
  result.pixels[0] = 8;
  assert.deepEqual([...pixels], [8, 9]);
  assert.ok(result.made[0][0] instanceof Condition && result.error.cause instanceof Mutex);
});

Deno.test("what cannot be cloned is refused", async () => {
  assert.throws(() => spawn(() => {}, { f() {} }), { name: "TypeError", message: /Cannot pass the argument/ });
  await assert.rejects(spawn(() => () => {}).join(), { name: "TypeError", message: /Cannot return/ });
});

Deno.test("an error rejects join with its class, message, stack and fields", async () => {
  const errorOf = (run) => spawn(run).join().then(() => assert.fail("no error"), (error) => error);
  const [thrown, missing, late, unhandled, text, uncloneable, dom] = await Promise.all([
    errorOf(function culprit() {
      throw Object.assign(new RangeError("boom"), { code: 7, skipped() {} });
    }),
    errorOf(() => Deno.readFileSync("/no/such/file")),
    errorOf(() =>
      new Promise(() =>
        setTimeout(() => {
          throw new Error("late");
        })
      )
    ),
    errorOf(() => new Promise(() => setInterval(() => Promise.reject(new Error("unhandled"))))),
    errorOf(() => Promise.reject("text")),
    errorOf(() => Promise.reject(new Error("odd", { cause: () => {} }))),
    errorOf(() => AbortSignal.abort().throwIfAborted()),
  ]);
  assert.ok(thrown instanceof RangeError && missing instanceof Deno.errors.NotFound);
  assert.match(thrown.stack, /boom\n.*culprit/);
  assert.deepEqual(
    [thrown.message, thrown.code, late.message, unhandled.message, text, uncloneable.message, dom.name],
    ["boom", 7, "late", "unhandled", "text", "odd", "AbortError"],
  );
});

Deno.test("a module that is missing, broken or has no function rejects join", async () => {
  await Promise.all([
    assert.rejects(Thread.spawn(new URL("absent.js", import.meta.url)).join(), /absent\.js/),
    assert.rejects(Thread.spawn("data:text/javascript,export default (").join(), /SyntaxError|pars/),
    assert.rejects(Thread.spawn("data:text/javascript,throw new Error('on load')").join(), /on load/),
    assert.rejects(Thread.spawn("data:text/javascript,export default 3").join(), /default export is 3/),
    assert.rejects(spawn(() => new Promise(() => {})).join(), /without a result/),
  ]);
});

Deno.test("exit ends a thread at once, and only a spawned one", async () => {
  const after = new AtomicUint32();
  const thread = spawn((after) => {
    try {
      Thread.exit("early");
    } finally {
      after.increment();
    }
  }, after);
  assert.equal(await thread.join(), "early");
  assert.equal(after.read(), 0);
  assert.throws(() => Thread.exit(), /not started by Thread.spawn/);
});

Deno.test("an aborted join leaves the thread running, and a detached thread cannot be joined", async () => {
  const go = new Condition();
  const thread = spawn((go) => go.wait(), go);
  const controller = new AbortController();
  const joining = thread.join({ signal: controller.signal });
  controller.abort(new Error("enough"));
  await assert.rejects(joining, /enough/);
  go.signal();
  assert.equal(await thread.join(), true);
  thread.detach();
  await assert.rejects(thread.join(), /detached/);
});

Deno.test("terminated threads and their children let the process end, even if they compute or block", async () => {
  const result = await runProgram(async () => {
    const started = new AtomicUint32();
    const thread = spawn((started) => {
      spawn((started) => {
        for (started.increment();;);
      }, started);
      started.increment();
      new Condition().wait();
    }, started);
    while (started.read() < 2) new Condition().wait({ timeout: 1 });
    thread.terminate();
    thread.terminate();
    spawn(() => {}).terminate();
    console.log(thread.running, await thread.join().catch((error) => /terminated/.test(error.message)));
  });
  assert.deepEqual(result, { code: 0, stdout: "false true", stderr: "" });
});

Deno.test("the process lives as long as its threads, even one whose spawner has ended", async () => {
  const { code, stdout, stderr } = await runProgram(async () => {
    const go = new Condition();
    await spawn((go) => {
      setInterval(() => {}, 1);
      spawn((go) => go.wait() && console.log("orphan"), go).detach();
    }, go).join();
    await spawn(() => Deno.exit(3)).join().catch((error) => console.log(/code 3/.test(error.message)));
    spawn(() => Promise.reject(new Error("never joined")));
    spawn(() => Promise.reject(new Error("nobody listens"))).detach();
    go.signal();
  });
  assert.deepEqual({ code, stdout }, { code: 0, stdout: "true\norphan" });
  assert.match(stderr, /^Detached thread \d+ failed: Error: nobody listens/);
  assert.doesNotMatch(stderr, /never joined/);
});

Deno.test("threads, their children and plain Workers all have different IDs", async () => {
  const ids = await Promise.all([
    spawn(async () => [Thread.currentId, await spawn(() => Thread.currentId).join()]).join(),
    inWorker(async () => [Thread.currentId, await spawn(() => Thread.currentId).join()]),
  ]);
  assert.equal(new Set([Thread.currentId, ...ids.flat()]).size, 5);
});

Deno.test("a thread-local slot has a value per thread until it is freed", async () => {
  const slot = new ThreadLocal();
  const other = new ThreadLocal();
  slot.set("main");
  const seen = await spawn(({ slot, other }) => {
    const before = slot.get();
    slot.set("thread");
    const untouched = other.get();
    other.dispose();
    return [before, slot.get(), untouched, slot];
  }, { slot, other }).join();
  assert.deepEqual([...seen.slice(0, 3), seen[3].get()], [undefined, "thread", undefined, "main"]);
  assert.throws(() => other.set(1), /freed/);
  slot[Symbol.dispose]();
  assert.throws(() => slot.get(), /freed/);
});

Deno.test("AtomicUint32 wraps, exchanges and refuses what does not fit", () => {
  const n = new AtomicUint32();
  assert.deepEqual(
    [
      n.decrement(),
      n.increment(),
      n.exchange(2 ** 31),
      n.compareExchange(1, 5),
      n.compareExchange(2 ** 31, 6),
      n.read(),
    ],
    [2 ** 32 - 1, 0, 0, 2 ** 31, 2 ** 31, 6],
  );
  for (const bad of [-1, 0.5, NaN, 2 ** 32]) {
    assert.throws(() => new AtomicUint32(bad), RangeError);
    assert.throws(() => n.exchange(bad), RangeError);
    assert.throws(() => n.compareExchange(6, bad), RangeError);
  }
  assert.throws(() => n.exchange("1"), TypeError);
});
