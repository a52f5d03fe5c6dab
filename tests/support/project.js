/** The project's folder, with a final slash. */
export const ROOT = decodeURIComponent(new URL("../../", import.meta.url).pathname);

/** The files under a folder of the project, as paths from its root. */
export function filesUnder(folder) {
  return [...Deno.readDirSync(ROOT + folder)].flatMap(({ name, isDirectory }) =>
    isDirectory ? filesUnder(`${folder}/${name}`) : [`${folder}/${name}`]
  ).sort();
}

/** Runs a command to its end. */
export async function run(command, args, options = {}) {
  const env = { NO_COLOR: "1", ...options.env };
  const { code, stdout, stderr } = await new Deno.Command(command, { args, cwd: ROOT, stdin: "null", ...options, env })
    .output();
  return { code, stdout: new TextDecoder().decode(stdout), stderr: new TextDecoder().decode(stderr) };
}

/** Runs a command that must succeed, and returns its output. */
export async function mustRun(command, args, options) {
  const { code, stdout, stderr } = await run(command, args, options);
  if (code !== 0) throw new Error(`${command} ${args.join(" ")} exited with ${code}:\n${stderr}${stdout}`);
  return stdout;
}

/** A temporary folder that `await using` removes. */
export async function scratchFolder() {
  const path = await Deno.makeTempDir({ prefix: "x11wb-" });
  return { path, [Symbol.asyncDispose]: () => Deno.remove(path, { recursive: true }) };
}
