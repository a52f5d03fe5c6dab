import type { Bus, Remote } from "../dbus/bus.ts";
import type { Arguments } from "../dbus/values.ts";
import type { RawKey } from "../x11/keyboard.ts";

const CONTROLLER: Remote = {
  service: "org.a11y.atspi.Registry",
  path: "/org/a11y/atspi/registry/deviceeventcontroller",
  interface: "org.a11y.atspi.DeviceEventController",
};
const LISTENERS: Remote = { ...CONTROLLER, interface: "org.a11y.atspi.DeviceEventListener" };
const LISTENER = "(souua(iisi)u(bbb))";

/** The registry's introspection gives another signature, which it refuses. */
const KEY_EVENT = "(uinnisb)";

const QUIETLY = { background: true, autoStart: false, timeout: Infinity };

/** How long a key waits for the reader. After that no key waits, until the reader has answered. */
const PATIENCE_MS = 500;

/** X's bits for Ctrl and Alt. */
const COMMAND_MODIFIERS = 0b1100;

/** What the reader is told instead of a password's key: an asterisk, on a key that it has no command for. */
const MASK = { keysym: 0x2a, keysymName: "asterisk", keycode: 255, modifiers: 0, text: "*" };

function isPrintable(text: string): boolean {
  return /^\P{Cc}+$/u.test(text);
}

function eventOf(key: RawKey): Arguments<typeof KEY_EVENT>[0] {
  const { pressed, keysym, keycode, modifiers, time, text, keysymName } = key;
  const isText = isPrintable(text) && text !== " ";
  return [
    pressed ? 0 : 1,
    keysym | 0,
    keycode,
    modifiers & 0xff,
    time | 0,
    isText ? text : keysymName,
    isText,
  ];
}

/** Shows each key to the reader before the app has it. Orca 43 hears keys in no other way, and takes some as commands. */
export class KeyForwarder {
  readonly #bus: Bus;
  readonly #onListening: (isListening: boolean) => void;
  /** The keys that are down, and were masked. */
  readonly #masked = new Set<number>();
  /** The keys that are down, and that the reader took, such as its own modifier. */
  readonly #taken = new Set<number>();
  /** The keys that the reader has heard go down, and not come up. */
  readonly #heardDown = new Set<number>();
  /** Set while the reader owes an answer. It is shown no keys meanwhile, which it would act on when it woke. */
  #missedReleases: Map<number, RawKey> | undefined;
  #isAsking = false;
  #mustAskAgain = false;

  /** `onListening` is told whether any reader wants the keys. */
  constructor(bus: Bus, onListening: (isListening: boolean) => void) {
    this.#bus = bus;
    this.#onListening = onListening;
    bus.onSignal(LISTENERS, "KeystrokeListenerRegistered", LISTENER, () => onListening(true));
    bus.onSignal(LISTENERS, "KeystrokeListenerDeregistered", LISTENER, () => this.askWhoListens());
  }

  /** Asks the registry. Orca drops hundreds of listeners at a time, so only one question is open at once. */
  async askWhoListens(): Promise<void> {
    this.#mustAskAgain = true;
    if (this.#isAsking) return;
    this.#isAsking = true;
    while (this.#mustAskAgain) {
      this.#mustAskAgain = false;
      const answer = this.#bus.call(CONTROLLER, "GetKeystrokeListeners", { ...QUIETLY, returns: `a${LISTENER}` });
      this.#onListening(await answer.then(([listeners]) => listeners.length > 0, () => false));
    }
    this.#isAsking = false;
  }

  /** Notes that the focus has moved, so that the release of a key may never be seen. */
  focusMoved(): void {
    this.#taken.clear();
  }

  /** Gives whether the reader takes the key for itself. */
  forward(key: RawKey, isInPassword: boolean): boolean | Promise<boolean> {
    if (!key.pressed) this.#taken.delete(key.keycode);
    const isMasked = this.#masks(key, isInPassword);
    const told = isMasked ? { ...key, ...MASK } : key;
    if (this.#missedReleases) {
      if (!key.pressed && this.#heardDown.has(told.keycode)) this.#missedReleases.set(told.keycode, told);
      return false;
    }
    const { promise, resolve } = Promise.withResolvers<boolean>();
    const timer = setTimeout(() => {
      this.#missedReleases ??= new Map();
      resolve(false);
    }, PATIENCE_MS);
    Deno.unrefTimer(timer);
    this.#show(told).then((isTaken) => {
      clearTimeout(timer);
      if (this.#missedReleases) this.#catchUp();
      else if (isTaken && key.pressed && !isPrintable(told.text)) this.#taken.add(key.keycode);
      resolve(isTaken && !isMasked);
    });
    return promise;
  }

  #show(key: RawKey): Promise<boolean> {
    if (key.pressed) this.#heardDown.add(key.keycode);
    else this.#heardDown.delete(key.keycode);
    const options = { ...QUIETLY, takes: KEY_EVENT, args: [eventOf(key)], returns: "b" } as const;
    return this.#bus.call(CONTROLLER, "NotifyListenersSync", options).then(([isTaken]) => isTaken, () => false);
  }

  /** A reader that missed the release of its modifier would take every later key for a command. */
  async #catchUp(): Promise<void> {
    for (const release of this.#missedReleases!.values()) await this.#show(release);
    this.#missedReleases = undefined;
  }

  /** Whether a key is part of a password. Its release is too, wherever the focus is by then. */
  #masks(key: RawKey, isInPassword: boolean): boolean {
    if (!key.pressed && this.#masked.delete(key.keycode)) return true;
    const isCommand = (key.modifiers & COMMAND_MODIFIERS) !== 0 || this.#taken.size > 0;
    const isMasked = isInPassword && !isCommand && (isPrintable(key.text) || key.keysymName.startsWith("dead_"));
    if (isMasked && key.pressed) this.#masked.add(key.keycode);
    return isMasked;
  }
}
