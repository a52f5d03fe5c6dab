import assert from "node:assert/strict";
import { AbandonedMutexError, AtomicUint32, Condition, Mutex, revive, Thread } from "../../src/threads/mod.ts";
import { inWorker, runProgram, spawn } from "./jobs.js";

Deno.test("four threads make a million guarded increments, beside a Worker and async lockers", async () => {
  const shared = { mutex: new Mutex(), total: new Int32Array(new SharedArrayBuffer(4)), atomic: new AtomicUint32() };
  const count = ({ mutex, total, atomic }) => {
    for (let i = 0; i < 250_000; i++) {
      mutex.lock();
      total[0]++;
      mutex.unlock();
      atomic.increment();
    }
  };
  const work = [1, 2, 3, 4].map(() => spawn(count, shared).join());
  work.push(inWorker(count, shared));
  let extra = 0;
  while (shared.atomic.read() < 1_250_000) {
    using guard = await shared.mutex.guardAsync();
    const before = shared.total[0];
    await new Promise((resolve) => setTimeout(resolve));
    shared.total[0] = before + 1;
    extra++;
    guard[Symbol.dispose]();
    await new Promise((resolve) => setTimeout(resolve));
  }
  await Promise.all(work);
  assert.equal(shared.total[0], 1_250_000 + extra);
});

Deno.test("only the holder may unlock, and it may not lock again", async () => {
  const mutex = new Mutex();
  assert.throws(() => mutex.unlock(), /not locked/);
  {
    using _ = mutex.guard();
    assert.throws(() => mutex.lock(), /holds it already/);
    assert.equal(mutex.tryLock(), false);
    const probe = async (mutex) => {
      const start = performance.now();
      const results = [mutex.lock(20), await mutex.lockAsync(20), performance.now() - start >= 40];
      try {
        mutex.unlock();
      } catch (error) {
        return [...results, mutex.lock(0), mutex.tryLock(), mutex.held, /holds it/.test(error.message)];
      }
    };
    for (const seen of await Promise.all([spawn(probe, mutex).join(), inWorker(probe, mutex)])) {
      assert.deepEqual(seen, [false, false, true, false, false, false, true]);
    }
  }
  assert.equal(mutex.held, false);
  assert.equal(mutex.tryLock(), true);
});

Deno.test("async lockers queue in order, past those that give up", async () => {
  const mutex = new Mutex();
  const controller = new AbortController();
  const order = [];
  const take = (name) => mutex.lockAsync().then(() => (order.push(name), mutex.unlock()));
  mutex.lock();
  const aborted = mutex.lockAsync(Infinity, { signal: controller.signal });
  const first = take("a");
  const late = mutex.lockAsync(1);
  const second = take("b");
  assert.equal(await late, false);
  controller.abort();
  await assert.rejects(aborted, { name: "AbortError" });
  mutex.unlock();
  await Promise.all([first, second, take("c")]);
  assert.deepEqual(order, ["a", "b", "c"]);
  await assert.rejects(mutex.lockAsync(0, { signal: controller.signal }), { name: "AbortError" });
  assert.equal(mutex.held, false);
});

Deno.test("a bad time-out or signal is refused, even when the mutex is free", async () => {
  const mutex = new Mutex();
  for (const [bad, kind] of [[-1, RangeError], [NaN, RangeError], ["5", TypeError], [null, TypeError]]) {
    assert.throws(() => mutex.lock(bad), kind);
    await assert.rejects(mutex.lockAsync(bad), kind);
  }
  await assert.rejects(mutex.lockAsync(1, { signal: true }), TypeError);
  assert.equal(mutex.held, false);
});

const endings = {
  returns: () => {},
  throws: () => Promise.reject(new Error("dies")),
  exits: () => Thread.exit(),
  "calls Deno.exit": () => Deno.exit(),
  closes: () => close(),
  "waits for nothing": () => new Promise(() => {}),
};
for (const [name, ending] of Object.entries(endings)) {
  Deno.test(`a blocked waiter learns that the holder ${name}`, async () => {
    const mutex = new Mutex();
    const locked = new Condition();
    const thread = spawn(`({ mutex, locked }) => (mutex.lock(), locked.signal(), (${ending})())`, { mutex, locked });
    locked.wait();
    assert.throws(() => mutex.lock(), { name: "AbandonedMutexError", threadId: thread.id });
    await thread.join().catch(() => {});
  });
}

Deno.test("every waiter learns that a holder was terminated with its spawner, and one recovers", async () => {
  const mutex = new Mutex();
  const locked = new Condition();
  const parent = spawn((shared) =>
    spawn(({ mutex, locked }) => {
      mutex.lock();
      locked.signal();
      new Condition().wait();
    }, shared).join(), { mutex, locked });
  await locked.waitAsync();
  assert.equal(mutex.recover(), false);
  const waiters = [
    assert.rejects(mutex.lockAsync(), AbandonedMutexError),
    assert.rejects(mutex.lockAsync(), AbandonedMutexError),
    assert.rejects(spawn((mutex) => mutex.lock(), mutex).join(), { name: "AbandonedMutexError" }),
  ];
  parent.terminate();
  assert.throws(() => mutex.lock(), AbandonedMutexError);
  await Promise.all(waiters);
  assert.deepEqual([mutex.abandoned, mutex.recover(), mutex.held, mutex.abandoned], [true, true, true, false]);
  mutex.unlock();
  assert.equal(mutex.lock(0), true);
});

Deno.test("a mutex made in a plain Worker can be abandoned too", async () => {
  const mutex = revive(await inWorker(() => new Mutex()));
  await spawn((mutex) => mutex.lock(), mutex).join();
  assert.equal(await inWorker((mutex) => mutex.abandoned, mutex), true);
});

Deno.test("an async wait keeps the process alive while it waits, and no longer", async () => {
  const result = await runProgram(async () => {
    const mutex = new Mutex();
    const condition = new Condition();
    mutex.lock();
    console.log(await mutex.lockAsync(10), await condition.waitAsync({ timeout: 10 }));
    console.log(await condition.waitAsync({ signal: AbortSignal.timeout(10) }).catch((error) => error.name));
    const waits = [mutex.lockAsync(1e12), condition.waitAsync({ timeout: 1e12 })];
    mutex.unlock();
    condition.signal();
    console.log(...await Promise.all(waits));
  });
  assert.deepEqual(result, { code: 0, stdout: "false false\nTimeoutError\ntrue true", stderr: "" });
});
