import { libc } from "../../../ffi/libc.ts";
import type { KeyEvent } from "../../app/events.ts";
import type { WindowCore } from "../../app/window_core.ts";
import { type Canvas, copyToWindow, createCanvas, setViewport } from "../../graphics/canvas.ts";
import type { Font } from "../../font/font.ts";
import { GC } from "../../raster/gc.ts";
import type { Rect } from "../../base/rect.ts";
import type { Widget } from "../../ui/widget.ts";
import { NODE } from "../../ui/widget_node.ts";
import type { Connection } from "../../x11/connection.ts";

/** The caret's row as it is on the screen, for as much as a plain key changes of it. */
export interface CaretSurroundings {
  /** From the caret to the edge of the text area, in the widget. */
  readonly room: Rect;
  /** The width of the character before the caret, or 0 if erasing that is not a plain matter. */
  readonly widthBefore: number;
  /** From the caret to past the row's last ink. */
  readonly widthAfter: number;
  /** From the row's top. */
  readonly baseline: number;
  readonly font: Font;
  /** The colour that a new letter is likely to get. */
  readonly color: number;
}

const FIRST_JOINING_CYRILLIC = 0x483;
const STRIP_WIDTH = 2048;

/** Whether a UTF-16 unit is a Latin, Greek or Cyrillic letter or sign that does not join its neighbours. */
export function standsAlone(unit: number): boolean {
  return unit >= 0x20 &&
    (unit < 0x7f || (unit >= 0xa0 && unit < 0x300) || (unit >= 0x370 && unit < FIRST_JOINING_CYRILLIC));
}

/** Pictures of the letters typed lately, side by side, since copying one takes a fraction of the time of drawing it. */
class LetterStrip {
  readonly canvas: Canvas;
  readonly font: Font;
  readonly background: number;
  readonly #cells = new Map<number, Rect>();
  #used = 0;

  constructor(connection: Connection, { font, room }: CaretSurroundings, background: number) {
    this.canvas = createCanvas(connection, STRIP_WIDTH, room.height);
    this.font = font;
    this.background = background;
  }

  cell(letter: string, { color, baseline }: CaretSurroundings): Rect {
    const key = color * FIRST_JOINING_CYRILLIC + letter.charCodeAt(0), { canvas, font } = this;
    let cell = this.#cells.get(key);
    if (cell) return cell;
    const width = Math.min(font.measure(letter), STRIP_WIDTH), gc = new GC({ font, foreground: this.background });
    if (this.#used + width > STRIP_WIDTH) {
      this.#cells.clear();
      this.#used = 0;
    }
    this.#cells.set(key, cell = { x: this.#used, y: 0, width, height: canvas.height });
    this.#used += width;
    setViewport(canvas, cell.x, 0, cell);
    canvas.fillRectangle(gc, 0, 0, width, cell.height);
    gc.foreground = color;
    canvas.drawString(gc, 0, baseline, letter);
    return cell;
  }
}

const strips = new WeakMap<Connection, LetterStrip>();

function stripFor(connection: Connection, around: CaretSurroundings, background: number): LetterStrip {
  let strip = strips.get(connection);
  if (strip?.font === around.font && strip.background === background) return strip;
  strip?.canvas.dispose();
  strips.set(connection, strip = new LetterStrip(connection, around, background));
  return strip;
}

/**
 * Shows a typed letter or a Backspace before the edit is made, by sliding the rest of the row along on the screen. So
 * it waits neither for layout nor for the program's handlers. The turn's paint then goes over it, as a rule with the same pixels.
 */
export class Echo {
  /** Worked out at each paint, so that a key has the least to do. `rest` is the room from the caret on, in the window. */
  #ready: { core: WindowCore; rest: Rect; around: CaretSurroundings; background: number } | undefined;

  /** Notes how the caret's row looks now that it is painted. Without `around`, keys have no echo until the next paint. */
  prepare(widget: Widget, around: CaretSurroundings | undefined, background: number): void {
    this.#ready = undefined;
    if (!around) return;
    const node = widget[NODE], { x, y } = node.windowBounds, { room } = around;
    const rest = { x: x + room.x, y: y + room.y, width: room.width, height: room.height };
    if (!node.isUncovered(rest)) return;
    this.#ready = { core: node.tree!.core, rest, around, background };
    // An editor that is moved out of sight gets no paint to say so.
    this.#ready.core.buffer.watch(rest);
  }

  /** Shows what a key is about to do, if that is plain. */
  show({ text, hotkey }: KeyEvent): void {
    const ready = this.#ready;
    if (!ready?.core.buffer.isUnchanged(ready.rest)) return;
    const { core: { buffer, native: { xid }, runtime: { connection } }, rest: { x, y, height }, around } = ready;
    const strip = text.length === 1 && standsAlone(text.charCodeAt(0)) &&
      stripFor(connection, around, ready.background);
    const cell = strip && strip.cell(text, around);
    const step = cell ? cell.width : hotkey === "Backspace" ? -around.widthBefore : 0;
    const width = around.widthAfter + Math.abs(step);
    if (step === 0 || width > ready.rest.width) return;
    if (strip && cell) copyToWindow(strip.canvas, cell, xid, x, y);
    // Sliding left brings in the blank beyond the row's end.
    copyToWindow(buffer.canvas, { x, y, width: cell ? around.widthAfter : width, height }, xid, x + step, y);
    connection.flush();
    // The kernel tends to wake the server on this core, where it would wait for the rest of the turn.
    libc().sched_yield();
    buffer.expose({ x: cell ? x : x + step, y, width, height });
  }
}
