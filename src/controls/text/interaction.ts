import type { KeyEvent, PointerEvent } from "../../app/events.ts";
import type { Timer } from "../../app/timers.ts";
import { contains, type Point, type Rect } from "../../base/rect.ts";
import { word } from "../../base/words.ts";
import { showContextMenu } from "../../menu/context_menu.ts";
import type { TextRange } from "../../text/boundaries.ts";
import type { Painter } from "../../ui/painter.ts";
import { leavesTyping } from "../../ui/commands.ts";
import type { Widget } from "../../ui/widget.ts";
import { showsFocus } from "../../ui/widget_access.ts";
import { CaretMoves, type TextRows } from "./caret_moves.ts";
import type { Editing, TextUnit } from "./editing.ts";
import { TextDragging } from "./text_dragging.ts";

/** A text widget, with those of its protected members that its helpers need. */
export interface TextHost {
  readonly widget: Widget;
  every(milliseconds: number, handler: () => unknown): Timer | undefined;
  holdsPointer(): boolean;
}

/** How a widget shows its text. */
export interface TextGeometry extends TextRows {
  /** The caret's offset for a point in the widget, which may lie outside it; with `under`, that of the character there. */
  offsetAt(x: number, y: number, under: boolean): number;
  /** Where one grapheme is in the widget, or for an empty range a caret of no width, if that is in view. */
  boundsOf(start: number, end: number): Rect | undefined;
  /** Where the text is shown. Dragging beyond it scrolls. */
  textArea(): Rect;
  /** Has the caret painted again. */
  invalidateCaret(): void;
  /** Scrolls by rows, if it has several that scroll. */
  scrollRows?(count: number): void;
}

const BLINK_MS = 530;
const BLINK_LIMIT_MS = 10_000;
const AUTO_SCROLL_MS = 40;

const MOVES: Record<string, { unit: TextUnit; forward: boolean } | undefined> = {
  "Left": { unit: "grapheme", forward: false },
  "Right": { unit: "grapheme", forward: true },
  "Ctrl+Left": { unit: "word", forward: false },
  "Ctrl+Right": { unit: "word", forward: true },
  "Home": { unit: "line", forward: false },
  "End": { unit: "line", forward: true },
  "Ctrl+Home": { unit: "text", forward: false },
  "Ctrl+End": { unit: "text", forward: true },
};

const ERASURES: Record<string, { unit: "grapheme" | "word"; forward: boolean } | undefined> = {
  "Backspace": { unit: "grapheme", forward: false },
  "Shift+Backspace": { unit: "grapheme", forward: false },
  "Delete": { unit: "grapheme", forward: true },
  "Ctrl+Backspace": { unit: "word", forward: false },
  "Ctrl+Delete": { unit: "word", forward: true },
};

const COMMANDS: Record<string, string | undefined> = {
  "Ctrl+Z": "undo",
  "Ctrl+Shift+Z": "redo",
  "Ctrl+Y": "redo",
  "Ctrl+A": "selectAll",
  "Ctrl+X": "cut",
  "Ctrl+C": "copy",
  "Ctrl+V": "paste",
  "Shift+Delete": "cut",
  "Ctrl+Insert": "copy",
  "Shift+Insert": "paste",
};

/** Turns keys and the pointer into editing, and blinks the caret: what the text widgets have in common. */
export class Interaction {
  readonly #host: TextHost;
  readonly #editing: Editing;
  readonly #geometry: TextGeometry;
  readonly #moves: CaretMoves;
  readonly #dragging: TextDragging;
  #drag: { origin: TextRange; clicks: number; at: Point; timer?: Timer } | undefined;
  /** The offset of a press on the selection, until it turns out to be a click or a drag of the text. */
  #pressInSelection: number | undefined;
  #blinker: Timer | undefined;
  #lit = true;
  #wantsBlinker = false;
  #lastActive = 0;

  constructor(host: TextHost, editing: Editing, geometry: TextGeometry) {
    this.#host = host;
    this.#editing = editing;
    this.#geometry = geometry;
    this.#moves = new CaretMoves(editing, geometry);
    host.widget.on("blur", () => this.#stopBlinking());
    this.#dragging = new TextDragging(host, editing, geometry);
  }

  /** Whether the widget has the focus in a window that has the keyboard. */
  get active(): boolean {
    return showsFocus(this.#host.widget);
  }

  /** Draws the caret, if it is in view and lit, and the place where dragged text would land. */
  paintCarets(painter: Painter, caret: Rect | undefined): void {
    const { colors } = painter.style;
    if (this.#wantsBlinker) {
      this.#wantsBlinker = false;
      // Making a timer, above all a process's first, must not hold up the pixels.
      queueMicrotask(() => {
        if (this.active) this.#blinker ??= this.#host.every(BLINK_MS, () => this.#blink());
      });
    }
    if (this.#dragging.caret) painter.fill(this.#dragging.caret, colors.accent);
    else if (caret && this.#lit && this.#host.widget.focused) {
      painter.fill(caret, this.active ? colors.text : colors.mutedText);
    }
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
    else this.#stopBlinking();
  }

  /** Acts on a key, and returns whether it was one of ours. */
  key({ hotkey, shift, text }: KeyEvent): boolean {
    const editing = this.#editing;
    if (text >= " ") {
      editing.type(text);
      return !editing.readOnly;
    }
    const move = MOVES[shift ? hotkey.replace("Shift+", "") : hotkey];
    const erasure = ERASURES[hotkey];
    if (move) this.#move(move.unit, move.forward, shift);
    else if (erasure) editing.erase(erasure.unit, erasure.forward);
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
    if (this.#followPressInSelection(event)) return true;
    switch (event.type) {
      case "pointerdown":
        return this.#press(event, clicks);
      case "pointermove":
      case "dragmove":
        if (!drag || !this.#stillDragging()) return false;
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

  #move(unit: TextUnit, forward: boolean, extend: boolean): void {
    if (unit === "text") this.#editing.move(unit, forward, extend);
    else if (unit === "line") this.#moves.toEdge(forward, extend);
    else this.#moves.sideways(unit, forward, extend);
  }

  /** What one, two or three clicks at an offset select. */
  #rangeAt(offset: number, clicks: number): TextRange {
    const { buffer, secret, multiline } = this.#editing;
    if (clicks < 2) return { start: offset, end: offset };
    if (clicks === 2 && !secret) return buffer.wordAt(offset);
    if (!multiline) return { start: 0, end: buffer.length };
    const line = buffer.lineAt(offset);
    const end = line + 1 < buffer.lineCount ? buffer.lineStart(line + 1) : buffer.length;
    return { start: buffer.lineStart(line), end };
  }

  #press(event: PointerEvent, clicks: number): boolean {
    const editing = this.#editing;
    const { anchor, start, end } = editing.selection;
    const offset = this.#geometry.offsetAt(event.x, event.y, event.button === "left" && clicks === 2);
    this.#endDrag();
    if (event.button === "left" && clicks === 1 && !event.shift && this.#dragging.canStartAt(event)) {
      this.#pressInSelection = offset;
    } else if (event.button === "left") {
      const origin = event.shift ? { start: anchor, end: anchor } : this.#rangeAt(offset, clicks);
      this.#drag = { origin, clicks, at: event };
      this.#extendTo(offset);
    } else if (event.button === "middle" && !editing.readOnly) {
      editing.moveTo(offset, false);
      editing.paste("primarySelection");
    } else if (event.button !== "right") return false;
    else if (offset < start || offset > end) editing.moveTo(offset, false);
    return true;
  }

  /** Returns whether the event made a click or a drag of such a press. */
  #followPressInSelection({ type }: PointerEvent): boolean {
    const offset = this.#pressInSelection;
    if (offset === undefined || (type !== "dragstart" && type !== "pointerup" && type !== "pointerdown")) return false;
    this.#pressInSelection = undefined;
    if (type === "pointerdown" || !this.#host.holdsPointer()) return false;
    if (type === "dragstart") this.#dragging.start();
    else this.#editing.moveTo(Math.min(offset, this.#editing.buffer.length), false);
    return true;
  }

  /** Ends a drag whose release went elsewhere. */
  #stillDragging(): boolean {
    const holds = this.#host.holdsPointer();
    if (!holds) this.#endDrag();
    return holds;
  }

  /** Beyond the text area the selection grows by the clock, faster the further out the pointer is. */
  #dragTo(at: Point): void {
    const drag = this.#drag!;
    const extend = (): void => this.#extendTo(this.#geometry.offsetAt(drag.at.x, drag.at.y, drag.clicks === 2));
    drag.at = at;
    if (contains(this.#geometry.textArea(), at.x, at.y)) {
      drag.timer?.dispose();
      drag.timer = undefined;
    } else if (drag.timer) return;
    else drag.timer = this.#host.every(AUTO_SCROLL_MS, () => this.#stillDragging() && extend());
    extend();
  }

  #extendTo(offset: number): void {
    const editing = this.#editing;
    const { origin, clicks } = this.#drag!;
    const range = this.#rangeAt(offset, clicks);
    // The program may have shortened the text since the press.
    const start = Math.min(origin.start, editing.buffer.length);
    const end = Math.min(origin.end, editing.buffer.length);
    if (range.start < start) editing.pick(end, range.start);
    else editing.pick(start, Math.max(end, range.end));
  }

  #endDrag(): void {
    this.#drag?.timer?.dispose();
    this.#drag = undefined;
  }

  #menuItem(label: string, id: string, hotkey?: string) {
    const current = () => this.#editing.command(id)!;
    const command = leavesTyping({ enabled: () => current().enabled === true, run: () => current().run() });
    return { label, hotkey, command };
  }

  #showMenu(at: PointerEvent): void {
    const { widget } = this.#host;
    const copy = this.#menuItem(word("_Copy"), "copy", "Ctrl+C");
    const selectAll = this.#menuItem(word("Select _All"), "selectAll", "Ctrl+A");
    if (widget.role === "label") {
      showContextMenu(widget, [copy, selectAll], at);
      return;
    }
    showContextMenu(widget, [
      this.#menuItem(word("_Undo"), "undo", "Ctrl+Z"),
      this.#menuItem(word("_Redo"), "redo", "Ctrl+Shift+Z"),
      "separator",
      this.#menuItem(word("Cu_t"), "cut", "Ctrl+X"),
      copy,
      this.#menuItem(word("_Paste"), "paste", "Ctrl+V"),
      this.#menuItem(word("_Delete"), "delete"),
      "separator",
      selectAll,
    ], at);
  }

  #blink(): void {
    const idle = performance.now() - this.#lastActive;
    if (idle < BLINK_MS) return;
    if (idle >= BLINK_LIMIT_MS || !this.active) this.#stopBlinking();
    else this.#lit = !this.#lit;
    this.#geometry.invalidateCaret();
  }

  #stopBlinking(): void {
    this.#blinker?.dispose();
    this.#blinker = undefined;
    this.#wantsBlinker = false;
    this.#lit = true;
  }
}
