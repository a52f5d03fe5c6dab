import { fileURLToPath } from "node:url";

/** The project's folder, with a final slash. */
export const ROOT: string = fileURLToPath(new URL("../../", import.meta.url));

/** The source of each entry point, as a path from the project's folder, by the name of its file in the release. */
export type Entries = Record<string, string>;

/** Runs a command in the project's folder, and throws what it printed if it fails. */
export async function run(command: string, ...args: string[]): Promise<void> {
  const { success, stderr } = await new Deno.Command(command, { args, cwd: ROOT }).output();
  if (!success) throw new Error(`${command} ${args.join(" ")} failed:\n${new TextDecoder().decode(stderr)}`);
}
