/**
 * A tabbed text editor, built from the toolkit's public API alone. See docs/editor.md.
 *
 * Usage: deno run --allow-ffi --allow-read --allow-write --allow-env --allow-sys=uid main.ts [FILE...]
 * @module
 */
import { App, BackgroundFiles, DisplayError, GC, Image, LibraryError, LIGHT_THEME } from "../../mod.ts";
import { EditorWindow } from "./editor_window.ts";
import { stateFolders, useDisk } from "./files/paths.ts";
import { Settings } from "./files/settings.ts";

/** By the shell's custom, 128 plus the signal's number. */
const SIGNAL_EXIT_CODES = [["SIGHUP", 129], ["SIGINT", 130], ["SIGTERM", 143]] as const;
/** How long a save that is under way may take to finish, once the editor has been told to end. */
const LAST_WRITE_MS = 3000;

let ending = false;

function refuseToStart(reason: string): never {
  console.error(reason);
  Deno.exit(1);
}

async function openApp(): Promise<App> {
  // Asked now, since a prompt in the middle of a rescue would have nobody to answer it.
  if (stateFolders().length === 0) {
    refuseToStart(
      "Cannot keep unsaved text safe: run the editor with --allow-ffi --allow-read --allow-write. " +
        "Grants limited to some paths must include /tmp or the state folder.",
    );
  }
  try {
    return await App.open({ name: "x11wb-editor" });
  } catch (error) {
    if (error instanceof DisplayError || error instanceof LibraryError) refuseToStart(error.message);
    throw error;
  }
}

/** Lines of text and a caret on a page. */
function drawIcon(): Image {
  const icon = new Image(48, 48, { format: "rgba" });
  const gc = new GC({ foreground: LIGHT_THEME.accent });
  icon.fillRectangle(gc, 0, 0, 48, 48);
  gc.foreground = LIGHT_THEME.surface;
  icon.fillRectangle(gc, 9, 6, 30, 36);
  gc.foreground = LIGHT_THEME.mutedText;
  for (const [line, width] of [18, 18, 12, 9].entries()) icon.fillRectangle(gc, 15, 12 + 6 * line, width, 3);
  gc.foreground = LIGHT_THEME.accent;
  icon.fillRectangle(gc, 27, 27, 3, 9);
  return icon;
}

/** Rescues all unsaved text, and then ends the process. */
async function endAtOnce(window: EditorWindow, cause: string, exitCode: number): Promise<void> {
  // A logout brings several causes in a row, and the second must not cut short the wait below.
  if (ending) return;
  ending = true;
  const { documents } = window;
  const reports = documents.flatMap((document) => document.rescue() ?? []);
  try {
    console.error([`The editor ends: ${cause}.`, ...reports].join("\n"));
  } catch { /* After SIGHUP there may be no terminal to print on. */ }
  Deno.exitCode = exitCode;
  const writes = documents.flatMap((document) => document.writing ?? []);
  if (writes.length > 0) {
    // A file with hard links is written in place, and should not be left half done.
    window.dispose();
    await Promise.race([Promise.allSettled(writes), new Promise((resolve) => setTimeout(resolve, LAST_WRITE_MS))]);
  }
  Deno.exit();
}

// Read on another thread while the display opens.
const settings = new Settings();
await using app = await openApp();
const window = new EditorWindow(app, drawIcon(), settings);

app.on("error", (error) => window.showFault(error));
// By default these two would end the process, and the unsaved text with it.
addEventListener("error", (event) => {
  event.preventDefault();
  window.showFault(event.error);
});
addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  window.showFault(event.reason);
});
app.on("disconnect", () => endAtOnce(window, "the X server has gone", 1));
for (const [signal, exitCode] of SIGNAL_EXIT_CODES) {
  Deno.addSignalListener(signal, () => endAtOnce(window, `it received ${signal}`, exitCode));
}

const files = new BackgroundFiles();
await window.start(Deno.args);
// Starting its thread takes a moment, so the text goes on screen first, unless the user is quicker.
const useFiles = (): void => useDisk(files);
app.sync().then(useFiles, () => {});
window.on("keydown", useFiles);
window.on("pointerdown", useFiles);
await app.run();
// When the editor ends at once, a save may still be using it.
if (!ending) files.dispose();
