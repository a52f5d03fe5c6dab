import type { KeyEvent, PointerEvent } from "../../app/events.ts";
import type { Timer } from "../../app/timers.ts";
import { showContextMenu } from "../../menu/context_menu.ts";
import type { Point, Rect } from "../../base/rect.ts";
import type { TextRange } from "../../text/boundaries.ts";
import type { Widget } from "../../ui/widget.ts";
import { NODE } from "../../ui/widget_node.ts";
import { CaretMoves, type TextRows } from "./caret_moves.ts";
import type { Editing } from "./editing.ts";

/** What {@linkcode Interaction} needs to know of how a widget shows its text. */
export interface TextGeometry extends TextRows {
  /** The caret's offset for a point in the widget, which may lie outside it; with `under`, that of the character there. */
  offsetAt(x: number, y: number, under: boolean): number;
  /** Where the text is shown. Dragging beyond it scrolls. */
  textArea(): Rect;
  /** Has the caret painted again. */
  invalidateCaret(): void;
}

const BLINK_MS = 530;
const BLINK_LIMIT_MS = 10_000;
const AUTO_SCROLL_MS = 40;

// deno-fmt-ignore
const MOVES: Record<string, readonly [unit: "grapheme" | "word" | "line" | "text", forward: boolean] | undefined> = {
  "Left": ["grapheme", false], "Right": ["grapheme", true],
  "Ctrl+Left": ["word", false], "Ctrl+Right": ["word", true],
  "Home": ["line", false], "End": ["line", true],
  "Ctrl+Home": ["text", false], "Ctrl+End": ["text", true],
};

// deno-fmt-ignore
const ERASURES: Record<string, readonly [unit: "grapheme" | "word", forward: boolean] | undefined> = {
  "Backspace": ["grapheme", false], "Shift+Backspace": ["grapheme", false], "Delete": ["grapheme", true],
  "Ctrl+Backspace": ["word", false], "Ctrl+Delete": ["word", true],
};

// deno-fmt-ignore
const COMMANDS: Record<string, string | undefined> = {
  "Ctrl+Z": "undo", "Ctrl+Shift+Z": "redo", "Ctrl+Y": "redo", "Ctrl+A": "selectAll",
  "Ctrl+X": "cut", "Ctrl+C": "copy", "Ctrl+V": "paste",
  "Shift+Delete": "cut", "Ctrl+Insert": "copy", "Shift+Insert": "paste",
};

/** Turns keys and the pointer into editing, and blinks the caret: what the text widgets have in common. */
export class Interaction {
  readonly #widget: Widget;
  readonly #editing: Editing;
  readonly #geometry: TextGeometry;
  readonly #moves: CaretMoves;
  #drag: { origin: TextRange; clicks: number; at: Point; timer?: Timer } | undefined;
  #blinker: Timer | undefined;
  #lit = true;
  #wantsBlinker = false;
  #lastActive = 0;

  constructor(widget: Widget, editing: Editing, geometry: TextGeometry) {
    this.#widget = widget;
    this.#editing = editing;
    this.#geometry = geometry;
    this.#moves = new CaretMoves(editing, geometry);
    widget.focusable = true;
    widget.role = "textbox";
    widget.on("blur", () => this.#rest());
  }

  /** Whether the widget has the focus in a window that has the keyboard. */
  get active(): boolean {
    return this.#widget.focused && this.#widget.window!.focused;
  }

  /** Whether to draw the caret in the paint under way. */
  paintsCaret(): boolean {
    if (this.#wantsBlinker) {
      this.#wantsBlinker = false;
      // Making a timer, above all a process's first, must not hold up the pixels.
      queueMicrotask(() => {
        if (this.active) this.#blinker ??= this.#widget[NODE].startTimer(BLINK_MS, true, () => this.#blink());
      });
    }
    return this.#lit && this.#widget.focused;
  }

  /** Shows the caret, and lets it blink for another while. The caller has it painted. */
  wake(): void {
    this.#lastActive = performance.now();
    this.#lit = true;
    this.#wantsBlinker = this.#blinker === undefined;
  }

  /** Follows the focus, which may have come or gone. */
  focusChanged(): void {
    if (this.active) this.wake();
    else this.#rest();
  }

  /** Acts on a key, and returns whether it was one of ours. */
  key(event: KeyEvent): boolean {
    const editing = this.#editing, { hotkey, shift, text } = event;
    if (text >= " ") {
      editing.type(text);
      return !editing.readOnly;
    }
    const move = MOVES[shift ? hotkey.replace("Shift+", "") : hotkey], erasure = ERASURES[hotkey];
    if (move) {
      const unit = move[0], forward = move[1];
      if (unit === "text") editing.move(unit, forward, shift);
      else if (unit === "line") this.#moves.toEdge(forward, shift);
      else this.#moves.sideways(unit, forward, shift);
    } else if (erasure) editing.erase(erasure[0], erasure[1]);
    else {
      const command = editing.command(COMMANDS[hotkey] ?? "");
      if (!command) return false;
      if (command.enabled) command.run();
    }
    return true;
  }

  /** Acts on the pointer, and returns whether the event was one of ours. A press selects as `clicks` clicks do. */
  pointer(event: PointerEvent, clicks: number = event.clickCount): boolean {
    const drag = this.#drag;
    switch (event.type) {
      case "pointerdown":
        return this.#press(event, clicks);
      case "pointermove":
      case "dragmove":
        if (!drag || !this.#holdsPointer()) return false;
        if (event.x !== drag.at.x || event.y !== drag.at.y) this.#dragTo(event);
        return true;
      case "pointerup":
      case "dragcancel":
        this.#endDrag();
        return drag !== undefined;
      case "contextmenu":
        this.#showMenu(event);
        return true;
      default:
        return false;
    }
  }

  #press(event: PointerEvent, clicks: number): boolean {
    const editing = this.#editing, { anchor, start, end } = editing.selection;
    const offset = this.#geometry.offsetAt(event.x, event.y, event.button === "left" && clicks === 2);
    this.#endDrag();
    if (event.button === "left") {
      const origin = event.shift ? { start: anchor, end: anchor } : editing.rangeAt(offset, clicks);
      this.#drag = { origin, clicks, at: event };
      this.#extendTo(offset);
    } else if (event.button === "middle" && !editing.readOnly) {
      editing.moveTo(offset, false);
      editing.paste("primarySelection");
    } else if (event.button !== "right") return false;
    else if (offset < start || offset > end) editing.moveTo(offset, false);
    return true;
  }

  #holdsPointer(): boolean {
    const node = this.#widget[NODE], holds = node.tree?.pointer.captured === node;
    if (!holds) this.#endDrag();
    return holds;
  }

  /** Beyond the text area the selection grows by the clock, faster the further out the pointer is. */
  #dragTo(at: Point): void {
    const drag = this.#drag!, { x, y, width, height } = this.#geometry.textArea();
    const extend = (): void => this.#extendTo(this.#geometry.offsetAt(drag.at.x, drag.at.y, drag.clicks === 2));
    drag.at = at;
    if (at.x >= x && at.x < x + width && at.y >= y && at.y < y + height) {
      drag.timer?.dispose();
      drag.timer = undefined;
    } else if (drag.timer) return;
    else drag.timer = this.#widget[NODE].startTimer(AUTO_SCROLL_MS, true, () => this.#holdsPointer() && extend());
    extend();
  }

  #extendTo(offset: number): void {
    const editing = this.#editing, { origin, clicks } = this.#drag!, range = editing.rangeAt(offset, clicks);
    // The program may have shortened the text since the press.
    const start = Math.min(origin.start, editing.buffer.length), end = Math.min(origin.end, editing.buffer.length);
    if (range.start < start) editing.pick(end, range.start);
    else editing.pick(start, Math.max(end, range.end));
  }

  #endDrag(): void {
    this.#drag?.timer?.dispose();
    this.#drag = undefined;
  }

  #showMenu(at: PointerEvent): void {
    const item = (label: string, id: string, hotkey?: string) => {
      const now = () => this.#editing.command(id)!;
      return { label, hotkey, command: { enabled: () => now().enabled === true, run: () => now().run() } };
    };
    showContextMenu(this.#widget, [
      item("_Undo", "undo", "Ctrl+Z"),
      item("_Redo", "redo", "Ctrl+Shift+Z"),
      "separator",
      item("Cu_t", "cut", "Ctrl+X"),
      item("_Copy", "copy", "Ctrl+C"),
      item("_Paste", "paste", "Ctrl+V"),
      item("_Delete", "delete"),
      "separator",
      item("Select _All", "selectAll", "Ctrl+A"),
    ], at);
  }

  #blink(): void {
    const idle = performance.now() - this.#lastActive;
    if (idle < BLINK_MS) return;
    if (idle >= BLINK_LIMIT_MS || !this.active) this.#rest();
    else this.#lit = !this.#lit;
    this.#geometry.invalidateCaret();
  }

  #rest(): void {
    this.#blinker?.dispose();
    this.#blinker = undefined;
    this.#wantsBlinker = false;
    this.#lit = true;
  }
}
