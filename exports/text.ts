export { TextInput, type TextInputEvents, type TextInputOptions } from "../src/controls/text/text_input.ts";
export { TextEditor, type TextEditorEvents, type TextEditorOptions } from "../src/controls/text/text_editor.ts";
export type { Highlighter, HighlightLine, HighlightRange, TextPosition } from "../src/controls/text/text_editor.ts";
