import { X } from "../../ffi/xlib_types.ts";
import type { Connection } from "./connection.ts";
import { askWindowManager, FROM_APPLICATION, readProperty, writeAtoms } from "./properties.ts";

/** The atoms of `_NET_WM_STATE` that make up each state. */
const STATE_ATOMS = {
  fullscreen: ["_NET_WM_STATE_FULLSCREEN"],
  maximized: ["_NET_WM_STATE_MAXIMIZED_VERT", "_NET_WM_STATE_MAXIMIZED_HORZ"],
  minimized: ["_NET_WM_STATE_HIDDEN"],
  alwaysOnTop: ["_NET_WM_STATE_ABOVE"],
  demandsAttention: ["_NET_WM_STATE_DEMANDS_ATTENTION"],
} as const;

/** A state of a window that both the program and the window manager can change. */
export type WindowState = keyof typeof STATE_ATOMS;

/** Every {@linkcode WindowState}. */
export const WINDOW_STATES = Object.keys(STATE_ATOMS) as readonly WindowState[];

/** A window manager refuses by saying nothing, so a request that has had no answer for this long counts as refused. */
const ANSWER_MS = 1000;

/**
 * The states of one window. While it is shown they are the window manager's, and a request counts as granted until the
 * answer is there. The server is asked only when somebody wants to know.
 */
export class WindowStates {
  /** Called when the states may have changed. */
  onChange: () => void = () => {};
  modal = false;
  readonly #connection: Connection;
  readonly #window: number;
  /** The states as last read, or while no window manager has the window, as the program set them. */
  #known = new Set<WindowState>();
  readonly #requests = new Map<WindowState, boolean>();
  /** The states that {@linkcode takeChange} last saw. */
  readonly #announced = new Set<WindowState>();
  #phase: "ours" | "offered" | "managed" = "ours";
  #stale = false;
  #focused = false;
  #timeout: ReturnType<typeof setTimeout> | undefined;

  constructor(connection: Connection, window: number) {
    this.#connection = connection;
    this.#window = window;
  }

  has(state: WindowState): boolean {
    this.#refresh();
    return this.#requests.get(state) ?? this.#known.has(state);
  }

  set(state: WindowState, on: boolean): void {
    if (this.#phase !== "ours") return this.#request(state, on);
    if (on) this.#known.add(state);
    else this.#known.delete(state);
  }

  /** Whether the states differ from those at the last call, leaving aside requests that await their answer. */
  takeChange(): boolean {
    let changed = false;
    for (const state of WINDOW_STATES) {
      const on = this.has(state);
      if (this.#requests.has(state) || on === this.#announced.has(state)) continue;
      changed = true;
      if (on) this.#announced.add(state);
      else this.#announced.delete(state);
    }
    return changed;
  }

  /** States what the window should begin as. Call it just before the window is mapped. */
  beforeShow(): void {
    // A window that begins minimised says so in WM_HINTS.
    const atoms: string[] = [...this.#known].flatMap((state) => state === "minimized" ? [] : STATE_ATOMS[state]);
    if (this.modal) atoms.push("_NET_WM_STATE_MODAL");
    if (atoms.length > 0) writeAtoms(this.#connection, this.#window, "_NET_WM_STATE", atoms);
  }

  /** Hands the states to the window manager. Call it just after the window is mapped, if there is one. */
  afterShow(): void {
    this.#phase = "offered";
    // A window manager that was still busy with hiding the window has wiped the property.
    for (const state of this.#known) this.#request(state, true);
    if (this.modal) this.#ask(["_NET_WM_STATE_MODAL"], true);
  }

  /** Notes that the window manager has taken the window on. */
  accepted(): void {
    if (this.#phase === "managed") return;
    this.#phase = "managed";
    this.propertyChanged();
  }

  /** Takes the states back, to keep them until the window is shown again. Call it just before the window is withdrawn. */
  beforeHide(): void {
    if (this.#phase === "ours") return;
    const kept = WINDOW_STATES.filter((state) => state !== "minimized" && this.has(state));
    // Otherwise the window manager forgets the size to go back to.
    for (const state of kept) this.#ask(STATE_ATOMS[state], false);
    this.#known = new Set(kept);
    this.stop();
  }

  focusChanged(focused: boolean): void {
    this.#focused = focused;
    if (!focused || !this.#requests.has("demandsAttention")) return;
    this.#giveUp("demandsAttention");
    this.onChange();
  }

  propertyChanged(): void {
    if (this.#phase !== "managed") return;
    this.#stale = true;
    this.onChange();
  }

  /** Stops following the window manager. */
  stop(): void {
    this.#phase = "ours";
    this.#stale = false;
    this.#requests.clear();
    if (this.#timeout !== undefined) clearTimeout(this.#timeout);
  }

  #request(state: WindowState, on: boolean): void {
    const connection = this.#connection;
    if (state !== "minimized") this.#ask(STATE_ATOMS[state], on);
    else if (on) askWindowManager(connection, this.#window, "WM_CHANGE_STATE", [X.IconicState]);
    else if (this.has(state)) connection.x.XMapRaised(connection.display, BigInt(this.#window));
    this.#requests.set(state, on);
    this.#awaitAnswers();
  }

  #awaitAnswers(): void {
    if (this.#timeout !== undefined) clearTimeout(this.#timeout);
    this.#timeout = setTimeout(() => {
      this.#stale = this.#phase === "managed";
      this.#refresh();
      for (const state of this.#requests.keys()) {
        // i3 heeds this one without saying so.
        if (state !== "demandsAttention" || this.#focused) this.#giveUp(state);
      }
      this.onChange();
    }, ANSWER_MS);
    Deno.unrefTimer(this.#timeout);
  }

  /** Drops a request. The program has seen it as granted, so its end is a change. */
  #giveUp(state: WindowState): void {
    if (this.#requests.get(state)) this.#announced.add(state);
    else this.#announced.delete(state);
    this.#requests.delete(state);
  }

  #ask(atoms: readonly string[], on: boolean): void {
    const [first, second = 0] = atoms.map((name) => this.#connection.atoms.id(name));
    askWindowManager(this.#connection, this.#window, "_NET_WM_STATE", [Number(on), first, second, FROM_APPLICATION]);
  }

  #refresh(): void {
    if (!this.#stale) return;
    this.#stale = false;
    const { atoms, screen } = this.#connection;
    const holds = (window: number, property: string): (name: string) => boolean => {
      const list = readProperty(this.#connection, window, property)?.data;
      return (name) => list?.includes(atoms.id(name)) === true;
    };
    const isSet = holds(this.#window, "_NET_WM_STATE");
    let states = WINDOW_STATES.filter((state) => STATE_ATOMS[state].every(isSet));
    // A window that is rolled up into its title bar is hidden too.
    if (isSet("_NET_WM_STATE_SHADED")) states = states.filter((state) => state !== "minimized");
    if (states.length > 0) {
      // i3 leaves in the property what the window began with, even if it knows nothing of it.
      const isSupported = holds(screen.root, "_NET_SUPPORTED");
      states = states.filter((state) => STATE_ATOMS[state].every(isSupported));
    }
    this.#known = new Set(states);
    for (const [state, on] of this.#requests) if (on === this.#known.has(state)) this.#requests.delete(state);
  }
}
