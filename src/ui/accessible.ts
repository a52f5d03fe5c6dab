import type { Subscription } from "../app/emitter.ts";
import type { Point, Rect } from "../base/rect.ts";
import type { TextRange } from "../text/boundaries.ts";

/** What a screen reader or a test can know of a widget, besides its role, name and place. Leave out what does not apply. */
export interface AccessibleInfo {
  /** More about it. By default its tooltip. */
  description?: string;
  /** Whether a check box, radio button or check item is on. */
  checked?: boolean | "mixed";
  /** Whether a toggle button is down. */
  pressed?: boolean;
  /** Whether a row, tab or menu item is selected. Giving this says that it can be. */
  selected?: boolean;
  /** Whether what it opens is open. Giving this says that it opens something. */
  expanded?: boolean;
  /** Whether its text or value is only for reading. */
  readOnly?: boolean;
  /** Whether its text is a password. Input methods then stay out, and `text` must hold only what is shown. */
  secret?: boolean;
  /** Whether what was entered in it is wrong. */
  invalid?: boolean;
  /** Whether Enter clicks it. */
  default?: boolean;
  /** Which way it runs. */
  orientation?: "horizontal" | "vertical";
  /** How deep a row lies in its tree, from 1. */
  level?: number;
  /** The key that works it, such as `"Ctrl+S"`. */
  hotkey?: string;
  /** What it shows while it is empty. */
  placeholder?: string;
  /** The number that it shows. */
  value?: AccessibleValue;
  /** The text that it shows. */
  text?: string | AccessibleText;
  /** What can be done with it, such as `{ click: () => this.activate() }`. The first is the usual one. */
  actions?: Readonly<Record<string, () => void>>;
  /** What it paints that are not widgets, such as rows. */
  parts?: AccessibleParts;
}

/** A number in a range. */
export interface AccessibleValue {
  /** The number. */
  current: number;
  /** The least that it can be. */
  min: number;
  /** The most that it can be. */
  max: number;
  /** How far an arrow key moves it. */
  step?: number;
  /** How to say it, such as `"3 stars"`. */
  text?: string;
  /** Changes it as the user would. */
  set?(value: number): void;
}

/** A text that is read piece by piece. Offsets count code points. */
export interface AccessibleText {
  /** How long it is. */
  length: number;
  /** Where the caret is, if it has one. */
  caret?: number;
  /** Where the other end of the selection is. By default at the caret. */
  anchor?: number;
  /** A piece of it. */
  read(start: number, end: number): string;
  /** The line on the screen that holds an offset, with its line end. Without this the text is one line. */
  lineAt?(offset: number): TextRange;
  /** Where a character is in the widget, if it is in view. */
  boundsAt?(offset: number): Rect | undefined;
  /** The character at a point of the widget. */
  offsetAt?(point: Point): number;
  /** Moves the selection and the caret. */
  select?(anchor: number, caret: number): void;
  /** Edits it as the user would. */
  replace?(start: number, end: number, text: string): void;
  /** Tells of each change. Without this, the old text and the new are compared whole. */
  watch?(handler: (change: AccessibleTextChange) => void): Subscription;
}

/** A change of an {@linkcode AccessibleText}. */
export interface AccessibleTextChange {
  /** Where it began, in code points. */
  start: number;
  /** How many code points went. */
  removed: number;
  /** The text that went, or if that is very long, its beginning. */
  removedText: string;
  /** How many code points came. */
  inserted: number;
}

/** The parts of a widget, described only when they are asked for. */
export interface AccessibleParts {
  /** How many there are. */
  count: number;
  /** Describes one. */
  get(index: number): AccessiblePart;
  /** The one that the keyboard is on. */
  active?: number;
  /** Those in view. By default all. */
  shown?: { start: number; end: number };
  /** Whether several can be selected at once. */
  multiple?: boolean;
  /** How many are selected, and the index of the nth of those. */
  selection?: { count: number; get(nth: number): number };
  /** Selects or deselects one as the user would. */
  select?(index: number, selected: boolean): void;
  /** Scrolls one into view. */
  reveal?(index: number): void;
  /** The titles of the columns, where each part is a row whose own parts are cells. */
  columns?: readonly string[];
}

/** Something that a widget paints and that a user takes for a thing of its own: a row, a cell or a link. */
export interface AccessiblePart extends AccessibleInfo {
  /** What kind of thing it is, by its ARIA name. */
  role: string;
  /** What it says. */
  name: string;
  /** Where it is in the widget, in device pixels. It may lie outside while it is scrolled out of view. */
  bounds: Rect;
  /** In a tree, the index of the row that it lies under. */
  parentIndex?: number;
  /** What tells it from the others when they move. By default its index. */
  key?: unknown;
}
