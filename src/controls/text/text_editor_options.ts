import type { TextRange } from "../../text/boundaries.ts";
import type { TextBuffer } from "../../text/text_buffer.ts";
import type { TextSelection } from "../../text/undo_history.ts";
import type { WidgetOptions } from "../../ui/widget_options.ts";
import type { Highlighter } from "./editor/coloring.ts";
import type { LabelColor } from "./spans.ts";

/** How to make a {@linkcode TextEditor}. Each of these but `border` is also a property. */
export interface TextEditorOptions extends WidgetOptions {
  /** The text to edit. Several editors can share one buffer, and none disposes it. */
  buffer?: TextBuffer;
  /** The text of a new buffer, in place of `buffer`. */
  text?: string;
  /** Whether lines are numbered. False by default. */
  lineNumbers?: boolean;
  /** Whether long lines break between words to fit. False by default. */
  wrap?: boolean;
  /** Columns from one tab stop to the next. 4 by default. */
  tabWidth?: number;
  /** Whether Tab types spaces. False by default. */
  insertSpaces?: boolean;
  /** Whether the user can only select and copy. */
  readOnly?: boolean;
  /** By default that of the theme's monospaced font. */
  fontFamily?: string;
  /** In points. By default that of the theme's monospaced font. */
  fontSize?: number;
  /** Gives the colours of a line's text. */
  highlight?: Highlighter;
  /** Gives the colours behind a line's text, such as those of search matches. */
  marks?: Highlighter;
  /** Whether it has an outline and a focus ring, as suits a form. False by default. */
  border?: boolean;
}

/** A place in a text. Both numbers count from 0. */
export interface TextPosition {
  /** The line. */
  readonly line: number;
  /** How many UTF-16 units of the line come before it. */
  readonly column: number;
}

/** The events of a {@linkcode TextEditor}. */
export interface TextEditorEvents {
  /** The user edited the text. The buffer's own `change` event tells of every edit, and what it was. */
  change: void;
  /** The caret or the selection moved, whoever moved it. */
  selectionchange: TextSelection & TextRange;
  /** The user pressed Insert, which set `overwrite` to this. */
  overwritechange: boolean;
}

/** Options of {@linkcode TextEditor.append}. */
export interface TextAppendOptions {
  /** The colour of the text. By default the theme's text colour. */
  color?: LabelColor;
  /** The most lines to keep: the oldest are dropped. No limit by default. */
  maxLines?: number;
}
