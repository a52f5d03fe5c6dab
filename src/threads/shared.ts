/** Objects that keep their class from thread to thread, and the two simplest of them. */

import { numberRefusal } from "./refusals.ts";
import { exitIfTerminated } from "./waiting.ts";

// Structured cloning drops prototypes and private fields but keeps this own property.
const TAG = "x11wb.shared";

type Kind = "AtomicUint32" | "Condition" | "Mutex" | "Port" | "ThreadLocal";
type Fields = Record<string, unknown>;

const classes: Partial<Record<Kind, () => object>> = {};
let arriving: unknown;

/** Tells `revive` how to call a class's constructor. */
export function register(kind: Kind, construct: () => object): void {
  classes[kind] = construct;
}

/** Gives a constructor its shared state: the one being revived, or else a new one. */
export function share<State>(object: object, kind: Kind, create: () => State): State {
  const state = arriving as State | undefined ?? create();
  arriving = undefined;
  Object.defineProperty(object, TAG, { value: { kind, state }, enumerable: true });
  return state;
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

function restoreClass(clone: object): object {
  const tag = (clone as Fields)[TAG] as { kind: Kind; state: unknown } | null;
  if (!tag?.state || !Object.hasOwn(classes, tag.kind) || Object.getPrototypeOf(clone) !== Object.prototype) {
    return clone;
  }
  arriving = tag.state;
  return classes[tag.kind]!();
}

function replaceMembers(container: object, replace: (member: unknown) => unknown): void {
  if (container instanceof Map) {
    const entries = Array.from(container, ([key, value]) => [replace(key), replace(value)]);
    container.clear();
    for (const [key, value] of entries) container.set(key, value);
  } else if (container instanceof Set) {
    const members = Array.from(container, replace);
    container.clear();
    for (const member of members) container.add(member);
  } else if (container instanceof Error || Object.values(container).some(isObject)) {
    const fields = container as Fields;
    for (const key of container instanceof Error ? Object.getOwnPropertyNames(fields) : Object.keys(fields)) {
      const replacement = replace(fields[key]);
      if (!Object.is(replacement, fields[key])) fields[key] = replacement;
    }
  }
}

/**
 * Gives back its class to every `Mutex`, `Condition`, `AtomicUint32`, `ThreadLocal` and `Port` in a value that came
 * through `postMessage`, however deep it lies. Containers are changed in place. `Thread` and `Port` do this themselves.
 *
 * ```ts
 * import { type Mutex, revive } from "@x11wb/toolkit/threads";
 *
 * declare const worker: Worker;
 * worker.onmessage = (event) => revive<{ mutex: Mutex }>(event.data).mutex.lockAsync();
 * ```
 */
export function revive<T>(value: T): T {
  if (!isObject(value)) return value;
  const visited = new Map<object, object>();
  // A list instead of recursion, so that depth cannot overflow the stack.
  const containers: object[] = [];
  const replace = (member: unknown): unknown => {
    if (!isObject(member) || ArrayBuffer.isView(member)) return member;
    let replacement = visited.get(member);
    if (replacement === undefined) {
      const tagged = TAG in member;
      replacement = tagged ? restoreClass(member) : member;
      visited.set(member, replacement);
      if (!tagged) containers.push(member);
    }
    return replacement;
  };
  const result = replace(value) as T;
  while (containers.length > 0) replaceMembers(containers.pop()!, replace);
  return result;
}

function checkUint32(value: number, action: string): void {
  if (typeof value === "number" && value >>> 0 === value) return;
  throw numberRefusal(value, action, "an integer from 0 to 4294967295");
}

/** An unsigned 32-bit integer that threads change in indivisible steps. It wraps around at both ends. */
export class AtomicUint32 {
  static {
    register("AtomicUint32", () => new AtomicUint32());
  }

  readonly #cell: Uint32Array;

  /** Makes an integer holding `initial`. */
  constructor(initial: number = 0) {
    checkUint32(initial, "start an AtomicUint32 at");
    this.#cell = share(this, "AtomicUint32", () => new Uint32Array(new SharedArrayBuffer(4)).fill(initial));
  }

  /** Adds one and returns the new value. */
  increment(): number {
    return (Atomics.add(this.#use(), 0, 1) + 1) >>> 0;
  }

  /** Subtracts one and returns the new value. */
  decrement(): number {
    return (Atomics.sub(this.#use(), 0, 1) - 1) >>> 0;
  }

  /** Stores `value` and returns the old value. */
  exchange(value: number): number {
    checkUint32(value, "set an AtomicUint32 to");
    return Atomics.exchange(this.#use(), 0, value);
  }

  /** Stores `value` only if the integer equals `expected`. Returns the old value either way. */
  compareExchange(expected: number, value: number): number {
    checkUint32(expected, "compare an AtomicUint32 with");
    checkUint32(value, "set an AtomicUint32 to");
    return Atomics.compareExchange(this.#use(), 0, expected, value);
  }

  /** Returns the value. */
  read(): number {
    return Atomics.load(this.#use(), 0);
  }

  #use(): Uint32Array {
    exitIfTerminated();
    return this.#cell;
  }
}

// Keyed by name, because a slot that reaches a thread twice is two objects there.
let localValues: Map<string, unknown> | undefined;

/** A slot that holds a separate value, of any kind, for each thread. */
export class ThreadLocal<T = unknown> implements Disposable {
  static {
    register("ThreadLocal", () => new ThreadLocal());
  }

  readonly #key: string;
  readonly #freed: Int32Array;

  /** Allocates a slot, which is empty on every thread. */
  constructor() {
    const { key, freed } = share(this, "ThreadLocal", () => ({
      key: crypto.randomUUID(),
      freed: new Int32Array(new SharedArrayBuffer(4)),
    }));
    this.#key = key;
    this.#freed = freed;
  }

  /** Returns the calling thread's value, or undefined if it has set none. */
  get(): T | undefined {
    this.#checkAllocated("read");
    return localValues?.get(this.#key) as T | undefined;
  }

  /** Sets the calling thread's value. */
  set(value: T): void {
    this.#checkAllocated("set");
    localValues ??= new Map();
    localValues.set(this.#key, value);
  }

  /** Frees the slot for every thread: `get` and `set` throw from now on. Disposing twice is harmless. */
  dispose(): void {
    Atomics.store(this.#freed, 0, 1);
    localValues?.delete(this.#key);
  }

  /** Calls {@linkcode ThreadLocal.dispose}. */
  [Symbol.dispose](): void {
    this.dispose();
  }

  #checkAllocated(action: string): void {
    if (Atomics.load(this.#freed, 0) === 0) return;
    localValues?.delete(this.#key);
    throw new Error(`Cannot ${action} a thread-local slot that has been freed`);
  }
}
