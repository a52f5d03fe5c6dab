/**
 * All that the editor asks the user. Wherever an answer could lose text, Enter gives the one that does not.
 * @module
 */
import { inputBox, messageBox, saveFileDialog, type TextEncoding, UnencodableError } from "../../mod.ts";
import type { Document } from "./document.ts";
import type { EditorWindow } from "./editor_window.ts";
import { FileError } from "./files/file_error.ts";
import { nameOf } from "./files/paths.ts";
import { discardRescue, type Rescue, restoreRescue } from "./files/rescue.ts";
import { placeOf, type SaveOptions, TextFile } from "./files/text_file.ts";

const DISCARD = { id: "discard", label: "_Discard" } as const;

/** Asks what to do with unsaved text before its tab closes. */
export async function askAboutUnsaved(document: Document): Promise<"save" | "discard" | "cancel"> {
  if (document.disposed) return "cancel";
  document.focus();
  return await messageBox(document.owner, {
    title: "Unsaved Changes",
    kind: "warning",
    message: `Save the changes to "${document.title}"?`,
    detail: "If you discard them, they are lost for good.",
    buttons: [DISCARD, "cancel", "save"],
    default: "save",
  });
}

/** Asks for a name and saves under it. Resolves to whether the text was saved. */
export async function saveAs(document: Document): Promise<boolean> {
  if (document.disposed) return false;
  const { owner } = document;
  document.focus();
  const path = await saveFileDialog(owner, { folder: owner.folder, name: document.file.name ?? document.title });
  if (path === undefined || document.disposed) return false;
  const place = await owner.deferKeysFor(placeOf(path));
  const holder = await owner.deferKeysFor(owner.findDocument(place));
  if (document.disposed) return false;
  if (holder && holder !== document) {
    await owner.showError(`"${nameOf(path)}" is open in another tab.`, "Close that tab first, or choose another name.");
    return false;
  }
  // The dialog has asked about replacing a file that is there.
  return await attemptSave(document, { path, overwrite: place.version !== undefined });
}

/** Explains why a save failed, and tries again if the user's answer allows. Resolves to whether the text was saved. */
export async function resolveFailedSave(
  document: Document,
  error: unknown,
  options: SaveOptions = {},
): Promise<boolean> {
  if (document.disposed) return false;
  document.focus();
  document.note("Not saved");
  if (error instanceof UnencodableError) {
    const { askToChangeEncoding } = await document.owner.loadEncodings();
    return await askToChangeEncoding(document, error) && attemptSave(document, options);
  }
  if (!(error instanceof FileError)) throw error;
  const name = nameOf(options.path ?? document.title);
  const obstacle = describeObstacle(error, name);
  const another = { id: "saveAs", label: "Save _As…" } as const;
  const answer = await messageBox(document.owner, {
    ...obstacle ?? { title: "Not Saved", message: `"${name}" was not saved.`, detail: error.message },
    kind: obstacle ? "warning" : "error",
    buttons: obstacle ? [{ id: "overwrite", label: "_Overwrite" }, another, "cancel"] : [another, "ok"],
    default: obstacle ? "cancel" : "ok",
  });
  if (answer === "saveAs") return saveAs(document);
  if (answer !== "overwrite") return false;
  return attemptSave(document, { ...options, [error.reason === "readOnly" ? "replaceReadOnly" : "overwrite"]: true });
}

/** Reads a tab's file again, having asked if that loses changes. With no encoding, the one that the user chose stays. */
export async function reload(document: Document, encoding?: TextEncoding): Promise<void> {
  const { owner } = document;
  await document.finishSaving();
  if (document.disposed) return;
  const { file } = document;
  const { version } = await owner.deferKeysFor(placeOf(file.path!));
  if (document.disposed) return;
  if (version === undefined) {
    return owner.showError(`"${document.title}" was not reloaded.`, "The file is not on disk.");
  }
  if (document.modified) {
    const answer = await messageBox(owner, {
      title: "Reload",
      kind: "warning",
      message: `Discard the changes to "${document.title}" and read it again?`,
      buttons: [DISCARD, "cancel"],
      default: "cancel",
    });
    if (answer !== "discard") return;
  }
  let edited = false;
  using _watching = file.buffer.on("change", ({ cause }) => edited ||= cause !== "load");
  try {
    const fresh = await owner.deferKeysFor(TextFile.open(file.path!, { encoding: encoding ?? file.chosenEncoding }));
    if (document.disposed || document.file !== file || edited) {
      fresh[Symbol.dispose]();
      return document.note("Not reloaded, as it was edited meanwhile");
    }
    const { line, column } = document.caretPlace;
    document.setFile(fresh);
    await goTo(document, line, column);
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    await owner.showError(`"${document.title}" was not reloaded.`, error.message);
  }
}

/** Offers each of some rescues: those of `document`'s file, or with no document, those of untitled text. */
export async function offerRescues(
  owner: EditorWindow,
  rescues: readonly Rescue[],
  document: Document | undefined,
): Promise<void> {
  for (const rescue of rescues) {
    if (owner.disposed || document?.disposed) return;
    document?.focus();
    const changed = document !== undefined && rescue.version !== document.file.place?.version;
    const answer = await messageBox(owner, {
      title: "Rescued Text",
      kind: "question",
      message: `Restore the unsaved text of ${document ? `"${document.title}"` : "an untitled tab"}?`,
      detail: `It was rescued when the editor had to end, on ${new Date(rescue.time).toLocaleString()}.` +
        (changed ? " The file has changed since." : ""),
      buttons: [DISCARD, { id: "cancel", label: "_Not Now" }, { id: "restore", label: "_Restore" }],
      default: "restore",
    });
    if (answer === "discard") discardRescue(rescue);
    if (answer === "restore") await restore(owner, rescue, document);
  }
}

/** Asks for a line, and perhaps a column, and moves the caret there. */
export async function goToLine(document: Document): Promise<void> {
  const { owner, editor } = document;
  const parse = (text: string) => /^\s*0*([1-9]\d{0,14})(?:\s*:\s*0*([1-9]\d{0,14}))?\s*$/.exec(text);
  const answer = await inputBox(owner, {
    title: "Go to Line",
    message: `Line, from 1 to ${editor.buffer.lineCount}:`,
    value: String(editor.caretPosition.line + 1),
    acceptLabel: "_Go",
    validate: (text) => parse(text) ? undefined : "Type a line, such as 12, or a line and column, such as 12:5.",
  });
  if (answer === undefined || editor.disposed) return;
  const [, line, column = "1"] = parse(answer)!;
  editor.focus();
  await goTo(document, Number(line) - 1, Number(column) - 1);
}

/** Moves the caret once its line has loaded, ahead of any key that is typed meanwhile. */
async function goTo(document: Document, line: number, column: number): Promise<void> {
  const { owner, editor } = document;
  const { buffer } = editor;
  if (buffer.loading && line >= buffer.lineCount - 1) {
    const loaded = buffer.loaded.catch(() => {});
    const holdKeys = (): unknown => owner.disposed || owner.deferKeys(loaded);
    // Keys are held for a second at most, so each slice of the load holds them anew, and a disk that hangs does not.
    using _holding = buffer.on("statuschange", holdKeys);
    holdKeys();
    await loaded;
  }
  if (!editor.disposed && editor.buffer === buffer) document.caretPlace = { line, column };
}

async function attemptSave(document: Document, options: SaveOptions): Promise<boolean> {
  try {
    await document.write(options);
    return true;
  } catch (error) {
    return resolveFailedSave(document, error, options);
  }
}

/** The words for a failure that the user may overrule. */
function describeObstacle({ reason }: FileError, name: string) {
  switch (reason) {
    case "changed":
      return {
        title: "File Changed",
        message: `Another program has changed "${name}".`,
        detail: "If you overwrite the file, that program's changes are lost.",
      };
    case "exists":
      return { title: "File Exists", message: `"${name}" exists already.`, detail: "Overwriting it loses its text." };
    case "readOnly":
      return { title: "Read-Only File", message: `"${name}" is read-only.`, detail: "Overwriting it keeps it so." };
  }
}

async function restore(owner: EditorWindow, rescue: Rescue, document: Document | undefined): Promise<void> {
  try {
    const rescued = await owner.deferKeysFor(restoreRescue(rescue));
    if (owner.disposed) return;
    // If the file's own tab has text to lose, this gets a tab without a name.
    const tab = document && !document.disposed && !document.modified && rescued.place ? document : undefined;
    // The path is the one that the user opened it by, which may be a link's.
    const file = new TextFile(rescued.buffer, tab && { ...tab.file.place!, version: rescue.version });
    file.encodingSource = rescued.encodingSource;
    if (tab) tab.setFile(file, rescue);
    else owner.add(file).restoredFrom = rescue;
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    await owner.showError("The text was not restored.", error.message);
  }
}
