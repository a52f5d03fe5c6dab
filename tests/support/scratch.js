/** A temporary folder that `using` removes. Its path has no symbolic link in it. */
export function scratchFolder() {
  const path = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "x11wb-" }));
  return { path, [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }) };
}

let lasting;

/** The path of a temporary folder that lasts as long as the test file. */
export function scratch() {
  if (!lasting) addEventListener("unload", () => lasting[Symbol.dispose]());
  return (lasting ??= scratchFolder()).path;
}
