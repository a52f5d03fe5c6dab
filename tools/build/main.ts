/** Makes the release: a folder to serve from a URL, and the same files as an npm tarball. */
import { basename, resolve } from "node:path";
import config from "../../deno.json" with { type: "json" };
import { bundleCode } from "./code.ts";
import { run } from "./project.ts";
import { bundleTypes } from "./types.ts";

/** The name of an entry point's file in the release, without its ending. */
function fileOf(entryPoint: string): string {
  return entryPoint === "." ? "mod" : basename(entryPoint);
}

function manifest(): string {
  const exports = Object.fromEntries(
    Object.keys(config.exports).map((entryPoint) => {
      const file = fileOf(entryPoint);
      return [entryPoint, { types: `./${file}.d.ts`, default: `./${file}.js` }];
    }),
  );
  const { name, version, license } = config;
  const description = "A desktop toolkit for Deno on X11";
  return JSON.stringify({ name, version, description, license, type: "module", exports }, null, 2) + "\n";
}

async function build(output: string, scratch: string): Promise<void> {
  const entries = Object.fromEntries(Object.entries(config.exports).map(([name, path]) => [fileOf(name), path]));
  // npm expects this name at the top of a tarball.
  const staged = `${scratch}/package`;
  await Promise.all([bundleCode(entries, staged), bundleTypes(entries, staged, scratch)]);
  await Deno.writeTextFile(`${staged}/package.json`, manifest());
  // Deno names a source in a stack trace only if that file is there.
  await run("cp", "-R", "README.md", "LICENSE", "ffi", "src", staged);

  const release = `${output}/${config.name.slice(1).replace("/", "-")}-${config.version}`;
  await Deno.mkdir(output, { recursive: true });
  const sameEveryTime = ["--sort=name", "--owner=0", "--group=0", "--numeric-owner", "--mtime=2000-01-01 00:00Z"];
  await run("tar", "czf", `${release}.tgz`, ...sameEveryTime, "-C", scratch, "package");
  await run("rm", "-rf", release);
  await run("mv", staged, release);
  console.log(`${release}/\n${release}.tgz`);
}

const scratch = await Deno.makeTempDir({ prefix: "x11wb-build-" });
try {
  await build(resolve(Deno.args[0]), scratch);
} finally {
  await Deno.remove(scratch, { recursive: true });
}
