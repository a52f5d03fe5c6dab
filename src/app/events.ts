import { type Modifiers, parseHotkey } from "../x11/keys.ts";

/** A button of the pointer. */
export type PointerButton = "left" | "middle" | "right" | "back" | "forward";

/** What key and pointer events share: the modifiers, and a way to stop the toolkit's own reaction. */
export class InputEvent implements Modifiers {
  /** Whether a Control key was held. */
  readonly ctrl: boolean;
  /** Whether an Alt key was held. AltGr does not count. */
  readonly alt: boolean;
  /** Whether a Shift key was held. */
  readonly shift: boolean;
  /** Whether a Super (Windows) key was held. */
  readonly super: boolean;
  #prevented = false;

  /** @internal */
  constructor(modifiers: Partial<Modifiers>) {
    this.ctrl = modifiers.ctrl === true;
    this.alt = modifiers.alt === true;
    this.shift = modifiers.shift === true;
    this.super = modifiers.super === true;
  }

  /** Whether a handler has called {@linkcode InputEvent.preventDefault}. */
  get defaultPrevented(): boolean {
    return this.#prevented;
  }

  /** Marks the event as dealt with, so that no widget, parent or hotkey acts on it. */
  preventDefault(): void {
    this.#prevented = true;
  }
}

/** A key went down or up, or typed something. */
export class KeyEvent extends InputEvent {
  /** The character on the key (`"a"`, `"É"`, `"+"`) or its name (`"Enter"`, `"Left"`, `"Space"`, `"F5"`, `"Shift"`). */
  readonly key: string;
  /** What the key types: empty for a named key other than Space, and with Ctrl, Alt or Super. */
  readonly text: string;
  /** Whether the key is repeating because it is held. */
  readonly repeat: boolean;
  /**
   * The key with its modifiers, in the order `Ctrl+Alt+Shift+Super+`: `"Ctrl+Shift+Z"`, `"Shift+Left"`. On a layout that
   * is not Latin, a letter with Ctrl, Alt or Super gives the Latin letter of that key.
   */
  readonly hotkey: string;
  readonly #hotkeys: readonly string[];

  /** @internal */
  constructor(
    stroke: Partial<Modifiers> & { key: string; text: string; repeat?: boolean },
    hotkeys: readonly string[],
  ) {
    super(stroke);
    this.key = stroke.key;
    this.text = stroke.text;
    this.repeat = stroke.repeat === true;
    this.hotkey = hotkeys[0] ?? "";
    this.#hotkeys = hotkeys;
  }

  /** Whether this counts as a hotkey, in any spelling. Unlike comparing `hotkey`, it finds `"Ctrl++"` behind Shift. */
  matches(hotkey: string): boolean {
    return this.#hotkeys.includes(parseHotkey(hotkey));
  }

  /** @internal Every hotkey that an event counts as, best first. */
  static hotkeysOf(event: KeyEvent): readonly string[] {
    return event.#hotkeys;
  }
}

/** The events of the pointer. */
export interface PointerEvents {
  /** A button went down. `clickCount` tells a double or triple click. */
  pointerdown: PointerEvent;
  /** A button went up. It follows `drop` at the end of a drag. */
  pointerup: PointerEvent;
  /** The pointer moved, with or without a button held. Moves that pile up are merged. */
  pointermove: PointerEvent;
  /** The pointer came in. */
  pointerenter: PointerEvent;
  /** The pointer went out. */
  pointerleave: PointerEvent;
  /** A pressed pointer moved far enough to drag. The position is where it was pressed. */
  dragstart: PointerEvent;
  /** The pointer moved during a drag. */
  dragmove: PointerEvent;
  /** The button that was dragging went up. */
  drop: PointerEvent;
  /** Escape or another button ended the drag. */
  dragcancel: PointerEvent;
  /** The wheel turned by `deltaX` or `deltaY` notches. A touchpad gives fractions of a notch. */
  wheel: PointerEvent;
}

/** @internal */
export interface PointerDetails extends Partial<Modifiers> {
  readonly button?: PointerButton;
  readonly clickCount?: number;
  readonly deltaX?: number;
  readonly deltaY?: number;
  readonly touch?: boolean;
}

/** The pointer did something. Its position is in device pixels, from the corner of the window or widget that gets it. */
export class PointerEvent extends InputEvent {
  /** What happened. Only widgets get `"contextmenu"`. */
  readonly type: keyof PointerEvents | "contextmenu";
  /** Distance from the left. */
  readonly x: number;
  /** Distance from the top. */
  readonly y: number;
  /** The button that went down or up, or that is held. */
  readonly button: PointerButton | undefined;
  /** For `pointerdown`: 1, or 2 and 3 for the later presses of a double or triple click. Otherwise 0. */
  readonly clickCount: number;
  /** For `wheel`: notches to the right. */
  readonly deltaX: number;
  /** For `wheel`: notches down. */
  readonly deltaY: number;
  /** Whether a finger on a touch screen made it. */
  readonly touch: boolean;

  /** @internal */
  constructor(type: PointerEvent["type"], x: number, y: number, details: PointerDetails) {
    super(details);
    this.type = type;
    this.x = x;
    this.y = y;
    this.button = details.button;
    this.clickCount = details.clickCount ?? 0;
    this.deltaX = details.deltaX ?? 0;
    this.deltaY = details.deltaY ?? 0;
    this.touch = details.touch === true;
  }
}
