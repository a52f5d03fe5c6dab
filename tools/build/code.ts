/** Bundles the code of all entry points together, so that each class exists once. */
import { relative, resolve } from "node:path";
import { build } from "rolldown";
import { type Entries, ROOT } from "./project.ts";

/**
 * The shared files, and the modules that each starts from. Each takes those modules and all that they import, less
 * what the files before it have taken, so no two files import each other. Deno fetches the targets of `import()` with
 * the first import, which is why they are few; it runs one only when some part of it is asked for.
 */
const CHUNKS: Record<string, RegExp> = {
  // A thread loads this one alone.
  shareable: /^src\/threads\/(?!bootstrap)|rolldown\/runtime/,
  core: /^mod\.ts$/,
  bus: /^src\/dbus\//,
  accessibility: /^src\/accessibility\//,
  pictures: /^src\/pictures\//,
  // The clipboard, dragging and whatever else loads late.
  extras: /^src\/(?!threads|dialogs|canvas2d|desktop|testing)/,
  dialogs: /^src\/dialogs\//,
};

/** Writes the modules and their source maps into `folder`. */
export async function bundleCode(entries: Entries, folder: string): Promise<void> {
  const groups = Object.entries(CHUNKS).map(([name, pattern], index) => ({
    name,
    test: (path: string) => pattern.test(relative(ROOT, path)),
    priority: Object.keys(CHUNKS).length - index,
  }));
  await build({
    cwd: ROOT,
    input: entries,
    platform: "neutral",
    external: /^node:/,
    tsconfig: false,
    preserveEntrySignatures: "strict",
    checks: { ineffectiveDynamicImport: false, pluginTimings: false },
    onLog: (level, log, report) => report(level === "warn" ? "error" : level, log),
    output: {
      dir: folder,
      // `Thread.spawn` tells the toolkit from a program's bundle by the plain name bootstrap.js.
      chunkFileNames: "[name].js",
      codeSplitting: { groups },
      // Error messages show the names of classes. A stack trace shows those of functions, where no map is read.
      keepNames: true,
      minify: { compress: { keepNames: { class: true, function: true } }, mangle: { keepNames: true } },
      comments: false,
      postBanner: ({ isEntry, name }) => isEntry ? `// @ts-self-types="./${name}.d.ts"` : "",
      sourcemap: true,
      sourcemapExcludeSources: true,
      sourcemapPathTransform: (path) => relative(ROOT, resolve(folder, path)),
    },
  });
}
