export { TextInput, type TextInputEvents, type TextInputOptions } from "../src/controls/text/text_input.ts";
export { TextEditor } from "../src/controls/text/text_editor.ts";
export type {
  TextAppendOptions,
  TextEditorEvents,
  TextEditorOptions,
  TextPosition,
} from "../src/controls/text/text_editor_options.ts";
export type { Highlighter, HighlightLine, HighlightRange } from "../src/controls/text/editor/coloring.ts";
export { NumberInput, type NumberInputEvents, type NumberInputOptions } from "../src/controls/text/number_input.ts";
export type { LabelEvents } from "../src/controls/label.ts";
export type { LabelSpan } from "../src/controls/text/spans.ts";
