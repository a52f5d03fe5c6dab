const ARRIVED = 0;
const OPEN = 1;
const FATE = 2;
const FATES = [undefined, "stopped", "went on"];

/** Holds a thread at one place and records what becomes of it, without the toolkit's own waits. */
export class Gate {
  /** Makes a gate, or gives back its class to one that came from another thread. */
  constructor({ cells } = { cells: new Int32Array(new SharedArrayBuffer(12)) }) {
    this.cells = cells;
  }

  arrive() {
    this.#set(ARRIVED, 1);
  }

  /** Arrives, and blocks until the gate is open. */
  pass() {
    this.arrive();
    this.#await(OPEN);
  }

  open() {
    this.#set(OPEN, 1);
  }

  awaitArrival() {
    this.#await(ARRIVED);
  }

  /** Calls `run`, and records whether the thread exits inside it or gets beyond it. */
  watch(run) {
    process.on("exit", () => this.#set(FATE, FATES.indexOf("stopped")));
    try {
      run(this);
    } finally {
      this.#set(FATE, FATES.indexOf("went on"));
    }
  }

  awaitFate() {
    return FATES[this.#await(FATE)];
  }

  #set(cell, value) {
    Atomics.compareExchange(this.cells, cell, 0, value);
    Atomics.notify(this.cells, cell);
  }

  #await(cell) {
    if (Atomics.wait(this.cells, cell, 0, 60_000) === "timed-out") throw new Error("Nobody came to the gate");
    return Atomics.load(this.cells, cell);
  }
}
