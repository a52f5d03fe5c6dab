export { TextInput, type TextInputEvents, type TextInputOptions } from "../src/controls/text/text_input.ts";
export { TextEditor } from "../src/controls/text/text_editor.ts";
export type {
  TextAppendOptions,
  TextEditorEvents,
  TextEditorOptions,
  TextPosition,
} from "../src/controls/text/text_editor_options.ts";
export type { Highlighter, HighlightLine, HighlightRange } from "../src/controls/text/coloring.ts";
