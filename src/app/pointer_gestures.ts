import { checkChoice } from "../base/checks.ts";
import type { DesktopSettings } from "../x11/desktop_settings.ts";
import type { Modifiers } from "../x11/keys.ts";
import { type PointerButton, type PointerDetails, PointerEvent, type PointerEvents } from "./events.ts";
import type { Router } from "./message_target.ts";
import type { PointerAction, ToolkitMessage } from "./messages.ts";

/** A pointer event as the server reports it. */
export interface RawPointer {
  readonly kind: "press" | "release" | "move" | "enter" | "leave";
  readonly x: number;
  readonly y: number;
  readonly rootX: number;
  readonly rootY: number;
  /** X's number for the button that changed. */
  readonly button: number;
  readonly time: number;
  readonly modifiers: Modifiers;
  /** Set in a press that stands for a smooth scroll, which has no button. */
  readonly notches?: { readonly deltaX: number; readonly deltaY: number };
  /** Whether a finger made it. */
  readonly touch?: boolean;
}

/** What a WB_POINTER from a device carries beyond its wire form. */
type PointerMessage = ToolkitMessage<"WB_POINTER"> & Pick<PointerDetails, "deltaX" | "deltaY" | "touch">;

/** How far a finger may slip without dragging, in logical pixels. */
export const FINGER_SLOP = 10;

/** How far apart the taps of a double tap may be, in logical pixels. */
const DOUBLE_TAP_DISTANCE = 24;

const BUTTONS: Record<number, PointerButton | undefined> = {
  1: "left",
  2: "middle",
  3: "right",
  8: "back",
  9: "forward",
};
const WHEEL: Record<number, PointerAction | undefined> = {
  4: "scrollUp",
  5: "scrollDown",
  6: "scrollLeft",
  7: "scrollRight",
};
const CLICKS = ["click", "doubleClick", "tripleClick"] as const;

const EVENTS: Record<PointerAction, [type: keyof PointerEvents, details?: Partial<PointerEvent>]> = {
  unspecified: ["pointermove"],
  click: ["pointerdown", { clickCount: 1 }],
  doubleClick: ["pointerdown", { clickCount: 2 }],
  tripleClick: ["pointerdown", { clickCount: 3 }],
  drag: ["dragstart"],
  move: ["dragmove"],
  drop: ["drop"],
  cancel: ["dragcancel"],
  scrollUp: ["wheel", { deltaY: -1 }],
  scrollDown: ["wheel", { deltaY: 1 }],
  scrollLeft: ["wheel", { deltaX: -1 }],
  scrollRight: ["wheel", { deltaX: 1 }],
};

const ACTIONS = Object.keys(EVENTS);

/** Whether a press is a turn of the wheel. */
export function isWheel(raw: RawPointer): boolean {
  return wheelAction(raw) !== undefined;
}

function wheelAction({ button, notches }: RawPointer): PointerAction | undefined {
  if (!notches) return WHEEL[button];
  const { deltaX, deltaY } = notches;
  if (Math.abs(deltaX) > Math.abs(deltaY)) return deltaX < 0 ? "scrollLeft" : "scrollRight";
  return deltaY < 0 ? "scrollUp" : "scrollDown";
}

/** Recognises clicks and drags in one window's pointer events, and sends them as WB_POINTER messages. */
export class PointerGestures {
  /** Whether presses make a double click however far apart in time, as a test's must on a busy machine. */
  patient = false;
  readonly #router: Router;
  readonly #desktop: DesktopSettings;
  readonly #emit: (event: PointerEvent) => void;
  /** The press whose button is still down. */
  #held: RawPointer | undefined;
  #dragging: RawPointer | undefined;
  #lastClick: RawPointer | undefined;
  #clicks = 0;

  constructor(router: Router, emit: (event: PointerEvent) => void) {
    this.#router = router;
    this.#desktop = router.runtime.desktop;
    this.#emit = emit;
    router.define("WB_POINTER", { act: (message) => this.#emitMessage(message), knows: () => true });
  }

  handle(raw: RawPointer): void {
    if (raw.kind === "press") this.#press(raw);
    else if (raw.kind === "release") this.#release(raw);
    else if (raw.kind === "move") this.#move(raw);
    else this.#emitRaw(raw.kind === "enter" ? "pointerenter" : "pointerleave", raw, this.#held);
  }

  /** Forgets the button that is down, and cancels its drag. Returns whether there was one. */
  cancel(): boolean {
    const held = this.#held;
    const last = this.#dragging;
    this.#held = undefined;
    this.#dragging = undefined;
    if (held && last) this.#send("cancel", last, held);
    return last !== undefined;
  }

  /** Makes the next press a single click. */
  forgetClicks(): void {
    this.#lastClick = undefined;
  }

  #press(raw: RawPointer): void {
    const wheel = wheelAction(raw);
    if (wheel) return this.#send(wheel, raw, undefined);
    if (!BUTTONS[raw.button] || this.cancel()) return;
    const last = this.#lastClick;
    const reach = raw.touch ? DOUBLE_TAP_DISTANCE * this.#desktop.scale : this.#desktop.doubleClickDistance;
    const follows = last?.button === raw.button && distance(raw, last) <= reach &&
      (this.patient || raw.time - last.time >>> 0 <= this.#desktop.doubleClickTime);
    this.#clicks = follows ? this.#clicks % CLICKS.length + 1 : 1;
    this.#held = raw;
    this.#lastClick = raw;
    this.#send(CLICKS[this.#clicks - 1], raw, raw);
  }

  #move(raw: RawPointer): void {
    const held = this.#held;
    this.#emitRaw("pointermove", raw, held);
    const slop = raw.touch ? FINGER_SLOP * this.#desktop.scale : this.#desktop.dragThreshold;
    if (!held || (!this.#dragging && distance(raw, held) <= slop)) return;
    const starts = !this.#dragging;
    this.#dragging = raw;
    this.#lastClick = undefined;
    if (starts) this.#send("drag", held, held);
    if (this.#dragging) this.#send("move", raw, held);
  }

  #release(raw: RawPointer): void {
    if (!BUTTONS[raw.button]) return;
    if (raw.button === this.#held?.button) {
      const dragged = this.#dragging;
      this.#held = undefined;
      this.#dragging = undefined;
      if (dragged) this.#send("drop", raw, raw);
    }
    this.#emitRaw("pointerup", raw, raw);
  }

  #send(action: PointerAction, raw: RawPointer, press: RawPointer | undefined): void {
    const { x, y, modifiers, notches, touch } = raw;
    const button = press && BUTTONS[press.button];
    const extras = touch ? { touch } : notches;
    this.#router.deliver({ type: "WB_POINTER", action, button, x, y, ...modifiers, ...extras });
  }

  #emitMessage(message: PointerMessage): void {
    checkChoice(message.action, "act on the pointer action", ACTIONS);
    const [type, details] = EVENTS[message.action];
    this.#emit(new PointerEvent(type, message.x, message.y, { ...details, ...message }));
  }

  #emitRaw(type: keyof PointerEvents, { x, y, modifiers, touch }: RawPointer, press: RawPointer | undefined): void {
    this.#emit(new PointerEvent(type, x, y, { ...modifiers, touch, button: press && BUTTONS[press.button] }));
  }
}

function distance(a: RawPointer, b: RawPointer): number {
  return Math.max(Math.abs(a.x - b.x), Math.abs(a.y - b.y));
}
