import { checkFunction } from "../base/checks.ts";

/** Keeps a handler attached until it is disposed. */
export interface Subscription extends Disposable {
  /** Detaches the handler. Disposing twice is harmless. */
  dispose(): void;
}

/** @internal The key of the method that takes what an object's handlers throw. */
export const REPORT: unique symbol = Symbol("report");

/** @internal The key of the method that emits a window's events. */
export const EMIT_WHILE_OPEN: unique symbol = Symbol("emitWhileOpen");

/** @internal Something that takes errors from handlers. */
export interface Reporter {
  [REPORT](error: unknown, event?: PropertyKey): void;
}

/** Wraps a function as a subscription that calls it once. */
export function subscription(end: () => void): Subscription {
  let ended = false;
  const dispose = (): void => {
    if (ended) return;
    ended = true;
    end();
  };
  return { dispose, [Symbol.dispose]: dispose };
}

/** Calls a program's handler. What it throws, or its promise rejects with, goes to `reporter`. */
export function guarded<A, R>(
  reporter: Reporter,
  handler: (argument: A) => R,
  argument: A,
  event?: PropertyKey,
): R | undefined {
  try {
    const result = handler(argument);
    if (result instanceof Promise) result.catch((error) => reporter[REPORT](error, event));
    return result;
  } catch (error) {
    reporter[REPORT](error, event);
  }
}

/** A handler in a list that is replaced, never changed, so that handlers can come and go while it is being called. */
export interface Listener {
  readonly handler: (event: never) => unknown;
  active: boolean;
}

/** The base of everything that has events. `Events` maps each event's name to its value. */
export class Emitter<Events> {
  #listeners: Map<PropertyKey, readonly Listener[]> | undefined;

  /** Calls `handler` for each event of a type. What it throws or rejects with goes to the app's `error` event. */
  on<Type extends keyof Events>(type: Type, handler: (event: Events[Type]) => unknown): Subscription {
    checkFunction(handler, `listen for "${String(type)}" with`);
    this.#listeners ??= new Map();
    const listeners = this.#listeners;
    const listener = { handler, active: true };
    listeners.set(type, [...listeners.get(type) ?? [], listener]);
    return subscription(() => {
      listener.active = false;
      const rest = listeners.get(type)!.filter((other) => other !== listener);
      listeners.set(type, rest);
    });
  }

  /** Calls the handlers of an event, in the order in which they were added. */
  protected emit<Type extends keyof Events>(type: Type, event: Events[Type]): void {
    const listeners = this.#listeners?.get(type);
    if (listeners === undefined) return;
    for (const { handler, active } of listeners) if (active) guarded(this, handler, event as never, type);
  }

  /** @internal Like `emit`, but a handler that closes `target` is the last one called. */
  [EMIT_WHILE_OPEN](target: { readonly closed: boolean }, type: PropertyKey, event: unknown): void {
    for (const { handler, active } of this.#listeners?.get(type) ?? []) {
      if (active && !target.closed) guarded(this, handler, event as never, type);
    }
  }

  /** Whether an event has any handler. */
  protected hasListeners(type: keyof Events): boolean {
    return (this.#listeners?.get(type)?.length ?? 0) > 0;
  }

  /** @internal */
  [REPORT](error: unknown): void {
    throw error;
  }
}
