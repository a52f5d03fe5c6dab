import { checkFunction, refusal } from "../base/checks.ts";
import { Inbox, type Port } from "../threads/port.ts";
import {
  EMIT_WHILE_OPEN,
  Emitter,
  guarded,
  type Listener,
  REPORT,
  type Subscription,
  subscription,
} from "./emitter.ts";
import type { Message, Sendable, ToolkitMessage, ToolkitMessages } from "./messages.ts";
import type { Runtime } from "./runtime.ts";

/** What the toolkit itself does with a type of message. */
export interface Behaviour<M> {
  /** Acts when no handler of the program has answered. */
  act?(message: M): unknown;
  /** Replaces the usual order. `handlers` are the program's, for it to call as it sees fit. */
  route?(message: M, handlers: ((message: M) => unknown)[]): unknown;
  /** Whether the IDs in a message from another process exist here. */
  knows?(message: M): boolean;
}

interface Slot {
  listeners: readonly Listener[];
  behaviour: Behaviour<Message>;
}

/** @internal The key of a message target's router. */
export const ROUTER: unique symbol = Symbol("router");

/** @internal Delivers the messages of one window, or of the app. */
export class Router {
  readonly runtime: Runtime;
  closed = false;
  readonly #slots = new Map<string, Slot>();
  readonly #observe: (message: Message) => void;

  constructor(runtime: Runtime, observe: (message: Message) => void) {
    this.runtime = runtime;
    this.#observe = observe;
  }

  /** Adds to, or replaces parts of, the toolkit's behaviour for a type. */
  define<Type extends keyof ToolkitMessages>(type: Type, behaviour: Behaviour<ToolkitMessage<Type>>): void {
    Object.assign(this.#slot(type).behaviour, behaviour);
  }

  listen(type: string, handler: (message: never) => unknown): Subscription {
    const slot = this.#slot(type);
    const listener = { handler, active: true };
    slot.listeners = [...slot.listeners, listener];
    return subscription(() => {
      listener.active = false;
      slot.listeners = slot.listeners.filter((other) => other !== listener);
    });
  }

  /** Whether the program handles a type. */
  handles(type: string): boolean {
    return (this.#slots.get(type)?.listeners.length ?? 0) > 0;
  }

  /** Whether a toolkit message from another process means something here. */
  knows(message: Message): boolean {
    const knows = this.#slots.get(message.type)?.behaviour.knows;
    if (knows) return knows(message);
    // A window without widgets has nothing that an ID could stand for.
    const { sourceId, controlId, childId } = message as { sourceId?: number; controlId?: number; childId?: number };
    return this.handles(message.type) && !sourceId && (!controlId || controlId === -1) && childId === undefined;
  }

  /** Delivers a message now and returns its answer. */
  deliver<M extends Message>(message: M): unknown {
    if (this.closed) return undefined;
    this.#observe(message);
    const slot = this.#slots.get(message.type);
    if (slot === undefined || this.closed) return undefined;
    const { listeners, behaviour } = slot;
    if (behaviour.route) return behaviour.route(message, listeners.map(({ handler }) => handler as () => unknown));
    for (let i = 0; i < listeners.length; i++) {
      const answer = listeners[i].active ? guarded(this.runtime, listeners[i].handler, message as never) : undefined;
      if (answer !== undefined || this.closed) return answer;
    }
    return behaviour.act?.(message);
  }

  #slot(type: string): Slot {
    if (!this.#slots.has(type)) this.#slots.set(type, { listeners: [], behaviour: {} });
    return this.#slots.get(type)!;
  }
}

/** The events of anything that takes messages. */
export interface MessageEvents {
  /** A message is about to be handled. Watching changes nothing. */
  message: Message;
}

/** The base of {@linkcode App} and {@linkcode Window}: something that messages can be sent and posted to. */
export class MessageTarget<Events> extends Emitter<Events & MessageEvents> {
  /** @internal */
  readonly [ROUTER]: Router;
  #inbox: Inbox<Message> | undefined;

  /** @internal */
  constructor(runtime: Runtime) {
    super();
    this[ROUTER] = new Router(runtime, (message) => this[EMIT_WHILE_OPEN](this[ROUTER], "message", message));
  }

  /** Whether it has been disposed. */
  get disposed(): boolean {
    return this[ROUTER].closed;
  }

  /** Lets threads post messages here: pass it in a thread's argument, and call its `post` there. */
  get port(): Port<Message> {
    this.checkOpen("make a port");
    this.#inbox ??= new Inbox((message) => guarded(this, (message) => void this.send(message), message));
    return this.#inbox.port;
  }

  /**
   * Handles a type of message. Handlers are asked in order, and the first to return something other than `undefined`
   * gives the answer; if none does, the toolkit acts on the message.
   */
  handle<Type extends keyof ToolkitMessages>(
    type: Type,
    handler: (message: ToolkitMessage<Type>) => unknown,
  ): Subscription;
  /** Handles one of the program's own messages. */
  handle<M extends Message>(type: M["type"], handler: (message: M) => unknown): Subscription;
  handle(type: string, handler: (message: never) => unknown): Subscription {
    this.checkOpen(`handle ${type}`);
    checkFunction(handler, `handle ${type} with`);
    return this[ROUTER].listen(type, handler);
  }

  /** Delivers a message at once, and returns the answer. */
  send<const M extends Message>(message: M & Sendable<M>): unknown {
    this.#check(message, "send a message");
    return this[ROUTER].deliver(message);
  }

  /** Delivers a message soon, after all that were posted before it to any window. */
  post<const M extends Message>(message: M & Sendable<M>): void {
    this.#check(message, "post a message");
    this[ROUTER].runtime.post(this[ROUTER], message);
  }

  /** @internal */
  override [REPORT](error: unknown): void {
    this[ROUTER].runtime[REPORT](error);
  }

  /** @internal Throws after disposal. */
  protected checkOpen(action: string): void {
    if (this[ROUTER].closed) throw new TypeError(`Cannot ${action}: the ${this.constructor.name} has been disposed`);
  }

  /** @internal Drops all later messages. */
  protected closeMessages(): void {
    this[ROUTER].closed = true;
    this.#inbox?.close();
  }

  #check(message: Message, action: string): void {
    this.checkOpen(action);
    if (typeof message?.type !== "string") {
      throw refusal(message, action, 'an object with a string "type"');
    }
  }
}
