export type { TextRange } from "../src/text/boundaries.ts";
export { type TextEncoding, UnencodableError } from "../src/text/encoding.ts";
export { TextBuffer } from "../src/text/text_buffer.ts";
export type { TextBufferEvents, TextChange, TextEditOptions } from "../src/text/text_buffer.ts";
export type { TextLoadOptions } from "../src/text/loading.ts";
export { copyFileAttributes, guessEncoding, type GuessEncodingOptions } from "../src/files/mod.ts";
export { TextSearch } from "../src/text/text_search.ts";
export type { TextFindOptions, TextMatch, TextScanOptions, TextSearchOptions } from "../src/text/text_search.ts";
export type { TextFormat, TextSnapshot } from "../src/text/transcoding.ts";
export type { TextSelection, UndoOptions } from "../src/text/undo_history.ts";
export { Dialog, type DialogButton, type DialogOptions } from "../src/dialogs/dialog.ts";
export {
  colorDialog,
  type ColorDialogOptions,
  type FileFilter,
  folderDialog,
  type FolderDialogOptions,
  fontDialog,
  type FontDialogOptions,
  inputBox,
  type InputBoxOptions,
  messageBox,
  type MessageBoxOptions,
  type MessageButton,
  openFileDialog,
  type OpenFileDialogOptions,
  saveFileDialog,
  type SaveFileDialogOptions,
} from "../src/dialogs/standard_dialogs.ts";
export { type BackgroundFile, BackgroundFiles } from "../src/files/background_files.ts";
