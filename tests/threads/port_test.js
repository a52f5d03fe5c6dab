import assert from "node:assert/strict";
import { AtomicUint32, Condition, Port } from "../../src/threads/mod.ts";
import { Inbox } from "../../src/threads/port.ts";
import { inWorker, runProgram, spawn } from "./jobs.js";

function collect() {
  const received = [];
  const inbox = new Inbox((value) => received.push(value));
  return { received, inbox, port: inbox.port, [Symbol.dispose]: () => inbox.close() };
}

Deno.test("all messages of threads, their children and Workers arrive in order before join resolves", async () => {
  using box = collect();
  const flood = ({ deep: [port], name }) => {
    for (let i = 0; i < 10_000; i++) port.post({ name, i });
  };
  const deep = new Set([box.port]);
  await Promise.all([
    inWorker(flood, { deep, name: "worker" }).then(() => box.inbox.flush()),
    spawn(`(argument) => spawn(${flood}, argument).join()`, { deep, name: "nested" }).join(),
    spawn(flood, { deep, name: "thread" }).join().then(() => {
      assert.equal(box.received.filter(({ name }) => name === "thread").length, 10_000);
    }),
  ]);
  for (const sender of ["worker", "nested", "thread"]) {
    const numbers = box.received.filter(({ name }) => name === sender).map(({ i }) => i);
    assert.deepEqual(numbers, Array.from({ length: 10_000 }, (_, i) => i));
  }
});

Deno.test("a message arrives while its sender is blocked, and may carry shared objects", async () => {
  const inbox = new Inbox(({ reply, answer, big, blob }) => {
    answer.exchange(big.length + blob.size);
    reply.signal();
  });
  const thread = spawn((port) => {
    const reply = new Condition();
    const answer = new AtomicUint32();
    port.post({ reply, answer, big: new Uint8Array(5_000_000), blob: new Blob(["abc"]) });
    reply.wait();
    return answer.read();
  }, inbox.port);
  assert.equal(await thread.join(), 5_000_003);
  inbox.close();
});

Deno.test("a message is a copy, is never delivered inside post, and is dropped after close", async () => {
  using box = collect();
  const list = [1];
  for (const value of [list, undefined, null, "text"]) box.port.post(value);
  list.push(2);
  assert.throws(() => box.port.post(() => {}), { name: "TypeError", message: /Cannot post/ });
  assert.deepEqual(box.received, []);
  await box.inbox.flush();
  box.port.post("queued");
  box.inbox.close();
  await spawn((port) => port.post("late"), box.port).join();
  await box.inbox.flush();
  assert.deepEqual(box.received, [[1], undefined, null, "text"]);
  assert.throws(() => new Port(), TypeError);
});

Deno.test("terminating a sender in full flow leaves the port working", async () => {
  for (let round = 0; round < 3; round++) {
    using box = collect();
    const started = new Condition();
    const thread = spawn(({ port, started }) => {
      for (let i = 0; i < 2000; i++, started.signal()) port.post({ i, padding: new Uint8Array(20_000) });
      new Condition().wait();
    }, { port: box.port, started });
    started.wait();
    thread.terminate();
    await assert.rejects(thread.join(), /terminated/);
    box.port.post("last");
    await box.inbox.flush();
    const numbers = box.received.filter((message) => message !== "last").map(({ i }) => i);
    assert.deepEqual(numbers, Array.from({ length: box.received.length - 1 }, (_, i) => i));
  }
});

Deno.test("an inbox wakes an idle loop, outlasts a handler's error, and lets the process end", async () => {
  const result = await runProgram(() => {
    addEventListener("error", (event) => {
      event.preventDefault();
      console.log(event.error.message);
    });
    const reply = new Condition();
    const { port } = new Inbox((value) => {
      if (value === 1) throw new Error("handler failed");
      console.log(value);
      reply.signal();
    });
    spawn(({ port, reply }) => {
      port.post(1);
      port.post(2);
      reply.wait();
    }, { port, reply });
  });
  assert.deepEqual(result, { code: 0, stdout: "handler failed\n2", stderr: "" });
});

Deno.test("a view of shared memory arrives shared", async () => {
  using box = collect();
  const cells = new Int32Array(new SharedArrayBuffer(8));
  await spawn(({ port, cells }) => port.post({ cells }), { port: box.port, cells }).join();
  box.received[0].cells[1] = 7;
  assert.equal(cells[1], 7);
});

Deno.test("where Deno hides its serializer, a port carries data and refuses what it would spoil", async () => {
  const { stdout, stderr } = await runProgram(async () => {
    Object.defineProperty(Deno, "internal", { value: undefined });
    const received = [];
    const inbox = new Inbox((value) => received.push(value));
    const data = {
      bytes: Uint8Array.of(1, 2),
      map: new Map([[1n, [NaN]]]),
      error: new RangeError("x"),
      at: new Date(5),
    };
    inbox.port.post(data);
    await inbox.flush();
    const { bytes, map, error, at } = received[0];
    console.log(`${bytes} ${map.get(1n)} ${error} ${at.getTime()}`);
    for (const value of [new Int32Array(new SharedArrayBuffer(4)), new Mutex(), new Blob(["a"])]) {
      try {
        inbox.port.post({ deep: [value] });
      } catch (error) {
        console.log(`${error}`);
      }
    }
  });
  const [data, ...refusals] = stdout.split("\n");
  assert.equal(data, "1,2 NaN RangeError: x 5", stderr);
  assert.equal(refusals.length, 3);
  for (const line of refusals) assert.match(line, /^TypeError: Cannot post the message: .*cannot carry shared memory/);
});

Deno.test("a flood of slow messages leaves the event loop its turns", async () => {
  const order = [];
  const inbox = new Inbox((value) => {
    if (value === "first") setTimeout(() => order.push("timer"));
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    order.push(value);
  });
  for (const value of ["first", "second", "last"]) inbox.port.post(value);
  await inbox.flush();
  inbox.close();
  assert.ok(order.includes("timer") && order.at(-1) === "last", String(order));
});
