import { ROOT } from "./project.js";
import { scratch } from "./scratch.js";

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

/** Runs a tool that must succeed on a display, and returns its output. */
export function runOn(display, command, ...args) {
  return mustRun(command, args.map(String), { env: { DISPLAY: display.name, LC_ALL: "C.UTF-8" } });
}

const compiled = new Map();

/** The path of a C file's program, which is compiled once for each test file. */
export function compileC(source, ...flags) {
  if (!compiled.has(source)) {
    const program = `${scratch()}/compiled${compiled.size}`;
    const { success, stderr } = new Deno.Command("cc", { args: ["-O2", source, "-o", program, ...flags] }).outputSync();
    if (!success) throw new Error(`Cannot compile ${source}:\n${new TextDecoder().decode(stderr)}`);
    compiled.set(source, program);
  }
  return compiled.get(source);
}
