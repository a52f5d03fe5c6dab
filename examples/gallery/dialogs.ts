import {
  Button,
  colorDialog,
  Column,
  Dialog,
  folderDialog,
  fontDialog,
  formatColor,
  GroupBox,
  inputBox,
  Label,
  messageBox,
  openFileDialog,
  RadioGroup,
  Row,
  saveFileDialog,
  type Widget,
  type Window,
} from "../../mod.ts";

const filters = [{ name: "All files", extensions: ["*"] }, { name: "Source code", extensions: ["ts", "js"] }];

function exportDialog(owner: Window): Promise<string | undefined> {
  const format = new RadioGroup(["_PNG", "_SVG", "P_DF"], { value: "PNG" });
  const dialog = new Dialog<string | undefined>(owner, {
    title: "Export",
    minWidth: 300,
    content: new Column([new Label("_Format", { for: format, bold: true }), format]),
    buttons: [
      { label: "_Cancel", cancel: true },
      { label: "_Export", default: true, command: (): void => dialog.finish(format.value) },
    ],
  });
  return dialog.result;
}

/** A button for each dialog. What the dialog resolves to goes in the status bar. */
export function dialogsPage(owner: Window, say: (text: string) => void): Widget {
  const group = (title: string, dialogs: Record<string, () => Promise<unknown>>): Widget => {
    const buttons = Object.entries(dialogs).map(([label, ask]) =>
      new Button(label, { command: async () => say(`Result: ${await ask() ?? "cancelled"}`) })
    );
    return new GroupBox(title, new Row(buttons));
  };
  return new Column([
    group("Messages", {
      _Information: () => messageBox(owner, { message: "The export has finished." }),
      _Question: () =>
        messageBox(owner, {
          kind: "question",
          message: "Save the changes to “notes.txt”?",
          detail: "If you do not, what you wrote in the last five minutes will be lost.",
          buttons: ["discard", "cancel", "save"],
          default: "save",
        }),
      _Warning: () =>
        messageBox(owner, { kind: "warning", message: "The disk is nearly full.", detail: "12 MB are left." }),
      E_rror: () =>
        messageBox(owner, {
          kind: "error",
          message: "Cannot print",
          detail: "The printer is off.",
          buttons: ["cancel", "retry"],
        }),
    }),
    group("Values", {
      _Text: () =>
        inputBox(owner, {
          title: "Rename",
          message: "New name",
          value: "notes.txt",
          validate: (text) => text.trim() ? undefined : "Enter a name.",
        }),
      _Colour: () => colorDialog(owner).then((color) => color === undefined ? color : formatColor(color)),
      Fo_nt: () => fontDialog(owner),
      "_Your Own": () => exportDialog(owner),
    }),
    group("Files", {
      _Open: () => openFileDialog(owner, { filters }),
      "Open _Many": () => openFileDialog(owner, { filters, multiple: true }),
      _Save: () => saveFileDialog(owner, { filters, name: "notes.txt" }),
      Fol_der: () => folderDialog(owner),
    }),
  ], { padding: 16, gap: 16 });
}
