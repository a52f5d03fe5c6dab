/** Bundles the declarations that `deno pack` makes for each module. */
import { resolve } from "node:path";
import { build } from "rolldown";
import { dts } from "rolldown-plugin-dts";
import { hideInternalMembers } from "./internal_members.ts";
import { type Entries, run } from "./project.ts";

/** Writes a `.d.ts` file for each entry point into `folder`, and one that they share. */
export async function bundleTypes(entries: Entries, folder: string, scratch: string): Promise<void> {
  const tarball = `${scratch}/modules.tgz`;
  const modules = `${scratch}/modules`;
  await run(Deno.execPath(), "pack", "--allow-dirty", "--no-source-maps", "--output", tarball);
  await Deno.mkdir(modules);
  await run("tar", "xzf", tarball, "-C", modules, "--strip-components=1", "--wildcards", "*.d.ts");
  hideInternalMembers(modules);

  const input = Object.entries(entries).map(([name, path]) => [name, resolve(modules, path.replace(/ts$/, "d.ts"))]);
  await build({
    cwd: modules,
    input: Object.fromEntries(input),
    external: /^node:/,
    plugins: [dts({ dtsOnly: true, generator: "oxc", tsconfig: false })],
    output: {
      dir: folder,
      chunkFileNames: "types.d.ts",
      codeSplitting: { groups: [{ name: "types.d", minShareCount: 2 }] },
    },
  });
  // Declarations import each other by the name of the code, and over HTTP Deno asks for exactly that name.
  await Deno.writeTextFile(`${folder}/types.js`, '// @ts-self-types="./types.d.ts"\nexport {};\n');
}
