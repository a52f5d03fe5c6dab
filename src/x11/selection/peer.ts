import { X, XAnyEvent, XPropertyEvent } from "../../../ffi/xlib_types.ts";
import { ClipboardError } from "../clipboard.ts";
import type { Connection, EventListener } from "../connection.ts";
import type { EventLoop } from "../event_loop.ts";
import { writeProperty } from "../properties.ts";

/** A wait for another client, or for the server. */
export interface Wait {
  /** Starts the time allowed afresh. */
  renew(): void;
  /** Ends the wait. Ending twice is harmless. */
  end(): void;
}

/** Why a wait ended by itself. */
export type WaitFailure = "timeout" | "disconnected";

/** A window that is never shown. */
export interface HiddenWindow {
  readonly id: number;
  destroy(): void;
}

/** How often a wait looks for a lost connection, which no event reports. */
const CHECK_MS = 100;

/** The error for a call that the end of the connection cut short. */
export function disconnected(): ClipboardError {
  return new ClipboardError("disconnected", "Cannot use the clipboard: the display is closed or lost");
}

/** This process as a party to the selection protocol: its hidden windows, its time stamps and its waits. */
export class Peer {
  readonly connection: Connection;
  readonly #loop: EventLoop;
  readonly #waits = new Set<(failure: WaitFailure) => void>();
  readonly #awaitingTime: ((time: number) => void)[] = [];
  #window: number | undefined;

  constructor(connection: Connection, loop: EventLoop) {
    this.connection = connection;
    this.#loop = loop;
    connection.beforeClose(() => this.#waits.forEach((fail) => fail("disconnected")));
  }

  /** Whether the connection can still be used. */
  get connected(): boolean {
    return !this.connection.closed && !this.connection.lost;
  }

  /** The window that owns selections. It lasts as long as the connection, unlike one that the user can close. */
  get window(): number {
    this.#window ??= this.createWindow((type, event) => {
      if (type !== X.PropertyNotify || event.int(XAnyEvent.send_event) !== 0) return;
      if (event.uint(XPropertyEvent.atom) !== this.connection.atoms.id("TIMESTAMP")) return;
      this.#awaitingTime.shift()?.(event.uint(XPropertyEvent.time));
    }).id;
    return this.#window;
  }

  /** Makes a window whose events, changes to its properties included, go to `listener`. */
  createWindow(listener: EventListener): HiddenWindow {
    const { connection } = this;
    const id = connection.createHiddenWindow();
    const stopListening = connection.listen(id, listener, X.PropertyChangeMask);
    return {
      id,
      destroy(): void {
        stopListening();
        connection.ignoringErrors((display) => connection.x.XDestroyWindow(display, BigInt(id)));
      },
    };
  }

  /** The window that owns a selection, or 0. Costs a round trip. */
  ownerOf(selection: string): number {
    const atom = BigInt(this.connection.atoms.id(selection));
    return Number(this.connection.x.XGetSelectionOwner(this.connection.display, atom));
  }

  /** Asks a selection's owner to put `target` into a property of `window`. */
  requestConversion(selection: string, target: string, window: number, property: string, time: number): void {
    const { connection } = this;
    const atom = (name: string): bigint => BigInt(connection.atoms.id(name));
    connection.x.XConvertSelection(
      connection.display,
      atom(selection),
      atom(target),
      atom(property),
      BigInt(window),
      BigInt(time),
    );
  }

  /**
   * Runs `action` with the server's present time, without blocking. Actions run in the order given, and after every
   * event from before the call.
   */
  atServerTime<T>(action: (time: number) => T | Promise<T>): Promise<T> {
    if (!this.connected) return Promise.reject(disconnected());
    return new Promise((resolve, reject) => {
      writeProperty(this.connection, this.window, "TIMESTAMP", "INTEGER", new Uint32Array(0), "append");
      const wait = this.wait(Infinity, () => reject(disconnected()));
      this.#awaitingTime.push((time) => {
        try {
          resolve(action(time));
        } catch (error) {
          reject(error);
        } finally {
          wait.end();
        }
      });
    });
  }

  /**
   * Keeps the loop listening until the wait ends, and calls `onFailure` if the time or the connection ends first.
   * A wait in the background does not keep the process alive.
   */
  wait(timeout: number, onFailure: (failure: WaitFailure) => void, { background = false } = {}): Wait {
    const release = background ? undefined : this.#loop.hold();
    let timer: ReturnType<typeof setTimeout>;
    let due = 0;
    let overdue = false;
    const renew = (): void => {
      due = performance.now() + timeout;
      overdue = false;
    };
    const end = (): void => {
      clearTimeout(timer);
      this.#waits.delete(fail);
      release?.();
    };
    const fail = (failure: WaitFailure): void => {
      end();
      onFailure(failure);
    };
    const checkIn = (delay: number): void => {
      timer = setTimeout(check, Math.min(delay, CHECK_MS));
      if (background) Deno.unrefTimer(timer);
    };
    const check = (): void => {
      const hasEvents = this.connected && this.connection.pending() > 0;
      if (!this.connected) return fail("disconnected");
      if (hasEvents) this.#loop.wake();
      const left = due - performance.now();
      if (left > 0) return checkIn(left);
      // This process may have been the slow one: the answer could be among the events that it has not looked at.
      if (overdue || !hasEvents) return fail("timeout");
      overdue = true;
      checkIn(CHECK_MS);
    };
    this.#waits.add(fail);
    renew();
    checkIn(timeout);
    return { renew, end };
  }
}
