import { mustRun } from "../../support/programs.js";
import { scratchFolder } from "../../support/scratch.js";

/** A folder that is removed afterwards. */
export function scratch() {
  const folder = scratchFolder();
  const { path } = folder;
  Deno.chmodSync(path, 0o755);
  return {
    path,
    write(name, content, mode = 0o644) {
      Deno.writeTextFileSync(`${path}/${name}`, content);
      Deno.chmodSync(`${path}/${name}`, mode);
      return `${path}/${name}`;
    },
    read: (name) => Deno.readTextFileSync(`${path}/${name}`),
    list: (name = "") => [...Deno.readDirSync(`${path}/${name}`)].map((entry) => entry.name).sort(),
    [Symbol.dispose]() {
      new Deno.Command("chmod", { args: ["-R", "u+w", path] }).outputSync();
      folder[Symbol.dispose]();
    },
  };
}

/** Runs child.js, which is never root, with a limit in bytes on the size of files. Gives what it prints. */
export async function runChild(args, { env = {}, sizeLimit = "" } = {}) {
  const script = new URL("child.js", import.meta.url).href;
  // Deno would write its code cache in the background, and the limit could kill it there.
  const all = ["run", "-A", "--no-lock", "--no-code-cache", script, String(sizeLimit), ...args];
  return JSON.parse(await mustRun(Deno.execPath(), all, { env }));
}
