// The desktop's own file dialog, through its portal.

import { cString } from "../../ffi/memory.ts";
import { LibraryError } from "../../ffi/library.ts";
import { RUNTIME } from "../app/runtime.ts";
import { CORE } from "../app/window_core.ts";
import { checkString } from "../base/checks.ts";
import { askPortal, portal, type Response } from "../dbus/portal.ts";
import { sessionBus } from "../dbus/session.ts";
import { BusError, Variant } from "../dbus/values.ts";
import type { Dialog } from "./dialog.ts";
import { checkFilters, endingsOf, pathOfUrl } from "./file_names.ts";
import type { Mode } from "./file_verdict.ts";
import { resolvePath, workingFolder } from "./folders.ts";
import type { FileFilter, OpenFileDialogOptions, SaveFileDialogOptions } from "./standard_dialogs.ts";

type Options = OpenFileDialogOptions & SaveFileDialogOptions;

const FILE_CHOOSER = portal("FileChooser");

/** The user is waiting, and the toolkit's dialog will do. */
const PATIENCE_MS = 3000;

/** Earlier portals ignore the wish for a folder. */
const FIRST_VERSION_WITH_FOLDERS = 3;
const GLOB = 0;

/** The portal's patterns mind the case, and ours do not. */
function globFor(ending: string): string {
  const pieces = Array.from(ending, (letter) => {
    if ("*?[\\".includes(letter)) return `\\${letter}`;
    const capital = letter.toUpperCase();
    return capital !== letter && capital.length === letter.length ? `[${letter}${capital}]` : letter;
  });
  return `*${pieces.join("")}`;
}

function toPortalFilter(filter: FileFilter): unknown {
  return [filter.name, endingsOf(filter).map((ending) => [GLOB, globFor(ending)])];
}

function portalOptions(mode: Mode, options: Options): Record<string, Variant> {
  const folder = resolvePath(checkString(options.folder ?? ".", "start in the folder"), workingFolder());
  const filters = mode === "folder" ? [] : checkFilters(options.filters ?? []).map(toPortalFilter);
  const name = mode === "save" ? checkString(options.name ?? "", "suggest the name") : "";
  const label = checkString(options.acceptLabel ?? "", "label a dialog's button with");
  return {
    modal: new Variant("b", true),
    current_folder: new Variant("ay", cString(folder)),
    ...mode === "open" && { multiple: new Variant("b", options.multiple === true) },
    ...mode === "folder" && { directory: new Variant("b", true) },
    ...filters.length > 0 && { filters: new Variant("a(sa(us))", filters) },
    ...name !== "" && { current_name: new Variant("s", name) },
    ...label !== "" && { accept_label: new Variant("s", label) },
  };
}

/** Resolves to the portal's response, or to undefined if it has no such dialog. */
async function ask(standIn: Dialog<string[]>, mode: Mode, options: Options): Promise<Response | undefined> {
  const request = {
    remote: FILE_CHOOSER,
    member: mode === "save" ? "SaveFile" : "OpenFile",
    parent: standIn[CORE].owner?.id,
    subject: standIn.title,
    options: portalOptions(mode, options),
    withdrawn: standIn.result,
  };
  const { loop } = standIn.app[RUNTIME];
  const bus = await sessionBus(loop);
  const version = await bus.getProperty(FILE_CHOOSER, "version", "u", { timeout: PATIENCE_MS, background: true });
  if (standIn.disposed || (mode === "folder" && version < FIRST_VERSION_WITH_FOLDERS)) return undefined;
  return await askPortal(loop, bus, request);
}

/**
 * Has the desktop ask for files, and ends the hidden `standIn` with the answer. It is left open if the desktop cannot
 * ask. Closing it closes the desktop's dialog.
 */
export async function chooseOnDesktop(standIn: Dialog<string[]>, mode: Mode, options: Options): Promise<void> {
  if (standIn.disposed) return;
  const response = await ask(standIn, mode, options).catch((error) => {
    if (!(error instanceof BusError || error instanceof LibraryError)) throw error;
  });
  if (!response) return;
  // GTK's dialog reports Escape as a failure.
  if (response.outcome !== "done") return standIn.dispose();
  const paths = (response.results.get("uris")?.as("as") ?? []).flatMap((uri) => pathOfUrl(uri) ?? []);
  if (paths.length > 0) standIn.finish(paths);
  else standIn.dispose();
}
