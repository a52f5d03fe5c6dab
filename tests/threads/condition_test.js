import assert from "node:assert/strict";
import { AbandonedMutexError, AtomicUint32, Condition, Mutex } from "../../src/threads/mod.ts";
import { spawn } from "./jobs.js";

/** Spawns threads and returns once all of them are inside `condition.wait`. */
async function spawnWaiters(condition, count) {
  const shared = { condition, mutex: new Mutex(), arrived: new Condition(), waiting: new AtomicUint32() };
  const threads = Array.from({ length: count }, () =>
    spawn(({ condition, mutex, arrived, waiting }) => {
      mutex.lock();
      waiting.increment();
      arrived.signal();
      const signalled = condition.wait({ mutex });
      mutex.unlock();
      return signalled;
    }, shared));
  while (shared.waiting.read() < count) await shared.arrived.waitAsync();
  using _ = await shared.mutex.guardAsync();
  return threads;
}

Deno.test("signals with nobody waiting are kept as one", async () => {
  const condition = new Condition();
  const poll = () => condition.wait({ timeout: 0 });
  assert.equal(poll(), false);
  condition.signal();
  condition.signal();
  assert.deepEqual([poll(), poll()], [true, false]);
  condition.broadcast();
  assert.deepEqual([await condition.waitAsync(), poll()], [true, false]);
});

Deno.test("two signals wake two waiters, and a latecomer cannot take one", async () => {
  const condition = new Condition();
  const threads = await spawnWaiters(condition, 2);
  condition.signal();
  condition.signal();
  assert.equal(condition.wait({ timeout: 0 }), false);
  assert.deepEqual(await Promise.all(threads.map((thread) => thread.join())), [true, true]);
});

Deno.test("a signal wakes the oldest waiter alone, and a broadcast all the others", async () => {
  const condition = new Condition();
  const woken = [];
  const waits = Array.from({ length: 300 }, (_, i) => condition.waitAsync().then(() => woken.push(i)));
  const threads = await spawnWaiters(condition, 2);
  condition.signal();
  await waits[0];
  assert.deepEqual(woken, [0]);
  condition.broadcast();
  await Promise.all([...waits, ...threads.map((thread) => thread.join())]);
  assert.equal(condition.wait({ timeout: 0 }), false);
});

Deno.test("a terminated waiter does not swallow a signal", async () => {
  const condition = new Condition();
  const [thread] = await spawnWaiters(condition, 1);
  thread.terminate();
  condition.signal();
  assert.equal(condition.wait({ timeout: 0 }), true);
  await assert.rejects(thread.join(), /terminated/);
});

Deno.test("the mutex is free during a wait and held after a time-out or an abort", async () => {
  const condition = new Condition();
  const mutex = new Mutex();
  const controller = new AbortController();
  mutex.lock();
  assert.deepEqual([condition.wait({ mutex, timeout: 1 }), mutex.held], [false, true]);
  assert.deepEqual([await condition.waitAsync({ mutex, timeout: 1 }), mutex.held], [false, true]);
  const wait = condition.waitAsync({ mutex, signal: controller.signal });
  assert.equal(mutex.held, false);
  controller.abort();
  await assert.rejects(wait, { name: "AbortError" });
  assert.equal(mutex.held, true);
});

Deno.test("a waiter learns that its mutex was abandoned", async () => {
  const condition = new Condition();
  const mutex = new Mutex();
  mutex.lock();
  const thread = spawn((mutex) => mutex.lock(), mutex);
  assert.throws(() => condition.wait({ mutex }), AbandonedMutexError);
  await thread.join();
});

Deno.test("a refused wait leaves a kept signal alone", async () => {
  const condition = new Condition();
  condition.signal();
  assert.throws(() => condition.wait({ timeout: -1 }), RangeError);
  assert.throws(() => condition.wait(5), TypeError);
  assert.throws(() => condition.wait(new Mutex()), TypeError);
  assert.throws(() => condition.wait({ mutex: {} }), TypeError);
  assert.throws(() => condition.wait({ mutex: new Mutex() }), /does not hold/);
  await assert.rejects(condition.waitAsync({ timeout: NaN }), RangeError);
  await assert.rejects(condition.waitAsync({ signal: AbortSignal.abort() }), { name: "AbortError" });
  assert.equal(condition.wait({ timeout: 0 }), true);
});

Deno.test("a bounded queue passes every item once from three producers to three consumers", async () => {
  const each = 4000;
  const ints = (length) => new Int32Array(new SharedArrayBuffer(length * 4));
  const conditions = { notFull: new Condition(), notEmpty: new Condition() };
  const queue = { ...conditions, mutex: new Mutex(), ring: ints(4), ends: ints(2), each };
  const produce = ({ mutex, notFull, notEmpty, ring, ends, each, first }) => {
    for (let i = 0; i < each; i++) {
      mutex.lock();
      while (ends[1] - ends[0] === ring.length) notFull.wait({ mutex });
      ring[ends[1]++ % ring.length] = first + i;
      notEmpty.signal();
      mutex.unlock();
    }
  };
  const consume = async ({ mutex, notFull, notEmpty, ring, ends, each, blocking }) => {
    const items = [];
    while (items.length < each) {
      blocking ? mutex.lock() : await mutex.lockAsync();
      while (ends[1] === ends[0]) blocking ? notEmpty.wait({ mutex }) : await notEmpty.waitAsync({ mutex });
      items.push(ring[ends[0]++ % ring.length]);
      mutex.unlock();
      notFull.signal();
    }
    return items;
  };
  const producers = [0, 1, 2].map((i) => spawn(produce, { ...queue, first: i * each }).join());
  const consumers = [true, true, false].map((blocking) => spawn(consume, { ...queue, blocking }).join());
  const items = (await Promise.all(consumers)).flat().sort((a, b) => a - b);
  await Promise.all(producers);
  assert.deepEqual(items, Array.from({ length: 3 * each }, (_, i) => i));
});

Deno.test("a signal that races time-outs is taken exactly once", async () => {
  const shared = { ping: new Condition(), pong: new Condition(), stop: new AtomicUint32() };
  const threads = [0, 0.01, 0.05].map((timeout) =>
    spawn(({ ping, pong, stop, timeout }) => {
      let taken = 0;
      for (const pause = new Condition(); !stop.read(); pause.wait({ timeout: 0.01 })) {
        if (!ping.wait({ timeout })) continue;
        taken++;
        pong.signal();
      }
      return taken;
    }, { ...shared, timeout })
  );
  for (let i = 0; i < 3000; i++) {
    shared.ping.signal();
    assert.equal(shared.pong.wait({ timeout: 30_000 }), true);
  }
  shared.stop.increment();
  const taken = await Promise.all(threads.map((thread) => thread.join()));
  assert.equal(taken[0] + taken[1] + taken[2], 3000);
});
