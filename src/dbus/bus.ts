import { DBUS } from "../../ffi/dbus.ts";
import type { EventLoop } from "../x11/event_loop.ts";
import type { Incoming, Outgoing } from "./message.ts";
import { type Interfaces, ObjectTable } from "./objects.ts";
import { Transport } from "./transport.ts";
import { type Arguments, BusError, checkName, type Values } from "./values.ts";

/** An interface of an object of a service. */
export interface Remote {
  readonly service: string;
  readonly path: string;
  readonly interface: string;
}

/** How to wait for an answer. */
export interface WaitOptions {
  /** After this many milliseconds the wait fails with `NoReply`. 25,000 by default; `Infinity` sets no timer. */
  timeout?: number;
  /** Whether the process may end meanwhile, as the program did not ask for this. By default it is kept alive. */
  background?: boolean;
}

/** What to send with a call, and what to expect. */
export interface CallOptions<Takes extends string, Returns extends string> extends WaitOptions {
  /** The signature of `args`. */
  takes?: Takes;
  args?: NoInfer<Arguments<Takes>>;
  /** The signature that the answer must have. Without it the results are not looked at. */
  returns?: Returns;
  /** Whether the bus starts the service if it is not running, as it does by default. */
  autoStart?: boolean;
}

/** The daemon's own object. */
export const DAEMON: Remote = {
  service: "org.freedesktop.DBus",
  path: "/org/freedesktop/DBus",
  interface: "org.freedesktop.DBus",
};

const DEFAULT_TIMEOUT_MS = 25_000;

interface SignalListener {
  readonly matches: (signal: Incoming) => boolean;
  readonly handle: (signal: Incoming) => unknown;
}

/** Waits for `work` as `options` say. `what` completes "Cannot …". */
export async function waitOn<Result>(
  loop: EventLoop,
  work: Promise<Result>,
  what: string,
  { timeout = DEFAULT_TIMEOUT_MS, background = false }: WaitOptions,
): Promise<Result> {
  const { promise, resolve, reject } = Promise.withResolvers<Result>();
  const giveUp = () => reject(new BusError("NoReply", `Cannot ${what}: no answer came in ${timeout} ms`));
  const timer = timeout === Infinity ? undefined : setTimeout(giveUp, timeout);
  if (background && timer !== undefined) Deno.unrefTimer(timer);
  const release = background ? undefined : loop.hold();
  work.then(resolve, reject);
  try {
    return await promise;
  } finally {
    if (timer !== undefined) clearTimeout(timer);
    release?.();
  }
}

/**
 * A connection to a message bus, served by an app's loop, with which it closes. It keeps the process alive only while a
 * call waits. Handlers run in a turn, and what they throw is reported as the app's error. A malformed name or value is a
 * `TypeError` or `RangeError`; a NUL or a lone surrogate in a text is sent as U+FFFD.
 */
export class Bus {
  /** Resolves once the daemon has accepted the connection, and rejects if it closes first. */
  readonly ready: Promise<void>;
  /** The connection's own name, such as `":1.9"`, once it is ready. */
  name = "";
  readonly #loop: EventLoop;
  readonly #transport: Transport;
  readonly #objects = new ObjectTable();
  /** What takes the answer to each call, by its serial number. */
  readonly #waiting = new Map<number, (answer: Incoming | BusError) => void>();
  readonly #listeners = new Set<SignalListener>();
  readonly #closeHandlers = new Set<() => unknown>();

  /** Throws a `BusError` if no bus is at the address, and a `LibraryError` without libdbus. */
  constructor(loop: EventLoop, address: string) {
    if (loop.stopped) throw new BusError("Disconnected", "Cannot connect to D-Bus: the app has been disposed");
    this.#loop = loop;
    this.#transport = new Transport(loop, address, {
      receive: (message) => this.#receive(message),
      closed: () => this.#closed(),
    });
    this.ready = this.call(DAEMON, "Hello", { returns: "s", background: true, timeout: Infinity }).then(([name]) => {
      this.name = name;
    });
    this.ready.catch(() => this.close());
  }

  /** Whether the connection has ended. Calls then reject with `Disconnected`, and signals are not sent. */
  get closed(): boolean {
    return this.#transport.closed;
  }

  /** Calls a method, and resolves to its results. Rejects with a {@linkcode BusError} if it fails. */
  async call<const Takes extends string = "", const Returns extends string = string>(
    remote: Remote,
    member: string,
    options: CallOptions<Takes, Returns> = {},
  ): Promise<Values<Returns>> {
    const { takes, args, returns, autoStart } = options;
    const what = `call ${member} of ${remote.service}`;
    const serial = this.#transport.send({ ...callTo(remote, member, takes, args), autoStart });
    const answered = new Promise<Incoming | BusError>((resolve) => this.#waiting.set(serial, resolve));
    const answer = await waitOn(this.#loop, answered, what, options).finally(() => this.#waiting.delete(serial));
    if (answer instanceof BusError) throw answer;
    if (answer.type === DBUS.DBUS_MESSAGE_TYPE_ERROR) {
      const reason = typeof answer.args[0] === "string" ? answer.args[0] : answer.errorName;
      throw new BusError(answer.errorName, `Cannot ${what}: ${reason}`);
    }
    if (returns === undefined || returns === answer.signature) return answer.args as Values<Returns>;
    throw new BusError("InvalidSignature", `Cannot ${what}: it answered with "${answer.signature}", not "${returns}"`);
  }

  /** Calls a method of a running service, and asks for no answer. */
  tell<const Takes extends string>(
    remote: Remote,
    member: string,
    takes: Takes,
    args: NoInfer<Arguments<Takes>>,
  ): void {
    this.#sendIfPossible({ ...callTo(remote, member, takes, args), noReply: true, autoStart: false });
  }

  /** Reads a property, which must have the signature. */
  async getProperty<const Signature extends string>(
    remote: Remote,
    name: string,
    signature: Signature,
    options: WaitOptions & { autoStart?: boolean } = {},
  ): Promise<Values<Signature>[0]> {
    const properties = { ...remote, interface: "org.freedesktop.DBus.Properties" };
    const args = [remote.interface, name] as const;
    const [variant] = await this.call(properties, "Get", { ...options, takes: "ss", args, returns: "v" });
    const value = variant.as(signature);
    if (value !== undefined) return value;
    throw new BusError("InvalidSignature", `Cannot read ${name}: it is "${variant.signature}", not "${signature}"`);
  }

  /**
   * Hears a signal until the returned function is called. One from another sender, or with another signature, is
   * ignored. It is in force before any later call reaches its service.
   */
  onSignal<const Signature extends string>(
    remote: Remote,
    member: string,
    signature: Signature,
    handler: (...args: Values<Signature>) => unknown,
  ): () => void {
    const rule = matchRule(remote, member);
    let owner: string | undefined;
    const stopWatching = this.watchName(remote.service, (current) => {
      owner = current;
    });
    const stopListening = this.#listen(rule, {
      matches: (signal) => signal.sender === owner && isSignal(signal, remote, member, signature),
      handle: (signal) => handler(...signal.args as Values<Signature>),
    });
    return () => {
      stopListening();
      stopWatching();
    };
  }

  /** Tells who owns a name, or that nobody does: soon, and at each change, until the returned function is called. */
  watchName(name: string, handler: (owner: string | undefined) => unknown): () => void {
    const rule = `${matchRule(DAEMON, "NameOwnerChanged")},arg0='${checkName(name, "bus name")}'`;
    const listener: SignalListener = {
      matches: (signal) =>
        signal.sender === DAEMON.service && isSignal(signal, DAEMON, "NameOwnerChanged", "sss") &&
        signal.args[0] === name,
      handle: (signal) => handler(signal.args[2] as string || undefined),
    };
    const stop = this.#listen(rule, listener);
    const serial = this.#sendIfPossible(callTo(DAEMON, "GetNameOwner", "s", [name]));
    if (serial === undefined) return stop;
    // Not through a promise, which would come after the signals that arrive with the answer.
    this.#waiting.set(serial, (answer) => {
      if (answer instanceof BusError || !this.#listeners.has(listener)) return;
      const isOwned = answer.type === DBUS.DBUS_MESSAGE_TYPE_METHOD_RETURN;
      this.#guarded(() => handler(isOwned ? String(answer.args[0]) : undefined));
    });
    return stop;
  }

  /** Sends a signal from one of this connection's objects. It is lost if the bus has gone or has long stopped reading. */
  emit<const Signature extends string>(
    source: Omit<Remote, "service">,
    member: string,
    signature: Signature,
    args: NoInfer<Arguments<Signature>>,
  ): void {
    const type = DBUS.DBUS_MESSAGE_TYPE_SIGNAL;
    this.#sendIfPossible({ type, path: source.path, interface: source.interface, member, signature, args });
  }

  /**
   * Serves an object, with its properties and introspection, until the returned function is called. A function serves
   * the objects directly below the path, given the last part of theirs.
   */
  export(path: string, object: Interfaces | ((name: string) => Interfaces | undefined)): () => void {
    return this.#objects.add(path, object);
  }

  /** Tells when the connection ends, for whatever reason, unless the returned function has been called. */
  onClose(handler: () => unknown): () => void {
    this.#closeHandlers.add(handler);
    return () => void this.#closeHandlers.delete(handler);
  }

  /** Ends the connection at once. */
  close(): void {
    this.#transport.close();
  }

  #listen(rule: string, listener: SignalListener): () => void {
    this.#listeners.add(listener);
    this.tell(DAEMON, "AddMatch", "s", [rule]);
    return () => {
      if (this.#listeners.delete(listener)) this.tell(DAEMON, "RemoveMatch", "s", [rule]);
    };
  }

  #sendIfPossible(message: Outgoing): number | undefined {
    try {
      return this.#transport.send(message);
    } catch (error) {
      if (!(error instanceof BusError)) throw error;
    }
  }

  #receive(message: Incoming): void {
    if (message.type === DBUS.DBUS_MESSAGE_TYPE_METHOD_CALL) {
      this.#answer(message);
    } else if (message.type === DBUS.DBUS_MESSAGE_TYPE_SIGNAL) {
      for (const listener of [...this.#listeners]) {
        if (this.#listeners.has(listener) && listener.matches(message)) this.#guarded(() => listener.handle(message));
      }
    } else {
      const take = this.#waiting.get(message.replySerial);
      this.#waiting.delete(message.replySerial);
      take?.(message);
    }
  }

  async #answer(call: Incoming): Promise<void> {
    const reply = (content: Outgoing) => {
      if (call.noReply) return;
      this.#sendIfPossible({ ...content, destination: call.sender || undefined, replySerial: call.serial });
    };
    try {
      const { run, returns } = this.#objects.find(call);
      let results = run(...call.args);
      if (results instanceof Promise) results = await results;
      const args = returns === "" ? [] : results as unknown[];
      reply({ type: DBUS.DBUS_MESSAGE_TYPE_METHOD_RETURN, signature: returns, args });
    } catch (error) {
      // The message of another error may hold what is not the caller's to see.
      const { code, message } = error instanceof BusError ? error : new BusError("Failed", `${call.member} failed`);
      const args = [message.slice(0, 1000)];
      this.#guarded(() => reply({ type: DBUS.DBUS_MESSAGE_TYPE_ERROR, errorName: code, signature: "s", args }));
      if (!(error instanceof BusError)) this.#loop.report(error);
    }
  }

  #closed(): void {
    const error = new BusError("Disconnected", "Cannot use D-Bus: the connection has closed");
    for (const take of this.#waiting.values()) take(error);
    this.#waiting.clear();
    this.#listeners.clear();
    for (const handler of this.#closeHandlers) this.#guarded(handler);
    this.#closeHandlers.clear();
  }

  async #guarded(handler: () => unknown): Promise<void> {
    try {
      await handler();
    } catch (error) {
      this.#loop.report(error);
    }
  }
}

function callTo(remote: Remote, member: string, signature?: string, args?: readonly unknown[]): Outgoing {
  const type = DBUS.DBUS_MESSAGE_TYPE_METHOD_CALL;
  const destination = checkName(remote.service, "bus name");
  return { type, destination, path: remote.path, interface: remote.interface, member, signature, args };
}

function matchRule(remote: Remote, member: string): string {
  return [
    "type='signal'",
    `sender='${checkName(remote.service, "bus name")}'`,
    `path='${checkName(remote.path, "object path")}'`,
    `interface='${checkName(remote.interface, "interface name")}'`,
    `member='${checkName(member, "member name")}'`,
  ].join(",");
}

function isSignal(signal: Incoming, remote: Remote, member: string, signature: string): boolean {
  return signal.member === member && signal.path === remote.path && signal.interface === remote.interface &&
    signal.signature === signature;
}
