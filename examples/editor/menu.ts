import type { MenuItemOptions } from "../../mod.ts";

function item(label: string, command: string, hotkey: string | undefined, tooltip: string): MenuItemOptions {
  return { label, command, hotkey, tooltip };
}

/** The menu bar. Its commands are those of the window, of the current document and of the focused text widget. */
export const MENU: readonly MenuItemOptions[] = [{
  label: "_File",
  items: [
    item("_New", "new", "Ctrl+N", "Start an untitled text in a new tab"),
    item("_Open…", "open", "Ctrl+O", "Open files in new tabs"),
    { label: "Open _Recent", dynamic: "recentFiles", tooltip: "Open a file that was used lately" },
    "separator",
    item("_Save", "save", "Ctrl+S", "Save this tab's text to its file"),
    item("Save _As…", "saveAs", "Ctrl+Shift+S", "Save this tab's text under another name"),
    item("Save A_ll", "saveAll", undefined, "Save every tab that has unsaved changes"),
    { label: "_Encoding for Saving", dynamic: "saveEncodings", tooltip: "Choose the encoding that the next save uses" },
    "separator",
    item("Reloa_d", "reload", undefined, "Read the file from disk again"),
    { label: "Reload _With Encoding", dynamic: "reloadEncodings", tooltip: "Read the file in another encoding" },
    "separator",
    item("_Close", "close", "Ctrl+W", "Close this tab"),
    item("_Quit", "quit", "Ctrl+Q", "Close every tab and the editor"),
  ],
}, {
  label: "_Edit",
  items: [
    item("_Undo", "undo", "Ctrl+Z", "Take back the last change"),
    item("_Redo", "redo", "Ctrl+Shift+Z", "Make the change that was last undone again"),
    "separator",
    item("Cu_t", "cut", "Ctrl+X", "Move the selection to the clipboard"),
    item("_Copy", "copy", "Ctrl+C", "Copy the selection to the clipboard"),
    item("_Paste", "paste", "Ctrl+V", "Insert the clipboard's text"),
    item("_Delete", "delete", undefined, "Delete the selection"),
    "separator",
    item("Select _All", "selectAll", "Ctrl+A", "Select all the text"),
  ],
}, {
  label: "_Search",
  items: [
    item("_Find…", "find", "Ctrl+F", "Search this tab's text"),
    item("Find _Next", "findNext", "F3", "Select the next match"),
    item("Find _Previous", "findPrevious", "Shift+F3", "Select the previous match"),
    item("_Replace…", "replace", "Ctrl+H", "Search for text and replace it"),
    "separator",
    item("_Go to Line…", "goToLine", "Ctrl+G", "Move the caret to a line by its number"),
  ],
}, {
  label: "_View",
  items: [
    item("_Larger Text", "largerText", "Ctrl++", "Make the font larger"),
    item("_Smaller Text", "smallerText", "Ctrl+-", "Make the font smaller"),
    item("_Usual Text Size", "usualText", "Ctrl+0", "Go back to the usual font size"),
    "separator",
    item("_Wrap Lines", "wrap", "Alt+Z", "Break long lines to fit the window, without changing the text"),
    item("Line _Numbers", "lineNumbers", undefined, "Number the lines"),
    item("_Dark Theme", "darkTheme", undefined, "Show light text on a dark background"),
  ],
}];
