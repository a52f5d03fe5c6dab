import { Struct } from "../../ffi/memory.ts";
import { exclusively } from "../../ffi/process_lock.ts";
import { keymap, xtest } from "../../ffi/xtest.ts";
import type { PointerButton } from "../app/events.ts";
import { getPixels, PixelFormat } from "../graphics/pixel_format.ts";
import { Image } from "../raster/image.ts";
import { refusal } from "../base/checks.ts";
import { intersect, type Rect } from "../base/rect.ts";
import { checkCoordinate, checkRect } from "../raster/surface.ts";
import type { Connection } from "../x11/connection.ts";
import { namedKeysym, parseHotkey } from "../x11/keys.ts";

const BUTTONS: Record<PointerButton, number> = { left: 1, middle: 2, right: 3, back: 8, forward: 9 };
const FIRST_KEYCODE = 8;
const KEYCODES = 248;
/** The columns of the core keymap that hold the first layout, and the keys that select each. */
const LEVELS: [column: number, ...modifiers: string[]][] = [
  [0],
  [1, "Shift"],
  [4, "AltGraph"],
  [5, "Shift", "AltGraph"],
];

function keysymOf(key: string): number {
  const code = key.codePointAt(0)!;
  const named = namedKeysym({ "\n": "Enter", "\t": "Tab", Ctrl: "Control" }[key] ?? key);
  if (named === undefined && [...key].length !== 1) throw new TypeError(`Cannot press "${key}": there is no such key`);
  return named ?? (code <= 0xff ? code : 0x1000000 + code);
}

/**
 * A keyboard, pointer and camera on a display, through XTEST. Programs cannot tell it from the real ones. Positions
 * are device pixels on the screen, and the server has handled each call by the time that it returns.
 */
export class Robot {
  readonly #connection: Connection;

  /** @internal */
  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** Moves the pointer. */
  move(x: number, y: number): void {
    const left = checkCoordinate(x, "move the pointer");
    const top = checkCoordinate(y, "move the pointer");
    exclusively(() => xtest().XTestFakeMotionEvent(this.#connection.display, -1, left, top, 0n));
    this.#connection.sync();
  }

  /** Presses a button and keeps it down. */
  buttonDown(button: PointerButton = "left"): void {
    this.#button(BUTTONS[button], [true]);
  }

  /** Releases a button. */
  buttonUp(button: PointerButton = "left"): void {
    this.#button(BUTTONS[button], [false]);
  }

  /** Turns the wheel by notches: down and to the right, or if negative, up and to the left. */
  wheel(deltaY: number, deltaX = 0): void {
    for (let i = 0; i < Math.abs(deltaY); i++) this.#button(deltaY < 0 ? 4 : 5, [true, false]);
    for (let i = 0; i < Math.abs(deltaX); i++) this.#button(deltaX < 0 ? 6 : 7, [true, false]);
  }

  /** Presses a key and keeps it down: a character, a name such as `"Shift"`, or a keycode. */
  keyDown(key: string | number): void {
    this.#key(this.#keycode(key), true);
    this.#connection.sync();
  }

  /** Releases a key. */
  keyUp(key: string | number): void {
    this.#key(this.#keycode(key), false);
    this.#connection.sync();
  }

  /** Presses and releases each of some hotkeys, such as `"Ctrl+S"` or `"Down"`, or keycodes. */
  press(...hotkeys: (string | number)[]): void {
    const rows = this.#readKeymap();
    for (const hotkey of hotkeys) {
      const keys = typeof hotkey === "number" ? [] : parseHotkey(hotkey).split(/\+(?=.)/);
      const keycodes = keys.flatMap((key) => this.#chord([...key].length === 1 ? key.toLowerCase() : key, rows));
      this.#tap(typeof hotkey === "number" ? [this.#keycode(hotkey)] : keycodes);
    }
    this.#connection.sync();
  }

  /** Types text with no delay. A character that the layout lacks is first put on one of its few unused keys. */
  type(text: string): void {
    const rows = this.#readKeymap();
    const chords = Array.from(text, (character) => this.#chord(character, rows));
    for (const chord of chords) this.#tap(chord);
    this.#connection.sync();
  }

  /** Reads the pixels of the screen, or of a part of it. */
  screenshot(area?: Rect): Image {
    const { screen } = this.#connection;
    const whole = { x: 0, y: 0, width: screen.width, height: screen.height };
    const rect = area ? intersect(checkRect(area, "take a screenshot"), whole) : whole;
    if (!rect) throw new RangeError("Cannot take a screenshot: the area is empty or off the screen");
    const image = new Image(rect.width, rect.height);
    if (getPixels(this.#connection, new PixelFormat(screen), BigInt(screen.root), rect, image.data)) return image;
    throw new Error("Cannot take a screenshot: the display has gone");
  }

  #button(number: number | undefined, states: boolean[]): void {
    if (!number) throw new TypeError(`Cannot use that button: it must be one of ${Object.keys(BUTTONS).join(", ")}`);
    for (const down of states) {
      exclusively(() => xtest().XTestFakeButtonEvent(this.#connection.display, number, Number(down), 0n));
    }
    this.#connection.sync();
  }

  #key(keycode: number, down: boolean): void {
    exclusively(() => xtest().XTestFakeKeyEvent(this.#connection.display, keycode, Number(down), 0n));
  }

  #tap(keycodes: number[]): void {
    const distinct = [...new Set(keycodes)];
    for (const keycode of distinct) this.#key(keycode, true);
    for (const keycode of distinct.reverse()) this.#key(keycode, false);
  }

  #keycode(key: string | number): number {
    if (typeof key === "string") return this.#chord(key, this.#readKeymap()).at(-1)!;
    if (Number.isInteger(key) && key >= FIRST_KEYCODE && key < FIRST_KEYCODE + KEYCODES) return key;
    throw refusal(key, "press the keycode", `an integer from ${FIRST_KEYCODE} to 255`, RangeError);
  }

  /** The keycodes to hold down for a key, its own last. */
  #chord(key: string, rows: number[][]): number[] {
    const keysym = keysymOf(key);
    for (const [column, ...modifiers] of LEVELS) {
      const index = rows.findIndex((row) => row[column] === keysym);
      if (index >= 0) return [...modifiers.flatMap((modifier) => this.#chord(modifier, rows)), FIRST_KEYCODE + index];
    }
    const spare = rows.findLastIndex((row) => row.every((keysym) => keysym === 0));
    if (spare <= 0) throw new RangeError(`Cannot type "${key}": the layout lacks it, and has no unused key left`);
    rows[spare] = [keysym, keysym];
    keymap().XChangeKeyboardMapping(
      this.#connection.display,
      FIRST_KEYCODE + spare,
      2,
      Uint32Array.of(keysym, 0, keysym, 0),
      1,
    );
    return [FIRST_KEYCODE + spare];
  }

  /** Read afresh each time, as tests change the layout. */
  #readKeymap(): number[][] {
    const count = new Int32Array(1);
    const list = keymap().XGetKeyboardMapping(this.#connection.display, FIRST_KEYCODE, KEYCODES, count);
    if (!list) throw new Error("Cannot read the keymap: the display has gone");
    const [columns] = count;
    const keysyms = Struct.at(list, KEYCODES * columns * 8);
    const rows = Array.from(
      { length: KEYCODES },
      (_, row) => Array.from({ length: columns }, (_, i) => keysyms.uint((row * columns + i) * 8)),
    );
    this.#connection.x.XFree(list);
    return rows;
  }
}
