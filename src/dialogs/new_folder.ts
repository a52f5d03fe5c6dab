import type { Window } from "../app/window.ts";
import { word } from "../base/words.ts";
import type { BackgroundFiles } from "../files/background_files.ts";
import { describeError, joinPath } from "./folders.ts";
import { inputBox } from "./standard_dialogs.ts";

/** Asks for a name until a folder of that name has been made in `parent`, and resolves to its path. */
export async function askForNewFolder(
  owner: Window,
  disk: BackgroundFiles,
  parent: string,
): Promise<string | undefined> {
  const name = await inputBox(owner, {
    title: word("New Folder"),
    message: word("Folder name"),
    acceptLabel: word("C_reate"),
    validate: async (name) => {
      if (name.trim() === "") return word("Enter a name.");
      if (name.includes("/")) return word("A name cannot contain “/”.");
      const path = joinPath(parent, name);
      try {
        await disk.mkdir(path);
      } catch (error) {
        return word("Cannot create it: {reason}.", { reason: describeError(error, path) });
      }
    },
  });
  return name === undefined ? undefined : joinPath(parent, name);
}
