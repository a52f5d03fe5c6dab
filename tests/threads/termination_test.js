// Deno cannot interrupt a worker, so these tests look at what a thread really does after `terminate`.
import assert from "node:assert/strict";
import { AtomicUint32, Condition, Mutex } from "../../src/threads/mod.ts";
import { Inbox } from "../../src/threads/port.ts";
import { Gate } from "./gate.js";
import { runProgram, spawn } from "./jobs.js";

const uses = {
  locks: ({ mutex }) => mutex.lock(),
  "tries a lock": ({ mutex }) => mutex.tryLock(),
  waits: ({ condition }) => condition.wait({ timeout: 0 }),
  signals: ({ condition }) => condition.signal(),
  counts: ({ counter }) => counter.increment(),
  "polls a flag": ({ counter }) => counter.read(),
  posts: ({ port }) => port.post(1),
};
for (const [name, use] of Object.entries(uses)) {
  Deno.test(`a terminated thread goes no further once it ${name}`, async () => {
    const gate = new Gate();
    const inbox = new Inbox(() => {});
    const shared = { mutex: new Mutex(), condition: new Condition(), counter: new AtomicUint32(), port: inbox.port };
    const run = `({ gate, shared }) => new Gate(gate).watch((gate) => (gate.pass(), (${use})(shared)))`;
    const thread = spawn(run, { gate, shared });
    gate.awaitArrival();
    thread.terminate();
    gate.open();
    assert.deepEqual([gate.awaitFate(), shared.mutex.tryLock(), shared.counter.read()], ["stopped", true, 0]);
    await assert.rejects(thread.join(), /terminated/);
    inbox.close();
  });
}

Deno.test("a terminated thread and its child stop while they block", async () => {
  const mutex = new Mutex();
  const gates = [new Gate(), new Gate()];
  using _ = mutex.guard();
  const thread = spawn(({ mutex, gates }) => {
    spawn((gate) => new Gate(gate).watch((gate) => (gate.arrive(), new Condition().wait())), gates[1]);
    new Gate(gates[0]).watch((gate) => (gate.arrive(), mutex.lock()));
  }, { mutex, gates });
  for (const gate of gates) gate.awaitArrival();
  thread.terminate();
  assert.deepEqual(gates.map((gate) => gate.awaitFate()), ["stopped", "stopped"]);
  await assert.rejects(thread.join(), /terminated/);
});

Deno.test({
  name: "terminated threads leave no system thread behind, whether they idle, count, block or return",
  ignore: Deno.build.os !== "linux",
  async fn() {
    const result = await runProgram(async () => {
      const tasks = () => Array.from(Deno.readDirSync("/proc/self/task"), ({ name }) => name);
      const ownTask = `Deno.readLinkSync("/proc/thread-self").split("/").pop()`;
      const endings = [
        `() => new Promise(() => setInterval(() => {}, 1e6))`,
        `() => { for (const counter = new AtomicUint32();;) counter.increment(); }`,
        `() => new Condition().wait()`,
        `(gate) => gate.pass()`,
      ];
      for (const ending of endings) {
        const gate = new Gate();
        const task = new AtomicUint32();
        const run = `({ gate, task }) => {
          task.exchange(+${ownTask});
          (gate = new Gate(gate)).arrive();
          return (${ending})(gate);
        }`;
        const thread = spawn(run, { gate, task });
        gate.awaitArrival();
        thread.terminate();
        gate.open();
        while (tasks().includes(`${task.read()}`)) await new Promise((resolve) => setTimeout(resolve, 5));
      }
    });
    assert.deepEqual(result, { code: 0, stdout: "", stderr: "" });
  },
});

Deno.test({
  name: "a thread that ends after the Worker that spawned it does not spin",
  ignore: Deno.build.os !== "linux",
  async fn() {
    const result = await runProgram(async () => {
      const gate = new Gate();
      const tasks = new Int32Array(new SharedArrayBuffer(8));
      const ownTask = `Deno.readLinkSync("/proc/thread-self").split("/").pop()`;
      const child = `({ gate, tasks }) => {
        tasks[1] = ${ownTask};
        new Gate(gate).watch((gate) => (gate.pass(), Thread.exit()));
      }`;
      const parent = `(shared) => {
        shared.tasks[0] = ${ownTask};
        spawn(${child}, shared);
        new Gate(shared.gate).awaitArrival();
      }`;
      const stateOf = (task) =>
        Deno.readTextFile(`/proc/self/task/${task}/stat`).then((text) => text.split(") ").pop()[0], () => "gone");
      await inWorker(parent, { gate, tasks });
      while (await stateOf(tasks[0]) !== "gone");
      gate.open();
      gate.awaitFate();
      for (let still = 0; still < 100;) still = await stateOf(tasks[1]) === "R" ? 0 : still + 1;
    });
    assert.deepEqual(result, { code: 0, stdout: "", stderr: "" });
  },
});

Deno.test("a child that outruns its spawner abandons its mutex when that is terminated", async () => {
  const mutex = new Mutex();
  const locked = new Condition();
  const gate = new Gate();
  const thread = spawn(({ gate, ...shared }) => {
    // Holds the spawner up just after the worker has started, as a busy machine may.
    const workers = process.getBuiltinModule("node:worker_threads");
    workers.Worker = class extends workers.Worker {
      constructor(...args) {
        super(...args);
        new Gate(gate).pass();
      }
    };
    spawn(({ mutex, locked }) => (mutex.lock(), locked.signal(), new Condition().wait()), shared);
  }, { mutex, locked, gate });
  locked.wait();
  gate.awaitArrival();
  thread.terminate();
  assert.equal(mutex.abandoned, true);
  gate.open();
  await assert.rejects(thread.join(), /terminated/);
});

Deno.test("a sender that is terminated in the middle of a post spoils no message", async () => {
  const gate = new Gate();
  const received = [];
  const inbox = new Inbox((value) => received.push(value));
  const sender = spawn(({ gate, port }) => {
    port.post("first");
    // Holds the sender up while it has the queue.
    const { setUint32 } = DataView.prototype;
    DataView.prototype.setUint32 = function (...args) {
      setUint32.apply(this, args);
      new Gate(gate).pass();
    };
    port.post("second");
  }, { gate, port: inbox.port });
  const next = new Gate();
  const go = new Condition();
  const other = spawn(({ next, go, port }) => {
    go.wait();
    // The sender goes on only once this thread has found it in the way, and paused twice.
    const { wait } = Atomics;
    let pauses = 0;
    Atomics.wait = (...args) => (++pauses === 2 && new Gate(next).arrive(), wait(...args));
    port.post("third");
    new Gate(next).arrive();
  }, { next, go, port: inbox.port });
  gate.awaitArrival();
  sender.terminate();
  go.signal();
  next.awaitArrival();
  gate.open();
  await other.join();
  assert.deepEqual(received, ["first", "second", "third"]);
  inbox.close();
});
