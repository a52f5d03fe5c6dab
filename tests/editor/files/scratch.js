import assert from "node:assert/strict";

/** A folder that is removed afterwards. */
export function scratch() {
  const path = Deno.realPathSync(Deno.makeTempDirSync());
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
      Deno.removeSync(path, { recursive: true });
    },
  };
}

/** Runs child.js, which is never root, with a limit in bytes on the size of files. Gives what it prints. */
export async function runChild(args, { env = {}, sizeLimit = "" } = {}) {
  const script = new URL("child.js", import.meta.url).href;
  const { stdout, stderr, success } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "--no-lock", script, String(sizeLimit), ...args],
    env,
  }).output();
  assert.ok(success, new TextDecoder().decode(stderr));
  return JSON.parse(new TextDecoder().decode(stdout));
}
