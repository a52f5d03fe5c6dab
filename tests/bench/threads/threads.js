// Mutex and Condition beside C pthreads. The two sides take turns, so that a busy machine slows both.

import { Condition, Mutex, Thread } from "../../../src/threads/mod.ts";
import { median } from "../../support/median.js";
import { compileC, mustRun } from "../../support/programs.js";

const WARM_UP_ROUNDS = 2;
const ROUNDS = 11;
const CASES = [
  { measure: "Uncontended lock and unlock", workload: "increment", threads: 1, count: 1_000_000, target: 2 },
  { measure: "Guarded increment, four threads", workload: "increment", threads: 4, count: 500_000, target: 1.5 },
  { measure: "Hand-off between two threads", workload: "handOff", threads: 2, count: 5_000, target: 1.5 },
];

async function compare(peerPath, { measure, workload, threads, count, target }) {
  const conditions = () => Array.from({ length: threads }, () => new Condition());
  const times = () => new Float64Array(new SharedArrayBuffer(8 * threads));
  const rounds = WARM_UP_ROUNDS + ROUNDS;
  const value = new Int32Array(new SharedArrayBuffer(4));
  const control = { go: conditions(), done: conditions(), began: times(), ended: times() };
  const shared = { ...control, workload, count, rounds, value, mutex: new Mutex(), changed: conditions() };
  const url = new URL("workloads.js", import.meta.url);
  const spawned = Array.from({ length: threads }, (_, me) => Thread.spawn(url, { ...shared, me }).join());

  const ours = [];
  const peer = [];
  for (let round = 0; round < rounds; round++) {
    peer.push(Number(await mustRun(peerPath, [workload, threads, count].map(String))));
    for (const go of control.go) go.signal();
    for (const done of control.done) await done.waitAsync();
    ours.push(Math.max(...control.ended) - Math.min(...control.began));
  }
  await Promise.all(spawned);
  if (value[0] !== rounds * threads * count) throw new Error(`${measure}: increments were lost`);
  const nanoseconds = (samples) => median(samples.slice(WARM_UP_ROUNDS)) * 1e6 / (threads * count);
  return { measure, unit: "ns", ours: nanoseconds(ours), peer: nanoseconds(peer), peerName: "C pthreads", target };
}

export default async function benchmark() {
  const peerPath = compileC(`${import.meta.dirname}/peer.c`, "-pthread");
  const rows = [];
  for (const each of CASES) rows.push(await compare(peerPath, each));
  return rows;
}
